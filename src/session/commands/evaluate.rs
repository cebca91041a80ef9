//! Commands that ask a formula of a structure.

use std::sync::Arc;

use super::Command;
use crate::base::{Fault, Result, text};
use crate::check;
use crate::logic::{Def, Name, shape};
use crate::session::call::Call;
use crate::session::outcome::{Cell, Fields, strings};
use crate::session::{Outcome, Tone, recipe};
use crate::structure::{Element, Structure};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "eval",
        usage: "F A [x=a...] [== EXPECTED]",
        about: "Says whether a formula holds in a structure. Give each free variable an element.",
        example: ":eval (exists y. E(x,y)) dipath(3) x=2 == false",
        run: eval,
    },
    Command {
        name: "count",
        usage: "F A [== EXPECTED]",
        about: "Counts the tuples of which a formula holds.",
        example: ":count (dist(x,y) > 2) cycle(8) == 24",
        run: count,
    },
    Command {
        name: "answers",
        usage: "F A [--limit N]",
        about: "Lists the tuples of which a formula holds.",
        example: ":answers (E(x,y) & L(y)) chain(\"0110\")",
        run: answers,
    },
    Command {
        name: "pebbles",
        usage: "F A [x=a...] [== EXPECTED]",
        about: "Shows where the pebbles of a normal form can go. It finds elements for the leading `exists` variables of F \
            that make the rest true in A.",
        example: ":bsnf (exists>=2 x. L(x)) 2\n:pebbles it chain(\"0101\") == true",
        run: pebbles,
    },
];

/// The most rows that `:answers` shows without `--limit`.
const ROWS: usize = 40;

/// The formula and the structure, and the start of the outcome.
pub fn question(call: &Call) -> Result<(Def, Arc<Structure>, Outcome)> {
    let (def, structure) = (call.formula(0)?, call.structure(1)?);
    call.at(1, structure.admits(&def.signature))?;
    let lacking = recipe::lacking(&structure, &call.label(1), &def.signature);
    let empty = structure.lacks(&def.signature);
    let outcome = if empty.is_empty() { Outcome::default() } else { Outcome::default().field("empty", strings(empty)) };
    Ok((def, structure, outcome.remark(Tone::Warning, lacking)))
}

pub fn truth(value: bool) -> Outcome {
    let Cell(tone, word) = Cell::truth(value);
    Outcome::default().field("value", value).say(tone, word)
}

/// Variables with their elements, for JSON and in words.
pub fn assignment(structure: &Structure, variables: &[Name], tuple: &[Element]) -> (Fields, String) {
    let pairs = || variables.iter().zip(tuple);
    let fields = pairs().map(|(v, &a)| (v.to_string(), structure.elements.name(a).into_owned().into())).collect();
    (fields, text::joined(pairs().map(|(v, &a)| format!("{v}={}", structure.label(a))), " "))
}

fn eval(call: &Call) -> Result<Outcome> {
    let (def, structure, outcome) = question(call)?;
    let tuple = call.assignment(2, &def, &structure)?;
    Ok(outcome.and(truth(check::holds(&def, &structure, &tuple, call.budget)?)))
}

fn count(call: &Call) -> Result<Outcome> {
    let ((def, structure, outcome), mut count) = (question(call)?, 0u64);
    check::answers(&def, &structure, call.budget, &mut |_| {
        count += 1;
        Ok(true)
    })?;
    Ok(outcome.field("count", count).say(Tone::Plain, count.to_string()))
}

fn answers(call: &Call) -> Result<Outcome> {
    let ((def, structure, outcome), limit) = (question(call)?, call.flag_number("--limit")?);
    let (mut all, mut rows, shown) = (Vec::new(), Vec::new(), limit.map_or(ROWS, |limit| limit as usize));
    if limit != Some(0) {
        check::answers(&def, &structure, call.budget, &mut |tuple| {
            all.push(strings(tuple.iter().map(|&a| structure.elements.name(a))));
            if rows.len() < shown && !tuple.is_empty() {
                rows.push(tuple.iter().map(|&a| Cell::from(&structure.label(a))).collect());
            }
            Ok(Some(all.len() as u64) != limit)
        })?;
    }
    let total = text::counted(all.len(), "answer");
    let said = match all.len() {
        found if Some(found as u64) == limit => format!("the first {total}"),
        found if found > shown => format!("{total}, of which {shown} are shown; `--limit N` shows N"),
        _ => total,
    };
    Ok(outcome
        .field("variables", strings(&def.parameters))
        .field("answers", all)
        .table(&def.parameters, rows)
        .say(Tone::Quiet, said))
}

fn pebbles(call: &Call) -> Result<Outcome> {
    let (def, structure, outcome) = question(call)?;
    let (tuple, pebbles) = (call.assignment(2, &def, &structure)?, shape::leading_exists(&def.body).0);
    if pebbles.is_empty() && shape::Bsnf::check(&def.body).is_none() {
        let error = Fault::Input.error(format!("`{}` has no pebbles: it does not start with `exists`", def.name));
        return Err(error.at(call.span(0)).help("convert it with `:bsnf` first"));
    }
    let Some(placement) = check::placement::find(&def, &structure, &tuple, call.budget)? else {
        return Ok(outcome.and(truth(false)).field("placement", ()).say(Tone::Quiet, "no placement works"));
    };
    let (fields, words) = assignment(&structure, &pebbles, &placement);
    let words = if pebbles.is_empty() { "no pebbles are needed".into() } else { words };
    Ok(outcome.and(truth(true)).field("placement", fields).say(Tone::Plain, words))
}
