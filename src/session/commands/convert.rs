//! The command that computes Barthelmann-Schwentick normal form.

use super::fields;
use super::glance::glance;
use crate::base::text::{counted, readable};
use crate::base::{Fault, Result};
use crate::forms::bsnf::{self, Prefer, Request};
use crate::forms::normal_form::NormalForm;
use crate::forms::{derivation, paper};
use crate::logic::{Class, Def};
use crate::outcome::Tone;
use crate::session::call::{Call, Command, field};
use crate::session::present::conversion::{caveats, known_types, placed, preference};
use crate::session::present::verified::{self, Derived};
use crate::session::present::{legend, room};
use crate::session::tuning::DEFAULT_ROUTE_STEPS;
use crate::session::{Outcome, Value};

pub const COMMANDS: &[Command] = &[Command {
    name: "bsnf",
    usage: "F D [--prefer pebbles|radius|size] [--paper] [--graphs] [--full] [--verify] \
        [--proof] [--lean FILE] [--steps N] [as NAME] [== EXPECTED]",
    about: "Converts a formula to Barthelmann-Schwentick normal form. The result is equivalent to \
        F on all structures of degree at most D, or on all structures if D is `any`. It is a \
        formula like any other. Comments say what its parts are for, and a legend where its \
        pebbles go; a long result is cut and summed up, unless `--full` is given. \
        It has the fewest pebbles that were found, and is called optimal \
        if a quick search proves that none has fewer; `--prefer` puts the radius or the size first \
        instead. `--paper` takes the route through all isomorphism types; given a single counting \
        sentence or type-formula, it runs just that lemma. The default route falls back on it if \
        no candidate is done in `--steps` steps. `--verify` makes the steps of the \
        conversion into a proof, and checks it; on the paper's route it runs `:equiv`. `--proof` \
        also shows the proof, and `--lean` writes it for Lean 4.",
    fields: &[
        fields::NAME,
        field("pebbles", "The number of pebbles"),
        field(
            "legend",
            "For each group, the names of its `pebbles`, and their `role`: where they go",
        ),
        fields::MEASURES,
        fields::CLASS,
        field("route", "`default` or `paper`"),
        field(
            "floor optimal",
            "A lower bound on the pebbles, and whether the result meets it",
        ),
        field(
            "cut_short",
            "Whether the search for that bound stopped where `:floor` would go on",
        ),
        fields::VERIFIED,
        fields::PROOF,
        fields::LEAN,
    ],
    example: ":bsnf (forall x. exists y. E(x,y)) 2",
    run: bsnf,
}];

fn bsnf(call: &Call) -> Result<Outcome> {
    let input = call.formula(0)?;
    let class = call.class(1)?;
    verified::check_flags(call)?;
    let Conversion {
        form: result,
        route,
        remarks,
        derived,
    } = by_either_route(call, &input, class)?;
    let floor = glance(call, &input, class, result.shape.pebbles.len())?;
    let outcome = normal_form(call, &result, route)?
        .and(floor)
        .and(bargains(call, &input, class, &result)?)
        .and(remarks);
    let pair = [&input, &result.def];
    Ok(outcome.and(verified::verdict(call, pair, class, derived)?))
}

struct Conversion {
    form: NormalForm,
    route: &'static str,
    /// What a reader should know about the route.
    remarks: Outcome,
    derived: Derived,
}

/// The default route gets a number of steps. If they run out, the paper's route is tried, and if
/// that does not finish either, the default route gets the rest of the time.
fn by_either_route(call: &Call, input: &Def, class: Class) -> Result<Conversion> {
    room::for_bsnf(call, input, class)?;
    if call.has("--paper") {
        return by_paper(call, input, class).map_err(|error| placed(call, error));
    }
    let can_fall_back = class.degree.is_some();
    let steps = patience(call, class)?;
    let out_of_steps = match by_default(call, input, class, steps) {
        Err(error) if error.fault == Fault::Steps && can_fall_back => error,
        result => return result,
    };
    match by_paper(call, input, class) {
        Ok(mut conversion) => {
            let warning = "the default route ran out of steps, so this is by the paper's";
            conversion.remarks = conversion.remarks.remark(Tone::Warning, [warning.into()]);
            Ok(conversion)
        }
        Err(refusal) if !refusal.is_exhaustion() => Err(refusal),
        Err(_) if call.has("--steps") => Err(out_of_steps),
        Err(_) => by_default(call, input, class, u64::MAX),
    }
}

/// The steps that the default route gets at first.
fn patience(call: &Call, class: Class) -> Result<u64> {
    let usual = class.degree.map_or(u64::MAX, |_| DEFAULT_ROUTE_STEPS);
    Ok(call.flag_number("--steps")?.unwrap_or(usual))
}

fn by_default(call: &Call, input: &Def, class: Class, steps: u64) -> Result<Conversion> {
    let request = Request {
        steps,
        prefer: preference(call),
        ..Request::new(input, class, call.target())
    };
    let (form, derived) = bsnf::recorded(request, call.budget, |record| {
        verified::derived(call, |budget| derivation::of_bsnf(record, budget))
    })?;
    Ok(Conversion {
        form,
        derived,
        route: "default",
        remarks: Outcome::default(),
    })
}

fn by_paper(call: &Call, input: &Def, class: Class) -> Result<Conversion> {
    let known = known_types(call);
    let form = paper::bsnf(input, class, call.target(), &known, call.budget, None)?;
    call.context.name_types(&form.types);
    Ok(Conversion {
        form,
        route: "paper",
        remarks: caveats(input, class),
        derived: Derived::Nothing,
    })
}

/// A line for each preference that halves the radius or the size for a pebble or two. Its figures
/// come from the conversion that the flag runs, without the shortening, which can only lower them.
fn bargains(call: &Call, input: &Def, class: Class, result: &NormalForm) -> Result<Outcome> {
    let mut lines = Vec::new();
    for &prefer in &result.promising {
        let request = Request {
            steps: patience(call, class)?,
            prefer,
            ..Request::new(input, class, call.target())
        };
        let other = bsnf::construct(request, call.budget);
        let other = call.budget.unless_exhausted(other)?;
        if let Some(other) = other.filter(|own| prefer.is_bargain(own.cost(), result.cost())) {
            let flag = if prefer == Prefer::Radius {
                "radius"
            } else {
                "size"
            };
            let cost = other.cost();
            let narrower = match other.class == result.class {
                true => String::new(),
                false => format!(", on {}", other.class),
            };
            lines.push(format!(
                "`--prefer {flag}` gives radius ≤ {} and size ≤ {} with {}{narrower}",
                cost.radius,
                cost.size,
                counted(cost.pebbles, "pebble")
            ));
        }
    }
    Ok(Outcome::default().say_each(Tone::Quiet, lines))
}

fn normal_form(call: &Call, form: &NormalForm, route: &str) -> Result<Outcome> {
    let NormalForm {
        def, shape, class, ..
    } = form;
    let pebbles = shape.pebbles.len();
    let radius = shape.radius;
    let head = format!(
        "BSNF with {}, radius {radius}, size {}, on {class}",
        counted(pebbles, "pebble"),
        readable(&def.size)
    );
    Ok(Outcome::default()
        .make(call.target(), Value::Formula(def.clone()))
        .field("pebbles", pebbles)
        .field("radius", radius)
        .field("size", &def.size)
        .field("class", class.to_string())
        .field("route", route)
        .say(Tone::Heading, head)
        .and(legend::annotated(call, form)?))
}
