//! How stage 2 put a matrix together, noted as it did so.

use std::rc::Rc;

use super::layout::Layout;
use crate::base::Map;
use crate::term::node::{Term, Var};

/// A matrix. Its pebbles are its constants, but for the free variables of the input.
pub struct Origin {
    pub matrix: Term,
    pub source: Source,
}

pub enum Source {
    Placed(Placed),
    /// The case that there is one element.
    Alone,
    /// Another matrix, with other pebbles in the places of its own.
    Moved(Rc<Origin>, Map<Var, Var>),
    /// The first if the test holds, and otherwise the second. A side that does not have the
    /// `chooser` among its pebbles can set the test by it. Any other implies its value.
    Choice {
        test: Term,
        chooser: Option<Var>,
        sides: [Rc<Origin>; 2],
    },
    /// Each pebble of `all` shows that its kind occurs, and `none` has none of them.
    AllOrNone {
        all: Rc<Origin>,
        none: Rc<Origin>,
        marks: Vec<Mark>,
    },
    /// The first of these. The others came out as `false`.
    Survivor(Rc<Origin>, Vec<Rc<Origin>>),
    /// There is no case at all.
    Never,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub pebble: Var,
    pub kind: Term,
}

/// The matrix for one layout. It is right where there are two elements or more.
pub struct Placed {
    pub layout: Rc<Layout>,
    /// The group of each kind.
    pub pebbles: Map<Term, Vec<Var>>,
    pub sentinel: Option<Var>,
    /// For each kind, the test that stands for each of its thresholds.
    pub tests: Map<Term, Map<u64, Term>>,
    /// Each part of the layout's term, without its sign, with tests for its counting sentences.
    pub walked: Map<Term, Term>,
}

impl Origin {
    pub fn new(matrix: Term, source: Source) -> Rc<Self> {
        Rc::new(Origin { matrix, source })
    }
}
