//! Runs statements, shows their outcomes, and keeps the exit status.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use colored::Colorize;

use super::console::Console;
use super::play::Dialogue;
use super::progress;
use crate::base::{Budget, Error, Fault, bug};
use crate::notebook::jupyter::read;
use crate::outcome::{Datum, json_line, report};
use crate::session::outcome::Request;
use crate::session::store::journal::Journal;
use crate::session::{Outcome, Session};
use crate::syntax::script::{self, Statement};

#[derive(Clone, Copy, PartialEq)]
pub enum Source<'a> {
    File(&'a Path),
    Argument,
    Prompt,
}

pub struct Runner {
    pub session: Session,
    pub console: Console,
    pub keep_going: bool,
    /// Whether only failures are shown.
    pub is_quiet: bool,
    pub failures: usize,
    /// The statements whose values a replay could not compare.
    pub uncompared: usize,
    pub journal: Option<Journal>,
    /// That of the first failure.
    pub status: u8,
    /// That of the last outcome, if it failed.
    pub last_fault: Option<Fault>,
    pub has_quit: bool,
    /// What the last statement has left to the prompt.
    pub request: Option<Request>,
    /// The number of the notebook's cell that is running.
    cell: Option<usize>,
}

impl Runner {
    pub fn new(mut session: Session, console: Console, keep_going: bool) -> Self {
        session.gauge = progress::gauge(console.json);
        Runner {
            session,
            console,
            keep_going,
            is_quiet: false,
            failures: 0,
            uncompared: 0,
            journal: None,
            status: 0,
            last_fault: None,
            has_quit: false,
            request: None,
            cell: None,
        }
    }

    /// Whether no more statements are to run, Ctrl-C aside.
    pub fn is_finished(&self) -> bool {
        self.has_quit || self.console.is_closed() || (self.status != 0 && !self.keep_going)
    }

    pub fn is_stopped(&self) -> bool {
        self.is_finished() || (self.status != 0 && self.session.interrupted.load(Relaxed))
    }

    /// Lets statements run again after a failure or Ctrl-C.
    pub fn resume(&mut self) {
        self.status = 0;
        self.forget_interrupt();
    }

    /// Lets statements run again after Ctrl-C, and keeps the status.
    pub fn forget_interrupt(&mut self) {
        self.session.interrupted.store(false, Relaxed);
    }

    pub fn file(&mut self, path: &Path) {
        match read::scripts(path, &self.session.budget()) {
            Ok(scripts) => {
                let outer = std::mem::replace(
                    &mut self.session.folder,
                    path.parent().unwrap_or(path).to_owned(),
                );
                self.session.scripts.push(path.into());
                for script in scripts {
                    self.cell = script.cell;
                    self.script(&script.text, Source::File(script.name(path).as_ref()));
                }
                self.cell = None;
                self.session.scripts.pop();
                self.session.folder = outer;
            }
            Err(error) => self.fail(&error),
        }
    }

    pub fn script(&mut self, text: &str, source: Source) {
        let statements = script::split(text).statements;
        for statement in &statements {
            if self.is_stopped() {
                break;
            }
            let is_unseen = matches!(source, Source::File(_))
                || (source == Source::Prompt && statements.len() > 1);
            self.statement(statement, source, is_unseen);
        }
    }

    pub fn statement(&mut self, statement: &Statement, source: Source, echo: bool) {
        if let Err(error) = bug::guard("the shell", || self.answer(statement, source, echo)) {
            self.present(
                Outcome::failed(error),
                Some(statement),
                source,
                Duration::ZERO,
            );
        }
    }

