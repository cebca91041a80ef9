//! Where the free variables of a normal form lie while its pebbles are placed.

use crate::eval::tuning::{ROUNDS_FOR_ALL_TUPLES, STEPS_FOR_ALL_TUPLES};
use crate::logic::Name;
use crate::structure::Element;

#[derive(Clone, Copy)]
pub enum Given<'a> {
    Tuple(&'a [Element]),
    /// Each anywhere in a set that the compiler has marked. They are placed as the first pebbles.
    /// This search may give up, with `Fault::Steps`.
    Among(&'a [Name]),
}

impl<'a> Given<'a> {
    pub fn tuple(self) -> &'a [Element] {
        match self {
            Given::Tuple(tuple) => tuple,
            Given::Among(_) => &[],
        }
    }

    pub fn marks(self) -> &'a [Name] {
        match self {
            Given::Tuple(_) => &[],
            Given::Among(marks) => marks,
        }
    }

    /// The limit on the number of rounds.
    pub fn rounds(self) -> u64 {
        match self {
            Given::Tuple(_) => u64::MAX,
            Given::Among(_) => ROUNDS_FOR_ALL_TUPLES,
        }
    }

    /// The limit on one round.
    pub fn steps(self) -> u64 {
        match self {
            Given::Tuple(_) => u64::MAX,
            Given::Among(_) => STEPS_FOR_ALL_TUPLES,
        }
    }
}
