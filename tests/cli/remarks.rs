//! Probable slips get a remark, and what is ordinary gets none.

use crate::sandbox::{Run, Sandbox, files, source, table, with_corpus};

const ESCAPED: &str = "is free: without a dot";
const UNUSED: &str = "is never used";
const SECOND_ORDER: &str = "is second-order";
const RECURSIVE: &str = "uses itself";
const STALE: &str = "the old `";
const COMPARED: &str = "were taken as variables";

/// The remarks of a run that are about slips.
fn slips_in(run: Run) -> Vec<String> {
    let sorts = [ESCAPED, UNUSED, SECOND_ORDER, RECURSIVE, STALE, COMPARED];
    let results = run.passed().json();
    let remarks = results
        .iter()
        .flat_map(|one| one["remarks"].as_array().unwrap());
    let remarks = remarks.map(|remark| remark.as_str().unwrap().to_string());
    remarks
        .filter(|remark| sorts.iter().any(|sort| remark.contains(sort)))
        .collect()
}

fn slips(script: &str) -> Vec<String> {
    slips_in(Sandbox::new().script(script))
}

#[track_caller]
fn assert_silent(script: &str) {
    assert_eq!(slips(script), [""; 0], "{script}");
}

#[test]
fn each_slip_gets_one_remark() {
    for (script, sort) in [
        ("f := forall x exists y E(x,y) & L(y)", ESCAPED),
        ("f := ∀x L(x) → M(x)", ESCAPED),
        ("f := ∀x∃yE(x,y) ∧ L(y)", ESCAPED),
        ("f := (∃y) L(y) ∧ M(y)", ESCAPED),
        (r"f := \exists y_{1} L(y_1) \land M(y_1)", ESCAPED),
        ("f := exists>=2 y in N1(x) L(y) & M(y)", ESCAPED),
        (":count (exists y L(y) & M(y)) path(2)", ESCAPED),
        (":sat (exists disj a, b. a = b) 2", UNUSED),
        ("f_{k} := exists>=k x L(x) & M(x)", ESCAPED),
        ("f_{k} := exists>=k x. exists y. L(x)", UNUSED),
        ("A := path(3) with L(x) := exists y. E(x,x)", UNUSED),
        (":show (forall x y. L(x))", UNUSED),
        ("f := forall x. exists x. L(x)", UNUSED),
        ("f := a where a := exists x y. L(x)", UNUSED),
        (":eval (exists X. forall x. X(x)) path(2)", SECOND_ORDER),
        ("f := forall r. exists x. r(x,x)", SECOND_ORDER),
        ("r(x,y) := E(x,y) | exists w. E(x,w) & r(w,y)", RECURSIVE),
        ("f := true\ng = f", COMPARED),
        ("a := true\nb := !a\na := false", STALE),
        ("a := true\nb := c where c := !a\na := cycle(3)", STALE),
        ("a := true\nb := !a\na := true\na := false", STALE),
        ("a := true\nb := !a\n:drop b\n:undo\na := false", STALE),
        ("a := true\nb := !a\n:save s\n:load s\na := false", STALE),
        ("a := exists x. L(x)\nb := !a\n:bsnf a 2 as a", STALE),
    ] {
        let found = slips(script);
        assert!(
            found.len() == 1 && found[0].contains(sort),
            "{script}: {found:?}"
        );
    }
}

#[test]
fn a_redefinition_names_direct_and_indirect_users() {
    let found = slips("a := true\nb := !a\nc := !b\nother := false\na := false");
    assert!(found[0].starts_with("`b` and `c` still use"), "{found:?}");
    let many: String = (0..300).map(|i| format!("b{i} := !a\n")).collect();
    let found = slips(&format!("a := true\n{many}a := false"));
    assert!(found[0].contains("` and others still"), "{found:?}");
}

