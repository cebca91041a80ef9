//! Editing a session, in scripts and at the prompt; taking back a move; the steps of the tour.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, result};
use crate::terminal::Terminal;

const ROOTS: &str = "root(x) := !(exists y. E(x,y))
phi := exists>=2 x. root(x)
A := digraph { a->b, a->c }
:eval phi A
:count (E(x,y)) A
";
const CORRECTION: &str = ":edit 1 root(x) := !(exists y. E(y,x))";

fn texts(history: &Value) -> Vec<&str> {
    let statements = history["statements"].as_array().unwrap().iter();
    statements
        .map(|one| one["text"].as_str().unwrap())
        .collect()
}

#[test]
fn the_history_numbers_what_is_recorded() {
    assert_eq!(
        result("f := L(x) &\n  M(x)\n:list\n:note # Two\n:history")["statements"],
        json!([{"number": 1, "text": "f := L(x) &\n  M(x)"}, {"number": 2, "text": ":note # Two"}])
    );
}

#[test]
fn an_edit_reports_what_changed_and_runs_nothing_else() {
    let sandbox = Sandbox::new();
    let report = sandbox
        .script(&format!("{ROOTS}{CORRECTION}\n"))
        .passed()
        .last();
    assert_eq!(
        report["changes"],
        json!([
            {"statement": 2, "change": "phi changed, as it uses root"},
            {"statement": 4, "change": "true → false"},
        ])
    );
    assert_eq!(report["rerun"], json!([2, 4]));
}

#[test]
fn a_removed_definition_is_not_silently_a_relation() {
    let report = result(&format!("{ROOTS}:remove 1"));
    let change = report["changes"][0]["change"].as_str().unwrap();
    assert!(change.contains("root is no longer defined"), "{change}");
}

#[test]
fn a_short_name_does_not_silently_name_another_type() {
    let script = "A := cycle(3)\n:types A 1\n:count @1 path(1)\n:edit 1 A := cycle(4)";
    let report = result(script);
    assert_eq!(report["changes"][1]["change"], "@1 now names another type");
}

#[test]
fn the_new_text_is_cut_as_it_would_be_alone() {
    let script = ":note a\nf := L(x)\n:edit 1 :note # B (c.\n  d\n\
        :edit 2 f := forall x.\nL(x) # e\n:history";
    assert_eq!(
        texts(&result(script)),
        [":note # B (c.\n  d", "f := forall x.\nL(x)"]
    );
}

#[test]
fn an_expectation_stops_an_edit_unless_it_is_forced() {
    let script = format!("{ROOTS}:eval phi A == true\n");
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.script(&format!("{script}{CORRECTION}")).status, 1);
    let forced = CORRECTION.replace(":edit 1", ":edit 1 --force");
    let run = sandbox.script(&format!("{script}{forced}\n:save s\n:replay s\n:history"));
    assert_eq!(texts(&run.passed().last())[5], ":eval phi A == false");
}

#[test]
fn an_edit_writes_no_file() {
    let sandbox = Sandbox::new();
    let script = "f := L(x)\n:export f f.focal\n:edit 1 f := M(x)\n:notebook n.md";
    let said = sandbox.text(script);
    assert!(said.contains("may be out of date: f.focal"), "{said}");
    assert!(sandbox.read("f.focal").contains("L(x)"));
    assert!(!sandbox.read("n.md").contains("did not write"));
}

#[test]
fn later_files_are_read_again_where_their_script_found_them() {
    let sandbox = Sandbox::new();
    sandbox.write("sub/e.txt", "0 1\n");
    sandbox.write(
        "sub/s.focal",
        "f := E(x,y)\nA := load(\"e.txt\")\n:count f A",
    );
    let script = ":load sub/s.focal\n:edit 1 f := x = y\n:save ./s.session";
    let run = sandbox.script(script).passed();
    assert_eq!(run.json()[1]["rerun"], json!([2, 3]));
    sandbox.write("sub/e.txt", "0 1\n1 2\n");
    let report = sandbox
        .script(":load ./s.session\n:edit 1 f := y = x")
        .passed()
        .last();
    assert_eq!(report["changes"][1]["change"], "2 → 3");
    // What comes before the edit needs no file.
    std::fs::remove_file(sandbox.path("sub/e.txt")).unwrap();
    let report = sandbox
        .script(":load ./s.session\n:edit 3 :count (x = x) A")
        .passed()
        .last();
    assert_eq!(report["rerun"], json!([]));
}

