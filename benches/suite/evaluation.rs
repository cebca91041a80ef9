//! Loading, counting and listing on a large graph of degree 3, beside plain loops and DuckDB.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;

use crate::loops::{Graph, Loops};
use crate::measure::{focal, milliseconds, run, scratch};
use crate::random::Rng;

/// A question as a formula, and in SQL over the tables V(v), E(a,b), L(v) and M(v).
struct Question {
    head: &'static str,
    body: &'static str,
    sql: &'static str,
}

const QUESTIONS: [Question; 6] = [
    Question {
        head: "covered(x)",
        body: "exists y. L(y) & dist(x,y) <= 3",
        sql: "with r1 as (from L union select b from E semi join L on a = v), r2 as (from r1 \
              union select b from E semi join r1 on a = v) select count(*) from (from r2 union \
              select b from E semi join r2 on a = v)",
    },
    Question {
        head: "squares(x)",
        body: "exists a b c. E(x,a) & E(a,b) & E(b,c) & E(c,x) & x != b & a != c",
        sql: "select count(distinct s) from (select e.a s, f.b t from E e join E f on e.b = f.a \
              and e.a <> f.b group by s, t having count(*) >= 2)",
    },
    Question {
        head: "guarded(x)",
        body: "forall y. E(x,y) -> exists w. E(y,w) & w != x & !L(w) & (forall v. E(w,v) -> !M(v))",
        sql: "with ok as (from V anti join L using (v) anti join (select a as v from E semi join \
              M on b = M.v) using (v)), onward as (from E semi join ok on b = v) select (select \
              count(*) from V) - count(distinct e.a) from E e anti join onward f on e.b = f.a \
              and e.a <> f.b",
    },
    Question {
        head: "apart(x,y)",
        body: "L(x) & M(y) & dist(x,y) > 2",
        sql: "with r1 as (select v s, v t from L union select a, b from E semi join L on a = v), \
              r2 as (from r1 union select s, b from r1 join E on t = a) select (select count(*) \
              from L) * (select count(*) from M) - count(*) from r2 semi join M on t = v",
    },
    Question {
        head: "walks(x,y,w)",
        body: "L(x) & E(x,y) & E(y,w) & !M(w)",
        sql: "select count(*) from E e semi join L on e.a = L.v join E f on e.b = f.a anti join \
              M on f.b = M.v",
    },
    Question {
        head: "crowded(x)",
        body: "exists>=2 y. E(x,y) & L(y)",
        sql: "select count(*) from (select a from E semi join L on b = v group by a having \
              count(*) >= 2)",
    },
];

/// The loops for the first four questions.
const LOOPS: [Loops; 4] = [Graph::covered, Graph::squares, Graph::guarded, Graph::apart];

/// How often each count is taken.
const RUNS: usize = 3;

const DUCKDB: &str = r#"
import sys, time, duckdb
db = duckdb.connect()
db.sql("create table H as from read_csv('big.gr', skip=1, delim=' ', "
       "columns={'a':'int','b':'int'})")
db.sql("create table E as from H union select b, a from H; "
       "create table V as select distinct a as v from E")
for name in "LM":
    db.sql(f"create table {name} as from read_csv('{name}.txt', header=false, "
           f"columns={{'v':'int'}})")
def timed(sql: str) -> tuple[float, int]:
    start = time.perf_counter()
    count = db.sql(sql).fetchall()[0][0]
    return 1000 * (time.perf_counter() - start), count
for sql in sys.argv[1:]:
    print(*min(timed(sql) for _ in range(3)))
"#;

