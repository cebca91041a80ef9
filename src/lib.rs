//! A shell and proof notebook for first-order logic on finite structures.
//!
//! A [`Session`] runs the statements of the `focal` shell, one at a time. Each gives an [`Outcome`]
//! or an [`Error`], as text and as JSON.
//!
//! ```
//! let mut session = focal::Session::new();
//! session.run("serial := forall x. exists y. E(x,y)")?;
//! assert_eq!(session.run(":eval serial dicycle(5)")?.to_string(), "true");
//! # Ok::<(), focal::Error>(())
//! ```
//!
//! `docs/library.md` has the details, and `docs/architecture.md` maps the source.

// Every public item is in this file, and is promised for all later releases. So the types are
// opaque, and none of another crate shows.
#![warn(missing_docs)]

mod assist;
mod base;
mod bounds;
mod draw;
mod equivalence;
mod eval;
mod exchange;
mod forms;
mod games;
mod kernel;
mod lean;
mod locality;
mod logic;
mod notebook;
mod outcome;
mod print;
mod proof;
mod prove;
mod sat;
mod session;
mod shell;
mod structure;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod types;

use std::time::Instant;
use std::{fmt, thread};

use base::{Fault, bug, stack};
use outcome::text::TextView;
use outcome::{json_line, report};
use syntax::script::{self, Statement};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

/// Runs the `focal` command with the arguments of this process, and returns its exit status.
///
/// This is meant to be all of a `main`: it prints, handles Ctrl-C, and may end the process.
pub fn run() -> std::process::ExitCode {
    shell::main()
}

/// Named formulas and structures, and the statements that made them.
///
/// A session prints nothing and changes no setting of the process. It works on threads of its own,
/// so the caller needs no large stack.
#[derive(Default)]
pub struct Session(session::Session);

impl Session {
    /// An empty session, with the default budget of the shell. The init file is not read.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs one statement, as a script would. It may span several lines.
    ///
    /// # Errors
    ///
    /// If the statement fails, the session stays as it was. A result that is not the one that `==
    /// EXPECTED` asks for is a failure too, and so is a text with no statement or with several.
    ///
    /// ```
    /// let mut session = focal::Session::new();
    /// let error = session.run(":count (E(x,y)) cycle(5) == 5").unwrap_err();
    /// assert_eq!(error.kind(), "expectation");
    /// assert_eq!(error.to_string(), "expected 5, but the result is 10");
    /// assert!(error.json().contains(r#""count":10"#));
    /// ```
    pub fn run(&mut self, statement: &str) -> Result<Outcome, Error> {
        let start = Instant::now();
        let statements = script::split(statement).statements;
        let [statement] = &statements[..] else {
            let message = format!("expected one statement, but found {}", statements.len());
            return self.refuse(Fault::Input.error(message), statements.get(1), start);
        };
        let run = || {
            let outcome = self
                .0
                .run(statement.text)
                .unwrap_or_else(session::Outcome::failed);
            self.present(outcome, Some(statement), start)
        };
        stack::run(|| bug::guard("the session", run))
            .flatten()
            .unwrap_or_else(|error| self.refuse(error, Some(statement), start))
    }

    fn refuse(
        &self,
        error: base::Error,
        statement: Option<&Statement>,
        start: Instant,
    ) -> Result<Outcome, Error> {
        self.present(session::Outcome::failed(error), statement, start)
    }

    /// Makes the views at once, so that the caller is handed nothing that takes recursion to show
    /// or to drop.
    fn present(
        &self,
        outcome: session::Outcome,
        statement: Option<&Statement>,
        start: Instant,
    ) -> Result<Outcome, Error> {
        let view = TextView {
            ascii: self.0.preferences.ascii,
            ..TextView::PAPER
        };
        let failure = outcome.failure.as_ref();
        let json = json_line::object(
            &outcome.fields,
            &outcome.remarks,
            failure,
            statement,
            start.elapsed(),
        );
        let text = view.blocks(&outcome.blocks);
        let Some(error) = failure else {
            return Ok(Outcome { text, json });
        };
        let (line, column) = statement.map_or((1, 1), |statement| statement.place(error));
        Err(Error {
            kind: error.fault.name(),
            message: view.plain(&json_line::message(error)),
            line,
            column,
            text: text + &report::error(error, statement, None, view),
            json,
        })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // A deep formula is also freed by recursion. If no thread can be had for that, it leaks.
        let inner = std::mem::ManuallyDrop::new(std::mem::take(&mut self.0));
        let free = move || drop(std::mem::ManuallyDrop::into_inner(inner));
        if let Ok(worker) = thread::Builder::new()
            .stack_size(stack::bytes())
            .spawn(free)
        {
            _ = worker.join();
        }
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Session").finish_non_exhaustive()
    }
}

/// What a statement gave. It displays as its [text](Self::text), without the last line break.
#[derive(Clone, Debug)]
pub struct Outcome {
    text: String,
    json: String,
}

impl Outcome {
    /// The lines that the shell prints into a pipe: 80 columns wide, and without colour. They are
    /// for people, and their wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The object that `focal --json` prints, without a line break. Its fields keep their meaning
    /// in later releases.
    pub fn json(&self) -> &str {
        &self.json
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.text.strip_suffix('\n').unwrap_or(&self.text))
    }
}

/// Why a statement failed. It displays as its message, followed by any advice.
#[derive(Clone, Debug)]
pub struct Error {
    kind: &'static str,
    message: String,
    line: usize,
    column: usize,
    text: String,
    json: String,
}

impl Error {
    /// The `error.kind` of the JSON, such as `"syntax"`, `"expectation"` or `"budget"`. Later
    /// releases may add others.
    pub fn kind(&self) -> &str {
        self.kind
    }

    /// The line of the fault in the text that was run, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, in characters and counting from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The lines that the shell prints: any result, and then the message with its place marked.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The object that `focal --json` prints, without a line break. It has the fields of any
    /// result.
    pub fn json(&self) -> &str {
        &self.json
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.message)
    }
}

impl std::error::Error for Error {}
