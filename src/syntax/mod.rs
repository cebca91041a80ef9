//! From text to statements, with a place for every error.
//!
//! Read it in the order in which text passes through. `script` cuts text into statements, and
//! `words` cuts a command into arguments. A `Reader` hands a stretch of the rest to the `grammar`.
//! `statement` tells what it is, and `formulas` or `structures` gives the parse tree its meaning,
//! with the names of a `Scope` and of the statement's `preamble`.
//! If that fails, `diagnose` seeks the cause among the `lexemes`.

mod diagnose;
mod formulas;
mod grammar;
mod indices;
pub mod lexemes;
mod numbers;
pub mod preamble;
mod quoted;
mod reader;
mod scope;
pub mod script;
mod statement;
mod structures;
mod subscripts;
#[cfg(test)]
mod tests;
mod tuning;
pub mod words;

pub use diagnose::diagnose;
pub use reader::Reader;
pub use scope::{Scope, unknown};
pub use script::too_deep;
pub use statement::Expression;
pub use structures::{Argument, Recipe};
pub use tuning::max_nesting;
