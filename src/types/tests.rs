use std::sync::Arc;

use super::enumerate::Space;
use super::shapes::Bounds;
use super::sketch::Sketch;
use super::{Survey, Type};
use crate::base::Set;
use crate::base::rng::Rng;
use crate::logic::{Class, Signature};
use crate::structure::{Element, Structure, for_each_tuple};
use crate::testing::{
    budget, cases, formula, holds, pick, random_structure, random_tuple, structure,
};

fn signature(atoms: &str) -> Arc<Signature> {
    Arc::new(formula(atoms).signature.clone())
}

fn random_setting(rng: &mut Rng) -> (Arc<Signature>, Class, u64, usize) {
    let signature = signature(pick(
        rng,
        &[
            "E(x,x)",
            "E(x,x)",
            "E(x,x) & L(x)",
            "R(x,x,x)",
            "E(x,x) & F(x,x) & R(x,x,x)",
        ],
    ));
    (
        signature,
        Class {
            degree: Some(1 + rng.below(5) as u64),
            graphs: rng.below(2) == 0,
        },
        rng.below(4) as u64,
        1 + rng.below(3),
    )
}

fn type_of(
    structure: &Structure,
    centres: &[Element],
    radius: u64,
    signature: &Arc<Signature>,
) -> Type {
    Type::of(structure, centres, radius, signature, &budget().meter()).unwrap()
}

fn renamed(structure: &Structure, map: &[Element]) -> Structure {
    structure.relations().fold(
        Structure::numbered(structure.size()),
        |whole, (name, relation)| {
            whole.with(
                name,
                relation.arity(),
                relation
                    .entries()
                    .into_iter()
                    .map(|a| map[a as usize])
                    .collect(),
            )
        },
    )
}

#[test]
fn renaming_elements_changes_no_type() {
    cases(3000, |rng| {
        let (signature, class, radius, centres) = random_setting(rng);
        let size = 1 + rng.below(14);
        let original = random_structure(rng, &signature, class, size);
        let tuple = random_tuple(rng, &original, centres);
        let mut map = original.universe().collect::<Vec<_>>();
        rng.shuffle(&mut map);
        let image: Vec<Element> = tuple.iter().map(|&a| map[a as usize]).collect();
        assert_eq!(
            type_of(&original, &tuple, radius, &signature),
            type_of(&renamed(&original, &map), &image, radius, &signature)
        );
    });
}

#[test]
fn renaming_changes_no_type_of_a_symmetric_graph() {
    cases(20, |rng| {
        for text in [
            "petersen()",
            "complete(30)",
            "star(1000)",
            "grid(5,5)",
            "cycle(40)",
            "path(6) with E(x,y) := dist(x,y) > 1",
        ] {
            let original = structure(text);
            let signature = signature("E(x,x)");
            let centre = rng.below(original.size()) as Element;
            let mut map = original.universe().collect::<Vec<_>>();
            rng.shuffle(&mut map);
            assert!(
                type_of(&original, &[centre], 99, &signature)
                    == type_of(
                        &renamed(&original, &map),
                        &[map[centre as usize]],
                        99,
                        &signature
                    )
            );
        }
    });
}

#[test]
fn keys_are_equal_exactly_when_brute_force_finds_an_isomorphism() {
    cases(1500, |rng| {
        let (signature, class, radius, centres) = random_setting(rng);
        let whole = random_structure(rng, &signature, class, 5);
        let tuples = [0; 2].map(|_| random_tuple(rng, &whole, centres.min(2)));
        let [a, b] = tuples.each_ref().map(|tuple| {
            Survey::new(&whole, &signature)
                .around(tuple, radius)
                .clone()
        });
        let left = a.structure(&signature);
        let right = b.structure(&signature);
        let mut found = false;
        for_each_tuple(a.size(), a.size(), |map| {
            let keeps_centres = a
                .centres()
                .iter()
                .map(|&c| map[c as usize])
                .eq(b.centres().iter().copied());
            found = keeps_centres
                && map.iter().collect::<Set<_>>().len() == map.len()
                && renamed(&left, map) == right;
            Ok(!found)
        })
        .unwrap();
        assert_eq!(
            type_of(&whole, &tuples[0], radius, &signature)
                == type_of(&whole, &tuples[1], radius, &signature),
            found
        );
    });
}

