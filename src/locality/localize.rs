//! Stage 1: an equivalent term in which each quantifier ranges over a ball or starts a counting
//! sentence.
//!
//! It works from the inside out. For `∃≥k y ψ(x̄,y)` with ψ local:
//!
//! 1. If ψ is false once y is outside one contact, y is tied to that ball.
//! 2. Otherwise, for y outside all contacts, ψ separates into cases α(x̄) ∧ β(y). Each β is a
//!    *kind*.
//! 3. What remains is to say that there are witnesses of a kind far from x̄. A `FarRule` does that.
//!
//! A one-sided rule brings in pebbles. The result then implies the input, and equals it at some
//! placement of those.
//!
//! See "Tying to a ball" and "Localization" in docs/lemmas.md.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::contact::{Balls, Contacts};
use super::group::Group;
use super::loose::{Far, Loose};
use super::oracle::Oracle;
use super::pair;
use super::record::{
    Counted, Distant, Elimination, Localized, Paired, Question, Region, Ruling, Rulings, Settled,
    Way,
};
use super::separate::{Case, Separation};
use crate::base::{Error, Map, Result, text};
use crate::logic::Name;
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Ball, FALSE, Op, TRUE, Term, Terms, Var, Vars};

/// A way to say that a quantifier has witnesses far from the other variables.
pub trait FarRule {
    /// When `loose` holds, given that its body is `kind` outside the balls.
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Far>;

    /// When `loose` holds, given its cases outside the balls, if the rule has one term for all.
    fn far_at_once(&self, _: &Localizer, _: &Loose, _cases: &[Case]) -> Result<Option<Far>> {
        Ok(None)
    }

    /// A quantifier whose variable is the only one.
    fn sentence(&self, stage: &Localizer, claim: &Loose) -> Result<Term> {
        stage
            .arena
            .count(claim.threshold, claim.y, None, claim.body, claim.hint)
    }

    /// A ball around a constant that holds every element of a kind, if the rule heeds that.
    fn anchor(&self, _: &Localizer, _y: Var, _kind: Term) -> Result<Option<Ball>> {
        Ok(None)
    }

    /// Whether quantifiers that no ball can hold are left as they are.
    fn leaves_loose(&self) -> bool {
        false
    }

    /// Whether the rule tells asserted quantifiers from denied ones.
    fn is_one_sided(&self) -> bool {
        false
    }

    /// Whether the rule only refines another. It is then of no use where that met no far witness,
    /// and it also gets pairs with fewer cases.
    fn is_refinement(&self) -> bool {
        false
    }

    /// Whether a refinement has brought in pebbles that the other rule would not.
    fn has_refined(&self) -> bool {
        false
    }

    /// The pebbles that the rule has brought in.
    fn groups(&self) -> Vec<Group> {
        Vec::new()
    }
}

/// All that the term for a quantifier depends on.
#[derive(PartialEq, Eq, Hash)]
struct Problem {
    threshold: u64,
    y: Var,
    body: Term,
    given: Term,
    is_asserted: bool,
    is_paired: bool,
}

/// At least `threshold` elements y of the balls satisfy `test`.
#[derive(PartialEq, Eq, Hash)]
struct NearCount {
    threshold: u64,
    y: Var,
    balls: Balls,
    test: Term,
}

pub struct Localizer<'a> {
    pub arena: &'a Arena,
    pub rule: &'a dyn FarRule,
    pub contacts: Contacts<'a>,
    pub separation: Separation<'a>,
    oracle: Option<Oracle<'a>>,
    /// By the term, and whether it is asserted.
    localized: Memo<(Term, bool), Term>,
    records: RefCell<Map<(Term, bool), Rc<Localized>>>,
    eliminated: Memo<Problem, Rc<Elimination>>,
    /// The counts that were made since a far rule was last called.
    counts: RefCell<Vec<Counted>>,
    nears: Memo<NearCount, Term>,
    /// The most kinds of far witness for one quantifier so far.
    most_kinds: Cell<usize>,
    /// The largest radius so far outside which witnesses were far.
    largest_radius: Cell<u64>,
}

