//! Terms to tests for one structure.
//!
//! A subformula with one free variable is evaluated once for all elements; see `sets`. A quantifier
//! follows the relation that guards it, if one does.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::program::{Around, Frame, Literal, Loop, Range, Slot, Test};
use super::tuning;
use crate::base::Result;
use crate::logic::Name;
use crate::structure::{Adjacency, Bits, Relation, Structure};
use crate::term::arena::{Arena, Memo};
use crate::term::node::{Ball, CENTRE, Op, TRUE, Term, Terms, Var};

/// An atom that puts a variable in a row of another.
pub(super) struct Guard<'a> {
    atom: Term,
    from: Var,
    pub rows: &'a Adjacency,
}

pub struct Compiler<'a> {
    pub arena: &'a Arena,
    pub structure: &'a Structure,
    pub(super) sets: Rc<Memo<Term, Arc<Bits>>>,
    /// Whether tests are made for a few elements, so that a set for a subformula would not pay.
    is_pointwise: bool,
    tests: Memo<Term, Literal<'a>>,
    slots: Cell<usize>,
    cells: Cell<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(arena: &'a Arena, structure: &'a Structure) -> Self {
        Compiler {
            arena,
            structure,
            sets: Rc::default(),
            is_pointwise: false,
            tests: Memo::default(),
            slots: Cell::new(0),
            cells: Cell::new(0),
        }
    }

    /// A compiler whose tests look only at what they need, and compute no set in advance.
    pub fn pointwise(&self) -> Self {
        Compiler {
            sets: self.sets.clone(),
            is_pointwise: true,
            ..Compiler::new(self.arena, self.structure)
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
    pub fn mark(&self, set: Arc<Bits>) -> Result<Name> {
        let name = Name::from(format!("\0{}", self.arena.len()).as_str());
        let atom = self.arena.rel(&name, [CENTRE][..].into())?;
        self.sets.get(atom, || Ok(set))?;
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
        let is_compound = node.height > 0 || !node.op.is_leaf();
        let (test, wanted) = self.tests.get(term.positive(), || match node.free[..] {
            [only] if is_compound && !node.has_constants && !self.is_pointwise => Ok((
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
    pub(super) fn direct(&self, term: Term) -> Result<Literal<'a>> {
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
    pub(super) fn guard(&self, atom: Term, y: Var) -> Option<Guard<'a>> {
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
}
