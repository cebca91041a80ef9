//! An explanation as data: sentences with formulas in them.

use crate::logic::{Ball, Def, Formula, Name};

#[derive(Clone)]
pub enum Phrase {
    Words(String),
    Variable(Name),
    /// `∀` with its variable.
    Forall(Name),
    /// The name of a formula, without its arguments.
    Named(Def),
    Relation(Name),
    Ball(Ball),
    Inline(Formula),
    /// A formula on lines of its own, after a label that may be empty.
    Display(String, Formula),
}

pub type Prose = Vec<Phrase>;

pub struct Step {
    /// A heading of docs/lemmas.md, or a result of the paper. The input has none.
    pub lemma: Option<&'static str>,
    pub reason: Prose,
    /// The finer steps, if they were asked for.
    pub details: Vec<Prose>,
    /// The formula, or the parts of it that have changed.
    pub shown: Prose,
    /// The whole formula afterwards, with `∃` for its pebbles.
    pub formula: Def,
    pub pebbles: usize,
    pub radius: u64,
}

/// One half of the equivalence between the input and the result.
pub struct Direction {
    pub title: &'static str,
    pub reason: Prose,
}

#[derive(Default)]
pub struct Explanation {
    pub steps: Vec<Step>,
    pub directions: Vec<Direction>,
    /// The names that were made up for pebbles.
    pub pebbles: Vec<Name>,
    /// Definitions that differ from earlier ones of their names only in how they are written.
    pub restated: Vec<Def>,
    /// The result, if the last step has shown it with other names for its variables.
    pub renamed: Option<Formula>,
}

impl Step {
    /// A step that shows its whole formula.
    pub fn new(
        lemma: &'static str,
        reason: &str,
        formula: Def,
        pebbles: usize,
        radius: u64,
    ) -> Self {
        Step {
            lemma: Some(lemma),
            reason: vec![Phrase::Words(reason.into())],
            details: Vec::new(),
            shown: vec![Phrase::Display(String::new(), formula.body.clone())],
            formula,
            pebbles,
            radius,
        }
    }

    /// The first step. `aim` says what is to become of the input.
    pub fn input(input: &Def, aim: Prose) -> Self {
        Step {
            lemma: None,
            reason: aim,
            ..Step::new("", "", input.clone(), 0, 0)
        }
    }
}
