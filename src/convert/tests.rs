use super::arena::Arena;
use super::bsnf::Request;
use super::far::Counting;
use super::localize::Localizer;
use super::pin::Pinning;
use super::{bsnf, gaifman, read};
use crate::base::Result;
use crate::check::holds_as_written;
use crate::logic::{Class, Def, Kind, Name};
use crate::testing::{self, EVERYTHING, assert_preserved, cases, degree, formula, pick, structure};

fn request(input: &Def, class: Class) -> Request<'_> {
    Request { steps: 30_000, ..Request::new(input, class, "g") }
}

fn to_bsnf(input: &Def, class: Class) -> Result<(Def, Class)> {
    request(input, class).run(&testing::budget(), None).map(|result| (result.def, result.class))
}

fn to_gaifman(input: &Def, class: Class) -> Result<(Def, Class)> {
    gaifman::convert(request(input, class), &testing::budget(), None).map(|result| (result.def, result.class))
}

fn random_class(rng: &mut crate::base::rng::Rng) -> Class {
    Class { degree: Some(pick(rng, &[0, 1, 2, 2, 2, 3])), graphs: rng.below(4) == 0 }
}

fn stage_one(input: &Def, class: Class) -> Result<(Def, Class)> {
    let arena = Arena::new(class, testing::budget().steps(1_000_000));
    let (term, free) = read::with_constants(&arena, input)?;
    let stage = Localizer::new(&arena, &Counting);
    let local = stage.localize(Pinning::new(&arena).substitute(term)?)?;
    let names = free.into_iter().zip(input.parameters.iter().cloned()).collect();
    Ok((input.with_body("g", super::recognise::writer(&arena, input, names)?.formula(local)?)?, arena.class_used()))
}

#[test]
fn stage_one_is_an_equivalence() {
    cases(1500, |rng| {
        let (input, class) = (EVERYTHING.formula(rng), random_class(rng));
        assert_preserved(rng, &input, |input| stage_one(input, class));
    });
}

#[test]
fn after_stage_one_a_quantifier_has_a_ball_or_starts_a_sentence() {
    cases(300, |rng| {
        let input = testing::Menu { free: 0, ..EVERYTHING }.formula(rng);
        let Ok((output, _)) = stage_one(&input, degree(2)) else { return };
        for def in output.formula().definitions(&|_| true) {
            def.body.walk(|part| assert!(!matches!(part.kind, Kind::Quant(_, _, None, _)) || part.free().is_empty()));
        }
    });
}

#[test]
fn the_normal_form_is_equivalent_on_the_class_that_it_names() {
    cases(1500, |rng| {
        let (input, class) = (EVERYTHING.formula(rng), random_class(rng));
        assert_preserved(rng, &input, |input| to_bsnf(input, class));
    });
}

fn any_degree(rng: &mut crate::base::rng::Rng) -> Class {
    Class { degree: None, graphs: rng.below(4) == 0 }
}

#[test]
fn scattered_groups_need_no_degree_bound() {
    cases(600, |rng| {
        let (input, class) = (EVERYTHING.formula(rng), any_degree(rng));
        assert_preserved(rng, &input, |input| to_bsnf(input, class));
    });
}

#[test]
fn the_gaifman_form_is_equivalent_on_the_class_that_it_names() {
    cases(600, |rng| {
        let (input, class) =
            (EVERYTHING.formula(rng), if rng.below(2) == 0 { any_degree(rng) } else { random_class(rng) });
        assert_preserved(rng, &input, |input| to_gaifman(input, class));
    });
}

