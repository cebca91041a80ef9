//! Places the pebbles of a normal form on a large structure, by refining a small question until its
//! answer is right for the whole.
//!
//! Elements are sorted into classes by the parts of the matrix that mention no pebble. A SAT solver
//! then puts each pebble on one of a few candidates from each class, such that the matrix holds at
//! a few elements. That placement is checked at every element, and those where it fails join the
//! few.
//!
//! A pebble may also be "away": in some class, but on no candidate. What that leaves unknown is the
//! solver's to choose. So every real placement is covered, and if the solver finds nothing there is
//! none.
//!
//! Among many pebbles, one that is only compared for equality has candidates of its own, which grow
//! only if it is blamed for a failure.
//!
//! Read `place` here, then `classes`, `roles`, `domain`, `round` and `consequences`.

mod classes;
mod consequences;
mod domain;
mod given;
mod roles;
mod round;

use std::collections::BTreeSet;
use std::rc::Rc;

use super::compile::Compiler;
use super::tuning;
use crate::base::budget::Meter;
use crate::base::{Budget, Map, Result};
use crate::locality::far::TiesOnly;
use crate::locality::localize::Localizer;
use crate::logic::shape::Bsnf;
use crate::logic::{Class, Def, Name};
use crate::structure::{Bits, Element, Structure};
use crate::term::arena::Arena;
use crate::term::node::{CENTRE, Term, Var};
use crate::term::read::Reading;
use classes::Classes;
use consequences::Link;
use domain::Offer;
pub use given::Given;
use roles::Role;
use round::{Round, Spot};

/// With more than `few_pebbles`, pebbles may have candidates of their own.
pub fn place(
    def: &Def,
    shape: &Bsnf,
    structure: &Structure,
    tuple: &[Element],
    few_pebbles: usize,
    budget: &Budget,
) -> Result<Option<Vec<Element>>> {
    let arena = Arena::new(Class::ALL, budget.meter());
    let compiler = Compiler::new(&arena, structure);
    place_with(&compiler, def, shape, Given::Tuple(tuple), few_pebbles)
}

/// The same with a compiler whose sets serve many calls.
pub fn place_with(
    compiler: &Compiler,
    def: &Def,
    shape: &Bsnf,
    given: Given,
    few_pebbles: usize,
) -> Result<Option<Vec<Element>>> {
    let arena = compiler.arena;
    let full_reach = shape.radius.saturating_add(1);
    let tuple = given.tuple();
    let marks = given.marks();
    let count = def.parameters.len() + shape.pebbles.len();
    let constants: Vec<Var> = (0..count as u32).map(Var::Constant).collect();
    // Of two variables with one name the later is meant.
    let meanings: Map<&Name, Var> = def
        .parameters
        .iter()
        .chain(&shape.pebbles)
        .zip(constants.iter().copied())
        .chain([(&shape.centre, CENTRE)])
        .collect();
    let arguments: Vec<Var> = shape
        .matrix
        .free()
        .iter()
        .map(|name| meanings[name])
        .collect();
    let written = Def::new("matrix", None, shape.matrix.clone())?;
    let matrix = Reading::new(arena).call(&written, &arguments)?;
    let matrix = Localizer::new(arena, &TiesOnly).localize(matrix)?;
    let confined = marks.iter().zip(&constants);
    let confined = arena.all(confined, |(mark, &v)| arena.rel(mark, [v][..].into()))?;
    let matrix = arena.and([matrix, confined])?;
    let is_many = shape.pebbles.len() > few_pebbles;
    let roles = Role::of_each(arena, matrix, &constants[tuple.len()..], is_many)?;
    let links = consequences::links(arena, matrix)?;
    let any_shares = !links.is_empty() || roles.iter().any(|role| role.part.is_none());
    let relaxed = if any_shares {
        consequences::relaxed(arena, matrix)?
    } else {
        matrix
    };
    let terms = [matrix, relaxed]
        .into_iter()
        .chain(links.iter().flat_map(|link| [link.linked, link.atom]))
        .chain(roles.iter().filter_map(|role| role.part));
    let test = compiler.literal(!matrix)?;
    let classes = Classes::new(compiler, terms)?;
    let mut search = Search {
        arena,
        structure: compiler.structure,
        classes: &classes,
        given,
        matrix,
        relaxed,
        blocks: roles.iter().map(|role| role.blocks(&classes)).collect(),
        blames: vec![0; roles.len()],
        per_class: if any_shares { roles.len() + 1 } else { 1 },
        few: tuple.iter().copied().chain([0]).collect(),
        reach: if marks.is_empty() { full_reach } else { 0 },
        full_reach,
        rounds: arena.meter.budget().steps(given.rounds()),
        any_shares,
        roles,
        links,
    };
    while let Some(placement) = search.propose()? {
        let elements = tuple.iter().chain(&placement).copied();
        let values: Vec<_> = constants.iter().copied().zip(elements).collect();
        let failures = compiler.sieve(&test, &values)?;
        if failures.count() == 0 {
            return Ok(Some(placement));
        }
        search.learn(&failures, &placement);
    }
    Ok(None)
}

