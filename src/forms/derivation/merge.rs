//! The two directions for a whole matrix, along its origin.
//!
//! Each part of the origin is a normal form. Its matrix implies the input in every placement. On
//! two elements or more, a part that is true makes the next larger one true.
//!
//! See "Shared disjuncts" and "One element" in docs/lemmas.md.

use std::rc::Rc;

use super::claim::{Choice, Claim, Known, named, renamed};
use super::counts::SPARE;
use super::deriver::{Deriver, Direction, Subject};
use super::lemma::Lemma;
use super::placed::Stage2;
use super::reading::Input;
use crate::base::{Map, Result};
use crate::forms::bsnf::origin::{Mark, Origin, Source};
use crate::forms::bsnf::single::Single;
use crate::logic::{Formula, Name, Quantifier};
use crate::proof::Rule;
use crate::term::node::{CENTRE, Term, Var};

/// A normal form, under sealed names.
#[derive(Clone)]
pub struct Form {
    pub pebbles: Vec<Name>,
    /// That the matrix holds at all z.
    pub holds: Formula,
    /// That it does in some placement.
    pub is_true: Formula,
}

impl Form {
    pub fn new(deriver: &Deriver, pebbles: Vec<Name>, everywhere: Formula) -> Result<Self> {
        let holds = deriver.speller.sealed("ψ", everywhere)?;
        let is_true = (deriver.speller).sealed("ν", holds.clone().exists(&pebbles)?)?;
        Ok(Form {
            pebbles,
            holds,
            is_true,
        })
    }

    fn unfolded(&self) -> Formula {
        let def = named(&self.is_true).expect("it is a name");
        def.body.clone()
    }

    fn holds_at(&self, places: &[Name]) -> Formula {
        let pairs = self.pebbles.iter().cloned().zip(places.iter().cloned());
        renamed(&self.holds, &pairs.collect::<Vec<_>>())
    }

    /// Lets a claim name a placement, if there is one. The names must be new to it.
    pub fn placed_at(&self, places: &[Name], claim: Claim) -> Claim {
        let mut steps = vec![(Rule::Definition, self.unfolded())];
        if !places.is_empty() {
            steps.push((Rule::Witness(places.into()), self.holds_at(places)));
        }
        claim.stepping(self.is_true.clone(), steps)
    }

    /// Lets a claim know that a placement makes the form true.
    pub fn shown_by(&self, places: &[Name], claim: Claim) -> Claim {
        let mut steps = vec![(Rule::Definition, !self.unfolded())];
        if !places.is_empty() {
            steps.push((Rule::Instance(places.into()), !self.holds_at(places)));
        }
        claim.stepping(!self.is_true.clone(), steps)
    }
}

/// A part of an origin.
pub struct Part {
    pub form: Form,
    /// That `holds` implies the input.
    pub is_sound: Known,
}

pub struct Merge<'a> {
    deriver: &'a Deriver<'a>,
    free: &'a [Var],
    input: &'a Input,
    /// For the source of each layout, the claims by which it implies the input.
    sources: Map<Term, Vec<Known>>,
    pub two: Formula,
    single: Single<'a>,
    /// That `only` is the only element.
    alone: Formula,
    only: Var,
    /// The claims by which the source of a layout makes the whole true.
    pub ascents: Vec<Known>,
}

impl<'a> Merge<'a> {
    pub fn new(
        deriver: &'a Deriver<'a>,
        free: &'a [Var],
        input: &'a Input,
        sources: Map<Term, Vec<Known>>,
    ) -> Result<Self> {
        let speller = &deriver.speller;
        let only = deriver.arena.constant(None);
        let other = |own: Var| {
            deriver
                .elements(SPARE, !speller.near(own, SPARE, 0))
                .at_least(1)
        };
        Ok(Merge {
            deriver,
            free,
            input,
            sources,
            two: speller.sealed("two", deriver.elements(only, other(only)).at_least(1))?,
            single: Single::new(deriver.arena),
            alone: speller.sealed("alone", !other(only))?,
            only,
            ascents: Vec::new(),
        })
    }

    fn pebbles(&self, matrix: Term) -> Vec<Var> {
        let mut pebbles = self.deriver.arena.constants(matrix);
        pebbles.retain(|own| !self.free.contains(own));
        pebbles
    }

