//! What fits at the cursor, going by the table of commands and the names of the session.

use super::cursor::{Cursor, last_statement};
use super::tuning::{LISTED_RELATIONS, MAX_OFFERS, MAX_SEARCHED};
use crate::logic::names::{self, GREEK, KEYWORDS};
use crate::logic::{Def, Formula};
use crate::session::commands::{self, help::PAGES};
use crate::session::usage::{self, Sort};
use crate::session::{State, Value, expand_home, expectation, store};
use crate::structure::generators::GENERATORS;
use crate::syntax::{Scope, script};

#[rustfmt::skip]
const SYMBOLS: [(char, &str); 20] = [
    ('∀', "forall"), ('∃', "exists"), ('¬', "neg"), ('¬', "lnot"), ('∧', "land"), ('∧', "wedge"),
    ('∨', "lor"), ('∨', "vee"), ('→', "to"), ('→', "rightarrow"), ('→', "implies"),
    ('↔', "leftrightarrow"), ('↔', "iff"), ('≠', "neq"), ('≤', "leq"), ('≥', "geq"),
    ('∈', "in"), ('⊤', "top"), ('⊥', "bot"), ('⊎', "uplus"),
];

/// What may replace the text before the cursor.
pub struct Completion<'a> {
    /// The end of the line, which is to be replaced.
    pub typed: &'a str,
    pub offers: Vec<String>,
}

pub fn complete<'a>(state: &State, before: &'a str) -> Completion<'a> {
    let statement = last_statement(before);
    let stem = statement.trim_end_matches(names::is_name_part);
    let stem = stem.strip_suffix('@').unwrap_or(stem);
    let name = &statement[stem.len()..];
    if let Some(stem) = stem.strip_suffix('\\') {
        return Completion {
            typed: &statement[stem.len()..],
            offers: symbols(name),
        };
    }
    let (typed, mut offers) = match Cursor::at_end_of(statement) {
        _ if statement.starts_with(':') && !statement.contains(char::is_whitespace) => (
            statement,
            commands::all()
                .map(|command| format!(":{} ", command.name))
                .collect(),
        ),
        _ if script::note(statement).is_some() => (name, Vec::new()),
        Some(cursor) => argument(state, &cursor, name),
        None => (name, [in_formula(state), structures(state)].concat()),
    };
    offers.retain(|offer| {
        offer.starts_with(typed) && !offer.contains(crate::base::text::is_unprintable)
    });
    // The long names of types would crowd out the rest.
    let is_long =
        |name: &str| !names::is_short(name) && state.get(name).is_some_and(|own| own.owns(name));
    offers.retain(|offer| typed.len() > 1 || !is_long(offer.trim_end_matches(['(', ' '])));
    offers.sort();
    offers.sort_by_key(|offer| {
        offer
            .starts_with('@')
            .then(|| offer.trim_end_matches('(').len())
    });
    offers.dedup();
    offers.truncate(MAX_OFFERS);
    Completion { typed, offers }
}

/// The symbol that `\name` stands for or can only become, or else the names that start so.
fn symbols(name: &str) -> Vec<String> {
    let fitting: Vec<_> = SYMBOLS
        .iter()
        .chain(&GREEK)
        .filter(|(_, own)| own.starts_with(name))
        .collect();
    let exact = fitting.iter().find(|(_, own)| *own == name);
    match (exact, &fitting[..]) {
        (Some((symbol, _)), _) | (None, [(symbol, _)]) => vec![symbol.to_string()],
        _ => fitting.iter().map(|(_, own)| format!("\\{own}")).collect(),
    }
}

fn argument<'a>(state: &State, cursor: &Cursor<'a>, name: &'a str) -> (&'a str, Vec<String>) {
    let word = cursor.word;
    let flags = cursor
        .usage
        .flags
        .iter()
        .map(|flag| format!("{} ", flag.name));
    let label = cursor.pending.or(cursor
        .usage
        .parameter(cursor.arguments.len())
        .map(|parameter| parameter.label));
    let Some(label) = label.filter(|_| !word.starts_with('-')) else {
        return (word, flags.collect());
    };
    let elements = |prefix: &str| {
        let structure = cursor.arguments.iter().rev().find_map(|name| {
            state
                .structure(name)
                .filter(|_| !matches!(state.get(name), Some(Value::Type(_))))
        });
        structure
            .iter()
            .flat_map(|whole| {
                whole
                    .universe()
                    .take(MAX_SEARCHED)
                    .map(move |a| format!("{prefix}{}", whole.label(a)))
            })
            .collect()
    };
    let owned = |words: &mut dyn Iterator<Item = &str>| words.map(String::from).collect::<Vec<_>>();
    match usage::sort(label) {
        Sort::Formula if word == name => (name, named(state, is_formula)),
        Sort::Formula => (name, in_formula(state)),
        Sort::Structure => (name, structures(state)),
        Sort::Value if word == name => (name, named(state, |_| true)),
        Sort::Value => (name, [in_formula(state), structures(state)].concat()),
        Sort::File => (word, paths(word)),
        Sort::Session => (word, [store::saved(), paths(word)].concat()),
        Sort::Element => (word, elements("")),
        Sort::Assignment => match word.split_once('=') {
            Some((variable, _)) => (word, elements(&format!("{variable}="))),
            None => (
                word,
                state
                    .formula(cursor.arguments[0])
                    .iter()
                    .flat_map(|def| &def.parameters)
                    .map(|v| format!("{v}="))
                    .collect(),
            ),
        },
        Sort::Topic => (
            word,
            owned(&mut commands::all().map(|command| command.name).chain(PAGES)),
        ),
        Sort::Choice(words) => (word, owned(&mut words.split('|'))),
        Sort::Other if label == "EXPECTED" => (
            word,
            expectation::words(cursor.command)
                .map(String::from)
                .collect(),
        ),
        Sort::Other if label == "D" && !["hnf", "hnf+", "alltypes"].contains(&cursor.command) => {
            (word, vec!["any".into()])
        }
        Sort::Other if label == "VALUE" => (word, owned(&mut ["on", "off"].into_iter())),
        Sort::Other => (word, Vec::new()),
    }
}

