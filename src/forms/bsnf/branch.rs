//! A normal form as a term: that of one case of a disjunction, or of the whole.

use std::rc::Rc;

use super::origin::{Origin, Source};
use super::outline::gap;
use super::parts::{Case, Parts, Seat};
use crate::base::{Map, Result, Set};
use crate::forms::legend::Duty;
use crate::locality::group::{Group, Picking};
use crate::term::arena::Arena;
use crate::term::measure;
use crate::term::node::{TRUE, Term, Var};

/// `∃ pebbles ∀z. matrix`
#[derive(Clone)]
pub struct Branch {
    pub pebbles: Vec<Var>,
    pub matrix: Term,
    pub groups: Vec<Group>,
    /// The matrix as it is written.
    pub parts: Parts,
    pub origin: Rc<Origin>,
}

impl Branch {
    /// The same branch on the first of `pebbles`.
    pub fn on(&self, arena: &Arena, pebbles: &[Var]) -> Result<Branch> {
        let places: Map<Var, Var> = self
            .pebbles
            .iter()
            .copied()
            .zip(pebbles.iter().copied())
            .collect();
        let moved = |own: &Var| places.get(own).copied();
        let matrix = arena.move_constants(self.matrix, &|own| moved(&own).unwrap_or(own))?;
        let group = |group: &Group| Group {
            pebbles: group.pebbles.iter().filter_map(moved).collect(),
            picking: group.picking.clone(),
            ..*group
        };
        // A pebble that only a seat still knows must not be taken for one of the new ones.
        let seats = self.parts.cases().into_iter().flat_map(|case| &case.seats);
        let mut lost = Map::default();
        for &own in seats.flat_map(|seat| seat.pebbles.iter().chain(&seat.others)) {
            if pebbles.contains(&own) && !places.contains_key(&own) {
                lost.entry(own).or_insert_with(|| arena.constant(None));
            }
        }
        let image = |own: Var| moved(&own).or(lost.get(&own).copied()).unwrap_or(own);
        Ok(Branch {
            pebbles: pebbles[..self.pebbles.len()].into(),
            matrix,
            groups: self.groups.iter().map(group).collect(),
            parts: self.parts.moved(arena, &image)?,
            origin: Origin::new(matrix, Source::Moved(self.origin.clone(), places)),
        })
    }

    /// Adds the seats of the pebbles that stage 1 made: leading ones and scattered ones.
    pub fn seat_earlier_pebbles(&mut self, arena: &Arena) {
        let is_used = |group: &&Group| group.pebbles.iter().any(|own| self.pebbles.contains(own));
        let far = self.groups.iter().filter(is_used).filter_map(far_seat);
        let far: Vec<Seat> = far.collect();
        let grouped = self.groups.iter().flat_map(|group| group.pebbles.clone());
        let grouped: Set<Var> = grouped.collect();
        let leading = self.pebbles.iter().filter(|own| !grouped.contains(own));
        let witness = |&pebble: &Var| {
            let duty = arena
                .constant_name(pebble)
                .map_or(Duty::Middle, Duty::Witness);
            Seat::new(duty, vec![pebble], None)
        };
        let seats: Vec<Seat> = leading.map(witness).chain(far).collect();
        if let Some(case) = self.parts.cases_mut().pop() {
            case.seats.splice(..0, seats);
        }
    }

    /// Gives up the parts of a case for the conjuncts of the matrix, if they have a pebble or a
    /// radius that the arena has simplified away.
    pub fn fit_parts(&mut self, arena: &Arena, free: &[Var]) {
        let radius = measure::radius(arena, self.matrix);
        let known: Set<&Var> = self.pebbles.iter().chain(free).collect();
        let fits = |term: Term| {
            measure::radius(arena, term) <= radius
                && arena.constants(term).iter().all(|own| known.contains(own))
        };
        if !self.parts.all_terms(&fits) {
            let seats = match &self.parts {
                Parts::Case(case) => case.seats.clone(),
                Parts::Choice(..) => {
                    let duty = Duty::Told("shared by cases that have been merged; no one rule");
                    vec![Seat::new(duty, self.pebbles.clone(), None)]
                }
            };
            self.parts = Parts::Case(Case::of(arena, self.matrix, seats));
        }
    }

    pub fn gap(&self, arena: &Arena) -> Option<[Var; 2]> {
        gap(arena, self.matrix, &self.pebbles)
    }
}

/// The seat of a group that a far rule made.
fn far_seat(group: &Group) -> Option<Seat> {
    let Group { kind, apart, .. } = *group;
    let seat = Seat::new(Duty::Scattered { apart }, group.pebbles.clone(), Some(kind));
    Some(match &group.picking {
        Picking::Counted => return None,
        Picking::Layer { earlier } => Seat {
            others: earlier.clone(),
            ..seat
        },
        Picking::Chain { stricter, common } => Seat {
            stricter: stricter.clone(),
            fallback: Some(*common).filter(|&own| own != kind && own != TRUE),
            ..seat
        },
        &Picking::Layers { count, width } => Seat {
            duty: Duty::Layers {
                apart,
                count,
                width,
            },
            ..seat
        },
    })
}
