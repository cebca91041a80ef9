use super::gap::Gap;
use super::outline::{Bounds, Rest};
use super::{Plan, elimination, guess, placed, with_plan};
use crate::base::rng::Rng;
use crate::eval::tests::random_matrix;
use crate::logic::shape::Bsnf;
use crate::logic::{Class, Def};
use crate::structure::{Element, Structure, for_each_tuple};
use crate::term::node::Term;
use crate::testing::{self, budget, cases, formula, holds, pick, structure, structures};

type Tuples = Vec<Vec<Element>>;

fn plain_answers(def: &Def, structure: &Structure) -> Tuples {
    let mut found = Vec::new();
    for_each_tuple(structure.size(), def.parameters.len(), |tuple| {
        found.extend(holds(def, structure, tuple).then(|| tuple.to_vec()));
        Ok(true)
    })
    .unwrap();
    found
}

fn collect(into: &mut Tuples) -> impl FnMut(&[Element]) -> crate::base::Result<bool> {
    |tuple| {
        into.push(tuple.to_vec());
        Ok(true)
    }
}

/// The count and the answers are the `wanted` ones. Each bound is checked on its own too, since the
/// solver may make up for a wrong one.
fn assert_answers(rng: &mut Rng, def: &Def, structure: &Structure, wanted: &Tuples) {
    let shape = Bsnf::check(&def.body).unwrap();
    let place = format!("{} on {}", testing::text(def), structure.literal());
    with_plan(def, &shape, structure, &budget(), |plan| {
        let mut listed = Vec::new();
        plan.list(&mut collect(&mut listed))?;
        assert_eq!(&listed, wanted, "{place}");
        assert_eq!(plan.count()?, wanted.len().into(), "{place}");
        let answers = |term: Term| {
            let mut found = Vec::new();
            plan.query
                .about(term)
                .list(&mut collect(&mut found))
                .unwrap();
            found
        };
        let is_within = |some: &Tuples, all: &Tuples| some.iter().all(|own| all.contains(own));
        let matrix = plan.matrix;
        let placement = testing::random_tuple(rng, structure, shape.pebbles.len());
        let served = |term: Term| placed::served(matrix, plan.query.compiler, term, &placement);
        let outline = elimination::outline(matrix, matrix.term, rng.below(3))?;
        let guessed = |rest: &Rest| served(guess::without_searches(matrix, rest.matrix)?);
        for lower in [served(matrix.term)?, outline.filled(matrix, guessed)?] {
            assert!(is_within(&answers(lower), wanted), "{placement:?}: {place}");
        }
        let necessary = matrix.everywhere(matrix.without_pebbles()?)?;
        let consequence = outline.filled(matrix, |rest| elimination::consequence(matrix, rest))?;
        for upper in [necessary, consequence] {
            assert!(is_within(wanted, &answers(upper)), "upper: {place}");
        }
        // The solver alone, which the other steps leave little to do on a small structure.
        let gap = Gap::new(plan.query, matrix);
        let mut alone = Plan { gap, ..*plan };
        for _ in 0..3 {
            if !def.parameters.is_empty() && !alone.gap.is_closed() {
                alone.solve()?;
            }
        }
        let Bounds { lower, upper } = alone.gap.bounds();
        assert!(is_within(&answers(lower), wanted), "solved lower: {place}");
        assert!(is_within(wanted, &answers(upper)), "solved upper: {place}");
        Ok(())
    })
    .unwrap();
}

/// The form with this matrix has its plain answers, on one element too.
fn assert_matrix(rng: &mut Rng, pebbles: &str, matrix: &str) {
    let def = formula(&format!("exists {pebbles}. forall z. {matrix}"));
    let mut all = structures(rng, &def.signature, Class::ALL, 3, 5);
    all.push(testing::random_structure(
        rng,
        &def.signature,
        Class::ALL,
        1,
    ));
    for structure in all.iter().filter(|structure| structure.size() <= 5) {
        assert_answers(rng, &def, structure, &plain_answers(&def, structure));
    }
}

