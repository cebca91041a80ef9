//! Sets of lanes, columns with an element for each lane, and lists that are read side by side.

use std::ops::{BitOr, Sub};

use crate::eval::tuning::LANES;
use crate::structure::adjacency::spans::Span;
use crate::structure::{Adjacency, Element, bits};

pub type Column = [Element; LANES];

/// A set of lanes.
#[derive(Clone, Copy, Default)]
pub struct Lanes([u64; LANES / 64]);

impl Lanes {
    /// Puts the next elements in the column, and gives the lanes that got one, if any did.
    #[inline]
    pub fn fill(column: &mut Column, elements: &mut impl Iterator<Item = Element>) -> Option<Self> {
        let mut count = 0usize;
        for (place, element) in column.iter_mut().zip(elements) {
            *place = element;
            count += 1;
        }
        let word = |i: usize| !u64::MAX.unbounded_shl(count.saturating_sub(64 * i) as u32);
        (count > 0).then(|| Lanes(std::array::from_fn(word)))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The lanes that `keep` accepts. No branch and no address depends on its answers, so the reads
    /// from memory for many lanes are under way at once.
    #[inline(always)]
    pub fn filter(mut self, mut keep: impl FnMut(usize) -> bool) -> Self {
        for (i, word) in self.0.iter_mut().enumerate() {
            let mut rest = std::mem::take(word);
            let mut kept = 0;
            while rest != 0 {
                let bit = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                kept |= u64::from(keep((64 * i + bit) % LANES)) << bit;
            }
            *word = kept;
        }
        self
    }

    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(usize)) {
        self.filter(|lane| {
            visit(lane);
            false
        });
    }
}

impl BitOr for Lanes {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Lanes(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl Sub for Lanes {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Lanes(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }
}

/// A list for each lane, all in one array. Each round reads one place of every list.
pub struct Lists {
    spans: [Span; LANES],
    /// The lanes whose lists reach as far as `place`.
    open: Lanes,
    place: u32,
}

impl Lists {
    pub fn new() -> Self {
        Lists {
            spans: [Span::default(); LANES],
            open: Lanes::default(),
            place: 0,
        }
    }

    /// Starts on other lists.
    #[inline(always)]
    pub fn start(&mut self, lanes: Lanes, mut span: impl FnMut(usize) -> Span) {
        self.place = 0;
        self.open = lanes.filter(|lane| {
            let span = span(lane);
            self.spans[lane] = span;
            span.len > 0
        });
    }

    /// Starts on the rows of the elements in a column.
    pub fn start_rows(&mut self, lanes: Lanes, rows: &Adjacency, column: &Column) {
        self.start(lanes, |lane| rows.span(column[lane]));
    }

    /// Reads the next place into the column, and gives the lanes that have it, if any do.
    pub fn round(&mut self, entries: &[Element], column: &mut Column) -> Option<Lanes> {
        let lanes = self.open;
        if lanes.is_empty() {
            return None;
        }
        let place = self.place;
        self.place += 1;
        self.open = lanes.filter(|lane| {
            let Span { start, len } = self.spans[lane];
            column[lane] = entries[(start + place) as usize];
            place + 1 < len
        });
        Some(lanes)
    }

    /// Leaves the rest of some lists unread.
    pub fn close(&mut self, lanes: Lanes) {
        self.open = self.open - lanes;
    }
}

/// The elements that some words of a set stand for, from word number `first` on.
#[inline]
pub fn members(first: usize, words: &[u64]) -> impl Iterator<Item = Element> {
    let numbered = words.iter().enumerate();
    numbered.flat_map(move |(i, &word)| bits::members(first + i, word))
}
