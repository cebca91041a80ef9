//! Commands that ask a formula of a structure.

use std::sync::Arc;

use super::fields;
use crate::base::{Budget, Extent, Fault, Result, disk, text};
use crate::eval;
use crate::logic::{Def, shape};
use crate::outcome::{Answer, Bill, Cell, Datum, Tone, strings};
use crate::session::Outcome;
use crate::session::call::{Call, Command, field};
use crate::session::present::answers::{Assignment, assignment, structure_for, truth};
use crate::session::tuning::{ANSWER_ROWS, MAX_ANSWER_ROWS, MAX_HELD_ANSWERS};
use crate::structure::files::Rows;
use crate::structure::{Element, Structure};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "eval",
        usage: "F A [x=a...] [== EXPECTED]",
        about: "Says whether a formula holds in a structure. Give each free variable an element. A \
            false universal sentence is shown with a place where it fails.",
        fields: &[
            fields::EMPTY,
            field("value", "Whether F holds"),
            field(
                "counterexample",
                "For a false universal sentence, elements at which it fails",
            ),
        ],
        example: ":eval (exists y. E(x,y)) dipath(3) x=2 == false",
        run: eval,
    },
    Command {
        name: "count",
        usage: "F A [== EXPECTED]",
        about: "Counts the tuples of which a formula holds.",
        fields: &[fields::EMPTY, field("count", "The number of tuples")],
        example: ":count (dist(x,y) > 2) cycle(8) == 24",
        run: count,
    },
    Command {
        name: "answers",
        usage: "F A [--limit N] [--to FILE]",
        about: "Lists the tuples of which a formula holds, in order. `--to` streams them to a CSV \
            file.",
        fields: &[
            fields::EMPTY,
            field(
                "variables",
                "The free variables, in the order of the columns",
            ),
            field("answers", "The tuples, as rows of strings"),
            field(
                "count path",
                "With `--to`, in place of `answers`: their number, and the file",
            ),
        ],
        example: ":answers (E(x,y) & L(y)) chain(\"0110\")",
        run: answers,
    },
    Command {
        name: "pebbles",
        usage: "F A [x=a...] [== EXPECTED]",
        about: "Shows where the pebbles of a normal form can go. It finds elements for the leading \
            `exists` variables of F that make the rest true in A.",
        fields: &[
            fields::EMPTY,
            field("value", "Whether a placement works"),
            field("placement", "The element under each pebble, or null"),
        ],
        example: ":bsnf (exists>=2 x. L(x)) 2\n:pebbles it chain(\"0101\") == true",
        run: pebbles,
    },
];

/// The formula and the structure, and the start of the outcome.
struct Query {
    def: Def,
    structure: Arc<Structure>,
    outcome: Outcome,
}

fn query(call: &Call) -> Result<Query> {
    let def = call.formula(0)?;
    let (structure, outcome) = structure_for(call, 1, &def)?;
    Ok(Query {
        def,
        structure,
        outcome,
    })
}

fn eval(call: &Call) -> Result<Outcome> {
    let Query {
        def,
        structure,
        outcome,
    } = query(call)?;
    let tuple = call.assignment(2, &def, &structure)?;
    let value = eval::holds(&def, &structure, &tuple, call.budget)?;
    let mut outcome = outcome.and(truth(value));
    if let Some(failures) = eval::failures(&def)?.filter(|_| !value) {
        // The value stands even if the place cannot be found in time.
        match eval::first_answer(&failures, &structure, call.budget) {
            Err(error) if !error.is_exhaustion() => return Err(error),
            Ok(Some(tuple)) => {
                let Assignment { fields, words } =
                    assignment(&structure, &failures.parameters, &tuple);
                outcome = outcome
                    .field("counterexample", fields)
                    .say(Tone::Quiet, format!("it fails at {words}"));
            }
            _ => {}
        }
    }
    Ok(outcome)
}

fn count(call: &Call) -> Result<Outcome> {
    let Query {
        def,
        structure,
        outcome,
    } = query(call)?;
    let count = eval::count(&def, &structure, &counting(call))?;
    Ok(outcome
        .say(Tone::Plain, count.to_string())
        .answer(Answer::Count(count)))
}

