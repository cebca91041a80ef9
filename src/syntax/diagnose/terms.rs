//! Function symbols, arithmetic and constants, and the relational way to say the same.
//!
//! A function `s` becomes its graph: `S(x,y)` says `s(x) = y`. An atom with terms is then
//! `∃y (S(x,y) ∧ atom)`, with a variable in the place of each term. A constant is a function of no
//! arguments, and so becomes a relation with one place.

use super::atoms::enclosed;
use super::draft::{Draft, Repair, quoted};
use crate::base::text;
use crate::syntax::lexemes::Kind;
use crate::syntax::tuning::TERM_LEXEMES;

/// The signs of arithmetic with the names of their graphs, the loosest first.
const OPERATORS: [&[(&str, &str)]; 2] = [
    &[("+", "Plus"), ("- −", "Minus")],
    &[(r"* · × \cdot \times", "Times"), (r"∘ \circ", "Compose")],
];

const NUMBERS: [&str; 4] = ["Zero", "One", "Two", "Three"];

enum Term<'a> {
    Variable(&'a str),
    Applied(Application<'a>),
}

struct Application<'a> {
    symbol: &'a str,
    graph: String,
    arguments: Vec<Term<'a>>,
}

struct TermReader<'a> {
    draft: &'a Draft<'a>,
    next: usize,
    /// Reading stops here, which bounds its depth.
    limit: usize,
}

impl<'a> TermReader<'a> {
    fn take(&mut self, words: &str) -> bool {
        let is_there = self.draft.at(self.next).is(words);
        self.next += usize::from(is_there);
        is_there
    }

    fn term(&mut self, level: usize) -> Option<Term<'a>> {
        let Some(operators) = OPERATORS.get(level) else {
            return self.simple();
        };
        let mut left = self.term(level + 1)?;
        while let Some((_, graph)) = operators.iter().find(|(signs, _)| self.take(signs)) {
            left = Term::Applied(Application {
                symbol: self.draft.before(self.next).text,
                graph: graph.to_string(),
                arguments: vec![left, self.term(level + 1)?],
            });
        }
        Some(left)
    }

    fn simple(&mut self) -> Option<Term<'a>> {
        let own = self.draft.at(self.next);
        self.next += 1;
        let mut arguments = Vec::new();
        let graph = match own.kind {
            _ if self.next > self.limit => return None,
            Kind::Open if own.is("(") => return self.term(0).filter(|_| self.take(")")),
            Kind::Number => match own.text.parse().ok().and_then(|n: usize| NUMBERS.get(n)) {
                Some(word) => word.to_string(),
                None => format!("Is{}", own.text),
            },
            Kind::String => format!(
                "Is_{}",
                own.text.replace(|c: char| !c.is_alphanumeric(), "")
            ),
            Kind::Name if own.is("dist") => return None,
            Kind::Name if self.take("(") => {
                while arguments.is_empty() || self.take(",") {
                    arguments.push(self.term(0)?);
                }
                self.take(")").then(|| self.graph_of(own.text))?
            }
            Kind::Name => return Some(Term::Variable(own.text)),
            _ => return None,
        };
        Some(Term::Applied(Application {
            symbol: own.text,
            graph,
            arguments,
        }))
    }

    /// The name with a capital, and primed until nothing else has it.
    fn graph_of(&self, function: &str) -> String {
        let mut letters = function.trim_start_matches('\\').chars();
        let capital = letters.next().into_iter().flat_map(char::to_uppercase);
        let mut graph: String = capital.chain(letters).collect();
        while self.draft.scope.formula(&graph).is_some()
            || self.draft.lexemes.iter().any(|own| own.text == graph)
        {
            graph.push('\'');
        }
        graph
    }
}

/// Gives terms variables, and collects the atoms that tie these to their values.
struct Flattening<I> {
    fresh: I,
    variables: Vec<String>,
    atoms: Vec<String>,
}

