//! A faulty text under examination, and a change that might mend it.

use crate::base::{Error, Fault, Span, text};
use crate::structure::generators::Generator;
use crate::syntax::Scope;
use crate::syntax::lexemes::{self, Kind, Lexeme};
use crate::syntax::tuning::{QUOTED_CODE, SUSPECTS};

/// Stands for a formula that only the user can supply.
pub const GAP: &str = "…";

/// The text with a formula, just as long, in each gap.
pub fn filled(text: &str) -> String {
    text.replace(GAP, "⊤")
}

pub struct Draft<'a> {
    pub text: &'a str,
    pub error: &'a Error,
    pub scope: &'a dyn Scope,
    pub lexemes: Vec<Lexeme<'a>>,
    /// The lexeme at which reading stopped.
    pub stop: usize,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, error: &'a Error, scope: &'a dyn Scope) -> Self {
        let lexemes = lexemes::split(text);
        let place = start_of(error);
        Draft {
            stop: lexemes.partition_point(|lexeme| lexeme.end() <= place),
            text,
            error,
            scope,
            lexemes,
        }
    }

    /// The lexemes at which the mistake may start, the nearest first.
    pub fn suspects(&self) -> impl Iterator<Item = usize> {
        let before = (0..=self.stop).rev().take(SUSPECTS);
        before.chain((self.stop + 1..self.lexemes.len()).take(SUSPECTS))
    }

    pub fn at(&self, i: usize) -> Lexeme<'a> {
        self.lexemes.get(i).copied().unwrap_or(Lexeme {
            kind: Kind::Edge,
            text: "",
            start: self.lexemes.last().map_or(0, Lexeme::end),
        })
    }

    pub fn before(&self, i: usize) -> Lexeme<'a> {
        self.at(i.wrapping_sub(1))
    }

    pub fn kind(&self, i: usize) -> Kind {
        self.at(i).kind
    }

    /// The place of the lexemes from `first` up to, but without, `end`.
    pub fn span(&self, first: usize, end: usize) -> Span {
        self.at(first).start..self.before(end).end().max(self.at(first).start)
    }

    pub fn source(&self, first: usize, end: usize) -> &'a str {
        &self.text[self.span(first, end)]
    }

    /// The first lexeme from `i` on that `passes` rejects.
    pub fn skip(&self, i: usize, passes: impl Fn(Lexeme) -> bool) -> usize {
        let rest = self.lexemes.iter().skip(i);
        i + rest.take_while(|&&lexeme| passes(lexeme)).count()
    }

    /// Where the formula that goes on at `i` ends at the latest.
    pub fn reach(&self, i: usize) -> usize {
        let mut depth = 0;
        for (j, lexeme) in self.lexemes.iter().enumerate().skip(i) {
            match lexeme.kind {
                Kind::Open => depth += 1,
                Kind::Close if depth > 0 => depth -= 1,
                Kind::Close => return j,
                _ if depth == 0 && lexeme.is("where with") => return j,
                _ => {}
            }
        }
        self.lexemes.len()
    }

    /// The lexeme after a name at `i` and its arguments, if it has any.
    pub fn after_application(&self, i: usize) -> Option<usize> {
        (self.kind(i) == Kind::Name && self.at(i + 1).is("(")).then(|| self.reach(i + 2) + 1)
    }

    pub fn starts_formula(&self, i: usize) -> bool {
        use Kind::*;
        matches!(self.kind(i), Name | Quantifier | Not | Truth | Open)
    }

    /// Whether a formula may end just before `i`.
    pub fn follows_formula(&self, i: usize) -> bool {
        use Kind::*;
        matches!(self.before(i).kind, Name | Number | Truth | Close)
    }

    pub fn is_defined(&self, i: usize) -> bool {
        self.scope.formula(self.at(i).text).is_some()
    }

    /// Whether reading stopped in a structure, which a repair must not turn into a formula.
    pub fn is_in_structure(&self) -> bool {
        let sign = (0..self.stop).rfind(|&i| self.kind(i) == Kind::Define);
        let first = self.skip(sign.map_or(0, |i| i + 1), |own| own.is("("));
        let is_part = |i: usize| {
            let (own, next) = (self.at(i), self.at(i + 1));
            let is_generator = Generator::find(own.text).is_some() || own.is("load");
            let is_operand = i == first || self.before(i).is("+ * ⊎");
            let is_called = is_generator && next.is("(") && self.kind(i + 2) != Kind::Name;
            let is_named = self.scope.has_structure(own.text) && !next.is("(");
            let is_literal = own.is("{") || (own.is("graph digraph") && next.is("{"));
            is_operand && (is_called || is_named || is_literal)
        };
        (first..self.lexemes.len()).any(is_part)
    }

    /// Whether `i` lies among the arguments of a name.
    pub fn is_argument(&self, i: usize) -> bool {
        let encloses = |j: usize| {
            let is_applied = self.at(j).end() == self.at(j + 1).start;
            let is_bound = self.before(j).kind == Kind::Quantifier;
            is_applied && !is_bound && self.after_application(j).is_some_and(|end| end > i)
        };
        (0..i).rev().take(SUSPECTS).any(encloses)
    }

    /// Variables that the text does not have.
    pub fn fresh_variables(&self) -> impl Iterator<Item = String> {
        let letters = ["x", "y", "z", "u", "v", "w"].map(String::from);
        let all = letters.into_iter().chain((1..).map(|i| format!("y{i}")));
        all.filter(|name| self.lexemes.iter().all(|lexeme| lexeme.text != name))
    }
}

