//! The words of a command. A word ends at a blank outside brackets and quotes.

pub use super::quoted::unquote;
use super::script;
pub use super::tuning::MAX_NUMBER;
use super::tuning::QUOTED_NUMBER;
use crate::base::{Fault, Result, Span};

/// Splits as far as it can, even with a bracket open, so that it also serves a line that is being
/// typed.
pub fn split(text: &str) -> Vec<Span> {
    let mut words = Vec::<Span>::new();
    let mut start = None;
    let mut depth = 0usize;
    let mut squares = 0usize;
    let last_square = text.rfind(']').unwrap_or(0);
    let mut end = 0;
    for (i, c) in script::code(text) {
        if c.is_whitespace() && depth == 0 && squares == 0 {
            words.extend(start.take().map(|start| start..end));
            continue;
        }
        if start.is_none() {
            let last = words.last().map(|last| &text[last.clone()]);
            start = if last.is_some_and(|last| goes_on(last, &text[i..])) {
                words.pop().map(|last| last.start)
            } else {
                Some(i)
            };
        }
        match c {
            '(' | '{' => depth += 1,
            // Elsewhere a square bracket may be part of a path.
            '[' if squares > 0 || opens_square(&text[start.unwrap_or(i)..i], i < last_square) => {
                squares += 1
            }
            ']' => squares = squares.saturating_sub(1),
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        end = i + c.len_utf8();
    }
    words.extend(start.map(|start| start..end.max(script::trim(text).len())));
    words
}

/// Whether a `[` groups words, where `before` is the start of its own word.
fn opens_square(before: &str, has_partner: bool) -> bool {
    has_partner && (["", "\\"].contains(&before) || before.starts_with(['∀', '∃', '¬']))
}

/// Whether `word` goes on after a blank, where `rest` follows: `graph { … }` and `x = a` are one
/// word each.
fn goes_on(word: &str, rest: &str) -> bool {
    let opens_graph = rest.starts_with('{') && ["graph", "digraph"].contains(&word);
    let before_equals = rest.starts_with('=') && !rest.starts_with("==");
    let after_equals = word.ends_with('=') && word != "==";
    opens_graph || before_equals || after_equals
}

/// Whether a statement is a command with `== EXPECTED`.
pub fn has_expectation(statement: &str) -> bool {
    let is_sign = |span: Span| statement[span].starts_with("==");
    script::is_command(statement) && split(statement).into_iter().any(is_sign)
}

pub fn number(word: &str) -> Result<u64> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let shown = crate::base::text::shorten(word, QUOTED_NUMBER);
    match word.parse() {
        Ok(number) if number <= MAX_NUMBER => Ok(number),
        _ if is_digits(word) => {
            Err(Fault::Limit.error(format!("{shown} is over the limit of 10^15 for numbers")))
        }
        _ if word.strip_prefix('-').is_some_and(is_digits) => {
            Err(Fault::Input.error(format!("{shown} is negative")))
        }
        _ => Err(Fault::Syntax.error(format!("expected a number, but found `{shown}`"))),
    }
}

/// The text of a word that is a path, where a backslash may part folders: `\n` and `\t` stay as
/// they are, and so does the `\\` that starts `\\host\folder`.
pub fn path(word: &str) -> Result<String> {
    let Some(inner) = word
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    else {
        return Ok(word.into());
    };
    let kept = |piece: &str| piece.replace(r"\n", r"\\n").replace(r"\t", r"\\t");
    let doubled = crate::base::text::joined(inner.split(r"\\").map(kept), r"\\");
    let is_host = inner.strip_prefix(r"\\").is_some_and(|rest| {
        !rest.starts_with('\\') && rest.contains('\\') && !rest.contains(r"\\")
    });
    let start = if is_host { r"\\" } else { "" };
    unquote(&format!("\"{start}{doubled}\""))
}
