//! Normal forms.
//!
//! The default route to Barthelmann-Schwentick normal form counts local formulas that come from the input, where the
//! paper counts isomorphism types: `read`, `pin`, `localize`, `pebbles`, `branches`, `write`.

pub mod arena;
mod ball;
mod boolean;
mod branches;
pub mod bsnf;
mod candidates;
pub mod contact;
pub mod explain;
pub mod far;
pub mod gaifman;
mod layout;
pub mod localize;
pub mod measure;
pub mod normal_form;
mod oracle;
pub mod order;
pub mod paper;
mod pebbles;
pub mod pin;
pub mod read;
mod recognise;
mod rounds;
mod scatter;
pub mod separate;
mod single;
pub mod term;
#[cfg(test)]
mod tests;
pub mod write;
