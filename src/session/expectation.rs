//! `== EXPECTED` after a command: what it may say, and whether an outcome meets it.

use super::call::Call;
use super::{Outcome, commands};
use crate::base::{Error, Fault, Result, Span};

/// The fields that an expectation can speak of. A command has at most one.
const RESULTS: [&str; 5] = ["value", "count", "verdict", "winner", "floor"];

/// The words that a result of a command can be; none if it is a number.
fn possible(command: &str, field: &str) -> &'static [&'static str] {
    match field {
        "value" => &["true", "false"],
        "verdict" => commands::verdicts(command),
        "winner" => &["spoiler", "duplicator"],
        _ => &[],
    }
}

/// The words for any of the results that a command may have.
pub fn words(command: &str) -> impl Iterator<Item = &'static str> {
    RESULTS.iter().flat_map(move |field| possible(command, field)).copied()
}

/// The failure, if the outcome is not the expected one.
pub fn unmet(call: &Call, outcome: &Outcome, span: Span) -> Result<Option<Error>> {
    let expected = &call.text[span.clone()];
    let Some((field, found)) = RESULTS.iter().find_map(|&field| Some((field, outcome.fields.get(field)?))) else {
        return Err(call.misuse("there is no result to compare".into(), span));
    };
    let found = found.as_str().map_or_else(|| found.to_string(), String::from);
    let possible = possible(call.name(), field);
    let is_number = possible.is_empty() && !expected.is_empty() && expected.bytes().all(|b| b.is_ascii_digit());
    if !is_number && !possible.contains(&expected) {
        let wanted = if possible.is_empty() { "a number".into() } else { possible.join(" or ") };
        let error = Fault::Syntax.error(format!("the result is {wanted}, so it cannot be `{expected}`"));
        return Err(error.at(span).suggest(expected, possible.iter().copied()));
    }
    // A proof meets the expectation that no counterexample is found.
    let is_firmer = field == "verdict" && (found.as_str(), expected) == (possible[0], possible[2]);
    let is_met = is_firmer || found.trim_start_matches('0') == expected.trim_start_matches('0');
    Ok((!is_met).then(|| Fault::Expectation.error(format!("expected {expected}, but the result is {found}")).at(span)))
}
