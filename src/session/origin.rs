//! The file that a session was last opened from or saved to, as it was then.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::state::State;
use crate::base::{Budget, disk};
use crate::outcome::Entry;

#[derive(Clone)]
pub struct Origin {
    path: PathBuf,
    length: u64,
    hash: u64,
    last: Option<Arc<Entry>>,
}

fn hash(bytes: &[u8]) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, bytes)
}

impl Origin {
    /// The file at `path` has these bytes, which hold `state`.
    pub fn new(path: &Path, bytes: &[u8], state: &State) -> Self {
        Origin {
            path: path.canonicalize().unwrap_or_else(|_| path.into()),
            length: bytes.len() as u64,
            hash: hash(bytes),
            last: state.entries.last().cloned(),
        }
    }

    /// The same file, for a session that was made afresh from it.
    pub fn replayed_as(self, state: &State) -> Self {
        Origin {
            last: state.entries.last().cloned(),
            ..self
        }
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn is_at(&self, path: &Path) -> bool {
        disk::is_same_file(&self.path, path)
    }

    /// Whether the file is still as it was.
    pub fn is_intact(&self, budget: &Budget) -> bool {
        let has_length = |data: std::fs::Metadata| data.is_file() && data.len() == self.length;
        self.path.metadata().is_ok_and(has_length)
            && disk::read(&self.path, budget).is_ok_and(|bytes| hash(&bytes) == self.hash)
    }

    /// Whether the file holds `state` now.
    pub fn holds(&self, state: &State, budget: &Budget) -> bool {
        state.ends_with(self.last.as_ref()) && self.is_intact(budget)
    }
}

/// Whether `state` has statements, and did not come from a file that still holds it.
pub fn is_unsaved(state: &State, origin: Option<&Origin>, budget: &Budget) -> bool {
    !state.entries.is_empty() && !origin.is_some_and(|origin| origin.holds(state, budget))
}
