use super::bsnf::{self, Request};
use super::gaifman;
use super::normal_form::NormalForm;
use crate::base::rng::Rng;
use crate::base::{Budget, Result};
use crate::eval::holds_as_written;
use crate::forms::bsnf::Prefer;
use crate::locality::far::Counting;
use crate::locality::localize::Localizer;
use crate::locality::pin::Pinning;
use crate::logic::{Class, Def, Name, Syntax};
use crate::term::arena::Arena;
use crate::term::read;
use crate::testing::{
    self, EVERYTHING, assert_preserved, cases, degree, formula, pick, random_class, structure,
};

impl Request<'_> {
    /// The default route without its test for a constant, which many random formulas would not
    /// pass.
    pub fn run(self, budget: &Budget) -> Result<NormalForm> {
        bsnf::construct(self, budget)
    }
}

fn request(input: &Def, class: Class) -> Request<'_> {
    Request {
        steps: 30_000,
        ..Request::new(input, class, "g")
    }
}

fn to_bsnf(input: &Def, class: Class) -> Result<(Def, Class)> {
    request(input, class)
        .run(&testing::budget())
        .map(|result| (result.def, result.class))
}

fn to_gaifman(input: &Def, class: Class) -> Result<(Def, Class)> {
    gaifman::convert(request(input, class), &testing::budget())
        .map(|result| (result.def, result.class))
}

fn stage_one(input: &Def, class: Class) -> Result<(Def, Class)> {
    let arena = Arena::new(class, testing::budget().steps(1_000_000));
    let (term, free) = read::with_constants(&arena, input)?;
    let stage = Localizer::new(&arena, &Counting).with_oracle(true);
    let local = stage.localize(Pinning::new(&arena).substitute(term)?)?;
    let names = free
        .into_iter()
        .zip(input.parameters.iter().cloned())
        .collect();
    Ok((
        input.with_body(
            "g",
            super::recognise::writer(&arena, input, names)?.formula(local)?,
        )?,
        arena.class_used(),
    ))
}

#[test]
fn stage_one_is_an_equivalence() {
    cases(800, |rng| {
        let input = EVERYTHING.formula(rng);
        let class = random_class(rng);
        assert_preserved(rng, &input, |input| stage_one(input, class));
    });
}

#[test]
fn after_stage_one_a_quantifier_has_a_ball_or_starts_a_sentence() {
    cases(300, |rng| {
        let input = testing::Menu {
            free: 0,
            ..EVERYTHING
        }
        .formula(rng);
        let localized = stage_one(&input, degree(2));
        testing::tally::PRESERVED.with(|tally| tally.record(localized.is_ok()));
        let Ok((output, _)) = localized else {
            return;
        };
        for def in output.formula().definitions(&|_| true) {
            def.body.walk(|part| {
                assert!(
                    !matches!(part.syntax, Syntax::Quant(_, _, None, _)) || part.free().is_empty()
                )
            });
        }
    });
}

/// A sentence about witnesses that are far from one or two elements, asserted or denied.
fn far_sentence(rng: &mut Rng) -> Def {
    let kind = pick(
        rng,
        &[
            "L(w)",
            "true",
            "(exists v. E(w,v) & L(v))",
            "!(exists v. E(v,w))",
            "dist(w,a) <= 1 & L(w)",
        ],
    );
    let (outer, far) = pick(
        rng,
        &[
            ("", ""),
            ("", ""),
            ("forall y. M(y) ->", "& w != y"),
            ("exists y. M(y) &", "& !E(y,w)"),
        ],
    );
    let near = pick(
        rng,
        &["dist(x,w) > 1", "dist(x,w) > 2", "!E(x,w)", "x != w"],
    );
    let count = pick(
        rng,
        &[
            "exists",
            "exists",
            "!exists",
            "!exists",
            "exists>=2",
            "exists<=1",
            "exists=2",
        ],
    );
    let first = pick(
        rng,
        &["forall x. M(x) ->", "forall x. M(x) <->", "exists>=2 x."],
    );
    formula(&format!("{first} {outer} {count} w. {kind} & {near} {far}"))
}

#[test]
fn far_witnesses_are_found_from_one_or_two_elements() {
    cases(60, |rng| {
        let input = far_sentence(rng);
        let class = Class {
            degree: None,
            graphs: rng.below(4) == 0,
        };
        assert_preserved(rng, &input, |input| to_bsnf(input, class));
        assert_preserved(rng, &input, |input| to_gaifman(input, class));
    });
}

