//! `:equiv` at degree 2 beside MONA, and its counterexamples beside cvc5.

use std::collections::BTreeMap;

use crate::measure::{FOCAL, Measured, focal, milliseconds, run_bare, scratch};
use crate::random::Rng;

const PAIRS: u64 = 500;

/// A structure of degree ≤ 2 as a word: `Last` closes a cycle, and E is its loops, its edges
/// forward and its edges back.
const WORDS: &str = "m2l-str;\nvar2 Last, Loop, Fore, Back, L;\n\
    pred after(var1 x, var1 y) = (x notin Last & x < y & ~(ex1 m: x < m & m < y))\n\
    | (x in Last & y < x & (all1 m: m < x => \
    ((m in Last => m < y) & (m < y => (ex1 n: n in Last & m <= n & n < y)))));\n\
    pred E(var1 x, var1 y) = (x = y & x in Loop) \
    | (after(x,y) & x in Fore) | (after(y,x) & y in Back);\n";

/// A formula of rank at most 3, for focal and for MONA.
pub fn formula(rng: &mut Rng, bound: usize, atoms: usize) -> [String; 2] {
    let v = format!("v{bound}");
    let a = rng.below(bound.max(1));
    let b = bound.saturating_sub(1);
    let [ours, theirs] = if bound == 0 || (bound < 3 && rng.below(3) > 0) {
        let [ours, theirs] = formula(rng, bound + 1, atoms);
        let i = rng.below(2);
        [
            format!("({} {v}. {ours})", ["forall", "exists"][i]),
            format!("({} {v}: {theirs})", ["all1", "ex1"][i]),
        ]
    } else if atoms > 1 {
        let share = 1 + rng.below(atoms - 1);
        let i = rng.below(4);
        let left = formula(rng, bound, share);
        let right = formula(rng, bound, atoms - share);
        [0, 1].map(|side| {
            format!(
                "({} {} {})",
                left[side],
                [["&", "|", "->", "<->"], ["&", "|", "=>", "<=>"]][side][i],
                right[side]
            )
        })
    } else {
        match rng.below(6) {
            0 | 1 => [format!("L(v{a})"), format!("(v{a} in L)")],
            2 => [0; 2].map(|_| format!("(v{a} = v{b})")),
            i => [0; 2].map(|_| {
                if i == 3 {
                    format!("E(v{b},v{a})")
                } else {
                    format!("E(v{a},v{b})")
                }
            }),
        }
    };
    if rng.below(3) == 0 {
        [format!("~{ours}"), format!("~{theirs}")]
    } else {
        [ours, theirs]
    }
}

/// Seconds, summed over the pairs.
#[derive(Default)]
struct Times {
    focal: f64,
    /// The part of `focal` that `:equiv` reports.
    comparing: f64,
    mona: f64,
    empty_script: f64,
    nothing: f64,
}

/// The same for the pairs that differ.
#[derive(Default)]
struct Searches {
    focal: f64,
    cvc5: f64,
    slowest_milliseconds: f64,
}

fn timed(script: &str) -> Measured {
    std::fs::write(scratch().join("pair.focal"), script).unwrap();
    run_bare(FOCAL, &["--json", "pair.focal"]).unwrap()
}

/// The time that cvc5 takes to find a model of degree 2.
fn cvc5_seconds(sentence: &str) -> f64 {
    focal(&format!("f := {sentence}\n:export f pair.smt2 --degree 2"));
    let arguments = ["--finite-model-find", "--tlimit=5000", "pair.smt2"];
    run_bare("cvc5", &arguments).map_or(f64::NAN, |cvc5| cvc5.seconds)
}

pub fn random_pairs() {
    let mut rng = Rng::new(1);
    let mut times = Times::default();
    let mut searches = Searches::default();
    let mut verdicts = BTreeMap::<String, usize>::new();
    let mut disputed = 0;
    let mut all = String::new();
    for _ in 0..PAIRS {
        let [f, mona_f] = formula(&mut rng, 0, 4);
        let [more, mona_more] = formula(&mut rng, 0, 3);
        let script = format!("f := {f}\ng := {f} & {more}\n:equiv f g 2\n");
        let ours = timed(&script);
        all += &script;
        let claim = format!("{WORDS}(ex1 x: true) => ({mona_f} <=> ({mona_f} & {mona_more}));\n");
        std::fs::write(scratch().join("pair.mona"), claim).unwrap();
        let Some(mona) = run_bare("mona", &["-q", "pair.mona"]) else {
            return println!("mona is not installed");
        };
        let is_valid = mona.out.contains("Formula is valid");
        let is_decided = is_valid || mona.out.contains("counter-example");
        assert!(is_decided, "{}", mona.out);
        let result = ours.last();
        let verdict = result["verdict"].as_str().unwrap();
        *verdicts.entry(verdict.into()).or_default() += 1;
        disputed += usize::from((verdict == "equivalent") != is_valid);
        times.focal += ours.seconds;
        times.comparing += milliseconds(&result) / 1000.0;
        times.mona += mona.seconds;
        times.empty_script += timed("").seconds;
        times.nothing += run_bare("true", &[]).map_or(f64::NAN, |own| own.seconds);
        if !is_valid {
            searches.focal += ours.seconds;
            searches.cvc5 += cvc5_seconds(&format!("{f} & !{more}"));
            searches.slowest_milliseconds =
                milliseconds(&result).max(searches.slowest_milliseconds);
        }
    }
    println!("{verdicts:?}; {disputed} verdicts differ from MONA's\n");
    println!("| | seconds | MONA's time over it |\n|---|---|---|");
    for (label, seconds) in [
        ("MONA, a process for each pair", times.mona),
        ("focal, a process for each pair", times.focal),
        ("of that, `:equiv`", times.comparing),
        ("an empty script for each pair", times.empty_script),
        ("`true` for each pair", times.nothing),
        ("focal, all pairs in one script", timed(&all).seconds),
    ] {
        println!("| {label} | {seconds:.2} | {:.1} |", times.mona / seconds);
    }
    println!(
        "\ndifferent pairs: focal {:.2} s (slowest {:.0} ms), cvc5 {:.2} s",
        searches.focal, searches.slowest_milliseconds, searches.cvc5
    );
}
