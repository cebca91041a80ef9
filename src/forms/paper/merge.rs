//! A positive combination of normal forms as one, after Schwentick and Barthelmann.
//!
//! A conjunction joins the two lists of pebbles. A disjunction adds two more, which choose the left
//! side by being equal. One element cannot choose the right side, so if there is a disjunction,
//! such structures get their own branch at the top.

use std::collections::hash_map::Entry;

use super::hanf::{Form, Forms, HanfSyntax};
use super::{cost, counting_sentences, type_formulas};
use crate::base::{Fault, Map, Result};
use crate::forms::explain::step::Step;
use crate::forms::legend::{Duty, Legend, Seat};
use crate::forms::normal_form::NormalForm;
use crate::forms::tuning;
use crate::logic::formula::max_depth;
use crate::logic::names::Fresh;
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};

struct Merge<'a> {
    forms: &'a Forms,
    z: Name,
    fresh: Fresh,
    pebbles: Vec<Name>,
    has_choice: bool,
    legend: Legend,
    tests: Map<Form, Vec<(usize, Def)>>,
}

pub fn convert(forms: &Forms, root: Form, input: &Def) -> Result<(Formula, Legend)> {
    let mut fresh = Fresh::avoiding(input.parameters.iter().cloned());
    let mut merge = Merge {
        forms,
        z: fresh.like("z"),
        fresh,
        pebbles: Vec::new(),
        has_choice: false,
        legend: Legend::default(),
        tests: Map::default(),
    };
    let mut matrix = merge.matrix(root)?;
    if merge.has_choice {
        let [s, t] = ["s", "t"].map(|wish| merge.fresh.like(wish));
        let z = &merge.z;
        let only = Formula::and([
            Formula::eq(&s, &t),
            Formula::eq(z, &s),
            alone(&input.body, z, &mut Map::default())?,
        ]);
        matrix = Formula::or([only, Formula::and([!Formula::eq(&s, &t), matrix])]);
        let duty = Duty::Told("different, unless the structure has only one element");
        let seat = Seat::new(duty, vec![s.clone(), t.clone()], None);
        merge.legend.seats.insert(0, seat);
        merge.pebbles.splice(..0, [s, t]);
    }
    let matrix = matrix.quantified(Quantifier::Forall, &merge.z, None);
    Ok((matrix.exists(&merge.pebbles)?, merge.legend))
}

/// The first counting sentence and the first type-formula, each converted alone.
pub fn examples(forms: &Forms, root: Form, input: &Def) -> Result<Vec<Step>> {
    let (formulas, sentences): (Vec<Form>, Vec<Form>) = forms
        .leaves(root)
        .into_iter()
        .partition(|&leaf| matches!(forms.syntax(leaf), HanfSyntax::Realises(..)));
    let rules = [
        (
            sentences,
            "Lemma 6",
            "counting sentence",
            "Its pebbles are distinct and mark elements of the type: all of them, if \
                 the count is exact.",
        ),
        (
            formulas,
            "Lemma 7",
            "type-formula",
            "It needs no pebbles: z checks each component when it stands on that \
                 component's first centre.",
        ),
    ];
    let mut steps = Vec::new();
    for (leaves, lemma, noun, rule) in rules.iter().filter(|(leaves, ..)| !leaves.is_empty()) {
        let example = NormalForm::new(
            Def::new("first", None, convert(forms, leaves[0], input)?.0)?,
            forms.class,
        )?;
        steps.push(example.step(
            lemma,
            &format!(
                "Each {noun} is converted alone; there are {}, and this is the first. {rule}",
                leaves.len()
            ),
        ));
    }
    Ok(steps)
}

