//! What a replay compares, and what it lets a later release improve.

use serde_json::json;

use crate::sandbox::{Sandbox, source};
use crate::sessions::ROOTS;

/// Saves `script`, then changes the recorded text `from` to `to` and mends the checksum.
pub fn replay_after_changing(script: &str, from: &str, to: &str) -> crate::sandbox::Run {
    let sandbox = Sandbox::new();
    sandbox
        .script(&format!("{script}:save ./s.session"))
        .passed();
    let mut bytes = std::fs::read(sandbox.path("s.session")).unwrap();
    let at = bytes
        .windows(from.len())
        .rposition(|window| window == from.as_bytes())
        .unwrap();
    bytes[at..at + from.len()].copy_from_slice(to.as_bytes());
    let checksum = crc32fast::hash(&bytes[24..]);
    bytes[20..24].copy_from_slice(&checksum.to_le_bytes());
    sandbox.write("s.session", bytes);
    sandbox.script(":replay s.session")
}

#[test]
fn a_changed_count_fails_a_replay_but_another_normal_form_does_not() {
    assert_eq!(
        replay_after_changing(ROOTS, "\"count\":1", "\"count\":2").status,
        1
    );
    let run = replay_after_changing(ROOTS, "\"pebbles\":2", "\"pebbles\":9").passed();
    assert_eq!(run.last()["changes"][0]["change"], "pebbles was 9, is 2");
}

#[test]
fn a_changed_row_or_a_vanished_field_fails_a_replay() {
    let answers = ":answers (L(x)) { a, b; L: a }\n";
    for (script, from, to) in [
        (answers, "[[\"a\"]]", "[[\"b\"]]"),
        (answers, "\"answers\"", "\"unswers\""),
        (":types path(3) 1\n", "\"count\":2", "\"count\":7"),
    ] {
        assert_eq!(replay_after_changing(script, from, to).status, 1, "{to}");
    }
}

#[test]
fn what_is_made_of_another_normal_form_may_differ_but_not_its_truth() {
    // The changed text stands in for a release that converts differently.
    let script = ":bsnf (exists x. L(x)) 2 as psi\nf := psi & true\n";
    let run = replay_after_changing(script, "L(x)) 2", "M(x)) 2").passed();
    assert_eq!(run.last()["changes"][1]["change"], "`f` has changed");
    let asked = format!("{script}:eval f {{ a; L: a }}\n");
    assert_eq!(
        replay_after_changing(&asked, "L(x)) 2", "M(x)) 2").status,
        1
    );
}

#[test]
fn a_data_file_is_sought_beside_the_session_and_compared_by_content() {
    for script in [
        "A := load(\"g.csv\")",
        "A := load(\"g.csv\")\nA := cycle(3)",
        ":import g.csv as A\n:drop A\n:type cycle(3) 1 0",
        ":count (E(x,y)) load(\"g.csv\")",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("old/g.csv", "1,2\n2,3\n");
        sandbox.write(
            "old/s.focal",
            format!("{script}\n:save old/s.session\n:save named"),
        );
        sandbox.run(&["old/s.focal"], "").passed();
        sandbox.script(":replay named").passed();
        std::fs::rename(sandbox.path("old"), sandbox.path("new")).unwrap();
        for (content, status) in [("2,3\n1,2\n", 0), ("1,3\n3,2\n", 1)] {
            sandbox.write("new/g.csv", content);
            let run = sandbox.run(&["--check", "new/s.session"], "");
            assert_eq!(run.status, status, "{script}: {}", run.err);
        }
    }
}

#[test]
fn a_changed_axiom_fails_a_replay() {
    let sandbox = Sandbox::new();
    sandbox.write("t.p", "fof(a, axiom, ![X]: ?[Y]: e(X,Y)).");
    sandbox.script(":import t.p\n:save s\n:replay s").passed();
    sandbox.write("t.p", "fof(a, axiom, ![X]: ?[Y]: e(Y,X)).");
    let run = sandbox.script(":replay s");
    assert_eq!(run.status, 1);
    assert_eq!(run.last()["changes"][0]["change"], "`t_a` has changed");
}

#[test]
fn without_digests_the_last_values_are_compared_and_the_others_are_listed() {
    // It is `A := load("g.csv")`, `B := load("g.csv")` and `A := cycle(3)`.
    let saved = std::fs::read(source("tests/fixtures/version-1-loads.session")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("s.session", saved);
    sandbox.write("g.csv", "1,2\n2,3\n");
    assert_eq!(
        sandbox.script(":replay s.session").passed().last()["uncompared"],
        json!([1])
    );
    assert!(!sandbox.text(":replay s.session").contains("the same"));
    assert!(
        sandbox
            .run(&["--check", "s.session"], "")
            .out
            .contains("could not be compared")
    );
    sandbox.write("g.csv", "1,3\n3,2\n");
    let run = sandbox.script(":replay s.session");
    assert_eq!(run.status, 1);
    assert_eq!(run.last()["changes"][0]["statement"], 2);
}

#[test]
fn saved_digests_are_those_of_this_release() {
    let file = source("tests/fixtures/version-1-digests.session");
    let result = Sandbox::new()
        .script(&format!(":replay \"{file}\""))
        .passed()
        .last();
    assert_eq!(
        (&result["changes"], &result["uncompared"]),
        (&json!([]), &json!([]))
    );
}
