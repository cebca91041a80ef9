//! A value with all that is known of it as it is written, for `:show` and for a name alone.

use super::types;
use super::values::{formula_fields, hint, printed, summary};
use crate::base::{Budget, Result, text};
use crate::logic::gaifman::Gaifman;
use crate::logic::shape::{self, Bsnf};
use crate::logic::{Def, expand};
use crate::outcome::{Block, Tone};
use crate::session::context::Context;
use crate::session::tuning::{EXPANSION_STEPS, GLIMPSE, SHOWN_IN_FULL};
use crate::session::{Outcome, Value};

pub fn show(
    context: &Context,
    name: &str,
    value: &Value,
    in_full: bool,
    budget: &Budget,
) -> Result<Outcome> {
    let (limit, hint) = if in_full {
        (SHOWN_IN_FULL, None)
    } else {
        (GLIMPSE, Some(hint(name)))
    };
    Ok(match value {
        Value::Family(family) => super::family::show(context, family, budget)?,
        Value::Structure(structure) => {
            let math = match structure.generator_call(name) {
                Some(call) => call,
                None => printed(limit, budget, |limit| structure.notation(Some(name), limit))?,
            };
            summary(name, structure).block(Block::Math(math, hint))
        }
        Value::Type(ty) => {
            let long = ty.name();
            let short = types::short_or_long(context.state, ty);
            let is_own = value.owns(name);
            let (field, name) = if is_own {
                (&*long, &*short)
            } else {
                (name, name)
            };
            let facts = format!(
                "{short} is a type of radius {} with {} over {}; its long name is {long}",
                ty.radius,
                text::counted(ty.centres().len(), "centre"),
                ty.signature
            );
            let picture = super::pictures::type_block(context.state, ty, budget)?;
            let ball = show(
                context,
                name,
                &Value::Structure(ty.structure().clone()),
                in_full,
                budget,
            )?;
            ty.afford_formula(budget)?;
            let formula = match ty.formula() {
                Ok(def) => show(context, name, &Value::Formula(def), false, budget)?,
                Err(_) => Outcome::default(),
            };
            let [ball, formula] = match is_own {
                true => [ball, formula].map(types::without_heads),
                false => [ball, formula],
            };
            Outcome::default()
                .say(Tone::Heading, facts)
                .block(picture)
                .and(ball)
                .and(formula)
                .field("name", field)
                .field("short", &*short)
        }
        Value::Formula(def) => {
            let math = printed(limit, budget, |limit| {
                context.styled(Some(name), limit, |style| style.definition(name, def))
            })?;
            let free = if def.parameters.is_empty() {
                "a sentence".into()
            } else {
                format!("free {}", text::joined(&def.parameters, ", "))
            };
            let facts = format!(
                "{free}; rank {}, size {}, signature {}",
                def.body.rank,
                text::readable(&def.size),
                def.signature
            );
            let mut outcome = formula_fields(name, def)
                .field("signature", def.signature.to_string())
                .block(Block::Math(math, hint))
                .say(Tone::Quiet, facts);
            if let Ok(bare) = expand::expand(def, &context.fresh_budget().steps(EXPANSION_STEPS)) {
                outcome = outcome.field("paper_size", &bare.size).say(
                    Tone::Quiet,
                    format!(
                        "size {} in the paper's alphabet",
                        text::readable(&bare.size)
                    ),
                );
            }
            outcome.and(shapes(def))
        }
    })
}

/// Whether the formula is local, or in normal form, as it is written.
fn shapes(def: &Def) -> Outcome {
    let bsnf = Bsnf::check(&def.body);
    let local = shape::local_radius(&def.body, &def.parameters);
    let gaifman = Gaifman::check(def);
    let outcome = Outcome::default()
        .field("bsnf", bsnf.is_some())
        .field("local", local.is_some())
        .field("gaifman", gaifman.is_some());
    match (bsnf, local) {
        (
            Some(Bsnf {
                pebbles, radius, ..
            }),
            _,
        ) => {
            let said = format!(
                "in BSNF as written, with {} and radius {radius}",
                text::counted(pebbles.len(), "pebble")
            );
            outcome
                .field("pebbles", pebbles.len())
                .field("radius", radius)
                .say(Tone::Quiet, said)
        }
        (_, Some(radius)) => outcome.field("radius", radius).say(
            Tone::Quiet,
            format!("local as written, with radius {radius}"),
        ),
        _ if let Some(Gaifman { radius, .. }) = gaifman => outcome.field("radius", radius).say(
            Tone::Quiet,
            format!("in Gaifman normal form as written, with radius {radius}"),
        ),
        _ => outcome.say(Tone::Quiet, "as written, neither local nor in BSNF"),
    }
}
