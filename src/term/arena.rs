//! Hash-consed terms, whose constructors simplify. Every simplification is an equivalence on the
//! arena's class.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use super::degree::DegreeBound;
use super::node::{Ball, Count, FALSE, Node, Op, TRUE, Term, Terms, Var, Vars};
use super::tuning::{BYTES_PER_PAIR, UNRESERVED_PAIRING};
use crate::base::budget::Meter;
use crate::base::{Fault, Map, Result, Set};
use crate::logic::formula::max_depth;
use crate::logic::{Class, Name};
use crate::syntax::words::MAX_NUMBER;

/// The table of a recursive function. Failures are not kept.
pub struct Memo<K, V>(RefCell<Map<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn has(&self, key: &K) -> bool {
        self.0.borrow().contains_key(key)
    }

    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some(known) = self.0.borrow().get(&key) {
            return Ok(known.clone());
        }
        let value = compute()?;
        self.0.borrow_mut().insert(key, value.clone());
        Ok(value)
    }
}

/// A term with `new` for its free variable `old`.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Renaming {
    pub term: Term,
    pub old: Var,
    pub new: Var,
}

/// All terms of one conversion.
pub struct Arena {
    pub degree: DegreeBound,
    /// Whether binary relations are symmetric and loop-free.
    pub graphs: bool,
    pub meter: Meter,
    nodes: RefCell<Vec<Rc<Node>>>,
    index: RefCell<Map<Op, Term>>,
    /// The family of each leaf, by the leaf with its threshold or radius set to 0.
    families: RefCell<Map<Op, u32>>,
    /// The user's name for each constant that has one.
    constants: RefCell<Vec<Option<Name>>>,
    no_hint: Name,
    pub(super) conjunctions: Memo<Terms, Term>,
    pub(super) renamings: Memo<Renaming, Term>,
}

impl Arena {
    pub fn new(class: Class, meter: Meter) -> Self {
        let no_hint = Name::from("y");
        let free = Vars::new();
        let hint = no_hint.clone();
        let truth = Node {
            op: Op::True,
            free,
            has_constants: false,
            height: 0,
            depth: 0,
            size: 1,
            family: 0,
            level: 0,
            families: 0,
            position: 0.into(),
            hint,
        };
        Arena {
            degree: DegreeBound::new(class.degree),
            graphs: class.graphs,
            meter,
            nodes: RefCell::new(vec![Rc::new(truth)]),
            index: RefCell::default(),
            families: RefCell::default(),
            constants: RefCell::default(),
            no_hint,
            conjunctions: Memo::default(),
            renamings: Memo::default(),
        }
    }

    /// The node of a term, whatever its sign.
    #[inline]
    pub fn node(&self, term: Term) -> Rc<Node> {
        self.nodes.borrow()[term.0 as usize >> 1].clone()
    }

    pub fn mentions(&self, term: Term, variable: Var) -> bool {
        self.node(term).mentions(variable)
    }

    pub fn constant(&self, name: Option<Name>) -> Var {
        let mut constants = self.constants.borrow_mut();
        constants.push(name);
        Var::Constant(constants.len() as u32 - 1)
    }

    pub fn constant_name(&self, constant: Var) -> Option<Name> {
        if let Var::Constant(i) = constant {
            self.constants.borrow()[i as usize].clone()
        } else {
            None
        }
    }

    /// An open variable that is not free in `term`, and is not the centre.
    pub fn fresh(&self, term: Term) -> Var {
        let used = self
            .node(term)
            .free
            .iter()
            .filter_map(|v| if let Var::Open(i) = v { Some(*i) } else { None })
            .max();
        Var::Open(used.unwrap_or(0) + 1)
    }

    /// The least radius that gives the same balls, if it could be typed back in.
    fn reach(&self, radius: u64) -> Result<u64> {
        let radius = self.degree.reach(radius);
        if radius > MAX_NUMBER {
            return Err(Fault::Limit.error("a radius grew past 10^15"));
        }
        Ok(radius)
    }

