//! What focal says in words, as a document shows it: code in its own font, and no advice on what
//! to type next, since the reader has no prompt.

use std::borrow::Cow;

use super::indices::Indices;
use super::latex_text::running;
use crate::base::text::xml;
use crate::outcome::{Block, Entry, Tone};

/// How a statement says that it left a file alone, as it does in a replay.
pub const NOT_WRITTEN: &str = "did not write";

/// What joins a piece of advice to its message.
const JOINTS: [&str; 2] = ["; ", ", and "];
/// The verbs of advice, which follow a command or a flag.
const VERBS: [&str; 4] = [" shows ", " prints ", " searches ", " may "];

#[derive(Debug, PartialEq)]
pub enum Span<'a> {
    Words(&'a str),
    /// What stood between backticks.
    Code(&'a str),
}

/// The length of the string literal with which `text` starts.
fn literal_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let mut ends = |c: char| {
        let is_end = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    };
    let (end, _) = text.char_indices().skip(1).find(|&(_, c)| ends(c))?;
    Some(end + 1)
}

/// A backtick is markup only around whole words, and never in quotes, where users' names stand.
pub fn spans(message: &str) -> Vec<Span<'_>> {
    let mut spans = Vec::new();
    let mut done = 0;
    let mut next = 0;
    while let Some(found) = message[next..].find(['"', '`']) {
        let at = next + found;
        next = at + 1;
        if message[at..].starts_with('"') {
            next = literal_length(&message[at..]).map_or(message.len(), |length| at + length);
        } else if let Some((code, after)) = message[next..].split_once('`')
            && !code.is_empty()
            && (at == 0 || message[..at].ends_with([' ', '(', '\n']))
            && !after.starts_with(char::is_alphanumeric)
        {
            spans.extend([Span::Words(&message[done..at]), Span::Code(code)]);
            next += code.len() + 1;
            done = next;
        }
    }
    spans.push(Span::Words(&message[done..]));
    spans
}

/// The message, with its words and its code spelt for one format.
pub fn spelt(
    message: &str,
    words: impl Fn(&str) -> String,
    code: impl Fn(&str) -> String,
) -> String {
    let spell = |span| match span {
        Span::Words(own) => words(own),
        Span::Code(own) => code(own),
    };
    spans(message).into_iter().map(spell).collect()
}

pub fn html(message: &str) -> String {
    spelt(message, xml, |code| format!("<code>{}</code>", xml(code)))
}

pub fn latex(message: &str) -> String {
    spelt(message, running, |code| {
        format!("\\texttt{{{}}}", running(code))
    })
}

/// The message without a last clause such as "; `--proof` shows it".
fn without_advice(message: &str) -> Option<String> {
    let spans = spans(message);
    if let [Span::Words(first), Span::Code(code), ..] = spans[..]
        && let Some(rest) = first.strip_suffix("; see ")
        && code.starts_with("--")
    {
        return Some(rest.into());
    }
    let [
        ..,
        Span::Words(before),
        Span::Code(code),
        Span::Words(after),
    ] = spans[..]
    else {
        return None;
    };
    let joint = JOINTS.iter().find(|joint| before.ends_with(**joint))?;
    let is_advice = code.starts_with([':', '-'])
        && VERBS.iter().any(|verb| after.starts_with(verb))
        && !after.contains([';', '\n']);
    let clause = joint.len() + code.len() + "``".len() + after.len();
    let stop = if after.ends_with('.') { "." } else { "" };
    is_advice.then(|| format!("{}{stop}", &message[..message.len() - clause]))
}

/// The blocks of an entry that belong in a document. That a replay left a file alone says nothing
/// about the session, so it is left out.
pub fn printed(entry: &Entry) -> impl Iterator<Item = Cow<'_, Block>> {
    let indices = Indices::of(entry);
    let kept = entry.blocks.iter().filter_map(|block| match block {
        Block::Text(Tone::Quiet, words) if words.starts_with(NOT_WRITTEN) => None,
        Block::Text(Tone::Quiet, words) => Some(match without_advice(words) {
            Some(rest) => Cow::Owned(Block::Text(Tone::Quiet, rest)),
            None => Cow::Borrowed(block),
        }),
        _ => Some(Cow::Borrowed(block)),
    });
    kept.map(move |block| indices.apply(block))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_mark_code_but_not_in_a_name() {
        assert_eq!(
            html("use `a<b` (`load(\"x\")`)"),
            format!(
                "use <code>a&lt;b</code> (<code>{}</code>)",
                xml("load(\"x\")")
            )
        );
        for kept in [r#"x="a `b` c""#, r#""\" `b` ""#, "a`b`.svg", "one `", "``"] {
            assert_eq!(spans(kept), [Span::Words(kept)]);
        }
    }

    #[test]
    fn only_advice_is_dropped() {
        for (message, rest) in [
            ("by a proof; `--proof` shows it", Some("by a proof")),
            ("None; `--proof` searches longer.", Some("None.")),
            ("3 shown, and `--limit N` shows N", Some("3 shown")),
            ("9 answers; see `--limit N` and `--to F`", Some("9 answers")),
            ("`--prefer radius` gives radius ≤ 1", None),
            ("`a := b` defines, and `:equiv` compares formulas", None),
            ("fails at \"a; `:b` shows c\"", None),
        ] {
            assert_eq!(without_advice(message).as_deref(), rest);
        }
    }
}
