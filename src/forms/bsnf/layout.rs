//! How many pebbles a localized term needs, and what for. No matrix is built, so candidates are
//! cheap to compare.
//!
//! Each counted kind gets a group as large as its highest threshold. Three things make that
//! smaller.
//!
//! - A sentence that the term asserts needs no test.
//! - Nor does one sentence in each disjunction: `T ∨ ∀z ψ` is `∀z (T ∨ ψ)` if T does not depend on
//!   z.
//! - Distinct pebbles cannot say "none", but one sentinel lets any number of groups say it.
//!
//! See "Sentences without a test" and "The sentinel" in docs/lemmas.md.

use std::collections::{BTreeMap, BTreeSet};

use super::outline::{Outline, gap};
use crate::base::{Fault, Map, Result, Set};
use crate::forms::tuning::MAX_INLINED;
use crate::locality::group::{Group, Picking};
use crate::logic::formula::max_depth;
use crate::term::arena::{Arena, Memo};
use crate::term::measure::is_quantifier_free;
use crate::term::node::{CENTRE, Term, Var};

/// How a group says that there is no element of its kind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Zero {
    /// It has two pebbles. The first lies on the sentinel, and the second is a flag.
    OnSentinel,
    /// It is only a flag, set against the sentinel.
    Flag,
    /// It has a flag of its own, set against its first pebble.
    Spare,
    /// Its first two pebbles are equal, and the third is a flag.
    Third,
    /// It need not, or its pebbles can be asked.
    Unsaid,
}

/// What a term asks of one kind.
pub struct Demand {
    /// The thresholds that occur, each with its polarity.
    pub uses: BTreeSet<(u64, bool)>,
    /// The term asserts that there are at least `low` of the kind, and fewer than `high`.
    pub low: u64,
    pub high: u64,
    pub is_direct: bool,
    /// The pebbles that mark elements.
    pub size: u64,
    pub zero: Zero,
}

/// A sentence, with its sign, that is written as a condition on z.
pub struct Inlined {
    pub sentence: Term,
    pub condition: Term,
    pub group: Group,
}

pub struct Layout {
    /// The input, with the sentences that need no test written as conditions on z.
    pub term: Term,
    pub demands: BTreeMap<Term, Demand>,
    /// The input as it was.
    pub source: Term,
    pub inlined: Vec<Inlined>,
    /// A constant that can be the sentinel. If there is none, a pebble of some group is.
    pub sentinel: Option<Var>,
    pub outline: Outline,
}

impl Demand {
    /// The uses that the assertions leave open, and the two assertions.
    pub fn live(&self) -> impl Iterator<Item = (u64, bool)> {
        let is_live = |&(k, positive): &(u64, bool)| {
            (self.low < k && k < self.high) || k == if positive { self.low } else { self.high }
        };
        self.uses.iter().copied().filter(is_live)
    }

    pub fn pebbles(&self) -> u64 {
        self.size + u64::from(matches!(self.zero, Zero::Flag | Zero::Spare))
    }

    pub fn has_flag(&self) -> bool {
        self.zero != Zero::Unsaid
    }

    pub fn needs_sentinel(&self) -> bool {
        self.zero <= Zero::Flag
    }

    fn settle(&mut self) {
        self.size = self
            .live()
            .map(|(k, _)| k - u64::from(k == self.high))
            .max()
            .unwrap_or(0);
        self.zero = match self.size {
            _ if self.is_direct
                || self.low > 0
                || self.high < 2
                || self.live().all(|(k, _)| k != 1) =>
            {
                Zero::Unsaid
            }
            1 if self.live().eq([(1, false)]) => Zero::Flag,
            1 => Zero::Spare,
            2 => Zero::OnSentinel,
            _ => Zero::Third,
        };
        self.size -= u64::from(self.zero == Zero::Flag);
    }
}

impl Layout {
    /// `free` are the constants that are no pebbles.
    pub fn new(arena: &Arena, mut term: Term, free: &[Var]) -> Result<Layout> {
        let source = term;
        let mut demands = demands(arena, term)?;
        let mut inlined = Vec::new();
        let chosen = inlinable(arena, term, &demands)?;
        if !chosen.is_empty() {
            for &sentence in &chosen {
                inlined.push(as_condition(arena, sentence)?);
            }
            term = inline(arena, term, &inlined)?;
            demands = self::demands(arena, term)?;
        }
        let constants = arena.constants(term);
        let sentinel = constants.iter().chain(free).copied().next();
        if sentinel.is_none()
            && demands
                .values()
                .all(|demand| demand.needs_sentinel() || demand.size == 0)
            && let Some(first) = demands
                .values_mut()
                .filter(|demand| demand.needs_sentinel())
                .min_by_key(|d| d.zero)
        {
            first.size = first.size.max(1);
            first.zero = Zero::Spare;
        }
        let own: Vec<Var> = constants
            .into_iter()
            .filter(|constant| !free.contains(constant))
            .collect();
        let pebbles = demands
            .values()
            .map(Demand::pebbles)
            .fold(own.len() as u64, u64::saturating_add);
        if pebbles > max_depth().into() {
            return Err(Fault::Limit.error(format!(
                "this needs {pebbles} pebbles, and the limit is {}",
                max_depth()
            )));
        }
        let has_gap =
            demands.values().any(|demand| demand.low > 1) || gap(arena, term, &own).is_some();
        Ok(Layout {
            term,
            source,
            demands,
            inlined,
            sentinel,
            outline: Outline {
                pebbles: pebbles as usize,
                has_gap,
            },
        })
    }
}

