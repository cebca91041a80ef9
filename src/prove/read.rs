//! Formulas as written, into the store.

use smallvec::SmallVec;

use super::store::{Argument, Binder, Connective, Constant, Definition, Id, Op, Predicate, Store};
use crate::base::Result;
use crate::base::budget::Meter;
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};
use crate::proof::Claim;

impl Store {
    /// A store for formulas with the relations and the variables of a claim.
    pub fn about(claim: &Claim) -> Self {
        let mut store = Store::default();
        store.relations = claim.signature.names().cloned().collect();
        store.variables = claim.formula.free().to_vec();
        store.weights = vec![0; store.variables.len()];
        store
    }

    pub fn read_each(&mut self, formulas: &[Formula], meter: &Meter) -> Result<Vec<Id>> {
        let read = |formula| self.read(formula, &mut Vec::new(), meter);
        let ids = formulas.iter().map(read).collect();
        self.radii.sort_unstable();
        self.radii.dedup();
        ids
    }

    /// Makes a named formula an atom that is never unfolded.
    pub fn seal(&mut self, def: Def) {
        self.define(def, None);
    }

    fn define(&mut self, def: Def, body: Option<Id>) -> u32 {
        let number = self.definitions.len() as u32;
        self.definition_numbers.insert(def.id(), number);
        self.definitions.push(Definition { def, body });
        number
    }

    /// `scope` has the variables that are bound around the formula.
    pub fn read(&mut self, formula: &Formula, scope: &mut Vec<Name>, meter: &Meter) -> Result<Id> {
        meter.spend(1 + scope.len())?;
        let id = match &formula.syntax {
            Syntax::Const(true) => self.and([]),
            Syntax::Const(false) => self.or([]),
            Syntax::Rel(relation, _) => {
                let number = self
                    .relations
                    .binary_search(relation)
                    .expect("the claim has it");
                self.read_atom(Predicate::Relation(number as u32), formula, scope)
            }
            Syntax::Eq(..) => self.read_atom(Predicate::Equal, formula, scope),
            Syntax::Dist(.., radius) => {
                self.radii.push(*radius);
                self.read_atom(Predicate::Within(*radius), formula, scope)
            }
            Syntax::Call(def, _) => {
                let number = self.read_definition(def, meter)?;
                self.read_atom(Predicate::Defined(number), formula, scope)
            }
            Syntax::Not(_) => self.read_join(Connective::Not, formula, scope, meter)?,
            Syntax::And(_) => self.read_join(Connective::And, formula, scope, meter)?,
            Syntax::Or(_) => self.read_join(Connective::Or, formula, scope, meter)?,
            Syntax::Implies(_) => self.read_join(Connective::Implies, formula, scope, meter)?,
            Syntax::Iff(_) => self.read_join(Connective::Iff, formula, scope, meter)?,
            Syntax::Quant(quantifier, variable, ball, body) => {
                let guard = ball.as_ref().map(|ball| {
                    let centre = match self.argument(&ball.centre, scope) {
                        Argument::Bound(index) => Argument::Bound(index + 1),
                        constant => constant,
                    };
                    self.radii.push(ball.radius);
                    self.open_atom(
                        Predicate::Within(ball.radius),
                        &[centre, Argument::Bound(0)],
                    )
                });
                scope.push(variable.clone());
                let body = self.read(body, scope, meter)?;
                scope.pop();
                let matrix = match guard {
                    None => body,
                    Some(guard) if *quantifier == Quantifier::Forall => self.implies(guard, body),
                    Some(guard) => self.and([guard, body]),
                };
                let binder = Binder {
                    quantifier: *quantifier,
                    has_ball: guard.is_some(),
                    matrix,
                };
                self.bind(binder, Some(variable.clone()))
            }
        };
        if self.entry(id).loose == 0 {
            self.written.entry(id).or_insert_with(|| formula.clone());
        }
        Ok(id)
    }

    fn argument(&self, name: &Name, scope: &[Name]) -> Argument {
        match scope.iter().rev().position(|bound| bound == name) {
            Some(index) => Argument::Bound(index as u32),
            None => {
                let constant = self
                    .variables
                    .binary_search(name)
                    .expect("it is free in the claim");
                Argument::Constant(constant as Constant)
            }
        }
    }

    fn read_atom(&mut self, predicate: Predicate, atom: &Formula, scope: &[Name]) -> Id {
        let names = atom.syntax.variables().into_iter();
        let arguments = names.map(|name| self.argument(name, scope)).collect();
        self.add(Op::Atom(predicate, arguments), None)
    }

    fn read_join(
        &mut self,
        connective: Connective,
        formula: &Formula,
        scope: &mut Vec<Name>,
        meter: &Meter,
    ) -> Result<Id> {
        let mut parts = SmallVec::new();
        for part in formula.syntax.parts() {
            parts.push(self.read(part, scope, meter)?);
        }
        Ok(self.add(Op::Join(connective, parts), None))
    }

    fn read_definition(&mut self, def: &Def, meter: &Meter) -> Result<u32> {
        if let Some(&number) = self.definition_numbers.get(&def.id()) {
            return Ok(number);
        }
        let body = self.read(&def.body, &mut def.parameters.clone(), meter)?;
        Ok(self.define(def.clone(), Some(body)))
    }
}
