//! Says once what the parts of a conjunction share. The laws, with their duals, are
//!
//! - `(a → c) ∧ (b → c)` is `a ∨ b → c`;
//! - `∀y∈B a ∧ ∀y∈B b` is `∀y∈B (a ∧ b)`.
//!
//! Neither adds a leaf or widens a ball, so a local term stays local, within its radius.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::log::{Log, Rewriting};
use crate::base::{Map, Result};
use crate::term::arena::Arena;
use crate::term::node::{Ball, Op, Term, Terms};
use crate::term::piece::{Piece, pieces};

/// An equal term that is no longer.
pub fn factor(arena: &Arena, term: Term, log: &Log) -> Result<Term> {
    let mut parents = Map::default();
    for node in arena.below(term, |_| true) {
        for part in arena.node(node).op.parts() {
            *parents.entry(part.positive()).or_default() += 1;
        }
    }
    let mut factoring = Factoring {
        arena,
        log,
        parents,
        memo: Map::default(),
    };
    factoring.factor(term)
}

struct Factoring<'a> {
    arena: &'a Arena,
    log: &'a Log,
    /// How often each part of the given term is used.
    parents: Map<Term, usize>,
    memo: Map<Term, Term>,
}

impl Factoring<'_> {
    fn factor(&mut self, term: Term) -> Result<Term> {
        let arena = self.arena;
        let own = term.positive();
        if let Some(known) = self.memo.get(&own) {
            return Ok(known.signed(!term.is_negated()));
        }
        let mut best = match self.shorter(own)? {
            Some(shorter) => self.factor(shorter)?,
            None => own,
        };
        if best == own {
            best = self.within(own)?;
            if arena.node(best).size < arena.node(own).size {
                best = self.factor(best)?;
            }
        }
        self.memo.insert(own, best);
        Ok(best.signed(!term.is_negated()))
    }

    /// `term` with its parts factored. The two halves of `↔` are kept alike.
    fn within(&mut self, term: Term) -> Result<Term> {
        let arena = self.arena;
        if let Some(count) = arena.as_count(term) {
            let body = self.factor(count.body)?;
            let image = arena.rebuild(term, |_| Ok(body))?;
            self.log.rebuilt(term, body, image);
            return Ok(image);
        }
        if arena.node(term).op.is_leaf() {
            return Ok(term);
        }
        arena.all(pieces(arena, term), |piece| match piece {
            Piece::One(part) => self.factor(part),
            Piece::Iff(a, b) => {
                let a = self.factor(a)?;
                let b = self.factor(b)?;
                arena.and([arena.implies(a, b)?, arena.implies(b, a)?])
            }
            Piece::Exactly(..) => arena.all(piece.conjuncts(arena)?, |part| self.factor(part)),
        })
    }

    /// A conjunction after one round of a law, if that shortens it.
    fn shorter(&mut self, term: Term) -> Result<Option<Term>> {
        let arena = self.arena;
        if !matches!(arena.node(term).op, Op::And(_)) {
            return Ok(None);
        }
        let mut loose = Vec::new();
        let mut parts = Terms::new();
        for piece in pieces(arena, term) {
            match piece {
                Piece::One(part) => loose.push(part),
                joined => parts.extend(joined.conjuncts(arena)?),
            }
        }
        arena.meter.spend(loose.len())?;
        let count = loose.len();
        parts.extend(self.join_clauses(&mut loose)?);
        parts.extend(self.join_quantifiers(&mut loose)?);
        if loose.len() == count {
            return Ok(None);
        }
        let joined = arena.and(parts.into_iter().chain(loose))?;
        Ok((arena.node(joined).size < arena.node(term).size).then_some(joined))
    }

    /// Takes out the disjunctions that share a disjunct, and joins them. The greatest saving goes
    /// first.
    fn join_clauses(&self, loose: &mut Vec<Term>) -> Result<Terms> {
        let arena = self.arena;
        let mut holders = BTreeMap::<Term, Vec<Term>>::new();
        for &clause in loose.iter() {
            for disjunct in arena.disjuncts(clause) {
                holders.entry(disjunct).or_default().push(clause);
            }
        }
        let mut groups: Vec<_> = holders.into_iter().collect();
        groups.retain(|(_, clauses)| clauses.len() > 1);
        groups.sort_by_key(|(shared, clauses)| {
            let size = arena.node(*shared).size;
            Reverse(size.saturating_mul(clauses.len() as u64 - 1))
        });
        let mut joined = Terms::new();
        for (_, mut clauses) in groups {
            arena.meter.spend(clauses.len())?;
            clauses.retain(|clause| loose.contains(clause));
            if clauses.len() < 2 {
                continue;
            }
            let mut shared = arena.disjuncts(clauses[0]);
            for &clause in &clauses {
                let own = arena.disjuncts(clause);
                shared.retain(|disjunct| own.contains(disjunct));
            }
            let rests = arena.all(&clauses, |&clause| {
                let own = arena.disjuncts(clause).into_iter();
                arena.or(own.filter(|disjunct| !shared.contains(disjunct)))
            })?;
            joined.push(arena.or(shared.into_iter().chain([rests]))?);
            loose.retain(|part| !clauses.contains(part));
        }
        Ok(joined)
    }

    /// Takes out the universal quantifiers over one ball, and joins them. One that is used
    /// elsewhere too stays, since it may get a name.
    fn join_quantifiers(&self, loose: &mut Vec<Term>) -> Result<Terms> {
        let arena = self.arena;
        let mut groups = BTreeMap::<Ball, Vec<_>>::new();
        for &part in loose.iter().filter(|part| part.is_negated()) {
            if let Some(count) = arena.as_count(part)
                && let Some(ball) = count.ball
                && count.threshold == 1
                && self.parents.get(&!part).is_none_or(|&uses| uses == 1)
            {
                groups.entry(ball).or_default().push((part, count));
            }
        }
        let mut joined = Terms::new();
        for (ball, group) in groups.into_iter().filter(|(_, group)| group.len() > 1) {
            let fresh = group.iter().map(|&(part, _)| arena.fresh(part));
            let y = fresh.max().expect("the group has members");
            let body = arena.any(&group, |(_, count)| arena.open(count, y))?;
            let image = arena.count(1, y, Some(ball), body, &arena.node(group[0].0).hint)?;
            let leaves = group.iter().map(|&(part, _)| !part).collect();
            let rewriting = Rewriting::Joined { leaves, image };
            self.log.rewritings.borrow_mut().push(rewriting);
            joined.push(!image);
            loose.retain(|part| group.iter().all(|(member, _)| member != part));
        }
        Ok(joined)
    }
}
