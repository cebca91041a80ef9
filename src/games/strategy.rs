//! Perfect play. The winning player keeps the win, Spoiler by the shortest way; a losing Duplicator
//! holds out longest.

use super::diagram::{EQUAL, Fact};
use super::game::{Game, Position};
use super::tuning;
use crate::base::{Result, text};
use crate::logic::names;
use crate::structure::Element;

impl Game<'_> {
    /// Spoiler's side and element, with `rounds` to play, this one included.
    pub fn attack(&mut self, position: &Position, rounds: u64) -> Result<(usize, Element)> {
        if let Some(duel) = &mut self.duel {
            if let Some(winning) = duel.attack(position, rounds, &self.meter)? {
                return Ok(winning);
            }
        } else if let Some((rank @ 1.., types)) = self.parting(position, rounds)? {
            for side in 0..2 {
                for element in self.moves(side, &position[side], rank - 1)? {
                    let ty = self.rank_type(
                        side,
                        &[&position[side][..], &[element]].concat(),
                        rank - 1,
                        None,
                    )?;
                    if !self.types.extensions(types[1 - side]).contains(&ty) {
                        return Ok((side, element));
                    }
                }
            }
        }
        // With no win in sight he changes sides, and stays near what is chosen, where a slip is
        // likeliest.
        let turn = position[0].len() % 2;
        let fresh = [turn, 1 - turn].into_iter().find_map(|side| {
            let structure = self.boards[side].structure;
            let near = structure
                .gaifman()
                .ball(&position[side], tuning::BLUFF_RADIUS)
                .into_iter()
                .rev();
            Some((
                side,
                near.chain(structure.universe())
                    .find(|a| !position[side].contains(a))?,
            ))
        });
        Ok(fresh.unwrap_or((turn, 0)))
    }

    /// Duplicator's answer on `side`, where `position` is one element short, with `rounds` to
    /// follow.
    pub fn defend(&mut self, position: &Position, side: usize, rounds: u64) -> Result<Element> {
        let theirs = &position[1 - side];
        let rounds = self.useful(rounds);
        if let Some(place) = theirs[..theirs.len() - 1]
            .iter()
            .position(|a| Some(a) == theirs.last())
        {
            return Ok(position[side][place]);
        }
        if let Some(duel) = &mut self.duel {
            return duel.defend(position, side, rounds as u64, &self.meter);
        }
        let with = |element: Element| {
            let mut next = position.clone();
            next[side].push(element);
            next
        };
        let mut answers = self.moves(side, &position[side], rounds)?;
        let mut best = answers.first().copied().unwrap_or(0);
        let mut is_tested = false;
        for rank in 0..=rounds {
            let wanted = self.rank_type(1 - side, theirs, rank, None)?;
            let mut left = Vec::new();
            for &element in &answers {
                let next = with(element);
                let ty = self.rank_type(side, &next[side], rank, None);
                if ty
                    .map_err(|error| self.stopped(error, format!("looking {rank} rounds ahead")))?
                    == wanted
                {
                    if !is_tested && self.is_safe(&next, rounds)? {
                        return Ok(element);
                    }
                    left.push(element);
                }
            }
            let Some(&first) = left.first() else { break };
            best = first;
            answers = left;
            is_tested = true;
            if answers.len() == 1 {
                break;
            }
        }
        Ok(best)
    }

    /// What the last element of `tuple` adds to its diagram.
    pub fn news(&self, side: usize, tuple: &[Element]) -> Result<Vec<Fact>> {
        tuple.split_last().map_or(Ok(Vec::new()), |(&last, rest)| {
            self.boards[side].facts(rest, last, &self.meter)
        })
    }

    /// If the last round broke the partial isomorphism: a side, and a fact that holds only there.
    pub fn breach(&self, position: &Position) -> Result<Option<(usize, Fact)>> {
        let news = [self.news(0, &position[0])?, self.news(1, &position[1])?];
        let only = (0..2).flat_map(|side| news[side].iter().map(move |fact| (side, fact)));
        let only = only.filter(|&(side, fact)| !news[1 - side].contains(fact));
        Ok(only
            .min_by_key(|(_, fact)| fact[0] != EQUAL)
            .map(|(side, fact)| (side, fact.clone())))
    }

    /// A fact as said of `tuple`.
    pub fn spell(&self, fact: &Fact, side: usize, tuple: &[Element]) -> String {
        let labels = fact[1..]
            .iter()
            .map(|&i| self.boards[side].structure.label(tuple[i as usize]));
        match self.signature.names().nth(fact[0] as usize) {
            Some(name) => names::atom(name, labels),
            None => text::joined(labels, " = "),
        }
    }
}
