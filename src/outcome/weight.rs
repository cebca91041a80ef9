//! What it takes to present a result: to copy it into the record, lay it out, and write it as JSON
//! or to the journal. None of that can poll, so it is paid for in advance.

use super::paragraph::Run;
use super::tuning::{
    BYTES_PER_BILL_CHECK, CELL_WEIGHT, DATUM_WEIGHT, FIELD_WEIGHT, LETTER_WEIGHT, TEXT_WEIGHT,
    TOKEN_WEIGHT,
};
use super::{Block, Cell, Datum, Fields};
use crate::base::{Budget, Result};
use crate::draw::Picture;
use crate::print::layout::{Math, Token};

pub trait Weigh {
    /// About how many bytes presenting this takes, beyond those that it holds.
    fn weight(&self) -> u64;
}

impl Weigh for String {
    fn weight(&self) -> u64 {
        TEXT_WEIGHT + LETTER_WEIGHT * self.len() as u64
    }
}

impl<T: Weigh> Weigh for Vec<T> {
    fn weight(&self) -> u64 {
        self.iter().map(T::weight).sum()
    }
}

impl Weigh for Datum {
    fn weight(&self) -> u64 {
        DATUM_WEIGHT
            + match self {
                Datum::Text(text) => text.weight(),
                Datum::List(items) => items.weight(),
                Datum::Record(fields) => fields.weight(),
                _ => TEXT_WEIGHT,
            }
    }
}

impl Weigh for Fields {
    fn weight(&self) -> u64 {
        self.iter()
            .map(|(_, datum)| FIELD_WEIGHT + datum.weight())
            .sum()
    }
}

impl Weigh for Cell {
    fn weight(&self) -> u64 {
        let picture = self.picture.as_deref().map_or(0, Picture::weight);
        CELL_WEIGHT * self.words.split('\n').count() as u64 + self.words.weight() + picture
    }
}

impl Weigh for Picture {
    fn weight(&self) -> u64 {
        CELL_WEIGHT * (self.nodes.len() + self.edges.len()) as u64
    }
}

impl Weigh for Math {
    fn weight(&self) -> u64 {
        let letters = |token: &Token| match token {
            Token::Word(_, word) => word.len() as u64,
            _ => 0,
        };
        self.tokens
            .iter()
            .map(|token| TOKEN_WEIGHT + LETTER_WEIGHT * letters(token))
            .sum()
    }
}

impl Weigh for Run {
    fn weight(&self) -> u64 {
        match self {
            Run::Words(words) => words.weight(),
            Run::Inline(math) | Run::Display(math) => TEXT_WEIGHT + math.weight(),
        }
    }
}

impl Weigh for Block {
    fn weight(&self) -> u64 {
        match self {
            Block::Text(_, text) | Block::Code(text) | Block::Prose(text) => text.weight(),
            Block::Math(math, _) => math.weight(),
            Block::Proof(steps) => steps
                .iter()
                .map(|step| CELL_WEIGHT + step.formula.weight() + step.reason.weight())
                .sum(),
            Block::Paragraph(paragraph) => paragraph.lead.weight() + paragraph.runs.weight(),
            Block::Table(header, rows) => header.weight() + rows.weight(),
            Block::Picture(picture, sketch) => picture.weight() + sketch.weight(),
        }
    }
}

/// The weight of a result that is being made. It fails as soon as presenting what there is would
/// not fit the budget.
pub struct Bill<'a> {
    budget: &'a Budget,
    weight: u64,
    checked: u64,
}

impl<'a> Bill<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Bill {
            budget,
            weight: 0,
            checked: 0,
        }
    }

    pub fn add<T: Weigh>(&mut self, part: T) -> Result<T> {
        self.weight += part.weight();
        if self.weight - self.checked >= BYTES_PER_BILL_CHECK {
            self.checked = self.weight;
            self.budget.afford(self.weight)?;
        }
        Ok(part)
    }

    pub fn collect<T: Weigh>(&mut self, parts: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
        parts.into_iter().map(|part| self.add(part)).collect()
    }
}
