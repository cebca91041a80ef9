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
//! Read `matrix`, `elimination` with `groups` and `outline`, then `placed`, `guess` and `gap`.

mod elimination;
mod gap;
mod groups;
mod guess;
mod matrix;
mod outline;
mod placed;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use super::fast::{self, Query};
use super::refinement::{self, Given};
use super::{placement, tuning};
use crate::base::error::attempt;
use crate::base::{Budget, Result};
use crate::logic::Def;
use crate::logic::shape::Bsnf;
use crate::structure::{Element, Structure};
use crate::term::node::{FALSE, TRUE};
use gap::Gap;
use guess::Guesses;
use matrix::Matrix;
use outline::{Bounds, Outline};

/// Works on the rest with this number.
type Step<P> = fn(&mut P, &mut Outline, usize) -> Result<()>;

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

    fn for_each_rest(&mut self, outline: &mut Outline, step: Step<Self>) -> Result<()> {
        for rest in 0..outline.rests.len().min(tuning::MAX_RESTS) {
            if !self.gap.is_closed() {
                step(self, outline, rest)?;
            }
        }
        Ok(())
    }

    fn solve_repeatedly(&mut self) -> Result<()> {
        for _ in 0..tuning::MAX_SOLVER_CALLS {
            if self.gap.is_closed() || !self.solve()? {
                break;
            }
        }
        Ok(())
    }

    /// The outline of the form, or a bare one if that is too much for the fast evaluator.
    fn outline(&mut self) -> Result<Outline> {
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

    fn guess(&mut self, outline: &mut Outline, rest: usize) -> Result<()> {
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

    fn evaluate(&mut self, outline: &mut Outline, rest: usize) -> Result<()> {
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

    /// One call of the solver for the whole gap. Returns whether that narrowed it.
    fn solve(&mut self) -> Result<bool> {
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

    /// For pebbles that must move with the tuple.
    fn keep_all(&mut self) -> Result<()> {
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

    fn refine(&self, given: Given) -> Result<Option<Vec<Element>>> {
        let compiler = self.query.compiler;
        refinement::place_with(compiler, self.def, self.shape, given, tuning::FEW_PEBBLES)
    }

    fn place(&self, tuple: &[Element]) -> Result<Option<Vec<Element>>> {
        let structure = self.query.compiler.structure;
        if structure.size() > tuning::SMALL_STRUCTURE {
            return self.refine(Given::Tuple(tuple));
        }
        placement::find(self.def, structure, tuple, self.matrix.arena.meter.budget())
    }
}
