//! Normal forms.
//!
//! The default route to Barthelmann-Schwentick normal form counts local formulas that come from the input, where the
//! paper counts isomorphism types: `read`, `pin`, `localize`, `pebbles`, `branches`, `write`.

pub mod arena;
mod boolean;
mod branches;
pub mod bsnf;
mod candidates;
pub mod contact;
pub mod explain;
pub mod far;
pub mod gaifman;
pub mod localize;
mod measure;
pub mod normal_form;
pub mod order;
pub mod paper;
mod pebbles;
pub mod pin;
pub mod read;
mod rounds;
mod scatter;
pub mod separate;
pub mod term;
#[cfg(test)]
mod tests;
pub mod write;
