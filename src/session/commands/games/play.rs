//! A game against a perfect opponent. The opponent is deterministic, so the user's moves in the
//! statement are its whole state: a game goes on by running the statement again with one move more.

use super::open::open;
use crate::base::{Fault, Result, Set, text};
use crate::draw::{self, Marks};
use crate::games::{Game, Position};
use crate::logic::names;
use crate::outcome::{Answer, Cell, Fields, Player, Tone};
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::outcome::Turn;
use crate::session::present::answers::won;
use crate::session::present::{pictures, values};
use crate::session::tuning::{HINTED_ELEMENTS, SKETCHED_ELEMENTS};
use crate::structure::{Element, Structure};
use crate::syntax::words;

/// The index of the first move among the arguments.
const FIRST_MOVE: usize = 3;

struct Match<'a> {
    call: &'a Call<'a>,
    sides: [&'a Structure; 2],
    /// What a move calls the sides.
    names: [&'a str; 2],
    game: Game<'a>,
    rounds: u64,
    is_spoiler: bool,
    position: Position,
    /// The side of each of Spoiler's moves.
    attacks: Vec<usize>,
}

pub fn play(call: &Call) -> Result<Outcome> {
    let a = call.structure(0)?;
    let b = call.structure(1)?;
    let rounds = call.number(2)?;
    let names = match [call.word(0), call.word(1)] {
        [a, b] if a != b && names::is_name(a) && names::is_name(b) => [a, b],
        ["B", _] | [_, "A"] => ["left", "right"],
        _ => ["A", "B"],
    };
    let sides = [&*a, &*b];
    let is_spoiler = call.flag_word("--side") != Some("duplicator");
    let game = open(call, sides)?;
    let position = Position::default();
    let mut played = Match {
        call,
        sides,
        names,
        game,
        rounds,
        is_spoiler,
        position,
        attacks: Vec::new(),
    };
    let opening = played.opening()?;
    let ending = played.run()?;
    let mut outcome = opening.and(played.shown()?).and(ending);
    let user = if is_spoiler {
        Player::Spoiler
    } else {
        Player::Duplicator
    };
    let has_won = matches!(outcome.answer, Some(Answer::Winner(winner)) if winner == user);
    outcome.takeback = without_last_move(call).filter(|_| !has_won);
    Ok(outcome)
}

fn without_last_move(call: &Call) -> Option<String> {
    let last = call.arguments.get(FIRST_MOVE..)?.last()?;
    let before = call.text[..last.start].trim_end();
    Some(format!("{before}{}", &call.text[last.end..]))
}

impl Match<'_> {
    /// Plays the given moves. The outcome says who has won, or whose turn it is.
    fn run(&mut self) -> Result<Outcome> {
        let call = self.call;
        let mut moves = FIRST_MOVE..self.call.len();
        let ending = loop {
            if let Some(ending) = self.ending()? {
                break ending;
            }
            let left = self.rounds - self.attacks.len() as u64;
            if !self.is_spoiler {
                let (side, element) = self.game.attack(&self.position, left)?;
                self.position[side].push(element);
                self.attacks.push(side);
            }
            let Some(index) = moves.next() else {
                return Ok(self.turn());
            };
            if call.word(index) == "resign" {
                let (winner, said) = if self.is_spoiler {
                    (Player::Duplicator, "Duplicator")
                } else {
                    (Player::Spoiler, "Spoiler")
                };
                break won(winner, format!("{said} wins: you gave up"));
            }
            let (side, element) = call.at(index, self.read(call.word(index)))?;
            self.position[side].push(element);
            if self.is_spoiler {
                let answer = self.game.defend(&self.position, 1 - side, left - 1)?;
                self.position[1 - side].push(answer);
                self.attacks.push(side);
            }
        };
        match moves.next() {
            Some(index) => Err(Fault::Input
                .error("the game is over before this move")
                .at(call.span(index))),
            None => Ok(ending),
        }
    }

    fn ending(&self) -> Result<Option<Outcome>> {
        if let Some((side, fact)) = self.game.breach(&self.position)? {
            let [own, other] =
                [side, 1 - side].map(|side| self.game.spell(&fact, side, &self.position[side]));
            let here = self.names[side];
            let there = self.names[1 - side];
            return Ok(Some(won(
                Player::Spoiler,
                format!("Spoiler wins: {own} holds in {here}, but {other} fails in {there}"),
            )));
        }
        let is_covered = |side: usize| {
            self.position[side].iter().collect::<Set<_>>().len() == self.sides[side].size()
        };
        let said = if is_covered(0) && is_covered(1) {
            "Duplicator wins: the position is an isomorphism"
        } else if self.attacks.len() as u64 == self.rounds {
            "Duplicator wins: the position is a partial isomorphism, and no round is left"
        } else {
            return Ok(None);
        };
        Ok(Some(won(Player::Duplicator, said.into())))
    }

    /// The side on which Duplicator must answer, if that is the user.
    fn due(&self) -> Option<usize> {
        self.attacks
            .last()
            .filter(|_| !self.is_spoiler)
            .map(|side| 1 - side)
    }

    fn read(&self, word: &str) -> Result<(usize, Element)> {
        let illegal = |message: String| Fault::Input.error(message).help(self.hint());
        let (named, element) = match word.split_once(':').filter(|_| !word.starts_with('"')) {
            None => (None, word),
            Some((name, element)) => {
                let side = (self.names.iter().position(|own| *own == name)).or(self
                    .names
                    .iter()
                    .position(|own| own.eq_ignore_ascii_case(name)));
                (
                    Some(side.ok_or_else(|| {
                        illegal(format!("`{name}` is not one of the two structures"))
                    })?),
                    element,
                )
            }
        };
        let element = words::unquote(element)?;
        let found = self
            .sides
            .map(|structure| structure.elements.find(&element));
        let side = match (named, self.due(), found) {
            (Some(side), Some(due), _) if side != due => {
                let chosen = self.names[side];
                let due = self.names[due];
                return Err(illegal(format!(
                    "Spoiler chose in {chosen}, so the answer must be in {due}"
                )));
            }
            (Some(side), ..) | (_, Some(side), _) => side,
            (_, _, [Some(_), Some(_)]) => {
                return Err(illegal(format!(
                    "both structures have `{element}`; say which"
                )));
            }
            (_, _, [None, None]) => {
                return Err(illegal(format!(
                    "neither structure has an element `{element}`"
                )));
            }
            (_, _, [left, _]) => usize::from(left.is_none()),
        };
        Ok((
            side,
            found[side].ok_or_else(|| {
                illegal(format!("{} has no element `{element}`", self.names[side]))
            })?,
        ))
    }

    /// The legal moves.
    fn hint(&self) -> String {
        let elements = |side: usize| {
            let structure = self.sides[side];
            let first = text::joined(
                structure
                    .universe()
                    .take(HINTED_ELEMENTS)
                    .map(|a| structure.label(a)),
                " ",
            );
            let last = structure.label(structure.size() as Element - 1);
            let rest = if structure.size() > HINTED_ELEMENTS {
                format!(" … {last}")
            } else {
                String::new()
            };
            format!("{} ({first}{rest})", self.names[side])
        };
        let example = format!("{}:{}", self.names[0], self.sides[0].label(0));
        match self.due() {
            Some(side) => format!("answer with an element of {}, or `resign`", elements(side)),
            None => format!(
                "choose in {} or {}, as in `{example}`, or `resign`",
                elements(0),
                elements(1)
            ),
        }
    }

    fn turn(&self) -> Outcome {
        let round = format!(
            "round {} of {}",
            self.attacks.len() + usize::from(self.is_spoiler),
            self.rounds
        );
        let (role, said, prompt) = match self.due() {
            None => ("spoiler", format!("{round}: your move"), "spoiler> ".into()),
            Some(due) => {
                let chosen =
                    self.sides[1 - due].label(self.position[1 - due][self.attacks.len() - 1]);
                let said = format!(
                    "{round}: Spoiler chooses {chosen} in {}",
                    self.names[1 - due]
                );
                (
                    "duplicator",
                    said,
                    format!("duplicator in {}> ", self.names[due]),
                )
            }
        };
        let mut outcome = Outcome::default()
            .field("turn", role)
            .say(Tone::Heading, said)
            .say(Tone::Quiet, self.hint());
        outcome.turn = Some(Turn {
            prompt,
            hint: self.hint(),
        });
        outcome
    }

    /// The structures and the prospects, before the first move.
    fn opening(&mut self) -> Result<Outcome> {
        if self.call.len() > FIRST_MOVE {
            return Ok(Outcome::default());
        }
        let role = if self.is_spoiler {
            "Spoiler"
        } else {
            "Duplicator"
        };
        let prospect = match self.game.fewest(&self.position, self.rounds)? {
            Some(rounds) => format!("Spoiler wins in {}", text::counted(rounds, "round")),
            None => "Duplicator wins".into(),
        };
        let mut outcome = Outcome::default();
        let mut omission = None;
        for (name, structure) in self.names.into_iter().zip(self.sides) {
            outcome = outcome.say(
                Tone::Plain,
                format!("{name}: {}", values::measures(structure)),
            );
            if structure.size() <= SKETCHED_ELEMENTS {
                let figure = pictures::bare_figure(self.call, structure, Marks::default())?;
                outcome = outcome.and(figure);
                omission = omission.or_else(|| draw::omission(structure));
            }
        }
        outcome = outcome.say_each(Tone::Quiet, omission);
        Ok(outcome.say(
            Tone::Plain,
            format!("You are {role}. With best play, {prospect}."),
        ))
    }

    /// The position after each round, with the facts that the round adds.
    fn shown(&self) -> Result<Outcome> {
        let mut rows = Vec::new();
        let mut listed = Vec::new();
        for (round, &attack) in self.attacks.iter().enumerate() {
            let mut row = vec![Cell::from(&(round + 1)), Cell::from(&self.names[attack])];
            let mut facts = Vec::new();
            for side in 0..2 {
                let tuple = self.position[side].get(..=round).unwrap_or_default();
                row.push(Cell::from(
                    &tuple
                        .last()
                        .map_or("?".into(), |&a| self.sides[side].label(a)),
                ));
                let news = self.game.news(side, tuple)?;
                let news = news.iter().map(|fact| self.game.spell(fact, side, tuple));
                let news = Vec::from_iter(news);
                let has_infix = news.iter().any(|fact| fact.contains(" < "));
                let joint = if has_infix { ", " } else { " " };
                facts.push(Cell::new(Tone::Quiet, news.join(joint)));
            }
            rows.push([row, facts].concat());
            let [a, b] = [0, 1].map(|side| {
                self.position[side]
                    .get(round)
                    .map(|&a| self.sides[side].elements.name(a))
            });
            listed.push(
                Fields::default()
                    .with("spoiler", self.names[attack])
                    .with("elements", vec![a, b]),
            );
        }
        let [a, b] = self.names;
        let header = [
            "round",
            "Spoiler in",
            a,
            b,
            &format!("new in {a}"),
            &format!("new in {b}"),
        ];
        Ok(Outcome::default()
            .field("position", listed)
            .table(header, rows))
    }
}
