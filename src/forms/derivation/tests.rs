//! The checker accepts the derivation of each conversion.

use std::collections::BTreeSet;

use super::{Derivation, Lemma, of_bsnf, of_gaifman};
use crate::base::Result;
use crate::forms::bsnf::{self, Prefer, Request};
use crate::forms::gaifman;
use crate::logic::{Class, Def};
use crate::testing::tally::Tally;
use crate::testing::{self, EVERYTHING, Menu, cases, pick, random_class};

/// A formula that needs more steps is passed over, as its proof would take seconds.
const STEPS: u64 = 30_000;

/// No thresholds and no distances.
const PLAIN: Menu = Menu {
    radius: 0,
    threshold: 0,
    ..EVERYTHING
};

/// The outer result is that of the conversion.
fn to_bsnf(request: Request) -> Result<Result<Derivation>> {
    let budget = testing::budget();
    Ok(bsnf::recorded(request, &budget, |record| Ok(of_bsnf(record, &budget)))?.1)
}

fn to_gaifman(request: Request) -> Result<Result<Derivation>> {
    let budget = testing::budget();
    Ok(gaifman::recorded(request, &budget, |record| Ok(of_gaifman(record, &budget)))?.1)
}

fn assert_all_proved(count: u64, menu: Menu, convert: fn(Request) -> Result<Result<Derivation>>) {
    let tally = Tally::default();
    cases(count, |rng| {
        let input = menu.formula(rng);
        let request = Request {
            steps: STEPS,
            prefer: pick(rng, &[Prefer::Pebbles, Prefer::Radius, Prefer::Size]),
            ..Request::new(&input, random_class(rng), "g")
        };
        let converted = testing::budget().unless_exhausted(convert(request));
        let derivation = converted.unwrap();
        tally.record(derivation.is_some());
        if let Some(Err(error)) = derivation {
            let text = testing::text(&input);
            panic!("{text} on {}: {}", request.class, error.message);
        }
    });
    tally.assert_share(80, "the derivations");
}

#[test]
fn each_bsnf_of_rank_3_is_proved() {
    assert_all_proved(80, PLAIN, to_bsnf);
}

#[test]
fn each_bsnf_with_thresholds_and_distances_is_proved() {
    assert_all_proved(80, EVERYTHING, to_bsnf);
}

#[test]
fn each_gaifman_form_is_proved() {
    assert_all_proved(60, EVERYTHING, to_gaifman);
}

/// The same sample goes to Lean in `tests/cli/lean.rs`.
#[test]
fn the_sample_uses_each_lemma() {
    let mut covered = BTreeSet::new();
    let sample = include_str!("../../../tests/fixtures/lemmas.tsv");
    for row in sample.lines().skip(1) {
        let [title, command, degree, text] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row} does not have four columns");
        };
        let input: Def = testing::formula(text);
        let class = degree.parse().map_or(Class::ALL, testing::degree);
        let convert = if command == "gnf" {
            to_gaifman
        } else {
            to_bsnf
        };
        let converted = convert(Request::new(&input, class, "g")).unwrap();
        let sections = converted.unwrap().sections;
        let used = sections.iter().find(|own| own.lemma.title() == title);
        covered.insert(used.unwrap_or_else(|| panic!("{row}")).lemma as usize);
    }
    assert!(covered.into_iter().eq(0..=Lemma::Shortening as usize));
}

#[test]
fn each_lemma_of_the_sample_is_in_the_manual() {
    let manual = include_str!("../../../docs/lemmas.md").to_lowercase();
    let sample = include_str!("../../../tests/fixtures/lemmas.tsv").to_lowercase();
    for row in sample.lines().skip(1) {
        let (title, _) = row.split_once('\t').unwrap();
        let places = [format!("\n## {title}\n"), format!("**lemma** ({title})")];
        assert!(places.iter().any(|own| manual.contains(own)), "{title}");
    }
}
