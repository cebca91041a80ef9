//! Lemmas for `∃≥k` and for the degree bound.
//!
//! A small threshold is met or refuted by naming its elements. That makes a pigeonhole problem of a
//! large one, so bounds are also compared as numbers, by double counting.

use itertools::Itertools;

use super::ground::Ground;
use super::lemma::Lemma;
use super::quantifiers::{self, Horizon};
use super::store::{Argument, Constant, Id, Literal, Predicate, Store};
use super::tuning::{MAX_BOUNDS, MAX_COUNTED_SETS, Tactic};
use super::world::{Stance, Viewer, World};
use crate::base::Result;
use crate::logic::{Class, Quantifier};
use crate::proof::Rule;

/// That `∃≥threshold x matrix` holds, or that it does not.
#[derive(Clone, Copy)]
pub struct Bound {
    pub literal: Literal,
    pub threshold: u64,
    matrix: Id,
}

impl Bound {
    pub fn of(store: &Store, literal: Literal) -> Option<Bound> {
        let binder = store.binder(literal.id)?;
        let Quantifier::AtLeast(threshold) = binder.quantifier else {
            return None;
        };
        Some(Bound {
            literal,
            threshold,
            matrix: binder.matrix,
        })
    }

    /// The same, but `∃` is a bound too. Only double counting takes such a one.
    pub fn counting(store: &Store, literal: Literal) -> Option<Bound> {
        let binder = store.binder(literal.id)?;
        let some = Bound {
            literal,
            threshold: 1,
            matrix: binder.matrix,
        };
        Bound::of(store, literal).or((binder.quantifier == Quantifier::Exists).then_some(some))
    }

    fn new(store: &mut Store, threshold: u64, matrix: Id, value: bool) -> Bound {
        let formula = store.quantified(Quantifier::AtLeast(threshold), "y", matrix);
        Bound {
            literal: formula.being(value),
            threshold,
            matrix,
        }
    }

    /// That the constants are different, and each satisfies the matrix.
    fn met_by(self, ground: &mut Ground, constants: &[Constant]) -> Result<Vec<Id>> {
        ground.meter().spend(constants.len() * constants.len())?;
        let mut parts = Vec::new();
        for &constant in constants {
            parts.push(ground.instantiate(self.matrix, &[constant])?);
        }
        for (j, &later) in constants.iter().enumerate() {
            for &earlier in &constants[..j] {
                let same = ground.store.atom(Predicate::Equal, &[earlier, later]);
                parts.push(ground.store.not(same));
            }
        }
        Ok(parts)
    }

    /// Names so many of the elements that a true bound promises.
    pub fn name_witnesses(
        self,
        ground: &mut Ground,
        count: u64,
        weight: u32,
    ) -> Result<Vec<Constant>> {
        let names: Vec<Constant> = (0..count)
            .map(|_| ground.store.new_constant(weight))
            .collect();
        let parts = self.met_by(ground, &names)?;
        let then = ground.store.and(parts);
        ground.derive(Rule::Several(names.clone()), self.literal, then);
        Ok(names)
    }

    /// If the world has more elements than a denied bound allows, says so of the likeliest.
    pub fn enforce(
        self,
        ground: &mut Ground,
        world: &World,
        tactic: Tactic,
        horizon: &mut Horizon,
    ) -> Result<()> {
        let mut sure = Vec::new();
        let mut likely = Vec::new();
        for &element in &world.elements {
            let weight = quantifiers::weight(&ground.store, tactic, self.literal.id, &[element]);
            if self.contains(ground, world, Stance::Sure, element)? {
                sure.push(element);
            } else if horizon.admits(weight)
                && self.contains(
                    ground,
                    world,
                    tactic.stance(weight, horizon.weight),
                    element,
                )?
            {
                likely.push(element);
            }
        }
        let mut members = Vec::new();
        for element in sure.into_iter().chain(likely) {
            let membership = ground.instantiate(self.matrix, &[element])?;
            if !world.relevant.has(!ground.store.literal(membership)) {
                members.push(element);
            }
        }
        if (members.len() as u64) < self.threshold {
            return Ok(());
        }
        members.truncate(self.threshold as usize);
        members.sort_unstable();
        self.deny(ground, members)
    }

