//! The command that makes pictures.

use std::sync::Arc;

use super::fields;
use crate::base::{Fault, Result, disk, text};
use crate::draw::{self, Marks};
use crate::logic::shape;
use crate::outcome::{Block, Tone};
use crate::session::call::{Call, Command};
use crate::session::present::pictures::{figure, pins, tint, type_block};
use crate::session::{Outcome, Value};
use crate::structure::Structure;
use crate::types::census::Colouring;
use crate::types::{Type, census, formula};

pub const COMMANDS: &[Command] = &[Command {
    name: "draw",
    usage: "X [FILE] [--types R] [--pebbles F]",
    about: "Draws a structure or a type: in the terminal, or to a `.svg` or `.dot` file. `--types` \
        colours the elements by their types of radius R. `--pebbles` marks a placement that makes \
        the sentence F true.",
    fields: &[fields::PATH],
    example: ":draw (dipath(4) + dicycle(5)) both.svg --types 1",
    run: draw,
}];

fn draw(call: &Call) -> Result<Outcome> {
    let mut marks = Marks::default();
    let mut outcome = Outcome::default();
    let structure = match call.value(0)? {
        Value::Structure(structure) => structure,
        Value::Type(ty) if !call.has("--types") && !call.has("--pebbles") => {
            if call.len() > 1 {
                call.at(0, draw::ensure_drawable(ty.structure()))?;
            }
            let block = type_block(call.context.state, &ty, call.budget)?;
            return written(call, outcome.block(block));
        }
        Value::Type(ty) => {
            marks.pins = pins(ty.centres(), &formula::centre_names(ty.centres().len()));
            ty.structure().clone()
        }
        Value::Formula(_) | Value::Family(_) => {
            return Err(Fault::Input
                .error("only a structure or a type can be drawn")
                .at(call.span(0)));
        }
    };
    if call.len() > 1 || call.has("--types") {
        call.at(0, draw::ensure_drawable(&structure))?;
    }
    if let Some(radius) = call.flag_number("--types")? {
        outcome = colour(call, &structure, radius, &mut marks)?;
    }
    if let Some(span) = call.flag("--pebbles") {
        let def = call.formula_at(span.clone())?;
        let refusal = |message: &str| Fault::Input.error(message).at(span.clone());
        structure
            .admits(&def.signature)
            .map_err(|error| error.at(span.clone()))?;
        if !def.parameters.is_empty() {
            return Err(refusal(
                "the pebbles of a sentence are needed, but this formula has free variables",
            ));
        }
        let placement = crate::eval::placement::find(&def, &structure, &[], call.budget)?;
        marks.pins.extend(pins(
            &placement.ok_or_else(|| refusal("no placement makes this true"))?,
            &shape::leading_exists(&def.body).0,
        ));
    }
    let marked = text::joined(
        marks
            .pins
            .iter()
            .map(|(a, pin)| format!("{pin}={}", structure.label(*a))),
        " ",
    );
    let drawn = figure(call, &structure, marks)?
        .say_each(
            Tone::Plain,
            Some(marked).filter(|marked| !marked.is_empty()),
        )
        .and(outcome);
    written(call, drawn)
}

/// Writes the picture that `drawn` starts with, if a file is named.
fn written(call: &Call, mut drawn: Outcome) -> Result<Outcome> {
    if let (2, Some(Block::Picture(picture, _))) = (call.len(), drawn.blocks.first()) {
        let path = call.destination(1)?;
        let content = match disk::ending(&path).as_str() {
            "svg" => picture.svg(),
            "dot" | "gv" => picture.dot(),
            _ => {
                return Err(Fault::Input
                    .error("a picture's file ends in .svg or .dot")
                    .at(call.span(1)));
            }
        };
        drawn = drawn.and(call.write(call.span(1), &path, || disk::write(&path, content))?);
    }
    Ok(drawn)
}

fn colour(call: &Call, structure: &Structure, radius: u64, marks: &mut Marks) -> Result<Outcome> {
    let signature = Arc::new(structure.signature());
    let Colouring { palette, colours } =
        census::colouring(structure, &signature, radius, call.budget)?;
    marks.colours = colours.iter().copied().map(Some).collect();
    marks.legend = palette
        .iter()
        .map(|ty| call.context.short(ty).to_string())
        .collect();
    let numbers = palette.iter().map(|ty| call.context.name_type(ty));
    marks.tints = numbers.map(tint).collect();
    let members = |ty: &Arc<Type>| {
        let own = structure
            .universe()
            .filter(|&a| palette[colours[a as usize] as usize] == *ty);
        format!(
            "{}: {}",
            call.context.short(ty),
            text::joined(own.map(|a| structure.label(a)), " ")
        )
    };
    Ok(Outcome::default().say(Tone::Quiet, text::joined(palette.iter().map(members), "\n")))
}
