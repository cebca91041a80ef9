//! The steps of a conversion, for a reader.

use crate::logic::Def;

pub struct Step {
    pub reason: String,
    pub formula: Def,
    pub pebbles: usize,
    pub radius: u64,
}

impl Step {
    pub fn new(reason: impl Into<String>, formula: Def, pebbles: usize, radius: u64) -> Self {
        Step {
            reason: reason.into(),
            formula,
            pebbles,
            radius,
        }
    }
}
