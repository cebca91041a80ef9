//! How results are written: with the user's names, and as a person would.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::bsnf::Request;
use super::gaifman;
use crate::base::Result;
use crate::base::rng::Rng;
use crate::logic::{Class, Def, Formula, Name, Syntax};
use crate::testing::{self, EVERYTHING, Menu, assert_preserved, cases, degree, random_class};

type Route = fn(&Def, Class) -> Result<(Def, Class)>;

fn request(input: &Def, class: Class) -> Request<'_> {
    Request {
        steps: 30_000,
        ..Request::new(input, class, "g")
    }
}

fn to_bsnf(input: &Def, class: Class) -> Result<(Def, Class)> {
    let result = request(input, class).run(&testing::budget())?;
    Ok((result.def, result.class))
}

fn to_gaifman(input: &Def, class: Class) -> Result<(Def, Class)> {
    let result = gaifman::convert(request(input, class), &testing::budget())?;
    Ok((result.def, result.class))
}

fn random_definition(rng: &mut Rng, name: &str, arity: usize) -> Def {
    let menu = Menu {
        rank: rng.below(3),
        atoms: 3,
        free: arity,
        ..EVERYTHING
    };
    loop {
        let body = menu.formula(rng).body.clone();
        if body.free().len() == arity && !body.syntax.parts().is_empty() {
            return Def::new(name, Some(body.free().to_vec()), body).unwrap();
        }
    }
}

/// `formula` with each relation that has the name of a definition read as that.
fn with_calls(formula: &Formula, defs: &[Def]) -> Formula {
    let map = |part: &Formula| with_calls(part, defs);
    match &formula.syntax {
        Syntax::Rel(name, arguments) => match defs.iter().find(|def| def.name == *name) {
            Some(def) => def.apply(arguments),
            None => formula.clone(),
        },
        Syntax::Not(part) => !map(part),
        Syntax::And(parts) => Formula::and(parts.iter().map(map)),
        Syntax::Or(parts) => Formula::or(parts.iter().map(map)),
        Syntax::Implies([a, b]) => map(a).implies(map(b)),
        Syntax::Iff([a, b]) => map(a).iff(map(b)),
        Syntax::Quant(quantifier, variable, ball, body) => {
            map(body).quantified(*quantifier, variable, ball.clone())
        }
        Syntax::Call(def, arguments) => {
            let def = def.with_body(&def.name, map(&def.body)).unwrap();
            def.apply(arguments)
        }
        _ => formula.clone(),
    }
}

fn names_keep_their_meaning(route: Route) {
    let menu = Menu {
        relations: &[("P", 1), ("P", 1), ("Q", 2), ("Q", 2), ("E", 2), ("L", 1)],
        rank: 2,
        atoms: 4,
        ..EVERYTHING
    };
    let recovered = AtomicUsize::new(0);
    cases(200, |rng| {
        let defs = [
            random_definition(rng, "P", 1),
            random_definition(rng, "Q", 2),
        ];
        let input = Def::new("f", None, with_calls(&menu.formula(rng).body, &defs)).unwrap();
        let class = random_class(rng);
        assert_preserved(rng, &input, |input| route(input, class));
        let Ok((output, class)) = route(&input, class) else {
            return;
        };
        for used in output.body.definitions(&|_| true) {
            if let Some(own) = defs.iter().find(|def| used.name.starts_with(&*def.name)) {
                recovered.fetch_add(1, Ordering::Relaxed);
                assert_preserved(rng, own, |_| Ok((used.clone(), class)));
            }
        }
    });
    assert!(recovered.into_inner() > 0, "no name was recovered");
}

#[test]
fn a_name_in_a_bsnf_means_what_the_user_defined() {
    names_keep_their_meaning(to_bsnf);
}

#[test]
fn a_name_in_a_gaifman_form_means_what_the_user_defined() {
    names_keep_their_meaning(to_gaifman);
}

const DEFINITIONS: &str = "adj(x,y) := E(x,y) | E(y,x); \
    leaf(x) := exists=1 y. adj(x,y); \
    both(x) := L(x) & M(x); \
    common(x,y) := exists w. E(x,w) & E(y,w); \
    square(x) := exists a b c. E(x,a) & E(a,b) & E(b,c) & E(c,x) & a != c";

fn converted(text: &str) -> Def {
    let input = &testing::formula(&format!("{text} where {DEFINITIONS}"));
    to_bsnf(input, degree(2)).unwrap().0
}

#[test]
fn no_definition_is_spelt_out_where_its_name_applies() {
    for text in [
        "exists=2 x. leaf(x)",
        "forall x. leaf(x) -> exists y. leaf(y) & dist(x,y) > 2",
        "forall x. both(x) -> exists y. both(y) & !adj(x,y)",
        "forall x. both(x) <-> leaf(x)",
        "exists x. forall y. common(x,y) | adj(x,y)",
        "exists x y. square(x) & square(y) & !adj(x,y)",
        "leaf(a) & !leaf(b) & adj(a,b) & both(a)",
    ] {
        let output = converted(text);
        let mut relations: Vec<Name> = Vec::new();
        output.body.walk(|part| {
            if let Syntax::Rel(name, _) = &part.syntax {
                relations.push(name.clone());
            }
        });
        assert!(relations.is_empty(), "{}", testing::text(&output));
    }
}

#[test]
fn guards_stand_outside_and_shared_parts_once() {
    for (text, expected) in [
        (
            "exists a. forall x y. E(x,y) -> x = a | y = a",
            "exists a. forall z. z = a | (forall y in N1(z). E(z,y) -> y = a)",
        ),
        (
            "forall x. !(exists y. L(y) & E(x,y))",
            "forall z. forall y in N1(z). E(z,y) -> !L(y)",
        ),
        (
            "forall x. exists>=2 y in N3(x). true",
            "forall z. exists y in N1(z). z != y",
        ),
        (
            "forall x. (L(x) -> E(x,x)) & (M(x) -> E(x,x))",
            "forall z. L(z) | M(z) -> E(z,z)",
        ),
    ] {
        let expected = testing::text(&testing::formula(expected));
        assert_eq!(testing::text(&converted(text)), expected);
    }
}

#[test]
fn a_count_of_a_whole_ball_keeps_its_meaning() {
    cases(40, |rng| {
        let relation = testing::pick(rng, &[">=", "<=", "="]);
        let count = 2 + rng.below(3);
        let radius = 1 + rng.below(4);
        let text = format!("E(a,a) | exists{relation}{count} y in N{radius}(a). true");
        assert_preserved(rng, &testing::formula(&text), |input| {
            to_gaifman(input, Class::ALL)
        });
    });
}
