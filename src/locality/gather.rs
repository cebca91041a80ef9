//! Stage 1 with basic local sentences in place of counting sentences.
//!
//! Let n balls be given, and let r be at least their radii and that of a kind β. Call a set
//! *scattered* if its elements are more than 2r apart. A β-element lies outside the balls iff one
//! lies outside but within 2r of them, or for some k ≤ n + 1 there is a scattered set of k
//! β-elements, but none inside the balls. `crowds` has the rule for more than one witness.
//!
//! While stage 1 runs, each sentence is an atom on a variable that no other atom joins. So
//! the separation that sorts far witnesses into kinds also moves the sentences out of every
//! quantifier.
//!
//! See "Far witnesses by basic local sentences" in docs/lemmas.md.

use std::cell::RefCell;

use super::crowds;
use super::far::{Counting, Far, FarRule, Loose, Method};
use super::localize::Localizer;
use super::tuning::MAX_CHAINED_THRESHOLD;
use crate::base::{Map, Result, Set};
use crate::logic::names::Fresh;
use crate::logic::{Formula, Name, gaifman};
use crate::term::arena::{Arena, Memo};
use crate::term::measure::{radius, size};
use crate::term::node::{Ball, CENTRE, Count, FALSE, Op, TRUE, Term, Var};
use crate::term::write::TermWriter;

/// The variable of the atoms that stand for basic sentences. Kinds use it too, but never beside
/// such an atom.
pub const WORLD: Var = CENTRE;

/// There are `count` elements of the kind, pairwise more than twice the radius apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Basic {
    pub kind: Term,
    pub count: u64,
    pub radius: u64,
}

/// What an atom stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sentence {
    Basic(Basic),
    /// A counting sentence. It is spelt out in basic ones only once it is outside all quantifiers.
    Tally {
        kind: Term,
        count: u64,
    },
}

/// The stages by which the sentences of a localized term become basic ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Closed {
    /// The result. Its atoms for sentences have no variable.
    pub term: Term,
    /// The term with its sentences outside all quantifiers, before any was spelt out.
    pub separated: Term,
}

/// Clusters of the witnesses of a claim, each within `width` of a centre. The centres are over
/// twice `radius` apart.
struct Spacing<'a> {
    claim: &'a Loose<'a>,
    width: u64,
    radius: u64,
}

/// So many witnesses are still to be divided into so many clusters.
struct Unplaced {
    witnesses: u64,
    clusters: u64,
}

#[derive(Default)]
pub struct Gathering {
    /// Whether far witnesses are counted, by the degree bound.
    counts: bool,
    /// The thresholds that occur in the input together with the next, as in `∃=k`.
    exact: RefCell<Set<u64>>,
    atoms: Memo<Sentence, Term>,
    sentences: RefCell<Map<Name, Sentence>>,
    /// The user's name for the variable of each counted kind.
    hints: Memo<Term, Name>,
}

impl FarRule for Gathering {
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Far> {
        let k = loose.threshold;
        let own = radius(stage.arena, stage.arena.rename(kind, loose.y, CENTRE)?);
        let are_points = loose.radius() == 0 && (k > 1 || own == 0);
        if self.counts || are_points || loose.balls.is_empty() {
            Counting.far(stage, loose, kind)
        } else if k == 1 {
            self.one_far(stage.arena, loose, kind, 1)
        } else {
            let crowd = k + u64::from(self.exact.borrow().contains(&k));
            let outside =
                |loose: &Loose, kind, least| self.one_far(stage.arena, loose, kind, least);
            crowds::far(stage, loose, kind, crowd, outside)
        }
    }

    /// The atoms of the lower thresholds are conjuncts, so that separation makes no case in which
    /// a threshold is reached and a lower one is not.
    fn sentence(&self, stage: &Localizer, claim: &Loose) -> Result<Term> {
        let arena = stage.arena;
        let k = claim.threshold;
        let kind = arena.rename(claim.body, claim.y, CENTRE)?;
        let lowest = if k <= MAX_CHAINED_THRESHOLD { 1 } else { k };
        arena.all(lowest..=k, |count| {
            if kind == FALSE || (kind, count) == (TRUE, 1) {
                return Ok(kind);
            }
            self.hints.get(kind, || Ok(claim.hint.clone()))?;
            self.atom(arena, Sentence::Tally { kind, count })
        })
    }
}

impl Gathering {
    pub fn new(counts: bool) -> Self {
        Gathering {
            counts,
            ..Gathering::default()
        }
    }

