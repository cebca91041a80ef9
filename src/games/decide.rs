//! Decides the game by computing the rank types of both positions, rank by rank, until they differ.

use super::diagram::Diagram;
use super::game::{Game, Position};
use super::property::PropertyWriter;
use super::rank_types::RankType;
use super::tuning;
use crate::base::{Result, text};
use crate::logic::Def;
use crate::structure::Element;

/// Where the rounds of the local game are played. Its moves may repeat the pebbles, which lead the
/// tuple.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub ball: &'a [Element],
    pub pebbles: usize,
}

impl Game<'_> {
    pub(super) fn rank_type(
        &mut self,
        side: usize,
        tuple: &[Element],
        rank: usize,
        field: Option<Field>,
    ) -> Result<RankType> {
        let diagram = self.diagram(side, tuple)?;
        self.explore(side, &mut tuple.to_vec(), diagram, rank, field)
    }

    fn explore(
        &mut self,
        side: usize,
        tuple: &mut Vec<Element>,
        diagram: Diagram,
        rank: usize,
        field: Option<Field>,
    ) -> Result<RankType> {
        let moves = match field {
            _ if rank == 0 => Vec::new(),
            None => self.moves(side, tuple, rank - 1)?,
            Some(Field { ball, pebbles }) => {
                self.meter.spend(ball.len())?;
                let mut moves = ball
                    .iter()
                    .copied()
                    .filter(|a| !tuple[pebbles..].contains(a))
                    .collect();
                self.boards[side].drop_twins(tuple, &mut moves);
                moves
            }
        };
        let mut extensions = Vec::with_capacity(moves.len());
        for element in moves {
            let extended = self.extend(side, tuple, diagram, element)?;
            tuple.push(element);
            extensions.push(self.explore(side, tuple, extended, rank - 1, field)?);
            tuple.pop();
        }
        self.visited += 1;
        Ok(self.types.make(diagram, extensions))
    }

    /// The fewest rounds in which Spoiler wins from `position`, if `rounds` are enough.
    pub fn fewest(&mut self, position: &Position, rounds: u64) -> Result<Option<usize>> {
        if let Some(duel) = &mut self.duel {
            let fewest = duel.fewest(position, rounds, &self.meter);
            return fewest.map_err(|error| error.context("while comparing the parts of the words"));
        }
        Ok(self.parting(position, rounds)?.map(|(rank, _)| rank))
    }

    /// The least rank at which the sides differ, and their types of that rank.
    pub(super) fn parting(
        &mut self,
        position: &Position,
        rounds: u64,
    ) -> Result<Option<(usize, [RankType; 2])>> {
        let rounds = self.useful(rounds);
        for rank in 0..=rounds {
            if rank == tuning::QUICK_RANK + 1
                && self
                    .is_safe(position, rounds)
                    .map_err(|error| error.context("while comparing neighbourhoods"))?
            {
                break;
            }
            let mut ty = |side: usize| {
                self.rank_type(side, &position[side], rank, None)
                    .map_err(|error| {
                        let stage = format!(
                            "Duplicator survives {}",
                            text::counted(rank.saturating_sub(1), "round")
                        );
                        self.stopped(error, format!("{stage}, but the search of {rank} stopped"))
                    })
            };
            let types = [ty(0)?, ty(1)?];
            if types[0] != types[1] {
                return Ok(Some((rank, types)));
            }
        }
        Ok(None)
    }

    /// If Spoiler wins: a sentence of the least rank that is true on side 0 and false on side 1.
    pub fn sentence(&mut self, rounds: u64, name: &str) -> Result<Option<Def>> {
        if let Some(duel) = &mut self.duel {
            let Some(rank) = duel.fewest(&Position::default(), rounds, &self.meter)? else {
                return Ok(None);
            };
            let body = duel.sentence(rank, &self.meter);
            return won(rank, body.and_then(|body| self.checked(name, body)));
        }
        let Some((rank, [good, bad])) = self.parting(&Position::default(), rounds)? else {
            return Ok(None);
        };
        let sentence = self
            .separate(&[good], &[vec![bad]], 0)
            .and_then(|properties| {
                let body =
                    PropertyWriter::new(&self.signature, Vec::new(), None, rank, &self.meter)
                        .all(properties.iter())?;
                self.checked(name, body)
            });
        won(rank, sentence)
    }
}

/// Who wins is worth saying even if the sentence is not to be had.
fn won(rank: usize, sentence: Result<Def>) -> Result<Option<Def>> {
    let stage = format!(
        "Spoiler wins in {}, but the sentence grew too costly",
        text::counted(rank, "round")
    );
    sentence.map(Some).map_err(|error| error.during(stage))
}
