//! A paragraph of an argument, with the formulas in its sentences typeset.

use super::content::CUT;
use super::latex_text::running;
use super::tuning::{HTML_FORMULA_WIDTH, INLINE_FORMULA_WIDTH, LATEX_FORMULA_WIDTH};
use super::{formula, message};
use crate::base::text::{joined, xml};
use crate::base::{Budget, Result};
use crate::outcome::paragraph::{Paragraph, Run, Stretch};
use crate::print::layout::Line;

/// The runs of some sentences. A long formula is set in pieces, between which a line may end.
fn sentences(
    runs: &[Run],
    words: impl Fn(&str) -> String,
    maths: impl Fn(&Line) -> String,
) -> String {
    let run = |run: &Run| match run {
        Run::Words(own) => words(own),
        Run::Inline(math) | Run::Display(math) => {
            let lines = math.lines(INLINE_FORMULA_WIDTH, false).into_iter();
            joined(lines.map(|line| maths(&Line { indent: 0, ..line })), " ")
        }
    };
    runs.iter().map(run).collect()
}

pub fn html(paragraph: &Paragraph, budget: &Budget) -> Result<String> {
    let mut lead = format!("<b>{}</b> ", xml(&paragraph.lead));
    let mut out = String::from("<div class=\"result argument\">\n");
    for stretch in paragraph.stretches() {
        out += &match stretch {
            Stretch::Sentences(runs) => {
                let words = |words: &str| joined(words.split('\n').map(message::html), "</p>\n<p>");
                let text = sentences(runs, words, formula::mathml_line);
                format!("<p>{}{text}</p>\n", std::mem::take(&mut lead))
            }
            Stretch::Display(math) => {
                let lines = formula::mathml(math, HTML_FORMULA_WIDTH, budget)?;
                let cut = math.cut.then(|| format!("<p class=\"quiet\">{CUT}</p>\n"));
                format!(
                    "<div class=\"formula\">\n{lines}</div>\n{}",
                    cut.unwrap_or_default()
                )
            }
        };
    }
    Ok(out + "</div>\n")
}

pub fn latex(paragraph: &Paragraph, budget: &Budget) -> Result<String> {
    let mut out = format!(
        "\\medskip\n{{\\mathindent=3em\\noindent\\textbf{{{}}}\n",
        running(&paragraph.lead)
    );
    for stretch in paragraph.stretches() {
        match stretch {
            Stretch::Sentences(runs) => {
                let words = |words: &str| joined(words.split('\n').map(message::latex), "\\par\n");
                let maths = |line: &Line| format!("${}$%\n{{}}", formula::latex_line(line));
                out += &sentences(runs, words, maths);
                out += "%\n";
            }
            Stretch::Display(math) => {
                out += &formula::latex(math, LATEX_FORMULA_WIDTH, budget)?;
                out.extend(math.cut.then(|| running(CUT) + "\n"));
            }
        }
    }
    Ok(out + "\\par}")
}
