//! A disjunction of normal forms as one normal form, with the pebbles shared.
//!
//! Each branch uses the first pebbles for itself. The pebbles that it leaves over are flags against
//! the first, and spell its code. The codes are prefix-free, so by Kraft's inequality branches with
//! n₁, n₂, … pebbles fit in ⌈log₂ Σ 2^max(nᵢ,1)⌉. A branch that needs two of its pebbles apart
//! takes in smaller ones for free: they are in force where those two meet.
//!
//! See "Shared disjuncts" in docs/lemmas.md.

use num_bigint::BigUint;

use super::branch::Branch;
use super::origin::{Mark, Origin, Source};
use super::outline::Outline;
use super::parts::{Case, Line, Parts, Says, Seat, Shape};
use super::single::{Built, Single};
use crate::base::Result;
use crate::forms::legend::Duty;
use crate::term::arena::Arena;
use crate::term::node::{CENTRE, FALSE, TRUE, Term, Var};

fn share(sizes: &[usize]) -> BigUint {
    sizes
        .iter()
        .map(|&size| BigUint::from(1u8) << size.max(1))
        .sum()
}

fn coded_size(sizes: &[usize]) -> usize {
    match sizes {
        [] => 0,
        [only] => *only,
        _ => (share(sizes) - 1u8).bits() as usize,
    }
}

/// The largest branch with a gap, and those that fit in that gap.
fn hosting(outlines: &[Outline]) -> (Option<usize>, Vec<usize>) {
    let host = (0..outlines.len())
        .filter(|&i| outlines[i].has_gap)
        .max_by_key(|&i| outlines[i].pebbles);
    let room = host.map_or(0, |host| outlines[host].pebbles);
    let mut guests = Vec::new();
    let mut sizes = Vec::new();
    for i in (0..outlines.len()).filter(|&i| Some(i) != host) {
        sizes.push(outlines[i].pebbles);
        if coded_size(&sizes) < room {
            guests.push(i)
        } else {
            sizes.truncate(guests.len())
        }
    }
    (host, guests)
}

/// The sizes of the branches that need a code.
fn coded(outlines: &[Outline]) -> Vec<usize> {
    let guests = hosting(outlines).1;
    (0..outlines.len())
        .filter(|i| !guests.contains(i))
        .map(|i| outlines[i].pebbles)
        .collect()
}

/// The share of all placements that some branches take up.
pub fn weight(outlines: &[Outline]) -> BigUint {
    share(&coded(outlines))
}

/// The number of pebbles in the merge of some branches.
pub fn pebble_count(outlines: &[Outline]) -> usize {
    coded_size(&coded(outlines))
}

pub fn merge(single: &Single, mut branches: Vec<Branch>) -> Result<Branch> {
    let arena = single.arena;
    let impossible = branches.extract_if(.., |branch| branch.matrix == FALSE);
    let impossible: Vec<_> = impossible.map(|branch| branch.origin).collect();
    for branch in &mut branches {
        branch.seat_earlier_pebbles(arena);
    }
    join_all_or_none(arena, &mut branches)?;
    let outline = |branch: &Branch| Outline {
        pebbles: branch.pebbles.len(),
        has_gap: branch.gap(arena).is_some(),
    };
    let (host, guests) = hosting(&branches.iter().map(outline).collect::<Vec<_>>());
    if let Some(place) = host.filter(|_| !guests.is_empty()) {
        let guest = select(
            single,
            guests.iter().map(|&i| branches[i].clone()).collect(),
        )?;
        let host = &mut branches[place];
        let [a, b] = host.gap(arena).expect("a host has a gap");
        let guest = guest.on(
            arena,
            &host
                .pebbles
                .iter()
                .copied()
                .filter(|&pebble| pebble != b)
                .collect::<Vec<_>>(),
        )?;
        host.matrix = arena.choose(arena.eq(a, b)?, guest.matrix, host.matrix)?;
        let source = Source::Choice {
            test: arena.eq(a, b)?,
            chooser: Some(b),
            sides: [guest.origin, host.origin.clone()],
        };
        host.origin = Origin::new(host.matrix, source);
        host.parts = Parts::choice(!arena.eq(a, b)?, host.parts.clone(), guest.parts);
        host.groups.extend(guest.groups);
        branches = (0..)
            .zip(branches)
            .filter(|(i, _)| !guests.contains(i))
            .map(|(_, branch)| branch)
            .collect();
    }
    let mut whole = select(single, branches)?;
    if !impossible.is_empty() {
        whole.origin = Origin::new(whole.matrix, Source::Survivor(whole.origin, impossible));
    }
    Ok(whole)
}

