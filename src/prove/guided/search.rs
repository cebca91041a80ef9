//! The rounds of the guided search. Each gets a valuation, mends what it breaks of equality and
//! distance, and otherwise makes the cheapest moves.

use super::glance::Glance;
use super::likeness::Likeness;
use super::moves::{self, Leaf, Mark, Menu, Move};
use super::{Access, Problem};
use crate::base::budget::Meter;
use crate::base::{Map, Result, Set};
use crate::logic::Quantifier;
use crate::proof::Rule;
use crate::prove::distance::{self, Links};
use crate::prove::equality::Classes;
use crate::prove::ground::Ground;
use crate::prove::lemma::Lemma;
use crate::prove::quantifiers::{self, Block};
use crate::prove::relevant::Relevant;
use crate::prove::store::{Argument, Connective, Constant, Id, Op, Predicate, Store};
use crate::prove::thresholds::{self, Bound};
use crate::prove::tuning::{self, Prices};
use crate::prove::world::World;

pub struct Guided<'a> {
    ground: Ground,
    problem: &'a Problem,
    prices: Prices,
    likeness: Likeness,
    /// The cost of each input of the encoding that has been seen to.
    costs: Map<Id, u32>,
    /// The quantifiers that closed names stand for.
    closed: Set<Id>,
    /// The lemmas among the premises, their instances, and the conclusions of double counting.
    wanted: Set<Id>,
    /// The premises `∀x̄ (name(x̄) ↔ …)`, by the number of the name. They are applied to each use
    /// of it, like its definition.
    rewrites: Map<u32, Vec<Block>>,
    bodies: Map<Id, Id>,
    witnesses: Map<Id, Constant>,
    made: Set<Mark>,
    countings: Vec<Lemma>,
    /// An element for when nothing else names one.
    anything: Option<Constant>,
}

impl<'a> Guided<'a> {
    pub(super) fn new(problem: &'a Problem, prices: Prices, meter: Meter) -> Self {
        Guided {
            ground: Ground::new(problem.store.clone(), meter),
            problem,
            prices,
            likeness: Likeness::default(),
            costs: Map::default(),
            closed: Set::default(),
            wanted: Set::default(),
            rewrites: Map::default(),
            bodies: Map::default(),
            witnesses: Map::default(),
            made: Set::default(),
            countings: Vec::new(),
            anything: None,
        }
    }

