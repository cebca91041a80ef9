//! The steps that narrow the gap by SAT, on the whole matrix.

use super::outline::Bounds;
use super::{Plan, placed};
use crate::base::Result;
use crate::base::error::attempt;
use crate::eval::refinement::{self, Given};
use crate::eval::{placement, tuning};
use crate::structure::Element;

impl Plan<'_, '_> {
    pub(super) fn solve_repeatedly(&mut self) -> Result<()> {
        for _ in 0..tuning::MAX_SOLVER_CALLS {
            if self.gap.is_closed() || !self.solve()? {
                break;
            }
        }
        Ok(())
    }

    /// One call of the solver for the whole gap. Returns whether that narrowed it.
    pub(super) fn solve(&mut self) -> Result<bool> {
        let Some(sides) = self.gap.sides()? else {
            return Ok(false);
        };
        let Some(found) = attempt(self.refine(Given::Among(&sides)))? else {
            return Ok(false);
        };
        let Some(found) = found else {
            self.gap.refute();
            return Ok(true);
        };
        let (tuple, placement) = found.split_at(sides.len());
        if self.gap.contains(tuple)? {
            return self.serve(tuple, placement);
        }
        // With several variables, the sides span more than the gap.
        let tuple = self.gap.first()?;
        match self.place(&tuple)? {
            Some(placement) => self.serve(&tuple, &placement),
            None => self.gap.narrow(Bounds::at_most(!self.gap.only(&tuple)?)),
        }
    }

    /// Takes the tuples that a placement for `tuple` serves as answers.
    fn serve(&mut self, tuple: &[Element], placement: &[Element]) -> Result<bool> {
        let matrix = self.matrix;
        let arena = matrix.arena;
        // A pebble that is only compared, and lies on a free variable, moves with that.
        let entangled = matrix.entangled(matrix.term);
        let mut demand = matrix.term;
        for (pebble, place) in matrix.pebbles.iter().zip(placement) {
            if let Some(i) = tuple.iter().position(|own| own == place)
                && !entangled.contains(pebble)
            {
                demand = arena.rename(demand, *pebble, self.query.variables[i])?;
            }
        }
        let served = placed::served(matrix, self.query.compiler, demand, placement)?;
        let lower = arena.or([served, self.gap.only(tuple)?])?;
        self.gap.narrow(Bounds::at_least(lower))
    }

    fn refine(&self, given: Given) -> Result<Option<Vec<Element>>> {
        let compiler = self.query.compiler;
        refinement::place_with(compiler, self.def, self.shape, given, tuning::FEW_PEBBLES)
    }

    pub(super) fn place(&self, tuple: &[Element]) -> Result<Option<Vec<Element>>> {
        let structure = self.query.compiler.structure;
        if structure.size() > tuning::SMALL_STRUCTURE {
            return self.refine(Given::Tuple(tuple));
        }
        placement::find(self.def, structure, tuple, self.matrix.arena.meter.budget())
    }
}
