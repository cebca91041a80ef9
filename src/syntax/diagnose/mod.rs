//! The real cause of an error in a formula or a definition.
//!
//! The parser stops where it cannot go on, which is often after the mistake. So each file here
//! knows some mistakes, and offers a `Repair` for each that it sees in a `Draft`. The repaired text
//! is read again, and the repair is reported only if that went better. No repair is ever run.

mod atoms;
mod brackets;
mod connectives;
mod draft;
mod heads;
mod quantifiers;
mod terms;

use self::draft::{Draft, GAP, Repair};
use super::Scope;
use super::tuning::{MENDED_BYTES, MENDED_FAULTS, MENDED_SHOWN, MENDED_TRIES, QUOTED_CODE};
use crate::base::{Error, Fault, Result, Span, text};

/// Looks for one mistake that starts at a given lexeme.
type Mistake = fn(&Draft, usize) -> Option<Repair>;

/// The more specific a mistake, the earlier it stands.
const IN_ANY_STATEMENT: &[Mistake] = &[
    brackets::open_arguments,
    brackets::unbalanced,
    heads::wrong_sign,
    heads::wrong_name,
];

const IN_A_FORMULA: &[Mistake] = &[
    heads::second_sign,
    heads::own_name,
    quantifiers::misspelt,
    quantifiers::threshold,
    quantifiers::no_radius,
    quantifiers::restricted,
    quantifiers::no_variable,
    quantifiers::wrong_dot,
    quantifiers::no_dot,
    connectives::between_formulas,
    atoms::exact_distance,
    atoms::membership,
    atoms::chained,
    atoms::listed_sides,
    terms::function,
    connectives::foreign,
    connectives::conditional,
    connectives::unknown_command,
    atoms::arguments,
    atoms::no_brackets,
    brackets::wrong_shape,
    connectives::stray_end,
    connectives::no_operand,
    connectives::missing,
];

/// Reads a text as the faulty one was read.
pub type Reads<'a> = &'a dyn Fn(&str) -> Result<()>;

/// `error`, which came from reading the part `span` of `statement`, with its cause and a way out
/// if one is found.
pub fn diagnose(
    statement: &str,
    span: Span,
    error: Error,
    scope: &dyn Scope,
    reads: Reads,
) -> Error {
    let text = &statement[span.clone()];
    let tries = MENDED_TRIES.min(MENDED_BYTES / text.len().max(1));
    if !is_mistake(&error) || super::loose::is_ambiguity(&error) || tries == 0 {
        return error;
    }
    let mut search = Search {
        scope,
        reads,
        tries,
    };
    // An error that reading does not give again arose later, as in building a structure.
    let start = error.span.as_ref().map(|own| own.start);
    let is_same = |own: &Error| {
        own.fault == error.fault && own.span.as_ref().map(|own| span.start + own.start) == start
    };
    let found = reads(text).err().filter(is_same);
    let found = found.and_then(|error| search.mend(text, &error, MENDED_FAULTS));
    let Some(Finding { repair, mended }) = found else {
        return error;
    };
    let example = example(&mended.unwrap_or_else(|| repair.apply(text)), &repair);
    error
        .fault
        .error(repair.cause.as_ref().unwrap_or(&error.message))
        .at(span.start + repair.place.start..span.start + repair.place.end)
        .help(format!("{}{example}", repair.advice))
}

fn is_mistake(error: &Error) -> bool {
    matches!(error.fault, Fault::Syntax | Fault::Name | Fault::Arity)
}

/// The mended text, or the part of it around the repair, to follow the advice.
fn example(mended: &str, repair: &Repair) -> String {
    if repair.is_described {
        return String::new();
    }
    let one_line = |part: &str| {
        let code = part.lines().map(super::script::trim);
        text::joined(code.flat_map(str::split_whitespace), " ")
    };
    let whole = one_line(mended);
    if whole.chars().count() <= MENDED_SHOWN {
        return format!(": `{whole}`");
    }
    let first = repair.edits.first().map_or(0, |edit| edit.span.start);
    let start = mended.floor_char_boundary(first.saturating_sub(QUOTED_CODE / 2));
    let start = mended[..start].rfind(char::is_whitespace).unwrap_or(0);
    let gap = if start > 0 { GAP } else { "" };
    let part = text::shorten(&one_line(&mended[start..]), MENDED_SHOWN);
    format!(": `{gap}{part}`")
}

struct Finding {
    /// That of the first mistake.
    repair: Repair,
    /// The text with all its mistakes repaired, if they could be.
    mended: Option<String>,
}

struct Search<'a> {
    scope: &'a dyn Scope,
    reads: Reads<'a>,
    /// How many more texts may be read.
    tries: usize,
}

impl Search<'_> {
    fn mend(&mut self, text: &str, error: &Error, faults: usize) -> Option<Finding> {
        if faults == 0 || !is_mistake(error) {
            return None;
        }
        let draft = Draft::new(text, error, self.scope);
        let in_formula = IN_A_FORMULA.iter().filter(|_| !draft.is_in_structure());
        for mistake in IN_ANY_STATEMENT.iter().chain(in_formula) {
            for repair in draft.suspects().filter_map(|i| mistake(&draft, i)) {
                self.tries = self.tries.checked_sub(1)?;
                let repaired = repair.apply(text);
                let Err(next) = (self.reads)(&draft::filled(&repaired)) else {
                    let mended = Some(repaired);
                    return Some(Finding { repair, mended });
                };
                if !repair.gets_past(error, &next) {
                    continue;
                }
                let rest = self.mend(&repaired, &next, faults - 1);
                let mended = rest.and_then(|rest| rest.mended);
                if mended.is_some() || repair.is_sure || repair.is_apart_from(&next) {
                    return Some(Finding { repair, mended });
                }
            }
        }
        None
    }
}
