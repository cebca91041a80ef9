//! Terms to tests for one structure.
//!
//! A subformula with one free variable is evaluated once for all elements, into a bit set; a
//! distance to such a set is one breadth-first search. A quantifier follows the relation that
//! guards it, if one does.

use std::cell::Cell;
use std::sync::Arc;

use rayon::prelude::*;

use super::batch::{self, Batch, Fit};
use super::program::{Around, Frame, Literal, Loop, Range, Slot, Test};
use super::tuning;
use crate::base::Result;
use crate::logic::Name;
use crate::structure::{Adjacency, Bits, Element, Relation, Structure};
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Ball, CENTRE, Count, Op, TRUE, Term, Terms, Var};

/// An atom that puts a variable in a row of another.
struct Guard<'a> {
    atom: Term,
    from: Var,
    rows: &'a Adjacency,
}

pub struct Compiler<'a> {
    pub arena: &'a Arena,
    pub structure: &'a Structure,
    sets: Memo<Term, Arc<Bits>>,
    tests: Memo<Term, Literal<'a>>,
    slots: Cell<usize>,
    cells: Cell<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(arena: &'a Arena, structure: &'a Structure) -> Self {
        Compiler {
            arena,
            structure,
            sets: Memo::default(),
            tests: Memo::default(),
            slots: Cell::new(0),
            cells: Cell::new(0),
        }
    }

    pub fn slot(&self, variable: Var) -> Slot {
        let slot = match variable {
            Var::Open(i) => 3 * i,
            Var::Bound(height) => 3 * height + 1,
            Var::Constant(i) => 3 * i + 2,
        } as Slot;
        self.slots.set(self.slots.get().max(slot + 1));
        slot
    }

    fn cell(&self) -> usize {
        self.cells.replace(self.cells.get() + 1)
    }

    /// Names a set, as a unary relation that no structure can have.
    pub fn mark(&self, members: Vec<Element>) -> Result<Name> {
        let name = Name::from(format!("\0{}", self.arena.len()).as_str());
        let atom = self.arena.rel(&name, [CENTRE][..].into())?;
        let set = Bits::of(self.structure.size(), members);
        self.sets.get(atom, || Ok(Arc::new(set)))?;
        Ok(name)
    }

    pub fn around(&self, ball: Ball) -> Around {
        Around {
            cell: self.cell(),
            centre: self.slot(ball.centre),
            radius: ball.radius,
        }
    }

    /// Makes frames with room for all that has been compiled so far.
    pub fn frames(&self) -> impl Fn() -> Frame<'a> + Sync + Send + use<'a> {
        let structure = self.structure;
        let slots = self.slots.get();
        let cells = self.cells.get();
        let budget = self.arena.meter.budget().clone();
        move || Frame::new(structure, slots, cells, &budget)
    }

    pub fn literal(&self, term: Term) -> Result<Literal<'a>> {
        let node = self.arena.node(term);
        let (test, wanted) = self.tests.get(term.positive(), || match node.free[..] {
            [only] if !node.has_constants && (node.height > 0 || !node.op.is_leaf()) => Ok((
                Test::Member(self.set(term.positive(), only)?, self.slot(only)),
                true,
            )),
            _ if node.depth > tuning::MAX_UNCACHED_DEPTH
                && !node.has_constants
                && !node.free.is_empty() =>
            {
                let inner = Arc::new(self.direct(term.positive())?);
                Ok((
                    Test::Shared(
                        self.cell(),
                        node.free.iter().map(|&v| self.slot(v)).collect(),
                        inner,
                    ),
                    true,
                ))
            }
            _ => self.direct(term.positive()),
        })?;
        Ok((test, wanted != term.is_negated()))
    }

    /// The tests for some conjuncts, the cheapest first.
    fn conjunction(&self, parts: &[Term]) -> Result<Vec<Literal<'a>>> {
        let mut tests = parts
            .iter()
            .map(|&part| self.literal(part))
            .collect::<Result<Vec<_>>>()?;
        tests.sort_by_key(|(test, _)| match test {
            Test::True | Test::Equal(..) => 0,
            Test::Member(..) => 1,
            Test::Pair(..) | Test::Row(..) => 2,
            _ => 3,
        });
        Ok(tests)
    }

    /// The test for the top of a term without its sign.
    fn direct(&self, term: Term) -> Result<Literal<'a>> {
        let node = self.arena.node(term);
        let slots: Vec<Slot> = node.op.variables().iter().map(|&v| self.slot(v)).collect();
        // The outer variable changes less often, so its row or ball is the one to look in.
        let age = |v: Var| match v {
            Var::Constant(_) => (0, 0, v),
            Var::Open(_) => (1, 0, v),
            Var::Bound(height) => (2, u32::MAX - height, v),
        };
        let test = match &node.op {
            Op::True => Test::True,
            Op::Rel(name, variables) => match self.structure.relation(name) {
                None if name.starts_with('\0') => {
                    Test::Member(self.set(term, variables[0])?, slots[0])
                }
                None => return Ok((Test::True, false)),
                Some(Relation::Set(set)) => {
                    Test::Member(self.sets.get(term, || Ok(Arc::new(set.clone())))?, slots[0])
                }
                Some(Relation::Pairs(pairs)) if age(variables[1]) < age(variables[0]) => {
                    Test::Pair(pairs.backward(), slots[1], slots[0])
                }
                Some(Relation::Pairs(pairs)) => Test::Pair(&pairs.forward, slots[0], slots[1]),
                Some(rows) => Test::Row(rows, slots.into()),
            },
            Op::Dist(_, 0) => Test::Equal(slots[0], slots[1]),
            &Op::Dist([a, b], radius) => {
                let (centre, other) = if age(a) < age(b) { (a, b) } else { (b, a) };
                Test::Near(self.around(Ball { radius, centre }), self.slot(other))
            }
            Op::And(parts) => Test::All(self.conjunction(parts)?.into()),
            Op::Count(count) if node.free.is_empty() && !node.has_constants => {
                return Ok((
                    Test::True,
                    self.set(count.body, count.variable)?.count() as u64 >= count.threshold,
                ));
            }
            Op::Count(count) => Test::AtLeast(
                count.threshold,
                Arc::new(self.range(count.variable, count.ball, count.body)?),
            ),
        };
        Ok((test, true))
    }

    /// The guard for y that a term is, if it is one.
    fn guard(&self, atom: Term, y: Var) -> Option<Guard<'a>> {
        let Op::Rel(name, ends) = &self.arena.node(atom).op else {
            return None;
        };
        let Some(Relation::Pairs(pairs)) = self.structure.relation(name) else {
            return None;
        };
        let (from, rows) = match ends[..] {
            _ if atom.is_negated() => return None,
            [from, to] if from != y && to == y => (from, &*pairs.forward),
            [to, from] if from != y && to == y => (from, pairs.backward()),
            _ => return None,
        };
        Some(Guard { atom, from, rows })
    }

    /// The loop over the y in `ball`, or anywhere, that satisfy `body`.
    pub fn range(&self, y: Var, ball: Option<Ball>, body: Term) -> Result<Loop<'a>> {
        let arena = self.arena;
        let is_own =
            |&part: &Term| arena.node(part).free[..] == [y] && !arena.node(part).has_constants;
        let (own, mut parts): (Terms, Terms) = arena.conjuncts(body).into_iter().partition(is_own);
        let is_inside = |from: Var| ball.is_none_or(|ball| ball.centre == from);
        let own = arena.and(own)?;
        let guards = parts.iter().filter_map(|&part| self.guard(part, y));
        let best_guard = guards.min_by_key(|guard| !is_inside(guard.from));
        let range = match (best_guard, ball) {
            (Some(Guard { atom, from, rows }), _) if ball.is_none_or(|ball| ball.radius > 0) => {
                parts.retain(|other| *other != atom);
                if let Some(ball) = ball
                    && !is_inside(from)
                {
                    parts.push(arena.dist(y, ball.centre, ball.radius)?);
                }
                Range::Row(rows, self.slot(from))
            }
            (_, Some(ball)) => Range::Ball(self.around(ball)),
            _ if own == TRUE => Range::All,
            _ => {
                return Ok(Loop {
                    slot: self.slot(y),
                    range: Range::Listed(self.set(own, y)?.iter().collect()),
                    tests: self.conjunction(&parts)?,
                });
            }
        };
        if own != TRUE {
            parts.push(own);
        }
        Ok(Loop {
            slot: self.slot(y),
            range,
            tests: self.conjunction(&parts)?,
        })
    }

    /// The elements that satisfy a term whose only variable is `variable`.
    pub fn set(&self, term: Term, variable: Var) -> Result<Arc<Bits>> {
        let term = self.arena.rename(term, variable, CENTRE)?;
        let size = self.structure.size();
        let node = self.arena.node(term);
        self.sets.get(term, || {
            self.arena.meter.budget().check()?;
            Ok(Arc::new(match node.op {
                _ if term.is_negated() => self.set(!term, CENTRE)?.complement(size),
                Op::True => Bits::new(size).complement(size),
                Op::And(ref parts) => {
                    let mut all = Bits::new(size).complement(size);
                    for &part in parts {
                        for (word, other) in all.0.iter_mut().zip(&self.set(part, CENTRE)?.0) {
                            *word &= other;
                        }
                    }
                    all
                }
                Op::Count(Count {
                    threshold: 1,
                    variable,
                    ball: Some(ball),
                    body,
                }) if !self.arena.mentions(body, CENTRE) => {
                    let witnesses = self.set(body, variable)?;
                    let budget = self.arena.meter.budget();
                    batch::spread(self.structure.gaifman(), &witnesses, ball.radius, budget)?
                }
                Op::Count(count) if let Some(set) = self.beside_witnesses(count)? => set,
                Op::Count(count) if let Some(set) = self.around_witnesses(count)? => set,
                Op::Rel(ref name, _)
                    if let Some(Relation::Set(set)) = self.structure.relation(name) =>
                {
                    set.clone()
                }
                _ => self.sieve(&self.direct(term)?, &[])?,
            }))
        })
    }

    /// The centres at which `∃y` holds, if one guard is all that joins y to them: the image of the
    /// witnesses.
    fn beside_witnesses(&self, count: Count) -> Result<Option<Bits>> {
        let arena = self.arena;
        if count.threshold != 1 || count.ball.is_some_and(|ball| ball.radius == 0) {
            return Ok(None);
        }
        let (joining, own): (Terms, Terms) = arena
            .conjuncts(count.body)
            .into_iter()
            .partition(|&part| arena.mentions(part, CENTRE));
        match joining[..] {
            [atom] if let Some(guard) = self.guard(atom, CENTRE) => {
                let witnesses = self.set(arena.and(own)?, count.variable)?;
                batch::image(guard.rows, &witnesses, arena.meter.budget()).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The centres at which a count holds, by walking the balls of its witnesses. That is done if
    /// they are rare and there is a hub, around which each centre's own ball would be large.
    fn around_witnesses(&self, count: Count) -> Result<Option<Bits>> {
        let arena = self.arena;
        let size = self.structure.size();
        let has_hub = || self.structure.gaifman().degree() > tuning::HUB_DEGREE;
        let Some(ball) = count.ball.filter(|ball| ball.radius > 1 && has_hub()) else {
            return Ok(None);
        };
        let y = CENTRE.next();
        let (own, others): (Terms, Terms) = arena
            .conjuncts(arena.open(&count, y)?)
            .into_iter()
            .partition(|&part| !arena.mentions(part, CENTRE));
        let witnesses = self.set(arena.and(own)?, y)?;
        if witnesses.count() * tuning::RARE_WITNESSES > size {
            return Ok(None);
        }
        let around = Ball { centre: y, ..ball };
        let centres = self.range(CENTRE, Some(around), arena.and(others)?)?;
        let slot = self.slot(y);
        let mut frame = self.frames()();
        let mut found = vec![0u32; size];
        for witness in witnesses.iter() {
            frame.slots[slot] = witness;
            frame.each(&centres, |frame| {
                found[frame.slots[centres.slot] as usize] += 1;
                true
            });
        }
        let is_enough = |&a: &Element| u64::from(found[a as usize]) >= count.threshold;
        frame.finish(Some(Bits::of(
            size,
            self.structure.universe().filter(is_enough),
        )))
    }

    /// The elements that pass a test when they are the centre, and other variables have the `given`
    /// values.
    pub fn sieve(&self, test: &Literal<'a>, given: &[(Var, Element)]) -> Result<Bits> {
        let slot = self.slot(CENTRE);
        let size = self.structure.size();
        let given: Vec<(Slot, Element)> = given
            .iter()
            .map(|&(v, element)| (self.slot(v), element))
            .collect();
        let frames = self.frames();
        let budget = self.arena.meter.budget();
        let fit = given
            .is_empty()
            .then(|| Fit::of_test(self.structure, slot, test))
            .flatten();
        let mut set = Bits::new(size);
        let sift = |(share, words): (usize, &mut [u64])| {
            let first = share * tuning::WORDS_PER_THREAD * 64;
            let elements = first as Element..size.min(first + words.len() * 64) as Element;
            let mut keep = |a: Element| words[(a as usize - first) / 64] |= 1 << (a % 64);
            if let Some(fit) = fit {
                return Batch::new(fit, budget).sift(elements, test, keep);
            }
            let mut frame = frames();
            for &(slot, element) in &given {
                frame.slots[slot] = element;
            }
            for element in elements {
                frame.slots[slot] = element;
                if frame.passes(test) {
                    keep(element);
                }
            }
            frame.finish(())
        };
        if set.0.len() <= tuning::WORDS_PER_THREAD {
            sift((0, &mut set.0))
        } else {
            set.0
                .par_chunks_mut(tuning::WORDS_PER_THREAD)
                .enumerate()
                .try_for_each(sift)
        }?;
        Ok(set)
    }
}
