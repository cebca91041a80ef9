//! The rules that compete with others, each made to give the result.

use super::candidates::Strategy;
use super::{Request, choose, constructed, prefix};
use crate::base::Result;
use crate::base::rng::Rng;
use crate::base::rounds::Rounds;
use crate::eval::holds_as_written;
use crate::locality::ask::Asking;
use crate::locality::known;
use crate::locality::localize::Localizer;
use crate::logic::{Class, Def, Name};
use crate::term::arena::Arena;
use crate::term::read;
use crate::term::write::TermWriter;
use crate::testing::{
    self, EVERYTHING, Scale, assert_preserved, cases, check, degree, formula, pick, structure,
};

/// The conversion with no rival to the asking rule.
fn by_asking(input: &Def) -> Result<(Def, Class)> {
    let request = Request {
        steps: 100_000,
        ..Request::new(input, Class::ALL, "g")
    };
    let arena = Arena::new(Class::ALL, testing::budget().meter());
    let rule = Asking::default();
    let stage = Localizer::new(&arena, &rule);
    let rounds = Rounds::default();
    let strategies = [Strategy::read(request, &stage, &rounds)?];
    let contenders = choose::plans(request, &strategies, &rounds)?;
    let whole = choose::winner(request, &strategies, contenders)?.whole;
    let names = prefix::names(input, &arena, &strategies[0].free, &whole);
    let body = prefix::prefixed(TermWriter::new(&arena, names.clone()), &names, &whole)?;
    Ok((input.with_body("g", body)?, Class::ALL))
}

fn converted(input: &Def) -> Result<(Def, Class)> {
    constructed(input, Class::ALL, "g", &testing::budget()).map(|form| (form.def, form.class))
}

fn assert_kept(rng: &mut Rng, text: &str, convert: fn(&Def) -> Result<(Def, Class)>) {
    let input = formula(text);
    assert_preserved(rng, &input, convert);
    if rng.below(4) == 0 {
        check(rng, &input, Scale::Large, convert);
    }
}

/// A condition on w.
fn kind(rng: &mut Rng) -> &'static str {
    let kinds = [
        "true",
        "L(w)",
        "!E(w,w)",
        "(exists v. E(w,v))",
        "L(w) & w != a",
    ];
    pick(rng, &kinds)
}

/// A condition that holds if w is far from `x`.
fn apart(rng: &mut Rng, x: &str) -> String {
    let ways = [
        "@ != w",
        "!E(@,w)",
        "!E(w,@) & @ != w",
        "dist(@,w) > 1",
        "!(exists v. R(@,w,v))",
    ];
    pick(rng, &ways).replace('@', x)
}

#[test]
fn asking_keeps_the_meaning_of_any_formula() {
    cases(200, |rng| {
        let input = EVERYTHING.formula(rng);
        assert_preserved(rng, &input, by_asking);
    });
}

#[test]
fn a_chain_of_kinds_is_served_by_one_group() {
    cases(60, |rng| {
        let guard = pick(rng, &["", "M(x) ->", "E(x,x) |"]);
        let link = pick(
            rng,
            &[
                "true",
                "(L(x) -> M(w))",
                "(L(x) <-> M(w))",
                "(L(x) -> M(w)) & (M(x) -> M(w) & K(w))",
                "(L(x) -> M(w)) & (M(x) -> K(w))",
            ],
        );
        let body = format!("{} & {link} & {}", kind(rng), apart(rng, "x"));
        assert_kept(
            rng,
            &format!("forall x. {guard} exists w. {body}"),
            by_asking,
        );
    });
}

#[test]
fn two_elements_find_a_common_witness() {
    cases(40, |rng| {
        let guard = pick(rng, &["", "", "M(x) & M(y) ->", "M(x) ->", "E(x,y) ->"]);
        let first = apart(rng, "x");
        let second = [first.replace("(x,", "(y,"), apart(rng, "y")];
        let body = format!("{} & {first} & {}", kind(rng), pick(rng, &second));
        assert_kept(
            rng,
            &format!("forall x y. {guard} exists w. {body}"),
            by_asking,
        );
    });
}

#[test]
fn a_pair_loses_only_cases_that_others_cover() {
    cases(150, |rng| {
        let sides = [
            "L(@)",
            "!L(@)",
            "M(@)",
            "(L(@) & M(@))",
            "(exists v. E(@,v))",
        ];
        let mut side = |x: &str| pick(rng, &sides).replace('@', x);
        let (a, b, c, d) = (side("x"), side("w"), side("x"), side("w"));
        let mirror = format!("{} & {}", a.replace('x', "w"), b.replace('w', "x"));
        let mirror = mirror.replace("ewists", "exists");
        let other = pick(rng, &[mirror, format!("{c} & {d}")]);
        let sign = pick(rng, &["", "!"]);
        let guard = pick(rng, &["true", "true", "K(x)", "K(x) & K(w)"]);
        let body = format!("{guard} & ({a} & {b} | {other}) & {}", apart(rng, "x"));
        assert_kept(rng, &format!("{sign}exists x w. {body}"), by_asking);
    });
}