    /// Notes the exact counts of an input. Both halves of one then get the same sentences.
    pub fn foresee(&self, arena: &Arena, input: Term) {
        let counts: Set<Count> = arena
            .below(input, |_| true)
            .into_iter()
            .filter_map(|part| arena.as_count(part))
            .collect();
        let is_exact = |count: &&Count| {
            counts.contains(&Count {
                threshold: count.threshold + 1,
                ..**count
            })
        };
        let thresholds = counts.iter().filter(is_exact).map(|count| count.threshold);
        self.exact.borrow_mut().extend(thresholds);
    }

    /// The rule for one witness. Scattered sets of fewer than `least` elements are left out.
    fn one_far(&self, arena: &Arena, loose: &Loose, kind: Term, least: u64) -> Result<Far> {
        let own = arena.rename(kind, loose.y, CENTRE)?;
        let r = loose.radius().max(radius(arena, own));
        let term = arena.any(least..=loose.balls.len() as u64 + 1, |count| {
            let inside = scattered_inside(arena, count, loose, kind, r)?;
            let anywhere = Basic {
                kind: own,
                count,
                radius: r,
            };
            arena.and([self.basic(arena, anywhere)?, !inside])
        })?;
        Ok(Far {
            margin: r.saturating_mul(2),
            term,
            method: Method::Gathering(r),
        })
    }

    /// `∃≥k` of a kind, in basic sentences.
    pub fn spelt_out(&self, arena: &Arena, kind: Term, k: u64) -> Result<Term> {
        let own = radius(arena, kind);
        if k == 1 || own == 0 {
            let basic = Basic {
                kind,
                count: k,
                radius: own,
            };
            return self.basic(arena, basic);
        }
        let y = CENTRE.next();
        let claim = &Loose {
            threshold: k,
            y,
            body: arena.rename(kind, CENTRE, y)?,
            hint: &self.hints.get(kind, || Ok("y".into()))?,
            balls: &[],
            given: TRUE,
            is_asserted: true,
        };
        // Any k elements fall into clusters that are much further apart than they are wide: merge
        // two while they are not.
        let mut width = 0u64;
        let mut spacings = Vec::new();
        for _ in 0..k {
            // A radius that is too large is refused before any partition is listed.
            arena.dist(CENTRE, y, width)?;
            let radius = width.saturating_add(width.max(own));
            spacings.push(Spacing {
                claim,
                width,
                radius,
            });
            width = width.saturating_add(radius.saturating_mul(2));
        }
        arena.any(spacings.iter().zip(0..), |(spacing, merges)| {
            let all = Unplaced {
                witnesses: k,
                clusters: k - merges,
            };
            self.clusters(arena, spacing, merges + 1, all, 0)
        })
    }

    /// The sentence that a leaf stands for.
    pub fn sentence_of(&self, arena: &Arena, leaf: Term) -> Option<Sentence> {
        if let Op::Rel(name, _) = &arena.node(leaf).op {
            self.sentences.borrow().get(name).copied()
        } else {
            None
        }
    }

    /// `term` with quantifiers for the atoms that stand for sentences.
    pub fn as_quantifiers(&self, arena: &Arena, term: Term) -> Result<Term> {
        self.quantified(arena, term, &Memo::default())
    }

    fn quantified(&self, arena: &Arena, term: Term, memo: &Memo<Term, Term>) -> Result<Term> {
        let node = arena.node(term);
        if !node.mentions(WORLD) {
            return Ok(term);
        }
        let hint = |kind: Term| self.hints.get(kind, || Ok("x".into()));
        let image = memo.get(term.positive(), || {
            match (self.sentence_of(arena, term), &node.op) {
                (Some(Sentence::Tally { kind, count }), _) => {
                    arena.count(count, CENTRE, None, kind, &hint(kind)?)
                }
                (Some(Sentence::Basic(basic)), _) => {
                    let members: Vec<Var> = (1..=basic.count as u32).map(Var::Open).collect();
                    let apart = basic.radius.saturating_mul(2);
                    let mut rest = TRUE;
                    for (i, &member) in members.iter().enumerate().rev() {
                        let is_far = |&other: &Var| Ok(!arena.dist(other, member, apart)?);
                        let own = arena.rename(basic.kind, CENTRE, member)?;
                        let body = arena.and([own, arena.all(&members[..i], is_far)?, rest])?;
                        rest = arena.count(1, member, None, body, &hint(basic.kind)?)?;
                    }
                    Ok(rest)
                }
                (None, Op::Count(count)) => {
                    let y = arena.fresh(term);
                    let body = self.quantified(arena, arena.open(count, y)?, memo)?;
                    arena.count(count.threshold, y, count.ball, body, &node.hint)
                }
                (None, _) => {
                    arena.rebuild(term.positive(), |part| self.quantified(arena, part, memo))
                }
            }
        })?;
        Ok(image.signed(!term.is_negated()))
    }

