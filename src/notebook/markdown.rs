//! A session as Markdown for GitHub. Notes are written anew from their events, so that none can
//! leave a block open.

use std::sync::Arc;

use pulldown_cmark::{Event, Tag};

use super::content::{self, CUT};
use super::tuning::{MARKDOWN_FORMULA_WIDTH, MAX_MARKUP_DEPTH};
use super::{message, plot, prose};
use crate::base::{Budget, Result, text};
use crate::draw::{self, Medium};
use crate::outcome::paragraph::{Paragraph, Stretch};
use crate::outcome::text::TextView;
use crate::outcome::{Block, Cell, Entry};

pub fn document(entries: &[Arc<Entry>], budget: &Budget) -> Result<String> {
    let mut parts = Vec::new();
    for entry in entries {
        budget.check()?;
        if !content::is_note(entry) {
            let tick = if content::is_checked(entry) {
                "  # ✓"
            } else {
                ""
            };
            parts.push(fenced("focal", &format!("{}{tick}", entry.text)));
        }
        parts.extend(message::printed(entry).map(|own| block(&own)));
        let plots = plot::sketches(&entry.fields);
        parts.extend(plots.iter().map(|lines| fenced("text", lines)));
    }
    parts.extend(content::tally(entries));
    Ok(parts.join("\n\n") + "\n")
}

/// A run of backticks that is longer than any in `words`.
fn fence(words: &str, least: usize) -> String {
    "`".repeat(
        words
            .split(|c| c != '`')
            .map(|run| run.len() + 1)
            .fold(least, usize::max),
    )
}

fn fenced(language: &str, lines: &str) -> String {
    format!(
        "{0}{language}\n{1}\n{0}",
        fence(lines, 3),
        text::printable(lines.trim_end_matches('\n'))
    )
}

