//! The claims that a term is the formula that was written for it, from the writer's log.
//!
//! The writer first polishes a term: it folds the user's definitions in, and factors. Each change
//! of a quantifier there is a claim about its terms. Then it spells the term out, at times over
//! other variables. So each quantifier that it wrote is a claim about a name, for all arguments.

use std::cell::RefCell;

use itertools::Itertools;

use super::claim::{Claim, Known, Rewrite, named, renamed};
use super::deriver::{BOTH, Deriver};
use super::lemma::Lemma;
use crate::base::{Map, Result, Set};
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};
use crate::prove::guided::Access;
use crate::term::arena::Memo;
use crate::term::node::{CENTRE, Term, Var};
use crate::term::write::log::{Log, Meaning, Rewriting, Subject, Writing};

/// How a name of the proof was written.
#[derive(PartialEq)]
enum Spelling<'a> {
    /// The equivalence of the name of a quantifier with its formula.
    Leaf(Formula),
    /// With its formula about the centre.
    Kind(Term, Formula),
    Label(&'a Meaning),
}

pub struct Rewriter<'a> {
    deriver: &'a Deriver<'a>,
    log: &'a Log,
    /// The writer's names for the variables that no scope has.
    fixed: &'a Map<Var, Name>,
    /// By each quantifier that they change.
    rewritings: Map<Term, Vec<Rewriting>>,
    /// By the identity of a definition of the proof.
    spellings: Map<usize, Vec<Spelling<'a>>>,
    polishings: Memo<Rewriting, Known>,
    /// By a definition, and the place of the spelling among its own.
    rewrites: RefCell<Map<(usize, usize), Option<Rewrite>>>,
}

impl<'a> Rewriter<'a> {
    pub fn new(deriver: &'a Deriver<'a>, log: &'a Log, fixed: &'a Map<Var, Name>) -> Result<Self> {
        let mut rewriter = Rewriter {
            deriver,
            log,
            fixed,
            rewritings: Map::default(),
            spellings: Map::default(),
            polishings: Memo::default(),
            rewrites: RefCell::default(),
        };
        let mut seen = Set::default();
        for own in log
            .rewritings
            .borrow()
            .iter()
            .filter(|&own| seen.insert(own.clone()))
        {
            let leaves = match own {
                Rewriting::Rebuilt { leaf, .. } => std::slice::from_ref(leaf),
                Rewriting::Joined { leaves, .. } => leaves,
            };
            for &leaf in leaves {
                rewriter
                    .rewritings
                    .entry(leaf)
                    .or_default()
                    .push(own.clone());
            }
        }
        for writing in &log.writings {
            rewriter.enter(writing)?;
        }
        let mut labels: Vec<&Meaning> = log.labels.values().collect();
        labels.retain(|label| {
            log.redefinitions
                .iter()
                .any(|own| own.meaning.twin == label.twin)
        });
        labels.sort_by_key(|label| (label.twin, label.term));
        for label in labels {
            rewriter.add(
                &deriver.speller.as_name(label.term)?,
                Spelling::Label(label),
            );
        }
        Ok(rewriter)
    }

    fn add(&mut self, name: &Formula, spelling: Spelling<'a>) {
        if let Some(def) = named(name) {
            let known = self.spellings.entry(def.id()).or_default();
            if !known.contains(&spelling) {
                known.push(spelling);
            }
        }
    }

