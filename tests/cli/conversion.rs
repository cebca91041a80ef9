//! `:bsnf`, `:gnf` and `:compare`.

use crate::sandbox::{Sandbox, table, with_corpus};

#[test]
fn an_exported_normal_form_is_ascii_and_needs_nothing_else() {
    let sandbox = Sandbox::new();
    let converted = sandbox
        .script("ρ(ξ) := ¬∃y Ε(y,ξ)\n:bsnf (∃y (ρ(y) ∧ dist(α,y) > 1)) 2 as ψ\n:export ψ out.focal")
        .passed();
    let shown = sandbox
        .run(&["--json", "out.focal", "-e", ":show psi"], "")
        .passed()
        .last();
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
        cut.lines().count() < 50
            && cut.contains("`:show big`")
            && cut.lines().all(|line| line.chars().count() <= 80)
    );
}

#[test]
fn the_corpus_and_the_forests_convert_with_no_degree_bound() {
    let names = table("targets.tsv")
        .into_iter()
        .map(|row| row[0].clone())
        .chain(["phi_1".into(), "phi_2".into()]);
    let script: String = names
        .map(|name| format!(":bsnf {name} any\n:gnf {name}\n"))
        .collect();
    let results = Sandbox::new().script(&with_corpus(&format!(
        ":family forests 1\n:family forests 2\n{script}"
    )));
    let classes: Vec<_> = results
        .passed()
        .json()
        .into_iter()
        .filter_map(|result| result.get("class").cloned())
        .collect();
    assert_eq!(classes, vec!["all structures"; script.lines().count()]);
}

#[test]
fn a_result_names_the_degree_bound_only_if_it_used_it() {
    let class = |statement: &str| Sandbox::new().script(statement).passed().last()["class"].clone();
    assert_eq!(
        class(":bsnf (exists a b. forall x. E(a,x) | E(b,x)) 2"),
        "all structures"
    );
    assert_eq!(
        class(":bsnf (forall x. exists>=4 y. E(x,y)) 2"),
        "structures of degree ≤ 2"
    );
    assert_eq!(
        class(":gnf (forall x. exists>=4 y. E(x,y)) 2"),
        "structures of degree ≤ 2"
    );
    assert_eq!(
        class(":gnf (forall x. exists>=4 y. E(x,y)) --graphs"),
        "all graphs"
    );
}

#[test]
fn gaifman_form_is_checked_as_it_is_written() {
    for (formula, expected) in [
        ("exists x y. L(x) & L(y) & dist(x,y) > 2", true),
        ("L(a) | !exists x. exists y in N1(x). E(x,y)", true),
        (
            "exists x y. r(x) & r(y) & dist(x,y) > 2 where r(x) := exists y in N1(x). E(x,y)",
            true,
        ),
        (
            "exists x y. r(x) & r(y) & dist(x,y) > 2 where r(x) := exists y in N2(x). E(x,y)",
            false,
        ),
        ("exists x y. L(x) & M(y) & dist(x,y) > 2", false),
        ("exists x y. L(x) & dist(x,y) > 2", false),
        ("exists x y. L(x) & L(y) & dist(x,y) > 3", false),
        ("exists x y w. dist(x,y) > 2 & dist(y,w) > 2", false),
        (
            "exists x y w. dist(x,y) > 2 & dist(y,w) > 2 & dist(x,w) > 4",
            false,
        ),
        ("exists y in N1(a). E(a,y) & exists x. L(x)", false),
        ("exists x. E(a,x)", false),
    ] {
        let shown = Sandbox::new()
            .script(&format!("f := {formula}\n:show f"))
            .passed()
            .last();
        assert_eq!(shown["gaifman"], expected, "{formula}");
    }
}

#[test]
fn a_conversion_that_stops_says_what_grew() {
    for (command, words) in [
        (
            ":gnf (exists>=30 x. exists y. E(x,y))",
            "subformulas: a radius grew",
        ),
        (
            ":bsnf (forall x y. exists=2 w. !E(x,w) & !E(y,w)) any --steps 3000",
            "of far witness beyond radius",
        ),
    ] {
        let stopped = Sandbox::new().script(command).last();
        assert!(
            stopped["error"]["message"]
                .as_str()
                .unwrap()
                .contains(words),
            "{stopped}"
        );
    }
}

