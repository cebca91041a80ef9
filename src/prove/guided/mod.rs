//! Refutes the small claims of which the proof of a conversion is made.
//!
//! Such a claim is shallow, but its formulas may be large, and most of their parts stand on both
//! sides unchanged or nearly so. So this search is told which named formulas matter, and where to
//! count. It takes the cheapest of its `moves` first, and a witness of one quantifier goes first to
//! the quantifier with the greatest `likeness`. `glance` tells which instances are of use. The
//! general search gets what this one cannot do.

mod glance;
mod likeness;
mod moves;
mod search;

use self::search::Guided;
use super::arrange::{Arrangement, Polish};
use super::lemma::Lemma;
use super::search::Refutation;
use super::spell;
use super::store::{Id, Store};
use super::tuning::{self, Prices, Tactic};
use crate::base::budget::Meter;
use crate::base::error::attempt;
use crate::base::{Budget, Result};
use crate::logic::{Class, Def, Formula, Name, Signature};
use crate::proof::{Claim, Line};

/// How far a search looks into a named formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Open,
    /// Only if it is much like another, or as a last resort. It must start with `∃` or `∃≥k`.
    Closed,
    Sealed,
}

/// What sort of argument is expected.
#[derive(Clone, Copy, PartialEq)]
pub enum Approach {
    /// One about the few quantifiers that are open.
    Subject,
    /// That two formulas are nearly the same, all the way down.
    Likeness,
    /// One that only the general search will find.
    Search,
}

pub struct Task<'a> {
    /// They contradict each other. One that starts with `∀` is a lemma, to be used freely.
    pub premises: &'a [Formula],
    /// Lists of bounds to which the rule of double counting applies.
    pub counts: &'a [Vec<Formula>],
    pub access: &'a dyn Fn(&Def) -> Access,
    pub approach: Approach,
    pub class: Class,
    pub signature: &'a Signature,
    /// Names that no witness may take, besides those of the premises.
    pub reserved: &'a [Name],
}

pub struct Refuted {
    /// The indices of the premises that are needed.
    pub used: Vec<usize>,
    /// They end in `false`, and are numbered as if those premises stood before them.
    pub lines: Vec<Line>,
}

/// A task, read into a store.
struct Problem {
    store: Store,
    claim: Claim,
    premises: Vec<Id>,
    counts: Vec<Vec<Id>>,
    /// For each definition of the store.
    access: Vec<Access>,
}

#[derive(Clone, Copy)]
enum Attempt {
    Guided(Prices),
    General(Tactic),
}

/// Nothing if no attempt succeeds, each with the most steps that it may get.
pub fn refute(task: &Task, budget: &Budget) -> Result<Option<Refuted>> {
    let problem = Problem::read(task, budget)?;
    let subject = Attempt::Guided(tuning::SUBJECT_PRICES);
    let likeness = Attempt::Guided(tuning::LIKENESS_PRICES);
    let general = tuning::TACTICS.map(Attempt::General);
    let mut attempts = match task.approach {
        Approach::Subject => [&[subject, likeness], &general[..]].concat(),
        Approach::Likeness => [&[likeness, subject], &general[..]].concat(),
        Approach::Search => [&general[..], &[subject, likeness]].concat(),
    };
    let (mut steps, head_start) = match task.approach {
        Approach::Search => (tuning::FIRST_SEARCH_STEPS, 1),
        _ => (tuning::FIRST_GUIDED_STEPS, tuning::HEAD_START),
    };
    while steps <= tuning::MOST_GUIDED_STEPS && !attempts.is_empty() {
        let mut unfinished = Vec::new();
        for (place, &own) in attempts.iter().enumerate() {
            let steps = steps * if place == 0 { head_start } else { 1 };
            match attempt(problem.attempt(own, steps, budget))? {
                Some(Some((store, lemmas))) => {
                    return problem.arranged(store, lemmas, task, budget).map(Some);
                }
                Some(None) => {}
                None => unfinished.push(own),
            }
        }
        attempts = unfinished;
        steps *= tuning::STEP_GROWTH;
    }
    Ok(None)
}

/// Lemmas that contradict the supposition, from one attempt in which all names are open.
pub(super) fn refute_by_likeness(
    store: &mut Store,
    claim: &Claim,
    supposition: Id,
    steps: u64,
    payer: &Meter,
) -> Result<Option<Vec<Lemma>>> {
    let problem = Problem {
        store: store.clone(),
        claim: claim.clone(),
        premises: vec![supposition],
        counts: Vec::new(),
        access: vec![Access::Open; store.definitions.len()],
    };
    let likeness = Attempt::Guided(tuning::LIKENESS_PRICES);
    let found = attempt(problem.attempt(likeness, steps, payer.budget()))?;
    Ok(found.flatten().map(|(grown, lemmas)| {
        *store = grown;
        lemmas
    }))
}

impl Problem {
    fn read(task: &Task, budget: &Budget) -> Result<Self> {
        let everything = task.premises.iter().chain(task.counts.iter().flatten());
        let claim = Claim {
            formula: Formula::and(everything.cloned()),
            class: task.class,
            signature: task.signature.clone(),
        };
        let meter = budget.meter();
        let mut store = Store::about(&claim);
        let is_sealed = |def: &Def| (task.access)(def) == Access::Sealed;
        for def in claim.formula.definitions(&|def| !is_sealed(def)) {
            if is_sealed(&def) {
                store.seal(def);
            }
        }
        let mut read = |formulas: &[Formula]| store.read_each(formulas, &meter);
        let premises = read(task.premises)?;
        let counts = task.counts.iter().map(|bounds| read(bounds));
        let counts = counts.collect::<Result<_>>()?;
        let definitions = store.definitions.iter();
        Ok(Problem {
            access: definitions.map(|own| (task.access)(&own.def)).collect(),
            store,
            claim,
            premises,
            counts,
        })
    }

    /// Nothing if the search has come to an end without a contradiction.
    fn attempt(
        &self,
        attempt: Attempt,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<(Store, Vec<Lemma>)>> {
        let meter = budget.steps(steps);
        match attempt {
            Attempt::Guided(prices) => {
                let mut search = Guided::new(self, prices, meter);
                Ok(search.run()?.then(|| search.finish()))
            }
            Attempt::General(tactic) => {
                let mut search = Refutation::new(self.store.clone(), &self.claim, tactic, meter);
                Ok(search.run(&self.premises)?.then(|| search.finish()))
            }
        }
    }

    fn arranged(
        &self,
        mut store: Store,
        lemmas: Vec<Lemma>,
        task: &Task,
        budget: &Budget,
    ) -> Result<Refuted> {
        let mut arrangement = Arrangement::new(&mut store, Polish::None, budget);
        arrangement.contradict(&self.premises, lemmas)?;
        let (drafts, kept) = arrangement.finish_with_places();
        let is_premise = |place: &usize| *place < self.premises.len();
        let used: Vec<usize> = kept.into_iter().take_while(is_premise).collect();
        let names = task.signature.names().chain(&store.variables);
        let taken = names.chain(task.reserved).cloned().collect();
        Ok(Refuted {
            lines: spell::lines(&store, taken, &drafts[used.len()..]),
            used,
        })
    }
}
