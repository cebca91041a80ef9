//! The claims of stage 1, from its records: each quantifier has its localized term as its image.
//!
//! Where a rule brings in pebbles, one direction has their choices in its context.
//!
//! See "Localization" and "Pairs" in docs/lemmas.md.

use std::rc::Rc;

use super::claim::{Claim, Known, provided};
use super::counts::surplus;
use super::deriver::{BOTH, Deriver, Direction, Subject};
use super::far::Setting;
use super::lemma::Lemma;
use crate::base::Result;
use crate::locality::loose::Loose;
use crate::locality::record::{Distant, Elimination, Localized, Question, Rulings, Settled, Way};
use crate::locality::separate::Case;
use crate::logic::Formula;
use crate::term::node::{FALSE, Term};

impl Deriver<'_> {
    /// The claims that give the localized `term` as its image.
    pub fn localizations(
        &self,
        term: Term,
        is_asserted: bool,
        direction: Direction,
    ) -> Result<Vec<Known>> {
        self.leafwise(term, direction, |leaf, direction, sign| {
            let is_asserted = is_asserted == sign;
            let Some(record) = self.stage.record(leaf, is_asserted) else {
                return Ok(None);
            };
            if record.elimination.result == leaf {
                return Ok(None);
            }
            let subject = Subject::Localized(leaf, record.elimination.question.is_asserted);
            let claim = || self.quantifier(leaf, &record, direction);
            self.once(subject, direction, claim).map(Some)
        })
    }

    fn quantifier(&self, leaf: Term, record: &Localized, direction: Direction) -> Result<Claim> {
        let elimination = &record.elimination;
        let &Question { y, is_asserted, .. } = &elimination.question;
        let mut lemmas = Vec::new();
        if let Some(pair) = &record.pair {
            lemmas = self.localizations(pair.rest, is_asserted, direction)?;
            lemmas.push(self.add(self.quantifier(pair.second, &pair.inner, direction)?));
        } else if let Some(body) = record.body {
            lemmas = self.localizations(body, is_asserted, direction)?;
        }
        let leaf = self.formula(leaf)?;
        let goal = self.goal(leaf.clone(), elimination, direction)?;
        Ok(Claim::new(Lemma::Logic, goal)
            .opening([&leaf])
            .using_for_all(&self.all(y), &lemmas)
            .using([&self.elimination(elimination, direction)?]))
    }

    /// That the result is the image of `before`, where what is given holds. The second quantifier
    /// of a pair may instead imply that some other first element will do.
    fn goal(&self, before: Formula, done: &Elimination, direction: Direction) -> Result<Formula> {
        let mut after = vec![self.formula(done.result)?];
        if direction == Direction::Forth {
            after.extend(self.other_pairs(done)?);
        }
        let link = direction.implication(before, Formula::or(after));
        Ok(provided([self.formula(done.question.given)?], link))
    }

    fn other_pairs(&self, done: &Elimination) -> Result<Vec<Formula>> {
        match &done.way {
            Way::Narrowed(inner) => self.other_pairs(inner),
            Way::Split(parts) => {
                let each = parts.iter().map(|own| self.other_pairs(own));
                Ok(each.collect::<Result<Vec<_>>>()?.concat())
            }
            Way::Far(distant) if distant.kept.len() < distant.cases.len() => {
                let both = [
                    self.formula(done.question.given)?,
                    self.formula(done.result)?,
                ];
                let first = self.elements(distant.balls[0].centre, Formula::and(both));
                Ok(vec![first.at_least(1)])
            }
            _ => Ok(Vec::new()),
        }
    }

    fn elimination(&self, done: &Rc<Elimination>, direction: Direction) -> Result<Known> {
        let &Question {
            threshold, y, body, ..
        } = &done.question;
        if let Way::Sentence(count) = &done.way {
            return self.is_counted(count, direction);
        }
        let claim = || {
            let plain = self.satisfying(y, body)?.at_least(threshold);
            let claim = Claim::new(Lemma::Logic, self.goal(plain, done, direction)?);
            Ok(match &done.way {
                Way::Narrowed(inner) => claim.using([&self.elimination(inner, direction)?]),
                Way::Split(parts) => {
                    let parts = parts.iter().map(|own| self.elimination(own, direction));
                    claim.using(&parts.collect::<Result<Vec<_>>>()?)
                }
                Way::Tied(ball) => {
                    let balls = [*ball];
                    let near = self.near(threshold, &done.question.around(&balls), body)?;
                    let lemma = Lemma::Tying;
                    Claim { lemma, ..claim }
                        .using([&self.is_counted(&near, direction)?])
                        .using_for_all(&self.all(y), [&self.is_tied(y, body, *ball)?])
                }
                Way::Far(distant) => self.distant(claim.goal, done, distant, direction)?,
                Way::Sentence(_) | Way::Left => claim,
            })
        };
        self.once(
            Subject::Elimination(Rc::as_ptr(done) as usize),
            direction,
            claim,
        )
    }

    fn any_case(&self, cases: &[Case]) -> Result<Formula> {
        let both = |case: &Case| {
            let parts = [self.formula(case.condition)?, self.formula(case.rest)?];
            Ok(Formula::and(parts))
        };
        Ok(Formula::or(
            cases.iter().map(both).collect::<Result<Vec<_>>>()?,
        ))
    }

    /// For a y outside the balls, the image of the body is the disjunction of the cases.
    fn falls_into_cases(
        &self,
        loose: &Loose,
        distant: &Distant,
        direction: Direction,
    ) -> Result<Known> {
        let &Loose { y, body, balls, .. } = loose;
        let link = direction.implication(self.formula(body)?, self.any_case(&distant.cases)?);
        let goal = provided([!self.is_inside(y, balls)], link);
        Ok(self.add(
            Claim::new(Lemma::Separation, goal)
                .using(&self.cuts(body, y, balls, direction)?)
                .using(&self.separations(distant.outside, [&distant.others, &[y]], direction)?),
        ))
    }

    fn distant(
        &self,
        goal: Formula,
        done: &Elimination,
        distant: &Distant,
        direction: Direction,
    ) -> Result<Claim> {
        let loose = done.question.around(&distant.balls);
        let Loose {
            threshold: k,
            y,
            body,
            ..
        } = loose;
        let [forth, back] = BOTH.map(|own| self.falls_into_cases(&loose, distant, own));
        let cases = [forth?, back?];
        let widened = loose.widened(distant.margin);
        let wide = self.nearby(y, &widened, body)?;
        let near = self.near(k, &done.question.around(&widened), body)?;
        let mut claim =
            Claim::new(Lemma::Localization, goal).using([&self.is_counted(&near, direction)?]);
        let mut margins = Vec::new();
        match &distant.rulings {
            Rulings::AtOnce(ruling) => {
                let kept = Formula::and([self.formula(body)?, self.any_case(&distant.kept)?]);
                let setting = Setting {
                    loose,
                    kind: body,
                    witness: kept,
                    premise: self.formula(loose.given)?,
                    outside: cases.to_vec(),
                };
                claim = claim.using([&self.ruling(&setting, ruling, direction)?]);
            }
            Rulings::ByCases(all) => {
                for settled in all {
                    claim = self.with_case(claim, &loose, settled, &cases, direction)?;
                    margins.extend(settled.ruling.iter().map(|own| own.far.margin));
                }
            }
        }
        let witnesses = self.satisfying(y, body)?;
        if direction == Direction::Back {
            return Ok(claim.counting(surplus(&[(&wide, k)], &[(&witnesses, k)])));
        }
        if k > 1 {
            claim = claim.counting(surplus(&[(&witnesses, k)], &[(&wide, k)]));
            for margin in margins.into_iter().filter(|&own| own < distant.margin) {
                let narrow = self.nearby(y, &loose.widened(margin), body)?;
                claim = claim.counting(surplus(&[(&narrow, k)], &[(&wide, k)]));
            }
        }
        claim = claim.using_for_all(&self.all(y), &cases[..1]);
        if distant.kept.len() == distant.cases.len() {
            return Ok(claim);
        }

        // A pair whose case is left out yields another on the same two elements.
        let is_served = [
            self.is_inside(y, &distant.balls),
            self.any_case(&distant.kept)?,
        ];
        let served = [
            self.formula(loose.given)?,
            self.formula(body)?,
            Formula::or(is_served),
        ];
        let pointwise = provided(served, self.formula(done.result)?);
        let goal = std::mem::replace(&mut claim.goal, pointwise);
        let lemmas = [&[self.add(claim)], &cases[..]].concat();
        let both = self.speller.names(&[distant.balls[0].centre, y]);
        Ok(Claim::new(Lemma::Pairs, goal).using_for_all(&both, &lemmas))
    }

    /// Gives a claim on a whole quantifier what it needs of one case.
    fn with_case(
        &self,
        claim: Claim,
        loose: &Loose,
        settled: &Settled,
        cases: &[Known; 2],
        direction: Direction,
    ) -> Result<Claim> {
        let &Loose { y, body, .. } = loose;
        let &Settled { found, kind, .. } = settled;
        let known = [self.formula(loose.given)?, self.formula(settled.condition)?];
        let merged = self.is_merged(found, kind, Direction::Forth)?;
        let claim = claim.using_for_all(&self.all(y), &merged);
        let Some(ruling) = &settled.ruling else {
            if kind == FALSE {
                return Ok(claim);
            }
            return Ok(claim.using([&self.by_one_ball(!Formula::and(known))]));
        };
        let premise = Formula::and(known.into_iter().chain([self.formula(settled.closed)?]));
        let mut outside = Vec::new();
        for (own, lemma) in BOTH.into_iter().zip(cases) {
            // With one witness the cases may overlap.
            if own == Direction::Back || loose.threshold > 1 {
                let conditions = [premise.clone(), !self.is_inside(y, loose.balls)];
                let goal = provided(conditions, self.link(body, kind, own)?);
                let claim = Claim::new(Lemma::Separation, goal).using([lemma]);
                outside.push(self.add(claim.using(&self.is_merged(found, kind, own)?)));
            }
        }
        let setting = Setting {
            loose: *loose,
            kind,
            witness: self.formula(kind)?,
            premise,
            outside,
        };
        Ok(claim.using([&self.ruling(&setting, ruling, direction)?]))
    }
}
