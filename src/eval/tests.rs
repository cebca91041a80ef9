use super::placement;
use crate::base::rng::Rng;
use crate::logic::{Class, Def, shape};
use crate::structure::{Element, Structure};
use crate::testing::{
    self, EVERYTHING, budget, cases, formula, holds, random_tuple, structure, structures,
};

#[test]
fn sat_agrees_with_the_plain_evaluator_and_its_placement_works() {
    cases(500, |rng| {
        let matrix = testing::Menu {
            free: 3,
            ..EVERYTHING
        }
        .formula(rng);
        let def = Def::new(
            "f",
            None,
            matrix
                .body
                .clone()
                .exists(&["b".into(), "c".into()])
                .unwrap(),
        )
        .unwrap();
        for structure in structures(rng, &def.signature, Class::ALL, 5, 6) {
            let tuple = random_tuple(rng, &structure, def.parameters.len());
            let found = placement::find(&def, &structure, &tuple, &budget()).unwrap();
            assert_eq!(
                found.is_some(),
                holds(&def, &structure, &tuple),
                "{} on {}",
                testing::text(&def),
                structure.literal()
            );
            if let Some(placement) = found {
                let (pebbles, rest) = shape::leading_exists(&def.body);
                let mut values = def
                    .parameters
                    .iter()
                    .chain(&pebbles)
                    .zip(tuple.into_iter().chain(placement))
                    .collect();
                assert!(
                    super::plain::Evaluator::new(&structure, &budget())
                        .truth(rest, &mut values)
                        .unwrap()
                );
            }
        }
    });
}

#[test]
fn a_group_larger_than_its_kind_is_refuted() {
    let output =
        crate::forms::bsnf::constructed(&formula("exists>=25 x. L(x)"), Class::ALL, "g", &budget())
            .unwrap()
            .def;
    for (labels, value) in [(24, false), (25, true)] {
        let labelled = structure(&format!("chain(\"{}0000\")", "1".repeat(labels)));
        assert_eq!(
            placement::find(&output, &labelled, &[], &budget())
                .unwrap()
                .is_some(),
            value
        );
    }
}

#[test]
fn the_plain_evaluator_gives_the_textbook_values() {
    for (text, literal, value) in [
        ("forall x. exists y. E(x,y)", "dipath(3)", false),
        ("forall x. exists=2 y. E(x,y)", "cycle(5)", true),
        ("exists<=1 x. !(exists y. E(y,x))", "2 * dipath(2)", false),
        ("forall x y. dist(x,y) <= 2", "petersen()", true),
        ("forall x. exists=5 y in N2(x). true", "dicycle(9)", true),
        (
            "exists x y. dist(x,y) > 1",
            "{ a, b, c; R: (a,b,c) }",
            false,
        ),
        (
            "exists x. L(x) & (forall x. exists x in N1(x). !L(x))",
            "chain(\"010\")",
            true,
        ),
        (
            "forall y. out(y) where out(x) := exists y. E(x,y) & x != y",
            "dicycle(3)",
            true,
        ),
    ] {
        assert_eq!(
            holds(&formula(text), &structure(literal), &[]),
            value,
            "{text} on {literal}"
        );
    }
}

#[test]
fn the_fast_evaluator_agrees_with_the_plain_one() {
    cases(1500, |rng| {
        let def = testing::Menu {
            rank: 4,
            atoms: 7,
            ..EVERYTHING
        }
        .formula(rng);
        for structure in structures(rng, &def.signature, testing::degree(3), 5, 9) {
            let tuple = random_tuple(rng, &structure, def.parameters.len());
            let value =
                super::fast::with_query(&def, &structure, &budget(), |query| query.holds(&tuple))
                    .unwrap();
            assert_eq!(
                value,
                holds(&def, &structure, &tuple),
                "{} on {} at {tuple:?}",
                testing::text(&def),
                structure.literal()
            );
        }
    });
}