    fn enter(&mut self, writing: &Writing) -> Result<()> {
        let deriver = self.deriver;
        let formula = writing.formula.clone();
        let mut equations = Vec::new();
        match (writing.subject, &writing.formula.syntax) {
            (Subject::Kind(kind), _) => {
                let [centre] = deriver.all(CENTRE);
                let pairs = writing.scope.last().map(|(_, own)| (own.clone(), centre));
                let spelling = Spelling::Kind(kind, renamed(&formula, pairs.as_slice()));
                self.add(&deriver.speller.as_name(kind)?, spelling);
            }
            (
                Subject::Quantifier(leaf),
                Syntax::Quant(Quantifier::Exactly(k), name, ball, body),
            ) => {
                let arena = deriver.arena;
                let own = arena.as_count(leaf).expect("it is a quantifier");
                for k in [*k, k + 1] {
                    let leaf = arena.count(k, own.variable, own.ball, own.body, name)?;
                    let bound = Quantifier::AtLeast(k);
                    equations.push((leaf, body.clone().quantified(bound, name, ball.clone())));
                }
            }
            (
                Subject::Quantifier(leaf),
                Syntax::Quant(Quantifier::Forall | Quantifier::AtMost(_), ..),
            ) => {
                equations.push((leaf, !formula));
            }
            (Subject::Quantifier(leaf) | Subject::StandIn(leaf), _) => {
                equations.push((leaf, formula))
            }
        }
        for (leaf, formula) in equations {
            self.enter_leaf(leaf, &formula, &writing.scope)?;
        }
        Ok(())
    }

    fn enter_leaf(&mut self, leaf: Term, formula: &Formula, scope: &[(Var, Name)]) -> Result<()> {
        let deriver = self.deriver;
        let name = deriver.formula(leaf)?;
        let Syntax::Call(def, arguments) = &name.syntax else {
            return Ok(());
        };
        let places = deriver.speller.places(arguments.len());
        let mut variables = deriver.arena.node(leaf).free.to_vec();
        variables.extend(deriver.arena.constants(leaf));
        let mut pairs = Vec::new();
        for variable in variables {
            let scoped = scope.iter().rfind(|(own, _)| *own == variable);
            let written = scoped.map(|(_, own)| own).or(self.fixed.get(&variable));
            let own = deriver.speller.name(variable);
            let place = arguments.iter().position(|other| *other == own);
            pairs.extend(
                written
                    .cloned()
                    .zip(place.map(|place| places[place].clone())),
            );
        }
        let goal = def.apply(&places).iff(renamed(formula, &pairs));
        self.add(&name, Spelling::Leaf(goal));
        Ok(())
    }

    /// The claim that a term which the writer was given equals a formula that is made of what it
    /// wrote for that and the other `roots`.
    pub fn is_written(&self, term: Term, formula: Formula, roots: &[Term]) -> Result<Known> {
        let goal = self.deriver.formula(term)?.iff(formula);
        let roots = [roots, &[term]].concat();
        let claim = self.following(Claim::new(Lemma::Logic, goal), &roots)?;
        Ok(self.deriver.add(claim))
    }

    /// Gives a claim all that the writer did with some terms.
    fn following(&self, claim: Claim, terms: &[Term]) -> Result<Claim> {
        let (lemmas, leaves) = self.polished(terms)?;
        let leaves = leaves.into_iter().map(|own| self.deriver.formula(own));
        let leaves = Formula::and(leaves.collect::<Result<Vec<_>>>()?);
        Ok(claim.using(&lemmas).rewriting(&self.spelt(&leaves)?))
    }

    // Polishing

    /// The claims on each change of the outermost quantifiers of some terms, and on each change of
    /// what those became. Also all the leaves on the way.
    fn polished(&self, terms: &[Term]) -> Result<(Vec<Known>, Vec<Term>)> {
        let arena = self.deriver.arena;
        let mut lemmas = Vec::new();
        let mut leaves = Vec::new();
        let mut seen = Set::default();
        let mut followed = Set::default();
        let mut stack = terms.to_vec();
        while let Some(term) = stack.pop() {
            for leaf in arena
                .leaves(term)
                .into_iter()
                .filter(|&own| seen.insert(own))
            {
                arena.meter.step()?;
                leaves.push(leaf);
                let changes = self.rewritings.get(&leaf).into_iter().flatten();
                for change in changes.filter(|&own| followed.insert(own)) {
                    let (Rewriting::Rebuilt { image, .. } | Rewriting::Joined { image, .. }) =
                        change;
                    stack.push(*image);
                    lemmas.push(
                        self.polishings
                            .get(change.clone(), || self.change(change))?,
                    );
                }
            }
        }
        Ok((lemmas, leaves))
    }

