//! The checker accepts right proofs, and rejects each of them once it is damaged.

mod mutation;

use super::{Claim, Fact, Line, Proof, Reason, Rule, check};
use crate::logic::{Class, Formula, Signature};
use crate::testing::facts::{fact, names, read};
use crate::testing::{budget, degree, formula};

const GRAPHS: Class = Class {
    degree: None,
    graphs: true,
};

fn line(text: &str, reason: Reason) -> Line {
    Line {
        formula: read(text),
        reason,
    }
}

fn from(lines: &[usize]) -> Reason {
    Reason::Follows {
        from: lines.to_vec(),
        facts: Vec::new(),
    }
}

fn by(cited: usize, rule: Rule, text: &str) -> Line {
    let fact = fact(rule, text);
    Line {
        formula: fact.then.clone(),
        reason: Reason::Follows {
            from: vec![cited],
            facts: vec![fact],
        },
    }
}

fn accepts_claim(class: Class, formula: Formula, lines: Vec<Line>) -> bool {
    let relations = [("E", 2), ("L", 1), ("M", 1)].map(|(name, arity)| (name.into(), arity));
    let claim = Claim {
        formula,
        class,
        signature: Signature::from_iter(relations),
    };
    check(Proof { claim, lines }, &budget()).is_ok()
}

/// Whether the lines prove the last of them.
fn accepts(lines: Vec<Line>) -> bool {
    accepts_claim(Class::ALL, lines.last().unwrap().formula.clone(), lines)
}

fn accepts_fact(class: Class, fact: Fact) -> bool {
    let stated = Line {
        formula: Formula::and(fact.given.clone()).implies(fact.then.clone()),
        reason: Reason::Follows {
            from: Vec::new(),
            facts: vec![fact],
        },
    };
    accepts_claim(class, read("true"), vec![stated, line("true", from(&[]))])
}

/// The fact is accepted, and is rejected after each change of a text in it to another.
#[track_caller]
fn assert_tight(class: Class, rule: Rule, text: &str, changes: &[(&str, &str)]) {
    assert!(accepts_fact(class, fact(rule.clone(), text)), "{text}");
    for (old, new) in changes {
        let damaged = text.replacen(old, new, 1);
        assert!(
            !accepts_fact(class, fact(rule.clone(), &damaged)),
            "{damaged}"
        );
    }
}

fn swapping() -> Vec<Line> {
    let claim = "(exists y. forall x. E(x,y)) -> forall x. exists y. E(x,y)";
    let witness = |name| Rule::Witness(names(name));
    let instance = |name| Rule::Instance(names(name));
    vec![
        line(&format!("!({claim})"), Reason::Suppose),
        by(
            0,
            witness("a"),
            "exists y. forall x. E(x,y) ⊢ forall x. E(x,a)",
        ),
        by(
            0,
            witness("b"),
            "!(forall x. exists y. E(x,y)) ⊢ !(exists y. E(b,y))",
        ),
        by(1, instance("b"), "forall x. E(x,a) ⊢ E(b,a)"),
        by(2, instance("a"), "!(exists y. E(b,y)) ⊢ !E(b,a)"),
        line("false", from(&[3, 4])),
        line(claim, Reason::Discharge),
    ]
}

#[test]
fn a_proof_needs_each_line_as_it_is() {
    assert!(accepts(swapping()));
    for index in 0..swapping().len() {
        let mut changed = swapping();
        changed[index].formula = !changed[index].formula.clone();
        assert!(!accepts(changed), "line {index} is negated");
        let mut bare = swapping();
        bare[index].reason = from(&[]);
        assert!(!accepts(bare), "line {index} has no reason");
    }
}

#[test]
fn a_proof_ends_in_its_claim_outside_all_blocks() {
    assert!(!accepts_claim(Class::ALL, read("L(x)"), swapping()));
    assert!(!accepts_claim(Class::ALL, read("true"), Vec::new()));
    assert!(!accepts(vec![line("L(x)", Reason::Suppose)]));
    assert!(!accepts(vec![line("true", Reason::Discharge)]));
}

#[test]
fn a_block_is_closed_only_by_a_contradiction() {
    let closing = |supposed: &str| {
        vec![
            line(supposed, Reason::Suppose),
            line(&format!("!({supposed})"), Reason::Discharge),
        ]
    };
    assert!(accepts(closing("false")));
    assert!(!accepts(closing("L(x)")));
}

#[test]
fn a_line_cites_no_closed_block_and_nothing_after_it() {
    let then = |text: &str, cited: usize| [swapping(), vec![line(text, from(&[cited]))]].concat();
    let weaker = "L(x) | ((exists y. forall x. E(x,y)) -> forall x. exists y. E(x,y))";
    assert!(accepts(then(weaker, 6)));
    for cited in 0..9 {
        assert!(!accepts(then("false", cited)), "{cited}");
    }
    assert!(!accepts(then("E(b,a)", 3)));
}

