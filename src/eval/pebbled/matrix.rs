//! The matrix of a normal form as a term, and the questions that are asked of its parts.
//!
//! The free variables, the pebbles and the centre z are open variables, in that order. A part is
//! *outer* if it mentions neither z nor a variable that is bound around it. A pebble is *entangled*
//! if it shares an atom with such a variable, except an equality with z outside all quantifiers.

use std::collections::BTreeSet;

use crate::base::{Map, Result, Set};
use crate::logic::shape::Bsnf;
use crate::logic::{Def, Name};
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Op, TRUE, Term, Terms, Var, Vars};
use crate::term::read::Reading;

type Image<'i> = &'i dyn Fn(Term) -> Result<Option<Term>>;

pub struct Matrix<'a> {
    pub arena: &'a Arena,
    pub term: Term,
    /// Sorted.
    pub pebbles: Vec<Var>,
    pub centre: Var,
    /// The number of elements.
    pub size: usize,
}

impl<'a> Matrix<'a> {
    pub fn read(arena: &'a Arena, def: &Def, shape: &Bsnf, size: usize) -> Result<Self> {
        let open = |i: usize| Var::Open(i as u32 + 1);
        let free = def.parameters.len();
        let pebbles = free..free + shape.pebbles.len();
        // Of two variables with one name the later is meant.
        let names = def.parameters.iter().chain(&shape.pebbles);
        let meanings: Map<&Name, Var> = names.chain([&shape.centre]).zip((0..).map(open)).collect();
        let written = Def::new("matrix", None, shape.matrix.clone())?;
        let arguments: Vec<Var> = written.parameters.iter().map(|v| meanings[v]).collect();
        Ok(Matrix {
            arena,
            term: Reading::new(arena).call(&written, &arguments)?,
            centre: open(pebbles.end),
            pebbles: pebbles.map(open).collect(),
            size,
        })
    }

    /// The position of a variable among the pebbles.
    pub fn number(&self, variable: Var) -> Option<usize> {
        self.pebbles.binary_search(&variable).ok()
    }

    pub fn is_pebble(&self, variable: Var) -> bool {
        self.number(variable).is_some()
    }

    pub fn pebbles_in(&self, term: Term) -> Vec<Var> {
        let node = self.arena.node(term);
        let free = node.free.iter().copied();
        free.filter(|&v| self.is_pebble(v)).collect()
    }

    pub fn has_pebbles(&self, term: Term) -> bool {
        let node = self.arena.node(term);
        node.free.iter().any(|&v| self.is_pebble(v))
    }

    /// The free variables of the form that a term mentions.
    pub fn parameters_in(&self, term: Term) -> Vars {
        let node = self.arena.node(term);
        let outer = node.free.iter().copied().filter(|&v| v < self.centre);
        outer.filter(|&v| !self.is_pebble(v)).collect()
    }

    pub fn is_outer(&self, term: Term) -> bool {
        let node = self.arena.node(term);
        node.free.last().is_none_or(|&last| last < self.centre)
    }

    /// The ends of an equality, whatever its sign. The lower comes first.
    pub fn ends(&self, term: Term) -> Option<[Var; 2]> {
        match self.arena.node(term).op {
            Op::Dist(ends, 0) => Some(ends),
            _ => None,
        }
    }

    /// The ends of an equality between two pebbles, whatever its sign.
    pub fn compared(&self, term: Term) -> Option<[Var; 2]> {
        let are_pebbles = |ends: &[Var; 2]| ends.iter().all(|&v| self.is_pebble(v));
        self.ends(term).filter(are_pebbles)
    }

    /// The variable that an equality compares with z, whatever its sign.
    pub fn met(&self, term: Term) -> Option<Var> {
        let [other, last] = self.ends(term)?;
        (last == self.centre).then_some(other)
    }

    /// All variables that a term compares with z outside its quantifiers.
    pub fn all_met(&self, term: Term) -> Vec<Var> {
        let leaves = self.arena.leaves(term).into_iter();
        leaves.filter_map(|leaf| self.met(leaf)).collect()
    }

