//! Which names of a state were bound, so that the journal need not look at all the others.

use std::sync::Arc;

use crate::logic::Name;

/// A log that only grows. It belongs to one state: a copy of the state starts another.
#[derive(Debug, Default)]
pub struct Changes {
    identity: Arc<()>,
    names: Vec<Name>,
}

/// A place in one log. The default is in none.
#[derive(Default)]
pub struct Bookmark {
    identity: Arc<()>,
    read: usize,
}

impl Clone for Changes {
    fn clone(&self) -> Self {
        Changes::default()
    }
}

/// It makes no difference between two sessions.
impl PartialEq for Changes {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Changes {
    pub fn note(&mut self, name: Name) {
        self.names.push(name);
    }

    pub fn end(&self) -> Bookmark {
        Bookmark {
            identity: self.identity.clone(),
            read: self.names.len(),
        }
    }

    /// The names that were bound or dropped after `mark`, unless that is in another log.
    pub fn since(&self, mark: &Bookmark) -> Option<&[Name]> {
        Arc::ptr_eq(&self.identity, &mark.identity).then(|| &self.names[mark.read..])
    }
}
