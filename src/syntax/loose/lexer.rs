//! Text to tokens, without fonts, sizes and spacing.

use super::ambiguity;
use super::symbols::{self, Decoration};
use super::token::{Kind, Token};
use crate::base::budget::Meter;
use crate::base::{Map, Result, text};
use crate::logic::names;
use crate::syntax::Scope;
use crate::syntax::tuning::QUOTED_CODE;

/// What an open `{` is for.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    /// The argument of a font or the like.
    Invisible,
    /// The subscript of a word, whose tokens start at this index.
    Subscript(usize),
    /// Any other, which is the token at this index.
    Bare(usize),
}

struct Lexer<'a> {
    source: &'a str,
    scope: &'a dyn Scope,
    is_latex: bool,
    at: usize,
    tokens: Vec<Token>,
    groups: Vec<Group>,
    in_subscript: bool,
    /// Whether there was space since the last token.
    is_spaced: bool,
    /// Whether a command or a brace has ended the letters of the last word.
    is_sealed: bool,
    /// The `Decoration::Alphabet` that waits for its word, and those of the words by their places.
    alphabet: Option<&'a str>,
    alphabets: Map<usize, &'a str>,
}

pub fn tokens(source: &str, scope: &dyn Scope, meter: &mut Meter) -> Result<Vec<Token>> {
    let mut lexer = Lexer {
        source,
        scope,
        is_latex: is_latex(source),
        at: 0,
        tokens: Vec::new(),
        groups: Vec::new(),
        in_subscript: false,
        is_spaced: false,
        is_sealed: false,
        alphabet: None,
        alphabets: Map::default(),
    };
    while let Some(first) = lexer.rest().chars().next() {
        meter.step()?;
        lexer.step(first);
    }
    lexer.finish_words();
    lexer.check_alphabets()?;
    Ok(lexer.tokens)
}

/// Whether the text has a command of LaTeX, so that `~` and `&` may be LaTeX's too.
pub fn is_latex(source: &str) -> bool {
    let code = crate::syntax::script::code(source);
    code.filter(|&(_, c)| c == '\\').any(|(i, _)| {
        let is_command = source[i + 1..].starts_with(|c: char| c.is_ascii_alphabetic());
        is_command && !source[..i].ends_with('/')
    })
}

/// The length of the group in braces that `rest` starts with, or of all if it is never closed.
fn group_length(rest: &str) -> usize {
    if !rest.starts_with('{') {
        return 0;
    }
    let mut depth = 0;
    let end = rest.bytes().position(|byte| {
        depth += i64::from(byte == b'{') - i64::from(byte == b'}');
        depth == 0
    });
    end.map_or(rest.len(), |end| end + 1)
}

