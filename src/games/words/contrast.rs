//! Short claims that tell two types of words apart.
//!
//! At the least rank at which they differ, one has a split that the other lacks. The claim is that
//! there is, or is not, a position like that one. For each split of the other type that still
//! passes, the position gets one more condition: on its letter, or on the word to one side of it.
//! Conditions that later ones make needless are dropped.

use std::cmp::Reverse;
use std::rc::Rc;

use super::types::{Split, WordType, WordTypes};
use crate::base::budget::Meter;
use crate::base::{Fault, Map, Result};
use crate::games::tuning::{SHORTENING_STEPS, WORD_WIDTHS};
use crate::logic::Name;

/// That a word has a position that fits a pattern, or that it has none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Claim {
    pub sign: bool,
    pub pattern: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    Label(bool, Name),
    /// About the word to the left, at 0, or to the right, at 1.
    Side(usize, Claim),
}

#[derive(Clone)]
pub struct Pattern {
    /// Sorted.
    pub conditions: Rc<[Condition]>,
    /// Its quantifiers and labels, at all depths.
    pub size: u64,
}

struct Search<'a> {
    types: &'a WordTypes,
    alphabet: &'a [Vec<Name>],
    meter: &'a Meter,
    /// How many of Spoiler's winning moves are tried for one claim.
    width: usize,
    patterns: Vec<Pattern>,
    numbers: Map<Rc<[Condition]>, usize>,
    occurs: Map<(usize, WordType), bool>,
    contrasts: Map<[WordType; 2], Claim>,
}

/// A claim that holds in the first type only, with the patterns that it refers to.
pub fn find(
    types: &WordTypes,
    alphabet: &[Vec<Name>],
    pair: [WordType; 2],
    meter: &Meter,
) -> Result<(Vec<Pattern>, Claim)> {
    let mut search = Search {
        types,
        alphabet,
        meter,
        width: 1,
        patterns: Vec::new(),
        numbers: Map::default(),
        occurs: Map::default(),
        contrasts: Map::default(),
    };
    let mut best = search.contrast(pair)?;
    for width in WORD_WIDTHS {
        search.width = width;
        search.contrasts.clear();
        let Some(found) = meter.within(SHORTENING_STEPS, || search.contrast(pair))? else {
            break;
        };
        if search.size(found) < search.size(best) {
            best = found;
        }
    }
    if !search.holds(best, pair[0])? || search.holds(best, pair[1])? {
        return Err(Fault::Internal.error("focal hit a bug: its claim does not part the words"));
    }
    Ok((search.patterns, best))
}

