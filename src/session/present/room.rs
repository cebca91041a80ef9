//! Refusing at once to convert a member of the paper's families whose normal form cannot fit.

use crate::base::error::attempt;
use crate::base::text::readable;
use crate::base::{Fault, Result};
use crate::bounds::known::KnownFloor;
use crate::forms::bsnf::{self, Request};
use crate::forms::gaifman;
use crate::logic::formula::max_depth;
use crate::logic::{Class, Def};
use crate::session::call::Call;
use crate::session::tuning::HUGE_FAMILY_STEPS;

/// Each pebble is a level of the formula, so there is a limit to them.
pub fn for_bsnf(call: &Call, def: &Def, class: Class) -> Result<()> {
    let convert = |request: Request| bsnf::convert(request, call.budget).map(drop);
    room(call, def, class, "BSNF", "pebbles", convert)
}

/// Deleting a component makes no basic local sentence true, and makes one false only if it held a
/// witness. So the witnesses are at least as many as the floor.
pub fn for_gaifman(call: &Call, def: &Def, class: Class) -> Result<()> {
    let convert = |request: Request| gaifman::convert(request, call.budget).map(drop);
    room(call, def, class, "Gaifman form", "witnesses", convert)
}

/// A low degree may leave few trees. But a conversion tells the trees apart before it uses the
/// degree, so then it gets only a short try.
fn room(
    call: &Call,
    def: &Def,
    class: Class,
    form: &str,
    unit: &str,
    convert: impl Fn(Request) -> Result<()>,
) -> Result<()> {
    let is_huge = |known: &KnownFloor| known.pebbles > max_depth().into();
    let Some(unbounded) = KnownFloor::of(def, Class::ALL, call.budget)?.filter(is_huge) else {
        return Ok(());
    };
    let too_many = |known: KnownFloor, class: Class| {
        format!(
            "every {form} for `{}` on {class} has at least {} {unit}, and the limit is {}",
            known.command(),
            known.number(),
            readable(&max_depth().into())
        )
    };
    let short_try = Request {
        steps: HUGE_FAMILY_STEPS,
        ..Request::new(def, class, "it")
    };
    let error = match KnownFloor::of(def, class, call.budget)? {
        Some(known) if is_huge(&known) => Fault::Limit
            .error(too_many(known, class))
            .help("`:floor` shows why; `:eval` needs no normal form"),
        _ if class.graphs || call.has("--steps") => return Ok(()),
        _ if attempt(convert(short_try))?.is_some() => return Ok(()),
        _ => Fault::Limit
            .error(format!(
                "{}; one on {class} may be smaller, but a short try found none",
                too_many(unbounded, Class::ALL)
            ))
            .help("`:bsnf` tries longer with `--steps N`"),
    };
    Err(error.at(call.span(0)))
}
