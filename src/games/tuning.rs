//! The tuning numbers of games. None of them changes who wins.

// Shortcuts, which cost something even where they save nothing

/// Twins are looked for in structures up to this size. That compares all pairs of elements.
pub const MAX_TWINNED_SIZE: usize = 256;
/// The steps for finding neighbourhood types. Where they do not suffice they are lost, and every
/// element is tried as a move.
pub const TYPING_STEPS: u64 = 5_000_000;
/// Further steps for each element, so that size alone does not end the shortcut.
pub const TYPING_STEPS_PER_ELEMENT: u64 = 20_000;
/// Up to this rank the search is about as quick as the test that might spare it.
pub const QUICK_RANK: usize = 1;
/// Before the local game searches so many rounds, it tests whether any number would do. The test
/// makes each pebbled ball canonical; the search is exponential in the rounds.
pub const MANY_ROUNDS: usize = 4;

// The sentence

/// How many extensions are tried for one conjunct, after a first search that tries one. A wider
/// search may find a shorter sentence, but branches that much at each quantifier.
pub const SEPARATION_WIDTHS: [usize; 3] = [2, 4, 16];
/// The steps for each wider search, and for each pruning. With fewer the sentence is longer.
pub const SHORTENING_STEPS: u64 = 3_000_000;

// Play

/// A Spoiler who cannot win moves this near to what is chosen. Further away almost any answer would
/// do.
pub const BLUFF_RADIUS: u64 = 2;

// Words

/// How many of Spoiler's winning moves are tried for one claim about a word, after a first search
/// that tries one. Each search has `SHORTENING_STEPS`.
pub const WORD_WIDTHS: [usize; 2] = [4, 64];
/// "At least so many elements" gets a name from here on. For one element the name is no shorter.
pub const NAMED_COUNT: u64 = 2;
/// Any other claim gets a name from so many quantifiers and labels on, which fill a few lines.
pub const NAMED_PATTERN: u64 = 12;
/// The evaluator's time for a second check of a sentence about words. It is exponential in the
/// rank, which the game is not; this is enough for the sizes of exercises.
pub const WORD_CHECK_SECONDS: f64 = 0.3;
