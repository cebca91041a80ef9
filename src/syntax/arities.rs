//! The arities of the relations in a formula that is being read, and where each was fixed.

use super::tuning::QUOTED_CODE;
use crate::base::{Error, Fault, Map, Result, Set, text};
use crate::logic::{Def, Name, Signature};

#[derive(Default)]
pub struct Arities<'a> {
    signature: Signature,
    /// The atoms that were the first use of their relation, as written.
    atoms: Map<Name, &'a str>,
    /// The first use of each named formula, in order.
    calls: Vec<(Def, &'a str)>,
    called: Set<usize>,
}

impl<'a> Arities<'a> {
    pub fn atom(&mut self, relation: &Name, arity: usize, written: &'a str) -> Result<()> {
        match self.signature.arity(relation) {
            Some(known) if known == arity => Ok(()),
            Some(known) => Err(self.clash(relation, known, arity, written)),
            None => {
                self.atoms.insert(relation.clone(), written);
                self.signature.add(relation, arity)
            }
        }
    }

    pub fn call(&mut self, def: &Def, written: &'a str) -> Result<()> {
        if self.called.contains(&def.id()) {
            return Ok(());
        }
        if let Err(clash) = self.signature.unite(&def.signature) {
            return Err(self.clash(&clash.relation, clash.known, clash.other, written));
        }
        self.called.insert(def.id());
        self.calls.push((def.clone(), written));
        Ok(())
    }

    fn clash(&self, relation: &Name, known: usize, arity: usize, written: &str) -> Error {
        let mut calls = self.calls.iter();
        let call = calls.find(|(def, _)| def.signature.arity(relation).is_some());
        let first = self.atoms.get(relation).or(call.map(|(_, first)| first));
        let first = text::shorten(first.expect("a known relation was used"), QUOTED_CODE);
        let known = text::counted(known, "argument");
        let written = text::shorten(written, QUOTED_CODE);
        Fault::Arity.error(format!(
            "`{relation}` has {known} in `{first}`, but {arity} in `{written}`"
        ))
    }
}
