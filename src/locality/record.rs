//! What stage 1 did with each quantifier, noted as it did it. A proof and an explanation are both
//! made from these records.

use std::rc::Rc;

use super::contact::Balls;
use super::loose::{Far, Loose};
use super::separate::Case;
use crate::logic::Name;
use crate::term::node::{Ball, Term, Var, Vars};

/// One quantifier of the input, or a distance between two constants.
pub struct Localized {
    /// The body as it was, about the variable of the elimination. A distance has none.
    pub body: Option<Term>,
    /// If the body is `rest ∧ second`, and the two were taken as a pair.
    pub pair: Option<Paired>,
    /// It starts from the localized body.
    pub elimination: Rc<Elimination>,
}

/// See "Pairs" in docs/lemmas.md.
pub struct Paired {
    pub rest: Term,
    pub second: Term,
    pub inner: Box<Localized>,
}

/// `∃≥threshold y. body`, with a localized body. The fields are those of `Loose`.
pub struct Question {
    pub threshold: u64,
    pub y: Var,
    pub body: Term,
    pub hint: Name,
    pub given: Term,
    pub is_asserted: bool,
}

pub struct Elimination {
    pub question: Question,
    pub result: Term,
    pub way: Way,
}

pub enum Way {
    /// The conjuncts without y have left the scope.
    Narrowed(Rc<Elimination>),
    Sentence(Counted),
    Tied(Ball),
    /// The body is a disjunction, and each part got a quantifier of its own.
    Split(Vec<Rc<Elimination>>),
    /// It was left as it is.
    Left,
    Far(Box<Distant>),
}

/// A quantifier whose witnesses may be far away. It became "enough witnesses lie within the margin
/// of the balls, or some ruling holds".
pub struct Distant {
    pub balls: Balls,
    /// The open variables besides y.
    pub others: Vars,
    /// What the body says of a y outside the balls.
    pub outside: Term,
    /// The same as a disjunction.
    pub cases: Vec<Case>,
    /// Those that a pair needs; all, if this is none.
    pub kept: Vec<Case>,
    pub margin: u64,
    pub rulings: Rulings,
}

pub enum Rulings {
    AtOnce(Ruling),
    /// One for each case that is kept.
    ByCases(Vec<Settled>),
}

pub struct Settled {
    pub condition: Term,
    /// The conjuncts of the case's rest without y, and those with it.
    pub closed: Term,
    pub found: Term,
    /// The kind that stands for what was found.
    pub kind: Term,
    /// Nothing if the kind is empty, or the condition cannot hold.
    pub ruling: Option<Ruling>,
}

/// The term of a far rule, and the counts that it is made of.
pub struct Ruling {
    pub far: Far,
    pub counts: Vec<Counted>,
}

/// `result` says that at least `threshold` elements y of some region satisfy `test`.
#[derive(Clone)]
pub struct Counted {
    pub threshold: u64,
    pub y: Var,
    pub hint: Name,
    pub test: Term,
    pub region: Region,
    pub result: Term,
}

#[derive(Clone)]
pub enum Region {
    Balls(Balls),
    /// The whole structure. The `kind` was counted in place of the test, which it equals.
    Everywhere {
        kind: Term,
    },
}

impl Question {
    pub fn of(loose: &Loose) -> Self {
        Question {
            threshold: loose.threshold,
            y: loose.y,
            body: loose.body,
            hint: loose.hint.clone(),
            given: loose.given,
            is_asserted: loose.is_asserted,
        }
    }

    pub fn around<'a>(&'a self, balls: &'a [Ball]) -> Loose<'a> {
        Loose {
            threshold: self.threshold,
            y: self.y,
            body: self.body,
            hint: &self.hint,
            balls,
            given: self.given,
            is_asserted: self.is_asserted,
        }
    }
}
