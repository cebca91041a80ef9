//! The tuning numbers of evaluation. None of them changes a truth value.

// The choice of method

/// A structure with more elements is not gone through plainly, nor handed whole to the solver: both
/// cost a power of its size. Up to here `holds_as_written` rewrites nothing, so a lower value makes
/// fewer checks independent of the converter.
pub const SMALL_STRUCTURE: usize = 100;
/// A longer leading block of `∃` counts as pebbles, and goes to the SAT solver. Loops pay a factor
/// of the size for each variable; the solver starts anew for each tuple.
pub const SHORT_BLOCK: usize = 2;
/// A block with at most this many placements is tried one by one, which spares a circuit.
pub const FEW_PLACEMENTS: f64 = 200.0;

// The plain evaluator

/// Values of named formulas that are kept. More take memory; with fewer, a shared formula is
/// evaluated again.
pub const MAX_REMEMBERED_CALLS: usize = 1 << 21;

// The fast evaluator

/// The steps for rewriting, on any structure. Rewriting can be exponential in the formula, and lost
/// steps are wasted; with too few, far quantifiers stay loops over all elements.
pub const REWRITING_STEPS: u64 = 300_000;
/// Further steps for each element, since such loops cost more on a larger structure.
pub const REWRITING_STEPS_PER_ELEMENT: u64 = 20;
/// Words of a bit set that one thread takes at a time. Each share needs a frame of its own, and a
/// set of one share is not handed to other threads.
pub const WORDS_PER_THREAD: usize = 64;
/// A deeper term keeps its last value, or one that is shared would cost as much as its unfolding.
/// For a shallow one the comparison is not worth it.
pub const MAX_UNCACHED_DEPTH: u32 = 8;
/// Before a pass that is only to show that there are some elements, one element in so many is tried.
/// That is lost if there are too few, and costs several times as much for each as the pass.
pub const ELEMENTS_PER_TRY: usize = 128;
/// Witnesses and labels are rare if at most one element in so many has them. Balls are then walked
/// from those. With more of them, batches, the other cores and the early end of a count save more.
pub const RARE_WITNESSES: usize = 64;
/// An element with more neighbours is a hub.
pub const HUB_DEGREE: usize = 16;
/// The same share where there is a hub, and so each ball around a centre may be large.
pub const RARE_WITNESSES_AROUND_HUB: usize = 4;

// Batches

/// The elements of a batch; a multiple of 64. More of them share the cost of looking at a test, but
/// the rows that they have read must stay in the cache.
pub const LANES: usize = 256;
/// A batch takes no loop over a relation with a longer row. A round costs several times as much as
/// a step of a plain loop, however few lanes are left in it.
pub const MAX_BATCH_ROW: usize = 64;
/// Nor a ball that may have more elements: each new member is compared with all the others.
pub const MAX_BATCH_BALL: usize = 256;
/// Nor more tests, counted as a tree. Each may keep a ball for every lane.
pub const MAX_BATCH_TESTS: usize = 400;
/// Nor a deeper nest, which would reach its inner tests with few lanes and much stack.
pub const MAX_BATCH_DEPTH: usize = 24;
/// The members of a ball that are compared with an element without a branch: one cache line.
pub const BALL_WINDOW: usize = 16;

// Placing pebbles

/// Up to this many pebbles all share their candidates, and the whole matrix is asked at each. That
/// refutes the most, at a cost cubic in their number.
pub const FEW_PEBBLES: usize = 16;
/// So many neighbours of one element become candidates with it. With all those of a hub, each
/// distance between two pebbles would cost the square of the structure.
pub const MAX_CANDIDATE_NEIGHBOURS: usize = 16;
/// The part of a matrix about one pebble keeps the side conditions of a conjunction up to this
/// length. Those of a longer one are likely to be about other pebbles, and would split its classes.
pub const SHORT_CONJUNCTION: usize = 4;
/// Atoms that get a link. A link helps to refute a whole class of places, but adds a pebble to
/// every round.
pub const MAX_LINKS: usize = 8;
/// The steps for the circuit of a near miss and its first placement. If they run out, all pebbles
/// lie on the first element.
pub const NEAR_MISS_STEPS: u64 = 2_000_000;
/// The steps for each better placement. The last search is a refutation, which may not end soon;
/// with fewer steps, fewer placements are known to be best.
pub const NEAR_MISS_STEPS_PER_GAIN: u64 = 50_000;

// The answers of a normal form

/// Placements that are guessed. A free variable near one of the pebbles spoils a guess, so there
/// should be more guesses than free variables; each costs a pass over the structure.
pub const GUESSES: usize = 4;
/// Calls of the solver for all undecided tuples at once. Each costs several passes; with too few,
/// the tuples that lie near all of its placements are solved one by one.
pub const MAX_SOLVER_CALLS: usize = 16;
/// The rounds of one such call. Where it cannot refute a whole class of tuples, it would go through
/// them, with a pass for each.
pub const ROUNDS_FOR_ALL_TUPLES: u64 = 10;
/// The steps for each round, whose circuits would otherwise grow until they hold the structure.
pub const STEPS_FOR_ALL_TUPLES: u64 = 1_000_000;
/// Only so many cases are worked on, as each new bound on one goes through all of them. For the
/// others the form is taken whole.
pub const MAX_RESTS: usize = 32;
/// Up to so many cases are evaluated before the solver is asked. Each may cost a pass; the solver
/// wastes its calls on pebbles that must move with the tuple.
pub const FEW_RESTS: usize = 4;

// The automaton

/// The most rows of a table. Each is kept and evaluated; a run needs no table.
pub const MAX_TYPES: usize = 2000;
/// The steps for listing the rows. They are lost whenever there turns out to be no table.
pub const TABLE_STEPS: u64 = 500_000;
/// Numbers that a run keeps in its cache of neighbourhoods. More take memory; a neighbourhood that
/// is not kept is made canonical each time.
pub const RUN_CACHE_WORDS: usize = 1 << 24;