#[test]
fn any_matrix_has_its_plain_answers() {
    let atoms = [
        "z = p",
        "z = q | z = r",
        "z = p | z = q | z = r",
        "p = q",
        "q = r",
        "r = a",
        "z = a",
        "L(z)",
        "L(a)",
        "L(p) & L(q)",
        "E(r,r)",
        "E(a,z)",
        "E(q,b)",
        "exists>=2 y in N1(z). E(z,y) | p = r",
        "E(p,r)",
        "E(z,p)",
        "dist(z,q) <= 2",
        "R(p,z,r)",
        "R(z,p,a)",
        "exists>=2 y in N1(z). y != q & !L(y)",
    ];
    cases(100, |rng| {
        let atoms = &atoms[..pick(rng, &[10, 14, 14, 20])];
        let parts = [1, 2, 2].map(|depth| random_matrix(rng, depth, atoms));
        assert_matrix(rng, "p q r", &parts.join(" & "));
    });
}

/// The rules of a group of the given pebbles, of which some are left out or changed.
fn damaged_group(rng: &mut Rng, pebbles: &[&str]) -> String {
    let kinds = [
        "true",
        "L(#)",
        "!E(a,#)",
        "L(#) & !E(#,b)",
        "!R(a,#,#)",
        "!E(#,s)",
    ];
    let usual = pick(rng, &kinds);
    let mut rules = vec!["true".to_string()];
    let mut seats = vec![format!("!({})", pick(rng, &kinds).replace('#', "z"))];
    let gaps = pick(rng, &[2, 10]);
    for (i, pebble) in pebbles.iter().enumerate() {
        let kind = if rng.below(12) == 0 {
            pick(rng, &kinds)
        } else {
            usual
        };
        rules.push(kind.replace('#', pebble));
        seats.extend((rng.below(12) > 0).then(|| format!("z = {pebble}")));
        for other in &pebbles[..i] {
            rules.extend((rng.below(gaps) > 0).then(|| format!("{other} != {pebble}")));
        }
    }
    rules.extend((rng.below(3) > 0).then(|| format!("({})", seats.join(" | "))));
    rules.join(" & ")
}

#[test]
fn damaged_groups_have_their_plain_answers() {
    let groups: [&[&str]; 4] = [&["p", "q", "r"], &["p", "q", "r", "s"], &["r", "s"], &["p"]];
    cases(60, |rng| {
        let [first, second] = [2, 4].map(|choices| {
            let pebbles = pick(rng, &groups[..choices]);
            damaged_group(rng, pebbles)
        });
        let matrix = match rng.below(5) {
            0 => format!("({first}) | (L(a) & {second})"),
            1 => format!("(p != s & {first}) | (p = s & {second})"),
            2 => format!("{first} & {second}"),
            _ => first,
        };
        assert_matrix(rng, "p q r s", &matrix);
    });
}

#[test]
fn a_ring_of_five_rivals_needs_three_elements() {
    let ring = "p != q & q != r & r != s & s != t & t != p & E(a,p) & E(a,q) & E(a,r) & E(a,s)";
    let def = formula(&format!("exists p q r s t. forall z. {ring} & E(a,t)"));
    let count = crate::eval::count(&def, &structure("path(4) + cycle(3)"), &budget());
    assert_eq!(count.unwrap(), 0u8.into());
    let fork = structure("{ a, b, c, d; E: (a,b), (a,c), (a,d), (b,c), (b,d) }");
    assert_eq!(
        crate::eval::count(&def, &fork, &budget()).unwrap(),
        1u8.into()
    );
}