/// A ring under shuffled names, with a short chord at every tenth element and long ones between
/// others.
fn write_graph(size: usize) -> Graph {
    let mut rng = Rng::new(1);
    let names = rng.shuffled((1..=size).collect());
    let ends = rng.shuffled(
        (0..size)
            .filter(|i| ![0, 3, 4, 9].contains(&(i % 10)))
            .collect(),
    );
    let chords = (0..size)
        .step_by(10)
        .map(|a| (a, a + 3))
        .chain(ends.chunks(2).map(|pair| (pair[0], pair[1])));
    let edges: Vec<(usize, usize)> = (0..size)
        .map(|a| (a, (a + 1) % size))
        .chain(chords)
        .map(|(a, b)| (names[a], names[b]))
        .collect();
    let mut text = format!("p tw {size} {}\n", edges.len());
    for (a, b) in &edges {
        writeln!(text, "{a} {b}").unwrap();
    }
    std::fs::write(scratch().join("big.gr"), text).unwrap();
    let labels = ["L", "M"].map(|label| {
        let members = rng.shuffled(names.clone())[..size / 10].to_vec();
        let lines: String = members.iter().map(|name| format!("{name}\n")).collect();
        std::fs::write(scratch().join(format!("{label}.txt")), lines).unwrap();
        members
    });
    Graph::new(size, &edges, labels)
}

/// The statements that take each count `RUNS` times.
fn counts(questions: &[Question]) -> String {
    let count = |Question { head, .. }: &Question| {
        format!(":count {} A\n", head.split('(').next().unwrap()).repeat(RUNS)
    };
    questions.iter().map(count).collect()
}

/// `script` loads the graph and defines the questions.
fn beside_loops(script: &str, graph: &Graph) {
    let statements = counts(&QUESTIONS[..LOOPS.len()]);
    let ours = focal(&format!("{script}{statements}")).results(RUNS * LOOPS.len());
    println!("\n| question | first run ms | best ms | loops ms | speed |\n|---|---|---|---|---|");
    for ((question, loops), runs) in QUESTIONS.iter().zip(LOOPS).zip(ours.chunks(RUNS)) {
        let timed = |_| {
            let start = Instant::now();
            let count = loops(black_box(graph));
            assert_eq!(runs[0]["count"].to_string(), count.to_string());
            start.elapsed().as_secs_f64() * 1000.0
        };
        let peer = (0..RUNS).map(timed).fold(f64::MAX, f64::min);
        let best = runs.iter().map(milliseconds).fold(f64::MAX, f64::min);
        println!(
            "| {} | {:.1} | {best:.1} | {peer:.1} | {:.1} |",
            question.head,
            milliseconds(&runs[0]),
            peer / best
        );
    }
    println!();
}

pub fn large_graph() {
    let load = "A := load(\"big.gr\", L: \"L.txt\", M: \"M.txt\")\n";
    let definitions: String = QUESTIONS
        .iter()
        .map(|Question { head, body, .. }| format!("{head} := {body}\n"))
        .collect();
    for size in [10_000_000, 1_000_000] {
        let graph = write_graph(size);
        let loaded = focal(load);
        let listed = focal(&format!(
            "{load}{definitions}:answers apart A --limit 1000\n\
             :answers apart A --limit 1000000 --to answers.csv"
        ))
        .results(2);
        let first = milliseconds(&listed[0]);
        let each = (milliseconds(&listed[1]) - milliseconds(&listed[0])) / 1000.0;
        println!(
            "{size} elements: load {:.0} ms, {:.0} MB; \
             first 1,000 answers {first:.0} ms, then {each:.2} µs each",
            milliseconds(&loaded.last()),
            loaded.megabytes
        );
        beside_loops(&format!("{load}{definitions}"), &graph);
    }
    let counts = counts(&QUESTIONS);
    let ours = focal(&format!("{load}{definitions}{counts}")).results(RUNS * QUESTIONS.len());
    let peer = run(
        "python3",
        &[&["-c", DUCKDB][..], &QUESTIONS.map(|question| question.sql)].concat(),
    )
    .map(|peer| peer.out)
    .unwrap_or_default();
    println!("| question | count | focal ms | DuckDB count | DuckDB ms |\n|---|---|---|---|---|");
    for (i, runs) in ours.chunks(RUNS).enumerate() {
        let (time, count) = peer
            .lines()
            .nth(i)
            .and_then(|line| line.split_once(' '))
            .unwrap_or(("NaN", "not installed"));
        let best = runs.iter().map(milliseconds).fold(f64::MAX, f64::min);
        println!(
            "| {} | {} | {best:.0} | {count} | {:.0} |",
            QUESTIONS[i].head,
            runs[0]["count"],
            time.parse::<f64>().unwrap()
        );
    }
}
