//! Finite relational structures: elements `0..n` with names, compact relations, and the Gaifman
//! graph.
//!
//! Read `model` first, for `Structure`. Its parts are `elements` and `relation`, which is stored as
//! `bits` or as an `adjacency`. Structures come from `generators`, `forests`, `orders`, `union` and
//! `files`, each of which asks for `room` before it builds. A `sweep` finds the balls around all
//! elements.

pub mod adjacency;
pub mod bits;
pub mod elements;
pub mod files;
pub mod forests;
pub mod generators;
mod model;
mod orders;
pub mod relation;
mod room;
mod sweep;
mod tuning;
pub mod union;

pub use adjacency::{Adjacency, Walker};
pub use bits::Bits;
pub use elements::{Element, Elements, for_each_tuple};
pub use model::Structure;
pub use relation::Relation;
pub use room::make_room;
pub use sweep::Sweep;
pub use tuning::MAX_ELEMENTS;