impl<'a> Localizer<'a> {
    pub fn new(arena: &'a Arena, rule: &'a dyn FarRule) -> Self {
        Localizer {
            arena,
            rule,
            contacts: Contacts::new(arena),
            separation: Separation::new(arena),
            oracle: None,
            localized: Memo::default(),
            records: RefCell::default(),
            eliminated: Memo::default(),
            counts: RefCell::default(),
            nears: Memo::default(),
            most_kinds: Cell::new(0),
            largest_radius: Cell::new(0),
        }
    }

    /// Lets a SAT solver drop empty cases and merge equal kinds.
    pub fn with_oracle(self, asks: bool) -> Self {
        Localizer {
            oracle: asks.then(|| Oracle::new(self.arena)),
            ..self
        }
    }

    /// False only if the conjunction holds nowhere.
    pub fn is_possible(&self, parts: &[Term]) -> Result<bool> {
        let term = self.arena.and(parts.iter().copied())?;
        self.oracle
            .as_ref()
            .map_or(Ok(term != FALSE), |oracle| oracle.is_possible(term))
    }

    /// Whether more than the form of a term about so many variables can be known.
    pub fn knows_balls(&self, variables: usize) -> bool {
        self.oracle.is_some() && variables == 1
    }

    fn representative(&self, kind: Term, y: Var) -> Result<Term> {
        self.oracle
            .as_ref()
            .map_or(Ok(kind), |oracle| oracle.representative(kind, y))
    }

    /// Whether some quantifier so far may have had far witnesses.
    pub fn has_met_far(&self) -> bool {
        self.most_kinds.get() > 0
    }

    /// Adds to an error of exhaustion what had grown.
    pub fn growth(stages: &[Localizer], error: Error) -> Error {
        let Some(stage) = stages
            .iter()
            .max_by_key(|stage| stage.arena.len())
            .filter(|_| error.is_exhaustion())
        else {
            return error;
        };
        let kinds = stage.most_kinds.get();
        let radius = stage.largest_radius.get();
        let parts = text::counted(stage.arena.len(), "subformula");
        let far = format!(
            ", with up to {} of far witness beyond radius {radius}",
            text::counted(kinds, "kind")
        );
        error.context(format!("at {parts}{}", if kinds > 0 { &far } else { "" }))
    }

    /// The input must have no balls yet.
    pub fn localize(&self, term: Term) -> Result<Term> {
        self.localize_as(term, true)
    }

    /// The same for a term that may stand under a negation.
    pub fn localize_as(&self, term: Term, is_asserted: bool) -> Result<Term> {
        let arena = self.arena;
        let node = self.arena.node(term);
        let is_asserted = is_asserted != term.is_negated() || !self.rule.is_one_sided();
        let local = self.localized.get((term.positive(), is_asserted), || {
            let some = Loose {
                threshold: 1,
                y: arena.fresh(term),
                body: TRUE,
                hint: &node.hint,
                balls: &[],
                given: TRUE,
                is_asserted,
            };
            let record = match &node.op {
                Op::Count(count) => {
                    let body = arena.open(count, some.y)?;
                    let pair = if count.threshold == 1 && node.free.is_empty() {
                        self.pair(body, is_asserted)?
                    } else {
                        None
                    };
                    let local = match &pair {
                        Some(Paired { inner, .. }) => {
                            let second = &inner.elimination;
                            arena.and([second.question.given, second.result])?
                        }
                        None => self.localize_as(body, is_asserted)?,
                    };
                    let whole = Loose {
                        threshold: count.threshold,
                        body: local,
                        ..some
                    };
                    Localized {
                        body: Some(body),
                        pair,
                        elimination: self.quantifier(whole, false)?,
                    }
                }
                // A distance between two constants can be seen only from one of them.
                Op::Dist([a, b], radius @ 1..) if node.free.is_empty() => {
                    let body = [arena.eq(some.y, *a)?, arena.dist(some.y, *b, *radius)?];
                    let whole = Loose {
                        body: arena.and(body)?,
                        ..some
                    };
                    Localized {
                        body: None,
                        pair: None,
                        elimination: Rc::new(self.as_sentence(&whole)?),
                    }
                }
                _ => {
                    let image = |part| self.localize_as(part, is_asserted);
                    return arena.rebuild(term.positive(), image);
                }
            };
            let result = record.elimination.result;
            let mut records = self.records.borrow_mut();
            records.insert((term.positive(), is_asserted), Rc::new(record));
            Ok(result)
        })?;
        Ok(local.signed(!term.is_negated()))
    }

