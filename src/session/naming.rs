//! The types that a running statement names. Each is bound to its long name, and to a short one
//! that is numbered in order of appearance.

use std::sync::Arc;

use super::state::{State, Value};
use crate::base::Map;
use crate::logic::{Name, names};
use crate::types::Type;

#[derive(Default)]
pub struct Naming {
    numbers: Map<Arc<Type>, u64>,
    by_long_name: Map<Name, Arc<Type>>,
    /// How many of the numbers are new to the session.
    new: u64,
    bindings: Vec<(Name, Value)>,
}

impl Naming {
    /// Names a type, and gives its number.
    pub fn name(&mut self, state: &State, ty: &Arc<Type>) -> u64 {
        if let Some(&number) = self.numbers.get(ty) {
            return number;
        }
        let value = Value::Type(ty.clone());
        let number = state.numbering().of(ty).unwrap_or_else(|| {
            let number = state.numbering().next() + self.new;
            self.new += 1;
            number
        });
        // An old short name is bound again too, so that these bindings alone restore the type.
        self.bindings.push((names::short(number), value.clone()));
        self.bindings.push((ty.name(), value));
        self.numbers.insert(ty.clone(), number);
        self.by_long_name.insert(ty.name(), ty.clone());
        number
    }

    /// The type whose long name is `word`, once the statement is done.
    pub fn long_named(&self, state: &State, word: &str) -> Option<Arc<Type>> {
        match (self.by_long_name.get(word), state.get(word)) {
            (Some(ty), _) => Some(ty.clone()),
            (None, Some(Value::Type(ty))) if *ty.name() == *word => Some(ty.clone()),
            _ => None,
        }
    }

    /// The number of the type whose long name is `word`.
    pub fn number(&self, state: &State, word: &str) -> Option<u64> {
        let ty = self.long_named(state, word)?;
        let own = self.numbers.get(&ty).copied();
        own.or_else(|| state.numbering().of(&ty))
    }

    pub fn is_empty(&self) -> bool {
        self.bindings.is_empty()
    }

    pub fn into_bindings(self) -> Vec<(Name, Value)> {
        self.bindings
    }
}
