//! A legend is true: each placement that does as it says makes the matrix hold.

use super::bsnf::{self, Request};
use super::legend::{Duty, Seat};
use super::normal_form::NormalForm;
use crate::base::rng::Rng;
use crate::eval::plain::Evaluator;
use crate::logic::{Class, Def, Formula, Name, Quantifier, Syntax};
use crate::structure::{Element, Structure};
use crate::testing::{self, EVERYTHING, Menu, cases, degree, formula, structures};

/// Structures are left out where there are more placements than this to go through.
const MOST_PLACEMENTS: usize = 1100;

struct Placement<'a> {
    structure: &'a Structure,
    centre: &'a Name,
    values: Vec<(&'a Name, Element)>,
}

impl Placement<'_> {
    fn at(&self, name: &Name) -> Element {
        self.values.iter().find(|(own, _)| *own == name).unwrap().1
    }

    fn holds(&self, formula: &Formula, z: Element) -> bool {
        let mut values = self.values.clone();
        values.push((self.centre, z));
        let mut evaluator = Evaluator::new(self.structure, &testing::budget());
        evaluator.truth(formula, &mut values).unwrap()
    }

    fn follows(&self, seat: &Seat) -> bool {
        let kind = seat.kind.as_ref().map(|own| self.elements(own));
        let kind = kind.unwrap_or_default();
        let own: Vec<Element> = seat.pebbles.iter().map(|name| self.at(name)).collect();
        let others: Vec<Element> = seat.others.iter().map(|name| self.at(name)).collect();
        let test = || self.holds(seat.test.as_ref().unwrap(), 0);
        let counts = |own: &[Element]| {
            let is_placed = |(i, z): (usize, &Element)| match i < kind.len() {
                true => kind.contains(z) && !own[..i].contains(z),
                false => *z == own[0],
            };
            own.iter().enumerate().all(is_placed)
        };
        match seat.duty {
            Duty::Witness(_) | Duty::Told(_) | Duty::Middle => true,
            Duty::Case => test(),
            Duty::Count { least, are_all } => {
                counts(&own) && kind.len() >= least && (!are_all || kind.len() <= own.len())
            }
            Duty::Flag { is_borrowed } => {
                (is_borrowed && kind.len() > 1) || test() != kind.is_empty()
            }
            Duty::Pair if kind.iter().any(|&z| z != others[0]) => {
                counts(&own) && own[0] != others[0]
            }
            Duty::Pair => own[0] == others[0] && test() != kind.is_empty(),
            Duty::Scattered { apart } => {
                let kinds = seat.stricter.iter().chain(&seat.kind);
                let mut turns: Vec<Vec<Element>> = kinds.map(|own| self.elements(own)).collect();
                turns
                    .iter_mut()
                    .for_each(|left| left.retain(|z| !others.contains(z)));
                let is_plain = seat.stricter.is_empty() && others.is_empty();
                if is_plain && own.len() > 1 && own[0] == own[1] && self.has_pair(&kind, apart) {
                    return false;
                }
                let mut picks = Vec::new();
                seat.pebbles.iter().zip(&own).all(|(name, z)| {
                    let Some(left) = turns.iter().find(|left| !left.is_empty()) else {
                        if kind.is_empty() {
                            let common = seat.fallback.as_ref().map(|own| self.elements(own));
                            return common.is_none_or(|own| own.is_empty() || own.contains(z));
                        }
                        return if picks.is_empty() { &others } else { &picks }.contains(z);
                    };
                    let is_pick = left.contains(z);
                    let near = self.near(name, apart);
                    turns
                        .iter_mut()
                        .for_each(|left| left.retain(|z| !near.contains(z)));
                    picks.push(*z);
                    is_pick
                })
            }
            Duty::Layers {
                apart,
                count,
                width,
            } => {
                let mut next = 0;
                for _ in 0..count {
                    let mut left = kind.clone();
                    left.retain(|z| !own[..next].contains(z));
                    for _ in 0..width {
                        if left.is_empty() || next == own.len() {
                            break;
                        }
                        if !left.contains(&own[next]) {
                            return false;
                        }
                        let near = self.near(&seat.pebbles[next], apart);
                        left.retain(|z| !near.contains(z));
                        next += 1;
                    }
                }
                counts(&own)
            }
        }
    }

    fn elements(&self, kind: &Formula) -> Vec<Element> {
        let all = 0..self.structure.size() as Element;
        all.filter(|&z| self.holds(kind, z)).collect()
    }

    /// Whether two of the elements are more than so far apart.
    fn has_pair(&self, elements: &[Element], apart: u64) -> bool {
        let other = Name::from("other");
        let is_near: Formula = Syntax::Dist(self.centre.clone(), other.clone(), apart).into();
        elements.iter().any(|&first| {
            let values = vec![(&other, first)];
            let placement = Placement { values, ..*self };
            elements.iter().any(|&z| !placement.holds(&is_near, z))
        })
    }

    fn near(&self, pebble: &Name, radius: u64) -> Vec<Element> {
        self.elements(&Syntax::Dist(self.centre.clone(), pebble.clone(), radius).into())
    }
}

