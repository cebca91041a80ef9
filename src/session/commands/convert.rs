//! Commands that compute normal forms.

use std::sync::Arc;
use std::time::Instant;

use num_bigint::BigUint;

use serde_json::json;

use super::{Command, equivalence, floor, types};
use crate::base::text::{counted, readable};
use crate::base::{Budget, Error, Fault, Result};
use crate::compare::{Pair, constant};
use crate::convert::bsnf::Request;
use crate::convert::explain::Step;
use crate::convert::measure::Prefer;
use crate::convert::normal_form::NormalForm;
use crate::convert::{gaifman, paper};
use crate::logic::gaifman::Basic;
use crate::logic::notation::Style;
use crate::logic::{Class, Def, Name};
use crate::session::call::Call;
use crate::session::outcome::{Cell, GLIMPSE, exact, strings};
use crate::session::{Block, Outcome, Tone, Value, define};
use crate::types::Type;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "bsnf",
        usage: "F D [--prefer pebbles|radius|size] [--paper] [--graphs] [--verify] [--steps N] [as NAME] [== EXPECTED]",
        about: "Converts a formula to Barthelmann-Schwentick normal form. The result is equivalent to F on all structures of \
            degree at most D, or on all structures if D is `any`. It is a formula like any other. It has the fewest \
            pebbles that were found, and is called optimal if a quick search proves that none has fewer; `--prefer` puts \
            the radius or the size first instead. `--paper` takes the route through all isomorphism types; \
            given a single counting sentence or type-formula, it runs just that lemma. The default route falls back on \
            it if no candidate is done in `--steps` steps. `--verify` then runs `:equiv` on the result, as written.",
        example: ":bsnf (forall x. exists y. E(x,y)) 2",
        run: bsnf,
    },
    Command {
        name: "gnf",
        usage: "F [D] [--graphs] [as NAME]",
        about: "Converts a formula to Gaifman normal form. That is a Boolean combination of local formulas and of sentences \
            that say \"k elements, pairwise more than 2r apart, satisfy this r-local formula\". It holds on all \
            structures, unless a degree bound D makes it shorter.",
        example: ":gnf (forall x. exists y. x != y & !E(x,y))",
        run: gnf,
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
        name: "compare",
        usage: "F D [--graphs]",
        about: "Sets the Hanf, Gaifman and Barthelmann-Schwentick forms of a formula side by side. Each gets a third of \
            the time, and the Hanf form at most 5 s.",
        example: ":compare (forall x. exists y. E(x,y)) 2 --graphs",
        run: compare,
    },
    Command {
        name: "explain",
        usage: "F D [--prefer pebbles|radius|size] [--paper] [--gnf] [--graphs]",
        about: "Goes through a conversion step by step. It ends with the two routes side by side, where both \
            finish. `--gnf` explains Gaifman normal form instead.",
        example: ":explain (forall x. exists y. x != y & !E(x,y)) 2 --graphs",
        run: explain,
    },
];

/// The steps after which the default route tries the paper's.
const PATIENCE: u64 = 20_000_000;
/// The seconds that `:explain` gives the route that it was not asked about.
const OTHER_ROUTE: f64 = 2.0;
const HANF_SECONDS: f64 = 5.0;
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

/// Blames the degree for a refusal of the paper's route.
fn placed(call: &Call, error: Error) -> Error {
    if error.fault == Fault::Input { error.at(call.span(1)) } else { error }
}

fn preference(call: &Call) -> Prefer {
    match call.flag_word("--prefer") {
        Some("radius") => Prefer::Radius,
        Some("size") => Prefer::Size,
        _ => Prefer::Pebbles,
    }
}

