//! `:equiv` at degree 2 beside MONA, its counterexamples beside cvc5, and the proofs of the
//! corpus's normal forms.

use crate::measure::{FOCAL, focal, milliseconds, run, scratch};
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

pub fn random_pairs() {
    let mut rng = Rng::new(1);
    let mut seconds = [0.0; 2];
    let mut searches = [0.0; 3];
    let mut tally = [0; 4];
    let mut comparing = 0.0;
    let mut idle = [0.0; 2];
    for _ in 0..PAIRS {
        let f = formula(&mut rng, 0, 4);
        let more = formula(&mut rng, 0, 3);
        let ours = focal(&format!(
            "f := {0}\ng := {0} & {1}\n:equiv f g 2",
            f[0], more[0]
        ));
        let claim = format!(
            "{WORDS}(ex1 x: true) => ({0} <=> ({0} & {1}));\n",
            f[1], more[1]
        );
        std::fs::write(scratch().join("pair.mona"), claim).unwrap();
        let Some(mona) = run("mona", &["-q", "pair.mona"]) else {
            return println!("mona is not installed");
        };
        let verdict = ours.last()["verdict"].clone();
        let is_valid = mona.out.contains("Formula is valid");
        assert!(
            is_valid || mona.out.contains("counter-example"),
            "{}",
            mona.out
        );
        tally[if verdict == "equivalent" {
            0
        } else if verdict == "different" {
            1
        } else {
            2
        }] += 1;
        tally[3] += usize::from((verdict == "equivalent") != is_valid);
        seconds = [seconds[0] + ours.seconds, seconds[1] + mona.seconds];
        comparing += milliseconds(&ours.last()) / 1000.0;
        idle[0] += run(FOCAL, &["-e", ""]).map_or(f64::NAN, |own| own.seconds);
        idle[1] += run("true", &[]).map_or(f64::NAN, |own| own.seconds);
        if !is_valid {
            focal(&format!(
                "f := {} & !{}\n:export f pair.smt2 --degree 2",
                f[0], more[0]
            ));
            let cvc5 = run(
                "cvc5",
                &["--finite-model-find", "--tlimit=5000", "pair.smt2"],
            )
            .map_or(f64::NAN, |cvc5| cvc5.seconds);
            searches = [
                searches[0] + ours.seconds,
                searches[1] + cvc5,
                f64::max(searches[2], milliseconds(&ours.last())),
            ];
        }
    }
    println!(
        "{} equivalent, {} different, {} open; {} verdicts differ from MONA's",
        tally[0], tally[1], tally[2], tally[3]
    );
    println!(
        "all pairs: focal {:.2} s, MONA {:.2} s, ratio {:.1}",
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0]
    );
    println!(
        "of focal's time, :equiv takes {comparing:.2} s, and an empty script {:.2} s",
        idle[0]
    );
    println!(
        "`true`, which does nothing: {:.2} s, ratio {:.1}",
        idle[1],
        seconds[1] / idle[1]
    );
    println!(
        "different pairs: focal {:.2} s (slowest {:.0} ms), cvc5 {:.2} s",
        searches[0], searches[2], searches[1]
    );
}
