//! The command that bounds the pebbles of a formula from below.

mod components;
mod swap;

use std::sync::Arc;

use self::components::{altered, list, listed};
use super::fields;
use crate::base::Result;
use crate::bounds::floor::{self, Argument, Effort, Witness};
use crate::bounds::known::KnownFloor;
use crate::draw::Marks;
use crate::equivalence::Model;
use crate::forms::bsnf::{self, Request};
use crate::logic::{Class, Def};
use crate::outcome::{Answer, Block, Cell, Datum, Tone};
use crate::session::call::{Call, Command, field};
use crate::session::present::answers::{self, Assignment};
use crate::session::present::conversion::below_floor;
use crate::session::present::{pictures, room};
use crate::session::tuning::{CEILING_STEPS, GLIMPSE};
use crate::session::{Outcome, Value};
use crate::structure::Structure;

pub const COMMANDS: &[Command] = &[Command {
    name: "floor",
    usage: "F D [--graphs] [as NAME] [== EXPECTED]",
    about: "Finds a lower bound on the pebbles of every BSNF for F at degree D, or `any`. The \
        witness is a model with that many critical components: deleting or copying one makes F \
        false, so each needs a pebble. Or it is several models, whose components could be swapped \
        if there were fewer pebbles. `as` keeps the witness, or the first of those models.",
    fields: &[
        field("floor", "The lower bound, up to 2^64 − 1. `== N` checks it"),
        field(
            "ceiling optimal",
            "The pebbles of the conversion, or null if it was not quick; whether they equal \
                 the floor",
        ),
        field(
            "witness assignment",
            "A model as a literal, or null for floor 0 and for `family`; the values of the free \
             variables",
        ),
        field(
            "argument",
            "`critical`, `union`, `swap`, or `family` if the model is too large to show",
        ),
        field(
            "critical",
            "For each critical component: its `elements`, the `change` (`delete` or `copy`), \
                 and the `copies` to add",
        ),
        field("partner", "For a union, the second model"),
        field(
            "models mixtures",
            "For a swap, literals in which F is true, and in which it is false",
        ),
        field(
            "placements",
            "For each of those models: its `assignment`, the `critical` components that are used, \
             and the atomic `types` that one pebble fewer can have, each as its true atoms",
        ),
        field(
            "swaps",
            "For each mixture: the `host` and the `donor`, as places in `models` from 0, the \
             `elements` of the donor's component, and the `copies` of it that were added",
        ),
        fields::KEPT,
    ],
    example: ":floor (forall x. L(x) -> exists y. L(y) & x != y) 2 as A == 2\n:delete A 0 as B",
    run: floor,
}];

fn floor(call: &Call) -> Result<Outcome> {
    let def = call.formula(0)?;
    let class = call.class(1)?;
    let ceiling = ceiling(call, &def, class)?;
    let found = floor::find(
        &def,
        class,
        ceiling.unwrap_or(usize::MAX),
        Effort::Full,
        call.budget,
    )?;
    if ceiling.is_some_and(|pebbles| pebbles < found.pebbles) {
        return Err(below_floor(found.pebbles));
    }
    let is_optimal = ceiling == Some(found.pebbles);
    let claim = match found.pebbles {
        0 if is_optimal => format!("floor 0: no pebble is needed on {class}"),
        0 => format!("floor 0: found no proof that a pebble is needed on {class}"),
        1 => format!("floor 1: every BSNF on {class} has at least 1 pebble"),
        least => {
            let least = found.known.map_or(least.to_string(), KnownFloor::number);
            format!("floor {least}: every BSNF on {class} has at least {least} pebbles")
        }
    };
    let reached = ceiling.map(|pebbles| {
        if is_optimal {
            format!("a conversion has {pebbles}, which is optimal")
        } else {
            let least = found.pebbles;
            format!("a conversion has {pebbles}, so the best BSNF has from {least} to {pebbles}")
        }
    });
    let outcome = Outcome::default()
        .answer(Answer::Floor(found.pebbles))
        .field("ceiling", ceiling)
        .field("optimal", is_optimal)
        .say(Tone::Heading, claim)
        .say_each(if is_optimal { Tone::Good } else { Tone::Plain }, reached)
        .remark(
            Tone::Warning,
            found
                .ran_out
                .then(|| "The budget ran out; this is the best floor so far.".into()),
        );
    let outcome = outcome.say_each(Tone::Plain, found.known.map(twins));
    Ok(match found.witness {
        Some(witness) => outcome.and(evidence(call, &def, witness, found.pebbles)?),
        None if found.known.is_some() => unwitnessed(call, outcome.field("argument", "family")),
        None => unwitnessed(call, outcome),
    })
}

