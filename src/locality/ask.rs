//! Asserted far witnesses, by pebbles that are asked the quantifier's own question.
//!
//! A pebble that satisfies the body is a witness wherever it lies, so nothing needs to say what it
//! was placed for. Hence kinds that imply each other, a *chain*, share one scattered group. And
//! n + 1 scattered pebbles serve any n balls, which can be said once, without those balls.
//!
//! What cannot be asked is left to `scatter`, and several witnesses to `tally`.
//!
//! See "Asking the pebbles" in docs/lemmas.md.

use std::cell::RefCell;

use super::far::{Far, FarRule, Loose, Method};
use super::group::{Group, Picking};
use super::localize::Localizer;
use super::scatter::Scattering;
use super::separate::Case;
use super::tally::Tally;
use super::tuning::MAX_CHAINED_KINDS;
use crate::base::Result;
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Ball, CENTRE, FALSE, Op, TRUE, Term, Terms, Var};

/// What a group is for. Quantifiers with the same purpose share the group.
#[derive(PartialEq, Eq, Hash)]
struct Purpose {
    /// The kinds, each implying the next.
    chain: Terms,
    /// What all pebbles satisfy, even if the kinds are empty.
    common: Term,
    /// ρ.
    radius: u64,
    /// The number of balls, and one more.
    width: usize,
    layers: u64,
}

#[derive(Default)]
pub struct Asking {
    scattering: Scattering,
    pebbles: Memo<Purpose, Vec<Var>>,
    groups: RefCell<Vec<Group>>,
}

impl FarRule for Asking {
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Far> {
        if !loose.is_asserted
            || loose.threshold == 1
            || loose.radius() == 0
            || self.scattering.anchor(stage, loose.y, kind)?.is_some()
        {
            return self.scattering.far(stage, loose, kind);
        }
        let pebbles = self.group(stage.arena, loose, &[kind], kind)?;
        let tally = Tally::new(stage, loose, &pebbles)?;
        let placed = placed(stage, loose, kind, &pebbles)?;
        Ok(Far {
            margin: loose.radius().saturating_mul(2),
            term: stage.arena.and([placed, tally.is_enough(kind)?])?,
            method: Method::Tally(pebbles),
        })
    }

    fn far_at_once(&self, stage: &Localizer, loose: &Loose, cases: &[Case]) -> Result<Option<Far>> {
        let arena = stage.arena;
        let y = loose.y;
        let (own, joint): (Terms, Terms) = arena
            .conjuncts(loose.body)
            .into_iter()
            .partition(|&part| arena.node(part).free[..] == [y]);
        let common = arena.and(own)?;
        let question = arena.and(joint)?;
        if !loose.is_asserted
            || loose.threshold > 1
            || !(1..=MAX_CHAINED_KINDS).contains(&cases.len())
            || !can_be_asked(arena, question, y)
        {
            return Ok(None);
        }
        let mut kinds = Terms::new();
        for case in cases {
            let kind = arena.and([common, stage.part_on(y, case.rest)?.0])?;
            if self.scattering.anchor(stage, y, kind)?.is_some() {
                return Ok(None);
            }
            kinds.push(kind);
        }
        let serves = |pebbles: &[Var]| {
            let answers = arena.any(pebbles, |&pebble| arena.rename(question, y, pebble))?;
            arena.and([placed(stage, loose, common, pebbles)?, answers])
        };
        let n = loose.balls.len();
        let mut groups = Vec::new();
        let mut scattered = None;
        let term = match (cases, &kinds[..]) {
            ([case], &[kind]) if n > 1 && loose.radius() > 0 => {
                let pebbles = self.group(arena, loose, &kinds, common)?;
                let is_full = arena.and([
                    case.condition,
                    stage.part_on(y, case.rest)?.1,
                    placed(stage, loose, kind, &pebbles)?,
                    *scattered.insert(are_scattered(arena, loose, &pebbles)?),
                ])?;
                groups.push(pebbles);
                arena.or([is_full, serves(&groups[0][..n])?])?
            }
            _ => arena.any(chains(arena, &kinds)?, |chain| {
                groups.push(self.group(arena, loose, &chain, common)?);
                serves(&groups[groups.len() - 1])
            })?,
        };
        let margin = match kinds[..] {
            [kind] => loose.margin(arena, kind)?,
            _ => loose.radius().saturating_mul(2),
        };
        let method = Method::Asking { groups, scattered };
        Ok(Some(Far {
            margin,
            term,
            method,
        }))
    }

    fn sentence(&self, stage: &Localizer, claim: &Loose) -> Result<Term> {
        self.scattering.sentence(stage, claim)
    }

