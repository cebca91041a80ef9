//! The default route from a formula to Barthelmann-Schwentick normal form.

use super::arena::Arena;
use super::branches::Branch;
use super::candidates::{Cost, Search};
use super::explain::{Retrace, Step};
use super::far::{Counting, FarRule};
use super::localize::Localizer;
use super::normal_form::NormalForm;
use super::order::Ordering;
use super::pebbles::as_sentence;
use super::pin::Pinning;
use super::read::{self, Reading};
use super::rounds::Rounds;
use super::scatter::Scattering;
use super::term::{CENTRE, Var};
use super::write::Writer;

use crate::base::{Budget, Map, Result};
use crate::logic::names::{self, Fresh};
use crate::logic::{Class, Def, Name, Quantifier};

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
        // Counting needs the degree bound. Scattered groups are kept from using it, so that they win on all structures.
        let (scattering, mut plans) = (Scattering::default(), Vec::<(Arena, &dyn FarRule)>::new());
        plans.push((Arena::new(Class { degree: None, ..self.class }, budget.meter()), &scattering));
        plans.extend(self.class.degree.map(|_| (Arena::new(self.class, budget.meter()), &Counting as &dyn FarRule)));
        let stages: Vec<Localizer> = plans.iter().map(|(arena, rule)| Localizer::new(arena, *rule)).collect();
        let inputs =
            plans.iter().map(|(arena, _)| read::with_constants(arena, self.input)).collect::<Result<Vec<_>>>()?;
        let rounds = Rounds::default();
        let searches: Vec<Search> =
            stages.iter().zip(&inputs).map(|(stage, (_, free))| Search::new(stage, free, &rounds)).collect();
        let passes: Vec<_> = plans.iter().map(|(arena, _)| (Pinning::new(arena), Ordering::new(arena))).collect();
        let mut best: Option<(Cost, usize, Branch)> = None;
        let round = || {
            for (i, (search, (pinning, ordering))) in searches.iter().zip(&passes).enumerate() {
                let written = inputs[i].0;
                let mut terms = vec![
                    search.within_steps(|| pinning.substitute(written))?,
                    search.within_steps(|| ordering.order(written))?,
                ];
                terms.dedup();
                for term in terms.into_iter().flatten() {
                    let found = search.best(term)?.map(|(cost, whole)| (cost, i, whole));
                    best = best.take().into_iter().chain(found).min_by_key(|&(cost, i, _)| (cost, i));
                }
            }
            Ok(best.as_ref().map(|(cost, ..)| cost.patience()))
        };
        rounds.run(self.steps, round).map_err(|error| Localizer::growth(&stages, error))?;
        let (_, winner, whole) = best.expect("the rounds end with a result");
        let (stage, free) = (&stages[winner], &inputs[winner].1);
        let (class, names) = (stage.arena.class_used(), self.names(stage.arena, free, &whole));
        let pebbles: Vec<Name> = whole.pebbles.iter().map(|pebble| names[pebble].clone()).collect();
        let matrix = writer(stage.arena, self.input, names.clone())?.formula(whole.matrix)?;
        let body = matrix.quantified(Quantifier::Forall, &names[&CENTRE], None).exists(&pebbles)?;
        let result = NormalForm::new(self.input.with_body(self.name, body)?, class)?;
        if let Some(steps) = trace {
            let mut retrace = Retrace { stage, input: self.input, names, sentences: None, steps: Vec::new() };
            retrace.run(free, &whole)?;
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
pub fn writer<'a>(arena: &'a Arena, input: &Def, fixed: Map<Var, Name>) -> Result<Writer<'a>> {
    let mut writer = Writer::new(arena, fixed);
    let (reading, pinning, stage) = (Reading::new(arena), Pinning::new(arena), Localizer::new(arena, &Counting));
    let is_short = |def: &&Def| (1..=4).contains(&def.parameters.len()) && names::is_name(&def.name);
    for def in input.body.definitions(&|_| true).iter().rev().filter(is_short).take(64) {
        let forward: Vec<Var> = (1..=def.parameters.len() as u32).map(Var::Open).collect();
        let backward = forward.iter().rev().copied().collect();
        for arguments in [forward, backward] {
            let local = arena
                .meter
                .within(STEPS_PER_NAME, || stage.localize(pinning.substitute(reading.call(def, &arguments)?)?))?;
            if let Some(local) = local
                .filter(|&local| arena.below(local, |_| true).iter().all(|&part| as_sentence(arena, part).is_none()))
            {
                writer.recognise(def, &arguments, local)?;
            }
        }
    }
    Ok(writer)
}
