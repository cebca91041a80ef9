//! Structures as pictures.

use crate::base::Result;
use crate::draw::{self, Marks, Picture};
use crate::outcome::{Block, Tone};
use crate::session::Outcome;
use crate::session::call::Call;
use crate::structure::{Element, Structure};
use crate::types::sketch::Sketch;

/// A structure in characters for the terminal, with its picture for a notebook if it is small.
pub fn figure(call: &Call, structure: &Structure, marks: Marks) -> Result<Outcome> {
    Ok(bare_figure(call, structure, marks)?.say_each(Tone::Quiet, draw::omission(structure)))
}

/// The same, without saying what it leaves out.
pub fn bare_figure(call: &Call, structure: &Structure, marks: Marks) -> Result<Outcome> {
    let lines = Sketch::new(structure, &[], true).orders();
    let sketch = lines.unwrap_or_else(|| Sketch::new(&draw::thinned(structure), &[], true).text());
    let block = if draw::is_drawable(structure) {
        Block::Picture(Picture::new(structure, marks, call.budget)?, sketch)
    } else {
        Block::Code(sketch)
    };
    Ok(Outcome::default().block(block))
}

pub fn pins<T: ToString>(elements: &[Element], names: &[T]) -> Vec<(Element, String)> {
    elements
        .iter()
        .copied()
        .zip(names.iter().map(T::to_string))
        .collect()
}
