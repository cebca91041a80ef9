//! Two words as the sides of a game: who wins from a position, and with which move.

use std::ops::Range;

use itertools::Itertools;

use super::contrast;
use super::sentence;
use super::types::{Letter, Split, WordType, WordTypes};
use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::logic::{Formula, Name, Signature};
use crate::structure::{Element, Structure};

struct Word {
    /// From the least.
    elements: Vec<Element>,
    /// For each element, its index in `elements`.
    places: Vec<usize>,
    letters: Vec<Letter>,
}

/// The places between two neighbouring choices, on either side.
type Gap = [Range<usize>; 2];

/// A gap that Spoiler wins, in the fewest rounds.
struct Weakness {
    rounds: usize,
    gap: Gap,
    types: [WordType; 2],
}

pub struct Duel {
    order: Name,
    /// For each letter, the relations that hold of it.
    alphabet: Vec<Vec<Name>>,
    words: [Word; 2],
    types: WordTypes,
}

impl Duel {
    /// `None` unless both sides are words under the same relation.
    pub fn new(sides: [&Structure; 2], signature: &Signature) -> Option<Self> {
        let is_used = |name: &Name| sides.iter().any(|side| side.relation(name).is_some());
        let wide = (signature.iter()).filter(|&(name, arity)| arity > 1 && is_used(name));
        let (order, _) = wide.exactly_one().ok()?;
        let mut alphabet = Vec::new();
        let mut numbers = Map::default();
        let mut word = |side: &Structure| {
            let elements = side.sorted_by(order)?;
            let mut places = vec![0; elements.len()];
            let mut letters = Vec::new();
            for (place, &a) in elements.iter().enumerate() {
                places[a as usize] = place;
                let labels: Vec<Name> = (side.relations())
                    .filter(|(_, relation)| relation.arity() == 1 && relation.contains(&[a]))
                    .map(|(name, _)| name.clone())
                    .collect();
                letters.push(*numbers.entry(labels).or_insert_with_key(|labels| {
                    alphabet.push(labels.clone());
                    alphabet.len() as Letter - 1
                }));
            }
            Some(Word {
                elements,
                places,
                letters,
            })
        };
        let words = [word(sides[0])?, word(sides[1])?];
        Some(Duel {
            order: order.clone(),
            alphabet,
            words,
            types: WordTypes::default(),
        })
    }

    /// `None` unless the position is a partial isomorphism.
    fn gaps(&self, position: &[Vec<Element>; 2]) -> Option<Vec<Gap>> {
        let [left, right] = &self.words;
        let chosen = (position[0].iter().zip(&position[1]))
            .map(|(&a, &b)| [left.places[a as usize], right.places[b as usize]]);
        let mut gaps = Vec::new();
        let mut start = [0, 0];
        for [i, j] in chosen.sorted().dedup() {
            if i < start[0] || j < start[1] || left.letters[i] != right.letters[j] {
                return None;
            }
            gaps.push([start[0]..i, start[1]..j]);
            start = [i + 1, j + 1];
        }
        gaps.push([start[0]..left.letters.len(), start[1]..right.letters.len()]);
        Some(gaps)
    }

    /// Different words part within about log₂ of their length, so `rounds` may be huge.
    fn weakness(&mut self, gaps: Vec<Gap>, rounds: u64, meter: &Meter) -> Result<Option<Weakness>> {
        let letters = |gap: &Gap| [0, 1].map(|side| &self.words[side].letters[gap[side].clone()]);
        let unlike = gaps.iter().filter(|gap| !letters(gap).iter().all_equal());
        let unlike: Vec<&Gap> = unlike.collect();
        for rank in (1..).take_while(|&rank| rank as u64 <= rounds && !unlike.is_empty()) {
            for &gap in &unlike {
                let [a, b] = letters(gap);
                let mut of = |word| self.types.of(word, rank, meter);
                let types = [of(a)?, of(b)?];
                if types[0] != types[1] {
                    return Ok(Some(Weakness {
                        rounds: rank,
                        gap: gap.clone(),
                        types,
                    }));
                }
            }
        }
        Ok(None)
    }

    /// The fewest rounds in which Spoiler wins from `position`, if `rounds` are enough.
    pub fn fewest(
        &mut self,
        position: &[Vec<Element>; 2],
        rounds: u64,
        meter: &Meter,
    ) -> Result<Option<usize>> {
        let Some(gaps) = self.gaps(position) else {
            return Ok(Some(0));
        };
        Ok(self.weakness(gaps, rounds, meter)?.map(|own| own.rounds))
    }

    /// The side and the element with which Spoiler wins soonest, if he can within `rounds`.
    pub fn attack(
        &mut self,
        position: &[Vec<Element>; 2],
        rounds: u64,
        meter: &Meter,
    ) -> Result<Option<(usize, Element)>> {
        let gaps = self.gaps(position).unwrap_or_default();
        let Some(Weakness { rounds, gap, types }) = self.weakness(gaps, rounds, meter)? else {
            return Ok(None);
        };
        for (side, Range { start, end }) in gap.into_iter().enumerate() {
            let word = &self.words[side];
            let answers = self.types.splits(types[1 - side]);
            for place in start..end {
                let mut of = |part| self.types.of(&word.letters[part], rounds - 1, meter);
                let split = Split {
                    letter: word.letters[place],
                    sides: [of(start..place)?, of(place + 1..end)?],
                };
                if answers.binary_search(&split).is_err() {
                    return Ok(Some((side, word.elements[place])));
                }
            }
        }
        unreachable!("one of two different types has a split that the other lacks")
    }

    /// The answer on `side` that holds out longest, with `rounds` to follow. Of equally good ones
    /// it is the most like Spoiler's move.
    pub fn defend(
        &mut self,
        position: &[Vec<Element>; 2],
        side: usize,
        rounds: u64,
        meter: &Meter,
    ) -> Result<Element> {
        let places = |side: usize| &self.words[side].places;
        let attack = position[1 - side].last();
        let attack = attack.map_or(0, |&a| places(1 - side)[a as usize]);
        let mut answers = self.words[side].elements.clone();
        answers.sort_by_cached_key(|a| {
            let distance = places(side)[*a as usize].abs_diff(attack);
            (position[side].contains(a), distance)
        });
        let mut best = (0, answers[0]);
        for element in answers {
            meter.spend(position[side].len() + 1)?;
            let mut next = position.clone();
            next[side].push(element);
            match self.fewest(&next, rounds, meter)? {
                None => return Ok(element),
                Some(needed) if needed > best.0 => best = (needed, element),
                Some(_) => {}
            }
        }
        Ok(best.1)
    }

    /// A sentence that holds on side 0 only. Spoiler must need just `rank` rounds.
    pub fn sentence(&mut self, rank: usize, meter: &Meter) -> Result<Formula> {
        let mut of = |side: usize| self.types.of(&self.words[side].letters, rank, meter);
        let pair = [of(0)?, of(1)?];
        let (patterns, claim) = contrast::find(&self.types, &self.alphabet, pair, meter)?;
        sentence::write(&patterns, claim, &self.order, meter)
    }
}
