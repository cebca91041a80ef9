//! A picture that is laid out, and the geometry that its formats share.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use super::tuning::MAX_INNER_NAME;
use crate::base::Map;

/// In pixels, with the second coordinate growing downward.
pub type Point = [f64; 2];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PictureNode {
    pub x: i32,
    pub y: i32,
    pub name: String,
    /// Its labels, and the centres or pebbles on it.
    pub note: String,
    /// Its place in the legend.
    pub colour: Option<u32>,
    /// Whether it is a centre or has a pebble.
    pub marked: bool,
    /// Whether it stands for a tuple of a wide relation, not for an element.
    pub is_tuple: bool,
    /// Whether it lies on the rim of a ball, and so may have neighbours that are not shown.
    pub is_open: bool,
    /// The node with its labels and loops, for a drawing in characters. Empty if there is none.
    pub sign: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub directed: bool,
    pub label: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picture {
    pub nodes: Vec<PictureNode>,
    pub edges: Vec<Edge>,
    pub legend: Vec<String>,
    /// The colour of each place in the legend. A place that is not listed is its own colour.
    pub tints: Vec<u32>,
    /// The centres, if this is a neighbourhood.
    pub centres: Vec<u32>,
    /// The signature, if this is a type: it also says which relations do not hold.
    pub signature: String,
}

impl PictureNode {
    /// Whether the name fits inside the circle.
    pub(super) fn is_short(&self) -> bool {
        unicode_width::UnicodeWidthStr::width(&*self.name) <= MAX_INNER_NAME
    }
}

impl Picture {
    /// The fill for a place in the legend, as `#rrggbb`.
    pub(super) fn fill(&self, place: Option<u32>) -> String {
        let tint = |place: u32| self.tints.get(place as usize).copied().unwrap_or(place);
        super::palette::fill(place.map(tint))
    }

    /// The characters that the widest node needs. A note counts twice, as it stands to one side.
    pub(super) fn widest_label(&self) -> usize {
        self.nodes
            .iter()
            .map(|node| node.name.chars().count().max(2 * node.note.chars().count()))
            .max()
            .unwrap_or(0)
    }

    /// For each edge, how far it bends away from the straight line, so that edges with the same
    /// ends stay apart.
    pub(super) fn bends(&self) -> Vec<f64> {
        let ends = |edge: &Edge| (edge.from.min(edge.to), edge.from.max(edge.to));
        let mut counts = Map::<_, f64>::default();
        let places: Vec<f64> = self
            .edges
            .iter()
            .map(|edge| {
                *counts
                    .entry(ends(edge))
                    .and_modify(|count| *count += 1.0)
                    .or_default()
            })
            .collect();
        let bend = |(edge, place): (&Edge, f64)| match edge.from.cmp(&edge.to) {
            Ordering::Equal => place,
            order => (place - counts[&ends(edge)] / 2.0) * f64::from(order as i8),
        };
        self.edges.iter().zip(places).map(bend).collect()
    }

    pub(super) fn has_loop(&self, node: u32) -> bool {
        self.edges
            .iter()
            .any(|edge| edge.from == node && edge.to == node)
    }

    /// The direction, as an angle, in which a node has the most room.
    pub(super) fn open_side(&self, node: u32) -> f64 {
        let own = &self.nodes[node as usize];
        let others = self
            .edges
            .iter()
            .filter(|edge| (edge.from == node) != (edge.to == node))
            .map(|edge| &self.nodes[(edge.from + edge.to - node) as usize]);
        let angles: Vec<f64> = others
            .map(|other| f64::from(other.y - own.y).atan2(f64::from(other.x - own.x)))
            .collect();
        let crowding = |side: &f64| {
            let closeness = angles.iter().map(|angle| (angle - side).cos());
            (closeness.fold(-1.0, f64::max) * 100.0) as i32
        };
        // Of sixteen directions, the first from the top that is least crowded.
        (0..16)
            .map(|i| TAU * (f64::from(i) / 16.0 - 0.25))
            .min_by_key(crowding)
            .unwrap_or(0.0)
    }
}
