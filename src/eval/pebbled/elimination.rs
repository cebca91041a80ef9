//! Turns `∃p̄ ∀z ψ` into a formula with counting quantifiers in place of the pebbles.
//!
//! Each step looks only at ψ as it stands, and is an equivalence on structures of the given size:
//!
//! - Conjuncts that share no pebble are solved apart.
//! - A pebble that must equal another variable is replaced by it.
//! - What ψ says where z is a pebble is said of that pebble.
//! - ψ is split into cases on parts that do not depend on z.
//! - A group of pebbles that are all alike is counted; see `groups`.
//!
//! Pebbles that no step removes stay quantifiers. If too many of them share a conjunct with z, or a
//! ball is searched at every z or for many pebbles, that case is set aside as a `Rest`.

use std::cell::RefCell;

use super::groups::Groups;
use super::matrix::Matrix;
use super::outline::{Outline, Rest};
use crate::base::{Result, Set};
use crate::eval::tuning::SHORT_BLOCK;
use crate::term::arena::Memo;
use crate::term::node::{TRUE, Term, Terms};

/// `∃p̄ ∀z term`, with at most `most_kept` pebbles as quantifiers around one `∀z`.
pub fn outline(matrix: &Matrix, term: Term, most_kept: usize) -> Result<Outline> {
    let elimination = Elimination {
        matrix,
        most_kept,
        solved: Memo::default(),
        rests: RefCell::default(),
    };
    let term = elimination.solve(term)?;
    let mut rests = elimination.rests.take();
    rests.sort_by_key(|rest| matrix.arena.node(rest.matrix).size);
    Ok(Outline { term, rests })
}

/// A formula without pebbles that a rest implies.
pub fn consequence(matrix: &Matrix, rest: &Rest) -> Result<Term> {
    let arena = matrix.arena;
    let weaker = if matrix.entangled(rest.matrix).is_empty() {
        let parts = arena.conjuncts(rest.matrix).into_iter();
        arena.and(parts.filter(|&part| matrix.is_outer(part)))?
    } else {
        matrix.disentangled(rest.matrix)?
    };
    outline(matrix, weaker, SHORT_BLOCK)?.filled(matrix, |inner| {
        inner.exact.map_or_else(|| consequence(matrix, inner), Ok)
    })
}

struct Elimination<'a> {
    matrix: &'a Matrix<'a>,
    most_kept: usize,
    solved: Memo<Term, Term>,
    rests: RefCell<Vec<Rest>>,
}

