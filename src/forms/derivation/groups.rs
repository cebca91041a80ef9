//! What is known of pebbles that lie on different elements of a kind while those last.
//!
//! See "Groups and their rules" and "The sentinel" in docs/lemmas.md.

use std::rc::Rc;

use super::claim::{Choice, Claim, Known};
use super::counts::{Elements, surplus};
use super::deriver::Deriver;
use super::lemma::Lemma;
use crate::base::Result;
use crate::logic::Formula;
use crate::term::node::{CENTRE, Term, Var};

/// The pebbles that mark the elements of one kind.
pub struct Marking<'a> {
    deriver: &'a Deriver<'a>,
    kind: Term,
    pebbles: Vec<Var>,
    pub choices: Vec<Rc<Choice>>,
    /// Entry j − 1: if there are j elements, the first j pebbles mark them.
    filled: Vec<Known>,
    /// Entry j − 1: if the first j do not, the last of them is not needed, and repeats another.
    exhausted: Vec<Known>,
}

impl<'a> Marking<'a> {
    /// If the third pebble finds no element, it has a `third` option before repeating the first.
    pub fn new(
        deriver: &'a Deriver<'a>,
        kind: Term,
        pebbles: &[Var],
        third: Option<Formula>,
    ) -> Result<Self> {
        let mut marking = Marking {
            deriver,
            kind,
            pebbles: pebbles.into(),
            choices: Vec::new(),
            filled: Vec::new(),
            exhausted: Vec::new(),
        };
        for (place, &pebble) in pebbles.iter().enumerate() {
            let is_new = !deriver.is_among(pebble, &pebbles[..place]);
            let mut options = vec![Formula::and([deriver.is_of(pebble, kind)?, is_new])];
            options.extend(third.clone().filter(|_| place == 2));
            options.extend((place > 0).then(|| deriver.is_among(pebble, &pebbles[..1])));
            marking.extend(deriver.choice(pebble, options)?)?;
        }
        Ok(marking)
    }

    fn elements(&self) -> Result<Elements<'a>> {
        self.deriver.satisfying(CENTRE, self.kind)
    }

    /// That the first pebbles lie on different elements of the kind.
    pub fn marks(&self, count: usize) -> Result<Formula> {
        let first = &self.pebbles[..count];
        let members = first.iter().map(|&own| self.deriver.is_of(own, self.kind));
        let mut parts = members.collect::<Result<Vec<_>>>()?;
        parts.push(self.deriver.are_distinct(first));
        Ok(Formula::and(parts))
    }

    /// That z is under one of the first pebbles, if it is of the kind.
    fn covers(&self, count: usize) -> Result<Formula> {
        let is_among = self.deriver.is_among(CENTRE, &self.pebbles[..count]);
        Ok(self.deriver.formula(self.kind)?.implies(is_among))
    }

    fn extend(&mut self, choice: Rc<Choice>) -> Result<()> {
        let deriver = self.deriver;
        let before = &self.pebbles[..self.choices.len()];
        let count = before.len() + 1;
        let threshold = count as u64;
        let all = self.elements()?;
        let many = [(&all, threshold)];

        let goal = all.at_least(threshold).implies(self.marks(count)?);
        let mut filled = Claim::new(Lemma::Groups, goal).reading([&choice.placed]);
        if let Some(last) = self.filled.last() {
            filled = filled
                .using([last, &deriver.few_under(before)?])
                .counting(surplus(&many, &[(&deriver.under(before), threshold)]))
                .counting(surplus(&many, &[(&all, threshold - 1)]));
        }
        let repeats = (count > 1).then(|| !deriver.are_distinct(&self.pebbles[..count]));
        let is_needless = Formula::and([self.covers(count - 1)?].into_iter().chain(repeats));
        let exhausted = Claim::new(Lemma::Groups, (!self.marks(count)?).implies(is_needless))
            .reading([&choice.placed])
            .using_for_all(&deriver.all(CENTRE), self.exhausted.last());
        self.filled.push(deriver.add(filled));
        self.exhausted.push(deriver.add(exhausted));
        self.choices.push(choice);
        Ok(())
    }

    /// The claims that settle whether there are so many elements. They speak of any z.
    pub fn lemmas(&self, threshold: u64) -> Result<Vec<Known>> {
        let deriver = self.deriver;
        let size = self.pebbles.len();
        let count = size.min(threshold as usize);
        let all = self.elements()?;
        let mut found = Vec::new();
        if count > 0 {
            let enough = self.marks(count)?.implies(all.at_least(count as u64));
            found.push(deriver.add(Claim::new(Lemma::Groups, enough)));
            found.push(self.filled[count - 1].clone());
            found.push(self.exhausted[count - 1].clone());
        }
        if threshold > size as u64 {
            let no_more = [self.marks(size)?, !all.at_least(size as u64 + 1)];
            let goal = Formula::and(no_more).implies(self.covers(size)?);
            found.push(deriver.add(Claim::new(Lemma::Groups, goal)));
        }
        Ok(found)
    }
}
