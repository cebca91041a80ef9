//! A constant that is known to be of a kind is one of its elements: where β(c) holds, `∃≥k y β` is
//! `∃≥k−1 y (β ∧ y ≠ c)`.
//!
//! See "Known elements" in docs/lemmas.md.

use std::cell::RefCell;

use super::tuning::{MAX_KNOWING_CONJUNCTS, MAX_KNOWN};
use crate::base::Result;
use crate::term::arena::Arena;
use crate::term::node::{FALSE, Term, Var};

pub struct Discounted {
    pub term: Term,
    pub lowerings: Vec<Lowering>,
}

/// A sentence is `result`, where the constants are different elements of its kind.
pub struct Lowering {
    pub sentence: Term,
    pub constants: Vec<Var>,
    pub result: Term,
}

/// An equivalent term, whose thresholds leave out the constants that its conjuncts show to count.
/// It must have no balls yet.
pub fn discount(arena: &Arena, term: Term) -> Result<Discounted> {
    let lowerings = RefCell::new(Vec::new());
    let mut parts = arena.conjuncts(term);
    let mut constants = arena.constants(term);
    constants.truncate(MAX_KNOWN);
    if constants.is_empty() || !(2..=MAX_KNOWING_CONJUNCTS).contains(&parts.len()) {
        let lowerings = Vec::new();
        return Ok(Discounted { term, lowerings });
    }
    for i in 0..parts.len() {
        let part = parts.remove(i);
        let facts = arena.and(parts.iter().copied())?;
        let image = |own: Term| {
            let lowering = lowered(arena, own, facts, &constants)?;
            let result = lowering.as_ref().map(|own| own.result);
            let lowering = lowering.filter(|own| !own.constants.is_empty());
            lowerings.borrow_mut().extend(lowering);
            Ok(result)
        };
        parts.insert(i, arena.replace(part, &image)?);
    }
    Ok(Discounted {
        term: arena.and(parts)?,
        lowerings: lowerings.take(),
    })
}

/// What an outermost quantifier is where the `facts` hold. Nothing if `term` is no quantifier.
fn lowered(arena: &Arena, term: Term, facts: Term, constants: &[Var]) -> Result<Option<Lowering>> {
    let Some(count) = arena.as_count(term) else {
        return Ok(None);
    };
    let y = arena.fresh(term);
    let mut kind = arena.open(&count, y)?;
    let mut threshold = count.threshold;
    let mut known = Vec::new();
    for &constant in constants {
        if threshold > 0 && arena.and([facts, !arena.rename(kind, y, constant)?])? == FALSE {
            kind = arena.and([kind, !arena.eq(y, constant)?])?;
            threshold -= 1;
            known.push(constant);
        }
    }
    let hint = &arena.node(term).hint;
    Ok(Some(Lowering {
        sentence: term,
        constants: known,
        result: arena.count(threshold, y, None, kind, hint)?,
    }))
}
