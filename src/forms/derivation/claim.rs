//! A small claim, with the earlier claims and the hints from which the prover is to get it.

use std::rc::Rc;

use super::lemma::Lemma;
use crate::base::Set;
use crate::logic::{Def, Formula, Name, Syntax};
use crate::proof::{Fact, Rule};
use crate::prove::guided::Approach;

/// That the goal holds for all values of its variables that meet the context.
pub struct Claim {
    pub lemma: Lemma,
    pub goal: Formula,
    /// It takes in the contexts of the claims that this one uses.
    pub context: Vec<Formula>,
    pub aids: Vec<Aid>,
    /// The identities of the definitions that the prover is to look into.
    pub open: Set<usize>,
    /// Those of the user's that it is to keep out of.
    pub closed: Set<usize>,
    pub counts: Vec<Vec<Formula>>,
    pub approach: Approach,
}

/// A claim that is in the ledger.
#[derive(Clone)]
pub struct Known {
    pub number: usize,
    pub context: Rc<[Formula]>,
}

/// A claim `name(x̄) ↔ …`, which the prover applies to each use of the name.
#[derive(Clone)]
pub struct Rewrite {
    pub known: Known,
    pub variables: Vec<Name>,
}

/// Where a pebble goes, and the claim that there is such a place.
pub struct Choice {
    pub pebble: Name,
    pub placed: Formula,
    pub exists: Known,
}

/// A premise for the prover.
pub enum Aid {
    /// An earlier claim about the same variables, but for those that are `renamed`, and for all
    /// values of those that are `general`.
    Use {
        number: usize,
        general: Vec<Name>,
        renamed: Vec<(Name, Name)>,
    },
    /// The pebble is named as its choice says.
    Choose(Rc<Choice>),
    /// An implication that follows from some facts alone.
    Step(Formula, Vec<Fact>),
}

/// The definition that a formula is a use of, under its negations.
pub fn named(formula: &Formula) -> Option<&Def> {
    match &formula.unsigned().syntax {
        Syntax::Call(def, _) => Some(def),
        _ => None,
    }
}

/// That the conditions imply the result. Those that are `true` are left out.
pub fn provided(conditions: impl IntoIterator<Item = Formula>, result: Formula) -> Formula {
    let is_proper = |own: &Formula| own.syntax != Syntax::Const(true);
    let conditions: Vec<Formula> = conditions.into_iter().filter(is_proper).collect();
    match conditions.is_empty() {
        true => result,
        false => Formula::and(conditions).implies(result),
    }
}

/// The formula with other names for some free variables. It must not bind the new ones.
pub fn renamed(formula: &Formula, pairs: &[(Name, Name)]) -> Formula {
    let mut pairs = pairs.to_vec();
    pairs.retain(|(old, _)| formula.free().contains(old));
    if pairs.is_empty() {
        return formula.clone();
    }
    let name = |own: &Name| {
        let pair = pairs.iter().find(|(old, _)| old == own);
        pair.map_or(own, |(_, new)| new).clone()
    };
    let names = |own: &[Name]| own.iter().map(name).collect();
    let part = |own: &Formula| renamed(own, &pairs);
    Formula::from(match &formula.syntax {
        Syntax::Const(value) => Syntax::Const(*value),
        Syntax::Rel(relation, own) => Syntax::Rel(relation.clone(), names(own)),
        Syntax::Call(def, own) => Syntax::Call(def.clone(), names(own)),
        Syntax::Eq(a, b) => Syntax::Eq(name(a), name(b)),
        Syntax::Dist(a, b, radius) => Syntax::Dist(name(a), name(b), *radius),
        Syntax::Not(inner) => Syntax::Not(part(inner)),
        Syntax::And(parts) => Syntax::And(parts.iter().map(part).collect()),
        Syntax::Or(parts) => Syntax::Or(parts.iter().map(part).collect()),
        Syntax::Implies(parts) => Syntax::Implies(parts.each_ref().map(part)),
        Syntax::Iff(parts) => Syntax::Iff(parts.each_ref().map(part)),
        Syntax::Quant(quantifier, variable, ball, body) => {
            let mut ball = ball.clone();
            ball.iter_mut()
                .for_each(|own| own.centre = name(&own.centre));
            let mut inner = pairs.clone();
            inner.retain(|(old, _)| old != variable);
            Syntax::Quant(*quantifier, variable.clone(), ball, renamed(body, &inner))
        }
    })
}

