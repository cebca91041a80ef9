//! Tests of the `focal` binary, as a user or a script meets it.
//!
//! `sandbox` runs it, and each other file tests one subject. `corpus`, `errors`, `examples` and
//! `manual` keep output in `snapshots`: `INSTA_UPDATE=always cargo test` writes those afresh.

mod automaton;
mod bad_input;
mod command_line;
mod conversion;
mod corpus;
#[cfg(unix)]
mod dialogue;
mod each;
mod editing;
mod equivalence;
mod errors;
mod examples;
mod explain;
mod families;
mod files;
mod floor;
mod formats;
mod games;
mod home;
mod ipynb;
mod kernel;
mod large;
mod lean;
mod manual;
mod notebook;
mod orders;
mod paper;
mod proofs;
mod read_back;
#[cfg(unix)]
mod recovery;
mod reference;
mod remarks;
mod replay;
mod sandbox;
mod sessions;
mod short_names;
#[cfg(unix)]
mod terminal;
mod tptp;
mod types;
