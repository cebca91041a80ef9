//! Counting and listing the answers of a normal form with many pebbles, beside its input formula.

use serde_json::Value;

use crate::measure::{focal, milliseconds};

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

/// A structure with two common labels L and P, and eight elements labelled F.
fn structure(size: usize, degree: &str) -> String {
    let graph = match degree {
        "2" => format!("cycle({size})"),
        _ => format!("random({size}, 3, 1)"),
    };
    let every = |step: usize| {
        let members: Vec<String> = (0..size).step_by(step).map(|a| a.to_string()).collect();
        members.join(", ")
    };
    let (l, p, f) = (every(7), every(11), every(size / 8));
    format!("A := {graph} with {{ L: {l}; P: {p}; F: {f} }}")
}

/// The best times of the input and of the form, and their ratio.
fn compared(results: &[Value]) -> String {
    if results.iter().any(|result| !result["error"].is_null()) {
        return "timeout".into();
    }
    let (input, form) = results.split_at(RUNS);
    assert_eq!(input[0]["count"], form[0]["count"]);
    let best = |runs: &[Value]| runs.iter().map(milliseconds).fold(f64::MAX, f64::min);
    let (input, form) = (best(input), best(form));
    format!("{form:.2} / {input:.2} = {:.1}", form / input)
}

pub fn run() {
    println!("Milliseconds for the form / for its input.\n");
    println!("| input | degree | pebbles | count 10⁴ | answers 10⁴ | count 10⁵ | answers 10⁵ |");
    println!("|---|---|---|---|---|---|---|");
    for (input, degree) in INPUTS {
        let questions = ["count phi A", "count psi A"]
            .into_iter()
            .chain(["answers phi A --limit 10000", "answers psi A --limit 10000"]);
        let questions: String = questions.map(|q| format!(":{q}\n").repeat(RUNS)).collect();
        let mut cells = Vec::new();
        for size in [10_000, 100_000] {
            let script = format!(
                "{}\nphi := {input}\n:bsnf phi {degree}\npsi := it\n{questions}",
                structure(size, degree)
            );
            let results = focal(&script).results(4 * RUNS + 2);
            if cells.is_empty() {
                cells.push(results[0]["pebbles"].to_string());
            }
            cells.extend(results[2..].chunks(2 * RUNS).map(compared));
        }
        let input = input.replace('|', "\\|");
        println!("| `{input}` | {degree} | {} |", cells.join(" | "));
    }
}
