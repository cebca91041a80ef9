//! The steps that narrow the gap by working on the cases that elimination has set aside.

use super::guess::{self, Guesses};
use super::outline::{Bounds, Outline};
use super::{Plan, elimination, placed};
use crate::base::Result;
use crate::eval::tuning;
use crate::term::node::{FALSE, TRUE};

/// Works on the rest with this number.
type Step<P> = fn(&mut P, &mut Outline, usize) -> Result<()>;

impl Plan<'_, '_> {
    pub(super) fn for_each_rest(&mut self, outline: &mut Outline, step: Step<Self>) -> Result<()> {
        for rest in 0..outline.rests.len().min(tuning::MAX_RESTS) {
            if !self.gap.is_closed() {
                step(self, outline, rest)?;
            }
        }
        Ok(())
    }

    /// The outline of the form, or a bare one if that is too much for the fast evaluator.
    pub(super) fn outline(&mut self) -> Result<Outline> {
        let matrix = self.matrix;
        let eliminate = || elimination::outline(matrix, matrix.term, tuning::SHORT_BLOCK);
        match self.query.if_cheap(eliminate)? {
            Some(outline) if self.gap.narrow(outline.bounds(matrix)?)? => Ok(outline),
            _ => Outline::bare(matrix),
        }
    }

    /// Takes on bounds for one rest of the outline. Returns whether it could.
    fn tighten(&mut self, outline: &mut Outline, rest: usize, bounds: Bounds) -> Result<bool> {
        let before = outline.rests[rest].bounds;
        outline.rests[rest].bounds = before.with(bounds, self.matrix)?;
        let is_taken = self.gap.narrow(outline.bounds(self.matrix)?)?;
        if !is_taken {
            outline.rests[rest].bounds = before;
        }
        Ok(is_taken)
    }

    pub(super) fn guess(&mut self, outline: &mut Outline, rest: usize) -> Result<()> {
        let matrix = self.matrix;
        let term = outline.rests[rest].matrix;
        let demand = guess::without_searches(matrix, term)?;
        if demand == FALSE || !matrix.has_pebbles(demand) {
            return Ok(());
        }
        let guesses = || Guesses::new(matrix, self.query, term);
        let Some(guesses) = self.query.if_cheap(guesses)? else {
            return Ok(());
        };
        for placement in guesses.iter() {
            let served = placed::served(matrix, self.query.compiler, demand, &placement)?;
            if served == FALSE {
                continue;
            }
            let is_taken = self.tighten(outline, rest, Bounds::at_least(served))?;
            if !is_taken || self.gap.is_closed() {
                break;
            }
            if self.gap.holds_of_all(outline.rests[rest].bounds.lower)? {
                outline.rests[rest].bounds = Bounds::exactly(TRUE);
                break;
            }
        }
        Ok(())
    }

    pub(super) fn evaluate(&mut self, outline: &mut Outline, rest: usize) -> Result<()> {
        let own = outline.rests[rest];
        if own.bounds.is_exact() {
            return Ok(());
        }
        if let Some(exact) = own.exact
            && self.tighten(outline, rest, Bounds::exactly(exact))?
        {
            return Ok(());
        }
        let consequence = || elimination::consequence(self.matrix, &own);
        if let Some(upper) = self.query.if_cheap(consequence)? {
            self.tighten(outline, rest, Bounds::at_most(upper))?;
        }
        Ok(())
    }

    /// For pebbles that must move with the tuple.
    pub(super) fn keep_all(&mut self) -> Result<()> {
        let matrix = self.matrix;
        let exact = self.query.if_cheap(|| {
            let outline = elimination::outline(matrix, matrix.term, usize::MAX)?;
            outline.filled(matrix, |rest| Ok(rest.exact.expect("all pebbles are kept")))
        })?;
        if let Some(exact) = exact {
            self.gap.narrow(Bounds::exactly(exact))?;
        }
        Ok(())
    }
}