#[test]
fn near_misses_are_ordinary() {
    for script in [
        "f := (exists y E(x,y)) & L(y)",
        "f := L(y) & exists y E(x,y)",
        "f(x,y) := exists y E(x,y) & L(y)",
        "f := exists>=3 x. true",
        "f := exists x. exists y in N1(x). L(y)",
        "f := exists a. a(a)",
        "f := true\nf := f & L(x)",
        "f(x) := L(x)\nf(x) := f(x) | M(x)",
        "E(x,y) := E(x,y) | E(y,x)",
        "L(x) := !\"L\"(x)",
        "a := true\nb := !a\na := true",
        "r_{0}(x) := L(x)\nr_{n}(x) := exists y. E(x,y) & r_{n-1}(y)\nf := r_{3}(x)\nr_{2}",
        "a := true\nb := !a\nb := true\na := false",
        "a := true\nb := !a\n:drop b\na := false",
        "true\nb := !it\nfalse",
        "f := forall x. or i in 1..0. L(x)",
        "m_{k} := exists x_{1..k}. and i in 2..k. E(x_{1},x_{i})\n:for k in 1..3 :bsnf m_{k} 2",
        ":for k in 1..2 :sat (exists x_{1..k}. and i in 2..k. E(x_{1},x_{i})) 2",
    ] {
        assert_silent(script);
    }
}

#[test]
fn the_example_sessions_are_ordinary() {
    for script in files("sessions", ".focal") {
        let found = slips_in(Sandbox::new().run(&["--json", &script], ""));
        assert_eq!(found, [""; 0], "{script}");
    }
}

/// The snapshots of the manual hold all that its examples print.
#[test]
fn the_examples_of_the_manual_are_ordinary() {
    let own = source("tests/cli/snapshots/cli__manual__remarks.snap");
    for page in files("tests/cli/snapshots", ".snap") {
        let printed = std::fs::read_to_string(&page).unwrap();
        let printed = printed.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_doubted =
            [ESCAPED, UNUSED, SECOND_ORDER, RECURSIVE, STALE].map(|sort| printed.contains(sort));
        if page.contains("manual__") {
            assert_eq!(is_doubted, [page == own; 5], "{page}");
        }
    }
}

#[test]
fn the_corpus_and_its_normal_forms_are_ordinary_when_read_again() {
    let sandbox = Sandbox::new();
    let rows = table("targets.tsv");
    let names = rows
        .iter()
        .map(|row| &row[0])
        .filter(|name| !name.starts_with("twins"));
    let mut conversions: Vec<String> = names.map(|name| format!(":bsnf {name} 2")).collect();
    conversions.extend(
        [
            ":bsnf true 2",
            ":bsnf (L(z)) 2",
            ":bsnf (exists x. L(x)) 1 --paper",
            ":hnf (exists x. L(x)) 1",
            ":hnf serial 1",
            ":gnf (exists x y. L(x) & !E(x,y))",
            ":game path(2) path(3) 3",
        ]
        .map(String::from),
    );
    let mut script = with_corpus(":set ascii off\n");
    for (i, conversion) in conversions.iter().enumerate() {
        script += &format!("{conversion} as n{i}\n:export n{i} {i}.focal\n");
    }
    script += ":save all\n";
    assert_eq!(slips_in(sandbox.script(&script)), [""; 0]);
    for (i, conversion) in conversions.iter().enumerate() {
        assert_silent(&sandbox.read(&format!("{i}.focal")));
        let shown = sandbox.run(&["-e", ":load all", "-e", &format!(":show n{i}")], "");
        let printed = &shown.out[shown.out.find(&format!("\nn{i}")).unwrap()..];
        let is_formula = |line: &&str| line.contains(":=") || line.starts_with(' ');
        let lines: Vec<&str> = printed.lines().filter(is_formula).collect();
        let typed = sandbox.script(&format!(":load all\n{}", lines.join("\n")));
        assert_eq!(slips_in(typed), [""; 0], "{conversion}");
    }
}

#[test]
fn a_family_of_structures_without_braces_is_remarked_on() {
    let shown = Sandbox::new().text("C_n := cycle(n)");
    assert!(shown.contains("write `C_{n} := …`"), "{shown}");
    assert!(!Sandbox::new().text("f_x := L(x)").contains("family"));
}