    /// Says that these are not all different members of the set of a denied bound.
    pub fn deny(self, ground: &mut Ground, members: Vec<Constant>) -> Result<()> {
        let given = self.met_by(ground, &members)?;
        let all = ground.store.and(given.iter().copied());
        if ground.add(Lemma::new(Rule::Enough(members), given, self.literal.id)) {
            let not_all = ground.store.not(all);
            ground.oblige(Some(self.literal), not_all);
        }
        Ok(())
    }

    fn contains(
        self,
        ground: &Ground,
        world: &World,
        stance: Stance,
        element: Constant,
    ) -> Result<bool> {
        let viewer = Viewer {
            store: &ground.store,
            world,
            meter: ground.meter(),
            stance,
        };
        viewer.can(self.matrix, true, &mut vec![element], 0)
    }

    /// What it adds to the number of elements that must be, less those that can be.
    fn surplus(self) -> i128 {
        let threshold = i128::from(self.threshold);
        if self.literal.value {
            threshold
        } else {
            1 - threshold
        }
    }
}

fn within(store: &mut Store, centre: Constant, radius: u64) -> Id {
    store.open_atom(
        Predicate::Within(radius),
        &[Argument::Constant(centre), Argument::Bound(0)],
    )
}

/// The bound on a ball that the degree gives, unless it is too large to write.
pub fn ball_size(store: &mut Store, class: Class, centre: Constant, radius: u64) -> Option<Bound> {
    let too_many = class
        .ball_size(radius)
        .checked_add(1)
        .filter(|_| class.degree.is_some())?;
    let ball = within(store, centre, radius);
    Some(Bound::new(store, too_many, ball, false))
}

pub fn assert_ball_size(ground: &mut Ground, bound: Bound) {
    let then = ground.store.saying(bound.literal);
    if ground.add(Lemma::new(Rule::BallSize, [], then)) {
        ground.oblige(None, then);
    }
}

/// States the degree bound for each element that has too many neighbours.
pub fn enforce_degree(ground: &mut Ground, world: &World, class: Class) -> Result<()> {
    for &centre in &world.elements {
        ground.meter().spend(world.elements.len())?;
        let is_near = |other: &&Constant| {
            let distance = world.links.distance(centre, **other, ground.meter());
            distance.is_some_and(|distance| distance <= 1)
        };
        let near = world.elements.iter().filter(is_near).count() as u64;
        if near > class.ball_size(1)
            && let Some(bound) = ball_size(&mut ground.store, class, centre, 1)
        {
            assert_ball_size(ground, bound);
        }
    }
    Ok(())
}

/// A bound that double counting may use.
struct Candidate {
    bound: Bound,
    source: Origin,
    /// For each element of the world, whether it lies in the set.
    members: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Valuation,
    Degree,
    /// There is one element, and no more, that equals a constant.
    Singleton,
}

