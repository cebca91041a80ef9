//! A paragraph of an argument: sentences with formulas in them, and formulas between them.

use crate::print::layout::Math;

#[derive(Clone, Debug, PartialEq)]
pub enum Run {
    /// A line end in them starts a new line.
    Words(String),
    Inline(Math),
    /// On lines of its own.
    Display(Math),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paragraph {
    /// The first words, which stand out. It may be empty.
    pub lead: String,
    pub runs: Vec<Run>,
}

/// What stands between two displays, or one display.
pub enum Stretch<'a> {
    Sentences(&'a [Run]),
    Display(&'a Math),
}

impl Paragraph {
    /// The first stretch is sentences, and follows the lead. It may be empty.
    pub fn stretches(&self) -> Vec<Stretch<'_>> {
        let is_display = |run: &Run| matches!(run, Run::Display(_));
        let chunks = self.runs.chunk_by(|a, b| !is_display(a) && !is_display(b));
        let mut stretches = Vec::new();
        if self.runs.first().is_none_or(is_display) {
            stretches.push(Stretch::Sentences(&[]));
        }
        stretches.extend(chunks.map(|chunk| match chunk {
            [Run::Display(math)] => Stretch::Display(math),
            _ => Stretch::Sentences(chunk),
        }));
        stretches
    }

    /// The runs on one line, without the lead.
    pub fn text(&self) -> String {
        let run = |run: &Run| match run {
            Run::Words(words) => words.clone(),
            Run::Inline(math) => math.text(usize::MAX / 2, false),
            Run::Display(math) => format!(" {} ", math.text(usize::MAX / 2, false)),
        };
        let text: String = self.runs.iter().map(run).collect();
        crate::base::text::joined(text.split_whitespace(), " ")
    }
}
