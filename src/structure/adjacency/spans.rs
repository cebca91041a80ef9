//! Neighbour lists as places in their one array, for loops that read many lists side by side.

use super::Adjacency;
use crate::structure::Element;

/// Where a list lies in an array.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: u32,
    pub len: u32,
}

/// The entries that are compared at once: those of one 128-bit register.
const WINDOW: usize = 4;

impl Adjacency {
    /// All lists, one after another.
    #[inline]
    pub fn entries(&self) -> &[Element] {
        &self.targets
    }

    /// Where the list of `a` lies in `entries`.
    #[inline]
    pub fn span(&self, a: Element) -> Span {
        let end = self.starts[a as usize + 1];
        let start = self.starts[a as usize];
        Span {
            start,
            len: end - start,
        }
    }

    /// Like `contains`, but short lists all take the same branches. So the processor can go on to
    /// the next question while it waits for this list.
    #[inline]
    pub fn contains_evenly(&self, a: Element, b: Element) -> bool {
        let Span { start, len } = self.span(a);
        match self.targets[start as usize..].first_chunk::<WINDOW>() {
            Some(window) if len as usize <= WINDOW => {
                let hit = |i: usize| u32::from(window[i] == b) << i;
                (0..WINDOW).fold(0, |hits, i| hits | hit(i)) & ((1 << len) - 1) != 0
            }
            _ => self.contains(a, b),
        }
    }
}
