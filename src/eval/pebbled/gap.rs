//! The tuples that are not yet decided: those between two bounds on a form.

use super::matrix::Matrix;
use super::outline::Bounds;
use crate::base::Result;
use crate::eval::fast::Query;
use crate::locality::order::Ordering;
use crate::logic::Name;
use crate::structure::{Bits, Element};
use crate::term::node::{FALSE, Term, Var};

pub struct Gap<'d, 'a> {
    query: &'a Query<'a>,
    matrix: &'d Matrix<'a>,
    ordering: Ordering<'a>,
    /// In order, and known to have local forms. They are the same term once no tuple lies between.
    bounds: Bounds,
}

impl<'d, 'a> Gap<'d, 'a> {
    pub fn new(query: &'a Query<'a>, matrix: &'d Matrix<'a>) -> Self {
        Gap {
            query,
            matrix,
            ordering: Ordering::new(matrix.arena),
            bounds: Bounds::UNKNOWN,
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn is_closed(&self) -> bool {
        self.bounds.is_exact()
    }

    /// Takes on further bounds, if the fast evaluator can make them local. Returns whether it did.
    pub fn narrow(&mut self, bounds: Bounds) -> Result<bool> {
        let tighter = self.query.if_cheap(|| {
            let ordered = Bounds {
                lower: self.ordering.order(bounds.lower)?,
                upper: self.ordering.order(bounds.upper)?,
            };
            let both = self.bounds.with(ordered, self.matrix)?;
            self.query.stage.localize(both.lower)?;
            self.query.stage.localize(both.upper)?;
            Ok(both)
        })?;
        let Some(tighter) = tighter else {
            return Ok(false);
        };
        self.bounds = tighter;
        if !self.is_closed() && self.is_shown_empty(self.term()?)? {
            self.bounds.lower = self.bounds.upper;
        }
        Ok(true)
    }

    /// Notes that no tuple of the gap is an answer.
    pub fn refute(&mut self) {
        self.bounds.upper = self.bounds.lower;
    }

    /// Whether `term` is seen to hold of every tuple of the structure.
    pub fn holds_of_all(&self, term: Term) -> Result<bool> {
        self.is_shown_empty(!self.ordering.order(term)?)
    }

    pub fn list(&self, visit: &mut dyn FnMut(&[Element]) -> Result<bool>) -> Result<()> {
        if self.is_closed() {
            return Ok(());
        }
        self.query.about(self.term()?).list(visit)
    }

    /// The first tuple. `sides` must have found that there is one.
    pub fn first(&self) -> Result<Vec<Element>> {
        let mut first = Vec::new();
        self.list(&mut |tuple| {
            first = tuple.to_vec();
            Ok(false)
        })?;
        Ok(first)
    }

    pub fn contains(&self, tuple: &[Element]) -> Result<bool> {
        self.query.about(self.term()?).holds(tuple)
    }

    /// For each variable, a mark on the values that it takes in the gap.
    pub fn sides(&self) -> Result<Option<Vec<Name>>> {
        let compiler = self.query.compiler;
        let side = |&v: &Var| {
            let values = self.projected(self.term()?, Some(v))?;
            compiler.mark(compiler.set(values, v)?)
        };
        self.query
            .if_cheap(|| self.query.variables.iter().map(side).collect())
    }

    /// A term that holds of one tuple only.
    pub fn only(&self, tuple: &[Element]) -> Result<Term> {
        let arena = self.matrix.arena;
        arena.all(self.query.variables.iter().zip(tuple), |(&v, &element)| {
            let set = Bits::of(self.matrix.size, [element]);
            arena.rel(&self.query.compiler.mark(set.into())?, [v][..].into())
        })
    }

    fn term(&self) -> Result<Term> {
        let Bounds { lower, upper } = self.bounds;
        self.matrix.arena.and([upper, !lower])
    }

    fn is_shown_empty(&self, term: Term) -> Result<bool> {
        Ok(self.query.if_cheap(|| self.projected(term, None))? == Some(FALSE))
    }

    /// The local term for "some values of the variables but `kept` satisfy `term`".
    fn projected(&self, term: Term, kept: Option<Var>) -> Result<Term> {
        let stage = self.query.stage;
        let others = self.query.variables.iter().filter(|&&v| Some(v) != kept);
        others.rev().try_fold(stage.localize(term)?, |term, &v| {
            stage.eliminate(1, v, term, &"y".into())
        })
    }
}
