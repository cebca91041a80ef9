//! Counting and listing the answers of a normal form with many pebbles, beside its input formula.

use serde_json::Value;

use crate::measure::{focal, median, milliseconds};
use crate::random::Rng;

/// Formulas whose normal forms have more than two pebbles, each with its degree bound.
const INPUTS: [(&str, &str); 12] = [
    ("L(x) & exists>=3 y. P(y) & !E(x,y)", "any"),
    ("exists>=3 y. L(y) & dist(x,y) > 2", "3"),
    ("exists=8 y. F(y) & dist(x,y) > 2", "3"),
    ("exists<=7 y. F(y) & !E(x,y) & !E(w,y)", "any"),
    (
        "(L(x) & exists>=3 y. P(y)) | (P(x) & !exists>=3 y. L(y))",
        "2",
    ),
    (
        "(exists>=8 z. F(z) & !E(x,z)) <-> (exists z. P(z) & dist(y,z) > 1)",
        "3",
    ),
    (
        "exists y. L(y) & dist(x,y) > 2 & exists>=2 w. P(w) & !E(y,w)",
        "2",
    ),
    (
        "exists y. E(x,y) & L(y) & exists>=3 w. P(w) & dist(y,w) > 1",
        "3",
    ),
    ("P(x) & forall y. L(y) -> exists>=2 w. P(w) & !E(y,w)", "2"),
    (
        "P(x) & forall y. E(x,y) -> exists>=2 w. L(w) & dist(y,w) > 1",
        "2",
    ),
    (
        "forall y. E(x,y) -> exists>=2 w. F(w) & dist(y,w) > 1",
        "any",
    ),
    (
        "forall y. L(y) -> exists>=2 w. P(w) & !E(y,w) & !E(x,w)",
        "any",
    ),
];

const RUNS: usize = 3;

const RANDOM_INPUTS: usize = 300;

/// A structure with two common labels L and P, eight elements labelled F, and two labelled G.
fn structure(size: usize, degree: &str) -> String {
    let graph = match degree {
        "2" => format!("cycle({size})"),
        _ => format!("random({size}, 3, 1)"),
    };
    let every = |step: usize| {
        let members: Vec<String> = (0..size).step_by(step).map(|a| a.to_string()).collect();
        members.join(", ")
    };
    let [l, p, f, g] = [7, 11, size / 8, size / 2].map(every);
    format!("A := {graph} with {{ L: {l}; P: {p}; F: {f}; G: {g} }}")
}

/// The best milliseconds of one question, and infinity if it ran out of time.
struct Timing {
    input: f64,
    form: f64,
}

impl Timing {
    fn of(results: &[Value]) -> Self {
        let is_done = |result: &&Value| result["error"].is_null();
        let counts = results.iter().filter(is_done).map(|own| &own["count"]);
        assert!(counts.clone().zip(counts.skip(1)).all(|(a, b)| a == b));
        let best = |runs: &[Value]| {
            let times = runs.iter().filter(is_done).map(milliseconds);
            times.fold(f64::INFINITY, f64::min)
        };
        let (input, form) = results.split_at(RUNS);
        Timing {
            input: best(input),
            form: best(form),
        }
    }

    fn ratio(&self) -> f64 {
        self.form / self.input
    }
}

/// For `:count` and for `:answers`.
fn timings(input: &str, degree: &str, size: usize) -> [Timing; 2] {
    let questions = ["count phi A", "count psi A"]
        .into_iter()
        .chain(["answers phi A --limit 10000", "answers psi A --limit 10000"]);
    let questions: String = questions.map(|q| format!(":{q}\n").repeat(RUNS)).collect();
    let script = format!(
        "{}\nphi := {input}\n:bsnf phi {degree}\npsi := it\n:set timeout 5\n{questions}",
        structure(size, degree)
    );
    let results = focal(&script).results(4 * RUNS);
    let (count, answers) = results.split_at(2 * RUNS);
    [count, answers].map(Timing::of)
}

/// Of the normal form, if that is made within a second.
fn pebbles(input: &str, degree: &str) -> Option<u64> {
    let script = format!(":set timeout 1\nphi := {input}\n:bsnf phi {degree}");
    focal(&script).last()["pebbles"].as_u64()
}

