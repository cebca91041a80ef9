//! Counts and lists the answers of a normal form with many pebbles, without solving for each tuple.
//! Only the form as it is written is used, so it may come from anywhere.
//!
//! `elimination` rewrites it into two formulas for the fast evaluator, one that implies it and one
//! that it implies. Often they are the same. If not, the solver places the pebbles for a tuple that
//! lies between them, and all tuples that this placement serves join the lower formula. After a few
//! such rounds, the tuples that are still between are solved one by one.
//!
//! Read `matrix`, `elimination` with `groups`, and `placed`.

mod elimination;
mod groups;
mod matrix;
mod placed;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use super::fast::{self, Query};
use super::{placement, tuning};
use crate::base::{Budget, Map, Result};
use crate::logic::Def;
use crate::logic::shape::Bsnf;
use crate::structure::{Element, Structure};
use crate::term::node::{FALSE, Term};
use elimination::{Bounds, Elimination};
use matrix::Matrix;

pub struct Plan<'d, 'a> {
    def: &'d Def,
    query: &'a Query<'a>,
    matrix: Matrix<'a>,
    bounds: Bounds,
    /// The tuples that the solver has decided in advance.
    solved: Map<Vec<Element>, bool>,
}

pub fn with_plan<T>(
    def: &Def,
    shape: &Bsnf,
    structure: &Structure,
    budget: &Budget,
    ask: impl FnOnce(&Plan) -> Result<T>,
) -> Result<T> {
    fast::with_variables(def.parameters.len(), structure, budget, |query| {
        let mut plan = Plan {
            def,
            query,
            matrix: Matrix::read(query.compiler.arena, def, shape)?,
            bounds: Bounds::UNKNOWN,
            solved: Map::default(),
        };
        plan.prepare()?;
        ask(&plan)
    })
}

impl Plan<'_, '_> {
    pub fn count(&self) -> Result<BigUint> {
        let mut count = self.query.about(self.bounds.lower).count()?.into_parts().1;
        self.list_gap(&mut |tuple| {
            count += u8::from(self.decide(tuple)?);
            Ok(true)
        })?;
        Ok(count)
    }

    /// Calls `visit` with each answer, in order, until it returns `false`.
    pub fn list(&self, visit: &mut dyn FnMut(&[Element]) -> Result<bool>) -> Result<()> {
        let candidates = self.query.about(self.bounds.upper);
        if self.bounds.is_exact() {
            return candidates.list(visit);
        }
        let lower = self.query.stage.localize(self.bounds.lower)?;
        let mut is_sure = self.query.tester(lower)?;
        candidates.list(&mut |tuple| {
            let holds = is_sure(tuple)? || self.decide(tuple)?;
            Ok(!holds || visit(tuple)?)
        })
    }

    fn prepare(&mut self) -> Result<()> {
        for most_kept in [tuning::SHORT_BLOCK, 0] {
            if let Some(bounds) = self.eliminate(most_kept)? {
                self.bounds = bounds;
                break;
            }
        }
        // Pebbles that must move with the tuple are better left to the fast evaluator.
        if !self.narrow()?
            && let Some(bounds) = self.eliminate(usize::MAX)?
        {
            self.bounds = bounds;
        }
        Ok(())
    }

    /// Bounds that the fast evaluator can make local, unless they take too many steps.
    fn eliminate(&self, most_kept: usize) -> Result<Option<Bounds>> {
        self.query.if_cheap(|| {
            let size = self.query.compiler.structure.size();
            let bounds = Elimination::new(&self.matrix, size, most_kept).solve(self.matrix.term)?;
            let lower = self.prepared(bounds.lower)?;
            let upper = if bounds.is_exact() {
                lower
            } else {
                self.prepared(bounds.upper)?
            };
            Ok(Bounds { lower, upper })
        })
    }

    /// The term in order. Its local form is made too, which the query remembers.
    fn prepared(&self, term: Term) -> Result<Term> {
        let ordered = self.query.ordered(term)?;
        self.query.stage.localize(ordered)?;
        Ok(ordered)
    }

    /// Raises the lower bound by some placements. Returns whether that left no tuple undecided.
    fn narrow(&mut self) -> Result<bool> {
        for _ in 0..tuning::MAX_REUSED_PLACEMENTS {
            let mut solved = std::mem::take(&mut self.solved);
            let mut found = None;
            self.list_gap(&mut |tuple| {
                if !solved.contains_key(tuple) {
                    found = self.place(tuple)?;
                    solved.insert(tuple.to_vec(), found.is_some());
                }
                Ok(found.is_none() && solved.len() < tuning::MAX_TUPLES_IN_ADVANCE)
            })?;
            self.solved = solved;
            let Some(placement) = found else {
                return Ok(self.solved.len() < tuning::MAX_TUPLES_IN_ADVANCE);
            };
            let raised = self.query.if_cheap(|| {
                let served = placed::served(&self.matrix, self.query.compiler, &placement)?;
                let ways = [self.bounds.lower, self.prepared(served)?];
                self.matrix.arena.or(ways)
            })?;
            let Some(raised) = raised else { break };
            self.bounds.lower = raised;
        }
        Ok(false)
    }

    /// Lists the tuples between the bounds.
    fn list_gap(&self, visit: &mut dyn FnMut(&[Element]) -> Result<bool>) -> Result<()> {
        let Bounds { lower, upper } = self.bounds;
        match self.matrix.arena.and([upper, !lower])? {
            gap if gap == FALSE || lower == upper => Ok(()),
            gap => self.query.about(gap).list(visit),
        }
    }

    fn place(&self, tuple: &[Element]) -> Result<Option<Vec<Element>>> {
        let budget = self.matrix.arena.meter.budget();
        placement::find(self.def, self.query.compiler.structure, tuple, budget)
    }

    fn decide(&self, tuple: &[Element]) -> Result<bool> {
        match self.solved.get(tuple) {
            Some(&known) => Ok(known),
            None => Ok(self.place(tuple)?.is_some()),
        }
    }
}
