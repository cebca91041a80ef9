//! Commands about Ehrenfeucht-Fraïssé games.

mod open;
mod play;

use super::fields;
use crate::base::{Result, text};
use crate::games::local::{self, Rules, Win};
use crate::logic::Def;
use crate::outcome::{Answer, Player, Tone};
use crate::session::call::{Call, Command, field};
use crate::session::present::answers::{self, Assignment, won};
use crate::session::present::values;
use crate::session::{Outcome, Value};
use crate::structure::Structure;
use open::open;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "game",
        usage: "A B K [--pebbles N] [--radius R] [as NAME] [== EXPECTED]",
        about: "Says who wins the Ehrenfeucht-Fraïssé game of K rounds, `spoiler` or `duplicator`. \
            If Spoiler does, it defines a short sentence of the least rank that is true in A and \
            false in B. With `--radius` it is the local game, with N pebbles or none and the \
            rounds played in balls of radius R, and the sentence is in BSNF.",
        fields: &[
            field("winner", "`spoiler` or `duplicator`"),
            field(
                "rounds",
                "The fewest rounds in which Spoiler wins, if he does",
            ),
            field(
                "placement",
                "In the local game, the element under each of his pebbles",
            ),
            fields::NAME,
            fields::FORMULA,
        ],
        example: ":game cycle(6) (2 * cycle(3)) 2 == duplicator\n\
            :game cycle(6) (2 * cycle(3)) 3 as phi == spoiler\n\
            :game path(5) cycle(5) 1 --pebbles 2 --radius 1 == spoiler",
        run: game,
    },
    Command {
        name: "play",
        usage: "A B K [MOVE...] [--side spoiler|duplicator] [== EXPECTED]",
        about: "Plays the game of K rounds against a perfect opponent, as Spoiler unless `--side` \
            says otherwise. Spoiler's move is a structure and an element, as in `A:0`; \
            Duplicator's is an element; `resign` gives up. The prompt asks for the moves that are \
            not given, and there `:undo` takes one back.",
        fields: &[
            field(
                "position",
                "For each round, the structure that `spoiler` chose in and the two `elements`",
            ),
            field("turn", "Your side, while the game is open"),
            field("winner", "`spoiler` or `duplicator`, once it is over"),
        ],
        example: ":play cycle(6) (2 * cycle(3)) 3 B:0 B:1 B:2 == spoiler",
        run: play::play,
    },
];

fn game(call: &Call) -> Result<Outcome> {
    let a = call.structure(0)?;
    let b = call.structure(1)?;
    let rounds = call.number(2)?;
    let mut game = open(call, [&a, &b])?;
    let outcome = match (call.flag_number("--radius")?, call.flag("--pebbles")) {
        (Some(radius), _) => {
            let rules = Rules {
                pebbles: call.flag_number("--pebbles")?.unwrap_or(0),
                radius,
                rounds,
            };
            local_outcome(call, &a, rules, game.local(rules, call.target())?)
        }
        (None, Some(span)) => {
            return Err(call.misuse(
                "the local game needs `--radius R` beside `--pebbles`".into(),
                span,
            ));
        }
        (None, None) => plain_outcome(call, rounds, game.sentence(rounds, call.target())?),
    };
    let unused = call
        .flag_word("as")
        .filter(|_| outcome.answer == Some(Answer::Winner(Player::Duplicator)));
    Ok(outcome.remark(
        Tone::Warning,
        unused.map(|name| format!("There is no sentence to keep as {name}.")),
    ))
}

fn plain_outcome(call: &Call, rounds: u64, sentence: Option<Def>) -> Outcome {
    let game = format!("the game of {}", text::counted(rounds, "round"));
    let Some(sentence) = sentence else {
        let meaning = format!(
            "{} and {} agree on all sentences of rank at most {rounds}",
            call.label(0),
            call.label(1)
        );
        return won(Player::Duplicator, format!("Duplicator wins {game}"))
            .say(Tone::Quiet, meaning);
    };
    let fewest = sentence.body.rank;
    let needs = if u64::from(fewest) == rounds {
        "no fewer will do".into()
    } else {
        format!("needs only {fewest}")
    };
    won(Player::Spoiler, format!("Spoiler wins {game}, and {needs}"))
        .field("rounds", fewest)
        .and(defined(call, sentence))
}

fn local_outcome(call: &Call, a: &Structure, rules: Rules, win: Option<Win>) -> Outcome {
    let Rules {
        pebbles,
        radius,
        rounds,
    } = rules;
    let shape = format!("{}, radius {radius}", text::counted(pebbles, "pebble"));
    let game = format!(
        "the local game with {shape} and {}",
        text::counted(rounds, "round")
    );
    let Some(Win {
        rounds: fewest,
        placement,
        sentence,
    }) = win
    else {
        let a = call.label(0);
        let b = call.label(1);
        let meaning = format!(
            "each BSNF sentence with {shape} and a matrix of rank at most {rounds} \
            that holds in {a} holds in {b}"
        );
        return won(Player::Duplicator, format!("Duplicator wins {game}"))
            .say(Tone::Quiet, meaning);
    };
    let Assignment { fields, words } =
        answers::assignment(a, &local::pebble_names(placement.len()), &placement);
    let placed = if words.is_empty() {
        "no pebbles".into()
    } else {
        format!("the placement {words}")
    };
    won(Player::Spoiler, format!("Spoiler wins {game}"))
        .field("rounds", fewest)
        .field("placement", fields)
        .say(
            Tone::Plain,
            format!("he needs {} and {placed}", text::counted(fewest, "round")),
        )
        .and(defined(call, sentence))
}

fn defined(call: &Call, sentence: Def) -> Outcome {
    let name = call.target();
    let size = text::readable(&sentence.size);
    let said = format!(
        "true in {}, false in {}; rank {}, size {size}",
        call.label(0),
        call.label(1),
        sentence.body.rank
    );
    values::formula_fields(name, &sentence)
        .block(values::glimpse(call.context, name, &sentence))
        .say(Tone::Quiet, said)
        .make(name, Value::Formula(sentence))
}
