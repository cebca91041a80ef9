//! The claims by which one matrix takes the place of another: the written one, and then each edit.
//!
//! See "Shortening" in docs/lemmas.md. The prover finds the proofs of an edit again.

use super::claim::{Claim, Known, provided, renamed};
use super::deriver::{BOTH, Deriver};
use super::lemma::Lemma;
use super::merge::Form;
use super::reading::Input;
use crate::base::Result;
use crate::forms::shorten::{Shortcut, Warrant};
use crate::logic::{Def, Formula, Name, Quantifier};
use crate::proof::Rule;
use crate::prove::guided::Approach;

/// That a normal form is equivalent to the input.
pub struct Equivalent {
    pub form: Form,
    /// The input implies `is_true`.
    pub forth: Known,
    /// `holds` implies the input.
    pub back: Known,
}

impl Deriver<'_> {
    /// The same equivalence for another form, whose matrix implies the old one, or else the input
    /// if it is `sound`. `keeps` takes a placement for the old to one for the new, by moving some
    /// pebbles.
    pub fn replaced(
        &self,
        old: &Equivalent,
        form: Form,
        input: &Formula,
        keeps: &Known,
        sound: &Known,
    ) -> Equivalent {
        let goal = input.clone().implies(form.is_true.clone());
        let forth = old
            .form
            .placed_at(&old.form.pebbles, Claim::new(Lemma::Logic, goal));
        let back = Claim::new(Lemma::Logic, form.holds.clone().implies(input.clone()));
        Equivalent {
            forth: self.add(form.shown_by(&form.pebbles, forth.using([&old.forth, keeps]))),
            back: self.add(back.using([sound, &old.back])),
            form,
        }
    }

    /// The equivalence after an edit of the matrix `before`, which speaks of `centre`.
    pub fn shortened(
        &self,
        old: &Equivalent,
        before: &Formula,
        shortcut: &Shortcut,
        centre: &Name,
        input: &Input,
    ) -> Result<Equivalent> {
        let Input {
            name: input,
            written,
            ..
        } = input;
        let closed = |own: &Formula| own.clone().quantified(Quantifier::Forall, centre, None);
        let [before, after] = [before, &shortcut.matrix].map(closed);
        let mut pebbles = old.form.pebbles.clone();
        pebbles.retain(|own| after.free().contains(own));
        let form = Form::new(self, pebbles, after.clone())?;
        let names = [&old.form.holds, &form.holds];
        let [was, is] = names.map(Formula::clone);
        let by_search =
            |goal: Formula| self.add(Claim::new(Lemma::Shortening, goal).by(Approach::Search));
        let restated = |goal: Formula, known: &Known| {
            let claim = Claim::new(Lemma::Logic, goal)
                .opening(names)
                .opening([input]);
            self.add(claim.using([known]))
        };
        let sound = match &shortcut.warrant {
            Warrant::Stricter => restated(
                is.clone().implies(was.clone()),
                &by_search(after.clone().implies(before.clone())),
            ),
            Warrant::Sound => restated(
                is.clone().implies(input.clone()),
                &by_search(after.clone().implies(written.clone())),
            ),
            Warrant::Definition([old_body, new_body]) => {
                let is_edited = |def: &Def| def.body.id() == old_body.id();
                let edited = before.definitions(&|_| true).into_iter().find(is_edited);
                let edited = edited.expect("the matrix had the definition");
                // Its variables get names that nothing else has.
                let new_name = |_| self.new_name();
                let variables: Vec<Name> = edited.parameters.iter().map(new_name).collect();
                let pairs = edited.parameters.iter().cloned().zip(variables.clone());
                let new_body = renamed(new_body, &pairs.collect::<Vec<_>>());
                let same = by_search(edited.apply(&variables).iff(new_body));
                let [keeps, sound] = BOTH.map(|direction| {
                    let claim =
                        Claim::new(Lemma::Logic, direction.implication(was.clone(), is.clone()));
                    let claim = claim.by(Approach::Likeness).opening(names);
                    self.add(claim.using_for_all(&variables, [&same]))
                });
                return Ok(self.replaced(old, form, input, &keeps, &sound));
            }
        };
        let keeps = by_search(before.implies(after.clone().exists(&shortcut.moved)?));
        if shortcut.moved.is_empty() {
            let keeps = restated(was.implies(is), &keeps);
            return Ok(self.replaced(old, form, input, &keeps, &sound));
        }
        let is_true = form.is_true.clone();
        let new_place = |_| self.new_name();
        let places: Vec<Name> = shortcut.moved.iter().map(new_place).collect();
        let pairs: Vec<_> = shortcut.moved.iter().cloned().zip(places.clone()).collect();
        let moved = renamed(&after, &pairs);
        let image = |own: &Name| {
            pairs
                .iter()
                .find(|pair| pair.0 == *own)
                .map_or(own, |pair| &pair.1)
                .clone()
        };
        let all_places: Vec<Name> = form.pebbles.iter().map(image).collect();
        let claim = Claim::new(Lemma::Logic, provided([was], is_true))
            .stepping(
                after.exists(&shortcut.moved)?,
                vec![(Rule::Witness(places), moved)],
            )
            .opening(names)
            .using([&keeps]);
        let keeps = self.add(form.shown_by(&all_places, claim));
        Ok(self.replaced(old, form, input, &keeps, &sound))
    }
}
