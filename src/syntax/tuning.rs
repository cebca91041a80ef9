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

/// The most members of families that wait for one another. An endless recursion is refused when it
/// gets here, which takes under a second.
pub const MAX_RECURSION: usize = 5_000;

/// The most subscripts of a family. A name is tried as a member for each count up to this.
pub const MAX_SUBSCRIPTS: usize = 6;

/// The longest chain of families that use one another. Saving and freeing them recurses.
pub const MAX_FAMILY_HEIGHT: usize = 1_000;

// Families

/// What reading a clause costs before it has written out any part, in parts.
pub const PARTS_PER_READING: u64 = 20;

/// A clause is refused when it is typed if it has a fault for each of these values of its
/// parameters. They are small, but leave few ranges empty.
pub const TRIAL_NUMBERS: [u64; 3] = [2, 3, 4];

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
