use std::sync::Arc;

use super::local::Rules;
use super::{Game, Position};
use crate::base::rng::Rng;
use crate::forms::bsnf::constructed;
use crate::logic::shape::Bsnf;
use crate::logic::{Formula, Signature, Syntax};
use crate::structure::{Element, Structure, for_each_tuple};
use crate::testing::{self, Menu, budget, cases, degree, holds, pick, random_structure, structure};

type Sides<'a> = [&'a Structure; 2];

fn game(sides: Sides) -> Game {
    let mut signature = sides[0].signature();
    signature.extend(&sides[1].signature()).unwrap();
    Game::new(sides, Arc::new(signature), &budget()).unwrap()
}

fn tuples(size: usize, length: usize) -> Vec<Vec<Element>> {
    let mut all = Vec::new();
    let visit = |tuple: &[Element]| {
        all.push(tuple.to_vec());
        Ok(true)
    };
    for_each_tuple(size, length, visit).unwrap();
    all
}

fn is_partial_isomorphism(sides: Sides, position: &Position) -> bool {
    (0..2).all(|side| {
        let own = &position[side];
        let other = &position[1 - side];
        let image = |a: &Element| own.iter().position(|b| a == b).map(|i| other[i]);
        let mut is_kept = own.iter().zip(other).all(|(a, &b)| image(a) == Some(b));
        for (name, relation) in sides[side].relations() {
            relation.for_each(|tuple| {
                if let Some(mapped) = tuple.iter().map(image).collect::<Option<Vec<_>>>() {
                    is_kept &= sides[1 - side]
                        .relation(name)
                        .is_some_and(|theirs| theirs.contains(&mapped));
                }
            });
        }
        is_kept
    })
}

fn after(position: &Position, side: usize, own: Element, other: Element) -> Position {
    let mut next = position.clone();
    next[side].push(own);
    next[1 - side].push(other);
    next
}

/// The game by its rules, with moves from `fields`.
fn survives(sides: Sides, fields: &Position, position: &Position, rounds: u64) -> bool {
    let has_answer = |side: usize, a: Element| {
        fields[1 - side]
            .iter()
            .any(|&b| survives(sides, fields, &after(position, side, a, b), rounds - 1))
    };
    is_partial_isomorphism(sides, position)
        && (rounds == 0 || (0..2).all(|side| fields[side].iter().all(|&a| has_answer(side, a))))
}

fn survives_anywhere(sides: Sides, position: &Position, rounds: u64) -> bool {
    survives(
        sides,
        &sides.map(|side| side.universe().collect()),
        position,
        rounds,
    )
}

fn has_local_answer(
    sides: Sides,
    placement: &[Element],
    Rules { radius, rounds, .. }: Rules,
) -> bool {
    tuples(sides[1].size(), placement.len())
        .into_iter()
        .any(|answer| {
            let position = [placement.to_vec(), answer];
            sides[1].universe().all(|b| {
                sides[0].universe().any(|a| {
                    let balls = [
                        sides[0].gaifman().ball(&[a], radius),
                        sides[1].gaifman().ball(&[b], radius),
                    ];
                    survives(sides, &balls, &after(&position, 0, a, b), rounds)
                })
            })
        })
}

/// Two structures that are mostly alike: with a common part, or one a renumbered copy of the other.
fn pair(rng: &mut Rng, largest: usize) -> [Structure; 2] {
    let menus: [&[(&str, usize)]; 6] = [
        &[],
        &[("L", 1)],
        &[("E", 2)],
        &[("E", 2)],
        &[("E", 2), ("L", 1)],
        &[("R", 3), ("L", 1)],
    ];
    let signature = |rng: &mut Rng| {
        pick(rng, &menus)
            .iter()
            .map(|&(name, arity)| (name.into(), arity))
            .collect()
    };
    let first: Signature = signature(rng);
    let size = 1 + rng.below(largest);
    let class = crate::logic::Class {
        graphs: rng.below(2) == 0,
        ..degree(1 + rng.below(3) as u64)
    };
    let a = random_structure(rng, &first, class, size);
    let b = match rng.below(6) {
        0 => {
            let other = signature(rng);
            random_structure(rng, &other, class, size)
        }
        1 | 2 => {
            let size = size + rng.below(2);
            random_structure(rng, &first, class, size)
        }
        _ => a.relations().fold(
            Structure::numbered(size + rng.below(2)),
            |copy, (name, relation)| {
                let mut entries: Vec<Element> = relation
                    .entries()
                    .iter()
                    .map(|&e| size as Element - 1 - e)
                    .collect();
                entries.truncate(
                    entries
                        .len()
                        .saturating_sub(relation.arity() * usize::from(rng.below(4) == 0)),
                );
                copy.with(name, relation.arity(), entries)
            },
        ),
    };
    if rng.below(2) == 0 { [a, b] } else { [b, a] }
}

