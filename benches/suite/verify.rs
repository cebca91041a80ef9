//! The proofs of the corpus's normal forms, by focal's checker and by Lean.

use crate::measure::{median, milliseconds, on_corpus, run, table};

const HUGE: [&str; 2] = ["twins1", "twins2"];

fn names() -> Vec<String> {
    let names = table("targets.tsv").into_iter().map(|row| row[0].clone());
    names.filter(|name| !HUGE.contains(&&**name)).collect()
}

/// The milliseconds of a statement, if it ends with a checked proof.
fn proving(statement: &str) -> Option<f64> {
    let result = on_corpus(statement).last();
    (result["method"] == "a checked proof").then(|| milliseconds(&result))
}

/// A row of a table, from the time of each formula that was proved.
fn summarise(title: &str, measure: impl Fn(&str) -> Option<f64>) {
    let names = names();
    let timed = |name: &String| Some((measure(name)?, name.clone()));
    let mut times: Vec<_> = names.iter().filter_map(timed).collect();
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let Some((slowest, name)) = times.last() else {
        return println!("| {title} | none, or not installed | | |");
    };
    println!(
        "| {title} | {} of {} | {:.0} | {slowest:.0} ({name}) |",
        times.len(),
        names.len(),
        median(times.iter().map(|own| own.0).collect())
    );
}

const HEAD: &str = "| statement | proved | median ms | slowest ms |\n|---|---|---|---|";
const RUNS: [[&str; 2]; 4] = [
    [":bsnf", "2"],
    [":bsnf", "3"],
    [":bsnf", "any"],
    [":gnf", "any"],
];

pub fn corpus() {
    println!("{HEAD}");
    for [command, degree] in RUNS {
        summarise(&format!("{command} F {degree}"), |name| {
            proving(&format!("{command} {name} {degree} --verify"))
        });
    }
    for name in HUGE {
        let time = proving(&format!(":bsnf {name} 2 --verify"));
        println!("| :bsnf {name} 2 | {} | | {time:.0?} |", time.is_some());
    }
}

/// Lean is `$LEAN`, or on the path.
pub fn in_lean() {
    let lean = std::env::var("LEAN").unwrap_or("lean".into());
    println!("{HEAD}");
    for [command, degree] in RUNS {
        summarise(&format!("{command} F {degree}"), |name| {
            proving(&format!("{command} {name} {degree} --lean proof.lean"))?;
            let checked = run(&lean, &["proof.lean"])?;
            checked.out.is_empty().then_some(checked.seconds * 1e3)
        });
    }
}
