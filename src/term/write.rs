//! Terms back into formulas that a person would have written.
//!
//! A use of one of the user's definitions gets its name (`labels`), and what parts share is said
//! once (`factor`). Then `∀`, `∨`, `→`, `↔` and exact counts are recovered (`connective`), binders
//! get the user's names, and a part that is large and repeated becomes a named formula.

mod connective;
mod factor;
mod labels;
pub mod log;

use std::cmp::min_by_key;

use self::labels::{Label, Labels};
use self::log::{Log, Redefinition, Subject, Writing};
use super::arena::Arena;
use super::node::{self, CENTRE, Op, TRUE, Term, Var, Vars};
use super::piece::{Piece, pieces};
use super::tuning::{FACTORING_STEPS, LEAST_NAMED_SIZE, MAX_SHOWN_ARGUMENTS, NAMING_STEPS};
use crate::base::{Map, Result, Set};
use crate::logic::names::{self, Fresh};
use crate::logic::{Ball, Def, Formula, Name, Quantifier, Syntax};

/// The definition made for a shape, and the variables that it takes.
struct NamedPart {
    def: Def,
    variables: Vec<Var>,
    /// The same with its parameters listed, if `def` hides them and a later use has others.
    listed: Option<Def>,
}

impl NamedPart {
    fn call(&mut self, arguments: &[Name]) -> Result<Formula> {
        let def = &self.def;
        if !def.bare || *arguments == def.parameters {
            return Ok(def.apply(arguments));
        }
        let listed = match self.listed.take() {
            Some(listed) => listed,
            None => Def::new(&def.name, Some(def.parameters.clone()), def.formula())?,
        };
        Ok(self.listed.insert(listed).apply(arguments))
    }
}

/// A name that was asked for, and the shape, with its sign, that it stands for.
struct Christened {
    name: Name,
    shape: Term,
}

struct StandIn {
    sentence: Formula,
    /// Whether it is still to be given a name.
    wants_name: bool,
}

pub struct TermWriter<'a> {
    arena: &'a Arena,
    /// The name of each variable in scope, innermost last.
    scope: Vec<(Var, Name)>,
    /// The names of the constants, and of any open variables that are free throughout.
    fixed: Map<Var, Name>,
    reserved: Set<Name>,
    labels: Labels,
    /// The definitions made so far for the user's names, by the `twin` of their labels.
    redefined: Map<usize, Def>,
    /// What is written for each term that was given.
    polished: Map<Term, Term>,
    /// Whether the part being written lies in the premise of an implication.
    is_in_premise: bool,
    /// The shapes that deserve a name, and the definitions made for them so far.
    repeated: Set<Term>,
    defs: Map<Term, NamedPart>,
    /// The shapes that are met over a bound variable, so that their names must show arguments.
    moving: Set<Term>,
    christened: Map<Term, Christened>,
    fresh: Fresh,
    sizes: Map<Term, u64>,
    /// The atoms that stand for sentences made elsewhere.
    stand_ins: Map<Term, StandIn>,
    log: Log,
}

impl<'a> TermWriter<'a> {
    pub fn new(arena: &'a Arena, fixed: Map<Var, Name>) -> Self {
        TermWriter {
            arena,
            scope: Vec::new(),
            reserved: fixed.values().cloned().collect(),
            fixed,
            labels: Labels::default(),
            redefined: Map::default(),
            polished: Map::default(),
            is_in_premise: false,
            repeated: Set::default(),
            defs: Map::default(),
            moving: Set::default(),
            christened: Map::default(),
            fresh: Fresh::default(),
            sizes: Map::default(),
            stand_ins: Map::default(),
            log: Log::default(),
        }
    }

    /// What has been done so far.
    pub fn take_log(&mut self) -> Log {
        self.log.labels = self.labels.meanings();
        std::mem::take(&mut self.log)
    }

    fn note(&mut self, subject: Subject, formula: Formula) -> Formula {
        self.log.writings.push(Writing {
            subject,
            formula: formula.clone(),
            scope: self.scope.clone(),
        });
        formula
    }

    /// Parts that equal `term` get the name of `def`. `arguments` are the open variables for its
    /// parameters. It is defined again in terms of the names of a lower `rank`.
    pub fn recognise(
        &mut self,
        def: &Def,
        rank: usize,
        arguments: &[Var],
        term: Term,
    ) -> Result<()> {
        self.labels.add(self.arena, def, rank, arguments, term)
    }

    /// Gives a constant its name.
    pub fn fix(&mut self, constant: Var, name: Name) {
        self.reserved.insert(name.clone());
        self.fixed.insert(constant, name);
    }

