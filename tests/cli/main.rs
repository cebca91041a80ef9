//! Tests of the `focal` binary, as a user or a script meets it.

mod automaton;
mod bad_input;
mod command_line;
mod conversion;
mod equivalence;
mod examples;
mod files;
mod floor;
mod games;
mod large;
mod notebook;
mod paper;
mod sandbox;
mod sessions;
#[cfg(unix)]
mod terminal;
mod tptp;
mod types;