#[test]
fn several_witnesses_are_tallied() {
    cases(50, |rng| {
        let guard = pick(rng, &["", "M(x) ->"]);
        let near = pick(rng, &["", "", "| E(w,x) & M(w)"]);
        let body = format!("{} & {} {near}", kind(rng), apart(rng, "x"));
        let k = 2 + rng.below(2);
        assert_kept(
            rng,
            &format!("forall x. {guard} exists>={k} w. {body}"),
            by_asking,
        );
    });
}

/// A margin that is too narrow shows only at exact distances.
#[test]
fn asked_pebbles_miss_no_witness_on_a_path() {
    for (input, most_labels) in [
        ("forall x. M(x) -> exists w. L(w) & dist(x,w) > 1", 3),
        ("forall x. M(x) -> exists>=2 w. L(w) & dist(x,w) > 1", 4),
        (
            "!exists x. M(x) & L(x) & !exists w. L(w) & dist(x,w) > 1",
            3,
        ),
        (
            "forall x y. exists w. L(w) & dist(x,w) > 1 & dist(y,w) > 1",
            3,
        ),
    ] {
        let input = formula(input);
        let output = by_asking(&input).unwrap().0;
        let middles = if input.signature.arity("M").is_some() {
            4
        } else {
            1
        };
        for set in (0..1u32 << 7).filter(|set| set.count_ones() <= most_labels) {
            let labels: Vec<_> = (0..7).filter(|a| set >> a & 1 == 1).collect();
            let path = structure("path(7)").with(&Name::from("L"), 1, labels);
            for x in 0..middles {
                let path = path.clone().with(&Name::from("M"), 1, vec![x]);
                assert_eq!(
                    holds_as_written(&output, &path, &[], &testing::budget()).unwrap(),
                    testing::holds(&input, &path, &[]),
                    "{} on {}",
                    testing::text(&input),
                    path.literal()
                );
            }
        }
    }
}

#[test]
fn a_small_world_is_read_inside_one_ball() {
    cases(60, |rng| {
        let near = pick(
            rng,
            &[
                "x = y | E(x,y) | E(y,x)",
                "dist(x,y) <= 2",
                "x = y | (exists v. R(x,y,v))",
                "dist(x,y) <= 1 | (exists v. E(x,v) & E(y,v))",
            ],
        );
        let rest = pick(
            rng,
            &[
                "true",
                "exists>=3 x. L(x)",
                "dist(a,b) > 1",
                "(exists x. L(x)) <-> (exists x. forall y. E(x,y) | x = a)",
                "forall x. exists>=2 y. !E(x,y)",
            ],
        );
        let text = format!("(forall x y. {near}) & ({rest})");
        let form = constructed(&formula(&text), Class::ALL, "g", &testing::budget()).unwrap();
        assert!(form.shape.pebbles.len() <= 1, "{text}");
        assert_kept(rng, &text, converted);
    });
}

#[test]
fn a_known_element_lowers_a_threshold() {
    let discounted = |input: &Def| {
        let arena = Arena::new(Class::ALL, testing::budget().meter());
        let (term, free) = read::with_constants(&arena, input)?;
        let names = free.into_iter().zip(input.parameters.iter().cloned());
        let body = TermWriter::new(&arena, names.collect())
            .formula(known::discount(&arena, term)?.term)?;
        Ok((input.with_body("g", body)?, Class::ALL))
    };
    cases(100, |rng| {
        let kind = pick(
            rng,
            &["L(@)", "(exists v. E(@,v))", "R(@,b,@)", "L(@) & @ != b"],
        );
        let known = kind.replace('@', "a");
        let more = pick(rng, &["true", "L(b)", "L(b) & a != b", "!L(b)"]);
        let count = pick(
            rng,
            &["exists>=2", "exists>=3", "exists=2", "M(a) <-> exists<=2"],
        );
        let claim = format!("{count} x. {}", kind.replace('@', "x"));
        assert_kept(rng, &format!("{known} & {more} & ({claim})"), discounted);
    });
}

#[test]
fn each_rule_makes_its_saving() {
    for (input, pebbles, radius) in [
        ("forall x y. x = y | E(x,y) | F(y,x)", 1, 1),
        ("forall x. exists y. dist(x,y) > 3", 2, 6),
        ("forall x. exists y. x != y & (L(x) -> M(y))", 2, 0),
        ("forall x y. exists w. !F(w,x) & !F(w,y) & M(w)", 4, 9),
        ("L(a) & exists>=3 x. L(x)", 2, 0),
        ("L(a) & L(b) & a != b & exists<=3 x. L(x)", 1, 0),
    ] {
        let form = constructed(&formula(input), degree(3), "g", &testing::budget()).unwrap();
        let shape = form.shape;
        assert_eq!(
            (shape.pebbles.len(), shape.radius),
            (pebbles, radius),
            "{input}"
        );
    }
}

#[test]
fn a_high_threshold_takes_few_steps_at_any_degree() {
    let input = formula("forall x. exists>=40 y. !E(x,y)");
    let request = Request {
        steps: 2_000_000,
        ..Request::new(&input, Class::ALL, "g")
    };
    let form = request.run(&testing::budget()).unwrap();
    assert_eq!(form.shape.pebbles.len(), 80);
}
