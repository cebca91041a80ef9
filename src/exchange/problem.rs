//! A question for an outside prover: a formula and the axioms of a class, in plain first-order
//! logic.

use itertools::Itertools;

use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::logic::names::{self, Fresh};
use crate::logic::{Class, Def, Formula, Name, Quantifier, Signature, Syntax, expand};

/// No formula in it has a threshold, a ball or a distance.
pub struct Problem {
    pub signature: Signature,
    /// Sentences that hold exactly in the class.
    pub axioms: Vec<Def>,
    /// Its parameters are the constants.
    pub goal: Def,
    /// Whether the goal is to be proved, as opposed to satisfied.
    pub is_conjecture: bool,
}

impl Problem {
    pub fn new(def: &Def, class: Class, is_conjecture: bool, meter: &Meter) -> Result<Self> {
        let signature = def.full_signature();
        let pair = ["x", "y"].map(Name::from);
        let [x, y] = &pair;
        let mut axioms = Vec::new();
        if let Some(degree) = class.degree.filter(|_| signature.has_edges()) {
            let adjacent = Formula::and([
                !Formula::eq(x, y),
                Formula::or(signature.common_tuples(x, y, None)?),
            ]);
            let few = adjacent
                .quantified(Quantifier::AtMost(degree), y, None)
                .quantified(Quantifier::Forall, x, None);
            axioms.push(expand::first_order(&Def::new("degree", None, few)?, meter)?);
        }
        for (relation, _) in signature
            .iter()
            .filter(|&(_, arity)| class.graphs && arity == 2)
        {
            let edge = |a: &Name, b: &Name| {
                Formula::from(Syntax::Rel(relation.clone(), vec![a.clone(), b.clone()]))
            };
            let symmetric =
                edge(x, y)
                    .implies(edge(y, x))
                    .quantified_block(Quantifier::Forall, &pair, None)?;
            let loop_free = (!edge(x, x)).quantified(Quantifier::Forall, x, None);
            axioms.push(Def::new(&format!("symmetric_{relation}"), None, symmetric)?);
            axioms.push(Def::new(&format!("loop_free_{relation}"), None, loop_free)?);
        }
        Ok(Problem {
            signature,
            axioms,
            goal: expand::first_order(def, meter)?,
            is_conjecture,
        })
    }

    /// The named formulas that the axioms and the goal use, each after its own.
    pub fn definitions(&self) -> Vec<Def> {
        Formula::and(
            self.axioms
                .iter()
                .chain([&self.goal])
                .map(|def| def.body.clone()),
        )
        .definitions(&|_| true)
    }
}

/// Distinct spellings, in ASCII letters, digits and `_`, for the symbols of a problem.
pub struct Symbols {
    pub relations: Map<Name, Name>,
    pub constants: Map<Name, Name>,
    fresh: Fresh,
}

impl Symbols {
    pub fn new(problem: &Problem) -> Self {
        let mut symbols = Symbols {
            relations: Map::default(),
            constants: Map::default(),
            fresh: Fresh::default(),
        };
        // A relation that is named `Less` keeps that name, so `<` chooses last.
        let relations = problem.signature.names();
        symbols.relations = relations
            .sorted_by_key(|name| &***name == names::LESS)
            .map(|name| (name.clone(), symbols.spell(name)))
            .collect();
        symbols.constants = problem
            .goal
            .parameters
            .iter()
            .map(|name| (name.clone(), symbols.spell(name)))
            .collect();
        symbols
    }

    /// A new symbol that looks like `name`.
    pub fn spell(&mut self, name: &str) -> Name {
        let plain = names::ascii(name).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        self.fresh
            .like(&if plain.starts_with(|c: char| c.is_ascii_digit()) {
                format!("_{plain}")
            } else {
                plain
            })
    }
}