/// A margin that is too narrow by one shows only at exact distances, which random structures rarely
/// hit.
#[test]
fn far_witnesses_are_found_at_every_distance() {
    let labels = (0..1u32 << 7)
        .filter(|set| set.count_ones() <= 3)
        .map(|set| (0..7).filter(move |a| set >> a & 1 == 1));
    let path = structure("path(7)");
    let paths: Vec<_> = labels
        .flat_map(|set| (0..4).map(move |x| (set.clone().collect(), x)))
        .map(|(set, x)| {
            path.clone()
                .with(&Name::from("L"), 1, set)
                .with(&Name::from("M"), 1, vec![x])
        })
        .collect();
    for count in ["exists", "!exists", "exists>=2", "exists<=1"] {
        for kind in ["L(w)", "L(w) & (exists v. E(w,v))"] {
            let input = formula(&format!(
                "forall x. M(x) -> {count} w. {kind} & dist(x,w) > 1"
            ));
            for (output, _) in [to_bsnf, to_gaifman].map(|route| route(&input, Class::ALL).unwrap())
            {
                for path in &paths {
                    let value = holds_as_written(&output, path, &[], &testing::budget()).unwrap();
                    assert_eq!(
                        value,
                        testing::holds(&input, path, &[]),
                        "{count} {kind} on {}",
                        path.literal()
                    );
                }
            }
        }
    }
}

#[test]
fn disjunction_holds_on_one_element() {
    let input = formula("(forall z. exists y. E(z,y)) | (forall z. !(exists y. F(z,y)))");
    let output = bsnf::constructed(&input, degree(2), "g", &testing::budget())
        .unwrap()
        .def;
    for (literal, value) in [
        ("{ 0 }", true),
        ("{ 0; E: (0,0); F: (0,0) }", true),
        ("{ 0; F: (0,0) }", false),
    ] {
        assert_eq!(
            holds_as_written(&output, &structure(literal), &[], &testing::budget()).unwrap(),
            value,
            "{literal}"
        );
    }
}

#[test]
fn each_saving_of_pebbles_is_made() {
    for (saving, input, pebbles) in [
        (
            "a claim in a disjunction needs no flag",
            "(forall x. L(x)) | (forall x. M(x))",
            1,
        ),
        (
            "flags share a sentinel",
            "forall x. (L(x) -> !exists y. r(y)) & (M(x) -> !exists y. r(y) & L(y)) \
             & (E(x,x) -> !exists y. r(y) & M(y))",
            4,
        ),
        (
            "one element costs no pebble",
            "forall x. (L(x) -> exists y. r(y)) & (M(x) -> exists y. !r(y))",
            4,
        ),
        (
            "an empty kind is dropped",
            "exists>=5 x. (exists y. E(x,y) & L(y)) & !(exists y. E(x,y))",
            0,
        ),
        (
            "the degree bound empties a kind",
            "exists>=5 x. (exists>=2 y. E(x,y) & x != y & L(y)) \
             & exists y. E(y,x) & x != y & !L(y)",
            0,
        ),
        (
            "equal kinds are merged",
            "(exists>=3 x. r(x)) \
             & exists<=3 x. exists y. E(x,y) & L(y) | E(x,y) & !L(y) & dist(x,y) <= 1",
            3,
        ),
        (
            "a scattered group beats counting",
            "forall x. exists y. L(y) & dist(x,y) > 5",
            2,
        ),
    ] {
        let input = formula(&format!("{input} where r(x) := exists y. E(x,y)"));
        let result = bsnf::constructed(&input, degree(2), "g", &testing::budget()).unwrap();
        assert_eq!(result.shape.pebbles.len(), pebbles, "{saving}");
        let convert = |input: &Def| to_bsnf(input, degree(2));
        assert!(
            (0..8).all(|seed| assert_preserved(&mut Rng::new(seed), &input, convert)),
            "{saving}"
        );
    }
}

#[test]
fn long_formulas_keep_their_savings() {
    let pebbles = |parts: usize, joint: &str, part: &dyn Fn(usize) -> String| {
        let input = formula(&(0..parts).map(part).collect::<Vec<_>>().join(joint));
        bsnf::constructed(&input, degree(2), "g", &testing::budget())
            .unwrap()
            .shape
            .pebbles
            .len()
    };
    assert_eq!(pebbles(32, " | ", &|i| format!("(forall x. L{i}(x))")), 6);
    assert_eq!(
        pebbles(30, " & ", &|i| format!(
            "(exists x. forall y. E{i}(x,y) <-> L(y))"
        )),
        30
    );
    let step = |i: usize| {
        format!(
            "{} exists x{1}. E(x{i},x{1})",
            if i == 0 { "exists x0." } else { "" },
            i + 1
        )
    };
    assert_eq!(pebbles(40, " & ", &step), 1);
}

