//! The real cause of a failure to read a statement. Mistakes in a formula are left to
//! `syntax::diagnose`, and those in the words of a command are found here. A hint is given only if
//! the statement that it proposes can be read.

use super::call::{Call, CommandTable, label};
use super::context::Context;
use super::tuning::{GROUPED_WORDS, REWORDED_BYTES};
use super::usage::{self, Sort};
use super::{Outcome, slips};
use crate::base::{Budget, Error, Fault, Result, Span, text};
use crate::syntax::{self, Scope, words};

/// The commands that count types, of which there are infinitely many without a degree bound.
const NEED_A_BOUND: [&str; 3] = ["hnf", "hnf+", "alltypes"];

/// Words that join arguments in speech.
const FILLERS: [&str; 9] = [
    "on", "in", "and", "with", "to", "vs", "degree", "rounds", "radius",
];

/// The result of a statement with the cause of its error, or with the remarks on its slips.
pub fn review(
    table: &'static CommandTable,
    context: &Context,
    text: &str,
    budget: &Budget,
    result: Result<Outcome>,
) -> Result<Outcome> {
    let inquiry = Inquiry {
        table,
        context,
        text,
        budget,
    };
    let outcome = result.map_err(|error| inquiry.explain(error))?;
    Ok(slips::review(context, text, budget, outcome))
}

/// A statement that failed, with all that is needed to read another in its place.
struct Inquiry<'a> {
    table: &'static CommandTable,
    context: &'a Context<'a>,
    text: &'a str,
    budget: &'a Budget,
}

