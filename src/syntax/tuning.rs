//! The tuning numbers of this folder.

// Limits, as promised in docs/language.md

/// The most levels of brackets, negations, quantifiers and arrows in one statement. The parser
/// recurses several frames deep for each level, and must fit the stack.
const MAX_NESTING: u32 = 10_000;

/// The levels that the parser could take on a stack of full size, with room to spare.
const NESTING_THAT_FITS: u32 = 25_000;

/// `MAX_NESTING`, or less on a small stack.
pub fn max_nesting() -> usize {
    MAX_NESTING.min(crate::base::stack::scaled(NESTING_THAT_FITS)) as usize
}

/// The most places of a symbol in a signature, where a few digits could otherwise ask for any
/// amount of memory.
pub const MAX_ARITY: u64 = 1_000_000;

/// The largest threshold, radius or other number. It leaves room in 64 bits for sums of thousands
/// of such numbers.
pub const MAX_NUMBER: u64 = 1_000_000_000_000_000;

/// The most variables in a row such as `x_{1..k}`.
pub const MAX_ROW: u64 = 10_000;

/// The most operands and variables that big connectives and rows may write out for one formula.
/// So many take under a second, and are far more than any command can convert.
pub const MAX_COPIES: u64 = 500_000;

// Messages

/// The most characters of an atom or a word that a message repeats, so that it stays short whatever
/// the input.
pub const QUOTED_CODE: usize = 40;

/// The same for what should have been a number. Any 64-bit number fits.
pub const QUOTED_NUMBER: usize = 30;

// The search for the cause of an error

/// The repaired texts that are read, and their bytes together. An error must come at once.
pub const MENDED_TRIES: usize = 200;
pub const MENDED_BYTES: usize = 200_000;

/// The mistakes in one statement that are repaired together. With more, the guess is too wild.
pub const MENDED_FAULTS: usize = 5;

/// The most characters of a repaired statement in a hint: about a line.
pub const MENDED_SHOWN: usize = 76;

/// How many lexemes before and after an error its cause is sought.
pub const SUSPECTS: usize = 60;

/// The most lexemes of an atom with terms that is turned into a relational formula.
pub const TERM_LEXEMES: usize = 60;
