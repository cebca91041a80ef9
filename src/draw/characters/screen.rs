//! What a drawing is made for, and how words are spelt there.

use crate::base::text;
use crate::print::layout::ascii_symbols;

/// The room and the characters that a drawing may use.
#[derive(Clone, Copy)]
pub struct Screen {
    pub width: usize,
    pub ascii: bool,
}

impl Screen {
    pub(super) fn spell(self, words: &str) -> String {
        let words = text::printable(words);
        if self.ascii {
            ascii_symbols(&words)
        } else {
            words.into_owned()
        }
    }

    /// A branch of a tree starts under its element, so above a branch no arrow may grow in ASCII.
    pub(super) fn spell_sketch(self, sketch: &str) -> String {
        if self.ascii && sketch.lines().any(|line| line.starts_with([' ', '│'])) {
            self.spell(&sketch.replace('→', ">").replace('←', "<"))
        } else {
            self.spell(sketch)
        }
    }
}
