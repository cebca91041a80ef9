//! Commands that compute normal forms.

use std::sync::Arc;

use serde_json::json;

use super::{Command, equivalence, types};
use crate::base::text::{counted, readable};
use crate::base::{Fault, Result};
use crate::compare::Pair;
use crate::convert::bsnf::Request;
use crate::convert::explain::Step;
use crate::convert::normal_form::NormalForm;
use crate::convert::paper;
use crate::logic::notation::Style;
use crate::logic::{Class, Def};
use crate::session::call::Call;
use crate::session::outcome::{Cell, GLIMPSE, exact, strings};
use crate::session::{Block, Outcome, Tone, Value, define};
use crate::types::Type;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "bsnf",
        usage: "F D [--paper] [--graphs] [--verify] [--steps N] [as NAME] [== EXPECTED]",
        about: "Converts a formula to Barthelmann-Schwentick normal form. The result is equivalent to F on all structures of \
            degree at most D, and is a formula like any other. `--paper` takes the route through all isomorphism types; \
            given a single counting sentence or type-formula, it runs just that lemma. The default route falls back on \
            it if no candidate is done in `--steps` steps. `--verify` then runs `:equiv` on the result, as written.",
        example: ":bsnf (forall x. exists y. E(x,y)) 2",
        run: bsnf,
    },
    Command {
        name: "hnf",
        usage: "F D [--graphs] [as NAME]",
        about: "Converts a formula to Hanf normal form. That is a Boolean combination of type-formulas and of sentences that \
            say \"at least k elements have this type\".",
        example: ":hnf (forall x. exists y. E(x,y)) 2 --graphs",
        run: |call| hanf(call, false),
    },
    Command {
        name: "hnf+",
        usage: "F D [--graphs] [as NAME]",
        about: "Converts a formula to positive Hanf normal form. It has exact counts in place of negations.",
        example: ":hnf+ (forall x. exists y. E(x,y)) 2 --graphs",
        run: |call| hanf(call, true),
    },
    Command {
        name: "explain",
        usage: "F D [--paper] [--graphs]",
        about: "Goes through a conversion step by step. It ends with the two routes side by side, where both finish.",
        example: ":explain (forall x. exists y. x != y & !E(x,y)) 2 --graphs",
        run: explain,
    },
];

/// The steps after which the default route tries the paper's.
const PATIENCE: u64 = 20_000_000;
/// The seconds that `:explain` gives the route that it was not asked about.
const OTHER_ROUTE: f64 = 2.0;
const TYPE_ROWS: usize = 24;
const STEP_TOKENS: usize = 1500;

fn known_types<'a>(call: &'a Call) -> impl Fn(&Def) -> Option<Arc<Type>> + 'a {
    |def| match call.session.state.get(&def.name) {
        Some(Value::Type(kind)) if kind.formula().is_ok_and(|own| own == *def) => Some(kind.clone()),
        _ => None,
    }
}

/// What a reader should know about the class that the paper's route served.
fn caveats(input: &Def, asked: Class) -> Outcome {
    let raised = (paper::served_class(asked) != asked)
        .then(|| "the paper needs a degree of at least 2, so that was used".into());
    let fixed =
        input.uses_distance().then(|| format!("distances are taken in the signature {}", input.full_signature()));
    Outcome::default().remark(Tone::Quiet, raised).remark(Tone::Quiet, fixed)
}

fn bsnf(call: &Call) -> Result<Outcome> {
    let (input, class) = (call.formula(0)?, call.class(1)?);
    let (result, outcome) = by_either_route(call, input.clone(), class)?;
    if !call.has("--verify") {
        return Ok(outcome);
    }
    let mut verified =
        equivalence::compare(call, &Pair::new(&input, &result)?, class, [call.label(0), call.target().into()], None)?;
    if verified.fields["verdict"] == "different" {
        verified.failure = Some(Fault::Expectation.error("the normal form differs from the formula"));
    }
    Ok(outcome.and(verified))
}

fn by_either_route(call: &Call, input: Def, class: Class) -> Result<(Def, Outcome)> {
    let by_paper = || paper::bsnf(&input, class, call.target(), &known_types(call), call.budget, None);
    let from_paper =
        |result: NormalForm| (result.def.clone(), normal_form(call, result, "paper").and(caveats(&input, class)));
    let from_default = |result: NormalForm| (result.def.clone(), normal_form(call, result, "default"));
    if call.has("--paper") {
        return by_paper().map(from_paper);
    }
    let request = Request {
        steps: call.flag_number("--steps")?.unwrap_or(PATIENCE),
        ..Request::new(&input, class, call.target())
    };
    match request.run(call.budget, None) {
        Err(error) if error.fault == Fault::Steps => match by_paper().map(from_paper) {
            Ok((def, outcome)) => {
                Ok((def, outcome.say(Tone::Warning, "the default route ran out of steps, so this is by the paper's")))
            }
            Err(refusal) if !refusal.is_exhaustion() => Err(refusal),
            Err(_) if call.has("--steps") => Err(error),
            Err(_) => Request { steps: u64::MAX, ..request }.run(call.budget, None).map(from_default),
        },
        result => result.map(from_default),
    }
}