    /// A term whose open variables have the names in `scope`. No part of it is newly named.
    pub fn part_in(&mut self, scope: Vec<(Var, Name)>, term: Term) -> Result<Formula> {
        let outer = std::mem::replace(&mut self.scope, scope);
        let formula = self.part(term);
        self.scope = outer;
        formula
    }

    /// The names that no bound variable may take.
    pub fn reserved(&self) -> Vec<Name> {
        self.reserved.iter().cloned().collect()
    }

    /// What a term about the centre says of `variable`. If it `is_shared`, it is an atom or a name.
    pub fn kind(&mut self, kind: Term, variable: &Name, is_shared: bool) -> Result<Formula> {
        let polished = self.polished(kind)?;
        self.repeated
            .extend(is_shared.then_some(polished.positive()));
        self.scope.push((CENTRE, variable.clone()));
        let formula = self.formula(kind);
        let formula = formula.map(|own| self.note(Subject::Kind(kind), own));
        self.scope.pop();
        formula
    }

    /// Lets an atom stand for a sentence, which may get a name.
    pub fn stand_in(&mut self, atom: Term, sentence: Formula, is_named: bool) {
        let sentence = self.note(Subject::StandIn(atom), sentence);
        self.stand_ins.insert(
            atom,
            StandIn {
                sentence,
                wants_name: is_named,
            },
        );
    }

    /// Whether `term` is written as an atom or as one of the user's names, up to its sign.
    pub fn is_atomic(&mut self, term: Term) -> Result<bool> {
        let polished = self.polished(term)?;
        Ok(self.arena.node(polished).op.parts().is_empty())
    }

    /// Has `term` written as a name from now on. It gets one from `name` if it has none yet.
    pub fn christen(&mut self, term: Term, name: impl FnOnce() -> Name) -> Result<()> {
        let polished = self.polished(term)?;
        let shape = self.shape(polished)?;
        self.repeated.insert(shape.positive());
        let entry = self.christened.entry(shape.positive());
        entry.or_insert_with(|| Christened {
            name: name(),
            shape,
        });
        Ok(())
    }

    pub fn formula(&mut self, term: Term) -> Result<Formula> {
        self.survey(&[term])?;
        self.part(term)
    }

    /// Finds what deserves a name in some terms, which `part` then writes one by one.
    pub fn survey(&mut self, terms: &[Term]) -> Result<()> {
        let polished = terms.iter().map(|&term| self.polished(term));
        let polished = polished.collect::<Result<_>>()?;
        self.find_repeated(polished)
    }

    pub fn part(&mut self, term: Term) -> Result<Formula> {
        let term = self.polished(term)?;
        self.write(term)
    }

    fn polished(&mut self, term: Term) -> Result<Term> {
        let polished = match self.polished.get(&term.positive()) {
            Some(&known) => known,
            None => {
                self.log.roots.push(term);
                self.polish(term.positive(), usize::MAX)?
            }
        };
        self.polished.insert(term.positive(), polished);
        Ok(polished.signed(!term.is_negated()))
    }

    /// `term` with the user's names below `rank`, and factored. A pass that takes too long is left
    /// out.
    fn polish(&self, term: Term, rank: usize) -> Result<Term> {
        let arena = self.arena;
        let name = |term| -> Result<Term> {
            let work = || self.labels.fold(arena, term, rank, &self.log);
            Ok(arena.meter.within(NAMING_STEPS, work)?.unwrap_or(term))
        };
        let factor = |term| -> Result<Term> {
            let work = || factor::factor(arena, term, &self.log);
            Ok(arena.meter.within(FACTORING_STEPS, work)?.unwrap_or(term))
        };
        let named = factor(name(term)?)?;
        if self.labels.is_empty() {
            return Ok(named);
        }
        // Factoring may take a definition apart, or bring its parts together.
        let gathered = factor(name(factor(term)?)?)?;
        Ok(min_by_key(named, gathered, |&term| arena.node(term).size))
    }

    fn find_repeated(&mut self, mut stack: Vec<Term>) -> Result<()> {
        let mut uses = Set::default();
        while let Some(term) = stack.pop() {
            let node = self.arena.node(term);
            if node.op.parts().is_empty() {
                continue;
            }
            let shape = self.shape(term)?.positive();
            if !node.free.iter().all(|v| self.fixed.contains_key(v)) {
                self.moving.insert(shape);
            }
            if uses.insert(shape) {
                stack.extend(
                    pieces(self.arena, term.positive())
                        .iter()
                        .flat_map(Piece::terms),
                );
            } else if self.size(shape) >= LEAST_NAMED_SIZE {
                self.repeated.insert(shape);
            }
        }
        Ok(())
    }

