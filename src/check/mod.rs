//! Truth of formulas in structures.

pub mod circuit;
pub mod ground;
pub mod placement;
pub mod plain;
#[cfg(test)]
mod tests;

use crate::base::{Budget, Result};
use crate::logic::{Def, shape};
use crate::structure::{Element, Structure, for_each_tuple};

/// A block of `∃` with at most this many placements is tried one by one.
const FEW_PLACEMENTS: f64 = 200.0;

/// Whether `def` holds of `tuple`, by its text alone: the plain evaluator, or SAT for a leading block of `∃`.
pub fn holds_as_written(def: &Def, structure: &Structure, tuple: &[Element], budget: &Budget) -> Result<bool> {
    let block = shape::leading_exists(&def.body).0.len();
    if block > 2 && (structure.size() as f64).powf(block as f64) > FEW_PLACEMENTS {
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
