//! The command line and the prompt. Only this folder prints or exits.
//!
//! Read `cli` for the flags, this file for what they start, and `runner` for the way from a
//! statement to the `console`. `check`, `prompt` and `pipe` drive a runner, the last with `lines`;
//! the prompt reads its `input`, and leaves it to `dialogue`. `play` and `progress` talk to the
//! user during a statement. `keyboard` holds the line editor, which `assistant` serves with
//! `crate::assist`. `jupyter` registers and starts the kernel.

mod assistant;
mod check;
mod cli;
mod console;
mod dialogue;
mod input;
mod interrupt;
mod jupyter;
mod keyboard;
mod lines;
mod margin;
mod pipe;
mod play;
mod progress;
mod prompt;
mod runner;
mod tuning;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::base::{Error, address_space, bug, stack};
use crate::session::{Preferences, Session, store};
use cli::Options;
use console::Console;
use runner::{Runner, Source};

pub fn main() -> ExitCode {
    // A panic is caught, and reported in one line.
    std::panic::set_hook(Box::new(|_| {}));
    let options = match Options::try_parse() {
        Ok(options) => options,
        Err(answer) => return explain(&answer).into(),
    };
    if address_space::room().is_some() {
        share_one_arena();
    }
    survive_file_size_limit();
    stack::run(|| bug::guard("the shell", || run(&options)))
        .flatten()
        .unwrap_or_else(|error| give_up(&options, &error))
        .into()
}

/// Prints the help, the version, or what is wrong with the command line.
fn explain(answer: &clap::Error) -> u8 {
    match answer.print().and_then(|()| std::io::stdout().flush()) {
        Err(error) if !answer.use_stderr() => console::report_failed_write(&error),
        _ => answer.exit_code() as u8,
    }
}

/// glibc sets 64 MB of address space aside for each thread that allocates, unless told not to.
fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `mallopt` takes two numbers, and focal has started no thread yet.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// Makes a write beyond `ulimit -f` fail like one to a full disk. By default it ends the process.
fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: to ignore a signal installs no handler.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

fn give_up(options: &Options, error: &Error) -> u8 {
    let mut runner = Runner::new(Session::default(), Console::new(options), false);
    runner.fail(error);
    runner.status
}

fn run(options: &Options) -> u8 {
    let mut session = Session::default();
    session.preferences = Preferences {
        timeout: options.timeout,
        megabytes: options.memory,
        ..session.preferences
    };
    interrupt::raise_on_ctrl_c(session.interrupted.clone());

    let mut runner = Runner::new(session, Console::new(options), options.keep_going);
    match (obey(options, &mut runner), runner.console.failed_write) {
        (0, Some(status)) | (status, _) => status,
    }
}

fn obey(options: &Options, runner: &mut Runner) -> u8 {
    if let Some(shell) = options.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Options::command(), "focal", &mut script);
        runner.console.print(&String::from_utf8_lossy(&script));
        return 0;
    }
    if options.install_kernel {
        return jupyter::install(runner);
    }
    if let Some(connection) = &options.kernel {
        return jupyter::serve(runner, connection);
    }
    if !options.check.is_empty() {
        return check::run(runner, &options.check);
    }
    let is_session = options.file.as_deref().is_some_and(store::is_session_file);
    let goes_on = options.interactive
        || (options.statements.is_empty() && (options.file.is_none() || is_session));
    if goes_on && std::io::stdin().is_terminal() {
        prompt::initialise(runner);
    }
    if goes_on {
        // A script may be given as `focal < FILE`.
        runner.session.scripts.push("/dev/stdin".into());
    }
    match options.file.as_deref() {
        Some(path) if is_session => runner.script(&check::command("load", path), Source::Argument),
        Some(path) => runner.file(path),
        None => {}
    }
    // A preamble that is an argument of its own belongs to the next one.
    let is_preamble = |text: &str| {
        let script = crate::syntax::script::split(text);
        script.statements.is_empty() && script.is_unfinished
    };
    for texts in options.statements.chunk_by(|text, _| is_preamble(text)) {
        runner.script(&texts.join("\n"), Source::Argument);
    }
    if goes_on && !runner.has_quit && (options.interactive || !runner.is_stopped()) {
        if std::io::stdin().is_terminal() {
            return prompt::run(runner);
        }
        pipe::run(runner, options.interactive);
    }
    runner.status
}