/// The seats of a case. A pebble that is borrowed for a flag leaves its count while it is one.
fn follows_all(placement: &Placement, seats: &[&Seat]) -> bool {
    let borrowed = Duty::Flag { is_borrowed: true };
    seats.iter().enumerate().all(|(i, &seat)| {
        let mut seat = seat.clone();
        let is_single = || placement.at(&seat.pebbles[0]) == placement.at(&seat.pebbles[1]);
        if seats.get(i + 1).is_some_and(|next| next.duty == borrowed) && is_single() {
            seat.pebbles.remove(2);
        }
        placement.follows(&seat)
    })
}

/// Whether there are a case and witnesses with which the legend can be followed, and with which
/// every way to follow it makes the matrix hold. Nothing if there are too many placements.
fn is_true(form: &NormalForm, structure: &Structure) -> Option<bool> {
    let seats = &form.legend.seats;
    let mut names: Vec<&Name> = form.shape.pebbles.iter().collect();
    for seat in seats {
        let inner = seat.kinds().chain(&seat.test).flat_map(Formula::free);
        names.extend(inner.chain(&seat.pebbles).chain(&seat.others));
    }
    names.retain(|&name| *name != form.shape.centre);
    names.sort();
    names.dedup();
    let size = structure.size();
    let count = size.checked_pow(names.len() as u32);
    let count = count.filter(|&count| count <= MOST_PLACEMENTS)?;
    let matrix = form.shape.matrix.clone();
    let everywhere = matrix.quantified(Quantifier::Forall, &form.shape.centre, None);
    let last = seats.iter().filter_map(|seat| seat.case).max().unwrap_or(1);
    Some((1..=last).any(|case| {
        let is_in_case = |seat: &&Seat| seat.case.is_none_or(|own| own == case);
        let seats: Vec<&Seat> = seats.iter().filter(is_in_case).collect();
        let is_chosen = |seat: &&&Seat| matches!(seat.duty, Duty::Witness(_) | Duty::Told(_));
        let mut works = std::collections::BTreeMap::new();
        for code in 0..count {
            let value = |i: usize| (code / size.pow(i as u32) % size) as Element;
            let placement = Placement {
                structure,
                centre: &form.shape.centre,
                values: (0..names.len()).map(|i| (names[i], value(i))).collect(),
            };
            if follows_all(&placement, &seats) {
                let chosen = seats.iter().filter(is_chosen).flat_map(|own| &own.pebbles);
                let witnesses: Vec<Element> = chosen.map(|own| placement.at(own)).collect();
                *works.entry(witnesses).or_insert(true) &= placement.holds(&everywhere, 0);
            }
        }
        works.into_values().any(|all| all)
    }))
}

/// The number of models on which the legend was checked.
fn check(rng: &mut Rng, input: &Def, class: Class, count: usize) -> usize {
    let request = Request {
        steps: 30_000,
        ..Request::new(input, class, "g")
    };
    let mut form = bsnf::convert(request, &testing::budget());
    // A legend promises no place for a pebble that shortening has moved.
    if form
        .as_ref()
        .is_ok_and(|form| !form.legend.moved.is_empty())
    {
        form = bsnf::construct(request, &testing::budget());
    }
    let Ok(form) = form else {
        return 0;
    };
    let text = testing::text(input);
    let rows = form.legend.rows(&form.shape.pebbles, &form.shape.centre);
    for pebble in &form.shape.pebbles {
        let is_covered = rows.iter().any(|row| row.pebbles.contains(pebble));
        assert!(is_covered, "{pebble} has no role in the form of {text}");
    }
    let mut checked = 0;
    for structure in structures(rng, &input.full_signature(), class, count, 5) {
        // On one element there is only one placement, whatever the flags should say.
        if structure.size() > 1
            && testing::holds(input, &structure, &[])
            && let Some(is_true) = is_true(&form, &structure)
        {
            assert!(is_true, "{text} on {}", structure.literal());
            checked += 1;
        }
    }
    checked
}

#[test]
fn pebbles_placed_as_the_legend_says_make_the_matrix_hold() {
    cases(150, |rng| {
        let input = Menu {
            free: 0,
            ..EVERYTHING
        }
        .formula(rng);
        check(rng, &input, degree(2), 8);
    });
}

