//! The ways to a normal form of a term, within one arena.
//!
//! A leading `∃` may become a pebble, and the matrix may look out from a constant; a disjunction
//! may be converted whole or part by part. Each choice gives a right result, and each is one
//! attempt in the rounds.
//!
//! See "Leading pebbles and lookouts" in docs/lemmas.md.

use std::rc::Rc;

use super::branch::Branch;
use super::layout::Layout;
use super::outline::Outline;
use super::pebbles;
use super::route::{Leading, Passage, Prepared, Route};
use super::share;
use super::single::Single;
use crate::base::Result;
use crate::base::rounds::Rounds;
use crate::forms::cost::{Cost, Prefer};
use crate::forms::request::Request;
use crate::forms::tuning::{
    FEW_DISJUNCTS, FEW_LEADING_PEBBLES, MAX_DISJUNCTS, MAX_LEADING_PEBBLES, MAX_LOOKOUTS,
    SPLIT_DEPTH, SYMBOLS_PER_PAIR,
};
use crate::locality::known::Discounted;
use crate::locality::localize::Localizer;
use crate::locality::order::Ordering;
use crate::locality::pin::Pinning;
use crate::locality::{known, world};
use crate::term::arena::{Arena, Memo};
use crate::term::node::{FALSE, Term, Terms, Var};
use crate::term::{measure, read};

type Cases = Vec<Rc<Layout>>;

/// A disjunction of localized terms, whose matrices are still to be built.
#[derive(Clone, Default)]
pub struct Plan {
    /// One for the whole term, or one for each of its disjuncts.
    pub routes: Vec<Route>,
    /// An estimate. The pebbles and the radius can only turn out lower.
    pub cost: Cost,
}

/// What stage 1 is given in one attempt, and how far its result may be split.
#[derive(PartialEq, Eq, Hash)]
struct Candidate {
    view: Term,
    lookout: Option<Var>,
    depth: usize,
}

/// The input in one arena, with one rule for far witnesses.
pub struct Strategy<'a> {
    pub stage: &'a Localizer<'a>,
    pub arena: &'a Arena,
    /// The constants that are free variables of the input.
    pub free: Vec<Var>,
    pub input: Term,
    pub pinning: Pinning<'a>,
    pub ordering: Ordering<'a>,
    rounds: &'a Rounds,
    prefer: Prefer,
    taken: Memo<Term, Option<Leading>>,
    /// By the localized term, and the depth to which it may be split.
    layouts: Memo<(Term, usize), Cases>,
    plans: Memo<Candidate, Plan>,
    worlds: Memo<Term, Option<Plan>>,
    discounted: Memo<Term, Rc<Discounted>>,
}

fn outlines(cases: &[Rc<Layout>]) -> Vec<Outline> {
    cases.iter().map(|case| case.outline).collect()
}

impl Plan {
    /// Plans with the same terms give the same matrix.
    pub fn terms(&self) -> Vec<Term> {
        self.cases().iter().map(|case| case.term).collect()
    }

    fn cases(&self) -> Cases {
        let cases = self.routes.iter().flat_map(|route| &route.cases);
        cases.cloned().collect()
    }
}

impl<'a> Strategy<'a> {
    /// Reads the input into the arena of `stage`.
    pub fn read(request: Request, stage: &'a Localizer<'a>, rounds: &'a Rounds) -> Result<Self> {
        let arena = stage.arena;
        let (input, free) = read::with_constants(arena, request.input)?;
        Ok(Strategy {
            stage,
            arena,
            free,
            input,
            pinning: Pinning::new(arena),
            ordering: Ordering::new(arena),
            rounds,
            prefer: request.prefer,
            taken: Memo::default(),
            layouts: Memo::default(),
            plans: Memo::default(),
            worlds: Memo::default(),
            discounted: Memo::default(),
        })
    }

    /// The input pinned, and the input ordered, as far as they are done in this round.
    pub fn prepared(&self) -> Result<Vec<Prepared>> {
        let pinned = self.attempt(|| self.pinning.substitute(self.input))?;
        let ordered = self.attempt(|| self.ordering.order(self.input))?;
        let mut terms = Vec::new();
        for (term, is_ordered) in [(pinned, false), (ordered, true)] {
            terms.extend(term.map(|term| Prepared { term, is_ordered }));
        }
        terms.dedup_by_key(|prepared| prepared.term);
        Ok(terms)
    }

    fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        self.rounds.attempt(&self.arena.meter, work)
    }

    /// The plans for `term` that are done in this round. Those with more than `most` pebbles may be
    /// left out.
    pub fn plans(&self, term: Term, most: usize) -> Result<Vec<Plan>> {
        let mut found = self.whole(term, SPLIT_DEPTH, most)?;
        found.extend(self.attempt(|| self.small_world(term))?.flatten());
        let parts = self.arena.disjuncts(term);
        if (2..=MAX_DISJUNCTS).contains(&parts.len()) {
            let key = |plan: &Plan| match self.prefer {
                Prefer::Pebbles => (
                    share::weight(&outlines(&plan.cases())),
                    self.prefer.key(plan.cost),
                ),
                _ => (0u8.into(), self.prefer.key(plan.cost)),
            };
            let best = parts
                .iter()
                .map(|&part| Ok(self.whole(part, 0, most)?.into_iter().min_by_key(key)));
            if let Some(best) = best
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .collect::<Option<Vec<Plan>>>()
            {
                found.push(self.plan(best.into_iter().flat_map(|plan| plan.routes).collect()));
            }
        }
        Ok(found)
    }

    /// Stage 2: the pebbles and the matrix of a plan.
    pub fn build(&self, plan: &Plan) -> Result<Branch> {
        let single = Single::new(self.arena);
        let scattered = self.stage.rule.groups();
        let branch = |case: &Rc<Layout>| {
            let mut branch = pebbles::place(&single, case, &self.free)?;
            branch.groups.splice(0..0, scattered.iter().cloned());
            Ok(branch)
        };
        let mut whole = share::merge(
            &single,
            plan.cases().iter().map(branch).collect::<Result<_>>()?,
        )?;
        whole.pebbles = self.arena.constants(whole.matrix);
        whole
            .pebbles
            .retain(|constant| !self.free.contains(constant));
        Ok(whole)
    }

    /// The plans that hand `term` to stage 1 in one piece.
    fn whole(&self, term: Term, depth: usize, mut most: usize) -> Result<Vec<Plan>> {
        let mut views = vec![term];
        let mut leading = Vec::new();
        let mut found = Vec::<Plan>::new();
        let mut discounted = Vec::<Plan>::new();
        while views.len() <= most.min(MAX_LEADING_PEBBLES)
            && let Some(next) = self.take_pebble(views[views.len() - 1])?
        {
            views.push(next.result);
            leading.push(next);
        }
        // The more pebbles are taken, the less is left for stage 1, so those come first.
        for (taken, &view) in views
            .iter()
            .enumerate()
            .rev()
            .filter(|&(i, _)| i <= FEW_LEADING_PEBBLES || i + 1 == views.len())
        {
            if taken > most {
                continue;
            }
            let from_the_start = |mut plan: Plan, discounted: Option<&Rc<Discounted>>| {
                for route in &mut plan.routes {
                    route.part = term;
                    route.leading = leading[..taken].into();
                    route.discounted = discounted.cloned();
                }
                plan
            };
            let plans = self.with_lookouts(view, depth)?.into_iter();
            found.extend(plans.map(|plan| from_the_start(plan, None)));
            let discount = || known::discount(self.arena, view).map(Rc::new);
            if let Some(other) = self.attempt(|| self.discounted.get(view, discount))?
                && other.term != view
            {
                let plans = self.with_lookouts(other.term, depth)?.into_iter();
                discounted.extend(plans.map(|plan| from_the_start(plan, Some(&other))));
            }
            let bounds = found.iter().map(|plan| self.prefer.most_pebbles(plan.cost));
            most = bounds.fold(most, usize::min);
        }
        // A discounted kind is longer and loses its name, which only a pebble makes up for.
        let fewest = found.iter().map(|plan| plan.cost.pebbles).min();
        discounted.retain(|plan| fewest.is_none_or(|fewest| plan.cost.pebbles < fewest));
        found.extend(discounted);
        Ok(found)
    }

    /// The plans for `view` with no lookout, and with each constant as the lookout.
    fn with_lookouts(&self, view: Term, depth: usize) -> Result<Vec<Plan>> {
        let mut found = Vec::new();
        let constants = self.arena.constants(view).into_iter().take(MAX_LOOKOUTS);
        for lookout in [None].into_iter().chain(constants.map(Some)) {
            for depth in [0, depth] {
                let candidate = Candidate {
                    view,
                    lookout,
                    depth,
                };
                let Some(plan) = self.attempt(|| self.plan_for(candidate))? else {
                    break;
                };
                found.push(plan);
            }
        }
        Ok(found)
    }

    /// The plan that reads all of `term` inside one ball, if `term` keeps all elements near.
    fn small_world(&self, term: Term) -> Result<Option<Plan>> {
        self.worlds.get(term, || {
            let arena = self.arena;
            let Some(radius) = world::diameter(arena, term)? else {
                return Ok(None);
            };
            let middle = self.free.first().copied();
            let middle = middle.unwrap_or_else(|| arena.constant(None));
            let local = world::seen_from(arena, term, middle, radius)?;
            let passage = Passage::SmallWorld { radius, middle };
            self.plan_by(term, passage, local, 0).map(Some)
        })
    }

    /// Localizes a candidate, and lays out its pebbles.
    fn plan_for(&self, candidate: Candidate) -> Result<Plan> {
        let Candidate {
            view: part,
            lookout,
            depth,
        } = candidate;
        self.plans.get(candidate, || {
            let view = self.look_out(part, lookout)?;
            let local = self.stage.localize(view)?;
            self.plan_by(part, Passage::Localized { lookout, view }, local, depth)
        })
    }

    fn plan_by(&self, part: Term, passage: Passage, local: Term, depth: usize) -> Result<Plan> {
        Ok(self.plan(vec![Route {
            part,
            leading: Vec::new(),
            discounted: None,
            passage,
            local,
            cases: self.layouts(local, depth)?,
        }]))
    }

    fn plan(&self, routes: Vec<Route>) -> Plan {
        let cases: Cases = routes.iter().flat_map(|own| own.cases.clone()).collect();
        let pebbles = share::pebble_count(&outlines(&cases));
        let radius = cases
            .iter()
            .map(|case| measure::radius(self.arena, case.term))
            .max()
            .unwrap_or(0);
        let pairs = cases
            .iter()
            .flat_map(|case| case.demands.values())
            .map(|demand| SYMBOLS_PER_PAIR * demand.size * demand.size);
        let size = cases
            .iter()
            .map(|case| measure::size(self.arena, case.term))
            .chain(pairs)
            .fold(0, u64::saturating_add);
        Plan {
            routes,
            cost: Cost {
                pebbles,
                radius,
                size,
            },
        }
    }

    /// `term` with a pebble for its first leading `∃`, if it has one.
    fn take_pebble(&self, term: Term) -> Result<Option<Leading>> {
        self.taken.get(term, || {
            let arena = self.arena;
            let mut parts = self.arena.conjuncts(term);
            for part in parts.iter_mut().filter(|part| !part.is_negated()) {
                if let Some(count) = arena
                    .as_sentence(*part)
                    .filter(|count| count.threshold == 1)
                {
                    let conjunct = *part;
                    let pebble = arena.constant(Some(arena.node(conjunct).hint.clone()));
                    *part = arena.open(&count, pebble)?;
                    return Ok(Some(Leading {
                        pebble,
                        conjunct,
                        result: arena.and(parts)?,
                    }));
                }
            }
            Ok(None)
        })
    }

    /// `φ(c)` as `∀u (u = c → φ(u))`, so that balls may be centred on c.
    fn look_out(&self, term: Term, constant: Option<Var>) -> Result<Term> {
        let Some(constant) = constant else {
            return Ok(term);
        };
        let arena = self.arena;
        let u = self.arena.fresh(term);
        let violation = arena.and([arena.eq(u, constant)?, !arena.rename(term, constant, u)?])?;
        Ok(!arena.count(1, u, None, violation, &"z".into())?)
    }

    /// The lightest layouts for a localized term: its own, or those of the cases of one of its
    /// disjunctions. In a case more counting sentences are asserted, and those need fewer pebbles
    /// than the ones that are tested.
    fn layouts(&self, local: Term, depth: usize) -> Result<Cases> {
        self.layouts.get((local, depth), || {
            if local == FALSE {
                return Ok(Vec::new());
            }
            if depth == 0 {
                return Ok(vec![Rc::new(Layout::new(self.arena, local, &self.free)?)]);
            }
            let whole = self.layouts(local, 0)?;
            let Some(cases) = self.cases(local)?.filter(|_| whole[0].outline.pebbles > 1) else {
                return Ok(whole);
            };
            let inner = if cases.len() > FEW_DISJUNCTS {
                0
            } else {
                depth - 1
            };
            let split = cases
                .into_iter()
                .map(|case| self.layouts(case, inner))
                .collect::<Result<Vec<_>>>()?
                .concat();
            Ok(
                if share::weight(&outlines(&split)) < share::weight(&outlines(&whole)) {
                    split
                } else {
                    whole
                },
            )
        })
    }

    /// `local` multiplied out over its first disjunctive conjunct that holds a counting sentence.
    fn cases(&self, local: Term) -> Result<Option<Terms>> {
        let arena = self.arena;
        let parts = self.arena.conjuncts(local);
        let counts = |term: Term| {
            arena
                .leaves(term)
                .into_iter()
                .any(|leaf| arena.as_sentence(leaf).is_some())
        };
        let Some(&chosen) = parts.iter().find(|&&part| {
            (2..=MAX_DISJUNCTS).contains(&arena.disjuncts(part).len()) && counts(part)
        }) else {
            return Ok(None);
        };
        let case = |way: Term| {
            arena.and(
                parts
                    .iter()
                    .map(|&part| if part == chosen { way } else { part }),
            )
        };
        arena
            .disjuncts(chosen)
            .into_iter()
            .map(case)
            .collect::<Result<_>>()
            .map(Some)
    }
}
