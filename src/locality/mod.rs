//! Stage 1: an equivalent term in which each quantifier ranges over a ball or starts a sentence.
//!
//! Read in this order; docs/lemmas.md has the proofs.
//!
//! 1. `pin`, `order` and `known` prepare a term. `world` localizes one that keeps everything near.
//! 2. `localize` takes its quantifiers from the inside out. It ties each to a ball by `contact`, or
//!    sorts its far witnesses into kinds by `separate`. Of those, `pair` drops some.
//! 3. A rule says that such a `loose` quantifier has far witnesses: by counting in `far`, by a
//!    `group` of scattered pebbles in `scatter`, by basic local sentences in `gather`. `ask` and
//!    `tally` refine `scatter`, and `crowds` extends `gather`.
//! 4. `oracle` drops empty kinds and merges equal ones, by a SAT solver on one `ball`.
//! 5. What was done with each quantifier is kept as a `record`.

pub mod ask;
mod ball;
pub mod contact;
mod crowds;
pub mod far;
pub mod gather;
pub mod group;
pub mod known;
pub mod localize;
pub mod loose;
mod oracle;
pub mod order;
mod pair;
pub mod pin;
pub mod record;
pub mod scatter;
pub mod separate;
mod tally;
mod tuning;
pub mod world;
