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

/// A browser would end a line between a formula and its full stop, so a `span` ties them.
fn html_sentences(runs: &[Run]) -> String {
    let words = |words: &str| joined(words.split('\n').map(message::html), "</p>\n<p>");
    let mut out = String::new();
    let mut tied = 0;
    for (i, run) in runs.iter().enumerate() {
        if let Run::Words(own) = run {
            out += &words(&own[std::mem::take(&mut tied)..]);
            continue;
        }
        let tail = match runs.get(i + 1) {
            Some(Run::Words(next)) => next.split([' ', '\n']).next().unwrap_or_default(),
            _ => "",
        };
        tied = tail.len();
        let maths = sentences(&runs[i..=i], words, formula::mathml_line);
        let last = maths.rfind("<math>").unwrap_or(0);
        let (first, last) = maths.split_at(last);
        out += &format!(
            "{first}<span style=\"white-space:nowrap\">{last}{}</span>",
            xml(tail)
        );
    }
    out
}

pub fn html(paragraph: &Paragraph, budget: &Budget) -> Result<String> {
    let mut lead = format!("<b>{}</b> ", xml(&paragraph.lead));
    let mut out = String::from("<div class=\"result argument\">\n");
    for stretch in paragraph.stretches() {
        out += &match stretch {
            Stretch::Sentences(runs) => {
                let text = html_sentences(runs);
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
