//! A session as one web page, which runs no script and fetches nothing.

use std::sync::Arc;

use math_core::MathDisplay;
use pulldown_cmark::Event;

use super::content::{self, CUT};
use super::tuning::HTML_FORMULA_WIDTH;
use super::{formula, maths, message, plot, prose};
use crate::base::text::xml;
use crate::base::{Budget, Result};
use crate::outcome::{Block, Cell, Entry, Tone};

pub fn page(entries: &[Arc<Entry>], budget: &Budget) -> Result<String> {
    let title = xml(&content::title(entries).unwrap_or("focal notebook".into()));
    let body = entries
        .iter()
        .map(|own| entry(own, budget))
        .collect::<Result<String>>()?;
    let footer =
        content::tally(entries).map(|tally| format!("<footer class=\"good\">{tally}</footer>\n"));
    Ok(format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n\
         <body>\n<main>\n{body}{}</main>\n</body>\n</html>\n",
        include_str!("page.css"),
        footer.unwrap_or_default()
    ))
}

fn entry(entry: &Entry, budget: &Budget) -> Result<String> {
    budget.check()?;
    let mut results = message::printed(entry)
        .map(|own| block(&own, budget))
        .collect::<Result<String>>()?;
    results.extend(plot::html(&entry.fields));
    if content::is_note(entry) {
        return Ok(results);
    }
    let is_checked = content::is_checked(entry);
    let class = if is_checked {
        r#" class="checked""#
    } else {
        ""
    };
    let tick = if is_checked {
        r#"<span class="tick" title="The expectation was met">✓</span>"#
    } else {
        ""
    };
    Ok(format!(
        "<section{class}>\n<div class=\"statement\"><pre>{}</pre>{tick}</div>\n\
         {results}</section>\n",
        xml(&entry.text)
    ))
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "plain",
        Tone::Heading => "heading",
        Tone::Quiet => "quiet",
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Warning => "warning",
    }
}

pub(super) fn block(block: &Block, budget: &Budget) -> Result<String> {
    let shown = bare_block(block, budget)?;
    Ok(match super::pictures::key(block) {
        Some(key) => shown + &bare_block(&Block::Text(Tone::Quiet, key), budget)?,
        None => shown,
    })
}

fn bare_block(block: &Block, budget: &Budget) -> Result<String> {
    Ok(match block {
        Block::Text(tone, words) => {
            let words = message::html(words);
            format!("<p class=\"result {}\">{words}</p>\n", class(*tone))
        }
        Block::Code(lines) => format!("<pre class=\"result\">{}</pre>\n", xml(lines)),
        Block::Math(math, _) => {
            let cut = if math.cut {
                format!("<p class=\"result quiet\">{CUT}</p>\n")
            } else {
                String::new()
            };
            format!(
                "<div class=\"result formula\">\n{}</div>\n{cut}",
                formula::mathml(math, HTML_FORMULA_WIDTH, budget)?
            )
        }
        Block::Proof(steps) => super::proof::html(steps, budget)?,
        Block::Paragraph(paragraph) => super::paragraph::html(paragraph, budget)?,
        Block::Table(header, rows) => table(header, rows, budget)?,
        Block::Picture(picture, _) => {
            // A wide picture scrolls rather than shrink until it cannot be read.
            let least = picture.nodes.iter().map(|node| node.x).max().unwrap_or(0) / 2;
            format!(
                "<div class=\"result\"><div style=\"min-width:{least}px\">\n{}</div></div>\n",
                picture.svg()
            )
        }
        Block::Prose(source) => note(source),
    })
}

fn table(header: &[String], rows: &[Vec<Cell>], budget: &Budget) -> Result<String> {
    let cell = |cell: &Cell| {
        if let Some(picture) = super::pictures::html(cell, budget)? {
            return Ok(picture);
        }
        let Cell { tone, words, .. } = cell;
        let content = if content::is_sketch(words) {
            format!("<pre>{}</pre>", xml(words))
        } else {
            message::html(words)
        };
        Ok(format!("<td class=\"{}\">{content}</td>", class(*tone)))
    };
    let header: String = header
        .iter()
        .map(|title| format!("<th>{}</th>", xml(title)))
        .collect();
    let rows = rows
        .iter()
        .map(|row| {
            Ok(format!(
                "<tr>{}</tr>\n",
                row.iter().map(cell).collect::<Result<String>>()?
            ))
        })
        .collect::<Result<String>>()?;
    Ok(format!(
        "<div class=\"result\"><table>\n<tr>{header}</tr>\n{rows}</table></div>\n"
    ))
}

fn note(source: &str) -> String {
    let typeset = |tex: &str, display| {
        Event::InlineHtml(
            maths::mathml(tex, display)
                .unwrap_or_else(|| xml(tex))
                .into(),
        )
    };
    let events = prose::events(source).into_iter().map(|event| match event {
        Event::InlineMath(tex) => typeset(&tex, MathDisplay::Inline),
        Event::DisplayMath(tex) => typeset(&tex, MathDisplay::Block),
        other => other,
    });
    let mut out = String::new();
    pulldown_cmark::html::push_html(&mut out, events);
    out
}
