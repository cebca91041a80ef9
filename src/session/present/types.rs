//! Neighbourhood types in tables, and their names.

use std::sync::Arc;

use super::pictures;
use crate::base::text;
use crate::logic::{Name, names};
use crate::outcome::{Block, Cell};
use crate::print::layout::Token;
use crate::session::context::Context;
use crate::session::tuning::EXAMPLE_WIDTH;
use crate::session::{Outcome, State};
use crate::structure::{Element, Structure};
use crate::types::Type;

pub fn sketch(context: &Context, ty: &Arc<Type>) -> Cell {
    pictures::type_cell(ty, pictures::tint(context.name_type(ty)))
}

/// The first of `count` elements.
pub fn examples(structure: &Structure, first: &[Element], count: usize) -> String {
    let more = if count > first.len() { " …" } else { "" };
    text::joined(
        first
            .iter()
            .map(|&a| text::shorten(&structure.label(a), EXAMPLE_WIDTH)),
        " ",
    ) + more
}

/// The short name of a type that has one.
pub fn short_or_long(state: &State, ty: &Type) -> Name {
    let number = state.numbering().of(ty);
    number.map_or_else(|| ty.name(), names::short)
}

/// What a statement shows of a type, without the heads such as `@1(x) :=`, which would not read
/// back.
pub fn without_heads(mut outcome: Outcome) -> Outcome {
    let is_sign = |token: &Token| matches!(token, Token::Word(_, word) if &**word == ":=");
    for block in &mut outcome.blocks {
        if let Block::Math(math, _) = block
            && let Some(sign) = math.tokens.iter().position(is_sign)
        {
            // The blank after the sign goes too.
            let body = math.tokens.split_off(math.tokens.len().min(sign + 2));
            math.tokens
                .retain(|token| matches!(token, Token::Open { .. } | Token::Close));
            math.tokens.extend(body);
        }
    }
    outcome
}
