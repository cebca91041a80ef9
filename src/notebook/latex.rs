//! A session as a document for pdflatex. The file is ASCII, and needs only common packages.

use std::sync::Arc;

use super::content::{self, CUT};
use super::latex_note::note;
use super::latex_text::{code, folded, running, typewritten};
use super::tuning::{
    KEPT_LINES, KEPT_PICTURE_LINES, LATEX_COLUMNS, LATEX_FORMULA_WIDTH, MIN_COLUMN_WIDTH,
};
use super::{formula, message, plot};
use crate::base::{Budget, Result, tex, text};
use crate::outcome::{Block, Cell, Entry, Tone};

pub fn document(entries: &[Arc<Entry>], budget: &Budget) -> Result<String> {
    let mut out = format!(
        "{}\\begin{{document}}\n\\leavevmode\\vspace{{-\\baselineskip}}\n\n",
        include_str!("preamble.tex")
    );
    for entry in entries {
        budget.check()?;
        if !content::is_note(entry) {
            let lines = folded(&entry.text, LATEX_COLUMNS);
            out += &format!(
                "\\medskip\\needroom{{{}}}\n",
                lines.len() + kept_lines(entry)
            );
            for (i, line) in lines.iter().enumerate() {
                let tick = if i + 1 == lines.len() && content::is_checked(entry) {
                    r"$\checkmark$"
                } else {
                    ""
                };
                out += &format!("\\statement{{{}}}{{{tick}}}\n", typewritten(line));
            }
            out += "\\nopagebreak\n";
        }
        let mut results = String::new();
        for own in message::printed(entry) {
            results += &block(&own, budget)?;
            results += "\n\n";
        }
        results.extend(plot::latex(&entry.fields));
        out += &match content::is_note(entry) {
            true => results,
            false => format!("\\begin{{results}}\n{results}\\end{{results}}\n"),
        };
    }
    out.extend(
        content::tally(entries)
            .map(|tally| format!("\\bigskip\n{}\n", tinted(Tone::Good, &running(&tally)))),
    );
    Ok(out + "\\end{document}\n")
}

/// The lines of its result that must fit under a statement.
fn kept_lines(entry: &Entry) -> usize {
    match entry.blocks.first() {
        Some(first) if !first.pictures().is_empty() => KEPT_PICTURE_LINES,
        _ => KEPT_LINES,
    }
}

fn tinted(tone: Tone, content: &str) -> String {
    let colour = match tone {
        Tone::Plain => return content.into(),
        Tone::Heading => return format!("\\textbf{{{content}}}"),
        Tone::Quiet => "black!60",
        Tone::Good => "green!50!black",
        Tone::Bad => "red!75!black",
        Tone::Warning => "orange!70!black",
    };
    format!("\\textcolor{{{colour}}}{{{content}}}")
}

fn block(block: &Block, budget: &Budget) -> Result<String> {
    let shown = bare_block(block, budget)?;
    Ok(match super::pictures::key(block) {
        Some(key) => shown + "\n\n" + &bare_block(&Block::Text(Tone::Quiet, key), budget)?,
        None => shown,
    })
}

fn bare_block(block: &Block, budget: &Budget) -> Result<String> {
    Ok(match block {
        Block::Text(tone, words) => text::joined(
            words
                .lines()
                .map(|line| tinted(*tone, &message::latex(line))),
            "\\par\n",
        ),
        Block::Code(lines) => format!("\\smallskip\n{}", code(lines)),
        Block::Math(math, _) => {
            let cut = if math.cut {
                tinted(Tone::Quiet, &running(CUT))
            } else {
                String::new()
            };
            format!(
                "\\noindent\n{}{cut}",
                formula::latex(math, LATEX_FORMULA_WIDTH, budget)?
            )
        }
        Block::Proof(steps) => super::proof::latex(steps, budget)?,
        Block::Paragraph(paragraph) => super::paragraph::latex(paragraph, budget)?,
        Block::Table(header, rows) => table(header, rows, budget)?,
        Block::Picture(picture, _) => {
            format!("\\begin{{fitted}}\n{}\\end{{fitted}}", picture.tikz())
        }
        Block::Prose(source) => format!("\\medskip\n{}", note(source)),
    })
}

/// Each line of a row is a row to TeX, so that even a tall one breaks across pages.
fn table(header: &[String], rows: &[Vec<Cell>], budget: &Budget) -> Result<String> {
    let header: Vec<Cell> = header
        .iter()
        .map(|title| Cell::new(Tone::Heading, title.clone()))
        .collect();
    let mut widths = vec![1; rows.iter().map(Vec::len).fold(header.len(), usize::max)];
    for (i, Cell { words, picture, .. }) in rows
        .iter()
        .chain([&header])
        .flat_map(|row| row.iter().enumerate())
    {
        if let Some(picture) = picture {
            // An element takes about the room of four characters.
            widths[i] = widths[i].max(4 * picture.nodes.len());
            continue;
        }
        widths[i] = tex::settable(words)
            .lines()
            .map(|line| line.chars().count())
            .fold(widths[i], usize::max);
    }
    let fits = |most: &usize| {
        widths
            .iter()
            .map(|width| width.min(most) + 3)
            .sum::<usize>()
            <= LATEX_COLUMNS
    };
    let most = (MIN_COLUMN_WIDTH..LATEX_COLUMNS)
        .rev()
        .find(fits)
        .unwrap_or(MIN_COLUMN_WIDTH);
    let row = |cells: &Vec<Cell>| -> Result<String> {
        let lines = |cell: &Cell| -> Result<Vec<String>> {
            let picture = super::pictures::latex(cell, budget)?;
            Ok(picture.map_or_else(|| folded(&cell.words, most), |own| vec![own]))
        };
        let columns = cells
            .iter()
            .map(|cell| Ok((cell, lines(cell)?)))
            .collect::<Result<Vec<(&Cell, Vec<String>)>>>()?;
        let line = |i: usize| {
            let part = |(cell, lines): &(&Cell, Vec<String>)| match lines.get(i) {
                Some(line) if cell.picture.is_some() => line.clone(),
                Some(line) if content::is_sketch(&cell.words) => {
                    format!("\\texttt{{{}}}", typewritten(line))
                }
                Some(line) => tinted(cell.tone, &message::latex(line)),
                None => String::new(),
            };
            text::joined(columns.iter().map(part), " & ")
        };
        let height = columns
            .iter()
            .map(|(_, lines)| lines.len())
            .fold(1, usize::max);
        Ok(text::joined((0..height).map(line), " \\\\\n") + " \\\\[2pt]\n")
    };
    let is_pictured = rows.iter().flatten().any(|cell| cell.picture.is_some());
    let room = if is_pictured { 10 } else { 4 };
    let columns = "l".repeat(widths.len());
    let body = rows.iter().map(row).collect::<Result<String>>()?;
    // A page may end at `\hline`, and a repeated header would need a second run of pdflatex.
    let rule = format!("\\cline{{1-{}}}", widths.len());
    let ruled = |rows: &str| {
        rows.strip_suffix("[2pt]\n").map_or(String::new(), |rows| {
            format!("{rows}*[2pt]\n{rule}\\noalign{{\\nobreak\\vskip2pt}}\n")
        })
    };
    Ok(format!(
        "\\needroom{{{room}}}\n{{\\small\\begin{{longtable}}{{{columns}}}\n\
         {rule}\\noalign{{\\nobreak\\vskip2pt}}\n{}{}\\end{{longtable}}}}",
        ruled(&row(&header)?),
        ruled(&body)
    ))
}
