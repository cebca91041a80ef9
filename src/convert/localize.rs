//! Stage 1: an equivalent term in which each quantifier ranges over a ball or starts a counting sentence.
//!
//! It works from the inside out. For `∃≥k y ψ(x̄,y)` with ψ local:
//!
//! 1. If ψ is false once y is outside one contact, y is tied to that ball.
//! 2. Otherwise, for y outside all contacts, ψ separates into cases α(x̄) ∧ β(y). Each β is a *kind*.
//! 3. What remains is to say that there are witnesses of a kind far from x̄. A `FarRule` does that.

use super::arena::{Arena, Memo};
use super::contact::{Balls, Contacts};
use super::separate::Separation;
use super::term::{Ball, FALSE, Op, TRUE, Term, Terms, Var, Vars};
use crate::base::Result;
use crate::logic::Name;

/// A quantifier `∃≥threshold y. body` that no ball can hold.
pub struct Loose<'a> {
    pub threshold: u64,
    pub y: Var,
    pub body: Term,
    pub hint: &'a Name,
    /// Outside these balls, the body depends on y only through its kind.
    pub balls: &'a [Ball],
}

pub trait FarRule {
    /// Whether `loose` holds, given that its body is `kind` outside the balls, and has too few witnesses inside them.
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Term>;

    /// Whether quantifiers that no ball can hold are left as they are.
    fn leaves_loose(&self) -> bool {
        false
    }

    /// `∃≥threshold y. kind`, where y is the only variable.
    fn sentence(&self, stage: &Localizer, threshold: u64, y: Var, kind: Term, hint: &Name) -> Result<Term> {
        stage.arena.count(threshold, y, None, kind, hint)
    }
}

/// There is a far witness iff there are more of its kind in all than near. At most Σ ν_d(ρ) are near, so this is a
/// finite disjunction. It is the only use of the degree bound, and radius 0 needs none.
pub struct Counting;

impl FarRule for Counting {
    fn far(&self, stage: &Localizer, loose: &Loose, kind: Term) -> Result<Term> {
        let (arena, k, mut ways) = (stage.arena, loose.threshold, Vec::new());
        let room = loose.balls.iter().fold(0u64, |room, ball| room.saturating_add(arena.ball_size(ball.radius)));
        // If i witnesses and at most t of the kind are near, then k - i + t of the kind leave enough far away.
        for i in 0..k.min(room.saturating_add(1)) {
            let witnesses = stage.near(i, loose, loose.body)?;
            for t in 0..=room {
                let more_near = stage.near(t + 1, loose, kind)?;
                ways.push(arena.and([
                    witnesses,
                    !more_near,
                    arena.count(k - i + t, loose.y, None, kind, loose.hint)?,
                ])?);
                if more_near == FALSE {
                    break;
                }
            }
        }
        arena.or(ways)
    }
}

/// Only ties quantifiers to balls. The result is not local.
pub struct TiesOnly;

impl FarRule for TiesOnly {
    fn far(&self, stage: &Localizer, loose: &Loose, _: Term) -> Result<Term> {
        stage.arena.count(loose.threshold, loose.y, None, loose.body, loose.hint)
    }

    fn leaves_loose(&self) -> bool {
        true
    }
}

pub struct Localizer<'a> {
    pub arena: &'a Arena,
    rule: &'a dyn FarRule,
    pub contacts: Contacts<'a>,
    pub separation: Separation<'a>,
    localized: Memo<Term, Term>,
    eliminated: Memo<(u64, Var, Term), Term>,
    nears: Memo<(u64, Var, Balls, Term), Term>,
}

impl<'a> Localizer<'a> {
    pub fn new(arena: &'a Arena, rule: &'a dyn FarRule) -> Self {
        let (contacts, separation) = (Contacts::new(arena), Separation::new(arena));
        let (localized, eliminated, nears) = Default::default();
        Localizer { arena, rule, contacts, separation, localized, eliminated, nears }
    }

    /// The input must have no balls yet.
    pub fn localize(&self, term: Term) -> Result<Term> {
        let (arena, node) = (self.arena, self.arena.node(term));
        let local = self.localized.get(term.positive(), || match &node.op {
            Op::Count(count) => {
                let y = arena.fresh(term);
                self.eliminate(count.threshold, y, self.localize(arena.open(count, y)?)?, &node.hint)
            }
            // A distance between two constants can be seen only from one of them.
            Op::Dist([a, b], radius @ 1..) if node.free.is_empty() => {
                let y = arena.fresh(term);
                self.rule.sentence(self, 1, y, arena.and([arena.eq(y, *a)?, arena.dist(y, *b, *radius)?])?, &node.hint)
            }
            _ => arena.rebuild(term.positive(), |part| self.localize(part)),
        })?;
        Ok(local.signed(!term.is_negated()))
    }

