//! The structure that a valuation suggests, and what formulas can be in it.
//!
//! Its elements are the classes of the constants that relevant atoms speak of. It guides the
//! search and proves nothing, so its evaluation need not be exact.

use super::distance::Links;
use super::equality::Classes;
use super::relevant::Relevant;
use super::store::{
    Argument, Binder, Connective, Constant, Constants, Id, Literal, Op, Predicate, Store, loose_bit,
};
use super::tuning::Tactic;
use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::logic::Quantifier;

pub struct World {
    pub relevant: Relevant,
    pub classes: Classes,
    pub links: Links,
    /// The leaders of the classes, oldest first.
    pub elements: Vec<Constant>,
    atoms: Map<(Predicate, Constants), bool>,
    /// The keys of `atoms`, oldest first.
    pub tuples: Map<Predicate, Vec<Constants>>,
}

/// What to take for granted where the valuation is silent.
#[derive(Clone, Copy)]
pub enum Stance {
    /// Nothing.
    Sure,
    Guessing {
        /// The value of relation atoms. Elements are different, and far apart.
        tuples: bool,
        /// Elements below this weight may serve as witnesses. With no such limit, a formula could
        /// get a newer witness in every world, and never one of its own.
        witness_weight: u32,
        /// Elements below this weight are tried as exceptions to what is said of all.
        exception_weight: u32,
    },
}

impl Tactic {
    /// How it guesses about a formula of this weight.
    pub fn stance(self, weight: u32, horizon: u32) -> Stance {
        // A witness of its own would weigh one more.
        let witness_weight = weight.saturating_add(2);
        Stance::Guessing {
            tuples: self.tuples,
            witness_weight,
            exception_weight: horizon.saturating_add(1),
        }
    }
}

impl World {
    pub fn new(store: &Store, relevant: Relevant, classes: Classes, links: Links) -> Self {
        let mut elements = Vec::new();
        let mut atoms = Map::default();
        let mut tuples: Map<Predicate, Vec<Constants>> = Map::default();
        for literal in &relevant.leaves {
            elements.extend(classes.leaders(&store.entry(literal.id).constants));
            if let Some((predicate, tuple)) = store.ground_atom(literal.id) {
                let mut tuple = classes.leaders(&tuple);
                if matches!(predicate, Predicate::Equal | Predicate::Within(_)) {
                    tuple.sort_unstable();
                }
                if atoms
                    .insert((predicate, tuple.clone()), literal.value)
                    .is_none()
                {
                    tuples.entry(predicate).or_default().push(tuple);
                }
            }
        }
        elements.sort_unstable();
        elements.dedup();
        elements.sort_by_key(|&element| store.weight(element));
        World {
            relevant,
            classes,
            links,
            elements,
            atoms,
            tuples,
        }
    }

    /// The value of an atom about elements, if the valuation relies on it.
    pub fn value(&self, predicate: Predicate, tuple: &[Constant]) -> Option<bool> {
        let mut tuple = Constants::from_slice(tuple);
        if matches!(predicate, Predicate::Equal | Predicate::Within(_)) {
            tuple.sort_unstable();
        }
        self.atoms.get(&(predicate, tuple)).copied()
    }
}

/// Evaluates formulas in a world, with the last `unset` variables still open.
pub struct Viewer<'a> {
    pub store: &'a Store,
    pub world: &'a World,
    pub meter: &'a Meter,
    pub stance: Stance,
}

