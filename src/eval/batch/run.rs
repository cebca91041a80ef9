//! The tests and loops of `program`, with a column in each slot.

use super::balls::Balls;
use super::fit::Fit;
use super::lanes::{Column, Lanes, Lists};
use crate::base::budget::Meter;
use crate::base::{Budget, Map, Result};
use crate::eval::program::{Around, Literal, Loop, Range, Slot, Test};
use crate::eval::tuning::LANES;
use crate::structure::Element;

/// The last value of a shared test in each lane.
struct Remembered {
    /// The values of its slots.
    keys: Vec<Column>,
    passed: Lanes,
}

/// The state of one thread. It runs only the tests that its `Fit` was made for.
pub struct Batch<'a> {
    fit: Fit<'a>,
    slots: Vec<Column>,
    /// By their cells, as are the values.
    balls: Map<usize, Box<Balls<'a>>>,
    values: Map<usize, Remembered>,
    /// Lists that no loop is reading. They are too large to clear or move for each loop.
    #[expect(clippy::vec_box)]
    spare: Vec<Box<Lists>>,
    meter: Meter,
}

impl<'a> Batch<'a> {
    pub fn new(fit: Fit<'a>, budget: &Budget) -> Self {
        Batch {
            fit,
            slots: vec![[0; LANES]; fit.slots],
            balls: Map::default(),
            values: Map::default(),
            spare: Vec::new(),
            meter: budget.meter(),
        }
    }

    /// Calls `visit` with each of the `roots` that passes.
    pub fn sift(
        &mut self,
        mut roots: impl Iterator<Item = Element>,
        test: &Literal,
        mut visit: impl FnMut(Element),
    ) -> Result<()> {
        while let Some(lanes) = Lanes::fill(&mut self.slots[self.fit.root], &mut roots) {
            self.meter.spend(LANES)?;
            let passed = self.passing(test, lanes)?;
            let column = &self.slots[self.fit.root];
            passed.for_each(|lane| visit(column[lane]));
        }
        Ok(())
    }

    /// The number of ways through nested loops, from all the `roots`.
    pub fn count(
        &mut self,
        mut roots: impl Iterator<Item = Element>,
        loops: &[Loop],
    ) -> Result<u64> {
        let mut count = 0;
        while let Some(lanes) = Lanes::fill(&mut self.slots[self.fit.root], &mut roots) {
            count += self.tuples(loops, lanes)?;
        }
        Ok(count)
    }

    fn tuples(&mut self, loops: &[Loop], lanes: Lanes) -> Result<u64> {
        let Some((body, inner)) = loops.split_first() else {
            return Ok(lanes.count());
        };
        let mut count = 0;
        self.each(body, lanes, |batch, passed| {
            count += batch.tuples(inner, passed)?;
            Ok(Lanes::default())
        })?;
        Ok(count)
    }

    /// Those of the lanes that pass.
    fn passing(&mut self, (test, wanted): &Literal, lanes: Lanes) -> Result<Lanes> {
        let slots = &self.slots;
        let holding = match test {
            Test::True => lanes,
            Test::Member(set, a) => {
                let a = &slots[*a];
                lanes.filter(|lane| set.contains(a[lane]))
            }
            Test::Equal(a, b) => {
                let [a, b] = [&slots[*a], &slots[*b]];
                lanes.filter(|lane| a[lane] == b[lane])
            }
            Test::Pair(rows, a, b) => {
                let [a, b] = [&slots[*a], &slots[*b]];
                lanes.filter(|lane| rows.contains_evenly(a[lane], b[lane]))
            }
            Test::Row(relation, places) => {
                let mut tuple = Vec::new();
                lanes.filter(|lane| {
                    tuple.clear();
                    tuple.extend(places.iter().map(|&slot| slots[slot][lane]));
                    relation.contains(&tuple)
                })
            }
            Test::Near(around, a) => {
                let balls = self.take_balls(*around, lanes)?;
                let a = &self.slots[*a];
                let near = lanes.filter(|lane| balls.contains(lane, a[lane]));
                self.balls.insert(around.cell, balls);
                near
            }
            Test::All(parts) => self.passing_all(parts, lanes)?,
            Test::AtLeast(threshold, body) => self.at_least(*threshold, body, lanes)?,
            Test::Shared(cell, places, inner) => self.shared(*cell, places, inner, lanes)?,
        };
        Ok(if *wanted { holding } else { lanes - holding })
    }

