//! The runs of a `:for` as columns. Its table and its plots are both made from these, and so from
//! the field `runs` alone.

use indexmap::IndexMap;

use super::{Datum, Fields};
use crate::base::text;

/// The field that lists the runs.
pub const FIELD: &str = "runs";
/// The field of a run that gives each variable its value.
pub const VALUES: &str = "for";

/// Scalars that tell how a run went, and not what it found.
const NOISE: [&str; 7] = [
    "ok",
    "seconds",
    "cut_short",
    "searched",
    "needs_degree",
    "paper_size",
    "complete",
];
/// The texts that are short enough for a cell.
const WORDS: [&str; 3] = ["name", "path", "bound"];
/// The lists whose length is a result.
const COUNTED: [&str; 4] = ["types", "answers", "steps", "components"];

pub struct Column {
    pub title: String,
    /// One for each run; `Nothing` if it has no such result.
    pub cells: Vec<Datum>,
}

impl Column {
    /// The value, if all runs have the same.
    pub fn constant(&self) -> Option<&Datum> {
        let first = self.cells.first()?;
        self.cells.iter().all(|cell| cell == first).then_some(first)
    }
}

pub struct Columns {
    /// The outermost first.
    pub variables: Vec<Column>,
    pub results: Vec<Column>,
}

/// The runs among the fields of a statement, if it is a `:for`.
pub fn of(fields: &Fields) -> Option<Vec<&Fields>> {
    let Datum::List(runs) = fields.get(FIELD)? else {
        return None;
    };
    runs.iter().map(record).collect()
}

fn record(datum: &Datum) -> Option<&Fields> {
    match datum {
        Datum::Record(fields) => Some(fields),
        _ => None,
    }
}

/// A run as it is called in a sentence: `n = 3, k = 2`.
pub fn label(run: &Fields) -> String {
    let equation = |(name, value): Scalar| format!("{name} = {}", value.to_json());
    text::joined(values(run).into_iter().map(equation), ", ")
}

pub fn columns(runs: &[&Fields]) -> Columns {
    let mut results = gather(runs, results);
    // What a result is called matters less than its measures.
    results.sort_by_key(|column| WORDS.contains(&column.title.as_str()));
    // A floor is read beside the pebbles that it bounds.
    let place = |title| results.iter().position(|column| column.title == title);
    if let Some((pebbles, floor)) = place("pebbles").zip(place("floor"))
        && pebbles < floor
    {
        results[pebbles + 1..=floor].rotate_right(1);
    }
    Columns {
        variables: gather(runs, values),
        results,
    }
}

/// The title of a column, and its cell in one run.
type Scalar = (String, Datum);

fn gather(runs: &[&Fields], scalars: fn(&Fields) -> Vec<Scalar>) -> Vec<Column> {
    let mut columns = IndexMap::<String, Vec<Datum>>::new();
    for (row, run) in runs.iter().enumerate() {
        for (title, cell) in scalars(run) {
            let blank = || vec![Datum::Nothing; runs.len()];
            columns.entry(title).or_insert_with(blank)[row] = cell;
        }
    }
    let column = |(title, cells)| Column { title, cells };
    columns.into_iter().map(column).collect()
}

fn values(run: &Fields) -> Vec<Scalar> {
    let values = run.get(VALUES).and_then(record).into_iter();
    let scalar = |(name, value): (&str, &Datum)| (name.into(), value.clone());
    values.flat_map(Fields::iter).map(scalar).collect()
}

/// Whether a run has anything to put in a table.
pub fn has_results(run: &Fields) -> bool {
    !results(run).is_empty()
}

fn results(run: &Fields) -> Vec<Scalar> {
    let mut found = Vec::new();
    for (name, datum) in run.iter().filter(|(name, _)| !NOISE.contains(name)) {
        match datum {
            Datum::Nothing | Datum::Record(_) => {}
            Datum::Text(word) if word == "it" || !WORDS.contains(&name) => {}
            Datum::List(forms) if name == "forms" => found.extend(forms.iter().filter_map(size)),
            Datum::List(items) if COUNTED.contains(&name) => {
                found.push((name.into(), items.len().into()));
            }
            Datum::List(_) => {}
            _ => found.push((name.into(), datum.clone())),
        }
    }
    found
}

/// The size of one of the forms that `:compare` sets side by side.
fn size(form: &Datum) -> Option<Scalar> {
    let form = record(form)?;
    let Datum::Text(name) = form.get("form")? else {
        return None;
    };
    Some((format!("{name} size"), form.get("size")?.clone()))
}
