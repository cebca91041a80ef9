//! Rank-k types of words, hash-consed.
//!
//! All words, the empty one too, have the same type at rank 0. At rank k + 1 the type is the set of
//! the word's splits: for each position its letter, and the rank-k types of what lies to its left
//! and right. A type is built letter by letter, and each step from one type is taken only once.

use std::rc::Rc;

use crate::base::budget::Meter;
use crate::base::{Map, Poll, Result};

/// The number of a set of unary relations.
pub type Letter = u32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordType(u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Split {
    pub letter: Letter,
    /// Left and right.
    pub sides: [WordType; 2],
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Entry {
    /// The type of the same words at the rank below, unless the rank is 0.
    lower: Option<WordType>,
    /// Sorted.
    splits: Rc<[Split]>,
}

#[derive(Default)]
pub struct WordTypes {
    entries: Vec<Entry>,
    known: Map<Entry, WordType>,
    appended: Map<(WordType, Letter), WordType>,
    /// The types of the empty word, by rank.
    empty: Vec<WordType>,
}

impl WordTypes {
    fn make(&mut self, lower: Option<WordType>, mut splits: Vec<Split>) -> WordType {
        splits.sort_unstable();
        splits.dedup();
        let splits = splits.into();
        let entry = self.known.entry(Entry { lower, splits });
        *entry.or_insert_with_key(|entry| {
            self.entries.push(entry.clone());
            WordType(self.entries.len() as u32 - 1)
        })
    }

    fn lower(&self, ty: WordType) -> Option<WordType> {
        self.entries[ty.0 as usize].lower
    }

    pub fn splits(&self, ty: WordType) -> Rc<[Split]> {
        self.entries[ty.0 as usize].splits.clone()
    }

    pub fn of(&mut self, word: &[Letter], rank: usize, meter: &Meter) -> Result<WordType> {
        while self.empty.len() <= rank {
            let next = self.make(self.empty.last().copied(), Vec::new());
            self.empty.push(next);
        }
        let mut ty = self.empty[rank];
        for &letter in word {
            ty = self.append(ty, rank, letter, meter)?;
        }
        Ok(ty)
    }

    fn append(
        &mut self,
        ty: WordType,
        rank: usize,
        letter: Letter,
        meter: &Meter,
    ) -> Result<WordType> {
        meter.step()?;
        let Some(lower) = self.lower(ty) else {
            return Ok(ty);
        };
        if let Some(&known) = self.appended.get(&(ty, letter)) {
            return Ok(known);
        }
        let mut splits = meter.collect(self.splits(ty).iter().copied())?;
        for split in &mut splits {
            split.sides[1] = self.append(split.sides[1], rank - 1, letter, meter)?;
        }
        let sides = [lower, self.empty[rank - 1]];
        splits.push(Split { letter, sides });
        let lower = self.append(lower, rank - 1, letter, meter)?;
        let longer = self.make(Some(lower), splits);
        self.appended.insert((ty, letter), longer);
        Ok(longer)
    }

    /// For two different types of one rank: the least rank at which they differ, and what they are
    /// there.
    pub fn parting(&self, pair: [WordType; 2]) -> (usize, [WordType; 2]) {
        let below = |&[a, b]: &[WordType; 2]| Some([self.lower(a)?, self.lower(b)?]);
        let ranks = || std::iter::successors(Some(pair), below);
        let last = ranks().take_while(|[a, b]| a != b).last();
        let agreeing = ranks().filter(|[a, b]| a == b).count();
        (agreeing, last.expect("the types differ"))
    }
}
