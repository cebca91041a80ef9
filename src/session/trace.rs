//! What each recent statement saw and bound, so that an edit need not run it. It is not saved.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::preferences::Preferences;
use super::reads::Reads;
use super::state::{State, Value};
use super::tuning::TRACED_STATEMENTS;
use crate::base::Map;
use crate::logic::Name;
use crate::outcome::Entry;
use crate::structure::Structure;
use crate::syntax::{Family, numberings};

/// A name with its value, or with none if it is not defined.
pub type Binding = (Name, Option<Value>);

/// What a name stood for. A structure may be large, so a trace does not keep it alive.
enum Held {
    Value(Option<Value>),
    Structure(Weak<Structure>),
}

impl Held {
    fn of(state: &State, name: &str) -> Self {
        match state.get(name) {
            Some(Value::Structure(structure)) => Held::Structure(Arc::downgrade(structure)),
            other => Held::Value(other.cloned()),
        }
    }

    /// `None` if the value is gone.
    fn binding(&self, name: &Name) -> Option<Binding> {
        let value = match self {
            Held::Value(value) => value.clone(),
            Held::Structure(structure) => Some(Value::Structure(structure.upgrade()?)),
        };
        Some((name.clone(), value))
    }

    /// An equal formula will not do: only the very same one is printed by its name.
    fn is(&self, now: Option<&Value>) -> bool {
        match (self, now) {
            (Held::Value(None), None) => true,
            (Held::Value(Some(Value::Formula(was))), Some(Value::Formula(now))) => {
                was.id() == now.id()
            }
            (Held::Value(Some(Value::Family(was))), Some(Value::Family(now))) => {
                Arc::ptr_eq(was, now)
            }
            (Held::Structure(was), Some(Value::Structure(now))) => was
                .upgrade()
                .is_some_and(|was| Arc::ptr_eq(&was, now) || was == *now),
            // What types are called depends on all that came before them.
            _ => false,
        }
    }
}

pub struct Trace {
    /// Where it sought its files.
    pub folder: PathBuf,
    pub preferences: Preferences,
    pub has_read_file: bool,
    graphs: bool,
    seen: Vec<(Name, Held)>,
    /// The digest of the list of names, if it asked for that.
    list: Option<u64>,
    /// Whether its result may depend on more than the above.
    is_opaque: bool,
    bound: Vec<(Name, Held)>,
}

/// The keys of the families in which `name` would be a base case.
fn families_of(name: &str) -> impl Iterator<Item = Name> {
    numberings(name).map(|(stem, numbers)| Family::key_for(stem, numbers.len()).into())
}

impl Trace {
    /// That of a statement which has run in `state`, and is about to bind something.
    pub fn new(state: &State, reads: Reads, folder: &Path, preferences: &Preferences) -> Self {
        let held = |name: Name| (name.clone(), Held::of(state, &name));
        Trace {
            folder: folder.into(),
            preferences: preferences.clone(),
            has_read_file: reads.has_file,
            graphs: state.graphs,
            seen: reads.names.into_iter().map(held).collect(),
            list: reads.has_list.then(|| state.listing()),
            is_opaque: reads.has_all,
            bound: Vec::new(),
        }
    }

    /// Binds a name in `state`, and returns what it was.
    pub fn bind(&mut self, state: &mut State, name: &Name, value: Option<Value>) -> Option<Value> {
        let families: Vec<Name> = families_of(name).collect();
        let held = |state: &State, name: &Name| (name.clone(), Held::of(state, name));
        (self.seen).extend(families.iter().map(|key| held(state, key)));
        self.is_opaque |= matches!(value, Some(Value::Type(_)));
        let was = state.bind(name.clone(), value);
        // The remark on a redefinition names the formulas that keep the old one.
        self.is_opaque |= &**name != "it" && matches!(was, Some(Value::Formula(_)));
        self.bound.push(held(state, name));
        let changed = families.iter().filter(|key| state.get(key).is_some());
        self.bound.extend(changed.map(|key| held(state, key)));
        was
    }

    /// Whether the statement would give the same in `state`, files aside.
    pub fn fits(&self, state: &State) -> bool {
        !self.is_opaque
            && self.graphs == state.graphs
            && self.list.is_none_or(|was| was == state.listing())
            && self.seen.iter().all(|(name, was)| was.is(state.get(name)))
    }

    pub fn has_seen(&self, name: &str) -> bool {
        self.seen.iter().any(|(own, _)| **own == *name)
    }

    /// What it bound, in order, unless some of that is gone.
    pub fn bindings(&self) -> Option<Vec<Binding>> {
        let bound = self.bound.iter();
        bound.map(|(name, held)| held.binding(name)).collect()
    }
}

struct Traced {
    entry: Weak<Entry>,
    trace: Arc<Trace>,
}

/// The copies of a session share them, so they outlast `:load` of a script, `:replay` and `:undo`.
#[derive(Clone, Default)]
pub struct Traces(Arc<Mutex<VecDeque<Traced>>>);

impl Traces {
    pub fn add(&self, entry: &Arc<Entry>, trace: Arc<Trace>) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if all.len() == TRACED_STATEMENTS {
            all.pop_front();
        }
        let entry = Arc::downgrade(entry);
        all.push_back(Traced { entry, trace });
    }

    pub fn last(&self) -> Option<Arc<Trace>> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.back().map(|traced| traced.trace.clone())
    }

    /// The trace of each entry that has one.
    pub fn of(&self, entries: &[Arc<Entry>]) -> Vec<Option<Arc<Trace>>> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let by_address: Map<*const Entry, &Arc<Trace>> = all
            .iter()
            .map(|traced| (traced.entry.as_ptr(), &traced.trace))
            .collect();
        let find = |entry| by_address.get(&Arc::as_ptr(entry)).copied().cloned();
        entries.iter().map(find).collect()
    }
}
