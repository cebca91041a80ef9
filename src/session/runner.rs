//! The session itself: it runs statements, and carries out their effects.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::context::{Context, Interpreter, Remains};
use super::digest::Content;
use super::origin::{self, Origin};
use super::outcome::{Effect, Outcome};
use super::preferences::Preferences;
use super::state::State;
use super::trace::{Trace, Traces};
use super::{statement, undo};
use crate::base::progress::Gauge;
use crate::base::{Budget, Result, bug};
use crate::outcome::Entry;
use crate::syntax::script;

#[derive(Clone, Default)]
pub struct Session {
    pub state: State,
    pub preferences: Preferences,
    /// Set from outside to stop the running statement.
    pub interrupted: Arc<AtomicBool>,
    /// Where statements report their progress, if anybody watches it.
    pub gauge: Option<Gauge>,
    /// The folder of the running script, against which it reads files.
    pub folder: PathBuf,
    /// Whether commands pass over the files that they would write.
    pub dry: bool,
    /// The files of the scripts that are running, which no command may write.
    pub scripts: Vec<PathBuf>,
    /// How many of them `:load` has started, one inside the other.
    depth: usize,
    /// Whether someone is there to answer a question.
    pub is_attended: bool,
    /// The file that the session was last saved to or opened from.
    origin: Option<Origin>,
    history: undo::History,
    traces: Traces,
}

impl Session {
    pub fn budget(&self) -> Budget {
        let budget = self.preferences.budget(&self.interrupted);
        budget.reporting_to(self.gauge.clone())
    }

    /// Whether there is work here that no file holds.
    pub fn is_unsaved(&self, budget: &Budget) -> bool {
        origin::is_unsaved(&self.state, self.origin.as_ref(), budget)
    }

    /// An empty session with the same settings, which writes no files.
    pub fn apart(&self) -> Session {
        Session {
            preferences: self.preferences.clone(),
            interrupted: self.interrupted.clone(),
            gauge: self.gauge.clone(),
            is_attended: self.is_attended,
            dry: true,
            ..Session::default()
        }
    }

    /// Runs one statement. A failed expectation is an `Ok` outcome with a `failure`, as it still
    /// has a result to show.
    pub fn run(&mut self, statement: &str) -> Result<Outcome> {
        self.perform(statement, false)
    }

    /// Like `run`, but a game that waits for a move is left for the caller to go on with, or to
    /// `commit`, and so is a `request`.
    pub fn offer(&mut self, statement: &str) -> Result<Outcome> {
        self.perform(statement, true)
    }

    fn perform(&mut self, statement: &str, can_wait: bool) -> Result<Outcome> {
        let text = if script::ends_in_prose(statement) {
            statement
        } else {
            script::trim(statement)
        };
        let budget = self.budget();
        self.state.watch.start();
        let context = self.context(can_wait);
        let run = || statement::run(&context, text, &budget);
        let result = bug::guard("this statement", run);
        let inputs = context.inputs.into_inner();
        let reads = self.state.watch.stop();
        let mut outcome = result??;
        outcome.inputs = inputs;
        outcome.reads = reads;
        if outcome.failure.is_none() && !(can_wait && outcome.turn.is_some()) {
            self.commit(text, &mut outcome);
        }
        Ok(outcome)
    }

    pub fn commit(&mut self, text: &str, outcome: &mut Outcome) {
        let mut change = undo::UndoStep::before(text, &self.state);
        let origin = self.origin.clone();
        let reads = std::mem::take(&mut outcome.reads);
        let mut trace = Trace::new(&self.state, reads, &self.folder, &self.preferences);
        for effect in std::mem::take(&mut outcome.effects) {
            match effect {
                Effect::Bind(name, value) => {
                    let was = trace.bind(&mut self.state, &name, value);
                    change.names.push(undo::Rebound { name, was });
                }
                Effect::Graphs(graphs) => self.state.graphs = graphs,
                Effect::Prefer(preferences) => self.preferences = preferences,
                Effect::Reset(preferences) => {
                    let was = std::mem::replace(&mut self.preferences, preferences);
                    if let Some(replaced) = &mut change.replaced {
                        replaced.preferences = Some(was);
                    }
                }
                Effect::Replace(state) => {
                    change.replaced = Some(undo::Replaced {
                        state: std::mem::replace(&mut self.state, *state),
                        origin: origin.clone(),
                        preferences: None,
                    })
                }
                Effect::Origin(origin) => self.origin = origin,
                Effect::Undo => {
                    if let Some(earlier) = self.history.undo(&mut self.state, &mut self.origin) {
                        self.preferences = earlier;
                    }
                    return;
                }
            }
        }
        if !outcome.is_aside {
            let names = change.names.iter().map(|rebound| &rebound.name);
            let bindings = names.map(|name| (name, self.state.get(name)));
            let content = Content::new(bindings, std::mem::take(&mut outcome.inputs));
            let entry = Arc::new(Entry {
                text: text.into(),
                fields: content.attach(outcome.fields.clone()),
                blocks: outcome.blocks.clone(),
            });
            self.traces.add(&entry, Arc::new(trace));
            self.state.entries.push(entry);
        }
        self.history.push(change, &self.state);
    }

    fn context(&self, can_wait: bool) -> Context<'_> {
        Context {
            state: &self.state,
            preferences: &self.preferences,
            interrupted: &self.interrupted,
            folder: &self.folder,
            dry: self.dry,
            scripts: &self.scripts,
            depth: self.depth,
            is_attended: self.is_attended,
            can_wait,
            origin: self.origin.as_ref(),
            last_change: self.history.last().map(|change| change.statement.as_str()),
            interpreter: self,
            numbers: &[],
            inputs: Default::default(),
            noticed: Default::default(),
            naming: Default::default(),
        }
    }
}

impl Interpreter for Session {
    fn for_script(&self, path: &Path) -> Box<dyn Interpreter> {
        Box::new(Session {
            folder: path.parent().unwrap_or(path).into(),
            scripts: [&self.scripts[..], &[path.into()]].concat(),
            depth: self.depth + 1,
            is_attended: false,
            ..self.clone()
        })
    }

    fn emptied(&self, dry: bool) -> Box<dyn Interpreter> {
        Box::new(Session {
            state: State::default(),
            dry,
            ..self.clone()
        })
    }

    fn run(&mut self, statement: &str) -> Result<Outcome> {
        Session::run(self, statement)
    }

    fn run_in(&self, context: &Context, statement: &str, budget: &Budget) -> Result<Outcome> {
        statement::run(context, statement, budget)
    }

    fn seek_in(&mut self, folder: PathBuf) {
        self.folder = folder;
    }

    fn state(&self) -> &State {
        &self.state
    }

    fn state_mut(&mut self) -> &mut State {
        &mut self.state
    }

    fn preferences_mut(&mut self) -> &mut Preferences {
        &mut self.preferences
    }

    fn traces(&self) -> &Traces {
        &self.traces
    }

    fn finish(self: Box<Self>) -> Remains {
        Remains {
            state: self.state,
            preferences: self.preferences,
            origin: self.origin,
        }
    }
}
