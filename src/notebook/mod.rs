//! A session as a document: its prose, its statements, their results and the expectations that they
//! met.
//!
//! Read `content` and `message` for what all formats say, and `prose` and `maths` for what a note
//! may hold. Then the formats: `html`, `latex`, `markdown`, `jupyter` and `script`. They typeset
//! with `formula`, `paragraph` and `proof`, and draw with `pictures` and `plot`. In all of them,
//! what the user wrote stays text.

mod content;
pub mod formula;
mod html;
mod indices;
pub mod jupyter;
mod latex;
mod latex_note;
mod latex_text;
mod markdown;
mod maths;
mod message;
mod paragraph;
mod pictures;
mod plot;
mod proof;
mod prose;
mod script;
mod tuning;

use std::sync::Arc;

use crate::base::{Budget, Result};
use crate::outcome::{Entry, Weigh};
pub use message::NOT_WRITTEN;
use tuning::MARKUP_FACTOR;

/// The document in the format that a file's ending names.
pub fn document(ending: &str, entries: &[Arc<Entry>], budget: &Budget) -> Result<Option<String>> {
    let write = match ending {
        "html" | "htm" => html::page,
        "tex" => latex::document,
        "ipynb" => jupyter::ipynb::document,
        "md" => markdown::document,
        "focal" => return Ok(Some(script::script(entries))),
        _ => return Ok(None),
    };
    let weight: u64 = entries.iter().map(|entry| entry.blocks.weight()).sum();
    budget.afford(MARKUP_FACTOR * weight)?;
    let document = write(entries, budget)?;
    budget.check()?;
    Ok(Some(document))
}
