//! Compiled tests, and the loops that run them. Variables live in numbered slots of a `Frame`.

use std::sync::Arc;

use crate::base::budget::Meter;
use crate::base::{Budget, Error, Result};
use crate::structure::{Adjacency, Bits, Element, Relation, Structure, Walker};

pub type Slot = usize;

/// A test, and the value that it must have.
pub type Literal<'a> = (Test<'a>, bool);

#[derive(Clone)]
pub enum Test<'a> {
    True,
    Member(Arc<Bits>, Slot),
    Equal(Slot, Slot),
    /// The second is in the row of the first.
    Pair(&'a Adjacency, Slot, Slot),
    Row(&'a Relation, Arc<[Slot]>),
    /// The second is in a ball around the first.
    Near(Around, Slot),
    All(Arc<[Literal<'a>]>),
    AtLeast(u64, Arc<Loop<'a>>),
    /// A test that is reached along many paths. The cell keeps its value for as long as the slots
    /// stay the same.
    Shared(usize, Arc<[Slot]>, Arc<Literal<'a>>),
}

/// A ball around the element in a slot. The cell keeps the last one.
#[derive(Clone, Copy)]
pub struct Around {
    pub cell: usize,
    pub centre: Slot,
    pub radius: u64,
}

pub enum Range<'a> {
    All,
    Listed(Arc<[Element]>),
    Row(&'a Adjacency, Slot),
    Ball(Around),
}

/// The elements of a range that, put in the slot, pass the tests.
pub struct Loop<'a> {
    pub slot: Slot,
    pub range: Range<'a>,
    pub tests: Vec<Literal<'a>>,
}

#[derive(Clone, Default)]
struct Cell {
    /// The centre of the ball, or the values of the slots.
    key: Vec<Element>,
    /// Sorted.
    ball: Vec<Element>,
    value: bool,
}

/// The state of one thread. Tests return plain truth values; if the budget ends, loops break off
/// and `finish` says so.
pub struct Frame<'a> {
    pub slots: Vec<Element>,
    structure: &'a Structure,
    cells: Vec<Cell>,
    walker: Walker,
    meter: Meter,
    stopped: Option<Error>,
}

impl<'a> Frame<'a> {
    pub fn new(structure: &'a Structure, slots: usize, cells: usize, budget: &Budget) -> Self {
        Frame {
            slots: vec![0; slots],
            structure,
            cells: vec![Cell::default(); cells],
            walker: Walker::default(),
            meter: budget.meter(),
            stopped: None,
        }
    }

    /// Makes loops break off after so many steps.
    pub fn allow(&self, steps: u64) {
        self.meter.allow(steps);
    }

    /// `value`, unless the budget ended while it was computed.
    pub fn finish<T>(&self, value: T) -> Result<T> {
        self.stopped.clone().map_or(Ok(value), Err)
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        if let Err(error) = self.meter.spend(steps) {
            self.stopped = Some(error);
        }
        self.stopped.is_none()
    }

    #[inline(always)]
    pub fn passes(&mut self, (test, wanted): &Literal) -> bool {
        let value = match test {
            Test::Member(set, a) => set.contains(self.slots[*a]),
            Test::Equal(a, b) => self.slots[*a] == self.slots[*b],
            Test::Pair(rows, a, b) => rows.contains(self.slots[*a], self.slots[*b]),
            other => self.compound(other),
        };
        value == *wanted
    }

    fn compound(&mut self, test: &Test) -> bool {
        match test {
            Test::AtLeast(threshold, body) => {
                let mut missing = *threshold;
                !self.each(body, |_| {
                    missing -= 1;
                    missing > 0
                })
            }
            Test::All(parts) => parts.iter().all(|part| self.passes(part)),
            Test::Row(relation, slots) => relation.contains(
                &slots
                    .iter()
                    .map(|&slot| self.slots[slot])
                    .collect::<smallvec::SmallVec<[_; 4]>>(),
            ),
            Test::Near(around, slot) => {
                let element = self.slots[*slot];
                self.ball(*around).binary_search(&element).is_ok()
            }
            Test::Shared(cell, slots, inner) => {
                if self.cells[*cell].key.is_empty()
                    || !slots
                        .iter()
                        .map(|&slot| &self.slots[slot])
                        .eq(&self.cells[*cell].key)
                {
                    self.cells[*cell].value = self.passes(inner);
                    self.cells[*cell].key.clear();
                    self.cells[*cell]
                        .key
                        .extend(slots.iter().map(|&slot| self.slots[slot]));
                }
                self.cells[*cell].value
            }
            Test::True => true,
            Test::Member(..) | Test::Equal(..) | Test::Pair(..) => {
                unreachable!("`passes` runs these")
            }
        }
    }

    /// The ball, sorted.
    pub fn ball(
        &mut self,
        Around {
            cell,
            centre,
            radius,
        }: Around,
    ) -> &[Element] {
        let centre = [self.slots[centre]];
        if self.cells[cell].key != centre && self.stopped.is_none() {
            let own = &mut self.cells[cell];
            own.key.clear();
            own.key.extend(centre);
            own.ball.clear();
            own.ball
                .extend_from_slice(self.walker.ball(self.structure.gaifman(), &centre, radius));
            own.ball.sort_unstable();
            self.spend(self.cells[cell].ball.len());
        }
        &self.cells[cell].ball
    }

    /// Calls `visit` for each element that passes, until it returns `false`. Returns whether it
    /// never did.
    #[inline(always)]
    pub fn each(&mut self, body: &Loop, mut visit: impl FnMut(&mut Self) -> bool) -> bool {
        let mut step = |frame: &mut Self, element: Element| {
            frame.slots[body.slot] = element;
            !body.tests.iter().all(|test| frame.passes(test)) || visit(frame)
        };
        match &body.range {
            Range::Row(rows, slot) => {
                let row = rows.of(self.slots[*slot]);
                self.spend(1 + row.len() / 4) && row.iter().all(|&element| step(self, element))
            }
            Range::All => self
                .structure
                .universe()
                .all(|element| self.spend(1) && step(self, element)),
            Range::Listed(elements) => elements
                .iter()
                .all(|&element| self.spend(1) && step(self, element)),
            Range::Ball(around) => {
                let size = self.ball(*around).len();
                self.spend(size) && (0..size).all(|i| step(self, self.cells[around.cell].ball[i]))
            }
        }
    }
}
