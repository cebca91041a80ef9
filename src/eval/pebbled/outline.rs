//! A normal form after elimination: a formula without pebbles, in which an atom stands for each
//! case that was set aside. It is monotone in those atoms, so bounds on them give bounds on it.

use super::matrix::Matrix;
use crate::base::{Map, Result};
use crate::term::node::{FALSE, TRUE, Term};

/// `lower` implies a formula, and the formula implies `upper`.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: Term,
    pub upper: Term,
}

impl Bounds {
    pub const UNKNOWN: Bounds = Bounds::at_least(FALSE);

    pub const fn at_least(lower: Term) -> Self {
        Bounds { lower, upper: TRUE }
    }

    pub fn at_most(upper: Term) -> Self {
        Bounds {
            lower: FALSE,
            upper,
        }
    }

    pub fn exactly(term: Term) -> Self {
        Bounds {
            lower: term,
            upper: term,
        }
    }

    pub fn is_exact(self) -> bool {
        self.lower == self.upper
    }

    /// What these and `other` say together.
    pub fn with(self, other: Bounds, matrix: &Matrix) -> Result<Bounds> {
        if other.is_exact() {
            return Ok(other);
        }
        Ok(Bounds {
            lower: matrix.arena.or([self.lower, other.lower])?,
            upper: matrix.arena.and([self.upper, other.upper])?,
        })
    }
}

/// A case `∃p̄ ∀z matrix` that was set aside.
#[derive(Clone, Copy)]
pub struct Rest {
    pub atom: Term,
    pub matrix: Term,
    /// The case with its pebbles as quantifiers, if they are few.
    pub exact: Option<Term>,
    pub bounds: Bounds,
}

impl Rest {
    pub fn new(whole: &Matrix, matrix: Term, exact: Option<Term>) -> Result<Self> {
        let name = format!("\0rest {}", whole.arena.len());
        let variables = whole.parameters_in(matrix);
        Ok(Rest {
            atom: whole.arena.rel(&name.as_str().into(), variables)?,
            matrix,
            exact,
            bounds: Bounds::UNKNOWN,
        })
    }
}

pub struct Outline {
    pub term: Term,
    /// The smallest first.
    pub rests: Vec<Rest>,
}

impl Outline {
    /// The outline in which all of the form is set aside.
    pub fn bare(matrix: &Matrix) -> Result<Self> {
        let rest = Rest::new(matrix, matrix.term, None)?;
        Ok(Outline {
            term: rest.atom,
            rests: vec![rest],
        })
    }

    pub fn bounds(&self, matrix: &Matrix) -> Result<Bounds> {
        Ok(Bounds {
            lower: self.filled(matrix, |rest| Ok(rest.bounds.lower))?,
            upper: self.filled(matrix, |rest| Ok(rest.bounds.upper))?,
        })
    }

    /// The formula with a term in place of each rest.
    pub fn filled(&self, matrix: &Matrix, term: impl Fn(&Rest) -> Result<Term>) -> Result<Term> {
        let arena = matrix.arena;
        let terms = self.rests.iter().map(|rest| Ok((rest.atom, term(rest)?)));
        let terms: Map<Term, Term> = terms.collect::<Result<_>>()?;
        let other_leaf = |part: Term| arena.node(part).op.is_leaf().then_some(part);
        arena.replace(self.term, &|part| {
            Ok(terms.get(&part).copied().or_else(|| other_leaf(part)))
        })
    }
}
