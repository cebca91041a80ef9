//! The two conditions of a far rule, for one use of it: its term implies the quantifier, and the
//! quantifier implies its term unless enough witnesses are near.
//!
//! docs/lemmas.md has the argument for each rule. The prover finds those by itself that only name
//! elements and measure distances. Where one counts, it is told which sets to compare.

use super::claim::{Claim, Known, provided};
use super::counts::{Elements, surplus};
use super::deriver::{Deriver, Direction};
use super::lemma::Lemma;
use crate::base::Result;
use crate::locality::loose::{Loose, Method};
use crate::locality::record::Ruling;
use crate::logic::Formula;
use crate::term::node::{Ball, Term, Terms, Var};

/// One case of a quantifier, or all at once.
pub struct Setting<'a> {
    pub loose: Loose<'a>,
    pub kind: Term,
    /// What is known of a single far witness y.
    pub witness: Formula,
    /// What is known of the other variables.
    pub premise: Formula,
    /// The claims that say which y outside the balls are witnesses.
    pub outside: Vec<Known>,
}

/// A claim on a ruling that is still being given its hints.
pub struct Argument<'a> {
    pub deriver: &'a Deriver<'a>,
    pub setting: &'a Setting<'a>,
    pub direction: Direction,
    pub witnesses: Elements<'a>,
    /// Those within the margin.
    pub wide: Elements<'a>,
    /// The elements of the kind beyond the margin.
    pub beyond: Elements<'a>,
}

impl Deriver<'_> {
    pub fn ruling(
        &self,
        setting: &Setting,
        ruling: &Ruling,
        direction: Direction,
    ) -> Result<Known> {
        let loose = &setting.loose;
        let &Loose {
            threshold: k,
            y,
            body,
            ..
        } = loose;
        let widened = loose.widened(ruling.far.margin);
        let is_beyond = [!self.is_inside(y, &widened), setting.witness.clone()];
        let argument = Argument {
            deriver: self,
            setting,
            direction,
            witnesses: self.satisfying(y, body)?,
            wide: self.nearby(y, &widened, body)?,
            beyond: self.elements(y, Formula::and(is_beyond)),
        };
        let term = self.formula(ruling.far.term)?;
        let premise = setting.premise.clone();
        let goal = match direction {
            Direction::Back => provided([premise, term], argument.witnesses.at_least(k)),
            Direction::Forth => {
                let source = if k == 1 {
                    &argument.beyond
                } else {
                    &argument.witnesses
                };
                provided(
                    [premise, source.at_least(k), !argument.wide.at_least(k)],
                    term,
                )
            }
        };
        let claim = |lemma: Lemma| -> Result<Claim> {
            Ok(Claim::new(lemma, goal)
                .using(&self.are_counted(&ruling.counts)?)
                .using_for_all(&self.all(y), &setting.outside))
        };
        Ok(self.add(match &ruling.far.method {
            Method::Left => claim(Lemma::Logic)?,
            Method::Counting { room, impossible } => {
                argument.counting(claim(Lemma::Counting)?, *room, impossible)?
            }
            Method::Anchor(anchor) => argument.anchor(claim(Lemma::Anchors)?, *anchor)?,
            Method::Layers(layers) => argument.placed(claim(Lemma::Scattering)?, layers)?,
            Method::Tally(pebbles) => argument.tally(claim(Lemma::Tallying)?, pebbles)?,
            Method::Asking { groups, scattered } => {
                let crowded = scattered.map(|own| self.new_outer_leaves(own, &[]));
                let claim =
                    claim(Lemma::Asking)?.opening(&crowded.transpose()?.unwrap_or_default());
                argument.placed(claim, groups)?
            }
            Method::Gathering(_) => {
                let leaves = self.gathered_leaves(ruling.far.term, setting.kind)?;
                claim(Lemma::BasicSentences)?.opening(&leaves)
            }
            Method::Crowds(crowds) => {
                argument.crowds(claim(Lemma::Crowds)?, crowds, ruling.far.margin)?
            }
        }))
    }
}

