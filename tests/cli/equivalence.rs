//! `:equiv`, `:sat`, `:valid` and `:models`.

use crate::sandbox::{Sandbox, result, with_corpus};

#[test]
fn validity_turns_on_the_degree() {
    result(
        "f := forall x. exists<=2 y. E(x,y) & x != y\n\
         :valid f 2 == valid\n\
         :valid f 3 as W == invalid\n\
         :eval f W == false\n\
         :count (x = x) W == 4",
    );
}

#[test]
fn a_witness_may_need_many_elements() {
    for degree in [2, 3] {
        let script = format!(
            ":valid (forall x y. dist(x,y) <= 20 | dist(x,y) > 21) {degree} as W == invalid\nW"
        );
        assert_eq!(result(&script)["elements"], 22);
    }
}

#[test]
fn an_injective_total_function_is_onto_because_structures_are_finite() {
    result(
        "f := (forall x. exists=1 y. E(x,y)) & (forall y. exists<=1 x. E(x,y)) -> forall y. \
         exists x. E(x,y)\n\
         :valid f 2 == valid",
    );
}

#[test]
fn a_proof_meets_an_open_expectation_and_higher_degrees_have_some() {
    result(":equiv (forall x y. E(x,y) -> E(y,x)) (forall x y. E(y,x) <-> E(x,y)) 3 == equivalent");
    result(
        ":equiv (exists>=3 x. L(x) & E(x,x)) ((exists>=2 x. L(x)) & exists>=3 x. E(x,x) & \
         L(x)) 4 == equivalent",
    );
    assert_eq!(
        result(":equiv (L(x)) (L(x) & y = y) 2 == no-difference-found")["verdict"],
        "equivalent"
    );
}

#[test]
fn normal_forms_are_verified_as_written() {
    for name in [
        "serial",
        "one_root",
        "root_iff_sink",
        "non_neighbour",
        "has_stranger",
    ] {
        assert_eq!(
            result(&with_corpus(&format!(":bsnf {name} 2 --verify")))["verdict"],
            "equivalent",
            "{name}"
        );
    }
}

#[test]
fn a_search_that_runs_out_of_budget_is_open_and_succeeds() {
    let run = Sandbox::new()
        .run(
            &["--json", "--timeout", "0.2"],
            ":sat (exists>=900000 x. exists y. R(x,y,y)) 3",
        )
        .passed();
    assert_eq!(run.last()["verdict"], "no-model-found");
}

#[test]
fn one_relation_with_two_arities_is_an_error_that_names_both_uses() {
    let run = Sandbox::new().script("f := E(x,x)\ng := E(x)\n:equiv f g 2");
    assert!(run.status == 2 && run.out.contains("2 arguments in `f`, but 1 in `g`"));
}

#[test]
fn deep_formulas_that_differ_in_names_are_proved_equivalent() {
    let family = |name: &str| {
        format!(
            "{name}_{{0}}(x,u,y,v) := (x = u & y = v) | (E(x,u) & E(y,v))\n\
             {name}_{{h}}(x,u,y,v) := exists m n. forall a b c e. \
             (a = x & b = m & c = y & e = n) | (a = m & b = u & c = n & e = v) \
             -> {name}_{{h-1}}(a,b,c,e)\n"
        )
    };
    let script = family("walk") + &family("stroll") + ":equiv walk_{3} stroll_{3} any --proof";
    assert_eq!(result(&script)["scope"], "all");
}
