//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ColorChoice, Parser, ValueHint};

use crate::session::seconds;

/// A shell and proof notebook for first-order logic on finite structures.
#[derive(Parser)]
#[command(name = "focal", version)]
#[command(
    after_help = "Exit status, of the first failure: 0 none, 1 an expectation or replay failed, \
    2 bad input,\n\
    3 a budget or limit was hit. In the shell, :help lists the commands."
)]
pub struct Options {
    /// A script or a Jupyter notebook to run, or a saved session to open
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// Run a statement, after FILE if one is given
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "STATEMENT",
        allow_hyphen_values = true
    )]
    pub statements: Vec<String>,

    /// Stay in the shell afterwards
    #[arg(short, long)]
    pub interactive: bool,

    /// Print one JSON object a line for each statement, and nothing else
    #[arg(long)]
    pub json: bool,

    /// The time that one statement may take
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,

    /// The memory that one statement may take
    #[arg(long, value_name = "MB", default_value_t = 4096)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    pub memory: u64,

    /// Go on with a script after an error
    #[arg(long)]
    pub keep_going: bool,

    /// Run scripts and replay sessions, writing no files, and report every failure
    #[arg(long, value_name = "FILE", num_args = 1.., value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["file", "statements", "interactive"])]
    pub check: Vec<PathBuf>,

    /// Print completions of this command line for a shell
    #[arg(long, value_name = "SHELL")]
    pub completions: Option<clap_complete::Shell>,

    /// Register focal as a Jupyter kernel for this user
    #[arg(long)]
    #[arg(conflicts_with_all = ["file", "statements", "interactive", "check", "completions"])]
    pub install_kernel: bool,

    /// Serve as a kernel; Jupyter calls this, with its connection file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["file", "statements", "interactive", "check", "completions"])]
    #[arg(conflicts_with = "install_kernel")]
    pub kernel: Option<PathBuf>,

    /// When to use colour; NO_COLOR is honoured too
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}
