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
