//! The plain form: a script of ASCII definitions that needs nothing else, whose last one is the
//! formula.

use std::collections::BTreeSet;

use super::layout::{Role, Token};
use super::tokens::TokenWriter;
use super::tuning::PLAIN_FORM_WIDTH;
use crate::base::Map;
use crate::logic::names::{self, Fresh};
use crate::logic::{Def, Name, Syntax, shape};

/// With `bare`, not even `!=` is used. A relation that is `<`, not ASCII, or `is_hidden` by a
/// definition of the session, is declared in a comment above each definition that names it.
pub fn script(name: &str, def: &Def, bare: bool, is_hidden: &dyn Fn(&str) -> bool) -> String {
    let defs = definitions(name, def);
    let mut writer = TokenWriter::new(true, usize::MAX);
    writer.bare = bare;
    writer.names = respell(variables(&defs)).0;
    let (relations, mut fresh) = respell(def.signature.names().collect());
    writer.relations = relations;
    writer.definitions = defs
        .iter()
        .rev()
        .map(|def| (def.id(), fresh.like(&names::ascii(&def.name))))
        .collect();
    for def in &defs {
        let mut declared = BTreeSet::new();
        def.body.walk(|part| match &part.syntax {
            Syntax::Rel(relation, _) if !is_plain(relation) || is_hidden(relation) => {
                declared.insert(relation);
            }
            _ => {}
        });
        for meant in declared {
            let written = writer.relations.get(meant).unwrap_or(meant);
            writer.word(
                Role::Punctuation,
                &format!("# relation {written} is {}", escaped(meant)),
            );
            writer.tokens.push(Token::Line(0));
        }
        writer.definition(&writer.definitions[&def.id()].clone(), def);
        writer.tokens.push(Token::Line(0));
    }
    writer.finish().text(PLAIN_FORM_WIDTH, true)
}

/// How the plain form of `def` spells its variables that are not ASCII.
pub fn variable_spellings(def: &Def) -> Map<Name, Name> {
    respell(variables(&definitions(&def.name, def))).0
}

/// How the plain form of `def` spells `<` and its relations that are not ASCII.
pub fn relation_spellings(def: &Def) -> Map<Name, Name> {
    respell(def.signature.names().collect()).0
}

fn definitions(name: &str, def: &Def) -> Vec<Def> {
    // A reader finds the prefix of a normal form only if it is written in the last definition.
    let last = def
        .with_body(name, shape::unfold(&def.body).clone())
        .unwrap_or_else(|_| def.clone());
    let mut defs = last.body.definitions(&|_| true);
    defs.push(last);
    defs
}

fn variables(defs: &[Def]) -> Vec<&Name> {
    let mut variables: Vec<&Name> = defs.iter().rev().flat_map(|def| &def.parameters).collect();
    for def in defs {
        def.body.walk(|part| {
            if let Syntax::Quant(_, variable, ..) = &part.syntax {
                variables.push(variable);
            }
        });
    }
    variables
}

/// Whether the plain form writes a name as it is.
fn is_plain(name: &str) -> bool {
    name.is_ascii() && name != names::LESS
}

/// A name with `\u{fc}` for `ü`, as in a quoted string.
fn escaped(name: &str) -> String {
    let spell = |c: char| {
        if c.is_ascii() {
            c.to_string()
        } else {
            c.escape_unicode().to_string()
        }
    };
    name.chars().map(spell).collect()
}

/// Distinct ASCII spellings for the names that need one, and a supply of further names.
fn respell(all: Vec<&Name>) -> (Map<Name, Name>, Fresh) {
    let mut fresh = Fresh::avoiding(
        all.iter()
            .filter(|name| is_plain(name))
            .map(|&name| name.clone()),
    );
    let mut spellings = Map::default();
    for name in all.into_iter().filter(|name| !is_plain(name)) {
        spellings
            .entry(name.clone())
            .or_insert_with(|| fresh.like(&names::ascii(name)));
    }
    (spellings, fresh)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::print::notation::Style;
    use crate::testing::{self, Menu, cases, degree, holds, random_tuple};

    #[test]
    fn less_reads_back_in_every_notation() {
        let menu = Menu {
            relations: &[("<", 2), ("<", 2), ("Less", 1)],
            ..testing::EVERYTHING
        };
        cases(150, |rng| {
            let def = menu.formula(rng);
            let printed = |dotted| {
                let style = Style {
                    dotted,
                    known: &|_| false,
                    limit: usize::MAX,
                };
                style.definition("f", &def).text(40, dotted)
            };
            let plain = script("f", &def, false, &|_| false);
            for text in [printed(true), printed(false), plain] {
                let read = testing::defined(&text, "f");
                assert!(read.signature == def.signature, "{text}");
                for whole in testing::structures(rng, &def.signature, degree(3), 4, 4) {
                    let tuple = random_tuple(rng, &whole, def.parameters.len());
                    let expected = holds(&def, &whole, &tuple);
                    assert_eq!(holds(&read, &whole, &tuple), expected, "{text}");
                }
            }
        });
    }
}