impl Merge<'_> {
    fn new_pebbles(&mut self, count: u64) -> Result<Vec<Name>> {
        if self.pebbles.len() as u64 + count + tuning::MATRIX_DEPTH_RESERVE > u64::from(max_depth())
        {
            return Err(Fault::Limit
                .error(format!(
                    "the result would have about {} pebbles or more",
                    max_depth()
                ))
                .help(cost::ADVICE));
        }
        self.forms.meter.spend(16 + (count * count) as usize)?;
        if count > tuning::MAX_UNRESERVED_PEBBLES {
            self.forms
                .meter
                .budget()
                .reserve(count * count * tuning::BYTES_PER_PEBBLE_PAIR)?;
        }
        let new: Vec<Name> = (0..count).map(|_| self.fresh.numbered("y")).collect();
        self.pebbles.extend_from_slice(&new);
        Ok(new)
    }

    fn matrix(&mut self, form: Form) -> Result<Formula> {
        match self.forms.syntax(form) {
            syntax @ (HanfSyntax::AtLeast(k, tau) | HanfSyntax::Exactly(k, tau)) => {
                let pebbles = self.new_pebbles(*k)?;
                let duty = Duty::Count {
                    least: 0,
                    are_all: false,
                };
                let kind = tau.formula()?.apply(std::slice::from_ref(&self.z));
                self.legend
                    .seats
                    .push(Seat::new(duty, pebbles.clone(), Some(kind)));
                let is_exact = matches!(syntax, HanfSyntax::Exactly(..));
                counting_sentences::matrix(tau, is_exact, &pebbles, &self.z)
            }
            HanfSyntax::Realises(tau, variables) => {
                self.forms.meter.spend(tau.size().pow(2))?;
                let tests = match self.tests.entry(form) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(type_formulas::tests(tau)?),
                };
                Ok(type_formulas::matrix(tests, variables, &self.z))
            }
            HanfSyntax::And(parts) => Ok(Formula::and(
                parts
                    .iter()
                    .map(|&part| self.matrix(part))
                    .collect::<Result<Vec<_>>>()?,
            )),
            HanfSyntax::Or(parts) => self.choice(parts),
            HanfSyntax::Not(_) => unreachable!("the form is positive"),
        }
    }

    fn choice(&mut self, parts: &[Form]) -> Result<Formula> {
        if parts.len() < 2 {
            return parts
                .first()
                .map_or(Ok(Formula::truth(false)), |&only| self.matrix(only));
        }
        self.has_choice = true;
        let pair = self.new_pebbles(2)?;
        let duty = Duty::Told("choose a true side of a disjunction: equal for the left one");
        self.legend.seats.push(Seat::new(duty, pair.clone(), None));
        let (left, right) = parts.split_at(parts.len() / 2);
        let equal = || Formula::eq(&pair[0], &pair[1]);
        Ok(Formula::or([
            Formula::and([equal(), self.choice(left)?]),
            Formula::and([!equal(), self.choice(right)?]),
        ]))
    }
}

/// `formula` on a structure whose only element is z.
fn alone(formula: &Formula, z: &Name, defs: &mut Map<usize, Def>) -> Result<Formula> {
    let mut parts = formula
        .syntax
        .parts()
        .iter()
        .map(|part| alone(part, z, defs))
        .collect::<Result<Vec<_>>>()?;
    Ok(match &formula.syntax {
        Syntax::Const(value) => Formula::truth(*value),
        Syntax::Rel(name, variables) => {
            Syntax::Rel(name.clone(), vec![z.clone(); variables.len()]).into()
        }
        Syntax::Eq(..) | Syntax::Dist(..) => Formula::truth(true),
        Syntax::Not(_) => !parts.remove(0),
        Syntax::And(_) => Formula::and(parts),
        Syntax::Or(_) => Formula::or(parts),
        Syntax::Implies(_) => parts.remove(0).implies(parts.remove(0)),
        Syntax::Iff(_) => parts.remove(0).iff(parts.remove(0)),
        Syntax::Quant(Quantifier::Forall, ..) => parts.remove(0),
        Syntax::Quant(quantifier, ..) => match quantifier.range() {
            (1, _) => parts.remove(0),
            (0, Some(0)) => !parts.remove(0),
            (least, _) => Formula::truth(least == 0),
        },
        Syntax::Call(def, _) => {
            if !defs.contains_key(&def.id()) {
                let read = Def::new(
                    &format!("{}_alone", def.name),
                    Some(vec![z.clone()]),
                    alone(&def.body, z, defs)?,
                )?;
                defs.insert(def.id(), read);
            }
            defs[&def.id()].formula()
        }
    })
}
