//! Graphs and tables in the file formats of other tools.

mod dimacs;
mod dot;
mod format;
mod graph6;
mod graphml;
mod load;
mod matrix_market;
mod table;
#[cfg(test)]
mod tests;
mod write;

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Write;

pub use load::{Request, load, load_all};
pub use write::Export;

use super::{Element, Elements};
use crate::base::{Error, Fault, Result, text};

/// What a graph file holds.
struct Graph {
    elements: Elements,
    /// The ends of the edges, one pair after another.
    ends: Vec<Element>,
    symmetric: bool,
    /// What was in the file, but is not in the graph.
    ignored: Vec<String>,
}

fn malformed(line: usize, message: impl Display) -> Error {
    Fault::File.error(format!("line {line}: {message}"))
}

/// The lines that are not blank, trimmed, with their numbers.
fn lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(source.split('\n').map(str::trim_ascii)).filter(|(_, line)| !line.is_empty())
}

fn line_at(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn count(word: Option<&str>, line: usize) -> Result<u64> {
    let word = word.ok_or_else(|| malformed(line, "a number is missing; is the file cut?"))?;
    word.parse().map_err(|_| malformed(line, format!("`{}` is not a whole number", text::shorten(word, 32))))
}

/// One of the vertices `1..=size`.
fn vertex(word: Option<&str>, size: usize, line: usize) -> Result<Element> {
    match count(word, line)? {
        number if (1..=size as u64).contains(&number) => Ok(number as Element - 1),
        number => Err(malformed(line, format!("the vertex {number} is not between 1 and {size}"))),
    }
}

fn miscounted(line: usize, declared: u64, found: u64) -> Error {
    malformed(line, format!("this announces {}, but the file has {found}", text::counted(declared, "edge")))
        .help("the file may be cut")
}

/// The first characters that make a spreadsheet compute a cell, and the apostrophe that stops it.
const GUARDED: [char; 7] = ['=', '+', '-', '@', '\'', '\t', '\r'];

/// Writes CSV that `load` reads back, and that a spreadsheet takes as text.
pub struct Rows<'a> {
    out: &'a mut dyn Write,
    line: String,
}

impl<'a> Rows<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Rows { out, line: String::new() }
    }

    pub fn row<T: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = T>) -> Result<()> {
        self.line.clear();
        for (place, cell) in cells.into_iter().enumerate() {
            let cell = cell.as_ref();
            let cell: Cow<str> = if cell.starts_with(GUARDED) { format!("'{cell}").into() } else { cell.into() };
            if place > 0 {
                self.line.push(',');
            }
            if cell.contains([',', ';', '\t', '"', '\n', '\r', ' ', '#', '%']) {
                self.line.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            } else {
                self.line.push_str(&cell);
            }
        }
        self.line.push('\n');
        self.out.write_all(self.line.as_bytes()).map_err(unwritten)
    }

    pub fn finish(self) -> Result<()> {
        self.out.flush().map_err(unwritten)
    }
}

fn unwritten(error: std::io::Error) -> Error {
    Fault::File.error(format!("cannot write the file: {error}"))
}
