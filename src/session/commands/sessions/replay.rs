//! `:replay`, and its report.

use super::load::source;
use super::summary::{about, set_aside_at_prompt};
use crate::base::{Fault, Result, text};
use crate::outcome::{Cell, Fields, Tone};
use crate::session::call::Call;
use crate::session::outcome::Effect;
use crate::session::replay::{self, ChangedResult, Report};
use crate::session::tuning::{QUOTED_RESULT, QUOTED_STATEMENT};
use crate::session::{Outcome, store};

pub fn replay(call: &Call, is_recordable: fn(&str) -> bool) -> Result<Outcome> {
    let path = source(call)?;
    let saved = call.at(0, store::load(&path, call.budget))?;
    let mut fresh = call.context.interpreter.emptied(!call.has("--write"));
    let folder = path.parent().unwrap_or(&path);
    let report = replay::replay(
        &mut *fresh,
        &saved.state,
        folder,
        is_recordable,
        call.budget,
    )?;
    let state = fresh.finish().state;
    let changes = &report.changes;
    let listed = changes.iter().map(|change| {
        Fields::default()
            .with("statement", change.number)
            .with("change", change.description.as_str())
            .with("fails", change.is_failure)
    });
    let mut outcome = about(&saved.state)
        .field("changes", listed.collect::<Vec<_>>())
        .field("uncompared", report.uncompared.clone())
        .table(
            ["#", "statement", "change"],
            changes.iter().map(row).collect(),
        );
    if let Some(first) = changes.iter().find(|change| change.is_failure) {
        let message = format!(
            "the replay fails at statement {}: {}",
            first.number, first.description
        );
        outcome.failure = Some(Fault::Replay.error(message).at(call.span(0)));
    }
    let (tone, verdict) = match (changes.len(), report.uncompared.len()) {
        (0, 0) => (Tone::Good, "every result is the same".into()),
        (0, _) => (Tone::Plain, "no change in what could be compared".into()),
        (count, _) => (
            Tone::Warning,
            format!("{} changed", text::counted(count, "result")),
        ),
    };
    let set_aside = set_aside_at_prompt(call).filter(|_| outcome.failure.is_none());
    let statements = text::counted(saved.state.entries.len(), "statement");
    Ok(outcome
        .say(tone, format!("replayed {statements}: {verdict}"))
        .remark(Tone::Warning, caveat(&report))
        .remark(Tone::Warning, set_aside)
        .effect(Effect::Origin(Some(saved.origin.replayed_as(&state))))
        .effect(Effect::Replace(Box::new(state))))
}

fn row(change: &ChangedResult) -> Vec<Cell> {
    let tone = if change.is_failure {
        Tone::Bad
    } else {
        Tone::Plain
    };
    vec![
        Cell::from(&change.number),
        Cell::from(&text::shorten(&change.statement, QUOTED_STATEMENT)),
        Cell::new(tone, change.description.clone()),
    ]
}

fn caveat(report: &Report) -> Option<String> {
    let plural = match report.uncompared.len() {
        0 => return None,
        1 => "",
        _ => "s",
    };
    let numbers = text::shorten(&text::joined(&report.uncompared, ", "), QUOTED_RESULT);
    Some(format!(
        "the formulas and structures of statement{plural} {numbers} were not compared: \
         an earlier release kept only the last value of each name"
    ))
}
