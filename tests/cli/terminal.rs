//! The prompt, in a pseudo-terminal.

use rexpect::session::PtySession;

use crate::sandbox::Sandbox;

pub struct Terminal(pub PtySession);

impl Terminal {
    pub fn open(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command();
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("PAGER", "cat");
        Terminal(rexpect::session::spawn_command(command, Some(30_000)).unwrap())
    }

    /// Waits for `text`, and returns what came before it. rexpect reads each byte as a character.
    #[track_caller]
    pub fn see(&mut self, text: &str) -> String {
        self.0.exp_string(&text.bytes().map(char::from).collect::<String>()).unwrap()
    }

    pub fn keys(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits until the editor takes input, which it shows by turning on bracketed paste, and types `keys`.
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
fn ctrl_c_stops_a_computation_and_keeps_the_session() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("\u{1b}[200~A := cycle(1000)\n:answers (a = a & b = b & c = c & e = e) A\u{1b}[201~\r");
    terminal.see("1000 elements");
    terminal.see("e = e) A");
    terminal.keys("\u{3}");
    terminal.see("interrupted");
    terminal.at_prompt(":count (E(x,x)) A == 5\r");
    terminal.see("but the result is 0");
}
