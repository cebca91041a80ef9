//! What has become of a result, in a few words: `false → true`, `pebbles 2 → 3`.

use std::collections::BTreeSet;

use crate::base::text;
use crate::logic::names;
use crate::outcome::{Datum, Entry, Fields, runs};
use crate::session::digest::Content;
use crate::session::replay::command;
use crate::session::trace::Trace;
use crate::session::tuning::{QUOTED_RESULT, QUOTED_RUNS};
use crate::session::{State, loops};

/// The results that need no label.
const ANSWERS: [&str; 3] = ["value", "count", "verdict"];
/// The results that are too long to quote, with the words for one that has changed.
const LISTS: [(&str, &str); 5] = [
    ("answers", "other answers"),
    ("types", "other types or counts"),
    ("position", "other replies"),
    ("free", "other free variables"),
    ("witness", "another witness"),
];

/// The names that stand for something else than at the same point of the old record.
#[derive(Default)]
pub struct Changed(BTreeSet<String>);

fn bound(entry: Option<&Entry>) -> Fields {
    let content = entry.and_then(|entry| Content::read(&entry.fields));
    content.unwrap_or_default().bound
}

/// A name as the user writes it. A family is bound under a key.
fn written(name: &str) -> &str {
    let stem = name.split(|c| !names::is_name_part(c)).next();
    stem.filter(|stem| *stem != name)
        .map_or(name, |stem| stem.trim_end_matches('_'))
}

fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let all = text::joined(names.into_iter().map(written), ", ");
    text::shorten(&all, QUOTED_RESULT)
}

impl Changed {
    pub fn forget(&mut self, name: &str) {
        self.0.remove(name);
    }

    /// Takes in what a statement bound then and now.
    pub fn note(&mut self, old: Option<&Entry>, new: Option<&Entry>, trace: Option<&Trace>) {
        let altered = self.altered(old, new, trace);
        for (name, _) in bound(new).iter() {
            self.forget(name);
        }
        self.0.extend(altered);
    }

    fn altered(
        &self,
        old: Option<&Entry>,
        new: Option<&Entry>,
        trace: Option<&Trace>,
    ) -> Vec<String> {
        let was = bound(old);
        let now = bound(new);
        // The digest of a family leaves out what it uses.
        let has_cause = new.is_some_and(|new| !self.causes(new, trace).is_empty());
        let is_altered =
            |name: &&str| was.get(name) != now.get(name) || (has_cause && !names::is_name(name));
        let all = was.iter().chain(now.iter()).map(|(name, _)| name);
        let altered: BTreeSet<&str> = all.filter(is_altered).collect();
        altered.into_iter().map(String::from).collect()
    }

    /// The changed names that a statement spells out and has looked up.
    fn causes(&self, entry: &Entry, trace: Option<&Trace>) -> Vec<&str> {
        let body = loops::body(&entry.text);
        let used = match body.split_once(":=") {
            Some((_, value)) if command(body).is_none() => value,
            _ => body.split(" as ").next().unwrap_or(body),
        };
        let is_spelt = |name: &str| {
            let mut words = used.split(|c| !names::is_name_part(c));
            words.any(|word| word == name || word.strip_suffix('_') == Some(written(name)))
        };
        let changed = self.0.iter().map(String::as_str);
        changed
            .filter(|name| trace.is_some_and(|trace| trace.has_seen(name)) && is_spelt(name))
            .collect()
    }

    /// `None` if the result is the same. `state` is that after the `new` entry.
    pub fn describe(
        &self,
        old: &Entry,
        new: &Entry,
        trace: Option<&Trace>,
        state: &State,
    ) -> Option<String> {
        let causes = self.causes(new, trace);
        let is_gone =
            |name: &&str| state.get(name).is_none() && bound(Some(new)).get(name).is_none();
        let (gone, causes): (Vec<&str>, Vec<&str>) = causes.into_iter().partition(is_gone);
        let measures = match runs::of(&old.fields).zip(runs::of(&new.fields)) {
            Some((was, now)) => of_runs(&was, &now),
            None => of_fields(&old.fields, &new.fields),
        };
        let mut altered = self.altered(Some(old), Some(new), trace);
        // An early release kept no digests.
        if Content::read(&old.fields).is_none() {
            altered.clear();
        }
        let mut said = Vec::new();
        let name = command(&new.text);
        if !altered.is_empty() && (name.is_none() || measures.is_none()) {
            let named = altered.iter().map(String::as_str);
            let named = listed(named.filter(|name| *name != "it" || altered.len() == 1));
            said.push(match &causes[..] {
                [] if trace.is_some_and(|it| it.has_read_file) => {
                    format!("{named} changed, as its file did")
                }
                [] => format!("{named} changed"),
                _ => format!(
                    "{named} changed, as it uses {}",
                    listed(causes.iter().copied())
                ),
            });
        }
        said.extend(measures);
        if !gone.is_empty() {
            said.push(format!(
                "{} is no longer defined, so it is read as a relation",
                listed(gone)
            ));
        }
        let is_display = matches!(name, None | Some("show" | "draw" | "explain" | "export"));
        if said.is_empty() && is_display && !causes.is_empty() {
            said.push(format!("{} has changed", listed(causes)));
        }
        (!said.is_empty()).then(|| said.join("; "))
    }
}

