//! The result of either route to Barthelmann-Schwentick normal form.

use std::sync::Arc;

use super::cost::{Cost, Prefer};
use super::explain::step::Step;
use super::legend::Legend;
use crate::base::{Fault, Result};
use crate::logic::comments::Comments;
use crate::logic::shape::Bsnf;
use crate::logic::{Class, Def};
use crate::types::Type;

pub struct NormalForm {
    pub def: Def,
    pub shape: Bsnf,
    /// Where it is equivalent to the input. This may be more than was asked for.
    pub class: Class,
    /// What the parts of the matrix say.
    pub comments: Comments,
    pub legend: Legend,
    /// Preferences that are cheap to try, and promise far less radius or size for a pebble or two.
    pub promising: Vec<Prefer>,
    /// The types that the paper's route speaks of, in order of appearance, some of them twice.
    pub types: Vec<Arc<Type>>,
}

impl NormalForm {
    /// Checks the shape of `def` as it is written.
    pub fn new(def: Def, class: Class) -> Result<Self> {
        let shape = Bsnf::check(&def.body)
            .ok_or_else(|| Fault::Internal.error("the result is not in normal form"))?;
        Ok(NormalForm {
            def,
            shape,
            class,
            comments: Comments::default(),
            legend: Legend::default(),
            promising: Vec::new(),
            types: Vec::new(),
        })
    }

    pub fn cost(&self) -> Cost {
        Cost {
            pebbles: self.shape.pebbles.len(),
            radius: self.shape.radius,
            size: u64::try_from(&self.def.size).unwrap_or(u64::MAX),
        }
    }

    pub fn step(&self, lemma: &'static str, reason: &str) -> Step {
        Step::new(
            lemma,
            reason,
            self.def.clone(),
            self.shape.pebbles.len(),
            self.shape.radius,
        )
    }
}
