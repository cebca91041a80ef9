//! Drawings are read back as a person would, by following each line from an element.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Drawing, Screen, width};
use crate::draw::{Marks, Picture};
use crate::structure::{Element, Elements, Structure};
use crate::testing::{cases, pick, structure};
use crate::types::sketch::Sketch;

/// A relation, and the names of the elements in one of its tuples.
type Fact = (String, Vec<String>);

fn drawn(structure: &Structure, centres: &[Element], screen: Screen) -> Drawing {
    let sketch = Sketch::new(structure, centres, true);
    Picture::plan(&sketch, Marks::default()).characters(&sketch.text(), screen)
}

struct Page(Vec<Vec<char>>);

impl Page {
    fn at(&self, x: i32, y: i32) -> char {
        let row = self.0.get(y as usize);
        *row.and_then(|row| row.get(x as usize)).unwrap_or(&' ')
    }

    /// Each element as its row, its first and last column, and its text without the wide brackets.
    fn signs(&self) -> Vec<(i32, i32, i32, String)> {
        let mut signs = Vec::new();
        for y in 0..self.0.len() as i32 {
            let mut x = 0;
            while x < self.0[y as usize].len() as i32 {
                let first = x;
                let reach = |from: i32, end| (from..).find(|&x| self.at(x, y) == end).unwrap();
                if self.at(x, y) == '(' {
                    x = reach(x, ')');
                } else if self.at(x, y).is_ascii_digit() {
                    x = (x..)
                        .find(|&x| !self.at(x + 1, y).is_ascii_digit())
                        .unwrap();
                    match self.at(x + 1, y) {
                        '[' => x = reach(x, ']'),
                        '↺' | '@' => x += 1,
                        _ => {}
                    }
                } else {
                    x += 1;
                    continue;
                }
                let text: String = (first..=x).map(|x| self.at(x, y)).collect();
                signs.push((y, first, x, text.trim_matches(['(', ')', ' ']).into()));
                x += 1;
            }
        }
        signs
    }

    /// Follows a line that leaves an element. Gives its end, its stroke, and whether it may be
    /// walked this way.
    fn follow(&self, start: [i32; 2], heading: [i32; 2]) -> Option<([i32; 2], char, bool)> {
        let [mut x, mut y] = start;
        let [mut dx, mut dy] = heading;
        let mut stroke = None;
        let mut is_forward = true;
        for steps in 0.. {
            x += dx;
            y += dy;
            let c = self.at(x, y);
            let across = "─═╌-=~".chars().position(|own| own == c);
            let upright = "│║╎|\":".chars().position(|own| own == c);
            let head = "→←↓↑><v^".chars().position(|own| own == c);
            let head = head.map(|i| [[1, 0], [-1, 0], [0, 1], [0, -1]][i % 4]);
            let turns_down = "┌┐╔╗╭╮.".contains(c);
            if let Some(i) = if dy == 0 { across } else { upright } {
                assert_eq!(
                    *stroke.get_or_insert(i % 3),
                    i % 3,
                    "a line changes its stroke"
                );
            } else if head == Some([-dx, -dy]) && steps == 0 {
                is_forward = false;
            } else if steps > 0 && dy == 0 && upright.is_some() || head == Some([dx, dy]) {
                continue;
            } else if turns_down || "└┘╚╝╰╯'".contains(c) {
                let vertical = if turns_down { 1 } else { -1 };
                let left = "─═╌-=~←<".contains(self.at(x - 1, y));
                let right = "─═╌-=~→>".contains(self.at(x + 1, y));
                assert!(left != right, "a corner has one arm to the side");
                assert!(
                    !(if left {
                        "┌╔╭└╚╰"
                    } else {
                        "┐╗╮┘╝╯"
                    })
                    .contains(c)
                );
                [dx, dy] = match dy {
                    0 => [0, vertical],
                    _ if dy == vertical => return None,
                    _ => [if left { -1 } else { 1 }, 0],
                };
            } else {
                let stroke = ['─', '═', '╌'][stroke.unwrap_or(0)];
                return (steps > 0).then_some(([x, y], stroke, is_forward));
            }
        }
        None
    }
}

