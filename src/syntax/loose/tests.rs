use std::sync::atomic::{AtomicUsize, Ordering};

use super::places::Strict;
use super::respell::respell;
use crate::base::rng::Rng;
use crate::base::{Fault, text};
use crate::logic::{Def, Formula, Quantifier, Syntax};
use crate::print::notation::Style;
use crate::syntax::{Reader, Scope, script};
use crate::testing::{self, EVERYTHING, budget, cases, pick, session, structure};

const SPELLINGS: &str = include_str!("../../../tests/fixtures/notation.txt");

const NAMES: &str = "root(x) := !exists y. E(y,x)\nEyy := true\nψ(x) := L(x)";

/// Stands for a named part of a random formula, which is then left out.
const CALL: &str = "?";

/// The rows of the table: a spelling, and its meaning in the grammar's own.
fn spellings() -> impl Iterator<Item = (&'static str, &'static str)> {
    let rows = SPELLINGS
        .lines()
        .filter(|row| !row.is_empty() && !row.starts_with('#'));
    rows.map(|row| row.split_once("  ==  ").unwrap())
}

#[test]
fn each_spelling_has_its_meaning() {
    let start = session(NAMES);
    let read = |statement: &str| {
        let mut session = start.clone();
        session
            .run(statement)
            .map_err(|error| error.message.clone())?;
        let mut names = ["φ", "f", "it"].iter();
        let def = names.find_map(|name| session.state.formula(name)).unwrap();
        Ok::<_, String>(testing::text(&def))
    };
    let wrong: Vec<String> = spellings()
        .filter(|(loose, strict)| read(strict).is_err() || read(loose) != read(strict))
        .map(|(loose, strict)| format!("{loose}: {:?}, not {:?}", read(loose), read(strict)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_refusal_names_its_cause_and_points_into_the_users_text() {
    let start = session(&format!("{NAMES}\nRx(y) := L(y)"));
    for (statement, place, cause) in [
        ("∃x∃y∃z (x ≠ y ≠ z)", "x ≠ y ≠ z", "`x ≠ y ∧ y ≠ z` or"),
        ("∀x∃yxEy", "yxEy", "`y E(x,y)` or `y,x E(y)`"),
        ("∀x∀y Rxy", "Rxy", "`R(x,y)` or `Rx(y)`"),
        ("∀xy (L(xy) → Exy)", "Exy", "`E(x,y)` or `E(xy)`"),
        ("L(x) ≡ M(x)", "≡", "`:=` or `↔`"),
        (r"\forall x~[L(x)]", "~", "negation"),
        (r"\neg L(x) \\ & M(x)", "&", "conjunction"),
        (r"\mathcal{P}(x) \land P(x)", "P", "one name or two"),
        ("∀x[Lx)", ")", "meets an open `[`"),
        ("∀x[Lx", "[", "never closed"),
        ("∀x[Lx ∧ Root]", "Root", "no formula named"),
        (r"f(x) := \mathrm{L}x \land Exw", "w", "is free"),
        (":show (∀x∃y[Exy ∧ Ex])", "Ex", "2 arguments"),
        ("path(2) with M(x) := Lx with { L: q }", "q", "q"),
    ] {
        let error = match start.clone().run(statement) {
            Ok(outcome) => outcome.failure.expect(statement),
            Err(error) => error,
        };
        assert!(error.message.contains(cause), "{statement}: {error:?}");
        assert_eq!(&statement[error.span.clone().unwrap()], place);
    }
}

#[test]
fn only_a_doubtful_reading_gets_a_remark() {
    let scope = session("").state;
    let remarks = |text: &str| {
        let mut remarks = Vec::new();
        let budget = budget();
        let reader = Reader::new(text, 0..text.len(), &scope, &budget);
        reader.loosely(&mut remarks, |own| own.statement()).unwrap();
        remarks.join("; ")
    };
    assert_eq!(remarks("∀x∃y[Exy]"), "");
    assert_eq!(remarks("∀xy Exy"), "read `xy` as the variables `x`, `y`");
    assert_eq!(remarks("Exy"), "read `Exy` as `E(x,y)`");
    assert!(remarks(r"\forall x~L(x)").contains("negation"));
    assert!(remarks("∀𝑥 𝐿(𝑥)").contains("italic"));
}

#[test]
fn formulas_are_loose_in_structures_commands_and_scripts() {
    let loose = "(digraph { a->b } with M(x) := ∃y[Exy] with { L: b }) + {c}";
    let strict = "(digraph { a->b } with M(x) := exists y. E(x,y) with { L: b }) + {c}";
    assert!(structure(loose) == structure(strict));
    session(
        "f := ∀x[Lx\n→ Mx].\ng := ∀x:\nLx ⊃\nMx\nh := forall x. forall y in N1(x).\nL(y)\n\
         k := x = y.\nl := L(x),\n\
         :equiv f g 1 == equivalent\n:count [∃y Exy] (path(3) with M(x) := Lx) == 3",
    );
}

#[test]
fn a_family_may_be_loose() {
    session(
        r"\mathrm{far}_{0}(x,y) := Exy
        \mathrm{far}_{n}(x,y) \coloneqq \exists w [Exw \land \mathrm{far}_{n-1}(w,y)].
        :count far_{2} dipath(10) == 7"
            .replace("\n        ", "\n")
            .as_str(),
    );
}

/// Prints a formula with a random choice among the loose styles at each symbol.
fn loosely(formula: &Formula, rng: &mut Rng) -> String {
    let join = |parts: &[Formula], signs: &[&str], rng: &mut Rng| {
        let parts: Vec<String> = parts.iter().map(|part| loosely(part, rng)).collect();
        let inner = parts.join(pick(rng, signs));
        bracketed(&inner, rng)
    };
    match &formula.syntax {
        Syntax::Const(value) => (if *value { "⊤" } else { r"\bot " }).into(),
        Syntax::Rel(name, list) => match (rng.below(5), &list[..]) {
            (0, _) => format!("{name}{}", text::joined(list, "")),
            (1, _) => format!(
                r"\mathit{{{name}}}\left({}\right)",
                text::joined(list, r",\,")
            ),
            (2, [x, y]) => format!(r" {x}\mathrel{{{name}}}{y}"),
            (3, _) => format!("{name} {}", text::joined(list, " ")),
            _ => format!("{name}({})", text::joined(list, ",")),
        },
        Syntax::Eq(x, y) => format!(" {x}{}{y}", pick(rng, &["=", "{=}", r"\doteq "])),
        Syntax::Dist(x, y, radius) => format!(r"\mathsf{{dist}}({x},{y})\le{radius}"),
        Syntax::Not(inner) => pick(rng, &["¬", "∼", r"{\neg}"]).to_owned() + &loosely(inner, rng),
        Syntax::And(parts) => join(parts, &["∧", r"\&", r"\\&\land ", r"\text{ and }"], rng),
        Syntax::Or(parts) => join(parts, &["∨", r"\hspace{1em}\vee "], rng),
        Syntax::Implies(parts) => join(parts, &["⊃", "−>", r"\mathbin{\to}"], rng),
        Syntax::Iff(parts) => join(parts, &["⇐⇒", r"\enspace\iff "], rng),
        Syntax::Quant(quantifier, x, ball, body) => {
            let sign = match quantifier {
                Quantifier::Forall => pick(rng, &["∀", r"\forall "]).into(),
                Quantifier::Exists => pick(rng, &["∃", r"\exists "]).into(),
                Quantifier::AtLeast(k) => format!(r"\exists_{{\geq {k}}}"),
                Quantifier::AtMost(k) => format!("∃≤{k}"),
                Quantifier::Exactly(k) => format!("∃^{{={k}}}"),
            };
            let ball = ball.as_ref().map_or(String::new(), |ball| {
                format!(r"\in N_{{{}}}({})", ball.radius, ball.centre)
            });
            let body = loosely(body, rng);
            match rng.below(4) {
                0 => format!("({sign}{x}{ball}){body}"),
                1 => bracketed(&format!("{sign}{x}{ball}:{body}"), rng),
                2 => format!("{sign}_{{{x}{ball}}}{body}"),
                _ => format!("{sign}{x}{ball}{body}"),
            }
        }
        Syntax::Call(..) => CALL.into(),
    }
}

fn bracketed(inner: &str, rng: &mut Rng) -> String {
    let pairs = [
        ("(", ")"),
        ("[", "]"),
        (r"\left\{", r"\right\}"),
        (r"\Bigl\lbrack ", r"\rbrack "),
    ];
    let (open, close) = pick(rng, &pairs);
    format!("{open}{inner}{close}")
}

#[test]
fn a_formula_in_loose_styles_reads_back() {
    let checked = AtomicUsize::new(0);
    cases(2000, |rng| {
        let def = EVERYTHING.formula(rng);
        let printed = loosely(&def.body, rng);
        if !printed.contains(CALL) {
            let state = session(&format!("f(a,b) := [{printed}]")).state;
            let read = state.formula("f").unwrap();
            assert!(read.body == def.body, "{printed}");
            checked.fetch_add(1, Ordering::Relaxed);
        }
    });
    assert!(checked.into_inner() > 500);
}

/// The pass does not run on such a text. But a loose symbol elsewhere should not change it either.
#[test]
fn respelling_keeps_the_meaning_of_what_the_grammar_accepts() {
    let scope = session("").state;
    let read = |text: &str| -> Def {
        let budget = budget();
        let reader = Reader::new(text, 0..text.len(), &scope, &budget);
        reader.formula("f").expect(text)
    };
    cases(500, |rng| {
        let ascii = rng.below(2) == 0;
        let style = Style {
            dotted: ascii,
            known: &|_| false,
            limit: usize::MAX,
        };
        let printed = style
            .definition("f", &EVERYTHING.formula(rng))
            .text(60, ascii);
        let (_, body) = printed.split_once(":=").unwrap();
        let tokens = respell(body, &scope, &budget()).unwrap().tokens;
        assert!(
            read(&Strict::new(&tokens, body, 0).text) == read(body),
            "{body}"
        );
    });
}

#[test]
fn a_damaged_spelling_never_hits_a_bug_or_changes_an_accepted_text() {
    let start = session(NAMES);
    let statements: Vec<&str> = spellings().map(|(loose, _)| loose).collect();
    let pieces: Vec<&str> =
        r#"( ) [ ] { } \ \\ _ _{ ^ " # : , . ~ & ∀ ∃ x E é 𝑥 ₁ ≡ \mathrm with :="#
            .split(' ')
            .chain([" ", "\n", ""])
            .collect();
    cases(5000, |rng| {
        let mut text: Vec<char> = pick(rng, &statements).chars().collect();
        for _ in 0..=rng.below(3) {
            let at = rng.below(text.len() + 1);
            let end = text.len().min(at + rng.below(4));
            text.splice(at..end, pick(rng, &pieces).chars());
        }
        let text: String = text.into_iter().collect();
        script::split(&text);
        let budget = budget();
        let reader = Reader::new(&text, 0..text.len(), &start.state, &budget);
        let loose = reader.quietly(|own| own.formula("f"));
        if let Ok(strict) = reader.formula("f") {
            let is_exception = text.contains("forall_") || text.contains("exists_");
            assert!(is_exception || loose.unwrap() == strict, "{text}");
        }
        if let Err(error) = reader.quietly(|own| own.statement()) {
            assert_ne!(error.fault, Fault::Internal, "{text}");
            assert!(
                text.get(error.span.clone().unwrap_or(0..0)).is_some(),
                "{text}"
            );
        }
    });
}
