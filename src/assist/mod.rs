//! Help with a statement that is still being typed, for the prompt and for Jupyter alike.
//!
//! `cursor` reads a command as far as it goes. From that, `complete` offers what fits next, and
//! `hint` says what is still missing.

pub mod complete;
pub mod cursor;
pub mod hint;
mod tuning;
