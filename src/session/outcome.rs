//! What a statement yields: the data of `crate::outcome`, and the changes that it asks for.

use super::digest::Inputs;
use super::origin::Origin;
use super::preferences::Preferences;
use super::reads::Reads;
use super::state::{State, Value};
use super::tuning::FREE_WEIGHT;
use crate::base::{Budget, Error, Result, Set};
use crate::logic::Name;
use crate::outcome::{Answer, Block, Cell, Datum, Fields, Tone, Weigh};

pub enum Effect {
    Bind(Name, Option<Value>),
    Graphs(bool),
    Prefer(Preferences),
    Replace(Box<State>),
    /// The preferences that go with the new state. `:undo` takes back both.
    Reset(Preferences),
    /// The session now belongs to this file, or to none.
    Origin(Option<Origin>),
    Undo,
}

/// The user's turn in a game. A move is one more argument to the statement.
pub struct Turn {
    pub prompt: String,
    /// The legal moves.
    pub hint: String,
}

/// What a statement leaves to the prompt.
pub enum Request {
    /// To let the user change this statement.
    Edit { number: usize, text: String },
    /// To show these pieces of script one at a time.
    Tour(Vec<String>),
}

#[derive(Default)]
pub struct Outcome {
    pub answer: Option<Answer>,
    pub fields: Fields,
    pub blocks: Vec<Block>,
    /// What was noticed or guessed. These are no results, so they stand apart from the fields,
    /// which a replay compares.
    pub remarks: Vec<String>,
    pub(super) effects: Vec<Effect>,
    pub(super) inputs: Inputs,
    pub(super) reads: Reads,
    /// Why the statement counts as failed although it has a result.
    pub failure: Option<Error>,
    /// Whether the statement is left out of the session's record.
    pub is_aside: bool,
    /// Whether its parts were weighed against the budget as they came.
    pub(super) is_paid: bool,
    pub quits: bool,
    /// What to ask the user before the statement is run again with `--force`.
    pub question: Option<String>,
    pub turn: Option<Turn>,
    /// The statement of a game without its last move, unless the user has won.
    pub takeback: Option<String>,
    pub request: Option<Request>,
}

impl Outcome {
    pub fn failed(error: Error) -> Self {
        Outcome {
            failure: Some(error),
            ..Outcome::default()
        }
    }

    pub fn asking(request: Request) -> Self {
        Outcome {
            request: Some(request),
            ..Outcome::default().aside()
        }
    }

    pub fn field(mut self, name: &str, value: impl Into<Datum>) -> Self {
        self.fields = self.fields.with(name, value);
        self
    }

    /// Gives the answer, which is also a field.
    pub fn answer(self, answer: Answer) -> Self {
        let mut outcome = self.field(answer.field(), &answer);
        outcome.answer = Some(answer);
        outcome
    }

    pub fn block(mut self, block: Block) -> Self {
        self.blocks.push(block);
        self
    }

    pub fn say(self, tone: Tone, text: impl Into<String>) -> Self {
        self.block(Block::Text(tone, text.into()))
    }

    /// Says each of `texts`: usually one or none.
    pub fn say_each(mut self, tone: Tone, texts: impl IntoIterator<Item = String>) -> Self {
        self.blocks
            .extend(texts.into_iter().map(|text| Block::Text(tone, text)));
        self
    }

    /// Tells the user what was noticed or guessed: each of `texts` is shown, and is one of the
    /// `remarks`.
    pub fn remark(mut self, tone: Tone, texts: impl IntoIterator<Item = String>) -> Self {
        for text in texts {
            self.remarks.push(text.clone());
            self.blocks.push(Block::Text(tone, text));
        }
        self
    }

    /// Puts remarks before all else.
    pub(super) fn after_remarks(mut self, texts: Vec<String>) -> Self {
        let first = Outcome::default().remark(Tone::Quiet, texts);
        self.blocks.splice(..0, first.blocks);
        self.remarks.splice(..0, first.remarks);
        self
    }

    /// Makes its formulas read back in what its effects will make of `state`.
    pub(super) fn quote_hidden_relations(mut self, state: &State) -> Self {
        let bound: Set<&str> = self
            .effects
            .iter()
            .filter_map(|effect| match effect {
                Effect::Bind(name, Some(value)) if value.is_formula() => Some(&**name),
                _ => None,
            })
            .collect();
        for block in &mut self.blocks {
            if let Block::Math(math, _) = block {
                math.quote_relations(&|name| bound.contains(name) || state.hides(name));
            }
        }
        self
    }

    /// Adds a table, unless it has no rows.
    pub fn table<H: ToString>(
        self,
        header: impl IntoIterator<Item = H>,
        rows: Vec<Vec<Cell>>,
    ) -> Self {
        if rows.is_empty() {
            self
        } else {
            self.block(Block::Table(
                header.into_iter().map(|h| h.to_string()).collect(),
                rows,
            ))
        }
    }

    pub fn effect(mut self, effect: Effect) -> Self {
        self.effects.push(effect);
        self
    }

    pub fn bind(self, name: &str, value: Value) -> Self {
        self.effect(Effect::Bind(name.into(), Some(value)))
    }

    /// Gives the result of a command its name, and the name `it`.
    pub fn make(self, name: &str, value: Value) -> Self {
        self.field("name", name)
            .bind("it", value.clone())
            .bind(name, value)
    }

    /// This outcome, if the budget has enough left to present it. One that replaces the state is
    /// made of statements that had budgets of their own.
    pub(super) fn within(self, budget: &Budget) -> Result<Self> {
        let weight = self.fields.weight() + self.blocks.weight();
        let replaces = |effect: &Effect| matches!(effect, Effect::Replace(..));
        if weight > FREE_WEIGHT && !self.is_paid && !self.effects.iter().any(replaces) {
            budget.afford(weight)?;
        }
        Ok(self)
    }

    pub fn aside(mut self) -> Self {
        self.is_aside = true;
        self
    }

    /// This outcome followed by another, whose answer and fields win.
    pub fn and(mut self, other: Outcome) -> Self {
        self.answer = other.answer.or(self.answer);
        self.fields = self.fields.and(other.fields);
        self.blocks.extend(other.blocks);
        self.remarks.extend(other.remarks);
        self.effects.extend(other.effects);
        self.failure = self.failure.or(other.failure);
        self.turn = other.turn.or(self.turn);
        self
    }
}
