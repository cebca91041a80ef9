//! Outcomes as text for a terminal. Whatever came from the user is made printable before any colour
//! is added.

mod paragraph;
mod table;

use colored::{ColoredString, Colorize};
use unicode_width::UnicodeWidthStr;

use super::proof::{self, Columns, Step};
use super::tuning::{LONG_PROOF, PROOF_ENDS, STEP_LINES};
use super::{Block, Tone};
use crate::base::text;
use crate::print::layout::{self, Math, Role, Token};

/// The screen that text is made for.
#[derive(Clone, Copy)]
pub struct TextView {
    pub width: usize,
    pub height: usize,
    pub ascii: bool,
    pub colour: bool,
}

/// The lines of a screen that a cut formula leaves for the prompt and the remarks around it.
const SPARE_LINES: usize = 5;

pub fn paint(role: Role, word: &str) -> ColoredString {
    match role {
        Role::Quantifier | Role::Keyword => word.magenta(),
        Role::Operator => word.yellow(),
        Role::Relation => word.cyan(),
        Role::Definition => word.green(),
        Role::Number | Role::Ball => word.blue(),
        Role::Variable | Role::Punctuation | Role::Element => word.normal(),
    }
}

impl TextView {
    /// The view when there is no screen.
    pub const PAPER: TextView = TextView {
        width: 80,
        height: 50,
        ascii: false,
        colour: false,
    };

    /// The words, with their colour only if this view has colour.
    pub(super) fn ink(self, words: ColoredString) -> String {
        if self.colour {
            words.to_string()
        } else {
            words.input
        }
    }

    fn tint(self, tone: Tone, words: &str) -> String {
        let line = |line: &str| match tone {
            Tone::Plain => line.normal(),
            Tone::Heading => line.bold(),
            Tone::Quiet => line.dimmed(),
            Tone::Good => line.green(),
            Tone::Bad => line.red(),
            Tone::Warning => line.yellow(),
        };
        text::joined(words.split('\n').map(|own| self.ink(line(own))), "\n")
    }

    pub fn blocks(self, blocks: &[Block]) -> String {
        blocks
            .iter()
            .map(|block| self.block(block) + &self.key(block) + "\n")
            .collect()
    }

    fn block(self, block: &Block) -> String {
        match block {
            Block::Text(tone, words) => self.tint(*tone, &self.wrap(words, 0)),
            Block::Code(lines) => self.plain(lines),
            Block::Picture(picture, sketch) => self.drawing(picture, sketch),
            Block::Prose(words) => self.wrap(words, 0),
            Block::Math(math, hint) => self.math(math, hint.as_deref()),
            Block::Proof(steps) => self.proof(steps),
            Block::Paragraph(paragraph) => self.paragraph(paragraph),
            Block::Table(header, rows) => self.table(header, rows),
        }
    }

    /// Text that is safe to print, in the characters that the terminal has.
    pub fn plain(self, words: &str) -> String {
        let words = text::printable(words);
        if self.ascii {
            layout::ascii_symbols(&words)
        } else {
            words.into_owned()
        }
    }

    /// Breaks at blanks, for text that starts in column `indent`.
    pub fn wrap(self, words: &str, indent: usize) -> String {
        let mut wrapped = String::new();
        let mut column = indent;
        for word in self.plain(words).split_inclusive([' ', '\n']) {
            if column > indent && column + word.trim_end().width() > self.width {
                wrapped.truncate(wrapped.trim_end().len());
                wrapped += &format!("\n{}", " ".repeat(indent));
                column = indent;
            }
            wrapped += word;
            column = if word.ends_with('\n') {
                0
            } else {
                column + word.width()
            };
        }
        wrapped
    }

    fn line(self, line: &layout::Line) -> String {
        let spell = |token: &Token| match token {
            Token::Word(role, _) => {
                self.ink(paint(*role, &text::printable(&token.spelling(self.ascii))))
            }
            _ => token.spelling(self.ascii),
        };
        line.tokens
            .iter()
            .fold(" ".repeat(line.indent), |text, token| text + &spell(token))
    }

    fn quiet(self, words: &str) -> String {
        self.tint(Tone::Quiet, &self.plain(words))
    }

    /// A proof with nothing left out.
    pub fn whole_proof(self, steps: &[Step]) -> String {
        let columns = Columns::new(steps, self.width, self.ascii);
        let step = |(index, step)| self.step(&columns, index + 1, step, usize::MAX);
        text::joined(steps.iter().enumerate().map(step), "\n")
    }

    fn proof(self, steps: &[Step]) -> String {
        let columns = Columns::new(steps, self.width, self.ascii);
        let step = |index: usize| self.step(&columns, index + 1, &steps[index], STEP_LINES);
        if steps.len() <= LONG_PROOF {
            return text::joined((0..steps.len()).map(step), "\n");
        }
        let [head, tail] = PROOF_ENDS;
        let resumed = steps.len() - tail;
        let gap = format!("… lines {}–{resumed}: {}", head + 1, proof::HINT);
        let start = (0..head).map(step).chain([self.quiet(&gap)]);
        text::joined(start.chain((resumed..steps.len()).map(step)), "\n")
    }

    /// At most `room` lines of the formula are shown.
    fn step(self, columns: &Columns, number: usize, step: &Step, room: usize) -> String {
        let margin = |number| self.quiet(&columns.margin(number, step));
        let lines = columns.formula(step);
        let line = |(i, line)| margin((i == 0).then_some(number)) + &self.line(line);
        let mut shown = text::joined(lines.iter().take(room).enumerate().map(line), "\n");
        let mut padding = lines.last().and_then(|last| columns.padding(step, last));
        if step.formula.cut || lines.len() > room {
            let hint = self.quiet(&format!("… {}", proof::HINT));
            shown += &format!("\n{}{hint}", margin(None));
            padding = None;
        }
        let indent = columns
            .reasons
            .saturating_sub(columns.margin(None, step).width());
        for words in self.wrap(&step.reason, columns.reasons).lines() {
            shown += &match padding.take() {
                Some(padding) => " ".repeat(padding),
                None => format!("\n{}{}", margin(None), " ".repeat(indent)),
            };
            shown += &self.quiet(words.trim_start());
        }
        shown
    }

    fn math(self, math: &Math, hint: Option<&str>) -> String {
        let lines = math.lines(self.width, self.ascii);
        let room = if hint.is_some() {
            self.height - SPARE_LINES
        } else {
            usize::MAX
        };
        let line = |line| self.line(line);
        let mut shown: Vec<String> = lines.iter().take(room).map(line).collect();
        if math.cut || lines.len() > room {
            let rest = if math.cut {
                "more".into()
            } else {
                text::counted(lines.len() - room, "more line")
            };
            shown.push(self.tint(
                Tone::Quiet,
                &self.plain(&format!(
                    "… {rest}: {}",
                    hint.unwrap_or("`:export` writes it all")
                )),
            ));
        }
        shown.join("\n")
    }
}
