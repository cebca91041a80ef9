//! Claims about numbers: that a term counts what it is said to, and how many elements lie under
//! some pebbles. Thresholds stay numbers, and are compared by the rule of double counting.

use super::claim::{Claim, Known};
use super::deriver::{BOTH, Deriver, Direction, Subject};
use super::lemma::Lemma;
use super::spell::Speller;
use crate::base::Result;
use crate::locality::loose::Loose;
use crate::locality::record::{Counted, Region};
use crate::logic::Formula;
use crate::prove::guided::Approach;
use crate::term::node::{Ball, FALSE, TRUE, Term, Var};

/// A variable that no term binds or has free.
pub const SPARE: Var = Var::Bound(0);

/// The elements y of a ball, or of the structure, that pass a test.
#[derive(Clone)]
pub struct Elements<'a> {
    speller: &'a Speller<'a>,
    y: Var,
    ball: Option<Ball>,
    test: Formula,
}

impl Elements<'_> {
    pub fn at_least(&self, k: u64) -> Formula {
        (self.speller).at_least(k, self.y, self.ball, self.test.clone())
    }
}

/// The bounds for double counting: the `large` sets have at least so many elements, and the `small`
/// ones fewer than so many. Nothing unless the large ones then have more in all.
pub fn surplus(large: &[(&Elements, u64)], small: &[(&Elements, u64)]) -> Option<Vec<Formula>> {
    let least: i128 = large.iter().map(|&(_, k)| i128::from(k)).sum();
    let most: i128 = small.iter().map(|&(_, k)| i128::from(k) - 1).sum();
    let is_proper = least > most && small.iter().all(|&(_, k)| k > 0);
    let large = large.iter().filter(|&&(_, k)| k > 0);
    let large = large.map(|(own, k)| own.at_least(*k));
    let small = small.iter().map(|(own, k)| !own.at_least(*k));
    is_proper.then(|| large.chain(small).collect())
}

