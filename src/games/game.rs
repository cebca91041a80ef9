//! The state of a game: its two boards, and the diagrams and rank types that have been found.

use std::rc::Rc;
use std::sync::Arc;

use super::board::Board;
use super::diagram::{Diagram, Diagrams};
use super::rank_types::RankTypes;
use super::tuning;
use super::words::Duel;
use crate::base::budget::Meter;
use crate::base::{Budget, Error, Fault, Result, text};
use crate::eval;
use crate::logic::{Def, Formula, Signature};
use crate::structure::{Element, Structure};

/// For each type of one radius, its elements on either side.
pub type TypeClasses = Vec<[Vec<Element>; 2]>;

/// The elements chosen on either side, round by round.
pub type Position = [Vec<Element>; 2];

pub struct Game<'a> {
    pub(super) boards: [Board<'a>; 2],
    pub(super) signature: Arc<Signature>,
    pub(super) meter: Meter,
    pub(super) diagrams: Diagrams,
    pub(super) types: RankTypes,
    /// The number of tuples whose rank types have been found.
    pub(super) visited: u64,
    /// By the number of rounds to follow; `None` where they were too costly.
    pub(super) classes: Vec<Option<Rc<TypeClasses>>>,
    /// If both sides are words.
    pub(super) duel: Option<Duel>,
}

impl<'a> Game<'a> {
    /// `signature` has the relations of both sides.
    pub fn new(
        sides: [&'a Structure; 2],
        signature: Arc<Signature>,
        budget: &Budget,
    ) -> Result<Self> {
        let meter = budget.meter();
        let boards = [
            Board::new(sides[0], &signature, &meter)?,
            Board::new(sides[1], &signature, &meter)?,
        ];
        Ok(Game {
            boards,
            duel: Duel::new(sides, &signature),
            signature,
            meter,
            diagrams: Diagrams::new(),
            types: RankTypes::default(),
            visited: 0,
            classes: Vec::new(),
        })
    }

    pub(super) fn size(&self, side: usize) -> usize {
        self.boards[side].structure.size()
    }

    pub(super) fn extend(
        &mut self,
        side: usize,
        tuple: &[Element],
        diagram: Diagram,
        element: Element,
    ) -> Result<Diagram> {
        let facts = self.boards[side].facts(tuple, element, &self.meter)?;
        Ok(self.diagrams.extend(diagram, facts))
    }

    pub(super) fn diagram(&mut self, side: usize, tuple: &[Element]) -> Result<Diagram> {
        (0..tuple.len()).try_fold(Diagram::default(), |diagram, i| {
            self.extend(side, &tuple[..i], diagram, tuple[i])
        })
    }

    /// Says what grew.
    pub(super) fn stopped(&self, error: Error, stage: String) -> Error {
        let positions = text::counted(self.visited, "position");
        let types = text::counted(self.types.len(), "type");
        error.context(format!("{stage}, after {positions} of {types}"))
    }

    /// With one round more than the smaller side has elements, Spoiler wins unless the sides are
    /// isomorphic.
    pub(super) fn useful(&self, rounds: u64) -> usize {
        rounds.min(self.size(0).min(self.size(1)) as u64 + 1) as usize
    }

    /// The sentence, once the evaluator agrees. One about words has been checked on their types,
    /// so there the evaluator may run out of time.
    pub(super) fn checked(&self, name: &str, body: Formula) -> Result<Def> {
        let def = Def::new(name, None, body)?;
        let whole = self.meter.budget();
        let budget = match self.duel {
            Some(_) => &whole.at_most(tuning::WORD_CHECK_SECONDS),
            None => whole,
        };
        let holds = |side: usize| eval::holds(&def, self.boards[side].structure, &[], budget);
        let separates = holds(0).and_then(|first| Ok(first && !holds(1)?));
        let separates = match self.duel {
            Some(_) => whole.unless_exhausted(separates)?.unwrap_or(true),
            None => separates?,
        };
        if separates {
            return Ok(def);
        }
        Err(Fault::Internal
            .error("focal hit a bug: its sentence does not tell the structures apart"))
    }
}
