//! The tuning numbers of this folder.

// Budgets

/// A check reads the clock, which costs more than a step. With more steps between two checks,
/// Ctrl-C and the time budget are noticed later.
pub const STEPS_PER_CHECK: u64 = 512;

/// Reading the memory in use asks the operating system. With longer pauses, work overshoots its
/// memory budget by more.
pub const MILLISECONDS_PER_MEMORY_READING: u64 = 4;

/// Fewer bytes than this are left to the next poll to notice, as reserving asks the operating
/// system.
pub const LEAST_RESERVATION: usize = 1 << 18;

/// A list of up to this many items is sorted between two polls, in some milliseconds.
pub const SORTED_AT_ONCE: usize = 1 << 16;

/// How fast memory is filled with small pieces and freed again, on the low side. If it is too low,
/// a result that could be shown in time is refused. If it is too high, showing it overshoots.
pub const BYTES_HANDLED_PER_SECOND: f64 = 2e8;

/// A source is read in pieces of this size, with a check of the budget after each. An endless one
/// overshoots by about a piece.
pub const BYTES_PER_READ: u64 = 1 << 22;

/// The stack of every thread that walks formulas. It must hold the recursion over a formula of the
/// greatest depth allowed. Pages are committed only when they are touched.
pub const STACK_BYTES: usize = 512 << 20;

/// No stack is smaller, however short address space is: the work that does not recurse over a
/// formula needs room too.
pub const MIN_STACK_BYTES: usize = 8 << 20;

/// The further workers start after this time. Starting and ending one takes longer than a small
/// statement, and on a machine with many cores longer than a small script.
pub const TIME_ON_ONE_THREAD: std::time::Duration = std::time::Duration::from_millis(5);

/// Of a limited address space, all stacks together take one part in so many. With fewer parts,
/// less is left for structures. With more, formulas must be shallower.
pub const STACKS_IN_ROOM: u64 = 4;

/// Of a limited address space, a statement takes one part in so many of what is left. A table that
/// grows asks for twice its size at once, between two checks, and that must still fit.
pub const STATEMENTS_IN_ROOM: u64 = 3;

// Competing attempts

/// The steps of each attempt in the first round. With more, an easy task waits longer for the
/// hopeless attempts that come before the good one. With fewer, it takes more rounds.
pub const FIRST_ROUND_STEPS: u64 = 400;

/// Each round is this many times as long as the last. A larger factor overshoots what the winner
/// needs by more, and a smaller one restarts the attempts more often.
pub const ROUND_GROWTH: u64 = 3;

// Messages

/// The most characters of a panic's own message that are repeated, so that it stays one line.
pub const QUOTED_PANIC: usize = 120;

/// A word of more characters gets no "did you mean": the edit distance takes time in the product of
/// the two lengths.
pub const LONGEST_SLIP: usize = 64;

/// A name of more bytes is never suggested, for the same reason.
pub const LONGEST_SUGGESTION: usize = 256;

/// A number with more digits is given by its magnitude, since nobody would count them.
pub const DIGITS_IN_FULL: usize = 24;

/// Threads share the count behind a progress bar, so a loop adds to it once for so many elements.
pub const UNITS_PER_REPORT: usize = 256;
