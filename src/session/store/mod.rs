//! Saved sessions. `docs/session-format.md` describes the file.
//!
//! Read `records` for what is stored, and `frame` for the bytes around it. `encode` and `decode` go
//! between a session and its records. `file` saves and loads a whole session, `journal` one change
//! at a time, which `salvage` reads back. `named` finds the sessions in the data folder.
//! `short_names` numbers the types of a file that has no numbers for them.

mod decode;
mod encode;
mod file;
mod frame;
pub mod journal;
mod named;
mod paragraph;
mod picture;
mod proof;
mod records;
pub mod salvage;
mod short_names;
#[cfg(test)]
mod tests;

pub use file::{Opened, backup, is_session_file, load, save};
pub use named::{folder, named, saved};
