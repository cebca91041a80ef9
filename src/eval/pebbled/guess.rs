//! Placements that cost no search. Pebbles that stand in for far witnesses do so for most tuples
//! if they lie far apart on elements of their kind. A bad guess only serves fewer tuples.

use super::matrix::Matrix;
use crate::base::Result;
use crate::eval::fast::Query;
use crate::eval::tuning::GUESSES;
use crate::structure::Element;
use crate::term::node::{Term, Terms, Var};

/// Placements on evenly spaced elements of each pebble's kind; none if a kind is empty.
pub fn placements(matrix: &Matrix, query: &Query) -> Result<Vec<Vec<Element>>> {
    let mut placements = vec![Vec::new(); GUESSES];
    let places = GUESSES * matrix.pebbles.len();
    for (i, &pebble) in matrix.pebbles.iter().enumerate() {
        let kind = query.stage.localize(kind(matrix, pebble)?)?;
        let members: Vec<Element> = query.compiler.set(kind, pebble)?.iter().collect();
        if members.is_empty() {
            return Ok(Vec::new());
        }
        for (round, placement) in placements.iter_mut().enumerate() {
            placement.push(members[(i * GUESSES + round) * members.len() / places]);
        }
    }
    Ok(placements)
}

/// What the matrix would like of a pebble alone: its tests that have only one sign, and what must
/// hold where z is that pebble.
fn kind(matrix: &Matrix, pebble: Var) -> Result<Term> {
    let arena = matrix.arena;
    let is_own = |term: Term| arena.node(term).free[..] == [pebble];
    let mut tests = matrix.signed_parts(matrix.term, |term| !is_own(term))?;
    tests.retain(|&test| is_own(test));
    let wishes = tests
        .iter()
        .copied()
        .filter(|&test| !tests.contains(&!test));
    let there = arena.conjuncts(arena.rename(matrix.term, matrix.centre, pebble)?);
    arena.and(wishes.chain(there.into_iter().filter(|&part| is_own(part))))
}

/// A term that implies the matrix: a rule for pebbles loses its alternatives that search around z
/// without them. Those cost a ball at each element, and pebbles that lie far apart need none.
pub fn without_searches(matrix: &Matrix) -> Result<Term> {
    let arena = matrix.arena;
    arena.all(arena.conjuncts(matrix.term), |rule| {
        if !matrix.has_pebbles(rule) {
            return Ok(rule);
        }
        let mut ways: Terms = arena.disjuncts(rule);
        ways.retain(|&mut way| {
            matrix.has_pebbles(way) || matrix.is_outer(way) || arena.node(way).height == 0
        });
        arena.or(ways)
    })
}
