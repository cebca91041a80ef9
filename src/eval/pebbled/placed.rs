//! The tuples for which one placement works, as a formula without pebbles.
//!
//! An atom on pebbles and one other variable becomes a set of elements near those pebbles. An atom
//! with two other variables gets the value that harms the matrix, so some tuples may be missed.

use super::matrix::Matrix;
use crate::base::Result;
use crate::eval::compile::Compiler;
use crate::logic::Name;
use crate::structure::{Bits, Element};
use crate::term::arena::Memo;
use crate::term::node::{FALSE, Op, TRUE, Term, Var};

struct Placed<'p, 'a> {
    matrix: &'p Matrix<'a>,
    compiler: &'p Compiler<'a>,
    placement: &'p [Element],
    /// A name for each sorted set.
    marks: Memo<Vec<Element>, Name>,
}

/// A term that implies `∀z demand` with the pebbles on `placement`.
pub fn served<'a>(
    matrix: &Matrix<'a>,
    compiler: &Compiler<'a>,
    demand: Term,
    placement: &[Element],
) -> Result<Term> {
    let placed = Placed {
        matrix,
        compiler,
        placement,
        marks: Memo::default(),
    };
    matrix.everywhere(matrix.replaced(demand, &|part| placed.image(part))?)
}

impl Placed<'_, '_> {
    fn image(&self, term: Term) -> Result<Option<Term>> {
        if !self.matrix.has_pebbles(term) {
            return Ok(Some(term));
        }
        let node = self.matrix.arena.node(term);
        if node.op.variables().is_empty() {
            return Ok(None);
        }
        let atom = self.atom(&node.op)?;
        Ok(Some(
            atom.map_or(FALSE, |own| own.signed(!term.is_negated())),
        ))
    }

    fn atom(&self, op: &Op) -> Result<Option<Term>> {
        let arena = self.matrix.arena;
        let structure = self.compiler.structure;
        let place = |v: &Var| self.matrix.number(*v).map(|i| self.placement[i]);
        let variables = op.variables();
        let first = variables.iter().find_map(place).expect("it has a pebble");
        let radius = if let Op::Dist(_, radius) = op {
            *radius
        } else {
            1
        };
        let mut set = structure.gaifman().ball(&[first], radius);
        arena.meter.spend(set.len())?;
        set.sort_unstable();
        let holds = |other: Element| {
            let tuple = variables.iter().map(|v| place(v).unwrap_or(other));
            let tuple: Vec<Element> = tuple.collect();
            match op {
                Op::Rel(name, _) => structure.relation(name).is_some_and(|r| r.contains(&tuple)),
                _ => tuple.iter().all(|a| set.binary_search(a).is_ok()),
            }
        };
        let mut others = variables.iter().filter(|v| place(v).is_none());
        let Some(&other) = others.next() else {
            return Ok(Some(TRUE.signed(holds(first))));
        };
        if others.any(|&v| v != other) {
            return Ok(None);
        }
        let set: Vec<Element> = set.iter().copied().filter(|&a| holds(a)).collect();
        if set.is_empty() {
            return Ok(Some(FALSE));
        }
        let mark = || {
            self.compiler
                .mark(Bits::of(structure.size(), set.clone()).into())
        };
        let name = self.marks.get(set.clone(), mark)?;
        arena.rel(&name, [other][..].into()).map(Some)
    }
}
