//! Counts and lists the answers of a normal form with many pebbles, without solving for each tuple.
//! Only the form as it is written is used, so it may come from anywhere.
//!
//! `elimination` rewrites it into two formulas for the fast evaluator, one that implies it and one
//! that it implies. Often they are the same. If not, placements are tried, and all tuples that one
//! serves join the lower formula. The first are guessed; then the solver finds one for a tuple that
//! lies between the two. After a few rounds, the tuples still between are solved one by one.
//!
//! Read `matrix`, `elimination` with `groups`, then `placed` and `guess`.

mod elimination;
mod groups;
mod guess;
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
        let bounds = self.eliminate(tuning::SHORT_BLOCK)?;
        if self.adopt(bounds.filter(|bounds| bounds.is_exact()))? || self.guess()? {
            return Ok(());
        }
        if !self.adopt(bounds.filter(|bounds| !bounds.is_exact()))? {
            self.adopt(self.eliminate(0)?)?;
        }
        // Pebbles that must move with the tuple are better left to the fast evaluator.
        if !self.narrow()? {
            self.adopt(self.eliminate(usize::MAX)?)?;
        }
        Ok(())
    }

    /// Bounds on the form, unless they take too many steps.
    fn eliminate(&self, most_kept: usize) -> Result<Option<Bounds>> {
        let size = self.query.compiler.structure.size();
        let elimination = Elimination::new(&self.matrix, size, most_kept);
        self.query.if_cheap(|| elimination.solve(self.matrix.term))
    }

    /// Takes on further bounds, if the fast evaluator can make them local. Returns whether it did.
    fn adopt(&mut self, bounds: Option<Bounds>) -> Result<bool> {
        let Some(bounds) = bounds else {
            return Ok(false);
        };
        let arena = self.matrix.arena;
        let tighter = self.query.if_cheap(|| {
            let lower = self.prepared(bounds.lower)?;
            if bounds.is_exact() {
                return Ok(Bounds::exactly(lower));
            }
            Ok(Bounds {
                lower: arena.or([self.bounds.lower, lower])?,
                upper: arena.and([self.bounds.upper, self.prepared(bounds.upper)?])?,
            })
        })?;
        self.bounds = tighter.unwrap_or(self.bounds);
        Ok(tighter.is_some())
    }

    /// Adds to the lower bound the tuples for which a placement meets `demand` at every z.
    fn serve(&mut self, demand: Term, placement: &[Element]) -> Result<bool> {
        let served = placed::served(&self.matrix, self.query.compiler, demand, placement)?;
        self.adopt(Some(Bounds {
            lower: served,
            ..Bounds::UNKNOWN
        }))
    }

    /// Tries some placements without the solver. Returns whether they serve all tuples that meet
    /// the conjuncts about the free variables alone.
    fn guess(&mut self) -> Result<bool> {
        let matrix = &self.matrix;
        let mut own = matrix.arena.conjuncts(matrix.term);
        own.retain(|&mut part| matrix.is_outer(part) && !matrix.has_pebbles(part));
        let upper = matrix.arena.and(own)?;
        let demand = guess::without_searches(matrix)?;
        let placements = self
            .query
            .if_cheap(|| guess::placements(matrix, self.query))?;
        self.adopt(Some(Bounds {
            lower: FALSE,
            upper,
        }))?;
        for placement in placements.unwrap_or_default() {
            if !self.serve(demand, &placement)? {
                break;
            }
            let mut is_closed = true;
            self.list_gap(&mut |_| {
                is_closed = false;
                Ok(false)
            })?;
            if is_closed {
                self.bounds.lower = self.bounds.upper;
                return Ok(true);
            }
        }
        Ok(false)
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
            if !self.serve(self.matrix.term, &placement)? {
                break;
            }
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
