//! Finds the user's definitions in a term, and puts an atom in the place of each use.
//!
//! A definition is, up to sign, a conjunction. It is used wherever its conjuncts, over distinct
//! variables, stand among those of one conjunction. Some may be missing there, if the conjunction
//! around it or the ball of the quantifier says them already. Beside `z = p`, a
//! quantifier may speak of z in the place of p.

use std::cmp::Reverse;

use super::log::{Log, Meaning};
use crate::base::{Map, Result, Set};
use crate::logic::{Def, Name};
use crate::term::arena::Arena;
use crate::term::measure;
use crate::term::node::{CENTRE, Op, Term, Terms, Var, Vars};

/// The open variable for the first parameter of each label. No term to be written has one so high.
const FIRST_PARAMETER: u32 = 1 << 30;

/// One local form of a user's definition.
#[derive(Clone)]
pub struct Label {
    pub def: Def,
    /// The form, over the `parameters`.
    pub term: Term,
    pub parameters: Vars,
    /// Its body may use the labels of a lower rank.
    pub rank: usize,
    /// The first label that can be written for this one anywhere.
    pub twin: usize,
    /// The parameters on which a ball is centred. They cannot be constants.
    centres: Vars,
    /// The conjuncts of the form without its sign, those with most variables first.
    conjuncts: Terms,
    /// The relation that stands for it.
    relation: Name,
}

impl Label {
    pub fn meaning(&self) -> Meaning {
        Meaning {
            term: self.term,
            parameters: self.parameters.clone(),
            twin: self.twin,
        }
    }
}

#[derive(Default)]
pub struct Labels {
    all: Vec<Label>,
    by_relation: Map<Name, usize>,
}

/// What renaming leaves as it is.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    is_negated: bool,
    height: u32,
    size: u64,
    relation: Option<Name>,
}

impl Outline {
    fn of(arena: &Arena, term: Term) -> Self {
        let node = arena.node(term);
        Outline {
            is_negated: term.is_negated(),
            height: node.height,
            size: node.size,
            relation: match &node.op {
                Op::Rel(name, _) => Some(name.clone()),
                _ => None,
            },
        }
    }
}

impl Labels {
    /// Adds that `def` means `term`, whose free variables are the `arguments`.
    pub fn add(
        &mut self,
        arena: &Arena,
        def: &Def,
        rank: usize,
        arguments: &[Var],
        mut term: Term,
    ) -> Result<()> {
        let parameters: Vars = (FIRST_PARAMETER..)
            .map(Var::Open)
            .take(arguments.len())
            .collect();
        for (&argument, &parameter) in arguments.iter().zip(&parameters) {
            term = arena.rename(term, argument, parameter)?;
        }
        let node = arena.node(term);
        let is_own = |label: &Label| label.def.id() == def.id();
        let is_known = |label: &Label| is_own(label) && label.term == term;
        if node.free != parameters || node.op.parts().is_empty() || self.all.iter().any(is_known) {
            return Ok(());
        }
        let radius = |term| -> Result<u64> {
            let about_centre = arena.rename(term, parameters[0], CENTRE)?;
            Ok(measure::radius(arena, about_centre))
        };
        let mut twin = self.all.len();
        for label in self.all.iter().filter(|label| is_own(label)) {
            if parameters.len() == 1 && radius(label.term)? == radius(term)? {
                twin = label.twin;
            }
        }
        let below = arena.below(term, |_| true).into_iter();
        let centres = below.filter_map(|part| Some(arena.as_count(part)?.ball?.centre));
        let mut conjuncts = arena.conjuncts(term.positive());
        conjuncts.sort_by_key(|&part| Reverse(arena.node(part).free.len()));
        // No relation of a user has a line break in its name.
        let relation = Name::from(format!("\n{}", self.all.len()));
        self.by_relation.insert(relation.clone(), self.all.len());
        self.all.push(Label {
            def: def.clone(),
            term,
            centres: centres.filter(|v| parameters.contains(v)).collect(),
            parameters,
            rank,
            twin,
            conjuncts,
            relation,
        });
        Ok(())
    }

    /// The label that a relation stands for.
    pub fn meaning(&self, relation: &Name) -> Option<&Label> {
        self.by_relation.get(relation).map(|&i| &self.all[i])
    }

