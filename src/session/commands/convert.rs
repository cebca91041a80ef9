//! Commands that compute normal forms.

use super::Command;
use crate::base::{Result, text};
use crate::convert::bsnf::{self, NormalForm};
use crate::session::call::Call;
use crate::session::outcome::{exact, readable};
use crate::session::{Outcome, Tone, Value, define};

pub const COMMANDS: &[Command] = &[Command {
    name: "bsnf",
    usage: "F D [--graphs] [as NAME]",
    about: "Converts a formula to Barthelmann-Schwentick normal form. The result is equivalent to F on all structures of \
        degree at most D, and is a formula like any other.",
    example: ":bsnf (forall x. exists y. E(x,y)) 2",
    run: bsnf,
}];

fn bsnf(call: &Call) -> Result<Outcome> {
    let (input, class) = (call.formula(0)?, call.class(1)?);
    Ok(normal_form(call, bsnf::convert(&input, class, call.target(), call.budget)?))
}

fn normal_form(call: &Call, NormalForm { def, shape, class }: NormalForm) -> Outcome {
    let (pebbles, radius) = (shape.pebbles.len(), shape.radius);
    let head = format!(
        "BSNF with {}, radius {radius}, size {}, on {class}",
        text::counted(pebbles, "pebble"),
        readable(&def.size)
    );
    Outcome::default()
        .make(call.target(), Value::Formula(def.clone()))
        .field("pebbles", pebbles)
        .field("radius", radius)
        .field("size", exact(&def.size))
        .field("class", class.to_string())
        .say(Tone::Heading, head)
        .block(define::glimpse(call.session, call.target(), &def))
}
