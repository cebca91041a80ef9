//! The claims that a formula is the term that it was read as, one quantifier or name at a time.

use std::cell::RefCell;

use super::claim::{Claim, Known, renamed};
use super::deriver::{BOTH, Deriver};
use super::lemma::Lemma;
use crate::base::Result;
use crate::logic::{Def, Formula, Name, Syntax};
use crate::term::arena::Memo;
use crate::term::node::{CENTRE, Term, Var, Vars};
use crate::term::read::Reading;

/// The formula that is converted.
pub struct Input {
    /// A sealed name for what is `written`.
    pub name: Formula,
    pub written: Formula,
    /// What it was read as, which is the image of the name.
    pub term: Term,
    pub is_read: [Known; 2],
}

/// The variable for each name in scope, innermost last.
type Scope = Vec<(Name, Var)>;

struct Rereading<'a> {
    deriver: &'a Deriver<'a>,
    reading: Reading<'a>,
    /// By the definition and its arguments.
    calls: Memo<(usize, Vars), Known>,
    /// `Reading` knows definitions by their identity, so these must stay alive.
    parts: RefCell<Vec<Def>>,
}

fn meaning(scope: &Scope, name: &Name) -> Var {
    let entry = scope.iter().rfind(|(own, _)| own == name);
    entry.expect("a definition binds all its variables").1
}

impl Input {
    /// `free` has a variable for each parameter.
    pub fn new(deriver: &Deriver, def: &Def, free: &[Var], term: Term) -> Result<Self> {
        let rereading = Rereading {
            deriver,
            reading: Reading::new(deriver.arena),
            calls: Memo::default(),
            parts: RefCell::default(),
        };
        let written = def.apply(&deriver.speller.names(free));
        let name = deriver.speller.sealed("φ", written.clone())?;
        let same = rereading.call(def, free.into())?;
        let read = deriver.formula(term)?;
        let is_read = BOTH.map(|direction| {
            let claim = Claim::new(
                Lemma::Logic,
                direction.implication(name.clone(), read.clone()),
            );
            deriver.add(claim.opening([&name]).closing([&written]).using([&same]))
        });
        Ok(Input {
            name,
            written,
            term,
            is_read,
        })
    }
}

impl Rereading<'_> {
    fn term(&self, formula: &Formula, scope: &Scope) -> Result<Term> {
        let def = Def::new("part", None, formula.clone())?;
        let arguments: Vars = def
            .parameters
            .iter()
            .map(|own| meaning(scope, own))
            .collect();
        self.parts.borrow_mut().push(def.clone());
        self.reading.call(&def, &arguments)
    }

    /// The formula with the names that its variables have in a proof.
    fn spelt(&self, formula: &Formula, scope: &Scope) -> Formula {
        let pair = |own: &Name| (own.clone(), self.deriver.speller.name(meaning(scope, own)));
        renamed(
            formula,
            &formula.free().iter().map(pair).collect::<Vec<_>>(),
        )
    }

    fn call(&self, def: &Def, arguments: Vars) -> Result<Known> {
        let deriver = self.deriver;
        self.calls.get((def.id(), arguments.clone()), || {
            let call = def.apply(&deriver.speller.names(&arguments));
            let term = self.reading.call(def, &arguments)?;
            let claim = Claim::new(Lemma::Logic, call.clone().iff(deriver.formula(term)?));
            let scope = def.parameters.iter().cloned().zip(arguments).collect();
            let claim = self.with_parts(claim.opening([&call]), &def.body, &scope, &[])?;
            Ok(deriver.add(claim))
        })
    }

    /// Gives a claim those on the outermost quantifiers and names of a formula.
    fn with_parts(
        &self,
        claim: Claim,
        formula: &Formula,
        scope: &Scope,
        general: &[Name],
    ) -> Result<Claim> {
        self.deriver.arena.meter.step()?;
        match &formula.syntax {
            Syntax::Call(def, arguments) => {
                let arguments = arguments.iter().map(|own| meaning(scope, own)).collect();
                let known = self.call(def, arguments)?;
                Ok(claim.closing([formula]).using_for_all(general, [&known]))
            }
            Syntax::Quant(_, name, _, body) => {
                let known = self.quantifier(formula, name, body, scope)?;
                Ok(claim.using_for_all(general, [&known]))
            }
            other => (other.parts().iter()).try_fold(claim, |claim, part| {
                self.with_parts(claim, part, scope, general)
            }),
        }
    }

    fn quantifier(
        &self,
        formula: &Formula,
        name: &Name,
        body: &Formula,
        scope: &Scope,
    ) -> Result<Known> {
        let deriver = self.deriver;
        let term = self.term(formula, scope)?;
        let open = scope
            .iter()
            .map(|(_, own)| *own)
            .filter(|own| !own.is_constant());
        let y = open.max().unwrap_or(CENTRE).next();
        let inner = [&scope[..], &[(name.clone(), y)]].concat();
        let goal = self.spelt(formula, scope).iff(deriver.formula(term)?);
        let leaves = deriver.new_outer_leaves(term, &[self.term(body, &inner)?])?;
        let claim = Claim::new(Lemma::Logic, goal).opening(&leaves);
        Ok(deriver.add(self.with_parts(claim, body, &inner, &deriver.all(y))?))
    }
}
