//! Where the pebbles go.
//!
//! Each pebble has a list of options, which may speak of earlier pebbles. It lies on an element
//! that meets the first option that any element meets, and anywhere if there is none. There always
//! is such a place, by logic alone.
//!
//! See "Picking" in docs/lemmas.md.

use std::rc::Rc;

use super::claim::{Choice, Claim};
use super::counts::SPARE;
use super::deriver::Deriver;
use super::lemma::Lemma;
use crate::base::{Fault, Result};
use crate::locality::group::{Group, Picking};
use crate::logic::Formula;
use crate::term::node::{CENTRE, Term, Var};

impl Deriver<'_> {
    pub fn choice(&self, pebble: Var, options: Vec<Formula>) -> Result<Rc<Choice>> {
        let mut body = None;
        for option in options.into_iter().rev() {
            let none = !self.elements(pebble, option.clone()).at_least(1);
            let otherwise = Formula::and([none].into_iter().chain(body));
            body = Some(Formula::or([option, otherwise]));
        }
        let body = body.unwrap_or_else(|| Formula::truth(true));
        let placed = self.speller.sealed("θ", body)?;
        let some = self.elements(pebble, placed.clone()).at_least(1);
        Ok(Rc::new(Choice {
            pebble: self.speller.name(pebble),
            exists: self.add(Claim::new(Lemma::Picking, some).opening([&placed])),
            placed,
        }))
    }

    /// The choice of a pebble of stage 1, which is made only once.
    pub fn early_choice(
        &self,
        pebble: Var,
        options: impl FnOnce() -> Result<Vec<Formula>>,
    ) -> Result<Rc<Choice>> {
        if let Some(known) = self.choices.borrow().get(&pebble) {
            return Ok(known.clone());
        }
        let choice = self.choice(pebble, options()?)?;
        self.choices.borrow_mut().insert(pebble, choice.clone());
        Ok(choice)
    }

    /// That a pebble is of a kind.
    pub fn is_of(&self, pebble: Var, kind: Term) -> Result<Formula> {
        self.speller.formula_about(kind, CENTRE, pebble)
    }

    /// The choice of a pebble that a rule for far witnesses has brought in.
    pub fn pick(&self, pebble: Var) -> Result<Rc<Choice>> {
        self.early_choice(pebble, || {
            for group in &self.groups {
                if let Some(place) = group.pebbles.iter().position(|&own| own == pebble) {
                    return self.options(group, place);
                }
            }
            Err(Fault::Internal.error("a pebble belongs to no group"))
        })
    }

    fn options(&self, group: &Group, place: usize) -> Result<Vec<Formula>> {
        let pebble = group.pebbles[place];
        let before = &group.pebbles[..place];
        let pick = |kind: Term, taken: &[Var], rivals: &[Var]| -> Result<Formula> {
            let apart = |&own: &Var| !self.speller.near(own, pebble, group.apart);
            let is_new = taken.iter().map(|&own| !self.speller.near(own, pebble, 0));
            let parts = [self.is_of(pebble, kind)?].into_iter().chain(is_new);
            Ok(Formula::and(parts.chain(rivals.iter().map(apart))))
        };
        let mut options = Vec::new();
        let mut first = before.first();
        let mut is_alone = false;
        match &group.picking {
            Picking::Layer { earlier } => {
                is_alone = earlier.is_empty();
                options.push(pick(group.kind, earlier, before)?);
                first = first.or(earlier.first());
            }
            Picking::Chain { stricter, common } => {
                is_alone = stricter.is_empty();
                for &kind in stricter.iter().chain([&group.kind]) {
                    options.push(pick(kind, &[], before)?);
                }
                if place == 0 && *common != group.kind {
                    options.push(self.is_of(pebble, *common)?);
                }
            }
            Picking::Layers { width, .. } => {
                let (earlier, own) = before.split_at(place - place % width);
                if !own.is_empty() {
                    options.push(pick(group.kind, earlier, own)?);
                }
                options.push(pick(group.kind, before, &[])?);
            }
            Picking::Counted => options.push(pick(group.kind, before, &[])?),
        }
        // The lemma on a witness of the centre's own kind wants two picks wherever there can be.
        if is_alone && place == 0 {
            let is_apart = !self.speller.near(pebble, SPARE, group.apart);
            let partner = Formula::and([self.is_of(SPARE, group.kind)?, is_apart]);
            let partner = self.elements(SPARE, partner).at_least(1);
            options.insert(0, Formula::and([self.is_of(pebble, group.kind)?, partner]));
        }
        options.extend(first.map(|&own| self.speller.near(own, pebble, 0)));
        Ok(options)
    }
}