#[test]
fn a_type_formula_holds_exactly_of_the_tuples_that_realise_it() {
    cases(400, |rng| {
        let (signature, class, radius, centres) = random_setting(rng);
        let whole = random_structure(rng, &signature, class, 7);
        let ty = type_of(
            &whole,
            &random_tuple(rng, &whole, centres.min(2)),
            radius,
            &signature,
        );
        let def = ty.formula().unwrap();
        assert!(crate::logic::shape::local_radius(&def.body, &def.parameters).unwrap() <= radius);
        for_each_tuple(whole.size(), centres.min(2), |tuple| {
            assert_eq!(
                holds(&def, &whole, tuple),
                type_of(&whole, tuple, radius, &signature) == ty,
                "{} at {tuple:?}",
                whole.literal()
            );
            Ok(true)
        })
        .unwrap();
    });
}

#[test]
fn the_listed_types_are_distinct_as_many_as_counted_and_miss_none() {
    for (atoms, graphs, degree, radius, centres) in [
        ("E(x,x)", false, 2, 1, 1),
        ("E(x,x)", true, 3, 2, 1),
        ("E(x,x)", true, 2, 1, 3),
        ("E(x,x) & L(x)", true, 2, 1, 2),
        ("E(x,x) & F(x,x)", true, 3, 1, 1),
        ("R(x,x,x)", false, 1, 1, 1),
        ("R(x,x,x)", false, 2, 0, 2),
        ("L(x) & M(x)", false, 3, 2, 3),
    ] {
        let signature = signature(atoms);
        let meter = budget().meter();
        let mut all = Set::default();
        let mut listed = 0u32;
        let space = Space::new(
            &signature,
            graphs,
            Bounds {
                degree,
                radius,
                centres,
            },
        );
        space
            .for_each(&meter, |ty| {
                listed += 1;
                Ok(all.insert(ty))
            })
            .unwrap();
        assert_eq!(
            (space.count(&meter).unwrap(), listed),
            (listed.into(), all.len() as u32),
            "{atoms}"
        );
        cases(100, |rng| {
            let whole = random_structure(
                rng,
                &signature,
                Class {
                    degree: Some(degree),
                    graphs,
                },
                9,
            );
            assert!(
                all.contains(&type_of(
                    &whole,
                    &random_tuple(rng, &whole, centres),
                    radius,
                    &signature
                )),
                "{atoms}"
            );
        });
    }
}

#[test]
fn a_triple_covers_its_three_edges() {
    // On three centres: 1 + 3·1 ways to coincide with 2 and 256 types each, and all 2^27 relations
    // on distinct ones.
    let space = Space::new(
        &signature("R(x,x,x)"),
        false,
        Bounds {
            degree: 2,
            radius: 0,
            centres: 3,
        },
    );
    assert_eq!(
        space.count(&budget().meter()).unwrap(),
        (2u32 + 3 * 256 + (1 << 27)).into()
    );
}

#[test]
fn paths_cycles_and_trees_are_drawn_as_such() {
    for (text, centre, radius, picture) in [
        ("chain(\"00100\")", 2, 1, "◌→●L→◌"),
        ("dicycle(3)", 0, 1, "●→◌→◌→(●)"),
        ("graph { 0-1-4, 0-2, 0-3 }", 0, 2, "●\n├─○\n├─○\n└─○─◌"),
        (
            "complete(4)",
            0,
            1,
            "●0; ◌ 1 2 3; E: 0─1 0─2 0─3 1─2 1─3 2─3",
        ),
    ] {
        let whole = structure(text);
        let ty = type_of(&whole, &[centre], radius, &Arc::new(whole.signature()));
        assert_eq!(Sketch::of_type(&ty).text(), picture);
    }
}
