//! The game on two words, by composition. A word is a strict linear order, under any name, with
//! unary relations only.
//!
//! The chosen elements cut a word into gaps. From a partial isomorphism, Duplicator survives k
//! rounds iff she does so in each pair of gaps alone. So no tuple is ever searched: it is enough to
//! compare the rank types of gaps, which are words again.
//!
//! Read `types` for those, `duel` for the game, `contrast` for what tells two types apart, and
//! `sentence` for how that is written.

mod contrast;
mod duel;
mod sentence;
mod types;

pub use duel::Duel;
