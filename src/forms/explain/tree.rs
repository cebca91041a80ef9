//! The cases that a matrix was joined from, and what became of their pebbles on the way.

use std::collections::BTreeMap;

use crate::base::{Map, Set};
use crate::forms::bsnf::origin::{Origin, Placed, Source};
use crate::forms::bsnf::record::Construction;
use crate::logic::Name;
use crate::term::node::{Term, Var};

/// An origin, with the renamings that lie between it and the result, the outermost first.
#[derive(Clone)]
pub struct Node<'a> {
    pub origin: &'a Origin,
    pub moves: Vec<&'a Map<Var, Var>>,
}

/// The normal form of one case.
pub struct Leaf<'a> {
    pub node: Node<'a>,
    pub placed: &'a Placed,
    /// The test that picks out structures of one element, if they are treated apart.
    pub alone: Option<Term>,
}

impl<'a> Node<'a> {
    pub fn root(construction: &'a Construction) -> Self {
        Node {
            origin: &construction.whole.origin,
            moves: Vec::new(),
        }
    }

    pub fn image(&self, pebble: Var) -> Var {
        let moved = |own: Var, places: &&Map<Var, Var>| *places.get(&own).unwrap_or(&own);
        self.moves.iter().rev().fold(pebble, moved)
    }

    fn at(&self, origin: &'a Origin) -> Self {
        let moves = self.moves.clone();
        Node { origin, moves }
    }

    fn leaf(&self) -> Option<Leaf<'a>> {
        let (source, alone) = match &self.origin.source {
            Source::Choice {
                test,
                chooser: None,
                sides,
            } => (&sides[1].source, Some(*test)),
            source => (source, None),
        };
        let Source::Placed(placed) = source else {
            return None;
        };
        let node = self.clone();
        Some(Leaf {
            node,
            placed,
            alone,
        })
    }

    pub fn children(&self) -> Vec<Self> {
        match &self.origin.source {
            _ if self.leaf().is_some() => Vec::new(),
            Source::Moved(inner, places) => {
                let mut node = self.at(inner);
                node.moves.push(places);
                vec![node]
            }
            Source::Choice { sides, .. } => sides.iter().map(|own| self.at(own)).collect(),
            Source::AllOrNone { all, none, .. } => vec![self.at(all), self.at(none)],
            Source::Survivor(first, others) => [first]
                .into_iter()
                .chain(others)
                .map(|own| self.at(own))
                .collect(),
            Source::Placed(_) | Source::Alone | Source::Never => Vec::new(),
        }
    }

    pub fn leaves(&self) -> Vec<Leaf<'a>> {
        let below = self.children().into_iter().flat_map(|own| own.leaves());
        self.leaf().into_iter().chain(below).collect()
    }
}

/// The names of the result, also for each pebble of stage 1 that becomes the same in all cases.
pub fn names(construction: &Construction) -> Map<Var, Name> {
    let arena = construction.strategy.arena;
    let mut images = BTreeMap::<Var, Set<Var>>::new();
    for leaf in Node::root(construction).leaves() {
        for pebble in arena.constants(leaf.placed.layout.source) {
            images
                .entry(pebble)
                .or_default()
                .insert(leaf.node.image(pebble));
        }
    }
    let mut names = construction.names.clone();
    let mut taken: Set<Var> = images.keys().copied().collect();
    for (pebble, images) in images {
        if let [image] = images.into_iter().collect::<Vec<_>>()[..]
            && !construction.whole.pebbles.contains(&pebble)
            && arena.constant_name(pebble).is_none()
            && let Some(name) = construction.names.get(&image)
            && taken.insert(image)
        {
            names.insert(pebble, name.clone());
        }
    }
    names
}
