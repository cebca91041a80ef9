//! Placements that cost no search. Pebbles that stand in for far witnesses do so for most tuples
//! if they lie far apart on elements of their kind. A bad guess only serves fewer tuples.

use std::sync::Arc;

use super::matrix::Matrix;
use crate::base::Result;
use crate::eval::fast::Query;
use crate::eval::tuning::GUESSES;
use crate::structure::{Bits, Element};
use crate::term::node::{CENTRE, FALSE, Term, Var};

/// The pebbles of one kind.
struct Flock {
    kind: Term,
    members: Arc<Bits>,
    count: usize,
    /// Their positions in a placement.
    pebbles: Vec<usize>,
}

pub struct Guesses {
    flocks: Vec<Flock>,
    length: usize,
}

impl Guesses {
    /// For the pebbles of `term`.
    pub fn new(matrix: &Matrix, query: &Query, term: Term) -> Result<Self> {
        let arena = matrix.arena;
        let is_own = |part: Term| matches!(arena.node(part).free[..], [v] if matrix.is_pebble(v));
        let mut tests = matrix.signed_parts(term, |part| !is_own(part))?;
        tests.retain(|&test| is_own(test));
        let mut flocks = Vec::<Flock>::new();
        for pebble in matrix.pebbles_in(term) {
            let kind = kind(matrix, term, &tests, pebble)?;
            let position = matrix.number(pebble).expect("it is a pebble");
            if let Some(flock) = flocks.iter_mut().find(|flock| flock.kind == kind) {
                flock.pebbles.push(position);
                continue;
            }
            let members = query.compiler.set(query.stage.localize(kind)?, CENTRE)?;
            flocks.push(Flock {
                kind,
                count: members.count(),
                members,
                pebbles: vec![position],
            });
        }
        Ok(Guesses {
            flocks,
            length: matrix.pebbles.len(),
        })
    }

    /// Placements on evenly spaced elements of each kind. Pebbles that are left over join the first
    /// of their kind.
    pub fn iter(&self) -> impl Iterator<Item = Vec<Element>> {
        (0..GUESSES).map(|round| {
            let mut placement = vec![0; self.length];
            for flock in self.flocks.iter().filter(|flock| flock.count > 0) {
                let places = flock.pebbles.len().min(flock.count);
                let shift = (flock.count / places / GUESSES).max(1) * round;
                for (i, &pebble) in flock.pebbles.iter().enumerate() {
                    let place = if i < places { i } else { 0 };
                    let rank = (place * flock.count / places + shift) % flock.count;
                    placement[pebble] = flock.members.nth(rank).expect("it is below the count");
                }
            }
            placement
        })
    }
}

/// What `term` would like of a pebble alone: its `tests` that have only one sign, and what must
/// hold where z is that pebble.
fn kind(matrix: &Matrix, term: Term, tests: &[Term], pebble: Var) -> Result<Term> {
    let arena = matrix.arena;
    let is_own = |&part: &Term| arena.node(part).free[..] == [pebble];
    let own = tests.iter().copied().filter(is_own);
    let mut wishes: Vec<Term> = own.filter(|&test| !tests.contains(&!test)).collect();
    for rule in arena.conjuncts(term) {
        if matrix.all_met(rule).contains(&pebble) {
            let there = arena.conjuncts(arena.rename(rule, matrix.centre, pebble)?);
            wishes.extend(there.into_iter().filter(is_own));
        }
    }
    arena.rename(arena.and(wishes)?, pebble, CENTRE)
}

/// A term that implies `term`, and has no quantifier at z that can find a witness far from the
/// pebbles. Those cost a ball at each element, and pebbles that lie far apart need none.
pub fn without_searches(matrix: &Matrix, term: Term) -> Result<Term> {
    let arena = matrix.arena;
    matrix.replaced(term, &|part| {
        if arena.node(part).height == 0 || matrix.is_outer(part) {
            return Ok(Some(part));
        }
        let Some(count) = arena.as_count(part) else {
            return Ok(None);
        };
        let is_tie = |atom: Term| {
            let node = arena.node(atom);
            node.op.variables().contains(&count.variable) && matrix.has_pebbles(atom)
        };
        let far = arena.replace(count.body, &|atom| Ok(is_tie(atom).then_some(FALSE)))?;
        Ok(Some(if far == FALSE { part } else { FALSE }))
    })
}
