//! `--lean FILE`. The tests that run Lean take it from `$LEAN`, or else from the path.

use std::collections::BTreeSet;
use std::process::{Command, Output};

use crate::sandbox::{Sandbox, table};

/// What the last statement of a script writes with `--lean`.
fn exported(script: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox
        .script(&format!("{script} --lean proof.lean"))
        .passed();
    sandbox.read("proof.lean")
}

fn lean(file: &str) -> Output {
    let sandbox = Sandbox::new();
    sandbox.write("proof.lean", format!("{file}\n#print axioms main\n"));
    let lean = std::env::var_os("LEAN").unwrap_or("lean".into());
    let output = Command::new(lean).arg(sandbox.path("proof.lean")).output();
    output.expect("Lean runs")
}

/// Lean says nothing but that `main` rests on some of its standard axioms.
#[track_caller]
fn assert_accepted(file: &str) {
    let output = lean(file);
    let said = String::from_utf8_lossy(&output.stdout);
    let rest = ["propext", "Classical.choice", "Quot.sound", ",", " "]
        .iter()
        .fold(said.to_string(), |rest, word| rest.replace(word, ""));
    let is_clean = rest == "'main'dependsonaxioms:[]\n";
    assert!(output.status.success() && is_clean, "{said}\n{file}");
}

const AWKWARD_NAMES: &str = "\
    Nat(fun, α) := exists fun in N1(fun). Near(fun, α) & True(α)\n\
    main := forall h₁ _ by x'. Nat(h₁, _) & Focal(by) & Claim(x') -> exists Prop. True(Prop)\n\
    :valid main any";

#[test]
fn the_top_of_a_file_says_what_is_proved() {
    let file = exported(
        "serial := forall x. exists y. E(x,y)\n\
         sink := exists y. forall x. E(x,y)\n\
         :valid (sink -> serial) 3 --graphs",
    );
    let (top, _) = file.split_once("/-! The rest is the proof").unwrap();
    insta::assert_snapshot!(top);
}

#[test]
fn binders_stand_in_the_order_of_the_plain_form() {
    let file = exported("f(y, β, unused) := b(y) | α(β) | Z(y) | dist(y,y) <= 0\n:valid f any");
    let binders = "(E : α → α → Prop) (Z : α → Prop) («alpha» : α → Prop) (b : α → Prop),\n    \
        (∀ («beta» «unused» y : α),";
    assert!(file.contains(binders), "{file}");
}

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_what_the_prover_finds() {
    for script in [
        ":valid (exists x. D(x) -> forall y. D(y)) any",
        ":sat (exists r. forall x. In(x,r) <-> !In(x,x)) any",
        ":equiv (exists y. y = x & L(y)) (forall y. x = y -> L(y)) any",
        ":valid (forall x y w. dist(x,y) <= 20 & dist(y,w) <= 30 -> dist(w,x) <= 50) any",
        ":valid (forall x. exists<=22 y. dist(x,y) <= 3) 3",
        ":valid ((exists>=30 x. L(x) | M(x)) -> (exists>=15 x. L(x)) | (exists>=16 x. M(x))) any",
        ":equiv (exists>=2 x. L(x)) (exists x y. x != y & L(x) & L(y)) any",
        ":equiv (dist(x,y) <= 1) (x = y | E(x,y)) any --graphs",
        ":valid (T(x,y,w) & T(u,v,w) -> dist(u,x) <= 2) any",
    ] {
        assert_accepted(&exported(script));
    }
}

/// A test of `forms::derivation` shows that the sample uses each lemma.
#[test]
#[ignore = "needs Lean"]
fn lean_accepts_conversions_by_each_lemma() {
    let statement = |row: &Vec<String>| format!(":{} ({}) {}", row[1], row[3], row[2]);
    let sample: BTreeSet<String> = table("lemmas.tsv").iter().map(statement).collect();
    for script in sample {
        assert_accepted(&exported(&script));
    }
}

#[test]
#[ignore = "needs Lean"]
fn no_name_means_anything_to_lean() {
    assert_accepted(&exported(AWKWARD_NAMES));
}

#[test]
#[ignore = "needs Lean"]
fn main_proves_the_statement_and_no_other() {
    let file = exported(":valid (forall x. exists<=4 y. dist(x,y) <= 1) 3");
    let stating = |neighbours: u32| {
        format!(
            "{file}\nexample : ∀ (α : Type) [Nonempty α] (E : α → α → Prop),\n\
             (∀ x, ¬AtLeast {neighbours} fun y => x ≠ y ∧ (E x y ∨ E y x)) →\n\
             ((∀ x, ¬AtLeast 5 (Near (fun x y => x ≠ y ∧ (E x y ∨ E y x)) 1 x)) ↔ True) := @main"
        )
    };
    assert_accepted(&stating(4));
    assert!(!lean(&stating(5)).status.success());
}
