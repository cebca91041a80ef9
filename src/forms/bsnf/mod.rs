//! The default route from a formula to Barthelmann-Schwentick normal form. `convert` is the entry.
//!
//! | Step | Where | Does |
//! | --- | --- | --- |
//! | Test for a constant | `constant` | Looks for a short proof that the input is constant |
//! | Read | `term::read` | Puts the input into one arena for each strategy |
//! | Localize | `candidates`, `locality` | Stage 1, on each candidate |
//! | Lay out | `layout` | Counts the pebbles that a localized term needs |
//! | Choose | `choose` | Keeps the cheapest plans |
//! | Pebble | `pebbles`, `share`, `single` | Stage 2: a `branch` for each case, in `parts` |
//! | Write | `prefix`, `annotate`, `term::write` | Makes a formula, its comments and its legend |
//! | Check | `normal_form` | Checks its shape as written |
//! | Shorten | `forms::shorten` | Takes out what the prover shows to be needless |
//!
//! docs/lemmas.md proves that each step keeps the meaning. The steps leave a `record`, with the
//! `route` of the winner and the `origin` of its matrix.

mod annotate;
pub(super) mod branch;
pub(super) mod candidates;
mod choose;
mod constant;
pub(super) mod layout;
pub(super) mod origin;
pub(super) mod outline;
mod parts;
mod pebbles;
mod prefix;
pub mod record;
pub(super) mod route;
#[cfg(test)]
mod rule_tests;
mod share;
pub(super) mod single;

use self::candidates::Strategy;
use self::choose::{Contender, Finalist};
use self::record::{Construction, Course, Record};
use super::cost::Cost;
pub use super::cost::Prefer;
use super::normal_form::NormalForm;
pub use super::request::Request;
use super::shorten::{Shortcut, shorten};
use super::tuning::CHEAP_STEPS;
use crate::base::rounds::Rounds;
use crate::base::{Budget, Result};
use crate::locality::ask::Asking;
use crate::locality::far::Counting;
use crate::locality::localize::Localizer;
use crate::locality::scatter::Scattering;
use crate::logic::Class;
use crate::term::arena::Arena;

/// A normal form of the input.
pub fn convert(request: Request, budget: &Budget) -> Result<NormalForm> {
    Ok(recorded(request, budget, |_| Ok(()))?.0)
}

/// The same, and what `read` makes of the record of the conversion.
pub fn recorded<T>(
    request: Request,
    budget: &Budget,
    read: impl FnOnce(&Record) -> Result<T>,
) -> Result<(NormalForm, T)> {
    let finish = |course: Course, result: NormalForm| {
        let record = Record {
            request,
            course,
            result: &result,
        };
        read(&record).map(|reading| (result, reading))
    };
    // Test for a constant.
    if let Some((value, result)) = constant::normal_form(request, budget)? {
        return finish(Course::Constant(value), result);
    }
    construct_and(request, budget, |mut construction, form| {
        let result = shortened(request, form, &mut construction.shortcuts, budget)?;
        finish(Course::Constructed(Box::new(construction)), result)
    })
}

/// Shorten, and check again.
fn shortened(
    request: Request,
    mut form: NormalForm,
    shortcuts: &mut Vec<Shortcut>,
    budget: &Budget,
) -> Result<NormalForm> {
    let Request {
        input, class, name, ..
    } = request;
    let Some(short) = shorten(
        input,
        &form.shape,
        form.class,
        class,
        &mut form.comments,
        budget,
    )?
    else {
        return Ok(form);
    };
    *shortcuts = short.shortcuts;
    form.legend.moved = short.moved;
    let mut result = NormalForm {
        comments: form.comments,
        legend: form.legend,
        promising: form.promising,
        ..NormalForm::new(input.with_body(name, short.formula)?, short.class)?
    };
    result.legend.heed(&result.shape.matrix);
    Ok(result)
}

/// The steps between the test for a constant and the shortening.
pub fn construct(request: Request, budget: &Budget) -> Result<NormalForm> {
    construct_and(request, budget, |_, form| Ok(form))
}

fn construct_and<T>(
    request: Request,
    budget: &Budget,
    go_on: impl FnOnce(Construction, NormalForm) -> Result<T>,
) -> Result<T> {
    let Request { input, class, .. } = request;

    // There are three strategies for far witnesses. Scattering and asking are not told the degree
    // bound, and win ties: their results hold on all structures. Counting needs the bound.
    let any_degree = Class {
        degree: None,
        ..class
    };
    let unbounded = [(); 2].map(|()| Arena::new(any_degree, budget.meter()));
    let bounded = class.degree.map(|_| Arena::new(class, budget.meter()));
    let scattering = Scattering::default();
    let asking = Asking::default();
    let mut stages = vec![
        Localizer::new(&unbounded[0], &scattering).with_oracle(bounded.is_none()),
        Localizer::new(&unbounded[1], &asking),
    ];
    if let Some(arena) = &bounded {
        stages.push(Localizer::new(arena, &Counting).with_oracle(true));
    }
    let with_growth = |error| Localizer::growth(&stages, error);

    // Read.
    let rounds = Rounds::default();
    let mut strategies = Vec::new();
    for stage in &stages {
        strategies.push(Strategy::read(request, stage, &rounds).map_err(with_growth)?);
    }

    // Localize each candidate, and lay it out.
    let contenders = choose::plans(request, &strategies, &rounds).map_err(with_growth)?;

    let steps: u64 = strategies.iter().map(|own| own.arena.meter.used()).sum();
    let is_cheap = steps <= CHEAP_STEPS && request.prefer == Prefer::Pebbles;
    let promising = if is_cheap {
        promising(&contenders)
    } else {
        Vec::new()
    };

    // Choose among the plans, and pebble the best.
    let Finalist {
        contender,
        mut whole,
        ..
    } = choose::winner(request, &strategies, contenders).map_err(with_growth)?;
    let strategy = &strategies[contender.strategy];
    let Strategy { arena, free, .. } = strategy;

    // Write and check. The class is taken first: the writer may ask for the bound, but only to
    // pick names.
    let class = arena.class_used();
    whole.fit_parts(arena, free);
    let names = prefix::names(input, arena, free, &whole);
    let (mut result, log) = prefix::normal_form(request, arena, &names, &whole, class)?;
    result.promising = promising;

    let construction = Construction {
        strategy,
        prepared: contender.prepared,
        routes: &contender.plan.routes,
        whole: &whole,
        names: &names,
        log,
        written: result.shape.clone(),
        shortcuts: Vec::new(),
    };
    go_on(construction, result)
}

/// The preferences whose best estimate is a bargain beside that of the first contender.
fn promising(contenders: &[Contender]) -> Vec<Prefer> {
    let costs = || contenders.iter().map(|contender| contender.plan.cost);
    let is_bargain = |&prefer: &Prefer| {
        let best = costs().min_by_key(|&cost: &Cost| prefer.key(cost));
        best.zip(costs().next())
            .is_some_and(|(best, first)| prefer.is_bargain(best, first))
    };
    [Prefer::Radius, Prefer::Size]
        .into_iter()
        .filter(is_bargain)
        .collect()
}

/// For tests of the construction, which constant inputs should reach too.
#[cfg(test)]
pub fn constructed(
    input: &crate::logic::Def,
    class: Class,
    name: &str,
    budget: &Budget,
) -> Result<NormalForm> {
    construct(Request::new(input, class, name), budget)
}
