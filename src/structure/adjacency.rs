//! Sorted neighbour lists in one array, and breadth-first search over them.

pub mod spans;

use super::tuning::{
    ELEMENTS_PER_HASHED_ELEMENT, ROOM_KEPT_FOR_A_BALL, SCANNED_BALL, SCANNED_NEIGHBOURS,
};
use super::{Bits, Element};
use crate::base::{Poll, Set, Unbudgeted};

/// Takes one pair of a graph that is being built.
pub type Join<'a> = &'a mut dyn FnMut(Element, Element);

#[derive(Debug, PartialEq, Eq)]
pub struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<Element>,
    degree: usize,
}

impl Adjacency {
    /// `pairs` is called twice, and must give its argument the same pairs both times. Repeats are
    /// dropped.
    pub fn build(size: usize, pairs: impl Fn(&mut dyn FnMut(Element, Element))) -> Self {
        let pairs = |join: Join| {
            pairs(join);
            Ok(())
        };
        let Ok(built) = Self::try_build(size, pairs, &Unbudgeted);
        built
    }

    /// Like `build`. It is for `pairs` to poll while it runs.
    pub fn try_build<P: Poll>(
        size: usize,
        pairs: impl Fn(Join) -> Result<(), P::Stop>,
        poll: &P,
    ) -> Result<Self, P::Stop> {
        // A counting sort by the first element: count, sum up, and place.
        poll.reserve(size * size_of::<u32>())?;
        let mut starts = vec![0u32; size + 2];
        pairs(&mut |a, _| starts[a as usize + 2] += 1)?;
        for i in 2..starts.len() {
            starts[i] += starts[i - 1];
        }
        poll.reserve(starts[size + 1] as usize * size_of::<Element>())?;
        let mut targets = vec![0; starts[size + 1] as usize];
        pairs(&mut |a, b| {
            let next = &mut starts[a as usize + 1];
            targets[*next as usize] = b;
            *next += 1;
        })?;
        starts.pop();
        // Each list is sorted, and moved down over the repeats before it.
        let mut from = 0;
        let mut kept = 0;
        let mut degree = 0;
        for a in 0..size {
            let first = kept;
            let end = starts[a + 1] as usize;
            poll.poll(1 + end - from)?;
            targets[from..end].sort_unstable();
            for i in from..end {
                if kept == first || targets[kept - 1] != targets[i] {
                    targets[kept] = targets[i];
                    kept += 1;
                }
            }
            from = end;
            starts[a + 1] = kept as u32;
            degree = degree.max(kept - first);
        }
        targets.truncate(kept);
        targets.shrink_to_fit();
        Ok(Adjacency {
            starts,
            targets,
            degree,
        })
    }

    #[inline]
    pub fn of(&self, a: Element) -> &[Element] {
        &self.targets[self.starts[a as usize] as usize..self.starts[a as usize + 1] as usize]
    }

    /// Asks for what `fetch_list` reads to be brought into the cache.
    #[inline]
    pub fn fetch_start(&self, a: Element) {
        let start = self.starts.as_ptr().wrapping_add(a as usize);
        prefetch(start);
        prefetch(start.wrapping_add(1));
    }

    /// Asks for the list of `a` to be brought into the cache: both its ends, as it may straddle two
    /// lines.
    #[inline]
    pub fn fetch_list(&self, a: Element) {
        let list = self.of(a).as_ptr_range();
        prefetch(list.start);
        prefetch(list.end.wrapping_sub(1));
    }

    #[inline]
    pub fn contains(&self, a: Element, b: Element) -> bool {
        let row = self.of(a);
        // `contains` is tuned for long slices, and a row is mostly short.
        if row.len() <= SCANNED_NEIGHBOURS {
            row.iter().fold(false, |found, &c| found | (c == b))
        } else {
            row.binary_search(&b).is_ok()
        }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The length of the longest list.
    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn pair_count(&self) -> usize {
        self.targets.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (Element, Element)> {
        (0..self.size() as Element).flat_map(|a| self.of(a).iter().map(move |&b| (a, b)))
    }

    /// The elements within `radius` of a centre, nearest first.
    pub fn ball(&self, centres: &[Element], radius: u64) -> Vec<Element> {
        let mut walker = Walker::default();
        walker.ball(self, centres, radius);
        walker.found
    }
}

/// A hint to the processor, where stable Rust has one.
#[inline]
fn prefetch(address: *const u32) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and no address makes it fault.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Reusable space for finding balls. Its cost depends on the ball, never on the structure.
#[derive(Default)]
pub struct Walker {
    found: Vec<Element>,
    /// The radius of the ball so far, and the number of its elements that are nearer than that.
    radius: u64,
    inner: usize,
    /// Mirrors `found` once that is too long to scan.
    seen: Set<Element>,
    /// Takes over from `seen` once the ball is a good part of the structure.
    marked: Option<Bits>,
}

impl Walker {
    /// The elements within `radius` of a centre, nearest first.
    pub fn ball(&mut self, graph: &Adjacency, centres: &[Element], radius: u64) -> &[Element] {
        self.start(graph, centres);
        self.finish(graph, radius)
    }

    /// Begins a search, with the ball of radius 0.
    #[inline]
    pub(super) fn start(&mut self, graph: &Adjacency, centres: &[Element]) {
        self.found.clear();
        if !self.seen.is_empty() {
            self.seen = Set::default();
        }
        self.marked = None;
        self.inner = 0;
        self.radius = 0;
        for &centre in centres {
            self.add(graph, centre);
        }
    }

    /// The elements that were found last, and whose neighbours have not been looked at.
    #[inline]
    pub(super) fn rim(&self) -> &[Element] {
        &self.found[self.inner..]
    }

    /// Adds one to the radius.
    #[inline]
    pub(super) fn grow(&mut self, graph: &Adjacency) {
        let rim = self.inner..self.found.len();
        self.inner = rim.end;
        self.radius += 1;
        for i in rim {
            for &next in graph.of(self.found[i]) {
                self.add(graph, next);
            }
        }
    }

    /// Goes on until the ball has this radius.
    #[inline]
    pub(super) fn finish(&mut self, graph: &Adjacency, radius: u64) -> &[Element] {
        while self.radius < radius && !self.rim().is_empty() {
            self.grow(graph);
        }
        &self.found
    }

    /// Gives back the memory of a large ball.
    pub(super) fn release_room(&mut self) {
        if self.found.capacity() > ROOM_KEPT_FOR_A_BALL {
            *self = Walker::default();
        }
    }

    #[inline]
    fn add(&mut self, graph: &Adjacency, element: Element) {
        if self.found.len() < SCANNED_BALL {
            #[expect(clippy::manual_contains, reason = "that is tuned for long slices")]
            if !self.found.iter().any(|&known| known == element) {
                self.found.push(element);
            }
        } else {
            self.add_to_large(graph, element);
        }
    }

    #[inline(never)]
    fn add_to_large(&mut self, graph: &Adjacency, element: Element) {
        if self.found.len() > graph.size() / ELEMENTS_PER_HASHED_ELEMENT {
            let marked = self
                .marked
                .get_or_insert_with(|| Bits::of(graph.size(), self.found.iter().copied()));
            if !marked.contains(element) {
                marked.insert(element);
                self.found.push(element);
            }
            return;
        }
        if self.seen.is_empty() {
            self.seen.extend(&self.found);
        }
        if self.seen.insert(element) {
            self.found.push(element);
        }
    }
}