    /// The basic sentence that a leaf of a closed term stands for.
    fn meaning(&self, arena: &Arena, leaf: Term) -> Option<Basic> {
        match self.sentence_of(arena, leaf)? {
            Sentence::Basic(basic) => Some(basic),
            Sentence::Tally { .. } => None,
        }
    }

    /// The size of a closed term together with its sentences.
    pub fn size(&self, arena: &Arena, term: Term) -> u64 {
        let own = |Basic { kind, count, .. }| {
            count.saturating_mul(size(arena, kind).saturating_add(4 * count))
        };
        arena
            .leaves(term)
            .into_iter()
            .filter_map(|leaf| self.meaning(arena, leaf))
            .map(own)
            .fold(size(arena, term), u64::saturating_add)
    }

    fn basic(&self, arena: &Arena, basic: Basic) -> Result<Term> {
        if basic.count == 0 || basic.kind == FALSE || (basic.kind, basic.count) == (TRUE, 1) {
            return Ok(TRUE.signed(basic.count == 0 || basic.kind == TRUE));
        }
        let basic = if basic.count == 1 {
            Basic { radius: 0, ..basic }
        } else {
            basic
        };
        arena.afford_pairs(basic.count)?;
        // This refuses a distance that could not be typed back in.
        arena.dist(CENTRE, CENTRE.next(), basic.radius.saturating_mul(2))?;
        self.atom(arena, Sentence::Basic(basic))
    }

    fn atom(&self, arena: &Arena, sentence: Sentence) -> Result<Term> {
        self.atoms.get(sentence, || {
            // No relation of the user's can have such a name.
            let name = Name::from(format!("#{}", self.sentences.borrow().len()));
            self.sentences.borrow_mut().insert(name.clone(), sentence);
            arena.rel(&name, [WORLD][..].into())
        })
    }

    /// The witnesses that are `left` form so many clusters, none with more than `most`, beside the
    /// `larger` ones.
    ///
    /// A scattered set for each size is enough. A ball of the clusters' width meets at most one
    /// ball around such a set, so the sets can be made disjoint, from the largest size down.
    fn clusters(
        &self,
        arena: &Arena,
        spacing: &Spacing,
        most: u64,
        left: Unplaced,
        larger: u64,
    ) -> Result<Term> {
        let &Spacing {
            claim,
            width,
            radius,
        } = spacing;
        let Unplaced {
            witnesses,
            clusters,
        } = left;
        if clusters == 0 || witnesses < clusters || witnesses > clusters.saturating_mul(most) {
            return Ok(TRUE.signed(witnesses == 0 && clusters == 0));
        }
        let ball = Some(Ball {
            centre: CENTRE,
            radius: width,
        });
        let company = arena.count(
            if most > 1 { most } else { 0 },
            claim.y,
            ball,
            claim.body,
            claim.hint,
        )?;
        let kind = arena.and([arena.rename(claim.body, claim.y, CENTRE)?, company])?;
        arena.any(0..=clusters.min(witnesses / most), |own| {
            let smaller = self.clusters(
                arena,
                spacing,
                most - 1,
                Unplaced {
                    witnesses: witnesses - own * most,
                    clusters: clusters - own,
                },
                larger + own,
            )?;
            if own == 0 || smaller == FALSE {
                return Ok(smaller);
            }
            arena.and([
                self.basic(
                    arena,
                    Basic {
                        kind,
                        count: larger + own,
                        radius,
                    },
                )?,
                smaller,
            ])
        })
    }

