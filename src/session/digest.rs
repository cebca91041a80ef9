//! What the record keeps of the values that a statement bound and loaded: a 64-bit digest of each.
//!
//! Saved sessions hold these numbers, so the way to compute them must never change. They tell
//! accidents apart, and are no defence against forgery.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::state::Value;
use crate::base::rng::mix;
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};
use crate::outcome::{Datum, Fields, strings};
use crate::structure::{Element, Elements, Structure};

/// The field of an entry that holds its `Content`. No command has a field of this name.
pub const FIELD: &str = "#content";

/// What a statement took from files.
#[derive(Default)]
pub struct Inputs {
    /// The digest of each structure that `load` gave.
    pub loaded: BTreeSet<u64>,
    pub found: Option<Found>,
}

/// A file that was found beside a script.
#[derive(Clone)]
pub struct Found {
    pub folder: PathBuf,
    pub file: String,
}

/// The values behind the fields of a statement.
#[derive(Default)]
pub struct Content {
    /// The digest of each name that was bound, or `Nothing` if it was dropped.
    pub bound: Fields,
    pub loaded: Vec<Datum>,
    pub found: Option<Found>,
}

impl Content {
    pub fn new<'a>(
        bindings: impl Iterator<Item = (&'a Name, Option<&'a Value>)>,
        inputs: Inputs,
    ) -> Self {
        // The long name of a type is a digest already, and a replay keeps the short one.
        let is_telling =
            |(name, value): &(&Name, Option<&Value>)| !value.is_some_and(|own| own.owns(name));
        let bound = bindings.filter(is_telling);
        Content {
            bound: bound
                .map(|(name, value)| (name.to_string(), of_binding(value)))
                .collect(),
            loaded: inputs.loaded.into_iter().map(written).collect(),
            found: inputs.found,
        }
    }

    /// That of an entry with these fields, unless it was saved without digests.
    pub fn read(fields: &Fields) -> Option<Self> {
        let Datum::Record(parts) = fields.get(FIELD)? else {
            return None;
        };
        let mut content = Content::default();
        for part in parts.iter() {
            match part {
                ("bound", Datum::Record(bound)) => content.bound = bound.clone(),
                ("loaded", Datum::List(loaded)) => content.loaded = loaded.clone(),
                ("found", Datum::List(found)) => {
                    if let [Datum::Text(folder), Datum::Text(file)] = &found[..] {
                        content.found = Some(Found {
                            folder: folder.into(),
                            file: file.clone(),
                        });
                    }
                }
                _ => {}
            }
        }
        Some(content)
    }

    /// `fields` with this content.
    pub fn attach(self, fields: Fields) -> Fields {
        let mut parts = Fields::default().with("bound", self.bound);
        if !self.loaded.is_empty() {
            parts = parts.with("loaded", self.loaded);
        }
        if let Some(Found { folder, file }) = self.found {
            parts = parts.with("found", strings([folder.display().to_string(), file]));
        }
        fields.with(FIELD, parts)
    }
}

pub fn of_binding(value: Option<&Value>) -> Datum {
    match value {
        None => Datum::Nothing,
        Some(Value::Formula(def)) => written(of_definition(def)),
        Some(Value::Structure(structure)) => written(of_structure(structure)),
        Some(Value::Type(ty)) => written(of_text(&ty.name())),
        // What it captures has the digests of the statements that defined it.
        Some(Value::Family(family)) => {
            let texts = family.clauses.iter().map(|clause| of_text(&clause.text));
            written(texts.fold(19, then))
        }
    }
}

fn written(digest: u64) -> Datum {
    format!("{digest:016x}").into()
}

fn then(digest: u64, word: u64) -> u64 {
    mix(digest.wrapping_add(0x9e37_79b9_7f4a_7c15) ^ word)
}

fn of_text(text: &str) -> u64 {
    text.bytes().map(u64::from).fold(1, then)
}

/// It goes by the names of the elements, and not by their order or that of the tuples.
pub fn of_structure(structure: &Structure) -> u64 {
    let of_number = |number: u64| then(2, number);
    let of_word = |word: &Name| match word.parse::<u64>() {
        Ok(number) if number.to_string() == **word => of_number(number),
        _ => of_text(word),
    };
    let words: Vec<u64> = match &*structure.elements {
        Elements::Words(words, _) => words.iter().map(of_word).collect(),
        _ => Vec::new(),
    };
    let of_element = |a: Element| match &*structure.elements {
        Elements::Range { first, .. } => of_number(first + u64::from(a)),
        Elements::Numbers(numbers) => of_number(numbers[a as usize]),
        Elements::Words(..) => words[a as usize],
    };
    let elements = structure.universe().map(of_element);
    let mut digest = elements.fold(0, u64::wrapping_add);
    for (name, relation) in structure.relations() {
        let mut sum = 0u64;
        relation.for_each(|tuple| {
            sum = sum.wrapping_add(tuple.iter().map(|&a| of_element(a)).fold(3, then));
        });
        digest = then(then(digest, of_text(name)), sum);
    }
    digest
}

fn with_names<'a>(digest: u64, names: impl IntoIterator<Item = &'a Name>) -> u64 {
    let digests = names.into_iter().map(|name| of_text(name));
    digests.fold(digest, then)
}

/// It goes by the formula as written, with the definitions that it uses but not their names.
pub fn of_definition(def: &Def) -> u64 {
    *def.digest
        .get_or_init(|| with_names(of_formula(&def.body), &def.parameters))
}

fn of_formula(formula: &Formula) -> u64 {
    let head = match &formula.syntax {
        Syntax::Const(value) => then(4, u64::from(*value)),
        Syntax::Rel(name, variables) => with_names(then(5, of_text(name)), variables.iter()),
        Syntax::Eq(a, b) => with_names(6, [a, b]),
        Syntax::Dist(a, b, radius) => with_names(then(7, *radius), [a, b]),
        Syntax::Not(_) => 8,
        Syntax::And(_) => 9,
        Syntax::Or(_) => 10,
        Syntax::Implies(_) => 11,
        Syntax::Iff(_) => 12,
        Syntax::Call(def, variables) => with_names(then(13, of_definition(def)), variables.iter()),
        Syntax::Quant(quantifier, variable, ball, _) => {
            let counting = match *quantifier {
                Quantifier::Forall => 14,
                Quantifier::Exists => 15,
                Quantifier::AtLeast(k) => then(16, k),
                Quantifier::Exactly(k) => then(17, k),
                Quantifier::AtMost(k) => then(18, k),
            };
            let head = with_names(counting, [variable]);
            ball.as_ref().map_or(head, |ball| {
                with_names(then(head, ball.radius), [&ball.centre])
            })
        }
    };
    let parts = formula.syntax.parts().iter().map(of_formula);
    parts.fold(mix(head), then)
}
