//! The interactive prompt, with its history and its journal.

use std::io::IsTerminal;
use std::time::Duration;

use rustyline::error::ReadlineError;
use rustyline::{ColorMode, CompletionType, Config};

use super::assistant::Assistant;
use super::keyboard::LineEditor;
use super::margin;
use super::runner::{Runner, Source};
use super::tuning::HISTORY_LINES;
use crate::base::{Budget, Fault, bug, disk, text};
use crate::session::store::journal::{self, Journal};
use crate::syntax::script;

const PROMPT: &str = "focal> ";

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
    while !runner.has_quit && !runner.console.is_closed() {
        let line = match read_statement(runner) {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                continue;
            }
            Err(ReadlineError::Eof) => break,
            other => other?,
        };
        if let Some(editor) = &mut runner.console.keyboard.editor
            && editor.add_history_entry(line.trim_end())?
            && let Some(path) = &history
        {
            _ = editor.append_history(path);
        }
        runner.resume();
        runner.script(&margin::removed(&line), Source::Prompt);
    }
    Ok(())
}

/// The next input: first what a question or a game has set aside, then what is typed.
fn read_statement(runner: &mut Runner) -> rustyline::Result<String> {
    let keyboard = &mut runner.console.keyboard;
    let mut begun = String::new();
    while let Some(line) = keyboard.set_aside.pop_front() {
        begun += &line;
        if !script::split(&begun).is_unfinished {
            let shown = text::printable(&begun);
            runner.console.print(&format!("{PROMPT}{shown}\n"));
            return Ok(begun);
        }
        begun.push('\n');
    }
    let editor = keyboard.editor.as_mut().ok_or(ReadlineError::Eof)?;
    let mut assistant = Assistant::default();
    assistant.state = runner.session.state.clone();
    editor.set_helper(Some(assistant));
    for (key, handler) in margin::bindings() {
        editor.bind_sequence(key, handler);
    }
    let mut read = || {
        let line = || editor.readline_with_initial(PROMPT, (&begun, ""));
        bug::guard("the line editor", line)
    };
    let (line, bug) = match read() {
        Ok(line) => (line, editor.helper().and_then(|helper| helper.bug.take())),
        // An editor that fails twice in a row may never read a key again.
        Err(bug) => {
            let again = read().map_err(|_| std::io::Error::other(bug.message.clone()))?;
            (again, Some(bug))
        }
    };
    for (key, _) in margin::bindings() {
        editor.unbind_sequence(key);
    }
    if let Some(bug) = bug {
        let message = text::printable(&bug.message);
        runner.console.complain(&format!("warning: {message}\n"));
    }
    line
}