impl Claim {
    pub fn new(lemma: Lemma, goal: Formula) -> Self {
        Claim {
            lemma,
            goal,
            context: Vec::new(),
            aids: Vec::new(),
            open: Set::default(),
            closed: Set::default(),
            counts: Vec::new(),
            approach: Approach::Subject,
        }
    }

    pub fn statement(&self) -> Formula {
        provided(self.context.iter().cloned(), self.goal.clone())
    }

    pub fn by(self, approach: Approach) -> Self {
        Claim { approach, ..self }
    }

    pub fn assuming<'a>(mut self, context: impl IntoIterator<Item = &'a Formula>) -> Self {
        for own in context {
            if !self.context.contains(own) {
                self.context.push(own.clone());
            }
        }
        self
    }

    /// The claim must itself show these, where the claims so far have them in their contexts.
    pub fn discharging<'a>(mut self, context: impl IntoIterator<Item = &'a Formula>) -> Self {
        for own in context {
            self.context.retain(|other| other != own);
        }
        self
    }

    /// Lets the prover unfold the formulas that are names.
    pub fn opening<'a>(mut self, names: impl IntoIterator<Item = &'a Formula>) -> Self {
        self.open
            .extend(names.into_iter().filter_map(named).map(Def::id));
        self
    }

    pub fn closing<'a>(mut self, names: impl IntoIterator<Item = &'a Formula>) -> Self {
        self.closed
            .extend(names.into_iter().filter_map(named).map(Def::id));
        self
    }

    /// Assumes some names, and lets the prover unfold them.
    pub fn reading<'a>(self, names: impl IntoIterator<Item = &'a Formula> + Clone) -> Self {
        self.assuming(names.clone()).opening(names)
    }

    pub fn using<'a>(self, lemmas: impl IntoIterator<Item = &'a Known>) -> Self {
        self.using_for_all(&[], lemmas)
    }

    pub fn using_for_all<'a>(
        mut self,
        general: &[Name],
        lemmas: impl IntoIterator<Item = &'a Known>,
    ) -> Self {
        for known in lemmas {
            self = self.assuming(&*known.context);
            self.aids.push(Aid::Use {
                number: known.number,
                general: general.into(),
                renamed: Vec::new(),
            });
        }
        self
    }

    pub fn rewriting(self, rewrites: &[Rewrite]) -> Self {
        let add = |claim: Claim, own: &Rewrite| claim.using_for_all(&own.variables, [&own.known]);
        rewrites.iter().fold(self, add)
    }

    /// The context of this lemma is not taken in.
    pub fn using_renamed(mut self, known: &Known, renamed: Vec<(Name, Name)>) -> Self {
        self.aids.push(Aid::Use {
            number: known.number,
            general: Vec::new(),
            renamed,
        });
        self
    }

    /// Names pebbles one after the other, before any claim that is used speaks of them.
    pub fn choosing<'a>(mut self, choices: impl IntoIterator<Item = &'a Rc<Choice>>) -> Self {
        let is_naming = |aid: &&Aid| match aid {
            Aid::Use { .. } => false,
            Aid::Choose(_) => true,
            Aid::Step(_, facts) => facts.iter().any(|own| matches!(own.rule, Rule::Witness(_))),
        };
        for choice in choices {
            let place = self.aids.iter().take_while(is_naming).count();
            self.aids.insert(place, Aid::Choose(choice.clone()));
            self = self.discharging([&choice.placed]);
        }
        self
    }

    /// Gives the prover a chain of facts with one premise each. One that names witnesses must come
    /// before all else that speaks of them.
    pub fn stepping(mut self, start: Formula, steps: Vec<(Rule, Formula)>) -> Self {
        let mut facts = Vec::new();
        let mut last = start.clone();
        for (rule, then) in steps {
            let given = vec![std::mem::replace(&mut last, then.clone())];
            facts.push(Fact { rule, given, then });
        }
        self.aids.push(Aid::Step(start.implies(last), facts));
        self
    }

    pub fn by_fact(mut self, fact: Fact) -> Self {
        let formula = provided(fact.given.clone(), fact.then.clone());
        self.aids.push(Aid::Step(formula, vec![fact]));
        self
    }

    pub fn counting(mut self, counts: impl IntoIterator<Item = Vec<Formula>>) -> Self {
        self.counts.extend(counts);
        self
    }
}