    /// What `localize_as` did with a leaf, unless it left it alone.
    pub fn record(&self, leaf: Term, is_asserted: bool) -> Option<Rc<Localized>> {
        let is_asserted = is_asserted != leaf.is_negated() || !self.rule.is_one_sided();
        let records = self.records.borrow();
        records.get(&(leaf.positive(), is_asserted)).cloned()
    }

    /// Localizes the body of a sentence `∃x` as a pair, if it has a second `∃`. The result need not
    /// hold of the same x, as long as it holds of some.
    fn pair(&self, body: Term, is_asserted: bool) -> Result<Option<Paired>> {
        let arena = self.arena;
        let mut parts = arena.conjuncts(body);
        let second = parts.iter().enumerate().find_map(|(i, &part)| {
            let count = arena.as_count(part).filter(|count| count.threshold == 1)?;
            (!part.is_negated()).then_some((i, count))
        });
        let Some((i, count)) = second.filter(|_| self.rule.is_refinement()) else {
            return Ok(None);
        };
        let second = parts.remove(i);
        let y = arena.fresh(body);
        let rest = arena.and(parts)?;
        let given = self.localize_as(rest, is_asserted)?;
        let opened = arena.open(&count, y)?;
        let loose = Loose {
            threshold: 1,
            y,
            body: self.localize_as(opened, is_asserted)?,
            hint: &arena.node(second).hint,
            balls: &[],
            given,
            is_asserted,
        };
        let inner = Box::new(Localized {
            body: Some(opened),
            pair: None,
            elimination: self.quantifier(loose, true)?,
        });
        Ok(Some(Paired {
            rest,
            second,
            inner,
        }))
    }

    /// At least k elements y satisfy the local formula `body`.
    pub fn eliminate(&self, k: u64, y: Var, body: Term, hint: &Name) -> Result<Term> {
        let whole = Loose {
            threshold: k,
            y,
            body,
            hint,
            balls: &[],
            given: TRUE,
            is_asserted: true,
        };
        Ok(self.quantifier(whole, false)?.result)
    }

    pub fn sentence(&self, claim: &Loose) -> Result<Term> {
        let counted = self.counted(claim)?;
        let result = counted.result;
        self.counts.borrow_mut().push(counted);
        Ok(result)
    }

    /// The same, with its record.
    pub fn counted(&self, claim: &Loose) -> Result<Counted> {
        let kind = self.representative(claim.body, claim.y)?;
        let body = kind;
        Ok(Counted {
            threshold: claim.threshold,
            y: claim.y,
            hint: claim.hint.clone(),
            test: claim.body,
            region: Region::Everywhere { kind },
            result: self.rule.sentence(self, &Loose { body, ..*claim })?,
        })
    }

    fn as_sentence(&self, whole: &Loose) -> Result<Elimination> {
        let counted = self.counted(whole)?;
        Ok(Elimination {
            question: Question::of(whole),
            result: counted.result,
            way: Way::Sentence(counted),
        })
    }

    /// The smallest contact outside which `body` is false.
    pub fn tie(&self, y: Var, body: Term) -> Result<Option<Ball>> {
        for ball in self.contacts.of(body, y)? {
            if self.contacts.cut(body, y, &[ball])? == FALSE {
                return Ok(Some(ball));
            }
        }
        Ok(None)
    }