fn assert_decided(sides: Sides, rounds: u64) {
    let fewest = (0..=rounds).find(|&k| !survives_anywhere(sides, &Position::default(), k));
    let sentence = game(sides).sentence(rounds, "f").unwrap();
    let shown = sides.map(Structure::literal);
    assert_eq!(
        sentence.as_ref().map(|def| u64::from(def.body.rank)),
        fewest,
        "{shown:?}"
    );
    assert!(
        sentence.is_none_or(|def| holds(&def, sides[0], &[]) && !holds(&def, sides[1], &[])),
        "{shown:?}"
    );
}

#[test]
fn the_winner_and_the_rank_are_those_of_the_game_by_its_rules() {
    cases(150, |rng| {
        assert_decided(pair(rng, 4).each_ref(), rng.below(5) as u64)
    });
}

/// Here most elements are far from those chosen.
#[test]
fn locality_loses_no_rank_type() {
    cases(10, |rng| {
        let word: String = (0..6 + rng.below(10))
            .map(|_| pick(rng, &['0', '0', '0', '1']))
            .collect();
        let whole = structure(&format!(
            "chain(\"{word}\") + dicycle({})",
            3 + rng.below(6)
        ));
        let mut game = game([&whole; 2]);
        let tuple = testing::random_tuple(rng, &whole, 1);
        let types =
            |game: &mut Game| [1, 2, 3].map(|rank| game.rank_type(0, &tuple, rank, None).unwrap());
        let quick = types(&mut game);
        game.classes = vec![None];
        assert!(quick == types(&mut game), "{word}");
    });
}

#[test]
fn the_local_winner_is_that_of_the_game_by_its_rules() {
    cases(100, |rng| {
        let sides = pair(rng, 4);
        let sides = sides.each_ref();
        let [pebbles, radius, rounds] = [3, 3, 5].map(|bound| rng.below(bound) as u64);
        let rules = Rules {
            pebbles,
            radius,
            rounds,
        };
        let expected = tuples(sides[0].size(), pebbles as usize)
            .iter()
            .any(|p| !has_local_answer(sides, p, rules));
        let win = game(sides).local(rules, "f").unwrap();
        assert_eq!(
            win.is_some(),
            expected,
            "{:?}",
            sides.map(Structure::literal)
        );
        if let Some(win) = win {
            let shape = Bsnf::check(&win.sentence.body).unwrap();
            assert!(shape.pebbles.len() as u64 <= pebbles && shape.radius <= radius);
            assert!(
                u64::from(shape.matrix.rank) <= rounds
                    && !has_local_answer(sides, &win.placement, rules)
            );
            assert!(holds(&win.sentence, sides[0], &[]) && !holds(&win.sentence, sides[1], &[]));
        }
    });
}

/// The rank over a binary signature, with thresholds, balls and distances written out.
fn written_rank(formula: &Formula) -> u64 {
    let distance = |radius: u64| u64::from(radius.next_power_of_two().ilog2());
    match &formula.syntax {
        Syntax::Dist(_, _, radius) => distance(*radius),
        Syntax::Call(def, _) => written_rank(&def.body),
        Syntax::Quant(quantifier, _, ball, body) => {
            let (least, most) = quantifier.range();
            most.map_or(least, |most| most + 1)
                + written_rank(body).max(ball.as_ref().map_or(0, |b| distance(b.radius)))
        }
        other => other.parts().iter().map(written_rank).max().unwrap_or(0),
    }
}

#[test]
fn spoiler_wins_the_local_game_where_a_normal_form_holds_in_the_first_structure_only() {
    let menu = Menu {
        relations: &[("E", 2), ("E", 2), ("L", 1)],
        rank: 2,
        free: 0,
        ..testing::EVERYTHING
    };
    let compared = std::sync::atomic::AtomicUsize::new(0);
    cases(30, |rng| {
        let input = menu.formula(rng);
        let Bsnf {
            pebbles,
            radius,
            matrix,
            ..
        } = constructed(&input, degree(2), "f", &budget())
            .unwrap()
            .shape;
        let rules = Rules {
            pebbles: pebbles.len() as u64,
            radius,
            rounds: written_rank(&matrix),
        };
        let all = testing::structures(rng, &input.signature, degree(2), 8, 5);
        let (models, others): (Vec<_>, Vec<_>) =
            all.iter().partition(|whole| holds(&input, whole, &[]));
        for (a, b) in models
            .iter()
            .flat_map(|a| others.iter().map(move |b| (a, b)))
        {
            assert!(
                game([a, b]).local(rules, "f").unwrap().is_some(),
                "{}",
                testing::text(&input)
            );
            compared.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        }
    });
    assert!(compared.into_inner() > 0 || std::env::var_os("FOCAL_CASES").is_some());
}

