//! `:for`: its runs, its failures, and how it is saved, replayed and plotted.

use serde_json::{Value, json};

use crate::replay::replay_after_changing;
use crate::sandbox::{Sandbox, result};

fn column(object: &Value, field: &str) -> Value {
    let runs = object["runs"].as_array().unwrap();
    runs.iter().map(|run| run[field].clone()).collect()
}

#[test]
fn a_run_gives_what_its_statement_gives_alone() {
    for statement in [
        ":count (exists>=§ y. E(x,y)) (§ * path(§))",
        ":eval (exists y in N§(x). L(y)) chain(\"00010\") x=§",
        ":bsnf (exists>=§ x. L(x)) § as psi_{§}",
        ":game path(3) path(4) §",
        ":types path(9) § --limit §",
        "A_{§} := path(§)",
    ] {
        let inner = statement.replace("N§", "N_{§}").replace('§', "k");
        let whole = result(&format!(":for k in 1..3 {inner}"));
        assert_eq!(whole["runs"].as_array().unwrap().len(), 3);
        for k in 1..=3 {
            // Types are numbered as they appear, so the earlier runs come first.
            let so_far = (1..=k).map(|own| statement.replace('§', &own.to_string()) + "\n");
            let mut alone = result(&so_far.collect::<String>());
            let run = &whole["runs"][k - 1];
            alone["for"] = json!({ "k": k });
            alone["seconds"] = run["seconds"].clone();
            assert_eq!(*run, alone, "{statement}");
        }
    }
}

#[test]
fn an_inner_range_may_depend_on_an_outer_variable() {
    let script = ":for i in 1 .. 3 :for j in i + 1..3 :count (x = x) (i * path(j)) == i * j";
    assert_eq!(column(&result(script), "count"), json!([2, 3, 6]));
}

#[test]
fn the_statement_may_stand_on_later_lines() {
    let script = ":for i in 1..2\n  :for j in 1..2\n    :count (x = x) path(i+j)";
    assert_eq!(column(&result(script), "count"), json!([2, 3, 3, 4]));
    let script = ":for k in 1..2 f_{k} := exists>=k x.\nL(x)";
    assert_eq!(column(&result(script), "name"), json!(["f_1", "f_2"]));
}

#[test]
fn the_variable_picks_a_member_even_if_the_family_has_the_same_letter() {
    let family = "deep_{k} := exists x_{1..k}. L(x_{k})\n";
    for statement in ["deep_{k}", "deep_k", ":show deep_{k}", "f_{k} := deep_{k}"] {
        let runs = result(&format!("{family}:for k in 1..3 {statement}"));
        assert_eq!(column(&runs, "rank"), json!([1, 2, 3]), "{statement}");
    }
    let dropping = format!("{family}:for k in 1..1 :drop deep_{{k}}");
    assert_eq!(Sandbox::new().script(&dropping).status, 2);
}

#[test]
fn a_run_sees_the_names_of_the_last_and_one_undo_takes_back_all() {
    let script = "A := path(1)\n:for k in 1..4 A := A + path(k)\n";
    assert_eq!(result(&format!("{script}A"))["elements"], 11);
    assert_eq!(result(&format!("{script}:undo\nA"))["elements"], 1);
}

#[test]
fn an_unmet_expectation_marks_its_row_and_the_loop_goes_on() {
    let run = Sandbox::new().script(":for n in 1..3 :count (x = y) path(n) == 2");
    assert_eq!(run.status, 1);
    assert_eq!(column(&run.last(), "ok"), json!([false, true, false]));
    assert_eq!(run.last()["error"]["column"], 42);
}

#[test]
fn a_failure_keeps_the_rows_before_it_but_none_of_their_names() {
    let script = ":for n in 1..9 :delete path(3) 0\n\
                  :for n in 0..9 :type path(3) 1 n as t_{n}\nt_0";
    let run = Sandbox::new().run(&["--json", "--keep-going"], script);
    let objects = run.json();
    assert_eq!(run.status, 2);
    assert_eq!(column(&objects[0], "ok"), json!([false]));
    assert_eq!(column(&objects[1], "ok"), json!([true, true, true, false]));
    assert_eq!(objects[2]["error"]["kind"], "name");
}

#[test]
fn a_run_beyond_the_budget_ends_the_table() {
    let script = ":for k in 0..5 dipath(1 + k * 50000000)";
    let run = Sandbox::new().run(&["--json", "--memory", "20"], script);
    assert_eq!(run.status, 3);
    assert_eq!(column(&run.last(), "ok"), json!([true, false]));
}

#[test]
fn each_run_writes_and_reads_a_file_of_its_own() {
    let script = ":for n in 3..4 :export cycle(n) c{n}.g6\n:for n in 3..4 load(\"c{n}.g6\")";
    assert_eq!(column(&result(script), "elements"), json!([3, 4]));
}

#[test]
fn each_run_is_replayed_with_the_latitude_of_its_command() {
    let counts = ":for n in 3..5 :count (E(x,y)) cycle(n)\n";
    let run = replay_after_changing(counts, "\"count\":8", "\"count\":9");
    assert_eq!(run.status, 1);
    let change = &run.last()["changes"][0]["change"];
    assert_eq!(change, "for n = 4, count was 9, is 8");

    let forms = ":for k in 1..3 :bsnf (exists>=k x. L(x)) 2\n";
    let run = replay_after_changing(forms, "\"pebbles\":3", "\"pebbles\":9").passed();
    assert_eq!(run.last()["changes"][0]["fails"], false);

    let verdicts = ":for k in 1..2 :sat (exists>=k x. L(x)) 2\n";
    let run = replay_after_changing(verdicts, "\"seconds\":0.", "\"seconds\":9.").passed();
    assert_eq!(run.last()["changes"], json!([]));
}

#[test]
fn a_saved_session_is_plotted_as_the_fresh_one_was() {
    let sandbox = Sandbox::new();
    let write = |stem: &str| ["html", "tex", "md"].map(|end| format!(":notebook {stem}.{end}\n"));
    let table = ":for n in 1..9 :count (x = x) path(n)\n:save s\n";
    sandbox.text(&(table.to_string() + &write("a").concat()));
    sandbox.text(&(":load s\n".to_string() + &write("b").concat()));
    for (ending, point) in [("html", "<circle"), ("tex", ") circle ("), ("md", "│█")] {
        let document = sandbox.read(&format!("a.{ending}"));
        assert_eq!(document.matches(point).count(), 9, "{ending}");
        assert_eq!(document, sandbox.read(&format!("b.{ending}")));
    }
}
