//! The interactive prompt.

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Config, Editor, Helper};

use super::runner::{Runner, Source};
use crate::base::{Fault, disk};
use crate::syntax::script;

struct Assistant;

impl Helper for Assistant {}
impl Highlighter for Assistant {}
impl Completer for Assistant {
    type Candidate = String;
}
impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        // An empty line ends any statement, so that a missing bracket is reported.
        let goes_on = script::split(context.input()).1 && !context.input().ends_with('\n');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

pub fn run(mut runner: Runner) -> u8 {
    if let Err(error) = converse(&mut runner) {
        runner.fail(&Fault::File.error(format!("the terminal failed: {error}")));
        return runner.status;
    }
    0
}

fn converse(runner: &mut Runner) -> rustyline::Result<()> {
    let mut editor = Editor::<Assistant, FileHistory>::with_config(Config::builder().max_history_size(5000)?.build())?;
    editor.set_helper(Some(Assistant));
    let history =
        disk::data_folder().and_then(|folder| disk::create_folder(&folder).map(|()| folder.join("history"))).ok();
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }
    if !runner.console.json {
        runner.console.print(&format!("focal {}. Try :help\n", env!("CARGO_PKG_VERSION")));
    }
    while !runner.has_quit && !runner.console.is_closed {
        let line = match editor.readline("focal> ") {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            other => other?,
        };
        if editor.add_history_entry(line.trim_end())?
            && let Some(path) = &history
        {
            _ = editor.append_history(path);
        }
        runner.resume();
        runner.script(&line, Source::Prompt);
    }
    Ok(())
}
