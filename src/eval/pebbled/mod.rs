//! Counts and lists the answers of a normal form with many pebbles, without solving for each tuple.
//! Only the form as it is written is used, so it may come from anywhere.
//!
//! The form is held between two formulas for the fast evaluator, one that implies it and one that
//! it implies. These steps close the gap between them, and stop as soon as it is empty:
//!
//! 1. What the matrix asks wherever the pebbles lie is necessary.
//! 2. `elimination` counts groups of pebbles, and sets the other cases aside.
//! 3. For each such case, placements are guessed. All tuples that one serves are answers.
//! 4. Each such case is evaluated if its pebbles are few, and otherwise a consequence of it.
//! 5. The solver places the free variables too, in the gap. So it refutes all its tuples at once,
//!    or finds one more placement. With many cases, this comes before step 4.
//! 6. All pebbles are tried as quantifiers.
//!
//! The tuples that are left are solved one by one.
//!
//! Read `matrix`, `elimination` with `groups` and `outline`, then `gap`. The steps are in `cases`,
//! with `guess` and `placed`, and in `solver`.

mod cases;
mod elimination;
mod gap;
mod groups;
mod guess;
mod matrix;
mod outline;
mod placed;
mod solver;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use super::fast::{self, Query};
use super::tuning;
use crate::base::{Budget, Result};
use crate::logic::Def;
use crate::logic::shape::Bsnf;
use crate::structure::{Element, Structure};
use gap::Gap;
use matrix::Matrix;
use outline::{Bounds, Outline};

pub struct Plan<'d, 'a> {
    def: &'d Def,
    shape: &'d Bsnf,
    query: &'a Query<'a>,
    matrix: &'d Matrix<'a>,
    gap: Gap<'d, 'a>,
}

pub fn with_plan<T>(
    def: &Def,
    shape: &Bsnf,
    structure: &Structure,
    budget: &Budget,
    ask: impl FnOnce(&Plan) -> Result<T>,
) -> Result<T> {
    fast::with_variables(def.parameters.len(), structure, budget, |query| {
        let matrix = &Matrix::read(query.compiler.arena, def, shape, structure.size())?;
        let mut plan = Plan {
            def,
            shape,
            query,
            matrix,
            gap: Gap::new(query, matrix),
        };
        plan.prepare()?;
        ask(&plan)
    })
}

impl Plan<'_, '_> {
    pub fn count(&self) -> Result<BigUint> {
        let sure = self.query.about(self.gap.bounds().lower);
        let mut count = sure.count()?.into_parts().1;
        self.gap.list(&mut |tuple| {
            count += u8::from(self.place(tuple)?.is_some());
            Ok(true)
        })?;
        Ok(count)
    }

    /// Calls `visit` with each answer, in order, until it returns `false`.
    pub fn list(&self, visit: &mut dyn FnMut(&[Element]) -> Result<bool>) -> Result<()> {
        let Bounds { lower, upper } = self.gap.bounds();
        let candidates = self.query.about(upper);
        if self.gap.is_closed() {
            return candidates.list(visit);
        }
        let mut is_sure = self.query.tester(self.query.stage.localize(lower)?)?;
        candidates.list(&mut |tuple| {
            let holds = is_sure(tuple)? || self.place(tuple)?.is_some();
            Ok(!holds || visit(tuple)?)
        })
    }

    fn prepare(&mut self) -> Result<()> {
        let necessary = self.matrix.everywhere(self.matrix.without_pebbles()?)?;
        self.gap.narrow(Bounds::at_most(necessary))?;
        if self.gap.is_closed() {
            return Ok(());
        }
        let mut outline = self.outline()?;
        self.for_each_rest(&mut outline, Self::guess)?;
        if outline.rests.len() <= tuning::FEW_RESTS {
            self.for_each_rest(&mut outline, Self::evaluate)?;
            self.solve_repeatedly()?;
        } else {
            self.solve_repeatedly()?;
            self.for_each_rest(&mut outline, Self::evaluate)?;
        }
        if outline.rests.len() > tuning::MAX_RESTS {
            self.for_each_rest(&mut Outline::bare(self.matrix)?, Self::evaluate)?;
        }
        if !self.gap.is_closed() {
            self.keep_all()?;
        }
        Ok(())
    }
}
