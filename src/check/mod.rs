//! Truth of formulas in structures.

pub mod circuit;
mod compile;
mod fast;
pub mod ground;
mod measured;
pub mod placement;
pub mod plain;
mod program;
#[cfg(test)]
mod tests;

use crate::base::{Budget, Result};
use crate::logic::{Def, shape};
use crate::structure::{Element, Structure, for_each_tuple};

/// A block of `∃` with at most this many placements is tried one by one.
const FEW_PLACEMENTS: f64 = 200.0;

/// A leading block of `∃` that is longer than this is a block of pebbles, and goes to the SAT solver.
const SHORT_BLOCK: usize = 2;

/// Whether `def` holds of `tuple`, by the quickest method.
pub fn holds(def: &Def, structure: &Structure, tuple: &[Element], budget: &Budget) -> Result<bool> {
    match shape::Bsnf::check(&def.body) {
        Some(shape) if shape.pebbles.len() > SHORT_BLOCK => holds_as_written(def, structure, tuple, budget),
        _ => fast::holds(def, structure, tuple, budget),
    }
}

/// Whether `def` holds of `tuple`, by its text alone: the plain evaluator, or SAT for a leading block of `∃`.
pub fn holds_as_written(def: &Def, structure: &Structure, tuple: &[Element], budget: &Budget) -> Result<bool> {
    let block = shape::leading_exists(&def.body).0.len();
    if block > SHORT_BLOCK && (structure.size() as f64).powf(block as f64) > FEW_PLACEMENTS {
        return Ok(placement::find(def, structure, tuple, budget)?.is_some());
    }
    plain::Evaluator::new(structure, budget).holds(def, tuple)
}

/// Calls `visit` with each tuple of which `def` holds, until it returns `false`.
pub fn answers(
    def: &Def,
    structure: &Structure,
    budget: &Budget,
    visit: &mut dyn FnMut(&[Element]) -> Result<bool>,
) -> Result<()> {
    for_each_tuple(structure.size(), def.parameters.len(), |tuple| {
        Ok(!holds_as_written(def, structure, tuple, budget)? || visit(tuple)?)
    })
}
