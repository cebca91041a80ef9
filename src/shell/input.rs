//! Reads one input at the prompt, which may have several lines.

use rustyline::error::ReadlineError;

use super::assistant::Assistant;
use super::runner::Runner;
use super::{keyboard, margin};
use crate::base::{bug, text};
use crate::syntax::script;

pub const PROMPT: &str = "focal> ";

pub enum Input {
    /// With its margins.
    Line(String),
    /// Ctrl-C, or bytes that are no text.
    Cancelled,
    End,
}

/// The next input: first what a question or a game has set aside, then what is typed. The editor
/// starts with the text `given`, if the terminal allows it.
pub fn read(runner: &mut Runner, prompt: &str, given: &str) -> rustyline::Result<Input> {
    let mut begun = String::new();
    while given.is_empty()
        && let Some(line) = runner.console.keyboard.set_aside.pop_front()
    {
        begun += &line;
        if !script::split(&begun).is_unfinished {
            let shown = text::printable(&begun);
            runner.console.print(&format!("{prompt}{shown}\n"));
            return Ok(Input::Line(begun));
        }
        begun.push('\n');
    }
    let line = if keyboard::is_dumb() {
        line_by_line(runner, prompt, begun)
    } else {
        edited(runner, prompt, &(begun + given))
    };
    match line {
        Ok(line) => Ok(Input::Line(line)),
        Err(ReadlineError::Interrupted) => Ok(Input::Cancelled),
        Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
            Ok(Input::Cancelled)
        }
        Err(ReadlineError::Eof) => Ok(Input::End),
        Err(error) => Err(error),
    }
}

fn line_by_line(runner: &mut Runner, prompt: &str, mut input: String) -> rustyline::Result<String> {
    runner.forget_interrupt();
    loop {
        let editor = runner.console.keyboard.editor.as_mut();
        let editor = editor.ok_or(ReadlineError::Eof)?;
        editor.set_helper(None);
        let line = editor.readline(if input.is_empty() {
            prompt
        } else {
            margin::PROMPT
        })?;
        // Here Ctrl-C is a signal, and the terminal has dropped only the line that was begun.
        if runner
            .session
            .interrupted
            .swap(false, std::sync::atomic::Ordering::Relaxed)
        {
            if prompt != PROMPT {
                return Err(ReadlineError::Interrupted);
            }
            input.clear();
        }
        input += &line;
        if !margin::goes_on(&input) {
            return Ok(input);
        }
        input.push('\n');
    }
}

fn edited(runner: &mut Runner, prompt: &str, begun: &str) -> rustyline::Result<String> {
    let editor = runner
        .console
        .keyboard
        .editor
        .as_mut()
        .ok_or(ReadlineError::Eof)?;
    let mut assistant = Assistant::default();
    // The state is lent, as a copy would take longer with each statement.
    assistant.state = std::mem::take(&mut runner.session.state);
    editor.set_helper(Some(assistant));
    for (key, handler) in margin::bindings() {
        editor.bind_sequence(key, handler);
    }
    let mut read = || {
        let line = || editor.readline_with_initial(prompt, (begun, ""));
        bug::guard("the line editor", line)
    };
    let (line, bug) = match read() {
        Ok(line) => (line, editor.helper().and_then(|helper| helper.bug.take())),
        // An editor that fails twice in a row may never read a key again.
        Err(bug) => match read() {
            Ok(line) => (line, Some(bug)),
            Err(_) => (Err(std::io::Error::other(bug.message.clone()).into()), None),
        },
    };
    if let Some(assistant) = editor.helper_mut() {
        runner.session.state = std::mem::take(&mut assistant.state);
    }
    for (key, _) in margin::bindings() {
        editor.unbind_sequence(key);
    }
    if let Some(bug) = bug {
        let message = text::printable(&bug.message);
        runner.console.complain(&format!("warning: {message}\n"));
    }
    line
}
