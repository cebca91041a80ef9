//! The balls around many elements in turn, without waiting for memory.
//!
//! In a large structure nearly every neighbour list of a ball is a cache miss, and a search learns
//! of each only from the one before. No numbering helps on an expander. So the searches around the
//! next few elements run side by side, as on an assembly line: in each turn one of them asks the
//! processor for the lists that it will read in its next, and they arrive while the caller works.

use std::ops::Range;

use super::tuning::{
    ELEMENTS_FETCHED_AHEAD, LAYERS_FETCHED_AHEAD, NEARBY_NUMBERS, SAMPLED_ELEMENTS, TURNS_PER_FETCH,
};
use super::{Adjacency, Element, Walker};

pub struct Sweep<'a> {
    graph: &'a Adjacency,
    /// The graph, and the other lists that the caller reads for each element of a ball.
    lists: Vec<&'a Adjacency>,
    radius: u64,
    /// The centres whose balls have not been handed out.
    centres: Range<Element>,
    /// The number of layers that are fetched ahead. Each has two stations on the line: one fetches
    /// where its lists start, and the next the lists.
    layers: usize,
    /// The searches under way, each at its centre modulo the length, which is a power of two.
    line: Vec<Walker>,
}

impl<'a> Sweep<'a> {
    /// `read` has the neighbour lists that the caller will look at for the elements of each ball.
    pub fn new(
        graph: &'a Adjacency,
        read: impl Iterator<Item = &'a Adjacency>,
        centres: Range<Element>,
        radius: u64,
    ) -> Self {
        let layers = if is_scattered(graph, centres.clone()) {
            radius.min(LAYERS_FETCHED_AHEAD) as usize
        } else {
            0
        };
        let others = read.filter(|&lists| !std::ptr::eq(lists, graph));
        let lead = 2 * layers * TURNS_PER_FETCH;
        let line = std::iter::repeat_with(Walker::default).take((lead + 1).next_power_of_two());
        let mut sweep = Sweep {
            graph,
            lists: others.chain([graph]).collect(),
            radius,
            centres: centres.clone(),
            layers,
            line: line.collect(),
        };
        // The first searches miss the stations that they are already past.
        for ahead in 0..lead {
            sweep.start(ahead);
        }
        sweep
    }

    /// What `Walker::ball` gives for the next centre, which comes first in it.
    #[inline]
    pub fn next_ball(&mut self) -> Option<&[Element]> {
        self.start(2 * self.layers * TURNS_PER_FETCH);
        for layer in 1..=self.layers {
            self.grow(2 * layer * TURNS_PER_FETCH);
            self.fetch_lists((2 * layer - 1) * TURNS_PER_FETCH);
        }
        let place = self.place(0)?;
        self.centres.start += 1;
        Some(self.line[place].finish(self.graph, self.radius))
    }

    /// Where the search stands that is due in so many turns, if there is one.
    #[inline]
    fn place(&self, ahead: usize) -> Option<usize> {
        let centre = self.centres.start as usize + ahead;
        (ahead < self.centres.len()).then_some(centre & (self.line.len() - 1))
    }

    #[inline]
    fn start(&mut self, ahead: usize) {
        let Some(place) = self.place(ahead) else {
            return;
        };
        let centre = self.centres.start + ahead as Element;
        if self.layers > 0 {
            // The centres come in order, but among all the other reads the processor misses that.
            if self.place(2 * ahead).is_some() {
                let later = centre + ahead as Element;
                for lists in &self.lists {
                    lists.fetch_start(later.wrapping_add(ahead as Element));
                    lists.fetch_list(later);
                }
            }
            // Or each search on the line would come to keep the room of the largest ball.
            let last = (self.centres.start as usize).wrapping_sub(1) & (self.line.len() - 1);
            self.line[last].release_room();
        }
        self.line[place].start(self.graph, &[centre]);
    }

    /// Adds a layer to a ball, unless that might be large, and fetches where its lists start.
    #[inline]
    fn grow(&mut self, ahead: usize) {
        let Some(place) = self.place(ahead) else {
            return;
        };
        let walker = &mut self.line[place];
        let neighbours = walker.rim().iter().map(|&a| self.graph.of(a).len());
        if walker.rim().len() * self.graph.degree() <= ELEMENTS_FETCHED_AHEAD
            || neighbours.sum::<usize>() <= ELEMENTS_FETCHED_AHEAD
        {
            walker.grow(self.graph);
            for lists in &self.lists {
                walker.rim().iter().for_each(|&a| lists.fetch_start(a));
            }
        }
    }

    #[inline]
    fn fetch_lists(&self, ahead: usize) {
        let rim = self.place(ahead).map_or(&[][..], |at| self.line[at].rim());
        for lists in &self.lists {
            rim.iter().for_each(|&a| lists.fetch_list(a));
        }
    }
}

/// Whether many of the `centres` have a neighbour with a distant number, to judge by a sample. In a
/// path or a grid they have not, and the processor foresees by itself what will be read.
fn is_scattered(graph: &Adjacency, centres: Range<Element>) -> bool {
    let step = centres.len() / SAMPLED_ELEMENTS + 1;
    let sample = centres.step_by(step);
    let is_far = |&a: &Element| {
        let ends = [graph.of(a).first(), graph.of(a).last()];
        ends.into_iter()
            .flatten()
            .any(|b| b.abs_diff(a) > NEARBY_NUMBERS)
    };
    4 * sample.clone().filter(is_far).count() > sample.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cases, pick};

    #[test]
    fn a_sweep_finds_the_balls_of_single_searches() {
        cases(12, |rng| {
            let size = 8 * NEARBY_NUMBERS as usize;
            let count = pick(rng, &[size / 3, size]);
            let mut element = || rng.below(size) as Element;
            let mut edges: Vec<_> = (0..count).map(|_| (element(), element())).collect();
            // A hub among the last elements, whose neighbours are not fetched ahead.
            let hub = size as Element - 20;
            edges.extend((0..2 * ELEMENTS_FETCHED_AHEAD).map(|_| (hub, element())));
            let graph = Adjacency::build(size, |join| {
                for &(a, b) in &edges {
                    join(a, b);
                    join(b, a);
                }
            });
            assert!(is_scattered(&graph, 0..size as Element));
            for radius in 0..=LAYERS_FETCHED_AHEAD + 1 {
                let centres = (size - rng.below(150)) as Element..size as Element;
                let mut sweep = Sweep::new(&graph, [].into_iter(), centres.clone(), radius);
                for centre in centres {
                    assert_eq!(sweep.next_ball(), Some(&*graph.ball(&[centre], radius)));
                }
                assert_eq!(sweep.next_ball(), None);
            }
        });
    }
}
