//! The tuning numbers of this folder.

// Cutting out and canonising balls

/// The slots in the index of a small ball, a power of two. They take a byte each and so stay in the
/// nearest cache; two elements share a slot in about one of a hundred balls of ten.
pub const PLACE_SLOTS: usize = 4096;

/// If an element has more than this many neighbours for each element of the ball, the ball is gone
/// through instead of the neighbours. Otherwise a hub would cost its whole degree in every ball
/// that touches it.
pub const HUB_FACTOR: usize = 4;

/// Colour refinement needs as many rounds as a path is long, so long ones are left to the search.
/// It must not change: the canonical numbering depends on it, and so do the names of types.
pub const REFINEMENT_ROUNDS: usize = 8;

/// Passing over this many elements counts as one step, so that a large ball polls the budget more
/// often than a small one.
pub const ELEMENTS_PER_STEP: usize = 8;

/// The most that the hash table of a ball takes for each element.
pub const BYTES_PER_PLACE: usize = 20;

/// What the labelling search is taken to need for each end of an edge and for each node: it keeps
/// several copies of the graph, and cannot poll while it makes them.
pub const SEARCH_BYTES_PER_EDGE: usize = 64;
pub const SEARCH_BYTES_PER_NODE: usize = 256;

/// A labelling search over more nodes gets a thread. Up to here, even a quadratic refinement is
/// over in a moment.
pub const NODES_SEARCHED_IN_PLACE: usize = 2000;

/// How long that thread is waited for between two checks of the budget.
pub const SEARCH_PATIENCE: std::time::Duration = std::time::Duration::from_millis(5);

// Censuses

/// The elements that a census keeps for each type, to show as examples in one cell of a table.
pub const CENSUS_EXAMPLES: usize = 3;

/// The most numbers that one thread keeps in its cache of balls, which is 64 MB. Where all balls
/// differ, the cache would otherwise hold a copy of each.
pub const CACHED_PATCH_WORDS: usize = 1 << 24;

/// Each thread has a cache of its own, so with a smaller share they mostly repeat each other's
/// work.
pub const LEAST_ELEMENTS_PER_THREAD: usize = 64;

// All types of a class

/// About how many elements of shapes can be gone through in a second. If it is too low, a count
/// that would finish is refused. If it is too high, a hopeless one uses up the time budget.
pub const SHAPE_ELEMENTS_PER_SECOND: f64 = 1e5;

/// The most atoms in the diagram of a type-formula. They grow as the size of the ball to the power
/// of the arity, and are built without a budget to stop them.
pub const MAX_DIAGRAM_ATOMS: f64 = 4e6;

/// The memory of a type-formula for each pair of elements, of which it says that they differ.
pub const FORMULA_BYTES_PER_PAIR: u64 = 400;

// Sketches, which are to fit a screen

/// A component with more elements is described, not drawn.
pub const SKETCHED_ELEMENTS: usize = 40;

/// Further components are shown as `…`.
pub const SKETCHED_COMPONENTS: usize = 20;

/// Further tuples of one relation are shown as `…`.
pub const SKETCHED_TUPLES: usize = 40;
