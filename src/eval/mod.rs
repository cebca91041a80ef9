//! Truth of formulas in structures. The functions here pick the method.
//!
//! Only `plain`, and `placement` on a small structure, read a formula as it is written. The other
//! methods first rewrite it with `term` and `locality`, as the converter does, so a fault there can
//! show in both alike. The tests compare them with `plain`.
//!
//! Read in this order:
//!
//! - `plain`: truth by the definition.
//! - `fast`, with `measured` for far witnesses: a formula is made local for one structure.
//!   `compile` turns it into the tests and loops of `program`, and `sets` into bit sets. `count`
//!   and `list` build on that. `batch` runs them for many elements at once.
//! - `placement`: pebbles by SAT, with `refinement` for large structures.
//! - `pebbled`: all answers of a normal form, between two formulas without pebbles.
//! - `automaton`: a normal form as a machine, with `near_miss` for a run that rejects.

pub mod automaton;
mod batch;
mod compile;
mod count;
mod fast;
mod list;
mod measured;
mod near_miss;
mod pebbled;
pub mod placement;
pub mod plain;
mod program;
mod refinement;
mod sets;
#[cfg(test)]
mod tests;
mod tuning;

pub use tuning::SMALL_STRUCTURE;

use num_bigint::BigUint;

use crate::base::{Budget, Result};
use crate::logic::shape::{self, Bsnf};
use crate::logic::{Def, Name, Quantifier, Syntax};
use crate::structure::{Element, Structure};

/// The shape of a normal form that has too many pebbles for the fast evaluator.
fn many_pebbles(def: &Def) -> Option<Bsnf> {
    Bsnf::check(&def.body).filter(|shape| shape.pebbles.len() > tuning::SHORT_BLOCK)
}

/// Whether `def` holds of `tuple`, by the quickest method.
pub fn holds(def: &Def, structure: &Structure, tuple: &[Element], budget: &Budget) -> Result<bool> {
    if many_pebbles(def).is_some() {
        return Ok(placement::find(def, structure, tuple, budget)?.is_some());
    }
    fast::with_query(def, structure, budget, |query| query.holds(tuple))
}

/// Whether `def` holds of `tuple`. Up to `SMALL_STRUCTURE` elements nothing is rewritten: the plain
/// evaluator decides, or SAT for a long leading block of `∃`. A comparison of a formula with its
/// normal form then does not rest on the code that made it.
///
/// On a larger structure this is `holds`, which does rewrite, with the converter's code.
pub fn holds_as_written(
    def: &Def,
    structure: &Structure,
    tuple: &[Element],
    budget: &Budget,
) -> Result<bool> {
    let block = shape::leading_exists(&def.body).0.len();
    let size = structure.size() as f64;
    if structure.size() > SMALL_STRUCTURE {
        holds(def, structure, tuple, budget)
    } else if block > tuning::SHORT_BLOCK && size.powf(block as f64) > tuning::FEW_PLACEMENTS {
        Ok(placement::find(def, structure, tuple, budget)?.is_some())
    } else {
        plain::Evaluator::new(structure, budget).holds(def, tuple)
    }
}

/// Calls `visit` with each tuple of which `def` holds, in order, until it returns `false`.
pub fn answers(
    def: &Def,
    structure: &Structure,
    budget: &Budget,
    visit: &mut dyn FnMut(&[Element]) -> Result<bool>,
) -> Result<()> {
    match many_pebbles(def) {
        None => fast::with_query(def, structure, budget, |query| query.list(visit)),
        Some(shape) if !def.parameters.is_empty() => {
            pebbled::with_plan(def, &shape, structure, budget, |plan| plan.list(visit))
        }
        Some(_) if holds(def, structure, &[], budget)? => visit(&[]).map(drop),
        Some(_) => Ok(()),
    }
}

pub fn count(def: &Def, structure: &Structure, budget: &Budget) -> Result<BigUint> {
    match many_pebbles(def) {
        None => fast::with_query(def, structure, budget, |query| {
            Ok(query.count()?.into_parts().1)
        }),
        Some(shape) if !def.parameters.is_empty() => {
            pebbled::with_plan(def, &shape, structure, budget, |plan| plan.count())
        }
        Some(_) => Ok(u8::from(holds(def, structure, &[], budget)?).into()),
    }
}

pub fn first_answer(
    def: &Def,
    structure: &Structure,
    budget: &Budget,
) -> Result<Option<Vec<Element>>> {
    let mut first = None;
    answers(def, structure, budget, &mut |tuple| {
        first = Some(tuple.to_vec());
        Ok(false)
    })?;
    Ok(first)
}

/// For a sentence that starts with `∀` or `¬∃`: the formula whose answers are the places where it
/// fails.
pub fn failures(def: &Def) -> Result<Option<Def>> {
    let mut variables = Vec::<Name>::new();
    let mut rest = shape::unfold(&def.body);
    let mut positive = true;
    loop {
        let universal = if positive {
            Quantifier::Forall
        } else {
            Quantifier::Exists
        };
        rest = shape::unfold(match &rest.syntax {
            Syntax::Not(part) => {
                positive = !positive;
                part
            }
            Syntax::Quant(quantifier, v, None, body)
                if *quantifier == universal && !variables.contains(v) =>
            {
                variables.push(v.clone());
                body
            }
            _ => break,
        });
    }
    let body = if positive {
        !rest.clone()
    } else {
        rest.clone()
    };
    (def.parameters.is_empty() && !variables.is_empty())
        .then(|| Def::new("failures", Some(variables), body))
        .transpose()
}