impl Elimination<'_> {
    fn solve(&self, term: Term) -> Result<Term> {
        let arena = self.matrix.arena;
        self.solved.get(term, || {
            if !self.matrix.has_pebbles(term) {
                return arena.all(arena.conjuncts(term), |part| self.keep(part));
            }
            match self.components(term)? {
                components if components.len() == 1 => self.solve_connected(term),
                components => arena.all(components, |part| self.solve(part)),
            }
        })
    }

    /// The conjuncts of a term, gathered such that no pebble is in two of the results.
    fn components(&self, term: Term) -> Result<Terms> {
        let matrix = self.matrix;
        let arena = matrix.arena;
        let conjuncts = arena.conjuncts(term);
        let count = matrix.pebbles.len();
        arena.meter.spend(count + conjuncts.len())?;
        let numbers = |part: Term| {
            let pebbles = matrix.pebbles_in(part).into_iter();
            pebbles.filter_map(|pebble| matrix.number(pebble))
        };
        let mut homes: Vec<usize> = (0..count).collect();
        for &part in &conjuncts {
            let mut joined: Vec<usize> = numbers(part).map(|i| homes[i]).collect();
            joined.sort_unstable();
            joined.dedup();
            if joined.len() > 1 {
                let moved = homes.iter_mut().filter(|h| joined.binary_search(h).is_ok());
                moved.for_each(|home| *home = joined[0]);
            }
        }
        let mut gathered = vec![Terms::new(); count + 1];
        for part in conjuncts {
            gathered[numbers(part).next().map_or(count, |i| homes[i])].push(part);
        }
        gathered.retain(|parts| !parts.is_empty());
        gathered.into_iter().map(|parts| arena.and(parts)).collect()
    }

    fn solve_connected(&self, term: Term) -> Result<Term> {
        let matrix = self.matrix;
        let conjuncts = matrix.arena.conjuncts(term);
        if let Some(simpler) = self.merged(term, &conjuncts)? {
            return self.solve(simpler);
        }
        if let Some(simpler) = self.seated(&conjuncts, false)? {
            return self.solve(simpler);
        }
        let groups = Groups::new(matrix, &conjuncts);
        if let Some(simpler) = groups.without_flag()? {
            return self.solve(simpler);
        }
        let is_single = matrix.pebbles_in(term).len() == 1;
        if !is_single && let Some(cases) = self.cases(term, &conjuncts)? {
            return matrix.arena.any(cases, |case| self.solve(case));
        }
        if self.is_too_entangled(term) {
            return self.set_aside(term, None);
        }
        if let Some(simpler) = self.seated(&conjuncts, true)? {
            return self.solve(simpler);
        }
        match groups.without_group()? {
            Some(simpler) => self.solve(simpler),
            None => self.keep(term),
        }
    }

    fn is_too_entangled(&self, term: Term) -> bool {
        self.matrix.entangled(term).len() > self.most_kept
    }

    fn set_aside(&self, term: Term, exact: Option<Term>) -> Result<Term> {
        let rest = Rest::new(self.matrix, term, exact)?;
        let atom = rest.atom;
        self.rests.borrow_mut().push(rest);
        Ok(atom)
    }

    /// Leaves the pebbles as quantifiers, unless too many stand around `∀z`.
    fn keep(&self, term: Term) -> Result<Term> {
        let matrix = self.matrix;
        let arena = matrix.arena;
        let conjuncts = arena.conjuncts(term);
        let inner = conjuncts.iter().filter(|&&part| !matrix.is_outer(part));
        let inner = arena.and(inner.copied())?;
        if matrix.pebbles_in(inner).len() > self.most_kept {
            return self.set_aside(term, None);
        }
        let mut kept = matrix.everywhere(term)?;
        for pebble in matrix.pebbles_in(term).into_iter().rev() {
            kept = arena.count(1, pebble, None, kept, &"p".into())?;
        }
        let is_crowded = matrix.pebbles_in(term).len() > self.most_kept;
        if arena.node(if is_crowded { term } else { inner }).height > 0 {
            return self.set_aside(term, Some(kept));
        }
        Ok(kept)
    }

    /// The term without a pebble that a conjunct equates with another variable. The later pebbles
    /// move down, so that merging any two of a symmetric group gives one term.
    fn merged(&self, term: Term, conjuncts: &[Term]) -> Result<Option<Term>> {
        let matrix = self.matrix;
        let asserted = conjuncts.iter().filter(|part| !part.is_negated());
        let mut equalities = asserted.filter_map(|&part| matrix.ends(part));
        let Some([kept, gone]) = equalities.find(|ends| matrix.is_pebble(ends[1])) else {
            return Ok(None);
        };
        let mut merged = matrix.arena.rename(term, gone, kept)?;
        for (old, &new) in matrix.pebbles_in(merged).into_iter().zip(&matrix.pebbles) {
            merged = matrix.arena.rename(merged, old, new)?;
        }
        Ok(Some(merged))
    }

    /// `∀z C` says C of each variable that it compares with z, and its remainder of all other z.
    /// This rewrites the conjuncts that have no remainder, or `with_remainder` those that are not
    /// yet of the shape "z is a pebble, or …".
    fn seated(&self, conjuncts: &[Term], with_remainder: bool) -> Result<Option<Term>> {
        let matrix = self.matrix;
        let arena = matrix.arena;
        let mut parts = Terms::new();
        for &part in conjuncts {
            if matrix.is_outer(part) {
                parts.push(part);
                continue;
            }
            let mut met = matrix.all_met(part);
            met.retain(|&v| !with_remainder || matrix.is_pebble(v));
            let remainder = matrix.elsewhere(part, &met)?;
            let seats = arena.any(&met, |&v| arena.eq(v, matrix.centre))?;
            let rest = arena.or([seats, remainder])?;
            if rest == part || !(with_remainder || remainder == TRUE) {
                parts.push(part);
                continue;
            }
            parts.push(rest);
            for variable in met {
                parts.push(arena.rename(part, matrix.centre, variable)?);
            }
        }
        let seated = arena.and(parts)?;
        Ok((arena.conjuncts(seated)[..] != *conjuncts).then_some(seated))
    }

    /// Matrices of which one can be met iff `term` can, if a conjunct has cases that z does not
    /// choose.
    fn cases(&self, term: Term, conjuncts: &[Term]) -> Result<Option<Terms>> {
        let matrix = self.matrix;
        let arena = matrix.arena;
        let mut mixed: Terms = conjuncts.iter().copied().collect();
        mixed.retain(|&mut part| self.may_have_cases(part));
        // The largest is likely to choose between the cases of the others too.
        mixed.sort_by_key(|&part| std::cmp::Reverse(arena.node(part).size));
        for &part in &mixed {
            let is_own_case = |&way: &Term| matrix.is_outer(way) && matrix.has_pebbles(way);
            let (mut ways, others): (Terms, Terms) =
                arena.disjuncts(part).into_iter().partition(is_own_case);
            if !ways.is_empty() && !arena.node(part).op.is_leaf() {
                ways.push(arena.or(others)?);
                let rest = arena.and(conjuncts.iter().copied().filter(|&other| other != part))?;
                let cases = ways.into_iter().map(|way| arena.and([rest, way]));
                return cases.collect::<Result<_>>().map(Some);
            }
            if let Some(test) = self.test_in(part)? {
                return self.split(term, test).map(Some);
            }
        }
        Ok(None)
    }

    /// An outer conjunct is left whole if it is about one pebble, or relates pebbles and compares
    /// none: splitting it would bring no group to light.
    fn may_have_cases(&self, part: Term) -> bool {
        let matrix = self.matrix;
        if !matrix.is_outer(part) {
            return true;
        }
        if matrix.arena.node(part).op.is_leaf() || matrix.pebbles_in(part).len() < 2 {
            return false;
        }
        let leaves = matrix.arena.leaves(part);
        leaves.iter().any(|&leaf| matrix.compared(leaf).is_some())
            || leaves.iter().all(|&leaf| matrix.pebbles_in(leaf).len() < 2)
    }

    /// An outer leaf to split a conjunct on, with a sign that it has there. The best is one that
    /// has both signs, as it tells cases apart.
    fn test_in(&self, part: Term) -> Result<Option<Term>> {
        let matrix = self.matrix;
        let is_test = |own: Term| matrix.is_outer(own) && matrix.arena.node(own).op.is_leaf();
        let mut tests =
            matrix.signed_parts(part, |own| !is_test(own) && matrix.has_pebbles(own))?;
        tests.retain(|&own| is_test(own));
        let all: Set<Term> = tests.iter().copied().collect();
        let mut flags = tests.iter().copied().filter(|&test| all.contains(&!test));
        let entangled = matrix.entangled(part);
        if entangled.len() <= self.most_kept {
            let on_pebbles = || tests.iter().copied().find(|&test| matrix.has_pebbles(test));
            return Ok(flags.next().or_else(on_pebbles));
        }
        // A test on entangled pebbles alone leaves them entangled, unless it heads the cases.
        let arena = matrix.arena;
        let cases = arena.disjuncts(part).into_iter();
        let heads: Set<Term> = cases.flat_map(|case| arena.conjuncts(case)).collect();
        Ok(flags.find(|&flag| {
            let is_head = heads.contains(&flag) && heads.contains(&!flag);
            is_head || !arena.node(flag).free.iter().all(|v| entangled.contains(v))
        }))
    }

    /// The term where an outer `test` holds, and where it fails. If the term is monotone in the
    /// test, the second case need not say that it fails.
    fn split(&self, term: Term, test: Term) -> Result<Terms> {
        let arena = self.matrix.arena;
        let given = |fact: Term| {
            let value = TRUE.signed(!fact.is_negated());
            arena.replace(term, &|own| Ok((own == fact.positive()).then_some(value)))
        };
        let is_monotone = !self.matrix.signed_parts(term, |_| true)?.contains(&!test);
        let failure = if is_monotone { TRUE } else { !test };
        let holds = arena.and([test, given(test)?])?;
        let fails = arena.and([failure, given(!test)?])?;
        Ok([holds, fails][..].into())
    }
}
