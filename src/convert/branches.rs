//! A disjunction of normal forms as one normal form, with the pebbles shared.
//!
//! Each branch uses the first pebbles for itself. The pebbles that it leaves over spell its code: each either equals the
//! first pebble or does not. The codes are prefix-free, so by Kraft's inequality branches with n₁, n₂, … pebbles fit in
//! ⌈log₂ Σ 2^max(nᵢ,1)⌉.
//! A branch that needs two of its pebbles apart takes in smaller ones for free: they are in force where those two meet.
//!
//! On a structure with one element all pebbles are equal, so only one code can be spelt. If that loses a model, such
//! structures get a branch of their own.

use num_bigint::BigUint;

use super::arena::{Arena, Memo};
use super::pebbles::Group;
use super::term::{CENTRE, FALSE, Op, TRUE, Term, Var};
use crate::base::{Map, Result};

/// `∃ pebbles ∀z. matrix`
#[derive(Clone)]
pub struct Branch {
    pub pebbles: Vec<Var>,
    pub matrix: Term,
    pub groups: Vec<Group>,
    /// The terms that stage 1 was given, for an explanation.
    pub views: Vec<Term>,
}

/// The share of all placements that some branches take up.
pub fn weight(branches: &[Branch]) -> BigUint {
    branches.iter().map(|branch| BigUint::from(1u8) << branch.pebbles.len().max(1)).sum()
}

/// The number of pebbles that the merge of some branches has, one-element structures aside.
pub fn pebble_count(branches: &[Branch]) -> usize {
    match branches {
        [] => 0,
        [only] => only.pebbles.len(),
        _ => (weight(branches) - 1u8).bits() as usize,
    }
}

/// One normal form for `input`, which must be the disjunction of the branches on structures with two elements or more.
pub fn merge(arena: &Arena, input: Term, mut branches: Vec<Branch>) -> Result<Branch> {
    let memo = Memo::default();
    let wanted = alone(arena, input, &memo)?;
    let mut covering = None;
    for (i, branch) in branches.iter().enumerate() {
        if covering.is_none() && !arena.is_consistent(arena.and([wanted, !alone(arena, branch.matrix, &memo)?])?)? {
            covering = Some(i);
        }
    }
    if covering.is_some() || !arena.is_consistent(wanted)? {
        branches.get_mut(..=covering.unwrap_or(0)).into_iter().for_each(|first| first.rotate_right(1));
        return select(arena, &compact(arena, branches)?);
    }
    let mut whole = select(arena, &compact(arena, branches.clone())?)?;
    if let Some((&first, rest)) = whole.pebbles.split_first()
        && arena.move_constants(whole.matrix, &|own| if rest.contains(&own) { first } else { own })? == FALSE
    {
        // No placement with all pebbles equal works, so that pattern is free.
        let together = arena.all(rest.iter().chain([&CENTRE]), |&other| arena.eq(first, other))?;
        whole.matrix = arena.or([whole.matrix, arena.and([together, wanted])?])?;
        return Ok(whole);
    }
    let only = arena.constant(None);
    let matrix = arena.and([arena.eq(CENTRE, only)?, wanted])?;
    branches.insert(0, Branch { pebbles: vec![only], matrix, groups: Vec::new(), views: Vec::new() });
    select(arena, &compact(arena, branches)?)
}

impl Branch {
    /// The same branch on the first of `pebbles`, which must be new to it.
    fn on(&self, arena: &Arena, pebbles: &[Var]) -> Result<Branch> {
        let places: Map<Var, Var> = self.pebbles.iter().copied().zip(pebbles.iter().copied()).collect();
        let moved = |own: &Var| places.get(own).copied();
        let matrix = arena.move_constants(self.matrix, &|own| moved(&own).unwrap_or(own))?;
        let groups = self
            .groups
            .iter()
            .map(|group| Group { pebbles: group.pebbles.iter().filter_map(moved).collect(), ..*group });
        Ok(Branch {
            pebbles: pebbles[..self.pebbles.len()].into(),
            matrix,
            groups: groups.collect(),
            views: Vec::new(),
        })
    }

