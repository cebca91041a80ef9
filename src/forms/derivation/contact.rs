//! Claims on what a local formula says of a variable that is far from the others.
//!
//! See "Tying to a ball" and "Separation" in docs/lemmas.md. Both follow their pass down a term.

use super::claim::{Claim, Known, provided};
use super::deriver::{Deriver, Direction, Subject};
use super::lemma::Lemma;
use crate::base::Result;
use crate::locality::contact::Whereabouts;
use crate::term::node::{Ball, Term, Var, Vars};

impl Deriver<'_> {
    /// The claims that give, for a y outside the balls, the cut of `term` as its image.
    pub fn cuts(
        &self,
        term: Term,
        y: Var,
        balls: &[Ball],
        direction: Direction,
    ) -> Result<Vec<Known>> {
        let places = self.stage.contacts.roots(term);
        self.leafwise(term, direction, |leaf, direction, _| {
            self.cut(leaf, places.clone(), y, balls, direction)
        })
    }

    fn cut(
        &self,
        leaf: Term,
        mut places: Whereabouts,
        y: Var,
        balls: &[Ball],
        direction: Direction,
    ) -> Result<Option<Known>> {
        let contacts = &self.stage.contacts;
        let node = self.arena.node(leaf);
        places.retain(|(own, _)| node.mentions(*own));
        let image = contacts.cut_at(leaf, places.clone(), y, balls)?;
        // An atom is a path of its own, which the prover sees.
        let Some(count) = self.arena.as_count(leaf).filter(|_| image != leaf) else {
            return Ok(None);
        };
        let subject = Subject::Cut(leaf, places.clone(), y, balls.into());
        let claim = || {
            let inner = contacts.enter(&node, &places, count.body);
            let body = contacts.cut_at(count.body, inner.clone(), y, balls)?;
            let lemmas = self.leafwise(count.body, direction, |part, direction, _| {
                self.cut(part, inner.clone(), y, balls, direction)
            })?;
            let deep = places.iter().filter(|(own, ball)| *own != ball.centre);
            let deep = deep.map(|(own, ball)| self.is_inside(*own, &[*ball]));
            let conditions = deep.chain([!self.is_inside(y, balls)]);
            let goal = provided(conditions, self.link(leaf, image, direction)?);
            Ok(Claim::new(Lemma::Tying, goal)
                .opening([&self.formula(leaf)?])
                .opening(&self.new_outer_leaves(image, &[body])?)
                .using_for_all(&self.all(count.variable), &lemmas))
        };
        self.once(subject, direction, claim).map(Some)
    }

    /// That each y which satisfies `body` lies in the ball.
    pub fn is_tied(&self, y: Var, body: Term, ball: Ball) -> Result<Known> {
        let goal = self.formula(body)?.implies(self.is_inside(y, &[ball]));
        let cuts = self.cuts(body, y, &[ball], Direction::Forth)?;
        Ok(self.add(Claim::new(Lemma::Tying, goal).using(&cuts)))
    }

    /// The same for a ball around a constant.
    pub fn is_anchored(&self, y: Var, kind: Term, anchor: Ball) -> Result<Known> {
        let centre = self.arena.fresh(kind).max(y.next());
        let moved = self.arena.rename(kind, anchor.centre, centre)?;
        let tied = self.is_tied(y, moved, Ball { centre, ..anchor })?;
        let goal = self.formula(kind)?.implies(self.is_inside(y, &[anchor]));
        let pair = [centre, anchor.centre].map(|own| self.speller.name(own));
        Ok(self.add(Claim::new(Lemma::Anchors, goal).using_renamed(&tied, vec![pair.into()])))
    }

    /// The claims that give the separation of `term` as its image.
    pub fn separations(
        &self,
        term: Term,
        sides: [&[Var]; 2],
        direction: Direction,
    ) -> Result<Vec<Known>> {
        self.leafwise(term, direction, |leaf, direction, _| {
            self.separation(leaf, sides, direction)
        })
    }

    fn separation(
        &self,
        leaf: Term,
        sides: [&[Var]; 2],
        direction: Direction,
    ) -> Result<Option<Known>> {
        let separation = &self.stage.separation;
        let node = self.arena.node(leaf);
        let [left, right]: [Vars; 2] = sides.map(|side| {
            let free = node.free.iter().copied();
            free.filter(|own| side.contains(own)).collect()
        });
        let image = separation.separate(leaf, &left, &right)?;
        let Some(count) = self.arena.as_count(leaf).filter(|_| image != leaf) else {
            return Ok(None);
        };
        let subject = Subject::Separated(leaf, left.clone(), right.clone());
        let claim = || {
            let is_left = count.ball.is_some_and(|ball| left.contains(&ball.centre));
            let [mut own, other] = if is_left {
                [left, right]
            } else {
                [right, left]
            };
            own.push(count.variable);
            let body = separation.separate(count.body, &own, &other)?;
            let lemmas = self.separations(count.body, [&own, &other], direction)?;
            Ok(
                Claim::new(Lemma::Separation, self.link(leaf, image, direction)?)
                    .opening([&self.formula(leaf)?])
                    .opening(&self.new_outer_leaves(image, &[body])?)
                    .using_for_all(&self.all(count.variable), &lemmas),
            )
        };
        self.once(subject, direction, claim).map(Some)
    }
}
