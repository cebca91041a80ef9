//! The numbers that keep completion quick.

/// The elements of a structure, or files of a folder, that completion looks at. With more, a huge
/// one would stall the prompt; those beyond are not offered.
pub const MAX_SEARCHED: usize = 20_000;
/// A longer list of completions would only scroll the session away.
pub const MAX_OFFERS: usize = 200;
