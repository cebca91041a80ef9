//! The values of statements that left no trace, as those of a saved session. The record has the
//! digest of each, and the session still has the last value of each name.

use std::sync::Arc;

use crate::base::Set;
use crate::outcome::{Datum, Entry};
use crate::session::digest::{self, Content};
use crate::session::replay::command;
use crate::session::trace::{Binding, Trace};
use crate::session::{State, Value};

/// The commands whose digests list all that they bind. Others may bind types, which have none.
const PLAIN: [&str; 16] = [
    "note", "drop", "show", "eval", "count", "answers", "pebbles", "bsnf", "gnf", "equiv", "valid",
    "sat", "game", "play", "export", "import",
];

/// For each entry without a trace, what it bound, if `state` still has all of that.
pub fn bindings(state: &State, traces: &[Option<Arc<Trace>>]) -> Vec<Option<Vec<Binding>>> {
    let mut found = vec![None; traces.len()];
    let mut rebound = Set::<String>::default();
    for (index, entry) in state.entries.iter().enumerate().rev() {
        // An early release did not say what this one rebound.
        let Some(content) = Content::read(&entry.fields) else {
            break;
        };
        if traces[index].is_none() && is_plain(entry) {
            found[index] = of_entry(state, &content, &rebound);
        }
        rebound.extend(content.bound.iter().map(|(name, _)| name.into()));
    }
    found
}

/// The paper's route names the types of its result.
fn is_plain(entry: &Entry) -> bool {
    let is_papers = matches!(entry.fields.get("route"), Some(Datum::Text(own)) if own == "paper");
    !is_papers && command(&entry.text).is_none_or(|it| PLAIN.contains(&it))
}

fn of_entry(state: &State, content: &Content, rebound: &Set<String>) -> Option<Vec<Binding>> {
    let binding = |(name, wanted): (&str, &Datum)| {
        if *wanted == Datum::Nothing {
            return Some((name.into(), None));
        }
        // `it` is soon rebound, but mostly has a second name.
        let names = content.bound.iter().map(|(own, _)| own);
        let value = names
            .filter(|own| (*own == name || name == "it") && !rebound.contains(*own))
            .filter_map(|own| state.get(own))
            .filter(|value| matches!(value, Value::Formula(_) | Value::Structure(_)))
            .find(|value| digest::of_binding(Some(value)) == *wanted)?;
        Some((name.into(), Some(value.clone())))
    };
    content.bound.iter().map(binding).collect()
}

pub fn has_read_file(entry: &Entry) -> bool {
    command(&entry.text) == Some("import")
        || Content::read(&entry.fields).is_some_and(|content| !content.loaded.is_empty())
}