    /// `is_paired` says that this is the second quantifier of a sentence `∃x (given ∧ ∃y body)`.
    fn quantifier(&self, whole: Loose, is_paired: bool) -> Result<Rc<Elimination>> {
        let arena = self.arena;
        let Loose {
            threshold: k,
            y,
            body,
            hint,
            given,
            is_asserted,
            ..
        } = whole;
        let key = Problem {
            threshold: k,
            y,
            body,
            given,
            is_asserted,
            is_paired,
        };
        let done = |result: Term, way: Way| {
            let question = Question::of(&whole);
            Ok(Rc::new(Elimination {
                question,
                result,
                way,
            }))
        };
        self.eliminated.get(key, || {
            let (inside, outside) = self.part_on(y, body)?;
            if outside != TRUE {
                let inner = Loose {
                    body: inside,
                    given: arena.and([given, outside])?,
                    ..whole
                };
                let inner = self.quantifier(inner, is_paired)?;
                return done(arena.and([outside, inner.result])?, Way::Narrowed(inner));
            }
            let mut others = arena.node(body).free.clone();
            others.retain(|&mut v| v != y);
            if others.is_empty() {
                return self.as_sentence(&whole).map(Rc::new);
            }
            if let Some(ball) = self.tie(y, body)? {
                return done(arena.count(k, y, Some(ball), body, hint)?, Way::Tied(ball));
            }
            let touching = self.contacts.of(body, y)?;
            if k == 1
                && let Some(ways) = self.tied_disjuncts(y, body, &touching)?
            {
                let part = |&body: &Term| self.quantifier(Loose { body, ..whole }, is_paired);
                let parts = ways.iter().map(part).collect::<Result<Vec<_>>>()?;
                let result = arena.or(parts.iter().map(|part| part.result))?;
                return done(result, Way::Split(parts));
            }
            if self.rule.leaves_loose() {
                return done(self.rule.far(self, &whole, body)?.term, Way::Left);
            }
            let (result, distant) = self.distant(&whole, others, touching, is_paired)?;
            done(result, Way::Far(Box::new(distant)))
        })
    }

    /// The term for a quantifier whose witnesses may lie outside all that is `touching`.
    fn distant(
        &self,
        whole: &Loose,
        others: Vars,
        touching: Balls,
        is_paired: bool,
    ) -> Result<(Term, Distant)> {
        let arena = self.arena;
        let y = whole.y;
        let (outside, balls) = self.far_part(y, whole.body, touching)?;
        let loose = Loose {
            balls: &balls,
            ..*whole
        };
        self.largest_radius
            .update(|radius| radius.max(loose.radius()));
        let separated = self.separation.separate(outside, &others, &[y])?;
        let cases = (self.separation).cases(separated, &others, &[y], whole.threshold)?;
        self.most_kinds.update(|kinds| kinds.max(cases.len()));
        let kept = if is_paired {
            pair::needed(arena, &loose, &cases)?
        } else {
            cases.to_vec()
        };
        self.counts.take();
        let (term, margin, rulings) = match self.rule.far_at_once(self, &loose, &kept)? {
            Some(far) => (far.term, far.margin, Rulings::AtOnce(self.ruling(far))),
            None => self.far_by_cases(&loose, &kept)?,
        };
        let wide = Loose {
            balls: &loose.widened(margin),
            ..loose
        };
        let near = self.near(whole.threshold, &wide, whole.body)?;
        let distant = Distant {
            balls,
            others,
            outside,
            cases: cases.to_vec(),
            kept,
            margin,
            rulings,
        };
        Ok((arena.or([term, near])?, distant))
    }

    fn ruling(&self, far: Far) -> Ruling {
        let counts = self.counts.take();
        Ruling { far, counts }
    }

