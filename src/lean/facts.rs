//! Each rule as an application of its lemma in the prelude.

use itertools::Itertools;

use super::formulas::{Writer, own};
use super::statement::{DEGREE, common_tuples, graph_hypotheses};
use super::terms::{Premise, follows};
use crate::base::{Fault, Result};
use crate::logic::{Formula, Name, Quantifier, Syntax};
use crate::proof::{Claim, Fact, Rule};

/// The hypothesis that `Adjacent` is symmetric.
pub const SYMMETRY: &str = "σ";

/// Proves a comparison of numbers, by evaluation.
const EVALUATION: &str = "(.refl _)";

pub fn symmetry(writer: &Writer) -> Result<String> {
    let [x, y] = ["x", "y"].map(Name::from);
    let premise = Premise {
        formula: common_tuples(&writer.relations, &x, &y)?,
        proof: "g₁".into(),
    };
    let ways = writer.formula(&premise.formula)?;
    let goal = common_tuples(&writer.relations, &y, &x)?;
    let turned = writer.formula(&goal)?;
    let proof = follows(writer, &goal, &[premise], &[])?;
    let adjacent = writer.adjacent();
    let [x, y] = [x, y].map(|name| writer.variable(&name));
    Ok(format!(
        "have {SYMMETRY} : ∀ {x} {y} : α, {adjacent} {x} {y} → {adjacent} {y} {x} := \
         fun {x} {y} g₀ => have g₁ : {ways} := g₀.2; \
         ⟨fun e₀ => g₀.1 e₀.symm, (({proof}) : {turned})⟩"
    ))
}

/// The statements that make `name` a proof of the fact, and bring its witnesses into scope.
pub fn establish(writer: &Writer, claim: &Claim, fact: &Fact, name: &str) -> Result<Vec<String>> {
    let given = fact.given.iter().map(|given| writer.operand(given));
    let given: Vec<String> = given.collect::<Result<_>>()?;
    let name_each = |lemma: &str, names: &[Name]| {
        let names = names.iter().map(|witness| writer.variable(witness));
        let step = |witness| format!("refine Focal.{lemma} {name} fun {witness} {name} => ?_");
        names.map(step).collect::<Vec<_>>()
    };
    let (first, rest) = match &fact.rule {
        Rule::Instance(_) => return Ok(Vec::new()),
        Rule::Witness(names) => {
            let is_denied = matches!(fact.given[0].syntax, Syntax::Not(_));
            let lemma = if is_denied { "exception" } else { "witness" };
            let first = format!("have {name} := fun g₀ : {} => g₀", given[0]);
            (first, name_each(lemma, names))
        }
        Rule::Several(names) => {
            let some = writer.formula(&fact.then.clone().exists(names)?)?;
            let proof = several(names.len());
            let first = format!("have {name} : {} → {some} := fun g₀ => {proof}", given[0]);
            (first, name_each("witness", names))
        }
        _ => {
            let then = writer.operand(&fact.then)?;
            let implication = given.iter().chain([&then]).join(" → ");
            let binders = (0..given.len()).map(|i| format!(" {}", own('g', i)));
            let mut proof = conclusion(writer, claim, fact)?;
            if !given.is_empty() {
                proof = format!("fun{} => {proof}", binders.collect::<String>());
            }
            (format!("have {name} : {implication} := {proof}"), vec![])
        }
    };
    Ok([vec![first], rest].concat())
}

/// A proof of the conclusion from `g₀`, `g₁`, …, which prove what is given.
fn conclusion(writer: &Writer, claim: &Claim, fact: &Fact) -> Result<String> {
    let given: Vec<&Syntax> = fact.given.iter().map(|given| &given.syntax).collect();
    Ok(match (&fact.rule, &given[..]) {
        (Rule::Definition, _) => "g₀".into(),
        (Rule::Reflexive, _) => ".refl _".into(),
        (Rule::Equals, [Syntax::Eq(_, b), _]) => {
            let step = fact.given[1].clone().implies(fact.then.clone());
            let step = writer.renamed(&step, vec![(b.clone(), "ξ".into())])?;
            format!("Focal.equals (fun ξ : α => {step}) g₀ (fun g₂ => g₂) g₁")
        }
        (Rule::Path(stops), links) => path(writer, stops, links),
        (Rule::Midpoint, _) => format!("Focal.midpoint g₀ {EVALUATION}"),
        (Rule::Neighbours, [Syntax::Dist(_, _, 0)]) => "Focal.zero g₀".into(),
        (Rule::Neighbours, [Syntax::Dist(a, b, _)]) => neighbours(writer, claim, [a, b])?,
        (Rule::Enough(names), _) => enough(writer, names),
        (Rule::Counting, bounds) => {
            let [large, small] = [("large", false), ("small", true)].map(|(lemma, is_denied)| {
                let own_kind = |&i: &usize| matches!(bounds[i], Syntax::Not(_)) == is_denied;
                let add = |rest, i: usize| {
                    let is_plain = matches!(
                        fact.given[i].unsigned().syntax,
                        Syntax::Quant(Quantifier::Exists, ..)
                    );
                    let suffix = if is_plain { "_plain" } else { "" };
                    format!("(Focal.{lemma}{suffix} {} {rest})", own('g', i))
                };
                let none = format!("(Focal.no_{lemma} α)");
                (0..bounds.len()).filter(own_kind).rev().fold(none, add)
            });
            format!("(Focal.counting {large} {small} {EVALUATION} :)")
        }
        (Rule::BallSize, _) => {
            let degree = claim.class.degree.unwrap_or_default();
            format!("Focal.ball_size {degree} {SYMMETRY} {DEGREE} (by decide +kernel)")
        }
        (Rule::Symmetric | Rule::NoLoop, [Syntax::Rel(relation, _)]) => {
            let [symmetric, no_loop] = graph_hypotheses(&writer.relations, relation);
            match fact.rule {
                Rule::Symmetric => format!("{symmetric} _ _ g₀"),
                _ => format!("Focal.no_loop {no_loop} g₀"),
            }
        }
        _ => return Err(Fault::Internal.error("a checked fact does not fit its rule")),
    })
}

