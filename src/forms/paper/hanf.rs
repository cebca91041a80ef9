//! Hanf normal forms: Boolean combinations of type-formulas and counting sentences over types. No
//! other can be built.

use std::sync::Arc;

use super::reading::Signed;
use crate::base::budget::Meter;
use crate::base::{Budget, Fault, Map, Result, Set};
use crate::forms::tuning::MAX_HANF_LEAVES;
use crate::logic::{Class, Formula, Name, Quantifier};
use crate::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form(usize);

/// The empty conjunction and the empty disjunction.
pub const TRUE: Form = Form(0);
pub const FALSE: Form = Form(1);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum HanfSyntax {
    Realises(Arc<Type>, Vec<Name>),
    AtLeast(u64, Arc<Type>),
    Exactly(u64, Arc<Type>),
    Not(Form),
    And(Vec<Form>),
    Or(Vec<Form>),
}

/// A table of forms in which equal ones are shared.
pub struct Forms {
    pub class: Class,
    pub meter: Meter,
    /// Each with its number of leaves as a tree.
    entries: Vec<(HanfSyntax, u64)>,
    index: Map<HanfSyntax, Form>,
}

pub struct Hanf {
    forms: Forms,
    root: Form,
}

impl Hanf {
    pub fn formula(&self) -> Result<Formula> {
        self.forms.formula(self.root)
    }

    pub fn types(&self) -> Vec<Arc<Type>> {
        self.forms.types(self.root)
    }

    pub fn radius(&self) -> u64 {
        self.forms.radius(self.root)
    }

    /// The highest threshold of a counting sentence.
    pub fn threshold(&self) -> u64 {
        let threshold = |leaf: Form| match self.forms.syntax(leaf) {
            HanfSyntax::AtLeast(k, _) | HanfSyntax::Exactly(k, _) => *k,
            _ => 0,
        };
        self.forms
            .leaves(self.root)
            .into_iter()
            .map(threshold)
            .max()
            .unwrap_or(0)
    }

    pub fn class(&self) -> Class {
        self.forms.class
    }
}

impl Forms {
    pub fn new(class: Class, budget: &Budget) -> Result<Self> {
        if class.degree.is_none() {
            let error = Fault::Input.error(
                "Hanf normal form needs a degree bound: without one there are infinitely \
                 many types",
            );
            return Err(error.help("give a number, or use `:gnf F` or `:bsnf F any`"));
        }

        let mut forms = Forms {
            class,
            meter: budget.meter(),
            entries: Vec::new(),
            index: Map::default(),
        };
        forms.add(HanfSyntax::And(Vec::new()))?;
        forms.add(HanfSyntax::Or(Vec::new()))?;
        Ok(forms)
    }

    pub fn finish(self, root: Form) -> Hanf {
        Hanf { forms: self, root }
    }

    pub fn syntax(&self, form: Form) -> &HanfSyntax {
        &self.entries[form.0].0
    }

    pub fn parts(&self, form: Form) -> &[Form] {
        match self.syntax(form) {
            HanfSyntax::Not(part) => std::slice::from_ref(part),
            HanfSyntax::And(parts) | HanfSyntax::Or(parts) => parts,
            _ => &[],
        }
    }

    pub fn add(&mut self, syntax: HanfSyntax) -> Result<Form> {
        self.meter.step()?;
        if let Some(&known) = self.index.get(&syntax) {
            return Ok(known);
        }
        let form = Form(self.entries.len());
        self.entries.push((syntax.clone(), 1));
        self.index.insert(syntax, form);
        let leaves = self
            .parts(form)
            .iter()
            .map(|part| self.entries[part.0].1)
            .sum::<u64>()
            .max(1);
        self.entries[form.0].1 = leaves;
        if leaves > MAX_HANF_LEAVES {
            return Err(Fault::Limit.error(format!(
                "the Hanf normal form grew past {MAX_HANF_LEAVES} counting sentences"
            )));
        }
        Ok(form)
    }

    pub fn not(&mut self, form: Form) -> Result<Form> {
        match *self.syntax(form) {
            _ if form == TRUE => Ok(FALSE),
            _ if form == FALSE => Ok(TRUE),
            HanfSyntax::Not(inner) => Ok(inner),
            _ => self.add(HanfSyntax::Not(form)),
        }
    }

    /// The conjunction, or the disjunction.
    pub fn join(&mut self, is_and: bool, forms: impl IntoIterator<Item = Form>) -> Result<Form> {
        let zero = if is_and { FALSE } else { TRUE };
        let mut parts = Vec::new();
        for form in forms {
            match (self.syntax(form), is_and) {
                _ if form == zero => return Ok(zero),
                (HanfSyntax::And(inner), true) | (HanfSyntax::Or(inner), false) => {
                    parts.extend(inner)
                }
                _ => parts.push(form),
            }
        }
        self.meter.spend(parts.len())?;
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] => Ok(only),
            _ => self.add(if is_and {
                HanfSyntax::And(parts)
            } else {
                HanfSyntax::Or(parts)
            }),
        }
    }

    /// The distinct leaves, from left to right.
    pub fn leaves(&self, root: Form) -> Vec<Form> {
        let mut found = Vec::new();
        let mut seen = Set::from_iter([TRUE, FALSE]);
        let mut stack = vec![root];
        while let Some(form) = stack.pop() {
            if seen.insert(form) {
                if self.parts(form).is_empty() {
                    found.push(form);
                }
                stack.extend(self.parts(form).iter().rev());
            }
        }
        found
    }

    pub fn types(&self, root: Form) -> Vec<Arc<Type>> {
        let mut seen = Set::default();
        let mut types = Vec::new();
        for leaf in self.leaves(root) {
            if let HanfSyntax::Realises(tau, _)
            | HanfSyntax::AtLeast(_, tau)
            | HanfSyntax::Exactly(_, tau) = self.syntax(leaf)
                && seen.insert(Arc::as_ptr(tau))
            {
                types.push(tau.clone());
            }
        }
        types
    }

    pub fn radius(&self, root: Form) -> u64 {
        self.types(root)
            .iter()
            .map(|tau| tau.radius)
            .max()
            .unwrap_or(0)
    }

    pub fn formula(&self, form: Form) -> Result<Formula> {
        Ok(self.signed(form, true)?.formula())
    }

    /// The form if it `holds`, and else its negation.
    fn signed(&self, form: Form, holds: bool) -> Result<Signed> {
        self.meter.spend(16)?;
        let y = Name::from("y");
        let counted = |quantifier, tau: &Type| -> Result<Formula> {
            let realises = tau.formula()?.apply(std::slice::from_ref(&y));
            Ok(realises.quantified(quantifier, &y, None))
        };
        let formula = match self.syntax(form) {
            HanfSyntax::Realises(tau, variables) => tau.formula()?.apply(variables),
            HanfSyntax::AtLeast(1, tau) => counted(Quantifier::Exists, tau)?,
            HanfSyntax::AtLeast(k, tau) => counted(Quantifier::AtLeast(*k), tau)?,
            HanfSyntax::Exactly(k, tau) => counted(Quantifier::Exactly(*k), tau)?,
            HanfSyntax::Not(part) => return self.signed(*part, !holds),
            syntax @ (HanfSyntax::And(parts) | HanfSyntax::Or(parts)) => {
                let is_and = matches!(syntax, HanfSyntax::And(_)) == holds;
                let parts = parts.iter().map(|&part| self.signed(part, holds));
                return Ok(Signed::join(is_and, parts.collect::<Result<Vec<_>>>()?));
            }
        };
        Ok(Signed::Leaf { formula, holds })
    }
}
