//! The command that goes through a conversion step by step.

use crate::base::Result;
use crate::base::text::{counted, readable};
use crate::forms::bsnf::{self, Request};
use crate::forms::explain::Step;
use crate::forms::normal_form::NormalForm;
use crate::forms::{gaifman, paper};
use crate::outcome::{Block, Cell, Fields, Tone};
use crate::session::Outcome;
use crate::session::call::{Call, Command, field};
use crate::session::present::conversion::{known_types, placed, preference};
use crate::session::present::room;
use crate::session::tuning::{OTHER_ROUTE_SECONDS, STEP_TOKENS};

pub const COMMANDS: &[Command] = &[Command {
    name: "explain",
    usage: "F [D] [--prefer pebbles|radius|size] [--paper] [--gnf] [--graphs]",
    about: "Goes through a conversion step by step. It ends with the two routes side by side, \
        where both finish. `--gnf` explains Gaifman normal form instead, and then D may be left \
        out.",
    fields: &[field(
        "steps",
        "For each step: its `reason`, `formula`, `pebbles`, `radius` and `size`",
    )],
    example: ":explain (forall x. exists y. x != y & !E(x,y)) 2 --graphs",
    run: explain,
}];

fn steps(call: &Call, steps: &[Step]) -> Outcome {
    let mut outcome = Outcome::default();
    let mut listed = Vec::new();
    for (number, step) in (1..).zip(steps) {
        let Step {
            reason,
            formula,
            pebbles,
            radius,
        } = step;
        let mut math = call
            .context
            .styled(None, STEP_TOKENS, |style| style.formula(&formula.body));
        math.quote_relations(&|name| call.context.state.hides(name));
        let size = &formula.size;
        listed.push(
            Fields::default()
                .with("reason", reason.to_string())
                .with("formula", math.text(usize::MAX, false))
                .with("pebbles", *pebbles)
                .with("radius", *radius)
                .with("size", size),
        );
        let pebbles = if call.has("--gnf") {
            String::new()
        } else {
            counted(pebbles, "pebble") + ", "
        };
        outcome = outcome
            .say(Tone::Heading, format!("{number}. {reason}"))
            .block(Block::Math(math, Some("this step is cut".into())))
            .say(
                Tone::Quiet,
                format!("{pebbles}radius {radius}, size {}", readable(&formula.size)),
            );
    }
    outcome.field("steps", listed)
}

fn explain(call: &Call) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    let is_paper = call.has("--paper");
    let mut trace = Vec::new();
    if call.has("--gnf") {
        if let Some(span) = call.flag("--paper").or(call.flag("--prefer")) {
            return Err(call.misuse(
                "this is for BSNF, and does not go with `--gnf`".into(),
                span,
            ));
        }
        room::for_gaifman(call, &input, class)?;
        let form = gaifman::convert(Request::new(&input, class, "it"), call.budget)?;
        trace.push(Step::new("The result.", form.def, 0, form.shape.radius));
        return Ok(steps(call, &trace));
    }
    if call.len() < 2 {
        return Err(call.misuse(
            "`:explain` needs a degree bound, or `any`".into(),
            call.text.len()..call.text.len(),
        ));
    }
    room::for_bsnf(call, &input, class)?;
    let convert = |by_paper: bool, budget, trace| {
        if by_paper {
            return paper::bsnf(&input, class, "it", &known_types(call), budget, trace)
                .map_err(|error| placed(call, error));
        }
        let request = Request {
            prefer: preference(call),
            ..Request::new(&input, class, "it")
        };
        bsnf::convert(request, budget)
    };
    let asked = convert(is_paper, call.budget, Some(&mut trace))?;
    if class.degree.is_none() {
        return Ok(steps(call, &trace));
    }
    let short = call.budget.at_most(OTHER_ROUTE_SECONDS);
    let mut results = [Ok(asked), convert(!is_paper, &short, None)];
    results.rotate_left(usize::from(is_paper));
    let mut outcome = steps(call, &trace);
    let mut rows = Vec::new();
    for (route, result) in ["default", "paper"].into_iter().zip(results) {
        match result {
            Ok(NormalForm { def, shape, .. }) => rows.push(vec![
                Cell::from(&route),
                Cell::from(&shape.pebbles.len()),
                Cell::from(&shape.radius),
                Cell::from(&readable(&def.size)),
            ]),
            Err(error) if error.is_exhaustion() => {
                outcome = outcome.say(
                    Tone::Quiet,
                    format!("The {route} route does not finish: {}.", error.message),
                )
            }
            Err(error) => return Err(error),
        }
    }
    Ok(outcome.table(["route", "pebbles", "radius", "size"], rows))
}