/// A sentence about witnesses that are far from one or two elements, asserted or denied.
fn far_sentence(rng: &mut crate::base::rng::Rng) -> Def {
    let kind =
        pick(rng, &["L(w)", "true", "(exists v. E(w,v) & L(v))", "!(exists v. E(v,w))", "dist(w,a) <= 1 & L(w)"]);
    let (outer, far) =
        pick(rng, &[("", ""), ("", ""), ("forall y. M(y) ->", "& w != y"), ("exists y. M(y) &", "& !E(y,w)")]);
    let near = pick(rng, &["dist(x,w) > 1", "dist(x,w) > 2", "!E(x,w)", "x != w"]);
    let count = pick(rng, &["exists", "exists", "!exists", "!exists", "exists>=2", "exists<=1", "exists=2"]);
    let first = pick(rng, &["forall x. M(x) ->", "forall x. M(x) <->", "exists>=2 x."]);
    formula(&format!("{first} {outer} {count} w. {kind} & {near} {far}"))
}

#[test]
fn far_witnesses_are_found_from_one_or_two_elements() {
    cases(60, |rng| {
        let (input, class) = (far_sentence(rng), any_degree(rng));
        assert_preserved(rng, &input, |input| to_bsnf(input, class));
        assert_preserved(rng, &input, |input| to_gaifman(input, class));
    });
}

/// A margin that is too narrow by one shows only at exact distances, which random structures rarely hit.
#[test]
fn far_witnesses_are_found_at_every_distance() {
    let labels =
        (0..1u32 << 7).filter(|set| set.count_ones() <= 3).map(|set| (0..7).filter(move |a| set >> a & 1 == 1));
    let path = structure("path(7)");
    let paths: Vec<_> = labels
        .flat_map(|set| (0..4).map(move |x| (set.clone().collect(), x)))
        .map(|(set, x)| path.clone().with(&Name::from("L"), 1, set).with(&Name::from("M"), 1, vec![x]))
        .collect();
    for count in ["exists", "!exists", "exists>=2", "exists<=1"] {
        for kind in ["L(w)", "L(w) & (exists v. E(w,v))"] {
            let input = formula(&format!("forall x. M(x) -> {count} w. {kind} & dist(x,w) > 1"));
            for (output, _) in [to_bsnf, to_gaifman].map(|route| route(&input, Class::ALL).unwrap()) {
                for path in &paths {
                    let value = holds_as_written(&output, path, &[], &testing::budget()).unwrap();
                    assert_eq!(value, testing::holds(&input, path, &[]), "{count} {kind} on {}", path.literal());
                }
            }
        }
    }
}

#[test]
fn disjunction_holds_on_one_element() {
    let input = formula("(forall z. exists y. E(z,y)) | (forall z. !(exists y. F(z,y)))");
    let output = bsnf::convert(&input, degree(2), "g", &testing::budget()).unwrap().def;
    for (literal, value) in [("{ 0 }", true), ("{ 0; E: (0,0); F: (0,0) }", true), ("{ 0; F: (0,0) }", false)] {
        assert_eq!(
            holds_as_written(&output, &structure(literal), &[], &testing::budget()).unwrap(),
            value,
            "{literal}"
        );
    }
}

#[test]
fn results_read_as_a_person_would_write_them() {
    for (input, output) in [
        ("forall x. exists y. E(x,y)", "∀z ∃y∈N₁(z) E(z,y)"),
        ("forall x. exists=1 y. E(x,y)", "∀z ∃=1 y∈N₁(z) E(z,y)"),
        ("forall x y. E(x,y) -> (L(x) <-> M(y))", "∀z ∀y∈N₁(z) (E(z,y) → (L(z) ↔ M(y)))"),
        (
            "forall x. r(x) -> L(x) where r(x) := !exists y. E(y,x)",
            "∀z (r(z) → L(z))\n  where r(x) := ¬∃y∈N₁(x) E(y,x)",
        ),
    ] {
        let result = bsnf::convert(&formula(input), degree(2), "g", &testing::budget()).unwrap().def;
        let style = crate::logic::notation::Style { dotted: false, known: &|_| false, limit: 1000 };
        assert_eq!(style.formula(&result.body).text(80, false), output);
    }
}