#[test]
fn a_margin_for_the_own_kind_needs_a_first_pick_that_allows_a_second() {
    let input = formula("forall x. exists y. (L(x) <-> L(y)) & dist(x,y) > 1");
    let request = Request::new(&input, Class::ALL, "g");
    let form = bsnf::construct(request, &testing::budget()).unwrap();
    // From 1, no second pick is possible. It is near 0, whose only witness lies beyond the margin.
    let path = testing::structure("{ 0, 1, 2, 3, 4; E: (0,1), (1,2), (2,3); L: 0, 1, 3 }");
    assert_eq!(is_true(&form, &path), Some(true));
    let rows = form.legend.rows(&form.shape.pebbles, &form.shape.centre);
    assert!(rows[0].role.contains("start with two"), "{}", rows[0].role);
}

#[test]
fn each_duty_is_told_truly() {
    for input in [
        "(exists x. r(x)) <-> (exists x. L(x) & !r(x))",
        "(exists>=2 x. r(x)) -> exists>=2 x. !r(x)",
        "exists=2 x. r(x)",
        "forall x. L(x) -> exists y. r(y) & x != y",
        "forall x. (L(x) -> exists y. r(y)) & (M(x) -> exists>=3 y. r(y))",
        "exists a. M(a) & forall x. (L(x) -> exists y. r(y)) & (!L(x) -> exists>=2 y. r(y))",
        "forall x. (L(x) -> !exists y. r(y)) & (M(x) -> !exists y. r(y) & L(y))",
        "forall x. M(x) -> exists y. r(y) & dist(x,y) > 1",
        "forall x. M(x) -> exists>=2 y. L(y) & !E(x,y)",
        "forall x y. L(x) & M(y) -> E(x,y)",
        "forall x y. x = y | E(x,y)",
        "forall x. exists y. L(y) & !E(x,y) & (L(x) -> M(y))",
        "forall x y. exists w. L(w) & !E(x,w) & !E(y,w)",
        "(forall x. r(x)) | (forall x. r(x) -> L(x)) | (forall x. M(x) & !r(x))",
    ] {
        let def = formula(&format!("{input} where r(x) := exists y. E(x,y)"));
        assert!(check(&mut Rng::new(1), &def, Class::ALL, 40) > 0, "{input}");
    }
}

#[test]
fn no_relation_is_a_flag_where_a_plain_form_has_as_few_pebbles() {
    for (input, pebbles) in [
        (
            "(exists x. !exists y. E(y,x)) <-> (exists x. !exists y. E(x,y))",
            2,
        ),
        (
            "(forall x. r(x) & L(x)) | (forall x. !r(x)) | (forall x. r(x) & M(x))",
            3,
        ),
        (
            "forall x. (L(x) -> exists y. r(y) & L(y) & M(y)) & (M(x) -> exists y. r(y) & !L(y))",
            4,
        ),
    ] {
        let def = formula(&format!("{input} where r(x) := exists y. E(x,y)"));
        let form = bsnf::constructed(&def, degree(2), "g", &testing::budget()).unwrap();
        assert!(form.shape.pebbles.len() <= pebbles, "{input}");
        for test in form.legend.seats.iter().flat_map(|seat| &seat.test) {
            test.walk(|part| assert!(!matches!(part.syntax, Syntax::Rel(..)), "{input}"));
        }
        let convert = |input: &Def| {
            let form = bsnf::constructed(input, degree(2), "g", &testing::budget())?;
            Ok((form.def, form.class))
        };
        assert!(testing::assert_preserved(&mut Rng::new(1), &def, convert));
    }
}

#[test]
fn a_legend_speaks_only_for_the_pebbles_that_are_left() {
    let input = formula("exists=3 x. exists y. E(x,y)");
    let form = bsnf::constructed(&input, degree(2), "g", &testing::budget()).unwrap();
    let role = |kept: &[usize]| {
        let pebbles: Vec<Name> = kept
            .iter()
            .map(|&i| form.shape.pebbles[i].clone())
            .collect();
        let rows = form.legend.rows(&pebbles, &form.shape.centre);
        assert!(rows.iter().all(|row| row.pebbles == pebbles));
        rows.into_iter().map(|row| row.role).collect::<String>()
    };
    assert_eq!(role(&[0, 1, 2]), "the three κ1-elements");
    assert_eq!(role(&[0, 1]), "two different κ1-elements");
    assert_eq!(
        role(&[0, 2]),
        "the three κ1-elements (the formula does without p2)"
    );
    assert_eq!(role(&[]), "");
}