    fn anchor(&self, stage: &Localizer, y: Var, kind: Term) -> Result<Option<Ball>> {
        self.scattering.anchor(stage, y, kind)
    }

    fn is_one_sided(&self) -> bool {
        true
    }

    fn is_refinement(&self) -> bool {
        true
    }

    fn has_refined(&self) -> bool {
        !self.groups.borrow().is_empty()
    }

    fn groups(&self) -> Vec<Group> {
        [self.groups.borrow().clone(), self.scattering.groups()].concat()
    }
}

impl Asking {
    fn group(
        &self,
        arena: &Arena,
        loose: &Loose,
        chain: &[Term],
        common: Term,
    ) -> Result<Vec<Var>> {
        let centred = |kind: Term| arena.rename(kind, loose.y, CENTRE);
        let chain: Terms = chain
            .iter()
            .map(|&kind| centred(kind))
            .collect::<Result<_>>()?;
        let kind = *chain.last().expect("a chain has a kind");
        let width = loose.balls.len() + 1;
        let picking = match loose.threshold {
            1 => Picking::Chain {
                stricter: chain[..chain.len() - 1].into(),
                common: centred(common)?,
            },
            count => Picking::Layers {
                count: count as usize,
                width,
            },
        };
        let purpose = Purpose {
            chain,
            common: centred(common)?,
            radius: loose.radius(),
            width,
            layers: loose.threshold,
        };
        self.pebbles.get(purpose, || {
            let size = loose.threshold.saturating_mul(width as u64);
            arena.afford_pairs(size)?;
            let pebbles: Vec<Var> = (0..size).map(|_| arena.constant(None)).collect();
            self.groups.borrow_mut().push(Group {
                kind,
                apart: loose.radius().saturating_mul(2),
                pebbles: pebbles.clone(),
                picking,
            });
            Ok(pebbles)
        })
    }
}

/// Whether a constant may stand for y: no ball is centred on y, and no path to a constant starts
/// there.
fn can_be_asked(arena: &Arena, term: Term, y: Var) -> bool {
    let looks_out = |part: Term| match arena.node(part).op {
        Op::Count(count) => count.ball.is_some_and(|ball| ball.centre == y),
        Op::Dist(ends, 1..) => ends.contains(&y) && ends.iter().any(|end| end.is_constant()),
        _ => false,
    };
    let parts = arena.below(term, |node| node.mentions(y));
    !parts.into_iter().any(looks_out)
}

/// That all the pebbles are of the kind.
fn placed(stage: &Localizer, loose: &Loose, kind: Term, pebbles: &[Var]) -> Result<Term> {
    let arena = stage.arena;
    let y = loose.y;
    if can_be_asked(arena, kind, y) {
        return arena.all(pebbles, |&pebble| arena.rename(kind, y, pebble));
    }
    let is_pebbled = arena.any(pebbles, |&pebble| arena.eq(y, pebble))?;
    let misplaced = stage.sentence(&Loose {
        threshold: 1,
        body: arena.and([is_pebbled, !kind])?,
        is_asserted: false,
        ..*loose
    })?;
    Ok(!misplaced)
}

/// That no ball of radius ρ holds two of the pebbles. It says outright that the first and the last
/// differ, which leaves a gap for another disjunct.
fn are_scattered(arena: &Arena, loose: &Loose, pebbles: &[Var]) -> Result<Term> {
    let is_near = |pebble: Var| arena.dist(loose.y, pebble, loose.radius());
    let crowded = arena.any(1..pebbles.len(), |i| {
        let other = arena.any(&pebbles[..i], |&pebble| is_near(pebble))?;
        arena.and([is_near(pebbles[i])?, other])
    })?;
    arena.and([
        !arena.eq(pebbles[0], pebbles[pebbles.len() - 1])?,
        !arena.count(1, loose.y, None, crowded, loose.hint)?,
    ])
}

/// The kinds in few lists, in which each implies the next.
fn chains(arena: &Arena, kinds: &[Term]) -> Result<Vec<Terms>> {
    let implies = |a: Term, b: Term| Ok(b == TRUE || arena.and([a, !b])? == FALSE);
    let mut chains = Vec::<Terms>::new();
    'kinds: for &kind in kinds {
        for chain in &mut chains {
            let mut place = 0;
            while place < chain.len() && implies(chain[place], kind)? {
                place += 1;
            }
            let fits: Result<bool> = chain.get(place).map_or(Ok(true), |&b| implies(kind, b));
            if fits? {
                chain.insert(place, kind);
                continue 'kinds;
            }
        }
        chains.push(Terms::from_slice(&[kind]));
    }
    Ok(chains)
}
