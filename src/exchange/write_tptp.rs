//! Writes a problem in TPTP FOF.
//!
//! Each quantifier gets a variable of its own, so unfolding a name captures nothing. In a large
//! problem the large named formulas become predicates with defining axioms, which keeps validity
//! and satisfiability.

use super::problem::{Problem, Symbols};
use super::tuning::{UNFOLDED_GOAL_SIZE, UNFOLDED_NAME_SIZE};
use crate::base::budget::Meter;
use crate::base::{Map, Result, text};
use crate::logic::names::LESS;
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};

/// The term that each variable in scope is written as.
type Spellings = Map<Name, String>;

struct TptpWriter<'a> {
    symbols: Symbols,
    defined: Map<usize, Name>,
    variables: usize,
    meter: &'a Meter,
    out: String,
}

pub fn write(problem: &Problem, meter: &Meter) -> Result<String> {
    let mut writer = TptpWriter {
        symbols: Symbols::new(problem),
        defined: Map::default(),
        variables: 0,
        meter,
        out: String::new(),
    };
    if let Some(symbol) = writer.symbols.relations.get(LESS) {
        writer.out += &format!("% relation {} is {LESS}\n", word(symbol));
    }
    let is_large = problem.goal.size > UNFOLDED_GOAL_SIZE.into();
    for def in problem
        .definitions()
        .iter()
        .filter(|def| is_large && def.size > UNFOLDED_NAME_SIZE.into())
    {
        writer.definition(def)?;
    }
    for axiom in &problem.axioms {
        writer.entry(&axiom.name, "axiom", &axiom.body)?;
    }
    let role = if problem.is_conjecture {
        "conjecture"
    } else {
        "axiom"
    };
    writer.entry("goal", role, &problem.goal.body)?;
    Ok(writer.out)
}

/// A symbol, in quotes unless it starts in lower case.
fn word(symbol: &str) -> String {
    if symbol.starts_with(|c: char| c.is_ascii_lowercase()) {
        symbol.into()
    } else {
        format!("'{symbol}'")
    }
}

fn atom(symbol: &str, variables: &[Name], terms: &Spellings) -> String {
    let arguments = text::joined(variables.iter().map(|v| &terms[v]), ",");
    if variables.is_empty() {
        word(symbol)
    } else {
        format!("{}({arguments})", word(symbol))
    }
}

impl TptpWriter<'_> {
    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("X{}", self.variables)
    }

    fn entry(&mut self, name: &str, role: &str, body: &Formula) -> Result<()> {
        self.variables = 0;
        self.out += &format!("fof({}, {role},\n    ", word(&self.symbols.spell(name)));
        let constants = self.symbols.constants.iter();
        let mut terms = constants.map(|(v, c)| (v.clone(), word(c))).collect();
        self.formula(body, &mut terms)?;
        self.out += ").\n";
        Ok(())
    }

    fn definition(&mut self, def: &Def) -> Result<()> {
        self.variables = 0;
        let symbol = self.symbols.spell(&format!("def_{}", def.name));
        let mut terms: Spellings = def
            .parameters
            .iter()
            .map(|v| (v.clone(), self.variable()))
            .collect();
        let block: String = def
            .parameters
            .iter()
            .map(|v| format!("! [{}] : ", terms[v]))
            .collect();
        self.out += &format!(
            "fof({symbol}, axiom,\n    {block}({} <=> ",
            atom(&symbol, &def.parameters, &terms)
        );
        self.formula(&def.body, &mut terms)?;
        self.out += ")).\n";
        self.defined.insert(def.id(), symbol);
        Ok(())
    }

    fn formula(&mut self, formula: &Formula, terms: &mut Spellings) -> Result<()> {
        self.meter.step()?;
        match &formula.syntax {
            Syntax::Const(value) => self.out += &format!("${value}"),
            Syntax::Rel(relation, variables) => {
                self.out += &atom(&self.symbols.relations[relation], variables, terms)
            }
            Syntax::Eq(a, b) => self.out += &format!("({} = {})", terms[a], terms[b]),
            Syntax::Dist(..) => unreachable!("a problem has no distances"),
            Syntax::Not(part) => {
                self.out += "~ ";
                self.formula(part, terms)?;
            }
            Syntax::And(parts) => self.chain(parts, " & ", terms)?,
            Syntax::Or(parts) => self.chain(parts, " | ", terms)?,
            Syntax::Implies(parts) => self.chain(parts, " => ", terms)?,
            Syntax::Iff(parts) => self.chain(parts, " <=> ", terms)?,
            Syntax::Quant(quantifier, variable, _, body) => {
                let own = self.variable();
                let sign = match quantifier {
                    Quantifier::Forall => '!',
                    _ => '?',
                };
                self.out += &format!("{sign} [{own}] : ");
                let outer = terms.insert(variable.clone(), own);
                self.formula(body, terms)?;
                terms.extend(outer.map(|term| (variable.clone(), term)));
            }
            Syntax::Call(def, arguments) => match self.defined.get(&def.id()) {
                Some(symbol) => self.out += &atom(symbol, arguments, terms),
                None => {
                    let given = arguments.iter().map(|v| terms[v].clone());
                    self.formula(
                        &def.body,
                        &mut def.parameters.iter().cloned().zip(given).collect(),
                    )?;
                }
            },
        }
        Ok(())
    }

    fn chain(&mut self, parts: &[Formula], connective: &str, terms: &mut Spellings) -> Result<()> {
        for (i, part) in parts.iter().enumerate() {
            self.out += if i == 0 { "(" } else { connective };
            self.formula(part, terms)?;
        }
        self.out += ")";
        Ok(())
    }
}
