//! A session: named values, and the statements that made them.
//!
//! A statement sees the session read-only and yields an `Outcome`. The session takes on its changes
//! only if it succeeded, so a failure leaves everything as it was.
//!
//! From the top down, each part using only those after it:
//!
//! - `runner` is the `Session`. It carries out effects, and keeps what `undo` needs.
//! - `statement` runs one statement: a definition, or a command with its `expectation`.
//! - `abridge` puts the short names of types into its result.
//! - `causes` explains a statement that cannot be read, and `slips` remarks on a doubtful one.
//! - `commands` is the table, with a file for each topic. `replay` and `store` serve those that
//!   open and save sessions, and `revise` those that edit one.
//! - `present` has the pieces of output that several statements share.
//! - `call` is a command and one use of it. `parse` sorts its words by its `usage`, `arguments`
//!   reads them as values, and `recipe` builds the structures among them. `loops` cuts up a
//!   `:for`, which ends in another statement.
//! - `context` is what a statement sees, and `outcome` what it yields.
//! - `trace` is what a statement saw and bound, which spares it a second run after an edit.
//! - `naming` has the types that it names, and `numbering` the short names of earlier ones.
//! - `digest` is what the record keeps of a value, and `origin` the file that a session came from.
//! - `state` is what is saved, and `preferences` what is not. `users` is an index of the state,
//!   `reads` notes what a statement looks up in it, and `changes` what is bound in it.

mod abridge;
mod arguments;
mod call;
mod causes;
mod changes;
pub mod commands;
mod context;
mod digest;
pub mod expectation;
pub mod loops;
mod naming;
mod numbering;
mod orders;
mod origin;
pub mod outcome;
mod parse;
mod preferences;
mod present;
#[cfg(test)]
mod read_back_tests;
mod reads;
mod recipe;
mod replay;
mod revise;
mod runner;
mod slips;
pub mod state;
mod statement;
pub mod store;
mod trace;
mod tuning;
mod undo;
pub mod usage;
mod users;

pub use context::expand_home;
pub use outcome::Outcome;
pub use preferences::{Preferences, seconds};
pub use runner::Session;
pub use state::{State, Value};