    /// The class that was given. Asking for it is a use of the degree bound.
    pub fn class(&self) -> Class {
        Class {
            degree: self.degree.ask(),
            graphs: self.graphs,
        }
    }

    /// The class on which all that was built so far is right.
    pub fn class_used(&self) -> Class {
        Class {
            degree: self.degree.if_used(),
            graphs: self.graphs,
        }
    }

    /// Pays in advance for a term about each pair of `count` things.
    pub fn afford_pairs(&self, count: u64) -> Result<()> {
        let pairs = count.saturating_mul(count) / 2;
        self.meter
            .spend(usize::try_from(pairs).unwrap_or(usize::MAX))?;
        if count > UNRESERVED_PAIRING {
            self.meter
                .budget()
                .reserve(pairs.saturating_mul(BYTES_PER_PAIR))
        } else {
            Ok(())
        }
    }

    /// The number of distinct terms so far.
    pub fn len(&self) -> usize {
        self.nodes.borrow().len()
    }

    pub(super) fn intern(&self, op: Op, hint: Option<&Name>) -> Result<Term> {
        self.meter.spend(1 + op.parts().len())?;
        if let Some(&known) = self.index.borrow().get(&op) {
            return Ok(known);
        }
        let id = self.nodes.borrow().len() as u32;
        let family_of = |key: Op| *self.families.borrow_mut().entry(key).or_insert(id);
        let (family, level) = match op {
            Op::Dist(ends, radius) => (family_of(Op::Dist(ends, 0)), u64::MAX - 1 - radius),
            Op::Count(count) => (
                family_of(Op::Count(Count {
                    threshold: 0,
                    ..count
                })),
                count.threshold,
            ),
            _ => (id, 1),
        };
        let mut free: Vars = op
            .variables()
            .iter()
            .copied()
            .filter(|v| !v.is_constant())
            .collect();
        let mut has_constants = free.len() < op.variables().len();
        let mut height = 0;
        let mut depth = 1;
        let mut families = 1u64 << (family % 64);
        let mut position = id;
        let mut size = match &op {
            Op::Count(_) | Op::Dist(_, 1..) => 8,
            Op::Dist(..) => 3,
            other => 2 + 2 * other.variables().len() as u64,
        };
        for part in op.parts().iter().map(|&part| self.node(part)) {
            free.extend_from_slice(&part.free);
            height = height.max(part.height);
            depth = depth.max(part.depth + 1);
            has_constants |= part.has_constants;
            size = size.saturating_add(part.size).saturating_add(1);
            position = position.min(part.position.get());
            families |= if op.is_leaf() { 0 } else { part.families };
        }
        if let Op::Count(count) = &op {
            free.retain(|v| *v != count.variable);
            free.extend(count.ball.map(|ball| ball.centre));
            height += 1;
        }
        free.sort_unstable();
        free.dedup();
        free.shrink_to_fit();
        if depth > max_depth() / 2 || id == u32::MAX >> 1 {
            return Err(Fault::Limit.error("an intermediate formula grew too deep or too large"));
        }
        let hint = hint.unwrap_or(&self.no_hint).clone();
        let node = Node {
            op: op.clone(),
            free,
            has_constants,
            height,
            depth,
            size,
            family,
            level,
            families,
            position: position.into(),
            hint,
        };
        self.nodes.borrow_mut().push(Rc::new(node));
        self.index.borrow_mut().insert(op, Term(id << 1));
        Ok(Term(id << 1))
    }

    pub fn rel(&self, name: &Name, mut variables: Vars) -> Result<Term> {
        if self.graphs && variables.len() == 2 {
            if variables[0] == variables[1] {
                return Ok(FALSE);
            }
            variables.sort_unstable();
        }
        self.intern(Op::Rel(name.clone(), variables), None)
    }

