//! Statements that are not commands: definitions, bare names and bare expressions. Also how values are shown.

use super::outcome::{GLIMPSE, exact, strings};
use super::{Block, Outcome, Session, Tone, Value, recipe};
use crate::base::{Budget, Result, text};
use crate::logic::gaifman::Gaifman;
use crate::logic::shape::{self, Bsnf};
use crate::logic::{Def, expand, names};
use crate::structure::Structure;
use crate::syntax::{self, Expression, Scope};
use crate::types::sketch::Sketch;

/// The most tokens that `:show` prints.
const IN_FULL: usize = 4_000_000;

/// The paper's measure of size is left out if it takes more steps than this.
const EXPANSION_STEPS: u64 = 300_000;

pub fn run(session: &Session, text: &str, budget: &Budget) -> Result<Outcome> {
    if names::is_name(text) {
        let value = session.state.get(text).ok_or_else(|| {
            let error = syntax::unknown(text, "formula or structure", &session.state).at(0..text.len());
            if super::commands::find(text).is_ok() { error.help(format!("the command is `:{text}`")) } else { error }
        })?;
        return Ok(show(session, text, value, false));
    }
    let (name, expression) = session.reader(text, 0..text.len(), budget).statement()?;
    let name = name.as_deref().unwrap_or("it");
    Ok(match expression {
        Expression::Formula(def) => {
            let outcome = formula_fields(name, &def)
                .block(glimpse(session, name, &def))
                .remark(Tone::Warning, slip(session, &def));
            outcome.bind(name, Value::Formula(def))
        }
        Expression::Structure(plan) => {
            let built = recipe::build(session, plan, budget)?;
            let outcome = built
                .remarks
                .into_iter()
                .fold(summary(name, &built.structure), |outcome, remark| outcome.say(Tone::Quiet, remark));
            outcome.bind(name, Value::Structure(built.structure))
        }
    })
}

/// A warning if a relation is named almost like a definition, which is then probably what was meant.
fn slip(session: &Session, def: &Def) -> Option<String> {
    let mut long = def.signature.iter().filter(|(relation, _)| relation.chars().count() > 3).take(8);
    long.find_map(|(relation, arity)| {
        let fits =
            |name: &&str| matches!(session.state.get(name), Some(Value::Formula(def)) if !def.bare && def.parameters.len() == arity);
        let meant = text::closest(relation, session.state.names().into_iter().take(2000).filter(fits))?;
        Some(format!("`{relation}` is not defined, so it is a relation symbol; did you mean `{meant}`?"))
    })
}

/// A formula that is about to be named, cut to a screen.
pub fn glimpse(session: &Session, name: &str, def: &Def) -> Block {
    Block::Math(
        session.styled(Some(name), GLIMPSE, |style| style.definition(name, def)),
        Some(format!("`:show {name}` prints it all")),
    )
}

pub fn formula_fields(name: &str, def: &Def) -> Outcome {
    let outcome = Outcome::default().field("name", name).field("free", strings(&def.parameters));
    outcome.field("rank", def.body.rank).field("size", exact(&def.size))
}

pub fn measures(structure: &Structure) -> String {
    format!("{}, degree {}", text::counted(structure.size(), "element"), structure.degree())
}

pub fn summary(name: &str, structure: &Structure) -> Outcome {
    let relations =
        structure.relations().map(|(name, relation)| format!("; {name}: {}", text::counted(relation.len(), "tuple")));
    let outcome =
        Outcome::default().field("name", name).field("elements", structure.size()).field("degree", structure.degree());
    outcome.say(Tone::Plain, format!("{name}: {}{}", measures(structure), relations.collect::<String>()))
}

pub fn show(session: &Session, name: &str, value: &Value, in_full: bool) -> Outcome {
    let (limit, hint) =
        if in_full { (IN_FULL, None) } else { (GLIMPSE, Some(format!("`:show {name}` prints it all"))) };
    match value {
        Value::Structure(structure) => {
            summary(name, structure).block(Block::Math(structure.notation(Some(name), limit), hint))
        }
        Value::Type(kind) => {
            let facts = format!(
                "a type of radius {} with {} over {}",
                kind.radius,
                text::counted(kind.centres().len(), "centre"),
                kind.signature
            );
            let picture = Block::Code(Sketch::new(kind.structure(), kind.centres(), false).text());
            let ball = show(session, name, &Value::Structure(kind.structure().clone()), in_full);
            let formula = kind
                .formula()
                .map_or_else(|_| Outcome::default(), |def| show(session, name, &Value::Formula(def), false));
            Outcome::default().say(Tone::Heading, facts).block(picture).and(ball).and(formula)
        }
        Value::Formula(def) => {
            let math = session.styled(Some(name), limit, |style| style.definition(name, def));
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
            if let Ok(bare) = expand::expand(def, &session.budget().steps(EXPANSION_STEPS)) {
                outcome = outcome
                    .field("paper_size", exact(&bare.size))
                    .say(Tone::Quiet, format!("size {} in the paper's alphabet", text::readable(&bare.size)));
            }
            outcome.and(shapes(def))
        }
    }
}

/// Whether the formula is local, or in normal form, as it is written.
fn shapes(def: &Def) -> Outcome {
    let (bsnf, local) = (Bsnf::check(&def.body), shape::local_radius(&def.body, &def.parameters));
    let gaifman = Gaifman::check(def);
    let outcome = Outcome::default()
        .field("bsnf", bsnf.is_some())
        .field("local", local.is_some())
        .field("gaifman", gaifman.is_some());
    match (bsnf, local) {
        (Some(Bsnf { pebbles, radius, .. }), _) => {
            let said =
                format!("in BSNF as written, with {} and radius {radius}", text::counted(pebbles.len(), "pebble"));
            outcome.field("pebbles", pebbles.len()).field("radius", radius).say(Tone::Quiet, said)
        }
        (_, Some(radius)) => {
            outcome.field("radius", radius).say(Tone::Quiet, format!("local as written, with radius {radius}"))
        }
        _ if let Some(Gaifman { radius, .. }) = gaifman => outcome
            .field("radius", radius)
            .say(Tone::Quiet, format!("in Gaifman normal form as written, with radius {radius}")),
        _ => outcome.say(Tone::Quiet, "as written, neither local nor in BSNF"),
    }
}
