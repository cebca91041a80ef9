//! The random tester: each formula goes through every route to a normal form.

use super::compare::{Scale, check};
use super::tally::Tally;
use super::tuning::{CANDIDATE_STEPS, PAPER_PEBBLES, PAPER_SECONDS};
use super::{EVERYTHING, Menu, budget, cases, formula, pick, random_class};
use crate::base::rng::Rng;
use crate::base::{Fault, Result};
use crate::forms::bsnf::Prefer;
use crate::forms::bsnf::{self, Request};
use crate::forms::{gaifman, paper};
use crate::logic::{Class, Def};

/// A way to a normal form. It gives the result, and the class on which that holds.
struct Route {
    name: &'static str,
    convert: fn(Request) -> Result<(Def, Class)>,
}

/// These are limited in steps, so the same cases are checked on every machine.
const DIRECT_ROUTES: [Route; 3] = [
    Route {
        name: "default",
        convert: default,
    },
    Route {
        name: "any degree",
        convert: any_degree,
    },
    Route {
        name: "Gaifman",
        convert: gaifman_form,
    },
];

/// These are limited by the clock, so their shares leave room for a slow or busy machine.
const PAPER_ROUTES: [Route; 2] = [
    Route {
        name: "Hanf",
        convert: hanf_form,
    },
    Route {
        name: "paper",
        convert: paper_form,
    },
];

fn default(request: Request) -> Result<(Def, Class)> {
    // Many random formulas are constant, and shortening takes most of the time, so only one formula
    // in four goes the whole way.
    let is_direct = request.input.size.trailing_zeros() < Some(2);
    let form = if is_direct {
        request.run(&budget())
    } else {
        bsnf::convert(request, &budget())
    }?;
    Ok((form.def, form.class))
}

fn any_degree(mut request: Request) -> Result<(Def, Class)> {
    request.class.degree = None;
    default(request)
}

fn gaifman_form(request: Request) -> Result<(Def, Class)> {
    gaifman::convert(request, &budget()).map(|form| (form.def, form.class))
}

fn hanf_form(request: Request) -> Result<(Def, Class)> {
    let is_positive = request.prefer == Prefer::Pebbles;
    let budget = budget().at_most(PAPER_SECONDS);
    let form = paper::hanf(
        request.input,
        request.class,
        is_positive,
        &|_| None,
        &budget,
    )?;
    Ok((request.input.with_body("g", form.formula()?)?, form.class()))
}

fn paper_form(request: Request) -> Result<(Def, Class)> {
    let budget = budget().at_most(PAPER_SECONDS);
    let form = paper::bsnf(request.input, request.class, "g", &|_| None, &budget, None)?;
    if form.shape.pebbles.len() > PAPER_PEBBLES {
        return Err(Fault::Limit.error("too many pebbles to check"));
    }
    Ok((form.def, form.class))
}

struct Trial {
    draw: fn(&mut Rng) -> Def,
    scale: Scale,
    count: u64,
    /// The share of the cases on which each route must be really checked.
    least_percent: usize,
}

fn try_routes(routes: &[Route], trial: Trial) {
    let tallies: Vec<Tally> = routes.iter().map(|_| Tally::default()).collect();
    cases(trial.count, |rng| {
        let input = (trial.draw)(rng);
        let class = random_class(rng);
        let prefer = pick(
            rng,
            &[
                Prefer::Pebbles,
                Prefer::Pebbles,
                Prefer::Radius,
                Prefer::Size,
            ],
        );
        for (route, tally) in routes.iter().zip(&tallies) {
            let convert = |input: &Def| {
                (route.convert)(Request {
                    prefer,
                    steps: CANDIDATE_STEPS,
                    ..Request::new(input, class, "g")
                })
            };
            tally.record(check(rng, &input, trial.scale, convert));
        }
    });
    for (route, tally) in routes.iter().zip(&tallies) {
        tally.assert_share(trial.least_percent, route.name);
    }
}

const LABELLED_GRAPHS: Menu = Menu {
    relations: &[("E", 2), ("E", 2), ("L", 1)],
    ..EVERYTHING
};
const SHALLOW: Menu = Menu {
    rank: 2,
    atoms: 4,
    ..LABELLED_GRAPHS
};
const DEEP: Menu = Menu {
    rank: 4,
    atoms: 6,
    ..EVERYTHING
};

fn any_formula(rng: &mut Rng) -> Def {
    pick(rng, &[EVERYTHING, LABELLED_GRAPHS, SHALLOW, DEEP]).formula(rng)
}

fn shallow_formula(rng: &mut Rng) -> Def {
    SHALLOW.formula(rng)
}

/// A sentence whose truth turns on witnesses at a distance, which few random formulas do.
fn far_formula(rng: &mut Rng) -> Def {
    let outer = pick(
        rng,
        &[
            "forall x. M(x) ->",
            "forall x. M(x) ->",
            "forall x. M(x) <->",
            "forall x. L(x) ->",
            "forall x.",
            "exists>=2 x. M(x) &",
        ],
    );
    let count = pick(
        rng,
        &["exists", "!exists", "!exists", "exists>=2", "exists<=1"],
    );
    let kind = pick(rng, &["L(w)", "L(w)", "L(w) & (exists v. E(w,v))"]);
    let distance = pick(rng, &[1, 1, 2, 3]);
    formula(&format!(
        "{outer} {count} w. {kind} & dist(x,w) > {distance} & (E(w,w) | !E(x,w))"
    ))
}

#[test]
fn the_direct_routes_keep_the_meaning_on_small_structures() {
    let trial = Trial {
        draw: any_formula,
        scale: Scale::Small,
        count: 600,
        least_percent: 97,
    };
    try_routes(&DIRECT_ROUTES, trial);
}

#[test]
fn the_direct_routes_keep_the_meaning_on_large_structures() {
    let trial = Trial {
        draw: any_formula,
        scale: Scale::Large,
        count: 150,
        least_percent: 97,
    };
    try_routes(&DIRECT_ROUTES, trial);
}

#[test]
fn the_direct_routes_find_far_witnesses_on_large_structures() {
    let trial = Trial {
        draw: far_formula,
        scale: Scale::Large,
        count: 60,
        least_percent: 70,
    };
    try_routes(&DIRECT_ROUTES, trial);
}

#[test]
fn the_routes_of_the_paper_keep_the_meaning_on_small_structures() {
    let trial = Trial {
        draw: any_formula,
        scale: Scale::Small,
        count: 600,
        least_percent: 10,
    };
    try_routes(&PAPER_ROUTES, trial);
}

#[test]
fn the_routes_of_the_paper_keep_the_meaning_on_large_structures() {
    let trial = Trial {
        draw: shallow_formula,
        scale: Scale::Large,
        count: 150,
        least_percent: 10,
    };
    try_routes(&PAPER_ROUTES, trial);
}
