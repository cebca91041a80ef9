//! What all parts of a derivation share: its claims so far, and the ways to state one about terms.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::claim::{Choice, Claim, Known, Rewrite};
use super::lemma::Lemma;
use super::spell::Speller;
use crate::base::{Result, Set};
use crate::locality::contact::{Balls, Whereabouts};
use crate::locality::group::Group;
use crate::locality::localize::Localizer;
use crate::logic::{Formula, Name};
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Term, Var, Vars};

/// One half of the claim that a term and its image are equivalent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The term implies its image.
    Forth,
    Back,
}

pub const BOTH: [Direction; 2] = [Direction::Forth, Direction::Back];

impl Direction {
    pub fn implication(self, term: Formula, image: Formula) -> Formula {
        match self {
            Direction::Forth => term.implies(image),
            Direction::Back => image.implies(term),
        }
    }

    /// Its own of two things that are in the order of `BOTH`.
    pub fn pick<T>(self, both: &[T; 2]) -> &T {
        &both[usize::from(self == Direction::Back)]
    }

    /// The direction for a part with this sign.
    pub fn signed(self, keep: bool) -> Direction {
        match (self == Direction::Forth) == keep {
            true => Direction::Forth,
            false => Direction::Back,
        }
    }
}

/// What a claim is about, so that it is made once.
#[derive(PartialEq, Eq, Hash)]
pub enum Subject {
    /// A leaf under a pass that needs no more to be said.
    Pass(Lemma, Term),
    /// A leaf, and whether it is asserted.
    Localized(Term, bool),
    /// By its address.
    Elimination(usize),
    Cut(Term, Whereabouts, Var, Balls),
    Separated(Term, Vars, Vars),
    /// A threshold, a test of a variable, the balls if there are any, and the term for it all.
    Counted(u64, Term, Var, Option<Balls>, Term),
    /// The number of elements under some pebbles.
    Among(Vec<Var>),
}

pub struct Deriver<'a> {
    pub arena: &'a Arena,
    pub stage: &'a Localizer<'a>,
    pub speller: Speller<'a>,
    /// The groups of the rule for far witnesses.
    pub groups: Vec<Group>,
    /// Where each pebble of stage 1 goes. Each depends only on earlier ones.
    pub choices: RefCell<BTreeMap<Var, Rc<Choice>>>,
    pub claims: RefCell<Vec<Claim>>,
    known: Memo<(Subject, Direction), Known>,
}

impl<'a> Deriver<'a> {
    pub fn new(stage: &'a Localizer<'a>, speller: Speller<'a>) -> Self {
        Deriver {
            arena: stage.arena,
            stage,
            speller,
            groups: stage.rule.groups(),
            choices: RefCell::default(),
            claims: RefCell::default(),
            known: Memo::default(),
        }
    }

    pub fn add(&self, claim: Claim) -> Known {
        let mut claims = self.claims.borrow_mut();
        let known = Known {
            number: claims.len(),
            context: claim.context[..].into(),
        };
        claims.push(claim);
        known
    }

    /// Adds a claim whose goal is `name(x̄) ↔ …`.
    pub fn rewrite(&self, claim: Claim) -> Rewrite {
        let variables = claim.goal.syntax.parts()[0].syntax.variables();
        Rewrite {
            variables: variables.into_iter().cloned().collect(),
            known: self.add(claim),
        }
    }

    /// A name that nothing else has.
    pub fn new_name(&self) -> Name {
        self.speller.name(self.arena.constant(None))
    }

    pub fn once(
        &self,
        subject: Subject,
        direction: Direction,
        claim: impl FnOnce() -> Result<Claim>,
    ) -> Result<Known> {
        self.arena.meter.step()?;
        (self.known).get((subject, direction), || Ok(self.add(claim()?)))
    }

    pub fn formula(&self, term: Term) -> Result<Formula> {
        self.speller.formula(term)
    }

    /// The name of a variable, as a list.
    pub fn all(&self, variable: Var) -> [Name; 1] {
        [self.speller.name(variable)]
    }

    pub fn link(&self, term: Term, image: Term, direction: Direction) -> Result<Formula> {
        Ok(direction.implication(self.formula(term)?, self.formula(image)?))
    }

    /// The claims about the leaves of `term` that give one about the whole in this direction.
    /// `claim` gets each leaf without its sign, its own direction, and that sign.
    pub fn leafwise(
        &self,
        term: Term,
        direction: Direction,
        claim: impl Fn(Term, Direction, bool) -> Result<Option<Known>>,
    ) -> Result<Vec<Known>> {
        let mut found = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![term];
        while let Some(part) = stack.pop() {
            self.arena.meter.step()?;
            let node = self.arena.node(part);
            let sign = !part.is_negated();
            if !seen.insert(part) {
                continue;
            }
            if node.op.is_leaf() {
                found.extend(claim(part.positive(), direction.signed(sign), sign)?);
            } else {
                stack.extend(node.op.parts().iter().map(|own| own.signed(sign)));
            }
        }
        Ok(found)
    }

    /// The names of the leaves in `term`, at any depth, that are in none of the `older` terms.
    pub fn new_leaves(&self, term: Term, older: &[Term]) -> Result<Vec<Formula>> {
        let below = |own: Term| self.arena.below(own, |_| true);
        let old: Set<Term> = older.iter().flat_map(|&own| below(own)).collect();
        let mut parts = self.arena.below(term, |_| true);
        parts.retain(|&own| !old.contains(&own) && self.arena.node(own).op.is_leaf());
        parts.into_iter().map(|own| self.formula(own)).collect()
    }

    /// The same for the outermost leaves.
    pub fn new_outer_leaves(&self, term: Term, older: &[Term]) -> Result<Vec<Formula>> {
        let leaves = |own: Term| self.arena.leaves(own);
        let old: Set<Term> = older.iter().flat_map(|&own| leaves(own)).collect();
        let new = leaves(term).into_iter().filter(|own| !old.contains(own));
        new.map(|own| self.formula(own)).collect()
    }

    /// That y is one of the pebbles.
    pub fn is_among(&self, y: Var, pebbles: &[Var]) -> Formula {
        Formula::or(pebbles.iter().map(|&own| self.speller.near(own, y, 0)))
    }

    pub fn are_distinct(&self, pebbles: &[Var]) -> Formula {
        let is_new = |j: usize| !self.is_among(pebbles[j], &pebbles[..j]);
        Formula::and((1..pebbles.len()).map(is_new))
    }
}
