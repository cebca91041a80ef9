//! Replaces a group of pebbles that are all alike by counting quantifiers.
//!
//! Let n pebbles occur only in these conjuncts: each is of one kind K; some pairs differ; and each
//! z of a kind B is one of them. Let the pairs form a graph with chromatic number c ≥ 1. The
//! pebbles can occupy exactly the sets of c to n elements. So they can be placed iff B implies K,
//! at most n elements are B, and at least c are K.

use std::collections::{BTreeMap, BTreeSet};

use super::matrix::Matrix;
use crate::base::{Result, Set};
use crate::term::node::{Term, Terms, Var};

/// The conjuncts that mention one pebble.
#[derive(Default)]
struct Uses {
    /// The pebbles that it must differ from.
    rivals: BTreeSet<Var>,
    /// The other outer conjuncts.
    own: Terms,
    /// The conjuncts that mention z.
    inner: Terms,
}

pub struct Groups<'a> {
    matrix: &'a Matrix<'a>,
    conjuncts: &'a [Term],
    uses: BTreeMap<Var, Uses>,
}

impl<'a> Groups<'a> {
    pub fn new(matrix: &'a Matrix<'a>, conjuncts: &'a [Term]) -> Self {
        let mut uses = BTreeMap::<Var, Uses>::new();
        for &part in conjuncts {
            let pair = matrix.compared(part).filter(|_| part.is_negated());
            for pebble in matrix.pebbles_in(part) {
                let uses = uses.entry(pebble).or_default();
                match pair {
                    Some(ends) => uses.rivals.extend(ends.iter().filter(|&&v| v != pebble)),
                    None if matrix.is_outer(part) => uses.own.push(part),
                    None => uses.inner.push(part),
                }
            }
        }
        Groups {
            matrix,
            conjuncts,
            uses,
        }
    }

    /// The conjunction without a pebble that need only avoid fewer others than there are elements.
    pub fn without_flag(&self) -> Result<Option<Term>> {
        let size = self.matrix.size;
        let is_flag =
            |uses: &Uses| uses.own.is_empty() && uses.inner.is_empty() && uses.rivals.len() < size;
        let flag = self.uses.iter().find(|(_, uses)| is_flag(uses));
        flag.map(|(&flag, _)| self.without(&[flag])).transpose()
    }

    /// The conjunction with counts in place of its largest group.
    pub fn without_group(&self) -> Result<Option<Term>> {
        let mut alike = BTreeMap::<_, Vec<Var>>::new();
        for (&pebble, uses) in &self.uses {
            let key = (self.own_kind(pebble)?, &uses.inner);
            alike.entry(key).or_default().push(pebble);
        }
        let mut groups = Vec::new();
        for ((_, inner), pebbles) in alike {
            if inner.is_empty() {
                let rivals = self.linked(&pebbles).into_iter();
                groups.extend(rivals.filter(|group| group.len() > 1));
            } else {
                groups.push(pebbles);
            }
        }
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        for group in groups {
            if let Some(counts) = self.counts(&group)? {
                let rest = self.without(&group)?;
                return self.matrix.arena.and([rest, counts]).map(Some);
            }
        }
        Ok(None)
    }

    fn without(&self, pebbles: &[Var]) -> Result<Term> {
        let arena = self.matrix.arena;
        let parts = self.conjuncts.iter().copied();
        arena.and(parts.filter(|&part| !arena.node(part).mentions_any(pebbles)))
    }

    /// What the outer conjuncts ask of a pebble besides its rivals, over z.
    fn own_kind(&self, pebble: Var) -> Result<Term> {
        let arena = self.matrix.arena;
        let own = &self.uses[&pebble].own;
        arena.all(own, |&part| arena.rename(part, pebble, self.matrix.centre))
    }

    /// The sorted `pebbles` in sorted groups that no rivalry joins.
    fn linked(&self, pebbles: &[Var]) -> Vec<Vec<Var>> {
        let mut left: BTreeSet<Var> = pebbles.iter().copied().collect();
        let mut groups = Vec::new();
        while let Some(first) = left.pop_first() {
            let mut group = vec![first];
            let mut next = 0;
            while let Some(pebble) = group.get(next) {
                let rivals = self.uses[pebble].rivals.iter();
                group.extend(rivals.filter(|rival| left.remove(rival)));
                next += 1;
            }
            group.sort_unstable();
            groups.push(group);
        }
        groups
    }

    /// When a sorted group with one own kind and the same inner conjuncts can be placed, if the
    /// lemma applies.
    fn counts(&self, group: &[Var]) -> Result<Option<Term>> {
        let matrix = self.matrix;
        let arena = matrix.arena;
        let is_member = |v: &Var| group.binary_search(v).is_ok();
        let strangers = |pebble: &Var| self.uses[pebble].rivals.iter().filter(|v| !is_member(v));
        if !group.iter().all(|p| strangers(p).eq(strangers(&group[0]))) {
            return Ok(None);
        }
        let apart = arena.all(strangers(&group[0]), |&v| Ok(!arena.eq(v, matrix.centre)?))?;
        let kind = arena.and([self.own_kind(group[0])?, apart])?;
        let mut covered = Terms::new();
        for &part in &self.uses[&group[0]].inner {
            let is_seat =
                |way: &Term| !way.is_negated() && matrix.met(*way).is_some_and(|v| is_member(&v));
            let (seats, others): (Terms, Terms) =
                arena.disjuncts(part).into_iter().partition(is_seat);
            if seats.len() < group.len() {
                return Ok(None);
            }
            covered.push(!arena.or(others)?);
        }
        let covered = arena.or(covered)?;
        let is_free = |term: Term| !arena.node(term).free.iter().any(is_member);
        let colours = self.chromatic_number(group);
        let Some(least) = colours.filter(|_| is_free(kind) && is_free(covered)) else {
            return Ok(None);
        };
        let claims = [
            matrix.everywhere(arena.implies(covered, kind)?)?,
            !matrix.at_least(group.len() + 1, covered)?,
            matrix.at_least(least, kind)?,
        ];
        arena.and(claims).map(Some)
    }

    /// The chromatic number of the rivalries, if a greedy colouring meets a greedy clique.
    fn chromatic_number(&self, group: &[Var]) -> Option<usize> {
        let mut order = group.to_vec();
        order.sort_by_key(|pebble| std::cmp::Reverse(self.uses[pebble].rivals.len()));
        let mut colours = BTreeMap::new();
        let mut clique = Vec::new();
        for pebble in order {
            let rivals = &self.uses[&pebble].rivals;
            let taken: Set<usize> = rivals
                .iter()
                .flat_map(|v| colours.get(v))
                .copied()
                .collect();
            colours.insert(pebble, (1..).find(|colour| !taken.contains(colour))?);
            if clique.iter().all(|member| rivals.contains(member)) {
                clique.push(pebble);
            }
        }
        colours.into_values().max().filter(|&c| c == clique.len())
    }
}
