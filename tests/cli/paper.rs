//! The paper's route, and its lower-bound sentences.

use crate::sandbox::{Sandbox, result, with_corpus};

#[test]
fn a_family_holds_of_its_doubled_forest_and_fails_without_any_one_component() {
    for (family, forest) in [
        ("forests 2", "forests(2)"),
        ("forests 3", "forests(3)"),
        ("chains 1", "chains(1)"),
    ] {
        let roots = result(&format!(":answers (!exists y. E(y,x)) {forest}"))["answers"].clone();
        let deletions: String = roots
            .as_array()
            .unwrap()
            .iter()
            .map(|root| format!(":delete A {} as B\n:eval f B == false\n", root[0]))
            .collect();
        result(&format!(
            ":family {family} as f\nA := {forest}\n:eval f A == true\n{deletions}"
        ));
    }
}

#[test]
fn a_family_grows_linearly() {
    let size = |h: u64| {
        result(&format!(":family chains {h}"))["size"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(size(1000) - size(1), 999 * (size(2) - size(1)));
}

#[test]
fn too_many_types_are_refused_with_their_number() {
    let run = Sandbox::new().script(&with_corpus(":bsnf diameter2 2 --paper"));
    assert!(
        run.status == 3
            && run.out.contains("8469278 types of radius 4")
            && run.out.contains("--graphs"),
        "{}",
        run.last()
    );
}

#[test]
fn the_default_route_falls_back_on_the_paper_and_says_so() {
    assert!(
        Sandbox::new()
            .text(&with_corpus(":bsnf non_neighbour 2 --graphs --steps 1"))
            .contains("ran out of steps")
    );
}

#[test]
fn an_expanded_export_is_bare_and_has_the_size_of_the_paper() {
    let sandbox = Sandbox::new();
    let shown = sandbox
        .script(
            "f := forall x. exists=2 y. dist(x,y) <= 1000 & (L(y) <-> x != y)\n\
            :export f f.focal --expand\n\
            :show f",
        )
        .passed();
    assert!(
        !["&", "->", "forall", "!=", ">", "dist("]
            .iter()
            .any(|sugar| sandbox.read("f.focal").contains(sugar))
    );
    let size = &sandbox.run(&["--json", "f.focal"], "").passed().last()["size"];
    assert!(*size == shown.last()["paper_size"] && size.as_u64().unwrap() < 3000);
}
