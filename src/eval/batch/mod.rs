//! Runs a test for many elements at once, each in a *lane*.
//!
//! One element at a time, the evaluator looks at each test anew, and waits for each row that is not
//! in the cache before it learns which comes next. Here a test is looked at once for all lanes, and
//! their rows are fetched together. A lane does the same work as a `Frame` would: it drops out of a
//! conjunction or a loop as soon as its value is known.
//!
//! Read `lanes` first, then `run`, with `balls` for its balls and `fit` for the tests that it
//! takes. `image` follows the rows of a whole set.

mod balls;
mod fit;
mod image;
mod lanes;
mod run;
#[cfg(test)]
mod tests;

pub use fit::Fit;
pub use image::{image, spread};
pub use lanes::members;
pub use run::Batch;
