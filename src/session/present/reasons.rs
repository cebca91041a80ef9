//! The reason for each line of a proof, in words.

use itertools::Itertools;

use crate::base::{Set, text};
use crate::logic::{Formula, Name, Quantifier, Syntax};
use crate::print::series::Series;
use crate::proof::{Fact, Line, Proof, Reason, Rule};

/// What is said beside a line.
pub struct Account {
    /// The number of open suppositions.
    pub depth: usize,
    /// The kind of step, for programs.
    pub rule: &'static str,
    /// The numbers of the lines that it uses, from 1.
    pub uses: Vec<usize>,
    pub words: String,
}

struct OpenBlock {
    number: usize,
    names_outside: Set<Name>,
}

pub fn accounts(proof: &Proof, series: &Series) -> Vec<Account> {
    let mut names: Set<Name> = proof.claim.formula.free().iter().cloned().collect();
    let mut blocks = Vec::new();
    let mut accounts = Vec::new();
    for (index, line) in proof.lines.iter().enumerate() {
        let arbitrary = introduce(line, &mut names);
        let (rule, uses, words) = match &line.reason {
            Reason::Suppose => {
                blocks.push(OpenBlock {
                    number: index + 1,
                    names_outside: names.clone(),
                });
                ("suppose", vec![], "suppose, for a contradiction".into())
            }
            Reason::Discharge => {
                let block = blocks.pop().expect("the checker has matched the blocks");
                names = block.names_outside;
                names.extend(line.formula.free().iter().cloned());
                let words = format!("{}–{index} is contradictory", block.number);
                ("contradiction", vec![block.number, index], words)
            }
            Reason::BothWays(there, back) => {
                let uses = vec![there + 1, back + 1];
                let words = format!("{}, the two directions", listed(&uses));
                ("both-ways", uses, words)
            }
            Reason::Follows { from, facts } => {
                let step = Inference {
                    proof,
                    series,
                    formula: &line.formula,
                    uses: from.iter().map(|used| used + 1).sorted().dedup().collect(),
                };
                let rule = facts.first().map_or("logic", |fact| rule_name(&fact.rule));
                let words = match &facts[..] {
                    [] => step.by_logic(),
                    facts => text::joined(facts.iter().map(|fact| step.by_fact(fact)), "; "),
                };
                (rule, step.uses, words)
            }
        };
        let words = match &arbitrary[..] {
            [] => words,
            [name] => format!("{words}; {name} is any element"),
            names => format!("{words}; {} are any elements", listed(names)),
        };
        accounts.push(Account {
            depth: blocks.len(),
            rule,
            uses,
            words,
        });
    }
    accounts
}

/// Takes the names of a line into use, and gives the new ones that are no witnesses.
fn introduce(line: &Line, names: &mut Set<Name>) -> Vec<Name> {
    let mut mentioned = line.formula.free().to_vec();
    if let Reason::Follows { facts, .. } = &line.reason {
        for fact in facts {
            match &fact.rule {
                Rule::Witness(own) | Rule::Several(own) => names.extend(own.iter().cloned()),
                Rule::Instance(own) => mentioned.extend(own.iter().cloned()),
                _ => {}
            }
        }
    }
    mentioned.retain(|name| names.insert(name.clone()));
    mentioned
}

fn rule_name(rule: &Rule) -> &'static str {
    match rule {
        Rule::Instance(_) => "instance",
        Rule::Witness(_) => "witness",
        Rule::Definition => "definition",
        Rule::Reflexive => "reflexive",
        Rule::Equals => "equals",
        Rule::Path(_) => "path",
        Rule::Midpoint => "midpoint",
        Rule::Neighbours => "neighbours",
        Rule::Several(_) => "several",
        Rule::Enough(_) => "enough",
        Rule::Counting => "counting",
        Rule::BallSize => "ball-size",
        Rule::Symmetric => "symmetric",
        Rule::NoLoop => "no-loop",
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed<T: std::fmt::Display>(items: &[T]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", text::joined(most, ", ")),
        _ => text::joined(items, ""),
    }
}

fn are_opposite(a: &Formula, b: &Formula) -> bool {
    a.denied() == Some(b) || b.denied() == Some(a)
}

fn has_conjunct(whole: &Formula, wanted: &Formula) -> bool {
    match &whole.syntax {
        _ if whole == wanted => true,
        Syntax::And(parts) => parts.iter().any(|part| has_conjunct(part, wanted)),
        _ => false,
    }
}

