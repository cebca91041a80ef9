//! Tables and pictures in a terminal. A drawing gets the width that the other columns leave, and is
//! never wrapped.

use comfy_table::{ColumnConstraint, ContentArrangement, Table, presets};
use unicode_width::UnicodeWidthStr;

use super::TextView;
use crate::draw::{self, Drawing, Medium, Picture, Screen};
use crate::outcome::tuning::{DRAWN_ROWS, LEAST_DRAWING_WIDTH, SQUEEZED_COLUMN};
use crate::outcome::{Block, Cell, Tone};

/// The border and the blanks that each column adds.
const COLUMN_FRAME: usize = 3;

impl TextView {
    /// A picture in characters; or else its sketch, and why.
    pub fn drawing(self, picture: &Picture, sketch: &str) -> String {
        let screen = Screen {
            width: self.width,
            ascii: self.ascii,
        };
        match picture.characters(sketch, screen) {
            Drawing::Lines(lines) => lines,
            Drawing::Refused(None) => self.wrap(sketch, 0),
            Drawing::Refused(Some(reason)) => {
                self.wrap(&format!("{sketch}\n(not drawn: {reason})"), 0)
            }
        }
    }

    /// The key to the types that a block shows, on a line of its own.
    pub(super) fn key(self, block: &Block) -> String {
        let key = draw::key(block.pictures().into_iter(), Medium::Characters);
        let line = |key: String| format!("\n{}", self.tint(Tone::Quiet, &self.wrap(&key, 0)));
        key.map(line).unwrap_or_default()
    }

    pub(super) fn table(self, header: &[String], rows: &[Vec<Cell>]) -> String {
        let mut table = Table::new();
        table.load_style(if self.ascii {
            presets::ASCII_FULL_CONDENSED
        } else {
            presets::UTF8_FULL_CONDENSED
        });
        table
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(self.width.min(u16::MAX.into()) as u16);
        let title = |title: &String| self.tint(Tone::Heading, &self.plain(title));
        table.set_header(header.iter().map(title));
        let has_picture = |row: &Vec<Cell>| row.iter().position(|cell| cell.picture.is_some());
        let pictured = rows.iter().find_map(has_picture);
        let narrow = TextView {
            width: pictured.map_or(self.width, |column| self.room(header, rows, column)),
            ..self
        };
        let mut is_tall = false;
        for (number, row) in rows.iter().enumerate() {
            let text = |(column, cell): (usize, &Cell)| match &cell.picture {
                Some(picture) if number < DRAWN_ROWS => narrow.drawing(picture, &cell.words),
                _ if pictured == Some(column) => narrow.wrap(&cell.words, 0),
                _ => self.tint(cell.tone, &self.plain(&cell.words)),
            };
            let texts: Vec<String> = row.iter().enumerate().map(text).collect();
            let drawing = pictured.and_then(|column| texts.get(column));
            is_tall |= drawing.is_some_and(|lines| lines.contains('\n'));
            table.add_row(texts);
        }
        // Without a rule between them, two drawings would read as one.
        if is_tall {
            table.load_style(if self.ascii {
                presets::ASCII_FULL
            } else {
                presets::UTF8_FULL
            });
        }
        if let Some(column) = pictured.and_then(|column| table.column_mut(column)) {
            column.set_constraint(ColumnConstraint::ContentWidth);
        }
        table.to_string().replace('┆', "│")
    }

    /// The width that is left for one column, if the others are wrapped to a modest one.
    fn room(self, header: &[String], rows: &[Vec<Cell>], own: usize) -> usize {
        let need = |(column, title): (usize, &String)| {
            let cells = rows.iter().filter_map(|row| row.get(column));
            let widest = cells
                .map(|cell| cell.words.width())
                .fold(title.width(), usize::max);
            COLUMN_FRAME
                + if column == own {
                    0
                } else {
                    widest.min(SQUEEZED_COLUMN)
                }
        };
        let taken = 1 + header.iter().enumerate().map(need).sum::<usize>();
        self.width.saturating_sub(taken).max(LEAST_DRAWING_WIDTH)
    }
}
