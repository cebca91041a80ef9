//! What each recent statement replaced, so that it can be taken back.

use std::collections::VecDeque;

use super::origin::Origin;
use super::tuning::{QUOTED_STATEMENT, UNDO_STEPS};
use super::{Preferences, State, Value};
use crate::logic::Name;

#[derive(Clone)]
pub struct UndoStep {
    pub statement: String,
    /// In the order of the changes.
    pub names: Vec<Rebound>,
    /// If the statement replaced the whole session.
    pub replaced: Option<Replaced>,
    entries: usize,
    graphs: bool,
}

#[derive(Clone)]
pub struct Replaced {
    pub state: State,
    pub origin: Option<Origin>,
    /// If an edit changed them.
    pub preferences: Option<Preferences>,
}

/// A name with what it was before.
#[derive(Clone)]
pub struct Rebound {
    pub name: Name,
    pub was: Option<Value>,
}

impl UndoStep {
    pub fn before(statement: &str, state: &State) -> Self {
        let statement = crate::base::text::shorten(
            statement.lines().next().unwrap_or_default(),
            QUOTED_STATEMENT,
        );
        UndoStep {
            statement,
            names: Vec::new(),
            replaced: None,
            entries: state.entries.len(),
            graphs: state.graphs,
        }
    }
}

#[derive(Clone, Default)]
pub struct History(VecDeque<UndoStep>);

impl History {
    /// Keeps `change`, unless it only asked a question.
    pub fn push(&mut self, change: UndoStep, now: &State) {
        let is_note = crate::syntax::script::note(&change.statement).is_some();
        if is_note
            || !change.names.is_empty()
            || change.replaced.is_some()
            || change.graphs != now.graphs
        {
            self.0.push_back(change);
            self.0.drain(..self.0.len().saturating_sub(UNDO_STEPS));
        }
    }

    pub fn last(&self) -> Option<&UndoStep> {
        self.0.back()
    }

    /// Takes back the last change, and the questions that were asked since. Returns the
    /// preferences to go back to, if any.
    pub fn undo(&mut self, state: &mut State, origin: &mut Option<Origin>) -> Option<Preferences> {
        let change = self.0.pop_back()?;
        let mut preferences = None;
        if let Some(earlier) = change.replaced {
            *state = earlier.state;
            *origin = earlier.origin;
            preferences = earlier.preferences;
        }
        for Rebound { name, was } in change.names.into_iter().rev() {
            state.bind(name, was);
        }
        state.entries.truncate(change.entries);
        state.graphs = change.graphs;
        preferences
    }
}
