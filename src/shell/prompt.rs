//! The interactive prompt, with its history and its journal.

use std::io::IsTerminal;
use std::time::Duration;

use rustyline::{ColorMode, CompletionType, Config};

use super::dialogue;
use super::input::{self, Input};
use super::keyboard::LineEditor;
use super::runner::{Runner, Source};
use super::tuning::HISTORY_LINES;
use crate::base::{Budget, Fault, disk};
use crate::session::store::journal::{self, Journal};

/// Runs the user's init file, if there is one. Scripts do without, so that they give the same
/// results for everyone.
pub fn initialise(runner: &mut Runner) {
    if let Some(path) = disk::settings_folder()
        .map(|folder| folder.join("init.focal"))
        .filter(|path| path.exists())
    {
        runner.is_quiet = true;
        runner.file(&path);
        runner.is_quiet = false;
        runner.resume();
    }
}

pub fn run(runner: &mut Runner) -> u8 {
    let last_given = runner.session.state.entries.last().cloned();
    if let Err(error) = converse(runner) {
        runner.resume();
        runner.fail(&Fault::File.error(format!("the terminal failed: {error}")));
        return runner.status;
    }
    // A terminal that was closed also ends the input, and then the journal is wanted.
    if std::io::stdin().is_terminal() && !runner.console.is_closed() {
        // What came from the command line and the init file can be had again.
        let is_untouched = runner.session.state.ends_with(last_given.as_ref());
        end_journal(runner, is_untouched);
    }
    0
}

/// Keeps the journal if the session has work that no file holds, and says so.
fn end_journal(runner: &mut Runner, is_untouched: bool) {
    let journal = runner.journal.take().unwrap_or_default();
    let unlimited = Budget::new(Duration::MAX, u64::MAX, Default::default());
    if is_untouched || !runner.session.is_unsaved(&unlimited) {
        return journal.discard();
    }
    let kept = "This session was not saved. Next time, :recover brings it back.\n";
    match journal.keep(&runner.session.state, &unlimited) {
        Ok(()) if runner.console.json => runner.console.complain(kept),
        Ok(()) => runner.console.print(kept),
        Err(error) => runner.console.complain(&format!(
            "warning: this session was not saved, and could not be kept ({})\n",
            error.message
        )),
    }
}

fn converse(runner: &mut Runner) -> rustyline::Result<()> {
    // The highlighter also draws the margins, so a terminal needs it even without colour.
    let colour = if runner.console.colour || std::io::stdout().is_terminal() {
        ColorMode::Forced
    } else {
        ColorMode::Disabled
    };
    let config = Config::builder()
        .max_history_size(HISTORY_LINES)?
        .completion_type(CompletionType::List)
        .color_mode(colour);
    let mut editor = LineEditor::with_config(config.build())?;
    let history = disk::data_folder()
        .and_then(|folder| disk::create_folder(&folder).map(|()| folder.join("history")))
        .ok();
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }
    if !runner.console.json {
        let version = env!("CARGO_PKG_VERSION");
        runner.console.print(&format!(
            "focal {version}. Try :tour, :help, or :bsnf (forall x. exists y. E(x,y)) 2\n"
        ));
        if journal::abandoned()
            .iter()
            .any(|path| !journal::was_left(path))
        {
            runner
                .console
                .print("An earlier session was cut off. :recover brings it back.\n");
        }
    }
    runner.journal = Some(Journal::default());
    runner.session.is_attended = true;
    runner.keep_going = false;
    runner.console.keyboard.editor = Some(editor);
    runner.console.keyboard.history = history;
    while !runner.has_quit && !runner.console.is_closed() {
        match input::read(runner, input::PROMPT, "")? {
            Input::Line(line) => dialogue::obey(runner, &line, Source::Prompt)?,
            Input::Cancelled => {}
            Input::End => break,
        }
    }
    Ok(())
}
