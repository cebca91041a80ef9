//! Results as Jupyter's outputs. Each holds the same in several formats, and always as plain text.

use serde_json::{Map, Value, json};

use super::portable::portable;
use crate::base::{Budget, Result, text};
use crate::notebook::tuning::{JUPYTER_LINES, LATEX_FORMULA_WIDTH, MARKUP_FACTOR};
use crate::notebook::{content, formula, html, markdown, plot};
use crate::outcome::text::TextView;
use crate::outcome::{Block, Entry, Tone, Weigh};

/// One output.
pub struct Display {
    /// Its content for each MIME type.
    pub data: Map<String, Value>,
}

impl Display {
    pub fn plain(words: &str) -> Self {
        Display { data: Map::new() }.with("text/plain", words.trim_end().into())
    }

    /// A statement, to stand above its result.
    pub fn echo(statement: &str) -> Self {
        let line = format!("> {}", text::printable(statement));
        let html = format!("<pre class=\"quiet\">{}</pre>", text::xml(&line));
        Display::plain(&line).with("text/html", portable(&html))
    }

    fn with(mut self, format: &str, content: String) -> Self {
        self.data.insert(format.into(), content.into());
        self
    }

    pub fn text(&self) -> &str {
        self.data["text/plain"].as_str().unwrap_or_default()
    }

    /// Its type and its content, in a message and in a file. With the execution `count`, it is the
    /// result of its cell.
    pub fn output(self, count: Option<usize>) -> (&'static str, Value) {
        let mut content = json!({ "data": self.data, "metadata": {} });
        if self.data.contains_key("image/svg+xml") {
            content["metadata"]["needs_background"] = "light".into();
        }
        let Some(count) = count else {
            return ("display_data", content);
        };
        content["execution_count"] = count.into();
        ("execute_result", content)
    }
}

/// What outputs are made with.
pub struct Screen<'a> {
    /// Whether the plain text does without Unicode.
    pub ascii: bool,
    pub budget: &'a Budget,
}

/// Whether a block shares an output with its neighbours. The others have a format of their own.
fn is_running(block: &Block) -> bool {
    matches!(
        block,
        Block::Text(..) | Block::Code(_) | Block::Paragraph(_)
    )
}

impl Screen<'_> {
    /// The outputs of a statement. If it `has_passed`, an expectation gets its tick.
    pub fn displays(&self, entry: &Entry, has_passed: bool) -> Result<Vec<Display>> {
        self.budget.afford(MARKUP_FACTOR * entry.blocks.weight())?;
        let runs = entry.blocks.chunk_by(|a, b| is_running(a) && is_running(b));
        let mut displays = runs.map(|run| self.run(run)).collect::<Result<Vec<_>>>()?;
        for plot in plot::each(&entry.fields) {
            let display = Display::plain(&self.view().plain(&plot.text));
            let display = display.with("text/html", portable(&plot.svg));
            displays.push(display.with("image/svg+xml", plot.svg));
        }
        if has_passed && !content::is_note(entry) && content::is_checked(entry) {
            let tick = if self.ascii { "" } else { "✓ " };
            displays.push(self.whole(&[Block::Text(Tone::Good, format!("{tick}as expected"))])?);
        }
        Ok(displays)
    }

    fn view(&self) -> TextView {
        TextView {
            ascii: self.ascii,
            height: JUPYTER_LINES,
            ..TextView::PAPER
        }
    }

    /// Some blocks as one output.
    pub fn whole(&self, blocks: &[Block]) -> Result<Display> {
        self.budget.check()?;
        let parts = blocks.iter().map(|block| html::block(block, self.budget));
        let html = portable(&parts.collect::<Result<String>>()?);
        Ok(Display::plain(&self.view().blocks(blocks)).with("text/html", html))
    }

    fn run(&self, blocks: &[Block]) -> Result<Display> {
        Ok(match blocks {
            [note @ Block::Prose(_)] => Display::plain(&self.view().blocks(blocks))
                .with("text/markdown", markdown::block(note)),
            [Block::Picture(picture, _)] => {
                self.whole(blocks)?.with("image/svg+xml", picture.svg())
            }
            [Block::Math(math, _)] if !math.cut => {
                let latex = formula::latex(math, LATEX_FORMULA_WIDTH, self.budget)?;
                // MathJax and KaTeX have no pages to break.
                let latex = latex.replace("\\displaybreak[0]", "");
                self.whole(blocks)?.with("text/latex", latex)
            }
            _ => self.whole(blocks)?,
        })
    }
}