/// The length of a dimension such as `-3mu` at the start of `rest`.
fn dimension_length(rest: &str) -> Option<usize> {
    let unit = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
    let units = ["pt", "mu", "em", "ex", "mm", "cm"];
    let is_dimension = unit.len() < rest.len() && units.iter().any(|own| unit.starts_with(own));
    is_dimension.then_some(rest.len() - unit.len() + 2)
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn eat(&mut self, start: &str) -> bool {
        let is_there = self.rest().starts_with(start);
        self.at += if is_there { start.len() } else { 0 };
        is_there
    }

    fn skip(&mut self, length: usize) {
        self.at += length;
        self.is_spaced = true;
    }

    fn skip_blanks(&mut self) {
        self.at = self.source.len() - self.rest().trim_start().len();
    }

    fn push(&mut self, kind: Kind, text: &str, length: usize) {
        let mut token = Token::new(kind, text, self.at..self.at + length);
        token.is_spaced = std::mem::take(&mut self.is_spaced);
        self.at += length;
        self.is_sealed = false;
        if let Some(alphabet) = self.alphabet.take() {
            self.alphabets.insert(token.span.start, alphabet);
        }
        if let Some(last) = self.tokens.last_mut()
            && let Some((kind, text)) = joined(last, &token)
        {
            last.kind = kind;
            last.text = text.into();
            last.span.end = self.at;
        } else {
            self.tokens.push(token);
        }
    }

    fn follows(&self, kind: Kind) -> bool {
        !self.is_spaced && self.tokens.last().is_some_and(|last| last.kind == kind)
    }

    fn extend(&mut self, text: &str, length: usize) {
        self.at += length;
        self.is_sealed = false;
        if let Some(last) = self.tokens.last_mut() {
            last.text += text;
            last.span.end = self.at;
        }
    }

    fn step(&mut self, first: char) {
        let rest = self.rest();
        let length = first.len_utf8();
        let primes = [
            r"^{\prime\prime}",
            r"^{\prime}",
            r"^\prime",
            "^{'}",
            "'",
            "′",
            "’",
            "″",
        ];
        let prime = primes.into_iter().find(|own| rest.starts_with(own));
        match first {
            _ if first.is_whitespace() => self.skip(length),
            '#' => self.skip(rest.find('\n').unwrap_or(rest.len())),
            '%' if self.is_latex => self.skip(rest.find('\n').unwrap_or(rest.len())),
            '"' => self.string(),
            '@' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                self.push(Kind::Word, "@", 1)
            }
            '@' if rest[1..].starts_with('{') => {
                let length = 1 + group_length(&rest[1..]);
                self.push(Kind::Word, &rest[..length], length)
            }
            '{' => {
                self.groups.push(Group::Bare(self.tokens.len()));
                self.push(Kind::Open, "{", 1);
            }
            '}' => self.close_group(),
            '_' if rest.starts_with("_{") => self.subscript(),
            _ if self.follows(Kind::Word) && prime.is_some() => {
                let prime = prime.unwrap_or_default();
                let is_double = prime == primes[0] || prime == "″";
                self.extend(if is_double { "''" } else { "'" }, prime.len());
            }
            '\\' if rest.starts_with(r"\_") => self.letter('_', 2),
            '\\' if rest[1..].starts_with(|c: char| c.is_ascii_alphabetic()) => self.command(),
            _ if text::raise(first).is_ascii_digit() => {
                if self.follows(Kind::Word) || self.follows(Kind::Number) {
                    self.extend(&rest[..length], length);
                } else {
                    self.push(Kind::Number, &rest[..length], length);
                }
            }
            _ if names::is_name_start(first) => self.letter(first, length),
            _ => self.sign(length),
        }
    }

    fn sign(&mut self, first_length: usize) {
        let rest = self.rest();
        if let Some(length) = symbols::space(rest) {
            return self.skip(length);
        }
        let Some((symbol, mut length)) = symbols::sign(rest) else {
            return self.push(Kind::Other, &rest[..first_length], first_length);
        };
        if symbol.kind == Kind::Break
            && let Some(option) = rest[length..].strip_prefix('[')
            && let Some(dimension) = dimension_length(option)
            && option[dimension..].starts_with(']')
        {
            length += dimension + 2;
        }
        self.push(symbol.kind, symbol.text, length);
    }

    fn string(&mut self) {
        let rest = self.rest();
        let end = crate::syntax::script::code(rest).nth(1);
        let length = end.map_or(rest.len(), |(i, c)| i + c.len_utf8());
        self.push(Kind::Other, &rest[..length], length);
    }

    fn letter(&mut self, letter: char, length: usize) {
        let wants_index = self
            .tokens
            .last()
            .is_some_and(|last| last.text.ends_with('_'));
        let text = letter.to_string();
        if self.follows(Kind::Word) && (!self.is_sealed || letter == '_' || wants_index) {
            self.extend(&text, length);
        } else {
            self.push(Kind::Word, &text, length);
        }
    }

    fn command(&mut self) {
        let rest = self.rest();
        let end = rest[1..].find(|c: char| !c.is_ascii_alphabetic());
        let written = &rest[..end.map_or(rest.len(), |end| end + 1)];
        let name = &written[1..];
        if let Some(letter) = symbols::letter(name) {
            self.is_sealed = true;
            self.letter(letter, written.len());
            self.is_sealed = true;
        } else if let Some(symbol) = symbols::command(written) {
            self.push(symbol.kind, symbol.text, written.len());
        } else if let Some(decoration) = symbols::decoration(name) {
            self.decoration(decoration, written);
        } else if self.scope.formula(name).is_some() {
            self.push(Kind::Word, name, written.len());
        } else {
            self.push(Kind::Other, written, written.len());
        }
    }

    fn decoration(&mut self, decoration: Decoration, written: &'a str) {
        let start = self.at;
        self.at += written.len();
        self.eat("*");
        self.skip_blanks();
        match decoration {
            Decoration::Space => self.skip(0),
            Decoration::Size => {
                self.eat(".");
            }
            Decoration::Kern => self.skip(dimension_length(self.rest()).unwrap_or(0)),
            Decoration::Wrapper => self.open_argument(),
            Decoration::Alphabet => {
                self.alphabet = Some(written);
                self.open_argument();
            }
            Decoration::Aside => {
                let rest = self.rest();
                let has_columns = rest.starts_with("{array") || rest.starts_with("{alignat");
                self.skip(group_length(rest));
                if has_columns && written == r"\begin" {
                    self.skip(group_length(self.rest()));
                } else if written == r"\textcolor" {
                    self.open_argument();
                }
            }
            Decoration::Stack => {
                let (over, under) = self.rest().split_at(group_length(self.rest()));
                let under = &under[..group_length(under)];
                let defines = over.contains("def") && ["{=}", r"{\equiv}"].contains(&under);
                let length = self.at - start + over.len() + under.len();
                self.at = start;
                if defines {
                    self.push(Kind::Define, ":=", length);
                } else {
                    self.push(Kind::Other, &self.rest()[..length], length);
                }
            }
        }
    }

    fn open_argument(&mut self) {
        self.is_sealed = true;
        if self.eat("{") {
            self.groups.push(Group::Invisible);
        }
    }

    fn subscript(&mut self) {
        if self.follows(Kind::Word) && !self.in_subscript {
            self.in_subscript = true;
            self.groups.push(Group::Subscript(self.tokens.len()));
            self.push(Kind::Other, "_{", 2);
        } else {
            self.push(Kind::Other, "_", 1);
        }
    }

    fn close_group(&mut self) {
        match self.groups.pop() {
            Some(Group::Invisible) => {}
            Some(Group::Subscript(start)) => return self.close_subscript(start),
            Some(Group::Bare(start)) if self.only_sets_spacing(start) => {
                let brace = self.tokens.remove(start);
                match self.tokens.get_mut(start) {
                    Some(only) => only.is_spaced |= brace.is_spaced,
                    None => self.is_spaced |= brace.is_spaced,
                }
            }
            _ => return self.push(Kind::Close, "}", 1),
        }
        self.at += 1;
        self.is_sealed = true;
    }

    /// Whether the group holds at most one symbol, as in `x{=}y`, and is no index or number.
    fn only_sets_spacing(&self, start: usize) -> bool {
        let before = self.tokens[..start].last();
        let is_index = before.is_some_and(|before| {
            ["_", "^", "N"].contains(&&*before.text) || before.kind == Kind::Comparison
        });
        let is_empty = self.tokens.len() == start + 1;
        is_empty || (self.tokens.len() == start + 2 && !is_index)
    }

    fn close_subscript(&mut self, start: usize) {
        let mut index = String::new();
        for token in self.tokens.drain(start..).skip(1) {
            if token.is_spaced && !index.is_empty() {
                index.push(' ');
            }
            index += &token.text;
        }
        self.in_subscript = false;
        self.is_spaced = false;
        self.extend(&format!("_{{{index}}}"), 1);
    }

    /// Sets italics upright, except in a name that is defined with them, and finds the keywords.
    fn finish_words(&mut self) {
        let words = self.tokens.iter_mut();
        for word in words.filter(|token| token.kind == Kind::Word) {
            if !word.text.is_ascii() && self.scope.formula(&word.text).is_none() {
                word.text = word.text.chars().map(symbols::upright).collect();
            }
            word.kind = symbols::keyword(&word.text).unwrap_or(Kind::Word);
        }
    }

    /// Refuses a name in two alphabets, such as `\mathcal{P}` and `P`.
    fn check_alphabets(&self) -> Result<()> {
        if self.alphabets.is_empty() {
            return Ok(());
        }
        let mut first_uses = Map::default();
        for word in self.tokens.iter().filter(|token| token.kind == Kind::Word) {
            let own = self.alphabets.get(&word.span.start);
            let first = *first_uses.entry(&word.text).or_insert(own);
            if first != own {
                let name = text::shorten(&word.text, QUOTED_CODE);
                let [first, own] = [first, own].map(|alphabet| match alphabet {
                    Some(alphabet) => format!("{alphabet}{{{name}}}"),
                    None => name.clone(),
                });
                let message = format!("`{first}` and `{own}` could be one name or two");
                let error = ambiguity::refusal(&message, word.span.clone());
                return Err(error.help("write them alike, or give them different letters"));
            }
        }
        Ok(())
    }
}

/// The one symbol that two make, as `\not` and `=` do.
fn joined(first: &Token, second: &Token) -> Option<(Kind, &'static str)> {
    let is_iff = second.kind == Kind::Connective
        && (second.text == r"\iff" || second.text.to_lowercase().ends_with("leftrightarrow"));
    match (&*first.text, &*second.text) {
        (r"\not", "=" | r"\equiv") => Some((Kind::Comparison, "≠")),
        (r"\not", r"\exists") => Some((Kind::Quantifier, "∄")),
        (":", "=" | r"\equiv") => Some((Kind::Define, ":=")),
        (":", _) if is_iff => Some((Kind::Define, ":=")),
        _ => None,
    }
}
