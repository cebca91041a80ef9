//! Commands that compare formulas, and look for models.

use super::fields;
use crate::base::{Result, text};
use crate::draw::{Marks, Picture};
use crate::equivalence::{Model, Pair, search};
use crate::logic::Def;
use crate::outcome::{Answer, Bill, Cell, Question, Tone};
use crate::session::Outcome;
use crate::session::call::{Call, Command, FieldDoc, field};
use crate::session::present::answers;
use crate::session::present::comparison::{compare, conclude};
use crate::session::present::pictures;
use crate::session::present::proved::is_proof_wanted;
use crate::types::sketch::Sketch;

/// Those of `:sat` and `:valid`, which differ only in the constant that they compare with.
const MODEL_FIELDS: &[FieldDoc] = &[
    fields::VERDICT,
    fields::SEARCHED,
    fields::METHOD,
    fields::SCOPE,
    fields::NEEDS_DEGREE,
    fields::PROOF,
    fields::LEAN,
    fields::WITNESS,
    fields::KEPT,
];

pub const COMMANDS: &[Command] = &[
    Command {
        name: "equiv",
        usage: "F G D [--stored] [--graphs] [--proof] [--lean FILE] [as NAME] [== EXPECTED]",
        about: "Finds a structure of degree at most D on which two formulas differ, or proves that \
            there is none. Both are first evaluated on each stored structure, and \
            `--stored` stops there. The verdict is `equivalent`, `different` or \
            `no-difference-found`. `as` keeps the witness. `--proof` shows the proof line by \
            line, and `--lean` writes it for Lean 4.",
        fields: &[
            fields::VERDICT,
            fields::SEARCHED,
            fields::METHOD,
            fields::SCOPE,
            fields::NEEDS_DEGREE,
            fields::PROOF,
            fields::LEAN,
            fields::WITNESS,
            fields::KEPT,
            fields::STORED,
        ],
        example: ":equiv (forall x. exists y. E(x,y)) (forall x. exists y. E(y,x)) 2 == different",
        run: equiv,
    },
    Command {
        name: "sat",
        usage: "F D [--graphs] [--proof] [--lean FILE] [as NAME] [== EXPECTED]",
        about: "Finds a model of degree at most D. The verdict is `satisfiable`, `unsatisfiable` \
            or `no-model-found`. `--proof` shows the proof that there is none, and `--lean` writes \
            it for Lean 4.",
        fields: MODEL_FIELDS,
        example: ":sat (forall x. exists=2 y. E(x,y)) 2 --graphs == satisfiable",
        run: |call| against(call, false),
    },
    Command {
        name: "valid",
        usage: "F D [--graphs] [--proof] [--lean FILE] [as NAME] [== EXPECTED]",
        about: "Finds a countermodel of degree at most D, or proves that there is none. The \
            verdict is `valid`, `invalid` or `no-countermodel-found`. `--proof` shows the proof \
            line by line, and `--lean` writes it for Lean 4.",
        fields: MODEL_FIELDS,
        example: ":valid (forall x. exists<=2 y. E(x,y) & x != y) 2 == valid",
        run: |call| against(call, true),
    },
    Command {
        name: "models",
        usage: "F D N [--graphs] [--limit N] [== EXPECTED]",
        about: "Lists the models of degree at most D with up to N elements, one of each \
            isomorphism class.",
        fields: &[field(
            "count models",
            "The number of models, and the literal of each",
        )],
        example: ":models (forall x. exists=2 y. E(x,y)) 2 6 --graphs == 5",
        run: models,
    },
];

fn equiv(call: &Call) -> Result<Outcome> {
    let left = call.formula(0)?;
    let right = call.formula(1)?;
    let class = call.class(2)?;
    if let Some(span) = call.flag("--stored").filter(|_| is_proof_wanted(call)) {
        return Err(call.misuse("`--stored` stops before any proof is sought".into(), span));
    }
    compare(
        call,
        &call.at(1, Pair::new(&left, &right))?,
        class,
        [call.label(0), call.label(1)],
        call.flag_word("as"),
        None,
    )
}

/// Compares a formula with `true` or with `false`.
fn against(call: &Call, value: bool) -> Result<Outcome> {
    let def = call.formula(0)?;
    let constant = Def::constant(value);
    let question = if value {
        Question::Validity
    } else {
        Question::Satisfiability
    };
    conclude(
        call,
        &Pair::new(&def, &constant)?,
        call.class(1)?,
        question,
        call.flag_word("as"),
        |left| format!("{} is {left}", call.label(0)),
    )
}

fn models(call: &Call) -> Result<Outcome> {
    let def = call.formula(0)?;
    let never = Def::constant(false);
    let class = call.class(1)?;
    let pair = Pair::new(&def, &never)?;
    let limit = call.row_limit()?;
    let mut all = Vec::new();
    for size in 1..=call.number(2)? as usize {
        all.extend(search::models(&pair, class, size, call.budget)?);
    }
    let row = |Model { structure, tuple }: &Model| {
        let sketch = Sketch::new(structure, &[], true);
        let marks = Marks {
            pins: pictures::pins(tuple, &pair.variables),
            ..Marks::default()
        };
        let words =
            sketch.text() + "\n" + &answers::assignment(structure, &pair.variables, tuple).words;
        vec![
            Cell::from(&structure.size()),
            Cell::from(&structure.literal()),
            Cell::from(&words.trim_end()).with_picture(Picture::small(&sketch, marks)),
        ]
    };
    let mut bill = Bill::new(call.budget);
    let literals = bill.collect(all.iter().map(|model| model.structure.literal()))?;
    let cut = if all.len() > limit {
        format!("; {limit} are shown, and `--limit N` shows N")
    } else {
        String::new()
    };
    Ok(Outcome::default()
        .answer(Answer::Count(all.len().into()))
        .field("models", literals)
        .table(
            ["size", "model", "picture"],
            bill.collect(all.iter().take(limit).map(row))?,
        )
        .say(
            Tone::Quiet,
            format!(
                "{} over {}{cut}",
                text::counted(all.len(), "model"),
                pair.signature
            ),
        ))
}
