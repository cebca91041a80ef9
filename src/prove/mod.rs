//! The search for proofs. Nothing here is trusted: what it finds goes to the checker.
//!
//! To refute a supposition, `search` keeps a set of ground `lemma`s and asks a SAT solver for a
//! valuation that meets them. The part of it that is `relevant` describes a `world`. Where that is
//! no model, `quantifiers`, `instances`, `equality`, `distance` and `thresholds` supply lemmas that
//! it violates, those about the oldest names first. When no valuation is left, `core` drops the
//! lemmas that were not needed, and `arrange` turns the rest into lines, with the help of a
//! `trail`.
//!
//! All of that works on the formulas of a `store`; `spell` gives them names again.
//!
//! `guided` is a second search on the same parts, for the many small claims of a conversion, and
//! for two formulas that are much alike.

mod arrange;
mod core;
mod distance;
mod encode;
mod equality;
mod ground;
pub mod guided;
mod instances;
mod lemma;
mod quantifiers;
mod read;
mod relevant;
mod search;
mod spell;
mod store;
mod thresholds;
mod trail;
mod tuning;
mod world;

#[cfg(test)]
mod tests;

use self::arrange::Arrangement;
pub use self::arrange::Polish;
use self::lemma::Lemma;
use self::search::Refutation;
use self::store::{Connective, Id, Op, Store};
use crate::base::budget::Meter;
use crate::base::error::attempt;
use crate::base::{Budget, Result};
use crate::proof::{self, Checked, Claim};

/// A proof of the claim, if the search finds one in so many steps. An equivalence gets them for
/// each direction. The work after the search is limited only by the budget.
pub fn prove(
    claim: &Claim,
    steps: u64,
    polish: Polish,
    budget: &Budget,
) -> Result<Option<Checked>> {
    prove_and_charge(claim, steps, polish, &budget.meter())
}

/// The same as one task among many, whose meter is charged with the steps of the search.
pub fn prove_and_charge(
    claim: &Claim,
    steps: u64,
    polish: Polish,
    payer: &Meter,
) -> Result<Option<Checked>> {
    prove_by(refute, claim, steps, polish, payer)
}

/// Like `prove`, for an equivalence whose sides are nearly the same, all the way down.
pub fn prove_by_likeness(
    claim: &Claim,
    steps: u64,
    polish: Polish,
    budget: &Budget,
) -> Result<Option<Checked>> {
    let payer = budget.meter();
    prove_by(guided::refute_by_likeness, claim, steps, polish, &payer)
}

/// A search for lemmas that contradict a supposition, in so many steps.
type Refuter = fn(&mut Store, &Claim, Id, u64, &Meter) -> Result<Option<Vec<Lemma>>>;

fn prove_by(
    refute: Refuter,
    claim: &Claim,
    steps: u64,
    polish: Polish,
    payer: &Meter,
) -> Result<Option<Checked>> {
    let budget = payer.budget();
    let mut store = Store::about(claim);
    let formulas = std::slice::from_ref(&claim.formula);
    let Some(ids) = attempt(store.read_each(formulas, &budget.steps(steps)))? else {
        return Ok(None);
    };
    let whole = ids[0];
    let goals = match store.op(whole).clone() {
        Op::Join(Connective::Iff, sides) => {
            vec![
                store.implies(sides[0], sides[1]),
                store.implies(sides[1], sides[0]),
            ]
        }
        _ => vec![whole],
    };
    let mut refuted = Vec::new();
    for &goal in &goals {
        let denial = denial(&mut store, goal);
        match refute(&mut store, claim, denial, steps, payer)? {
            Some(lemmas) => refuted.push((denial, lemmas)),
            None => return Ok(None),
        }
    }
    let mut arrangement = Arrangement::new(&mut store, polish, budget);
    let mut ends = Vec::new();
    for (&goal, (denial, lemmas)) in goals.iter().zip(refuted) {
        ends.push(arrangement.by_contradiction(goal, denial, lemmas)?);
    }
    if let [there, back] = ends[..] {
        arrangement.both_ways(whole, there, back);
    }
    let lines = arrangement.finish();
    proof::check(spell::proof(&store, claim, &lines), budget).map(Some)
}

/// What is supposed in order to prove the goal by contradiction.
fn denial(store: &mut Store, goal: Id) -> Id {
    match store.op(goal).clone() {
        Op::Join(Connective::Implies, sides) => {
            let fails = store.opposite(sides[1]);
            store.and([sides[0], fails])
        }
        _ => store.opposite(goal),
    }
}

/// Lemmas that contradict the supposition. The tactics share the steps.
fn refute(
    store: &mut Store,
    claim: &Claim,
    supposition: Id,
    steps: u64,
    payer: &Meter,
) -> Result<Option<Vec<Lemma>>> {
    for tactic in tuning::TACTICS {
        // A search that fails leaves nothing behind in the store.
        let meter = payer.budget().steps(steps / tuning::TACTICS.len() as u64);
        let mut search = Refutation::new(store.clone(), claim, tactic, meter);
        let is_refuted = attempt(search.run(&[supposition]))?;
        payer.owe(search.steps());
        match is_refuted {
            Some(true) => {
                let lemmas;
                (*store, lemmas) = search.finish();
                return Ok(Some(lemmas));
            }
            Some(false) => break,
            None => {}
        }
    }
    Ok(None)
}