impl Search<'_> {
    fn size(&self, claim: Claim) -> u64 {
        self.patterns[claim.pattern].size
    }

    fn weight(&self, condition: &Condition) -> u64 {
        match condition {
            Condition::Label(..) => 1,
            Condition::Side(_, claim) => self.size(*claim),
        }
    }

    fn holds(&mut self, Claim { sign, pattern }: Claim, ty: WordType) -> Result<bool> {
        if let Some(&known) = self.occurs.get(&(pattern, ty)) {
            return Ok(known == sign);
        }
        let conditions = self.patterns[pattern].conditions.clone();
        let occurs = self.fits_any(&conditions, &self.types.splits(ty))?;
        self.occurs.insert((pattern, ty), occurs);
        Ok(occurs == sign)
    }

    fn fits(&mut self, conditions: &[Condition], split: Split) -> Result<bool> {
        self.meter.spend(1 + conditions.len())?;
        for condition in conditions {
            let is_met = match condition {
                Condition::Label(sign, name) => {
                    self.alphabet[split.letter as usize].contains(name) == *sign
                }
                Condition::Side(side, claim) => self.holds(*claim, split.sides[*side])?,
            };
            if !is_met {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fits_any(&mut self, conditions: &[Condition], splits: &[Split]) -> Result<bool> {
        for &split in splits {
            if self.fits(conditions, split)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn contrast(&mut self, pair: [WordType; 2]) -> Result<Claim> {
        let (_, pair) = self.types.parting(pair);
        if let Some(&known) = self.contrasts.get(&pair) {
            return Ok(known);
        }
        let [own, rival] = pair.map(|ty| self.types.splits(ty));
        self.meter.spend(own.len() + rival.len())?;
        // The side with more splits leaves fewer answers.
        let mut sides = [(true, &own, &rival), (false, &rival, &own)];
        sides.sort_by_key(|(_, _, answers)| answers.len());
        let winning = sides.into_iter().flat_map(|(sign, moves, answers)| {
            let unanswered = (moves.iter()).filter(|split| answers.binary_search(split).is_err());
            unanswered.map(move |&split| (sign, split, answers))
        });
        let mut claims = Vec::new();
        for (sign, split, answers) in winning.take(self.width) {
            let pattern = self.pattern(split, answers)?;
            claims.push(Claim { sign, pattern });
        }
        let best = claims.into_iter().min_by_key(|&claim| self.size(claim));
        let best = best.expect("the types differ");
        self.contrasts.insert(pair, best);
        Ok(best)
    }

    /// The rank of the conditions that tell two splits apart on one side, if any do.
    fn depth(&self, own: Split, rival: Split, side: usize) -> Option<usize> {
        let pair = [own.sides[side], rival.sides[side]];
        (pair[0] != pair[1]).then(|| self.types.parting(pair).0)
    }

    /// The least rank of a condition that tells two different splits apart.
    fn likeness(&self, own: Split, rival: Split) -> usize {
        let depths = (0..2).filter_map(|side| self.depth(own, rival, side));
        depths
            .min()
            .filter(|_| own.letter == rival.letter)
            .unwrap_or(0)
    }

    /// A pattern that `own` fits, and none of `rivals`.
    fn pattern(&mut self, own: Split, rivals: &[Split]) -> Result<usize> {
        // What excludes the most similar rival is likely to exclude the others.
        let mut rivals = rivals.to_vec();
        self.meter.spend(rivals.len())?;
        rivals.sort_by_cached_key(|&rival| Reverse(self.likeness(own, rival)));
        let mut conditions = Vec::new();
        for &rival in &rivals {
            if self.fits(&conditions, rival)? {
                conditions.push(self.condition(own, rival)?);
            }
        }
        conditions.sort_by_key(|condition| self.weight(condition));
        for index in (0..conditions.len()).rev() {
            let condition = conditions.remove(index);
            if self.fits_any(&conditions, &rivals)? {
                conditions.insert(index, condition);
            }
        }
        conditions.sort();
        let weights = conditions.iter().map(|condition| self.weight(condition));
        let size = weights.fold(1, u64::saturating_add);
        let entry = self.numbers.entry(conditions.into());
        Ok(*entry.or_insert_with_key(|conditions| {
            let conditions = conditions.clone();
            self.patterns.push(Pattern { conditions, size });
            self.patterns.len() - 1
        }))
    }

    /// A condition of the least rank that `own` meets and `rival` does not.
    fn condition(&mut self, own: Split, rival: Split) -> Result<Condition> {
        let [ours, theirs] = [own, rival].map(|split| &self.alphabet[split.letter as usize]);
        for (sign, from, other) in [(true, ours, theirs), (false, theirs, ours)] {
            if let Some(name) = from.iter().find(|name| !other.contains(name)) {
                return Ok(Condition::Label(sign, name.clone()));
            }
        }
        let least = Some(self.likeness(own, rival));
        let mut options = Vec::new();
        for side in 0..2 {
            if self.depth(own, rival, side) == least {
                options.push((side, self.contrast([own.sides[side], rival.sides[side]])?));
            }
        }
        let cost = |&(_, claim): &(usize, Claim)| (!claim.sign, self.size(claim));
        let (side, claim) = options.into_iter().min_by_key(cost).expect("they differ");
        Ok(Condition::Side(side, claim))
    }
}
