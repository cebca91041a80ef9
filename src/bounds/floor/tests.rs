use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::*;
use crate::bounds::families::{Family, without_component};
use crate::equivalence::Model;
use crate::forms::bsnf::Request;
use crate::session::Value;
use crate::structure::union::union;
use crate::structure::{Bits, Element, Structure};
use crate::testing::{self, EVERYTHING, budget, cases, degree, formula, holds};

fn floor(text: &str, class: Class, ceiling: usize, effort: Effort) -> usize {
    find(&formula(text), class, ceiling, effort, &budget())
        .unwrap()
        .pebbles
}

/// Alters every critical component of the witness itself, and evaluates by the definition.
fn assert_proves(def: &Def, class: Class, floor: &Floor) {
    let Some(Witness { model, argument }) = &floor.witness else {
        return assert_eq!(floor.pebbles, 0);
    };
    let whole = &model.structure;
    let tuple = &model.tuple;
    assert!(holds(def, whole, tuple) && whole.outside(class).is_none());
    let plus = |copies, part: &_| union(&[(1, whole), (copies, part)], &budget()).unwrap();
    let all = match argument {
        Argument::Critical(all) => all,
        Argument::Swap(swap) => return assert_swap_proves(def, class, swap, floor.pebbles - 1),
        Argument::Union(partner) => {
            return assert!(
                floor.pebbles == 1
                    && holds(def, partner, &[])
                    && !holds(def, &plus(1, partner), &[])
            );
        }
    };
    assert_eq!(floor.pebbles, assert_critical(def, model, all));
}

/// Returns the number of the components.
fn assert_critical(def: &Def, model: &Model, all: &[Critical]) -> usize {
    let whole = &model.structure;
    let tuple = &model.tuple;
    let plus = |copies, part: &_| union(&[(1, whole), (copies, part)], &budget()).unwrap();
    let mut seen = Bits::of(whole.size(), whole.gaifman().ball(tuple, u64::MAX));
    for (members, change) in all
        .iter()
        .flat_map(|own| own.components.iter().map(|members| (members, own.change)))
    {
        let component = Bits::of(
            whole.size(),
            whole.gaifman().ball(&[members.start], u64::MAX),
        );
        assert!(component.iter().eq(members.clone()) && component.iter().all(|a| seen.insert(a)));
        let altered = match change {
            Alteration::Delete => whole.restricted(&component.complement(whole.size())),
            Alteration::Copy(more) => plus(more, &whole.restricted(&component)),
        };
        assert!(!holds(def, &altered, tuple));
    }
    all.iter().map(|own| own.components.len()).sum()
}

/// Each list of so many numbers below `bound`.
fn tuples(bound: usize, length: usize) -> impl Iterator<Item = Vec<Element>> {
    let digit = move |number: usize, place| (number / bound.pow(place) % bound) as Element;
    (0..bound.pow(length as u32))
        .map(move |number| (0..length as u32).map(|i| digit(number, i)).collect())
}

/// The value of each equation and atom over a list of elements.
fn diagram(def: &Def, structure: &Structure, list: &[Element]) -> Vec<bool> {
    let at = |places: Vec<Element>| places.iter().map(|&i| list[i as usize]).collect::<Vec<_>>();
    let pairs = tuples(list.len(), 2).map(at);
    let mut values: Vec<bool> = pairs.map(|pair| pair[0] == pair[1]).collect();
    for (name, arity) in def.full_signature().iter() {
        let relation = structure.relation(name);
        let is_true = |places| relation.is_some_and(|own| own.contains(&at(places)));
        values.extend(tuples(list.len(), arity).map(is_true));
    }
    values
}

