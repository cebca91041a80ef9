//! The text for the grammar, and the way back from its places to the user's.

use super::token::Token;
use crate::base::Span;
use crate::logic::names;

/// A token's place in both texts.
struct Piece {
    own: Span,
    source: Span,
    is_unchanged: bool,
}

pub struct Strict {
    pub text: String,
    pieces: Vec<Piece>,
    /// Where the user's text starts in its statement.
    offset: usize,
}

impl Strict {
    pub fn new(tokens: &[Token], source: &str, offset: usize) -> Self {
        let mut text = String::new();
        let mut pieces = Vec::new();
        for token in tokens {
            let would_join = text.ends_with(names::is_name_part)
                && token
                    .text
                    .starts_with(|c| names::is_name_part(c) && c != '_');
            if token.is_spaced || would_join {
                text.push(' ');
            }
            pieces.push(Piece {
                own: text.len()..text.len() + token.text.len(),
                source: token.span.clone(),
                is_unchanged: source[token.span.clone()] == token.text,
            });
            text += &token.text;
        }
        Strict {
            text,
            pieces,
            offset,
        }
    }

    /// The place in the statement of a stretch of this text.
    pub fn place(&self, span: &Span) -> Span {
        let first = self.pieces.partition_point(|own| own.own.end <= span.start);
        let after = self.pieces.partition_point(|own| own.own.start < span.end);
        let start = match self.pieces.get(first) {
            Some(piece) if piece.is_unchanged => {
                piece.source.start + span.start.saturating_sub(piece.own.start)
            }
            Some(piece) => piece.source.start,
            None => self.pieces.last().map_or(0, |piece| piece.source.end),
        };
        let end = match self.pieces[..after].last() {
            Some(piece) if piece.is_unchanged => {
                piece.source.end - piece.own.end.saturating_sub(span.end)
            }
            Some(piece) => piece.source.end,
            None => start,
        };
        self.offset + start..self.offset + end.max(start)
    }
}
