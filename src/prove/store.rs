//! The prover's formulas: as written, hash-consed up to the names of bound variables.
//!
//! Nothing is simplified, so that two formulas are the same here exactly if they are for the
//! checker. A bound variable is the number of quantifiers between it and its own.

use std::ops::Not;

use smallvec::{SmallVec, smallvec};

use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::logic::{Def, Formula, Name, Quantifier};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

/// The name of an element: a variable of the claim, a witness, or any element.
pub type Constant = u32;
pub type Constants = SmallVec<[Constant; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Constant(Constant),
    Bound(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Predicate {
    /// An index into `Store::relations`.
    Relation(u32),
    Equal,
    /// The distance is at most this.
    Within(u64),
    /// An index into `Store::definitions`.
    Defined(u32),
}

/// `true` and `false` are the empty conjunction and disjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    Not,
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub quantifier: Quantifier,
    /// Whether it ranges over a ball, whose distance atom is then the first part of the matrix.
    pub has_ball: bool,
    pub matrix: Id,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Atom(Predicate, SmallVec<[Argument; 3]>),
    Join(Connective, SmallVec<[Id; 4]>),
    Bind(Binder),
}

#[derive(Clone)]
pub struct Entry {
    pub op: Op,
    /// Sorted.
    pub constants: Constants,
    /// Bit i is set if the variable `Bound(i)` is free here. The last bit stands for all the rest.
    pub loose: u64,
    pub has_quantifier: bool,
    /// For a quantifier, what the user called its variable.
    pub variable: Option<Name>,
}

/// That a formula, which is no negation, has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub id: Id,
    pub value: bool,
}

#[derive(Clone)]
pub struct Definition {
    pub def: Def,
    /// With the last parameter as `Bound(0)`. Nothing if it is not to be looked into.
    pub body: Option<Id>,
}

#[derive(Clone, Default)]
pub struct Store {
    entries: Vec<Entry>,
    ids: Map<Op, Id>,
    pub relations: Vec<Name>,
    pub definitions: Vec<Definition>,
    /// By the identity of a definition.
    pub definition_numbers: Map<usize, u32>,
    /// The variables of the claim, which are the first constants.
    pub variables: Vec<Name>,
    /// For each constant, how far it is from those. Lighter ones are tried first.
    pub weights: Vec<u32>,
    /// The parts of the claim as the user wrote them.
    pub written: Map<Id, Formula>,
    /// The radii that the claim speaks of.
    pub radii: Vec<u64>,
}

const FAR_VARIABLES: u64 = 1 << 63;

pub fn loose_bit(index: usize) -> u64 {
    1 << index.min(63)
}

impl Id {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn being(self, value: bool) -> Literal {
        Literal { id: self, value }
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        self.id.being(!self.value)
    }
}

impl Store {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn entry(&self, id: Id) -> &Entry {
        &self.entries[id.index()]
    }

    pub fn op(&self, id: Id) -> &Op {
        &self.entry(id).op
    }

    pub fn binder(&self, id: Id) -> Option<Binder> {
        match self.op(id) {
            Op::Bind(binder) => Some(*binder),
            _ => None,
        }
    }

    /// The predicate and the arguments of an atom that has no bound variable.
    pub fn ground_atom(&self, id: Id) -> Option<(Predicate, Constants)> {
        let Op::Atom(predicate, arguments) = self.op(id) else {
            return None;
        };
        let constant = |argument: &Argument| match *argument {
            Argument::Constant(constant) => Some(constant),
            Argument::Bound(_) => None,
        };
        Some((
            *predicate,
            arguments.iter().map(constant).collect::<Option<_>>()?,
        ))
    }

    pub fn new_constant(&mut self, weight: u32) -> Constant {
        self.weights.push(weight);
        self.weights.len() as Constant - 1
    }

    pub fn weight(&self, constant: Constant) -> u32 {
        self.weights[constant as usize]
    }

    pub fn find(&self, op: &Op) -> Option<Id> {
        self.ids.get(op).copied()
    }

