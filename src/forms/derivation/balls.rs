//! The one argument that the writer makes: see "Full balls" in docs/lemmas.md.

use super::claim::{Claim, Rewrite};
use super::counts::{SPARE, surplus};
use super::deriver::{BOTH, Deriver};
use super::lemma::Lemma;
use crate::base::Result;
use crate::logic::{Formula, Name, Syntax};
use crate::proof::Rule;
use crate::term::node::{Ball, CENTRE, TRUE};

impl Deriver<'_> {
    /// A ball has k elements just if a narrow one has k − 1 besides the centre.
    pub fn full_ball(&self, k: u64, radius: u64, narrow: u64) -> Result<Rewrite> {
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
        let same = |halves: [Claim; 2]| {
            let claim = Claim::new(Lemma::Logic, name.clone().iff(others.at_least(k - 1)));
            self.rewrite(claim.using(&halves.map(|own| self.add(own))))
        };
        if narrow == radius {
            return Ok(same([forth, back]));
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
        Ok(same([forth, back]))
    }
}
