//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};

use clap::ColorChoice;

use super::cli::Options;
use super::text::View;

/// The size of the screen when there is none.
const PAPER: (usize, usize) = (100, 50);

pub struct Console {
    pub json: bool,
    pub colour: bool,
    /// Whether the reader of standard output has gone away.
    pub is_closed: bool,
}

impl Console {
    pub fn new(options: &Options) -> Self {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_able = io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let colour =
            options.color == ColorChoice::Always || (options.color == ColorChoice::Auto && is_able && !is_unwanted);
        colored::control::set_override(colour);
        Console { json: options.json, colour, is_closed: false }
    }

    pub fn view(&self, ascii: bool) -> View {
        let columns = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let screen =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, height)| (width.0.into(), height.0.into()));
        let (width, height): (usize, usize) = screen.unwrap_or((columns.unwrap_or(PAPER.0), PAPER.1));
        View { width: width.max(20), height: height.max(10), ascii }
    }

    pub fn print(&mut self, text: &str) {
        let mut out = io::stdout().lock();
        self.is_closed |= out.write_all(text.as_bytes()).and_then(|()| out.flush()).is_err();
    }

    pub fn complain(&self, text: &str) {
        // There is nowhere to report that this failed.
        _ = io::stderr().write_all(text.as_bytes());
    }
}
