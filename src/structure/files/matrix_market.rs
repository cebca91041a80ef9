//! Matrix Market: an entry of a square matrix is an edge from its row to its column. In a sparse
//! matrix each listed entry counts, and in a dense one each that is not zero.

use super::gather::Notes;
use super::{Graph, count, lines, malformed, miscounted, vertex};
use crate::base::{Budget, Result, text};
use crate::structure::{Element, Elements, make_room};

#[derive(Clone, Copy, Default, PartialEq)]
enum Symmetry {
    #[default]
    General,
    Symmetric,
    /// The diagonal is zero, and is not listed.
    Skew,
}

#[derive(Default)]
struct Banner {
    is_dense: bool,
    /// How many numbers make the value of an entry.
    values: usize,
    symmetry: Symmetry,
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['%', '#'])
}

fn content(source: &str) -> impl Iterator<Item = (usize, &str)> {
    lines(source).filter(|(_, line)| !is_comment(line))
}

/// The line of the banner, and what follows `MatrixMarket` in it. Collections differ in the number
/// of `%` before it.
fn banner_line(source: &str) -> Option<(usize, String)> {
    for (number, line) in lines(source) {
        let lower = text::shorten(line, 200).to_lowercase();
        let lower = lower.replace(char::is_whitespace, " ");
        let rest = lower.trim_start_matches(['%', ' ']);
        if let Some(rest) = rest.strip_prefix("matrixmarket")
            && (lower.starts_with("%%m") || rest.trim_start().starts_with("matrix "))
        {
            return Some((number, rest.into()));
        }
        if !is_comment(line) {
            break;
        }
    }
    None
}

/// Whether there is a banner, or else a first line that can only be `ROWS COLUMNS ENTRIES`.
pub fn fits(source: &str, ending: &str) -> bool {
    if banner_line(source).is_some() {
        return true;
    }
    let mut rest = content(source).map(|(_, line)| line.split_ascii_whitespace());
    let first = rest.next().into_iter().flatten().take(4);
    let sizes: Option<Vec<usize>> = first.map(|word| word.parse().ok()).collect();
    let Some(&[rows, columns, entries]) = sizes.as_deref() else {
        return false;
    };
    let mut rest = rest.peekable();
    let stands_out = rest.peek().is_some_and(|row| row.clone().count() == 2);
    if ["mtx", "mm"].contains(&ending) {
        stands_out || rest.count() == entries
    } else {
        stands_out && rows == columns && rest.count() == entries
    }
}

fn banner(line: usize, words: &str) -> Result<Banner> {
    let ["matrix", layout @ ("coordinate" | "array"), field, symmetry] =
        words.split_ascii_whitespace().collect::<Vec<_>>()[..]
    else {
        let wanted = "`%%MatrixMarket matrix coordinate FIELD SYMMETRY`, or `array` in it";
        return Err(malformed(line, format!("expected {wanted}")));
    };
    let is_dense = layout == "array";
    let values = match field {
        "pattern" if !is_dense => 0,
        "complex" => 2,
        _ => 1,
    };
    let symmetry = match symmetry {
        "general" | "asymmetric" | "unsymmetric" => Symmetry::General,
        "symmetric" | "hermitian" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        other => {
            let message = format!("`{other}` is no symmetry of Matrix Market");
            return Err(malformed(line, message)
                .help("write general, symmetric, skew-symmetric or hermitian"));
        }
    };
    Ok(Banner {
        is_dense,
        values,
        symmetry,
    })
}

/// Whether a value is zero, if it is a number. Fortran writes `D` for `E`.
fn is_zero(word: &str) -> Option<bool> {
    let parsed = word.parse::<f64>();
    let value = parsed.or_else(|_| word.replace(['D', 'd'], "e").parse());
    value.ok().map(|value| value == 0.0)
}

pub fn read(source: &str, budget: &Budget) -> Result<Graph> {
    let mut notes = Notes::default();
    let banner = if let Some((line, words)) = banner_line(source) {
        banner(line, &words)?
    } else {
        notes.guess(
            "there is no Matrix Market banner: took the first line as the sizes of a matrix, and \
             the entries as directed (`symmetric` gives both directions)",
        );
        Banner::default()
    };
    let mut rest = content(source);
    let (head, sizes) = rest.next().unwrap_or((1, ""));
    let mut words = sizes.split_ascii_whitespace();
    let rows = count(words.next(), head)?;
    let columns = count(words.next(), head)?;
    if rows != columns {
        return Err(malformed(
            head,
            format!("a matrix of {rows} by {columns} is not square, so it is not a graph"),
        ));
    }
    let size = make_room(rows, source.len() as u64 / 4, budget)?;
    let ends = if banner.is_dense {
        notes.guess("took the entries that are not zero as edges");
        dense(rest, head, size as Element, &banner, budget)?
    } else {
        let declared = count(words.next(), head)?;
        let ends = sparse(rest, size, &banner, &mut notes, budget)?;
        if ends.len() as u64 / 2 != declared {
            return Err(miscounted(head, declared, ends.len() as u64 / 2));
        }
        ends
    };
    let symmetric = banner.symmetry != Symmetry::General;
    Ok(notes.graph(Elements::range(1, size), ends, symmetric))
}

fn sparse<'a>(
    entries: impl Iterator<Item = (usize, &'a str)>,
    size: usize,
    banner: &Banner,
    notes: &mut Notes,
    budget: &Budget,
) -> Result<Vec<Element>> {
    let mut ends = Vec::new();
    let meter = budget.meter();
    for (number, line) in entries {
        budget.reach(line);
        meter.step()?;
        let mut words = line.split_ascii_whitespace().peekable();
        ends.extend([
            vertex(words.next(), size, number)?,
            vertex(words.next(), size, number)?,
        ]);
        if words.peek().is_some() {
            notes.ignore("the values");
            if words.all(|word| is_zero(word) == Some(true)) {
                notes.guess("took the listed entries with the value 0 as edges too");
            }
        } else if banner.values > 0 {
            let message = "the entry has no value; is the file cut?";
            return Err(malformed(number, message));
        }
    }
    Ok(ends)
}

/// The values come column by column; of a symmetric matrix, only those from the diagonal down.
fn dense<'a>(
    entries: impl Iterator<Item = (usize, &'a str)>,
    head: usize,
    size: Element,
    banner: &Banner,
    budget: &Budget,
) -> Result<Vec<Element>> {
    let mut words = entries.flat_map(|(number, line)| {
        line.split_ascii_whitespace()
            .map(move |word| (number, word))
    });
    let mut ends = Vec::new();
    let meter = budget.meter();
    for column in 0..size {
        let top = match banner.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        for row in top..size {
            meter.step()?;
            let mut is_edge = false;
            for _ in 0..banner.values {
                let cut = || malformed(head, "the matrix has too few values; is the file cut?");
                let (number, word) = words.next().ok_or_else(cut)?;
                is_edge |= !is_zero(word).ok_or_else(|| {
                    let word = text::shorten(word, 32);
                    malformed(number, format!("`{word}` is not a number"))
                })?;
            }
            if is_edge {
                ends.extend([row, column]);
            }
        }
    }
    match words.next() {
        Some((number, _)) => Err(malformed(number, "the matrix has too many values")),
        None => Ok(ends),
    }
}
