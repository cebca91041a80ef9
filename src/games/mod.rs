//! Ehrenfeucht-Fraïssé games on two structures, called sides 0 and 1.
//!
//! Spoiler wins the game of k rounds iff a sentence of rank k is true on side 0 and false on
//! side 1. The game is decided by comparing rank types, rank by rank, and the sentence is read off
//! the first two that differ.
//!
//! Read `diagram` and `rank_types` for what is compared, `board` and `game` for the state, and
//! `decide` for the search, which `locality` shortens. `separate` finds the sentence, as a
//! `property`. `local` is the local game, and `strategy` plays. On linear orders `words`
//! takes the place of the search.

mod board;
mod decide;
mod diagram;
mod game;
pub mod local;
mod locality;
mod property;
mod rank_types;
mod separate;
mod strategy;
#[cfg(test)]
mod tests;
mod tuning;
mod words;

pub use game::{Game, Position};
