//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};

use clap::ColorChoice;

use super::cli::Options;
use super::keyboard::{self, Keyboard};
use super::tuning::{MIN_HEIGHT, MIN_WIDTH};
use crate::base::disk;
use crate::outcome::text::TextView;

/// What a shell reports of a filter whose reader has gone away: 128 and the number of SIGPIPE.
const CLOSED_PIPE: u8 = 141;

pub struct Console {
    pub json: bool,
    pub colour: bool,
    /// The exit status, once a write to standard output has failed.
    pub failed_write: Option<u8>,
    pub keyboard: Keyboard,
}

impl Console {
    pub fn new(options: &Options) -> Self {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_able = io::stdout().is_terminal()
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let colour = options.color == ColorChoice::Always
            || (options.color == ColorChoice::Auto && is_able && !is_unwanted);
        colored::control::set_override(colour);
        Console {
            json: options.json,
            colour,
            failed_write: None,
            keyboard: Keyboard::default(),
        }
    }

    pub fn view(&self, ascii: bool) -> TextView {
        let mut view = TextView {
            ascii,
            colour: self.colour,
            ..TextView::PAPER
        };
        if let Some((width, height)) = terminal_size::terminal_size_of(io::stdout()) {
            view.width = width.0.into();
            view.height = height.0.into();
        } else if let Ok(columns) = std::env::var("COLUMNS") {
            view.width = columns.parse().unwrap_or(view.width);
        }
        view.width = view.width.max(MIN_WIDTH);
        view.height = view.height.max(MIN_HEIGHT);
        view
    }

    pub fn is_closed(&self) -> bool {
        self.failed_write.is_some()
    }

    pub fn print(&mut self, text: &str) {
        if self.is_closed() {
            return;
        }
        let mut out = io::stdout().lock();
        if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            self.failed_write = Some(report_failed_write(&error));
        }
    }

    /// Prints, through the user's pager if the text is longer than the screen.
    pub fn page(&mut self, text: &str) {
        if !io::stdout().is_terminal()
            || text.lines().count() < self.view(false).height
            || keyboard::has_unread_input()
            || run_pager(text).is_none()
        {
            self.print(text);
        }
    }

    pub fn complain(&self, text: &str) {
        // There is nowhere to report that this failed.
        _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Returns the exit status. A reader that has had enough, as in `| head`, needs no message.
pub fn report_failed_write(error: &io::Error) -> u8 {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return CLOSED_PIPE;
    }
    let error = disk::failure("write to", "standard output".as_ref(), error);
    _ = writeln!(io::stderr(), "error: {}", error.message);
    error.fault.exit_status()
}

/// `None` if there is no pager that works.
fn run_pager(text: &str) -> Option<()> {
    let pager = std::env::var("PAGER").unwrap_or_else(|_| "less".into());
    // The user's own options come later, and so win.
    let prompt = "-PsSpace for more, q to go back$";
    let own = std::env::var("LESS").unwrap_or_default();
    let mut words = pager.split_whitespace();
    let mut command = std::process::Command::new(words.next()?);
    command
        .args(words)
        .env("LESS", format!("{prompt} {own} -FRX"))
        .stdin(std::process::Stdio::piped());
    let mut child = command.spawn().ok()?;
    // The reader may quit before the end.
    _ = child.stdin.take()?.write_all(text.as_bytes());
    child.wait().ok().map(drop)
}
