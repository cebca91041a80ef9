//! Which columns are plotted, against which variable, and which share a chart.

use indexmap::IndexMap;

use crate::base::{Set, text};
use crate::notebook::tuning::PLOTTED_ROWS;
use crate::outcome::runs::{self, Column, Columns};
use crate::outcome::{Datum, Fields};

/// The colours of lines, which stay apart for most colour-blind readers. No chart has more lines.
pub const COLOURS: [&str; 6] = ["0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "444444"];

pub struct Chart {
    pub variable: String,
    /// What the heights measure.
    pub measure: String,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub name: String,
    pub points: Vec<Sample>,
}

pub struct Sample {
    pub x: u64,
    /// A natural number of any length.
    pub digits: String,
}

impl Sample {
    /// The decimal logarithm of the height, also where that is too large for a float.
    pub fn magnitude(&self) -> f64 {
        let lead = &self.digits[..self.digits.len().min(f64::DIGITS as usize)];
        lead.parse().map_or(0.0, f64::log10) + (self.digits.len() - lead.len()) as f64
    }
}

impl Chart {
    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.lines.iter().flat_map(|line| &line.points)
    }
}

/// None, unless the fields are those of a `:for` in which a number varies.
pub fn charts(fields: &Fields) -> Vec<Chart> {
    let Some(runs) = runs::of(fields).filter(|runs| runs.len() <= PLOTTED_ROWS) else {
        return Vec::new();
    };
    let Columns {
        mut variables,
        results,
    } = runs::columns(&runs);
    // The variable with the most values runs along the axis, and the others tell the lines apart.
    variables.retain(|variable| variable.constant().is_none());
    let values = |column: &Column| column.cells.iter().map(digits).collect::<Set<_>>().len();
    let Some(longest) = (0..variables.len()).max_by_key(|&i| values(&variables[i])) else {
        return Vec::new();
    };
    let along = variables.remove(longest);
    let mut groups = IndexMap::<&str, Vec<&Column>>::new();
    for column in &results {
        let title = column.title.as_str();
        let shared = variables.is_empty().then(|| measure(title));
        groups
            .entry(shared.unwrap_or(title))
            .or_default()
            .push(column);
    }
    let chart = |(measure, columns): (&str, Vec<&Column>)| Chart {
        variable: along.title.clone(),
        measure: match columns[..] {
            [only] => only.title.clone(),
            _ => measure.into(),
        },
        lines: (columns.iter())
            .flat_map(|column| lines(column, &along, &variables))
            .collect(),
    };
    groups.into_iter().map(chart).filter(is_telling).collect()
}

/// Columns that measure the same thing share a chart.
fn measure(title: &str) -> &str {
    match title {
        "floor" | "ceiling" => "pebbles",
        _ if title.ends_with(" size") => "size",
        _ => title,
    }
}

fn is_telling(chart: &Chart) -> bool {
    let varies = |line: &Line| {
        line.points
            .iter()
            .any(|p| p.digits != line.points[0].digits)
    };
    chart.lines.len() <= COLOURS.len() && chart.lines.iter().any(varies)
}

fn digits(cell: &Datum) -> Option<String> {
    let Datum::Number(number) = cell else {
        return None;
    };
    Some(number.to_string()).filter(|word| word.bytes().all(|b| b.is_ascii_digit()))
}

/// A line for each choice of values for the `others`.
fn lines(column: &Column, along: &Column, others: &[Column]) -> Vec<Line> {
    let mut lines = IndexMap::<String, Vec<Sample>>::new();
    for (row, cell) in column.cells.iter().enumerate() {
        let x = digits(&along.cells[row]).and_then(|x| x.parse::<u64>().ok());
        let Some((x, digits)) = x.filter(|&x| x < 1 << 60).zip(digits(cell)) else {
            continue;
        };
        let equation = |own: &Column| format!("{} = {}", own.title, own.cells[row].to_json());
        let name = match others {
            [] => column.title.clone(),
            _ => text::joined(others.iter().map(equation), ", "),
        };
        lines.entry(name).or_default().push(Sample { x, digits });
    }
    let line = |(name, points)| Line { name, points };
    lines.into_iter().map(line).collect()
}