/// Tries every placement in every model, and every choice of types.
fn assert_swap_proves(def: &Def, class: Class, swap: &Swap, pebbles: usize) {
    let mut choices = vec![Vec::new()];
    for (place, own) in swap.models.iter().enumerate() {
        let Model { structure, tuple } = &own.model;
        assert!(holds(def, structure, tuple) && structure.outside(class).is_none());
        assert_critical(def, &own.model, &own.critical);
        let types: BTreeSet<_> = tuples(structure.size(), pebbles)
            .filter(|placed| {
                let mut critical = own.critical.iter().flat_map(|own| &own.components);
                critical.all(|members| placed.iter().any(|a| members.contains(a)))
            })
            .map(|placed| diagram(def, structure, &[&tuple[..], &placed].concat()))
            .collect();
        assert_eq!(types.len(), own.types.len());
        let longer = |choice: &Vec<Vec<bool>>| {
            let with = |own: &Vec<bool>| [&choice[..], std::slice::from_ref(own)].concat();
            types.iter().map(with).collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(longer).collect();
        for clash in swap.mixtures.iter().map(|mixed| mixed.clash) {
            if clash.host.max(clash.donor) == place {
                choices.retain(|choice| choice[clash.host] != choice[clash.donor]);
            }
        }
    }
    assert!(choices.is_empty());
    for mixed in &swap.mixtures {
        let host = &swap.models[mixed.clash.host].model;
        let donor = &swap.models[mixed.clash.donor].model;
        let starts: BTreeSet<_> = mixed.spare.iter().map(|members| members.start).collect();
        assert!(starts.len() > pebbles);
        for members in &mixed.spare {
            let ball = donor.structure.gaifman().ball(&[members.start], u64::MAX);
            let ball = Bits::of(donor.structure.size(), ball);
            assert!(ball.iter().eq(members.clone()));
            assert!(donor.tuple.iter().all(|a| !members.contains(a)));
            let component = donor.structure.restricted(&ball);
            let parts = [(1, &host.structure), (mixed.clash.copies, &component)];
            assert!(!holds(def, &union(&parts, &budget()).unwrap(), &host.tuple));
        }
        assert!(!holds(def, &mixed.structure, &host.tuple));
    }
}

/// The floor, which must be by swapping.
fn swapped(text: &str, class: Class, ceiling: usize, effort: Effort) -> usize {
    let def = formula(text);
    let found = find(&def, class, ceiling, effort, &budget()).unwrap();
    assert_proves(&def, class, &found);
    let argument = found.witness.map(|witness| witness.argument);
    assert!(matches!(argument, Some(Argument::Swap(_))), "{text}");
    found.pebbles
}

#[test]
fn a_glance_finds_floors_by_swapping() {
    for text in [
        "(forall x. exists y. E(x,y)) | (forall x y. E(x,y) -> E(y,x))",
        "forall x y. L(x) & M(y) -> E(x,y)",
        "forall x y. x != y -> exists w. E(x,w) & !E(y,w) & w != y",
    ] {
        assert_eq!(swapped(text, degree(2), 2, Effort::Glance), 2);
    }
}

#[test]
fn small_models_leave_two_pebbles_too_few_types() {
    let each = |k| format!("(forall x. exists={k} y. E(x,y))");
    let text = format!("{} | {} | {}", each(0), each(1), each(2));
    let graphs = Class {
        graphs: true,
        ..degree(2)
    };
    // Two pebbles can be equal, adjacent or neither; but not all that in a point, an edge or a
    // triangle.
    assert_eq!(swapped(&text, graphs, 3, Effort::Glance), 3);
}

#[test]
fn a_free_variable_is_part_of_the_atomic_type() {
    let told = "(L(a) & forall x. L(x)) | (!L(a) & forall x. !L(x))";
    assert_eq!(floor(told, degree(0), 9, Effort::Glance), 0);
    let untold = "a = a & ((forall x. L(x)) | (forall x. M(x)))";
    assert_eq!(swapped(untold, degree(0), 9, Effort::Glance), 1);
}

/// Disjunctions of universal sentences are where swapping does its work.
#[test]
fn a_floor_by_swapping_is_never_above_the_pebbles_of_a_conversion() {
    let rules = [
        "L(x)",
        "!L(x)",
        "M(x)",
        "E(x,x)",
        "exists y. E(x,y)",
        "forall y. !E(x,y)",
        "forall y. E(x,y) -> E(y,x)",
        "forall y. x = y",
        "forall y. L(x) & M(y) -> E(x,y)",
        "exists y. x != y & !E(y,x)",
        "L(x) -> exists y. x != y & L(y)",
        "!E(a,x)",
    ];
    let swaps = AtomicU32::new(0);
    cases(30, |rng| {
        let mut text = format!("(forall x. {})", testing::pick(rng, &rules));
        for _ in 0..=rng.below(3) {
            let connective = testing::pick(rng, &["|", "|", "|", "&", "<->"]);
            text = format!(
                "({text} {connective} (forall x. {}))",
                testing::pick(rng, &rules)
            );
        }
        let found = assert_below_conversion(rng, &formula(&text), Effort::Glance);
        let argument = found.witness.map(|witness| witness.argument);
        let is_swap = matches!(argument, Some(Argument::Swap(_)));
        swaps.fetch_add(is_swap.into(), Relaxed);
    });
    assert!(swaps.into_inner() > 0);
}

fn member(family: Family, level: u64) -> Def {
    family.member(level, &budget()).unwrap().sentence
}

fn known(def: &Def, class: Class) -> Option<u64> {
    let known = KnownFloor::of(def, class, &budget()).unwrap();
    known.map(|known| known.pebbles)
}

#[test]
fn the_model_of_a_known_floor_has_that_many_critical_components() {
    let chains = Family::Labelled { degree: 2 };
    let trees = Family::Labelled { degree: 3 };
    for (family, level, class, pebbles) in [
        (Family::Forests, 0, Class::ALL, 2),
        (Family::Forests, 2, Class::ALL, 8),
        (Family::Forests, 2, degree(0), 2),
        (Family::Forests, 2, degree(1), 4),
        (Family::Forests, 3, degree(2), 14),
        (chains, 0, degree(5), 8),
        (trees, 0, degree(2), 8),
        (trees, 0, degree(3), 16),
    ] {
        let def = member(family, level);
        let known = KnownFloor::of(&def, class, &budget()).unwrap().unwrap();
        assert_eq!(known.pebbles, pebbles);
        let witness = Witness::of_twins(known.model(&budget()).unwrap());
        let Argument::Critical(all) = &witness.argument else {
            unreachable!()
        };
        assert_eq!(2 * all.len() as u64, pebbles);
        let whole = &witness.model.structure;
        let is_model = |own: &Structure| crate::eval::holds(&def, own, &[], &budget()).unwrap();
        assert!(is_model(whole) && whole.outside(class).is_none());
        for members in all.iter().flat_map(|own| &own.components) {
            let rest = without_component(whole, members.start, &budget())
                .unwrap()
                .unwrap();
            assert!(rest.size() + members.len() == whole.size() && !is_model(&rest));
        }
    }
}

#[test]
fn a_known_floor_depends_on_the_class() {
    let forests = member(Family::Forests, 4);
    assert_eq!(known(&forests, Class::ALL), Some(131_072));
    assert_eq!(known(&forests, degree(16)), Some(131_072));
    assert_eq!(known(&forests, degree(2)), Some(22));
    assert_eq!(
        known(&member(Family::Forests, 6), Class::ALL),
        Some(u64::MAX)
    );
    let trees = member(Family::Labelled { degree: 3 }, 2);
    assert_eq!(known(&trees, degree(3)), Some(1 << 32));
    assert_eq!(known(&trees, degree(2)), Some(64));
    assert_eq!(known(&trees, degree(1)), None);
    let graphs = Class {
        graphs: true,
        ..Class::ALL
    };
    assert_eq!(known(&trees, graphs), None);
}

#[test]
fn a_family_is_recognised_by_what_it_says() {
    let twins = "forall a. !(exists b. E(b,a)) -> exists c. !(exists b. E(b,c)) & a != c & \
        (forall u v. (a = u & c = v) | (E(a,u) & E(c,v)) -> (L(u) <-> L(v)))";
    assert_eq!(known(&formula(twins), degree(2)), Some(8));
    let other = twins.replace("L(v)", "L(u)");
    assert_eq!(known(&formula(&other), degree(2)), None);
}

fn assert_below_conversions(rng: &mut crate::base::rng::Rng, effort: Effort) {
    let def = EVERYTHING.formula(rng);
    assert_below_conversion(rng, &def, effort);
}

fn assert_below_conversion(rng: &mut crate::base::rng::Rng, def: &Def, effort: Effort) -> Floor {
    let class = Class {
        degree: testing::pick(rng, &[Some(0), Some(1), Some(2), Some(3), None]),
        graphs: rng.below(4) == 0,
    };
    let converted = attempt(
        Request {
            steps: 20_000,
            ..Request::new(def, class, "g")
        }
        .run(&budget()),
    )
    .unwrap();
    let floor = find(def, class, usize::MAX, effort, &budget()).unwrap();
    assert_proves(def, class, &floor);
    assert!(
        converted.is_none_or(|form| floor.pebbles <= form.shape.pebbles.len()),
        "{}",
        testing::text(def)
    );
    floor
}

#[test]
fn a_glance_is_never_above_the_pebbles_of_a_conversion() {
    cases(100, |rng| assert_below_conversions(rng, Effort::Glance));
}

#[test]
fn a_full_floor_is_never_above_the_pebbles_of_a_conversion() {
    cases(3, |rng| assert_below_conversions(rng, Effort::Full));
}

#[test]
fn the_probe_agrees_with_the_plain_evaluator() {
    cases(200, |rng| {
        let def = EVERYTHING.formula(rng);
        let meter = budget().meter();
        let signature = def.full_signature();
        let probe = probe::Probe::new(&def, &signature, 100_000, &meter).unwrap();
        for structure in testing::structures(rng, &signature, degree(3), 4, 5) {
            let tuple = testing::random_tuple(rng, &structure, def.parameters.len());
            let mut mixture = mixture::Mixture::of(&Model { structure, tuple }, &meter).unwrap();
            mixture
                .loose()
                .for_each(|part| mixture.parts[part].copies = 1 + rng.below(3) as u64);
            let model = mixture.model(&budget()).unwrap();
            assert_eq!(
                probe.holds(&mixture, &meter).unwrap(),
                holds(&def, &model.structure, &model.tuple)
            );
        }
    });
}

#[test]
fn the_corpus_reaches_its_floors() {
    let session = testing::session(include_str!("../../../tests/fixtures/corpus.focal"));
    for row in include_str!("../../../tests/fixtures/targets.tsv")
        .lines()
        .skip(1)
    {
        let row: Vec<&str> = row.split('\t').collect();
        let (Some(Value::Formula(def)), Ok(target)) = (session.state.get(row[0]), row[2].parse())
        else {
            continue;
        };
        let found = find(def, degree(2), target, Effort::Full, &budget())
            .unwrap()
            .pebbles;
        assert!(
            (target..=row[1].parse().unwrap()).contains(&found),
            "{}: {found}",
            row[0]
        );
    }
}

#[test]
fn a_glance_sees_thresholds_from_both_sides() {
    for quantifier in ["exists>=30", "exists=30", "exists<=30"] {
        assert_eq!(
            floor(
                &format!("{quantifier} x. L(x)"),
                Class::ALL,
                99,
                Effort::Glance
            ),
            30
        );
    }
}

#[test]
fn components_that_are_needed_together_add_up() {
    assert_eq!(
        floor(
            "(exists>=30 x. L(x)) & (exists>=20 x. M(x))",
            degree(0),
            50,
            Effort::Full
        ),
        50
    );
}

#[test]
fn the_solver_supplies_a_component_that_no_family_has() {
    let clique = "exists>=2 x. L(x) & (exists>=3 y. E(x,y)) & forall y w. E(x,y) & E(x,w) \
                 & y != w -> E(y,w) & !L(y)";
    assert_eq!(
        floor(
            clique,
            Class {
                graphs: true,
                ..degree(3)
            },
            2,
            Effort::Full
        ),
        2
    );
}

#[test]
fn the_component_of_a_free_variable_needs_no_pebble() {
    assert_eq!(
        floor("L(a) & exists>=3 x. L(x)", degree(2), 3, Effort::Full),
        2
    );
}

#[test]
fn the_last_component_cannot_be_deleted() {
    assert_eq!(
        floor(
            "exists x. L(x) -> forall y. L(y)",
            degree(2),
            1,
            Effort::Full
        ),
        0
    );
}

#[test]
fn a_spent_budget_ends_the_search_without_an_error() {
    let found = find(
        &formula("exists>=2 x. L(x)"),
        degree(2),
        2,
        Effort::Full,
        &budget().at_most(0.0),
    )
    .unwrap();
    assert!(found.ran_out && found.pebbles == 0);
}
