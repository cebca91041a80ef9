//! Distances: the bounds that a valuation implies, and the lemmas on paths and neighbours.
//!
//! A true `dist(a,b) ≤ r` is one link of length r. It is broken into steps only when nothing older
//! is left to try, so a large radius costs no more than a small one.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::ground::Ground;
use super::lemma::Lemma;
use super::relevant::Relevant;
use super::store::{Argument, Constant, Id, Literal, Predicate, Store};
use super::tuning::{SHORT_RADIUS, SPLITS_PER_RADIUS};
use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::logic::{Formula, Name, Quantifier, Signature};
use crate::proof::Rule;

/// A true atom that bounds the distance to another constant.
#[derive(Clone, Copy)]
struct Link {
    atom: Id,
    to: Constant,
    length: u64,
    /// Whether the atom is itself a bound on a distance.
    is_promised: bool,
}

/// How a shortest path reaches a constant.
#[derive(Clone, Copy)]
struct Arrival {
    distance: u64,
    /// The last link, seen from its end.
    back: Option<Link>,
}

type Paths = Map<Constant, Arrival>;

#[derive(Default)]
pub struct Links {
    links: Map<Constant, Vec<Link>>,
    paths: RefCell<Map<Constant, Rc<Paths>>>,
}

impl Links {
    pub fn new(store: &Store, relevant: &Relevant) -> Self {
        let mut links = Links::default();
        for literal in relevant.leaves.iter().filter(|literal| literal.value) {
            let Some((predicate, tuple)) = store.ground_atom(literal.id) else {
                continue;
            };
            let length = match predicate {
                Predicate::Equal => 0,
                Predicate::Relation(_) => 1,
                Predicate::Within(radius) => radius,
                Predicate::Defined(_) => continue,
            };
            let is_promised = matches!(predicate, Predicate::Within(_));
            for &from in &tuple {
                let others = tuple.iter().filter(|&&to| to != from);
                let own = others.map(|&to| Link {
                    atom: literal.id,
                    to,
                    length,
                    is_promised,
                });
                links.links.entry(from).or_default().extend(own);
            }
        }
        links
    }

    fn search(&self, start: Constant, is_usable: impl Fn(&Link) -> bool, meter: &Meter) -> Paths {
        let mut paths = Paths::from_iter([(
            start,
            Arrival {
                distance: 0,
                back: None,
            },
        )]);
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((distance, here))) = queue.pop() {
            if distance > paths[&here].distance {
                continue;
            }
            for link in self
                .links
                .get(&here)
                .into_iter()
                .flatten()
                .filter(|link| is_usable(link))
            {
                meter.owe(1);
                let distance = link.length.saturating_add(distance);
                if paths
                    .get(&link.to)
                    .is_none_or(|known| distance < known.distance)
                {
                    let back = Some(Link { to: here, ..*link });
                    paths.insert(link.to, Arrival { distance, back });
                    queue.push(Reverse((distance, link.to)));
                }
            }
        }
        paths
    }

    fn paths_from(&self, start: Constant, meter: &Meter) -> Rc<Paths> {
        let mut known = self.paths.borrow_mut();
        let search = || Rc::new(self.search(start, |_| true, meter));
        known.entry(start).or_insert_with(search).clone()
    }

    /// The least bound on the distance that the links imply.
    pub fn distance(&self, a: Constant, b: Constant, meter: &Meter) -> Option<u64> {
        Some(self.paths_from(a, meter).get(&b)?.distance)
    }

    /// Adds a path for each denied distance that the links make true.
    pub fn repair(&self, ground: &mut Ground, relevant: &Relevant) -> Result<()> {
        for literal in relevant.leaves.iter().filter(|literal| !literal.value) {
            let Some((Predicate::Within(radius), ends)) = ground.store.ground_atom(literal.id)
            else {
                continue;
            };
            ground.meter().step()?;
            let paths = self.paths_from(ends[1], ground.meter());
            if paths
                .get(&ends[0])
                .is_none_or(|arrival| arrival.distance > radius)
            {
                continue;
            }
            let route = std::iter::successors(paths[&ends[0]].back, |link| paths[&link.to].back);
            let mut stops = vec![ends[0]];
            let mut atoms = Vec::new();
            for link in route {
                stops.push(link.to);
                atoms.push(link.atom);
            }
            ground.add(Lemma::new(Rule::Path(stops), atoms, literal.id));
        }
        Ok(())
    }

    /// Whether shorter links already make `dist(a,b) ≤ radius` true.
    pub fn bear_out(&self, a: Constant, b: Constant, radius: u64, meter: &Meter) -> bool {
        let paths = self.search(a, |link| !link.is_promised || link.length < radius, meter);
        paths
            .get(&b)
            .is_some_and(|arrival| arrival.distance <= radius)
    }
}

/// Says what the true `dist(a,b) ≤ radius` means in terms of shorter distances.
pub fn break_up(
    ground: &mut Ground,
    signature: &Signature,
    atom: Literal,
    [a, b]: [Constant; 2],
    radius: u64,
) -> Result<()> {
    if radius <= 1 {
        let [x, y] = ["x", "y"].map(Name::from);
        let mut ways = vec![Formula::eq(&x, &y)];
        if radius == 1 {
            ways.extend(signature.common_tuples(&x, &y, None)?);
        }
        let meter = ground.encoding.circuit.meter();
        let ways = ground
            .store
            .read(&Formula::or(ways), &mut vec![x, y], meter)?;
        let then = ground.instantiate(ways, &[a, b])?;
        ground.derive(Rule::Neighbours, atom, then);
        return Ok(());
    }
    // Halving alone gets to single steps. A radius of the claim may save most of that way.
    let mut splits = vec![radius / 2];
    if radius > SHORT_RADIUS {
        let shorter = ground
            .store
            .radii
            .iter()
            .filter(|&&own| (1..radius).contains(&own));
        splits.extend(
            shorter
                .rev()
                .take(SPLITS_PER_RADIUS)
                .flat_map(|&own| [own, radius - own]),
        );
    }
    for first in splits {
        let store = &mut ground.store;
        let middle = Argument::Bound(0);
        let halves = [
            store.open_atom(Predicate::Within(first), &[Argument::Constant(a), middle]),
            store.open_atom(
                Predicate::Within(radius - first),
                &[middle, Argument::Constant(b)],
            ),
        ];
        let both = store.and(halves);
        let then = store.quantified(Quantifier::Exists, "w", both);
        ground.derive(Rule::Midpoint, atom, then);
    }
    Ok(())
}

/// Says of a true atom with two places that it is an edge of a graph.
pub fn in_graphs(ground: &mut Ground, atom: Literal) {
    if let Some((relation, pair)) = ground.store.ground_atom(atom.id)
        && pair.len() == 2
    {
        let back = ground.store.atom(relation, &[pair[1], pair[0]]);
        let same = ground.store.atom(Predicate::Equal, &pair);
        let differ = ground.store.not(same);
        ground.derive(Rule::Symmetric, atom, back);
        ground.derive(Rule::NoLoop, atom, differ);
    }
}
