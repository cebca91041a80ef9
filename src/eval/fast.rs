//! The fast evaluator: it puts quantifiers in order, ties them to balls, and compiles what is left.
//!
//! Witnesses that may be far away are dealt with by the converter's own `Localizer`, which makes
//! the work linear in the structure. That can take many steps for a formula, whatever the
//! structure. If it takes more than the structure is worth, such quantifiers stay loops over all
//! elements.

use super::compile::Compiler;
use super::tuning;
use crate::base::{Budget, Result};
use crate::locality::far::TiesOnly;
use crate::locality::localize::Localizer;
use crate::locality::order::Ordering;
use crate::logic::{Class, Def};
use crate::structure::{Element, Structure};
use crate::term::arena::Arena;
use crate::term::node::{TRUE, Term, Terms, Var};
use crate::term::read::Reading;

/// A formula made ready for one structure.
pub struct Query<'a> {
    pub compiler: &'a Compiler<'a>,
    pub stage: &'a Localizer<'a>,
    /// The open variable for each parameter.
    pub variables: Vec<Var>,
    pub term: Term,
}

impl Query<'_> {
    /// The query for another term, which shares all that was computed.
    pub fn about(&self, term: Term) -> Self {
        Query {
            variables: self.variables.clone(),
            term,
            ..*self
        }
    }

    /// Does some rewriting, unless it takes more steps than the structure is worth.
    pub fn if_cheap<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        self.compiler.arena.meter.within(
            tuning::REWRITING_STEPS
                + tuning::REWRITING_STEPS_PER_ELEMENT * self.compiler.structure.size() as u64,
            work,
        )
    }

    pub fn holds(&self, tuple: &[Element]) -> Result<bool> {
        let term = match self.if_cheap(|| self.stage.localize(self.term))? {
            Some(local) => local,
            None => self.tied()?,
        };
        self.test(term, tuple)
    }

    pub fn test(&self, term: Term, tuple: &[Element]) -> Result<bool> {
        self.tester(term)?(tuple)
    }

    /// The test of a local term, for one tuple after another.
    pub fn tester(&self, term: Term) -> Result<impl FnMut(&[Element]) -> Result<bool>> {
        let test = self.compiler.literal(term)?;
        let slots = self
            .variables
            .iter()
            .map(|&v| self.compiler.slot(v))
            .collect::<Vec<_>>();
        let mut frame = self.compiler.frames()();
        Ok(move |tuple: &[Element]| {
            for (&slot, &element) in slots.iter().zip(tuple) {
                frame.slots[slot] = element;
            }
            let value = frame.passes(&test);
            frame.finish(value)
        })
    }

    /// The body of each of the nested loops over `order`. A conjunct is tested as soon as its
    /// variables have values.
    pub fn nest(&self, term: Term, order: &[Var]) -> Result<Vec<Term>> {
        let arena = self.compiler.arena;
        let mut waiting = self.compiler.arena.conjuncts(term);
        let body = |level: usize| {
            let is_ready = |part: &Term| {
                !order[level + 1..]
                    .iter()
                    .any(|&later| arena.mentions(*part, later))
            };
            let ready: Terms;
            (ready, waiting) = waiting.iter().copied().partition(is_ready);
            arena.and(ready)
        };
        (0..order.len()).map(body).collect()
    }

    /// The term with those quantifiers in balls that need no more than a tie.
    pub fn tied(&self) -> Result<Term> {
        Localizer::new(self.compiler.arena, &TiesOnly).localize(self.term)
    }
}

pub fn with_query<T>(
    def: &Def,
    structure: &Structure,
    budget: &Budget,
    ask: impl FnOnce(&Query) -> Result<T>,
) -> Result<T> {
    with_variables(def.parameters.len(), structure, budget, |query| {
        let arena = query.compiler.arena;
        let term = Reading::new(arena).call(def, &query.variables)?;
        let ordered = query.if_cheap(|| Ordering::new(arena).order(term))?;
        ask(&query.about(ordered.unwrap_or(term)))
    })
}

/// The query for all tuples of some length, from which `about` makes others.
pub fn with_variables<T>(
    count: usize,
    structure: &Structure,
    budget: &Budget,
    ask: impl for<'a> FnOnce(&'a Query<'a>) -> Result<T>,
) -> Result<T> {
    let arena = Arena::new(Class::ALL, budget.meter());
    let compiler = Compiler::new(&arena, structure);
    let stage = Localizer::new(&arena, &compiler);
    ask(&Query {
        compiler: &compiler,
        stage: &stage,
        variables: (1..=count as u32).map(Var::Open).collect(),
        term: TRUE,
    })
}
