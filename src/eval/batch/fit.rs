//! Which tests can run in a batch: those whose loops are short in every lane. A long loop in one
//! lane would leave the others idle, and a large ball for each would take too much memory.

use super::balls;
use crate::eval::program::{Around, Literal, Loop, Range, Slot, Test};
use crate::eval::tuning::{MAX_BATCH_BALL, MAX_BATCH_DEPTH, MAX_BATCH_ROW, MAX_BATCH_TESTS};
use crate::structure::Structure;

/// Shows that some tests fit a batch.
#[derive(Clone, Copy)]
pub struct Fit<'a> {
    pub(super) structure: &'a Structure,
    /// The slot of the elements that the batch is about.
    pub(super) root: Slot,
    /// The tests use no slot from here on.
    pub(super) slots: usize,
    tests: usize,
}

impl<'a> Fit<'a> {
    /// For a test whose only free variable is in `root`.
    pub fn of_test(structure: &'a Structure, root: Slot, test: &Literal) -> Option<Self> {
        let mut fit = Self::new(structure, root);
        fit.test(test, 0).then_some(fit)
    }

    /// For loops, each inside the one before, whose only free variable is in `root`.
    pub fn of_loops(structure: &'a Structure, root: Slot, loops: &[Loop]) -> Option<Self> {
        let mut fit = Self::new(structure, root);
        let mut nested = loops.iter().enumerate();
        nested
            .all(|(depth, body)| fit.body(body, depth))
            .then_some(fit)
    }

    fn new(structure: &'a Structure, root: Slot) -> Self {
        Fit {
            structure,
            root,
            slots: root + 1,
            tests: 0,
        }
    }

    fn test(&mut self, (test, _): &Literal, depth: usize) -> bool {
        self.tests += 1;
        if self.tests > MAX_BATCH_TESTS || depth > MAX_BATCH_DEPTH {
            return false;
        }
        match test {
            Test::True | Test::Member(..) | Test::Equal(..) | Test::Pair(..) | Test::Row(..) => {
                true
            }
            Test::Near(around, _) => self.is_small(around),
            Test::All(parts) => parts.iter().all(|part| self.test(part, depth + 1)),
            Test::AtLeast(_, body) => self.body(body, depth),
            Test::Shared(_, _, inner) => self.test(inner, depth + 1),
        }
    }

    fn body(&mut self, body: &Loop, depth: usize) -> bool {
        self.slots = self.slots.max(body.slot + 1);
        let is_short = match &body.range {
            Range::All | Range::Listed(_) => false,
            Range::Row(rows, _) => rows.degree() <= MAX_BATCH_ROW,
            Range::Ball(around) => self.is_small(around),
        };
        is_short
            && depth <= MAX_BATCH_DEPTH
            && body.tests.iter().all(|test| self.test(test, depth + 1))
    }

    fn is_small(&self, around: &Around) -> bool {
        balls::largest(self.structure.gaifman(), around.radius) <= MAX_BATCH_BALL
    }
}