    pub fn meanings(&self) -> Map<Name, Meaning> {
        let entry = |label: &Label| (label.relation.clone(), label.meaning());
        self.all.iter().map(entry).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.all.iter().any(|label| *label.def.name == *name)
    }

    /// `term` with an atom for each use of a label below `rank`. Larger labels go first.
    pub fn fold(&self, arena: &Arena, term: Term, rank: usize, log: &Log) -> Result<Term> {
        let mut labels: Vec<&Label> = self.all.iter().filter(|label| label.rank < rank).collect();
        if labels.is_empty() {
            return Ok(term);
        }
        labels.sort_by_key(|label| Reverse((arena.node(label.term).size, label.rank)));
        let conjuncts = labels.iter().flat_map(|label| &label.conjuncts);
        let mut folding = Folding {
            arena,
            outlines: conjuncts.map(|&part| Outline::of(arena, part)).collect(),
            labels,
            log,
            memo: Map::default(),
        };
        folding.fold(term, &[])
    }
}

struct Folding<'a> {
    arena: &'a Arena,
    labels: Vec<&'a Label>,
    log: &'a Log,
    /// Those of all their conjuncts.
    outlines: Set<Outline>,
    memo: Map<(Term, Terms), Term>,
}

/// The first conjuncts of a label as they were found, and the argument for each of their
/// parameters.
#[derive(Clone, Default)]
struct Use {
    found: Terms,
    arguments: Vec<(Var, Var)>,
}

impl Use {
    fn argument(&self, parameter: Var) -> Option<Var> {
        let mut pairs = self.arguments.iter();
        pairs.find(|pair| pair.0 == parameter).map(|pair| pair.1)
    }
}

