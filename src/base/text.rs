//! Text as it goes into messages and documents: made harmless, shortened, counted and joined.

use std::borrow::Cow;
use std::fmt::Display;

use super::tuning::{DIGITS_IN_FULL, LONGEST_SLIP, LONGEST_SUGGESTION};

/// Characters that steer a terminal, or the direction of text, instead of showing, and those that
/// XML forbids.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || is_noncharacter(c)
        || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The two characters that XML forbids although they are no controls.
pub fn is_noncharacter(c: char) -> bool {
    matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// `text` with all unprintable characters but line ends spelt out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(|c| is_unprintable(c) && c != '\n') {
        return Cow::Borrowed(text);
    }
    let spell = |c: char| match c {
        '\t' => " ".to_string(),
        c if is_unprintable(c) && c != '\n' => c.escape_unicode().to_string(),
        c => c.to_string(),
    };
    Cow::Owned(text.chars().map(spell).collect())
}

/// `text` as it is written in XML or HTML, in an element or in an attribute.
pub fn xml(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// At most `limit` characters of `text`, or its first line, with an ellipsis if there were more.
pub fn shorten(text: &str, limit: usize) -> String {
    match text
        .char_indices()
        .enumerate()
        .find(|&(count, (_, c))| count == limit || c == '\n')
    {
        Some((_, (end, _))) => format!("{}…", &text[..end]),
        None => text.to_string(),
    }
}

/// The candidate that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest_where(word, candidates, |_| true)
}

/// Like `closest`, among the candidates that `fits` accepts. It is asked only about close ones.
pub fn closest_where<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    fits: impl Fn(&str) -> bool,
) -> Option<&'a str> {
    let length = word.chars().count();
    if length > LONGEST_SLIP {
        return None;
    }
    let lower = word.to_lowercase();
    let letters = Letters::of(word);
    let mut most = length.div_ceil(3);
    let mut best = None;
    for name in candidates {
        // The start of a name counts as one slip, however much is missing.
        let is_start = length > 2 && name.starts_with(word);
        let least = match (letters, Letters::of(name)) {
            _ if is_start => 1,
            (Some(own), Some(other)) => own.least_slips(other),
            _ => 0,
        };
        let wins = |slips| slips < most || (slips == most && best.is_none_or(|own| name < own));
        if !wins(least) || name == word || name.len() > LONGEST_SUGGESTION {
            continue;
        }
        let slips = match is_start {
            true => 1,
            false => strsim::damerau_levenshtein(&lower, &name.to_lowercase()),
        };
        if wins(slips) && fits(name) {
            most = slips;
            best = Some(name);
        }
    }
    best
}

/// The letters of an ASCII word, in no order and no case. They rule out most candidates cheaply.
#[derive(Clone, Copy)]
struct Letters {
    once: u64,
    twice: u64,
    length: usize,
}

impl Letters {
    fn of(word: &str) -> Option<Self> {
        let mut letters = Letters {
            once: 0,
            twice: 0,
            length: word.len(),
        };
        for byte in word.bytes() {
            let bit = 1 << (byte.is_ascii().then(|| byte.to_ascii_uppercase())? % 64);
            letters.twice |= letters.once & bit;
            letters.once |= bit;
        }
        Some(letters)
    }

    /// A slip takes away at most one letter, and adds at most one.
    fn least_slips(self, other: Letters) -> usize {
        let lacking = |a: Letters, b: Letters| {
            let letters = (a.once & !b.once).count_ones() + (a.twice & !b.twice).count_ones();
            letters as usize + b.length.saturating_sub(a.length)
        };
        lacking(self, other).max(lacking(other, self))
    }
}

/// "1 pebble", "2 pebbles".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A number as people read it: in full, or by its magnitude if it is very long.
pub fn readable(number: &num_bigint::BigUint) -> String {
    let digits = number.to_string();
    if digits.len() <= DIGITS_IN_FULL {
        digits
    } else {
        format!(
            "about {}.{}·10^{}",
            &digits[..1],
            &digits[1..3],
            digits.len() - 1
        )
    }
}

pub fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(separator)
}

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

/// `text` with its digits set low.
pub fn subscript(text: &str) -> String {
    text.chars()
        .map(|c| c.to_digit(10).map_or(c, |digit| SUBSCRIPTS[digit as usize]))
        .collect()
}

/// The ordinary digit for a subscript one; any other character as it is.
pub fn raise(c: char) -> char {
    SUBSCRIPTS
        .iter()
        .position(|&low| low == c)
        .map_or(c, |digit| (b'0' + digit as u8) as char)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::Rng;
    use crate::testing::cases;

    #[test]
    fn the_closest_name_is_the_one_that_measuring_all_would_give() {
        let draw = |rng: &mut Rng| -> String {
            let letters = 0..=rng.below(7);
            (letters.map(|_| ['a', 'A', 'b', 'c', '1', '_', 'a', 'b', 'Φ'][rng.below(9)])).collect()
        };
        cases(1000, |rng| {
            let word = draw(rng);
            let length = word.chars().count();
            let names: Vec<String> = (0..12).map(|_| draw(rng)).collect();
            let slips = |name: &str| match length > 2 && name.starts_with(&word) {
                true => 1,
                false => strsim::damerau_levenshtein(&word.to_lowercase(), &name.to_lowercase()),
            };
            let names = names.iter().map(String::as_str);
            let others = names.clone().filter(|name| *name != word);
            let least = others.map(|name| (slips(name), name)).min();
            let expected = least.filter(|(slips, _)| *slips <= length.div_ceil(3));
            assert_eq!(closest(&word, names), expected.map(|(_, name)| name));
        });
    }
}
