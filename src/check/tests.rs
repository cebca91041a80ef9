use super::placement;
use crate::logic::{Class, Def, shape};
use crate::testing::{self, EVERYTHING, budget, cases, formula, holds, random_tuple, structure, structures};

#[test]
fn sat_agrees_with_the_plain_evaluator_and_its_placement_works() {
    cases(500, |rng| {
        let matrix = testing::Menu { free: 3, ..EVERYTHING }.formula(rng);
        let def = Def::new("f", None, matrix.body.clone().exists(&["b".into(), "c".into()]).unwrap()).unwrap();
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
                let mut values =
                    def.parameters.iter().chain(&pebbles).zip(tuple.into_iter().chain(placement)).collect();
                assert!(super::plain::Evaluator::new(&structure, &budget()).truth(rest, &mut values).unwrap());
            }
        }
    });
}

#[test]
fn a_group_larger_than_its_kind_is_refuted() {
    let output = crate::convert::bsnf::convert(&formula("exists>=25 x. L(x)"), Class::ALL, "g", &budget()).unwrap().def;
    for (labels, value) in [(24, false), (25, true)] {
        let labelled = structure(&format!("chain(\"{}0000\")", "1".repeat(labels)));
        assert_eq!(placement::find(&output, &labelled, &[], &budget()).unwrap().is_some(), value);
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
        ("exists x y. dist(x,y) > 1", "{ a, b, c; R: (a,b,c) }", false),
        ("exists x. L(x) & (forall x. exists x in N1(x). !L(x))", "chain(\"010\")", true),
        ("forall y. out(y) where out(x) := exists y. E(x,y) & x != y", "dicycle(3)", true),
    ] {
        assert_eq!(holds(&formula(text), &structure(literal), &[]), value, "{text} on {literal}");
    }
}

#[test]
fn the_fast_evaluator_agrees_with_the_plain_one() {
    cases(1500, |rng| {
        let def = testing::Menu { rank: 4, atoms: 7, ..EVERYTHING }.formula(rng);
        for structure in structures(rng, &def.signature, testing::degree(3), 5, 9) {
            let tuple = random_tuple(rng, &structure, def.parameters.len());
            let value = super::fast::holds(&def, &structure, &tuple, &budget()).unwrap();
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
        let input = testing::Menu { rank: 2, radius: 5, ..EVERYTHING }.formula(rng);
        assert!(testing::assert_preserved(rng, &input, |input| Ok((
            crate::logic::expand::expand(input, &budget().meter())?,
            testing::degree(2)
        ))));
    });
}
