//! A picture in characters, made for the width of a terminal.
//!
//! Paths and trees keep their sketch. With a cycle, each connected `part` has its elements put on a
//! grid by `place`, its edges led between them by `route`, and both written by `canvas`. Lines
//! never fork and never share a stretch: each has two ends and is one edge. So where two meet they
//! cross.

mod canvas;
mod part;
mod place;
mod route;
mod screen;
#[cfg(test)]
mod tests;

use unicode_width::UnicodeWidthStr;

use super::Picture;
use super::tuning::{MAX_DRAWN_EDGES, MAX_DRAWN_NODES, PART_GAP, SPACINGS};
use crate::base::text;
use canvas::STROKES;
use part::Part;
pub use screen::Screen;

#[derive(Debug, PartialEq)]
pub enum Drawing {
    /// Lines that fit, and must be kept as they are.
    Lines(String),
    /// There is none, perhaps for a reason that is worth saying. The sketch has to serve.
    Refused(Option<&'static str>),
}

fn width(lines: &str) -> usize {
    lines.lines().map(str::width).max().unwrap_or(0)
}

impl Picture {
    /// The drawing, given the `sketch` of the same structure.
    pub fn characters(&self, sketch: &str, screen: Screen) -> Drawing {
        if self.nodes.iter().any(|node| node.is_tuple) {
            return Drawing::Refused(Some("a relation has arity 3 or more"));
        }
        if self.nodes.iter().any(|node| node.sign.is_empty()) {
            return Drawing::Refused(None);
        }
        let mut relations: Vec<&str> = self.links().map(|edge| &*edge.label).collect();
        relations.sort_unstable();
        relations.dedup();
        let parts = part::parts(self, &relations, screen);
        let is_forest = parts.iter().all(Part::is_tree);
        let sketch = screen.spell_sketch(sketch);
        if is_forest && width(&sketch) <= screen.width {
            return Drawing::Lines(sketch);
        }
        match self.routed(&parts, &relations, screen) {
            Ok(lines) => Drawing::Lines(lines),
            Err(_) if parts.iter().all(Part::is_line) => Drawing::Refused(None),
            Err(reason) => Drawing::Refused(Some(reason)),
        }
    }

    fn routed(
        &self,
        parts: &[Part],
        relations: &[&str],
        screen: Screen,
    ) -> Result<String, &'static str> {
        if self.nodes.len() > MAX_DRAWN_NODES {
            return Err("too many elements");
        }
        if self.links().count() > MAX_DRAWN_EDGES {
            return Err("too many edges");
        }
        if relations.len() > STROKES.len() {
            return Err("more than three binary relations");
        }
        let drawn = parts.iter().map(|part| best(part, screen));
        let drawn: Option<Vec<String>> = drawn.collect();
        let mut lines = packed(&drawn.ok_or("too tangled for this width")?, screen.width);
        let named = (0..).zip(relations).filter(|(_, name)| !name.is_empty());
        let keys: Vec<String> = named
            .map(|(stroke, name)| canvas::sample(stroke, screen) + " " + &screen.spell(name))
            .collect();
        if !keys.is_empty() {
            lines += &format!("\n{}", packed(&keys, screen.width).replace("\n\n", "\n"));
        }
        Ok(lines)
    }
}

/// The plainest drawing of a part that fits, in the first of its arrangements that has one.
fn best(part: &Part, screen: Screen) -> Option<String> {
    place::arrangements(part, screen.width).find_map(|placements| {
        let mut drawings = Vec::new();
        for slots in &placements {
            for spacing in SPACINGS {
                let Some(board) = route::route(part, slots, spacing) else {
                    continue;
                };
                let lines = canvas::write(part, &board, screen);
                if width(&lines) <= screen.width {
                    drawings.push((board.cost, lines));
                }
                if board.crossings == 0 {
                    break;
                }
            }
        }
        drawings.into_iter().min().map(|(_, lines)| lines)
    })
}

/// Drawings side by side, in as many bands as the width asks for.
fn packed(drawings: &[String], room: usize) -> String {
    let mut bands: Vec<Vec<String>> = Vec::new();
    let mut left = 0;
    for drawing in drawings {
        if bands.is_empty() || left + width(drawing) > room {
            bands.push(Vec::new());
            left = 0;
        }
        let last = bands.len() - 1;
        let band = &mut bands[last];
        band.resize(band.len().max(drawing.lines().count()), String::new());
        for (line, own) in band.iter_mut().zip(drawing.lines()) {
            *line += &(" ".repeat(left.saturating_sub(line.width())) + own);
        }
        left += width(drawing) + PART_GAP;
    }
    text::joined(bands.iter().map(|band| band.join("\n")), "\n\n")
}
