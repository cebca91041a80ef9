//! The prompt, in a pseudo-terminal.

use std::fs::File;
use std::io::Read;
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
        command.args(arguments).env("TERM", "xterm").env("XDG_DATA_HOME", home).env("XDG_CONFIG_HOME", home);
        let process = PtyProcess::new(command).unwrap();
        Terminal { device: process.get_file_handle().unwrap(), _process: process }
    }

    fn wait_for(&mut self, text: &str) {
        let (mut seen, mut buffer) = (Vec::new(), [0; 1 << 16]);
        while !seen.windows(text.len()).rev().any(|window| window == text.as_bytes()) {
            let length = self.device.read(&mut buffer).unwrap();
            seen.drain(..seen.len().saturating_sub(text.len()));
            seen.extend_from_slice(&buffer[..length]);
        }
    }
}

pub fn run() {
    let start_up = |_| {
        let (home, start) = (tempfile::tempdir().unwrap(), Instant::now());
        let mut terminal = Terminal::open(home.path(), &[]);
        terminal.wait_for("focal>");
        start.elapsed().as_secs_f64() * 1000.0
    };
    println!("first prompt: {:.1} ms", median((0..21).map(start_up).collect()));
}