struct Search<'a> {
    arena: &'a Arena,
    structure: &'a Structure,
    classes: &'a Classes,
    given: Given<'a>,
    matrix: Term,
    relaxed: Term,
    /// How far from the few elements the shared candidates lie.
    reach: u64,
    /// How far the matrix sees from them.
    full_reach: u64,
    links: Vec<Link>,
    roles: Vec<Role>,
    /// Whether any pebble takes the shared candidates.
    any_shares: bool,
    /// For each pebble, the classes in blocks that it does not tell apart.
    blocks: Vec<Vec<Vec<usize>>>,
    /// For each pebble, how often its own candidates were too few.
    blames: Vec<u32>,
    /// The elements at which the solver makes the matrix hold.
    few: BTreeSet<Element>,
    per_class: usize,
    /// Takes one step for each round.
    rounds: Meter,
}

impl<'a> Search<'a> {
    /// A placement that is right at the few elements, unless there is none.
    fn propose(&mut self) -> Result<Option<Vec<Element>>> {
        loop {
            self.rounds.step()?;
            for members in self.classes.members.iter().filter(|_| self.any_shares) {
                // Evenly spaced members are likely to lie far apart.
                let step = (members.len() / self.per_class).max(1);
                self.few.extend(members.iter().step_by(step));
            }
            let mut round = self.round()?;
            let mut waiting: Vec<usize> = (0..self.roles.len()).collect();
            if round.solve_with_placed(&waiting)? {
                let chosen = |&i: &usize| round.domains[i].chosen(&round.circuit);
                return Ok(Some(waiting.iter().map(chosen).collect()));
            }
            if !round.circuit.solve(&[])? {
                return Ok(None);
            }
            while !round.solve_with_placed(&waiting)? {
                let is_blamed = |&i: &usize| round.circuit.is_blamed(round.domains[i].away);
                let blamed: Vec<usize>;
                (blamed, waiting) = waiting.into_iter().partition(is_blamed);
                assert!(
                    !blamed.is_empty(),
                    "without assumptions there is a solution"
                );
                for &i in &blamed {
                    self.blames[i] += 1;
                }
                if blamed.iter().any(|&i| self.roles[i].part.is_none()) {
                    self.widen();
                    break;
                }
            }
        }
    }

    /// Offers more shared candidates.
    fn widen(&mut self) {
        if self.reach < self.full_reach {
            self.reach = self.reach.saturating_mul(2).clamp(1, self.full_reach);
        } else {
            self.per_class = self.per_class.saturating_mul(2);
        }
    }

