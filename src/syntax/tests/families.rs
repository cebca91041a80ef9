//! Families, big connectives and rows mean what they do when written out by other means.

use crate::base::{Fault, text};
use crate::logic::Class;
use crate::outcome::Block;
use crate::testing::{self, cases, defined, formula, holds, pick, session};

/// Gives a text for the values of the parameters.
type Writer = Box<dyn Fn(&[u64]) -> String>;

/// The texts of a formula with numbers, and of the same formula written out.
struct Pair {
    short: String,
    long: Writer,
}

/// A random formula about x, with `numbers` parameters `n0`, `n1`, … in scope. It may use
/// `f_{n0-1}`, which is written out as `g0`, `g1`, ….
fn random(rng: &mut crate::base::rng::Rng, numbers: usize, depth: usize) -> Pair {
    let i = rng.below(numbers);
    let pair = |short, long| Pair { short, long };
    if depth == 0 {
        return match rng.below(4) {
            0 => pair(
                format!("P_n{i}(x)"),
                Box::new(move |n| format!("P_{}(x)", n[i])),
            ),
            1 => pair(
                format!("(exists>=n{i} y in N{{2n0-1}}(x). x E y)"),
                Box::new(move |n| format!("(exists>={} y in N{}(x). E(x,y))", n[i], 2 * n[0] - 1)),
            ),
            2 => pair(
                format!("(exists y_{{1..n{i}}}. and j in 2..n{i}. y_{{j-1}} < y_j)"),
                Box::new(move |n| {
                    let row = (1..=n[i]).map(|j| format!("exists y{j}. "));
                    let steps = (2..=n[i]).map(|j| format!(" & \"<\"(y{},y{j})", j - 1));
                    format!("({}true{})", text::joined(row, ""), text::joined(steps, ""))
                }),
            ),
            _ => pair(
                "(exists y. E(x,y) & f_{n0-1}(y))".into(),
                Box::new(|n| format!("(exists y. E(x,y) & g{}(y))", n[0] - 1)),
            ),
        };
    }
    if rng.below(2) == 0 {
        let sign = pick(rng, &["&", "|", "->", "<->"]);
        let [a, b] = [(); 2].map(|()| random(rng, numbers, depth - 1));
        return pair(
            format!("({} {sign} !{})", a.short, b.short),
            Box::new(move |n| format!("({} {sign} !{})", (a.long)(n), (b.long)(n))),
        );
    }
    let [word, command, sign, unit] = pick(
        rng,
        &[
            ["and", "bigwedge", "&", "true"],
            ["or", "bigvee", "|", "false"],
        ],
    );
    let first = rng.below(3) as u64;
    let body = random(rng, numbers + 1, depth - 1);
    let big = match rng.below(3) {
        0 => format!("{word} n{numbers} in {first}..n{i}."),
        1 => format!("\\{command}_{{n{numbers}={first}}}^{{n{i}}}"),
        _ => format!("\\{command}_{{{first} \\le n{numbers} < n{i}+1}}"),
    };
    pair(
        format!("({big} {})", body.short),
        Box::new(move |n| {
            let copy = |j| format!(" {sign} {}", (body.long)(&[n, &[j]].concat()));
            format!("({unit}{})", text::joined((first..=n[i]).map(copy), ""))
        }),
    )
}

#[test]
fn a_member_means_its_clause_written_out_and_the_echo_reads_back() {
    cases(150, |rng| {
        let depth = rng.below(4);
        let Pair { short, long } = random(rng, 1, depth);
        let last = 1 + rng.below(3) as u64;
        let steps = (1..=last).map(|n| format!("g{n}(x) := {}", long(&[n])));
        let written = format!("g0(x) := L(x)\n{}", text::joined(steps, "\n"));
        let written = defined(&written, &format!("g{last}"));
        let member = |clause: &str| {
            let script = format!("{clause}\nf_{{0}}(x) := L(x)\nh := f_{{{last}}}");
            defined(&script, "h")
        };
        let clause = format!("f_{{n0+0}}(x) := {short}");
        let read = member(&clause);
        let Block::Math(echo, _) = &session("").run(&clause).unwrap().blocks[0] else {
            panic!("{clause} is not typeset");
        };
        assert!(
            member(&echo.text(60, rng.below(2) == 0)) == read,
            "{clause}"
        );
        for _ in 0..4 {
            let structure = testing::random_structure(rng, &written.signature, Class::ALL, 4);
            for a in structure.universe() {
                let truth = |def| holds(def, &structure, &[a]);
                assert_eq!(truth(&read), truth(&written), "{clause}");
            }
        }
    });
}

