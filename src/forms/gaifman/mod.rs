//! Gaifman normal form. Stage 1 does the work, by the rule in `gather`.

use super::bsnf::route::Prepared;
use super::recognise::writer;
use super::request::Request;
use crate::base::rounds::Rounds;
use crate::base::{Budget, Fault, Result};
use crate::forms::tuning::GAIFMAN_PATIENCE;
use crate::locality::gather::{Closed, Gathering};
use crate::locality::localize::Localizer;
use crate::locality::order::Ordering;
use crate::locality::pin::Pinning;
use crate::logic::gaifman::Gaifman;
use crate::logic::{Class, Def};
use crate::term::arena::Arena;
use crate::term::node::{Term, Var};
use crate::term::read::Reading;
use crate::term::write::log::Log;

pub struct GaifmanForm {
    pub def: Def,
    pub shape: Gaifman,
    /// Where it is equivalent to the input. This may be more than was asked for.
    pub class: Class,
}

/// All that a conversion did on the way to its result. The arena is still there to be read.
pub struct Record<'a> {
    pub request: Request<'a>,
    /// Nothing if the input has the shape already, and is its own result.
    pub construction: Option<Construction<'a>>,
    pub result: &'a GaifmanForm,
}

/// The attempt that won. Its terms are in the order in which they were made.
pub struct Construction<'a> {
    pub stage: &'a Localizer<'a>,
    pub rule: &'a Gathering,
    pub pinning: &'a Pinning<'a>,
    pub ordering: &'a Ordering<'a>,
    /// The open variable for each parameter of the input.
    pub free: &'a [Var],
    pub input: Term,
    pub prepared: Prepared,
    pub local: Term,
    pub closed: Closed,
    pub log: Log,
}

/// A finished attempt. The least in the order of these fields wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Localized {
    size: u64,
    tool: usize,
    is_ordered: bool,
    /// What stage 1 was given, and what it made of it.
    view: Term,
    local: Term,
    closed: Closed,
}

/// The shortest of the attempts: with and without the degree bound, and with blocks of `∃` as
/// written or in order.
pub fn convert(request: Request, budget: &Budget) -> Result<GaifmanForm> {
    Ok(recorded(request, budget, |_| Ok(()))?.0)
}

/// The same, and what `read` makes of the record of the conversion.
pub fn recorded<T>(
    request: Request,
    budget: &Budget,
    read: impl FnOnce(&Record) -> Result<T>,
) -> Result<(GaifmanForm, T)> {
    let Request {
        input,
        class,
        name,
        steps,
        ..
    } = request;
    let free: Vec<Var> = (1..=input.parameters.len() as u32).map(Var::Open).collect();
    let tool =
        |class: Class, counts: bool| (Arena::new(class, budget.meter()), Gathering::new(counts));
    let mut tools = vec![tool(
        Class {
            degree: None,
            ..class
        },
        false,
    )];
    if class.degree.is_some() {
        tools.push(tool(class, false));
        tools.push(tool(class, true));
    }
    let stages: Vec<Localizer> = tools
        .iter()
        .map(|(arena, rule)| Localizer::new(arena, rule).with_oracle(true))
        .collect();
    let passes: Vec<_> = tools
        .iter()
        .map(|(arena, _)| {
            (
                Reading::new(arena),
                Pinning::new(arena),
                Ordering::new(arena),
            )
        })
        .collect();
    let rounds = Rounds::default();
    let mut best = None::<Localized>;
    let round = || {
        for (i, is_ordered) in (0..tools.len()).flat_map(|i| [(i, false), (i, true)]) {
            let (arena, rule) = &tools[i];
            let (reading, pinning, ordering) = &passes[i];
            let attempt = rounds.attempt(&arena.meter, || {
                let written = reading.call(input, &free)?;
                let view = if is_ordered {
                    ordering.order(written)?
                } else {
                    pinning.substitute(written)?
                };
                rule.foresee(arena, view);
                let local = stages[i].localize(view)?;
                let closed = rule.closed(&stages[i], local)?;
                Ok(Localized {
                    size: rule.size(arena, closed.term),
                    tool: i,
                    is_ordered,
                    view,
                    local,
                    closed,
                })
            })?;
            best = best.into_iter().chain(attempt).min();
        }
        Ok(best.map(|_| GAIFMAN_PATIENCE))
    };
    rounds
        .run(steps, round)
        .map_err(|error| Localizer::growth(&stages, error))?;
    let Localized {
        tool: i,
        is_ordered,
        view,
        local,
        closed,
        ..
    } = best.expect("the rounds end with a result");
    let stage = &stages[i];
    let (arena, rule) = &tools[i];
    let class = arena.class_used();
    let names = free
        .iter()
        .copied()
        .zip(input.parameters.iter().cloned())
        .collect();
    let mut writer = writer(arena, input, names)?;
    let def = input.with_body(name, rule.write(arena, &mut writer, closed.term)?)?;
    let shape = Gaifman::check(&def)
        .ok_or_else(|| Fault::Internal.error("the result is not in normal form"))?;
    let mut result = GaifmanForm { def, shape, class };
    let (reading, pinning, ordering) = &passes[i];
    let mut construction = Some(Construction {
        stage,
        rule,
        pinning,
        ordering,
        free: &free,
        input: reading.call(input, &free)?,
        prepared: Prepared {
            term: view,
            is_ordered,
        },
        local,
        closed,
        log: writer.take_log(),
    });
    // Stage 1 takes basic sentences apart like any other, so an input that has the shape may be the
    // best form of itself.
    if let Some(shape) = Gaifman::check(input).filter(|_| input.size < result.def.size) {
        construction = None;
        result = GaifmanForm {
            def: input.with_body(name, input.body.clone())?,
            shape,
            class: Class::ALL,
        };
    }
    let record = Record {
        request,
        construction,
        result: &result,
    };
    read(&record).map(|reading| (result, reading))
}