#[test]
fn only_the_elements_that_an_atom_excludes_count_as_near() {
    // The ball of radius 2 holds five elements, but at most three are two steps away in a graph.
    let input = formula("forall x. exists y. L(y) & !exists w. E(x,w) & E(w,y)");
    let class = Class {
        graphs: true,
        ..degree(2)
    };
    let shape = Request {
        prefer: Prefer::Radius,
        ..Request::new(&input, class, "g")
    }
    .run(&testing::budget())
    .unwrap()
    .shape;
    assert_eq!((shape.pebbles.len(), shape.radius), (4, 2));
}

#[test]
fn results_read_as_a_person_would_write_them() {
    for (input, output) in [
        ("forall x. exists y. E(x,y)", "∀z ∃y∈N₁(z) E(z,y)"),
        ("forall x. exists=1 y. E(x,y)", "∀z ∃=1 y∈N₁(z) E(z,y)"),
        (
            "forall x y. E(x,y) -> (L(x) <-> M(y))",
            "∀z ∀y∈N₁(z) (E(z,y) → (L(z) ↔ M(y)))",
        ),
        (
            "forall x. r(x) -> L(x) where r(x) := !exists y. E(y,x)",
            "∀z (r(z) → L(z))\n  where r(x) := ¬∃y∈N₁(x) E(y,x)",
        ),
    ] {
        let result = bsnf::constructed(&formula(input), degree(2), "g", &testing::budget())
            .unwrap()
            .def;
        let style = crate::print::notation::Style {
            dotted: false,
            known: &|_| false,
            limit: 1000,
        };
        assert_eq!(style.formula(&result.body).text(80, false), output);
    }
}

#[test]
fn each_use_of_the_degree_bound_shows_in_the_class() {
    for (how, input, bound, is_used) in [
        ("a tie", "forall x. exists y. E(x,y)", 2, false),
        (
            "a threshold that fits",
            "forall x. exists>=3 y. E(x,y)",
            2,
            false,
        ),
        (
            "counting at radius 0",
            "forall x. exists y. x != y & L(y)",
            2,
            false,
        ),
        (
            "a threshold too high",
            "forall x. exists>=4 y. E(x,y)",
            2,
            true,
        ),
        (
            "a shorter radius",
            "forall x. exists y. dist(x,y) <= 2 & L(y)",
            1,
            true,
        ),
        ("counting", "forall x. exists y. !E(x,y) & L(y)", 2, true),
        (
            "the solver",
            "exists x. (exists>=3 y. E(x,y)) & !E(x,x)",
            2,
            true,
        ),
    ] {
        let (_, class) = stage_one(&formula(input), degree(bound)).unwrap();
        assert_eq!(class.degree, is_used.then_some(bound), "{how}");
    }
}

#[test]
fn gaifman_forms_count_several_far_witnesses() {
    cases(40, |rng| {
        let outer = testing::pick(rng, &["", "", "forall x.", "exists=2 x."]);
        let count = testing::pick(rng, &["exists>=2", "exists>=3", "exists=2"]);
        let kind = testing::pick(rng, &["true", "L(y)", "!L(y)", "(exists w. E(y,w) & L(w))"]);
        let mut bodies = vec!["!E(x,y)", "dist(x,y) > 1", "(E(x,y) -> M(y)) & x != y"];
        if outer.is_empty() {
            bodies.extend(["!E(x,y) & !E(y,v)", "dist(x,y) > 1 & y != v"]);
        }
        let body = testing::pick(rng, &bodies);
        let gained = testing::pick(rng, &["false", "false", "R(x,y,y)"]);
        let input = formula(&format!("{outer} {count} y. ({kind} & {body}) | {gained}"));
        assert_preserved(rng, &input, |input| to_gaifman(input, Class::ALL));
    });
}

/// Crowds and lone elements at each distance from one ball and from two.
#[test]
fn crowds_are_found_at_every_distance() {
    let forms = [
        "exists>=2 y. L(y) & dist(x,y) > 1",
        "exists=2 y. L(y) & dist(x,y) > 1",
        "exists>=2 y. L(y) & dist(x,y) > 1 & dist(v,y) > 1",
    ]
    .map(formula)
    .map(|input| (to_gaifman(&input, Class::ALL).unwrap().0, input));
    cases(30, |rng| {
        let mut word = ['0'; 24];
        let start = rng.below(3);
        word[start..start + 1 + rng.below(3)].fill('1');
        for _ in 0..rng.below(3) {
            let start = rng.below(22);
            word[start] = '1';
            word[start + rng.below(3)] = '1';
        }
        let chain = structure(&format!("chain(\"{}\")", String::from_iter(word)));
        let answers = |def: &Def| {
            let mut all = Vec::new();
            crate::eval::answers(def, &chain, &testing::budget(), &mut |tuple| {
                all.push(tuple.to_vec());
                Ok(true)
            })
            .unwrap();
            all
        };
        for (output, input) in &forms {
            let place = format!("{} on {}", testing::text(input), chain.literal());
            assert_eq!(answers(output), answers(input), "{place}");
        }
    });
}
