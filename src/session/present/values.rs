//! A formula or a structure that has just been made, by a definition or by a command.

use crate::base::{Budget, Result, text};
use crate::logic::Def;
use crate::logic::names::LESS;
use crate::outcome::{Block, Tone, Weigh, strings};
use crate::print::layout::Math;
use crate::session::Outcome;
use crate::session::context::Context;
use crate::session::tuning::GLIMPSE;
use crate::structure::Structure;
use crate::types::sketch::Sketch;

/// How to see all of a value that is cut.
pub fn hint(name: &str) -> String {
    format!("`:show {name}` prints it all")
}

/// A formula that is about to be named, cut to a screen.
pub fn glimpse(context: &Context, name: &str, def: &Def) -> Block {
    Block::Math(
        context.styled(Some(name), GLIMPSE, |style| style.definition(name, def)),
        Some(hint(name)),
    )
}

/// What `print` gives for a limit of `most` tokens, if the budget can present it. Printing does not
/// poll, so the limit is doubled for as long as what came out can be afforded.
pub fn printed(most: usize, budget: &Budget, print: impl Fn(usize) -> Math) -> Result<Math> {
    let mut limit = GLIMPSE.min(most);
    let mut math = print(limit);
    while math.cut && limit < most {
        budget.afford(math.weight())?;
        drop(math);
        limit = limit.saturating_mul(2).min(most);
        math = print(limit);
    }
    Ok(math)
}

pub fn formula_fields(name: &str, def: &Def) -> Outcome {
    let outcome = Outcome::default()
        .field("name", name)
        .field("free", strings(&def.parameters));
    outcome
        .field("rank", def.body.rank)
        .field("size", &def.size)
}

pub fn measures(structure: &Structure) -> String {
    format!(
        "{}, degree {}",
        text::counted(structure.size(), "element"),
        structure.degree()
    )
}

pub fn summary(name: &str, structure: &Structure) -> Outcome {
    let relations = structure.relations().map(|(name, relation)| {
        if &**name == LESS && structure.is_ordered() {
            format!("; {LESS} is a linear order")
        } else {
            format!("; {name}: {}", text::counted(relation.len(), "tuple"))
        }
    });
    let outcome = Outcome::default()
        .field("name", name)
        .field("elements", structure.size())
        .field("degree", structure.degree());
    let outcome = outcome.say(
        Tone::Plain,
        format!(
            "{name}: {}{}",
            measures(structure),
            relations.collect::<String>()
        ),
    );
    outcome.say_each(Tone::Plain, Sketch::new(structure, &[], true).orders())
}