    fn answer(&mut self, statement: &Statement, source: Source, echo: bool) {
        if echo && !self.is_quiet && !self.console.json && script::is_command(statement.text) {
            let shown = self.console.view(false).plain(statement.text);
            self.console
                .print(&format!("{} {}\n", ">".dimmed(), shown.bold()));
        }
        let start = Instant::now();
        let mut outcome = self.run(statement.text);
        if outcome
            .question
            .take()
            .filter(|_| self.session.is_attended)
            .is_some_and(|question| self.console.keyboard.confirm(&question))
        {
            outcome = self.run(&script::forced(statement.text));
        }
        if self.can_play() {
            let dialogue = Dialogue {
                session: &mut self.session,
                console: &mut self.console,
            };
            outcome = dialogue.converse(script::trim(statement.text), outcome);
        }
        self.has_quit |= outcome.quits;
        self.request = outcome.request.take();
        let time = start.elapsed();
        self.write_journal();
        let show = || self.present(outcome, Some(statement), source, time);
        if let Err(error) = bug::guard("showing the result", show) {
            self.present(Outcome::failed(error), Some(statement), source, time);
        }
    }

    /// Whether the moves of a game are asked for.
    fn can_play(&self) -> bool {
        self.session.is_attended && !self.console.json
    }

    fn run(&mut self, text: &str) -> Outcome {
        let run = if self.can_play() {
            Session::offer
        } else {
            Session::run
        };
        progress::during(&mut self.session, |session| {
            session.budget().check()?;
            run(session, text)
        })
        .unwrap_or_else(Outcome::failed)
    }

    fn write_journal(&mut self) {
        let Some(journal) = &mut self.journal else {
            return;
        };
        // What has been computed is kept, whatever the budget of a statement is.
        let unlimited = Budget::new(Duration::MAX, u64::MAX, Default::default());
        let record = || journal.record(&self.session.state, &unlimited);
        if let Err(error) = bug::guard("the journal", record).flatten() {
            self.journal = None;
            self.console.complain(&format!(
                "warning: this session is no longer journalled, so use :save ({})\n",
                error.message
            ));
        }
    }

    /// Reports an error that belongs to no statement.
    pub fn fail(&mut self, error: &Error) {
        self.present(
            Outcome::failed(error.clone()),
            None,
            Source::Argument,
            Duration::ZERO,
        );
    }

    fn present(
        &mut self,
        outcome: Outcome,
        statement: Option<&Statement>,
        source: Source,
        time: Duration,
    ) {
        let view = self.console.view(self.session.preferences.ascii);
        if self.console.json {
            // The line and the column count from the start of the cell.
            let failure = outcome.failure.clone().map(|error| match self.cell {
                Some(number) => error.context(format!("cell {number}")),
                None => error,
            });
            let object = json_line::object(
                &outcome.fields,
                &outcome.remarks,
                failure.as_ref(),
                statement,
                time,
            );
            self.console.print(&(object + "\n"));
        } else {
            match source {
                _ if self.is_quiet && outcome.failure.is_none() => {}
                Source::Prompt => self.console.page(&view.blocks(&outcome.blocks)),
                _ if self.is_quiet && source != Source::Argument => {}
                _ => self.console.print(&view.blocks(&outcome.blocks)),
            }
            if let Some(error) = &outcome.failure {
                let file = match source {
                    Source::File(path) => Some(path.to_string_lossy()),
                    _ => None,
                };
                // The terminal may have echoed ^C on the current line.
                if error.fault == Fault::Interrupted {
                    self.console.complain("\n");
                }
                // A bug has no place in the user's text.
                let statement = statement.filter(|_| error.fault != Fault::Internal);
                self.console
                    .complain(&report::error(error, statement, file.as_deref(), view));
            }
        }
        self.last_fault = outcome.failure.as_ref().map(|error| error.fault);
        if let Some(Datum::List(numbers)) = outcome.fields.get("uncompared") {
            self.uncompared += numbers.len();
        }
        self.failures += usize::from(outcome.failure.is_some());
        if let Some(error) = outcome.failure.filter(|_| self.status == 0) {
            self.status = error.fault.exit_status();
        }
    }
}
