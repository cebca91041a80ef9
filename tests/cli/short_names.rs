//! The short names of types: `@1`, `@2`, ….

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, result, source};

const PATH: &str = "A := dipath(5)\n:types A 1";

/// The short name of each type in a result, with its long one.
fn names(result: &Value) -> Vec<(String, String)> {
    let types = result["types"].as_array().unwrap().iter();
    let text = |ty: &Value, field: &str| ty[field].as_str().unwrap().to_string();
    let mut names = Vec::from_iter(types.map(|ty| (text(ty, "short"), text(ty, "name"))));
    names.sort();
    names
}

fn has_long_name(text: &str) -> bool {
    let is_long = |word: &str| {
        word.len() == 8 && word.starts_with('t') && word.as_bytes()[1].is_ascii_digit()
    };
    text.split(|c: char| !c.is_ascii_alphanumeric())
        .any(is_long)
}

#[test]
fn types_are_numbered_as_they_appear_and_keep_their_numbers() {
    let first = names(&result(PATH));
    assert_eq!(first[0], ("@1".into(), "t6syh5hg".into()));
    for between in [
        ":types cycle(5) 1",
        ":save s\n:load s",
        ":save s\n:replay s",
        ":drop t6syh5hg",
    ] {
        let later = result(&format!("{PATH}\n{between}\n:types dipath(3) 1"));
        assert_eq!(names(&later), first, "{between}");
    }
    let next = |between: &str| names(&result(&format!("{PATH}\n{between}\n:types cycle(5) 1")));
    assert_eq!(next("")[0].0, "@4");
    assert_eq!(next(":types cycle(3) 1")[0].0, "@5");
    assert_eq!(next(":types cycle(3) 1\n:undo")[0].0, "@4");
    assert_eq!(next(":for k in 3..4 :types dicycle(k) 1")[0].0, "@5");
}

#[test]
fn an_edited_session_numbers_its_types_as_its_statements_do() {
    let last = |script: &str| names(&result(&format!("{script}\n:types cycle(5) 1")));
    let paper = ":bsnf (exists x. L(x)) 2 --paper";
    for between in ["", ":save s\n:load s", ":save s\n:replay s"] {
        let script = format!(":note a\n:types cycle(3) 1\n{paper}\n{PATH}\n{between}");
        assert_eq!(last(&format!("{script}\n:remove 1")), last(&script));
        let shorter = last(&format!("{paper}\n{PATH}"));
        assert_eq!(last(&format!("{script}\n:remove 2")), shorter);
    }
}

#[test]
fn a_short_name_is_a_formula_a_structure_and_an_argument() {
    let script = format!(
        "{PATH}\n\
        :count @1 dipath(9) == 7\n\
        :count (∀y (Exy → @1(y)) ∧ @1x) A == 2\n\
        :count (E(x,y)) (@1 + 2 * @2) == 4\n\
        :count (or k in 1..3. @{{k}}(x)) A == 5\n\
        :for k in 2..3 :count @{{k}} A == 1\n\
        many_{{k}} := exists>=k x. @1(x)\n\
        :equiv @1 t6syh5hg 2 == no-difference-found\n\
        :save s\n:load s\n\
        :eval many_{{3}} A == true\n\
        :eval many_{{4}} A == false"
    );
    Sandbox::new().script(&script).passed();
}

#[test]
fn a_short_name_cannot_be_taken_or_made_up() {
    for statement in [
        "@1 := cycle(3)",
        "@4(x) := L(x)",
        "f := @4(x)",
        "f := exists @1. true",
        "B := A with @1(x) := L(x)",
        "B := @4 + A",
        ":hnf (L(x)) 2 as @4",
        ":drop @1",
    ] {
        let run = Sandbox::new().script(&format!("{PATH}\n{statement}"));
        assert_eq!(run.status, 2, "{statement}");
    }
}

#[test]
fn no_result_shows_a_long_name() {
    let script = format!(
        "{PATH}\nf := (exists x. @1(x)) & !exists>=2 x. @2(x)\n\
        :hnf f 2\n:hnf+ f 2\n:bsnf f 2\n:bsnf f 2 --paper\n:bsnf (@1(x) | @2(x)) 2 --paper\n\
        :explain f 2\n:explain f 2 --paper\n:gnf f\n:valid (@1(x) -> exists y. E(x,y)) 2 --proof\n\
        :automaton (forall x. @2(x) -> L(x)) 2 --limit 2\n\
        :hanf A cycle(4) 1\n:type A 1 0 4\n:alltypes {{L/1}} 2 0\n:draw A --types 1\n\
        :list\n:save s\n:load s\nf"
    );
    let sandbox = Sandbox::new();
    let shown = sandbox.run(&[], &script).passed().out;
    assert!(!has_long_name(&shown), "{shown}");
    assert!(shown.contains("f := ∃x @1(x) ∧ ¬∃≥2 x @2(x)\na sentence"));
}

#[test]
fn an_export_needs_no_session() {
    let sandbox = Sandbox::new();
    let script = format!("{PATH}\nf := exists>=3 x. @1(x)\n:export f f.focal\n:export f f.p");
    sandbox.script(&(script + "\n:export @1 t.focal")).passed();
    for file in ["f.focal", "f.p", "t.focal"] {
        assert!(!sandbox.read(file).contains('@'), "{file}");
    }
    let script = ":load f.focal\n:eval f dipath(5) == true\n:eval f dipath(4) == false\n\
        :load t.focal\n:count t6syh5hg dipath(9) == 7";
    sandbox.script(script).passed();
}

#[test]
fn a_hanf_form_is_written_as_an_implication() {
    let shown = Sandbox::new().text(":hnf ((exists x. L(x)) -> exists>=2 x. !L(x)) 2");
    assert!(shown.contains("it := ∃y @1(y) → ∃≥2 y @2(y)\n"), "{shown}");
}

#[test]
fn saved_sessions_have_short_names_and_replay_with_them() {
    for (file, ball) in [
        ("version-1-notebook.session", 3),
        ("version-2-types.session", 3),
    ] {
        let file = source(&format!("tests/fixtures/{file}"));
        let script = format!(
            ":load \"{file}\"\n:count (x = x) @1 == {ball}\n:show @3\n:save s\n:replay s\n:show @3"
        );
        let results = Sandbox::new().script(&script).passed().json();
        assert_eq!(results[2]["short"], json!("@3"));
        assert_eq!(results[2]["name"], results[5]["name"]);
    }
}

#[test]
fn a_saved_session_keeps_its_pictures() {
    let file = source("tests/fixtures/version-2-pictures.session");
    let sandbox = Sandbox::new();
    let script = format!(":load \"{file}\"\n:notebook n.html\n:replay \"{file}\"");
    sandbox.script(&script).passed();
    let pictures = sandbox.read("n.html").matches("<svg").count();
    assert!(
        pictures >= 5,
        "a drawing, three types and a plot: {pictures}"
    );
}

#[test]
fn an_edit_does_not_report_types_that_were_only_renumbered() {
    let script = "G := path(3)\n:types G 1\n:types cycle(3) 1\n:edit 1 G := star(3) + path(3)";
    let shown = Sandbox::new().text(script);
    let (_, report) = shown.split_once("replaced statement 1").unwrap();
    assert!(report.contains(":types G 1"), "{report}");
    assert!(!report.contains("cycle(3)"), "{report}");
}