#[test]
fn the_bare_alphabet_keeps_the_meaning() {
    cases(300, |rng| {
        let input = testing::Menu {
            rank: 2,
            radius: 5,
            ..EVERYTHING
        }
        .formula(rng);
        assert!(testing::assert_preserved(rng, &input, |input| Ok((
            crate::logic::expand::expand(input, &budget().meter())?,
            testing::degree(2)
        ))));
    });
}

#[test]
fn counts_and_answers_are_those_of_the_plain_evaluator() {
    cases(800, |rng| {
        let formula = EVERYTHING.formula(rng);
        let parts = [
            formula.body.clone(),
            testing::Menu {
                rank: 1,
                free: 3,
                ..EVERYTHING
            }
            .formula(rng)
            .body
            .clone(),
        ];
        let body = if rng.below(2) == 0 {
            crate::logic::Formula::and(parts)
        } else {
            crate::logic::Formula::or(parts)
        };
        let def = Def::new("f", None, body).unwrap();
        for structure in structures(rng, &def.signature, testing::degree(3), 4, 8) {
            let mut wanted = Vec::new();
            let mut listed = Vec::new();
            crate::structure::for_each_tuple(structure.size(), def.parameters.len(), |tuple| {
                wanted.extend(holds(&def, &structure, tuple).then(|| tuple.to_vec()));
                Ok(true)
            })
            .unwrap();
            super::answers(&def, &structure, &budget(), &mut |tuple| {
                listed.push(tuple.to_vec());
                Ok(true)
            })
            .unwrap();
            let count = super::count(&def, &structure, &budget()).unwrap();
            assert_eq!(
                (count, listed),
                (wanted.len().into(), wanted),
                "{} on {}",
                testing::text(&def),
                structure.literal()
            );
        }
    });
}

#[test]
fn work_on_many_threads_gives_the_plain_count() {
    let large =
        structure("random(9000, 3, 1) with L(x) := exists<=2 y. E(x,y) with { M: 5, 8000, 8999 }");
    for text in [
        "exists y in N3(x). M(y)",
        "exists>=2 y in N2(x). !E(x,y) & x != y & (L(y) | exists w in N1(y). M(w))",
    ] {
        let def = formula(text);
        let plain = large
            .universe()
            .filter(|&a| holds(&def, &large, &[a]))
            .count();
        assert_eq!(super::count(&def, &large, &budget()).unwrap(), plain.into());
    }
}

#[test]
fn the_kernel_places_pebbles_exactly_when_the_source_formula_holds() {
    cases(400, |rng| {
        let input = testing::Menu {
            atoms: 3,
            rank: 2,
            radius: 1,
            ..EVERYTHING
        }
        .formula(rng);
        let result =
            crate::forms::bsnf::constructed(&input, testing::degree(2), "g", &budget()).unwrap();
        for structure in structures(rng, &input.signature, testing::degree(2), 4, 60)
            .iter()
            .filter(|_| result.shape.pebbles.len() < 8)
        {
            let tuple = random_tuple(rng, structure, input.parameters.len());
            let wanted = holds(&input, structure, &tuple);
            assert_refined(&result.def, structure, &tuple, wanted);
        }
    });
}

/// Refinement gives the `wanted` value, with shared candidates and with each pebble's own.
fn assert_refined(def: &Def, structure: &Structure, tuple: &[Element], wanted: bool) {
    let shape = shape::Bsnf::check(&def.body).unwrap();
    for few_pebbles in [0, usize::MAX] {
        let found = super::refinement::place(def, &shape, structure, tuple, few_pebbles, &budget());
        assert_eq!(
            found.unwrap().is_some(),
            wanted,
            "{} on {} at {tuple:?}, from {few_pebbles} pebbles on",
            testing::text(def),
            structure.literal()
        );
    }
}