impl Folding<'_> {
    /// A term that equals `term` where the `facts` hold.
    fn fold(&mut self, term: Term, facts: &[Term]) -> Result<Term> {
        if self.arena.node(term).op.parts().is_empty() {
            return Ok(term);
        }
        let key = (term.positive(), Terms::from_slice(facts));
        let folded = match self.memo.get(&key) {
            Some(&known) => known,
            None => {
                let mut best = self.conjunction(term.positive(), facts)?;
                if let Some(other) = self.about_variable(term.positive())? {
                    let other = self.fold(other, facts)?;
                    if self.arena.node(other).size < self.arena.node(best).size {
                        best = other;
                    }
                }
                best
            }
        };
        self.memo.insert(key, folded);
        Ok(folded.signed(!term.is_negated()))
    }

    /// A conjunction with `z = p`, with z for p in those parts that have a quantifier.
    fn about_variable(&self, term: Term) -> Result<Option<Term>> {
        let arena = self.arena;
        let parts = arena.conjuncts(term);
        for &equation in parts.iter().filter(|part| !part.is_negated()) {
            if let Op::Dist([variable, constant], 0) = arena.node(equation).op
                && !variable.is_constant()
                && constant.is_constant()
            {
                let other = arena.rebuild(term, |part| match arena.node(part).height {
                    0 => Ok(part),
                    _ => arena.rename(part, constant, variable),
                })?;
                if other != term {
                    return Ok(Some(other));
                }
            }
        }
        Ok(None)
    }

    fn conjunction(&mut self, term: Term, facts: &[Term]) -> Result<Term> {
        let arena = self.arena;
        let mut rest = arena.conjuncts(term);
        arena.meter.spend(rest.len())?;
        let mut candidates = rest.clone();
        candidates.retain(|part| self.outlines.contains(&Outline::of(arena, *part)));
        let mut leaves = candidates.clone();
        leaves.retain(|part| arena.node(*part).op.is_leaf());
        let mut parts = Terms::new();
        if !candidates.is_empty() {
            candidates.extend_from_slice(facts);
            for label in &self.labels {
                for found in self.uses(label, &candidates)? {
                    parts.extend(self.take(label, &found, &mut rest)?);
                }
            }
        }
        for part in rest {
            // Only leaves serve as facts, and no leaf is told one: so no two parts lean on each
            // other.
            parts.push(match arena.as_count(part) {
                Some(count) if part == term => {
                    let within = count
                        .ball
                        .map(|ball| arena.dist(count.variable, ball.centre, ball.radius))
                        .transpose()?;
                    let body = self.fold(count.body, within.as_slice())?;
                    let image = arena.rebuild(part, |_| Ok(body))?;
                    self.log.rebuilt(part, body, image);
                    image
                }
                Some(_) => self.fold(part, &[])?,
                None => self.fold(part, &leaves)?,
            });
        }
        arena.and(parts)
    }

    /// The atom for a use, if enough of it is still among the `rest`. That is then taken out.
    fn take(&self, label: &Label, found: &Use, rest: &mut Terms) -> Result<Option<Term>> {
        let arena = self.arena;
        let size = |parts: &[Term]| {
            let sizes = parts.iter().map(|&part| arena.node(part).size);
            sizes.fold(0, u64::saturating_add)
        };
        let mut own = found.found.clone();
        own.retain(|part| rest.contains(part));
        let is_atom = own.len() == 1 && arena.node(own[0]).op.parts().is_empty();
        if is_atom || size(&own).saturating_mul(2) < size(&found.found) {
            return Ok(None);
        }
        rest.retain(|part| !own.contains(part));
        let parameters = label.parameters.iter();
        let mut arguments: Vars = parameters.filter_map(|&v| found.argument(v)).collect();
        // On graphs a binary relation would be taken for symmetric.
        if arguments.len() == 2 {
            arguments.push(arguments[0]);
        }
        let atom = arena.rel(&label.relation, arguments)?;
        for part in own {
            let position = arena.node(part).position.get();
            arena.node(atom).position.update(|own| own.min(position));
        }
        Ok(Some(atom.signed(!label.term.is_negated())))
    }

    /// Each way to find all conjuncts of `label` among the `candidates`.
    fn uses(&self, label: &Label, candidates: &[Term]) -> Result<Vec<Use>> {
        let mut uses = vec![Use::default()];
        for &conjunct in &label.conjuncts {
            let outline = Outline::of(self.arena, conjunct);
            let mut longer = Vec::new();
            for &part in candidates {
                if !uses.is_empty() && Outline::of(self.arena, part) == outline {
                    for shorter in &uses {
                        longer.extend(self.extend(label, shorter, conjunct, part)?);
                    }
                }
            }
            uses = longer;
        }
        // Of `adj(z,y)` and `adj(y,z)`, that with the outer variable in front is taken.
        uses.sort_by_key(|found| match found.argument(label.parameters[0]) {
            Some(Var::Bound(height)) => (1, u32::MAX - height),
            Some(Var::Open(i)) => (0, i),
            Some(Var::Constant(i)) => (2, i),
            None => (3, 0),
        });
        Ok(uses)
    }

    /// Each way to go on from `shorter` so that `conjunct` becomes `part`.
    fn extend(&self, label: &Label, shorter: &Use, conjunct: Term, part: Term) -> Result<Vec<Use>> {
        let arena = self.arena;
        arena.meter.step()?;
        let parameters = arena.node(conjunct).free.clone();
        let mut variables = arena.node(part).free.clone();
        variables.extend(arena.constants(part));
        if variables.len() != parameters.len() {
            return Ok(Vec::new());
        }
        let mut ways = vec![shorter.clone()];
        for &parameter in &parameters {
            if let Some(argument) = shorter.argument(parameter) {
                ways.retain(|_| variables.contains(&argument));
                continue;
            }
            for way in std::mem::take(&mut ways) {
                for &variable in &variables {
                    let is_taken = way.arguments.iter().any(|pair| pair.1 == variable);
                    let is_barred = variable.is_constant() && label.centres.contains(&parameter);
                    if !is_taken && !is_barred {
                        let mut way = way.clone();
                        way.arguments.push((parameter, variable));
                        ways.push(way);
                    }
                }
            }
        }
        let mut found = Vec::new();
        for mut way in ways {
            // The heights agree, so no binder of the conjunct captures a variable of the part.
            let mut pairs = way.arguments.iter();
            if pairs.try_fold(conjunct, |term, pair| arena.rename(term, pair.0, pair.1))? == part {
                way.found.push(part);
                found.push(way);
            }
        }
        Ok(found)
    }
}
