//! A statement as a row of words and signs. Unlike the grammar this takes any text, so it can
//! describe one that is wrong.

use std::sync::LazyLock;

use super::script;
use crate::base::{Map, Span};
use crate::logic::names;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    Number,
    String,
    Quantifier,
    Not,
    Connective,
    Comparison,
    Within,
    Truth,
    Define,
    Open,
    Close,
    /// A LaTeX command that is none of the above.
    Command,
    Other,
    /// What lies before the first lexeme and after the last.
    Edge,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Lexeme<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        self.start..self.end()
    }

    /// Whether it is one of some words with blanks between them.
    pub fn is(&self, words: &str) -> bool {
        words.split(' ').any(|word| word == self.text)
    }

    pub fn is_universal(&self) -> bool {
        self.is(r"forall ∀ \forall")
    }
}

const KINDS: &[(Kind, &str)] = &[
    (Kind::Quantifier, r"forall exists ∀ ∃ \forall \exists"),
    (Kind::Not, r"! ~ ¬ not \neg \lnot"),
    (Kind::Connective, r"& && ∧ /\ and \land \wedge"),
    (Kind::Connective, r"| || ∨ \/ or \lor \vee"),
    (Kind::Connective, r"-> => → ⇒ ⟶ ⟹ \to \implies"),
    (Kind::Connective, r"\rightarrow \Rightarrow \longrightarrow"),
    (Kind::Connective, r"<-> <=> ↔ ⇔ ⟷ ⟺ \iff"),
    (Kind::Connective, r"\leftrightarrow \Leftrightarrow"),
    (Kind::Comparison, r"= != ≠ < > <= >= ≤ ≥"),
    (Kind::Comparison, r"\neq \ne \leq \le \geq \ge \lt \gt"),
    (Kind::Within, r"in ∈ \in"),
    (Kind::Truth, r"true false ⊤ ⊥ \top \bot"),
    (Kind::Define, r":= ≔ \coloneqq"),
    (Kind::Open, "( [ {"),
    (Kind::Close, ") ] }"),
    (Kind::Other, "where with"),
];

static KIND_OF_WORD: LazyLock<Map<&str, Kind>> = LazyLock::new(|| {
    let each = |&(kind, words): &(Kind, &'static str)| words.split(' ').map(move |own| (own, kind));
    KINDS.iter().flat_map(each).collect()
});

/// The signs of several characters, right or wrong. Each stands before those that start it.
const SIGNS: &str = concat!(
    "<--> <==> <-> <=> --> ==> =/= === !== ::= ",
    r":= =: == != /= ~= <> <= >= -> => <- && || /\ \/ .. //"
);

/// What LaTeX writes for the eye only.
const SPACING: &str = r"$ \, \; \: \! \quad \qquad \left \right \big \Big \bigl \bigr \Bigl \Bigr";

/// The LaTeX commands that are operators or constants.
pub fn commands() -> impl Iterator<Item = &'static str> {
    let words = KINDS.iter().flat_map(|(_, words)| words.split(' '));
    words.filter(|word| word.starts_with('\\'))
}

pub fn split(text: &str) -> Vec<Lexeme<'_>> {
    let mut lexemes = Vec::new();
    let mut end = 0;
    let mut code = script::code(text);
    while let Some((start, first)) = code.next() {
        if start < end || first.is_whitespace() {
            continue;
        }
        end = match first {
            '"' => code.next().map_or(text.len(), |(i, _)| i + 1),
            _ => start + length(&text[start..], first),
        };
        let text = &text[start..end];
        let lexeme = Lexeme {
            kind: kind(text, first),
            text,
            start,
        };
        if !(matches!(first, '$' | '\\') && lexeme.is(SPACING)) {
            lexemes.push(lexeme);
        }
    }
    lexemes
}

/// The place of the lexeme after the quantifier at `i` and its threshold.
pub fn first_variable(lexemes: &[Lexeme], i: usize) -> usize {
    let is_sign = |own: &Lexeme| own.kind == Kind::Comparison || own.is("+ - * ^");
    let is_threshold = |pair: &&[Lexeme]| match pair[1].kind {
        Kind::Name => is_sign(&pair[0]),
        kind => kind == Kind::Number || is_sign(&pair[1]) || pair[1].is("! { }"),
    };
    i + 1 + lexemes[i..].windows(2).take_while(is_threshold).count()
}

/// The length of the lexeme that starts `rest`.
fn length(rest: &str, first: char) -> usize {
    let run = |from: usize, goes_on: fn(char) -> bool| {
        rest.len() - rest[from..].trim_start_matches(goes_on).len()
    };
    if SIGNS.contains(first)
        && let Some(sign) = SIGNS.split(' ').find(|sign| rest.starts_with(sign))
    {
        return sign.len();
    }
    let mut end = match first {
        '0'..='9' => return run(0, |c| c.is_ascii_digit()),
        '\\' if rest[1..].starts_with([',', ';', ':', '!']) => return 2,
        '\\' => run(1, |c| c.is_ascii_alphabetic()),
        '@' => return run(1, |c| c.is_ascii_digit()),
        _ if names::is_name_start(first) => 0,
        _ => return first.len_utf8(),
    };
    if end > 0 && !is_greek(&rest[..end]) {
        return end;
    }
    loop {
        end = run(end, names::is_name_part);
        let has_subscript = rest[..end].ends_with('_') && rest[end..].starts_with('{');
        let subscript = has_subscript.then(|| rest[end..].find(['}', '"', '\n']));
        match subscript.flatten() {
            Some(close) if rest[end + close..].starts_with('}') => end += close + 1,
            _ => return end,
        }
    }
}

fn is_greek(word: &str) -> bool {
    let command = word.strip_prefix('\\').unwrap_or_default();
    let command = command.split(|c: char| !c.is_ascii_alphabetic()).next();
    names::GREEK.iter().any(|&(_, name)| Some(name) == command)
}

fn kind(text: &str, first: char) -> Kind {
    match KIND_OF_WORD.get(text) {
        Some(&kind) => kind,
        None if first == '"' => Kind::String,
        None if first.is_ascii_digit() => Kind::Number,
        None if names::is_name_start(first) || is_greek(text) || names::is_short(text) => {
            Kind::Name
        }
        None if first == '\\' && text.len() > 1 => Kind::Command,
        None => Kind::Other,
    }
}
