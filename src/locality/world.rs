//! Formulas that allow no two elements to be far apart.
//!
//! If any two are within r, each ball of radius r is the whole structure. So it is enough to say
//! that everything is within r of one constant, and to read the formula inside a ball.
//!
//! See "Small worlds" in docs/lemmas.md.

use super::far::TiesOnly;
use super::localize::Localizer;
use crate::base::Result;
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Ball, CENTRE, Count, Op, TRUE, Term, Var};

/// A bound on all distances that a conjunct `∀x ∀y ψ` sets, by being false for y far from x.
pub fn diameter(arena: &Arena, term: Term) -> Result<Option<u64>> {
    let stage = Localizer::new(arena, &TiesOnly);
    let some = |term: Term| {
        let is_plain = |count: &Count| count.threshold == 1 && !term.is_negated();
        arena.as_count(term).filter(is_plain)
    };
    let mut bounds = Vec::new();
    for part in arena.conjuncts(term) {
        let Some(outer) = some(!part) else { continue };
        let x = arena.fresh(part);
        let Some(inner) = some(arena.open(&outer, x)?) else {
            continue;
        };
        let y = x.next();
        let body = stage.localize(arena.open(&inner, y)?)?;
        let (far, balls) = stage.far_part(y, body, stage.contacts.of(body, y)?)?;
        if far == TRUE {
            bounds.extend(balls.first().map(|ball| ball.radius));
        }
    }
    Ok(bounds.into_iter().min())
}

/// That everything is within `radius` of the constant `middle`, and that `term` holds inside each
/// ball of that radius. It is localized. `term` must have no balls yet.
pub fn seen_from(arena: &Arena, term: Term, middle: Var, radius: u64) -> Result<Term> {
    let ball = Ball {
        radius,
        centre: CENTRE,
    };
    let holds = arena.and([
        arena.dist(CENTRE, middle, radius)?,
        inside(arena, term, ball, &Memo::default())?,
    ])?;
    Ok(!arena.count(1, CENTRE, None, !holds, &"z".into())?)
}

/// `term` with all its quantifiers over `ball`.
pub fn inside(arena: &Arena, term: Term, ball: Ball, memo: &Memo<Term, Term>) -> Result<Term> {
    let node = arena.node(term);
    let y = arena.fresh(term);
    let bounded = memo.get(term.positive(), || match &node.op {
        Op::Count(count) => {
            let body = inside(arena, arena.open(count, y)?, ball, memo)?;
            arena.count(count.threshold, y, Some(ball), body, &node.hint)
        }
        // A distance between two constants can be seen only from one of them.
        Op::Dist([a, b], radius @ 1..) if node.free.is_empty() => {
            let body = arena.and([arena.eq(y, *a)?, arena.dist(y, *b, *radius)?])?;
            arena.count(1, y, Some(ball), body, &node.hint)
        }
        _ => arena.rebuild(term.positive(), |part| inside(arena, part, ball, memo)),
    })?;
    Ok(bounded.signed(!term.is_negated()))
}