#[test]
fn new_warns_only_of_unsaved_work() {
    let sandbox = Sandbox::new();
    let script =
        format!("{ROOTS}:save s\n:new\n:undo\n:edit 4 :eval (!phi) A\n:new\n:list\n:undo\nA");
    let answers = sandbox.script(&script).passed().json();
    let warnings = |at: usize| answers[at]["remarks"].as_array().map_or(0, Vec::len);
    assert_eq!((warnings(6), warnings(9)), (0, 1));
    assert_eq!(answers[10]["names"], json!([]));
}

#[test]
fn the_prompt_offers_the_old_text_and_the_journal_has_the_new() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("A := cycle(3) +\rcycle(4)\r");
    terminal.at_prompt(":count (x = x) A == 7\r");
    terminal.at_prompt(":edit 1\r");
    terminal.see("  ...> cycle(4)");
    terminal.keys("\u{3}");
    terminal.see("stays as it is");
    terminal.at_prompt(":edit 1\r");
    terminal.at_prompt("\u{7f}\u{7f}5)\r");
    terminal.see("[y/N]");
    terminal.keys("y\r");
    terminal.see("7 → 8");
    terminal.at_prompt(":quit\r");
    terminal.0.exp_eof().unwrap();
    let history = sandbox.script(":recover\n:history").passed().last();
    assert_eq!(
        texts(&history),
        ["A := cycle(3) +\ncycle(5)", ":count (x = x) A == 8"]
    );
}

#[test]
fn a_move_is_taken_back() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt(":play path(3) path(4) 2 --side spoiler\r");
    terminal.at_prompt(":undo\r");
    terminal.see("no move yet");
    for keys in ["A:0\r", ":undo\r", "A:1\r", "resign\r"] {
        terminal.at_prompt(keys);
    }
    terminal.see("To try another last move");
    terminal.at_prompt(":history\r");
    terminal.see("1  :play path(3) path(4) 2 --side spoiler A:1 resign");
}

#[test]
fn the_tour_waits_and_leaves_the_session_alone() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.at_prompt("A := cycle(11)\r");
    terminal.at_prompt(":tour\r");
    assert!(!terminal.see(" tour> ").contains("dipath"));
    terminal.keys(":drop phi\r");
    terminal.see("dropped phi");
    terminal.at_prompt("\r");
    assert!(!terminal.see("(2/").contains("error"));
    terminal.at_prompt("q\r");
    terminal.at_prompt("A + A\r");
    terminal.see("22 elements");
}

#[test]
fn a_dumb_terminal_continues_and_edits_line_by_line() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command.env("TERM", "dumb");
    let mut terminal = Terminal(rexpect::session::spawn_command(command, Some(30_000)).unwrap());
    let steps = [
        ("focal> ", "A := cycle(3) +\n"),
        ("  ...> ", "cycle(4)\n"),
        ("7 elements", ":edit 1\n"),
        (" edit> ", "A := cycle(9)\n"),
        ("9 elements", ""),
    ];
    for (shown, keys) in steps {
        assert!(!terminal.see(shown).contains('\u{1b}'));
        terminal.keys(keys);
    }
}

#[test]
fn opening_a_session_at_the_prompt_warns_of_unsaved_work() {
    for command in [":load", ":replay"] {
        let sandbox = Sandbox::new();
        sandbox.script("A := path(2)\n:save old").passed();
        let mut terminal = Terminal::open(&sandbox);
        terminal.at_prompt("B := cycle(5)\r");
        terminal.at_prompt(&format!("{command} old\r"));
        terminal.see("set aside 1 statement that no file holds");
    }
}
