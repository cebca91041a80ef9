//! Stage 2: counting sentences become groups of pebbles, and a localized term becomes one matrix
//! under `∃ … ∀z`.
//!
//! "At least k" becomes a test on the group of its kind β: the first k pebbles are distinct. A rule
//! under `∀z` keeps the test honest in the polarity in which it is used: pebbled elements are β, or
//! every β-element is pebbled unless the test holds. Whatever the placement, the matrix implies the
//! input. Conversely some placement works.
//!
//! A *flag* is a pebble that says yes or no by lying on another or not. With one element it has no
//! choice; see `single`.
//!
//! See "Groups and their rules" and "The sentinel" in docs/lemmas.md.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::branch::Branch;
use super::layout::{self, Demand, Layout, Zero};
use super::origin::{Placed, Source};
use super::parts::{Case, Line, Says, Seat, Shape};
use super::single::{Built, Single};
use crate::base::{Map, Result};
use crate::forms::legend::Duty;
use crate::forms::tuning::{FEW_FLAGS, ONE_ELEMENT_STEPS};
use crate::locality::group::{Group, Picking};
use crate::term::arena::Arena;
use crate::term::node::{CENTRE, FALSE, TRUE, Term, Var};

/// For each kind with a flag, what the flag says where its two pebbles are equal: `TRUE` for
/// "some", `FALSE` for "none", or a condition on their element.
type Meanings = Map<Term, Term>;

struct Placing<'a> {
    arena: &'a Arena,
    single: &'a Single<'a>,
    layout: &'a Rc<Layout>,
    pebbles: &'a Map<Term, Vec<Var>>,
    sentinel: Option<Var>,
    meanings: &'a Meanings,
    /// For each kind, the test that stands for each of its thresholds.
    tests: Map<Term, Map<u64, Term>>,
    walked: Map<Term, Term>,
    /// The rules and seats of each group.
    groups: BTreeMap<Term, Case>,
}

/// A normal form of the term of a layout. `free` are the constants that are no pebbles.
pub fn place(single: &Single, layout: &Rc<Layout>, free: &[Var]) -> Result<Branch> {
    let arena = single.arena;
    let mut groups: Vec<Group> = layout.inlined.iter().map(|own| own.group.clone()).collect();
    layout
        .demands
        .values()
        .try_for_each(|demand| arena.afford_pairs(demand.size))?;
    let new_group = |(&kind, demand): (&Term, &Demand)| Group {
        kind,
        apart: 0,
        pebbles: (0..demand.pebbles())
            .map(|_| arena.constant(None))
            .collect(),
        picking: Picking::Counted,
    };
    let own: Vec<Group> = layout.demands.iter().map(new_group).collect();
    let independent = own
        .iter()
        .filter(|group| !layout.demands[&group.kind].needs_sentinel());
    let sentinel = layout.sentinel.or(independent
        .flat_map(|group| group.pebbles.first().copied())
        .next());
    let pebbles = &own
        .iter()
        .map(|group| (group.kind, group.pebbles.clone()))
        .collect();
    let build = |meanings: &Meanings| {
        let placing = Placing {
            arena,
            single,
            layout,
            pebbles,
            sentinel,
            meanings,
            tests: Map::default(),
            walked: Map::default(),
            groups: BTreeMap::new(),
        };
        placing.case()
    };
    let Built { parts, origin } = with_plainest_flags(single, layout, &build)?;
    let matrix = origin.matrix;
    groups.extend(own);
    let pebbles = arena
        .constants(matrix)
        .into_iter()
        .filter(|constant| !free.contains(constant))
        .collect();
    let mut branch = Branch {
        pebbles,
        matrix,
        groups,
        parts,
        origin,
    };
    branch.fit_parts(arena, free);
    Ok(branch)
}

/// The first of these matrices that is right on one element: one with plain flags, one with plain
/// flags and a case for one element, and one whose flags look at relations.
fn with_plainest_flags(
    single: &Single,
    layout: &Layout,
    build: &dyn Fn(&Meanings) -> Result<Built>,
) -> Result<Built> {
    let arena = single.arena;
    let flagged = layout.demands.iter().filter(|(_, own)| own.has_flag());
    let kinds: Vec<Term> = flagged.map(|(&kind, _)| kind).collect();
    let turned = kinds.iter().map(|&kind| Ok((kind, single.value(kind)?)));
    let turned: Meanings = turned.collect::<Result<_>>()?;
    let plain = |says_some: &dyn Fn(usize) -> bool| -> Meanings {
        let meaning = |(i, &kind): (usize, &Term)| (kind, TRUE.signed(says_some(i)));
        kinds.iter().enumerate().map(meaning).collect()
    };
    let tries: Vec<Meanings> = match kinds.len() {
        0 => Vec::new(),
        flags @ 1..=FEW_FLAGS => (0..1 << flags)
            .map(|mask: u32| plain(&|i| mask >> i & 1 == 1))
            .collect(),
        _ => vec![plain(&|_| false), plain(&|i| turned[&kinds[i]] != FALSE)],
    };
    let mut with_room = None;
    for meanings in &tries {
        let built = build(meanings)?;
        let is_right = || single.implies(layout.term, built.origin.matrix);
        if arena.meter.within(ONE_ELEMENT_STEPS, is_right)? == Some(true) {
            return Ok(built);
        }
        if with_room.is_none() {
            with_room = single.with_own_case(layout.term, built)?;
        }
    }
    with_room.map_or_else(|| build(&turned), Ok)
}

