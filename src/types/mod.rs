//! Neighbourhood types: the isomorphism classes of balls around one or more centres.
//!
//! A ball is cut out as a `patch`, with an index of its `places`, and its `canonical` numbering
//! makes it a `Type`, in `neighbourhood`. Read those first. The rest builds on them:
//!
//! - `census` counts the types in one structure, and `hanf` compares two.
//! - `enumerate` lists those of a class, as `shapes` with `decorations`, after an `estimate`.
//! - `pebbled` does both for what the matrix of a normal form can see.
//! - `formula` says a type in logic, and `sketch` draws it in characters.

mod canonical;
pub mod census;
mod decorations;
pub mod enumerate;
mod estimate;
pub mod formula;
pub mod hanf;
mod labelling;
mod neighbourhood;
pub mod patch;
pub mod pebbled;
mod places;
pub mod shapes;
pub mod sketch;
#[cfg(test)]
mod tests;
mod tuning;

pub use neighbourhood::{NAME_LENGTH, Type};
pub use patch::{Patch, Survey};
