use super::{image, spread};
use crate::base::rng::Rng;
use crate::eval::fast::with_query;
use crate::eval::tuning::{LANES, WORDS_PER_THREAD};
use crate::logic::Def;
use crate::structure::{Adjacency, Bits, Element, Structure};
use crate::testing::{self, budget, cases, formula, holds, pick};

/// A formula in the variables `v0` to `v{last}`, with each quantifier under a guard.
/// If it is for the `plain` evaluator, the balls are written out, which makes that quick.
fn local_formula(rng: &mut Rng, last: usize, depth: usize, plain: bool) -> String {
    let sign = pick(rng, &["", "!"]);
    let [a, b, c] = [last, rng.below(last + 1), rng.below(last + 1)].map(|i| format!("v{i}"));
    let text = match if depth == 0 { 0 } else { 1 + rng.below(5) } {
        0 => pick(
            rng,
            &[
                format!("L({b})"),
                format!("{a} = {b}"),
                format!("E({a},{b})"),
                format!("F({b},{a})"),
                format!("R({a},{b},{c})"),
                format!("dist({a},{b}) <= 1"),
                format!("dist({b},{c}) <= 2"),
            ],
        ),
        1 | 2 => [depth - 1, rng.below(depth)]
            .map(|depth| local_formula(rng, last, depth, plain))
            .join(pick(rng, &[" & ", " | ", " <-> "])),
        _ => {
            let quantifier = pick(rng, &["exists", "exists", "exists>=2", "exists=2"]);
            let y = format!("v{}", last + 1);
            let (radius, guard) = pick(
                rng,
                &[
                    (1, format!("E({b},{y})")),
                    (1, format!("F({y},{b})")),
                    (1, format!("F({b},{y})")),
                    (2, format!("dist({b},{y}) <= 2")),
                ],
            );
            let ball = format!(" in N{radius}({b})");
            let body = local_formula(rng, last + 1, depth - 1, plain);
            let range = if plain { &ball } else { "" };
            format!("{quantifier} {y}{range}. {guard} & {body}")
        }
    };
    format!("{sign}({text})")
}

/// One formula, as the fast and the plain evaluator get it.
fn two_spellings(rng: &mut Rng, start: &str, last: usize, depth: usize) -> [Def; 2] {
    let seed = rng.below(1 << 30) as u64;
    [false, true].map(|plain| {
        let rest = local_formula(&mut Rng::new(seed), last, depth, plain);
        formula(&format!("{start} & {rest}"))
    })
}

/// A small structure with long rows, or one that takes more than one batch.
fn random_structure(rng: &mut Rng) -> Structure {
    let all = formula("L(x) & E(x,x) & F(x,x) & R(x,x,x)");
    let (size, degree) = pick(rng, &[(12, 7), (64, 4), (LANES, 2), (LANES + 70, 3)]);
    testing::random_structure(rng, &all.signature, testing::degree(degree), size)
}

fn assert_same_set(fast: &Def, plain: &Def, structure: &Structure) {
    let found = with_query(fast, structure, &budget(), |query| {
        let local = query.stage.localize(query.term)?;
        query.compiler.set(local, query.variables[0])
    });
    let wanted = structure
        .universe()
        .filter(|&a| holds(plain, structure, &[a]));
    assert!(
        found.unwrap().iter().eq(wanted),
        "{} on {}",
        testing::text(fast),
        structure.literal()
    );
}

#[test]
fn a_batch_finds_the_elements_that_the_plain_evaluator_does() {
    cases(150, |rng| {
        let [fast, plain] = two_spellings(rng, "v0 = v0", 0, 4);
        assert_same_set(&fast, &plain, &random_structure(rng));
    });
}