    pub fn part(&mut self, origin: &Origin) -> Result<Part> {
        let deriver = self.deriver;
        if let Source::Survivor(whole, others) = &origin.source {
            for other in others {
                let Part { form, .. } = self.part(other)?;
                let never = Claim::new(Lemma::Logic, !form.is_true.clone());
                let never = never.opening([&form.is_true, &form.holds]);
                self.ascents.push(deriver.add(never));
            }
            return self.part(whole);
        }
        let speller = &deriver.speller;
        let matrix = deriver.formula(origin.matrix)?;
        let everywhere = matrix.quantified(Quantifier::Forall, &speller.name(CENTRE), None);
        let form = Form::new(
            deriver,
            speller.names(&self.pebbles(origin.matrix)),
            everywhere,
        )?;
        let goal = form.holds.clone().implies(self.input.name.clone());
        let sound = |lemma: Lemma| Claim::new(lemma, goal).opening([&form.holds]);
        let is_sound = match &origin.source {
            Source::Placed(placed) => {
                let source = placed.layout.source;
                let mut stage = Stage2::new(deriver, placed, &form.holds, &self.two)?;
                let mut claim = sound(Lemma::Logic)
                    .using([&stage.is_sound()?])
                    .using(&self.sources[&source])
                    .discharging([&form.holds]);
                claim.open.clear();
                let goal = deriver.formula(source)?.implies(form.is_true.clone());
                let mut ascent = Claim::new(Lemma::Logic, goal);
                ascent = form.shown_by(&form.pebbles, ascent);
                self.ascents.push(stage.is_complete(origin.matrix, ascent)?);
                claim
            }
            Source::Alone => {
                let mut constants = deriver.arena.constants(origin.matrix).into_iter();
                let pebble = constants.next().unwrap_or(self.only);
                let pair = [self.only, pebble].map(|own| speller.name(own));
                let by_value = self.by_value(Direction::Back)?;
                (sound(Lemma::OneElement).opening([&self.alone]))
                    .using_renamed(&by_value, vec![pair.into()])
            }
            Source::Moved(inner, places) => {
                self.moved(&form, inner, places, sound(Lemma::Logic))?
            }
            Source::Choice {
                test,
                chooser,
                sides,
            } => {
                let mut claim = sound(Lemma::SharedDisjuncts);
                for (side, test) in sides.iter().zip([*test, !*test]) {
                    let part = self.part(side)?;
                    claim = claim.opening([&part.form.holds]).using([&part.is_sound]);
                    let is_free = |own: &Var| !self.pebbles(side.matrix).contains(own);
                    let mut choices = Vec::new();
                    if let Some(pebble) = chooser.filter(is_free) {
                        choices.push(deriver.choice(pebble, vec![deriver.formula(test)?])?);
                    }
                    if !matches!(side.source, Source::Alone) {
                        let places = &part.form.pebbles;
                        self.ascend(Lemma::SharedDisjuncts, [&part.form, &form], places, choices);
                    }
                }
                claim
            }
            Source::AllOrNone { all, none, marks } => {
                let [all, none] = [self.part(all)?, self.part(none)?];
                self.all_or_none(&form, [&all.form, &none.form], marks)?;
                (sound(Lemma::AllOrNone).opening([&all.form.holds, &none.form.holds]))
                    .using([&all.is_sound, &none.is_sound])
            }
            Source::Survivor(..) | Source::Never => sound(Lemma::Logic),
        };
        let is_sound = deriver.add(is_sound);
        Ok(Part { form, is_sound })
    }

    /// Adds the claim that the first form implies the second. Its pebbles are named `places`, and
    /// then the `choices` are made.
    fn ascend(
        &mut self,
        lemma: Lemma,
        [inner, outer]: [&Form; 2],
        places: &[Name],
        choices: Vec<Rc<Choice>>,
    ) {
        let deriver = self.deriver;
        let goal = inner.holds_at(places).implies(outer.holds.clone());
        let mut step = Claim::new(lemma, goal)
            .opening([&inner.holds, &outer.holds])
            .reading(choices.iter().map(|own| &own.placed));
        if lemma == Lemma::SharedDisjuncts && !choices.is_empty() {
            step = step.reading([&self.two]);
        }
        let goal = inner.is_true.clone().implies(outer.is_true.clone());
        let claim = inner.placed_at(places, Claim::new(Lemma::Logic, goal));
        let claim = claim.using([&deriver.add(step)]).choosing(&choices);
        self.ascents
            .push(deriver.add(outer.shown_by(&outer.pebbles, claim)));
    }