/// A line that follows from others.
struct Inference<'a> {
    proof: &'a Proof,
    series: &'a Series,
    formula: &'a Formula,
    uses: Vec<usize>,
}

impl Inference<'_> {
    fn line(&self, number: usize) -> &Formula {
        &self.proof.lines[number - 1].formula
    }

    fn by_logic(&self) -> String {
        let uses = listed(&self.uses);
        let is_absurd = self.formula.syntax == Syntax::Const(false);
        let named = match self.uses[..] {
            [] => Some("a tautology".into()),
            [_] if is_absurd => Some(format!("{uses} is impossible")),
            [first, second] if is_absurd => Some(format!("{second} contradicts {first}")),
            _ if is_absurd => Some(format!("{uses} cannot all hold")),
            [only] => self.part_of(only),
            [first, second] => self
                .detached(first, second)
                .or(self.detached(second, first)),
            _ => None,
        };
        named.unwrap_or_else(|| format!("from {uses}"))
    }

    fn part_of(&self, number: usize) -> Option<String> {
        let whole = self.line(number);
        let fails = |part: &Formula| are_opposite(part, self.formula);
        Some(
            match (&whole.syntax, whole.denied().map(|own| &own.syntax)) {
                (Syntax::And(_), _) if has_conjunct(whole, self.formula) => {
                    format!("part of {number}")
                }
                (_, Some(Syntax::Implies([premise, _]))) if has_conjunct(premise, self.formula) => {
                    format!("{number}: the premise holds")
                }
                (_, Some(Syntax::Implies([_, conclusion]))) if fails(conclusion) => {
                    format!("{number}: the conclusion fails")
                }
                (Syntax::Iff([a, b]), _) if are_opposite(a, b) && (fails(a) || fails(b)) => {
                    format!("{number}, as the opposite refutes itself")
                }
                (_, Some(Syntax::Or(parts))) if parts.iter().any(fails) => {
                    format!("{number}: each alternative fails")
                }
                _ => return None,
            },
        )
    }

    fn detached(&self, major: usize, minor: usize) -> Option<String> {
        let known = self.line(minor);
        let fails = |part: &Formula| are_opposite(part, known);
        let how = match &self.line(major).syntax {
            Syntax::Implies([premise, _]) if premise == known => "its premise holds",
            Syntax::Implies([_, conclusion]) if fails(conclusion) => "its conclusion fails",
            Syntax::Or(parts) if parts.iter().any(fails) => "one alternative fails",
            _ => return None,
        };
        Some(format!("{major}, as {how} by {minor}"))
    }

    /// Whether the fact is used backwards: its conclusion fails, and so one of its givens does.
    fn denies_given(&self, fact: &Fact) -> bool {
        let is_denied = |given: &Formula| are_opposite(given, self.formula);
        *self.formula != fact.then && fact.given.iter().any(is_denied)
    }

    fn by_fact(&self, fact: &Fact) -> String {
        let Some(how) = self.reading(fact) else {
            let law = match &fact.rule {
                _ if !self.denies_given(fact) => self.law(fact),
                Rule::Enough(_) => format!("or else {}", self.law(fact)),
                _ => format!("{} (used backwards)", self.law(fact)),
            };
            return match &self.uses[..] {
                [] => law,
                uses => format!("{law}; from {}", text::joined(uses, ", ")),
            };
        };
        let is_given = |number: &usize| fact.given.contains(self.line(*number));
        let (given, others): (Vec<usize>, Vec<usize>) =
            self.uses.iter().copied().partition(is_given);
        match (&given[..], &others[..]) {
            ([], []) => how,
            (uses, []) | ([], uses) => format!("{}, {how}", listed(uses)),
            _ => format!("{}, {how}, and {}", listed(&given), listed(&others)),
        }
    }

    /// For a rule that takes one formula apart: how it is read.
    fn reading(&self, fact: &Fact) -> Option<String> {
        let given = fact.given.first()?;
        let is_known = !self.uses.is_empty();
        let kind = match given.unsigned().syntax {
            Syntax::Quant(Quantifier::Forall, ..) => "counterexample",
            _ => "witness",
        };
        let unless = if is_known { "" } else { ", if there is one" };
        Some(match &fact.rule {
            Rule::Instance(names) if self.denies_given(fact) => {
                format!("as {} is a {kind}", text::joined(names, ", "))
            }
            Rule::Instance(names) if is_known => format!("with {}", substitution(given, names)),
            Rule::Instance(names) => format!("the special case {}", substitution(given, names)),
            Rule::Witness(names) => {
                format!("calling the {kind} {}{unless}", text::joined(names, ", "))
            }
            Rule::Several(names) if names.len() == 1 => {
                format!("calling one witness {}{unless}", names[0])
            }
            Rule::Several(names) => {
                let unless = if is_known {
                    ""
                } else {
                    ", if there are enough"
                };
                let count = names.len();
                format!("calling {count} witnesses {}{unless}", listed(names))
            }
            Rule::Definition => match &given.unsigned().syntax {
                Syntax::Call(def, _) => format!("by the definition of {}", self.series.name(def)),
                Syntax::Quant(Quantifier::AtMost(k), ..) => {
                    format!("as ∃≤{k} means ¬∃≥{}", k + 1)
                }
                Syntax::Quant(Quantifier::Exactly(k), ..) => {
                    format!("by the meaning of ∃={k}")
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    /// For any other rule: what it says, with the numbers of this case.
    fn law(&self, fact: &Fact) -> String {
        let first = fact.given.first();
        match &fact.rule {
            Rule::Reflexive => "everything equals itself".into(),
            Rule::Equals => "replacing equals".into(),
            Rule::Path(_) => path(&fact.given, &fact.then),
            Rule::Midpoint => {
                let length = first.map_or(0, length);
                format!("splitting a path of length ≤ {length}")
            }
            Rule::Neighbours if first.map(length) == Some(0) => "distance 0 means equal".into(),
            Rule::Neighbours => "distance ≤ 1 means equal or in one tuple".into(),
            Rule::Enough(names) => match &names[..] {
                [] => "no witness is needed".into(),
                [name] => format!("{name} is a witness"),
                names => format!("{} are different witnesses", listed(names)),
            },
            Rule::Counting => counting(&fact.given),
            Rule::BallSize => {
                let class = self.proof.claim.class;
                let radius = ball_radius(fact.then.unsigned());
                format!(
                    "at degree {} a ball of radius {radius} has at most {}",
                    class.degree.unwrap_or_default(),
                    text::counted(class.ball_size(radius), "element")
                )
            }
            Rule::Symmetric => "edges of a graph go both ways".into(),
            Rule::NoLoop => "a graph has no loops".into(),
            other => rule_name(other).into(),
        }
    }
}

/// "x := a, y := b", for the variables that `formula` starts by binding.
fn substitution(formula: &Formula, names: &[Name]) -> String {
    let mut formula = formula.unsigned();
    let pairs = names.iter().map_while(|name| {
        let Syntax::Quant(_, variable, _, body) = &formula.syntax else {
            return None;
        };
        formula = body;
        Some(format!("{variable} := {name}"))
    });
    text::joined(pairs, ", ")
}

/// The distance that an atom allows between its elements.
fn length(link: &Formula) -> u64 {
    match link.syntax {
        Syntax::Dist(_, _, radius) => radius,
        Syntax::Rel(..) => 1,
        _ => 0,
    }
}

fn ball_radius(count: &Formula) -> u64 {
    count.syntax.parts().first().map_or(0, length)
}

fn path(links: &[Formula], then: &Formula) -> String {
    let bound = length(then);
    let [link] = links else {
        return match text::joined(links.iter().map(length), " + ") {
            sum if sum.is_empty() => "an element is at distance 0 from itself".into(),
            sum => format!("triangle inequality: {sum} ≤ {bound}"),
        };
    };
    let is_turned = link.syntax.variables() != then.syntax.variables();
    match link.syntax {
        Syntax::Eq(..) => "equal elements are at distance 0".into(),
        Syntax::Rel(..) => "elements of one tuple are within distance 1".into(),
        _ if !is_turned => format!("{} ≤ {bound}", length(link)),
        _ if length(link) == bound => "distance is symmetric".into(),
        _ => format!("distance is symmetric, and {} ≤ {bound}", length(link)),
    }
}

fn counting(bounds: &[Formula]) -> String {
    let sum = |is_upper: bool| {
        let own = bounds
            .iter()
            .filter(|own| own.denied().is_some() == is_upper);
        let sizes = own.filter_map(|bound| match bound.unsigned().syntax {
            Syntax::Quant(Quantifier::AtLeast(k), ..) => Some(i128::from(k) - i128::from(is_upper)),
            Syntax::Quant(Quantifier::Exists, ..) => Some(1 - i128::from(is_upper)),
            _ => None,
        });
        Some(text::joined(sizes, " + ")).filter(|sum| !sum.is_empty())
    };
    let [large, small] = [false, true].map(|is_upper| sum(is_upper).unwrap_or("0".into()));
    format!("counting: {large} > {small}")
}
