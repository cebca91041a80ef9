//! Runs programs and measures them.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;

pub const FOCAL: &str = env!("CARGO_BIN_EXE_focal");

/// A folder for the files that a benchmark makes. Programs run in it.
pub fn scratch() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/fixtures/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// The rows of a table in `tests/fixtures`, without the header.
pub fn table(name: &str) -> Vec<Vec<String>> {
    fixture(name)
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

pub struct Measured {
    pub out: String,
    /// Wall time of the whole process.
    pub seconds: f64,
    /// Peak resident memory, by GNU `time`; NaN without it.
    pub megabytes: f64,
}

/// `None` if the program is not installed.
pub fn run(program: &str, arguments: &[&str]) -> Option<Measured> {
    if !std::path::Path::new("/usr/bin/time").exists() {
        return run_bare(program, arguments);
    }
    run_bare(
        "/usr/bin/time",
        &[&["-f", "%M", program], arguments].concat(),
    )
}

/// The same without the memory. GNU `time` is a process too, which short runs would notice.
pub fn run_bare(program: &str, arguments: &[&str]) -> Option<Measured> {
    let mut command = Command::new(program);
    let start = Instant::now();
    let output = command
        .args(arguments)
        .current_dir(scratch())
        .stdin(Stdio::null())
        .output()
        .ok()?;
    let kilobytes = String::from_utf8_lossy(&output.stderr)
        .lines()
        .last()
        .and_then(|line| line.parse::<f64>().ok());
    (output.status.code() != Some(127)).then(|| Measured {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: kilobytes.map_or(f64::NAN, |kilobytes| kilobytes / 1024.0),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
    })
}

/// Runs a script in a new process, going on after errors.
pub fn focal(script: &str) -> Measured {
    std::fs::write(scratch().join("bench.focal"), script).unwrap();
    run(FOCAL, &["--json", "--keep-going", "bench.focal"]).unwrap()
}

/// Runs statements after the definitions of the corpus.
pub fn on_corpus(statements: &str) -> Measured {
    focal(&(fixture("corpus.focal") + statements))
}

impl Measured {
    /// The JSON of the last `count` statements.
    pub fn results(&self, count: usize) -> Vec<Value> {
        let lines: Vec<&str> = self.out.lines().collect();
        lines[lines.len() - count..]
            .iter()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    pub fn last(&self) -> Value {
        self.results(1).remove(0)
    }
}

/// The time that focal reports for a statement.
pub fn milliseconds(result: &Value) -> f64 {
    result["seconds"].as_f64().unwrap() * 1000.0
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
