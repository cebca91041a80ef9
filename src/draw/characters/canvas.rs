//! Writes a board as lines of text.
//!
//! A cell is every second character, and the one between shows whether two cells are joined. That
//! keeps the corners of ASCII apart, which only say whether they turn up or down. At a crossing the
//! upright line passes over the other.

use unicode_width::UnicodeWidthStr;

use super::part::{Link, Part};
use super::route::{Board, Heading, Step};
use super::screen::Screen;
use crate::base::text;

/// For each relation, in Unicode and in ASCII: across, upright, and the four corners.
pub const STROKES: [[&str; 2]; 3] = [
    ["─│┌┐└┘", "-|..''"],
    ["═║╔╗╚╝", "=\"..''"],
    ["╌╎╭╮╰╯", "~:..''"],
];
/// In the order of `Heading`.
const HEADS: [&str; 2] = ["→↓←↑", ">v<^"];

fn pick(set: [&str; 2], place: usize, screen: Screen) -> String {
    let chosen = set[usize::from(screen.ascii)].chars().nth(place);
    chosen.into_iter().collect()
}

/// A piece of line, for the key.
pub fn sample(stroke: usize, screen: Screen) -> String {
    pick(STROKES[stroke], 0, screen).repeat(2)
}

struct Canvas<'a> {
    board: &'a Board,
    screen: Screen,
    /// Two for each cell. A sign is all in its first place, and its other places are empty.
    places: Vec<String>,
}

pub fn write(part: &Part, board: &Board, screen: Screen) -> String {
    let mut canvas = Canvas {
        board,
        screen,
        places: vec![" ".into(); 2 * board.columns * board.rows],
    };
    for axis in 0..2 {
        for (link, line) in part.links.iter().zip(&board.lines) {
            canvas.stretches(link, line, axis);
        }
    }
    for (link, line) in part.links.iter().zip(&board.lines) {
        if let (true, Some(&last)) = (link.directed, line.last()) {
            canvas.head(last, board.homes[link.to], part.signs[link.to].text.width());
        }
    }
    for (sign, home) in part.signs.iter().zip(&board.homes) {
        canvas.places[2 * home..][..sign.text.width()].fill(String::new());
        canvas.places[2 * home].clone_from(&sign.text);
    }
    canvas.trimmed()
}

impl Canvas<'_> {
    /// Draws where a line moves along one axis, with the corners at which it starts to.
    fn stretches(&mut self, link: &Link, line: &[Step], axis: usize) {
        use Heading::{Down, Left, Right, Up};
        let glyph = |place| pick(STROKES[link.stroke], place, self.screen);
        for pair in line.windows(2).filter(|pair| pair[1].1.axis() == axis) {
            let (cell, came) = pair[0];
            let (next, heading) = pair[1];
            self.places[2 * cell] = glyph(match (came, heading) {
                (Up, Right) | (Left, Down) => 2,
                (Up, Left) | (Right, Down) => 3,
                (Down, Right) | (Left, Up) => 4,
                (Down, Left) | (Right, Up) => 5,
                _ => axis,
            });
            if axis == 0 {
                self.places[cell + next] = glyph(0);
            }
        }
        // The last cell of a sign of even width is blank, so a line from the right fills it.
        if let (0, Some(&(cell, Left))) = (axis, line.last()) {
            self.places[2 * cell] = glyph(0);
        }
    }

    /// The head of an arrow whose last step is into the sign at `home`.
    fn head(&mut self, (cell, heading): Step, home: usize, width: usize) {
        let place = match heading {
            Heading::Right => 2 * home - 1,
            Heading::Left => 2 * home + width,
            Heading::Down => 2 * (cell - self.board.columns),
            Heading::Up => 2 * (cell + self.board.columns),
        };
        self.places[place] = pick(HEADS, heading as usize, self.screen);
    }

    fn trimmed(&self) -> String {
        let rows = self
            .places
            .chunks(2 * self.board.columns)
            .map(<[_]>::concat);
        let rows: Vec<String> = rows.filter(|row| !row.trim().is_empty()).collect();
        let indent = |row: &String| row.len() - row.trim_start_matches(' ').len();
        let margin = rows.iter().map(indent).min().unwrap_or(0);
        text::joined(rows.iter().map(|row| row[margin..].trim_end()), "\n")
    }
}