fn demands(arena: &Arena, term: Term) -> Result<BTreeMap<Term, Demand>> {
    let mut found = BTreeMap::<Term, Demand>::new();
    let mut seen = Set::default();
    let mut stack = vec![term];
    let asserted: Set<Term> = arena.conjuncts(term).into_iter().collect();
    while let Some(term) = stack.pop() {
        arena.meter.step()?;
        if !seen.insert(term) {
            continue;
        }
        let positive = !term.is_negated();
        let Some(count) = arena.as_sentence(term) else {
            stack.extend(
                arena
                    .node(term)
                    .op
                    .parts()
                    .iter()
                    .map(|part| part.signed(positive)),
            );
            continue;
        };
        let kind = arena.open(&count, CENTRE)?;
        let demand = found.entry(kind).or_insert_with(|| {
            let uses = BTreeSet::new();
            let is_direct = is_quantifier_free(arena, kind);
            Demand {
                uses,
                low: 0,
                high: u64::MAX,
                is_direct,
                size: 0,
                zero: Zero::Unsaid,
            }
        });
        demand.uses.insert((count.threshold, positive));
        if asserted.contains(&term) {
            if positive {
                demand.low = demand.low.max(count.threshold);
            } else {
                demand.high = demand.high.min(count.threshold);
            }
        }
        stack.push(kind.signed(positive));
    }
    found.values_mut().for_each(Demand::settle);
    Ok(found)
}

/// Sentences, with their signs, that would save a pebble by standing as conditions on z. No
/// disjunction has them in two of its parts, and none is under a quantifier.
fn inlinable(arena: &Arena, term: Term, demands: &BTreeMap<Term, Demand>) -> Result<Vec<Term>> {
    let leaves = arena.leaves(term);
    let mut wanted = Vec::new();
    for &leaf in &leaves {
        if let Some(count) = arena.as_sentence(leaf)
            && let Some(demand) = demands.get(&arena.open(&count, CENTRE)?)
            && let (1, 0, u64::MAX) = (demand.uses.len(), demand.low, demand.high)
            && let Some(&(_, positive)) = demand.uses.first()
            && (!positive || demand.zero == Zero::Spare)
            && count.threshold <= MAX_INLINED as u64
        {
            wanted.push((demand.is_direct, leaf.signed(positive)));
        }
    }
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let inner = leaves
        .iter()
        .flat_map(|&leaf| arena.below(leaf, |_| true).into_iter().skip(1))
        .collect::<Set<Term>>();
    arena.meter.spend(inner.len())?;
    // A kind that can be asked of its pebble needs no sentinel, so it gains least.
    wanted.sort_unstable();
    let mut chosen = Vec::new();
    for (_, sentence) in wanted
        .into_iter()
        .filter(|(_, own)| !inner.contains(&own.positive()))
        .take(MAX_INLINED)
    {
        chosen.push(sentence);
        if dependence(arena, term, &chosen, &Memo::default())?.is_none() {
            chosen.pop();
        }
    }
    Ok(chosen)
}

/// Whether `term` holds one of the sentences; nothing if two parts of one disjunction do.
fn dependence(
    arena: &Arena,
    term: Term,
    sentences: &[Term],
    memo: &Memo<Term, Option<bool>>,
) -> Result<Option<bool>> {
    let node = arena.node(term);
    if node.op.is_leaf() {
        return Ok(Some(sentences.contains(&term)));
    }
    memo.get(term, || {
        arena.meter.spend(node.op.parts().len())?;
        let parts = node
            .op
            .parts()
            .iter()
            .map(|part| dependence(arena, part.signed(!term.is_negated()), sentences, memo));
        let holders = parts
            .collect::<Result<Option<Vec<bool>>>>()?
            .map(|parts| parts.iter().filter(|&&own| own).count());
        Ok(holders
            .filter(|&holders| holders < 2 || !term.is_negated())
            .map(|holders| holders > 0))
    })
}

/// "At least one" as "the new pebble is of the kind", and "fewer than k" as "all of the kind lie
/// under k - 1 new pebbles".
fn as_condition(arena: &Arena, sentence: Term) -> Result<Inlined> {
    let count = arena.as_count(sentence).expect("it is a sentence");
    let kind = arena.open(&count, CENTRE)?;
    let is_denied = sentence.is_negated();
    let pebbles: Vec<Var> = (u64::from(is_denied)..count.threshold)
        .map(|_| arena.constant(None))
        .collect();
    let is_pebbled = arena.any(&pebbles, |&pebble| arena.eq(CENTRE, pebble))?;
    let condition = if is_denied {
        arena.implies(kind, is_pebbled)?
    } else {
        arena.implies(is_pebbled, kind)?
    };
    Ok(Inlined {
        sentence,
        condition,
        group: Group {
            kind,
            apart: 0,
            pebbles,
            picking: Picking::Counted,
        },
    })
}

/// `term` with conditions for the sentences that are inlined.
pub fn inline(arena: &Arena, term: Term, inlined: &[Inlined]) -> Result<Term> {
    let written: Map<Term, Term> = inlined
        .iter()
        .map(|own| {
            (
                own.sentence.positive(),
                own.condition.signed(!own.sentence.is_negated()),
            )
        })
        .collect();
    arena.replace(term, &|part| {
        let is_leaf = arena.node(part).op.is_leaf();
        Ok(is_leaf.then(|| *written.get(&part).unwrap_or(&part)))
    })
}