    fn passing_all(&mut self, tests: &[Literal], mut lanes: Lanes) -> Result<Lanes> {
        for test in tests {
            if lanes.is_empty() {
                break;
            }
            lanes = self.passing(test, lanes)?;
        }
        Ok(lanes)
    }

    fn at_least(&mut self, threshold: u64, body: &Loop, lanes: Lanes) -> Result<Lanes> {
        if threshold == 1 {
            return self.each(body, lanes, |_, passed| Ok(passed));
        }
        let mut found = [0u32; LANES];
        self.each(body, lanes, |_, passed| {
            Ok(passed.filter(|lane| {
                found[lane] += 1;
                u64::from(found[lane]) >= threshold
            }))
        })
    }

    fn shared(
        &mut self,
        cell: usize,
        places: &[Slot],
        inner: &Literal,
        lanes: Lanes,
    ) -> Result<Lanes> {
        let mut last = self.values.remove(&cell).unwrap_or_else(|| Remembered {
            keys: vec![[Element::MAX; LANES]; places.len()],
            passed: Lanes::default(),
        });
        let mut changed = Lanes::default();
        for (key, &slot) in last.keys.iter_mut().zip(places) {
            let now = &self.slots[slot];
            changed = changed
                | lanes.filter(|lane| std::mem::replace(&mut key[lane], now[lane]) != now[lane]);
        }
        if !changed.is_empty() {
            last.passed = (last.passed - changed) | self.passing(inner, changed)?;
        }
        let failed = lanes - last.passed;
        self.values.insert(cell, last);
        Ok(lanes - failed)
    }

    /// The balls of these lanes. The caller puts them back in their cell.
    fn take_balls(&mut self, around: Around, lanes: Lanes) -> Result<Box<Balls<'a>>> {
        self.meter.spend(LANES)?;
        let graph = self.fit.structure.gaifman();
        let kept = self.balls.remove(&around.cell);
        let mut balls = kept.unwrap_or_else(|| Box::new(Balls::new(graph, around.radius)));
        balls.centre_on(lanes, &self.slots[around.centre]);
        Ok(balls)
    }

    /// Runs a loop in all lanes. In each round `visit` gets the lanes that pass, and gives those
    /// that are to leave the loop. The result is all that left.
    fn each(
        &mut self,
        body: &Loop,
        lanes: Lanes,
        mut visit: impl FnMut(&mut Self, Lanes) -> Result<Lanes>,
    ) -> Result<Lanes> {
        let mut lists = self.spare.pop().unwrap_or_else(|| Box::new(Lists::new()));
        let mut left = Lanes::default();
        let mut rounds = |batch: &mut Self, lists: &mut Lists, entries: &[Element]| -> Result<()> {
            while let Some(lanes) = lists.round(entries, &mut batch.slots[body.slot]) {
                batch.meter.spend(LANES)?;
                let passed = batch.passing_all(&body.tests, lanes)?;
                let leaving = visit(batch, passed)?;
                lists.close(leaving);
                left = left | leaving;
            }
            Ok(())
        };
        match &body.range {
            Range::Row(rows, slot) => {
                lists.start_rows(lanes, rows, &self.slots[*slot]);
                rounds(self, &mut lists, rows.entries())?;
            }
            Range::Ball(around) => {
                let balls = self.take_balls(*around, lanes)?;
                lists.start(lanes, |lane| balls.span(lane));
                rounds(self, &mut lists, balls.entries())?;
                self.balls.insert(around.cell, balls);
            }
            Range::All | Range::Listed(_) => unreachable!("a long loop does not fit a batch"),
        }
        self.spare.push(lists);
        Ok(left)
    }
}