    pub fn add(&mut self, op: Op, variable: Option<Name>) -> Id {
        if let Some(id) = self.find(&op) {
            return id;
        }
        let mut entry = Entry {
            op: op.clone(),
            constants: Constants::new(),
            loose: 0,
            has_quantifier: false,
            variable,
        };
        match &op {
            Op::Atom(_, arguments) => {
                for argument in arguments {
                    match *argument {
                        Argument::Constant(constant) => entry.constants.push(constant),
                        Argument::Bound(index) => entry.loose |= loose_bit(index as usize),
                    }
                }
            }
            Op::Join(_, parts) => {
                for part in parts.iter().map(|&part| self.entry(part)) {
                    entry.constants.extend_from_slice(&part.constants);
                    entry.loose |= part.loose;
                    entry.has_quantifier |= part.has_quantifier;
                }
            }
            Op::Bind(binder) => {
                let matrix = self.entry(binder.matrix);
                entry.constants = matrix.constants.clone();
                entry.loose = matrix.loose >> 1 | matrix.loose & FAR_VARIABLES;
                entry.has_quantifier = true;
            }
        }
        entry.constants.sort_unstable();
        entry.constants.dedup();
        let id = Id(self.entries.len() as u32);
        self.entries.push(entry);
        self.ids.insert(op, id);
        id
    }

    pub fn open_atom(&mut self, predicate: Predicate, arguments: &[Argument]) -> Id {
        self.add(Op::Atom(predicate, arguments.into()), None)
    }

    pub fn atom(&mut self, predicate: Predicate, constants: &[Constant]) -> Id {
        let arguments = constants.iter().copied().map(Argument::Constant).collect();
        self.add(Op::Atom(predicate, arguments), None)
    }

    fn join(&mut self, connective: Connective, parts: SmallVec<[Id; 4]>) -> Id {
        match (connective, &parts[..]) {
            (Connective::And | Connective::Or, &[part]) => part,
            _ => self.add(Op::Join(connective, parts), None),
        }
    }

    pub fn not(&mut self, part: Id) -> Id {
        self.join(Connective::Not, smallvec![part])
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        self.join(Connective::And, parts.into_iter().collect())
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        self.join(Connective::Or, parts.into_iter().collect())
    }

    pub fn implies(&mut self, condition: Id, result: Id) -> Id {
        self.join(Connective::Implies, smallvec![condition, result])
    }

    pub fn bind(&mut self, binder: Binder, variable: Option<Name>) -> Id {
        self.add(Op::Bind(binder), variable)
    }

    /// A quantifier without a ball.
    pub fn quantified(&mut self, quantifier: Quantifier, variable: &str, matrix: Id) -> Id {
        let binder = Binder {
            quantifier,
            has_ball: false,
            matrix,
        };
        self.bind(binder, Some(variable.into()))
    }

    /// That the formula holds.
    pub fn literal(&self, id: Id) -> Literal {
        match self.op(id) {
            Op::Join(Connective::Not, parts) => !self.literal(parts[0]),
            _ => id.being(true),
        }
    }

    /// The formula that says it.
    pub fn saying(&mut self, Literal { id, value }: Literal) -> Id {
        if value { id } else { self.not(id) }
    }

    /// The negation, without double ones.
    pub fn opposite(&mut self, id: Id) -> Id {
        self.saying(!self.literal(id))
    }

    /// Puts constants for all free variables, the last for `Bound(0)`.
    pub fn instantiate(&mut self, id: Id, constants: &[Constant], meter: &Meter) -> Result<Id> {
        self.substitute(id, constants, 0, meter)
    }

    fn substitute(
        &mut self,
        id: Id,
        constants: &[Constant],
        depth: u32,
        meter: &Meter,
    ) -> Result<Id> {
        let entry = self.entry(id);
        if entry.loose < loose_bit(depth as usize) {
            return Ok(id);
        }
        meter.spend(super::tuning::STEPS_PER_NEW_FORMULA)?;
        let variable = entry.variable.clone();
        let mut op = entry.op.clone();
        match &mut op {
            Op::Atom(_, arguments) => {
                for argument in arguments {
                    if let Argument::Bound(index) = *argument
                        && index >= depth
                    {
                        let place = constants.len() - 1 - (index - depth) as usize;
                        *argument = Argument::Constant(constants[place]);
                    }
                }
            }
            Op::Join(_, parts) => {
                for part in parts {
                    *part = self.substitute(*part, constants, depth, meter)?;
                }
            }
            Op::Bind(binder) => {
                binder.matrix = self.substitute(binder.matrix, constants, depth + 1, meter)?
            }
        }
        Ok(self.add(op, variable))
    }
}
