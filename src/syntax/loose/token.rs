//! The symbols of a formula, each with its spelling for the grammar and its place.

use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    Number,
    Quantifier,
    /// `⋀` or `⋁`.
    Big,
    Not,
    /// `~`: a negation, or LaTeX's space.
    Tilde,
    Connective,
    /// `&`: a conjunction, or LaTeX's alignment mark.
    Ampersand,
    /// LaTeX's `\\`.
    Break,
    /// `≡`: a biconditional, an equality or a definition.
    Equiv,
    /// `·`: a conjunction, or the dot of a quantifier.
    Bullet,
    Comparison,
    In,
    Define,
    Open,
    Close,
    Comma,
    Dot,
    Colon,
    Ellipsis,
    /// `where` or `;`, which a head follows.
    Local,
    With,
    Other,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    /// Its place in the user's text.
    pub span: Span,
    /// Whether there is space before it.
    pub is_spaced: bool,
}

impl Token {
    pub fn new(kind: Kind, text: &str, span: Span) -> Self {
        Token {
            kind,
            text: text.into(),
            span,
            is_spaced: false,
        }
    }

    /// A stretch of a word, as a word of its own.
    pub fn part(&self, range: Span, source: &str) -> Token {
        let span = if source[self.span.clone()] == self.text {
            self.span.start + range.start..self.span.start + range.end
        } else {
            self.span.clone()
        };
        Token {
            is_spaced: self.is_spaced || range.start > 0,
            ..Token::new(Kind::Word, &self.text[range], span)
        }
    }
}