impl Placing<'_> {
    /// The rules of the groups, in the order of their pebbles, and then what they serve.
    fn case(mut self) -> Result<Built> {
        let arena = self.arena;
        let layout = self.layout;
        self.walk(layout.term)?;
        let mut case = Case::default();
        for own in &layout.inlined {
            if own.group.pebbles.is_empty() {
                continue;
            }
            let is_asserted = arena.conjuncts(layout.source).contains(&own.sentence);
            let is_denied = own.sentence.is_negated();
            let duty = Duty::Count {
                least: usize::from(is_asserted && !is_denied),
                are_all: is_asserted && is_denied,
            };
            let kind = self.walk_if_laid_out(own.group.kind)?;
            let seat = Seat::new(duty, own.group.pebbles.clone(), Some(kind));
            case.seats.push(seat);
        }
        let mut origins = Map::default();
        for claim in arena.conjuncts(layout.source) {
            for part in arena.conjuncts(layout::inline(arena, claim, &layout.inlined)?) {
                origins.insert(part, claim);
            }
        }
        let mut claims: Vec<Line> = Vec::new();
        let mut atoms = Vec::new();
        for part in arena.conjuncts(layout.term) {
            let node = arena.node(part);
            if node.op.parts().is_empty() && !node.mentions(CENTRE) {
                atoms.push(part);
            } else {
                claims.push(self.claim(part, *origins.get(&part).unwrap_or(&part))?);
            }
        }
        let atoms = arena.and(atoms)?;
        case.lines.push(Line::plain(atoms, Says::Claim(atoms)));
        for group in self.groups.into_values() {
            case.lines.extend(group.lines);
            case.seats.extend(group.seats);
        }
        case.lines.extend(claims);
        let placed = Placed {
            layout: layout.clone(),
            pebbles: self.pebbles.clone(),
            sentinel: self.sentinel,
            tests: self.tests,
            walked: self.walked,
        };
        Built::of(arena, case, Source::Placed(placed))
    }

    /// The line for a conjunct of the layout's term, which comes from a conjunct of its source.
    fn claim(&mut self, part: Term, origin: Term) -> Result<Line> {
        let arena = self.arena;
        let count = arena.as_sentence(part);
        if let Some(count) = count.filter(|own| part.is_negated() && own.threshold == 1) {
            let kind = self.walk(arena.open(&count, CENTRE)?)?;
            return Ok(Line::plain(!kind, Says::Claim(origin)));
        }
        let mut inlined = self.layout.inlined.iter();
        let Some(own) = inlined.find(|own| own.condition == part && !own.group.pebbles.is_empty())
        else {
            return Ok(Line::plain(self.walk(part)?, Says::Claim(origin)));
        };
        let pebbles = own.group.pebbles.clone();
        let (shape, says) = match own.sentence.is_negated() {
            true => (Shape::Covers, Says::AtMost),
            false => (Shape::Marks, Says::AtLeast),
        };
        let kind = own.group.kind;
        if !self.is_laid_out(kind)? {
            return Ok(Line::plain(self.walk(part)?, Says::Claim(origin)));
        }
        Ok(Line {
            shape,
            test: self.is_among(&pebbles)?,
            kind: self.walk(kind)?,
            says,
            pebbles,
        })
    }

    /// Whether each counting sentence in `term` has a test.
    fn is_laid_out(&self, term: Term) -> Result<bool> {
        let arena = self.arena;
        for part in arena.below(term, |_| true) {
            if arena.as_sentence(part).is_some() && !self.walked.contains_key(&part.positive()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn walk_if_laid_out(&mut self, term: Term) -> Result<Term> {
        if self.is_laid_out(term)? {
            self.walk(term)
        } else {
            Ok(term)
        }
    }

    /// `term` with tests for its counting sentences.
    fn walk(&mut self, term: Term) -> Result<Term> {
        let arena = self.arena;
        let key = term.positive();
        if !self.walked.contains_key(&key) {
            let walked = match arena.as_sentence(key) {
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

    fn is_among(&self, pebbles: &[Var]) -> Result<Term> {
        self.arena
            .any(pebbles, |&pebble| self.arena.eq(CENTRE, pebble))
    }

    /// The tests of the group of `source`. Its rules and seats are recorded.
    fn group(&mut self, source: Term) -> Result<Map<u64, Term>> {
        let arena = self.arena;
        let demand = &self.layout.demands[&source];
        let pebbles = &self.pebbles[&source];
        let kind = self.walk(source)?;
        let own = &pebbles[..demand.size as usize];
        // Entry k, with those before it, says that there are at least k. An atomic kind is asked of
        // the pebbles.
        let mut steps = vec![TRUE];
        for (i, &pebble) in own.iter().enumerate() {
            let asked = if demand.is_direct {
                arena.rename(kind, CENTRE, pebble)?
            } else {
                TRUE
            };
            steps.push(arena.and([
                asked,
                arena.all(&own[..i], |&other| Ok(!arena.eq(pebble, other)?))?,
            ])?);
        }
        let mut seats = Vec::new();
        if !own.is_empty() && demand.zero != Zero::OnSentinel {
            let duty = Duty::Count {
                least: demand.low as usize,
                are_all: demand.high - 1 == demand.size,
            };
            seats.push(Seat::new(duty, own.into(), Some(kind)));
        }
        let sentinel = || self.sentinel.expect("the layout provides a sentinel");
        // A flag says that some element is of the kind. It is the last of the pebbles.
        let mut flag = |duty: Duty, pebbles: &[Var], anchor: Var| -> Result<Term> {
            let last = pebbles[pebbles.len() - 1];
            let test = self.single.flag(last, anchor, self.meanings[&source])?;
            seats.push(Seat {
                others: vec![anchor],
                test: Some(test),
                ..Seat::new(duty, pebbles.into(), Some(kind))
            });
            Ok(test)
        };
        let spare = Duty::Flag { is_borrowed: false };
        let some = match demand.zero {
            Zero::Unsaid => steps.get(1).copied().unwrap_or(FALSE),
            Zero::Flag => flag(spare, &pebbles[..1], sentinel())?,
            Zero::Spare => flag(spare, &pebbles[own.len()..], own[0])?,
            Zero::Third => arena.implies(
                arena.eq(own[0], own[1])?,
                flag(Duty::Flag { is_borrowed: true }, &own[2..3], own[0])?,
            )?,
            Zero::OnSentinel => {
                // Of two elements, one is not the sentinel, and it goes first.
                steps[2] = arena.and([steps[2], !arena.eq(own[0], sentinel())?])?;
                arena.implies(
                    arena.eq(own[0], sentinel())?,
                    flag(Duty::Pair, own, sentinel())?,
                )?
            }
        };
        let has = |k: u64| {
            if k == 1 {
                Ok(some)
            } else {
                arena.and(steps[..=k as usize].iter().copied())
            }
        };
        let Demand { low, high, .. } = *demand;
        let mut tests = Map::default();
        for &(k, _) in &demand.uses {
            tests.insert(
                k,
                if low < k && k < high {
                    has(k)?
                } else {
                    TRUE.signed(k <= low)
                },
            );
        }
        let lines = if low < high {
            self.rules(demand, kind, own, has(low)?, &tests)?
        } else {
            vec![Line::plain(FALSE, Says::Claim(FALSE))]
        };
        self.groups.insert(source, Case { lines, seats });
        Ok(tests)
    }

    /// The lines that keep the `tests` of a group honest. The first says what is `asserted`.
    fn rules(
        &self,
        demand: &Demand,
        kind: Term,
        own: &[Var],
        asserted: Term,
        tests: &Map<u64, Term>,
    ) -> Result<Vec<Line>> {
        let arena = self.arena;
        let Demand { low, high, .. } = *demand;
        let first = |count: u64| &own[..own.len().min(count as usize)];
        let line = |shape: Shape, test: Term, says: Says, count: u64| Line {
            shape,
            test,
            kind,
            says,
            pebbles: first(count).into(),
        };
        let mut lines = Vec::new();
        if asserted != TRUE {
            let says = if demand.is_direct {
                Says::AtLeast
            } else {
                Says::Differ
            };
            lines.push(line(Shape::Test, asserted, says, low));
        }
        if !demand.is_direct && low > 0 && low + 1 == high {
            lines.push(line(
                Shape::Exactly,
                self.is_among(first(low))?,
                Says::Exactly,
                low,
            ));
            return Ok(lines);
        }
        for (k, positive) in demand.live() {
            if !positive {
                let unless = arena.or([tests[&k], self.is_among(first(k - 1))?])?;
                lines.push(match k {
                    // "There is none" is no rule of a group, and stands among the claims.
                    1 if high == 1 => continue,
                    _ if k == high => line(Shape::Covers, unless, Says::AtMost, k - 1),
                    1 if demand.has_flag() => line(Shape::Covers, unless, Says::Flagged, 0),
                    _ => line(Shape::Covers, unless, Says::Complete, k),
                });
            } else if !demand.is_direct {
                let marked = arena.and([tests[&k], self.is_among(first(k))?])?;
                let says = if k == low {
                    Says::AtLeast
                } else {
                    Says::Honest
                };
                lines.push(line(Shape::Marks, marked, says, k));
            }
        }
        Ok(lines)
    }
}