#[test]
fn converted_forms_have_the_answers_of_their_inputs() {
    cases(150, |rng| {
        let menu = testing::Menu {
            atoms: 4,
            rank: 2,
            radius: 1,
            free: 2,
            ..testing::EVERYTHING
        };
        let input = menu.formula(rng);
        let class = testing::degree(2);
        let form = crate::forms::bsnf::constructed(&input, class, "g", &budget()).unwrap();
        if (2..8).contains(&form.shape.pebbles.len()) {
            for structure in structures(rng, &input.signature, class, 3, 9) {
                assert_answers(
                    rng,
                    &form.def,
                    &structure,
                    &plain_answers(&input, &structure),
                );
            }
        }
    });
}

fn form_of(text: &str) -> (Def, Def) {
    let input = formula(text);
    let form = crate::forms::bsnf::constructed(&input, Class::ALL, "g", &budget());
    (input, form.unwrap().def)
}

#[test]
fn groups_and_cases_leave_no_pebble_around_the_centre() {
    for text in [
        "L(x) & exists>=3 y. P(y) & !E(x,y)",
        "exists=12 y. L(y) & dist(x,y) > 2",
        "(L(x) & exists>=3 y. P(y)) | (P(x) & !exists>=3 y. L(y))",
        "(exists>=2 z. L(z) & !E(x,z)) <-> (exists>=3 z. P(z) & dist(y,z) > 1)",
    ] {
        let (_, form) = form_of(text);
        let shape = Bsnf::check(&form.body).unwrap();
        with_plan(&form, &shape, &structure("path(20)"), &budget(), |plan| {
            let outline = elimination::outline(plan.matrix, plan.matrix.term, 0)?;
            let is_counted = |rest: &Rest| !plan.matrix.has_pebbles(rest.matrix);
            assert!(outline.rests.iter().all(is_counted), "{text}");
            Ok(())
        })
        .unwrap();
    }
}

/// Each formula on a cycle with few, clustered and many witnesses.
#[test]
fn no_tuple_of_a_large_structure_is_solved_alone() {
    for text in [
        "P(x) & forall y. E(x,y) -> exists>=2 w. L(w) & dist(y,w) > 1",
        "forall y. P(y) -> exists>=2 w. L(w) & !E(y,w) & !E(x,w)",
        "L(x) | forall y. dist(x,y) > 1 -> exists<=1 w. L(w) & !E(y,w)",
        "P(v) & forall y. E(x,y) -> exists>=2 w. L(w) & !E(y,w)",
    ] {
        let (input, form) = form_of(text);
        let shape = Bsnf::check(&form.body).unwrap();
        assert!(shape.pebbles.len() > 2, "{text}");
        for labels in ["5", "5, 60", "5, 6, 7", "5, 60, 61, 90, 130"] {
            let large = structure(&format!(
                "cycle(150) with {{ L: {labels} }} with P(x) := !L(x)"
            ));
            let wanted = crate::eval::count(&input, &large, &budget()).unwrap();
            with_plan(&form, &shape, &large, &budget(), |plan| {
                assert!(plan.gap.is_closed(), "{text} with {labels}");
                assert_eq!(plan.count()?, wanted, "{text} with {labels}");
                Ok(())
            })
            .unwrap();
        }
    }
}

#[test]
fn guesses_serve_all_tuples_where_witnesses_abound() {
    let large = structure("cycle(150) with { L: 0, 20, 40, 60, 80, 100, 120, 140 }");
    for text in [
        "forall y. E(x,y) -> exists>=2 w. L(w) & dist(y,w) > 1",
        "forall y. L(y) -> exists>=2 w. L(w) & !E(y,w) & !E(x,w)",
    ] {
        let (_, form) = form_of(text);
        let shape = Bsnf::check(&form.body).unwrap();
        with_plan(&form, &shape, &large, &budget(), |plan| {
            let gap = Gap::new(plan.query, plan.matrix);
            let mut guessing = Plan { gap, ..*plan };
            let mut outline = guessing.outline()?;
            for rest in 0..outline.rests.len() {
                guessing.guess(&mut outline, rest)?;
            }
            assert!(guessing.gap.is_closed(), "{text}");
            assert_eq!(guessing.count()?, 150u8.into(), "{text}");
            Ok(())
        })
        .unwrap();
    }
}