/// Adds the shortest lemma by double counting that the world violates, if there is one.
pub fn count_twice(
    ground: &mut Ground,
    world: &World,
    class: Class,
    bounds: &[Bound],
) -> Result<()> {
    let candidates = candidates(ground, world, class, bounds)?;
    for size in 2..=MAX_COUNTED_SETS {
        for chosen in candidates.iter().combinations(size) {
            ground.meter().spend(size)?;
            let is_violated = chosen.iter().map(|own| own.bound.surplus()).sum::<i128>() > 0
                && chosen.iter().any(|own| own.source == Origin::Valuation)
                && !(0..world.elements.len()).any(|place| has_excess(&chosen, place));
            if is_violated && add_counting(ground, &chosen) {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Whether an element lies in more of the large sets than of the small ones.
fn has_excess(chosen: &[&Candidate], place: usize) -> bool {
    let containing = chosen.iter().filter(|own| own.members[place]);
    containing
        .map(|own| if own.bound.literal.value { 1 } else { -1 })
        .sum::<i32>()
        > 0
}

fn candidates(
    ground: &mut Ground,
    world: &World,
    class: Class,
    bounds: &[Bound],
) -> Result<Vec<Candidate>> {
    let stance = Stance::Guessing {
        tuples: false,
        witness_weight: u32::MAX,
        exception_weight: u32::MAX,
    };
    let candidate = |ground: &Ground, bound: Bound, source| -> Result<Candidate> {
        let members = world
            .elements
            .iter()
            .map(|&element| bound.contains(ground, world, stance, element));
        Ok(Candidate {
            bound,
            source,
            members: members.collect::<Result<_>>()?,
        })
    };
    let mut found = Vec::new();
    let mut further = Vec::new();
    for &bound in bounds.iter().rev().take(MAX_BOUNDS) {
        let own = candidate(ground, bound, Origin::Valuation)?;
        // A large set that is empty here would contradict every bound.
        if bound.literal.value && !own.members.contains(&true) {
            continue;
        }
        for centre in ground.store.entry(bound.literal.id).constants.clone() {
            if bound.literal.value
                && let Some(radius) = reach(ground, world, centre, &own.members)
                && let Some(ball) = ball_size(&mut ground.store, class, centre, radius)
            {
                further.push((ball, Origin::Degree));
            }
            let store = &mut ground.store;
            let same = store.open_atom(
                Predicate::Equal,
                &[Argument::Bound(0), Argument::Constant(centre)],
            );
            further.push((Bound::new(store, 1, same, true), Origin::Singleton));
            further.push((Bound::new(store, 2, same, false), Origin::Singleton));
        }
        found.push(own);
    }
    let further = further.into_iter().unique_by(|(bound, _)| bound.literal);
    for (bound, source) in further.take(MAX_BOUNDS) {
        found.push(candidate(ground, bound, source)?);
    }
    Ok(found)
}

/// The least positive radius of a ball around `centre` that holds all the members.
fn reach(ground: &Ground, world: &World, centre: Constant, members: &[bool]) -> Option<u64> {
    let elements = world
        .elements
        .iter()
        .zip(members)
        .filter(|(_, is_member)| **is_member);
    let mut distances =
        elements.map(|(&element, _)| world.links.distance(centre, element, ground.meter()));
    distances
        .try_fold(0, |radius, distance| Some(distance?.max(radius)))
        .filter(|&radius| radius > 0)
}

/// Tells whether the lemma is new.
fn add_counting(ground: &mut Ground, chosen: &[&Candidate]) -> bool {
    for own in chosen.iter().filter(|own| own.source == Origin::Degree) {
        assert_ball_size(ground, own.bound);
    }
    let bounds = chosen.iter().map(|own| own.bound);
    let bounds: Vec<Bound> = bounds.sorted_by_key(|bound| bound.literal).collect();
    let store = &mut ground.store;
    let lemma = counting(store, &bounds);
    let all = store.and(lemma.given.iter().copied());
    let whole = store.implies(all, lemma.then);
    let is_new = ground.add(lemma);
    if is_new {
        let condition = chosen.iter().find(|own| own.source == Origin::Valuation);
        ground.oblige(condition.map(|own| own.bound.literal), whole);
    }
    is_new
}

/// The rule of double counting, for bounds of which the true ones have the larger sum.
pub fn counting(store: &mut Store, bounds: &[Bound]) -> Lemma {
    let (large, small): (Vec<Bound>, Vec<Bound>) =
        bounds.iter().partition(|bound| bound.literal.value);
    let mut cases = Vec::new();
    for t in 1..=large.len() {
        let mut case = vec![in_at_least(store, t, &large)];
        if t <= small.len() {
            let as_many = in_at_least(store, t, &small);
            case.push(store.not(as_many));
        }
        cases.push(store.and(case));
    }
    let excess = store.or(cases);
    let variable = store
        .entry(large[0].literal.id)
        .variable
        .clone()
        .expect("it is a quantifier");
    let then = store.quantified(Quantifier::Exists, &variable, excess);
    let given: Vec<Id> = large
        .iter()
        .chain(&small)
        .map(|bound| store.saying(bound.literal))
        .collect();
    Lemma::new(Rule::Counting, given, then)
}

fn in_at_least(store: &mut Store, t: usize, sets: &[Bound]) -> Id {
    let choices = sets.iter().map(|bound| bound.matrix).combinations(t);
    let choices: Vec<Id> = choices.map(|choice| store.and(choice)).collect();
    store.or(choices)
}