fn bsnf(call: &Call) -> Result<Outcome> {
    let (input, class) = (call.formula(0)?, call.class(1)?);
    let (result, route, remarks) = by_either_route(call, &input, class)?;
    let floor = floor::glance(call, &input, class, result.shape.pebbles.len())?;
    let (outcome, result) = (normal_form(call, &result, route).and(floor).and(remarks), result.def);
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

/// The result, the route that gave it, and what a reader should know about that.
fn by_either_route(call: &Call, input: &Def, class: Class) -> Result<(NormalForm, &'static str, Outcome)> {
    let by_paper = || {
        Ok((
            paper::bsnf(input, class, call.target(), &known_types(call), call.budget, None)?,
            "paper",
            caveats(input, class),
        ))
    };
    let by_default = |steps: u64| {
        let request = Request { steps, prefer: preference(call), ..Request::new(input, class, call.target()) };
        Ok((constant::or_convert(request, call.budget, None)?, "default", Outcome::default()))
    };
    if call.has("--paper") {
        return by_paper().map_err(|error| placed(call, error));
    }
    let result: Result<_> =
        by_default(call.flag_number("--steps")?.unwrap_or(class.degree.map_or(u64::MAX, |_| PATIENCE)));
    match result {
        Err(error) if error.fault == Fault::Steps && class.degree.is_some() => match by_paper() {
            Ok((form, route, remarks)) => Ok((
                form,
                route,
                remarks.say(Tone::Warning, "the default route ran out of steps, so this is by the paper's"),
            )),
            Err(refusal) if !refusal.is_exhaustion() => Err(refusal),
            Err(_) if call.has("--steps") => Err(error),
            Err(_) => by_default(u64::MAX),
        },
        result => result,
    }
}

fn normal_form(call: &Call, NormalForm { def, shape, class }: &NormalForm, route: &str) -> Outcome {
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
        .block(define::glimpse(call.session, call.target(), def))
}

fn hanf(call: &Call, positive: bool) -> Result<Outcome> {
    let (input, class, name) = (call.formula(0)?, call.class(1)?, call.target());
    let result =
        paper::hanf(&input, class, positive, &known_types(call), call.budget).map_err(|error| placed(call, error))?;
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

fn gnf(call: &Call) -> Result<Outcome> {
    let (input, class, name) = (call.formula(0)?, call.class(1)?, call.target());
    let gaifman::GaifmanForm { def, shape, class } =
        gaifman::convert(Request::new(&input, class, name), call.budget, None)?;
    let (sentences, size) = (counted(shape.sentences.len(), "basic local sentence"), readable(&def.size));
    let row = |(name, Basic { count, radius }): &(Option<Name>, Basic)| {
        let apart = if *count > 1 { format!("> {}", 2 * radius) } else { String::new() };
        Some(vec![name.as_ref()?.into(), count.into(), (&apart).into(), radius.into()])
    };
    let mut rows: Vec<Vec<Cell>> = shape.sentences.iter().filter_map(row).collect();
    rows.sort_by_key(|row| (row[0].1.len(), row[0].1.clone()));
    let more = (rows.len() > TYPE_ROWS).then(|| format!("and {} more", rows.len() - TYPE_ROWS));
    rows.truncate(TYPE_ROWS);
    Ok(Outcome::default()
        .make(name, Value::Formula(def.clone()))
        .field("radius", shape.radius)
        .field("size", exact(&def.size))
        .field("sentences", shape.sentences.len())
        .field("class", class.to_string())
        .say(Tone::Heading, format!("Gaifman form with {sentences}, radius {}, size {size}, on {class}", shape.radius))
        .block(define::glimpse(call.session, name, &def))
        .table(["sentence", "elements", "apart", "radius"], rows)
        .remark(Tone::Quiet, more))
}

/// The measures of one normal form. `most` is its highest threshold, or its pebbles.
struct Measures {
    radius: u64,
    size: BigUint,
    most: u64,
    class: Class,
}

fn compare(call: &Call) -> Result<Outcome> {
    let (input, class, share) = (call.formula(0)?, call.class(1)?, call.budget.seconds() / 3.0);
    let hanf = |budget: &Budget| {
        let form = paper::hanf(&input, class, false, &known_types(call), &budget.at_most(HANF_SECONDS))?;
        Ok(Measures {
            radius: form.radius(),
            size: form.formula()?.size(),
            most: form.threshold(),
            class: form.class(),
        })
    };
    let gaifman = |budget: &Budget| {
        let gaifman::GaifmanForm { def, shape, class } =
            gaifman::convert(Request::new(&input, class, "it"), budget, None)?;
        let most = shape.sentences.iter().map(|(_, basic)| basic.count as u64).max().unwrap_or(0);
        Ok(Measures { radius: shape.radius, size: def.size.clone(), most, class })
    };
    let bsnf = |budget: &Budget| {
        let NormalForm { def, shape, class } = constant::or_convert(Request::new(&input, class, "it"), budget, None)?;
        Ok(Measures { radius: shape.radius, size: def.size.clone(), most: shape.pebbles.len() as u64, class })
    };
    type Route<'a> = (&'a str, &'a str, &'a dyn Fn(&Budget) -> Result<Measures>);
    let routes: [Route; 3] =
        [("Hanf", "threshold", &hanf), ("Gaifman", "threshold", &gaifman), ("BSNF", "pebbles", &bsnf)];
    let (mut rows, mut listed, mut times, mut remarks) = (Vec::new(), Vec::new(), Vec::new(), Outcome::default());
    for (form, unit, convert) in routes {
        let start = Instant::now();
        let (result, seconds) = (convert(&call.budget.at_most(share)), start.elapsed().as_secs_f64());
        let mut cells = vec![form.to_string(); 1];
        match result {
            Ok(Measures { radius, size, most, class }) => {
                let degree = class.degree.map_or("any".into(), |degree| format!("≤ {degree}"));
                let most_in_words =
                    if unit == "pebbles" { counted(most, "pebble") } else { format!("threshold {most}") };
                cells.extend([radius.to_string(), readable(&size), most_in_words, degree]);
                listed.push(json!({ "form": form, "radius": radius, "size": exact(&size), unit: most, "class": class.to_string() }));
            }
            Err(error) if error.is_exhaustion() || error.fault == Fault::Input => {
                cells.extend(["–"; 4].map(String::from));
                listed.push(json!({ "form": form, "error": error.message }));
                remarks = remarks.say(Tone::Quiet, format!("{form}: {}.", error.message));
            }
            Err(error) => return Err(error),
        }
        cells.push(format!("{:.1}", seconds * 1e3));
        times.push(seconds);
        rows.push(cells.iter().map(Cell::from).collect());
    }
    Ok(Outcome::default()
        .field("forms", listed)
        .field("times", times)
        .table(["form", "radius", "size", "counts by", "degree", "ms"], rows)
        .and(remarks))
}

fn steps(call: &Call, steps: &[Step]) -> Outcome {
    let (mut outcome, mut listed) = (Outcome::default(), Vec::new());
    for (number, Step { reason, formula, pebbles, radius }) in (1..).zip(steps) {
        let math = call.session.styled(None, STEP_TOKENS, |style| style.formula(&formula.body));
        let size = exact(&formula.size);
        listed.push(json!({ "reason": reason, "formula": math.text(usize::MAX, false), "pebbles": pebbles, "radius": radius, "size": size }));
        let pebbles = if call.has("--gnf") { String::new() } else { counted(pebbles, "pebble") + ", " };
        outcome = outcome
            .say(Tone::Heading, format!("{number}. {reason}"))
            .block(Block::Math(math, Some("this step is cut".into())))
            .say(Tone::Quiet, format!("{pebbles}radius {radius}, size {}", readable(&formula.size)));
    }
    outcome.field("steps", listed)
}

fn explain(call: &Call) -> Result<Outcome> {
    let (input, class, is_paper, mut trace) = (call.formula(0)?, call.class(1)?, call.has("--paper"), Vec::new());
    if let Some(span) = call.flag("--gnf") {
        if is_paper {
            return Err(call.misuse("the paper has no route to Gaifman normal form".into(), span));
        }
        gaifman::convert(Request::new(&input, class, "it"), call.budget, Some(&mut trace))?;
        return Ok(steps(call, &trace));
    }
    let convert = |by_paper: bool, budget, trace| match by_paper {
        true => {
            paper::bsnf(&input, class, "it", &known_types(call), budget, trace).map_err(|error| placed(call, error))
        }
        false => constant::or_convert(
            Request { prefer: preference(call), ..Request::new(&input, class, "it") },
            budget,
            trace,
        ),
    };
    let asked = convert(is_paper, call.budget, Some(&mut trace))?;
    if class.degree.is_none() {
        return Ok(steps(call, &trace));
    }
    let short = call.budget.at_most(OTHER_ROUTE);
    let mut results = [Ok(asked), convert(!is_paper, &short, None)];
    results.rotate_left(usize::from(is_paper));
    let (mut outcome, mut rows) = (steps(call, &trace), Vec::new());
    for (route, result) in ["default", "paper"].into_iter().zip(results) {
        match result {
            Ok(NormalForm { def, shape, .. }) => rows.push(vec![
                Cell::from(&route),
                Cell::from(&shape.pebbles.len()),
                Cell::from(&shape.radius),
                Cell::from(&readable(&def.size)),
            ]),
            Err(error) if error.is_exhaustion() => {
                outcome = outcome.say(Tone::Quiet, format!("The {route} route does not finish: {}.", error.message))
            }
            Err(error) => return Err(error),
        }
    }
    Ok(outcome.table(["route", "pebbles", "radius", "size"], rows))
}
