//! How the commands speak of a whole session.

use crate::base::text;
use crate::logic::names::is_short;
use crate::session::{Outcome, State};

/// The start of an outcome about a whole session.
pub fn about(state: &State) -> Outcome {
    Outcome::default()
        .field("statements", state.entries.len())
        .aside()
}

pub fn contents(state: &State) -> String {
    let statements = text::counted(state.entries.len(), "statement");
    let long = state.values().filter(|(name, _)| !is_short(name));
    let names = text::counted(long.count(), "name");
    format!("{statements} and {names}")
}
