//! `:history`, `:edit`, `:remove` and `:new`.

use super::summary::{about, set_aside};
use crate::base::{Error, Fault, Result, text};
use crate::outcome::{Block, Cell, Fields, Tone};
use crate::session::call::Call;
use crate::session::outcome::{Effect, Request};
use crate::session::revise::{self, Finding, Obstacle, Revised, Revision};
use crate::session::tuning::{QUOTED_EDITED, QUOTED_RUNS, QUOTED_STATEMENT};
use crate::session::{Outcome, State};
use crate::syntax::script;

pub fn history(call: &Call) -> Result<Outcome> {
    let entries = &call.context.state.entries;
    let width = entries.len().to_string().len();
    let mut lines = Vec::new();
    let mut listed = Vec::new();
    for (entry, number) in entries.iter().zip(1usize..) {
        let indented = entry.text.replace('\n', &format!("\n{:width$}  ", ""));
        lines.push(format!("{number:width$}  {indented}"));
        let fields = Fields::default().with("number", number);
        listed.push(fields.with("text", entry.text.as_str()));
    }
    let outcome = Outcome::default().aside().field("statements", listed);
    Ok(match entries.is_empty() {
        true => outcome.say(Tone::Quiet, "there are no statements yet"),
        false => outcome.block(Block::Code(lines.join("\n"))),
    })
}

pub fn new(call: &Call) -> Result<Outcome> {
    let state = call.context.state;
    let outcome = about(state).say(Tone::Quiet, "this is a new, empty session");
    if *state == State::default() {
        return Ok(outcome);
    }
    Ok(outcome
        .remark(Tone::Warning, set_aside(call))
        .effect(Effect::Replace(Box::default()))
        .effect(Effect::Origin(None)))
}

/// The place in the record of the statement that the first argument numbers.
fn index(call: &Call) -> Result<usize> {
    let number = call
        .number(0)
        .map_err(|error| error.help("`:history` lists the statements with their numbers"))?;
    let count = call.context.state.entries.len();
    if (1..=count as u64).contains(&number) {
        return Ok(number as usize - 1);
    }
    let help = match count {
        0 => "the session has no statements yet".into(),
        _ => format!("`:history` lists the statements, from 1 to {count}"),
    };
    let error = Fault::Input.error(format!("there is no statement {number}"));
    Err(error.at(call.span(0)).help(help))
}

pub fn edit(call: &Call, is_recordable: fn(&str) -> bool) -> Result<Outcome> {
    let index = index(call)?;
    let number = index + 1;
    let written = script::replacement(call.text).map_or("", |start| &call.text[start..]);
    match &script::split(written).statements[..] {
        [] => {
            let text = call.context.state.entries[index].text.clone();
            if call.context.can_wait {
                return Ok(Outcome::asking(Request::Edit { number, text }));
            }
            let end = call.text.len();
            let error = Fault::Input.error("without a prompt, `:edit` needs the new statement");
            let start = brief(&text, QUOTED_STATEMENT);
            Err(error.at(end..end).help(format!(
                "give it after the number, as in `:edit {number} {start}`"
            )))
        }
        [statement] => {
            let text = Some(statement.text);
            carry_out(
                call,
                &Revision {
                    index,
                    text,
                    is_recordable,
                },
            )
        }
        [_, second, ..] => {
            let start = offset(call, second.text);
            let error = Fault::Input.error("`:edit` takes one statement, and this is a second");
            Err(error.at(start..start + second.text.len()))
        }
    }
}

pub fn remove(call: &Call, is_recordable: fn(&str) -> bool) -> Result<Outcome> {
    let revision = Revision {
        index: index(call)?,
        text: None,
        is_recordable,
    };
    carry_out(call, &revision)
}

/// Where a part of the statement starts.
fn offset(call: &Call, part: &str) -> usize {
    part.as_ptr() as usize - call.text.as_ptr() as usize
}

/// A statement as a message names it.
fn named(call: &Call, index: usize) -> String {
    let text = &call.context.state.entries[index].text;
    format!(
        "statement {}, `{}`",
        index + 1,
        brief(text, QUOTED_STATEMENT)
    )
}

fn brief(statement: &str, width: usize) -> String {
    text::shorten(&text::joined(statement.split_whitespace(), " "), width)
}

