//! Adjacency lists like `a b c` and `a: b, c`, and lines with arrows like `a -> b -> c`.

use super::cursor::{Cells, Comments, Cursor, numeric};
use super::dialect::{bare, first_lines};
use super::found::{Found, directed};
use crate::base::{Budget, Result, text};
use crate::structure::elements::Roll;
use crate::structure::files::{lines, malformed};

const LIST: &str = "an adjacency list";

/// An arrow, and the ways that it leads.
#[derive(Clone, Copy)]
struct Arrow {
    mark: &'static str,
    forth: bool,
    back: bool,
}

impl Arrow {
    const fn new(mark: &'static str) -> Self {
        let bytes = mark.as_bytes();
        let right = matches!(bytes, [.., b'>'] | [0xe2, 0x86, 0x92]);
        let left = matches!(bytes, [b'<', ..] | [0xe2, 0x86, 0x90]);
        Arrow {
            mark,
            forth: right || !left,
            back: left || !right,
        }
    }
}

/// Each stands before those that it starts with.
const ARROWS: [&str; 13] = [
    "<-->", "<->", "<=>", "-->", "<--", "---", "->", "<-", "=>", "--", "→", "←", "↔",
];
/// These join names only in a file without arrows, for names may have them too.
const DASHES: [&str; 4] = [" - ", " – ", "-", "–"];

/// What separates the names within one cell.
pub const MARKS: [char; 3] = [',', ';', '|'];

/// The names in a cell like `b;c` or `[2, 3]`.
pub fn parts(cell: &str, at_spaces: bool) -> Vec<&str> {
    let inside = cell.trim_matches(['[', ']', '{', '}']);
    split(inside, |c| {
        MARKS.contains(&c) || at_spaces && c.is_whitespace()
    })
}

/// Each row is an element and its successors, in a cell each or all in the second.
pub fn adjacency(mut cursor: Cursor) -> Result<Found> {
    let in_one_cell = !cursor.any(|row| row.len() > 2 || row[0].contains(MARKS))?;
    let at_spaces = !cursor.any(|row| row[0].contains(' '))?;
    let mut roll = Roll::default();
    let mut ends = Vec::new();
    let mut row = Cells::new();
    while cursor.next(&mut row)? {
        if row[0].is_empty() {
            return Err(malformed(cursor.line, "the row does not start with a name"));
        }
        let a = roll.enter(&row[0]);
        for cell in row[1..].iter().filter(|cell| !cell.is_empty()) {
            let names = if in_one_cell {
                parts(cell, at_spaces)
            } else {
                vec![&**cell]
            };
            for name in names {
                ends.extend([a, roll.enter(name)]);
            }
        }
    }
    Ok(Found {
        graph: directed(roll.finish(), ends),
        kind: LIST,
    })
}

fn unquoted(name: &str) -> &str {
    let name = name.trim();
    let inside = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(name)
}

/// The parts of `text` between the characters that pass `parts`, outside quotes.
fn split(text: &str, parts: impl Fn(char) -> bool) -> Vec<&str> {
    let mut quoted = false;
    let pieces = text.split(|c: char| {
        quoted ^= c == '"';
        !quoted && parts(c)
    });
    pieces
        .map(unquoted)
        .filter(|name| !name.is_empty())
        .collect()
}

/// Lines like `a: b c`, `a: b, c` or `0: [1, 2]`.
pub fn with_colons(text: &str, comments: Comments, budget: &Budget) -> Result<Option<Found>> {
    let fits = |line: &&str| {
        line.split_once(':').is_some_and(|(name, rest)| {
            !name.contains([',', ';', '\t', '|', '{'])
                && (rest.is_empty() || rest.starts_with([' ', '\t']))
        })
    };
    let sample = first_lines(text, comments);
    let is_attribute = |line: &&str| {
        line.split(':')
            .next()
            .unwrap_or_default()
            .split_ascii_whitespace()
            .count()
            > 1
    };
    if sample.is_empty() || !sample.iter().all(fits) || sample.iter().all(is_attribute) {
        return Ok(None);
    }
    let commas = text.contains(',') || sample.iter().any(is_attribute);
    let meter = budget.meter();
    let mut roll = Roll::default();
    let mut ends = Vec::new();
    for (number, line) in lines(text).filter(|(_, line)| !comments.start(line)) {
        meter.spend(line.len())?;
        budget.reach(line);
        let (name, rest) = line
            .split_once(':')
            .filter(|(name, rest)| !name.is_empty() && !rest.contains(['(', ':']))
            .ok_or_else(|| {
                malformed(
                    number,
                    "a line of this adjacency list must be like `a: b c`",
                )
            })?;
        let a = roll.enter(unquoted(name));
        let rest = rest.trim_matches(|c: char| c.is_whitespace() || "[]{},;".contains(c));
        for name in split(rest, |c| if commas { c == ',' } else { c.is_whitespace() }) {
            ends.extend([a, roll.enter(name)]);
        }
    }
    Ok(Some(Found {
        graph: directed(roll.finish(), ends),
        kind: LIST,
    }))
}