/// That there are `n` different witnesses: the first values of a sequence.
fn several(n: usize) -> String {
    if n == 0 {
        return "Focal.true_t".into();
    }
    let elements = (0..n).map(|i| format!("ξ {i}"));
    let kinds = (0..n).map(|i| format!("g₁ {i} {EVALUATION}"));
    let pairs = (0..n).flat_map(|j| (0..j).map(move |i| format!("g₂ {i} {j} {EVALUATION}")));
    let parts = elements.chain(kinds).chain(pairs).join(", ");
    format!("Focal.several g₀ fun ξ g₁ g₂ => ⟨{parts}⟩")
}

fn enough(writer: &Writer, names: &[Name]) -> String {
    let list = |items: Vec<String>| {
        let items = items.iter().map(|item| format!(".cons {item} <| "));
        format!("({}.nil)", items.collect::<String>())
    };
    let n = names.len();
    let elements = names.iter().map(|name| writer.variable(name)).join(", ");
    let kinds = list((0..n).map(|i| own('g', i)).collect());
    let unequal = |i: usize, j: usize| own('g', n + j * (j - 1) / 2 + i);
    let from_later = |i| list((i + 1..n).map(|j| unequal(i, j)).collect());
    let apart = list((0..n).map(from_later).collect());
    format!("Focal.enough [{elements}] {EVALUATION} {kinds} {apart}")
}

/// `Adjacent` and the rule list the same cases, but may order the relations differently.
fn neighbours(writer: &Writer, claim: &Claim, ends: [&Name; 2]) -> Result<String> {
    let [x, y] = ["x", "y"].map(Name::from);
    let premise = Premise {
        formula: common_tuples(&writer.relations, &x, &y)?,
        proof: "g₁".into(),
    };
    if !claim.signature.has_edges() {
        return Ok("(Focal.neighbours g₀ (·.2) : _ ∨ False).resolve_right Focal.false_f".into());
    }
    let ways = writer.formula(&premise.formula)?;
    let goal = Formula::or(claim.signature.common_tuples(&x, &y, None)?);
    let reordered = writer.formula(&goal)?;
    let proof = follows(writer, &goal, &[premise], &[])?;
    let [x, y, a, b] = [&x, &y, ends[0], ends[1]].map(|name| writer.variable(name));
    Ok(format!(
        "have k₀ : ∀ {x} {y} : α, ({ways}) → ({reordered}) := (fun {x} {y} g₁ => {proof}); \
         Focal.neighbours g₀ fun g₁ => k₀ {a} {b} g₁.2"
    ))
}

fn path(writer: &Writer, stops: &[Name], links: &[&Syntax]) -> String {
    let leg = |(i, (ends, link)): (usize, (&[Name], &&Syntax))| {
        let given = own('g', i);
        let (length, proof) = match link {
            _ if ends[0] == ends[1] => (0, "Focal.stay".into()),
            Syntax::Dist(a, _, radius) if *a == ends[0] => (*radius, given),
            Syntax::Dist(_, _, radius) => (*radius, format!("Focal.back {SYMMETRY} {given}")),
            Syntax::Rel(relation, tuple) => (1, edge(writer, relation, tuple, ends, given)),
            Syntax::Eq(a, _) if *a == ends[0] => (0, format!("Focal.same {given}")),
            _ => (0, format!("Focal.same {given}.symm")),
        };
        let [from, to] = [0, 1].map(|end| writer.variable(&ends[end]));
        format!("({proof} : {})", writer.near(length, &from, &to))
    };
    let legs = stops.windows(2).zip(links).enumerate().map(leg);
    match legs.reduce(|walk, leg| format!("(Focal.via {walk} {leg})")) {
        Some(walk) => format!("Focal.widen {walk} {EVALUATION}"),
        None => "Focal.stay".into(),
    }
}

/// Two different names in a tuple, of which `given` is the proof, are within distance 1.
fn edge(writer: &Writer, relation: &Name, tuple: &[Name], ends: &[Name], given: String) -> String {
    let [i, j] = [0, 1].map(|end| tuple.iter().take_while(|&v| *v != ends[end]).count());
    let cases = |(_, arity): &(Name, usize)| arity * arity.saturating_sub(1);
    let earlier = writer
        .relations
        .iter()
        .take_while(|(own, _)| own != relation);
    let case = earlier.map(cases).sum::<usize>() + i * (tuple.len() - 1) + j - usize::from(j > i);
    let others = (0..tuple.len()).filter(|&place| place != i && place != j);
    let mut proof = others.rev().fold(given, |proof, place| {
        format!("⟨{}, {proof}⟩", writer.variable(&tuple[place]))
    });
    if case + 1 < writer.relations.iter().map(cases).sum() {
        proof = format!(".inl {proof}");
    }
    format!(
        "Focal.edge fun e₀ => ⟨e₀, {}{proof}⟩",
        ".inr <| ".repeat(case)
    )
}
