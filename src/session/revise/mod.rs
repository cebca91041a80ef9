//! Makes the session that the record would have given with one statement changed or left out.
//!
//! It is built from nothing, in a copy that writes no files. A statement is taken over with its
//! values if they are still at hand and all that it looked up is as it was. Any other is run again.
//! `recall` finds the values of statements that came from a saved file, and `changes` words what
//! has become of a result.

mod changes;
mod recall;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::context::{Context, Interpreter};
use super::digest::Content;
use super::replay::{command, data_folder};
use super::trace::{Binding, Trace};
use super::{Outcome, Preferences, State, expectation};
use crate::base::{Error, Fault, Result};
use crate::outcome::Entry;
use crate::syntax::script;
use changes::Changed;

pub struct Revision<'a> {
    /// The place of the statement in the record, from 0.
    pub index: usize,
    /// What takes its place, if anything does.
    pub text: Option<&'a str>,
    pub is_recordable: fn(&str) -> bool,
}

#[derive(Default)]
pub struct Revised {
    pub state: State,
    /// If a `:set` was changed.
    pub preferences: Option<Preferences>,
    /// That of the new statement.
    pub outcome: Outcome,
    /// The places in the old record of the statements that were run again.
    pub rerun: Vec<usize>,
    pub changes: Vec<Finding>,
    /// The expectations that no longer hold. `state` has them with the new result.
    pub unmet: Vec<Finding>,
    /// The files that statements would have written.
    pub unwritten: Vec<String>,
}

/// Something to say about a statement.
pub struct Finding {
    /// Its place in the old record.
    pub index: usize,
    pub said: String,
}

/// A statement that does not run.
pub struct Obstacle {
    pub index: usize,
    pub error: Error,
}

struct Reviser<'a> {
    context: &'a Context<'a>,
    revision: &'a Revision<'a>,
    fresh: Box<dyn Interpreter>,
    traces: Vec<Option<Arc<Trace>>>,
    recalled: Vec<Option<Vec<Binding>>>,
    /// As the `:set` statements so far have left them.
    preferences: Preferences,
    /// Whether each name has the very value that it had at this point of the old record.
    is_as_before: bool,
    changed: Changed,
    revised: Revised,
}

fn is_setting(statement: &str) -> bool {
    command(statement) == Some("set")
}

pub fn revise(context: &Context, revision: &Revision) -> std::result::Result<Revised, Obstacle> {
    let entries = &context.state.entries;
    let traces = context.interpreter.traces().of(entries);
    let first = traces.iter().flatten().next();
    let mut reviser = Reviser {
        context,
        revision,
        fresh: context.interpreter.emptied(true),
        preferences: first
            .map_or(context.preferences, |it| &it.preferences)
            .clone(),
        recalled: recall::bindings(context.state, &traces),
        traces,
        is_as_before: true,
        changed: Changed::default(),
        revised: Revised::default(),
    };
    let obstacle = |index| move |error| Obstacle { index, error };
    let is_note = |text: &str| script::note(text).is_some();
    let old = &entries[revision.index].text;
    if is_note(old) && revision.text.is_none_or(is_note) {
        // Nothing depends on a note, so no value has to be found again.
        let state = reviser.fresh.state_mut();
        state.clone_from(context.state);
        let later = state.entries.split_off(revision.index + 1);
        state.entries.pop();
        reviser.replace().map_err(obstacle(revision.index))?;
        reviser.fresh.state_mut().entries.extend(later);
        return Ok(reviser.finish());
    }
    for index in 0..entries.len() {
        let step = match context.fresh_budget().check() {
            Err(error) if error.fault == Fault::Interrupted => Err(error),
            _ if index == revision.index => reviser.replace(),
            _ => reviser.repeat(index),
        };
        step.map_err(obstacle(index))?;
    }
    if is_setting(old) || revision.text.is_some_and(is_setting) {
        reviser.revised.preferences = Some(reviser.preferences.clone());
    }
    Ok(reviser.finish())
}

