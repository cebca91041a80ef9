//! The competition between the plans of all strategies. Every plan is right, so this decides only
//! how good the result is.

use super::branch::Branch;
use super::candidates::{Plan, Strategy};
use super::prefix;
use super::route::Prepared;
use crate::base::rounds::Rounds;
use crate::base::{Fault, Result};
use crate::forms::cost::{Cost, Prefer};
use crate::forms::request::Request;
use crate::forms::tuning::{EASY_STEPS, LEAST_PEBBLES_CHARGED, MANY_PEBBLES, PEBBLES_BUILT};
use crate::term::measure;
use crate::term::write::TermWriter;

/// A plan, and the number of the strategy that made it. The lower number wins a tie.
pub struct Contender {
    pub strategy: usize,
    pub prepared: Prepared,
    pub plan: Plan,
}

/// A contender whose matrix is built.
pub struct Finalist {
    pub contender: Contender,
    pub whole: Branch,
    cost: Cost,
}

/// Localizes and lays out candidates in rounds, until a better plan is not worth the wait. The best
/// estimate comes first.
pub fn plans(request: Request, strategies: &[Strategy], rounds: &Rounds) -> Result<Vec<Contender>> {
    let prefer = request.prefer;
    let steps_used = || {
        strategies
            .iter()
            .map(|own| own.arena.meter.used())
            .sum::<u64>()
    };
    let mut contenders = Vec::<Contender>::new();
    let mut first_effort = None;
    rounds.run(request.steps, || {
        for (strategy, own) in strategies.iter().enumerate() {
            if strategy > 0 && is_idle(own, &strategies[0], &contenders) {
                continue;
            }
            for prepared in own.prepared()? {
                let bounds = contenders
                    .iter()
                    .map(|contender| prefer.most_pebbles(contender.plan.cost));
                let most = bounds.min().unwrap_or(usize::MAX);
                for plan in own.plans(prepared.term, most)? {
                    contenders.push(Contender {
                        strategy,
                        prepared,
                        plan,
                    });
                }
            }
        }
        contenders.sort_by_cached_key(|Contender { strategy, plan, .. }| {
            (prefer.key(plan.cost), *strategy, plan.terms())
        });
        contenders.dedup_by_key(|contender| (contender.strategy, contender.plan.terms()));
        let Some(best) = contenders.first() else {
            return Ok(None);
        };
        let effort = *first_effort.get_or_insert_with(steps_used);
        Ok(Some(
            prefer.patience(best.plan.cost) + effort.saturating_sub(EASY_STEPS),
        ))
    })?;
    Ok(contenders)
}

/// Whether a refinement of the `first` strategy would only repeat its work, and take steps from the
/// others. On a hard input it must show early that it does something else.
fn is_idle(own: &Strategy, first: &Strategy, contenders: &[Contender]) -> bool {
    let rule = own.stage.rule;
    let fewest = contenders.iter().map(|other| other.plan.cost.pebbles).min();
    let is_hard = fewest.is_some_and(|fewest| fewest > MANY_PEBBLES);
    rule.is_refinement() && (!first.stage.has_met_far() || (is_hard && !rule.has_refined()))
}

/// Builds the matrices of the first contenders, and keeps the cheapest.
pub fn winner(
    request: Request,
    strategies: &[Strategy],
    contenders: Vec<Contender>,
) -> Result<Finalist> {
    let prefer = request.prefer;
    let rank = |own: &Finalist| (prefer.key(own.cost), own.contender.strategy);
    let mut best = None::<Finalist>;
    let mut built = 0;
    for contender in contenders {
        let hoped = prefer.key(Cost {
            size: 0,
            ..contender.plan.cost
        });
        built += contender.plan.cost.pebbles.max(LEAST_PEBBLES_CHARGED);
        if let Some(best) = &best
            && (built > PEBBLES_BUILT || prefer.key(best.cost) < hoped)
        {
            break;
        }
        let strategy = &strategies[contender.strategy];
        let build = || strategy.build(&contender.plan);
        let Some(whole) = strategy.arena.meter.within(request.steps, build)? else {
            continue;
        };
        let cost = cost(request, strategy, &whole)?;
        let finalist = Finalist {
            contender,
            whole,
            cost,
        };
        if best
            .as_ref()
            .is_none_or(|best| rank(&finalist) < rank(best))
        {
            best = Some(finalist);
        }
    }
    best.ok_or_else(|| Fault::Steps.error("no matrix was built within the steps allowed"))
}

/// The size is that of the written formula if it comes first, and otherwise an estimate.
fn cost(request: Request, strategy: &Strategy, whole: &Branch) -> Result<Cost> {
    let arena = strategy.arena;
    let size = if request.prefer == Prefer::Size {
        let names = prefix::names(request.input, arena, &strategy.free, whole);
        let formula = prefix::prefixed(TermWriter::new(arena, names.clone()), &names, whole)?;
        u64::try_from(formula.size()).unwrap_or(u64::MAX)
    } else {
        measure::size(arena, whole.matrix)
    };
    Ok(Cost {
        pebbles: whole.pebbles.len(),
        radius: measure::radius(arena, whole.matrix),
        size,
    })
}
