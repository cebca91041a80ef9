//! What a session holds, and so what is saved.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::users::{self, Users};
use crate::logic::{Def, Name};
use crate::outcome::Entry;
use crate::structure::Structure;
use crate::syntax::Scope;
use crate::types::Type;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Formula(Def),
    Structure(Arc<Structure>),
    /// Both a structure and a formula.
    Type(Arc<Type>),
}

impl Value {
    pub fn is_formula(&self) -> bool {
        matches!(self, Value::Formula(_) | Value::Type(_))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    values: BTreeMap<Name, Value>,
    pub entries: Vec<Arc<Entry>>,
    /// Whether `--graphs` is the default.
    pub graphs: bool,
    pub(super) users: Users,
}

impl State {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.get(name)
    }

    /// Whether a relation of this name needs quotes, as the name alone stands for a formula.
    pub fn hides(&self, relation: &str) -> bool {
        self.get(relation).is_some_and(Value::is_formula)
    }

    /// Sets or removes a name, and returns what it was.
    pub fn bind(&mut self, name: Name, value: Option<Value>) -> Option<Value> {
        if let Some(Value::Formula(def)) = value.as_ref().filter(|_| &*name != "it") {
            let used = users::used_by(def, |inner| self.get(inner).is_some());
            self.users.enter(&name, used);
        }
        match value {
            Some(value) => self.values.insert(name, value),
            None => self.values.remove(&name),
        }
    }

    /// Whether `entry` is the very last entry, so that nothing has happened since it was.
    pub fn ends_with(&self, entry: Option<&Arc<Entry>>) -> bool {
        self.entries.last().map(Arc::as_ptr) == entry.map(Arc::as_ptr)
    }

    pub fn values(&self) -> impl Iterator<Item = (&Name, &Value)> {
        self.values.iter()
    }

    pub fn structure(&self, name: &str) -> Option<Arc<Structure>> {
        match self.get(name)? {
            Value::Structure(structure) => Some(structure.clone()),
            Value::Type(ty) => Some(ty.structure().clone()),
            Value::Formula(_) => None,
        }
    }

    /// The structures that the user has named.
    pub fn stored(&self) -> impl Iterator<Item = (&Name, &Arc<Structure>)> {
        self.values().filter_map(|(name, value)| match value {
            Value::Structure(structure) if &**name != "it" => Some((name, structure)),
            _ => None,
        })
    }
}

impl Scope for State {
    fn formula(&self, name: &str) -> Option<Def> {
        match self.get(name)? {
            Value::Formula(def) => Some(def.clone()),
            Value::Type(ty) => ty.formula().ok(),
            Value::Structure(_) => None,
        }
    }

    fn has_structure(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Value::Structure(_) | Value::Type(_)))
    }

    fn names(&self) -> Vec<&str> {
        self.values.keys().map(|name| &**name).collect()
    }
}
