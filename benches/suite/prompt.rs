//! The prompt, in a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::time::Instant;

use rexpect::process::PtyProcess;

use crate::measure::{FOCAL, median};

struct Terminal {
    _process: PtyProcess,
    device: File,
}

impl Terminal {
    fn open(home: &std::path::Path, arguments: &[&str]) -> Self {
        let mut command = std::process::Command::new(FOCAL);
        command
            .args(arguments)
            .env("TERM", "xterm")
            .env("FOCAL_HOME", home);
        let process = PtyProcess::new(command).unwrap();
        Terminal {
            device: process.get_file_handle().unwrap(),
            _process: process,
        }
    }

    fn wait_for(&mut self, text: &str) {
        let mut seen = Vec::new();
        let mut buffer = [0; 1 << 16];
        while !seen
            .windows(text.len())
            .rev()
            .any(|window| window == text.as_bytes())
        {
            let length = self.device.read(&mut buffer).unwrap();
            seen.drain(..seen.len().saturating_sub(text.len()));
            seen.extend_from_slice(&buffer[..length]);
        }
    }
}

pub fn run() {
    let start_up = |_| {
        let home = tempfile::tempdir().unwrap();
        let start = Instant::now();
        let mut terminal = Terminal::open(home.path(), &[]);
        terminal.wait_for("focal>");
        start.elapsed().as_secs_f64() * 1000.0
    };
    println!(
        "first prompt: {:.1} ms",
        median((0..21).map(start_up).collect())
    );

    let home = tempfile::tempdir().unwrap();
    let names: String = (0..1000)
        .map(|i| format!("name{i}(x) := L{i}(x)\n"))
        .collect();
    std::fs::write(
        home.path().join("names.focal"),
        names + "A := random(1000000, 3, 1)",
    )
    .unwrap();
    let mut terminal = Terminal::open(
        home.path(),
        &["-i", home.path().join("names.focal").to_str().unwrap()],
    );
    terminal.wait_for("focal>");
    let mut press = |keys: &str, echo: &str| {
        let start = Instant::now();
        terminal.device.write_all(keys.as_bytes()).unwrap();
        terminal.wait_for(echo);
        start.elapsed().as_secs_f64() * 1000.0
    };
    let journal = || {
        home.path()
            .join("journals")
            .read_dir()
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .metadata()
            .unwrap()
            .len()
    };
    press("f := L(x)\r", "\u{1b}[?2004h");
    let before = journal();
    let slowest = "QWERTYUOPZ"
        .chars()
        .map(|key| press(&key.to_string(), &key.to_string()))
        .fold(0.0, f64::max);
    println!(
        "slowest keystroke with 1,000 names: {slowest:.2} ms; Tab: {:.2} ms",
        press(" := whe\t", "where")
    );
    let time = press("\u{15}g := M(x)\r", "\u{1b}[?2004h");
    println!(
        "a statement beside a structure of {} MB: {time:.1} ms, and {} bytes of journal",
        before >> 20,
        journal() - before
    );
    long_session();
}

/// Types 10,000 statements, each when the prompt is back, and compares the last with the first.
fn long_session() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.wait_for("focal>");
    let statement = |i: usize| {
        let keys = match i % 4 {
            0 => format!("f{i}(x) := exists y. E(x,y) & L(y)\r"),
            1 => format!("f{i}(x) := f{}(x) & Label{i}(x)\r", i - 1),
            2 => format!("A{i} := cycle(5)\r"),
            _ => format!(":count f{} A{}\r", i - 3, i - 1),
        };
        let start = Instant::now();
        terminal.device.write_all(keys.as_bytes()).unwrap();
        terminal.wait_for("\u{1b}[?2004h");
        start.elapsed().as_secs_f64() * 1000.0
    };
    let times: Vec<f64> = (0..10_000).map(statement).collect();
    let [first, middle, last] = [0, 900, 9000].map(|at| median(times[at..at + 400].to_vec()));
    println!(
        "a statement: {first:.2} ms at first, {middle:.2} ms after 900 others, {last:.2} ms after \
         9,000; ratio {:.2}",
        last / first
    );
}
