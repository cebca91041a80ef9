//! A Boolean combination as a person would write it.
//!
//! De Morgan's laws move each negation to a leaf. The parts of a disjunction that only deny then
//! become the premise of an implication, and two opposite cases an equivalence. The leaves stay as
//! they are, so a Hanf normal form stays one, and one without negations gets none.

use crate::logic::Formula;

/// A combination with negations only at its leaves, and no `∧` right under `∧` or `∨` under `∨`.
#[derive(PartialEq)]
pub enum Signed {
    Leaf { formula: Formula, holds: bool },
    Join { is_and: bool, parts: Vec<Signed> },
}

impl Signed {
    pub fn join(is_and: bool, all: impl IntoIterator<Item = Signed>) -> Self {
        let mut parts = Vec::new();
        for part in all {
            match part {
                Signed::Join {
                    is_and: own,
                    parts: inner,
                } if own == is_and => parts.extend(inner),
                other => parts.push(other),
            }
        }
        match parts.len() {
            1 => parts.remove(0),
            _ => Signed::Join { is_and, parts },
        }
    }

    fn negated(&self) -> Self {
        match self {
            Signed::Leaf { formula, holds } => Signed::Leaf {
                formula: formula.clone(),
                holds: !holds,
            },
            Signed::Join { is_and, parts } => Signed::Join {
                is_and: !is_and,
                parts: parts.iter().map(Signed::negated).collect(),
            },
        }
    }

    fn only_denies(&self) -> bool {
        match self {
            Signed::Leaf { holds, .. } => !holds,
            Signed::Join { parts, .. } => !parts.is_empty() && parts.iter().all(Self::only_denies),
        }
    }

    fn pair(&self) -> Option<[&Signed; 2]> {
        match self {
            Signed::Join { parts, .. } if parts.len() == 2 => Some([&parts[0], &parts[1]]),
            _ => None,
        }
    }

    /// `(a ∧ b) ∨ (¬a ∧ ¬b)` is `a ↔ b`, and `(a ∨ b) ∧ (¬a ∨ ¬b)` is `a ↔ ¬b`.
    fn equivalence(&self, is_and: bool) -> Option<Formula> {
        let [first, second] = self.pair()?;
        let [a, b] = first.pair()?;
        let others = second.pair()?;
        let not_a = a.negated();
        let not_b = b.negated();
        if others != [&not_a, &not_b] && others != [&not_b, &not_a] {
            return None;
        }
        let (right, not_right) = if is_and { (&not_b, b) } else { (b, &not_b) };
        Some(if a.only_denies() {
            not_a.formula().iff(not_right.formula())
        } else {
            a.formula().iff(right.formula())
        })
    }

    pub fn formula(&self) -> Formula {
        match self {
            Signed::Leaf { formula, holds } if *holds => formula.clone(),
            Signed::Leaf { formula, .. } => !formula.clone(),
            Signed::Join { is_and, .. } if let Some(both) = self.equivalence(*is_and) => both,
            Signed::Join { is_and, parts } if *is_and => {
                Formula::and(parts.iter().map(Signed::formula))
            }
            Signed::Join { parts, .. } => disjunction(parts),
        }
    }
}

fn disjunction(parts: &[Signed]) -> Formula {
    let (denials, claims): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.only_denies());
    let conclusion = Formula::or(claims.iter().map(|part| part.formula()));
    if denials.is_empty() {
        return conclusion;
    }
    let premise = Signed::join(true, denials.iter().map(|part| part.negated())).formula();
    if claims.is_empty() {
        !premise
    } else {
        premise.implies(conclusion)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::Rng;
    use crate::logic::{Def, Syntax};
    use crate::testing::{cases, formula, holds, pick, structure};

    fn signed(formula: &Formula, holds: bool) -> Signed {
        let parts = formula.syntax.parts().iter();
        let parts = parts.map(|part| signed(part, holds));
        match &formula.syntax {
            Syntax::Not(inner) => signed(inner, !holds),
            Syntax::And(_) => Signed::join(holds, parts),
            Syntax::Or(_) => Signed::join(!holds, parts),
            _ => Signed::Leaf {
                formula: formula.clone(),
                holds,
            },
        }
    }

    fn combination(rng: &mut Rng, depth: usize) -> String {
        if depth == 0 {
            return pick(rng, &["A(x)", "B(x)", "C(x)", "!A(x)", "!B(x)"]).into();
        }
        let [a, b] = [depth - 1, rng.below(depth)].map(|depth| combination(rng, depth));
        match rng.below(5) {
            0 => format!("({a} & {b})"),
            1 => format!("({a} | {b})"),
            2 => format!("!({a} & {b})"),
            3 => format!("(({a} & {b}) | (!{b} & !{a}))"),
            _ => format!("(({a} | {b}) & (!{a} | !{b}))"),
        }
    }

    #[test]
    fn the_reading_is_equivalent_and_denies_nothing_twice() {
        let rows = structure("{ 0,1,2,3,4,5,6,7; A: 1,3,5,7; B: 2,3,6,7; C: 4,5,6,7 }");
        cases(500, |rng| {
            let depth = 1 + rng.below(3);
            let text = combination(rng, depth);
            let input = formula(&text);
            let read = Def::new("g", None, signed(&input.body, true).formula()).unwrap();
            for a in rows.universe() {
                assert_eq!(
                    holds(&read, &rows, &[a]),
                    holds(&input, &rows, &[a]),
                    "{text}"
                );
            }
            read.body.walk(|part| {
                if let Some(denied) = part.denied() {
                    denied.walk(|inner| assert!(inner.denied().is_none(), "{text}"));
                }
            });
        });
    }

    #[test]
    fn implications_and_equivalences_are_recovered() {
        for (input, expected) in [
            ("!(!A(x) & B(x))", "B(x) -> A(x)"),
            ("!A(x) | C(x) | !B(x)", "A(x) & B(x) -> C(x)"),
            ("!(A(x) | B(x))", "!A(x) & !B(x)"),
            ("!A(x) | !B(x)", "!(A(x) & B(x))"),
            ("(!A(x) | B(x)) & (A(x) | !B(x))", "A(x) <-> B(x)"),
        ] {
            let read = signed(&formula(input).body, true).formula();
            assert!(read == formula(expected).body, "{input}");
        }
    }
}
