//! Neighbourhood types in tables, and their names.

use std::sync::Arc;

use crate::base::text;
use crate::outcome::Cell;
use crate::session::tuning::EXAMPLE_WIDTH;
use crate::session::{Outcome, Value};
use crate::structure::{Element, Structure};
use crate::types::Type;

pub fn sketch(ty: &Type) -> Cell {
    super::pictures::type_cell(ty, 0)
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

/// Makes types usable by their names.
pub fn naming<'a>(types: impl IntoIterator<Item = &'a Arc<Type>>) -> Outcome {
    types.into_iter().fold(Outcome::default(), |outcome, ty| {
        outcome.bind(&ty.name(), Value::Type(ty.clone()))
    })
}
