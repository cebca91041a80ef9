//! Structures with one element, on which all pebbles are equal and so can choose nothing.
//!
//! There a formula depends only on the labels and loops of that element. Often "equal" can be given
//! a meaning that is right anyway. If not, and no other structure needs all pebbles equal, that
//! placement is a case of its own. As a last resort a flag swaps its two meanings by those labels;
//! with two elements or more it can still say either. So one element never costs a pebble.
//!
//! See "One element" in docs/lemmas.md.

use std::rc::Rc;

use super::origin::{Origin, Source};
use super::parts::{Case, Line, Parts, Says};
use crate::base::Result;
use crate::term::arena::{Arena, Memo};
use crate::term::node::{CENTRE, FALSE, Op, TRUE, Term, Var};

/// A matrix as it is written, and as it came about.
#[derive(Clone)]
pub struct Built {
    pub parts: Parts,
    pub origin: Rc<Origin>,
}

impl Built {
    pub fn of(arena: &Arena, case: Case, source: Source) -> Result<Self> {
        Ok(Built {
            origin: Origin::new(case.term(arena)?, source),
            parts: Parts::Case(case),
        })
    }

    /// The first side where the test holds, and the second elsewhere.
    pub fn choice(
        arena: &Arena,
        test: Term,
        chooser: Option<Var>,
        [yes, no]: [Built; 2],
    ) -> Result<Self> {
        let matrix = arena.choose(test, yes.origin.matrix, no.origin.matrix)?;
        let source = Source::Choice {
            test,
            chooser,
            sides: [yes.origin, no.origin],
        };
        Ok(Built {
            parts: Parts::choice(test, yes.parts, no.parts),
            origin: Origin::new(matrix, source),
        })
    }
}

pub struct Single<'a> {
    pub arena: &'a Arena,
    values: Memo<Term, Term>,
}

impl<'a> Single<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Single {
            arena,
            values: Memo::default(),
        }
    }

    /// `term` on a structure whose only element is z.
    pub fn value(&self, term: Term) -> Result<Term> {
        let arena = self.arena;
        let value = self
            .values
            .get(term.positive(), || match &arena.node(term).op {
                Op::Rel(name, variables) => {
                    arena.rel(name, variables.iter().map(|_| CENTRE).collect())
                }
                Op::Dist(..) => Ok(TRUE),
                Op::Count(count) if count.threshold == 1 => self.value(count.body),
                Op::Count(_) => Ok(FALSE),
                _ => arena.rebuild(term.positive(), |part| self.value(part)),
            })?;
        Ok(value.signed(!term.is_negated()))
    }

    /// Whether `premise` implies `conclusion` on all structures with one element.
    pub fn implies(&self, premise: Term, conclusion: Term) -> Result<bool> {
        Ok(!self.arena.is_consistent(
            self.arena
                .and([self.value(premise)?, !self.value(conclusion)?])?,
        )?)
    }

    /// The case that `pebble` is the only element, and that one of the `terms` holds.
    pub fn case(&self, pebble: Var, terms: &[Term]) -> Result<Built> {
        let arena = self.arena;
        let value = arena.any(terms, |&term| self.value(term))?;
        let test = arena.and([arena.eq(CENTRE, pebble)?, value])?;
        let case = Case {
            lines: vec![Line::plain(test, Says::Alone)],
            seats: Vec::new(),
        };
        Built::of(arena, case, Source::Alone)
    }

    /// A matrix for `term` on two elements or more, with a case for one element added. That needs
    /// the matrix to be false where z and all its constants are equal.
    pub fn with_own_case(&self, term: Term, rest: Built) -> Result<Option<Built>> {
        let arena = self.arena;
        let matrix = rest.origin.matrix;
        let constants = arena.constants(matrix);
        let [first, _, ..] = constants[..] else {
            return Ok(None);
        };
        let together = arena.move_constants(matrix, &|_| first)?;
        if arena.rename(together, first, CENTRE)? != FALSE {
            return Ok(None);
        }
        let are_equal = arena.all(&constants[1..], |&other| arena.eq(first, other))?;
        let own = self.case(first, &[term])?;
        Built::choice(arena, are_equal, None, [own, rest]).map(Some)
    }

    /// A test that `pebble` can make true or false once `anchor` is placed. On one element z it is
    /// `alone`.
    pub fn flag(&self, pebble: Var, anchor: Var, alone: Term) -> Result<Term> {
        let alone = self.arena.rename(alone, CENTRE, anchor)?;
        self.arena
            .choose(self.arena.eq(pebble, anchor)?, alone, !alone)
    }
}
