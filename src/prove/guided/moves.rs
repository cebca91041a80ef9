//! What can be done about the quantifiers of a world, and what each move costs.
//!
//! Each formula and element has the cost of the move that brought it in, and a move costs its price
//! more than the dearest of its parts. A move that contradicts the world at once is made first.

use itertools::Itertools;

use super::glance::Glance;
use super::likeness::{Degree, Likeness};
use crate::base::{Result, Set};
use crate::prove::ground::Ground;
use crate::prove::store::{Constant, Constants, Id, Literal};
use crate::prove::tuning::{self, Prices};
use crate::prove::world::World;

/// That at least `threshold` elements give the matrix its value, or that fewer do.
#[derive(Clone, Copy)]
pub struct Leaf {
    /// The quantified formula, with its value.
    pub literal: Literal,
    /// The name for it that the world has, if that is still to be unfolded.
    pub name: Option<Literal>,
    pub is_lower: bool,
    pub threshold: u64,
    pub matrix: Literal,
    pub cost: u32,
    pub is_closed: bool,
    /// Whether it was given as a lemma or a hint, so that using it is free.
    pub is_wanted: bool,
}

#[derive(Clone)]
pub enum Move {
    /// Looks for an element that the first counts and the second does not.
    Pair(Leaf, Leaf),
    /// Names so many witnesses.
    Witnesses(Leaf, u64),
    /// Says that these are too many. One element is an instance.
    Excess(Leaf, Constants),
    /// Says what a true distance means.
    BreakUp(Literal, [Constant; 2], u64),
}

/// A move, for telling whether it was made.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Mark {
    Pair(Id, Id),
    Witnesses(Id, u64),
    Excess(Id, Constants),
    BreakUp(Id),
}

impl Move {
    pub fn mark(&self) -> Mark {
        match self {
            Move::Pair(lower, upper) => Mark::Pair(lower.literal.id, upper.literal.id),
            Move::Witnesses(leaf, count) => Mark::Witnesses(leaf.literal.id, *count),
            Move::Excess(leaf, members) => Mark::Excess(leaf.literal.id, members.clone()),
            Move::BreakUp(atom, ..) => Mark::BreakUp(atom.id),
        }
    }
}

/// Each lower bound with each upper bound that it may contradict, and their prints.
pub fn pairs<'a>(
    leaves: &'a [Leaf],
    prints: &'a [usize],
) -> impl Iterator<Item = ([&'a Leaf; 2], [usize; 2])> {
    let side = move |is_lower: bool| {
        let all = leaves.iter().zip(prints);
        all.filter(move |(leaf, _)| leaf.is_lower == is_lower)
    };
    let all = side(true).cartesian_product(side(false));
    let all = all.map(|((lower, &own), (upper, &other))| ([lower, upper], [own, other]));
    all.filter(|([lower, upper], _)| upper.threshold <= lower.threshold)
}

/// The moves of the least rank so far, each with its cost.
pub struct Menu<'a> {
    pub ground: &'a mut Ground,
    pub world: &'a World,
    pub prices: Prices,
    pub made: &'a Set<Mark>,
    pub rank: u32,
    pub moves: Vec<(Move, u32)>,
}