#[test]
fn a_batch_counts_the_tuples_that_the_plain_evaluator_does() {
    cases(60, |rng| {
        let [fast, plain] = two_spellings(rng, "dist(v0,v1) <= 2", 1, 2);
        let structure = random_structure(rng);
        let partners = |a: Element| {
            let near = structure.gaifman().ball(&[a], 2).into_iter();
            near.filter(|&b| holds(&plain, &structure, &[a, b])).count()
        };
        assert_eq!(
            crate::eval::count(&fast, &structure, &budget()).unwrap(),
            structure.universe().map(partners).sum::<usize>().into(),
            "{} on {}",
            testing::text(&fast),
            structure.literal()
        );
    });
}

#[test]
fn each_lane_keeps_its_own_value_of_a_deep_test() {
    cases(20, |rng| {
        // A walk from v1 that never meets v0. It is asked again for each w.
        let step = |rest: String, i: usize| {
            let label = pick(rng, &["true", "true", "!L(v0)", "!F(v0,v1)"]);
            let next = i + 1;
            format!("exists v{next} in N1(v{i}). v{next} != v0 & ({label} <-> {rest})")
        };
        let walk = (1..5).rev().fold("E(v5,v1)".into(), step);
        let def = formula(&format!(
            "exists=2 v1 in N1(v0). exists=2 w in N1(v1). (E(w,v0) <-> {walk})"
        ));
        let structure = testing::random_structure(rng, &def.signature, testing::degree(3), 30);
        assert_same_set(&def, &def, &structure);
    });
}

#[test]
fn a_set_spreads_as_a_search_from_it_does() {
    cases(40, |rng| {
        let size = pick(rng, &[1, 70, 1000, 64 * WORDS_PER_THREAD + 999]);
        let mut some = |counts: &[usize]| {
            let count = pick(rng, counts);
            Vec::from_iter((0..count).map(|_| rng.below(size) as Element))
        };
        let ends = some(&[size, 3 * size, 6 * size]);
        let members = some(&[0, 1, 5, size / 20, size]);
        let rows = Adjacency::build(size, |join| {
            ends.as_chunks().0.iter().for_each(|&[a, b]| join(a, b));
        });
        let set = Bits::of(size, members.iter().copied());
        let next = members.iter().flat_map(|&a| rows.of(a)).copied();
        assert_eq!(image(&rows, &set, &budget()).unwrap(), Bits::of(size, next));
        for radius in [0, 1, 2, 7, u64::MAX] {
            assert_eq!(
                spread(&rows, &set, radius, &budget()).unwrap(),
                Bits::of(size, rows.ball(&members, radius))
            );
        }
    });
}

#[test]
fn rare_labels_and_early_searches_give_the_plain_sets() {
    cases(60, |rng| {
        let all = formula("E(x,x) & F(x,x) & R(x,x,x)");
        let bare = testing::random_structure(rng, &all.signature, testing::degree(3), 400);
        let labels: Vec<String> = (0..=rng.below(6))
            .map(|_| rng.below(400).to_string())
            .collect();
        let literal = format!("{} with {{ L: {} }}", bare.literal(), labels.join(", "));
        let structure = testing::structure(&literal);
        let near = pick(rng, &["", "!"]).to_string()
            + "(exists a in N1(v0). E(v0,a) & exists b in N2(a). L(b) & !F(v0,b))";
        let start = pick(rng, &["v0 = v0", &near, "(exists<=1 a in N2(v0). L(a))"]);
        let [fast, plain] = two_spellings(rng, start, 0, 2);
        assert_same_set(&fast, &plain, &structure);
        let wanted = (structure.universe()).filter(|&a| holds(&plain, &structure, &[a]));
        let wanted = wanted.count() as u64;
        for enough in [1, 3, wanted, wanted + 1] {
            let found = with_query(&fast, &structure, &budget(), |query| {
                let local = query.stage.localize(query.term)?;
                query
                    .compiler
                    .count_up_to(local, query.variables[0], enough)
            });
            assert_eq!(
                found.unwrap(),
                enough.min(wanted),
                "{}",
                testing::text(&fast)
            );
        }
    });
}