#[test]
fn a_comparison_goes_on_past_a_form_that_does_not_exist() {
    let forms = &Sandbox::new()
        .script(":compare (forall x. exists y. x != y & !E(x,y)) any")
        .passed()
        .last()["forms"];
    assert!(forms[0]["error"].as_str().unwrap().contains("degree bound"));
    assert_eq!(
        (&forms[1]["threshold"], &forms[2]["pebbles"]),
        (&2.into(), &2.into())
    );
}

#[test]
fn any_degree_finds_what_a_bound_hides() {
    let script = "f := forall x. exists<=3 y. E(x,y)\n\
        :equiv f true 2 == equivalent\n\
        :equiv f true any == different";
    assert!(Sandbox::new().script(script).passed().last()["witness"].is_string());
}

#[test]
fn the_lower_bound_sentences_are_taken_level_by_level() {
    let results = Sandbox::new()
        .script(&with_corpus(
            ":family chains 2\n:bsnf twins2 2\n:bsnf phi_2 2",
        ))
        .passed()
        .json();
    assert!(
        results[results.len() - 2..]
            .iter()
            .all(|result| result["pebbles"].as_u64().unwrap() <= 1025)
    );
}

#[test]
fn each_preference_wins_on_its_own_measure() {
    let measures = ["pebbles", "radius", "size"];
    let script = measures
        .map(|measure| format!(":bsnf far_label 2 --prefer {measure}\n"))
        .concat();
    let all = Sandbox::new().script(&with_corpus(&script)).passed().json();
    let table: Vec<_> = all[all.len() - 3..]
        .iter()
        .map(|result| measures.map(|m| result[m].as_u64().unwrap()))
        .collect();
    assert!(
        (0..3).all(|own| table.iter().all(|other| table[own][own] <= other[own])),
        "{table:?}"
    );
    assert!(
        table[0][0] < table[1][0] && table[1][1] < table[0][1],
        "{table:?}"
    );
}

#[test]
fn a_constant_formula_needs_no_pebbles() {
    let matrix = |formula: &str| {
        let text = Sandbox::new().text(&format!(":bsnf ({formula}) 2"));
        text.lines()
            .find_map(|line| line.split_once(":= ").map(|(_, body)| body.to_string()))
            .unwrap_or_default()
    };
    assert_eq!(
        matrix("(exists x. forall y. E(x,y)) -> forall y. exists x. E(x,y)"),
        "∀z true"
    );
    assert_eq!(
        matrix("(exists>=4 x. L(x)) & forall x y. L(x) & L(y) -> x = y | E(x,y)"),
        "∀z false"
    );
    assert_eq!(matrix("exists>=3 y. E(a,y) & y != a"), "∀z false");
    // This is valid over E alone, but another relation could make two elements near.
    assert_ne!(
        matrix("forall x y. dist(x,y) <= 1 -> x = y | E(x,y) | E(y,x)"),
        "∀z true"
    );
}

#[test]
fn a_result_is_called_optimal_only_at_its_floor() {
    let results = Sandbox::new()
        .script(&with_corpus(
            ":bsnf three_labels 2\n:bsnf common_stranger 2",
        ))
        .passed()
        .json();
    let [met, missed] = &results[results.len() - 2..] else {
        unreachable!()
    };
    assert_eq!((&met["floor"], &met["optimal"]), (&3.into(), &true.into()));
    assert!(missed["optimal"] == false && missed["floor"].as_u64() < missed["pebbles"].as_u64());
}

#[test]
fn formulas_with_many_kinds_are_done_in_few_steps() {
    let script = "\
        :bsnf (forall x. exists y. exists=1 w. (L(y) <-> w = x) <-> ((E(w,x) & L(w)) <-> (w \
        != y | E(w,a)))) 2 --steps 200000\n\
        :bsnf (exists=1 w. exists x. forall y. ((E(y,x) <-> dist(y,w) <= 2) -> E(x,w)) & \
        L(w) & !L(y)) 3 --steps 200000\n\
        :bsnf (forall w y. exists v. ((R(v,y,a) <-> !R(y,v,y) & E(v,b)) | E(v,v) & !L(y)) & \
        !E(w,v) & E(y,v)) 3 --steps 200000";
    assert!(
        Sandbox::new()
            .script(script)
            .passed()
            .json()
            .iter()
            .all(|result| result["route"] == "default")
    );
}

