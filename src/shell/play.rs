//! The dialogue of a game. Each move is added to the statement, and only the last statement is
//! recorded.

use super::console::Console;
use super::progress;
use crate::base::{Fault, Result};
use crate::outcome::{Block, Tone, report};
use crate::print::literal::quoted;
use crate::session::{Outcome, Session};
use crate::syntax::{script, words};

const LEAVING: &str = "Ctrl-D leaves the game";
const TAKING_BACK: &str = "`:undo` takes a move back";

/// The two sides of the dialogue.
pub struct Dialogue<'a> {
    pub session: &'a mut Session,
    pub console: &'a mut Console,
}

impl Dialogue<'_> {
    /// Asks for moves until the game ends or the user leaves it. What is returned is still to be
    /// shown.
    pub fn converse(self, statement: &str, mut outcome: Outcome) -> Outcome {
        let mut statement = statement.to_string();
        let mut is_new = true;
        let mut has_asked = false;
        let view = self.console.view(self.session.preferences.ascii);
        let failure = loop {
            let Some(turn) = outcome.turn.as_ref().filter(|_| outcome.failure.is_none()) else {
                return if has_asked { ended(outcome) } else { outcome };
            };
            if std::mem::take(&mut is_new) {
                self.console.print(&view.blocks(&outcome.blocks));
            }
            if !std::mem::replace(&mut has_asked, true) {
                let said = format!("{TAKING_BACK}, and {LEAVING}");
                self.console
                    .print(&view.blocks(&[Block::Text(Tone::Quiet, said)]));
            }
            let Some(line) = self.console.keyboard.ask(&view.plain(&turn.prompt)) else {
                break None;
            };
            let next = match line.trim() {
                ":undo" | ":back" => (outcome.takeback.clone())
                    .ok_or_else(|| Fault::Input.error("you have made no move yet")),
                ":quit" | ":q" | ":exit" => break None,
                "" | "?" | ":help" => {
                    self.console.print(&view.blocks(&[Block::Text(
                        Tone::Quiet,
                        format!("{}; {TAKING_BACK}, and {LEAVING}", turn.hint),
                    )]));
                    continue;
                }
                typed if is_statement(typed) => {
                    let said = format!("That is no move, and runs after the game; {LEAVING}");
                    self.console
                        .print(&view.blocks(&[Block::Text(Tone::Quiet, said)]));
                    self.console.keyboard.set_aside.push_back(line);
                    continue;
                }
                typed => argument(typed).map(|word| format!("{statement} {word}")),
            };
            let moved = next.and_then(|next| {
                outcome = progress::during(self.session, |session| session.offer(&next))?;
                statement = next;
                Ok(())
            });
            match moved {
                Ok(()) => is_new = true,
                Err(error) if matches!(error.fault, Fault::Input | Fault::Syntax) => {
                    self.console
                        .complain(&report::error(&error, None, None, view));
                }
                Err(error) => break Some(error),
            }
        };
        self.session.commit(&statement, &mut outcome);
        let said = format!("You left the game. To go on with it:\n{statement}");
        failure
            .map_or_else(Outcome::default, Outcome::failed)
            .say(Tone::Quiet, said)
    }
}

/// The end of a game at the prompt. The loser is told how to try another last move.
fn ended(outcome: Outcome) -> Outcome {
    let again = outcome.takeback.as_ref();
    let said = again.map(|again| format!("To try another last move:\n{again}"));
    outcome.say_each(Tone::Quiet, said)
}

/// Whether a line is a command or a definition, which may have been typed ahead.
fn is_statement(line: &str) -> bool {
    let code: String = script::code(line).map(|(_, c)| c).collect();
    code.starts_with(':') || code.contains(":=") || code.contains('≔')
}

/// What was typed as one word of a statement. `A 3` is read as `A:3`.
fn argument(line: &str) -> Result<String> {
    if line.starts_with('"') || line == "as" {
        return Ok(always_quoted(&words::unquote(line)?));
    }
    let Some((side, element)) = line.split_once([' ', ':']) else {
        return Ok(quoted(line));
    };
    let element = words::unquote(element.trim_start_matches([' ', ':']))?;
    Ok(format!("{}:{}", quoted(side), quoted(&element)))
}

/// In quotes, so that the elements `resign` and `as` are not taken for the words.
fn always_quoted(name: &str) -> String {
    let word = quoted(name);
    if word.starts_with('"') {
        word
    } else {
        format!("\"{name}\"")
    }
}
