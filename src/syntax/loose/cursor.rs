//! A place among the tokens, what has been written so far, and what is known about the names.

use super::token::{Kind, Token};
use super::tuning::MOST_REMARKS;
use super::{ambiguity, letters};
use crate::base::{Error, Set, Span, text};
use crate::syntax::Scope;
use crate::syntax::tuning::QUOTED_CODE;

pub struct Cursor<'a> {
    pub source: &'a str,
    scope: &'a dyn Scope,
    /// Those still to read, the next one last.
    unread: Vec<Token>,
    end: Token,
    pub written: Vec<Token>,
    pub remarks: Vec<String>,
    /// The names before a `:=`.
    heads: Set<String>,
    /// The words that stand as an argument or beside a comparison.
    arguments: Set<String>,
    /// The parameters and bound variables so far.
    variables: Set<String>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str, mut tokens: Vec<Token>, scope: &'a dyn Scope) -> Self {
        let heads = heads(&tokens);
        let arguments = arguments(&tokens);
        tokens.reverse();
        Cursor {
            source,
            scope,
            unread: tokens,
            end: Token::new(Kind::End, "", source.len()..source.len()),
            written: Vec::new(),
            remarks: Vec::new(),
            heads,
            arguments,
            variables: Set::default(),
        }
    }

    pub fn peek(&self, ahead: usize) -> &Token {
        self.unread.iter().rev().nth(ahead).unwrap_or(&self.end)
    }

    pub fn kind(&self, ahead: usize) -> Kind {
        self.peek(ahead).kind
    }

    pub fn take(&mut self) -> Token {
        self.unread.pop().unwrap_or_else(|| self.end.clone())
    }

    pub fn put_back(&mut self, token: Token) {
        self.unread.push(token);
    }

    pub fn copy(&mut self) {
        self.written.extend(self.unread.pop());
    }

    /// Writes `text` for the next token.
    pub fn replace(&mut self, text: &str) {
        let mut token = self.take();
        token.text = text.into();
        self.written.push(token);
    }

    /// Writes a symbol that the user left out, with the place of what called for it.
    pub fn insert(&mut self, text: &str, span: &Span) {
        self.written
            .push(Token::new(Kind::Other, text, span.clone()));
    }

    /// Copies the next token, or all up to its partner if it is a bracket.
    pub fn copy_group(&mut self) {
        let mut depth = 0usize;
        loop {
            match self.kind(0) {
                Kind::Open => depth += 1,
                Kind::Close => depth = depth.saturating_sub(1),
                Kind::End => return,
                _ => {}
            }
            self.copy();
            if depth == 0 {
                return;
            }
        }
    }

    /// Copies a number, or a sum or product.
    pub fn copy_amount(&mut self) {
        self.copy_group();
        while ["+", "-", "−", "*", "×", "^", "·", r"\cdot"].contains(&&*self.peek(0).text) {
            self.copy();
            self.copy_group();
        }
    }

    /// The number of tokens in the list `(x,y)` that starts so far ahead, if one does.
    pub fn list_length(&self, ahead: usize) -> Option<usize> {
        let mut at = ahead;
        let mut before = Kind::Open;
        while self.kind(at) == before && self.kind(at + 1) == Kind::Word {
            before = Kind::Comma;
            at += 2;
        }
        (at > ahead && self.kind(at) == Kind::Close).then_some(at + 1 - ahead)
    }

    /// Whether arguments start so far ahead, and not a formula in brackets such as `(Exy)`.
    pub fn has_arguments(&self, ahead: usize) -> bool {
        let first = &self.peek(ahead + 1).text;
        let is_formula = first.contains(char::is_uppercase) || self.is_defined(first);
        self.list_length(ahead)
            .is_some_and(|length| length > 3 || !is_formula || self.is_bound(first))
    }

    pub fn is_defined(&self, word: &str) -> bool {
        let name = letters::name(word);
        self.heads.contains(&name)
            || self.scope.formula(&name).is_some()
            || self.scope.has_structure(&name)
    }

    pub fn is_argument(&self, word: &str) -> bool {
        self.arguments.contains(&letters::name(word))
    }

    pub fn bind(&mut self, word: &str) {
        self.variables.insert(letters::name(word));
    }

    pub fn is_bound(&self, word: &str) -> bool {
        self.variables.contains(&letters::name(word))
    }

    /// Whether the statement or custom makes it a variable.
    pub fn is_variable(&self, word: &str) -> bool {
        self.is_bound(word) || self.is_argument(word) || letters::is_customary(word)
    }

    pub fn remark(&mut self, written: &str, reading: &str) {
        let remark = format!("read `{}` as {reading}", quoted(written));
        if self.remarks.len() < MOST_REMARKS && !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// The refusal of a spelling with two readings.
    pub fn ambiguous(&self, span: Span, readings: [&str; 2]) -> Error {
        let [one, other] = readings.map(quoted);
        ambiguity::refusal(&format!("`{one}` or `{other}`"), span)
            .help("write the one that you mean")
    }
}

fn quoted(code: &str) -> String {
    text::shorten(code, QUOTED_CODE)
}

fn heads(tokens: &[Token]) -> Set<String> {
    let parts = tokens.split_inclusive(|token| token.kind == Kind::Define);
    let head = |part: &[Token]| {
        let (define, before) = part.split_last()?;
        let name = match before.last()?.kind {
            Kind::Close => before[..before.iter().rposition(|own| own.kind == Kind::Open)?].last(),
            _ => before.last(),
        };
        (define.kind == Kind::Define).then_some(letters::name(&name?.text))
    };
    parts.filter_map(head).collect()
}

fn arguments(tokens: &[Token]) -> Set<String> {
    let mut found = Set::default();
    let mut in_list = false;
    for (i, token) in tokens.iter().enumerate() {
        let kind = |at: usize| tokens.get(at).map_or(Kind::End, |own| own.kind);
        let before = kind(i.wrapping_sub(1));
        match token.kind {
            Kind::Open => {
                let may_be_body = matches!(
                    kind(i.wrapping_sub(2)),
                    Kind::Quantifier | Kind::Comma | Kind::Number | Kind::Not
                ) || (i > 0 && letters::is_customary(&tokens[i - 1].text));
                let has_capital = |word: &Token| word.text.contains(char::is_uppercase);
                let is_atom = may_be_body && tokens.get(i + 1).is_some_and(has_capital);
                in_list = (before == Kind::Word && !is_atom) || kind(i + 2) == Kind::Comma;
            }
            Kind::Comma => {}
            Kind::Word => {
                let is_listed = in_list && matches!(kind(i + 1), Kind::Comma | Kind::Close);
                let is_left = kind(i + 1) == Kind::Comparison && before != Kind::Quantifier;
                if is_listed || is_left || before == Kind::Comparison {
                    found.insert(letters::name(&token.text));
                }
            }
            _ => in_list = false,
        }
    }
    found
}
