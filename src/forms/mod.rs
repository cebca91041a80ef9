//! Normal forms.
//!
//! Start at `bsnf`, the default route to Barthelmann-Schwentick normal form. It takes a `request`,
//! compares candidates by their `cost`, and gives a `normal_form` with its `legend`. `gaifman` runs
//! the same stage 1 with another rule for far witnesses. Both use `recognise` to find the user's
//! names again, `explain` to tell their steps, and `derivation` to prove them. `shorten` trims the
//! matrix of a BSNF. `paper` is the route through all isomorphism types.

pub mod bsnf;
mod cost;
pub mod derivation;
pub mod explain;
pub mod gaifman;
pub mod legend;
#[cfg(test)]
mod legend_tests;
pub mod normal_form;
pub mod paper;
mod recognise;
mod request;
mod shorten;
#[cfg(test)]
mod tests;
mod tuning;
#[cfg(test)]
mod writing_tests;
