//! What the writer did with each quantifier and each name, for a proof to follow.

use std::cell::RefCell;

use crate::base::Map;
use crate::logic::{Def, Formula, Name};
use crate::term::node::{Term, Terms, Var, Vars};

#[derive(Default)]
pub struct Log {
    /// The terms that the writer was given.
    pub roots: Vec<Term>,
    pub rewritings: RefCell<Vec<Rewriting>>,
    pub writings: Vec<Writing>,
    /// By the relation that stands for each while it is written.
    pub labels: Map<Name, Meaning>,
    pub redefinitions: Vec<Redefinition>,
}

/// An equation between terms, none of which has a sign.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Rewriting {
    /// A quantifier has got another body.
    Rebuilt { leaf: Term, body: Term, image: Term },
    /// Some quantifiers over one ball have become one, for the disjunction of their bodies.
    Joined { leaves: Terms, image: Term },
}

/// A term and its formula.
pub struct Writing {
    pub subject: Subject,
    pub formula: Formula,
    /// The names of the variables in scope, innermost last.
    pub scope: Vec<(Var, Name)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// A quantifier without its sign. The formula starts with one, which may be its dual, or also
    /// say that there are no more.
    Quantifier(Term),
    /// A term about the centre.
    Kind(Term),
    /// An atom that stands for a sentence.
    StandIn(Term),
}

/// One local form of a user's definition.
#[derive(Clone, PartialEq)]
pub struct Meaning {
    pub term: Term,
    pub parameters: Vars,
    /// Labels with the same twin share their redefinition.
    pub twin: usize,
}

/// A user's definition, written anew from one of its local forms.
pub struct Redefinition {
    pub meaning: Meaning,
    pub def: Def,
}

impl Log {
    pub fn rebuilt(&self, leaf: Term, body: Term, image: Term) {
        if leaf != image {
            let rewriting = Rewriting::Rebuilt { leaf, body, image };
            self.rewritings.borrow_mut().push(rewriting);
        }
    }
}
