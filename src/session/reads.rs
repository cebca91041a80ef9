//! What a statement looks up while it runs. An edit that leaves all of that alone cannot change its
//! result.

use std::sync::{Arc, Mutex, PoisonError};

use super::tuning::TRACED_NAMES;
use crate::base::Set;
use crate::logic::Name;

#[derive(Debug, Default)]
pub struct Reads {
    /// Also those that turned out not to be defined.
    pub names: Set<Name>,
    /// Whether it asked which names there are.
    pub has_list: bool,
    /// Whether it read more than `names` tells.
    pub has_all: bool,
    pub has_file: bool,
}

/// Takes notes while a statement runs, also in the copies that the statement makes of the state.
#[derive(Clone, Debug, Default)]
pub struct Watch(Option<Arc<Mutex<Reads>>>);

/// It makes no difference between two sessions.
impl PartialEq for Watch {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Watch {
    pub fn start(&mut self) {
        self.0 = Some(Arc::default());
    }

    pub fn stop(&mut self) -> Reads {
        let mut all = Reads::default();
        self.note(|reads| all = std::mem::take(reads));
        self.0 = None;
        all
    }

    fn note(&self, write: impl FnOnce(&mut Reads)) {
        if let Some(reads) = &self.0 {
            write(&mut reads.lock().unwrap_or_else(PoisonError::into_inner));
        }
    }

    pub fn name(&self, name: &str) {
        self.note(|reads| {
            if reads.names.len() == TRACED_NAMES {
                reads.has_all = true;
            } else if !reads.names.contains(name) {
                reads.names.insert(name.into());
            }
        });
    }

    pub fn list(&self) {
        self.note(|reads| reads.has_list = true);
    }

    pub fn all(&self) {
        self.note(|reads| reads.has_all = true);
    }

    pub fn file(&self) {
        self.note(|reads| reads.has_file = true);
    }
}
