mod families;

use super::Scope;
use crate::logic::Class;
use crate::print::notation::Style;
use crate::print::plain_form;
use crate::testing::{self, EVERYTHING, cases, formula, session, structure};

#[test]
fn print_then_parse_is_the_identity() {
    cases(1000, |rng| {
        let def = testing::Menu {
            atoms: 10,
            rank: 5,
            ..EVERYTHING
        }
        .formula(rng);
        let width = 20 + rng.below(80);
        for ascii in [false, true] {
            let printed = Style {
                dotted: ascii,
                known: &|_| false,
                limit: usize::MAX,
            }
            .definition("f", &def)
            .text(width, ascii);
            assert!(
                session(&printed).state.formula("f").unwrap() == def,
                "{printed}"
            );
        }
        let script = plain_form::script("f", &def, false, &|_| false);
        assert!(
            script.is_ascii() && session(&script).state.formula("f").unwrap().size == def.size,
            "{script}"
        );
    });
}

#[test]
fn a_printed_structure_reads_back() {
    let awkward =
        structure(r#"{ "a b", "q\"\\", "\u{1b}[0m", 007, 7, in, φ; R: (7,007,"a b"); L: in; M: }"#);
    assert_eq!(awkward.size(), 7);
    assert!(structure(&awkward.literal()) == awkward);
    cases(200, |rng| {
        let signature = &formula("R(x,y,x) & E(x,y) & L(x)").signature;
        let random = testing::random_structure(rng, signature, Class::ALL, 9);
        assert!(structure(&random.notation(None, usize::MAX).text(30, false)) == random);
    });
}

#[test]
fn the_three_notations_give_one_formula() {
    let ascii = formula(
        "forall x. exists>=3 y in N2(x). !E(x,y) & x != y | dist(x,y) <= 1 -> true <-> false",
    );
    for other in [
        "∀x ∃≥3 y∈N₂(x) (¬E(x,y) ∧ x ≠ y ∨ dist(x,y) ≤ 1 → ⊤ ↔ ⊥)",
        concat!(
            r"\forall x\, \exists^{\geq 3} y \in N_{2}(x) ",
            r"\left( \neg E(x,y) \land x \neq y ",
            r"\lor \mathrm{dist}(x,y) \leq 1 \to \top \leftrightarrow \bot \right)"
        ),
        "forall x. exists>2 y in N2(x). \
         (((not E(x,y) and x != y) or dist(x,y) < 2) -> true) <-> false",
    ] {
        assert!(formula(other) == ascii, "{other}");
    }
}

#[test]
fn only_a_dotted_quantifier_reaches_to_the_end() {
    for (short, explicit) in [
        ("∀x ∃y E(x,y) ∧ L(x)", "(forall x. exists y. E(x,y)) & L(x)"),
        (
            "∀x ∃y. E(x,y) ∧ L(x)",
            "forall x. exists y. (E(x,y) & L(x))",
        ),
        (
            "L(x) & !exists y. M(y) | L(y)",
            "L(x) & !(exists y. (M(y) | L(y)))",
        ),
        ("L(x) -> M(x) -> L(y)", "L(x) -> (M(x) -> L(y))"),
    ] {
        assert!(formula(short) == formula(explicit), "{short}");
    }
}

#[test]
fn unions_number_on_and_prime_clashes() {
    assert_eq!(
        structure("dipath(2) + 2 * dipath(2)").literal(),
        "{ 0, 1, 2, 3, 4, 5; E: (0,1), (2,3), (4,5) }"
    );
    assert_eq!(
        structure("3 * digraph { a->b }").literal(),
        "{ a, b, a', b', a'', b''; E: (a,b), (a',b'), (a'',b'') }"
    );
    assert_eq!(
        structure("path(1) + {a} + path(1) with { L: 1 } with M(x) := !L(x)").literal(),
        "{ 0, a, 1; E:; L: 1; M: 0, a }"
    );
}

#[test]
fn a_damaged_statement_never_hits_a_bug() {
    let statements = [
        "φ(x) := ∀y∈N₂(x) (∃≥2 w. a(w) ↔ dist(x,w) > 1) where a(v) := E(v,v)",
        r"g := \forall x\, \exists^{\leq 2} y \in N_{1}(x) \neg f(y) # note",
        r#"B := 2 * { a, "b\u{e9}"; E: (a,a); L: a } + graph { c-d } with M(x) := f(x)"#,
        ":eval (f(x) & true) (A + cycle(3)) x=0 == false",
        ":answers f A --limit=2",
        ":alltypes {E/2, L/1} 1 1 --count",
    ];
    let start = session("f(x) := L(x)\nA := path(3)");
    let pieces = "(){}\"\\#:=,;.∀é \n-0".chars().collect::<Vec<_>>();
    cases(5000, |rng| {
        let mut text: Vec<char> = testing::pick(rng, &statements).chars().collect();
        for _ in 0..=rng.below(3) {
            let at = rng.below(text.len() + 1);
            let end = text.len().min(at + rng.below(4));
            text.splice(
                at..end,
                (rng.below(3) > 0).then(|| testing::pick(rng, &pieces)),
            );
        }
        let text = text.into_iter().collect::<String>();
        let mut session = start.clone();
        session.preferences.timeout = std::time::Duration::from_millis(50);
        for statement in super::script::split(&text).statements {
            let fault = session.run(statement.text).err().map(|error| error.fault);
            assert_ne!(fault, Some(crate::base::Fault::Internal), "{text}");
        }
    });
}