/// A type is both a formula and a structure.
fn is_formula(value: &Value) -> bool {
    value.is_formula() || matches!(value, Value::Family(family) if !family.of_structures)
}

fn is_structure(value: &Value) -> bool {
    matches!(value, Value::Structure(_) | Value::Type(_))
        || matches!(value, Value::Family(family) if family.of_structures)
}

fn named(state: &State, fits: fn(&Value) -> bool) -> Vec<String> {
    state
        .values()
        .filter(|(_, value)| fits(value))
        .map(|(name, value)| match value {
            Value::Family(family) => format!("{}_{{", family.stem()),
            _ => name.to_string(),
        })
        .collect()
}

fn structures(state: &State) -> Vec<String> {
    named(state, is_structure)
        .into_iter()
        .chain(
            GENERATORS
                .iter()
                .map(|generator| format!("{}(", generator.name)),
        )
        .collect()
}

fn in_formula(state: &State) -> Vec<String> {
    let mut relations = std::collections::BTreeSet::new();
    let mut formulas = Vec::new();
    for (_, value) in state.values() {
        match value {
            Value::Formula(def) => formulas.push(def.formula()),
            Value::Structure(structure) => {
                relations.extend(structure.relations().map(|(name, _)| name.clone()))
            }
            Value::Type(_) | Value::Family(_) => {}
        }
    }
    let is_wide = |def: &Def| def.signature.count() > LISTED_RELATIONS;
    for def in Formula::and(formulas).definitions(&is_wide) {
        if is_wide(&def) {
            relations.extend(def.own_relations().into_iter().map(|(name, _)| name));
        } else {
            relations.extend(def.signature.names().cloned());
        }
    }
    relations.retain(|name| crate::logic::names::is_name(name));
    named(state, is_formula)
        .into_iter()
        .chain(relations.into_iter().map(|name| format!("{name}(")))
        .chain(KEYWORDS.map(String::from))
        .collect()
}

fn paths(word: &str) -> Vec<String> {
    let typed = &word[..word
        .rfind('/')
        .map_or(usize::from(word.starts_with('"')), |slash| slash + 1)];
    let folder = expand_home(typed.trim_start_matches('"'));
    let is_here = folder.as_os_str().is_empty();
    let Ok(files) = std::fs::read_dir(if is_here { ".".into() } else { folder }) else {
        return Vec::new();
    };
    let offer = |file: std::fs::DirEntry| {
        Some(format!(
            "{typed}{}{}",
            file.file_name().to_str()?,
            if file.path().is_dir() { "/" } else { "" }
        ))
    };
    files
        .flatten()
        .take(MAX_SEARCHED)
        .filter_map(offer)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_are_offered_by_their_numbers() {
        let state = crate::testing::session(":alltypes {E/2} 1 1").state;
        for before in [":show @", "f := exists x. @", ":count (@"] {
            let completion = complete(&state, before);
            assert_eq!(completion.typed, "@");
            let numbers = completion
                .offers
                .iter()
                .map(|own| own.trim_matches(['@', '(']));
            let numbers: Vec<u64> = numbers.map(|own| own.parse().unwrap()).collect();
            assert!(numbers.contains(&10) && numbers.is_sorted(), "{numbers:?}");
        }
    }

    #[test]
    fn completion_offers_what_fits_at_that_place() {
        let state = crate::testing::session(
            "φone(x) := Edge(x,x)\nφtwo := { anna, bert; Edge: (anna,bert) }",
        )
        .state;
        for (before, typed, offers) in [
            (":bsn", ":bsn", &[":bsnf "][..]),
            (":bsnf φ", "φ", &["φone"]),
            (":bsnf φone 2 --pa", "--pa", &["--paper "]),
            (":eval φone φ", "φ", &["φtwo"]),
            (":eval φone φtwo ", "", &["x="]),
            (":eval φone φtwo x=b", "x=b", &["x=bert"]),
            (":eval (∃y Ed", "Ed", &["Edge("]),
            (":types dic", "dic", &["dicycle("]),
            ("f := ¬\\forall", "\\forall", &["∀"]),
            (":sat φone 2 == sa", "sa", &["satisfiable"]),
            (":game φtwo φtwo 1 == sp", "sp", &["spoiler"]),
            (":set gr", "gr", &["graphs"]),
            (":export φone Cargo.t", "Cargo.t", &["Cargo.toml"]),
        ] {
            let completion = complete(&state, before);
            assert_eq!(completion.typed, typed, "{before}");
            assert_eq!(completion.offers, offers, "{before}");
        }
    }
}
