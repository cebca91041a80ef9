//! Commands that make a session into a document.

use super::Command;
use crate::base::{Result, text};
use crate::session::call::Call;
use crate::session::{Block, Outcome};
use crate::syntax::script;

pub const COMMANDS: &[Command] = &[Command {
    name: "note",
    usage: "TEXT",
    about: "Adds prose to the session. It is Markdown, with `$maths$`, and takes the rest of the line as it stands. In a \
        script it goes on over indented lines.",
    example: ":note A *root* is an element $x$ with no edge into it.",
    run: note,
}];

fn note(call: &Call) -> Result<Outcome> {
    let written = script::note(call.text).unwrap_or_default().trim();
    if written.is_empty() {
        return Err(call.misuse("`:note` needs some text".into(), call.text.len()..call.text.len()));
    }
    // The indent that continues the note is not part of it.
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = written.lines().skip(1).filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    Ok(Outcome::default()
        .block(Block::Prose(text::joined(written.lines().map(|line| &line[margin.min(indent(line))..]), "\n"))))
}
