//! What a session holds, and so what is saved.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Arc;

use super::changes::Changes;
use super::numbering::Numbering;
use super::reads::Watch;
use super::users::{self, Users};
use crate::base::rng::mix;
use crate::logic::{Def, Name, names};
use crate::outcome::Entry;
use crate::structure::Structure;
use crate::syntax::{Family, Meaning, Member, Scope, numberings};
use crate::types::Type;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Formula(Def),
    Structure(Arc<Structure>),
    /// Both a structure and a formula.
    Type(Arc<Type>),
    /// It is bound under its `Family::key`.
    Family(Arc<Family>),
}

impl Value {
    pub fn is_formula(&self) -> bool {
        matches!(self, Value::Formula(_) | Value::Type(_))
    }

    /// Whether it is a type that has this name of itself, and not from the user.
    pub fn owns(&self, name: &str) -> bool {
        matches!(self, Value::Type(ty) if names::is_short(name) || *ty.name() == *name)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    values: BTreeMap<Name, Value>,
    /// Once the journal has seen a state, entries come and go only at the end.
    pub entries: Vec<Arc<Entry>>,
    /// Whether `--graphs` is the default.
    pub graphs: bool,
    pub(super) users: Users,
    /// Every look at the values goes past it.
    pub(super) watch: Watch,
    numbering: Numbering,
    pub(super) changes: Changes,
    /// A digest of the set of names.
    listing: u64,
}

impl State {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.watch.name(name);
        self.values.get(name)
    }

    pub(super) fn numbering(&self) -> &Numbering {
        &self.numbering
    }

    /// Whether a relation of this name needs quotes, as the name alone stands for a formula.
    pub fn hides(&self, relation: &str) -> bool {
        let scope: &dyn Scope = self;
        let is_claimed = |member: Member| scope.claims_names(&member.family);
        self.get(relation).is_some_and(Value::is_formula)
            || scope.member(relation).is_some_and(is_claimed)
    }

    /// Whether `def` is the member of a family that its name stands for in a formula.
    pub fn has_member(&self, def: &Def) -> bool {
        let scope: &dyn Scope = self;
        let member = scope.member(&def.name);
        let member = member.filter(|member| def.bare || scope.claims_names(&member.family));
        let known = member.and_then(|member| member.known());
        known.is_some_and(|known| known.id() == def.id())
    }

    /// The families that a word such as `reach` or `reach_{n}` names.
    pub fn families(&self, word: &str) -> Vec<Arc<Family>> {
        let scope: &dyn Scope = self;
        let Some((stem, subscript)) = word.strip_suffix('}').and_then(|w| w.rsplit_once("_{"))
        else {
            return scope.families(word).collect();
        };
        let is_parameter =
            |name: &str| name == "_" || (!name.is_empty() && self.number(name).is_none());
        let mut names = subscript.split(|c: char| !c.is_alphabetic() && c != '_');
        let family = self.family(&Family::key_for(stem, subscript.split(',').count()));
        family
            .filter(|_| names.any(is_parameter))
            .into_iter()
            .collect()
    }

    /// Keeps the base cases of each family equal to the names such as `reach_0`.
    fn update_cases(&mut self, name: &str, value: Option<&Value>) {
        for (stem, numbers) in numberings(name) {
            let key = Family::key_for(stem, numbers.len());
            let Some(Value::Family(family)) = self.values.get_mut(&*key) else {
                continue;
            };
            let case = value.and_then(|value| match value {
                Value::Formula(def) => Some(Meaning::Formula(def.clone())),
                Value::Type(ty) if !family.of_structures => ty.formula().ok().map(Meaning::Formula),
                Value::Type(ty) => Some(Meaning::Structure(ty.structure().clone())),
                Value::Structure(structure) => Some(Meaning::Structure(structure.clone())),
                Value::Family(_) => None,
            });
            *family = family.with_case(numbers, case);
            self.changes.note(key.into());
        }
    }

    /// Sets or removes a name, and returns what it was.
    pub fn bind(&mut self, name: Name, value: Option<Value>) -> Option<Value> {
        self.update_cases(&name, value.as_ref());
        if let Some(Value::Formula(def)) = value.as_ref().filter(|_| &*name != "it") {
            let used = users::used_by(def, |inner| self.get(inner).is_some());
            self.users.enter(&name, used);
        }
        if let Some(number) = names::short_number(&name) {
            if let Some(Value::Type(was)) = self.values.get(&name) {
                self.numbering.remove(number, was);
            }
            if let Some(Value::Type(ty)) = &value {
                self.numbering.enter(number, ty);
            }
        }
        let is_bound = value.is_some();
        let was = match value {
            Some(value) => self.values.insert(name.clone(), value),
            None => self.values.remove(&name),
        };
        if is_bound != was.is_some() {
            self.listing ^= mix(rustc_hash::FxBuildHasher.hash_one(&name));
        }
        self.changes.note(name);
        was
    }

    /// A digest of the `names`.
    pub(super) fn listing(&self) -> u64 {
        self.watch.list();
        self.listing
    }

    /// The `names`, one by one.
    pub(super) fn each_name(&self) -> impl Iterator<Item = &str> {
        self.watch.list();
        self.values.keys().map(|name| &**name)
    }

    /// Takes on the short names that types have in `other`.
    pub fn number_like(&mut self, other: &State) {
        for (name, value) in other.values().filter(|(name, _)| names::is_short(name)) {
            self.bind(name.clone(), Some(value.clone()));
        }
    }

    /// Whether `entry` is the very last entry, so that nothing has happened since it was.
    pub fn ends_with(&self, entry: Option<&Arc<Entry>>) -> bool {
        self.entries.last().map(Arc::as_ptr) == entry.map(Arc::as_ptr)
    }

    pub fn values(&self) -> impl Iterator<Item = (&Name, &Value)> {
        self.watch.all();
        self.values.iter()
    }

    pub fn structure(&self, name: &str) -> Option<Arc<Structure>> {
        match self.get(name)? {
            Value::Structure(structure) => Some(structure.clone()),
            Value::Type(ty) => Some(ty.structure().clone()),
            Value::Formula(_) | Value::Family(_) => None,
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
            Value::Structure(_) | Value::Family(_) => None,
        }
    }

    fn family(&self, key: &str) -> Option<Arc<Family>> {
        match self.get(key)? {
            Value::Family(family) => Some(family.clone()),
            _ => None,
        }
    }

    fn structure(&self, name: &str) -> Option<Arc<Structure>> {
        State::structure(self, name)
    }

    fn has_structure(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Value::Structure(_) | Value::Type(_)))
    }

    fn names(&self) -> Vec<&str> {
        self.each_name().collect()
    }
}
