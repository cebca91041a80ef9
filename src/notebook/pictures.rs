//! The pictures in the rows of a table, and the key below them.

use crate::base::text::xml;
use crate::base::{Budget, Result};
use crate::draw::{self, Medium, Picture};
use crate::outcome::{Block, Cell};

/// The key to the types that a block shows.
pub fn key(block: &Block) -> Option<String> {
    draw::key(block.pictures().into_iter(), Medium::Graphics)
}

fn laid_out(cell: &Cell, budget: &Budget) -> Result<Option<Picture>> {
    budget.check()?;
    let picture = cell.picture.as_deref().cloned();
    picture.map(|own| own.laid_out(budget)).transpose()
}

/// The whole `td`, if the cell has a picture. Its words serve those who cannot see it.
pub fn html(cell: &Cell, budget: &Budget) -> Result<Option<String>> {
    let write = |picture: Picture| {
        format!(
            "<td><div role=\"img\" aria-label=\"{}\">{}</div></td>",
            xml(&cell.words.replace('\n', " ")),
            picture.small_svg()
        )
    };
    Ok(laid_out(cell, budget)?.map(write))
}

/// The content of the cell, if it has a picture.
pub fn latex(cell: &Cell, budget: &Budget) -> Result<Option<String>> {
    let write = |picture: Picture| format!("\\rowpicture{{{}}}", picture.small_tikz().trim_end());
    Ok(laid_out(cell, budget)?.map(write))
}
