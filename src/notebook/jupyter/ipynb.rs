//! A session as a notebook of format 4.5. A note is a Markdown cell, and any other statement is a
//! code cell with its outputs.

use std::sync::Arc;

use serde_json::{Value, json};

use super::display::Screen;
use crate::base::{Budget, Result, text};
use crate::notebook::message::NOT_WRITTEN;
use crate::notebook::{content, markdown, script};
use crate::outcome::{Block, Entry};

/// The name of the kernel, and of its language.
pub const KERNEL: &str = "focal";

pub fn language_info() -> Value {
    json!({
        "name": KERNEL,
        "version": env!("CARGO_PKG_VERSION"),
        "mimetype": "text/x-focal",
        "file_extension": ".focal",
        "pygments_lexer": "text",
    })
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().split_inclusive('\n').collect()
}

pub fn document(entries: &[Arc<Entry>], budget: &Budget) -> Result<String> {
    let mut cells = Vec::new();
    let mut count = 0;
    for entry in entries {
        budget.check()?;
        let mut cell = if content::is_note(entry) {
            let source = text::joined(entry.blocks.iter().map(markdown::block), "\n\n");
            json!({ "cell_type": "markdown", "source": lines(&source) })
        } else {
            count += 1;
            code_cell(entry, count, budget)?
        };
        cell["id"] = format!("cell-{}", cells.len() + 1).into();
        cell["metadata"] = json!({});
        cells.push(cell);
    }
    let mut notebook = json!({
        "metadata": {
            "kernelspec": { "name": KERNEL, "display_name": KERNEL, "language": KERNEL },
            "language_info": language_info(),
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    });
    notebook["cells"] = cells.into();
    Ok(format!("{notebook:#}\n"))
}

fn code_cell(entry: &Arc<Entry>, count: usize, budget: &Budget) -> Result<Value> {
    let screen = Screen {
        ascii: false,
        budget,
    };
    // That a replay wrote no file says nothing about the statement.
    let is_unwritten =
        |block: &Block| matches!(block, Block::Text(_, words) if words.starts_with(NOT_WRITTEN));
    let mut blocks = entry.blocks.clone();
    blocks.retain(|block| !is_unwritten(block));
    let shown = Entry {
        text: entry.text.clone(),
        fields: entry.fields.clone(),
        blocks,
    };
    let mut outputs = Vec::new();
    for display in screen.displays(&shown, true)? {
        let (kind, mut output) = display.output(outputs.is_empty().then_some(count));
        output["output_type"] = kind.into();
        outputs.push(output);
    }
    let source = script::script(std::slice::from_ref(entry));
    let mut cell =
        json!({ "cell_type": "code", "execution_count": count, "source": lines(&source) });
    cell["outputs"] = outputs.into();
    Ok(cell)
}
