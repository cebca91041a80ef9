//! The text of a `:for`: its heads, as in `:for k in 1..5`, and the statement after them.

use super::tuning::MAX_LOOPS;
use crate::base::{Error, Fault, Result, Span};
use crate::logic::names;
use crate::syntax::words;

const COMMAND: &str = ":for";

pub struct Head {
    pub variable: Span,
    pub range: Span,
}

pub struct Loops {
    /// The outermost first.
    pub heads: Vec<Head>,
    /// Where the statement starts that is run.
    pub body: usize,
}

/// The statement that `text` runs: itself, unless it is a `:for`.
pub fn body(text: &str) -> &str {
    if !text.starts_with(COMMAND) {
        return text;
    }
    read(text).map_or(text, |loops| &text[loops.body..])
}

pub fn read(text: &str) -> Result<Loops> {
    let words = words::split(text);
    let mut rest = &words[..];
    let mut heads = Vec::new();
    while let [command, after @ ..] = rest
        && text[command.clone()] == *COMMAND
    {
        if heads.len() == MAX_LOOPS {
            let message = format!("`:for` is nested more than {MAX_LOOPS} deep");
            return Err(Fault::Limit.error(message).at(command.clone()));
        }
        rest = after;
        heads.push(head(text, &mut rest)?);
    }
    match rest.first() {
        Some(word) if heads.is_empty() => Err(expected("a blank after `:for`", text, Some(word))),
        Some(word) => Ok(Loops {
            heads,
            body: word.start,
        }),
        None => Err(expected("a statement to run", text, None)),
    }
}

/// Takes `k in 1..5` from the start of `words`.
fn head(text: &str, words: &mut &[Span]) -> Result<Head> {
    let mut take = |wanted: &str, fits: fn(&str) -> bool| match words.split_off_first() {
        Some(word) if fits(&text[word.clone()]) => Ok(word.clone()),
        other => Err(expected(wanted, text, other)),
    };
    let variable = take("a variable and then `in`", names::is_name)?;
    take("`in`", |word| ["in", "∈"].contains(&word))?;
    let mut range = take("a range", |_| true)?;
    while let Some(next) = words.first()
        && goes_on(&text[range.clone()], &text[next.clone()])
    {
        range.end = next.end;
        words.split_off_first();
    }
    // As after the range of a big connective, a dot may follow.
    let written = &text[range.clone()];
    let bare = written.strip_suffix(['.', ':']).unwrap_or(written);
    if !bare.contains("..") || bare.contains("...") {
        return Err(expected("a range such as `1..5`", text, Some(&range)));
    }
    range.end = range.start + bare.len();
    Ok(Head { variable, range })
}

/// Whether a number or a range goes on over the blank between two words.
pub fn goes_on(before: &str, after: &str) -> bool {
    let is_sign = |sign: &&str| before.ends_with(sign) || after.starts_with(sign);
    !after.starts_with(':')
        && !after.starts_with("--")
        && ["..", "+", "-", "*", "^"].iter().any(is_sign)
}

fn expected(wanted: &str, text: &str, found: Option<&Span>) -> Error {
    let place = found.cloned().unwrap_or(text.len()..text.len());
    Fault::Syntax
        .error(format!("`:for` needs {wanted} here"))
        .at(place)
        .help("write it like `:for k in 1..5 :count (E(x,y)) cycle(k+2)`")
}
