//! The numbers that steer the export to Lean.

/// Blocks are indented up to this many levels, so that deep ones do not fill the file with blanks.
pub const MAX_INDENT: usize = 12;

/// The width of the claim in the comment at the top, which with its indent stays within 100.
pub const COMMENT_WIDTH: usize = 96;

/// The tokens of each formula in that comment: about two screens. The definitions below are whole.
pub const COMMENT_TOKENS: usize = 5000;

/// A proof of up to so many lines stays one theorem, which is easier to read beside `--proof`.
pub const MAX_UNDIVIDED_LINES: usize = 60;
