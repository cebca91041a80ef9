//! Commands about the names in a session.

use super::fields;
use crate::base::{Fault, Result, text};
use crate::logic::{Name, names::is_short};
use crate::outcome::{Cell, Tone, strings};
use crate::session::call::{Call, Command, field};
use crate::session::outcome::Effect;
use crate::session::present::{family, show, types, values};
use crate::session::{Outcome, Value};
use crate::syntax;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "list",
        usage: "",
        about: "Lists the named formulas and structures.",
        fields: &[field(
            "names",
            "The names, without those that types have of themselves",
        )],
        example: "A := cycle(5)\n:list",
        run: list,
    },
    Command {
        name: "show",
        usage: "X",
        about: "Prints a formula or a structure in full. For a formula it says whether it is \
            local, or in Barthelmann-Schwentick normal form, as written. A name alone shows the \
            same, cut to a screen.",
        fields: &[
            field("name", "The name, or `it`"),
            field("short", "The short name of a type"),
            fields::STRUCTURE,
            fields::FORMULA,
            field("signature", "The relations of the formula, as text"),
            field(
                "paper_size",
                "Its size in the paper's alphabet, if that is quick to find",
            ),
            field(
                "bsnf local gaifman",
                "Whether it has each of these shapes as written",
            ),
            field(
                "pebbles radius",
                "The pebbles of a BSNF, and the radius of any of these shapes",
            ),
        ],
        example: ":show (forall z. exists y in N1(z). E(z,y))",
        run: show,
    },
    Command {
        name: "drop",
        usage: "X...",
        about: "Forgets names. Formulas that were defined with them do not change.",
        fields: &[],
        example: "A := cycle(5)\n:drop A",
        run: drop,
    },
];

fn list(call: &Call) -> Result<Outcome> {
    let row = |(name, value): (&Name, &Value)| {
        let (name, sort, facts) = match value {
            Value::Family(own) => (own.head(), "family", family::parts(own)),
            Value::Structure(structure) => {
                (name.to_string(), "structure", values::measures(structure))
            }
            Value::Type(ty) => (
                name.to_string(),
                "type",
                format!(
                    "{}, {}, radius {}",
                    types::short_or_long(call.context.state, ty),
                    text::counted(ty.size(), "element"),
                    ty.radius
                ),
            ),
            Value::Formula(def) => {
                let list = def
                    .listed()
                    .map(|all| format!("({})", text::joined(all, ",")))
                    .unwrap_or_default();
                let sort = if def.parameters.is_empty() {
                    "sentence"
                } else {
                    "formula"
                };
                (
                    format!("{name}{list}"),
                    sort,
                    format!("rank {}, size {}", def.body.rank, text::readable(&def.size)),
                )
            }
        };
        vec![
            Cell::from(&name),
            Cell::new(Tone::Quiet, sort.into()),
            Cell::from(&facts),
        ]
    };
    let state = call.context.state;
    let own = Vec::from_iter(state.values().filter(|(name, value)| !value.owns(name)));
    let types = match state.numbering().next() - 1 {
        0 => None,
        1 => Some("one type has appeared: @1".into()),
        last => Some(format!("the types @1 to @{last} have appeared")),
    };
    let rows: Vec<_> = own.iter().copied().map(row).collect();
    let outcome = Outcome::default().say_each(
        Tone::Quiet,
        (rows.is_empty() && types.is_none()).then(|| "nothing is defined yet".into()),
    );
    let outcome = outcome
        .field("names", strings(own.iter().map(listed)))
        .table(["name", "sort", "measures"], rows);
    Ok(outcome.say_each(Tone::Quiet, types).aside())
}

fn listed((name, value): &(&Name, &Value)) -> String {
    match value {
        Value::Family(family) => family.head(),
        _ => name.to_string(),
    }
}

fn show(call: &Call) -> Result<Outcome> {
    let reader = call.reader(call.span(0));
    if let Some(outcome) = family::named(call.context, &reader, call.word(0), call.budget)? {
        return Ok(outcome);
    }
    show::show(
        call.context,
        &call.value_name(0)?,
        &call.value(0)?,
        true,
        call.budget,
    )
}

fn drop(call: &Call) -> Result<Outcome> {
    let state = call.context.state;
    let mut outcome = Outcome::default();
    for i in 0..call.len() {
        let word = call.word(i);
        let name = call.reader(call.span(i)).name().ok().flatten();
        // In a `:for` over k, `many_{k}` has a number for its subscript, and is not the family.
        let is_computed = !call.context.numbers.is_empty();
        let word = name.as_deref().filter(|_| is_computed).unwrap_or(word);
        let mut names = Vec::from_iter(name.clone().filter(|name| state.get(name).is_some()));
        // `reach` is the family only if it is nothing else, but `phi_{n}` is both.
        if names.is_empty() || word.ends_with('}') {
            names.extend(
                state
                    .families(word)
                    .iter()
                    .map(|family| family.key().into()),
            );
        }
        if names.is_empty() {
            return Err(syntax::unknown(word, "formula or structure", state).at(call.span(i)));
        }
        if names.iter().any(|name| is_short(name)) {
            let message = format!("`{word}` cannot be dropped, as a type keeps its number");
            return Err(Fault::Name.error(message).at(call.span(i)));
        }
        for name in names {
            outcome = outcome.effect(Effect::Bind(name, None));
        }
        outcome = outcome.say(Tone::Quiet, format!("dropped {word}"));
    }
    Ok(outcome)
}
