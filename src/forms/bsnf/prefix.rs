//! A branch as the formula `∃p₁ … ∃pₙ ∀z ψ`.

use super::annotate::{Annotated, annotate};
use super::branch::Branch;
use crate::base::{Map, Result};
use crate::forms::normal_form::NormalForm;
use crate::forms::recognise;
use crate::forms::request::Request;
use crate::forms::tuning::{MAX_RECOGNISED, STEPS_PER_NAME};
use crate::locality::far::Counting;
use crate::locality::localize::Localizer;
use crate::locality::pin::Pinning;
use crate::logic::names::Fresh;
use crate::logic::{Class, Def, Formula, Name, Quantifier};
use crate::term::arena::Arena;
use crate::term::node::{CENTRE, Term, Var};
use crate::term::read::Reading;
use crate::term::write::TermWriter;
use crate::term::write::log::Log;

/// Names for the free variables, the pebbles and the centre.
pub fn names(input: &Def, arena: &Arena, free: &[Var], whole: &Branch) -> Map<Var, Name> {
    let mut fresh = Fresh::avoiding(input.parameters.iter().cloned());
    let mut names: Map<Var, Name> = free
        .iter()
        .copied()
        .zip(input.parameters.iter().cloned())
        .collect();
    names.insert(CENTRE, fresh.like("z"));
    for &pebble in &whole.pebbles {
        let name = match arena.constant_name(pebble) {
            Some(own) => fresh.like(&own),
            None => fresh.numbered("p"),
        };
        names.insert(pebble, name);
    }
    // A seat may speak of a pebble that the matrix has lost.
    let seats = whole.parts.cases().into_iter().flat_map(|case| &case.seats);
    for seat in seats {
        let inner = seat
            .kinds()
            .chain(&seat.test)
            .flat_map(|&own| arena.constants(own));
        for constant in inner.chain(seat.pebbles.iter().chain(&seat.others).copied()) {
            names.entry(constant).or_insert_with(|| fresh.numbered("q"));
        }
    }
    names
}

/// The matrix as the arena has it, under its prefix.
pub fn prefixed(mut writer: TermWriter, names: &Map<Var, Name>, whole: &Branch) -> Result<Formula> {
    under_prefix(writer.formula(whole.matrix)?, names, whole)
}

fn under_prefix(matrix: Formula, names: &Map<Var, Name>, whole: &Branch) -> Result<Formula> {
    let pebbles: Vec<Name> = whole
        .pebbles
        .iter()
        .map(|pebble| names[pebble].clone())
        .collect();
    matrix
        .quantified(Quantifier::Forall, &names[&CENTRE], None)
        .exists(&pebbles)
}

/// The result for a reader: part by part, in the user's names, with comments and a legend. The log
/// is the writer's.
pub fn normal_form(
    request: Request,
    arena: &Arena,
    names: &Map<Var, Name>,
    whole: &Branch,
    class: Class,
) -> Result<(NormalForm, Log)> {
    let input = request.input;
    let definitions = input.body.definitions(&|_| true);
    let taken = definitions.iter().map(|def| def.name.clone());
    let fresh = Fresh::avoiding(taken.chain(input.signature.names().cloned()));
    let writer = recognise::writer(arena, input, names.clone())?;
    let titles = titles(arena, &definitions)?;
    let Annotated {
        matrix,
        comments,
        legend,
        log,
    } = annotate(arena, writer, names, whole, &titles, fresh)?;
    let body = under_prefix(matrix, names, whole)?;
    let form = NormalForm {
        comments,
        legend,
        ..NormalForm::new(input.with_body(request.name, body)?, class)?
    };
    Ok((form, log))
}

/// The names of the sentences among `definitions`, by what stage 1 makes of them.
fn titles(arena: &Arena, definitions: &[Def]) -> Result<Map<Term, Name>> {
    let reading = Reading::new(arena);
    let pinning = Pinning::new(arena);
    let stage = Localizer::new(arena, &Counting);
    let sentences = definitions.iter().filter(|def| def.parameters.is_empty());
    let mut titles = Map::default();
    for def in sentences.take(MAX_RECOGNISED) {
        let localized = || stage.localize(pinning.substitute(reading.call(def, &[])?)?);
        let local = arena.meter.within(STEPS_PER_NAME, localized)?;
        if let Some(local) = local.filter(|&own| !arena.node(own).op.parts().is_empty()) {
            titles.insert(local, def.name.clone());
        }
    }
    Ok(titles)
}
