//! All that matters of a branch for the number of pebbles in a merge.

use crate::term::arena::Arena;
use crate::term::node::{Op, Term, Var};

#[derive(Clone, Copy)]
pub struct Outline {
    pub pebbles: usize,
    /// Whether it keeps two of them apart.
    pub has_gap: bool,
}

/// Two of the pebbles that `term` keeps apart.
pub fn gap(arena: &Arena, term: Term, pebbles: &[Var]) -> Option<[Var; 2]> {
    arena
        .conjuncts(term)
        .into_iter()
        .find_map(|part| match arena.node(part).op {
            Op::Dist(ends, 0)
                if part.is_negated() && ends.iter().all(|end| pebbles.contains(end)) =>
            {
                Some(ends)
            }
            _ => None,
        })
}
