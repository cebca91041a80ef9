//! The tuning numbers of this folder. A result is right whatever they are.

// The test for a constant

/// Structures up to this size show of most formulas, at once, that they are not constant. That
/// spares the attempts at a proof.
pub const MAX_REFUTING_SIZE: usize = 3;

/// The steps for the search at each size. Every conversion may pay them.
pub const REFUTATION_STEPS: u64 = 6_000;

/// The steps for each attempt at a proof. With fewer, more constant formulas get pebbles; with
/// more, those with no small counterexample wait longer.
pub const CONSTANT_PROOF_STEPS: u64 = 30_000;

/// The steps for a second attempt, at a formula that is known to be constant on finite structures.
/// That is rare, and a proof saves all pebbles.
pub const PATIENT_CONSTANT_PROOF_STEPS: u64 = 2_000_000;

// Candidates. Each limit trades a chance of fewer pebbles for steps.

/// How many disjunctions may be split, one inside the other. The cases multiply with each.
pub const SPLIT_DEPTH: usize = 4;

/// A disjunction with more parts is not split further inside.
pub const FEW_DISJUNCTS: usize = 8;

/// A disjunction with more parts is not split at all, as each part needs a layout.
pub const MAX_DISJUNCTS: usize = 256;

/// At most this many leading `∃` become pebbles. Each rewrites the whole term.
pub const MAX_LEADING_PEBBLES: usize = 64;

/// Taking only some of them is tried up to this many, as each number runs stage 1 anew.
pub const FEW_LEADING_PEBBLES: usize = 6;

/// The most constants that are tried as the lookout. Each runs stage 1 anew.
pub const MAX_LOOKOUTS: usize = 16;

/// A group says of each pair that it is distinct. Its size is estimated as this times the square of
/// its pebbles, so that small groups win among plans with equally many.
pub const SYMBOLS_PER_PAIR: u64 = 4;

// Choosing

/// The steps that other candidates get once there is a plan. Easy inputs may spend them all, so
/// more slows the prompt; fewer misses cheaper plans.
pub const BASE_PATIENCE: u64 = 14_000;

/// Further steps for the square of the pebbles: the worse the plan, the more a better one is worth.
pub const PATIENCE_PER_PAIR: u64 = 500;

/// Beyond this many pebbles, patience grows only as the matrix does, so that a high threshold does
/// not mean a long wait. A search for a small radius or size always gets as much.
pub const MANY_PEBBLES: usize = 30;

/// If the first plan takes more steps than this, the others are worth as many more: on a hard input
/// they are slow too.
pub const EASY_STEPS: u64 = 30_000;

/// Plans that tie on their estimates are built and compared, until their pebbles add up to this
/// many. A matrix grows with the square of its pebbles.
pub const PEBBLES_BUILT: usize = 48;

/// A plan counts as at least so many pebbles there, so that small ones are not built without end.
pub const LEAST_PEBBLES_CHARGED: usize = 4;

/// Once one attempt at a Gaifman form is done, the others may take this many steps together. With
/// fewer, a shorter form is missed more often.
pub const GAIFMAN_PATIENCE: u64 = 100_000;

// Pebbles

/// The most sentences that are tried for a place in their disjunction, and their highest threshold.
/// Each try walks the term; one that is left out costs a pebble.
pub const MAX_INLINED: usize = 32;

/// The steps for checking plain flags on one element, which may be exponential in the atoms. If
/// they run out, the flags look at relations, which is right but hard to read.
pub const ONE_ELEMENT_STEPS: u64 = 20_000;

/// Up to so many flags are tried with all their meanings. Each try builds a matrix.
pub const FEW_FLAGS: usize = 3;

/// A kind without quantifiers is spelt out up to this size, which is about three atoms. A name for
/// less would only send the reader to the `where` list.
pub const MAX_SPELT_KIND: u64 = 18;

/// A disjunction of more sentences is not put into words: its comment would be longer than it is.
pub const MAX_SPOKEN_SENTENCES: usize = 3;

/// Another preference is tried for a hint only after a conversion of at most so many steps, a few
/// milliseconds, since the try takes about as long again.
pub const CHEAP_STEPS: u64 = 60_000;

// Names and explanations

/// The steps spent on seeing what one of the user's definitions has become. One that takes more
/// only loses its name.
pub const STEPS_PER_NAME: u64 = 2_000;

/// The most definitions that are looked for, since each takes those steps a few times.
pub const MAX_RECOGNISED: usize = 64;

/// Nor are those with more parameters: only two orders of the arguments are tried.
pub const MAX_RECOGNISED_ARITY: usize = 4;

// Explanations. With higher numbers they say more, and are harder to read.

