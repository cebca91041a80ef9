//! Runs one statement against a context.

use super::call::Call;
use super::commands::TABLE;
use super::context::Context;
use super::present::family;
use super::present::show::show;
use super::present::values::{formula_fields, glimpse, summary};
use super::tuning::{SLIP_INHERITED, SLIP_LETTERS, SLIP_NAMES, SLIP_RELATIONS};
use super::{Outcome, Value, abridge, causes, expectation, recipe, users};
use crate::base::{Budget, Result, text};
use crate::logic::{Def, Signature, names};
use crate::outcome::Tone;
use crate::syntax::{self, Expression};

pub fn run(context: &Context, text: &str, budget: &Budget) -> Result<Outcome> {
    let result = if text.starts_with(':') {
        Call::read(&TABLE, context, text, budget).and_then(|call| command(&call))
    } else {
        let reader = context.reader(text, 0..text.len(), budget);
        context.read(reader, |own| define(context, own.text(), budget))
    };
    let result = causes::review(&TABLE, context, text, budget, result);
    let result = result.map(|outcome| outcome.quote_hidden_relations(context.state));
    let result = abridge::finish(context, text, result);
    let result = result.and_then(|outcome| outcome.within(budget));
    let noticed = context.noticed.take();
    if noticed.is_empty() {
        return result;
    }
    Ok(result
        .unwrap_or_else(Outcome::failed)
        .after_remarks(noticed))
}

fn command(call: &Call) -> Result<Outcome> {
    let mut outcome =
        (call.command.run)(call).map_err(|error| expectation::suggest(call, error))?;
    for (field, _) in outcome.fields.iter() {
        debug_assert!(
            call.command.documents(field),
            "`{field}` is not in the table"
        );
    }
    if let Some(expected) = call.flag("==") {
        outcome.failure = expectation::unmet(call, &outcome, expected)?.or(outcome.failure);
    }
    Ok(outcome)
}

/// A definition, a bare name or a bare expression.
fn define(context: &Context, text: &str, budget: &Budget) -> Result<Outcome> {
    let reader = context.reader(text, 0..text.len(), budget);
    if let Some(outcome) = family::named(context, &reader, text, budget)? {
        return Ok(outcome);
    }
    // In a `:for` over k, `A_k` has a number for its subscript.
    let is_computed = !context.numbers.is_empty() && reader.name()?.is_some_and(|n| *n != *text);
    if (names::is_name(text) || names::is_short(text))
        && !is_computed
        && (context.state.get(text).is_some() || reader.sole_member()?.is_none())
    {
        let value = context.state.get(text).ok_or_else(|| {
            let error =
                syntax::unknown(text, "formula or structure", context.state).at(0..text.len());
            if TABLE.find(text).is_ok() {
                error.help(format!("the command is `:{text}`"))
            } else {
                error
            }
        })?;
        return show(context, text, value, false, budget);
    }
    let Some(draft) = reader.draft()? else {
        return ordinary(context, text, budget);
    };
    // `phi_{n} := …` defines the name `phi_n` too, if it can be read with n as a mere letter.
    let named = match draft.is_name.then(|| ordinary(context, text, budget)) {
        Some(Ok(outcome)) if !draft.is_meant() => return Ok(outcome),
        Some(Err(error)) if !draft.uses_parameter => return Err(error),
        named => named.and_then(Result::ok),
    };
    let (outcome, family) = match (named, reader.family(draft)) {
        (Some(outcome), Err(_)) => return Ok(outcome),
        (Some(outcome), Ok(family)) => {
            let said = format!("{} is also {}", family.head(), family::facts(&family));
            (outcome.say(Tone::Quiet, said), family)
        }
        (None, family) => {
            let family = family?;
            let remark = family::undefined(&family.try_out(budget)?);
            let outcome = family::echo(&family, budget)?;
            (outcome.remark(Tone::Warning, remark), family)
        }
    };
    Ok(outcome.bind(&family.key(), Value::Family(family)))
}

/// A definition that has no number parameter, or a bare expression.
fn ordinary(context: &Context, text: &str, budget: &Budget) -> Result<Outcome> {
    let (name, expression) = context.reader(text, 0..text.len(), budget).statement()?;
    let name = name.as_deref().unwrap_or("it");
    Ok(match expression {
        Expression::Formula(def) => {
            let relations = suspects(context, &def);
            let outcome = formula_fields(name, &def)
                .block(glimpse(context, name, &def))
                .remark(
                    Tone::Warning,
                    family::unbraced(context, &relations).or_else(|| slip(context, &relations)),
                )
                .remark(Tone::Quiet, hiding(name, &def));
            outcome.bind(name, Value::Formula(def))
        }
        Expression::Structure(plan) => {
            let built = recipe::build(context, plan, budget)?;
            let outcome = summary(name, &built.structure).remark(Tone::Quiet, built.remarks);
            outcome.bind(name, Value::Structure(built.structure))
        }
    })
}

/// A remark if a definition takes the name of one of its own relations.
fn hiding(name: &str, def: &Def) -> Option<String> {
    let is_own = def.signature.arity(name).is_some();
    is_own.then(|| format!("`{name}` now means this formula; the relation is written `\"{name}\"`"))
}

/// The relations of `def` that may get a warning.
fn suspects(context: &Context, def: &Def) -> Signature {
    if def.signature.count() <= SLIP_INHERITED {
        return def.signature.clone();
    }
    let is_named = |name: &str| context.state.get(name).is_some();
    let mut parts = users::used_by(def, is_named);
    parts.retain(|part| !is_named(&part.name));
    parts
        .iter()
        .chain([def])
        .flat_map(Def::own_relations)
        .collect()
}

/// A warning if a relation is named almost like a definition, which is then probably what was
/// meant.
fn slip(context: &Context, relations: &Signature) -> Option<String> {
    let is_long = |name: &str| {
        let letters = name.chars().filter(|c| c.is_alphabetic());
        letters.count() >= SLIP_LETTERS
    };
    let long = relations.iter().filter(|(name, _)| is_long(name));
    long.take(SLIP_RELATIONS).find_map(|(relation, arity)| {
        let fits = |name: &str| match context.state.get(name) {
            Some(Value::Formula(def)) => !def.bare && def.parameters.len() == arity,
            _ => false,
        };
        let names = context.state.each_name().take(SLIP_NAMES);
        let meant = text::closest_where(relation, names, fits)?;
        Some(format!(
            "`{relation}` is not defined, so it is a relation symbol; did you mean `{meant}`?"
        ))
    })
}