pub fn run() {
    println!("Milliseconds for the form / for its input: `:count`, then `:answers`.\n");
    println!("| input | degree | pebbles | 10⁴ | | 10⁵ | | 10⁶ | |");
    println!("|---|---|---|---|---|---|---|---|---|");
    for (input, degree) in INPUTS {
        let sizes = [10_000, 100_000, 1_000_000].into_iter();
        let cells: Vec<String> = sizes
            .flat_map(|size| timings(input, degree, size))
            .map(|own| format!("{:.2} / {:.2} = {:.1}", own.form, own.input, own.ratio()))
            .collect();
        let pebbles = pebbles(input, degree).unwrap();
        let input = input.replace('|', "\\|");
        println!(
            "| `{input}` | {degree} | {pebbles} | {} |",
            cells.join(" | ")
        );
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.below(choices.len())]
}

fn label(rng: &mut Rng, variable: &str) -> String {
    let sign = pick(rng, &["", "", "", "!"]);
    let name = pick(rng, &["L", "P", "L", "P", "F", "G"]);
    format!("{sign}{name}({variable})")
}

fn apart(rng: &mut Rng, a: &str, b: &str) -> String {
    let ways = ["!E(a,b)", "dist(a,b) > 1", "dist(a,b) > 2", "a != b"];
    pick(rng, &ways).replace('a', a).replace('b', b)
}

/// A count of the witnesses that lie apart from some `others`.
fn witnesses(rng: &mut Rng, others: &[&str]) -> String {
    let bound = pick(rng, &["", ">=2", ">=2", ">=3", "<=1", "=2"]);
    let mut parts = vec![label(rng, "w")];
    parts.extend(others.iter().map(|other| apart(rng, other, "w")));
    format!("exists{bound} w. {}", parts.join(" & "))
}

fn clause(rng: &mut Rng) -> String {
    let guard = match rng.below(4) {
        0 => label(rng, "y"),
        1 => "E(x,y)".into(),
        2 => apart(rng, "x", "y"),
        _ => format!("{} & {}", label(rng, "y"), apart(rng, "x", "y")),
    };
    let others = [&["y"][..], &["y"], &["x", "y"]][rng.below(3)];
    match rng.below(4) {
        0 | 1 => format!("(forall y. {guard} -> {})", witnesses(rng, others)),
        2 => format!("(exists y. {guard} & {})", witnesses(rng, others)),
        _ => format!("({})", witnesses(rng, &["x"])),
    }
}

/// A formula whose free variable is x.
fn random_input(rng: &mut Rng) -> String {
    let mut parts = vec![clause(rng)];
    match rng.below(3) {
        0 => parts.push(clause(rng)),
        1 => parts.push(label(rng, "x")),
        _ => {}
    }
    if !parts.concat().replace("exists", "").contains('x') {
        parts.push(label(rng, "x"));
    }
    parts.join(pick(rng, &[" & ", " | "]))
}

pub fn random_forms() {
    let mut rng = Rng::new(1);
    let mut found = [Vec::new(), Vec::new()];
    while found[0].len() < RANDOM_INPUTS {
        let input = random_input(&mut rng);
        let degree = pick(&mut rng, &["2", "3", "any"]);
        if pebbles(&input, degree).is_some_and(|pebbles| pebbles > 2) {
            for (all, own) in found.iter_mut().zip(timings(&input, degree, 100_000)) {
                if own.form > 1000.0 {
                    println!("{:.0} / {:.2} ms: {input}, {degree}", own.form, own.input);
                }
                all.push(own);
            }
        }
    }
    println!("\n| | median ratio | within 10 | within 100 | within 100 ms | over 5 s |");
    println!("|---|---|---|---|---|---|");
    for (command, all) in ["count", "answers"].into_iter().zip(found) {
        let count = |test: fn(&Timing) -> bool| all.iter().filter(|own| test(own)).count();
        println!(
            "| `:{command}` | {:.1} | {} | {} | {} | {} |",
            median(all.iter().map(Timing::ratio).collect()),
            count(|own| own.ratio() <= 10.0),
            count(|own| own.ratio() <= 100.0),
            count(|own| own.form <= 100.0),
            count(|own| own.form.is_infinite()),
        );
    }
}
