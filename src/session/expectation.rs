//! `== EXPECTED` after a command: what it may say, and whether an outcome meets it.

use super::Outcome;
use super::call::Call;
use super::usage::{self, Sort};
use crate::base::{Error, Fault, Result, Span};
use crate::outcome::{Answer, Player, Question};
use crate::syntax::Scope;

/// The words for any of the answers that a command may have.
pub fn words(command: &str) -> impl Iterator<Item = &'static str> {
    let question = match command {
        "sat" => Question::Satisfiability,
        "valid" => Question::Validity,
        _ => Question::Equivalence,
    };
    ["true", "false"]
        .into_iter()
        .chain(question.verdicts().map(|verdict| verdict.word()))
        .chain(Player::BOTH.map(Player::word))
}

/// The failure, if the outcome is not the expected one.
pub(super) fn unmet(call: &Call, outcome: &Outcome, span: Span) -> Result<Option<Error>> {
    let Some(answer) = &outcome.answer else {
        return Err(call.misuse("there is no result to compare".into(), span));
    };
    let written = &call.text[span.clone()];
    let is_word =
        written.chars().all(char::is_alphabetic) && call.context.number(written).is_none();
    let expected = if answer.alternatives().is_some() || is_number(written) || is_word {
        written.into()
    } else {
        call.number_at(span.clone())?.to_string()
    };
    if is_met(answer, &expected).map_err(|error| error.at(span.clone()))? {
        return Ok(None);
    }
    let message = format!("expected {expected}, but the result is {answer}");
    Ok(Some(Fault::Expectation.error(message).at(span)))
}

/// The statement whose expectation failed with `error`, expecting `answer` instead.
pub(super) fn with(statement: &str, error: &Error, answer: &Answer) -> Option<String> {
    let span = error.span.as_ref()?;
    let before = statement.get(..span.start)?;
    let after = statement.get(span.end..)?;
    (before.trim_end().ends_with("==")).then(|| format!("{before}{answer}{after}"))
}

/// An error if `expected` is no answer to the same question.
fn is_met(answer: &Answer, expected: &str) -> Result<bool> {
    let impossible = |wanted: &str| {
        let message = format!("the result is {wanted}, so it cannot be `{expected}`");
        Fault::Syntax.error(message)
    };
    let Some(alternatives) = answer.alternatives() else {
        if !is_number(expected) {
            return Err(impossible("a number"));
        }
        // Digits are compared, since it takes quadratic time to parse a long number.
        return Ok(answer.to_string().trim_start_matches('0') == expected.trim_start_matches('0'));
    };
    let words: Vec<String> = alternatives.iter().map(Answer::to_string).collect();
    match words.iter().position(|word| word == expected) {
        Some(index) => Ok(answer.meets(&alternatives[index])),
        None => {
            let error = impossible(&words.join(" or "));
            Err(error.suggest(expected, words.iter().map(String::as_str)))
        }
    }
}

/// Suggests `==` if the error lies in a last argument that ends in `= RESULT`, which is read as a
/// part of it.
pub(super) fn suggest(call: &Call, error: Error) -> Error {
    let slip = || {
        let usage = call.usage();
        let last = call.len().checked_sub(1)?;
        let (before, result) = call
            .word(last)
            .rsplit_once('=')
            .map(|(before, after)| (before, after.trim()))?;
        let is_assignment =
            usage::sort(usage.parameter(last)?.label) == Sort::Assignment && !before.contains('=');
        let is_result = is_number(result) || words(call.name()).any(|word| word == result);
        let is_there = call.span(last).contains(&error.span.as_ref()?.start);
        (usage.flag("==").is_some() && is_there && is_result && !is_assignment).then_some(result)
    };
    match slip() {
        Some(result) => error.help(format!("to check the result, write `== {result}`")),
        None => error,
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|b| b.is_ascii_digit())
}
