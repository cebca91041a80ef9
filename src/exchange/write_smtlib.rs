//! Writes a problem in SMT-LIB 2, over one uninterpreted sort.
//!
//! A named formula is a `define-fun`. Prefixes keep relations, constants and names apart from the
//! reserved words.

use super::problem::{Problem, Symbols};
use crate::base::budget::Meter;
use crate::base::{Map, Result, text};
use crate::logic::names::LESS;
use crate::logic::{Formula, Name, Quantifier, Syntax};

struct SmtWriter<'a> {
    symbols: Symbols,
    defined: Map<usize, String>,
    /// Distinct variables have distinct spellings, so scopes stay as they are.
    variables: Map<Name, String>,
    meter: &'a Meter,
    out: String,
}

pub fn write(problem: &Problem, meter: &Meter) -> Result<String> {
    let symbols = Symbols::new(problem);
    let out = "(set-logic UF)\n(declare-sort U 0)\n".into();
    let variables = symbols
        .constants
        .iter()
        .map(|(v, symbol)| (v.clone(), format!("v_{symbol}")))
        .collect();
    let mut writer = SmtWriter {
        symbols,
        defined: Map::default(),
        variables,
        meter,
        out,
    };
    if let Some(symbol) = writer.symbols.relations.get(LESS) {
        writer.out += &format!("; relation r_{symbol} is {LESS}\n");
    }
    for (relation, arity) in problem.signature.iter() {
        let symbol = &writer.symbols.relations[relation];
        writer.out += &format!(
            "(declare-fun r_{symbol} ({}) Bool)\n",
            vec!["U"; arity].join(" ")
        );
    }
    for constant in &problem.goal.parameters {
        writer.out += &format!("(declare-const {} U)\n", writer.variables[constant]);
    }
    for def in problem.definitions() {
        let symbol = format!("d_{}", writer.symbols.spell(&def.name));
        let parameters = text::joined(
            def.parameters
                .iter()
                .map(|v| format!("({} U)", writer.variable(v))),
            " ",
        );
        writer.list(
            &format!("define-fun {symbol} ({parameters}) Bool"),
            std::slice::from_ref(&def.body),
        )?;
        writer.out += "\n";
        writer.defined.insert(def.id(), symbol);
    }
    let goal = if problem.is_conjecture {
        !problem.goal.body.clone()
    } else {
        problem.goal.body.clone()
    };
    for assertion in problem
        .axioms
        .iter()
        .map(|axiom| axiom.body.clone())
        .chain([goal])
    {
        writer.list("assert", &[assertion])?;
        writer.out += "\n";
    }
    Ok(writer.out + "(check-sat)\n")
}

impl SmtWriter<'_> {
    fn variable(&mut self, name: &Name) -> String {
        self.variables
            .entry(name.clone())
            .or_insert_with(|| format!("v_{}", self.symbols.spell(name)))
            .clone()
    }

    fn atom(&mut self, head: String, variables: &[Name]) {
        let arguments = text::joined(variables.iter().map(|v| self.variable(v)), " ");
        self.out += &if variables.is_empty() {
            head
        } else {
            format!("({head} {arguments})")
        };
    }

    fn list(&mut self, head: &str, parts: &[Formula]) -> Result<()> {
        self.out += &format!("({head}");
        for part in parts {
            self.out += " ";
            self.formula(part)?;
        }
        self.out += ")";
        Ok(())
    }

    fn formula(&mut self, formula: &Formula) -> Result<()> {
        self.meter.step()?;
        let parts = formula.syntax.parts();
        match &formula.syntax {
            Syntax::Const(value) => self.atom(value.to_string(), &[]),
            Syntax::Rel(relation, variables) => {
                self.atom(format!("r_{}", self.symbols.relations[relation]), variables)
            }
            Syntax::Eq(a, b) => self.atom("=".into(), &[a.clone(), b.clone()]),
            Syntax::Call(def, arguments) => self.atom(self.defined[&def.id()].clone(), arguments),
            Syntax::Dist(..) => unreachable!("a problem has no distances"),
            Syntax::Not(_) => self.list("not", parts)?,
            Syntax::And(_) => self.list("and", parts)?,
            Syntax::Or(_) => self.list("or", parts)?,
            Syntax::Implies(_) => self.list("=>", parts)?,
            Syntax::Iff(_) => self.list("=", parts)?,
            Syntax::Quant(quantifier, variable, ..) => {
                let word = if *quantifier == Quantifier::Forall {
                    "forall"
                } else {
                    "exists"
                };
                let head = format!("{word} (({} U))", self.variable(variable));
                self.list(&head, parts)?;
            }
        }
        Ok(())
    }
}
