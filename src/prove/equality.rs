//! Equality: the classes of constants, and the lemmas that a valuation breaks if it tells equal
//! things apart.

use std::collections::VecDeque;

use super::ground::Ground;
use super::lemma::Lemma;
use super::relevant::Relevant;
use super::store::{Constant, Constants, Id, Predicate, Store};
use crate::base::Map;
use crate::proof::Rule;

/// An equation that holds, seen from one of its sides.
#[derive(Clone, Copy)]
struct Hop {
    equation: Id,
    to: Constant,
}

pub struct Classes {
    /// For each constant, the oldest that is equal to it.
    leaders: Vec<Constant>,
    hops: Map<Constant, Vec<Hop>>,
}

impl Classes {
    pub fn new(store: &Store, relevant: &Relevant) -> Self {
        let mut hops: Map<Constant, Vec<Hop>> = Map::default();
        for literal in relevant.leaves.iter().filter(|literal| literal.value) {
            if let Some((Predicate::Equal, sides)) = store.ground_atom(literal.id) {
                for (from, to) in [(sides[0], sides[1]), (sides[1], sides[0])] {
                    hops.entry(from).or_default().push(Hop {
                        equation: literal.id,
                        to,
                    });
                }
            }
        }
        let mut leaders: Vec<Constant> = (0..store.weights.len() as Constant).collect();
        let mut by_age: Vec<Constant> = hops.keys().copied().collect();
        by_age.sort_unstable_by_key(|&constant| (store.weight(constant), constant));
        for leader in by_age {
            if leaders[leader as usize] != leader {
                continue;
            }
            let mut stack = vec![leader];
            while let Some(member) = stack.pop() {
                for hop in &hops[&member] {
                    if std::mem::replace(&mut leaders[hop.to as usize], leader) != leader {
                        stack.push(hop.to);
                    }
                }
            }
        }
        Classes { leaders, hops }
    }

    /// Each constant by itself.
    pub fn discrete(store: &Store) -> Self {
        Classes {
            leaders: (0..store.weights.len() as Constant).collect(),
            hops: Map::default(),
        }
    }

    pub fn leader(&self, constant: Constant) -> Constant {
        self.leaders[constant as usize]
    }

    pub fn leaders(&self, constants: &[Constant]) -> Constants {
        constants
            .iter()
            .map(|&constant| self.leader(constant))
            .collect()
    }

    /// The fewest equations that lead from one constant to an equal one.
    fn chain(&self, from: Constant, to: Constant) -> Vec<Hop> {
        let mut next: Map<Constant, Hop> = Map::default();
        let mut queue = VecDeque::from([to]);
        while let Some(member) = queue.pop_front() {
            for hop in self.hops.get(&member).into_iter().flatten() {
                if hop.to != to && !next.contains_key(&hop.to) {
                    next.insert(hop.to, Hop { to: member, ..*hop });
                    queue.push_back(hop.to);
                }
            }
        }
        std::iter::successors(next.get(&from), |hop| next.get(&hop.to))
            .copied()
            .collect()
    }

    /// Adds a chain of lemmas for each denied atom that equations turn into a true one.
    pub fn repair(&self, ground: &mut Ground, relevant: &Relevant) {
        if self.hops.is_empty() {
            return;
        }
        let mut holding: Map<(Predicate, Constants), Id> = Map::default();
        let mut denied = Vec::new();
        for literal in &relevant.leaves {
            match ground.store.ground_atom(literal.id) {
                Some((predicate @ (Predicate::Relation(_) | Predicate::Defined(_)), tuple))
                    if literal.value =>
                {
                    holding
                        .entry((predicate, self.leaders(&tuple)))
                        .or_insert(literal.id);
                }
                Some(atom) if !literal.value => denied.push(atom),
                _ => {}
            }
        }
        for (predicate, tuple) in denied {
            let leaders = self.leaders(&tuple);
            if predicate == Predicate::Equal && leaders[0] == leaders[1] {
                self.join(ground, tuple[0], tuple[1]);
            } else if let Some(&atom) = holding.get(&(predicate, leaders)) {
                self.rewrite(ground, atom, &tuple);
            }
        }
    }

    /// Derives `a = b`.
    fn join(&self, ground: &mut Ground, a: Constant, b: Constant) {
        let Some(&first) = self.chain(a, b).first() else {
            return;
        };
        let start = ground.store.atom(Predicate::Equal, &[a, first.to]);
        if start != first.equation {
            ground.add(Lemma::new(Rule::Equals, [first.equation; 2], start));
        }
        self.rewrite(ground, start, &[a, b]);
    }

    /// Derives the atom with other arguments, one equation at a time.
    fn rewrite(&self, ground: &mut Ground, mut atom: Id, target: &[Constant]) {
        let (predicate, mut tuple) = ground.store.ground_atom(atom).expect("it is an atom");
        for place in 0..tuple.len() {
            for hop in self.chain(tuple[place], target[place]) {
                let from = tuple[place];
                for other in place..tuple.len() {
                    if tuple[other] == from && target[other] == target[place] {
                        tuple[other] = hop.to;
                    }
                }
                let next = ground.store.atom(predicate, &tuple);
                ground.add(Lemma::new(Rule::Equals, [hop.equation, atom], next));
                atom = next;
            }
        }
    }
}
