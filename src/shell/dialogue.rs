//! Runs what is typed at the prompt, and holds the dialogues that `:edit` and `:tour` ask for.

use colored::Colorize;

use super::input::{self, Input};
use super::runner::{Runner, Source};
use super::{keyboard, margin};
use crate::outcome::{Block, Tone};
use crate::session::outcome::Request;
use crate::syntax::script::{self, Statement};

/// As wide as the prompt, so that the margins fit.
const EDIT_PROMPT: &str = " edit> ";
const TOUR_PROMPT: &str = " tour> ";

/// Runs an input, up to its first failure.
pub fn obey(runner: &mut Runner, input: &str, source: Source) -> rustyline::Result<()> {
    runner.console.keyboard.remember(input);
    runner.resume();
    let text = margin::removed(input);
    let statements = script::split(&text).statements;
    for statement in &statements {
        if runner.is_stopped() {
            break;
        }
        runner.statement(statement, source, statements.len() > 1);
        match runner.request.take() {
            Some(Request::Edit { number, text }) => edit(runner, number, &text, source)?,
            Some(Request::Tour(steps)) if source == Source::Prompt => tour(runner, &steps)?,
            Some(Request::Tour(_)) => say(runner, "This is the tour."),
            None => {}
        }
    }
    Ok(())
}

fn show(runner: &mut Runner, block: Block) {
    let view = runner.console.view(runner.session.preferences.ascii);
    runner.console.print(&view.blocks(&[block]));
}

fn say(runner: &mut Runner, text: &str) {
    show(runner, Block::Text(Tone::Quiet, text.into()));
}

fn edit(runner: &mut Runner, number: usize, old: &str, source: Source) -> rustyline::Result<()> {
    if keyboard::is_dumb() {
        show(runner, Block::Code(old.into()));
        say(
            runner,
            &format!("Type statement {number} anew. An empty line leaves it as it is."),
        );
    } else {
        say(
            runner,
            &format!("Enter replaces statement {number}, and Ctrl-C leaves it as it is."),
        );
    }
    let typed = match input::read(runner, EDIT_PROMPT, &margin::added(old))? {
        Input::Line(line) => line,
        Input::Cancelled | Input::End => String::new(),
    };
    let new = margin::removed(&typed);
    if script::split(&new).statements.is_empty() {
        say(runner, &format!("statement {number} stays as it is"));
        return Ok(());
    }
    // If the edit is refused, the Up key has the new text.
    (runner.console.keyboard).remember(&format!(":edit {number} {typed}"));
    let statement = Statement {
        text: &format!(":edit {number} {}", new.trim()),
        line: 1,
        column: 1,
    };
    runner.statement(&statement, source, false);
    Ok(())
}

/// The user's session and its journal rest meanwhile.
fn tour(runner: &mut Runner, steps: &[String]) -> rustyline::Result<()> {
    let apart = runner.session.apart();
    let own = std::mem::replace(&mut runner.session, apart);
    let journal = runner.journal.take();
    let result = walk(runner, steps);
    runner.session = own;
    runner.journal = journal;
    runner.has_quit = false;
    runner.resume();
    say(
        runner,
        "The tour is over, and your own session is as you left it.",
    );
    result
}

fn walk(runner: &mut Runner, steps: &[String]) -> rustyline::Result<()> {
    for (step, number) in steps.iter().zip(1..) {
        runner.resume();
        runner.console.print("\n");
        for statement in script::split(step).statements {
            if script::note(statement.text).is_none() {
                let shown = runner.console.view(false).plain(statement.text);
                (runner.console).print(&format!("{}{}\n", input::PROMPT.dimmed(), shown.bold()));
            }
            runner.statement(&statement, Source::Argument, false);
            if runner.is_stopped() {
                return Ok(());
            }
        }
        if number == steps.len() {
            break;
        }
        let keys = "Enter goes on, q stops. Or try a statement; the next step forgets it.";
        say(runner, &format!("({number}/{}) {keys}", steps.len()));
        let shown = runner.session.clone();
        if !pause(runner)? {
            break;
        }
        runner.session = shown;
    }
    Ok(())
}

/// Runs what the user tries between two steps. Returns whether to go on.
fn pause(runner: &mut Runner) -> rustyline::Result<bool> {
    while !runner.has_quit && !runner.console.is_closed() {
        let Input::Line(line) = input::read(runner, TOUR_PROMPT, "")? else {
            break;
        };
        match line.trim() {
            "" => return Ok(true),
            "q" | "Q" | "quit" => break,
            _ => obey(runner, &line, Source::Argument)?,
        }
    }
    Ok(false)
}
