//! From claims to the lines of one proof.
//!
//! Each claim becomes a line outside all blocks, with its variables bound by `∀`. The prover is
//! asked about a claim only once another one is found to need it.

use super::claim::{Aid, Claim, Known, renamed};
use super::lemma::Lemma;
use crate::base::{Budget, Fault, Map, Result};
use crate::logic::{Class, Def, Formula, Name, Quantifier, Signature};
use crate::proof::{Fact, Line, Reason, Rule};
use crate::prove::guided::{self, Access, Approach, Refuted, Task};

/// A claim that the proof has, and the line that states it.
pub struct Section {
    pub lemma: Lemma,
    pub line: usize,
}

pub struct Ledger<'a> {
    claims: &'a [Claim],
    setting: Setting<'a>,
    /// The lines that state each claim, which differ in the order of their variables.
    stated: Map<usize, Vec<Stated>>,
    pub lines: Vec<Line>,
    pub sections: Vec<Section>,
}

/// What all claims have in common.
pub struct Setting<'a> {
    pub class: Class,
    pub signature: &'a Signature,
    /// The variables of what is proved in the end. They are never bound.
    pub fixed: &'a [Name],
    /// For the definitions that were made for the proof.
    pub access: &'a Map<usize, Access>,
    pub budget: &'a Budget,
}

#[derive(Clone)]
struct Stated {
    line: usize,
    variables: Vec<Name>,
}

fn for_all(formula: &Formula, variables: &[Name]) -> Result<Formula> {
    (formula.clone()).quantified_block(Quantifier::Forall, variables, None)
}

impl<'a> Ledger<'a> {
    pub fn new(claims: &'a [Claim], setting: Setting<'a>) -> Self {
        Ledger {
            claims,
            setting,
            stated: Map::default(),
            lines: Vec::new(),
            sections: Vec::new(),
        }
    }

    /// Adds the lines up to that of a claim.
    pub fn prove(&mut self, known: &Known) -> Result<()> {
        self.establish(known.number, &[]).map(drop)
    }

    /// Those of some variables that a claim holds for all values of.
    fn among_variables(&self, statement: &Formula, names: &[Name]) -> Vec<Name> {
        let is_variable =
            |name: &&Name| statement.free().contains(name) && !self.setting.fixed.contains(name);
        names.iter().filter(is_variable).cloned().collect()
    }

    /// A line that states a claim, and binds `last` after all other variables.
    fn establish(&mut self, number: usize, last: &[Name]) -> Result<Stated> {
        let statement = self.claims[number].statement();
        let last = self.among_variables(&statement, last);
        let earlier = self.stated.get(&number).cloned().unwrap_or_default();
        if let Some(fitting) = earlier.iter().find(|own| own.variables.ends_with(&last)) {
            return Ok(fitting.clone());
        }
        let mut variables = self.among_variables(&statement, statement.free());
        variables.retain(|own| !last.contains(own));
        variables.extend(last);
        let line = match earlier.first() {
            Some(stated) => self.restate(&statement, stated, &variables)?,
            None => self.derive(&self.claims[number], &variables)?,
        };
        let stated = Stated { line, variables };
        self.stated.entry(number).or_default().push(stated.clone());
        Ok(stated)
    }

    fn push(&mut self, formula: Formula, reason: Reason) -> usize {
        self.lines.push(Line { formula, reason });
        self.lines.len() - 1
    }

    /// The line that a rule gives from an earlier one. With no names, that is the earlier one.
    fn apply(
        &mut self,
        line: usize,
        rule: fn(Vec<Name>) -> Rule,
        names: Vec<Name>,
        then: Formula,
    ) -> usize {
        if names.is_empty() {
            return line;
        }
        let fact = Fact {
            rule: rule(names),
            given: vec![self.lines[line].formula.clone()],
            then: then.clone(),
        };
        let from = vec![line];
        let facts = vec![fact];
        self.push(then, Reason::Follows { from, facts })
    }

    /// Opens a block in which the statement fails, and gives the line that says so.
    fn deny(&mut self, statement: &Formula, variables: &[Name]) -> Result<usize> {
        let supposition = self.push(!for_all(statement, variables)?, Reason::Suppose);
        let denial = !statement.clone();
        Ok(self.apply(supposition, Rule::Witness, variables.into(), denial))
    }

    fn restate(&mut self, statement: &Formula, old: &Stated, variables: &[Name]) -> Result<usize> {
        let denial = self.deny(statement, variables)?;
        let names = old.variables.clone();
        let instance = self.apply(old.line, Rule::Instance, names, statement.clone());
        let from = vec![denial, instance];
        let facts = Vec::new();
        self.push(Formula::truth(false), Reason::Follows { from, facts });
        Ok(self.push(for_all(statement, variables)?, Reason::Discharge))
    }