/// Joins a branch that has a witness for each of some kinds with one that has none of them.
fn join_all_or_none(arena: &Arena, branches: &mut Vec<Branch>) -> Result<()> {
    for place in 0..branches.len() {
        let Some(Witnesses { marks, rest }) = witnesses(arena, &branches[place])? else {
            continue;
        };
        let kinds: Vec<Term> = marks.iter().map(|mark| mark.kind).collect();
        let none = arena.and([rest.term(arena)?, arena.all(&kinds, |&kind| Ok(!kind))?])?;
        let Some(guest) = branches.iter().position(|other| other.matrix == none) else {
            continue;
        };
        let none = branches[guest].origin.clone();
        let host = &mut branches[place];
        let first = host.pebbles[0];
        let mut few = rest;
        let line = |shape: Shape, test: Term, kind: Term, says: Says| Line {
            shape,
            test,
            kind,
            says,
            pebbles: vec![first],
        };
        let is_first = arena.eq(CENTRE, first)?;
        few.lines
            .push(line(Shape::Covers, is_first, kinds[0], Says::AtMost));
        for &kind in &kinds[1..] {
            few.lines
                .push(line(Shape::Exactly, kinds[0], kind, Says::Alike(kinds[0])));
        }
        let duty = Duty::Count {
            least: 0,
            are_all: true,
        };
        few.seats.push(Seat::new(duty, vec![first], Some(kinds[0])));
        let are_equal = arena.all(&host.pebbles[1..], |&other| arena.eq(first, other))?;
        host.matrix = arena.choose(are_equal, few.term(arena)?, host.matrix)?;
        host.parts = Parts::choice(!are_equal, host.parts.clone(), Parts::Case(few));
        let all = host.origin.clone();
        host.origin = Origin::new(host.matrix, Source::AllOrNone { all, none, marks });
        branches.remove(guest);
        break;
    }
    Ok(())
}

/// A branch in which each pebble does nothing but show that its kind occurs.
struct Witnesses {
    marks: Vec<Mark>,
    /// The lines that have no pebble.
    rest: Case,
}

fn witnesses(arena: &Arena, branch: &Branch) -> Result<Option<Witnesses>> {
    let Parts::Case(case) = &branch.parts else {
        return Ok(None);
    };
    let has_pebble = |term: Term| {
        let constants = arena.constants(term);
        constants.iter().any(|own| branch.pebbles.contains(own))
    };
    let mut marks = Vec::new();
    let mut rest = Case::default();
    for line in &case.lines {
        match line.pebbles[..] {
            [pebble] if line.says == Says::AtLeast && !has_pebble(line.kind) => {
                let kind = line.kind;
                marks.push(Mark { pebble, kind });
            }
            _ if has_pebble(line.term(arena)?) => return Ok(None),
            _ => rest.lines.push(line.clone()),
        }
    }
    let mut pebbles: Vec<Var> = marks.iter().map(|mark| mark.pebble).collect();
    pebbles.sort_unstable();
    Ok((marks.len() > 1 && pebbles == branch.pebbles).then_some(Witnesses { marks, rest }))
}

/// Some branches that have been joined.
struct Subtree {
    /// The pebbles that they use, flags included.
    needs: usize,
    built: Built,
    /// Whether the case for one element is among them.
    has_alone: bool,
}

/// Gives the branches their codes. One element gets a case of its own if plain flags would not
/// serve it, and a code is left.
fn select(single: &Single, mut branches: Vec<Branch>) -> Result<Branch> {
    if branches.len() == 1 {
        return Ok(branches.remove(0));
    }
    let arena = single.arena;
    let mut sizes: Vec<usize> = branches.iter().map(|branch| branch.pebbles.len()).collect();
    let pebbles: Vec<Var> = (0..coded_size(&sizes))
        .map(|_| arena.constant(None))
        .collect();
    let moved = branches.iter().map(|branch| branch.on(arena, &pebbles));
    let branches = moved.collect::<Result<Vec<_>>>()?;
    let leaves = || {
        branches.iter().map(|branch| Subtree {
            needs: branch.pebbles.len().max(1),
            built: Built {
                parts: branch.parts.clone(),
                origin: branch.origin.clone(),
            },
            has_alone: false,
        })
    };
    let (mut tree, is_plain) = join(single, leaves().collect(), &pebbles, false)?;
    sizes.push(1);
    if !is_plain && coded_size(&sizes) == pebbles.len() {
        let matrices: Vec<Term> = branches.iter().map(|branch| branch.matrix).collect();
        let alone = Subtree {
            needs: 1,
            built: single.case(pebbles[0], &matrices)?,
            has_alone: true,
        };
        (tree, _) = join(single, leaves().chain([alone]).collect(), &pebbles, true)?;
    }
    Ok(Branch {
        pebbles,
        matrix: tree.built.origin.matrix,
        groups: branches.into_iter().flat_map(|own| own.groups).collect(),
        parts: tree.built.parts,
        origin: tree.built.origin,
    })
}

/// Huffman's construction, and whether all its flags are plain.
fn join(
    single: &Single,
    mut trees: Vec<Subtree>,
    pebbles: &[Var],
    has_alone: bool,
) -> Result<(Subtree, bool)> {
    let arena = single.arena;
    let mut is_plain = true;
    trees.sort_by_key(|tree| std::cmp::Reverse(tree.needs));
    while let Some(right) = trees.pop() {
        let Some(left) = trees.pop() else {
            return Ok((right, is_plain));
        };
        let [on_left, on_right] = [&left, &right].map(|side| side.built.origin.matrix);
        let goes_left = if has_alone {
            TRUE.signed(!right.has_alone)
        } else if single.implies(on_right, on_left)? {
            TRUE
        } else if single.implies(on_left, on_right)? {
            FALSE
        } else {
            is_plain = false;
            single.value(on_left)?
        };
        let needs = left.needs;
        let flag = single.flag(pebbles[needs], pebbles[0], goes_left)?;
        let joined = Subtree {
            needs: needs + 1,
            built: Built::choice(arena, flag, Some(pebbles[needs]), [left.built, right.built])?,
            has_alone: left.has_alone || right.has_alone,
        };
        trees.insert(trees.partition_point(|tree| tree.needs > needs), joined);
    }
    let never = Subtree {
        needs: 0,
        built: Built::of(arena, Case::of(arena, FALSE, Vec::new()), Source::Never)?,
        has_alone: false,
    };
    Ok((never, true))
}
