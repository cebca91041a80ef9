//! A chain of definitions, each of which uses the last and one new relation.

use crate::measure::{Measured, focal, milliseconds};

const STAGES: [&str; 5] = [
    "defining, ms",
    "MB",
    ":save, ms",
    ":load, ms",
    ":replay, ms",
];

/// The figures of one run, in the order of `STAGES`.
fn measure(length: usize) -> [f64; 5] {
    let link = |i| format!("d{i}(x) := d{}(x) & R{i}(x)\n", i - 1);
    let chain = "d0(x) := R0(x)\n".to_string() + &(1..length).map(link).collect::<String>();
    let time = |run: Measured| {
        assert_eq!(run.last()["statements"], length);
        milliseconds(&run.last())
    };
    let defined = focal(&chain);
    assert_eq!(defined.last()["name"], format!("d{}", length - 1));
    [
        defined.seconds * 1000.0,
        defined.megabytes,
        time(focal(&(chain + ":save ./chain.session --force"))),
        time(focal(":load ./chain.session")),
        time(focal(":replay ./chain.session")),
    ]
}

pub fn run() {
    let best = |length| {
        let repeats = if length > 3000 { 1 } else { 5 };
        let runs: Vec<_> = (0..repeats).map(|_| measure(length)).collect();
        std::array::from_fn(|i| runs.iter().map(|run| run[i]).fold(f64::INFINITY, f64::min))
    };
    let [small, usual, large]: [[f64; 5]; 3] = [300, 3000, 30_000].map(best);
    println!("| Definitions | 300 | 3,000 | Ratio | 30,000 | Ratio |");
    for (i, stage) in STAGES.iter().enumerate() {
        println!(
            "| {stage} | {:.1} | {:.0} | {:.1} | {:.0} | {:.1} |",
            small[i],
            usual[i],
            usual[i] / small[i],
            large[i],
            large[i] / usual[i]
        );
    }
}