fn twins(known: KnownFloor) -> String {
    format!(
        "This is `{}`. Take two copies each of trees of which no two are twins, {} components in \
         all. That is a model, and deleting any component leaves a tree without a twin, so each \
         needs a pebble.",
        known.command(),
        known.number()
    )
}

fn unwitnessed(call: &Call, outcome: Outcome) -> Outcome {
    outcome
        .field("witness", Datum::Nothing)
        .field("critical", Datum::List(Vec::new()))
        .remark(
            Tone::Warning,
            call.flag_word("as")
                .map(|name| format!("There is no witness to keep as {name}.")),
        )
}

/// The pebbles of the default conversion, if that is quick. It may take half of the time.
fn ceiling(call: &Call, def: &Def, class: Class) -> Result<Option<usize>> {
    let request = Request {
        steps: CEILING_STEPS,
        ..Request::new(def, class, "it")
    };
    let half = call.budget.at_most(call.budget.seconds() / 2.0);
    match room::for_bsnf(call, def, class).and_then(|()| bsnf::convert(request, &half)) {
        Err(error) if error.is_exhaustion() => Ok(None),
        form => Ok(Some(form?.shape.pebbles.len())),
    }
}

fn evidence(
    call: &Call,
    def: &Def,
    Witness {
        model: Model { structure, tuple },
        argument,
    }: Witness,
    floor: usize,
) -> Result<Outcome> {
    let keep = call.flag_word("as");
    let Assignment {
        fields: assignment,
        words: values,
    } = answers::assignment(&structure, &def.parameters, &tuple);
    let mut marks = Marks {
        pins: pictures::pins(&tuple, &def.parameters),
        ..Marks::default()
    };
    let witness = Outcome::default()
        .field("witness", structure.literal())
        .field("assignment", assignment);
    let reason = match argument {
        Argument::Swap(found) => {
            let outcome = witness.and(swap::evidence(def, &found, floor - 1));
            return Ok(kept(outcome, keep, structure));
        }
        Argument::Critical(all) => {
            let mut rows = Vec::new();
            marks.colours = vec![None; structure.size()];
            for (colour, critical) in (0..).zip(&all) {
                let words = altered(critical.change);
                for a in critical.components.iter().cloned().flatten() {
                    marks.colours[a as usize] = Some(colour);
                }
                marks.legend.push(format!("false after {words}"));
                rows.push(vec![
                    Cell::from(&list(&critical.components)),
                    (&critical.components.len()).into(),
                    (&words).into(),
                ]);
            }
            Outcome::default()
                .field("argument", "critical")
                .field("critical", listed(&all))
                .table(["critical components", "pebbles", "false after"], rows)
        }
        Argument::Union(partner) => Outcome::default()
            .field("argument", "union")
            .field("critical", Datum::List(Vec::new()))
            .field("partner", partner.literal())
            .say(Tone::Plain, "and in")
            .block(Block::Math(partner.notation(None, GLIMPSE), None))
            .say(
                Tone::Plain,
                "but not in their disjoint union, as it would if it had no pebbles.",
            ),
    };
    let place = if values.is_empty() {
        String::new()
    } else {
        format!(", with {values},")
    };
    let outcome = witness
        .say(Tone::Plain, format!("The formula holds{place} in"))
        .block(Block::Math(
            structure.notation(keep, GLIMPSE),
            Some("keep it with `as NAME`".into()),
        ))
        .and(figure(call, &structure, marks)?)
        .and(reason);
    Ok(kept(outcome, keep, structure))
}

/// `:floor it …` must not lose `it` to a witness that nobody asked to keep.
fn kept(outcome: Outcome, name: Option<&str>, structure: Structure) -> Outcome {
    match name {
        Some(name) => outcome.make(name, Value::Structure(Arc::new(structure))),
        None => outcome,
    }
}

/// A floor stands even if the budget leaves no time for its picture.
fn figure(call: &Call, structure: &Structure, marks: Marks) -> Result<Outcome> {
    pictures::figure(call, structure, marks).or_else(|error| {
        if error.is_exhaustion() {
            Ok(Outcome::default())
        } else {
            Err(error)
        }
    })
}
