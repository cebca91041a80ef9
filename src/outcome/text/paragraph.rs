//! A paragraph in a terminal. A formula in a sentence stays on one line if it can.

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

use super::TextView;
use crate::base::text::counted;
use crate::outcome::paragraph::{Paragraph, Run, Stretch};
use crate::outcome::tuning::{DISPLAY_INDENT, DISPLAY_LINES, PARAGRAPH_INDENT, PARAGRAPH_WIDTH};
use crate::print::layout::Math;

/// Lines that are being filled with words.
struct Filler {
    width: usize,
    lines: Vec<String>,
    /// The width of the last line, if it has a word and can take more.
    column: Option<usize>,
    /// The word that is being put together, and its width.
    word: String,
    length: usize,
}

impl Filler {
    fn extend(&mut self, inked: &str, length: usize) {
        self.word += inked;
        self.length += length;
    }

    fn end_word(&mut self) {
        let word = std::mem::take(&mut self.word);
        let length = std::mem::take(&mut self.length);
        match (self.lines.last_mut(), self.column) {
            _ if word.is_empty() => {}
            (Some(line), Some(column)) if column + 1 + length <= self.width => {
                *line += &format!(" {word}");
                self.column = Some(column + 1 + length);
            }
            _ => {
                self.lines.push(" ".repeat(PARAGRAPH_INDENT) + &word);
                self.column = Some(PARAGRAPH_INDENT + length);
            }
        }
    }

    fn end_line(&mut self) {
        self.end_word();
        self.column = None;
    }
}

impl TextView {
    pub(super) fn paragraph(self, paragraph: &Paragraph) -> String {
        let mut filler = Filler {
            width: self.width.min(PARAGRAPH_WIDTH),
            lines: Vec::new(),
            column: None,
            word: String::new(),
            length: 0,
        };
        if !paragraph.lead.is_empty() {
            let lead = self.plain(&paragraph.lead);
            filler.column = Some(lead.width());
            filler.lines.push(self.ink(lead.bold()));
        }
        for stretch in paragraph.stretches() {
            match stretch {
                Stretch::Sentences(runs) => {
                    runs.iter().for_each(|run| fill(self, run, &mut filler))
                }
                Stretch::Display(math) => display(self, math, &mut filler.lines),
            }
            filler.end_line();
        }
        filler.lines.join("\n")
    }
}

fn fill(view: TextView, run: &Run, filler: &mut Filler) {
    match run {
        Run::Words(words) => {
            for piece in view.plain(words).split_inclusive([' ', '\n']) {
                let word = piece.trim_end_matches([' ', '\n']);
                filler.extend(word, word.width());
                match &piece[word.len()..] {
                    " " => filler.end_word(),
                    "\n" => filler.end_line(),
                    _ => {}
                }
            }
        }
        Run::Inline(math) | Run::Display(math) => {
            let room = filler.width.saturating_sub(2 * PARAGRAPH_INDENT);
            for (i, mut line) in math.lines(room, view.ascii).into_iter().enumerate() {
                if i > 0 {
                    filler.end_word();
                }
                line.indent = 0;
                filler.extend(&view.line(&line), line.text(view.ascii).width());
            }
        }
    }
}

fn display(view: TextView, math: &Math, out: &mut Vec<String>) {
    let indent = " ".repeat(DISPLAY_INDENT);
    let lines = math.lines(view.width.saturating_sub(DISPLAY_INDENT), view.ascii);
    let shown = lines.iter().take(DISPLAY_LINES);
    out.extend(shown.map(|line| format!("{indent}{}", view.line(line))));
    if math.cut {
        out.push(indent + &view.quiet("… and more"));
    } else if lines.len() > DISPLAY_LINES {
        let rest = counted(lines.len() - DISPLAY_LINES, "more line");
        out.push(indent + &view.quiet(&format!("… {rest}: `:notebook FILE` writes them")));
    }
}