    /// `term` over the lowest open variables, so that parts which differ only in their variables
    /// have one shape.
    fn shape(&self, term: Term) -> Result<Term> {
        let free = self.arena.node(term).free.clone();
        free.iter().zip(0..).try_fold(term, |term, (&v, i)| {
            self.arena.rename(term, v, Var::Open(i))
        })
    }

    fn size(&mut self, term: Term) -> u64 {
        if let Some(&known) = self.sizes.get(&term.positive()) {
            return known;
        }
        let node = self.arena.node(term);
        let own = if matches!(node.op, Op::Count(_)) {
            8
        } else {
            2 * node.op.variables().len() as u64 + 1
        };
        let size = pieces(self.arena, term)
            .iter()
            .flat_map(Piece::terms)
            .fold(own, |size, part| size.saturating_add(self.size(part)));
        self.sizes.insert(term.positive(), size);
        size
    }

    fn name(&self, variable: Var) -> Name {
        let inner = self
            .scope
            .iter()
            .rev()
            .find(|(v, _)| *v == variable)
            .map(|(_, name)| name);
        inner.unwrap_or_else(|| &self.fixed[&variable]).clone()
    }

    fn write(&mut self, term: Term) -> Result<Formula> {
        self.arena.meter.step()?;
        let node = self.arena.node(term);
        if !self.is_named(term)? {
            return self.spell(term);
        }
        let shape = self.shape(term)?;
        let christened = self.christened.get(&shape.positive());
        let meant = christened.map_or(shape.positive(), |own| own.shape);
        if !self.defs.contains_key(&shape.positive()) {
            let made = self.define(meant, &node.free)?;
            self.defs.insert(shape.positive(), made);
        }
        let variables = &self.defs[&shape.positive()].variables;
        let actual = |&v: &Var| {
            self.name(if let Var::Open(i) = v {
                node.free[i as usize]
            } else {
                v
            })
        };
        let arguments: Vec<Name> = variables.iter().map(actual).collect();
        let named = self.defs.get_mut(&shape.positive());
        let call = named.expect("it was made above").call(&arguments)?;
        Ok(if shape == meant { call } else { !call })
    }

    /// Whether `term` is written as a generated name.
    fn is_named(&self, term: Term) -> Result<bool> {
        Ok(!self.repeated.is_empty()
            && !self.arena.node(term).op.parts().is_empty()
            && self.repeated.contains(&self.shape(term)?.positive()))
    }

    /// The definition for a shape that was first met over the variables `met`, and the variables
    /// that it takes.
    fn define(&mut self, shape: Term, met: &Vars) -> Result<NamedPart> {
        let mut variables: Vec<Var> = (0..met.len() as u32).map(Var::Open).collect();
        let mut scope: Vec<(Var, Name)> = Vec::new();
        for (&v, &actual) in variables.iter().zip(met) {
            let is_taken = |name: &str| {
                self.reserved.contains(name) || scope.iter().any(|(_, other)| **other == *name)
            };
            let own = self.fixed.get(&actual).cloned();
            let name = own.unwrap_or_else(|| names::variable(&self.name(actual), is_taken));
            scope.push((v, name));
        }
        let outer = std::mem::replace(&mut self.scope, scope);
        let body = self.afresh(|writer| writer.spell(shape))?;
        variables.extend(self.arena.constants(shape));
        let is_fixed = met.iter().all(|v| self.fixed.contains_key(v))
            && !self.moving.contains(&shape.positive());
        let bare = variables.is_empty() || (is_fixed && variables.len() > MAX_SHOWN_ARGUMENTS);
        if bare {
            variables.sort_by_key(|&v| self.name(v));
        }
        let parameters = (!bare).then(|| variables.iter().map(|&v| self.name(v)).collect());
        self.scope = outer;
        let letters = ["α", "β", "γ", "δ", "ε", "η", "θ", "ξ"].into_iter();
        let mut letters = letters.filter(|letter| !self.labels.has_name(letter));
        let lettered = self
            .defs
            .keys()
            .filter(|own| !self.christened.contains_key(own));
        let christened = self.christened.get(&shape.positive());
        let name = match (christened, letters.nth(lettered.count())) {
            (Some(own), _) => own.name.clone(),
            (None, Some(letter)) => self.fresh.like(letter),
            (None, None) => self.fresh.numbered("α"),
        };
        Ok(NamedPart {
            def: Def::new(&name, parameters, body)?,
            variables,
            listed: None,
        })
    }

