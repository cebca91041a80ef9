//! Commands that make a session into a document.

use super::fields;
use crate::base::{Fault, Result, disk, text};
use crate::notebook;
use crate::outcome::Block;
use crate::session::Outcome;
use crate::session::call::{Call, Command};
use crate::syntax::script;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "note",
        usage: "TEXT",
        about: "Adds prose to the session. It is Markdown, with `$maths$`, and takes the rest of \
            the line as it stands. In a script it goes on over indented lines.",
        fields: &[],
        example: ":note A *root* is an element $x$ with no edge into it.",
        run: note,
    },
    Command {
        name: "notebook",
        usage: "FILE",
        about: "Writes the session as a document. It has the notes, the statements and their \
            results, and a tick for each expectation. `.html` is one offline page, `.tex` is for \
            pdflatex, `.md` is for GitHub, `.ipynb` is for Jupyter, and `.focal` is a script \
            that runs again.",
        fields: &[fields::PATH],
        example: ":note # Cycles\n:draw cycle(5)\n:notebook cycles.html",
        run: write,
    },
];

fn write(call: &Call) -> Result<Outcome> {
    let path = call.destination(0)?;
    let content = notebook::document(
        &disk::ending(&path),
        &call.context.state.entries,
        call.budget,
    )?
    .ok_or_else(|| {
        Fault::Input
            .error("a notebook's file ends in .html, .tex, .md, .ipynb or .focal")
            .at(call.span(0))
    })?;
    Ok(call
        .write(call.span(0), &path, || disk::write(&path, content))?
        .aside())
}

fn note(call: &Call) -> Result<Outcome> {
    let written = script::note(call.text).unwrap_or_default().trim();
    if written.is_empty() {
        return Err(call.misuse(
            "`:note` needs some text".into(),
            call.text.len()..call.text.len(),
        ));
    }
    // The indent that continues the note is not part of it.
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = written
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty())
        .map(indent)
        .min()
        .unwrap_or(0);
    Ok(Outcome::default().block(Block::Prose(text::joined(
        written
            .lines()
            .map(|line| &line[margin.min(indent(line))..]),
        "\n",
    ))))
}
