//! The search for a short normal form of a term, within one arena.
//!
//! A leading `∃` may become a pebble, and the matrix may look out from a constant; a disjunction may be converted whole
//! or part by part. Each choice gives a right result. Each is tried for a number of steps, so that the winner does not
//! depend on the clock.

use super::arena::{Arena, Memo};
use super::branches::{self, Branch, merge};
use super::localize::Localizer;
use super::measure::{radius, size};
use super::pebbles::{self, as_sentence};
use super::rounds::Rounds;
use super::term::{FALSE, Term, Terms, Var};
use crate::base::Result;

/// How many disjunctions may be split, one inside the other.
const SPLIT_DEPTH: usize = 4;
/// A disjunction with more parts than this is converted whole.
const MAX_PARTS: usize = 8;

/// Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub pebbles: usize,
    pub radius: u64,
    pub size: u64,
}

impl Cost {
    /// The steps for which a cheaper result is worth waiting. A matrix grows with the square of its pebbles.
    pub fn patience(self) -> u64 {
        3_000 + 600 * (self.pebbles as u64).min(40).pow(2)
    }
}

pub struct Search<'a> {
    stage: &'a Localizer<'a>,
    arena: &'a Arena,
    /// The constants that are free variables of the input.
    free: &'a [Var],
    rounds: &'a Rounds,
    taken: Memo<Term, Option<Term>>,
    placed: Memo<(Term, usize), Vec<Branch>>,
    merged: Memo<Vec<Term>, Branch>,
}

impl<'a> Search<'a> {
    pub fn new(stage: &'a Localizer<'a>, free: &'a [Var], rounds: &'a Rounds) -> Self {
        let (taken, placed, merged) = Default::default();
        Search { arena: stage.arena, stage, free, rounds, taken, placed, merged }
    }

    /// The cheapest normal form among the candidates that finish.
    pub fn best(&self, input: Term) -> Result<Option<(Cost, Branch)>> {
        let mut best: Option<(Cost, Branch)> = None;
        for branches in self.alternatives(input, SPLIT_DEPTH)? {
            if best.as_ref().is_some_and(|(cost, _)| cost.pebbles + 1 < branches::pebble_count(&branches)) {
                continue;
            }
            let mut views: Vec<Term> = branches.iter().flat_map(|branch| branch.views.clone()).collect();
            views.dedup();
            let merged = self.within_steps(|| {
                self.merged.get(branches.iter().map(|branch| branch.matrix).collect(), || {
                    merge(self.arena, input, branches).and_then(|whole| self.branch(whole.matrix, whole.groups))
                })
            })?;
            if let Some(whole) = merged {
                let cost = self.cost(std::slice::from_ref(&whole));
                best = best.filter(|(known, _)| *known < cost).or(Some((cost, Branch { views, ..whole })));
            }
        }
        Ok(best)
    }

