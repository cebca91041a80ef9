//! A command that is still being typed, read as far as the cursor.

use crate::base::Span;
use crate::session::usage::Usage;
use crate::session::{commands, loops};
use crate::syntax::{script, words};

/// Where the cursor stands in a command.
pub struct Cursor<'a> {
    pub command: &'static str,
    pub usage: Usage,
    /// The arguments before the word at the cursor.
    pub arguments: Vec<&'a str>,
    /// The placeholder of a flag that waits for its value.
    pub pending: Option<&'static str>,
    /// The word at the cursor, which may be empty.
    pub word: &'a str,
}

impl<'a> Cursor<'a> {
    /// `None` unless the statement is a known command, typed past its name.
    pub fn at_end_of(statement: &'a str) -> Option<Self> {
        let (name, rest) = statement
            .strip_prefix(':')?
            .split_once(char::is_whitespace)?;
        let command = commands::find(name).ok()?;
        let usage = Usage::new(command.usage);
        let mut spans = words::split(rest);
        let is_open = |span: &mut Span| {
            span.end == rest.len() || script::check_brackets(&rest[span.start..], 0).is_err()
        };
        let word = spans.pop_if(is_open).map_or("", |span| &rest[span.start..]);
        let mut arguments = Vec::new();
        let mut pending = None;
        for earlier in spans.into_iter().map(|span| &rest[span]) {
            match (pending.take(), usage.flag(earlier)) {
                (Some(_), _) => {}
                (_, Some(flag)) => pending = flag.value,
                _ => arguments.push(earlier),
            }
        }
        Some(Cursor {
            command: command.name,
            usage,
            arguments,
            pending,
            word,
        })
    }
}

/// The statement that `before` ends in. Of a `:for` it is the one that is run.
pub fn last_statement(before: &str) -> &str {
    script::split(before).statements.last().map_or("", |last| {
        loops::body(&before[last.text.as_ptr() as usize - before.as_ptr() as usize..])
    })
}