fn start_of(error: &Error) -> usize {
    error.span.as_ref().map_or(0, |span| span.start)
}

/// Code as a message repeats it.
pub fn quoted(code: &str) -> String {
    let line = text::joined(code.split_whitespace(), " ");
    format!("`{}`", text::shorten(&line, QUOTED_CODE))
}

pub struct Edit {
    pub span: Span,
    text: String,
}

pub struct Repair {
    /// `None` if the error says it already.
    pub cause: Option<String>,
    pub place: Span,
    pub advice: String,
    /// From left to right.
    pub edits: Vec<Edit>,
    /// Whether the mistake is plain even if the rest of the text cannot be read.
    pub is_sure: bool,
    /// Whether the advice needs no example.
    pub is_described: bool,
}

impl Repair {
    pub fn new(place: Span, cause: impl Into<String>, advice: impl Into<String>) -> Self {
        Repair {
            cause: Some(cause.into()),
            ..Repair::advising(place, advice)
        }
    }

    pub fn advising(place: Span, advice: impl Into<String>) -> Self {
        Repair {
            cause: None,
            place,
            advice: advice.into(),
            edits: Vec::new(),
            is_sure: false,
            is_described: false,
        }
    }

    pub fn edit(mut self, span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        self.edits.push(Edit { span, text });
        self
    }

    pub fn insert(self, at: usize, text: impl Into<String>) -> Self {
        self.edit(at..at, text)
    }

    /// Puts `text` in the place of the mistake.
    pub fn replace(self, text: impl Into<String>) -> Self {
        let place = self.place.clone();
        self.edit(place, text)
    }

    pub fn sure(self, is_sure: bool) -> Self {
        Repair { is_sure, ..self }
    }

    pub fn described(mut self) -> Self {
        self.is_described = true;
        self
    }

    pub fn apply(&self, text: &str) -> String {
        let mut repaired = String::new();
        let mut done = 0;
        for edit in &self.edits {
            repaired += &text[done..edit.span.start.max(done)];
            repaired += &edit.text;
            done = edit.span.end.max(done);
        }
        repaired + &text[done..]
    }

    /// Where a place of the faulty text is after the repair.
    fn moved(&self, place: usize) -> usize {
        let mut moved = place;
        for edit in self.edits.iter().filter(|edit| edit.span.start <= place) {
            moved += edit.text.len();
            moved = moved.saturating_sub(edit.span.end.min(place) - edit.span.start);
        }
        moved
    }

    /// Whether reading got further with the repair, to `next`, than it did without, to `error`.
    pub fn gets_past(&self, error: &Error, next: &Error) -> bool {
        match (error.fault == Fault::Syntax, next.fault == Fault::Syntax) {
            (true, false) => true,
            (false, true) => false,
            _ => start_of(next) > self.moved(start_of(error)),
        }
    }

    /// Whether the repaired text has the form of a statement, and `next` is about another part.
    pub fn is_apart_from(&self, next: &Error) -> bool {
        let near = self.place.start.saturating_sub(2)..self.moved(self.place.end) + 2;
        let is_apart = |span: &Span| span.end <= near.start || span.start >= near.end;
        next.fault != Fault::Syntax && next.span.as_ref().is_some_and(is_apart)
    }
}
