//! The command that tells a conversion as a proof.

use crate::base::Result;
use crate::base::text::{counted, readable};
use crate::forms::bsnf::{self, Request};
use crate::forms::explain::step::Explanation;
use crate::forms::normal_form::NormalForm;
use crate::forms::{derivation, explain, gaifman, paper};
use crate::logic::{Class, Def};
use crate::outcome::{Cell, Tone};
use crate::session::Outcome;
use crate::session::call::{Call, Command, field};
use crate::session::present::conversion::{known_types, placed, preference};
use crate::session::present::explanation::present;
use crate::session::present::room;
use crate::session::present::verified::{self, Derived};
use crate::session::tuning::OTHER_ROUTE_SECONDS;

pub const COMMANDS: &[Command] = &[Command {
    name: "explain",
    usage: "F [D] [--prefer pebbles|radius|size] [--paper] [--gnf] [--graphs] [--proof] \
        [--compare]",
    about: "Tells a conversion as a proof: each step with its lemma and its reason, and then the \
        two directions. `--proof` adds the finer steps, and has the checker accept them all. \
        `--compare` ends with the two routes side by side, where both finish. `--gnf` explains \
        Gaifman normal form instead, and then D may be left out.",
    fields: &[
        field(
            "steps",
            "For each step: its `reason`, the whole `formula` after it, and that formula's \
             `pebbles`, `radius` and `size`. Each but the input has a `lemma`, and with `--proof` \
             it may have `details`",
        ),
        field(
            "directions",
            "Why the input implies the result, and why the result implies the input",
        ),
        field(
            "lines",
            "With `--proof`, the length of the formal proof that was checked",
        ),
    ],
    example: ":explain (forall x. exists y. x != y & !E(x,y)) 2 --graphs",
    run: explain,
}];

fn explain(call: &Call) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    if call.has("--gnf") {
        return to_gaifman(call, &input, class);
    }
    if call.len() < 2 {
        return Err(call.misuse(
            "`:explain` needs a degree bound, or `any`".into(),
            call.text.len()..call.text.len(),
        ));
    }
    if let Some(span) = call.flag("--compare").filter(|_| class.degree.is_none()) {
        let message = "the paper's route needs a degree bound, so there is nothing to compare";
        return Err(call.misuse(message.into(), span));
    }
    room::for_bsnf(call, &input, class)?;
    let (form, (told, derived)) = if call.has("--paper") {
        let mut told = Explanation::default();
        let known = known_types(call);
        let trace = Some(&mut told.steps);
        let form = paper::bsnf(&input, class, "it", &known, call.budget, trace)
            .map_err(|error| placed(call, error))?;
        call.context.name_types(&form.types);
        let first = explain::bsnf::opening(&input, &form.shape.centre);
        told.steps.insert(0, first);
        (form, (told, Derived::Nothing))
    } else {
        bsnf::recorded(request(call, &input, class), call.budget, |record| {
            let told = explain::bsnf::explain(record, call.has("--proof"))?;
            let derived = verified::derived(call, |budget| derivation::of_bsnf(record, budget))?;
            Ok((told, derived))
        })?
    };
    let result = format!(
        "Equivalent to the input on {}{}: {}, radius {}, {} symbols.",
        form.class,
        unused_bound(class, form.class),
        counted(form.shape.pebbles.len(), "pebble"),
        form.shape.radius,
        readable(&form.def.size)
    );
    let outcome = present(call, &input, &told, result).and(formally(&derived, ":bsnf"));
    if !call.has("--compare") {
        return Ok(outcome);
    }
    Ok(outcome.and(both_routes(call, &input, class, form)?))
}

fn unused_bound(asked: Class, reached: Class) -> &'static str {
    match (asked.degree, reached.degree) {
        (Some(_), None) => " (the degree bound was not needed)",
        _ => "",
    }
}

fn request<'a>(call: &Call, input: &'a Def, class: Class) -> Request<'a> {
    Request {
        prefer: preference(call),
        ..Request::new(input, class, "it")
    }
}

fn to_gaifman(call: &Call, input: &Def, class: Class) -> Result<Outcome> {
    let mut foreign = ["--paper", "--prefer", "--compare"].into_iter();
    if let Some(span) = foreign.find_map(|flag| call.flag(flag)) {
        let message = "this is for BSNF, and does not go with `--gnf`";
        return Err(call.misuse(message.into(), span));
    }
    room::for_gaifman(call, input, class)?;
    let request = Request::new(input, class, "it");
    let (form, (told, derived)) = gaifman::recorded(request, call.budget, |record| {
        let told = explain::gaifman::explain(record, call.has("--proof"))?;
        let derived = verified::derived(call, |budget| derivation::of_gaifman(record, budget))?;
        Ok((told, derived))
    })?;
    let result = format!(
        "Equivalent to the input on {}{}: radius {}, {} symbols.",
        form.class,
        unused_bound(class, form.class),
        form.shape.radius,
        readable(&form.def.size)
    );
    Ok(present(call, input, &told, result).and(formally(&derived, ":gnf")))
}

/// What the checker says of the same steps. `command` converts as they do.
fn formally(derived: &Derived, command: &str) -> Outcome {
    let Derived::Proof(derivation) = derived else {
        return derived.excuse();
    };
    let lines = derivation.proof.lines.len();
    let said = format!(
        "The checker has accepted these steps as a formal proof of {}. With `{command}`, \
         `--proof` prints one and `--lean FILE` writes it for Lean.",
        counted(lines, "line")
    );
    Outcome::default()
        .field("lines", lines)
        .say(Tone::Good, said)
}

/// The measures of the form that was `asked` for, beside those by the other route.
fn both_routes(call: &Call, input: &Def, class: Class, asked: NormalForm) -> Result<Outcome> {
    let short = call.budget.at_most(OTHER_ROUTE_SECONDS);
    let results = if call.has("--paper") {
        [
            bsnf::convert(request(call, input, class), &short),
            Ok(asked),
        ]
    } else {
        let other = paper::bsnf(input, class, "it", &known_types(call), &short, None);
        [Ok(asked), other.map_err(|error| placed(call, error))]
    };
    let mut outcome = Outcome::default();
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
                let words = format!("The {route} route does not finish: {}.", error.message);
                outcome = outcome.say(Tone::Quiet, words);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(outcome.table(["route", "pebbles", "radius", "size"], rows))
}