    /// The disjunction of the rule's terms for all cases, and the largest margin.
    fn far_by_cases(&self, loose: &Loose, cases: &[Case]) -> Result<(Term, u64, Rulings)> {
        let arena = self.arena;
        let mut margin = 0;
        let mut ways = Vec::new();
        let mut settled = Vec::new();
        for &Case { condition, rest } in cases {
            let (found, closed) = self.part_on(loose.y, rest)?;
            let given = arena.and([loose.given, condition])?;
            let kind = self.representative(found, loose.y)?;
            let mut ruling = None;
            if kind != FALSE && self.is_possible(&[given])? {
                let far = self.rule.far(self, &Loose { given, ..*loose }, kind)?;
                margin = margin.max(far.margin);
                ways.push(arena.and([condition, closed, far.term])?);
                ruling = Some(self.ruling(far));
            }
            settled.push(Settled {
                condition,
                closed,
                found,
                kind,
                ruling,
            });
        }
        Ok((arena.or(ways)?, margin, Rulings::ByCases(settled)))
    }

    /// The conjuncts that mention y, and the others.
    pub fn part_on(&self, y: Var, term: Term) -> Result<(Term, Term)> {
        let (inside, outside): (Terms, Terms) = self
            .arena
            .conjuncts(term)
            .into_iter()
            .partition(|&part| self.arena.mentions(part, y));
        Ok((self.arena.and(inside)?, self.arena.and(outside)?))
    }

    /// If some disjuncts keep y near, each of those and then the disjunction of the rest.
    fn tied_disjuncts(&self, y: Var, body: Term, touching: &[Ball]) -> Result<Option<Terms>> {
        let parts = self.arena.disjuncts(body);
        let mut tied = Terms::new();
        let mut loose = Terms::new();
        if parts.len() < 2 {
            return Ok(None);
        }
        for part in parts {
            let is_tied =
                !self.arena.mentions(part, y) || self.contacts.cut(part, y, touching)? == FALSE;
            if is_tied {
                tied.push(part)
            } else {
                loose.push(part)
            }
        }
        if tied.is_empty() {
            return Ok(None);
        }
        tied.push(self.arena.or(loose)?);
        Ok(Some(tied))
    }

    /// What `body` says of a y outside all contacts, and the smallest balls outside which it says
    /// that.
    pub fn far_part(&self, y: Var, body: Term, mut touching: Balls) -> Result<(Term, Balls)> {
        let far = self.contacts.cut(body, y, &touching)?;
        for i in (0..touching.len()).rev() {
            let dropped = touching.remove(i);
            if self.contacts.cut(body, y, &touching)? != far {
                touching.insert(i, dropped);
            }
        }
        let is_largest = |i: usize| {
            !touching[i + 1..]
                .iter()
                .any(|later| later.centre == touching[i].centre)
        };
        Ok((
            far,
            (0..touching.len())
                .filter(|&i| is_largest(i))
                .map(|i| touching[i])
                .collect(),
        ))
    }

    /// At least k elements of the union of the balls satisfy `test`.
    pub fn near(&self, k: u64, loose: &Loose, test: Term) -> Result<Term> {
        let result = self.in_balls(k, loose, test)?;
        self.counts.borrow_mut().push(Counted {
            threshold: k,
            y: loose.y,
            hint: loose.hint.clone(),
            test,
            region: Region::Balls(loose.balls.into()),
            result,
        });
        Ok(result)
    }

    fn in_balls(&self, k: u64, loose: &Loose, test: Term) -> Result<Term> {
        let arena = self.arena;
        let y = loose.y;
        let Some((&ball, rest)) = loose.balls.split_first().filter(|_| k > 0) else {
            return Ok(TRUE.signed(k == 0));
        };
        if rest.is_empty() {
            return arena.count(k, y, Some(ball), test, loose.hint);
        }
        let key = NearCount {
            threshold: k,
            y,
            balls: loose.balls.into(),
            test,
        };
        self.nears.get(key, || {
            let elsewhere = if k == 1 {
                test
            } else {
                arena.and([test, !arena.dist(ball.centre, y, ball.radius)?])?
            };
            let mut ways = Vec::new();
            for i in 0..=k {
                let here = arena.count(i, y, Some(ball), test, loose.hint)?;
                if here == FALSE {
                    break;
                }
                ways.push(arena.and([
                    here,
                    self.in_balls(
                        k - i,
                        &Loose {
                            balls: rest,
                            ..*loose
                        },
                        elsewhere,
                    )?,
                ])?);
            }
            arena.or(ways)
        })
    }
}
