//! A small ball for each lane, found by breadth-first searches that go in step.

use super::lanes::{Column, Lanes, Lists};
use crate::eval::tuning::{BALL_WINDOW, LANES};
use crate::logic::Class;
use crate::structure::adjacency::spans::Span;
use crate::structure::{Adjacency, Element};

/// No ball of this radius has more elements.
pub fn largest(graph: &Adjacency, radius: u64) -> usize {
    let class = Class {
        degree: Some(graph.degree() as u64),
        graphs: false,
    };
    class.ball_size(radius).min(graph.size() as u64) as usize
}

pub struct Balls<'a> {
    graph: &'a Adjacency,
    radius: u64,
    /// The room for one ball, in whole windows.
    stride: usize,
    /// Each ball starts with its centre, and its room is filled up with copies of that.
    entries: Vec<Element>,
    sizes: [u32; LANES],
}

impl<'a> Balls<'a> {
    pub fn new(graph: &'a Adjacency, radius: u64) -> Self {
        let stride = largest(graph, radius).next_multiple_of(BALL_WINDOW);
        Balls {
            graph,
            radius,
            stride,
            entries: vec![Element::MAX; LANES * stride],
            sizes: [0; LANES],
        }
    }

    pub fn entries(&self) -> &[Element] {
        &self.entries
    }

    #[inline]
    pub fn span(&self, lane: usize) -> Span {
        Span {
            start: (lane * self.stride) as u32,
            len: self.sizes[lane],
        }
    }

    #[inline(always)]
    pub fn contains(&self, lane: usize, element: Element) -> bool {
        let used = (self.sizes[lane] as usize).next_multiple_of(BALL_WINDOW);
        let (windows, _) = self.entries[lane * self.stride..][..used].as_chunks::<BALL_WINDOW>();
        let has = |window: &[Element; BALL_WINDOW]| {
            window.iter().fold(false, |has, &a| has | (a == element))
        };
        windows.iter().fold(false, |found, next| found | has(next))
    }

    /// Gives these lanes the balls around their centres. One that has its ball keeps it.
    pub fn centre_on(&mut self, lanes: Lanes, centres: &Column) {
        let stride = self.stride;
        let mut growing = lanes.filter(|lane| self.entries[lane * stride] != centres[lane]);
        if growing.is_empty() {
            return;
        }
        growing.for_each(|lane| {
            self.entries[lane * stride..][..stride].fill(centres[lane]);
            self.sizes[lane] = 1;
        });
        // The members before the outermost layer.
        let mut inner = [0; LANES];
        let mut layer = Lists::new();
        let mut rows = Lists::new();
        let mut column = [0; LANES];
        for _ in 0..self.radius {
            layer.start(growing, |lane| {
                let Span { start, len } = self.span(lane);
                let skipped = std::mem::replace(&mut inner[lane], len);
                Span {
                    start: start + skipped,
                    len: len - skipped,
                }
            });
            while let Some(lanes) = layer.round(&self.entries, &mut column) {
                rows.start_rows(lanes, self.graph, &column);
                while let Some(lanes) = rows.round(self.graph.entries(), &mut column) {
                    self.add(lanes, &column);
                }
            }
            growing = growing.filter(|lane| self.sizes[lane] > inner[lane]);
            if growing.is_empty() {
                break;
            }
        }
    }

    fn add(&mut self, lanes: Lanes, elements: &Column) {
        let new = lanes.filter(|lane| !self.contains(lane, elements[lane]));
        new.for_each(|lane| {
            self.entries[lane * self.stride + self.sizes[lane] as usize] = elements[lane];
            self.sizes[lane] += 1;
        });
    }
}
