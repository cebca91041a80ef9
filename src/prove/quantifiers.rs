//! Blocks of `∀` or `∃` and their witnesses, definitions, and the weight that orders the search.

use super::ground::Ground;
use super::store::{Binder, Constant, Id, Literal, Op, Predicate, Store};
use super::tuning::Tactic;
use crate::base::Result;
use crate::logic::Quantifier;
use crate::proof::Rule;

/// A run of like quantifiers, `∀` or `∃`.
#[derive(Clone, Copy)]
pub struct Block {
    pub literal: Literal,
    /// Whether the literal speaks of all elements: it asserts `∀`, or denies `∃`.
    pub is_about_all: bool,
    pub length: usize,
    pub matrix: Id,
}

/// Lemmas about constants above a weight are put off.
pub struct Horizon {
    pub weight: u32,
    /// The least weight of what was put off.
    pub next: Option<u32>,
}

impl Horizon {
    pub fn admits(&mut self, weight: u32) -> bool {
        if weight > self.weight {
            self.next = Some(self.next.map_or(weight, |next| next.min(weight)));
        }
        weight <= self.weight
    }
}

/// The weight of a formula together with further constants.
pub fn weight(store: &Store, tactic: Tactic, formula: Id, further: &[Constant]) -> u32 {
    let own = &store.entry(formula).constants;
    let is_new = |&(place, constant): &(usize, &Constant)| {
        !own.contains(constant) && !further[..place].contains(constant)
    };
    let further = further
        .iter()
        .enumerate()
        .filter(is_new)
        .map(|(_, constant)| constant);
    let weights = own
        .iter()
        .chain(further)
        .map(|&constant| store.weight(constant));
    if tactic.adds_weights {
        weights.fold(0, u32::saturating_add)
    } else {
        weights.max().unwrap_or(0)
    }
}

impl Block {
    pub fn of(store: &Store, literal: Literal) -> Option<Block> {
        let mut last = store.binder(literal.id)?;
        let is_about_all = match last.quantifier {
            Quantifier::Forall => literal.value,
            Quantifier::Exists => !literal.value,
            _ => return None,
        };
        let mut length = 1;
        while let Some(next) = store.binder(last.matrix)
            && next.quantifier == last.quantifier
            && !last.has_ball
        {
            last = next;
            length += 1;
        }
        Some(Block {
            literal,
            is_about_all,
            length,
            matrix: last.matrix,
        })
    }

    /// What the literal says of these constants.
    pub fn about(self, ground: &mut Ground, constants: &[Constant]) -> Result<Id> {
        let matrix = ground.instantiate(self.matrix, constants)?;
        Ok(ground.store.saying(matrix.being(self.literal.value)))
    }

    pub fn name_witnesses(self, ground: &mut Ground, weight: u32) -> Result<()> {
        let names: Vec<Constant> = (0..self.length)
            .map(|_| ground.store.new_constant(weight))
            .collect();
        let then = self.about(ground, &names)?;
        ground.derive(Rule::Witness(names), self.literal, then);
        Ok(())
    }
}

/// Says what a named formula, `∃=k` or `∃≤k` stands for. Tells whether the literal is such.
pub fn unfold(ground: &mut Ground, literal: Literal) -> Result<bool> {
    let body = match *ground.store.op(literal.id) {
        Op::Atom(Predicate::Defined(number), _) => {
            let (_, arguments) = ground.store.ground_atom(literal.id).expect("it is an atom");
            let Some(body) = ground.store.definitions[number as usize].body else {
                return Ok(true);
            };
            ground.instantiate(body, &arguments)?
        }
        Op::Bind(
            binder @ Binder {
                quantifier: Quantifier::AtMost(k) | Quantifier::Exactly(k),
                ..
            },
        ) => {
            let store = &mut ground.store;
            let variable = store.entry(literal.id).variable.clone();
            let [enough, more] = [k, k + 1].map(|k| {
                store.bind(
                    Binder {
                        quantifier: Quantifier::AtLeast(k),
                        ..binder
                    },
                    variable.clone(),
                )
            });
            let no_more = store.not(more);
            if binder.quantifier == Quantifier::AtMost(k) {
                no_more
            } else {
                store.and([enough, no_more])
            }
        }
        _ => return Ok(false),
    };
    let then = ground.store.saying(body.being(literal.value));
    ground.derive(Rule::Definition, literal, then);
    Ok(true)
}