fn read(drawing: &str) -> BTreeSet<Fact> {
    let is_key = |line: &&str| line.ends_with(['E', 'F', 'G']);
    let key = Vec::from_iter(drawing.lines().filter(is_key)).join(" ");
    let key = key.replace('-', "─").replace('=', "═").replace('~', "╌");
    let relation = |stroke: char| {
        let mut words = key
            .split_whitespace()
            .skip_while(|own| !own.starts_with(stroke));
        words.nth(1).unwrap_or("E").to_string()
    };
    let rows = drawing.lines().filter(|line| !is_key(line));
    let page = Page(rows.map(|line| line.chars().collect()).collect());
    let signs = page.signs();
    let name = |text: &str| String::from_iter(text.chars().take_while(char::is_ascii_digit));
    let mut facts = BTreeSet::new();
    for (y, first, last, text) in &signs {
        let own = name(text);
        facts.insert((String::new(), vec![own.clone()]));
        let marks = text[own.len()..].trim_matches(['[', ']']).split(',');
        for mark in marks.filter(|mark| !mark.is_empty()) {
            facts.insert(match mark.strip_suffix(['↺', '@']) {
                Some("") => ("E".into(), vec![own.clone(); 2]),
                Some(relation) => (relation.into(), vec![own.clone(); 2]),
                None => (mark.into(), vec![own.clone()]),
            });
        }
        let sides = [([*first, *y], [-1, 0]), ([*last, *y], [1, 0])];
        let others = (*first..=*last).flat_map(|x| [([x, *y], [0, 1]), ([x, *y], [0, -1])]);
        for (start, heading) in others.chain(sides) {
            if let Some(([x, y], stroke, true)) = page.follow(start, heading) {
                let end = signs
                    .iter()
                    .find(|sign| sign.0 == y && (sign.1..=sign.2).contains(&x));
                let end = end.unwrap_or_else(|| panic!("a line ends nowhere in\n{drawing}"));
                facts.insert((relation(stroke), vec![own.clone(), name(&end.3)]));
            }
        }
    }
    facts
}

fn facts(structure: &Structure) -> BTreeSet<Fact> {
    let labels = |tuple: &[Element]| tuple.iter().map(|&a| structure.label(a)).collect();
    let elements = structure.universe().map(|a| (String::new(), labels(&[a])));
    let mut facts: BTreeSet<Fact> = elements.collect();
    for (name, relation) in structure.relations() {
        relation.for_each(|tuple| {
            facts.insert((name.to_string(), labels(tuple)));
        });
    }
    facts
}

#[test]
fn a_drawing_reads_back_as_its_structure() {
    let tried = AtomicUsize::new(0);
    let read_back = AtomicUsize::new(0);
    cases(60, |rng| {
        let size = 3 + rng.below(18);
        let relations = &["E", "F", "G"][..1 + rng.below(3)];
        let mut whole = Structure::new(Elements::range(0, size));
        for &name in relations {
            // A triangle, so that the sketch of a tree will not do.
            let mut entries = if name == "E" {
                vec![0, 1, 1, 2, 2, 0]
            } else {
                Vec::new()
            };
            for _ in 0..rng.below(size + 4) / relations.len() {
                let [a, b] = [0; 2].map(|_| rng.below(size) as Element);
                entries.extend(&[a, b, b, a][..pick(rng, &[2, 4])]);
            }
            whole = whole.with(name, 2, entries);
        }
        let whole = whole.with("L", 1, vec![rng.below(size) as Element]);
        let centres = &[0, size as Element - 1][..rng.below(3)];
        let screen = Screen {
            width: pick(rng, &[44, 80]),
            ascii: rng.below(2) == 0,
        };
        tried.fetch_add(1, Ordering::Relaxed);
        if let Drawing::Lines(lines) = drawn(&whole, centres, screen) {
            assert_eq!(read(&lines), facts(&whole), "\n{lines}");
            assert!(width(&lines) <= screen.width && (lines.is_ascii() || !screen.ascii));
            read_back.fetch_add(1, Ordering::Relaxed);
        }
    });
    assert!(10 * read_back.into_inner() >= 9 * tried.into_inner());
}

const PAPER: Screen = Screen {
    width: 80,
    ascii: false,
};

#[test]
fn the_graphs_of_a_textbook_are_drawn() {
    for text in [
        "petersen()",
        "cycle(6)",
        "grid(3,4)",
        "complete(4)",
        "complete(6)",
    ] {
        let whole = structure(text);
        for centres in [&[][..], &[0]] {
            let Drawing::Lines(lines) = drawn(&whole, centres, PAPER) else {
                panic!("{text} is not drawn");
            };
            assert_eq!(read(&lines).len(), facts(&whole).len(), "\n{lines}");
        }
    }
}

#[test]
fn what_is_not_drawn_has_its_reason() {
    for (text, reason) in [
        ("grid(8,8)", "too many elements"),
        ("complete(20)", "too many edges"),
        ("complete(10)", "too tangled for this width"),
    ] {
        assert_eq!(
            drawn(&structure(text), &[], PAPER),
            Drawing::Refused(Some(reason))
        );
    }
}
