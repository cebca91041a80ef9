//! From text to statements, with a place for every error.
//!
//! Read it in the order in which text passes through. `script` cuts text into statements, and
//! `words` cuts a command into arguments. A `Reader` hands a stretch of the rest to the `grammar`.
//! `statement` tells what it is, and `formulas` or `structures` gives the parse tree its meaning,
//! with the names of a `Scope` and of the statement's `preamble`.
//!
//! Number parameters build on that. `numbers` does their arithmetic, `subscripts` puts them into
//! names, and `indices` runs them for a big connective. `clause` makes a statement part of a
//! `family`, `members` reads it for given numbers, and `outline` spells it for the echo.
//!
//! What is refused is respelled by `loose`, and read again.
//! If that fails too, `diagnose` seeks the cause among the `lexemes`.

mod arities;
mod clause;
mod diagnose;
mod family;
mod formulas;
mod grammar;
mod indices;
pub mod lexemes;
mod loose;
mod members;
mod numbers;
mod outline;
pub mod preamble;
mod quoted;
mod reader;
mod scope;
pub mod script;
mod sentence;
mod statement;
mod structures;
mod subscripts;
#[cfg(test)]
mod tests;
mod tuning;
pub mod words;

pub use diagnose::diagnose;
pub use family::{Clause, Family, Meaning, Member, MemberId, numberings};
pub use outline::Mark;
pub use reader::Reader;
pub use scope::{Scope, unknown};
pub use script::too_deep;
pub use statement::Expression;
pub use structures::{Argument, Recipe};
pub use tuning::max_nesting;
