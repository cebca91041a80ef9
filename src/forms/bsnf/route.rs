//! How the input got to the localized terms of a plan, noted on the way. A proof and an explanation
//! are both made from these records, with those of `locality::record` and of `origin`.

use std::rc::Rc;

use super::layout::Layout;
use crate::locality::known::Discounted;
use crate::term::node::{Term, Var};

/// An equivalent of the input that is fit for stage 1.
#[derive(Clone, Copy)]
pub struct Prepared {
    pub term: Term,
    /// Whether its blocks of `∃` were put in order. Otherwise only pinned variables went.
    pub is_ordered: bool,
}

/// The way of the prepared term, or of one of its disjuncts. The fields are in its order.
#[derive(Clone)]
pub struct Route {
    pub part: Term,
    pub leading: Vec<Leading>,
    pub discounted: Option<Rc<Discounted>>,
    pub passage: Passage,
    /// The result of stage 1.
    pub local: Term,
    /// Their sources are the cases of `local`.
    pub cases: Vec<Rc<Layout>>,
}

/// A pebble in place of the `∃` of a conjunct.
#[derive(Clone, Copy)]
pub struct Leading {
    pub pebble: Var,
    pub conjunct: Term,
    /// The whole term afterwards.
    pub result: Term,
}

#[derive(Clone, Copy)]
pub enum Passage {
    /// Stage 1 was given `view`, which has the lookout if there is one.
    Localized { lookout: Option<Var>, view: Term },
    /// No two elements are more than `radius` apart, so all is read inside one ball.
    SmallWorld { radius: u64, middle: Var },
}

impl Route {
    /// The term with all its leading pebbles.
    pub fn pebbled(&self) -> Term {
        self.leading.last().map_or(self.part, |last| last.result)
    }
}