    /// Two pebbles that the matrix keeps apart.
    fn apart(&self, arena: &Arena) -> Option<[Var; 2]> {
        arena.conjuncts(self.matrix).into_iter().find_map(|part| match arena.node(part).op {
            Op::Dist(ends, 0) if part.is_negated() && ends.iter().all(|end| self.pebbles.contains(end)) => Some(ends),
            _ => None,
        })
    }
}

/// Lets the largest branch take in those that fit where two of its pebbles meet. The first branch stays in force when
/// all pebbles are equal, if it can hold there.
pub fn compact(arena: &Arena, branches: Vec<Branch>) -> Result<Vec<Branch>> {
    let largest =
        (0..branches.len()).filter(|&i| branches[i].apart(arena).is_some()).max_by_key(|&i| branches[i].pebbles.len());
    let Some(place) = largest.filter(|_| branches.len() > 1) else { return Ok(branches) };
    let (mut guests, mut rest, mut host_is_first) = (Vec::new(), Vec::new(), place == 0);
    for (i, branch) in branches.iter().enumerate().filter(|&(i, _)| i != place) {
        guests.push(branch.clone());
        if pebble_count(&guests) >= branches[place].pebbles.len() {
            rest.extend(guests.pop());
        } else {
            host_is_first |= i == 0;
        }
    }
    let pebbles: Vec<Var> = branches[place].pebbles.iter().map(|_| arena.constant(None)).collect();
    let mut host = branches[place].on(arena, &pebbles)?;
    if let Some([a, b]) = host.apart(arena) {
        let shared: Vec<Var> = pebbles.into_iter().filter(|&pebble| pebble != b).collect();
        let guest = select(arena, &guests)?.on(arena, &shared)?;
        host.matrix = arena.choose(arena.eq(a, b)?, guest.matrix, host.matrix)?;
        host.groups.extend(guest.groups);
    } else {
        return Ok(branches);
    }
    rest.insert(if host_is_first { 0 } else { rest.len() }, host);
    Ok(rest)
}

/// Gives the branches their codes. The first branch is the one in force when all pebbles are equal.
fn select(arena: &Arena, branches: &[Branch]) -> Result<Branch> {
    if let [only] = branches {
        return Ok(only.clone());
    }
    let pebbles: Vec<Var> = (0..pebble_count(branches)).map(|_| arena.constant(None)).collect();
    // Huffman's construction. Each entry: the pebbles it needs, whether it holds the first branch, and its matrix.
    let (mut entries, mut groups) = (Vec::new(), Vec::new());
    for (i, branch) in branches.iter().enumerate() {
        let moved = branch.on(arena, &pebbles)?;
        entries.push((branch.pebbles.len().max(1), i == 0, moved.matrix));
        groups.extend(moved.groups);
    }
    while entries.len() > 1 {
        entries.sort_by_key(|&(needs, ..)| std::cmp::Reverse(needs));
        let mut pair = entries.split_off(entries.len() - 2);
        let needs = pair[0].0;
        pair.sort_by_key(|&(_, is_first, _)| !is_first);
        entries.push((
            needs + 1,
            pair[0].1,
            arena.choose(arena.eq(pebbles[0], pebbles[needs])?, pair[0].2, pair[1].2)?,
        ));
    }
    Ok(Branch { pebbles, matrix: entries.pop().map_or(FALSE, |(.., matrix)| matrix), groups, views: Vec::new() })
}

/// `term` on a structure whose only element is z.
fn alone(arena: &Arena, term: Term, memo: &Memo<Term, Term>) -> Result<Term> {
    let read = memo.get(term.positive(), || match &arena.node(term).op {
        Op::Rel(name, variables) => arena.rel(name, variables.iter().map(|_| CENTRE).collect()),
        Op::Dist(..) => Ok(TRUE),
        Op::Count(count) if count.threshold == 1 => alone(arena, count.body, memo),
        Op::Count(_) => Ok(FALSE),
        _ => arena.rebuild(term.positive(), |part| alone(arena, part, memo)),
    })?;
    Ok(read.signed(!term.is_negated()))
}
