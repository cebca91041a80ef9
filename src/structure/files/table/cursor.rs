//! Cuts text into rows of cells, once the separator and the comment marks are known.

use std::borrow::Cow;

use crate::base::{Budget, Result};
use crate::structure::files::malformed;
use crate::structure::files::rows::GUARDED;

/// A cell is owned if it was quoted or guarded.
pub type Cells<'a> = Vec<Cow<'a, str>>;

/// The separator that stands for runs of spaces and tabs.
pub const BLANKS: &str = " ";
/// The separator of a table with one column.
pub const NONE: &str = "\n";

/// A sample ends after so many cells, which are a thousand edges.
const SAMPLED_CELLS: usize = 2000;
/// A sample of wide rows still has so many, enough for titles, a header and some data.
const SAMPLED_ROWS: usize = 8;

#[derive(Clone, Copy)]
pub enum Comments<'a> {
    /// Lines that start with `#`, `%` or `//`.
    Usual,
    /// The same, unless this mark is the start of a word.
    ButWords(&'a str),
    /// Lines that start with this, unless it is empty.
    Marked(&'a str),
}

/// The usual comment mark that `text` starts with, if a word follows it without a space.
pub fn word_mark(text: &str) -> Option<&'static str> {
    ["#", "%", "//"].into_iter().find(|mark| {
        text.strip_prefix(mark)
            .is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace() && !mark.contains(c)))
    })
}

impl Comments<'_> {
    pub fn start(self, text: &str) -> bool {
        let usual = matches!(text.as_bytes(), [b'#' | b'%', ..] | [b'/', b'/', ..]);
        match self {
            Comments::Usual => usual,
            Comments::ButWords(mark) => usual && word_mark(text) != Some(mark),
            Comments::Marked(mark) => !mark.is_empty() && text.starts_with(mark),
        }
    }
}

/// The rows that are neither blank nor comments.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub rest: &'a str,
    /// The line of the last row.
    pub line: usize,
    pub separator: &'a str,
    pub comments: Comments<'a>,
    /// The cells of the last row, with the empty ones at its end.
    pub written: usize,
    pub budget: &'a Budget,
}

impl<'a> Cursor<'a> {
    /// Reads a row, without the empty cells at its end.
    pub fn next(&mut self, row: &mut Cells<'a>) -> Result<bool> {
        while !self.rest.is_empty() {
            self.line += 1;
            self.poll(self.line)?;
            row.clear();
            if self
                .comments
                .start(self.rest.trim_start_matches([' ', '\t']))
            {
                self.skip_line();
                continue;
            }
            while self.cell(row)? {
                self.poll(row.len())?;
            }
            self.written = row.len();
            while row.last().is_some_and(|cell| {
                cell.trim_start().is_empty() && (cell.is_empty() || !is_quoted(cell))
            }) {
                row.pop();
            }
            if !row.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn poll(&self, count: usize) -> Result<()> {
        if count.is_multiple_of(SAMPLED_CELLS) {
            self.budget.reach(self.rest);
            self.budget.check()?;
        }
        Ok(())
    }

    fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').unwrap_or_default().1;
    }

    /// The length of the unquoted cell that `text` starts with. Brackets hold it together, for
    /// Python writes a pair as `(0, 1)`.
    fn length(&self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let start = match bytes {
            [b'(', ..] if [BLANKS, ","].contains(&self.separator) => bytes
                .iter()
                .skip(1)
                .position(|byte| b"()\n".contains(byte))
                .filter(|&end| bytes[end + 1] == b')')
                .unwrap_or(0),
            _ => 0,
        };
        let end = match *self.separator.as_bytes() {
            [b' '] => bytes[start..]
                .iter()
                .position(|byte| matches!(byte, b' ' | b'\t' | b'\n')),
            [mark] => bytes[start..]
                .iter()
                .position(|&byte| byte == mark || byte == b'\n'),
            ref mark => {
                (0..bytes.len()).find(|&i| bytes[i] == b'\n' || bytes[i..].starts_with(mark))
            }
        };
        end.map_or(bytes.len(), |end| start + end)
    }

    /// Reads a cell, and says whether its row goes on.
    fn cell(&mut self, row: &mut Cells<'a>) -> Result<bool> {
        let padding = self
            .rest
            .bytes()
            .take_while(|&byte| byte == b' ' || (byte == b'\t' && self.separator != "\t"));
        let mut rest = &self.rest[padding.count()..];
        if row.len() > 1 && self.separator == BLANKS {
            if self.comments.start(rest) {
                self.skip_line();
                return Ok(false);
            }
            // The attributes of networkx are one cell.
            if rest.starts_with('{') {
                row.push(rest.split('\n').next().unwrap_or_default().into());
                self.skip_line();
                return Ok(false);
            }
        }
        let mut quoted: Option<String> = None;
        while let Some(inside) = rest.strip_prefix('"') {
            let (part, after) = inside
                .split_once('"')
                .ok_or_else(|| malformed(self.line, "a quote is not closed"))?;
            match &mut quoted {
                Some(cell) => cell.extend(["\"", part]),
                None => quoted = Some(part.into()),
            }
            self.line += part.matches('\n').count();
            rest = after;
        }
        let (plain, after) = rest.split_at(self.length(rest));
        if quoted.is_some() && !plain.trim().is_empty() {
            return Err(malformed(self.line, "there is text after a closing quote"));
        }
        let cell = quoted.map_or(Cow::Borrowed(plain.trim_ascii()), Cow::Owned);
        row.push(match cell.strip_prefix('\'') {
            Some(guarded) if guarded.starts_with(GUARDED) => guarded.to_string().into(),
            _ => cell,
        });
        let goes_on = !after.is_empty() && !after.starts_with('\n');
        let passed = if goes_on { self.separator.len() } else { 1 };
        self.rest = after.get(passed..).unwrap_or_default();
        if goes_on && self.rest.is_empty() {
            row.push("".into());
        }
        Ok(goes_on && !self.rest.is_empty())
    }

    /// The first rows from here on.
    pub fn sample(&self) -> Result<Vec<Cells<'a>>> {
        let mut cursor = self.clone();
        let mut rows = Vec::new();
        let mut row = Cells::new();
        let mut cells = 0;
        while (cells < SAMPLED_CELLS || rows.len() < SAMPLED_ROWS) && cursor.next(&mut row)? {
            cells += row.len();
            rows.push(row.clone());
        }
        Ok(rows)
    }

    /// Whether some row from here on passes the test.
    pub fn any(&self, mut test: impl FnMut(&Cells<'a>) -> bool) -> Result<bool> {
        let mut cursor = self.clone();
        let mut row = Cells::new();
        while cursor.next(&mut row)? {
            if test(&row) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The next row, which is empty at the end.
    pub fn row(&mut self) -> Result<Cells<'a>> {
        let mut row = Cells::new();
        if !self.next(&mut row)? {
            row.clear();
        }
        Ok(row)
    }
}

#[expect(
    clippy::ptr_arg,
    reason = "the variant tells whether the cell was quoted"
)]
pub fn is_quoted(cell: &Cow<str>) -> bool {
    matches!(cell, Cow::Owned(_))
}

/// The value of a cell that is a number, with a decimal point or comma.
pub fn numeric(cell: &str) -> Option<f64> {
    if !cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
        return None;
    }
    cell.parse()
        .or_else(|_| cell.replacen(',', ".", 1).parse())
        .ok()
}