fn answers(call: &Call) -> Result<Outcome> {
    let Query {
        def,
        structure,
        outcome,
    } = query(call)?;
    let limit = call.flag_number("--limit")?;
    let outcome = outcome.field("variables", strings(&def.parameters));
    let each = |visit: &mut dyn FnMut(&[Element]) -> Result<()>| {
        let mut count = 0u64;
        if limit != Some(0) {
            eval::answers(&def, &structure, call.budget, &mut |tuple| {
                count += 1;
                visit(tuple).map(|()| Some(count) != limit)
            })?;
        }
        Ok(count)
    };
    if let Some(span) = call.flag("--to") {
        let path = call.destination_at(span.clone())?;
        let mut count = 0;
        let mut fill = |out: &mut dyn std::io::Write| {
            let mut rows = Rows::new(out);
            rows.header(&def.parameters, &structure.elements)?;
            count = each(&mut |tuple| rows.row(tuple.iter().map(|&a| structure.elements.name(a))))?;
            rows.finish()
        };
        if call.context.dry {
            fill(&mut std::io::sink())?;
        }
        let written = call.write(span, &path, || disk::write_with(&path, fill))?;
        return Ok(outcome
            .answer(Answer::Count(count.into()))
            .say(Tone::Plain, text::counted(count, "answer"))
            .and(written));
    }
    if limit.is_none()
        && (structure.size() as f64).powf(def.parameters.len() as f64) > MAX_HELD_ANSWERS as f64
    {
        let count = eval::count(&def, &structure, &counting(call))?;
        if count > MAX_HELD_ANSWERS.into() {
            return Err(Fault::Limit
                .error(format!("{count} answers are too many to hold"))
                .help("use `--limit N`, or stream them with `--to FILE.csv`"));
        }
    }
    let mut bill = Bill::new(call.budget);
    let mut all = Vec::new();
    let mut rows = Vec::new();
    let shown = limit.map_or(ANSWER_ROWS, |limit| (limit as usize).min(MAX_ANSWER_ROWS));
    let count = each(&mut |tuple| {
        all.push(bill.add(strings(tuple.iter().map(|&a| structure.elements.name(a))))?);
        if rows.len() < shown && !tuple.is_empty() {
            let cells = tuple.iter().map(|&a| Cell::from(&structure.label(a)));
            rows.push(bill.collect(cells)?);
        }
        Ok(())
    })?;
    let first = if Some(count) == limit {
        "the first "
    } else {
        ""
    };
    let total = format!("{first}{}", text::counted(count, "answer"));
    let said = if all.len() > shown {
        format!("{total}, of which {shown} are shown; see `--limit N` and `--to FILE.csv`")
    } else {
        total
    };
    Ok(outcome
        .field("answers", all)
        .table(&def.parameters, rows)
        .say(Tone::Quiet, said))
}

fn pebbles(call: &Call) -> Result<Outcome> {
    let Query {
        def,
        structure,
        outcome,
    } = query(call)?;
    let tuple = call.assignment(2, &def, &structure)?;
    let pebbles = shape::leading_exists(&def.body).0;
    if pebbles.is_empty() && shape::Bsnf::check(&def.body).is_none() {
        let error = Fault::Input.error(format!(
            "`{}` has no pebbles: it does not start with `exists`",
            def.name
        ));
        return Err(error.at(call.span(0)).help("convert it with `:bsnf` first"));
    }
    let Some(placement) = eval::placement::find(&def, &structure, &tuple, call.budget)? else {
        return Ok(outcome
            .and(truth(false))
            .field("placement", Datum::Nothing)
            .say(Tone::Quiet, "no placement works"));
    };
    let Assignment { fields, words } = assignment(&structure, &pebbles, &placement);
    let words = if pebbles.is_empty() {
        "no pebbles are needed".into()
    } else {
        words
    };
    Ok(outcome
        .and(truth(true))
        .field("placement", fields)
        .say(Tone::Plain, words))
}

fn counting(call: &Call) -> Budget {
    call.budget.task("counting", Extent::Unknown)
}
