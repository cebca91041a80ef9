//! Sessions as documents, and formulas and pictures as LaTeX.

use crate::sandbox::{Sandbox, source};

const MARKUP: &str = r#":note # <script>a</script> 100% a_b \input{x}
:note [a](javascript:b) ![c](https://example.invalid/c.png) <img src=x>
:note $\input{x}$ $^^5cinput$ $a{$ $x^2 \le \alpha$
:note Ж 中 🙂 φ₁
A := graph { "<script>" -- "\\input{x}" }
:draw A
"#;

fn notebook(script: &str, file: &str) -> String {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox
            .script(&format!("{script}\n:notebook {file}"))
            .passed()
            .last()["path"],
        file
    );
    sandbox.read(file)
}

#[test]
fn only_a_checked_statement_has_a_tick() {
    let script =
        ":note a == b\n:eval (exists x. x = x) path(2) == true\n:eval (exists x. x = x) path(2)";
    for (file, tick) in [
        ("a.html", "class=\"tick\""),
        ("a.md", "# ✓"),
        ("a.tex", r"{$\checkmark$}"),
    ] {
        assert_eq!(notebook(script, file).matches(tick).count(), 1, "{file}");
    }
}

#[test]
fn markup_from_the_user_stays_text() {
    let script = format!("{MARKUP}:note \u{1b}[31m &#27;");
    for file in ["a.html", "a.md"] {
        let page = notebook(&script, file);
        let outside: String = page.split("```").step_by(2).collect();
        for live in ["<script", "<img", "javascript:", "![", "\u{1b}"] {
            assert!(!outside.contains(live), "{file} has {live}");
        }
    }
    let latex = notebook(&script, "a.tex");
    assert!(
        latex.is_ascii()
            && !latex.contains(r"\input")
            && !latex.contains("^^")
            && !latex.contains('\u{1b}')
    );
    assert!(latex.contains(r"\(x^2 \le \alpha\)"));
}

#[test]
fn a_fence_is_longer_than_the_backticks_inside_it() {
    assert!(notebook("A := graph { \"```\" -- b }", "a.md").starts_with("````focal\n"));
}

#[test]
fn the_script_runs_again_and_gives_itself() {
    let script = notebook(
        &std::fs::read_to_string(source("sessions/connectivity.focal")).unwrap(),
        "a.focal",
    );
    assert_eq!(notebook(&script, "a.focal"), script);
}

#[test]
fn a_document_has_code_for_backticks_and_no_advice_for_the_prompt() {
    let script = "a := true\nb := true\na = b\n:bsnf (exists x. L(x)) 2 --verify";
    for (file, code) in [
        ("a.html", "<code>:equiv</code>"),
        ("a.md", " `:equiv` "),
        ("a.tex", r"\texttt{:equiv}"),
    ] {
        let page = notebook(script, file);
        assert!(page.contains(code), "{file}");
        assert!(page.contains("by a checked proof") && !page.contains("shows it"));
    }
}

#[test]
fn a_replay_leaves_no_word_of_unwritten_files() {
    let script = ":export path(2) p.dot\n:save ./s.session\n:replay ./s.session";
    for file in ["a.html", "a.md", "a.tex"] {
        let page = notebook(script, file);
        assert!(
            page.contains(":export") && !page.contains("not write"),
            "{file}"
        );
    }
}

#[test]
fn a_part_has_its_number_set_low_in_the_legend_as_in_the_formula() {
    let page = notebook(":family forests 1\n:bsnf phi_1 2", "a.html");
    assert!(page.contains("different κ₁-elements") && !page.contains("κ1"));
}

#[test]
fn an_unknown_ending_is_refused() {
    let sandbox = Sandbox::new();
    assert_ne!(sandbox.script(":notebook a.pdf").status, 0);
    assert!(!sandbox.path("a.pdf").exists());
}

#[test]
fn formulas_and_structures_export_as_latex() {
    let sandbox = Sandbox::new();
    sandbox
        .script("f := forall x. L(x)\n:export f f.tex\n:export dipath(2) a.tex")
        .passed();
    assert!(
        sandbox
            .read("f.tex")
            .starts_with("\\begin{align*}\n&f:=\\forall x")
    );
    assert!(sandbox.read("a.tex").contains(r"\draw[->] (n0) to (n1);"));
}
