//! Runs the statements of a saved session afresh, and compares the results.
//!
//! This file compares the values that statements bind and load, `fields` their fields, and
//! `latitude` says which results a later release may improve.

mod fields;
mod latitude;

use std::path::{Path, PathBuf};

use super::context::Interpreter;
use super::digest::{self, Content, Found};
use super::{Outcome, State};
use crate::base::{Budget, Extent, Fault, Map, Result, text};
use crate::outcome::{Datum, Entry, Fields};
use fields::Difference;
pub use latitude::command;
use latitude::{Improved, Latitude};

#[derive(Default)]
pub struct Report {
    pub changes: Vec<ChangedResult>,
    /// The numbers of the statements with a value of which the file keeps nothing.
    pub uncompared: Vec<usize>,
}

pub struct ChangedResult {
    /// The number of the statement, from 1.
    pub number: usize,
    pub statement: String,
    pub description: String,
    pub is_failure: bool,
}

/// What a statement gives now.
struct Rerun {
    fields: Fields,
    content: Content,
}

/// Runs the statements of `saved`, whose file lies in `folder`, in `fresh`.
pub fn replay(
    fresh: &mut dyn Interpreter,
    saved: &State,
    folder: &Path,
    is_recordable: fn(&str) -> bool,
    budget: &Budget,
) -> Result<Report> {
    // A later release may meet the types in another order, but `@3` must mean what it did.
    fresh.state_mut().number_like(saved);
    let mut reruns = Vec::new();
    let task = budget.task("replaying", Extent::Units(saved.entries.len()));
    for entry in &saved.entries {
        let result = if is_recordable(&entry.text) {
            rerun(fresh, entry, folder)
        } else {
            Err(Fault::Input.error("it cannot be part of a session"))
        };
        task.advance(1);
        match result {
            Err(error) if error.fault == Fault::Interrupted => return Err(error),
            result => reruns.push(result),
        }
    }
    Ok(compare(saved, &reruns))
}

fn rerun(fresh: &mut dyn Interpreter, entry: &Entry, folder: &Path) -> Result<Rerun> {
    let found = Content::read(&entry.fields).and_then(|content| content.found);
    fresh.seek_in(data_folder(folder, found));
    let Outcome {
        failure,
        fields,
        is_aside,
        ..
    } = fresh.run(&entry.text)?;
    if let Some(error) = failure {
        return Err(error);
    }
    let recorded = fresh.state().entries.last().filter(|_| !is_aside);
    let content = recorded.and_then(|entry| Content::read(&entry.fields));
    Ok(Rerun {
        fields,
        content: content.unwrap_or_default(),
    })
}

/// The folder of the session, unless the statement came from a script with its data elsewhere.
pub fn data_folder(session: &Path, found: Option<Found>) -> PathBuf {
    let Some(Found { folder, file }) = found else {
        return session.into();
    };
    let below = folder.is_relative().then(|| session.join(&folder));
    let mut folders = below.into_iter().chain([session.into(), folder]);
    folders
        .find(|folder| folder.join(&file).exists())
        .unwrap_or_else(|| session.into())
}

fn compare(saved: &State, reruns: &[Result<Rerun>]) -> Report {
    let last_binders = last_binders(saved, reruns);
    let mut improved = Improved::default();
    let mut report = Report::default();
    for (i, (entry, rerun)) in saved.entries.iter().zip(reruns).enumerate() {
        let found = match rerun {
            Err(error) => vec![Difference {
                description: error.message.clone(),
                is_failure: true,
            }],
            Ok(now) => {
                let was = Content::read(&entry.fields).unwrap_or_else(|| {
                    let is_last = |name: &str| last_binders.get(name) == Some(&i);
                    let was = surviving(saved, &now.content, is_last);
                    if !is_covered(&entry.text, &now.content, &was) {
                        report.uncompared.push(i + 1);
                    }
                    was
                });
                let inherited = improved.latitude(&entry.text);
                let latitude = Latitude::of_values(&entry.text).max(inherited);
                for (name, digest) in now.content.bound.iter() {
                    improved.bind(name, latitude, was.bound.get(name) != Some(digest));
                }
                let mut found = fields::differences(entry, &now.fields, inherited);
                found.extend(changed_value(&was, &now.content, latitude));
                found
            }
        };
        if !found.is_empty() {
            report.changes.push(ChangedResult {
                number: i + 1,
                statement: entry.text.clone(),
                is_failure: found.iter().any(|one| one.is_failure),
                description: text::joined(found.iter().map(|one| &one.description), "; "),
            });
        }
    }
    report
}

/// For each name, the statement that gave it the value which the file holds.
fn last_binders<'a>(saved: &'a State, reruns: &'a [Result<Rerun>]) -> Map<&'a str, usize> {
    let mut binders = Map::default();
    for (i, (entry, rerun)) in saved.entries.iter().zip(reruns).enumerate() {
        // It may have made something then that it does not make now.
        if let Some(Datum::Text(name)) = entry.fields.get("name")
            && (rerun.as_ref()).map_or(true, |now| now.fields.get("name").is_none())
        {
            binders.extend([(name.as_str(), i), ("it", i)]);
        }
        if let Ok(now) = rerun {
            binders.extend(now.content.bound.iter().map(|(name, _)| (name, i)));
        }
    }
    binders
}

/// What is known of an entry without digests: the values that no later statement replaced.
fn surviving(saved: &State, now: &Content, is_last: impl Fn(&str) -> bool) -> Content {
    // Such a file is older than families, which are bound under keys that are no names.
    let names = now.bound.iter().map(|(name, _)| name);
    let names = names.filter(|name| crate::logic::names::is_name(name));
    let held = |name: &str| (name.into(), digest::of_binding(saved.get(name)));
    Content {
        bound: names.filter(|name| is_last(name)).map(held).collect(),
        ..Content::default()
    }
}

/// Whether to compare the names of `was` is to compare all of `now`.
fn is_covered(statement: &str, now: &Content, was: &Content) -> bool {
    let compared = || was.bound.iter().filter_map(|(name, _)| now.bound.get(name));
    let is_compared = |(name, digest): (&str, &Datum)| {
        was.bound.get(name).is_some()
            || *digest == Datum::Nothing
            || compared().any(|other| other == digest)
    };
    // What a definition loads is part of the value that it binds.
    let is_definition = latitude::command(statement).is_none();
    now.bound.iter().all(is_compared) && (now.loaded.is_empty() || is_definition)
}

fn changed_value(was: &Content, now: &Content, latitude: Latitude) -> Option<Difference> {
    let is_changed = |(name, digest): &(&str, &Datum)| now.bound.get(name) != Some(digest);
    let changed = was.bound.iter().filter(is_changed);
    let mut names: Vec<&str> = changed.map(|(name, _)| name).collect();
    if names.len() > 1 {
        names.retain(|&name| name != "it");
    }
    let is_data_changed = was.loaded.iter().any(|one| !now.loaded.contains(one));
    let description = match names[..] {
        [] if is_data_changed => "a loaded structure has changed".into(),
        [] => return None,
        [name] => format!("`{name}` has changed"),
        [first, second] => format!("`{first}` and `{second}` have changed"),
        [first, ref others @ ..] => format!("`{first}` and {} more have changed", others.len()),
    };
    Some(Difference {
        description,
        is_failure: is_data_changed || latitude == Latitude::None,
    })
}
