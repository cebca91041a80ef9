//! `:for`, which runs a statement for each number of a range.
//!
//! The runs follow each other in a copy of the names, under the one budget of the statement. An
//! unmet expectation marks its run, and any other failure ends the loop.

use std::time::Instant;

use indexmap::IndexMap;

use crate::base::{Extent, Fault, Result};
use crate::logic::Name;
use crate::outcome::{Bill, Fields, json_line, runs};
use crate::session::call::{Call, Command, field};
use crate::session::context::Numbers;
use crate::session::loops::{self, Head};
use crate::session::outcome::Effect;
use crate::session::present::runs::{Plan, Run, tabulate};
use crate::session::tuning::MAX_RUNS;
use crate::session::{Outcome, State, Value};
use crate::syntax::words;

pub const COMMANDS: &[Command] = &[Command {
    name: "for",
    usage: "VARIABLE in FIRST..LAST STATEMENT",
    about: "Runs a statement for each number of a range, and tabulates the results. The variable \
        may stand wherever a number does, also in an expectation, in `as psi_{k}`, and as `{k}` \
        in the name of a file. The statement may be another `:for`. All runs share one budget. A \
        notebook plots the columns of numbers.",
    fields: &[field(
        "runs",
        "For each run, the object that its statement gives, with the values of the variables as \
        `for`",
    )],
    example: ":for n in 3..6 :count (E(x,y)) cycle(n) == 2*n",
    run: each,
}];

/// The commands of these topics work on the session as a whole.
const REFUSED_TOPICS: [&str; 2] = ["Sessions", "Shell"];
const REFUSED: [&str; 4] = ["play", "note", "notebook", "list"];

fn each(call: &Call) -> Result<Outcome> {
    let loops = loops::read(call.text)?;
    check_command(call, loops.body)?;
    let rows = assignments(call, &loops.heads)?;
    let mut progress = Progress {
        call,
        body: loops.body,
        state: call.context.state.clone(),
        bound: IndexMap::new(),
        bill: Bill::new(call.budget),
    };
    let mut done = Vec::new();
    let task = call.budget.task("running", Extent::Units(rows.len()));
    for numbers in &rows {
        let run = progress.run(numbers);
        task.advance(1);
        let is_last = run.is_broken_off();
        done.push(run);
        if is_last {
            break;
        }
    }
    let plan = Plan {
        runs: rows.len(),
        is_checked: words::has_expectation(&call.text[loops.body..]),
        binds: progress.bound.iter().any(is_users),
    };
    let mut outcome = tabulate(done, &plan);
    outcome.is_paid = true;
    let bind = |(name, value)| Effect::Bind(name, value);
    outcome.effects.extend(progress.bound.into_iter().map(bind));
    Ok(outcome)
}

/// Whether the user chose this name.
fn is_users((name, value): (&Name, &Option<Value>)) -> bool {
    &**name != "it" && !value.as_ref().is_some_and(|own| own.owns(name))
}

/// Refuses a command that has no result to tabulate.
fn check_command(call: &Call, body: usize) -> Result<()> {
    let Some(rest) = call.text[body..].strip_prefix(':') else {
        return Ok(());
    };
    let word = rest.split(|c: char| c.is_whitespace() || c == '(').next();
    let word = word.unwrap_or_default();
    let place = body..body + 1 + word.len();
    let command = call.table.find(word);
    let name = command.map_err(|error| error.at(place.clone()))?.name;
    let topics = call.table.topics.iter();
    let mut refused = topics
        .filter(|topic| REFUSED_TOPICS.contains(&topic.title))
        .flat_map(|topic| topic.commands().map(|command| command.name))
        .chain(REFUSED);
    if refused.any(|other| other == name) {
        let message = format!("`:{name}` cannot be run by `:for`");
        let help = "`:for` runs a definition, or a command about formulas and structures";
        return Err(Fault::Input.error(message).at(place).help(help));
    }
    Ok(())
}

/// The values of the variables in each run. An inner range may depend on the outer variables.
fn assignments(call: &Call, heads: &[Head]) -> Result<Vec<Numbers>> {
    let mut rows = vec![Numbers::new()];
    for head in heads {
        let name = &call.text[head.variable.clone()];
        let range = head.range.clone();
        if rows[0].iter().any(|(outer, _)| **outer == *name) {
            let message = format!("an outer `:for` has the variable `{name}` already");
            return Err(Fault::Name.error(message).at(head.variable.clone()));
        }
        let mut longer = Vec::new();
        for outer in &rows {
            call.budget.check()?;
            let context = call.context.with(call.context.state, outer);
            let values = context
                .reader(call.text, range.clone(), call.budget)
                .range()?;
            if longer.len() + values.clone().take(MAX_RUNS + 1).count() > MAX_RUNS {
                let message = format!("this makes more than the limit of {MAX_RUNS} runs");
                return Err(Fault::Limit.error(message).at(range));
            }
            let extended = |value| [&outer[..], &[(name.into(), value)]].concat();
            longer.extend(values.map(extended));
        }
        if longer.is_empty() {
            let error = Fault::Input.error("this range is empty, so there is nothing to run");
            return Err(error.at(range).help("the smaller number comes first"));
        }
        rows = longer;
    }
    Ok(rows)
}

/// What the runs so far have left.
struct Progress<'a> {
    call: &'a Call<'a>,
    body: usize,
    state: State,
    /// The last value of each name that a run has bound or dropped.
    bound: IndexMap<Name, Option<Value>>,
    bill: Bill<'a>,
}

impl Progress<'_> {
    fn run(&mut self, numbers: &Numbers) -> Run {
        let start = Instant::now();
        let outcome = self.outcome(numbers).unwrap_or_else(Outcome::failed);
        let whole = self.body..self.call.text.len();
        let failure = (outcome.failure).map(|error| error.shifted(self.body).at(whole));
        let value = |(name, value): &(Name, u64)| (name.to_string(), (*value).into());
        let mut fields = Fields::default()
            .with(runs::VALUES, numbers.iter().map(value).collect::<Fields>())
            .with("ok", failure.is_none());
        if let Some(error) = &failure {
            let details = Fields::default()
                .with("kind", error.fault.name())
                .with("message", json_line::message(error));
            fields = fields.with("error", details);
        }
        Run {
            fields: fields
                .and(outcome.fields)
                .with("remarks", outcome.remarks.clone())
                .with("seconds", start.elapsed().as_micros() as f64 / 1e6),
            answer: outcome.answer,
            blocks: outcome.blocks,
            remarks: outcome.remarks,
            failure,
        }
    }

    /// Runs the statement, takes on its names, and pays for what is kept of it.
    fn outcome(&mut self, numbers: &Numbers) -> Result<Outcome> {
        let Call {
            context,
            budget,
            text,
            ..
        } = self.call;
        budget.check()?;
        let inner = context.with(&self.state, numbers);
        let result = (context.interpreter).run_in(&inner, &text[self.body..], budget);
        context.take_inputs(&inner);
        let mut outcome = result?;
        if runs::has_results(&outcome.fields) {
            outcome.blocks.clear();
        }
        outcome.fields = self.bill.add(outcome.fields)?;
        outcome.blocks = self.bill.add(outcome.blocks)?;
        for effect in std::mem::take(&mut outcome.effects) {
            let Effect::Bind(name, value) = effect else {
                return Err(Fault::Input.error("`:for` can change only names"));
            };
            self.state.bind(name.clone(), value.clone());
            self.bound.insert(name, value);
        }
        Ok(outcome)
    }
}
