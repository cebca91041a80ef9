//! Sorts the words of a command into arguments and flags, as its usage line says.

use super::call::{Call, CommandTable, GivenFlag};
use super::context::Context;
use super::loops;
use super::usage::{self, Sort, Usage};
use crate::base::{Budget, Fault, Result, Span};
use crate::logic::names;
use crate::syntax::{script, words};

impl<'a> Call<'a> {
    pub fn read(
        table: &'static CommandTable,
        context: &'a Context<'a>,
        text: &'a str,
        budget: &'a Budget,
    ) -> Result<Self> {
        let end = text
            .find(|c: char| c.is_whitespace() || c == '(')
            .unwrap_or(text.len());
        let command = table
            .find(&text[1..end])
            .map_err(|error| error.at(0..end))?;
        let mut call = Call {
            context,
            budget,
            text,
            table,
            command,
            arguments: Vec::new(),
            flags: Vec::new(),
            given_name: None,
        };
        if script::note(text).is_some() {
            return Ok(call);
        }
        // The statement that an `:edit` ends in is read when it is run.
        let own = script::replacement(text).unwrap_or(text.len());
        script::check_brackets(&text[..own], 0)?;
        // Its words are those of another statement.
        if command.name == "for" {
            return Ok(call);
        }
        let usage = call.usage();
        call.sort_words(&usage, end..own)?;
        call.check_whole(&usage)?;
        call.given_name = call.flag("as").map(|at| call.new_name(at)).transpose()?;
        Ok(call)
    }

    /// Sorts the words after the name of the command.
    fn sort_words(&mut self, usage: &Usage, within: Span) -> Result<()> {
        let text = self.text;
        let end = within.start;
        let mut spans = words::split(&text[within])
            .into_iter()
            .map(|span| span.start + end..span.end + end)
            .peekable();
        while let Some(span) = spans.next() {
            let word = &text[span.clone()];
            let name = if word.starts_with("==") {
                "=="
            } else {
                word.split('=').next().unwrap_or(word)
            };
            let Some(flag) = usage.flag(name) else {
                if name.starts_with("--") || word == "as" || name == "==" {
                    let error = self.misuse(
                        format!("`:{}` does not take `{name}`", self.command.name),
                        span,
                    );
                    return Err(error.suggest(name, usage.flags.iter().map(|flag| flag.name)));
                }
                self.add_argument(usage, span)?;
                continue;
            };
            let attached = (word != name)
                .then(|| span.start + name.len() + usize::from(name != "==")..span.end);
            let value = match flag.value {
                None if attached.is_some() => {
                    return Err(self.misuse(format!("`{name}` takes no value"), span));
                }
                None => span,
                Some(label) => {
                    let missing = || {
                        self.misuse(
                            format!("`{name}` needs {}", usage::describe(label)),
                            span.clone(),
                        )
                    };
                    let mut value = attached.or_else(|| spans.next()).ok_or_else(missing)?;
                    // An expected number may be a sum with blanks in it.
                    while let Some(next) = spans.next_if(|next| {
                        name == "==" && loops::goes_on(&text[value.clone()], &text[next.clone()])
                    }) {
                        value.end = next.end;
                    }
                    self.check_choice(label, &value)?;
                    value
                }
            };
            self.flags.push(GivenFlag {
                name: flag.name,
                value,
            });
        }
        Ok(())
    }

    /// No argument is missing.
    fn check_whole(&self, usage: &Usage) -> Result<()> {
        let text = self.text;
        if let Some(missing) = usage
            .parameters
            .get(self.arguments.len())
            .filter(|parameter| !parameter.optional)
        {
            return Err(self.misuse(
                format!(
                    "`:{}` needs {}",
                    self.command.name,
                    usage::describe(missing.label)
                ),
                text.len()..text.len(),
            ));
        }
        Ok(())
    }

    fn new_name(&self, span: Span) -> Result<String> {
        let name = self.name_at(span.clone())?;
        if !names::is_name(&name) {
            let message = format!("`{name}` cannot be a name");
            return Err(Fault::Name.error(message).at(span));
        }
        Ok(name)
    }

    fn add_argument(&mut self, usage: &Usage, span: Span) -> Result<()> {
        let Some(parameter) = usage.parameter(self.arguments.len()) else {
            return Err(self.misuse(
                format!("`:{}` takes no more arguments", self.command.name),
                span,
            ));
        };
        self.check_choice(parameter.label, &span)?;
        self.arguments.push(span);
        Ok(())
    }

    fn check_choice(&self, label: &'static str, span: &Span) -> Result<()> {
        let word = &self.text[span.clone()];
        match usage::sort(label) {
            Sort::Choice(words) if !words.split('|').any(|choice| choice == word) => {
                let message = format!("expected {}, but found `{word}`", usage::describe(label));
                Err(self
                    .misuse(message, span.clone())
                    .suggest(word, words.split('|')))
            }
            _ => Ok(()),
        }
    }
}