    pub fn dist(&self, a: Var, b: Var, radius: u64) -> Result<Term> {
        if a == b {
            Ok(TRUE)
        } else {
            self.intern(Op::Dist([a.min(b), a.max(b)], self.reach(radius)?), None)
        }
    }

    pub fn eq(&self, a: Var, b: Var) -> Result<Term> {
        self.dist(a, b, 0)
    }

    /// `∃≥threshold y ∈ ball. body`, with all that does not mention y moved out.
    pub fn count(
        &self,
        threshold: u64,
        y: Var,
        ball: Option<Ball>,
        mut body: Term,
        hint: &Name,
    ) -> Result<Term> {
        if threshold == 0 {
            return Ok(TRUE);
        }
        let ball = ball
            .map(|ball| {
                self.reach(ball.radius)
                    .map(|radius| Ball { radius, ..ball })
            })
            .transpose()?;
        if let Some(Ball { radius, centre }) = ball {
            debug_assert!(!centre.is_constant() && centre != y);
            if self.degree.overfills(threshold, radius) {
                return Ok(FALSE);
            }
            if radius == 0 || self.conjuncts(body).contains(&self.eq(y, centre)?) {
                return if threshold == 1 {
                    self.rename(body, y, centre)
                } else {
                    Ok(FALSE)
                };
            }
            body = self.assume(body, &[self.dist(y, centre, radius)?])?;
        }
        if body == FALSE || (body == TRUE && threshold == 1) {
            return Ok(body);
        }
        // A conjunct may always move out of the scope, and a disjunct if one witness is enough.
        let signs: &[bool] = if threshold == 1 {
            &[true, false]
        } else {
            &[true]
        };
        for &sign in signs {
            let (inside, mut outside): (Terms, Terms) = self
                .conjuncts(body.signed(sign))
                .into_iter()
                .partition(|&part| self.mentions(part, y));
            if !outside.is_empty() {
                outside.push(
                    self.count(threshold, y, ball, self.and(inside)?.signed(sign), hint)?
                        .signed(sign),
                );
                return Ok(self.and(outside)?.signed(sign));
            }
        }
        let variable = Var::Bound(self.node(body).height + 1);
        debug_assert!(
            variable == y || !self.mentions(body, variable),
            "a binder would capture"
        );
        let renamed = self.rename(body, y, variable)?;
        if self.node(renamed).height != self.node(body).height {
            // Renaming reorders and so may simplify; a lower body needs a lower name.
            return self.count(threshold, variable, ball, renamed, hint);
        }
        self.intern(
            Op::Count(Count {
                threshold,
                variable,
                ball,
                body: renamed,
            }),
            Some(hint),
        )
    }

    /// The quantifier of a term that is one, up to sign.
    pub fn as_count(&self, term: Term) -> Option<Count> {
        if let Op::Count(count) = self.node(term).op {
            Some(count)
        } else {
            None
        }
    }

    /// The counting sentence that a localized term is, up to sign.
    pub fn as_sentence(&self, term: Term) -> Option<Count> {
        self.as_count(term).filter(|count| count.ball.is_none())
    }

    /// Each node below `term` once, without its sign. Nodes that `enter` rejects are listed but not
    /// entered.
    pub fn below(&self, term: Term, enter: impl Fn(&Node) -> bool) -> Vec<Term> {
        let mut found = vec![term.positive()];
        let mut seen = Set::default();
        let mut next = 0;
        while let Some(node) = found.get(next).map(|&term| self.node(term)) {
            if enter(&node) {
                found.extend(
                    node.op
                        .parts()
                        .iter()
                        .map(|part| part.positive())
                        .filter(|&part| seen.insert(part)),
                );
            }
            next += 1;
        }
        found
    }

    /// The constants in `term`, sorted.
    pub fn constants(&self, term: Term) -> Vec<Var> {
        let mut found = Vec::new();
        for part in self.below(term, |node| node.has_constants) {
            found.extend(
                self.node(part)
                    .op
                    .variables()
                    .iter()
                    .filter(|v| v.is_constant()),
            );
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