    /// A term where z is none of the `variables`.
    pub fn elsewhere(&self, term: Term, variables: &[Var]) -> Result<Term> {
        let apart = |&v: &Var| Ok(!self.arena.eq(v, self.centre)?);
        let facts = variables.iter().map(apart).collect::<Result<Terms>>()?;
        self.arena.assume(term, &facts)
    }

    /// That `count` or more values of z satisfy `body`.
    pub fn at_least(&self, count: usize, body: Term) -> Result<Term> {
        let hint = "z".into();
        self.arena
            .count(count as u64, self.centre, None, body, &hint)
    }

    pub fn everywhere(&self, body: Term) -> Result<Term> {
        let parts = self.arena.conjuncts(body);
        self.arena.all(parts, |part| Ok(!self.at_least(1, !part)?))
    }

    /// The parts of a term from the top down, each with the signs under which it counts there.
    /// Parts that `enter` rejects are listed but not entered.
    pub fn signed_parts(&self, term: Term, enter: impl Fn(Term) -> bool) -> Result<Vec<Term>> {
        let mut found = vec![term];
        let mut seen = Set::default();
        let mut next = 0;
        while let Some(&own) = found.get(next) {
            if enter(own) {
                let node = self.arena.node(own);
                self.arena.meter.spend(node.op.parts().len())?;
                let parts = node.op.parts().iter();
                let signed = parts.map(|part| part.signed(!own.is_negated()));
                found.extend(signed.filter(|&part| seen.insert(part)));
            }
            next += 1;
        }
        Ok(found)
    }

    pub fn entangled(&self, term: Term) -> BTreeSet<Var> {
        let mut found = BTreeSet::new();
        let is_inner = |last: &Var| *last >= self.centre;
        for leaf in self.arena.leaves(term) {
            if self.met(leaf).is_some() {
                continue;
            }
            let parts = self
                .arena
                .below(leaf, |node| node.free.last().is_some_and(is_inner));
            for part in parts.into_iter().filter(|&part| !self.is_outer(part)) {
                let node = self.arena.node(part);
                found.extend(node.op.variables().iter().filter(|&&v| self.is_pebble(v)));
            }
        }
        found
    }

    /// `term` with the `image` of each outermost part that has one. `image` gets a part with the
    /// sign under which it counts, so if all images imply their parts, the result implies `term`;
    /// and the same for consequences.
    pub fn replaced(&self, term: Term, image: Image) -> Result<Term> {
        self.replace(term, image, &Memo::default())
    }

    fn replace(&self, term: Term, image: Image, memo: &Memo<Term, Term>) -> Result<Term> {
        let sign = !term.is_negated();
        memo.get(term, || match image(term)? {
            Some(new) => Ok(new),
            None => self.arena.rebuild(term, |part| {
                Ok(self.replace(part.signed(sign), image, memo)?.signed(sign))
            }),
        })
    }

    /// A consequence of the matrix that mentions no pebble.
    pub fn without_pebbles(&self) -> Result<Term> {
        self.weakened(self.term, |part| !self.has_pebbles(part))
    }

    /// A consequence of `term` in which no pebble is entangled.
    pub fn disentangled(&self, term: Term) -> Result<Term> {
        let is_kept = |part: Term| self.is_outer(part) || !self.has_pebbles(part);
        self.replaced(term, &|part| {
            if is_kept(part) || self.met(part).is_some() {
                return Ok(Some(part));
            }
            let is_leaf = self.arena.node(part).op.is_leaf();
            is_leaf.then(|| self.weakened(part, is_kept)).transpose()
        })
    }

    /// `term` with the value that helps it for each atom outside the parts that are kept.
    fn weakened(&self, term: Term, is_kept: impl Fn(Term) -> bool) -> Result<Term> {
        self.replaced(term, &|part| {
            if is_kept(part) {
                return Ok(Some(part));
            }
            Ok(self.arena.node(part).op.parts().is_empty().then_some(TRUE))
        })
    }
}