fn escape(words: &str) -> String {
    let mut out = String::new();
    for c in text::printable(words).chars() {
        let starts_block = "-+=.)".contains(c)
            && out.trim_start().bytes().all(|b| b.is_ascii_digit())
            && (out.is_empty() != ".)".contains(c));
        match c {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '\n' => out.push(' '),
            _ if starts_block || "\\`*_[]#|$~!".contains(c) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

/// A span that holds markup is written as text, so that nothing rests on where a reader ends it.
fn code(words: &str) -> String {
    if words.contains(['`', '<', '[', '|']) {
        format!("<code>{}</code>", escape(words))
    } else {
        format!("`{}`", text::printable(words))
    }
}

fn said(words: &str) -> String {
    message::spelt(words, escape, code)
}

pub(super) fn block(block: &Block) -> String {
    match block {
        Block::Text(_, words) => text::joined(words.lines().map(|line| said(line.trim())), "  \n"),
        Block::Code(lines) => fenced("text", lines),
        Block::Picture(..) => fenced("text", &TextView::PAPER.blocks(std::slice::from_ref(block))),
        Block::Math(math, _) if math.cut => {
            format!(
                "{}\n\n{CUT}",
                fenced("text", &math.text(MARKDOWN_FORMULA_WIDTH, false))
            )
        }
        Block::Math(math, _) => fenced("text", &math.text(MARKDOWN_FORMULA_WIDTH, false)),
        Block::Proof(steps) => {
            let view = TextView {
                width: MARKDOWN_FORMULA_WIDTH,
                ..TextView::PAPER
            };
            fenced("text", &view.whole_proof(steps))
        }
        Block::Paragraph(own) => paragraph(own),
        Block::Table(header, rows) => {
            let key = draw::key(block.pictures().into_iter(), Medium::Characters);
            table(header, rows) + &key.map_or(String::new(), |key| format!("\n\n{}", escape(&key)))
        }
        Block::Prose(source) => inside(&mut prose::events(source).into_iter(), 0)
            .trim()
            .into(),
    }
}

fn paragraph(paragraph: &Paragraph) -> String {
    let mut lead = match paragraph.lead.as_str() {
        "" => String::new(),
        lead => format!("**{}** ", escape(lead)),
    };
    let stretch = |stretch: Stretch| match stretch {
        Stretch::Sentences(runs) => {
            let sentences = Paragraph {
                runs: runs.to_vec(),
                ..Paragraph::default()
            };
            std::mem::take(&mut lead) + &said(&sentences.text())
        }
        Stretch::Display(math) => block(&Block::Math(math.clone(), None)),
    };
    let stretches = paragraph.stretches().into_iter().map(stretch);
    text::joined(stretches.filter(|own| !own.is_empty()), "\n\n")
}

fn table(header: &[String], rows: &[Vec<Cell>]) -> String {
    let cell = |cell: &Cell| {
        let drawing = |own| TextView::PAPER.drawing(own, &cell.words);
        let words = cell.picture.as_deref().map_or(cell.words.clone(), drawing);
        match text::joined(words.lines().map(said), "<br>") {
            lines if content::is_sketch(&words) => {
                format!("<pre>{}</pre>", lines.replace(' ', "&nbsp;"))
            }
            lines => lines,
        }
    };
    let head = [
        text::joined(header.iter().map(|title| escape(title)), " | "),
        vec!["---"; header.len()].join(" | "),
    ];
    let rows = head.into_iter().chain(
        rows.iter()
            .map(|row| text::joined(row.iter().map(cell), " | ")),
    );
    text::joined(rows.map(|row| format!("| {row} |")), "\n")
}

/// Maths that is also harmless to a reader that takes it for ordinary Markdown.
fn maths(tex: &str) -> String {
    tex.replace('<', r"\lt ")
        .replace('>', r"\gt ")
        .replace("](", "] (")
        .trim_end()
        .into()
}

/// The events up to the end of the open tag. Nesting beyond a limit is flattened.
fn inside(events: &mut std::vec::IntoIter<Event>, depth: usize) -> String {
    let mut out = String::new();
    let mut flattened = 0;
    while let Some(event) = events.next() {
        match event {
            Event::Start(_) if depth > MAX_MARKUP_DEPTH => flattened += 1,
            Event::End(_) if flattened > 0 => flattened -= 1,
            Event::End(_) => break,
            Event::Start(tag) => {
                let is_block = matches!(
                    tag,
                    Tag::List(_) | Tag::CodeBlock(_) | Tag::BlockQuote(_) | Tag::Heading { .. }
                );
                if is_block && !out.is_empty() && !out.ends_with('\n') {
                    out.push('\n');
                }
                out += &element(tag, events, depth + 1);
            }
            Event::Text(words) => out += &escape(&words),
            Event::Code(words) => out += &code(&words),
            Event::InlineMath(tex) => out += &format!("${}$", maths(&tex)),
            Event::DisplayMath(tex) => out += &format!("$${}$$", maths(&tex)),
            Event::SoftBreak => out.push('\n'),
            Event::HardBreak => out += "  \n",
            Event::Rule => out += "\n***\n\n",
            _ => {}
        }
    }
    out
}

fn element(tag: Tag, events: &mut std::vec::IntoIter<Event>, depth: usize) -> String {
    match tag {
        Tag::CodeBlock(_) => {
            let lines = events.map_while(|event| {
                if let Event::Text(line) = event {
                    Some(line.into_string())
                } else {
                    None
                }
            });
            fenced("text", &lines.collect::<String>()) + "\n\n"
        }
        Tag::List(first) => {
            let mut items = Vec::new();
            while let Some(Event::Start(Tag::Item)) = events.next() {
                let mark = first.map_or("- ".into(), |first| {
                    format!("{}. ", first + items.len() as u64)
                });
                let item = inside(events, depth)
                    .trim()
                    .replace('\n', &format!("\n{}", " ".repeat(mark.len())));
                items.push(mark + &item);
            }
            items.join("\n") + "\n\n"
        }
        tag => {
            let content = inside(events, depth);
            match tag {
                Tag::Heading { level, .. } => {
                    format!(
                        "{} {}\n\n",
                        "#".repeat(level as usize),
                        content.replace('\n', " ")
                    )
                }
                Tag::BlockQuote(_) => format!("> {}\n\n", content.trim().replace('\n', "\n> ")),
                Tag::Emphasis => format!("*{content}*"),
                Tag::Strong => format!("**{content}**"),
                Tag::Link { dest_url, .. } => {
                    format!(
                        "[{content}]({})",
                        dest_url.replace('(', "%28").replace(')', "%29")
                    )
                }
                _ => content + "\n\n",
            }
        }
    }
}