    /// `term` with its sentences outside all quantifiers, and on no variable.
    pub fn closed(&self, stage: &Localizer, term: Term) -> Result<Closed> {
        let arena = stage.arena;
        let others: Vec<Var> = arena
            .node(term)
            .free
            .iter()
            .copied()
            .filter(|&v| v != WORLD)
            .collect();
        let separated = stage.separation.separate(term, &[WORLD], &others)?;
        // As quantifiers, the thresholds of one kind simplify each other.
        let kinds = RefCell::new(Map::<Name, Term>::default());
        let counted = arena.replace(separated, &|part| match self.sentence_of(arena, part) {
            _ if !arena.mentions(part, WORLD) => Ok(Some(part)),
            Some(Sentence::Tally { kind, count }) => {
                let name = Name::from(format!("#{kind:?}"));
                let member = arena.rel(&name, [CENTRE][..].into())?;
                kinds.borrow_mut().insert(name.clone(), kind);
                arena.count(count, CENTRE, None, member, &name).map(Some)
            }
            _ => Ok(None),
        })?;
        let basic = arena.replace(counted, &|part| {
            let kind = kinds.borrow().get(&arena.node(part).hint).copied();
            let tally = kind.zip(arena.as_sentence(part));
            tally
                .map(|(kind, count)| self.spelt_out(arena, kind, count.threshold))
                .transpose()
        })?;
        let plain = arena.replace(basic, &|part| match &arena.node(part).op {
            _ if !arena.mentions(part, WORLD) => Ok(Some(part)),
            Op::Rel(name, _) => arena.rel(name, Default::default()).map(Some),
            _ => Ok(None),
        })?;
        let term = absorbed(arena, plain, &Memo::default())?;
        Ok(Closed { term, separated })
    }

    /// The formula for a closed term. Each basic sentence but the shortest gets a name.
    pub fn write(&self, arena: &Arena, writer: &mut TermWriter, term: Term) -> Result<Formula> {
        for leaf in arena.leaves(term) {
            if let Some(Basic {
                kind,
                count,
                radius,
            }) = self.meaning(arena, leaf)
            {
                let mut fresh = Fresh::avoiding(writer.reserved());
                let variables: Vec<Name> = (0..count)
                    .map(|_| {
                        if count == 1 {
                            fresh.like("x")
                        } else {
                            fresh.numbered("x")
                        }
                    })
                    .collect();
                let members = variables
                    .iter()
                    .map(|variable| writer.kind(kind, variable, count > 1));
                let sentence = gaifman::basic(&variables, members.collect::<Result<_>>()?, radius)?;
                writer.stand_in(leaf, sentence, leaf != term.positive());
            }
        }
        writer.formula(term)
    }
}

/// `term` without the conjuncts that have all the disjuncts of another, and dually, outside its
/// quantifiers. Separation leaves many of those.
fn absorbed(arena: &Arena, term: Term, memo: &Memo<Term, Term>) -> Result<Term> {
    if arena.node(term).op.is_leaf() {
        return Ok(term);
    }
    let shorter = memo.get(term.positive(), || {
        let whole = arena.rebuild(term.positive(), |part| absorbed(arena, part, memo))?;
        let parts = arena.conjuncts(whole);
        arena.meter.spend(parts.len())?;
        let clauses: Vec<_> = parts.iter().map(|&part| arena.disjuncts(part)).collect();
        let mut kept = Vec::new();
        for (&part, clause) in parts.iter().zip(&clauses) {
            arena.meter.budget().check()?;
            let mut shorter = clauses.iter().filter(|other| other.len() < clause.len());
            if !shorter.any(|other| other.iter().all(|way| clause.contains(way))) {
                kept.push(part);
            }
        }
        arena.and(kept)
    })?;
    Ok(shorter.signed(!term.is_negated()))
}

/// There is a scattered set of `count` elements of the kind inside the balls. No two of them share
/// a ball.
fn scattered_inside(arena: &Arena, count: u64, loose: &Loose, kind: Term, r: u64) -> Result<Term> {
    let Some((&ball, rest)) = loose
        .balls
        .split_first()
        .filter(|_| (1..=loose.balls.len() as u64).contains(&count))
    else {
        return Ok(TRUE.signed(count == 0));
    };
    let y = loose.y;
    let next = arena.fresh(kind).max(arena.fresh(loose.body));
    let next = loose
        .balls
        .iter()
        .map(|ball| ball.centre)
        .chain([y])
        .fold(next, |next, used| next.max(used.next()));
    let apart = arena.and([
        arena.rename(kind, y, next)?,
        !arena.dist(y, next, r.saturating_mul(2))?,
    ])?;
    let others = scattered_inside(
        arena,
        count - 1,
        &Loose {
            y: next,
            balls: rest,
            ..*loose
        },
        apart,
        r,
    )?;
    let here = arena.count(1, y, Some(ball), arena.and([kind, others])?, loose.hint)?;
    arena.or([
        here,
        scattered_inside(
            arena,
            count,
            &Loose {
                balls: rest,
                ..*loose
            },
            kind,
            r,
        )?,
    ])
}