#[test]
fn both_ways_are_the_two_directions_in_order() {
    let joined = |claim: &str, reason| {
        accepts(vec![
            line("L(x) & M(x) -> M(x) & L(x)", from(&[])),
            line("M(x) & L(x) -> L(x) & M(x)", from(&[])),
            line(claim, reason),
        ])
    };
    assert!(joined(
        "L(x) & M(x) <-> M(x) & L(x)",
        Reason::BothWays(0, 1)
    ));
    assert!(!joined(
        "L(x) & M(x) <-> M(x) & L(x)",
        Reason::BothWays(0, 0)
    ));
    assert!(!joined("L(x) & M(x) <-> M(x)", Reason::BothWays(0, 1)));
}

#[test]
fn a_witness_has_a_new_name() {
    let naming = |name: &str| {
        let text = format!("exists x. L(x) ⊢ L({name})");
        by(0, Rule::Witness(names(name)), &text)
    };
    let proof = |claim: &str, steps: Vec<Line>| {
        let start = line("(exists x. L(x)) & M(c) & false", Reason::Suppose);
        let end = [line("false", from(&[0])), line(claim, Reason::Discharge)];
        accepts([vec![start], steps, end.to_vec()].concat())
    };
    assert!(proof("true", vec![naming("a"), naming("b")]));
    assert!(!proof("true", vec![naming("a"), naming("a")]), "a witness");
    assert!(!proof("true", vec![naming("c")]), "in the supposition");
    assert!(!proof("true | L(a)", vec![naming("a")]), "in the claim");
    for (rule, text) in [
        (Rule::Witness(names("a")), "exists x. E(x,a) ⊢ E(a,a)"),
        (Rule::Witness(names("a a")), "exists x y. E(x,y) ⊢ E(a,a)"),
        (Rule::Several(names("a")), "exists>=2 x. E(x,a) ⊢ E(a,a)"),
        (
            Rule::Several(names("a a")),
            "exists>=2 x. L(x) ⊢ L(a) & L(a) & a != a",
        ),
    ] {
        assert!(!accepts_fact(Class::ALL, fact(rule, text)), "{text}");
    }
}

#[test]
fn no_variable_is_captured() {
    let text = "forall x. exists y. E(x,y) ⊢ exists w. E(y,w)";
    let changes = [("w. E(y,w)", "y. E(y,y)"), ("E(y,w)", "E(w,y)")];
    assert_tight(Class::ALL, Rule::Instance(names("y")), text, &changes);
    let text = "forall x. forall x. L(x) ⊢ L(b)";
    assert_tight(
        Class::ALL,
        Rule::Instance(names("a b")),
        text,
        &[("L(b)", "L(a)")],
    );
}

#[test]
fn a_name_unfolds_to_its_body_with_its_arguments() {
    let def = formula("exists y. E(x,y)");
    let unfolds = |call: Formula, then: &str| {
        let fact = Fact {
            rule: Rule::Definition,
            given: vec![call],
            then: read(then),
        };
        accepts_fact(Class::ALL, fact)
    };
    assert!(unfolds(def.apply(&names("y")), "exists w. E(y,w)"));
    assert!(!unfolds(def.apply(&names("y")), "exists y. E(y,y)"));
    assert!(!unfolds(def.apply(&names("y")), "exists y. E(x,y)"));
    assert!(!unfolds(!def.apply(&names("y")), "exists w. E(y,w)"));
    let unapplied = crate::logic::Syntax::Call(def, Vec::new());
    assert!(!unfolds(unapplied.into(), "exists y. E(x,y)"));
}

#[test]
fn instances_are_of_all_and_witnesses_of_some() {
    let all = Class::ALL;
    let instance = || Rule::Instance(names("a"));
    let witness = || Rule::Witness(names("a"));
    assert_tight(
        all,
        instance(),
        "forall x. L(x) ⊢ L(a)",
        &[("forall", "exists")],
    );
    assert_tight(
        all,
        witness(),
        "!(forall x. L(x)) ⊢ !L(a)",
        &[("!L", "L"), ("!(", "(")],
    );
    let text = "forall y in N2(c). L(y) ⊢ dist(c,a) <= 2 -> L(a)";
    assert_tight(all, instance(), text, &[("<= 2", "<= 3"), ("->", "&")]);
    let text = "exists y in N2(c). L(y) ⊢ dist(c,a) <= 2 & L(a)";
    assert_tight(
        all,
        witness(),
        text,
        &[("<= 2", "<= 1"), ("exists", "exists<=1")],
    );
}

#[test]
fn equals_replace_only_each_other() {
    assert_tight(Class::ALL, Rule::Reflexive, "⊢ a = a", &[("= a", "= b")]);
    let changes = [
        ("a = b", "a != b"),
        ("E(b,c)", "E(b,b)"),
        ("E(b,c)", "E(c,b)"),
    ];
    assert_tight(Class::ALL, Rule::Equals, "a = b; E(a,c) ⊢ E(b,c)", &changes);
    assert_tight(
        Class::ALL,
        Rule::Equals,
        "a = b; L(a) ⊢ L(b)",
        &[("L(b)", "M(b)")],
    );
}