    /// At least k elements y satisfy the local formula `body`.
    pub fn eliminate(&self, k: u64, y: Var, body: Term, hint: &Name) -> Result<Term> {
        self.eliminated.get((k, y, body), || {
            let arena = self.arena;
            let (inside, outside) = self.part_on(y, body)?;
            if outside != TRUE {
                return arena.and([outside, self.eliminate(k, y, inside, hint)?]);
            }
            let others: Vars = arena.node(body).free.iter().copied().filter(|&v| v != y).collect();
            if others.is_empty() {
                return self.rule.sentence(self, k, y, body, hint);
            }
            let touching = self.contacts.of(body, y)?;
            for &ball in &touching {
                if self.contacts.cut(body, y, &[ball])? == FALSE {
                    return arena.count(k, y, Some(ball), body, hint);
                }
            }
            if k == 1
                && let Some(ways) = self.tied_disjuncts(y, body, &touching)?
            {
                return arena.any(ways, |way| self.eliminate(1, y, way, hint));
            }
            if self.rule.leaves_loose() {
                return self.rule.far(self, &Loose { threshold: k, y, body, hint, balls: &[] }, body);
            }
            let (far, balls) = self.far_part(y, body, touching)?;
            let loose = Loose { threshold: k, y, body, hint, balls: &balls };
            let mut ways = vec![self.near(k, &loose, body)?];
            for case in self.separation.split(self.separation.separate(far, &others, &[y])?, &others)?.iter() {
                let (kind, closed) = self.part_on(y, case.rest)?;
                ways.push(arena.and([case.condition, closed, self.rule.far(self, &loose, kind)?])?);
            }
            arena.or(ways)
        })
    }

    /// The conjuncts that mention y, and the others.
    fn part_on(&self, y: Var, term: Term) -> Result<(Term, Term)> {
        let (inside, outside): (Terms, Terms) =
            self.arena.conjuncts(term).into_iter().partition(|&part| self.arena.mentions(part, y));
        Ok((self.arena.and(inside)?, self.arena.and(outside)?))
    }

    /// If some disjuncts keep y near, each of those and then the disjunction of the rest.
    fn tied_disjuncts(&self, y: Var, body: Term, touching: &[Ball]) -> Result<Option<Terms>> {
        let (parts, mut tied, mut loose) = (self.arena.disjuncts(body), Terms::new(), Terms::new());
        if parts.len() < 2 {
            return Ok(None);
        }
        for part in parts {
            let is_tied = !self.arena.mentions(part, y) || self.contacts.cut(part, y, touching)? == FALSE;
            if is_tied { tied.push(part) } else { loose.push(part) }
        }
        if tied.is_empty() {
            return Ok(None);
        }
        tied.push(self.arena.or(loose)?);
        Ok(Some(tied))
    }

    /// What `body` says of a y outside all contacts, and the smallest balls outside which it says that.
    pub fn far_part(&self, y: Var, body: Term, mut touching: Balls) -> Result<(Term, Balls)> {
        let far = self.contacts.cut(body, y, &touching)?;
        for i in (0..touching.len()).rev() {
            let dropped = touching.remove(i);
            if self.contacts.cut(body, y, &touching)? != far {
                touching.insert(i, dropped);
            }
        }
        let is_largest = |i: usize| !touching[i + 1..].iter().any(|later| later.centre == touching[i].centre);
        Ok((far, (0..touching.len()).filter(|&i| is_largest(i)).map(|i| touching[i]).collect()))
    }

    /// At least k elements of the union of the balls satisfy `test`.
    pub fn near(&self, k: u64, loose: &Loose, test: Term) -> Result<Term> {
        let (arena, y) = (self.arena, loose.y);
        let Some((&ball, rest)) = loose.balls.split_first().filter(|_| k > 0) else { return Ok(TRUE.signed(k == 0)) };
        if rest.is_empty() {
            return arena.count(k, y, Some(ball), test, loose.hint);
        }
        self.nears.get((k, y, loose.balls.into(), test), || {
            let elsewhere = if k == 1 { test } else { arena.and([test, !arena.dist(ball.centre, y, ball.radius)?])? };
            let mut ways = Vec::new();
            for i in 0..=k {
                let here = arena.count(i, y, Some(ball), test, loose.hint)?;
                if here == FALSE {
                    break;
                }
                ways.push(arena.and([here, self.near(k - i, &Loose { balls: rest, ..*loose }, elsewhere)?])?);
            }
            arena.or(ways)
        })
    }
}