impl<I: Iterator<Item = String>> Flattening<I> {
    fn value(&mut self, term: &Term) -> Option<String> {
        match term {
            Term::Variable(name) => Some(name.to_string()),
            Term::Applied(applied) => {
                let mut places = self.values(&applied.arguments)?;
                let variable = self.fresh.next()?;
                places.push(variable.clone());
                self.atoms.push(atom(&applied.graph, &places));
                self.variables.push(variable.clone());
                Some(variable)
            }
        }
    }

    fn values(&mut self, terms: &[Term]) -> Option<Vec<String>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    /// The atom that says `applied = other`.
    fn equation(&mut self, applied: &Application, other: &Term) -> Option<String> {
        let mut places = self.values(&applied.arguments)?;
        places.push(self.value(other)?);
        Some(atom(&applied.graph, &places))
    }
}

fn atom(relation: &str, places: &[String]) -> String {
    format!("{relation}({})", places.join(","))
}

fn first_application<'t, 'a>(terms: &'t [Term<'a>]) -> Option<&'t Application<'a>> {
    terms.iter().find_map(|term| match term {
        Term::Applied(applied) => Some(applied),
        Term::Variable(_) => None,
    })
}

/// `E(x, s(x))`, `x + y = z` and `x != 0`.
pub fn function(draft: &Draft, i: usize) -> Option<Repair> {
    let before = draft.before(i);
    let is_operand = OPERATORS
        .iter()
        .copied()
        .flatten()
        .any(|(signs, _)| before.is(signs));
    if is_operand
        || matches!(before.kind, Kind::Comparison | Kind::Quantifier)
        || draft.is_argument(i)
    {
        return None;
    }
    let mut reader = TermReader {
        draft,
        next: i,
        limit: i + TERM_LEXEMES,
    };
    let left = reader.term(0)?;
    let sign = draft.at(reader.next);
    let mut flat = Flattening {
        fresh: draft.fresh_variables(),
        variables: Vec::new(),
        atoms: Vec::new(),
    };
    let (terms, core) = if sign.kind == Kind::Comparison || sign.is("==") {
        reader.next += 1;
        let sides = vec![left, reader.term(0)?];
        let not = if sign.is("= ==") { "" } else { "!" };
        let core = match &sides[..] {
            [Term::Applied(applied), other] | [other, Term::Applied(applied)]
                if sign.is(r"= == != ≠ \neq \ne") =>
            {
                format!("{not}{}", flat.equation(applied, other)?)
            }
            _ => flat.values(&sides)?.join(&format!(" {} ", sign.text)),
        };
        (sides, core)
    } else {
        let Term::Applied(relation) = left else {
            return None;
        };
        if draft.after_application(i) != Some(reader.next) {
            return None;
        }
        let core = atom(relation.symbol, &flat.values(&relation.arguments)?);
        (relation.arguments, core)
    };
    let (cause, advice) = wording(first_application(&terms)?);
    flat.atoms.push(core);
    let mut formula = flat.atoms.join(" & ");
    if !flat.variables.is_empty() {
        let quantified = format!("exists {}. {formula}", text::joined(&flat.variables, " "));
        formula = enclosed(draft, i, reader.next, quantified);
    }
    let repair = Repair::new(draft.span(i, reader.next), cause, advice);
    Some(repair.replace(formula).sure(true))
}

/// The cause and the advice for a term.
fn wording(term: &Application) -> (String, String) {
    let symbol = quoted(term.symbol);
    let graph = &term.graph;
    if term.arguments.is_empty() {
        return (
            format!("{symbol} is a constant, but constants and function symbols are not supported"),
            format!(
                "use a free variable, or a relation `{graph}` that holds of that element alone"
            ),
        );
    }
    let letters = ('a'..='z').take(term.arguments.len() + 1).map(String::from);
    let places: Vec<String> = letters.collect();
    let (value, arguments) = places.split_last().expect("there is a place for the value");
    let applied = match term.symbol.starts_with(char::is_alphabetic) {
        true => atom(term.symbol, arguments),
        false => arguments.join(&format!(" {} ", term.symbol)),
    };
    (
        format!("{symbol} is used as a function, but function symbols are not supported"),
        format!(
            "let a relation `{}` say `{applied} = {value}`",
            atom(graph, &places)
        ),
    )
}
