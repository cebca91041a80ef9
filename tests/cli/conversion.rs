use crate::sandbox::{Sandbox, table, with_corpus};

#[test]
fn the_corpus_meets_its_targets() {
    let rows = table("targets.tsv");
    let script: String = rows.iter().map(|row| format!(":bsnf {0} 2\n:bsnf {0} 3\n", row[0])).collect();
    let results = Sandbox::new().script(&with_corpus(&script)).passed().json();
    for (row, pair) in rows.iter().zip(results[results.len() - 2 * rows.len()..].chunks(2)) {
        for (result, target) in pair.iter().zip(row[1..5].chunks(2)) {
            let found = ["pebbles", "radius"].map(|field| result[field].as_u64().unwrap());
            assert!(found <= [0, 1].map(|i| target[i].parse().unwrap()), "{}: {found:?}", row[0]);
        }
    }
}

#[test]
fn an_exported_normal_form_is_ascii_and_needs_nothing_else() {
    let sandbox = Sandbox::new();
    let converted =
        sandbox.script("ρ(ξ) := ¬∃y Ε(y,ξ)\n:bsnf (∃y (ρ(y) ∧ dist(α,y) > 1)) 2 as ψ\n:export ψ out.focal").passed();
    let shown = sandbox.run(&["--json", "out.focal", "-e", ":show psi"], "").passed().last();
    assert!(sandbox.read("out.focal").is_ascii());
    assert_eq!(
        (&shown["bsnf"], &shown["free"][0], &shown["size"]),
        (&true.into(), &"alpha".into(), &converted.json()[1]["size"])
    );
}

#[test]
fn a_long_result_is_cut_and_says_how_to_see_the_rest() {
    let cut = Sandbox::new().text(":bsnf (exists>=60 x. L(x)) 2 as big");
    assert!(
        cut.lines().count() < 50 && cut.contains("`:show big`") && cut.lines().all(|line| line.chars().count() <= 80)
    );
}
