//! Tells the full stop of a sentence from the dot of a quantifier, at the end of a line.

use crate::logic::names;

/// Whether `line` ends in a full stop or comma that no quantifier can own.
pub fn is_closed(line: &str) -> bool {
    let Some(before) = line.strip_suffix(['.', ',']) else {
        return false;
    };
    let before = before.trim_end_matches(|c: char| c == '$' || c.is_whitespace());
    let Some(inside) = before.strip_suffix([')', ']']) else {
        let stem = before.trim_end_matches(names::is_name_part);
        return stem.len() < before.len() && stem.trim_end().ends_with(['=', '≠']);
    };
    let (start, inner) = inside.rsplit_once(['(', '[']).unwrap_or(("", inside));
    if inner.contains(|c| "=≠<>≤≥∧∨→↔⊃&|".contains(c)) {
        return true;
    }
    // The brackets may still be those of a ball `N2(x)`, of a range `1..(k+1)`, or of `(∀x)`.
    let start = start.trim_end();
    let stem = start.trim_end_matches(|c| names::is_name_part(c) || "{}+-*".contains(c));
    let word = &start[stem.len()..];
    let radius = word.strip_prefix('N').or(word.strip_prefix(r"mathcal{N}"));
    let is_ball = radius.is_some_and(|own| own.starts_with(|c: char| !c.is_alphabetic()));
    let is_range = word == "in" || stem.ends_with(['.', '∈']);
    let is_quantifier = inner.starts_with(['∀', '∃']) && !inner.contains(char::is_uppercase);
    !(start.is_empty() || is_ball || is_range || is_quantifier)
}
