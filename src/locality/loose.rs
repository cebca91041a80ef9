//! A quantifier whose witnesses may be far from the other variables, and what a rule makes of it.

use super::contact::Balls;
use crate::base::Result;
use crate::logic::Name;
use crate::term::arena::Arena;
use crate::term::node::{Ball, FALSE, Term, Terms, Var};

/// A quantifier `∃≥threshold y. body` that no ball can hold.
#[derive(Clone, Copy)]
pub struct Loose<'a> {
    pub threshold: u64,
    pub y: Var,
    pub body: Term,
    pub hint: &'a Name,
    /// Outside these balls, the body depends on y only through its kind.
    pub balls: &'a [Ball],
    /// What is known of the other variables. A term for the quantifier need be right only there.
    pub given: Term,
    /// Whether it stands under an even number of negations.
    pub is_asserted: bool,
}

impl Loose<'_> {
    /// ρ, the largest radius of a ball.
    pub fn radius(&self) -> u64 {
        self.balls.iter().map(|ball| ball.radius).max().unwrap_or(0)
    }

    /// The margin that a scattered group needs: 2ρ, but ρ for one asserted witness that is of the
    /// same kind as the centre of the only ball.
    pub fn margin(&self, arena: &Arena, kind: Term) -> Result<u64> {
        if let ([ball], 1, true) = (self.balls, self.threshold, self.is_asserted)
            && arena.and([self.given, !arena.rename(kind, self.y, ball.centre)?])? == FALSE
        {
            return Ok(ball.radius);
        }
        Ok(self.radius().saturating_mul(2))
    }

    pub fn widened(&self, margin: u64) -> Balls {
        self.balls
            .iter()
            .map(|ball| Ball {
                radius: ball.radius.saturating_add(margin),
                ..*ball
            })
            .collect()
    }

    /// That `variable` lies more than `margin` outside all balls.
    pub fn is_outside(&self, arena: &Arena, variable: Var, margin: u64) -> Result<Term> {
        arena.all(self.widened(margin), |ball| {
            Ok(!arena.dist(ball.centre, variable, ball.radius)?)
        })
    }
}

/// A quantifier holds iff `term` does, or it has enough witnesses within `margin` of its balls.
pub struct Far {
    pub margin: u64,
    pub term: Term,
    pub method: Method,
}

/// The lemma by which a rule made its term. docs/lemmas.md has a section on each.
pub enum Method {
    /// The quantifier is left as it is.
    Left,
    /// The balls hold at most `room` elements of the kind. The numbers that are left out would
    /// make one of the `impossible` conjunctions true.
    Counting {
        room: u64,
        impossible: Vec<Terms>,
    },
    /// The whole kind lies in this ball around a constant.
    Anchor(Ball),
    /// The pebbles of each layer.
    Layers(Vec<Vec<Var>>),
    Tally(Vec<Var>),
    /// The pebbles of each chain. By the lemma on full layers, if there is a term which says that
    /// they are `scattered`.
    Asking {
        groups: Vec<Vec<Var>>,
        scattered: Option<Term>,
    },
    /// By basic local sentences of this radius.
    Gathering(u64),
    Crowds(Crowds),
}

pub struct Crowds {
    /// The number of elements in a crowd.
    pub size: u64,
    pub crowded: Term,
    pub lone: Term,
    /// The rule for one crowded element outside the balls, once those are wider by their diameter.
    pub far_crowd: Box<Far>,
}

impl From<Term> for Far {
    fn from(term: Term) -> Self {
        Far {
            margin: 0,
            term,
            method: Method::Left,
        }
    }
}
