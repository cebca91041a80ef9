//! A command, the table that lists commands, and one use of a command. Each refers to the others.

use super::context::Context;
use super::outcome::Outcome;
use super::state::Value;
use super::tuning::LABEL_WIDTH;
use super::usage::Usage;
use crate::base::{Budget, Error, Fault, Result, Span, text};
use crate::logic::names;
use crate::syntax::words;

pub struct Command {
    pub name: &'static str,
    /// See `usage.rs`.
    pub usage: &'static str,
    /// The manual entry.
    pub about: &'static str,
    /// Every field that its outcome can have. A debug build checks that.
    pub fields: &'static [FieldDoc],
    /// A script that needs nothing else.
    pub example: &'static str,
    pub run: fn(&Call) -> Result<Outcome>,
}

/// A row in the reference's table of a command's fields.
pub struct FieldDoc {
    /// One name, or several with spaces between them.
    pub names: &'static str,
    pub holds: &'static str,
}

pub const fn field(names: &'static str, holds: &'static str) -> FieldDoc {
    FieldDoc { names, holds }
}

impl Command {
    pub fn documents(&self, field: &str) -> bool {
        let mut names = self.fields.iter().flat_map(|row| row.names.split(' '));
        names.any(|name| name == field)
    }

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().into()
    }
}

pub struct CommandTable {
    pub topics: &'static [Topic],
}

/// A heading in the help, with the commands of one or more files.
pub struct Topic {
    pub title: &'static str,
    pub lists: &'static [&'static [Command]],
}

impl Topic {
    pub fn commands(&self) -> impl Iterator<Item = &'static Command> {
        self.lists.iter().copied().flatten()
    }
}

impl CommandTable {
    pub fn all(&self) -> impl Iterator<Item = &'static Command> {
        self.topics.iter().flat_map(Topic::commands)
    }

    pub fn find(&self, name: &str) -> Result<&'static Command> {
        let name = match name {
            "q" | "exit" => "quit",
            "h" | "?" => "help",
            other => other,
        };
        self.all()
            .find(|command| command.name == name)
            .ok_or_else(|| {
                let error = Fault::Name.error(format!("there is no command `:{name}`"));
                let meant = text::closest(name, self.all().map(|command| command.name));
                error.help(meant.map_or("`:help` lists the commands".into(), |meant| {
                    format!("did you mean `:{meant}`?")
                }))
            })
    }
}

/// One use of a command: its words sorted into arguments and flags, to be read on demand.
pub struct Call<'a> {
    pub context: &'a Context<'a>,
    pub table: &'static CommandTable,
    pub budget: &'a Budget,
    pub text: &'a str,
    pub command: &'static Command,
    pub arguments: Vec<Span>,
    pub flags: Vec<GivenFlag>,
    /// The name after `as`, with its subscript worked out.
    pub given_name: Option<String>,
}

pub struct GivenFlag {
    pub name: &'static str,
    /// The flag itself, if it takes no value.
    pub value: Span,
}

impl<'a> Call<'a> {
    pub fn misuse(&self, message: String, span: Span) -> Error {
        Fault::Syntax
            .error(message)
            .at(span)
            .help(format!("usage: {}", self.command.synopsis()))
    }

    pub fn name(&self) -> &'static str {
        self.command.name
    }

    pub fn usage(&self) -> Usage {
        Usage::new(self.command.usage)
    }

    pub fn len(&self) -> usize {
        self.arguments.len()
    }

    pub fn span(&self, index: usize) -> Span {
        self.arguments[index].clone()
    }

    pub fn word(&self, index: usize) -> &'a str {
        &self.text[self.span(index)]
    }

    /// An argument as it is called in a sentence.
    pub fn label(&self, index: usize) -> String {
        label(self.word(index))
    }

    /// A word with its subscripts worked out: `psi_{k+1}` is `psi_3` if k is 2.
    pub fn name_at(&self, span: Span) -> Result<String> {
        let word = &self.text[span.clone()];
        let is_computed = word.contains("_{") || !self.context.numbers.is_empty();
        if !(word.starts_with("@{") || is_computed && word.starts_with(names::is_name_start)) {
            return Ok(word.into());
        }
        let name = self.context.reader(self.text, span, self.budget).name()?;
        Ok(name.as_deref().unwrap_or(word).into())
    }

    /// The name of the value that an argument stands for: `it` if the argument is an expression,
    /// and the long name for the short name of a type.
    pub fn value_name(&self, index: usize) -> Result<String> {
        let word = self.name_at(self.span(index))?;
        if let Some(Value::Type(ty)) = self.context.state.get(&word)
            && names::is_short(&word)
        {
            return Ok(ty.name().to_string());
        }
        // Scripts rely on `it` for a plain name that is written with braces, as in `phi_{1}`.
        let is_braced = self.word(index).contains("_{") && self.context.numbers.is_empty();
        let is_plain = is_braced && self.context.state.get(&word).is_some();
        Ok(if names::is_name(&word) && !is_plain {
            word
        } else {
            "it".into()
        })
    }

    /// Gives an error the place of an argument.
    pub fn at<T>(&self, index: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.span(index)))
    }

    pub fn flag(&self, name: &str) -> Option<Span> {
        self.flags
            .iter()
            .rev()
            .find(|flag| flag.name == name)
            .map(|flag| flag.value.clone())
    }

    pub fn has(&self, flag: &str) -> bool {
        self.flag(flag).is_some()
    }

    pub fn flag_word(&self, name: &str) -> Option<&str> {
        match name {
            "as" => self.given_name.as_deref(),
            _ => self.flag(name).map(|span| &self.text[span]),
        }
    }

    /// A number, which may be computed, also from the variables of a `:for`.
    pub fn number_at(&self, span: Span) -> Result<u64> {
        let word = &self.text[span.clone()];
        let unsigned = word.trim_start_matches(['+', '-']);
        if self.context.numbers.is_empty() && !unsigned.contains(['+', '-', '*', '^', '(']) {
            return words::number(word).map_err(|error| error.at(span));
        }
        self.context.reader(self.text, span, self.budget).amount()
    }

    pub fn flag_number(&self, name: &str) -> Result<Option<u64>> {
        self.flag(name).map(|span| self.number_at(span)).transpose()
    }

    /// The name for what the command makes.
    pub fn target(&self) -> &str {
        self.flag_word("as").unwrap_or("it")
    }
}

/// A word as it is called in a sentence.
pub fn label(word: &str) -> String {
    text::shorten(&text::joined(word.split_whitespace(), " "), LABEL_WIDTH)
}
