//! Structures as pictures.

use crate::base::{Budget, Result, text};
use crate::draw::{self, Marks, Picture};
use crate::outcome::{Block, Cell, Tone};
use crate::session::call::Call;
use crate::session::tuning::SKETCH_LINES;
use crate::session::{Outcome, State};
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

/// The colour of the type with this short name, wherever it is shown.
pub fn tint(number: u64) -> u32 {
    number.saturating_sub(1) as u32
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
pub fn type_block(state: &State, ty: &Type, budget: &Budget) -> Result<Block> {
    let tint = state.numbering().of(ty).map_or(0, tint);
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

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::base::Map;
    use crate::logic::Signature;
    use crate::outcome::text::TextView;
    use crate::testing::{budget, session};
    use crate::types::enumerate::Space;
    use crate::types::shapes::Bounds;

    /// The type in a table: in Unicode, in ASCII, and in SVG with its key.
    fn looks(ty: &Type) -> [String; 3] {
        let cell = type_cell(ty, 0);
        let picture = cell.picture.clone().unwrap().laid_out(&budget()).unwrap();
        let key = draw::key([&picture].into_iter(), draw::Medium::Graphics).unwrap();
        let table = [Block::Table(vec!["picture".into()], vec![vec![cell]])];
        let text = |ascii| {
            TextView {
                ascii,
                ..TextView::PAPER
            }
            .blocks(&table)
        };
        // Of the key only the signature counts: the rest must show in the picture itself.
        let bare = |look: String| {
            let (rest, signature) = look.rsplit_once("over ").unwrap();
            format!("{}{signature}", rest.rsplit_once('\n').unwrap().0)
        };
        [text(false), text(true), picture.small_svg() + "\n" + &key].map(bare)
    }

    #[test]
    fn a_type_has_one_colour_in_tables_and_drawings() {
        let script = ":types cycle(3) 1\n:types star(3) 1\n:draw (star(3) + cycle(3)) --types 1";
        let session = session(script);
        let blocks = session.state.entries.iter().flat_map(|own| &own.blocks);
        let pictures: Vec<&Picture> = blocks.flat_map(Block::pictures).collect();
        let tint =
            |picture: &Picture, a: usize| picture.tints[picture.nodes[a].colour.unwrap() as usize];
        let rows = [0, 1, 2].map(|row| tint(pictures[row], 0));
        assert_eq!(rows, [0, 1, 2]);
        // An element of the triangle, a leaf, and the hub.
        assert_eq!(rows, [4, 1, 0].map(|a| tint(pictures[3], a)));
    }

    #[test]
    fn different_types_look_different() {
        let mut seen = Map::<String, Arc<Type>>::default();
        for (symbols, graphs, degree, radii, centres) in [
            (&[("L", 1)][..], false, 1, 0..2, 1),
            (&[("L", 1), ("M", 1)], false, 1, 0..2, 2),
            (&[("E", 2)], false, 2, 0..2, 1),
            (&[("F", 2)], false, 1, 0..3, 1),
            (&[("E", 2)], true, 3, 0..2, 1),
            (&[("E", 2)], true, 2, 0..2, 2),
            (&[("E", 2), ("L", 1)], true, 2, 0..3, 1),
            (&[("E", 2), ("F", 2)], true, 2, 0..2, 1),
            (&[("R", 3)], false, 1, 0..2, 1),
        ] {
            let symbols = symbols.iter().map(|&(name, arity)| (name.into(), arity));
            let signature = Arc::new(Signature::from_iter(symbols));
            for radius in radii {
                let space = Space::new(
                    &signature,
                    graphs,
                    Bounds {
                        degree,
                        radius,
                        centres,
                    },
                );
                let visit = |ty: Type| {
                    let ty = Arc::new(ty);
                    for look in looks(&ty) {
                        let first = seen.entry(look.clone()).or_insert_with(|| ty.clone());
                        assert!(*first == ty, "two types look like\n{look}");
                    }
                    Ok(true)
                };
                space.for_each(&budget().meter(), visit).unwrap();
            }
        }
        assert!(seen.len() > 600, "{}", seen.len());
    }
}
