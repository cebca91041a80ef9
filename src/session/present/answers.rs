//! Truth values, winners and assignments, and the structure that a formula is asked of.

use std::sync::Arc;

use crate::base::{Result, text};
use crate::logic::{Def, Name};
use crate::outcome::{Answer, Cell, Fields, Player, Tone, strings};
use crate::session::call::Call;
use crate::session::{Outcome, recipe};
use crate::structure::{Element, Structure};

pub fn truth(value: bool) -> Outcome {
    let Cell {
        tone, words: word, ..
    } = Cell::truth(value);
    Outcome::default()
        .answer(Answer::Truth(value))
        .say(tone, word)
}

pub fn won(winner: Player, said: String) -> Outcome {
    Outcome::default()
        .answer(Answer::Winner(winner))
        .say(Tone::Heading, said)
}

/// Variables with their elements.
pub struct Assignment {
    pub fields: Fields,
    /// As in `x=0 y=3`.
    pub words: String,
}

pub fn assignment(structure: &Structure, variables: &[Name], tuple: &[Element]) -> Assignment {
    let mut fields = Fields::default();
    let mut words = Vec::new();
    for (variable, &a) in variables.iter().zip(tuple) {
        fields = fields.with(variable, structure.elements.name(a));
        words.push(format!("{variable}={}", structure.label(a)));
    }
    Assignment {
        fields,
        words: text::joined(words, " "),
    }
}

/// The structure at `index`, if `def` can be asked of it, with a warning about the relations that
/// it lacks.
pub fn structure_for(call: &Call, index: usize, def: &Def) -> Result<(Arc<Structure>, Outcome)> {
    let structure = call.structure(index)?;
    call.at(index, structure.admits(&def.signature))?;
    let lacking = recipe::lacking(&structure, &call.label(index), &def.signature);
    let empty = structure.lacks(&def.signature);
    let outcome = if empty.is_empty() {
        Outcome::default()
    } else {
        Outcome::default().field("empty", strings(empty))
    };
    Ok((structure, outcome.remark(Tone::Warning, lacking)))
}
