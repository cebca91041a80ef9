//! What a document says about its entries, whatever its format.

use std::sync::Arc;

use super::prose;
use crate::outcome::{Block, Entry};
use crate::syntax::{self, words};

/// What stands under a formula of which the session kept only the start.
pub const CUT: &str = "… The rest is left out.";

pub fn is_note(entry: &Entry) -> bool {
    syntax::script::note(&entry.text).is_some()
}

/// Whether the statement has an expectation. It was met, or the statement would not be on record.
pub fn is_checked(entry: &Entry) -> bool {
    words::has_expectation(&entry.text)
}

/// The line that ends a document with expectations.
pub fn tally(entries: &[Arc<Entry>]) -> Option<String> {
    let count = entries.iter().filter(|entry| is_checked(entry)).count();
    (count > 0).then(|| {
        format!(
            "✓ {} checked by focal.",
            crate::base::text::counted(count, "expectation")
        )
    })
}

/// The first heading of the notes.
pub fn title(entries: &[Arc<Entry>]) -> Option<String> {
    entries
        .iter()
        .flat_map(|entry| &entry.blocks)
        .find_map(|block| match block {
            Block::Prose(source) => prose::heading(source),
            _ => None,
        })
}

/// Whether a cell or a text holds a picture in characters, and so needs a fixed pitch.
pub fn is_sketch(words: &str) -> bool {
    words.contains(['○', '◌', '●', '─', '├', '└', '│', '↺'])
}
