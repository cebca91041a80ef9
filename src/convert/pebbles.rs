//! Stage 2: counting sentences become groups of pebbles, and a localized term becomes one matrix under `∃ … ∀z`.
//!
//! Each counted kind β gets one group. "At least k" becomes a test on the group: its first k pebbles are distinct. A rule
//! under `∀z` keeps the test honest in the polarity in which it is used: pebbled elements are β, or every β-element is
//! pebbled unless the test holds.
//!
//! Whatever the placement, the matrix implies the input. Conversely some placement works, if the structure has two
//! elements; `branches` sees to those that have one.

use std::collections::{BTreeMap, BTreeSet};

use super::arena::Arena;
use super::term::{CENTRE, Count, FALSE, Op, TRUE, Term, Var};
use crate::base::{Map, Result, Set};

/// The pebbles that stand for one kind.
#[derive(Clone)]
pub struct Group {
    pub kind: Term,
    /// The pebbles of a scattered group are more than this far apart. It is 0 for a group that counts.
    pub apart: u64,
    pub pebbles: Vec<Var>,
}

/// The thresholds that occur for a kind, each with its polarity.
type Uses = BTreeSet<(u64, bool)>;

struct Placing<'a> {
    arena: &'a Arena,
    asserted: Set<Term>,
    uses: BTreeMap<Term, Uses>,
    /// For each kind, the test that stands for each of its thresholds.
    tests: Map<Term, Map<u64, Term>>,
    walked: Map<Term, Term>,
    rules: Vec<Term>,
    groups: Vec<Group>,
}

/// The matrix for a localized term, and the groups in it.
pub fn place(arena: &Arena, term: Term) -> Result<(Term, Vec<Group>)> {
    let (tests, walked, rules, groups) = Default::default();
    let asserted = arena.conjuncts(term).into_iter().collect();
    let mut placing = Placing { arena, asserted, uses: uses(arena, term)?, tests, walked, rules, groups };
    let whole = placing.walk(term)?;
    Ok((arena.and(placing.rules.into_iter().chain([whole]))?, placing.groups))
}

/// The counting sentence that a term is, up to sign.
pub fn as_sentence(arena: &Arena, term: Term) -> Option<Count> {
    arena.as_count(term).filter(|count| count.ball.is_none())
}

fn uses(arena: &Arena, term: Term) -> Result<BTreeMap<Term, Uses>> {
    let (mut found, mut seen, mut stack) = (BTreeMap::<Term, Uses>::new(), Set::default(), vec![term]);
    while let Some(term) = stack.pop() {
        arena.meter.step()?;
        if !seen.insert(term) {
            continue;
        }
        let positive = !term.is_negated();
        if let Some(count) = as_sentence(arena, term) {
            let kind = arena.open(&count, CENTRE)?;
            found.entry(kind).or_default().insert((count.threshold, positive));
            stack.push(kind.signed(positive));
        } else {
            stack.extend(arena.node(term).op.parts().iter().map(|part| part.signed(positive)));
        }
    }
    Ok(found)
}

impl Placing<'_> {
    /// `term` with tests for its counting sentences.
    fn walk(&mut self, term: Term) -> Result<Term> {
        let (arena, key) = (self.arena, term.positive());
        if !self.walked.contains_key(&key) {
            let walked = match as_sentence(arena, key) {
                None => arena.rebuild(key, |part| self.walk(part))?,
                Some(count) => {
                    let kind = arena.open(&count, CENTRE)?;
                    if !self.tests.contains_key(&kind) {
                        let tests = self.group(kind)?;
                        self.tests.insert(kind, tests);
                    }
                    self.tests[&kind][&count.threshold]
                }
            };
            self.walked.insert(key, walked);
        }
        Ok(self.walked[&key].signed(!term.is_negated()))
    }

    fn group(&mut self, kind: Term) -> Result<Map<u64, Term>> {
        let (arena, uses) = (self.arena, self.uses[&kind].clone());
        // What the whole formula asserts needs no test: there are at least `low` of the kind, and fewer than `high`.
        let (mut low, mut high) = (0, u64::MAX);
        for &(k, positive) in &uses {
            if self.asserted.contains(&arena.count(k, CENTRE, None, kind, &"z".into())?.signed(positive)) {
                if positive { low = low.max(k) } else { high = high.min(k) }
            }
        }
        let is_live = |&(k, positive): &(u64, bool)| (low < k && k < high) || k == if positive { low } else { high };
        let live: Vec<(u64, bool)> = uses.iter().copied().filter(is_live).collect();
        let size = live.iter().map(|&(k, _)| k - u64::from(k == high)).max().unwrap_or(0);
        arena.afford_pairs(size)?;

        let (test, direct) = (self.walk(kind)?, is_quantifier_free(arena, kind));
        let mut pebbles: Vec<Var> = (0..size).map(|_| arena.constant(None)).collect();
        let own = pebbles.clone();
        // Element k says that there are at least k; an atomic kind is asked of the pebbles directly.
        let mut steps = vec![TRUE];
        for (i, &pebble) in own.iter().enumerate() {
            let asked = if direct { arena.rename(test, CENTRE, pebble)? } else { TRUE };
            steps.push(arena.and([asked, arena.all(&own[..i], |&other| Ok(!arena.eq(pebble, other)?))?])?);
        }
        // Distinctness cannot say "at least one", so that takes a pattern which no other count uses.
        let mut some = TRUE;
        if !direct && low < 1 && 1 < high && live.iter().any(|&(k, _)| k == 1) {
            some = if let [a, b, c, ..] = own[..] {
                arena.implies(arena.eq(a, b)?, arena.eq(a, c)?)?
            } else {
                pebbles.push(arena.constant(None));
                arena.eq(own[0], pebbles[own.len()])?
            };
        }
        let has =
            |k: u64| if k == 1 { arena.and([steps[1], some]) } else { arena.and(steps[..=k as usize].iter().copied()) };
        self.rules.push(if low < high { has(low)? } else { FALSE });
        let mut tests = Map::default();
        for &(k, _) in &uses {
            tests.insert(
                k,
                if k <= low {
                    TRUE
                } else if k >= high {
                    FALSE
                } else {
                    has(k)?
                },
            );
        }
        let is_among = |first: u64| arena.any(&own[..first as usize], |&pebble| arena.eq(CENTRE, pebble));
        for (k, positive) in live {
            if !positive {
                self.rules.push(arena.implies(test, arena.or([tests[&k], is_among(k - 1)?])?)?);
            } else if !direct {
                self.rules.push(arena.implies(arena.and([tests[&k], is_among(k)?])?, test)?);
            }
        }
        self.groups.push(Group { kind, apart: 0, pebbles });
        Ok(tests)
    }
}

/// Whether a pebble can be asked the kind from anywhere: it looks at no ball.
pub fn is_quantifier_free(arena: &Arena, kind: Term) -> bool {
    arena.leaves(kind).into_iter().all(|leaf| match arena.node(leaf).op {
        Op::Dist(_, radius) => radius == 0,
        Op::Count(count) => count.ball.is_none(),
        _ => true,
    })
}
