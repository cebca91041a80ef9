//! Runs a cell as a script: statement by statement, up to the first that fails.

use serde_json::{Value, json};

use crate::base::{Error, Fault, Result, bug, text};
use crate::notebook::jupyter::display::{Display, Screen};
use crate::outcome::text::TextView;
use crate::outcome::{Block, Entry, Tone, json_line, report};
use crate::session::{Outcome, Session};
use crate::syntax::script::{self, Statement};

const HOW_TO_MOVE: &str = "In Jupyter, add your move to the end of the statement, with a colon \
    between a structure and its element, and run the cell again.";
const HOW_TO_QUIT: &str = "The cell ends here. Jupyter's menu shuts the kernel down.";

/// How a cell ended that did not fail.
pub enum Ending {
    Finished,
    Quit,
}

impl Ending {
    /// What the client is asked to do. A console leaves, and a notebook ignores it.
    pub fn payload(&self) -> Option<Value> {
        matches!(self, Ending::Quit).then(|| json!({ "source": "ask_exit", "keepkernel": false }))
    }
}

/// An error, and its report as the prompt would print it.
pub struct Failure {
    error: Error,
    report: String,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure {
            report: report::error(&error, None, None, TextView::PAPER),
            error,
        }
    }
}

impl Failure {
    fn placed(error: Error, statement: &Statement, code: &str, ascii: bool) -> Self {
        let view = TextView {
            ascii,
            colour: true,
            ..TextView::PAPER
        };
        // A bug has no place in the user's text, and a cell of one line needs no line number.
        let statement = Some(statement).filter(|_| error.fault != Fault::Internal);
        let file = code.trim().contains('\n').then_some("cell");
        Failure {
            report: report::error(&error, statement, file, view),
            error,
        }
    }

    pub fn content(&self) -> Value {
        json!({
            "ename": self.error.fault.name(),
            "evalue": text::printable(&json_line::message(&self.error)),
            "traceback": Vec::from_iter(self.report.lines()),
        })
    }

    pub fn reply(&self) -> Value {
        let mut reply = self.content();
        reply["status"] = "error".into();
        reply
    }
}

/// Gives `show` each output as it comes, and whether it is the result of the cell. That is the
/// first output of the last statement.
pub fn run(
    session: &mut Session,
    code: &str,
    mut show: impl FnMut(Display, bool),
) -> std::result::Result<Ending, Failure> {
    let statements = script::split(code).statements;
    for (index, statement) in statements.iter().enumerate() {
        // Among several statements, a bare `true` must be seen to belong to its command.
        if statements.len() > 1 && script::is_command(statement.text) {
            show(Display::echo(statement.text), false);
        }
        let mut is_result = index + 1 == statements.len();
        let show = |display| show(display, std::mem::take(&mut is_result));
        match perform(session, statement.text, show) {
            Ok(Ending::Finished) => {}
            Ok(Ending::Quit) => return Ok(Ending::Quit),
            Err(error) => {
                let ascii = session.preferences.ascii;
                return Err(Failure::placed(error, statement, code, ascii));
            }
        }
    }
    Ok(Ending::Finished)
}

fn perform(session: &mut Session, text: &str, show: impl FnMut(Display)) -> Result<Ending> {
    session.budget().check()?;
    let Outcome {
        fields,
        mut blocks,
        failure,
        quits,
        turn,
        ..
    } = session.run(text)?;
    let advice = [turn.map(|_| HOW_TO_MOVE), quits.then_some(HOW_TO_QUIT)];
    let advice = advice.into_iter().flatten();
    blocks.extend(advice.map(|words| Block::Text(Tone::Quiet, words.into())));
    let entry = Entry {
        text: text.into(),
        fields,
        blocks,
    };
    let screen = Screen {
        ascii: session.preferences.ascii,
        budget: &session.budget(),
    };
    let displays = || screen.displays(&entry, failure.is_none());
    match bug::guard("showing the result", displays).flatten() {
        Ok(displays) => displays.into_iter().for_each(show),
        Err(error) if failure.is_none() => {
            return Err(error.context("the statement ran, but its result is not shown"));
        }
        Err(_) => {}
    }
    match failure {
        Some(error) => Err(error),
        None if quits => Ok(Ending::Quit),
        None => Ok(Ending::Finished),
    }
}

/// What a statement would show, in one piece. It runs in a copy of the session, and writes no file.
pub fn preview(session: &Session, statement: &str) -> Result<Display> {
    let mut copy = session.clone();
    copy.dry = true;
    let outcome = copy.run(statement)?;
    let screen = Screen {
        ascii: session.preferences.ascii,
        budget: &session.budget(),
    };
    outcome
        .failure
        .map_or_else(|| screen.whole(&outcome.blocks), Err)
}