    pub fn within_steps<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        self.rounds.attempt(&self.arena.meter, work)
    }

    /// Ways to write `term` as a disjunction of branches.
    fn alternatives(&self, term: Term, depth: usize) -> Result<Vec<Vec<Branch>>> {
        let (arena, mut found) = (self.arena, Vec::<Vec<Branch>>::new());
        let mut views = vec![term];
        while let Some(view) = self.take_pebble(views[views.len() - 1])?.filter(|_| views.len() <= 64) {
            views.push(view);
        }
        for (taken, &view) in views.iter().enumerate() {
            let constants = arena.constants(view);
            for lookout in [None].into_iter().chain(constants.into_iter().take(16).map(Some)) {
                // One more than the best may tie with it, once one-element structures are served.
                if found.iter().any(|branches| branches::pebble_count(branches) + 1 < taken) {
                    break;
                }
                let localize = || self.look_out(view, lookout).and_then(|view| Ok((view, self.stage.localize(view)?)));
                let Some((view, local)) = self.within_steps(localize)? else { continue };
                for depth in [0, depth] {
                    let mut branches = self.within_steps(|| self.place(local, depth))?;
                    branches.iter_mut().flatten().for_each(|branch| branch.views = vec![view]);
                    found.extend(branches);
                }
            }
        }
        let parts = arena.disjuncts(term);
        if depth > 0 && (2..=MAX_PARTS).contains(&parts.len()) {
            let mut all = Some(Vec::new());
            for part in parts {
                let best = self
                    .alternatives(part, 0)?
                    .into_iter()
                    .min_by_key(|branches| (branches::weight(branches), self.cost(branches)));
                all = all.zip(best).map(|(all, best)| [all, best].concat());
            }
            found.extend(all);
        }
        found.sort_by_key(|branches| branches::pebble_count(branches));
        Ok(found)
    }

    /// `term` with a pebble for its first leading `∃`, if it has one.
    fn take_pebble(&self, term: Term) -> Result<Option<Term>> {
        self.taken.get(term, || {
            let (arena, mut parts) = (self.arena, self.arena.conjuncts(term));
            for part in parts.iter_mut().filter(|part| !part.is_negated()) {
                if let Some(count) = as_sentence(arena, *part).filter(|count| count.threshold == 1) {
                    *part = arena.open(&count, arena.constant(Some(arena.node(*part).hint.clone())))?;
                    return arena.and(parts).map(Some);
                }
            }
            Ok(None)
        })
    }

    /// `φ(c)` as `∀u (u = c → φ(u))`, so that balls may be centred on c.
    fn look_out(&self, term: Term, constant: Option<Var>) -> Result<Term> {
        let Some(constant) = constant else { return Ok(term) };
        let (arena, u) = (self.arena, self.arena.fresh(term));
        let violation = arena.and([arena.eq(u, constant)?, !arena.rename(term, constant, u)?])?;
        Ok(!arena.count(1, u, None, violation, &"z".into())?)
    }

    fn branch(&self, matrix: Term, mut groups: Vec<pebbles::Group>) -> Result<Branch> {
        let mut pebbles = self.arena.constants(matrix);
        self.arena.meter.spend(pebbles.len())?;
        pebbles.retain(|constant| !self.free.contains(constant));
        groups.retain(|group| group.apart == 0 || group.pebbles.iter().any(|pebble| pebbles.contains(pebble)));
        Ok(Branch { pebbles, matrix, groups, views: Vec::new() })
    }

    /// The lightest branches for a localized term: itself, or those of the cases of one of its disjunctions.
    /// In a case more counting sentences are asserted, and those need fewer pebbles than the ones that are tested.
    fn place(&self, local: Term, depth: usize) -> Result<Vec<Branch>> {
        if local == FALSE {
            return Ok(Vec::new());
        }
        self.placed.get((local, depth), || {
            let (matrix, groups) = pebbles::place(self.arena, local)?;
            let whole = vec![self.branch(matrix, [self.stage.rule.groups(), groups].concat())?];
            let Some(cases) = self.cases(local)?.filter(|_| depth > 0 && whole[0].pebbles.len() > 1) else {
                return Ok(whole);
            };
            let split = cases.into_iter().map(|case| self.place(case, depth - 1)).collect::<Result<Vec<_>>>()?.concat();
            Ok(if branches::weight(&branches::compact(self.arena, split.clone())?) < branches::weight(&whole) {
                split
            } else {
                whole
            })
        })
    }

    /// `local` multiplied out over its first disjunctive conjunct that holds a counting sentence.
    fn cases(&self, local: Term) -> Result<Option<Terms>> {
        let (arena, parts) = (self.arena, self.arena.conjuncts(local));
        let counts = |term: Term| arena.leaves(term).into_iter().any(|leaf| as_sentence(arena, leaf).is_some());
        let Some(&chosen) =
            parts.iter().find(|&&part| (2..=MAX_PARTS).contains(&arena.disjuncts(part).len()) && counts(part))
        else {
            return Ok(None);
        };
        let case = |way: Term| arena.and(parts.iter().map(|&part| if part == chosen { way } else { part }));
        arena.disjuncts(chosen).into_iter().map(case).collect::<Result<_>>().map(Some)
    }

    fn cost(&self, branches: &[Branch]) -> Cost {
        let matrices = || branches.iter().map(|branch| branch.matrix);
        let radius = matrices().map(|matrix| radius(self.arena, matrix)).max().unwrap_or(0);
        let size = matrices().map(|matrix| size(self.arena, matrix)).fold(0, u64::saturating_add);
        Cost { pebbles: branches::pebble_count(branches), radius, size }
    }
}
