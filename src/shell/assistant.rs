//! The line editor's helper: colours, matching brackets, hints, completion and continuation.

use std::borrow::Cow;

use colored::Colorize;
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::margin;
use super::tuning::MAX_COLOURED;
use crate::assist::{complete, hint};
use crate::base::{Error, bug};
use crate::logic::names;
use crate::outcome::text::paint;
use crate::print::layout::Role;
use crate::session::{State, commands};
use crate::syntax::script;

#[derive(Default)]
pub struct Assistant {
    pub state: State,
    /// Whether the line is finished, so that no bracket is marked.
    is_done: std::cell::Cell<bool>,
    /// A bug that was hit while the line was typed. It is reported after the line.
    pub bug: std::cell::Cell<Option<Error>>,
}

impl Assistant {
    fn guard<T>(&self, place: &str, work: impl FnOnce() -> T) -> Option<T> {
        bug::guard(place, work)
            .map_err(|error| self.bug.set(Some(error)))
            .ok()
    }
}

fn has_colour() -> bool {
    colored::control::SHOULD_COLORIZE.should_colorize()
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let complete = || {
            let completion = complete::complete(&self.state, &line[..cursor]);
            (cursor - completion.typed.len(), completion.offers)
        };
        Ok(self
            .guard("completion", complete)
            .unwrap_or((cursor, Vec::new())))
    }
}

/// A hint that is only shown: the right arrow does not insert it.
pub struct Reminder(String);

impl Hint for Reminder {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Reminder> {
        // Without colour a hint would look like typed text.
        let is_wanted = cursor == line.len() && line.len() < MAX_COLOURED && has_colour();
        self.guard("a hint", || {
            is_wanted.then(|| hint::hint(line).map(Reminder))?
        })?
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if margin::goes_on(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

/// The bracket at or before the cursor, and its partner.
fn brackets(line: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let pairs = script::code(line).filter_map(|(i, c)| match c {
        '(' | '{' => {
            open.push(i);
            None
        }
        ')' | '}' => Some([open.pop()?, i]),
        _ => None,
    });
    pairs
        .filter(|pair| pair.iter().any(|&i| i == cursor || i + 1 == cursor))
        .min_by_key(|pair| !pair.iter().any(|&i| i + 1 == cursor))
}

impl Assistant {
    fn coloured<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > MAX_COLOURED || script::note(line).is_some() {
            return line.into();
        }
        let marked = brackets(line, cursor).filter(|_| !self.is_done.get());
        let mut out = String::new();
        let mut at = 0;
        while let Some(first) = line[at..].chars().next() {
            let rest = &line[at..];
            let until = |ends: &dyn Fn(char) -> bool| {
                rest.char_indices()
                    .skip(1)
                    .find(|&(_, c)| ends(c))
                    .map_or(rest.len(), |(i, _)| i)
            };
            let is_command = first == ':' && (at == 0 || line[..at].ends_with('\n'));
            let word = &rest[..match first {
                '#' => until(&|c| c == '\n'),
                '"' => (until(&|c| c == '"' || c == '\n') + 1).min(rest.len()),
                _ if is_command || rest.starts_with("--") => until(&char::is_whitespace),
                _ if ['\\', '@'].contains(&first) || names::is_name_part(first) => {
                    until(&|c| !names::is_name_part(c))
                }
                _ => first.len_utf8(),
            }];
            at += word.len();
            let painted = match first {
                _ if marked.is_some_and(|pair| pair.contains(&(at - word.len()))) => {
                    word.bold().underline()
                }
                _ if is_command && commands::find(&word[1..]).is_ok() => word.bold(),
                '#' => word.dimmed(),
                '"' | '0'..='9' => paint(Role::Number, word),
                '\\' | '∀' | '∃' => paint(Role::Quantifier, word),
                _ if names::KEYWORDS.contains(&word) || word.starts_with("--") => {
                    paint(Role::Keyword, word)
                }
                _ if self.state.get(word).is_some() => paint(Role::Definition, word),
                _ if names::is_name_start(first) && line[at..].starts_with('(') => {
                    paint(Role::Relation, word)
                }
                _ if !is_command && "!~&|<>-=:+*¬∧∨→↔≠≤≥∈".contains(first) => {
                    paint(Role::Operator, word)
                }
                _ => word.normal(),
            };
            out += &painted.to_string();
        }
        out.into()
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let coloured = || self.guard("highlighting", || self.coloured(line, cursor));
        let shown = has_colour().then(coloured).flatten();
        margin::drawn(&shown.unwrap_or(line.into())).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.bright_black().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_done.set(kind == CmdKind::ForcedRefresh);
        has_colour() && line.len() <= MAX_COLOURED
    }
}