impl Argument<'_> {
    pub fn nearby(&self, test: Term) -> Result<Elements<'_>> {
        let loose = &self.setting.loose;
        self.deriver.nearby(loose.y, loose.balls, test)
    }

    /// The hints by which a witness beyond the margin is found, and fewer than k are in the balls.
    fn with_far_witness(&self, claim: Claim) -> Result<Claim> {
        let Loose {
            threshold: k, body, ..
        } = self.setting.loose;
        if k == 1 || self.direction == Direction::Back {
            return Ok(claim);
        }
        Ok(claim
            .counting(surplus(&[(&self.witnesses, k)], &[(&self.wide, k)]))
            .counting(surplus(&[(&self.nearby(body)?, k)], &[(&self.wide, k)])))
    }

    /// The witnesses are those in the balls, and the whole kind less its part in the balls.
    fn counting(&self, mut claim: Claim, room: u64, impossible: &[Terms]) -> Result<Claim> {
        let deriver = self.deriver;
        let Setting { loose, kind, .. } = self.setting;
        let k = loose.threshold;
        let near_witnesses = self.nearby(loose.body)?;
        let near_kind = self.nearby(*kind)?;
        let whole_kind = deriver.satisfying(loose.y, *kind)?;
        for i in 0..k {
            deriver.arena.meter.spend(room as usize)?;
            claim = claim.counting((0..=room).filter_map(|t| {
                let in_all = (&whole_kind, k - i + t);
                match self.direction {
                    Direction::Back => surplus(
                        &[(&near_witnesses, i), in_all],
                        &[(&near_kind, t + 1), (&self.witnesses, k)],
                    ),
                    Direction::Forth if k == 1 => {
                        surplus(&[(&self.beyond, 1), (&near_kind, t)], &[in_all])
                    }
                    Direction::Forth => surplus(
                        &[(&self.witnesses, k), (&near_kind, t)],
                        &[(&near_witnesses, i + 1), in_all],
                    ),
                }
            }));
        }
        if self.direction == Direction::Back {
            return Ok(claim);
        }
        for parts in impossible {
            let parts = parts.iter().map(|&own| deriver.formula(own));
            let all = Formula::and(parts.collect::<Result<Vec<_>>>()?);
            claim = claim.using([&deriver.by_one_ball(!all)]);
        }
        // The rule stops at a number that the balls cannot hold.
        let counts = (1..=k).map(|i| deriver.near(i, loose, loose.body));
        Ok(claim.using(&deriver.are_counted(&counts.collect::<Result<Vec<_>>>()?)?))
    }

    fn anchor(&self, claim: Claim, anchor: Ball) -> Result<Claim> {
        let deriver = self.deriver;
        let Setting { loose, kind, .. } = self.setting;
        let k = loose.threshold;
        let near = self.nearby(loose.body)?;
        let whole_kind = deriver.satisfying(loose.y, *kind)?;
        let witnesses = [(&self.witnesses, k)];
        let counts = (0..k)
            .filter(|_| k > 1)
            .filter_map(|i| match self.direction {
                Direction::Back => surplus(&[(&near, i), (&whole_kind, k - i)], &witnesses),
                Direction::Forth => surplus(&witnesses, &[(&near, i + 1), (&whole_kind, k - i)]),
            });
        let anchored = deriver.is_anchored(loose.y, *kind, anchor)?;
        Ok((self.with_far_witness(claim)?)
            .counting(counts)
            .using_for_all(&deriver.all(loose.y), [&anchored]))
    }

    /// Lets a claim read where the pebbles lie, in the direction that needs it.
    fn placed(&self, mut claim: Claim, groups: &[Vec<Var>]) -> Result<Claim> {
        if (self.direction == Direction::Forth) == self.setting.loose.is_asserted {
            for &pebble in groups.iter().flatten() {
                claim = claim.reading([&self.deriver.pick(pebble)?.placed]);
            }
        }
        self.with_far_witness(claim)
    }

    /// The witnesses are the pebbled elements, less those that fail, and the extra ones.
    fn tally(&self, mut claim: Claim, pebbles: &[Var]) -> Result<Claim> {
        let deriver = self.deriver;
        let arena = deriver.arena;
        let loose = &self.setting.loose;
        let &Loose {
            threshold: k,
            y,
            body,
            ..
        } = loose;
        let is_pebbled = arena.any(pebbles, |&own| arena.eq(y, own))?;
        let fails = self.nearby(arena.and([is_pebbled, !body])?)?;
        let widened = loose.widened(loose.radius().saturating_mul(2));
        let extra = deriver.nearby(y, &widened, arena.and([!is_pebbled, body])?)?;
        let witnesses = (&self.witnesses, k);
        for count in 1..=pebbles.len() {
            let first = &pebbles[..count];
            let under = deriver.under(first);
            let count = count as u64;
            claim = claim.using([&match self.direction {
                Direction::Back => deriver.many_under(first)?,
                Direction::Forth => deriver.few_under(first)?,
            }]);
            claim = claim.counting((0..k).filter_map(|e| {
                let too_many = (&fails, (count + e + 1).saturating_sub(k));
                match self.direction {
                    Direction::Back => {
                        surplus(&[(&under, count), (&extra, e)], &[too_many, witnesses])
                    }
                    Direction::Forth => surplus(
                        &[witnesses, too_many],
                        &[(&extra, e + 1), (&under, count + 1)],
                    ),
                }
            }));
        }
        if self.direction == Direction::Back {
            return Ok(claim);
        }

        // With a far witness that has no pebble, each layer has one that is a witness.
        let count = pebbles.len() as u64;
        let is_pebbled = deriver.is_among(y, pebbles);
        let good = Formula::and([is_pebbled.clone(), deriver.formula(body)?]);
        let good = deriver.elements(y, good);
        let is_left = [!is_pebbled, deriver.formula(self.setting.kind)?];
        let is_far = !deriver.is_inside(y, &widened);
        let conditions = [self.setting.premise.clone(), Formula::and(is_left), is_far];
        let goal = Formula::and([deriver.are_distinct(pebbles), good.at_least(k)]);
        let mut left_over = Claim::new(Lemma::Tallying, provided(conditions, goal))
            .using_for_all(&deriver.all(y), &self.setting.outside);
        let mut lemmas = Vec::new();
        for (place, &pebble) in pebbles.iter().enumerate() {
            let placed = &deriver.pick(pebble)?.placed;
            left_over = left_over.reading([placed]);
            // A pebble that repeats another shows that the kind is used up.
            let is_of_kind = deriver.formula(self.setting.kind)?;
            let own = deriver
                .speller
                .formula_about(self.setting.kind, y, pebble)?;
            let repeats = deriver.is_among(pebble, &pebbles[..place]);
            let is_covered = repeats.implies(deriver.is_among(y, &pebbles[..place]));
            let goal = is_of_kind.implies(Formula::and([own, is_covered]));
            let step = Claim::new(Lemma::Picking, goal).reading([placed]);
            lemmas.push(deriver.add(step.using(lemmas.first())));
        }
        lemmas.push(deriver.add(left_over));
        let under = (&deriver.under(pebbles), count + 1);
        Ok((self.with_far_witness(claim)?)
            .counting(surplus(&[(&good, k), (&fails, count + 1 - k)], &[under]))
            .counting(surplus(&[(&extra, k)], &[(&self.wide, k)]))
            .using_for_all(&deriver.all(y), &lemmas))
    }
}