    fn moved(
        &mut self,
        form: &Form,
        inner: &Origin,
        places: &Map<Var, Var>,
        sound: Claim,
    ) -> Result<Claim> {
        let speller = &self.deriver.speller;
        let part = self.part(inner)?;
        let image = |own: Var| speller.name(places.get(&own).copied().unwrap_or(own));
        let places: Vec<Name> = self.pebbles(inner.matrix).into_iter().map(image).collect();
        self.ascend(Lemma::Logic, [&part.form, form], &places, Vec::new());
        let pairs = part.form.pebbles.iter().cloned().zip(places).collect();
        Ok((sound.opening([&part.form.holds])).using_renamed(&part.is_sound, pairs))
    }

    fn all_or_none(&mut self, form: &Form, [all, none]: [&Form; 2], marks: &[Mark]) -> Result<()> {
        let deriver = self.deriver;
        let same = |a: Var, b: Var| deriver.speller.near(a, b, 0);
        let mut marks = marks.to_vec();
        marks.sort_by_key(|mark| mark.pebble);
        let first = marks[0].pebble;
        let together = |mark: &Mark| deriver.choice(mark.pebble, vec![same(first, mark.pebble)]);
        let choices = marks[1..].iter().map(together).collect::<Result<_>>()?;
        self.ascend(Lemma::AllOrNone, [none, form], &[], choices);

        // The witnesses are picked again, so that they differ if they can.
        let old: Vec<Var> = marks.iter().map(|_| deriver.arena.constant(None)).collect();
        let unlike = |mark: &Mark, other: Var| {
            let is_of = deriver.is_of(mark.pebble, mark.kind)?;
            let differs = Formula::and([is_of.clone(), !same(other, mark.pebble)]);
            deriver.choice(mark.pebble, vec![differs, is_of])
        };
        let later = marks[1..].iter().map(|mark| unlike(mark, old[0]));
        let mut choices = later.collect::<Result<Vec<_>>>()?;
        choices.push(unlike(&marks[0], marks[1].pebble)?);
        self.ascend(
            Lemma::AllOrNone,
            [all, form],
            &deriver.speller.names(&old),
            choices,
        );
        Ok(())
    }

    // One element

    fn value(&self, term: Term) -> Result<Formula> {
        self.deriver.is_of(self.only, self.single.value(term)?)
    }

    /// The claims that give, on one element, the value of `term` there as its image.
    fn values(&self, term: Term, direction: Direction) -> Result<Vec<Known>> {
        let deriver = self.deriver;
        deriver.leafwise(term, direction, |leaf, direction, _| {
            let Some(count) = deriver.arena.as_count(leaf) else {
                return Ok(None);
            };
            let claim = || {
                let name = deriver.formula(leaf)?;
                let goal = direction.implication(name.clone(), self.value(leaf)?);
                let lemmas = match count.threshold {
                    1 => self.values(count.body, direction)?,
                    _ => Vec::new(),
                };
                let claim = Claim::new(Lemma::OneElement, goal).reading([&self.alone]);
                Ok((claim.opening([&name])).using_for_all(&deriver.all(count.variable), &lemmas))
            };
            let subject = Subject::Pass(Lemma::OneElement, leaf);
            deriver.once(subject, direction, claim).map(Some)
        })
    }

    /// The same for the input.
    fn by_value(&self, direction: Direction) -> Result<Known> {
        let deriver = self.deriver;
        let goal = direction.implication(self.input.name.clone(), self.value(self.input.term)?);
        let claim = Claim::new(Lemma::OneElement, goal)
            .reading([&self.alone])
            .using([direction.pick(&self.input.is_read)])
            .using(&self.values(self.input.term, direction)?);
        Ok(deriver.add(claim))
    }

    /// The claim that on one element the input implies a form with this matrix.
    pub fn on_one_element(&self, form: &Form, matrix: Term) -> Result<Known> {
        let deriver = self.deriver;
        let at_each = Claim::new(
            Lemma::OneElement,
            self.value(self.input.term)?
                .implies(deriver.formula(matrix)?),
        )
        .reading([&self.alone])
        .using(&self.values(matrix, Direction::Back)?);
        let goal = self.input.name.clone().implies(form.is_true.clone());
        let claim = Claim::new(Lemma::OneElement, Formula::or([self.two.clone(), goal]))
            .opening([&self.two, &self.alone, &form.holds])
            .using([&self.by_value(Direction::Forth)?])
            .using_for_all(&deriver.all(CENTRE), [&deriver.add(at_each)])
            .discharging([&self.alone]);
        Ok(deriver.add(form.shown_by(&form.pebbles, claim)))
    }
}