fn carry_out(call: &Call, revision: &Revision) -> Result<Outcome> {
    let revised = revise::revise(call.context, revision);
    let revised = revised.map_err(|obstacle| refusal(call, revision, obstacle))?;
    if revised.unmet.is_empty() || call.has("--force") {
        Ok(report(call, revision, revised))
    } else {
        Ok(unmet(call, &revised.unmet))
    }
}

fn refusal(call: &Call, revision: &Revision, Obstacle { index, error }: Obstacle) -> Error {
    if error.fault == Fault::Interrupted {
        return error.unplaced();
    }
    if let Some(text) = revision.text.filter(|_| index == revision.index) {
        return error
            .shifted(offset(call, text))
            .context("nothing was changed");
    }
    let number = index + 1;
    let help = if error.is_exhaustion() {
        "each statement has the present budget, which `:set timeout` and `:set memory` raise".into()
    } else if error.fault == Fault::Expectation {
        format!("first take out its expectation with `:edit {number}`")
    } else if index < revision.index {
        "it comes earlier, but its value is no longer at hand, so it had to run again".into()
    } else {
        format!("first change it with `:edit {number}`, or delete it with `:remove {number}`")
    };
    let context = format!("nothing was changed, as {}, would fail", named(call, index));
    error.unplaced().context(context).help(help)
}

/// An expectation is a test that the user wrote, so only the user may overrule it.
fn unmet(call: &Call, unmet: &[Finding]) -> Outcome {
    let line = |one: &Finding| format!("{}, would fail: {}", named(call, one.index), one.said);
    let mut lines: Vec<String> = unmet.iter().take(QUOTED_RUNS).map(line).collect();
    if unmet.len() > QUOTED_RUNS {
        lines.push(format!("and {} more", unmet.len() - QUOTED_RUNS));
    }
    let message = format!("nothing was changed, as {}", lines.join("; "));
    let help = format!(
        "if the new results are right, `:{} {} --force{}` makes them the expected ones",
        call.name(),
        call.word(0),
        if call.name() == "edit" {
            " STATEMENT"
        } else {
            ""
        }
    );
    let mut outcome = Outcome::failed(Fault::Expectation.error(message).help(help));
    outcome.question = Some(format!(
        "{}\nExpect the new results instead?",
        lines
            .join("\n")
            .replace(" would fail: ", "\n  would fail: ")
    ));
    outcome
}

fn report(call: &Call, revision: &Revision, mut revised: Revised) -> Outcome {
    let number = |index: usize| {
        let has_moved = revision.text.is_none() && index > revision.index;
        index + 1 - usize::from(has_moved)
    };
    let row = |change: &Finding| {
        let number = number(change.index);
        let statement = brief(&revised.state.entries[number - 1].text, QUOTED_EDITED);
        vec![
            Cell::from(&number),
            Cell::from(&statement),
            Cell::from(&change.said),
        ]
    };
    let listed = revised.changes.iter().map(|change| {
        let fields = Fields::default().with("statement", number(change.index));
        fields.with("change", change.said.as_str())
    });
    let done = match revision.text {
        Some(_) => format!("replaced statement {}", revision.index + 1),
        None => format!("removed {}", named(call, revision.index)),
    };
    let others = match revised.changes.len() {
        0 => "no other result changed".into(),
        count => format!("{} changed", text::counted(count, "other result")),
    };
    let updated = (revised.unmet.iter())
        .map(|one| format!("statement {} now expects its new result", number(one.index)));
    let unwritten = (!revised.unwritten.is_empty()).then(|| {
        let files = text::shorten(&revised.unwritten.join(", "), QUOTED_STATEMENT);
        format!("an edit writes no files, so this may be out of date: {files}")
    });
    let mut outcome = about(&revised.state);
    outcome.blocks = std::mem::take(&mut revised.outcome.blocks);
    outcome.remarks = std::mem::take(&mut revised.outcome.remarks);
    let rerun: Vec<usize> = revised.rerun.iter().map(|&index| number(index)).collect();
    outcome = outcome
        .field("changes", listed.collect::<Vec<_>>())
        .field("rerun", rerun)
        .say(Tone::Quiet, format!("{done}; {others}"))
        .table(
            ["#", "statement", "change"],
            revised.changes.iter().map(row).collect(),
        )
        .remark(Tone::Warning, updated)
        .remark(Tone::Warning, unwritten)
        .effect(Effect::Replace(Box::new(revised.state)));
    match revised.preferences {
        Some(preferences) => outcome.effect(Effect::Reset(preferences)),
        None => outcome,
    }
}