    /// The user's definition in the local form of `label`.
    fn redefine(&mut self, label: &Label) -> Result<Def> {
        if let Some(known) = self.redefined.get(&label.twin) {
            return Ok(known.clone());
        }
        let parameters = label.def.parameters.clone();
        let scope = label.parameters.iter().copied().zip(parameters.clone());
        let outer = std::mem::replace(&mut self.scope, scope.collect());
        let term = self.polish(label.term, label.rank)?;
        self.find_repeated(vec![term])?;
        let body = self.afresh(|writer| writer.spell(term))?;
        self.scope = outer;
        let def = Def::new(&self.fresh.like(&label.def.name), Some(parameters), body)?;
        self.redefined.insert(label.twin, def.clone());
        self.log.redefinitions.push(Redefinition {
            meaning: label.meaning(),
            def: def.clone(),
        });
        Ok(def)
    }

    /// Writes a part that does not count as lying in a premise.
    fn afresh(&mut self, write: impl FnOnce(&mut Self) -> Result<Formula>) -> Result<Formula> {
        let outer = std::mem::take(&mut self.is_in_premise);
        let formula = write(self);
        self.is_in_premise = outer;
        formula
    }

    /// Writes the top of `term` out, even if it has a name.
    fn spell(&mut self, term: Term) -> Result<Formula> {
        let node = self.arena.node(term);
        let positive = !term.is_negated();
        let names: Vec<Name> = node.op.variables().iter().map(|&v| self.name(v)).collect();
        let atom: Formula = match &node.op {
            Op::True => return Ok(Formula::truth(positive)),
            _ if let Some(StandIn {
                sentence,
                wants_name,
            }) = self.stand_ins.get_mut(&term.positive()) =>
            {
                if std::mem::take(wants_name) {
                    *sentence =
                        Def::new(&self.fresh.numbered("σ"), None, sentence.clone())?.formula();
                }
                sentence.clone()
            }
            Op::Rel(name, _) => match self.labels.meaning(name).cloned() {
                Some(label) => self
                    .redefine(&label)?
                    .apply(&names[..label.parameters.len()]),
                None => Syntax::Rel(name.clone(), names).into(),
            },
            Op::Dist(_, 0) => Formula::eq(&names[0], &names[1]),
            Op::Dist(_, radius) => Syntax::Dist(names[0].clone(), names[1].clone(), *radius).into(),
            Op::And(_) => return self.connective(term),
            Op::Count(count) => {
                let is_atom = !count.body.is_negated()
                    && matches!(self.arena.node(count.body).op, Op::Rel(..));
                return match (positive, count.threshold) {
                    (true, 1) => self.quantifier(Quantifier::Exists, term),
                    (true, k) => self.quantifier(Quantifier::AtLeast(k), term),
                    (false, 1) if is_atom => Ok(!self.quantifier(Quantifier::Exists, term)?),
                    (false, 1) => self.quantifier(Quantifier::Forall, term),
                    (false, k) => self.quantifier(Quantifier::AtMost(k - 1), term),
                };
            }
        };
        Ok(if positive { atom } else { !atom })
    }

    fn quantifier(&mut self, quantifier: Quantifier, term: Term) -> Result<Formula> {
        let node = self.arena.node(term);
        let Op::Count(count) = &node.op else {
            unreachable!("only quantifiers come here")
        };
        let ball = count.ball.map(|node::Ball { centre, radius }| Ball {
            centre: self.name(centre),
            radius,
        });
        let is_taken = |name: &str| {
            self.reserved.contains(name) || self.scope.iter().any(|(_, other)| **other == *name)
        };
        let variable = names::variable(&node.hint, is_taken);
        if let Some(ball) = ball.clone().filter(|_| count.body == TRUE) {
            return Ok(others(quantifier, &variable, ball));
        }
        self.scope.push((count.variable, variable.clone()));
        let body = count.body.signed(quantifier != Quantifier::Forall);
        let body = self.afresh(|writer| writer.write(body))?;
        self.scope.pop();
        let whole = body.quantified(quantifier, &variable, ball);
        Ok(self.note(Subject::Quantifier(term.positive()), whole))
    }
}

/// A count of all elements of a ball, as a count of those beside the centre. A ball with k others
/// has k within distance k, so no wider ball is needed.
fn others(quantifier: Quantifier, variable: &Name, mut ball: Ball) -> Formula {
    let same = Formula::eq(&ball.centre, variable);
    let (quantifier, enough, body) = match quantifier {
        Quantifier::AtLeast(2) => (Quantifier::Exists, 1, !same),
        Quantifier::AtMost(1) => (Quantifier::Forall, 1, same),
        Quantifier::AtLeast(k @ 3..) => (Quantifier::AtLeast(k - 1), k - 1, !same),
        Quantifier::AtMost(k @ 2..) => (Quantifier::AtMost(k - 1), k, !same),
        Quantifier::Exactly(k @ 2..) => (Quantifier::Exactly(k - 1), k, !same),
        _ => unreachable!("the arena knows that a ball has an element"),
    };
    ball.radius = ball.radius.min(enough);
    body.quantified(quantifier, variable, Some(ball))
}