    fn change(&self, change: &Rewriting) -> Result<Known> {
        let deriver = self.deriver;
        let arena = deriver.arena;
        Ok(deriver.add(match change {
            &Rewriting::Rebuilt { leaf, body, image } => {
                let count = arena.as_count(leaf).expect("it is a quantifier");
                let name = deriver.formula(leaf)?;
                Claim::new(Lemma::Logic, name.clone().iff(deriver.formula(image)?))
                    .opening([&name])
                    .opening(&deriver.new_outer_leaves(image, &[body])?)
                    .using_for_all(
                        &deriver.all(count.variable),
                        &self.polished(&[count.body])?.0,
                    )
            }
            Rewriting::Joined { leaves, image } => {
                let names = leaves.iter().map(|&own| deriver.formula(own));
                let names = names.collect::<Result<Vec<_>>>()?;
                let goal = Formula::or(names.clone()).iff(deriver.formula(*image)?);
                let joined = deriver.new_outer_leaves(*image, &[])?;
                Claim::new(Lemma::Logic, goal)
                    .opening(&names)
                    .opening(&joined)
            }
        }))
    }

    // Spelling

    /// The claims on how the names in a formula were written, and those in the names that are
    /// always unfolded.
    fn spelt(&self, formula: &Formula) -> Result<Vec<Rewrite>> {
        let access = || self.deriver.speller.access.borrow();
        let is_open = |def: &Def| access().get(&def.id()) == Some(&Access::Open);
        let mut found = Vec::new();
        for def in formula.definitions(&is_open) {
            found.extend(self.rewrites_of(&def)?);
        }
        Ok(found)
    }

    fn rewrites_of(&self, def: &Def) -> Result<Vec<Rewrite>> {
        let mut found = Vec::new();
        if let Syntax::Quant(Quantifier::AtLeast(k), _, Some(ball), body) = &def.body.syntax
            && body.syntax == Syntax::Const(true)
        {
            let radii = [k - 1, *k].map(|own| own.min(ball.radius));
            for (place, narrow) in radii.into_iter().dedup().enumerate() {
                let rewrite = || self.deriver.full_ball(*k, ball.radius, narrow);
                found.extend(self.once((def.id(), place), rewrite)?);
            }
            return Ok(found);
        }
        let spellings = self.spellings.get(&def.id()).into_iter().flatten();
        for (place, spelling) in spellings.enumerate() {
            let rewrite = || {
                Ok(self.deriver.rewrite(match spelling {
                    Spelling::Leaf(goal) => {
                        let claim = Claim::new(Lemma::Logic, goal.clone());
                        (claim.opening([&def.formula()])).rewriting(&self.spelt(&def.body)?)
                    }
                    Spelling::Kind(kind, formula) => {
                        let goal = self.deriver.speller.as_name(*kind)?.iff(formula.clone());
                        self.following(Claim::new(Lemma::Logic, goal), &[*kind])?
                    }
                    Spelling::Label(label) => self.label(label)?,
                }))
            };
            found.extend(self.once((def.id(), place), rewrite)?);
        }
        Ok(found)
    }

    /// Nothing while it is being made: a kind may be written as a label with the same name.
    fn once(
        &self,
        key: (usize, usize),
        make: impl FnOnce() -> Result<Rewrite>,
    ) -> Result<Option<Rewrite>> {
        if let Some(known) = self.rewrites.borrow().get(&key) {
            return Ok(known.clone());
        }
        self.rewrites.borrow_mut().insert(key, None);
        let rewrite = Some(make()?);
        self.rewrites.borrow_mut().insert(key, rewrite.clone());
        Ok(rewrite)
    }

    fn label(&self, label: &Meaning) -> Result<Claim> {
        let deriver = self.deriver;
        let mut redefinitions = self.log.redefinitions.iter();
        let source = redefinitions.find(|own| own.meaning.twin == label.twin);
        let source = source.expect("only such labels were entered");
        let call = source.def.apply(&deriver.speller.names(&label.parameters));
        let mut claim = Claim::new(Lemma::Logic, deriver.speller.as_name(label.term)?.iff(call));
        for direction in BOTH {
            claim = claim.using(&deriver.is_merged(label.term, source.meaning.term, direction)?);
        }
        self.following(claim, &[source.meaning.term])
    }
}
