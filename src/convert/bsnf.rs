//! The default route from a formula to Barthelmann-Schwentick normal form.

use super::arena::Arena;
use super::branches::Branch;
use super::candidates::Search;
use super::localize::{Counting, Localizer};
use super::pebbles::as_sentence;
use super::pin::Pinning;
use super::read::{self, Reading};
use super::term::{CENTRE, Var};
use super::write::Writer;
use crate::base::error::attempt;
use crate::base::{Budget, Fault, Map, Result};
use crate::logic::names::{self, Fresh};
use crate::logic::shape::Bsnf;
use crate::logic::{Class, Def, Name, Quantifier};

/// The steps of each candidate in the first round. A round in which none finishes is followed by a longer one.
const FIRST_ROUND: u64 = 200_000;
/// The steps spent on seeing what one of the user's definitions has become.
const STEPS_PER_NAME: u64 = 2_000;

pub struct NormalForm {
    pub def: Def,
    pub shape: Bsnf,
    /// Where it is equivalent to the input. This may be more than was asked for.
    pub class: Class,
}

impl NormalForm {
    /// Checks the shape of `def` as it is written.
    pub fn new(def: Def, class: Class) -> Result<Self> {
        let shape = Bsnf::check(&def.body).ok_or_else(|| Fault::Internal.error("the result is not in normal form"))?;
        Ok(NormalForm { def, shape, class })
    }
}

pub fn convert(input: &Def, class: Class, name: &str, budget: &Budget) -> Result<NormalForm> {
    let arena = Arena::new(class, budget.meter());
    let (term, free) = read::with_constants(&arena, input)?;
    let term = Pinning::new(&arena).substitute(term)?;
    let stage = Localizer::new(&arena, &Counting);
    let search = Search::new(&stage, &free);
    search.steps.set(FIRST_ROUND);
    let whole = loop {
        match search.best(term)? {
            Some((_, whole)) => break whole,
            None => search.steps.set(search.steps.get().saturating_mul(8)),
        }
    };
    let class = arena.class_used();
    NormalForm::new(finish(&stage, input, &free, &whole, name)?, class)
}

fn finish(stage: &Localizer, input: &Def, free: &[Var], whole: &Branch, name: &str) -> Result<Def> {
    let mut fresh = Fresh::avoiding(input.parameters.iter().cloned());
    let mut fixed: Map<Var, Name> = free.iter().copied().zip(input.parameters.iter().cloned()).collect();
    let centre = fresh.like("z");
    let pebble_name = |&pebble: &Var| match stage.arena.constant_name(pebble) {
        Some(own) => fresh.like(&own),
        None => fresh.numbered("p"),
    };
    let pebbles: Vec<Name> = whole.pebbles.iter().map(pebble_name).collect();
    fixed.extend(whole.pebbles.iter().copied().zip(pebbles.iter().cloned()).chain([(CENTRE, centre.clone())]));
    let matrix = writer(stage, input, fixed)?.formula(whole.matrix)?;
    input.with_body(name, matrix.quantified(Quantifier::Forall, &centre, None).exists(&pebbles)?)
}

/// A writer that knows what the local ones among the definitions in `input` look like after stage 1.
pub fn writer<'a>(stage: &Localizer<'a>, input: &Def, fixed: Map<Var, Name>) -> Result<Writer<'a>> {
    let (arena, mut writer) = (stage.arena, Writer::new(stage.arena, fixed));
    let (reading, pinning) = (Reading::new(arena), Pinning::new(arena));
    let is_short = |def: &&Def| (1..=4).contains(&def.parameters.len()) && names::is_name(&def.name);
    for def in input.body.definitions(&|_| true).iter().rev().filter(is_short).take(64) {
        let forward: Vec<Var> = (1..=def.parameters.len() as u32).map(Var::Open).collect();
        let backward = forward.iter().rev().copied().collect();
        for arguments in [forward, backward] {
            arena.meter.allow(STEPS_PER_NAME);
            let local =
                attempt(reading.call(def, &arguments).and_then(|term| stage.localize(pinning.substitute(term)?)))?;
            arena.meter.allow(u64::MAX);
            if let Some(local) = local
                .filter(|&local| arena.below(local, |_| true).iter().all(|&part| as_sentence(arena, part).is_none()))
            {
                writer.recognise(def, &arguments, local)?;
            }
        }
    }
    Ok(writer)
}
