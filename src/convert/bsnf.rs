//! The default route from a formula to Barthelmann-Schwentick normal form.

use super::arena::Arena;
use super::branches::Branch;
use super::candidates::Search;
use super::explain::{Retrace, Step};
use super::localize::{Counting, Localizer};
use super::normal_form::NormalForm;
use super::pebbles::as_sentence;
use super::pin::Pinning;
use super::read::{self, Reading};
use super::term::{CENTRE, Var};
use super::write::Writer;
use crate::base::error::attempt;
use crate::base::{Budget, Fault, Map, Result};
use crate::logic::names::{self, Fresh};
use crate::logic::{Class, Def, Name, Quantifier};

/// The steps of each candidate in the first round. A round in which none finishes is followed by a longer one.
const FIRST_ROUND: u64 = 200_000;
/// The steps spent on seeing what one of the user's definitions has become.
const STEPS_PER_NAME: u64 = 2_000;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub input: &'a Def,
    pub class: Class,
    pub name: &'a str,
    /// The most steps for one candidate. If none is done by then, the request fails with `Fault::Steps`.
    pub steps: u64,
}

#[cfg(test)]
pub fn convert(input: &Def, class: Class, name: &str, budget: &Budget) -> Result<NormalForm> {
    Request::new(input, class, name).run(budget, None)
}

impl<'a> Request<'a> {
    pub fn new(input: &'a Def, class: Class, name: &'a str) -> Self {
        Request { input, class, name, steps: u64::MAX }
    }

    /// If there is a `trace`, each step is added to it.
    pub fn run(self, budget: &Budget, trace: Option<&mut Vec<Step>>) -> Result<NormalForm> {
        let arena = Arena::new(self.class, budget.meter());
        let (written, free) = read::with_constants(&arena, self.input)?;
        let term = Pinning::new(&arena).substitute(written)?;
        let stage = Localizer::new(&arena, &Counting);
        let search = Search::new(&stage, &free);
        search.steps.set(FIRST_ROUND.min(self.steps));
        let whole = loop {
            match search.best(term)? {
                Some((_, whole)) => break whole,
                None if search.steps.get() == self.steps => {
                    return Err(Fault::Steps.error("no candidate was done within the steps allowed"));
                }
                None => search.steps.set(search.steps.get().saturating_mul(8).min(self.steps)),
            }
        };
        let (class, names) = (arena.class_used(), self.names(&arena, &free, &whole));
        let pebbles: Vec<Name> = whole.pebbles.iter().map(|pebble| names[pebble].clone()).collect();
        let matrix = writer(&stage, self.input, names.clone())?.formula(whole.matrix)?;
        let body = matrix.quantified(Quantifier::Forall, &names[&CENTRE], None).exists(&pebbles)?;
        let result = NormalForm::new(self.input.with_body(self.name, body)?, class)?;
        if let Some(steps) = trace {
            let mut retrace = Retrace { stage: &stage, input: self.input, names, steps: Vec::new() };
            retrace.run(&free, (term != written).then_some(term), &whole)?;
            steps.extend(retrace.steps);
            steps.push(result.step("Each counting sentence becomes a test on its group, and rules under ∀z keep the tests honest. Any other pebble chooses between cases."));
        }
        Ok(result)
    }

    /// Names for the free variables, the pebbles and the centre.
    fn names(self, arena: &Arena, free: &[Var], whole: &Branch) -> Map<Var, Name> {
        let mut fresh = Fresh::avoiding(self.input.parameters.iter().cloned());
        let mut names: Map<Var, Name> = free.iter().copied().zip(self.input.parameters.iter().cloned()).collect();
        names.insert(CENTRE, fresh.like("z"));
        for &pebble in &whole.pebbles {
            let name = match arena.constant_name(pebble) {
                Some(own) => fresh.like(&own),
                None => fresh.numbered("p"),
            };
            names.insert(pebble, name);
        }
        names
    }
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
