//! The rounds of the search. Each gets a valuation, and adds lemmas that rule it out or say more
//! about it.
//!
//! Lemmas that contradict the valuation come first. The others wait their turn by the weight of
//! their constants. Only finitely many have any one weight, so each is reached in the end.

use super::distance::{self, Links};
use super::equality::Classes;
use super::ground::Ground;
use super::instances::Instances;
use super::lemma::Lemma;
use super::quantifiers::{self, Block, Horizon};
use super::relevant::Relevant;
use super::store::{Constant, Id, Literal, Predicate, Store};
use super::thresholds::{self, Bound};
use super::tuning::{self, Tactic};
use super::world::{Viewer, World};
use crate::base::budget::Meter;
use crate::base::{Result, Set};
use crate::proof::Claim;

pub struct Refutation<'a> {
    ground: Ground,
    claim: &'a Claim,
    tactic: Tactic,
    instances: Instances,
    /// The literals that have all the lemmas that they give alone.
    expanded: Set<Literal>,
    /// The large thresholds that have a first witness.
    sampled: Set<Literal>,
    /// A constant for when nothing else names an element.
    anything: Option<Constant>,
}

impl<'a> Refutation<'a> {
    pub fn new(store: Store, claim: &'a Claim, tactic: Tactic, meter: Meter) -> Self {
        Refutation {
            ground: Ground::new(store, meter),
            claim,
            tactic,
            instances: Instances::new(tactic),
            expanded: Set::default(),
            sampled: Set::default(),
            anything: None,
        }
    }