impl Deriver<'_> {
    pub fn elements(&self, y: Var, test: Formula) -> Elements<'_> {
        Elements {
            speller: &self.speller,
            y,
            ball: None,
            test,
        }
    }

    pub fn satisfying(&self, y: Var, test: Term) -> Result<Elements<'_>> {
        Ok(self.elements(y, self.formula(test)?))
    }

    /// Those of the union of some balls.
    pub fn nearby(&self, y: Var, balls: &[Ball], test: Term) -> Result<Elements<'_>> {
        let test = self.formula(test)?;
        Ok(match *balls {
            [ball] => Elements {
                ball: Some(ball),
                ..self.elements(y, test)
            },
            _ => self.elements(y, Formula::and([self.is_inside(y, balls), test])),
        })
    }

    pub fn is_inside(&self, y: Var, balls: &[Ball]) -> Formula {
        let near = |ball: &Ball| self.speller.near(ball.centre, y, ball.radius);
        Formula::or(balls.iter().map(near))
    }

    pub fn under(&self, pebbles: &[Var]) -> Elements<'_> {
        self.elements(SPARE, self.is_among(SPARE, pebbles))
    }

    /// That there are no more elements under the pebbles than pebbles.
    pub fn few_under(&self, pebbles: &[Var]) -> Result<Known> {
        self.once(Subject::Among(pebbles.into()), Direction::Forth, || {
            let count = pebbles.len() as u64;
            let all = self.under(pebbles);
            let claim = Claim::new(Lemma::Logic, !all.at_least(count + 1));
            if count < 2 {
                return Ok(claim);
            }
            let (first, last) = pebbles.split_at(pebbles.len() - 1);
            let parts = [(&self.under(first), count), (&self.under(last), 2)];
            Ok(claim
                .using(&[self.few_under(first)?, self.few_under(last)?])
                .counting(surplus(&[(&all, count + 1)], &parts)))
        })
    }

    /// That there are as many, if the pebbles are distinct.
    pub fn many_under(&self, pebbles: &[Var]) -> Result<Known> {
        self.once(Subject::Among(pebbles.into()), Direction::Back, || {
            let enough = self.under(pebbles).at_least(pebbles.len() as u64);
            let goal = self.are_distinct(pebbles).implies(enough);
            Ok(Claim::new(Lemma::Logic, goal))
        })
    }

    /// Both directions for each count.
    pub fn are_counted(&self, counts: &[Counted]) -> Result<Vec<Known>> {
        let mut found = Vec::new();
        for count in counts.iter().filter(|own| own.threshold > 0) {
            for direction in BOTH {
                found.push(self.is_counted(count, direction)?);
            }
        }
        found.sort_by_key(|known| known.number);
        found.dedup_by_key(|known| known.number);
        Ok(found)
    }

    /// The record of the term that stage 1 has for k elements of the balls that pass a test.
    pub fn near(&self, k: u64, loose: &Loose, test: Term) -> Result<Counted> {
        Ok(Counted {
            threshold: k,
            y: loose.y,
            hint: loose.hint.clone(),
            test,
            region: Region::Balls(loose.balls.into()),
            result: self.stage.near(k, loose, test)?,
        })
    }

    /// The image of the plain count is the recorded term.
    pub fn is_counted(&self, count: &Counted, direction: Direction) -> Result<Known> {
        let &Counted {
            threshold,
            y,
            test,
            result,
            ..
        } = count;
        let balls = match &count.region {
            Region::Balls(balls) => Some(balls.clone()),
            Region::Everywhere { .. } => None,
        };
        let subject = Subject::Counted(threshold, test, y, balls, result);
        self.once(subject, direction, || match &count.region {
            Region::Balls(balls) => self.in_balls(count, balls, direction),
            Region::Everywhere { kind } => self.everywhere(count, *kind, direction),
        })
    }

    fn in_balls(&self, count: &Counted, balls: &[Ball], direction: Direction) -> Result<Claim> {
        let arena = self.arena;
        let &Counted {
            threshold: k,
            y,
            test,
            result,
            ..
        } = count;
        let whole = self.nearby(y, balls, test)?;
        let goal = direction.implication(whole.at_least(k), self.formula(result)?);
        let claim = Claim::new(Lemma::Logic, goal);
        let [ball, _, ..] = *balls else {
            if balls.iter().all(|ball| ball.radius == 0) {
                return Ok(claim);
            }
            return Ok(claim.opening(&self.new_outer_leaves(result, &[test])?));
        };
        let elsewhere = match k {
            1 => test,
            _ => arena.and([test, !arena.dist(ball.centre, y, ball.radius)?])?,
        };
        let within = |balls| Loose {
            threshold: k,
            y,
            body: test,
            hint: &count.hint,
            balls,
            given: TRUE,
            is_asserted: true,
        };
        let first = self.nearby(y, &balls[..1], test)?;
        let rest = self.nearby(y, &balls[1..], elsewhere)?;
        let mut parts = Vec::new();
        let mut counts = Vec::new();
        for i in 0..=k {
            let here = self.near(i, &within(&balls[..1]), test)?;
            let is_last = here.result == FALSE;
            parts.push(here);
            if is_last {
                break;
            }
            parts.push(self.near(k - i, &within(&balls[1..]), elsewhere)?);
            counts.extend(match direction {
                _ if k == 1 => None,
                Direction::Forth => surplus(&[(&whole, k)], &[(&first, i + 1), (&rest, k - i)]),
                Direction::Back => surplus(&[(&first, i), (&rest, k - i)], &[(&whole, k)]),
            });
        }
        parts.retain(|own| own.threshold > 0);
        let parts = parts.iter().map(|own| self.is_counted(own, direction));
        Ok((claim.using(&parts.collect::<Result<Vec<_>>>()?)).counting(counts))
    }

    fn everywhere(&self, count: &Counted, kind: Term, direction: Direction) -> Result<Claim> {
        let &Counted {
            threshold,
            y,
            test,
            result,
            ..
        } = count;
        let plain = self.satisfying(y, test)?.at_least(threshold);
        let goal = direction.implication(plain, self.formula(result)?);
        let mut lemmas = Vec::from_iter(self.is_merged(test, kind, direction)?);
        let mut claim = Claim::new(Lemma::Logic, goal);
        if let Some(anchor) = self.stage.rule.anchor(self.stage, y, kind)? {
            lemmas.push(self.is_anchored(y, kind, anchor)?);
            claim = claim.opening(&self.new_leaves(result, &[kind])?);
        }
        let outer = self.new_outer_leaves(result, &[kind])?;
        Ok(claim.opening(&outer).using_for_all(&self.all(y), &lemmas))
    }

    /// The image of a kind is the one that stands for it.
    pub fn is_merged(
        &self,
        kind: Term,
        image: Term,
        direction: Direction,
    ) -> Result<Option<Known>> {
        if kind == image {
            return Ok(None);
        }
        Ok(Some(self.by_one_ball(self.link(kind, image, direction)?)))
    }

    /// A claim that the oracle has found to hold in every ball.
    pub fn by_one_ball(&self, goal: Formula) -> Known {
        self.add(Claim::new(Lemma::MergingKinds, goal).by(Approach::Likeness))
    }
}
