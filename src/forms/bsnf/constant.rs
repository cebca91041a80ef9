//! A formula that is proved valid or unsatisfiable has the normal form `∀z true` or `∀z false`.

use crate::base::{Budget, Result};
use crate::equivalence::{Pair, local, search, words};
use crate::forms::normal_form::NormalForm;
use crate::forms::request::Request;
use crate::forms::tuning::{
    CONSTANT_PROOF_STEPS, MAX_REFUTING_SIZE, PATIENT_CONSTANT_PROOF_STEPS, REFUTATION_STEPS,
};
use crate::logic::names::Fresh;
use crate::logic::{Class, Def, Formula, Quantifier};
use crate::prove::{self, Polish};

/// The value and the normal form, if a short proof shows the input to be constant.
pub fn normal_form(request: Request, budget: &Budget) -> Result<Option<(bool, NormalForm)>> {
    let Request {
        input, class, name, ..
    } = request;
    for value in [true, false] {
        if let Some(class) = prove(input, value, class, budget)? {
            let centre = Fresh::avoiding(input.parameters.iter().cloned()).like("z");
            let body = Formula::truth(value).quantified(Quantifier::Forall, &centre, None);
            let result = NormalForm::new(input.with_body(name, body)?, class)?;
            return Ok(Some((value, result)));
        }
    }
    Ok(None)
}

/// The class on which a proof shows `input` to have the value: without the degree bound if
/// possible.
fn prove(input: &Def, value: bool, class: Class, budget: &Budget) -> Result<Option<Class>> {
    let constant = Def::constant(value);
    let mut pair = Pair::new(input, &constant)?;
    if input.uses_distance() {
        pair.signature.add_foreign();
    }
    for size in 1..=MAX_REFUTING_SIZE {
        match budget.unless_exhausted(search::of_size(
            &pair,
            class,
            size,
            budget.steps(REFUTATION_STEPS),
        ))? {
            Some(Some(_)) => return Ok(None),
            Some(None) => {}
            None => break,
        }
    }
    let mut classes = vec![
        Class {
            degree: None,
            ..class
        },
        class,
    ];
    classes.dedup();
    for class in classes {
        let is_proved = |steps: u64| {
            let proof = prove::prove(&pair.claim(class), steps, Polish::None, budget);
            Ok(budget.unless_exhausted(proof)?.flatten().is_some())
        };
        if is_proved(CONSTANT_PROOF_STEPS)?
            || (is_promising(&pair, class, budget)? && is_proved(PATIENT_CONSTANT_PROOF_STEPS)?)
        {
            return Ok(Some(class));
        }
    }
    Ok(None)
}

/// Whether local reasoning or the automata find the pair equivalent. They give no steps, and speak
/// only of finite structures, so that just earns the prover more time.
fn is_promising(pair: &Pair, class: Class, budget: &Budget) -> Result<bool> {
    let meter = || budget.steps(CONSTANT_PROOF_STEPS);
    let by_balls = local::prove(pair, class, CONSTANT_PROOF_STEPS, meter());
    if budget.unless_exhausted(by_balls)?.flatten().is_some() {
        return Ok(true);
    }
    if !words::applies(pair, class) {
        return Ok(false);
    }
    let difference = budget.unless_exhausted(words::decide(pair, class, meter()))?;
    Ok(matches!(difference, Some(None)))
}
