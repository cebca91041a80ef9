//! Structures as pictures.

use crate::base::{Budget, Result, text};
use crate::draw::{self, Marks, Picture};
use crate::outcome::{Block, Cell, Tone};
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::tuning::SKETCH_LINES;
use crate::structure::{Element, Structure};
use crate::types::Type;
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

/// A sketch that is short enough for a table, with its picture.
pub fn cell(words: &str, picture: Option<Picture>) -> Cell {
    let cut = (words.lines().count() > SKETCH_LINES).then_some("…");
    let lines = words.lines().take(SKETCH_LINES).chain(cut);
    Cell::from(&text::joined(lines, "\n")).with_picture(picture)
}

/// A type for a row of a table, with its centres in the colour `tint`.
pub fn type_cell(ty: &Type, tint: u32) -> Cell {
    let sketch = Sketch::of_type(ty);
    let picture = Picture::small(&sketch, type_marks(ty, tint));
    let words = sketch.text();
    let mut cell = cell(&words, picture.map(|own| signed(own, ty)));
    // Where something is left out, only the name keeps two types apart.
    if cell.picture.is_none() || cell.words != words || sketch.is_partial(&words) {
        cell.words += &format!("\n({})", ty.name());
    }
    cell
}

/// A type by itself.
pub fn type_block(ty: &Type, tint: u32, budget: &Budget) -> Result<Block> {
    let sketch = Sketch::of_type(ty);
    let mut words = sketch.text();
    if sketch.is_partial(&words) {
        words += &format!("\n({})", ty.name());
    }
    if !draw::is_drawable(ty.structure()) {
        return Ok(Block::Code(words));
    }
    let picture = signed(Picture::plan(&sketch, type_marks(ty, tint)), ty);
    Ok(Block::Picture(picture.laid_out(budget)?, words))
}

fn signed(picture: Picture, ty: &Type) -> Picture {
    Picture {
        signature: ty.signature.to_string(),
        ..picture
    }
}

fn type_marks(ty: &Type, tint: u32) -> Marks {
    let centres = ty.centres();
    let places: Vec<usize> = (1..=centres.len()).filter(|_| centres.len() > 1).collect();
    let colour = |a| centres.contains(&a).then_some(0);
    Marks {
        pins: pins(centres, &places),
        colours: ty.structure().universe().map(colour).collect(),
        legend: Vec::new(),
        tints: vec![tint],
    }
}

pub fn pins<T: ToString>(elements: &[Element], names: &[T]) -> Vec<(Element, String)> {
    elements
        .iter()
        .copied()
        .zip(names.iter().map(T::to_string))
        .collect()
}
