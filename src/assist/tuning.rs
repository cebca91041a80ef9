//! The numbers that keep completion quick.

/// The elements of a structure, or files of a folder, that completion looks at. With more, a huge
/// one would stall the prompt; those beyond are not offered.
pub const MAX_SEARCHED: usize = 20_000;
/// A longer list of completions would only scroll the session away.
pub const MAX_OFFERS: usize = 200;
/// The relations of a formula with more are gathered from its parts, each part once: the
/// signatures in a chain of definitions add up to the square of its length.
pub const LISTED_RELATIONS: usize = 64;