fn normal_form(call: &Call, NormalForm { def, shape, class }: NormalForm, route: &str) -> Outcome {
    let (pebbles, radius) = (shape.pebbles.len(), shape.radius);
    let head =
        format!("BSNF with {}, radius {radius}, size {}, on {class}", counted(pebbles, "pebble"), readable(&def.size));
    Outcome::default()
        .make(call.target(), Value::Formula(def.clone()))
        .field("pebbles", pebbles)
        .field("radius", radius)
        .field("size", exact(&def.size))
        .field("class", class.to_string())
        .field("route", route)
        .say(Tone::Heading, head)
        .block(define::glimpse(call.session, call.target(), &def))
}

fn hanf(call: &Call, positive: bool) -> Result<Outcome> {
    let (input, class, name) = (call.formula(0)?, call.class(1)?, call.target());
    let result = paper::hanf(&input, class, positive, &known_types(call), call.budget)?;
    let (def, kinds) = (input.with_body(name, result.formula()?)?, result.types());
    let (sort, count, size) =
        (if positive { "Positive Hanf" } else { "Hanf" }, counted(kinds.len(), "type"), readable(&def.size));
    let math =
        Style { dotted: call.session.preferences.ascii, known: &|_| true, limit: GLIMPSE }.definition(name, &def);
    let row = |kind: &Arc<Type>| vec![Cell::from(&kind.name()), Cell::from(&kind.radius), types::sketch(kind)];
    Ok(types::naming(&kinds)
        .make(name, Value::Formula(def.clone()))
        .field("radius", result.radius())
        .field("size", exact(&def.size))
        .field("names", strings(kinds.iter().map(|kind| kind.name())))
        .say(
            Tone::Heading,
            format!("{sort} normal form with {count}, radius {}, size {size}, on {}", result.radius(), result.class()),
        )
        .block(Block::Math(math, Some(format!("`:show {name}` prints it all"))))
        .table(["type", "radius", "picture"], kinds.iter().take(TYPE_ROWS).map(row).collect())
        .remark(
            Tone::Quiet,
            (kinds.len() > TYPE_ROWS).then(|| format!("and {} more; type a name to see one", kinds.len() - TYPE_ROWS)),
        )
        .and(caveats(&input, class)))
}

fn explain(call: &Call) -> Result<Outcome> {
    let (input, class, is_paper) = (call.formula(0)?, call.class(1)?, call.has("--paper"));
    let convert = |by_paper: bool, budget, trace| match by_paper {
        true => paper::bsnf(&input, class, "it", &known_types(call), budget, trace),
        false => Request::new(&input, class, "it").run(budget, trace),
    };
    let (mut steps, short) = (Vec::new(), call.budget.at_most(OTHER_ROUTE));
    let mut results = [convert(is_paper, call.budget, Some(&mut steps)), convert(!is_paper, &short, None)];
    if let Some(error) = results
        .iter()
        .enumerate()
        .find_map(|(i, result)| result.as_ref().err().filter(|error| i == 0 || !error.is_exhaustion()))
    {
        return Err(error.clone());
    }
    results.rotate_left(usize::from(is_paper));
    let (mut outcome, mut listed, mut rows) = (Outcome::default(), Vec::new(), Vec::new());
    for (number, Step { reason, formula, pebbles, radius }) in (1..).zip(&steps) {
        let math = call.session.styled(None, STEP_TOKENS, |style| style.formula(&formula.body));
        let size = exact(&formula.size);
        listed.push(json!({ "reason": reason, "formula": math.text(usize::MAX, false), "pebbles": pebbles, "radius": radius, "size": size }));
        let measures = format!("{}, radius {radius}, size {}", counted(pebbles, "pebble"), readable(&formula.size));
        outcome = outcome
            .say(Tone::Heading, format!("{number}. {reason}"))
            .block(Block::Math(math, Some("this step is cut".into())))
            .say(Tone::Quiet, measures);
    }
    for (route, result) in ["default", "paper"].into_iter().zip(results) {
        match result {
            Ok(NormalForm { def, shape, .. }) => rows.push(vec![
                Cell::from(&route),
                Cell::from(&shape.pebbles.len()),
                Cell::from(&shape.radius),
                Cell::from(&readable(&def.size)),
            ]),
            Err(error) => {
                outcome = outcome.say(Tone::Quiet, format!("The {route} route does not finish: {}.", error.message))
            }
        }
    }
    Ok(outcome.field("steps", listed).table(["route", "pebbles", "radius", "size"], rows))
}
