//! focal calls the parts of a normal form `κ1` or `σ2`. A typeset formula sets the number low, so
//! the words beside it must do the same.

use std::borrow::Cow;

use crate::base::{Map, text};
use crate::logic::Name;
use crate::outcome::{Block, Entry};
use crate::print::layout::{Role, Token};
use crate::print::respell;

/// The names of this sort in the formulas of one entry, each with its number set low.
pub struct Indices(Map<Name, Name>);

fn lowered(token: &Token) -> Option<(Name, Name)> {
    let Token::Word(Role::Definition, name) = token else {
        return None;
    };
    let number = name.strip_prefix(|c| ('α'..='ω').contains(&c))?;
    let is_number = !number.is_empty() && number.bytes().all(|b| b.is_ascii_digit());
    is_number.then(|| (name.clone(), text::subscript(name).into()))
}

impl Indices {
    pub fn of(entry: &Entry) -> Self {
        let tokens = entry.blocks.iter().flat_map(|block| match block {
            Block::Math(math, _) => &math.tokens[..],
            _ => &[],
        });
        Indices(tokens.filter_map(lowered).collect())
    }

    /// The block with these names lowered in its cells, or in the comments of its formula.
    pub fn apply<'a>(&self, mut block: Cow<'a, Block>) -> Cow<'a, Block> {
        if self.0.is_empty() {
            return block;
        }
        match block.to_mut() {
            Block::Table(_, rows) => {
                for cell in rows.iter_mut().flatten() {
                    cell.words = respell(&cell.words, &self.0);
                }
            }
            Block::Math(math, _) => {
                let mut is_comment = false;
                for token in &mut math.tokens {
                    match token {
                        Token::Word(Role::Element, word) if is_comment => {
                            *word = respell(word, &self.0).into();
                        }
                        _ => is_comment = token.starts_comment(),
                    }
                }
            }
            _ => {}
        }
        block
    }
}
