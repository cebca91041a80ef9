//! The default route on the corpus.

use crate::measure::{median, milliseconds, on_corpus, table};

pub fn corpus() {
    println!("| formula | degree | pebbles | radius | size | ms | MB |\n|---|---|---|---|---|---|---|");
    for row in table("targets.tsv") {
        for degree in [2, 3] {
            let runs: Vec<_> = (0..5).map(|_| on_corpus(&format!(":bsnf {} {degree}", row[0]))).collect();
            let (result, time) = (runs[0].last(), median(runs.iter().map(|run| milliseconds(&run.last())).collect()));
            let (pebbles, radius, size) = (&result["pebbles"], &result["radius"], &result["size"]);
            println!(
                "| {} | {degree} | {pebbles} | {radius} | {size} | {time:.1} | {:.0} |",
                row[0], runs[0].megabytes
            );
        }
    }
}

/// Both normal forms that need no degree bound.
pub fn unbounded() {
    println!("| formula | pebbles | radius | size | ms | sentences | radius | size | ms |\n|{}", "---|".repeat(9));
    let families = [1, 2].map(|h| (format!(":family forests {h}\n"), format!("phi_{h}")));
    for (before, name) in table("targets.tsv").into_iter().map(|row| (String::new(), row[0].clone())).chain(families) {
        let results = on_corpus(&format!("{before}:bsnf {name} any\n:gnf {name}")).results(2);
        let cells = |(result, count): (&serde_json::Value, &str)| {
            format!("{} | {} | {} | {:.1}", result[count], result["radius"], result["size"], milliseconds(result))
        };
        println!("| {name} | {} | {} |", cells((&results[0], "pebbles")), cells((&results[1], "sentences")));
    }
}