    /// Adds to the few some elements at which a placement fails.
    fn learn(&mut self, failures: &Bits, placement: &[Element]) {
        let step = (failures.count() / self.per_class).max(1);
        self.few.extend(failures.iter().step_by(step));
        if self.any_shares {
            self.few.extend(placement);
            return;
        }
        let mut seen = Bits::new(self.classes.members.len());
        let is_first = |&a: &Element| seen.insert(self.classes.of[a as usize]);
        self.few.extend(failures.iter().filter(is_first));
        // Pebbles that were to cover a class must not move on to its failures one by one.
        let has_failure = |&&a: &&Element| seen.contains(self.classes.of[a as usize]);
        self.few.extend(placement.iter().filter(has_failure));
        self.per_class = self.per_class.saturating_mul(2);
    }

    fn round(&self) -> Result<Round<'a>> {
        let pebbles = self.roles.len();
        let shared = Offer {
            candidates: self.shared_candidates(),
            blocks: (0..self.classes.members.len()).map(|i| vec![i]).collect(),
            is_plain: false,
            is_own: false,
        };
        // Each link gets a pebble of its own, for the element that it promises.
        let offers = (0..pebbles)
            .map(|i| self.offer(i, &shared))
            .chain(self.links.iter().map(|_| shared.clone()));
        let mut round = Round::new(
            self.arena,
            self.structure,
            self.classes,
            offers.collect(),
            self.given,
        )?;
        let mut demands: Vec<_> = self
            .few
            .iter()
            .map(|&a| (self.matrix, Spot::At(a)))
            .collect();
        for i in 0..pebbles + self.links.len() {
            match self.roles.get(i).and_then(|role| role.part) {
                Some(part) => demands.push((part, Spot::Pebble(i))),
                None => demands.extend([self.matrix, self.relaxed].map(|t| (t, Spot::Pebble(i)))),
            }
        }
        for (term, place) in demands {
            let holds = round.at(term, place)?;
            round.circuit.require([holds]);
        }
        for (link, own) in self.links.iter().zip(pebbles..) {
            let clause = [
                round.at(!link.linked, round.place(link.constant, &[]))?,
                round.at(link.atom, Spot::Pebble(own))?,
            ];
            round.circuit.require(clause);
        }
        Ok(round)
    }

    /// The few elements and those within reach of them, but not all around a hub.
    fn shared_candidates(&self) -> Rc<[Element]> {
        let graph = self.structure.gaifman();
        let mut reached = Bits::of(graph.size(), self.few.iter().copied());
        let mut rim: Vec<Element> = reached.iter().collect();
        for _ in 0..self.reach {
            if rim.is_empty() {
                break;
            }
            rim = rim
                .iter()
                .flat_map(|&a| graph.of(a).iter().take(tuning::MAX_CANDIDATE_NEIGHBOURS))
                .copied()
                .filter(|&b| reached.insert(b))
                .collect();
        }
        reached.iter().collect()
    }

    fn offer(&self, pebble: usize, shared: &Offer) -> Offer {
        let role = &self.roles[pebble];
        if role.part.is_none() {
            return Offer {
                is_plain: role.is_plain,
                ..shared.clone()
            };
        }
        let blames = self.blames[pebble];
        let per_block = (role.rivals + 1).saturating_mul(2usize.saturating_pow(blames));
        let mut candidates = BTreeSet::from_iter(self.given.tuple());
        for block in &self.blocks[pebble] {
            let members = block.iter().flat_map(|&class| &self.classes.members[class]);
            candidates.extend(members.take(per_block));
        }
        // Wherever the pebble that most are compared with has to lie, this one can join it.
        let busiest = (0..self.roles.len()).max_by_key(|&i| self.roles[i].rivals);
        for block in busiest.iter().flat_map(|&i| &self.blocks[i]) {
            candidates.insert(&self.classes.members[block[0]][0]);
        }
        if blames > 0 {
            candidates.extend(&self.few);
        }
        Offer {
            candidates: candidates.into_iter().copied().collect(),
            blocks: self.blocks[pebble].as_slice().into(),
            is_plain: true,
            is_own: true,
        }
    }
}