    fn premise(&self, aid: &Aid) -> Result<Formula> {
        match aid {
            Aid::Use {
                number,
                general,
                renamed: pairs,
            } => {
                let statement = self.claims[*number].statement();
                let general = self.among_variables(&statement, general);
                Ok(renamed(&for_all(&statement, &general)?, pairs))
            }
            Aid::Choose(choice) => Ok(choice.placed.clone()),
            Aid::Step(formula, _) => Ok(formula.clone()),
        }
    }

    fn refute(&self, claim: &Claim, premises: &[Formula]) -> Result<Refuted> {
        let access = |def: &Def| match self.setting.access.get(&def.id()) {
            _ if claim.open.contains(&def.id()) => Access::Open,
            _ if claim.closed.contains(&def.id()) => Access::Sealed,
            Some(Access::Closed) if claim.approach == Approach::Likeness => Access::Open,
            Some(&own) => own,
            None => Access::Open,
        };
        let task = Task {
            premises,
            counts: &claim.counts,
            access: &access,
            approach: claim.approach,
            class: self.setting.class,
            signature: self.setting.signature,
            reserved: self.setting.fixed,
        };
        guided::refute(&task, self.setting.budget)?.ok_or_else(|| {
            let lemma = claim.lemma.title();
            Fault::Limit.error(format!(
                "a step by the lemma “{lemma}” is too hard to prove"
            ))
        })
    }

    fn derive(&mut self, claim: &Claim, variables: &[Name]) -> Result<usize> {
        let statement = claim.statement();
        let mut premises = vec![!statement.clone()];
        for aid in &claim.aids {
            premises.push(self.premise(aid)?);
        }
        let Refuted { used, lines } = self.refute(claim, &premises)?;
        let aids = || used.iter().filter(|&&own| own > 0);
        let mut sources = Map::default();
        for &place in aids() {
            let source = match &claim.aids[place - 1] {
                Aid::Use {
                    number, general, ..
                } => self.establish(*number, general)?,
                Aid::Choose(choice) => self.establish(choice.exists.number, &[])?,
                Aid::Step(..) => continue,
            };
            sources.insert(place, source);
        }

        let denial = self.deny(&statement, variables)?;
        let mut numbers = Vec::from_iter(used.contains(&0).then_some(denial));
        for &place in aids() {
            let premise = premises[place].clone();
            numbers.push(self.aid(&claim.aids[place - 1], sources.remove(&place), premise)?);
        }
        for mut line in lines {
            if let Reason::Follows { from, .. } = &mut line.reason {
                from.iter_mut().for_each(|cited| *cited = numbers[*cited]);
            }
            numbers.push(self.push(line.formula, line.reason));
        }
        let absurd = Formula::truth(false);
        if self.lines.last().is_some_and(|last| last.formula != absurd) {
            let from = numbers.split_off(numbers.len() - 1);
            let facts = Vec::new();
            self.push(absurd, Reason::Follows { from, facts });
        }
        let line = self.push(for_all(&statement, variables)?, Reason::Discharge);
        let lemma = claim.lemma;
        self.sections.push(Section { lemma, line });
        Ok(line)
    }

    /// The line that says the `premise` of an aid. `source` states the claim that it rests on.
    fn aid(&mut self, aid: &Aid, source: Option<Stated>, premise: Formula) -> Result<usize> {
        Ok(match (aid, source) {
            (Aid::Step(_, facts), _) => {
                let from = Vec::new();
                let facts = facts.clone();
                self.push(premise, Reason::Follows { from, facts })
            }
            (Aid::Choose(choice), Some(Stated { line, variables })) => {
                let pebble = vec![choice.pebble.clone()];
                let some = premise.clone().exists(&pebble)?;
                let line = self.apply(line, Rule::Instance, variables, some);
                self.apply(line, Rule::Witness, pebble, premise)
            }
            (
                Aid::Use {
                    general, renamed, ..
                },
                Some(Stated { line, variables }),
            ) => {
                let image = |own: Name| {
                    let pair = renamed.iter().find(|(old, _)| *old == own);
                    pair.map_or(own, |(_, new)| new.clone())
                };
                let names = variables.into_iter().filter(|own| !general.contains(own));
                self.apply(line, Rule::Instance, names.map(image).collect(), premise)
            }
            (_, None) => unreachable!("each claim that is used has been established"),
        })
    }
}
