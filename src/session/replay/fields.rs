//! Compares the fields of one statement. New fields are passed over, at any depth.

use super::latitude::{Latitude, command};
use crate::base::text;
use crate::outcome::{Datum, Entry, Fields, runs};
use crate::session::digest;
use crate::session::tuning::{QUOTED_RESULT, QUOTED_RUNS};

/// These are no results. Any proof will do for a verdict.
const IGNORED: [&str; 6] = [
    "times",
    "seconds",
    "remarks",
    "proof",
    "definitions",
    digest::FIELD,
];
/// When one of these improves, the fields that went with its old value may go.
const LEADING: [&str; 7] = [
    "verdict", "method", "route", "pebbles", "floor", "argument", "complete",
];

/// How one result differs.
pub struct Difference {
    pub description: String,
    pub is_failure: bool,
}

/// `inherited` is the latitude of the values that the statement uses.
pub fn differences(saved: &Entry, fresh: &Fields, inherited: Latitude) -> Vec<Difference> {
    match runs::of(&saved.fields).zip(runs::of(fresh)) {
        Some((was, now)) => of_runs(&saved.text, &was, &now, inherited),
        None => of_fields(saved, fresh, inherited),
    }
}

/// Each run of a `:for` is compared as its statement would be alone.
fn of_runs(text: &str, was: &[&Fields], now: &[&Fields], inherited: Latitude) -> Vec<Difference> {
    if was.len() != now.len() {
        let had = text::counted(was.len(), "run");
        return vec![Difference {
            description: format!("it had {had}, has {}", now.len()),
            is_failure: true,
        }];
    }
    let mut found = Vec::new();
    for (was, now) in was.iter().zip(now) {
        let saved = Entry {
            text: text.into(),
            fields: was.typed(),
            blocks: Vec::new(),
        };
        for mut difference in of_fields(&saved, now, inherited) {
            let place = format!("for {}, ", runs::label(was));
            difference.description.insert_str(0, &place);
            found.push(difference);
        }
    }
    // Failures are not to be lost among the improvements of other runs.
    found.sort_by_key(|difference| !difference.is_failure);
    if found.len() > QUOTED_RUNS {
        let rest = found.split_off(QUOTED_RUNS);
        found.push(Difference {
            description: format!("and {} more", rest.len()),
            is_failure: rest[0].is_failure,
        });
    }
    found
}

fn of_fields(saved: &Entry, fresh: &Fields, inherited: Latitude) -> Vec<Difference> {
    let has_changed = |field: &&str| match (saved.fields.get(field), fresh.get(field)) {
        (Some(was), Some(now)) => was != now,
        _ => false,
    };
    let may_lose_fields = inherited != Latitude::None || LEADING.iter().any(has_changed);
    let mut found = Vec::new();
    for (field, was) in saved.fields.iter() {
        match fresh.get(field) {
            _ if IGNORED.contains(&field) => {}
            None => found.push(Difference {
                description: format!("{field} was {}, is gone", shown(was)),
                is_failure: !may_lose_fields,
            }),
            Some(now) if is_kept(was, now) => {}
            Some(now) => found.push(Difference {
                description: describe(field, was, now),
                is_failure: inherited != Latitude::Any
                    && is_contradiction(saved, field, was, now, inherited),
            }),
        }
    }
    found
}

/// Whether `now` says all that `was` did.
fn is_kept(was: &Datum, now: &Datum) -> bool {
    match (was, now) {
        (Datum::List(was), Datum::List(now)) => {
            was.len() == now.len() && was.iter().zip(now).all(|(was, now)| is_kept(was, now))
        }
        (Datum::Record(was), Datum::Record(now)) => was
            .iter()
            .all(|(field, was)| now.get(field).is_some_and(|now| is_kept(was, now))),
        _ => was == now,
    }
}

/// Whether two different values of a field cannot both be right.
fn is_contradiction(
    saved: &Entry,
    field: &str,
    was: &Datum,
    now: &Datum,
    inherited: Latitude,
) -> bool {
    let is_as_written = Latitude::of_values(&saved.text).max(inherited) == Latitude::None;
    match (field, was, now) {
        (_, Datum::Verdict(was), Datum::Verdict(now)) => was.contradicts(*now),
        ("value" | "count" | "verdict" | "winner" | "rounds" | "threshold", ..) => true,
        ("elements" | "degree" | "variables" | "axioms" | "conjectures", ..) => true,
        ("free" | "rank" | "size" | "signature" | "names", ..) => is_as_written,
        // The types of an automaton are those of a normal form, which may improve.
        ("types", ..) if command(&saved.text) == Some("automaton") => false,
        ("answers" | "types" | "components", Datum::List(was), Datum::List(now)) => {
            rows(was) != rows(now)
        }
        ("answers" | "types" | "components", ..) => true,
        _ => false,
    }
}

/// The rows of a table in a fixed order. Of a type, any example will do.
fn rows(table: &[Datum]) -> Vec<String> {
    let row = |row: &Datum| match row {
        Datum::Record(ty) => {
            let parts = ["name", "count", "counts", "size"].map(|part| ty.get(part));
            text::joined(parts.into_iter().flatten().map(Datum::to_json), " ")
        }
        other => other.to_json().to_string(),
    };
    let mut rows: Vec<String> = table.iter().map(row).collect();
    rows.sort_unstable();
    rows
}

/// Of two lists it quotes the first place where they differ, as their starts may look alike.
fn describe(field: &str, was: &Datum, now: &Datum) -> String {
    if let (Datum::List(was), Datum::List(now)) = (was, now) {
        if was.len() != now.len() {
            let had = text::counted(was.len(), "item");
            return format!("{field} had {had}, has {}", now.len());
        }
        if let Some(at) = (0..was.len()).find(|&at| !is_kept(&was[at], &now[at])) {
            return describe(&format!("item {} of {field}", at + 1), &was[at], &now[at]);
        }
    }
    format!("{field} was {}, is {}", shown(was), shown(now))
}

fn shown(datum: &Datum) -> String {
    let json = datum.to_json();
    let whole = json.as_str().map_or_else(|| json.to_string(), String::from);
    text::shorten(&whole, QUOTED_RESULT)
}