/// The marks that join the names of most lines, if there are any.
fn arrows_of(sample: &[&str], sure: bool) -> Option<Vec<Arrow>> {
    let sample: Vec<String> = sample.iter().map(|line| bare(line)).collect();
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * sample.iter().filter(|line| test(line)).count() > sample.len()
    };
    let has_cells = most(&|line| line.trim_end_matches(';').contains([',', ';', '\t', '|']));
    let one_word = |line: &str| !line.contains(char::is_whitespace);
    let joins = |line: &str, mark: &str| {
        line.split_once(mark).is_some_and(|(before, after)| {
            let spaced = before.ends_with([' ', '\t']) && after.starts_with([' ', '\t']);
            let starts_row = !before.trim().contains([',', ';', '\t', '|']);
            starts_row
                && (spaced || !has_cells && one_word(line) || !has_cells && mark.ends_with('>'))
        })
    };
    if most(&|line| ARROWS.iter().any(|mark| joins(line, mark))) {
        return Some(ARROWS.map(Arrow::new).into());
    }
    let parts = |line: &str, dash: &str| {
        line.matches(dash).count() == 1 && (dash.starts_with(' ') || one_word(line))
    };
    let dash = DASHES
        .into_iter()
        .find(|dash| !has_cells && most(&|line| parts(line, dash)));
    dash.map(|dash| vec![Arrow::new(dash)])
        .or_else(|| sure.then(|| ARROWS.map(Arrow::new).into()))
}

/// The text before the first arrow outside quotes, the arrow, and the text after it.
fn cut<'a>(line: &'a str, arrows: &[Arrow]) -> Option<(&'a str, Arrow, &'a str)> {
    let mut quoted = false;
    line.char_indices().find_map(|(place, c)| {
        quoted ^= c == '"';
        let arrow = arrows
            .iter()
            .find(|arrow| !quoted && line[place..].starts_with(arrow.mark))?;
        Some((&line[..place], *arrow, &line[place + arrow.mark.len()..]))
    })
}

pub fn with_arrows(
    text: &str,
    comments: Comments,
    sure: bool,
    budget: &Budget,
) -> Result<Option<Found>> {
    let Some(arrows) = arrows_of(&first_lines(text, comments), sure) else {
        return Ok(None);
    };
    let content = || lines(text).filter(|(_, line)| !comments.start(line));
    let spaced_names = content()
        .filter_map(|(_, line)| cut(line, &arrows))
        .any(|(first, ..)| first.trim().contains(' '));
    let meter = budget.meter();
    let mut roll = Roll::default();
    let mut ends = Vec::new();
    for (number, line) in content() {
        meter.spend(line.len())?;
        budget.reach(line);
        let line = line
            .split(" # ")
            .next()
            .unwrap_or_default()
            .trim_end_matches([';', ' ']);
        let mut rest = Some(line);
        let mut behind: Option<(Vec<_>, Arrow)> = None;
        while let Some(text) = rest {
            let next = cut(text, &arrows);
            let part = next.map_or(text, |(part, ..)| part);
            let names = split(part, |c| c == ',');
            let is_more = |name: &&str| {
                let words: Vec<&str> = name.split_whitespace().collect();
                let is_weight =
                    words.len() > 1 && words.last().is_some_and(|last| numeric(last).is_some());
                name.contains(['[', '{', '=', ';', '|', '\t'])
                    || name.contains(": ")
                    || !spaced_names && (is_weight || words.len() > 1 && part.len() == line.len())
            };
            if names.is_empty() || !part.contains('"') && names.iter().any(is_more) {
                let line = text::shorten(line, 40);
                return Err(
                    malformed(number, format!("`{line}` is not just names and arrows"))
                        .help("write `a -> b`, and put a name in quotes if it has other signs"),
                );
            }
            let here: Vec<_> = names.iter().map(|name| roll.enter(name)).collect();
            if let Some((before, arrow)) = behind {
                for (&a, &b) in before.iter().flat_map(|a| here.iter().map(move |b| (a, b))) {
                    meter.step()?;
                    ends.extend(arrow.forth.then_some([a, b]).into_iter().flatten());
                    ends.extend(arrow.back.then_some([b, a]).into_iter().flatten());
                }
            }
            behind = next.map(|(_, arrow, _)| (here, arrow));
            rest = next.map(|(.., after)| after);
        }
    }
    let kind = "lines of arrows, where a plain dash leads both ways";
    Ok(Some(Found {
        graph: directed(roll.finish(), ends),
        kind,
    }))
}