    /// Whether the premises are refuted. If not, no move is left.
    pub fn run(&mut self) -> Result<bool> {
        for &premise in &self.problem.premises {
            self.ground.suppose(premise);
            match self.as_rewrite(premise) {
                Some((number, block)) => {
                    // It is no leaf of any world.
                    self.ground.roots.pop();
                    if let Op::Join(_, sides) = self.ground.store.op(block.matrix) {
                        self.likeness.aliases.insert(number, sides[1]);
                    }
                    self.rewrites.entry(number).or_default().push(block);
                }
                None => self.want_if_lemma(premise),
            }
        }
        for bounds in &self.problem.counts {
            let store = &self.ground.store;
            let bound = |&own: &Id| Bound::counting(store, store.literal(own));
            let bounds: Vec<Bound> = bounds.iter().filter_map(bound).collect();
            self.count(&bounds);
        }
        self.take_in(0)?;
        while self.ground.is_satisfiable()? {
            if !self.round()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn finish(self) -> (Store, Vec<Lemma>) {
        (self.ground.store, self.ground.lemmas)
    }

    fn as_rewrite(&self, premise: Id) -> Option<(u32, Block)> {
        let store = &self.ground.store;
        let block = Block::of(store, store.literal(premise)).filter(|own| own.is_about_all)?;
        let Op::Join(Connective::Iff, sides) = store.op(block.matrix) else {
            return None;
        };
        let variables = (0..block.length as u32).rev().map(Argument::Bound);
        match store.op(sides[0]) {
            Op::Atom(Predicate::Defined(number), own) if variables.eq(own.iter().copied()) => {
                block.literal.value.then_some((*number, block))
            }
            _ => None,
        }
    }

    fn want_if_lemma(&mut self, formula: Id) {
        let binder = self.ground.store.binder(formula);
        if binder.is_some_and(|binder| binder.quantifier == Quantifier::Forall) {
            self.wanted.insert(formula);
        }
    }

    fn count(&mut self, bounds: &[Bound]) {
        let lemma = thresholds::counting(&mut self.ground.store, bounds);
        if self.ground.add(lemma.clone()) {
            self.wanted.insert(lemma.then);
            self.countings.push(lemma);
        }
    }

    /// Gives the new inputs their cost, and the lemmas that need no new element and no choice.
    fn take_in(&mut self, cost: u32) -> Result<()> {
        while let Some(&input) = self.ground.encoding.inputs.get(self.costs.len()) {
            self.costs.insert(input, cost);
            let ground = &mut self.ground;
            let holds = input.being(true);
            if let Some((Predicate::Defined(number), tuple)) = ground.store.ground_atom(input) {
                for block in self.rewrites.get(&number).into_iter().flatten() {
                    let then = block.about(ground, &tuple)?;
                    let rule = Rule::Instance(tuple.to_vec());
                    ground.add(Lemma::new(rule, [block.literal.id], then));
                    ground.oblige(Some(holds), then);
                    ground.oblige(Some(!holds), then);
                }
            }
            match ground.store.ground_atom(input) {
                Some((Predicate::Defined(number), _))
                    if self.problem.access[number as usize] != Access::Open => {}
                Some((Predicate::Relation(_), _)) if self.problem.claim.class.graphs => {
                    distance::in_graphs(ground, holds);
                }
                Some((Predicate::Within(0), ends)) => {
                    let signature = &self.problem.claim.signature;
                    distance::break_up(ground, signature, holds, [ends[0], ends[1]], 0)?;
                }
                _ if Bound::of(&ground.store, holds).is_some_and(|own| own.threshold == 0) => {
                    ground.add(Lemma::new(Rule::Enough(Vec::new()), [], input));
                }
                _ => {
                    quantifiers::unfold(ground, holds)?;
                    quantifiers::unfold(ground, !holds)?;
                }
            }
        }
        Ok(())
    }

    /// What the premises rely on, and the conclusion of each double counting that applies.
    fn relevant(&mut self) -> Result<Relevant> {
        let ground = &mut self.ground;
        let roots = ground.roots.len();
        ground.meter().spend(self.countings.len())?;
        for lemma in &self.countings {
            let holds = |&given: &Id| ground.encoding.holds(ground.store.literal(given));
            if lemma.given.iter().all(holds) {
                ground.roots.push(lemma.then.being(true));
            }
        }
        let relevant = Relevant::of(ground);
        ground.roots.truncate(roots);
        relevant
    }

    /// Tells whether anything was done.
    fn round(&mut self) -> Result<bool> {
        let before = self.ground.lemmas.len();
        let relevant = self.relevant()?;
        let leaves = self.leaves(&relevant)?;
        let classes = Classes::new(&self.ground.store, &relevant);
        let links = Links::new(&self.ground.store, &relevant);
        let mut world = World::new(&self.ground.store, relevant, classes, links);
        // Most claims need no more than these two steps, whatever else a valuation gets wrong.
        let instances = self.first_instances(&world, &leaves)?;
        if self.make_all(instances)? {
            return Ok(true);
        }
        let prints = self.prints(&leaves, &Classes::discrete(&self.ground.store))?;
        if self.make_all(self.clashes(&leaves, &prints))? {
            return Ok(true);
        }
        world.classes.repair(&mut self.ground, &world.relevant);
        world.links.repair(&mut self.ground, &world.relevant)?;
        if self.ground.lemmas.len() > before {
            self.take_in(0)?;
            return Ok(true);
        }
        if world.elements.is_empty() {
            let new = || self.ground.store.new_constant(1);
            let anything = *self.anything.get_or_insert_with(new);
            world.elements.push(anything);
            world.classes = Classes::new(&self.ground.store, &world.relevant);
        }
        let (rank, moves) = self.cheapest(&world, &leaves)?;
        if rank > 0 && self.problem.claim.class.degree.is_some() {
            self.heed_degree(&world, &leaves)?;
            if self.ground.lemmas.len() > before {
                self.take_in(0)?;
                return Ok(true);
            }
        }
        self.make_all(moves)
    }

    /// Tells whether there were any.
    fn make_all(&mut self, moves: Vec<(Move, u32)>) -> Result<bool> {
        let has_moves = !moves.is_empty();
        for (own, cost) in moves {
            if self.made.insert(own.mark()) {
                self.make(own, cost)?;
                self.take_in(cost)?;
            }
        }
        Ok(has_moves)
    }

    fn leaves(&mut self, relevant: &Relevant) -> Result<Vec<Leaf>> {
        let mut leaves = Vec::new();
        for &own in &relevant.leaves {
            let mut literal = own;
            if let Some(body) = self.closed_body(own.id)? {
                literal = body.being(own.value);
                if relevant.has(literal) {
                    continue;
                }
            }
            let Some(binder) = self.ground.store.binder(literal.id) else {
                continue;
            };
            let (threshold, is_counted) = match binder.quantifier {
                Quantifier::Exists => (1, true),
                Quantifier::Forall => (1, false),
                Quantifier::AtLeast(threshold @ 1..) => (threshold, true),
                _ => continue,
            };
            leaves.push(Leaf {
                literal,
                name: Some(own).filter(|&own| own != literal),
                is_lower: literal.value == is_counted,
                threshold,
                matrix: binder.matrix.being(is_counted),
                cost: self.costs[&own.id],
                is_closed: self.closed.contains(&literal.id) || own != literal,
                is_wanted: self.wanted.contains(&literal.id),
            });
        }
        Ok(leaves)
    }

    /// The quantifier that an atom stands for, if it is a closed name.
    fn closed_body(&mut self, atom: Id) -> Result<Option<Id>> {
        let Op::Atom(Predicate::Defined(number), _) = *self.ground.store.op(atom) else {
            return Ok(None);
        };
        let body = self.ground.store.definitions[number as usize].body;
        let Some(body) = body.filter(|_| self.problem.access[number as usize] == Access::Closed)
        else {
            return Ok(None);
        };
        if !self.bodies.contains_key(&atom) {
            let (_, arguments) = self.ground.store.ground_atom(atom).expect("it is an atom");
            let body = self.ground.instantiate(body, &arguments)?;
            self.bodies.insert(atom, body);
        }
        Ok(Some(self.bodies[&atom]))
    }

    fn prints(&mut self, leaves: &[Leaf], classes: &Classes) -> Result<Vec<usize>> {
        let class = self.problem.claim.class;
        let store = &self.ground.store;
        let meter = self.ground.meter();
        meter.spend(leaves.len() * leaves.len() / 16)?;
        let print = |leaf: &Leaf| (self.likeness).print(leaf.matrix, store, classes, class, meter);
        leaves.iter().map(print).collect()
    }

    /// What the premises say of all elements, for each witness of a premise. With their costs.
    fn first_instances(&self, world: &World, leaves: &[Leaf]) -> Result<Vec<(Move, u32)>> {
        let is_general = |leaf: &&Leaf| {
            leaf.cost == 0 && leaf.threshold == 1 && !leaf.is_lower && !leaf.is_closed
        };
        let mut found = Vec::new();
        for lower in leaves.iter().filter(|leaf| leaf.is_lower && leaf.cost == 0) {
            let Some(&witness) = self.witnesses.get(&lower.literal.id) else {
                continue;
            };
            let element = world.classes.leader(witness);
            for &leaf in leaves.iter().filter(is_general) {
                let own = Move::Excess(leaf, [witness][..].into());
                if self.made.contains(&own.mark()) {
                    continue;
                }
                let store = &self.ground.store;
                let mut glance = Glance::at(element, store, world, self.ground.meter());
                let value = glance.matrix(leaf.matrix.id)?;
                if value.map_or(glance.is_familiar, |value| value == leaf.matrix.value) {
                    found.push((own, store.weight(witness) + u32::from(!leaf.is_wanted)));
                }
            }
        }
        Ok(found)
    }

    /// The pairs of bounds on the same set that contradict each other, with their costs.
    fn clashes(&self, leaves: &[Leaf], prints: &[usize]) -> Vec<(Move, u32)> {
        let same = moves::pairs(leaves, prints).filter(|own| self.likeness.are_same(own.1));
        same.map(|([&lower, &upper], _)| (Move::Pair(lower, upper), lower.cost.max(upper.cost)))
            .filter(|(own, _)| !self.made.contains(&own.mark()))
            .take(tuning::MOVES_PER_ROUND)
            .collect()
    }

    /// The moves of the least rank with their costs, and that rank.
    fn cheapest(&mut self, world: &World, leaves: &[Leaf]) -> Result<(u32, Vec<(Move, u32)>)> {
        let class = self.problem.claim.class;
        let prints = self.prints(leaves, &world.classes)?;
        let clashes = self.clashes(leaves, &prints);
        if !clashes.is_empty() {
            return Ok((0, clashes));
        }
        let mut menu = Menu {
            ground: &mut self.ground,
            world,
            prices: self.prices,
            made: &self.made,
            rank: u32::MAX,
            moves: Vec::new(),
        };
        for is_closed in [false, true] {
            for &leaf in leaves.iter().filter(|leaf| leaf.is_closed == is_closed) {
                match leaf.threshold {
                    _ if leaf.is_lower => menu.witnesses(leaf)?,
                    1 => menu.instances(leaf)?,
                    _ => menu.excess(leaf)?,
                }
            }
            if !is_closed && menu.rank > 0 {
                menu.pairs(leaves, &prints, &mut self.likeness);
            }
        }
        for &atom in world.relevant.leaves.iter().filter(|atom| atom.value) {
            if let Some((Predicate::Within(radius @ 1..), ends)) =
                menu.ground.store.ground_atom(atom.id)
            {
                // At degrees 0 and 1 a long distance is a short one, and the arena knows it.
                let is_short = class.degree.is_some_and(|own| own <= 1);
                let price = if is_short { 1 } else { self.prices.distance };
                let cost = self.costs[&atom.id] + price;
                let meter = menu.ground.meter();
                if cost <= menu.rank && !world.links.bear_out(ends[0], ends[1], radius, meter) {
                    menu.offer(Move::BreakUp(atom, [ends[0], ends[1]], radius), cost, cost);
                }
            }
        }
        Ok((menu.rank, menu.moves))
    }

    /// States the size of each ball that has too many elements, by name or by a threshold.
    fn heed_degree(&mut self, world: &World, leaves: &[Leaf]) -> Result<()> {
        let class = self.problem.claim.class;
        thresholds::enforce_degree(&mut self.ground, world, class)?;
        for leaf in leaves.iter().filter(|leaf| leaf.is_lower) {
            let store = &mut self.ground.store;
            let guard = match store.op(leaf.matrix.id) {
                Op::Join(Connective::And, parts) if !parts.is_empty() => parts[0],
                _ => leaf.matrix.id,
            };
            if let Op::Atom(Predicate::Within(radius), ends) = store.op(guard).clone()
                && let [Argument::Constant(centre), Argument::Bound(0)] = ends[..]
                && leaf.threshold > class.ball_size(radius)
                && let Some(ball) = thresholds::ball_size(store, class, centre, radius)
                && let Some(crowd) = Bound::of(store, leaf.literal)
            {
                self.unfold(leaf)?;
                thresholds::assert_ball_size(&mut self.ground, ball);
                self.count(&[crowd, ball]);
            }
        }
        Ok(())
    }

    fn unfold(&mut self, leaf: &Leaf) -> Result<()> {
        if let Some(name) = leaf.name {
            if !self.ground.encoding.has(leaf.literal.id) {
                self.closed.insert(leaf.literal.id);
            }
            quantifiers::unfold(&mut self.ground, name)?;
            self.take_in(leaf.cost)?;
        }
        Ok(())
    }

    fn make(&mut self, own: Move, cost: u32) -> Result<()> {
        match own {
            Move::Pair(lower, upper) => {
                self.unfold(&lower)?;
                self.unfold(&upper)?;
                let store = &self.ground.store;
                let bounds = [lower, upper].map(|leaf| Bound::counting(store, leaf.literal));
                match bounds {
                    _ if lower.literal == !upper.literal => {
                        // Their names clash by their definitions alone.
                        self.made.remove(&Move::Pair(lower, upper).mark());
                    }
                    [Some(large), Some(small)] if upper.threshold > 1 => {
                        self.count(&[large, small]);
                    }
                    _ => {
                        let witness = self.witness(lower, cost)?;
                        let instance = Move::Excess(upper, [witness][..].into());
                        if self.made.insert(instance.mark()) {
                            self.make(instance, cost)?;
                        }
                    }
                }
            }
            Move::Witnesses(leaf, count) => {
                self.unfold(&leaf)?;
                match Bound::of(&self.ground.store, leaf.literal).filter(|_| count > 1) {
                    Some(bound) => drop(bound.name_witnesses(&mut self.ground, count, cost)?),
                    None => drop(self.witness(leaf, cost)?),
                }
            }
            Move::Excess(leaf, members) => {
                self.unfold(&leaf)?;
                if let Some(bound) = Bound::of(&self.ground.store, leaf.literal) {
                    return bound.deny(&mut self.ground, members.to_vec());
                }
                let instance = self.ground.instantiate(leaf.matrix.id, &members)?;
                if leaf.is_wanted {
                    self.want_if_lemma(instance);
                }
                let then = self.ground.store.saying(instance.being(!leaf.matrix.value));
                let rule = Rule::Instance(members.to_vec());
                self.ground.derive(rule, leaf.literal, then);
            }
            Move::BreakUp(atom, ends, radius) => {
                let signature = &self.problem.claim.signature;
                distance::break_up(&mut self.ground, signature, atom, ends, radius)?;
            }
        }
        Ok(())
    }

    /// The first witness of a leaf.
    fn witness(&mut self, leaf: Leaf, cost: u32) -> Result<Constant> {
        if let Some(&known) = self.witnesses.get(&leaf.literal.id) {
            return Ok(known);
        }
        let ground = &mut self.ground;
        let witness = match Bound::of(&ground.store, leaf.literal) {
            Some(bound) => bound.name_witnesses(ground, 1, cost)?[0],
            None => {
                let witness = ground.store.new_constant(cost);
                let instance = ground.instantiate(leaf.matrix.id, &[witness])?;
                let then = ground.store.saying(instance.being(leaf.matrix.value));
                ground.derive(Rule::Witness(vec![witness]), leaf.literal, then);
                witness
            }
        };
        self.made.insert(Mark::Witnesses(leaf.literal.id, 1));
        self.witnesses.insert(leaf.literal.id, witness);
        Ok(witness)
    }
}
