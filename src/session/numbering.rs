//! The numbers behind the short names of types, such as `@3`.
//!
//! A short name is bound like any other, so it is saved, undone and replayed like any other. This
//! is the index from a type back to its number.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::Map;
use crate::types::Type;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Numbering {
    numbers: Map<Arc<Type>, u64>,
    taken: BTreeSet<u64>,
}

impl Numbering {
    pub fn of(&self, ty: &Type) -> Option<u64> {
        self.numbers.get(ty).copied()
    }

    /// The number of the next type that appears.
    pub fn next(&self) -> u64 {
        self.taken.last().map_or(1, |last| last + 1)
    }

    pub fn enter(&mut self, number: u64, ty: &Arc<Type>) {
        self.numbers.insert(ty.clone(), number);
        self.taken.insert(number);
    }

    pub fn remove(&mut self, number: u64, ty: &Type) {
        self.numbers.remove(ty);
        self.taken.remove(&number);
    }
}
