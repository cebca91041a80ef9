//! A conversion, told as a textbook would. All that is said comes from the converter's records.
//!
//! `step` has the result, as data. A `story` collects the steps, and its `voice` puts terms into
//! words, with the names of its `lexicon`. The other files follow the conversion:
//!
//! | File | Tells |
//! | --- | --- |
//! | `prepare` | What is done before stage 1 |
//! | `sites`, `quantifiers` | Stage 1, from the inside out |
//! | `far`, `scattered` | Far witnesses, without pebbles and with them |
//! | `tree`, `cases`, `groups` | Stage 2: the disjuncts, and the pebbles of each |
//! | `bsnf`, `gaifman` | The whole of each conversion, with its end |

pub mod bsnf;
mod cases;
mod far;
pub mod gaifman;
mod groups;
mod lexicon;
mod prepare;
mod quantifiers;
mod scattered;
mod sites;
pub mod step;
mod story;
#[cfg(test)]
mod tests;
mod tree;
mod voice;
