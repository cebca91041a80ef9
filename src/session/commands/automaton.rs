//! The command that shows a normal form as a machine.

mod view;

use super::fields;
use crate::base::text::{self, counted};
use crate::base::{Fault, Result};
use crate::draw::{Marks, is_drawable};
use crate::eval;
use crate::eval::automaton::Automaton;
use crate::forms::bsnf::{self, Request};
use crate::forms::normal_form::NormalForm;
use crate::logic::names;
use crate::logic::shape::Bsnf;
use crate::outcome::{Block, Tone};
use crate::session::Outcome;
use crate::session::call::{Call, Command, field};
use crate::session::present::answers::{self, Assignment};
use crate::session::present::pictures;
use crate::session::tuning::{MATRIX_TOKENS, NAMED_PEBBLES};
use view::AutomatonView;

pub const COMMANDS: &[Command] = &[Command {
    name: "automaton",
    usage: "F D [A] [x=a...] [--graphs] [--limit N] [== EXPECTED]",
    about: "Shows the normal form of F as a machine that places pebbles, and then accepts or \
        rejects each pebbled neighbourhood. It lists the pebbled types if they are few. Given a \
        structure, it shows a run: the placement, and the verdict of each element. If no placement \
        works, it shows one that few elements reject.",
    fields: &[
        fields::EMPTY,
        field("pebbles radius", "The measures of the normal form"),
        field(
            "complete",
            "Whether `types` is the whole table. If not, it has the first 2000 types that the \
                 run meets; a larger `--limit` gives more",
        ),
        field(
            "types",
            "For each type: its number `type`, `structure`, `assignment`, `accepts`, and its \
                 `count` in a run",
        ),
        field(
            "placement tried",
            "The placement that works, or null; the placement that the run uses",
        ),
        field(
            "run",
            "`element`, `type` and `accepts` for the first 1000 elements; a larger `--limit` \
                 gives more",
        ),
        field("rejecting", "The number of elements that reject"),
        field("value", "Whether the run accepts"),
    ],
    example: ":automaton (exists p. forall z. z = p | E(p,z)) 2 path(3) --graphs == true",
    run: automaton,
}];

fn automaton(call: &Call) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    let limit = call.row_limit()?;
    let mut outcome = Outcome::default();
    let mut subject = None;
    if call.len() > 2 {
        if call
            .word(2)
            .split_once('=')
            .is_some_and(|(variable, _)| names::is_name(variable.trim()))
        {
            return Err(call.misuse(
                "a structure must come before the values of variables".into(),
                call.span(2),
            ));
        }
        let structure;
        (structure, outcome) = answers::structure_for(call, 2, &input)?;
        if let Some(reason) = structure.outside(class) {
            let error = Fault::Input.error(format!(
                "{} is not among the {class}: {reason}",
                call.label(2)
            ));
            let is_too_dense = class.degree.is_some_and(|bound| bound < structure.degree());
            let help = if is_too_dense {
                format!("raise the degree bound to {}", structure.degree())
            } else {
                "leave out `--graphs`, or use `:set graphs off`".into()
            };
            return Err(error.at(call.span(2)).help(help));
        }
        subject = Some((call.assignment(3, &input, &structure)?, structure));
    }
    let NormalForm { def, shape, .. } = match Bsnf::check(&input.body) {
        Some(_) => NormalForm::new(input.clone(), class)?,
        None => bsnf::convert(Request::new(&input, class, "it"), call.budget)
            .map_err(|error| error.during("the normal form grew too large"))?,
    };
    let machine = Automaton::new(
        &def,
        &shape,
        subject.as_ref().map(|(_, structure)| &**structure),
    );
    let measures = format!(
        "{} and radius {}",
        counted(shape.pebbles.len(), "pebble"),
        shape.radius
    );
    let listing = machine
        .table(class, call.budget)
        .map_err(|error| error.during(format!("in the table for {measures}")))?;
    let excess = listing.as_ref().err().copied();
    let mut table = listing.unwrap_or_default();
    let run = subject
        .as_ref()
        .map(|(tuple, structure)| {
            let is_false = def != input
                && !shape.pebbles.is_empty()
                && !eval::holds(&input, structure, tuple, call.budget)?;
            machine.run(structure, tuple, is_false, &mut table, call.budget)
        })
        .transpose()
        .map_err(|error| error.during(format!("in the run with {measures}")))?;
    let view = AutomatonView {
        machine: &machine,
        table: &table,
        limit,
    };
    outcome = outcome
        .field("pebbles", shape.pebbles.len())
        .field("radius", shape.radius)
        .field("complete", excess.is_none())
        .field("types", view.types(run.as_ref()))
        .say(
            Tone::Heading,
            format!("Automaton with {measures}, on {class}"),
        )
        .say(Tone::Plain, rule(&shape))
        .block(Block::Math(
            call.context
                .styled(None, MATRIX_TOKENS, |style| style.formula(&shape.matrix)),
            Some("`:bsnf` names the normal form, for `:show`".into()),
        ))
        .and(match excess {
            Some(excess) => Outcome::default().say(Tone::Quiet, view.excuse(excess, class)),
            None => view.listing(run.is_some()),
        });
    let Some(((tuple, structure), run)) = subject.zip(run) else {
        return Ok(outcome);
    };
    let mut pins = pictures::pins(&tuple, &def.parameters);
    pins.extend(pictures::pins(&run.placement, &shape.pebbles));
    let Assignment {
        fields: placement,
        words,
    } = answers::assignment(&structure, &shape.pebbles, &run.placement);
    let heading = match (run.accepts, words.is_empty()) {
        (_, true) => String::new(),
        (true, _) => format!(", with {words}"),
        (false, _) if run.is_best => {
            format!(": no placement works, and none comes closer than {words}")
        }
        (false, _) => format!(": no placement works; this one is {words}"),
    };
    outcome = outcome
        .field("placement", run.accepts.then(|| placement.clone()))
        .field("tried", placement)
        .say(Tone::Heading, format!("Run on {}{heading}", call.label(2)))
        .and(view.verdicts(&structure, &tuple, &run));
    if is_drawable(&structure) {
        let colours = run
            .rows
            .iter()
            .map(|&row| Some(u32::from(!table[row as usize].accepts)))
            .collect();
        let legend = vec!["accepts".into(), "rejects".into()];
        outcome = outcome.and(pictures::figure(
            call,
            &structure,
            Marks {
                pins,
                colours,
                legend,
                ..Marks::default()
            },
        )?);
    }
    Ok(outcome.and(view.conclusion(&structure, &run)))
}

fn rule(shape: &Bsnf) -> String {
    let each = format!("element {} must accept, which it does if", shape.centre);
    match &shape.pebbles[..] {
        [] => format!("Every {each}"),
        [first, .., last] if shape.pebbles.len() > NAMED_PEBBLES => {
            format!("It places {first}, …, {last}. Then every {each}")
        }
        all => format!("It places {}. Then every {each}", text::joined(all, ", ")),
    }
}
