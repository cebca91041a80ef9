//! Each formula that an explanation shows says what the input says.

use super::step::Explanation;
use super::{bsnf as told_bsnf, gaifman as told_gaifman};
use crate::base::Result;
use crate::base::rng::Rng;
use crate::forms::bsnf::{self, Prefer, Request};
use crate::forms::gaifman;
use crate::logic::{Class, Def};
use crate::testing::{self, EVERYTHING, assert_preserved, cases, formula, pick, random_class};

fn request(input: &Def, class: Class, prefer: Prefer) -> Request<'_> {
    Request {
        steps: 30_000,
        prefer,
        ..Request::new(input, class, "g")
    }
}

fn to_bsnf(request: Request) -> Result<Explanation> {
    let tell = |record: &bsnf::record::Record| told_bsnf::explain(record, true);
    let (result, told) = bsnf::recorded(request, &testing::budget(), tell)?;
    assert!(told.steps.last().unwrap().formula.body == result.def.body);
    Ok(told)
}

fn to_gaifman(request: Request) -> Result<Explanation> {
    let tell = |record: &gaifman::Record| told_gaifman::explain(record, true);
    let (result, told) = gaifman::recorded(request, &testing::budget(), tell)?;
    assert!(told.steps.last().unwrap().formula.body == result.def.body);
    Ok(told)
}

/// Returns the lemmas that were named.
fn check(
    rng: &mut Rng,
    request: Request,
    tell: fn(Request) -> Result<Explanation>,
) -> Vec<&'static str> {
    let text = testing::text(request.input);
    let told = match tell(request) {
        Err(error) if error.is_exhaustion() => return Vec::new(),
        told => told.unwrap_or_else(|error| panic!("{text}: {}", error.message)),
    };
    let mut lemmas = Vec::new();
    for (index, step) in told.steps.iter().enumerate().skip(1) {
        let lemma = step.lemma.expect("only the input has no lemma");
        let heading = format!("\n## {lemma}\n");
        assert!(
            include_str!("../../../docs/lemmas.md").contains(&heading),
            "{lemma}"
        );
        lemmas.push(lemma);
        // A failure is shrunk, and a smaller input may have fewer steps.
        assert_preserved(rng, request.input, |input| {
            if input.id() == request.input.id() {
                return Ok((step.formula.clone(), request.class));
            }
            let steps = tell(Request { input, ..request })?.steps;
            Ok((
                steps[index.min(steps.len() - 1)].formula.clone(),
                request.class,
            ))
        });
    }
    lemmas
}

#[test]
fn each_step_to_a_bsnf_is_equivalent_to_the_input() {
    cases(60, |rng| {
        let input = EVERYTHING.formula(rng);
        let prefer = pick(rng, &[Prefer::Pebbles, Prefer::Pebbles, Prefer::Radius]);
        let request = request(&input, random_class(rng), prefer);
        check(rng, request, to_bsnf);
    });
}

#[test]
fn each_step_to_a_gaifman_form_is_equivalent_to_the_input() {
    cases(40, |rng| {
        let input = EVERYTHING.formula(rng);
        let request = request(&input, random_class(rng), Prefer::Pebbles);
        check(rng, request, to_gaifman);
    });
}

#[test]
fn rare_lemmas_are_named_and_keep_the_meaning() {
    let rare = [
        ("Small worlds", "forall x y. x = y | E(x,y)"),
        (
            "Tallying the pebbles",
            "forall x. exists>=3 y. L(y) & !E(x,y)",
        ),
        ("Known elements", "L(a) & exists>=3 y. L(y)"),
        ("Pinning", "forall x. exists y. x = y & L(y)"),
        (
            "Shared disjuncts",
            "(exists>=2 x. L(x)) -> exists>=2 x. M(x)",
        ),
        (
            "Asking the pebbles",
            "forall x y. exists w. L(w) & !E(x,w) & !E(y,w)",
        ),
        ("Groups and their rules", "exists>=3 x. L(x)"),
        ("Constant formulas", "exists x. L(x) -> forall y. L(y)"),
    ];
    let rng = &mut Rng::new(0);
    for (lemma, text) in rare {
        let input = formula(text);
        let lemmas = check(rng, request(&input, Class::ALL, Prefer::Pebbles), to_bsnf);
        assert!(lemmas.contains(&lemma), "{text}: {lemmas:?}");
    }
}
