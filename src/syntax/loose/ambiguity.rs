//! The refusal of a spelling with two readings.

use crate::base::{Error, Fault, Span};

const OPENING: &str = "this has two readings: ";

pub fn refusal(readings: &str, span: Span) -> Error {
    Fault::Syntax.error(format!("{OPENING}{readings}")).at(span)
}

/// Whether `error` is such a refusal. A repair would pick one of its readings.
pub fn is_ambiguity(error: &Error) -> bool {
    error.message.starts_with(OPENING)
}
