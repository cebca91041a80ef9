//! Jupyter's notebooks, written and run.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn with_cells(cells: Value) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "n.ipynb",
        json!({ "nbformat": 4, "cells": cells }).to_string(),
    );
    sandbox
}

#[test]
fn a_notebook_that_is_loaded_is_written_the_same() {
    let sandbox = Sandbox::new();
    sandbox.text(
        ":note # Roots\n    A *root* $x$, <b>.\n\n    :quit\n\
         root(x) := !exists y.\n  E(y,x)\n:count root dipath(3) == 1\n:draw cycle(4)\n\
         :notebook a.ipynb",
    );
    sandbox.text(":load a.ipynb\n:notebook b.ipynb");
    assert_eq!(sandbox.read("a.ipynb"), sandbox.read("b.ipynb"));
    let notebook: Value = serde_json::from_str(&sandbox.read("a.ipynb")).unwrap();
    let cells = &notebook["cells"];
    assert_eq!(cells[0]["cell_type"], "markdown");
    assert_eq!(cells[0]["source"][0], "# Roots\n");
    assert!(cells[1]["outputs"][0]["data"]["text/latex"].is_string());
    assert!(cells[2]["outputs"].to_string().contains("as expected"));
    assert!(cells[3]["outputs"].to_string().contains("image/svg+xml"));
}

#[test]
fn outputs_need_nothing_that_an_untrusted_notebook_loses() {
    let sandbox = Sandbox::new();
    sandbox.text(
        "p := exists x y. L(x) & M(y)\n:explain p 2\n:valid (p -> exists x. L(x)) 2 --proof\n\
         :types path(4) 1\n:draw graph { \"<script>\"-b }\n:notebook a.ipynb",
    );
    let notebook: Value = serde_json::from_str(&sandbox.read("a.ipynb")).unwrap();
    for cell in notebook["cells"].as_array().unwrap() {
        for output in cell["outputs"].as_array().unwrap() {
            assert!(output["data"]["text/plain"].is_string());
            let html = output["data"]["text/html"].as_str().unwrap();
            for lost in ["<m", "<svg", "<style", "<script", " class="] {
                assert!(!html.contains(lost), "{lost} in {html}");
            }
        }
    }
}

#[test]
fn an_error_names_its_cell_and_a_load_then_changes_nothing() {
    let sandbox = with_cells(json!([
        { "cell_type": "raw", "source": "(" },
        { "cell_type": "code", "source": "A := cycle(3)" },
        { "cell_type": "code", "source": ["A\r\n", ":draw B"] },
    ]));
    let loaded = sandbox.run(&["--keep-going"], ":load n.ipynb\nA");
    assert!(loaded.err.contains("n.ipynb:cell 3:2:7"), "{}", loaded.err);
    assert!(!loaded.out.contains("elements"), "{}", loaded.out);
    let run = sandbox.run(&["n.ipynb"], "");
    assert_eq!(run.status, 2);
    assert!(run.err.contains("--> n.ipynb:cell 3:2:7"), "{}", run.err);
    let error = &sandbox.run(&["--json", "n.ipynb"], "").last()["error"];
    assert!(error["message"].as_str().unwrap().starts_with("cell 3: "));
}

#[test]
fn a_statement_does_not_run_on_into_the_next_cell() {
    let code = |source| json!({ "cell_type": "code", "source": source });
    let sandbox = with_cells(json!([code("p := L(x) &"), code("M(x)")]));
    assert!(sandbox.run(&["n.ipynb"], "").err.contains("cell 1:1:"));
}

#[test]
fn what_is_no_notebook_for_focal_is_refused() {
    let sandbox = Sandbox::new();
    for (content, cause) in [
        ("{\"cells\": [", "line 1 column 11"),
        ("[]", "no list of `cells`"),
        (r#"{"nbformat": 3}"#, "format 3"),
        (
            r#"{"metadata": {"kernelspec": {"language": "R"}}}"#,
            "is in R",
        ),
        (r#"{"cells": [{"source": [1]}]}"#, "cell 1: its `source`"),
        (r#"{"cells": [{"source": ""}]}"#, "cell 1: its `cell_type`"),
    ] {
        sandbox.write("n.ipynb", content);
        let error = &sandbox.script(":load n.ipynb").last()["error"];
        assert!(
            error["message"].as_str().unwrap().contains(cause),
            "{error}"
        );
    }
}
