//! How the commands speak of a whole session.

use crate::base::text;
use crate::logic::names::is_short;
use crate::session::call::Call;
use crate::session::{Outcome, State, origin};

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

/// A warning for a statement that replaces the session, if no file holds that.
pub fn set_aside(call: &Call) -> Option<String> {
    let state = call.context.state;
    origin::is_unsaved(state, call.context.origin, call.budget).then(|| {
        format!(
            "set aside {} that no file holds; until you leave focal, `:undo` brings that work back",
            text::counted(state.entries.len(), "statement")
        )
    })
}

/// The same for opening a session, which a script does on purpose.
pub fn set_aside_at_prompt(call: &Call) -> Option<String> {
    call.context.is_attended.then(|| set_aside(call))?
}
