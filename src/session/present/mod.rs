//! The pieces of output that several statements share. Command files use these, and not each other.

pub mod answers;
pub mod comparison;
pub mod conversion;
pub mod explanation;
pub mod family;
pub mod legend;
pub mod pictures;
mod proof;
pub mod proved;
mod reasons;
pub mod room;
pub mod runs;
pub mod show;
pub mod types;
pub mod values;
pub mod verified;