/// Says so if a statement spells a short name that stands for another type than it did.
pub fn renamed_types(entry: &Entry, was: &State, now: &State) -> Option<String> {
    let words = entry.text.split(|c: char| c != '@' && !c.is_ascii_digit());
    let is_renamed = |word: &&str| names::is_short(word) && was.get(word) != now.get(word);
    let renamed: BTreeSet<&str> = words.filter(is_renamed).collect();
    let said = renamed
        .iter()
        .map(|name| format!("{name} now names another type"));
    (!renamed.is_empty()).then(|| text::joined(said, "; "))
}

fn of_runs(was: &[&Fields], now: &[&Fields]) -> Option<String> {
    let change = |(was, now): (&&Fields, &&Fields)| {
        Some(format!(
            "for {}: {}",
            runs::label(now),
            of_fields(was, now)?
        ))
    };
    let mut all: Vec<String> = was.iter().zip(now).filter_map(change).collect();
    if all.len() > QUOTED_RUNS {
        let more = all.split_off(QUOTED_RUNS).len();
        all.push(format!("and {}", text::counted(more, "more run")));
    }
    (!all.is_empty()).then(|| all.join("; "))
}

fn of_fields(was: &Fields, now: &Fields) -> Option<String> {
    let mut said = Vec::new();
    let mut told = Vec::new();
    let mut columns = runs::columns(&[was, now]).results;
    // The measures of a witness, and the way to a verdict, are not what was asked.
    let is_asked = |title: &str| ["verdict", "winner", "rounds", "value"].contains(&title);
    let has_form = now.get("radius").is_some();
    if !has_form && columns.iter().any(|column| is_asked(&column.title)) {
        columns.retain(|column| is_asked(&column.title));
    }
    for column in columns.iter().filter(|column| column.title != "name") {
        let [was, now] = [0, 1].map(|row| shown(&column.cells[row]));
        if was == now {
            continue;
        }
        let title = column.title.as_str();
        let arrow = [was, now]
            .map(|it| text::shorten(&it, QUOTED_RESULT))
            .join(" → ");
        said.push(match ANSWERS.contains(&title) {
            true => arrow,
            false => format!("{title} {arrow}"),
        });
        told.push(title);
    }
    if told.contains(&"count") && told.contains(&"answers") {
        said.retain(|one| one.starts_with("answers"));
    }
    for (list, words) in LISTS {
        let [was, now] = [was, now].map(|fields| fields.get(list).map(unnumbered));
        if said.is_empty() && was.zip(now).is_some_and(|(was, now)| was != now) {
            said.push(words.into());
        }
    }
    (!said.is_empty()).then(|| said.join(", "))
}

/// A result without the short names of its types, which depend on the statements before it.
fn unnumbered(datum: &Datum) -> serde_json::Value {
    let mut json = datum.to_json();
    let rows = json.as_array_mut().into_iter().flatten();
    for row in rows.filter_map(serde_json::Value::as_object_mut) {
        row.shift_remove("short");
    }
    json
}

fn shown(datum: &Datum) -> String {
    let json = datum.to_json();
    match json.as_str() {
        Some(word) => word.into(),
        None if json.is_null() => "none".into(),
        None => json.to_string(),
    }
}

/// The file that a statement writes.
pub fn file(entry: &Entry) -> Vec<String> {
    let all = runs::of(&entry.fields).unwrap_or_else(|| vec![&entry.fields]);
    let paths = all.into_iter().filter_map(|fields| fields.get("path"));
    paths.map(shown).collect()
}
