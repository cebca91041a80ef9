//! Which names were defined with the help of a formula, so that redefining it need not search the
//! whole session.

use std::cell::Cell;

use num_bigint::BigUint;

use super::tuning::INNER_DEFINITIONS;
use crate::base::Map;
use crate::logic::{Def, Name};

/// Nothing is ever taken out, as `:undo` may bring it back. So a reader checks what it finds.
#[derive(Clone, Debug, Default)]
pub struct Users(Map<(Name, BigUint), Vec<Name>>);

/// It only speeds up a search, so it makes no difference between two sessions.
impl PartialEq for Users {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Users {
    pub fn enter(&mut self, user: &Name, used: Vec<Def>) {
        for def in used {
            self.0.entry(key(&def)).or_default().push(user.clone());
        }
    }

    /// The names that may use `def`, the latest first.
    pub fn of(&self, def: &Def) -> impl Iterator<Item = &Name> + use<'_> {
        self.0.get(&key(def)).into_iter().flatten().rev()
    }
}

/// The same for a formula that is defined again unchanged.
fn key(def: &Def) -> (Name, BigUint) {
    (def.name.clone(), def.size.clone())
}

/// The formulas that `def` names, itself or in parts that have no name in the session, as those
/// after `where`.
pub fn used_by(def: &Def, is_named: impl Fn(&str) -> bool) -> Vec<Def> {
    let entered = Cell::new(0);
    def.body.definitions(&|inner| {
        !is_named(&inner.name) && entered.replace(entered.get() + 1) < INNER_DEFINITIONS
    })
}
