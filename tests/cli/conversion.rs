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

#[test]
fn the_corpus_and_the_forests_convert_with_no_degree_bound() {
    let names = table("targets.tsv").into_iter().map(|row| row[0].clone()).chain(["phi_1".into(), "phi_2".into()]);
    let script: String = names.map(|name| format!(":bsnf {name} any\n:gnf {name}\n")).collect();
    let results = Sandbox::new().script(&with_corpus(&format!(":family forests 1\n:family forests 2\n{script}")));
    let classes: Vec<_> =
        results.passed().json().into_iter().filter_map(|result| result.get("class").cloned()).collect();
    assert_eq!(classes, vec!["all structures"; script.lines().count()]);
}

#[test]
fn a_result_names_the_degree_bound_only_if_it_used_it() {
    let class = |statement: &str| Sandbox::new().script(statement).passed().last()["class"].clone();
    assert_eq!(class(":bsnf (exists a b. forall x. E(a,x) | E(b,x)) 2"), "all structures");
    assert_eq!(class(":bsnf (forall x. exists>=4 y. E(x,y)) 2"), "structures of degree ≤ 2");
    assert_eq!(class(":gnf (forall x. exists>=4 y. E(x,y)) 2"), "structures of degree ≤ 2");
    assert_eq!(class(":gnf (forall x. exists>=4 y. E(x,y)) --graphs"), "all graphs");
}

#[test]
fn gaifman_form_is_checked_as_it_is_written() {
    for (formula, expected) in [
        ("exists x y. L(x) & L(y) & dist(x,y) > 2", true),
        ("L(a) | !exists x. exists y in N1(x). E(x,y)", true),
        ("exists x y. r(x) & r(y) & dist(x,y) > 2 where r(x) := exists y in N1(x). E(x,y)", true),
        ("exists x y. r(x) & r(y) & dist(x,y) > 2 where r(x) := exists y in N2(x). E(x,y)", false),
        ("exists x y. L(x) & M(y) & dist(x,y) > 2", false),
        ("exists x y. L(x) & dist(x,y) > 2", false),
        ("exists x y. L(x) & L(y) & dist(x,y) > 3", false),
        ("exists x y w. dist(x,y) > 2 & dist(y,w) > 2", false),
        ("exists x y w. dist(x,y) > 2 & dist(y,w) > 2 & dist(x,w) > 4", false),
        ("exists y in N1(a). E(a,y) & exists x. L(x)", false),
        ("exists x. E(a,x)", false),
    ] {
        let shown = Sandbox::new().script(&format!("f := {formula}\n:show f")).passed().last();
        assert_eq!(shown["gaifman"], expected, "{formula}");
    }
}

#[test]
fn a_conversion_that_stops_says_what_grew() {
    for command in [":gnf phi_5", ":bsnf phi_5 any"] {
        let stopped = Sandbox::new().run(&["--json", "--timeout", "0.2", "-e", ":family forests 5", "-e", command], "");
        assert!(stopped.last()["error"]["message"].as_str().unwrap().contains(" subformulas"), "{command}");
    }
}

#[test]
fn a_comparison_goes_on_past_a_form_that_does_not_exist() {
    let forms = &Sandbox::new().script(":compare (forall x. exists y. x != y & !E(x,y)) any").passed().last()["forms"];
    assert!(forms[0]["error"].as_str().unwrap().contains("degree bound"));
    assert_eq!((&forms[1]["threshold"], &forms[2]["pebbles"]), (&2.into(), &2.into()));
}

#[test]
fn any_degree_finds_what_a_bound_hides() {
    let script = "f := forall x. exists<=3 y. E(x,y)\n:equiv f true 2 == equivalent\n:equiv f true any == different";
    assert!(Sandbox::new().script(script).passed().last()["witness"].is_string());
}