impl Inquiry<'_> {
    fn explain(&self, error: Error) -> Error {
        let is_mistake = matches!(error.fault, Fault::Syntax | Fault::Name | Fault::Arity);
        let is_short = self.text.len() <= REWORDED_BYTES;
        if !is_mistake {
            error
        } else if !self.text.starts_with(':') {
            self.no_colon().unwrap_or_else(|| self.in_formula(error))
        } else if is_short && !self.is_readable(self.text) {
            self.in_command(&error).unwrap_or(error)
        } else {
            error
        }
    }

    fn in_formula(&self, error: Error) -> Error {
        let reads = |text: &str| self.context.rehearse(text, self.budget).map(drop);
        let whole = 0..self.text.len();
        syntax::diagnose(self.text, whole, error, self.context, &reads)
    }

    /// `bsnf phi 2`, `/help`.
    fn no_colon(&self) -> Option<Error> {
        let bare = self.text.trim_start_matches(['/', '\\', '.', ';']);
        let name = bare.split([' ', '(']).next()?;
        self.table.find(name).ok()?;
        if bare[name.len()..].trim_start().starts_with(":=") {
            return None;
        }
        let meant = format!(":{}", bare.strip_suffix("()").unwrap_or(bare));
        let has_arguments = bare[name.len()..].starts_with(' ') && !bare.contains(['=', '≔']);
        let is_free = self.context.state.get(name).is_none();
        (self.is_readable(&meant) || (has_arguments && is_free)).then(|| {
            Fault::Syntax
                .error("a command starts with a colon")
                .at(0..self.text.len() - bare.len() + name.len())
                .help(format!("the command is `:{name}`"))
        })
    }

    /// Whether a command has the right words, and each formula, structure and number in it is one.
    fn is_readable(&self, text: &str) -> bool {
        let Ok(call) = Call::read(self.table, self.context, text, self.budget) else {
            return false;
        };
        let state = self.context.state;
        let usage = call.usage();
        (0..call.len()).all(|i| {
            let word = call.word(i);
            let reader = self.context.reader(text, call.span(i), self.budget);
            let label = usage.parameter(i).map_or("", |parameter| parameter.label);
            match (usage::sort(label), label) {
                (Sort::Formula, _) => reader.quietly(|own| own.formula("it")).is_ok(),
                (Sort::Structure, _) if crate::logic::names::is_name(word) => {
                    state.has_structure(word)
                }
                (Sort::Structure, _) => {
                    state.formula(word).is_none() && reader.quietly(|own| own.structure()).is_ok()
                }
                (Sort::Value, _) => reader.quietly(|own| own.expression("it")).is_ok(),
                (Sort::Assignment, _) => word.contains('='),
                (_, "D") => word == "any" || words::number(word).is_ok(),
                (_, "R" | "N" | "K" | "H" | "ROUNDS") => words::number(word).is_ok(),
                _ => true,
            }
        })
    }

    fn in_command(&self, error: &Error) -> Option<Error> {
        let text = self.text;
        let end = text.find([' ', '(']).unwrap_or(text.len());
        let spans = words::split(&text[end..]).into_iter();
        let spans: Vec<Span> = spans.map(|span| span.start + end..span.end + end).collect();
        self.wrong_colon(end)
            .or_else(|| self.no_degree(end, &spans))
            .or_else(|| self.punctuated(end, &spans))
            .or_else(|| self.swapped(&spans, error))
            .or_else(|| self.unquoted(end, &spans))
            .or_else(|| self.ungrouped(&spans))
    }

    /// `:save my homework`.
    fn unquoted(&self, end: usize, spans: &[Span]) -> Option<Error> {
        let command = self.table.find(&self.text[1..end]).ok()?;
        let parameters = usage::Usage::new(command.usage).parameters;
        let is_named = matches!(
            usage::sort(parameters.first()?.label),
            Sort::File | Sort::Session
        );
        let is_word = |span: &&Span| !self.text[(*span).clone()].starts_with("--");
        let name = spans.first()?.start..spans.iter().take_while(is_word).last()?.end;
        if !is_named || name == spans[0] {
            return None;
        }
        let mut meant = self.text.to_string();
        meant.insert(name.end, '"');
        meant.insert(name.start, '"');
        self.proposing(
            &meant,
            "a name with blanks in it needs quotes around it",
            name,
        )
    }

    /// An error that proposes `meant`, if that can be read.
    fn proposing(&self, meant: &str, cause: &str, place: Span) -> Option<Error> {
        self.is_readable(meant).then(|| {
            let meant = text::joined(meant.split_whitespace(), " ");
            Fault::Syntax
                .error(cause)
                .at(place)
                .help(format!("write `{meant}`"))
        })
    }

    /// `: bsnf phi 2`, and `:phi := true`.
    fn wrong_colon(&self, end: usize) -> Option<Error> {
        let rest = self.text[1..].trim_start();
        if rest.starts_with('=') && end == 2 {
            let error = Fault::Syntax.error("this definition has no name");
            return Some(
                error
                    .at(0..end)
                    .help("put one before `:=`, on the same line"),
            );
        }
        if end == 1 {
            let cause = "no blank follows the colon of a command";
            return self.proposing(&format!(":{rest}"), cause, 0..1);
        }
        let reader = self.context.reader(rest, 0..rest.len(), self.budget);
        let is_unknown = self.table.find(&self.text[1..end]).is_err();
        (is_unknown && reader.statement().is_ok()).then(|| {
            Fault::Name
                .error(format!(
                    "there is no command `{}`",
                    label(&self.text[..end])
                ))
                .at(0..end)
                .help("a definition, a formula or a name takes no colon before it")
        })
    }

    /// `:bsnf phi`.
    fn no_degree(&self, end: usize, spans: &[Span]) -> Option<Error> {
        let command = self.table.find(&self.text[1..end]).ok()?;
        let parameters = usage::Usage::new(command.usage).parameters;
        let index = parameters.iter().position(|own| own.label == "D")?;
        let at = spans.get(index.checked_sub(1)?)?.end;
        let (before, after) = self.text.split_at(at);
        let is_last = parameters[index + 1..].iter().all(|own| own.optional);
        if !is_last || !self.is_readable(&format!("{before} 2{after}")) {
            return None;
        }
        let or_none = match NEED_A_BOUND.contains(&command.name) {
            true => "",
            false => ", or `any` for no bound",
        };
        let example = text::joined(format!("{before} 2{after}").split_whitespace(), " ");
        let error = Fault::Syntax.error(format!("`:{}` needs a degree bound", command.name));
        Some(error.at(at..at).help(format!(
            "give the most neighbours that an element may have, as in `{example}`{or_none}"
        )))
    }

    /// `:bsnf(phi, 2)`, `:equiv f, g, 2`, `:bsnf phi d=2` and `:eval phi on A`.
    fn punctuated(&self, end: usize, spans: &[Span]) -> Option<Error> {
        let (name, rest) = self.text.split_at(end);
        let is_call = spans.len() == 1 && rest.trim_start().starts_with('(') && rest.ends_with(')');
        let inner = rest.trim().get(1..rest.trim().len().checked_sub(1)?);
        let list = if is_call { inner? } else { rest };
        let mut depth = 0;
        let unpunctuated = list.chars().map(|c| {
            depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
            if depth == 0 && ",;".contains(c) {
                ' '
            } else {
                c
            }
        });
        let list: String = unpunctuated.collect();
        let kept = words::split(&list).into_iter().map(|span| &list[span]);
        let kept = kept.filter(|word| !FILLERS.contains(word)).map(|word| {
            let labelled = word.split_once('=');
            let labelled = labelled.filter(|(key, _)| ["d", "D", "degree"].contains(&key.trim()));
            labelled.map_or(word, |(_, value)| value)
        });
        let meant = format!("{name} {}", text::joined(kept, " "));
        let cause = "the arguments of a command have only blanks between them";
        self.proposing(&meant, cause, spans.first()?.start..self.text.len())
    }

    /// `:eval A phi`.
    fn swapped(&self, spans: &[Span], error: &Error) -> Option<Error> {
        let [first, second] = spans.first_chunk()?.clone();
        let text = self.text;
        let [a, b] = [&first, &second].map(|span| &text[span.clone()]);
        let meant = format!("{}{b} {a}{}", &text[..first.start], &text[second.end..]);
        let place = error.span.clone().unwrap_or(first);
        self.proposing(&meant, "the arguments are in the wrong order", place)
    }

    /// `:bsnf forall x. L(x) 2`, and `:equiv L(x) & M(x) M(x) & L(x) 2`.
    fn ungrouped(&self, spans: &[Span]) -> Option<Error> {
        let count = spans.len().min(GROUPED_WORDS);
        let run = |first: usize, end: usize| spans[first].start..spans[end - 1].end;
        let runs = (0..count.min(2)).flat_map(|i| (i + 2..=count).map(move |end| (i, end)));
        let single = runs.map(|(first, end)| vec![run(first, end)]);
        let cuts = (2..count).flat_map(|cut| (cut + 2..=count).map(move |end| (cut, end)));
        let double = cuts.map(|(cut, end)| vec![run(0, cut), run(cut, end)]);
        let groupings: Vec<Vec<Span>> = single.chain(double).collect();
        let cause = "an argument with blanks in it needs parentheses around it";
        let both = format!("{cause}, and a number such as the degree bound is missing");
        [("", cause), (" 2", &both)]
            .into_iter()
            .find_map(|(degree, cause)| {
                groupings.iter().find_map(|groups| {
                    let mut meant = format!("{}{degree}", self.text);
                    for group in groups.iter().rev() {
                        meant.insert(group.end, ')');
                        meant.insert(group.start, '(');
                    }
                    self.proposing(&meant, cause, groups[0].clone())
                })
            })
    }
}
