//! Bad, deep and huge input: refused with a cause and a place, or served.

use crate::sandbox::{Sandbox, result};

#[test]
fn an_error_names_its_cause_and_its_place() {
    let prelude = "root(x) := !exists y. E(y,x)\nphi := exists x. root(x)\nA := cycle(3)\n";
    for (statement, status, column, words) in [
        (":bsnf phy 2", 2, 7, "did you mean `phi`?"),
        (":bsfn phi 2", 2, 1, "did you mean `:bsnf`?"),
        (":bsnf phi 2 --graph", 2, 13, "did you mean `--graphs`?"),
        (":bsnf phi", 2, 10, "needs a degree bound"),
        (":bsnf phi -1", 2, 11, "negative"),
        (":bsnf A 2", 2, 7, "`A` is a structure"),
        ("f := root(x,y)", 2, 6, "takes 1 argument"),
        (
            "f := root(x) & E(x)",
            2,
            16,
            "2 arguments in `root(x)`, but 1 in `E(x)`",
        ),
        ("f := phi(x)", 2, 6, "cannot be applied"),
        ("φ(x) := ¬E(x,y)", 2, 14, "`y` is free"),
        ("f := L(x) & & M(x)", 2, 13, "no formula between them"),
        ("f := forall x y E(x,y)", 2, 6, "needs its dot"),
        ("f := exists>=2 x y. E(x,y)", 2, 6, "binds one variable"),
        ("f := (L(x)", 2, 6, "never closed"),
        ("f := a where a := b; b := a", 2, 27, "in terms of itself"),
        ("B := { }", 2, 6, "at least one element"),
        ("B := 0 * A", 2, 6, "at least one element"),
        ("B := cylce(4)", 2, 6, "did you mean `cycle`?"),
        ("B := { a; E: (a,b) }", 2, 17, "no element `b`"),
        (":eval root A", 2, 7, "`x` has no value"),
        (":eval (E(x)) A x=0", 2, 14, "but 2 in the structure"),
        (":count root A = 10", 2, 15, "write `== 10`"),
        (":eval root A x=0 = true", 2, 16, "write `== true`"),
        (":sat phi 2 = satisfiable", 2, 10, "write `== satisfiable`"),
        (":eval root A x = 10", 2, 18, "its elements run from"),
        (":eval phi A == true", 1, 16, "expected true"),
        (r#":answers root A --to "\u{zz}""#, 2, 22, "hexadecimal"),
        (":save /nowhere/at/all.session", 2, 7, "cannot write"),
        ("B := cycle(999999999999)", 3, 6, "over the limit"),
    ] {
        let run = Sandbox::new().script(&format!("{prelude}{statement}"));
        let error = &run.last()["error"];
        assert!(
            error["message"]
                .as_str()
                .unwrap_or_default()
                .contains(words),
            "{statement}: {error}"
        );
        assert_eq!(
            (run.status, &error["line"], &error["column"]),
            (status, &4.into(), &column.into()),
            "{statement}"
        );
    }
}

#[test]
fn a_failure_leaves_the_session_as_it_was() {
    let run = Sandbox::new().run(
        &["--json", "--keep-going"],
        "f := L(x)\nf := E(x) & E(x,x)\n:drop f g\nf",
    );
    assert_eq!((run.status, &run.last()["size"]), (2, &4.into()));
}

#[test]
fn deep_nesting_works_up_to_a_limit_and_is_then_refused() {
    for (open, close) in [
        ("(", ")"),
        ("!", ""),
        ("forall x. ", ""),
        ("L(x) -> ", ""),
        ("(M(x) & exists x. ", ")"),
    ] {
        let script = |depth| {
            format!(
                "f := {}L(x){}\n:count f {{ 0 }}\n:bsnf f 2\n:save deep\n:load deep",
                open.repeat(depth),
                close.repeat(depth)
            )
        };
        Sandbox::new().script(&script(1000)).passed();
        assert_eq!(Sandbox::new().script(&script(200_000)).status, 3, "{open}");
    }
}

#[test]
fn a_flat_conjunction_is_not_deep() {
    let atoms: Vec<String> = (0..100_000).map(|i| format!("L{}(x)", i % 1000)).collect();
    assert_eq!(
        result(&format!("f := {}", atoms.join(" & ")))["size"],
        500_001
    );
}

#[test]
fn a_size_is_exact_however_large() {
    let doubling: String = (0..100)
        .map(|i| format!("f{} := f{i} & f{i}\n", i + 1))
        .collect();
    let size = result(&format!(
        "f0 := L(x)\n{doubling}:eval f100 {{ 0; L: 0 }} x=0 == true\nf100"
    ))["size"]
        .to_string();
    assert_eq!(size, (7 * (1u128 << 100) - 3).to_string());
}

#[test]
fn budgets_end_a_statement_with_status_3() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox
            .run(&["--memory", "20"], "A := cycle(20000000)")
            .status,
        3
    );
    assert_eq!(
        sandbox
            .run(&["--timeout", "0.05"], ":models (E(x,y)) 9 12")
            .status,
        3
    );
}

#[test]
fn a_huge_arity_is_served_or_refused_at_once() {
    assert_eq!(result(":alltypes {R/100000} 1 0 --count")["count"], 2);
    assert_eq!(
        Sandbox::new()
            .script(":alltypes {R/1000000000000000} 1 0")
            .status,
        3
    );
    let wide = format!("f := R({}) & dist(x,y) <= 1\n", ["x"; 1000].join(","));
    assert!(
        result(&format!("{wide}:show f"))
            .get("paper_size")
            .is_none()
    );
    assert_eq!(
        Sandbox::new()
            .script(&format!("{wide}:export f f.p"))
            .status,
        3
    );
}

#[test]
fn terminal_escapes_stay_text() {
    let run = Sandbox::new().run(
        &["--keep-going"],
        "A := { \"\u{1b}[2J\" }\nA\n:answers (x = x) A\nbad\u{1b}[2J",
    );
    assert!(!(run.out.clone() + &run.err).contains('\u{1b}') && run.out.contains("\\u{1b}"));
}

#[test]
fn a_tuple_that_joins_billions_of_pairs_is_refused() {
    let elements = (0..70_000)
        .map(|a| a.to_string())
        .collect::<Vec<_>>()
        .join(",");
    let refused = Sandbox::new()
        .script(&format!("A := {{ {elements}; R: ({elements}) }}"))
        .last();
    assert!(
        refused["error"]["message"]
            .as_str()
            .unwrap()
            .contains("too many pairs")
    );
}
