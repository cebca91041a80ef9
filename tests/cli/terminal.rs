//! The prompt, in a pseudo-terminal.

use rexpect::session::PtySession;

use crate::sandbox::Sandbox;

pub struct Terminal(pub PtySession);

impl Terminal {
    pub fn open(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command();
        command
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("PAGER", "cat");
        Terminal(rexpect::session::spawn_command(command, Some(30_000)).unwrap())
    }

    /// Waits for `text`, and returns what came before it. rexpect reads each byte as a character.
    #[track_caller]
    pub fn see(&mut self, text: &str) -> String {
        self.0
            .exp_string(&text.bytes().map(char::from).collect::<String>())
            .unwrap()
    }

    pub fn keys(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits until the editor takes input, which it shows by turning on bracketed paste, and types
    /// `keys`.
    #[track_caller]
    pub fn at_prompt(&mut self, keys: &str) {
        self.see("\u{1b}[?2004h");
        self.keys(keys);
    }
}

#[test]
fn an_unfinished_statement_continues_and_history_is_kept() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("f := forall x.\rL(x)\r");
    terminal.see("f := ∀x L(x)");
    assert!(sandbox.read("data/focal/history").contains("forall x."));
}

#[test]
fn a_further_line_has_a_prompt_that_is_no_part_of_the_statement() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("f := L(x) &\r");
    terminal.see("  ...> ");
    // One Backspace returns to the first line, and the next takes its `&`.
    terminal.keys("\u{7f}\u{7f}|\rM(x)\r");
    terminal.see("f := L(x) ∨ M(x)");
    terminal.at_prompt("\u{1b}[A");
    terminal.see("  ...> M(x)");
    terminal.keys(" & (\r\r");
    terminal.see("never closed");
    terminal.see("\n    M(x) & (");
}

#[test]
fn ctrl_c_stops_a_computation_and_keeps_the_session() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("\u{1b}[200~A := cycle(1000)\n:models (E(x,y)) 9 12\u{1b}[201~\r");
    terminal.see("1000 elements");
    terminal.see("9 12");
    terminal.keys("\u{3}");
    terminal.see("interrupted");
    terminal.at_prompt(":count (E(x,x)) A == 5\r");
    terminal.see("but the result is 0");
}

#[test]
fn tab_completes_and_long_work_shows_progress() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("φlong := \\forall\tx L(x)\r");
    terminal.at_prompt(":eva\tφl\t { 0; L: 0 } == false\r");
    terminal.see("but the result is true");
    terminal.at_prompt(":models (E(x,y)) 9 12\r");
    terminal.see("Ctrl-C stops it");
    terminal.keys("\u{3}");
    terminal.see("interrupted");
}

/// The second run goes on until it is stopped, so the bar comes however fast the machine is.
#[test]
fn a_bar_shows_the_fraction_and_is_cleared_before_the_result() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt(":for k in 1..2 :models (E(x,y)) 9 (11*k - 10)\r");
    terminal.see("\r\u{1b}[Krunning ██████████░░░░░░░░░░ 50%");
    terminal.keys("\u{3}");
    let before = terminal.see("interrupted");
    let (_, after_clearing) = before.rsplit_once("\r\u{1b}[K").unwrap();
    assert!(!after_clearing.contains("Ctrl-C stops it"), "{before}");
}

/// The statement runs until its budget ends, which is after the line would have come.
#[test]
fn json_has_no_progress_line_even_on_a_terminal() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command.env("TERM", "xterm");
    command.args(["--json", "--timeout", "1", "-e", ":models (E(x,y)) 9 12"]);
    let mut terminal = rexpect::session::spawn_command(command, Some(30_000)).unwrap();
    let all = terminal.exp_eof().unwrap();
    assert!(all.starts_with('{') && all.contains("time budget"), "{all}");
}

#[test]
fn a_killed_session_is_offered_and_a_running_or_finished_one_is_not() {
    let sandbox = Sandbox::new();
    let mut first = Terminal::open(&sandbox);
    first.at_prompt("A := cycle(7)\r");
    first.at_prompt("");
    let mut second = Terminal::open(&sandbox);
    assert!(!second.see("focal> ").contains(":recover"));
    second.keys("B := cycle(3)\r");
    second.at_prompt(":quit\r");
    second.0.exp_eof().unwrap();
    first.keys("C := A\r");
    first.see("C: 7 elements");
    first
        .0
        .process_mut()
        .kill(rexpect::process::Signal::SIGKILL)
        .unwrap();
    let mut third = Terminal::open(&sandbox);
    third.see(":recover brings it back");
    third.at_prompt(":recover\r");
    third.at_prompt(":show A\r");
    third.see("7 elements");
    sandbox.script(":recover\n:count (x = x) B == 3").passed();
    assert_eq!(sandbox.script(":recover").status, 2);
}

#[test]
fn saving_over_a_different_session_asks_first() {
    let sandbox = Sandbox::new();
    sandbox.script("A := cycle(3)\n:save work").passed();
    sandbox.write("config/focal/init.focal", "A := cycle(9)");
    let mut terminal = Terminal::open(&sandbox);
    for (answer, size) in [("n\r", 3), ("y\r", 9)] {
        terminal.at_prompt(":save work\r");
        terminal.see("[y/N]");
        terminal.keys(answer);
        terminal.see("saved");
        assert_eq!(
            sandbox.script(":load work\nA").passed().last()["elements"],
            size
        );
    }
    terminal.at_prompt(":save work\r");
    assert!(!terminal.see("saved").contains("[y/N]"));
}

#[test]
fn lines_typed_ahead_all_run_also_past_a_question_and_a_game() {
    let sandbox = Sandbox::new();
    sandbox.script("A := cycle(3)\n:save work").passed();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt(
        "A := cycle(11)\r:save work\rB := A +\rA\r:save work\ry\r\
         :play path(2) path(3) 2\rC := B + A\rresign\rC + A\r",
    );
    for size in [11, 22, 33, 44] {
        terminal.see(&format!("{size} elements"));
    }
    let saved = sandbox.script(":load work\nB").passed().last();
    assert_eq!(saved["elements"], 22);
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_at_the_prompt_keeps_the_session() {
    for place in [
        "completion",
        "highlighting",
        "a hint",
        "the line editor",
        "the journal",
    ] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command();
        command
            .args(["--color", "always", "-i", "-e", "A := cycle(11)"])
            .env("TERM", "xterm")
            .env("FOCAL_PANIC", format!("1 {place}"));
        let mut terminal =
            Terminal(rexpect::session::spawn_command(command, Some(30_000)).unwrap());
        terminal.at_prompt(":lis\t\r");
        let before = terminal.see(&format!("focal hit a bug in {place}"));
        assert!(!before.contains("panicked"));
        terminal.at_prompt("A + A\r");
        terminal.see("22 elements");
    }
}
