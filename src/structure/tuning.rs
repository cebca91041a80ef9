//! The tuning numbers of this folder, but for those that tell one file format from another.

// Limits, as promised in docs/language.md

/// The most elements of a structure. An element is a 32-bit number, so this must stay below 2³².
pub const MAX_ELEMENTS: u64 = 200_000_000;

/// The most entries in the tuples of one structure that is being built. Neighbour lists are found
/// by 32-bit offsets, which must not overflow.
pub const MAX_ENTRIES: u64 = 2_000_000_000;

/// The largest degree of an ordered tree. Each place among the children is a relation of its own,
/// with an offset for every element.
pub const MAX_TREE_DEGREE: u64 = 1000;

/// The memory that is asked for each element and each entry before building: four bytes in the list
/// of tuples, and four in the relation that is made from it.
pub const BYTES_PER_ENTRY: u64 = 8;

// Speed. No result depends on these.

/// A list of up to this many neighbours is scanned without branches. A longer one is bisected.
pub const SCANNED_NEIGHBOURS: usize = 8;

/// A ball of up to this many elements is scanned for repeats. That is quadratic, so a larger one
/// gets a hash set.
pub const SCANNED_BALL: usize = 48;

/// A ball with more than one in so many elements of the structure gets a bit for each element in
/// place of the hash set. Clearing the bits then costs a word for each element of the ball.
pub const ELEMENTS_PER_HASHED_ELEMENT: usize = 64;

/// A sweep fetches the neighbour lists up to this distance from a centre ahead of time. Beyond it a
/// ball is either too large for that, or so thin that its cost lies elsewhere.
pub const LAYERS_FETCHED_AHEAD: u64 = 4;

/// Nor does it fetch a layer with more elements, which would push the others out of the cache.
pub const ELEMENTS_FETCHED_AHEAD: usize = 128;

/// The balls that are handed out between asking for a list and reading it. They must take longer
/// than a read from memory does.
pub const TURNS_PER_FETCH: usize = 4;

/// Neighbours whose numbers differ by no more have their lists in the cache when a sweep comes to
/// them, as it has just been near.
pub const NEARBY_NUMBERS: u32 = 4096;

/// The elements that a sweep looks at to tell whether fetching ahead will pay.
pub const SAMPLED_ELEMENTS: usize = 64;

/// A search that is done keeps room for so many elements, to spare the next one an allocation.
pub const ROOM_KEPT_FOR_A_BALL: usize = 4096;

// Names

/// Beyond this many primes a clashing name gets one prime and a number, or names would grow with
/// the union. Scripts rely on the names, so it must not change.
pub const MAX_PRIMES: usize = 8;

/// Only so many names are compared with one that is unknown, so that the error comes at once in a
/// large structure.
pub const NAMES_SEARCHED_FOR_A_SLIP: usize = 100_000;
