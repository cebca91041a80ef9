//! What a statement shows. Each view lays blocks out in its own way.

use super::paragraph::Paragraph;
use super::proof::Step;
use crate::draw::Picture;
use crate::print::layout::Math;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Heading,
    Quiet,
    Good,
    Bad,
    Warning,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub tone: Tone,
    pub words: String,
    /// What a view shows in place of the words, if it can. It is not laid out yet.
    pub picture: Option<Box<Picture>>,
}

impl<T: ToString> From<&T> for Cell {
    fn from(content: &T) -> Self {
        Cell::new(Tone::Plain, content.to_string())
    }
}

impl Cell {
    pub fn new(tone: Tone, words: String) -> Self {
        Cell {
            tone,
            words,
            picture: None,
        }
    }

    pub fn with_picture(self, picture: Option<Picture>) -> Self {
        Cell {
            picture: picture.map(Box::new),
            ..self
        }
    }

    pub fn truth(value: bool) -> Self {
        Cell::new(
            if value { Tone::Good } else { Tone::Bad },
            value.to_string(),
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    /// A sentence or more, to be wrapped.
    Text(Tone, String),
    /// Lines to be kept as they are.
    Code(String),
    /// A formula or a structure. With a hint on how to see it all, it may be cut to a screen.
    Math(Math, Option<String>),
    Table(Vec<String>, Vec<Vec<Cell>>),
    /// With the same in characters, for a terminal.
    Picture(Picture, String),
    /// A terminal shows only the ends of a long one.
    Proof(Vec<Step>),
    /// One step of an argument in words.
    Paragraph(Paragraph),
    /// Markdown.
    Prose(String),
}

impl Block {
    /// Its own picture, or those in its cells.
    pub fn pictures(&self) -> Vec<&Picture> {
        match self {
            Block::Picture(picture, _) => vec![picture],
            Block::Table(_, rows) => {
                let cells = rows.iter().flatten();
                cells.filter_map(|cell| cell.picture.as_deref()).collect()
            }
            _ => Vec::new(),
        }
    }
}
