//! What a statement yields, as data. Text, JSON and notebooks are views of it.
//!
//! A statement has `block`s for people, `fields` for programs, and at most one `answer`. An `entry`
//! is what a session keeps of it. Fields become JSON in `json`, and nowhere else. `runs` reads
//! those of a `:for` as columns. A `proof` and a `paragraph` are blocks with parts of their own,
//! and `weight` tells what presenting a result will cost.
//!
//! The shell and the library share three views: `text` for blocks, `report` for an error with its
//! place, and `json_line` for the fields with any error.

mod answer;
mod block;
mod entry;
mod fields;
mod json;
pub mod json_line;
pub mod paragraph;
pub mod proof;
pub mod report;
pub mod runs;
pub mod text;
mod tuning;
mod weight;

pub use answer::{Answer, Evidence, Player, Question};
pub use block::{Block, Cell, Tone};
pub use entry::Entry;
pub use fields::{Datum, Fields, strings};
pub use tuning::LONG_PROOF;
pub use weight::{Bill, Weigh};