impl Menu<'_> {
    fn wants(&self, rank: u32) -> bool {
        rank < self.rank || (rank == self.rank && self.moves.len() < tuning::MOVES_PER_ROUND)
    }

    pub fn offer(&mut self, own: Move, rank: u32, cost: u32) {
        if self.wants(rank) && !self.made.contains(&own.mark()) {
            if rank < self.rank {
                self.moves.clear();
                self.rank = rank;
            }
            self.moves.push((own, cost));
        }
    }

    /// `prints` has the number of each leaf's print.
    pub fn pairs(&mut self, leaves: &[Leaf], prints: &[usize], likeness: &mut Likeness) {
        for ([lower, upper], pair) in pairs(leaves, prints) {
            let base = lower.cost.max(upper.cost);
            if self.wants(base + 1) {
                let degree = likeness.degree(pair);
                let closed = u32::from(lower.is_closed) + u32::from(upper.is_closed);
                let surcharge = match degree {
                    Degree::Same | Degree::Close => closed,
                    Degree::Fair => 2 * closed,
                    Degree::Remote => self.prices.closed * closed,
                };
                let cost = base + degree as u32 + surcharge;
                self.offer(Move::Pair(*lower, *upper), cost, cost);
            }
        }
    }

    /// What it costs to look into a leaf by itself.
    fn price(&self, leaf: &Leaf) -> u32 {
        let own = if leaf.is_wanted { 0 } else { self.prices.alone };
        own + if leaf.is_closed {
            self.prices.closed
        } else {
            0
        }
    }

    /// The rank of a move on a leaf that contradicts the world.
    fn clash(&self, leaf: &Leaf) -> u32 {
        match leaf.is_closed {
            true => leaf.cost + self.prices.closed / 2,
            false => 0,
        }
    }

    /// Whether the leaf counts the element, and whether that is familiar to it.
    fn counts(&self, leaf: &Leaf, element: Constant) -> Result<(Option<bool>, bool)> {
        let mut glance = Glance::at(element, &self.ground.store, self.world, self.ground.meter());
        let value = glance.matrix(leaf.matrix.id)?;
        let counts = value.map(|value| value == leaf.matrix.value);
        Ok((counts, glance.is_familiar))
    }

    pub fn witnesses(&mut self, leaf: Leaf) -> Result<()> {
        let cost = leaf.cost + self.price(&leaf);
        let stages = tuning::naming_stages(leaf.threshold);
        let is_left = |&(count, _): &(u64, u32)| {
            !self.made.contains(&Mark::Witnesses(leaf.literal.id, count))
        };
        let Some((count, delay)) = stages.into_iter().find(is_left) else {
            return Ok(());
        };
        if !self.wants(cost + delay) {
            return Ok(());
        }
        let mut shown = 0;
        for &element in &self.world.elements {
            shown += u64::from(self.counts(&leaf, element)?.0 == Some(true));
        }
        if shown < leaf.threshold {
            self.offer(Move::Witnesses(leaf, count), cost + delay, cost + delay);
        }
        Ok(())
    }

    pub fn instances(&mut self, leaf: Leaf) -> Result<()> {
        for &element in &self.world.elements {
            let own = Move::Excess(leaf, [element][..].into());
            if !self.wants(self.clash(&leaf)) {
                break;
            }
            if self.made.contains(&own.mark()) {
                continue;
            }
            let cost = leaf.cost.max(self.ground.store.weight(element)) + self.price(&leaf);
            match self.counts(&leaf, element)? {
                (Some(false), _) => {}
                (Some(true), _) => self.offer(own, self.clash(&leaf), cost),
                (None, true) => self.offer(own, cost, cost),
                (None, false) => {
                    let cost = cost + self.prices.alone;
                    self.offer(own, cost, cost);
                }
            }
        }
        Ok(())
    }

    /// For a threshold above 1.
    pub fn excess(&mut self, leaf: Leaf) -> Result<()> {
        let elements = &self.world.elements;
        if !self.wants(self.clash(&leaf)) || (elements.len() as u64) < leaf.threshold {
            return Ok(());
        }
        let mut sure = Constants::new();
        let mut possible = Constants::new();
        for &element in elements {
            let mut counts = self.counts(&leaf, element)?.0;
            if counts != Some(false) {
                let membership = self.ground.instantiate(leaf.matrix.id, &[element])?;
                let Literal { id, value } = self.ground.store.literal(membership);
                let known = self.world.relevant.value(id);
                counts = known.map(|known| known == value).or(counts);
            }
            match counts {
                Some(true) => sure.push(element),
                Some(false) => {}
                None => possible.push(element),
            }
        }
        let threshold = leaf.threshold as usize;
        let is_sure = sure.len() >= threshold;
        let mut members: Constants = sure.into_iter().chain(possible).take(threshold).collect();
        if members.len() == threshold {
            members.sort_unstable();
            let weights = members.iter().map(|&own| self.ground.store.weight(own));
            let cost = weights.fold(leaf.cost, u32::max) + self.price(&leaf);
            let rank = if is_sure { self.clash(&leaf) } else { cost };
            self.offer(Move::Excess(leaf, members), rank, cost);
        }
        Ok(())
    }
}
