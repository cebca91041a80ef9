//! The tuning numbers of this folder.

/// The most bytes of a word that is cut into letters. It bounds the work for each word, and is far
/// beyond any atom that is printed without brackets.
pub const LONGEST_RUN: usize = 100;

/// The most remarks on the spelling of one formula. More would bury the echo.
pub const MOST_REMARKS: usize = 4;