impl Viewer<'_> {
    /// Whether the formula can have the value `want`. `values` has an element for each variable,
    /// the last for `Bound(0)`; but the last `unset` of them could yet be anything.
    pub fn can(
        &self,
        id: Id,
        want: bool,
        values: &mut Vec<Constant>,
        unset: usize,
    ) -> Result<bool> {
        let entry = self.store.entry(id);
        let Op::Join(connective, parts) = &entry.op else {
            self.meter.step()?;
            if entry.loose & (loose_bit(unset) - 1) != 0 {
                return Ok(true);
            }
            return match &entry.op {
                Op::Atom(predicate, arguments) => self.atom(*predicate, arguments, want, values),
                Op::Bind(binder) => match self.world.relevant.value(id) {
                    Some(value) => Ok(value == want),
                    None => self.quantified(*binder, want, values),
                },
                Op::Join(..) => unreachable!("it was matched above"),
            };
        };
        let mut can = |place: usize, want: bool| self.can(parts[place], want, values, unset);
        Ok(match connective {
            Connective::Not => can(0, !want)?,
            Connective::Implies if want => can(0, false)? || can(1, true)?,
            Connective::Implies => can(0, true)? && can(1, false)?,
            Connective::Iff => {
                (can(0, true)? && can(1, want)?) || (can(0, false)? && can(1, !want)?)
            }
            Connective::And | Connective::Or => {
                let needs_all = want == (*connective == Connective::And);
                for place in 0..parts.len() {
                    if can(place, want)? != needs_all {
                        return Ok(!needs_all);
                    }
                }
                needs_all
            }
        })
    }

    /// Whether a quantified literal could be false, for all that the elements show.
    pub fn can_overturn(&self, literal: Literal) -> Result<bool> {
        let binder = self.store.binder(literal.id).expect("it is quantified");
        self.quantified(binder, !literal.value, &mut Vec::new())
    }

    fn atom(
        &self,
        predicate: Predicate,
        arguments: &[Argument],
        want: bool,
        values: &[Constant],
    ) -> Result<bool> {
        let element = |argument: &Argument| match *argument {
            Argument::Constant(constant) => self.world.classes.leader(constant),
            Argument::Bound(index) => values[values.len() - 1 - index as usize],
        };
        let mut tuple: Constants = arguments.iter().map(element).collect();
        let radius = match predicate {
            Predicate::Equal if tuple[0] == tuple[1] => return Ok(want),
            Predicate::Equal => Some(0),
            Predicate::Within(radius) => {
                let distance = self.world.links.distance(tuple[0], tuple[1], self.meter);
                if distance.is_some_and(|distance| distance <= radius) {
                    return Ok(want);
                }
                Some(radius)
            }
            _ => None,
        };
        if radius.is_some() {
            if want || matches!(self.stance, Stance::Guessing { .. }) {
                return Ok(!want);
            }
            tuple.sort_unstable();
        }
        let key = (predicate, tuple);
        match (self.world.atoms.get(&key), predicate, self.stance) {
            (Some(&value), ..) => Ok(value == want),
            (None, Predicate::Defined(number), _)
                if let Some(body) = self.store.definitions[number as usize].body =>
            {
                self.can(body, want, &mut key.1.to_vec(), 0)
            }
            (None, _, Stance::Guessing { tuples, .. }) => Ok(tuples == want),
            (None, _, Stance::Sure) => Ok(false),
        }
    }

    fn quantified(&self, binder: Binder, want: bool, values: &mut Vec<Constant>) -> Result<bool> {
        // A quantifier bounds the number of elements for which its matrix has this value.
        let counted = binder.quantifier != Quantifier::Forall;
        let mut at_least =
            |k: u64, want: bool| self.at_least(k, binder.matrix, counted, want, values);
        Ok(match binder.quantifier.range() {
            (least, None) => at_least(least, want)?,
            (least, Some(most)) if want => at_least(least, true)? && at_least(most + 1, false)?,
            (least, Some(most)) => at_least(least, false)? || at_least(most + 1, true)?,
        })
    }

    /// Whether it can be `want` that the matrix is `counted` for at least k elements.
    fn at_least(
        &self,
        k: u64,
        matrix: Id,
        counted: bool,
        want: bool,
        values: &mut Vec<Constant>,
    ) -> Result<bool> {
        let limit = match self.stance {
            _ if k == 0 => return Ok(want),
            Stance::Sure if want => u32::MAX,
            Stance::Guessing {
                exception_weight, ..
            } if want => exception_weight,
            Stance::Sure => return Ok(false),
            Stance::Guessing { witness_weight, .. } => witness_weight,
        };
        let elements = self.world.elements.iter();
        let mut found = 0;
        for &element in elements.take_while(|&&element| self.store.weight(element) < limit) {
            values.push(element);
            let counts = if want {
                self.can(matrix, counted, values, 0)?
            } else {
                !self.can(matrix, !counted, values, 0)?
            };
            values.pop();
            found += u64::from(counts);
            if found == k {
                return Ok(want);
            }
        }
        Ok(!want)
    }
}