/// After so many steps, the quantifiers and cases that are left are summed up.
pub const MAX_EXPLAINED_STEPS: usize = 12;
/// The same where detail is asked for. It then also bounds the things that one step goes through.
pub const MAX_DETAILED_STEPS: usize = 40;
/// The cases, ties, groups or edits that one step goes through, so that it stays a paragraph.
pub const MAX_LISTED: usize = 3;
/// The placements that the end repeats. For the others it points to their steps.
pub const MAX_PLACEMENTS: usize = 8;
/// A formula with more parts would fill a line, so it does not stand inside a sentence.
pub const MAX_QUOTED_PARTS: usize = 11;
/// A property with more parts gets a name, as a step mentions it several times.
pub const MAX_SPOKEN_PARTS: usize = 3;
/// In a term of more symbols, repeated parts get names. A shorter one reads better without.
pub const MAX_UNNAMED_SIZE: u64 = 300;
/// A formula that comes out shorter than its parts by so many symbols has visibly been simplified.
pub const VISIBLE_SAVING: u64 = 8;
/// Of a formula with more parts, a step shows only what it has changed.
pub const MAX_WHOLE_PARTS: usize = 90;

// The paper's route. A higher limit admits more formulas, but turns a quick refusal into a wait for
// the end of the budget.

/// The most atoms in the type-formulas of one list, estimated as the number of types times the
/// square of their largest size.
pub const MAX_TYPE_LIST_ATOMS: u64 = 3_000_000;
/// The least that an element counts as in that estimate, or very many tiny types would pass.
pub const MIN_ATOMS_PER_ELEMENT: u64 = 16;
/// The steps for counting the types of a list. If they run out, the list is refused.
pub const TYPE_COUNTING_STEPS: u64 = 2_000_000;
/// Counting is not begun if a formula estimates it at more seconds. No clock is read.
pub const TYPE_COUNTING_SECONDS: f64 = 2.0;
/// The most leaves of a Hanf normal form as a tree. It is built shared, but written out in full.
pub const MAX_HANF_LEAVES: u64 = 2_000_000;
/// Levels of nesting that the pebbles leave to the matrix, within the limit for any formula.
pub const MATRIX_DEPTH_RESERVE: u64 = 1000;
/// For a larger group, the memory of its inequalities is asked for in advance. Asking reads the
/// memory of the process, which is too slow for every group.
pub const MAX_UNRESERVED_PEBBLES: u64 = 100;
/// What is asked for. Too little lets a group overrun the budget; too much refuses one that fits.
pub const BYTES_PER_PEBBLE_PAIR: u64 = 200;

// Shortening

/// A larger matrix has more edits than the steps can try, and nobody reads it atom by atom.
pub const MAX_SHORTENED_SIZE: u64 = 1500;
/// Samples keep a word for every possible tuple.
pub const MAX_SHORTENED_ARITY: usize = 4;

/// The steps for finding an edit that can be kept. A result with no slack costs as many at most.
pub const STEPS_BETWEEN_EDITS: u64 = 550_000;
/// A matrix up to this size is read closely, and should lose all its slack: each edit that is kept
/// renews the steps. A longer one could go on for seconds, so it gets them once.
pub const MAX_THOROUGH_SIZE: u64 = 200;
/// The steps of the prover for one claim. Each wrong edit that the samples miss may cost as many.
pub const STEPS_PER_EDIT: u64 = 80_000;
/// The same when nothing else is left to try.
pub const PATIENT_STEPS_PER_EDIT: u64 = 320_000;
/// The size of each walk's structures, and its length. Small structures refute most edits, and
/// larger ones those of a radius.
pub const SAMPLE_WALKS: [(usize, usize); 8] = [
    (1, 3),
    (2, 10),
    (3, 16),
    (4, 20),
    (5, 20),
    (6, 16),
    (8, 12),
    (11, 8),
];
/// An edit may move all pebbles at once if there are no more than these. Beyond that, the samples
/// on which all placements can be tried are too small to refute anything.
pub const MAX_MOVED_PEBBLES: usize = 4;
/// The most placements that are tried on one sample.
pub const MAX_SAMPLED_PLACEMENTS: usize = 700;
/// How much likelier a change to a relation of the input is than one to a foreign relation, which
/// matters to few edits.
pub const OWN_RELATION_ODDS: usize = 4;

// The price of shortening's work, in steps of the prover.

pub const STEPS_PER_PROVED_SYMBOL: usize = 10;
pub const STEPS_PER_MUTATION: usize = 40;
pub const SAMPLED_PARTS_PER_STEP: usize = 2;

// Derivations

/// A conjunction with more atoms gets a name in a proof. Shared parts would otherwise make a line
/// exponentially long; each name costs a line wherever it is unfolded.
pub const MAX_UNNAMED_ATOMS: usize = 24;