#[test]
fn the_opponent_never_gives_a_win_away() {
    cases(160, |rng| {
        let sides = match rng.below(2) {
            0 => pair(rng, 4),
            _ => words(rng, 5),
        };
        let sides = sides.each_ref();
        let mut position = Position::default();
        let mut game = game(sides);
        for left in (0..3).rev() {
            let is_safe = survives_anywhere(sides, &position, left + 1);
            let (side, element) = game.attack(&position, left + 1).unwrap();
            let has_answer = |side: usize, a: Element| {
                sides[1 - side]
                    .universe()
                    .any(|b| survives_anywhere(sides, &after(&position, side, a, b), left))
            };
            assert_eq!(has_answer(side, element), is_safe);
            let side = rng.below(2);
            let element = rng.below(sides[side].size()) as Element;
            let could = has_answer(side, element);
            position[side].push(element);
            let answer = game.defend(&position, 1 - side, left).unwrap();
            position[1 - side].push(answer);
            assert_eq!(survives_anywhere(sides, &position, left), could);
            assert_eq!(
                game.breach(&position).unwrap().is_none(),
                is_partial_isomorphism(sides, &position)
            );
            if !is_partial_isomorphism(sides, &position) {
                break;
            }
        }
    });
}

/// Two words that are mostly alike, with their elements in any order and any labels on each.
fn words(rng: &mut Rng, longest: usize) -> [Structure; 2] {
    let alphabet = pick(rng, &[&[0][..], &[0, 0, 0, 1], &[1, 2], &[0, 1, 2, 3]]);
    let length = 1 + rng.below(longest);
    let first: Vec<u32> = (0..length).map(|_| pick(rng, alphabet)).collect();
    let mut second = first.clone();
    for _ in 0..rng.below(3) {
        let place = rng.below(second.len());
        match rng.below(4) {
            0 => second[place] = pick(rng, alphabet),
            1 if second.len() > 1 => drop(second.remove(place)),
            _ => second.insert(place, second[place]),
        }
    }
    [first, second].map(|letters| {
        let mut elements: Vec<Element> = Vec::new();
        for a in 0..letters.len() {
            elements.insert(rng.below(a + 1), a as Element);
        }
        let pairs = (0..letters.len()).flat_map(|j| (0..j).flat_map(move |i| [i, j]));
        let labelled = |bit: u32| {
            let places = (0..letters.len()).filter(|&i| letters[i] & bit != 0);
            places.map(|i| elements[i]).collect()
        };
        Structure::numbered(letters.len())
            .with("R", 2, pairs.map(|i| elements[i]).collect())
            .with("L", 1, labelled(1))
            .with("M", 1, labelled(2))
    })
}

#[test]
fn composition_gives_the_rank_of_the_search_and_a_sentence_that_separates() {
    cases(120, |rng| {
        let sides = words(rng, 9);
        let sides = sides.each_ref();
        let shown = sides.map(Structure::literal);
        let mut composed = game(sides);
        assert!(composed.duel.is_some() || sides.iter().all(|side| side.size() == 1));
        let mut searched = game(sides);
        searched.duel = None;
        let sentence = composed.sentence(4, "f").unwrap();
        assert_eq!(
            sentence.as_ref().map(|def| def.body.rank as usize),
            searched.fewest(&Position::default(), 4).unwrap(),
            "{shown:?}"
        );
        let separates = |def| holds(&def, sides[0], &[]) && !holds(&def, sides[1], &[]);
        assert!(sentence.is_none_or(separates), "{shown:?}");
        let position = sides.map(|side| testing::random_tuple(rng, side, 2));
        assert_eq!(
            composed.fewest(&position, 2).unwrap(),
            searched.fewest(&position, 2).unwrap(),
            "{shown:?} {position:?}"
        );
    });
}

/// Orders of different sizes agree up to rank k iff both have at least 2^k - 1 elements.
#[test]
fn orders_part_at_the_rank_that_the_books_give() {
    for size in 1..=33usize {
        let sides = [size, size + 1].map(|n| structure(&format!("order({n})")));
        let sentence = game(sides.each_ref()).sentence(u64::MAX, "f").unwrap();
        assert_eq!(sentence.unwrap().body.rank, (size + 1).ilog2() + 1);
    }
}
