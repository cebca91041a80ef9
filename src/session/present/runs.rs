//! The runs of a `:for` as one table, with what they have in common said once.

use indexmap::IndexMap;

use crate::base::{Error, Fault, text};
use crate::outcome::runs::{self, Column, Columns};
use crate::outcome::{Answer, Block, Cell, Datum, Fields, Tone};
use crate::session::Outcome;
use crate::session::tuning::RUN_REMARKS;

pub struct Run {
    /// As they stand in the field `runs`.
    pub fields: Fields,
    pub answer: Option<Answer>,
    /// What it shows, if it has nothing for a table.
    pub blocks: Vec<Block>,
    pub remarks: Vec<String>,
    pub failure: Option<Error>,
}

impl Run {
    /// Whether it failed, and not just by its expectation.
    pub fn is_broken_off(&self) -> bool {
        (self.failure.as_ref()).is_some_and(|error| error.fault != Fault::Expectation)
    }

    fn label(&self) -> String {
        runs::label(&self.fields)
    }
}

/// What the statement set out to do.
pub struct Plan {
    pub runs: usize,
    /// Whether it has an expectation.
    pub is_checked: bool,
    /// Whether it gives values to names.
    pub binds: bool,
}

pub fn tabulate(done: Vec<Run>, plan: &Plan) -> Outcome {
    let finished = done.iter().filter(|run| !run.is_broken_off()).count();
    let mut outcome = match finished {
        0 => Outcome::default(),
        _ => table(&done, finished, plan).and(tally(&done[..finished], plan.runs)),
    };
    outcome = outcome.remark(Tone::Quiet, remarks(&done));
    outcome.failure = failure(&done);
    if outcome.failure.is_some() && plan.binds {
        outcome = outcome.say(Tone::Quiet, "as the statement failed, no name has changed");
    }
    let runs: Vec<Fields> = done.into_iter().map(|run| run.fields).collect();
    outcome.field(runs::FIELD, runs)
}

/// The first failure, unless the user has interrupted.
fn failure(done: &[Run]) -> Option<Error> {
    let failures = done
        .iter()
        .filter_map(|run| Some((run, run.failure.as_ref()?)));
    let (run, error) = failures.min_by_key(|(_, error)| error.fault != Fault::Interrupted)?;
    Some(error.clone().context(format!("for {}", run.label())))
}

fn table(done: &[Run], finished: usize, plan: &Plan) -> Outcome {
    let fields: Vec<&Fields> = done.iter().map(|run| &run.fields).collect();
    let Columns { variables, results } = runs::columns(&fields);
    if results.is_empty() {
        return one_by_one(done);
    }
    let answer = done[0].answer.as_ref().map(Answer::field);
    let mut shown = variables;
    let mut common = Vec::new();
    for (index, column) in results.into_iter().enumerate() {
        let first = &column.cells[0];
        let is_leading = index == 0 || Some(column.title.as_str()) == answer;
        let is_constant = column.cells[..finished].iter().all(|cell| cell == first);
        if is_constant && !is_leading && (finished > 1 || matches!(first, Datum::Text(_))) {
            common.push(fact(heading(&column.title), first));
        } else {
            shown.push(column);
        }
    }
    let has_status = plan.is_checked || done.iter().any(|run| run.failure.is_some());
    let titles = shown.iter().map(|column| heading(&column.title));
    let row = |(index, run)| {
        let cells = shown.iter().map(|own: &Column| cell(&own.cells[index]));
        cells.chain(has_status.then(|| status(run, plan))).collect()
    };
    let common = (!common.is_empty()).then(|| format!("in every row: {}", common.join(", ")));
    Outcome::default()
        .table(
            titles.chain(has_status.then_some("status")),
            done.iter().enumerate().map(row).collect(),
        )
        .say_each(Tone::Quiet, common)
}

/// For results that no table holds, such as pictures.
fn one_by_one(done: &[Run]) -> Outcome {
    let mut outcome = Outcome::default();
    for run in done.iter().filter(|run| !run.blocks.is_empty()) {
        outcome = outcome.say(Tone::Heading, run.label());
        outcome.blocks.extend_from_slice(&run.blocks);
    }
    outcome
}

/// A field by the name under which a reader knows it.
fn heading(field: &str) -> &str {
    match field {
        "bound" => "size of every BSNF over",
        "optimal" => "proved optimal",
        "threshold" => "agree up to",
        _ => field,
    }
}

fn fact(title: &str, value: &Datum) -> String {
    let Cell { words, .. } = cell(value);
    match value {
        Datum::Truth(true) => title.into(),
        Datum::Truth(false) => format!("not {title}"),
        _ => format!("{title} {words}"),
    }
}

fn cell(datum: &Datum) -> Cell {
    match datum {
        Datum::Truth(value) => Cell::from(value),
        Datum::Number(number) => {
            let digits = number.to_string();
            Cell::from(&digits.parse().map_or(digits, |all| text::readable(&all)))
        }
        Datum::Text(words) => Cell::from(words),
        Datum::Verdict(verdict) => Cell::from(&verdict.word()),
        Datum::Player(player) => Cell::from(&player.word()),
        Datum::Nothing | Datum::List(_) | Datum::Record(_) => Cell::from(&""),
    }
}

fn status(run: &Run, plan: &Plan) -> Cell {
    match &run.failure {
        None if plan.is_checked => Cell::new(Tone::Good, "as expected".into()),
        None => Cell::new(Tone::Quiet, "done".into()),
        Some(error) if run.is_broken_off() => {
            Cell::new(Tone::Bad, format!("STOPPED: {}", error.message))
        }
        Some(error) => Cell::new(Tone::Bad, format!("FAILS: {}", error.message)),
    }
}

fn tally(finished: &[Run], planned: usize) -> Outcome {
    let count = finished.len();
    let unmet = finished.iter().filter(|run| run.failure.is_some()).count();
    let rows = text::counted(count, "row");
    let unmet = (unmet > 0).then(|| format!("the expectation fails in {unmet} of {rows}"));
    let stopped = (count < planned).then(|| format!("stopped after {count} of {planned} runs"));
    Outcome::default()
        .say_each(Tone::Bad, unmet)
        .say_each(Tone::Warning, stopped)
}

/// Each remark once, with the first run that it is about unless it is about all.
fn remarks(done: &[Run]) -> Vec<String> {
    let mut makers = IndexMap::<&str, Vec<&Run>>::new();
    for run in done {
        for remark in &run.remarks {
            makers.entry(remark).or_default().push(run);
        }
    }
    let said = |(remark, runs): (&&str, &Vec<&Run>)| match runs.len() {
        count if count >= done.len() => remark.to_string(),
        1 => format!("for {}: {remark}", runs[0].label()),
        count => format!("for {} and {} more: {remark}", runs[0].label(), count - 1),
    };
    let rest = makers.len().saturating_sub(RUN_REMARKS);
    let rest = (rest > 0).then(|| format!("and {}", text::counted(rest, "more remark")));
    let first = makers.iter().take(RUN_REMARKS).map(said);
    first.chain(rest).collect()
}
