//! What every layer needs and none owns.
//!
//! Read `error` and `budget` first, since nearly every function returns the one and polls the
//! other. `rounds` shares steps between competing attempts. The rest stand alone: `disk` and
//! `encoding` for files, `text` and `tex` for output, and `rng` for seeded randomness. `stack`
//! starts the threads, within the `address_space`, and `bug` catches their panics.
//! `poll` is for work that counts no steps, and `probe` lets tests watch memory. A budget passes
//! on the `progress` of its work.

pub mod address_space;
pub mod budget;
pub mod bug;
pub mod disk;
pub mod encoding;
pub mod error;
mod poll;
#[cfg(test)]
pub mod probe;
pub mod progress;
pub mod rng;
pub mod rounds;
pub mod stack;
pub mod tex;
pub mod text;
mod tuning;

pub use budget::Budget;
pub use error::{Error, Fault, Result, Span};
pub use poll::{Poll, Unbudgeted};
pub use progress::Extent;

/// Hash tables with a fixed hash function, so that no run differs from another.
pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;
