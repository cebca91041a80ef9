//! A word as a run of letters with their indices: `Ex₁y'` is `E`, `x₁`, `y'`.

use super::tuning::LONGEST_RUN;
use crate::base::{Span, text};

/// The places of the letters in `word`. As in LaTeX, `_` takes one letter or a group.
pub fn split(word: &str) -> Vec<Span> {
    let mut letters = Vec::<Span>::new();
    let mut depth = 0usize;
    let mut last = ' ';
    for (i, c) in word.char_indices() {
        let starts = c.is_alphabetic() && depth == 0 && last != '_' && word.len() <= LONGEST_RUN;
        match letters.last_mut() {
            Some(letter) if !starts => letter.end = i + c.len_utf8(),
            _ => letters.push(i..i + c.len_utf8()),
        }
        depth = (depth + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
        last = c;
    }
    letters
}

/// Whether it is one of the letters that books keep for variables, `u` to `z`, with any index.
pub fn is_customary(word: &str) -> bool {
    word.starts_with(|c| ('u'..='z').contains(&c))
        && word.len() <= LONGEST_RUN
        && split(word).len() == 1
}

pub fn is_small(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase())
}

pub fn is_capital(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// The name that a word stands for: `x_{1}` is `x_1`.
pub fn name(word: &str) -> String {
    word.replace(['{', '}'], "")
}

/// The letters of `word` at `places`, with `joint` between them.
pub fn listed(word: &str, places: &[Span], joint: &str) -> String {
    text::joined(places.iter().map(|place| &word[place.clone()]), joint)
}
