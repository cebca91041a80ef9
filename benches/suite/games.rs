//! Ehrenfeucht-Fraïssé games. The time includes finding the sentence and checking it on both
//! structures.

use crate::measure::{focal, median, milliseconds};

const GAMES: &[&str] = &[
    "cycle(40) (2 * cycle(20)) 4",
    "cycle(40) (2 * cycle(20)) 5",
    "cycle(40) (2 * cycle(20)) 6",
    "cycle(400) cycle(401) 5",
    "path(30) path(31) 5",
    "grid(10,10) grid(10,11) 4",
    "random(300,3,1) random(300,3,2) 4",
    "order(15) order(16) 4",
    "order(14) order(15) 4",
    "order(31) order(32) 5",
    "order(254) order(255) 8",
    r#"word("abababababababab") word("ababababababababab") 5"#,
    "complete(7) complete(8) 1000",
    "cycle(40) (2 * cycle(20)) 2 --pebbles 2 --radius 2",
];

pub fn run() {
    println!("| game | winner | rounds | size | ms | MB |\n|---|---|---|---|---|---|");
    for game in GAMES {
        let runs: Vec<_> = (0..3).map(|_| focal(&format!(":game {game}"))).collect();
        let result = runs[0].last();
        let time = median(runs.iter().map(|run| milliseconds(&run.last())).collect());
        let [rounds, size] = ["rounds", "size"]
            .map(|field| result.get(field).map_or(String::new(), |n| n.to_string()));
        let winner = result["winner"].as_str().unwrap_or("over budget");
        println!(
            "| `{game}` | {winner} | {rounds} | {size} | {time:.0} | {:.0} |",
            runs[0].megabytes
        );
    }
}
