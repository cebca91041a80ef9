//! Linear orders and words: making them, and recognising them among structures.
//!
//! A word is a strict linear order `<` with a unary relation `P_a` for each letter a.

use std::collections::BTreeMap;

use super::{Adjacency, Bits, Element, Relation, Structure, make_room};
use crate::base::{Budget, Fault, Poll, Result};
use crate::logic::names::LESS;

const LETTER_STEM: &str = "P_";

pub fn order(size: u64, budget: &Budget) -> Result<Structure> {
    let entries = size.saturating_mul(size.saturating_sub(1));
    let n = make_room(size, entries, budget).map_err(|error| match size {
        0 => error,
        _ => error.help("an order of n elements holds all its n(n-1)/2 pairs; `dipath(n)` is lean"),
    })? as Element;
    let meter = budget.meter();
    let pairs = meter.collect((0..n).flat_map(|a| (a + 1..n).map(move |b| [a, b])))?;
    let less = Relation::try_pairs(n as usize, pairs.as_flattened(), false, &meter)?;
    Ok(Structure::numbered(n as usize).with_relation(LESS, less))
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit()
}

/// The letters, so many `times` over.
pub fn word(letters: &str, times: u64, budget: &Budget) -> Result<Structure> {
    if letters.is_empty() || times == 0 {
        return Err(Fault::Input.error("the empty word is no structure, as that needs an element"));
    }
    for letter in letters.chars() {
        if !is_letter(letter) {
            let found = match letter {
                ' ' => "a blank".into(),
                _ if letter.is_ascii_graphic() => format!("`{letter}`"),
                _ => format!("U+{:04X}", letter as u32),
            };
            let message = format!("a word is made of letters and digits, not {found}");
            let help = format!("each letter names a relation, as `a` names {LETTER_STEM}a");
            return Err(Fault::Input.error(message).help(help));
        }
    }
    let length = times.saturating_mul(letters.chars().count() as u64);
    let mut word = order(length, budget)?;
    let mut places = BTreeMap::<char, Vec<Element>>::new();
    for (place, letter) in word.universe().zip(letters.chars().cycle()) {
        places.entry(letter).or_default().push(place);
    }
    for (letter, own) in places {
        word = word.with(&format!("{LETTER_STEM}{letter}"), 1, own);
    }
    Ok(word)
}

/// The chains of `less`, each from its least element, if it is a disjoint union of strict linear
/// orders. That is so iff above each element lie just one next element and all above that, and no
/// two have the same next one.
fn chains(less: &Adjacency) -> Option<Vec<Vec<Element>>> {
    let universe = 0..less.size() as Element;
    let next = |a: Element| {
        let above = less.of(a);
        let is_next = |b: &Element| less.of(*b).len() + 1 == above.len();
        above.iter().copied().find(is_next)
    };
    let mut followers = Bits::new(less.size());
    for a in universe.clone().filter(|&a| !less.of(a).is_empty()) {
        let b = next(a)?;
        let further = less.of(a).iter().filter(|&&c| c != b);
        if followers.contains(b) || !further.eq(less.of(b)) {
            return None;
        }
        followers.insert(b);
    }
    let chain = |least| std::iter::successors(Some(least), |&a| next(a)).collect();
    let least = universe.filter(|&a| !followers.contains(a));
    Some(least.map(chain).collect())
}

impl Structure {
    /// The elements from the least, if `relation` is a strict linear order.
    pub fn sorted_by(&self, relation: &str) -> Option<Vec<Element>> {
        let size = self.size();
        match self.relation(relation) {
            None if size == 1 => Some(vec![0]),
            Some(less @ Relation::Pairs(pairs)) if 2 * less.len() == size * (size - 1) => {
                chains(&pairs.forward)?.pop()
            }
            _ => None,
        }
    }

    /// The chains of `<`, if it has a pair and is a disjoint union of strict linear orders.
    pub fn chains(&self) -> Option<Vec<Vec<Element>>> {
        match self.relation(LESS)? {
            Relation::Pairs(pairs) => chains(&pairs.forward),
            _ => None,
        }
    }

    /// Whether `<` has a pair and is a strict linear order.
    pub fn is_ordered(&self) -> bool {
        self.size() > 1 && self.sorted_by(LESS).is_some()
    }

    /// The letters from which `word` makes just this structure, or none if `order` makes it.
    pub fn as_word(&self) -> Option<String> {
        let is_numbered = || *self.elements == super::Elements::range(0, self.size());
        if !self.is_ordered() || !is_numbered() || !self.sorted_by(LESS)?.is_sorted() {
            return None;
        }
        let mut letters = BTreeMap::new();
        for (name, relation) in self.relations().filter(|(name, _)| &***name != LESS) {
            let letter: char = name.strip_prefix(LETTER_STEM)?.parse().ok()?;
            let Relation::Set(set) = relation else {
                return None;
            };
            if !is_letter(letter) || set.iter().any(|a| letters.insert(a, letter).is_some()) {
                return None;
            }
        }
        [0, self.size()]
            .contains(&letters.len())
            .then(|| letters.into_values().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::structure;

    #[test]
    fn of_all_relations_on_four_elements_just_the_orders_are_recognised() {
        let mut orders = 0;
        let mut unions = 0;
        for bits in 0..1u32 << 16 {
            let pairs = (0..16).filter(|i| bits >> i & 1 == 1);
            let entries = pairs.flat_map(|i| [i / 4, i % 4]).collect();
            let whole = Structure::numbered(4).with(LESS, 2, entries);
            orders += usize::from(whole.is_ordered());
            let Some(chains) = whole.chains() else {
                continue;
            };
            unions += 1;
            let mut implied = 0;
            for chain in &chains {
                for (i, a) in chain.iter().enumerate() {
                    implied |= chain[i + 1..].iter().map(|b| 1 << (4 * a + b)).sum::<u32>();
                }
            }
            assert_eq!(implied, bits);
        }
        // Four elements fall into lists in 73 ways, one of which has no pair.
        assert_eq!([orders, unions], [24, 72]);
    }

    #[test]
    fn a_word_is_told_from_what_looks_like_one() {
        let letters = |text| structure(text).as_word();
        assert_eq!(letters(r#"word("aβ0a")"#).as_deref(), Some("aβ0a"));
        assert_eq!(letters("order(3)").as_deref(), Some(""));
        assert_eq!(letters("order(3) with { P_a: 0 }"), None);
        assert_eq!(letters(r#"word("ab") with { P_a: 1 }"#), None);
        assert_eq!(letters("order(2) + order(1)"), None);
    }
}