impl<'a> Reviser<'a> {
    fn old(&self, index: usize) -> &'a Arc<Entry> {
        &self.context.state.entries[index]
    }

    fn last(&self) -> Arc<Entry> {
        let last = self.fresh.state().entries.last();
        last.expect("a statement was just recorded").clone()
    }

    /// What a statement bound in the old record, if that is at hand.
    fn bindings(&self, index: usize) -> Option<Vec<Binding>> {
        match &self.traces[index] {
            Some(trace) => trace.bindings(),
            None => self.recalled[index].clone(),
        }
    }

    fn replace(&mut self) -> Result<()> {
        let index = self.revision.index;
        let old = self.old(index);
        let has_bound = self.bindings(index).is_none_or(|bound| !bound.is_empty());
        self.is_as_before &= !has_bound && !is_setting(&old.text);
        let Some(text) = self.revision.text else {
            self.changed.note(Some(old), None, None);
            return Ok(());
        };
        let outcome = self.run(index, text)?;
        if let Some(error) = outcome.failure {
            return Err(error);
        }
        self.is_as_before &= !is_setting(text);
        self.changed.note(Some(old), Some(&self.last()), None);
        self.revised.unwritten.extend(changes::file(&self.last()));
        self.revised.outcome = outcome;
        Ok(())
    }

    fn repeat(&mut self, index: usize) -> Result<()> {
        let old = self.old(index);
        if let Some(bindings) = self.bindings(index).filter(|_| self.is_unaffected(index)) {
            let state = self.fresh.state_mut();
            for (name, value) in bindings {
                self.changed.forget(&name);
                state.bind(name, value);
            }
            state.entries.push(old.clone());
            return Ok(());
        }
        let outcome = self.run(index, &old.text)?;
        if let Some(error) = outcome.failure {
            let updated = (outcome.answer).filter(|_| error.fault == Fault::Expectation);
            let updated = updated.and_then(|answer| expectation::with(&old.text, &error, &answer));
            let Some(text) = updated else {
                return Err(error);
            };
            if self.run(index, &text)?.failure.is_some() {
                return Err(error);
            }
            let said = error.message.clone();
            self.revised.unmet.push(Finding { index, said });
        }
        if is_setting(&old.text) {
            return Ok(());
        }
        let new = self.last();
        let trace = self.fresh.traces().last();
        let said = (self.changed).describe(old, &new, trace.as_deref(), self.fresh.state());
        let renamed = changes::renamed_types(&new, self.context.state, self.fresh.state());
        let said = [said, renamed]
            .into_iter()
            .flatten()
            .reduce(|a, b| format!("{a}; {b}"));
        self.changed.note(Some(old), Some(&new), trace.as_deref());
        if said.is_some() {
            self.revised.unwritten.extend(changes::file(&new));
        }
        (self.revised.changes).extend(said.map(|said| Finding { index, said }));
        self.revised.rerun.push(index);
        Ok(())
    }

    fn is_unaffected(&self, index: usize) -> bool {
        let old = self.old(index);
        let is_later = index > self.revision.index;
        if script::note(&old.text).is_some() {
            return true;
        }
        match &self.traces[index] {
            _ if is_setting(&old.text) => false,
            Some(trace) if is_later && trace.has_read_file => false,
            None if is_later && recall::has_read_file(old) => false,
            _ if self.is_as_before => true,
            Some(trace) => {
                trace.preferences.ascii == self.preferences.ascii && trace.fits(self.fresh.state())
            }
            None => false,
        }
    }

    /// Runs `text` in the place of an old statement, with the budget that holds today.
    fn run(&mut self, index: usize, text: &str) -> Result<Outcome> {
        let unrecordable = || {
            let name = command(text).unwrap_or_default();
            let message = format!("`:{name}` is never recorded, so it cannot take this place");
            Fault::Input.error(message).at(0..name.len() + 1)
        };
        if !(self.revision.is_recordable)(text) {
            return Err(unrecordable());
        }
        let mut preferences = self.preferences.clone();
        if !is_setting(text) {
            preferences.timeout = self.context.preferences.timeout;
            preferences.megabytes = self.context.preferences.megabytes;
        }
        *self.fresh.preferences_mut() = preferences;
        self.fresh.seek_in(self.folder(index));
        let outcome = self.fresh.run(text)?;
        if outcome.failure.is_some() {
            return Ok(outcome);
        }
        if outcome.is_aside {
            return Err(unrecordable());
        }
        if is_setting(text) {
            self.preferences = self.fresh.preferences_mut().clone();
        }
        let bound = self.fresh.traces().last().and_then(|it| it.bindings());
        let is_question = |bound: Option<Vec<Binding>>| bound.is_some_and(|all| all.is_empty());
        self.is_as_before &=
            is_question(bound) && (is_setting(text) || is_question(self.bindings(index)));
        Ok(outcome)
    }

    /// Where a statement sought its files. One from a saved file does as in a replay.
    fn folder(&self, index: usize) -> PathBuf {
        if let Some(trace) = &self.traces[index] {
            return trace.folder.clone();
        }
        let found = Content::read(&self.old(index).fields).and_then(|content| content.found);
        let origin = self.context.origin.map(|origin| origin.folder());
        data_folder(origin.unwrap_or(Path::new("")), found)
    }

    fn finish(self) -> Revised {
        let traces = self.context.interpreter.traces();
        let mut state = self.fresh.finish().state;
        // A session is known by its last entry, and this one is not the one that was saved.
        if let Some(last) = state.entries.last_mut() {
            let trace = traces.of(std::slice::from_ref(last)).pop().flatten();
            *last = Arc::new(Entry {
                text: last.text.clone(),
                fields: last.fields.clone(),
                blocks: last.blocks.clone(),
            });
            if let Some(trace) = trace {
                traces.add(last, trace);
            }
        }
        Revised {
            state,
            ..self.revised
        }
    }
}
