//! `<`, `order(n)` and `word("…")`: how they are shown, written out and read back.

use serde_json::json;

use crate::sandbox::{Sandbox, result};

const MIXED: &str = "f := forall x y. x <= y | !(y < x) & Less(x) | !(x <= y) | (x < y | y = y)";

#[test]
fn a_word_has_its_letters_in_order() {
    let script = ":count (x < y) order(5) == 10\n\
        :count (x < y & P_b(x) & P_a(y)) word(\"abba\") == 2\n\
        :count (x < y & P_b(x) & P_a(y)) repeat(\"ab\", 4) == 6\n\
        :count (P_0(x) | P_β(x)) word(\"0β1\") == 2";
    Sandbox::new().script(script).passed();
}

#[test]
fn the_generators_leave_their_names_free() {
    let script = "word(x) := L(x)\norder := order(3)\n\
        :count (x < y) order == 3\n\
        :count (word(x)) (word(\"ab\") with { L: 0 }) == 1";
    Sandbox::new().script(script).passed();
    assert_eq!(result("order(x,y)")["free"], json!(["x", "y"]));
}

#[test]
fn what_is_no_word_or_too_large_is_refused() {
    for (call, status) in [
        (r#"word("")"#, 2),
        (r#"word("a b")"#, 2),
        ("order(0)", 2),
        ("order(1000000)", 3),
    ] {
        assert_eq!(Sandbox::new().script(call).status, status, "{call}");
    }
}

#[test]
fn less_is_printed_infix_and_never_turned_round() {
    let shown = Sandbox::new().text(MIXED);
    let expected = "x ≤ y ∨ (¬(y < x) ∧ Less(x)) ∨ ¬(x ≤ y) ∨ (x < y ∨ y = y)";
    assert!(shown.contains(expected), "{shown}");
}

#[test]
fn the_plain_form_spells_less_and_reads_back() {
    let sandbox = Sandbox::new();
    let script = format!("{MIXED}\n:export f f.focal\n:export f f.p");
    sandbox.script(&script).passed();
    let plain = sandbox.read("f.focal");
    let (comment, code) = plain.split_once('\n').unwrap();
    assert_eq!(comment, "# relation Less1 is <");
    assert!(code.contains("Less1(x,y)") && code.contains("Less(x)") && !code.contains('<'));
    assert_eq!(sandbox.text(&plain), sandbox.text(MIXED));
    assert!(sandbox.read("f.p").contains("% relation 'Less1' is <"));
}

#[test]
fn a_session_keeps_less() {
    let sandbox = Sandbox::new();
    let script = "f := x < y\nW := word(\"abc\")\n:save ./own.session";
    sandbox.script(script).passed();
    let script = ":load ./own.session\n:count f W == 3\n:replay ./own.session";
    sandbox.script(script).passed();
}

#[test]
fn an_order_is_drawn_as_its_steps() {
    let sandbox = Sandbox::new();
    let shown = sandbox.text(":draw word(\"abba\") w.dot\n:draw order(100) long.svg");
    assert!(shown.contains("0[P_a] < 1[P_b] < 2[P_b] < 3[P_a]"));
    assert!(shown.contains("only the successor steps"));
    assert_eq!(sandbox.read("w.dot").matches("->").count(), 3);
}

#[test]
fn long_orders_are_played_by_composition() {
    let script = ":game order(255) order(256) 8 == duplicator\n\
        :game order(255) order(254) 8 == spoiler";
    assert_eq!(result(script)["rank"], 8);
    let script = ":game order(14) order(15) 4 as f\n\
        :eval f order(13) == true\n\
        :eval f order(16) == false";
    Sandbox::new().script(script).passed();
}
