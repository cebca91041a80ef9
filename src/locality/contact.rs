//! Where the neighbourhood of a variable y can touch those of the other open variables.
//!
//! In a local formula each variable lies within a known depth of an open variable, its root. An
//! atom of width w on variables at depths a and b under the roots y and x can hold only if
//! dist(x,y) ≤ a + w + b. That ball around x is a contact. Outside it the atom is false.
//!
//! See "Tying to a ball" in docs/lemmas.md.

use smallvec::SmallVec;

use crate::base::Result;
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Ball, FALSE, Node, Op, Term, Var};

pub type Balls = SmallVec<[Ball; 4]>;

/// For each free variable, the ball around its root that it lies in.
pub type Whereabouts = SmallVec<[(Var, Ball); 4]>;

pub struct Contacts<'a> {
    arena: &'a Arena,
    found: Memo<(Term, Whereabouts, Var), Balls>,
    cuts: Memo<(Term, Whereabouts, Var, Balls), Term>,
}

/// Whether `ball` lies inside one of `balls`.
fn is_inside(ball: &Ball, balls: &[Ball]) -> bool {
    balls
        .iter()
        .any(|outer| outer.centre == ball.centre && ball.radius <= outer.radius)
}

impl<'a> Contacts<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Contacts {
            arena,
            found: Memo::default(),
            cuts: Memo::default(),
        }
    }

    pub fn roots(&self, term: Term) -> Whereabouts {
        self.arena
            .node(term)
            .free
            .iter()
            .map(|&v| {
                (
                    v,
                    Ball {
                        radius: 0,
                        centre: v,
                    },
                )
            })
            .collect()
    }

    /// The contacts of y in the local formula `term`, smallest first.
    pub fn of(&self, term: Term, y: Var) -> Result<Balls> {
        self.contacts(term, self.roots(term), y)
    }

    /// `term` where y lies outside `balls`.
    pub fn cut(&self, term: Term, y: Var, balls: &[Ball]) -> Result<Term> {
        self.cut_at(term, self.roots(term), y, balls)
    }

    /// The places of the free variables of `part`, a part of `parent`.
    pub fn enter(&self, parent: &Node, places: &Whereabouts, part: Term) -> Whereabouts {
        let node = self.arena.node(part);
        let mut inner: Whereabouts = places
            .iter()
            .copied()
            .filter(|&(v, _)| node.mentions(v))
            .collect();
        if let Op::Count(count) = &parent.op
            && let Some(ball) = count.ball
            && let Some((_, outer)) = places.iter().find(|&&(v, _)| v == ball.centre)
        {
            inner.push((
                count.variable,
                Ball {
                    radius: outer.radius.saturating_add(ball.radius),
                    centre: outer.centre,
                },
            ));
        }
        inner
    }

    fn contacts(&self, term: Term, places: Whereabouts, y: Var) -> Result<Balls> {
        let own = places.iter().filter(|(_, place)| place.centre == y).count();
        if own == 0 || own == places.len() {
            return Ok(Balls::new());
        }
        self.found.get((term.positive(), places.clone(), y), || {
            let node = self.arena.node(term);
            let mut found = Balls::new();
            self.arena.meter.spend(1 + node.op.parts().len())?;
            if !node.op.variables().is_empty() {
                let width = if let Op::Dist(_, radius) = node.op {
                    radius
                } else {
                    1
                };
                for (_, near) in places.iter().filter(|(_, place)| place.centre == y) {
                    let others = places
                        .iter()
                        .map(|&(_, place)| place)
                        .filter(|place| place.centre != y);
                    found.extend(others.map(|far| Ball {
                        radius: far.radius.saturating_add(near.radius).saturating_add(width),
                        ..far
                    }));
                }
            }
            for &part in node.op.parts() {
                found.extend(self.contacts(part, self.enter(&node, &places, part), y)?);
            }
            found.sort_unstable();
            found.dedup();
            Ok(found)
        })
    }

    /// The same for a part whose free variables lie in these places.
    pub fn cut_at(&self, term: Term, places: Whereabouts, y: Var, balls: &[Ball]) -> Result<Term> {
        let mut touched = self.contacts(term, places.clone(), y)?;
        touched.retain(|contact| is_inside(contact, balls));
        if touched.is_empty() {
            return Ok(term);
        }
        let node = self.arena.node(term);
        let cut = self
            .cuts
            .get((term.positive(), places.clone(), y, touched), || {
                if !node.op.variables().is_empty() {
                    return Ok(FALSE);
                }
                self.arena.rebuild(term.positive(), |part| {
                    self.cut_at(part, self.enter(&node, &places, part), y, balls)
                })
            })?;
        Ok(cut.signed(!term.is_negated()))
    }
}