#[test]
fn short_spellings_give_the_long_ones() {
    for (short, long) in [
        ("forall x x E x", "forall x. E(x,x)"),
        ("x >= y", r#""<"(y,x) | y = x"#),
        ("x < y < z<->x>y", r#""<"(x,y) & "<"(y,z) <-> "<"(y,x)"#),
        ("exists>=2x. L(x)", "exists>=2 x. L(x)"),
        (
            r"\exists x_1 \dots \exists x_3 L(x_2)",
            "exists x_1 x_2 x_3. L(x_2)",
        ),
        ("R(y, x1, x2, ..., x4)", "R(y,x1,x2,x3,x4)"),
        (r"\bigvee_{i=1}^2 C_i(x) & L(x)", "(C_1(x) | C_2(x)) & L(x)"),
        ("or i, j in 1..1. C_{ij}(x_{max})", "C_1_1(x_max)"),
        ("L(x) & or i in 1..0-1. M(x) | L(x)", "L(x) & false"),
    ] {
        assert!(formula(short) == formula(long), "{short}");
    }
}

#[test]
fn a_family_keeps_what_it_used_but_follows_its_own_base_cases() {
    let start = "a(x) := L(x)\nf_{0}(x) := M(x)\nf_{n}(x) := a(x) & f_{n-1}(x)\n\
        g_{n}(x) := f_{n+1}(x)\nearly := f_{1}\na(x) := K(x)\nf_{0}(x) := P(x)";
    for (rest, relations) in [
        ("h := g_{1}", "{L/1, M/1}"),
        ("h := f_{1}", "{L/1, P/1}"),
        (":undo\nh := f_{1}", "{L/1, M/1}"),
        ("f_{1}(x) := Q(x)\nh := f_2(x)", "{L/1, Q/1}"),
        (
            ":drop f f_{0}\nh := g_{1}(x) & f_{1}(x)",
            "{L/1, M/1, f_1/1}",
        ),
    ] {
        let def = defined(&format!("{start}\n{rest}"), "h");
        assert_eq!(def.signature.to_string(), relations, "{rest}");
    }
}

#[test]
fn a_head_that_is_a_name_stays_one() {
    for (script, relations) in [
        ("c_{i}(x) := C_i(x)\nh := c_i(x) & c_{i}(x)", "{C_i/1}"),
        ("c_{i}(x) := C_i(x)\nh := c_{2}(x)", "{C_2/1}"),
        (
            "c_{i}(x) := C_i(x)\nh := c_2(x) & c_{j}(x)",
            "{c_2/1, c_j/1}",
        ),
        ("c_{sym}(x) := C(x)\nh := c_{2}(x)", "{c_2/1}"),
        ("c_{0}(x) := C(x)\nh := c_{2}(x) & c_0(x)", "{C/1, c_2/1}"),
    ] {
        assert_eq!(
            defined(script, "h").signature.to_string(),
            relations,
            "{script}"
        );
    }
}

#[test]
fn a_family_with_an_ordinary_head_leaves_other_definitions_alone() {
    let script = "c_{1}(y,x) := E(x,y)\nh := c_{1}";
    let beside = format!("c_{{n}}(x) := L(x)\n{script}");
    assert!(defined(&beside, "h") == defined(script, "h"));
}

#[test]
fn a_clause_may_be_spelt_as_in_a_paper() {
    let clause = r"\phi_{\ell} := \exists^{\geq 2\ell} y [\mathrm{C}_{\ell}(y) \lor D_{\alpha}(y)]";
    let member = defined(&format!("{clause}\nh := φ_{{3}}"), "h");
    assert!(member == formula("exists>=6 y. C_3(y) | D_α(y)"));
}

#[test]
fn members_are_shared() {
    let script = "r_{0}(x) := L(x)\nr_{n}(x) := r_{n-1}(x) & !r_{n-1}(x)\nh := r_{100}";
    assert_eq!(defined(script, "h").body.definitions(&|_| true).len(), 100);
}

#[test]
fn what_cannot_be_written_out_is_refused() {
    cases(1, |_| {
        for (script, statement, fault) in [
            ("f_{n} := !f_{n-1}", "f_{3}", Fault::Input),
            ("f_{n} := !f_{n+1}", "f_{3}", Fault::Limit),
            ("f_{n} := !f_{2*n}", "f_{3}", Fault::Limit),
            ("f_{n} := !f_{5-n}", "f_{3}", Fault::Name),
            ("f_{2n} := true", "f_{3}", Fault::Input),
            ("A_{n} := path(1) + A_{n+1}", "A_{3}", Fault::Limit),
            ("", "and i in 0..10^15. true", Fault::Limit),
            ("", "exists x_{1..10^9}. true", Fault::Limit),
            ("", "f_{n}(x) := exists>=n y. E(y,z)", Fault::Name),
            ("", r"\bigvee_{i=1}^2 C_i(x) & M_i(x)", Fault::Name),
            ("", "forall x y z f", Fault::Syntax),
            ("f := true", "f E f", Fault::Name),
        ] {
            let error = session(script).run(statement).err().expect(statement);
            assert_eq!(error.fault, fault, "{script} {statement}");
            assert!(error.span.as_ref().unwrap().end <= statement.len());
        }
    });
}