/// A matrix that no converter made, over the pebbles p and q and the free variable a.
pub fn random_matrix(rng: &mut Rng, depth: usize, atoms: &[&str]) -> String {
    let sign = testing::pick(rng, &["", "!"]);
    if depth == 0 {
        return format!("{sign}({})", testing::pick(rng, atoms));
    }
    let connective = testing::pick(rng, &[" & ", " | ", " | ", " <-> "]);
    let parts = [depth - 1, rng.below(depth)].map(|depth| random_matrix(rng, depth, atoms));
    format!("{sign}({})", parts.join(connective))
}

#[test]
fn refinement_agrees_with_the_plain_evaluator_on_any_matrix() {
    let atoms = [
        "z = p",
        "z = q",
        "z = p | z = q",
        "p = q",
        "q = a",
        "L(z)",
        "L(p)",
        "E(q,q)",
        "exists>=2 y in N1(z). E(z,y)",
        "E(z,p)",
        "dist(z,p) <= 2",
        "R(p,z,q)",
        "R(z,p,a)",
        "exists>=2 y in N1(z). y != q & !L(y)",
    ];
    cases(150, |rng| {
        let atoms = &atoms[..testing::pick(rng, &[9, 9, 11, 14])];
        let parts = [2, 3].map(|depth| random_matrix(rng, depth, atoms));
        let def = formula(&format!("exists p q. forall z. {}", parts.join(" & ")));
        let mut all = structures(rng, &def.signature, Class::ALL, 3, 6);
        all.extend([0, 1].map(|hubs| testing::sparse(rng, &def.signature, Class::ALL, hubs)));
        for structure in all.iter().filter(|structure| structure.size() <= 30) {
            let tuple = random_tuple(rng, structure, def.parameters.len());
            assert_refined(&def, structure, &tuple, holds(&def, structure, &tuple));
        }
    });
}

/// The normal form of `text` has the value of `text` on each structure.
fn assert_form_evaluates(text: &str, class: Class, literals: &[String]) {
    let input = formula(text);
    let form = crate::forms::bsnf::constructed(&input, class, "g", &budget()).unwrap();
    let mut values = Vec::new();
    for literal in literals {
        let large = structure(literal);
        let wanted = super::holds(&input, &large, &[], &budget()).unwrap();
        let found = placement::find(&form.def, &large, &[], &budget()).unwrap();
        assert_eq!(found.is_some(), wanted, "{text} on {literal}");
        values.push(wanted);
    }
    assert!(values.contains(&true) && values.contains(&false), "{text}");
}

#[test]
fn pebbles_are_placed_around_a_hub() {
    let stars = ["1,2,3", "0,1,2,3", "1"].map(|set| format!("star(300) with {{L: {set}}}"));
    let text = "forall x. exists>=2 y. L(y) & (x = y | !E(y,x) | !L(y) | L(x))";
    assert_form_evaluates(text, Class::ALL, &stars);
    let stars = ["1", "1,2"].map(|set| format!("2 * star(300) with {{L: {set}, 400, 401}}"));
    assert_form_evaluates("forall x. exists>=2 y. L(y) & !E(x,y)", Class::ALL, &stars);
}

#[test]
fn large_groups_are_counted_on_a_large_structure() {
    for count in [14, 20] {
        let chains = [count - 1, count, count + 1]
            .map(|ones| format!("chain(\"{}{}\")", "0".repeat(120), "1".repeat(ones)));
        assert_form_evaluates(&format!("exists={count} x. L(x)"), Class::ALL, &chains);
    }
}

#[test]
fn rare_witnesses_are_counted_around_a_hub() {
    let hubs = structure("(star(20) + path(9) + star(18)) with { L: 0, 2, 3, 22, 24, 25, 33 }");
    for count in ["exists", "exists>=2", "exists=3"] {
        for rest in ["!E(x,y)", "E(y,x)", "x != y", "exists w. E(x,w) & E(w,y)"] {
            let def = formula(&format!("{count} y in N2(x). L(y) & {rest}"));
            for a in hubs.universe() {
                let value = super::holds(&def, &hubs, &[a], &budget()).unwrap();
                assert_eq!(value, holds(&def, &hubs, &[a]), "{count} {rest} at {a}");
            }
        }
    }
}