    /// Whether the suppositions are refuted. If not, the search has met a world that it cannot fault.
    pub fn run(&mut self, suppositions: &[Id]) -> Result<bool> {
        for &supposition in suppositions {
            self.ground.suppose(supposition);
        }
        while self.ground.is_satisfiable()? {
            if !self.round()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn steps(&self) -> u64 {
        self.ground.meter().used()
    }

    pub fn finish(self) -> (Store, Vec<Lemma>) {
        (self.ground.store, self.ground.lemmas)
    }

    /// Tells whether it added anything.
    fn round(&mut self) -> Result<bool> {
        let before = self.ground.lemmas.len();
        let has_grown = |this: &Self| this.ground.lemmas.len() > before;
        let relevant = Relevant::of(&self.ground)?;
        self.unfold(&relevant)?;
        if has_grown(self) {
            return Ok(true);
        }
        let store = &self.ground.store;
        let classes = Classes::new(store, &relevant);
        let measures = !store.radii.is_empty() || self.claim.class.degree.is_some();
        let links = if measures {
            Links::new(store, &relevant)
        } else {
            Links::default()
        };
        classes.repair(&mut self.ground, &relevant);
        links.repair(&mut self.ground, &relevant)?;
        if has_grown(self) {
            return Ok(true);
        }
        let mut world = World::new(&self.ground.store, relevant, classes, links);
        self.add_instances(&world, None)?;
        let mut next = Some(0);
        while !has_grown(self) {
            let Some(weight) = next else {
                if !world.elements.is_empty() {
                    return Ok(false);
                }
                let anything = self
                    .anything
                    .get_or_insert_with(|| self.ground.store.new_constant(0));
                world.elements.push(*anything);
                next = Some(0);
                continue;
            };
            let mut horizon = Horizon { weight, next: None };
            // A heavier element may be an exception that this horizon hides.
            for &element in &world.elements {
                horizon.admits(self.ground.store.weight(element));
            }
            self.add_witnesses(&world, &mut horizon)?;
            if !has_grown(self) && !world.elements.is_empty() {
                self.add_bounds(&world, &mut horizon)?;
                self.add_instances(&world, Some(&mut horizon))?;
            }
            next = horizon.next;
        }
        Ok(true)
    }

    /// Adds the lemmas that need no new element and no choice.
    fn unfold(&mut self, relevant: &Relevant) -> Result<()> {
        for &literal in &relevant.leaves {
            let ground = &mut self.ground;
            if self.expanded.contains(&literal) {
                continue;
            }
            let is_done = match ground.store.ground_atom(literal.id) {
                Some((Predicate::Relation(_), _)) if self.claim.class.graphs && literal.value => {
                    distance::in_graphs(ground, literal);
                    true
                }
                Some((Predicate::Within(0), ends)) if literal.value => {
                    distance::break_up(
                        ground,
                        &self.claim.signature,
                        literal,
                        [ends[0], ends[1]],
                        0,
                    )?;
                    true
                }
                _ => quantifiers::unfold(ground, literal)?,
            };
            if is_done {
                self.expanded.insert(literal);
            }
        }
        Ok(())
    }

    /// Adds the lemmas that promise or name new elements.
    fn add_witnesses(&mut self, world: &World, horizon: &mut Horizon) -> Result<()> {
        for &literal in &world.relevant.leaves {
            let ground = &mut self.ground;
            ground.meter().step()?;
            let atom = ground.store.ground_atom(literal.id);
            let is_plain = atom
                .as_ref()
                .is_some_and(|atom| !matches!(atom.0, Predicate::Within(_)));
            if is_plain || self.expanded.contains(&literal) {
                continue;
            }
            let weight =
                quantifiers::weight(&ground.store, self.tactic, literal.id, &[]).saturating_add(1);
            if let Some(block) = Block::of(&ground.store, literal) {
                if block.is_about_all || !horizon.admits(weight) {
                    continue;
                }
                let stance = self.tactic.stance(weight - 1, horizon.weight);
                let viewer = Viewer {
                    store: &ground.store,
                    world,
                    meter: ground.meter(),
                    stance,
                };
                // An old element that serves as a witness keeps the world small.
                if viewer.can_overturn(literal)? {
                    block.name_witnesses(ground, weight)?;
                    self.expanded.insert(literal);
                }
            } else if !literal.value {
                continue;
            } else if let Some(bound) = Bound::of(&ground.store, literal) {
                let delay = tuning::naming_delay(bound.threshold);
                if delay != Some(0) && horizon.admits(weight) && self.sampled.insert(literal) {
                    bound.name_witnesses(ground, 1, weight)?;
                } else if delay.is_some_and(|delay| horizon.admits(weight.saturating_add(delay))) {
                    bound.name_witnesses(ground, bound.threshold, weight)?;
                    self.expanded.insert(literal);
                }
            } else if let Some((Predicate::Within(radius), ends)) = atom
                && horizon.admits(weight)
                && !world
                    .links
                    .bear_out(ends[0], ends[1], radius, ground.meter())
            {
                distance::break_up(
                    ground,
                    &self.claim.signature,
                    literal,
                    [ends[0], ends[1]],
                    radius,
                )?;
                self.expanded.insert(literal);
            }
        }
        Ok(())
    }

    fn add_bounds(&mut self, world: &World, horizon: &mut Horizon) -> Result<()> {
        let class = self.claim.class;
        let ground = &mut self.ground;
        let leaves = world.relevant.leaves.iter();
        let mut bounds: Vec<Bound> = leaves
            .filter_map(|&literal| Bound::of(&ground.store, literal))
            .collect();
        for bound in bounds.iter().filter(|bound| !bound.literal.value) {
            bound.enforce(ground, world, self.tactic, horizon)?;
        }
        if horizon.weight == 0 && class.degree.is_some() {
            thresholds::enforce_degree(ground, world, class)?;
        }
        bounds.retain(|bound| {
            let weight = quantifiers::weight(&ground.store, self.tactic, bound.literal.id, &[]);
            bound.threshold > 0 && horizon.admits(weight.saturating_add(1))
        });
        if bounds
            .iter()
            .any(|bound| bound.literal.value && bound.threshold >= tuning::COUNTING_THRESHOLD)
        {
            thresholds::count_twice(ground, world, class, &bounds)?;
        }
        Ok(())
    }

    fn add_instances(&mut self, world: &World, mut horizon: Option<&mut Horizon>) -> Result<()> {
        let most = tuning::instances_per_round(self.ground.lemmas.len());
        for &literal in &world.relevant.leaves {
            if let Some(block) = Block::of(&self.ground.store, literal)
                && block.is_about_all
            {
                self.instances
                    .add(&mut self.ground, world, block, horizon.as_deref_mut(), most)?;
            }
        }
        Ok(())
    }
}