#[test]
fn at_degree_0_no_ball_is_needed() {
    let result = Sandbox::new()
        .script(":bsnf (forall x. exists y. M(y) & !E(x,y)) 0 --prefer radius")
        .passed()
        .last();
    assert_eq!(result["radius"], 0);
}

#[test]
fn a_result_says_what_its_parts_and_pebbles_are_for() {
    let script = with_corpus(":bsnf roots_imply_sinks 2");
    let text = Sandbox::new().text(&script);
    assert!(
        text.contains("there are two sink-elements: p₁, p₂"),
        "{text}"
    );
    assert!(text.contains("two different sink-elements"), "{text}");
}

#[test]
fn the_legend_covers_every_pebble_on_both_routes() {
    for statement in [
        ":bsnf (exists a. forall x. E(a,x) | exists y. L(y) & dist(x,y) > 2) 2",
        ":bsnf ((exists x. L(x)) | forall x. M(x)) 2 --paper",
    ] {
        let result = Sandbox::new().script(statement).passed().last();
        let rows = result["legend"].as_array().unwrap().iter();
        let pebbles = rows.flat_map(|row| row["pebbles"].as_array().unwrap());
        let names: std::collections::BTreeSet<_> = pebbles.map(|own| own.to_string()).collect();
        assert_eq!(result["pebbles"], names.len(), "{statement}");
    }
}

#[test]
fn a_result_with_comments_can_be_pasted_back() {
    for name in ["root_iff_sink", "biclique", "far_triangle", "twins0"] {
        let statement = format!(":bsnf {name} 2 --full as pasted");
        let converted = Sandbox::new()
            .script(&with_corpus(&statement))
            .passed()
            .last();
        let text = Sandbox::new().text(&with_corpus(&statement));
        let start = text.rfind("\npasted :=").unwrap();
        let printed = text[start..].split('┌').next().unwrap();
        assert!(printed.contains(" # "), "{printed}");
        let back = Sandbox::new().script(printed).passed().last();
        assert_eq!(back["size"], converted["size"], "{printed}");
    }
}

#[test]
fn a_hint_gives_the_figures_of_its_flag() {
    let statement = ":bsnf (forall x. exists y. L(y) & !exists w. R(x,y,w)) 2";
    let text = Sandbox::new().text(statement);
    let other = Sandbox::new()
        .script(&format!("{statement} --prefer radius"))
        .passed()
        .last();
    let hint = format!(
        "`--prefer radius` gives radius ≤ {} and size ≤ {} with {} pebbles",
        other["radius"], other["size"], other["pebbles"]
    );
    assert!(text.contains(&hint), "{text}");
}

#[test]
fn a_long_legend_is_summed_up_unless_all_is_asked_for() {
    let parts: Vec<String> = (0..20).map(|i| format!("(exists>=2 x. L{i}(x))")).collect();
    let statement = format!(":bsnf ({}) 2", parts.join(" & "));
    let rows = |text: String| text.matches("two different L").count();
    let short = Sandbox::new().text(&statement);
    assert!(
        short.contains("20 of 2") && short.contains("`--full`"),
        "{short}"
    );
    assert_eq!(rows(short), 1);
    assert_eq!(
        rows(Sandbox::new().text(&format!("{statement} --full"))),
        20
    );
}

/// Its form says "z is no pebble" of the centre and of bound variables, and the shortener tries in
/// vain to cut the flag's rule down to one side.
const FLAGGED: &str =
    ":bsnf (forall y. F(y) -> exists>=3 w. F(w) & dist(y,w) > 1 & dist(x,w) > 2) any";

#[test]
fn a_part_has_one_name_whatever_its_arguments() {
    let shown = Sandbox::new().text(FLAGGED);
    assert!(shown.contains("α(z,") && shown.contains("α(w,"), "{shown}");
    assert!(!shown.contains("α1"), "{shown}");
}

#[test]
fn an_edit_that_was_not_kept_leaves_no_comment() {
    let shown = Sandbox::new().text(FLAGGED);
    let comments = shown.matches("# if there is a κ2-element");
    assert_eq!(comments.count(), 1, "{shown}");
}