#[test]
fn equals_replace_each_other_in_one_named_formula() {
    let names = "where p(x,y) := exists w. E(x,w) & E(w,y); q(x,y) := E(x,y)";
    for (then, is_right) in [("p(b,c)", true), ("p(c,b)", false), ("q(b,c)", false)] {
        let whole = read(&format!("a = b & p(a,c) & {then} {names}"));
        let [equal, before, after] = whole.syntax.parts() else {
            panic!("not a conjunction of three");
        };
        let fact = Fact {
            rule: Rule::Equals,
            given: vec![equal.clone(), before.clone()],
            then: after.clone(),
        };
        assert_eq!(accepts_fact(Class::ALL, fact), is_right, "{then}");
    }
}

#[test]
fn no_radius_may_be_off_by_one() {
    let all = Class::ALL;
    let text = "dist(a,b) <= 20; E(c,b); c = d ⊢ dist(a,d) <= 21";
    let changes = [
        ("21", "20"),
        ("20", "21"),
        ("c = d", "E(c,d)"),
        ("E(c,b)", "E(c,a)"),
        ("; c = d", ""),
        ("(a,d)", "(a,e)"),
    ];
    assert_tight(all, Rule::Path(names("a b c d")), text, &changes);
    let text = "dist(a,b) <= 5 ⊢ exists w. dist(a,w) <= 2 & dist(w,b) <= 3";
    let changes = [
        ("5", "6"),
        ("2", "1"),
        ("3", "2"),
        ("exists", "forall"),
        ("w,b", "w,c"),
    ];
    assert_tight(all, Rule::Midpoint, text, &changes);
    assert_tight(
        all,
        Rule::Neighbours,
        "dist(a,b) <= 0 ⊢ a = b",
        &[("0", "1")],
    );
    let text = "dist(a,b) <= 1 ⊢ a = b | E(a,b) | E(b,a)";
    let changes = [("1", "2"), (" | E(b,a)", ""), ("a = b | ", "")];
    assert_tight(all, Rule::Neighbours, text, &changes);
}

#[test]
fn no_threshold_may_be_off_by_one() {
    let all = Class::ALL;
    let text = "exists<=2 x. L(x) ⊢ !(exists>=3 x. L(x))";
    assert_tight(all, Rule::Definition, text, &[("3", "2"), ("<=2", "<=3")]);
    let text = "exists=2 x. L(x) ⊢ (exists>=2 x. L(x)) & !(exists>=3 x. L(x))";
    assert_tight(
        all,
        Rule::Definition,
        text,
        &[(">=2", ">=3"), (">=3", ">=2")],
    );
    let text = "exists>=2 x. L(x) ⊢ L(a) & L(b) & a != b";
    assert_tight(all, Rule::Several(names("a b")), text, &[("2", "1")]);
    let text = "L(a); L(b); a != b ⊢ exists>=2 x. L(x)";
    assert_tight(
        all,
        Rule::Enough(names("a b")),
        text,
        &[("2", "3"), ("; a != b", "")],
    );
    let text = "exists>=30 x. E(x,x); !(exists>=15 x. L(x)); !(exists>=16 x. M(x)) \
        ⊢ exists x. E(x,x) & !(L(x) | M(x))";
    let changes = [
        ("30", "29"),
        ("15", "16"),
        ("16", "17"),
        ("x. L(x)", "x. M(x)"),
    ];
    assert_tight(all, Rule::Counting, text, &changes);
    let text = "exists>=2 x. L(x); !(exists>=2 x. M(x)); !(exists x. E(x,x)) \
        ⊢ exists x. L(x) & !(M(x) | E(x,x))";
    let changes = [("exists>=2", "exists"), ("(exists x", "(exists>=2 x")];
    assert_tight(all, Rule::Counting, text, &changes);
}

#[test]
fn a_ball_is_bounded_only_by_the_degree() {
    for (bound, radius, size) in [(0, 5, 1), (1, 5, 2), (2, 5, 11), (3, 3, 22), (4, 2, 17)] {
        let bounded = |k: u64| {
            let text = format!("⊢ !(exists>={k} y. dist(a,y) <= {radius})");
            fact(Rule::BallSize, &text)
        };
        assert!(accepts_fact(degree(bound), bounded(size + 1)));
        assert!(!accepts_fact(degree(bound), bounded(size)));
        assert!(!accepts_fact(degree(bound + 1), bounded(size + 1)));
        assert!(!accepts_fact(Class::ALL, bounded(size + 1)));
    }
    let text = "⊢ !(exists>=23 y. dist(a,y) <= 3)";
    let changes = [
        ("<= 3", "<= 4"),
        ("<= 3", "<= 100"),
        ("a,y", "y,y"),
        ("a,y", "a,b"),
    ];
    assert_tight(degree(3), Rule::BallSize, text, &changes);
}

#[test]
fn the_rules_of_graphs_hold_only_for_graphs() {
    for (rule, text, change) in [
        (Rule::Symmetric, "E(a,b) ⊢ E(b,a)", ("b,a", "b,b")),
        (Rule::NoLoop, "E(a,b) ⊢ a != b", ("!= b", "!= c")),
    ] {
        assert_tight(GRAPHS, rule.clone(), text, &[change]);
        assert!(!accepts_fact(degree(2), fact(rule, text)));
    }
}
