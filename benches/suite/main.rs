//! Benchmarks of the `focal` binary, each beside its peer where there is one.
//!
//! `cargo bench` runs all of them, and `cargo bench -- NAME` one. `docs/benchmarks.md` has the
//! figures.

mod conversion;
mod definitions;
mod equivalence;
mod evaluation;
mod games;
mod loops;
mod measure;
mod paper;
mod pebbled;
#[cfg(unix)]
mod prompt;
mod proofs;
mod random;
mod stalls;
mod types;
mod verify;

const BENCHMARKS: &[(&str, fn())] = &[
    ("conversion", conversion::corpus),
    ("unbounded", conversion::unbounded),
    ("random", conversion::random),
    ("alltypes", types::counts),
    ("census", types::census),
    ("census-growth", types::growth),
    ("paper", paper::route),
    ("families", paper::families),
    ("evaluation", evaluation::large_graph),
    ("pebbled", pebbled::run),
    ("pebbled-random", pebbled::random_forms),
    ("stalls", stalls::run),
    ("equivalence", equivalence::random_pairs),
    ("tptp", proofs::tptp),
    ("theorems", proofs::random_theorems),
    ("verify", verify::corpus),
    ("lean", verify::in_lean),
    ("games", games::run),
    ("definitions", definitions::run),
    #[cfg(unix)]
    ("prompt", prompt::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, run) in BENCHMARKS
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name))
    {
        println!("\n## {name}\n");
        run();
    }
}
