//! Counting types, and a census: beside nauty's `labelg`, and as the structure grows.

use std::collections::BTreeSet;

use crate::measure::{focal, median, milliseconds, run, scratch, table};

pub fn counts() {
    println!("| signature | graphs | degree | radius | types | ms |\n|---|---|---|---|---|---|");
    for row in table("types.tsv") {
        let result = focal(&format!(
            ":alltypes {} {} {} {}",
            row[0],
            row[2],
            row[3],
            if row[1] == "yes" { "--graphs" } else { "" }
        ))
        .last();
        println!(
            "| {} | {} | {:.1} |",
            row[..4].join(" | "),
            result["count"],
            milliseconds(&result)
        );
    }
}

/// The ball of radius 2 around each element in graph6, its centre first.
fn balls(size: usize) -> String {
    let mut neighbours = vec![Vec::new(); size];
    focal(&format!(":export random({size}, 3, 1) random.focal"));
    let literal = std::fs::read_to_string(scratch().join("random.focal")).unwrap();
    let numbers = literal
        .split_once("E:")
        .unwrap()
        .1
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|word| word.parse().ok());
    numbers
        .collect::<Vec<usize>>()
        .chunks(2)
        .for_each(|pair| neighbours[pair[0]].push(pair[1]));
    let line = |centre: usize| {
        let near = neighbours[centre]
            .iter()
            .flat_map(|&a| neighbours[a].iter().copied().chain([a]));
        let ball: Vec<usize> = [centre]
            .into_iter()
            .chain(near.filter(|&a| a != centre).collect::<BTreeSet<_>>())
            .collect();
        let bits: Vec<bool> = (0..ball.len())
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .map(|(i, j)| neighbours[ball[i]].contains(&ball[j]))
            .collect();
        let sixes = bits
            .chunks(6)
            .map(|six| (0..6).fold(0, |sum, i| 2 * sum + u8::from(six.get(i) == Some(&true))));
        [ball.len() as u8]
            .into_iter()
            .chain(sixes)
            .map(|six| char::from(63 + six))
            .chain(['\n'])
            .collect::<String>()
    };
    (0..size).map(line).collect()
}

pub fn census() {
    println!(
        "| elements | types | focal ms | MB | labelg ms | labelg types |\n|---|---|---|---|---|---|"
    );
    for size in [100_000, 1_000_000] {
        let runs: Vec<_> = (0..3)
            .map(|_| focal(&format!("A := random({size}, 3, 1)\n:types A 2")))
            .collect();
        let types = runs[0].last()["types"].as_array().unwrap().len();
        let time = median(runs.iter().map(|run| milliseconds(&run.last())).collect());
        std::fs::write(scratch().join("balls.g6"), balls(size)).unwrap();
        let peer = ["nauty-labelg", "labelg"]
            .iter()
            .find_map(|program| run(program, &["-q", "-fa", "balls.g6"]));
        let peer = peer.map_or("not installed | ".into(), |peer| {
            format!(
                "{:.0} | {}",
                peer.seconds * 1000.0,
                peer.out.lines().collect::<BTreeSet<_>>().len()
            )
        });
        println!(
            "| {size} | {types} | {time:.0} | {:.0} | {peer} |",
            runs[0].megabytes
        );
    }
}

/// Writes a grid with a label on every seventh element, whose names and lines follow no order of
/// the grid. Returns the expression that loads it.
fn shuffled_grid(size: usize) -> String {
    // The factor is coprime to a power of ten, so this is a permutation.
    let shuffled = |a: usize| a * 618_033 % size;
    let mut edges = String::new();
    let mut labels = String::new();
    for a in (0..size).map(shuffled) {
        let across = (a % 1000 > 0).then(|| a - 1);
        for b in across.into_iter().chain(a.checked_sub(1000)) {
            edges += &format!("{} {}\n", shuffled(a), shuffled(b));
        }
        if a % 7 == 0 {
            labels += &format!("{}\n", shuffled(a));
        }
    }
    std::fs::write(scratch().join(format!("edges{size}.txt")), edges).unwrap();
    std::fs::write(scratch().join(format!("labels{size}.txt")), labels).unwrap();
    format!("load(\"edges{size}.txt\", symmetric, L: \"labels{size}.txt\")")
}

/// How much longer a census takes on ten times the elements.
pub fn growth() {
    let sizes = [100_000, 1_000_000];
    let random = sizes.map(|size| format!("random({size}, 3, 1)"));
    let grid = sizes.map(|size| format!("grid({}, 1000)", size / 1000));
    let cycle = sizes.map(|size| format!("cycle({size})"));
    let shuffled = sizes.map(shuffled_grid);
    println!("| structure | radius | ms, 10⁵ | ms, 10⁶ | ratio | least | most | MB |");
    println!("|---|---|---|---|---|---|---|---|");
    for (name, structures, radius) in [
        ("random", &random, 2),
        ("random", &random, 1),
        ("random", &random, 3),
        ("grid", &grid, 2),
        ("cycle", &cycle, 2),
        ("shuffled labelled grid", &shuffled, 1),
    ] {
        let measure = |structure: &String| {
            let run = focal(&format!("A := {structure}\n:types A {radius}"));
            assert!(run.last()["types"].is_array(), "{}", run.out);
            (milliseconds(&run.last()), run.megabytes)
        };
        // The sizes take turns, so that a slow spell of the machine falls on both.
        let rounds: Vec<_> = (0..5).map(|_| structures.each_ref().map(measure)).collect();
        let time = |size: usize| median(rounds.iter().map(|round| round[size].0).collect());
        let ratios = rounds.iter().map(|[small, large]| large.0 / small.0);
        println!(
            "| {name} | {radius} | {:.1} | {:.0} | {:.1} | {:.1} | {:.1} | {:.0} |",
            time(0),
            time(1),
            time(1) / time(0),
            ratios.clone().fold(f64::INFINITY, f64::min),
            ratios.fold(0.0, f64::max),
            rounds[0][1].1
        );
    }
}
