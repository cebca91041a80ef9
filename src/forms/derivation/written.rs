//! The claims on a term as it is written, and on the edits that shorten a written matrix.
//!
//! The writer only regroups and names parts, which the prover follows by their likeness. Its one
//! argument is the lemma on full balls in docs/lemmas.md.

use super::claim::{Claim, Known, provided, renamed};
use super::counts::{SPARE, surplus};
use super::deriver::{BOTH, Deriver};
use super::lemma::Lemma;
use super::merge::Form;
use crate::base::{Result, Set};
use crate::forms::shorten::{Shortcut, Warrant};
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};
use crate::proof::Rule;
use crate::prove::guided::Approach;
use crate::term::node::{Ball, CENTRE, Count, TRUE, Term};

/// That a normal form is equivalent to the input.
pub struct Equivalent {
    pub form: Form,
    /// The input implies `is_true`.
    pub forth: Known,
    /// `holds` implies the input.
    pub back: Known,
}

impl Deriver<'_> {
    /// Lets a claim follow the writer on some terms.
    pub fn as_written(&self, mut claim: Claim, terms: &[Term]) -> Result<Claim> {
        let mut seen = Set::default();
        for part in terms
            .iter()
            .flat_map(|&own| self.arena.below(own, |_| true))
        {
            let Some(Count {
                threshold,
                ball: Some(Ball { radius, .. }),
                body: TRUE,
                ..
            }) = self.arena.as_count(part)
            else {
                continue;
            };
            for narrow in [threshold - 1, threshold].map(|own| own.min(radius)) {
                if seen.insert([threshold, radius, narrow]) {
                    let lemmas = self.full_ball(threshold, radius, narrow)?;
                    let goal = self.claims.borrow()[lemmas[0].number].goal.clone();
                    let [name, others] = goal.syntax.parts() else {
                        unreachable!("each half is an implication")
                    };
                    let same = Claim::new(Lemma::Logic, name.clone().iff(others.clone()));
                    claim = claim.using_for_all(&self.all(CENTRE), [&self.add(same.using(&lemmas))]);
                }
            }
        }
        Ok(claim.by(Approach::Likeness))
    }

    /// A ball has k elements just if a narrow one has k − 1 besides the centre.
    fn full_ball(&self, k: u64, radius: u64, narrow: u64) -> Result<Vec<Known>> {
        let arena = self.arena;
        let y = CENTRE.next();
        let around = |radius: u64| Ball {
            radius,
            centre: CENTRE,
        };
        let ball = |radius: u64| self.nearby(y, &[around(radius)], TRUE);
        let name = self.formula(arena.count(k, y, Some(around(radius)), TRUE, &"y".into())?)?;
        let others = self.nearby(y, &[around(narrow)], !arena.eq(CENTRE, y)?)?;
        let centre = self.under(&[CENTRE]);
        let [forth, back] = BOTH.map(|direction| {
            let goal = direction.implication(name.clone(), others.at_least(k - 1));
            Claim::new(Lemma::FullBalls, goal).opening([&name])
        });
        let back = back.using([&self.many_under(&[CENTRE])?]).counting(surplus(
            &[(&others, k - 1), (&centre, 1)],
            &[(&ball(radius)?, k)],
        ));
        let mut forth = forth.using([&self.few_under(&[CENTRE])?]).counting(surplus(
            &[(&ball(narrow)?, k)],
            &[(&others, k - 1), (&centre, 2)],
        ));
        if narrow == radius {
            return Ok(vec![self.add(forth), self.add(back)]);
        }

        // An element beyond the narrow ball has a path to the centre, with one at each distance.
        let is_between = |inner: u64, outer: u64| {
            let is_near = |radius: u64| self.speller.near(CENTRE, y, radius);
            Formula::and([is_near(outer), !is_near(inner)])
        };
        let shell = |inner: u64, outer: u64| self.elements(y, is_between(inner, outer));
        let [z, end, middle] = [CENTRE, y, SPARE].map(|own| self.speller.name(own));
        let mut shells = vec![[narrow, radius]];
        while let Some(&[inner, outer]) = shells.last().filter(|own| own[1] > 1) {
            let next = match outer - inner {
                1 => [inner - 1, inner],
                _ => [inner, (inner + outer).div_ceil(2)],
            };
            let near =
                |a: &Name, b: &Name, radius| Syntax::Dist(a.clone(), b.clone(), radius).into();
            let halves = [
                near(&z, &middle, next[1]),
                near(&middle, &end, outer - next[1]),
            ];
            let midpoint = self.elements(SPARE, Formula::and(halves)).at_least(1);
            let goal = is_between(inner, outer).implies(shell(next[0], next[1]).at_least(1));
            let step = Claim::new(Lemma::FullBalls, goal)
                .stepping(near(&z, &end, outer), vec![(Rule::Midpoint, midpoint)]);
            let goal =
                (shell(inner, outer).at_least(1)).implies(shell(next[0], next[1]).at_least(1));
            let step =
                Claim::new(Lemma::Logic, goal).using_for_all(&self.all(y), [&self.add(step)]);
            forth = forth.using([&self.add(step)]);
            shells.push(next);
        }
        for j in 1..=narrow {
            let parts = [(&ball(j - 1)?, j), (&shell(j - 1, j), 1)];
            forth = forth.counting(surplus(&parts, &[(&ball(j)?, j + 1)]));
        }
        let forth = forth
            .counting(surplus(
                &[(&ball(narrow)?, narrow + 1)],
                &[(&ball(narrow)?, k)],
            ))
            .counting(surplus(&[(&ball(radius)?, k)], &[(&ball(narrow)?, k)]));
        Ok(vec![self.add(forth), self.add(back)])
    }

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

    /// The equivalence after an edit of the matrix `before`, which speaks of `centre`. `input` is
    /// the input as a sealed name, and as it is written.
    pub fn shortened(
        &self,
        old: &Equivalent,
        before: &Formula,
        shortcut: &Shortcut,
        centre: &Name,
        [input, written]: [&Formula; 2],
    ) -> Result<Equivalent> {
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
                let new_name = |_| self.speller.name(self.arena.constant(None));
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
        let new_place = |_| self.speller.name(self.arena.constant(None));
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
