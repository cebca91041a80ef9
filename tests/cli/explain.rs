//! `:explain`.

use serde_json::Value;

use crate::sandbox::{Sandbox, result, with_corpus};

/// What `:explain` prints, without the definitions of the corpus before it.
fn told(arguments: &str) -> String {
    let text = Sandbox::new().text(&with_corpus(&format!(":explain {arguments}")));
    text[text
        .find("1. The input.")
        .expect("it starts with the input")..]
        .into()
}

fn steps(arguments: &str) -> Vec<Value> {
    let explained = result(&with_corpus(&format!(":explain {arguments}")));
    explained["steps"].as_array().unwrap().clone()
}

fn lemmas(arguments: &str) -> Vec<String> {
    let lemma = |step: &Value| step["lemma"].as_str().unwrap().to_string();
    steps(arguments)[1..].iter().map(lemma).collect()
}

const ANCHORED: &str = "(forall x. M(x) -> exists y. E(a,y) & L(y) & dist(x,y) > 1) any";
const CONSTANT: &str = "(forall x. exists y. E(a,y) & L(y) & dist(x,y) > 1) any";

#[test]
fn conversions_are_told_as_proofs() {
    for (name, arguments) in [
        ("far_label", "far_label 2"),
        ("another_label", "another_label 2"),
        ("root_iff_sink", "root_iff_sink 2"),
        ("constant", CONSTANT),
        ("anchored", ANCHORED),
        ("denied", "biclique any"),
        ("counting_in_detail", "far_label 2 --prefer radius --proof"),
        ("gaifman", "far_label --gnf"),
    ] {
        insta::assert_snapshot!(name, told(arguments));
    }
}

#[test]
fn an_explanation_names_the_method_that_was_used() {
    // With x = a there is no witness, and the prover sees that.
    assert_eq!(lemmas(CONSTANT), ["Constant formulas"]);
    assert!(
        steps(ANCHORED)[1]["reason"]
            .to_string()
            .contains("no new pebble is needed")
    );
    assert_eq!(
        lemmas("far_label any"),
        ["Far witnesses by scattered pebbles"]
    );
    assert_eq!(
        lemmas("far_label 2 --prefer radius")[0],
        "Far witnesses by counting"
    );
    assert_eq!(lemmas("complete any"), ["Small worlds"]);
    assert_eq!(
        lemmas("has_root 2 --paper"),
        ["Theorem 4", "Lemma 6", "Theorem 3"]
    );
}

#[test]
fn the_last_step_is_the_result() {
    for (conversion, arguments) in [
        (":bsnf far_label 2", "far_label 2"),
        (":gnf one_root", "one_root --gnf"),
    ] {
        let form = result(&with_corpus(conversion));
        let last = steps(arguments).pop().unwrap();
        assert_eq!(
            (&last["size"], &last["radius"]),
            (&form["size"], &form["radius"])
        );
    }
}

#[test]
fn the_formula_of_the_readme_fits_a_screen_and_defines_each_form_of_a_name_once() {
    let text = told("(forall x. root(x) -> exists y. root(y) & x != y) 2");
    assert!(text.lines().count() <= 40, "{text}");
    assert_eq!(text.matches("root(x) := ¬∃y∈N₁(x)").count(), 1, "{text}");
}

#[test]
fn a_huge_conversion_is_cut() {
    let text = told("twins1 2");
    assert!(
        text.lines().count() < 200 && text.contains("The same goes for"),
        "{text}"
    );
}

#[test]
fn the_routes_are_compared_only_when_asked() {
    assert!(!told("has_root 2").contains("paper"));
    assert!(told("has_root 2 --compare").contains("│ paper "));
}

#[test]
fn a_notebook_typesets_the_formulas_in_sentences_also_from_a_saved_session() {
    let sandbox = Sandbox::new();
    let write = |stem: &str| {
        ["html", "tex", "md"]
            .map(|ending| format!(":notebook {stem}.{ending}\n"))
            .concat()
    };
    let explain = ":explain (forall x. exists y. L(y) & dist(x,y) > 2) 2";
    sandbox.text(&format!("{explain}\n{}:save ./s.session", write("fresh")));
    sandbox.text(&format!(":load ./s.session\n{}", write("saved")));
    for stem in ["fresh", "saved"] {
        let page = sandbox.read(&format!("{stem}.html"));
        assert!(
            page.contains("<b>2. Far witnesses by scattered pebbles.</b> Take <math>"),
            "{page}"
        );
        assert!(
            sandbox
                .read(&format!("{stem}.tex"))
                .contains("Fix pebbles $p_{1}$")
        );
        assert!(
            sandbox
                .read(&format!("{stem}.md"))
                .contains("**Result.** Equivalent to")
        );
    }
}
