//! From lemmas that contradict a supposition to the lines of a proof.
//!
//! A lemma is used as soon as its premises are known, so that its line is just its conclusion.
//! Where none is ready, cases are distinguished if that does not repeat much. Failing that, a lemma
//! becomes a conditional line. What is left at the end is propositional, and is learnt clause by
//! clause.

use itertools::Itertools;

use super::core::{self, Switchboard};
use super::lemma::Lemma;
use super::store::{Constant, Id, Literal, Op, Store};
use super::trail::{Cause, Lesson, Trail};
use super::tuning;
use crate::base::error::attempt;
use crate::base::{Budget, Fault, Map, Result, Set};
use crate::proof::Rule;

/// How much work goes into the form of a proof.
#[derive(Clone, Copy, PartialEq)]
pub enum Polish {
    /// Only the checker will read it.
    None,
    /// Each lemma is needed, and there are cases in place of conditional lines.
    ForReaders,
}

pub struct Draft {
    pub formula: Id,
    pub reason: Warrant,
}

/// As `proof::Reason`.
pub enum Warrant {
    Suppose,
    /// With the line of the supposition.
    Discharge(usize),
    Follows(Vec<usize>, Option<Lemma>),
    BothWays(usize, usize),
}

pub struct Arrangement<'a> {
    store: &'a mut Store,
    polish: Polish,
    budget: &'a Budget,
    lines: Vec<Draft>,
    trail: Trail,
    lemmas: Vec<Lemma>,
    /// For polishing, while it has steps left.
    board: Option<Switchboard>,
    /// What the lines outside closed blocks say, each with its first line.
    stated: indexmap::IndexMap<Literal, usize>,
    /// The lines from which a literal follows.
    supports: Map<Literal, Vec<usize>>,
}

/// A supposition, the lemmas that refute it, and those that refute its opposite.
struct Cases {
    supposition: Literal,
    inside: Vec<usize>,
    after: Vec<usize>,
}

impl<'a> Arrangement<'a> {
    pub fn new(store: &'a mut Store, polish: Polish, budget: &'a Budget) -> Self {
        Arrangement {
            store,
            polish,
            budget,
            lines: Vec::new(),
            trail: Trail::new(budget.meter()),
            lemmas: Vec::new(),
            board: None,
            stated: Default::default(),
            supports: Map::default(),
        }
    }

    /// Proves the goal from lemmas that contradict its denial, and gives its line.
    pub fn by_contradiction(&mut self, goal: Id, denial: Id, lemmas: Vec<Lemma>) -> Result<usize> {
        let supposition = self.store.literal(denial);
        self.lemmas = core::needed(self.store, &[supposition], lemmas, self.budget)?;
        self.trail = Trail::new(self.budget.meter());
        self.board = (self.polish == Polish::ForReaders)
            .then(|| Switchboard::new(self.store, &self.lemmas, self.budget, tuning::POLISH_STEPS));
        let start = self.block(supposition, (0..self.lemmas.len()).collect(), 0)?;
        Ok(self.push(goal, Warrant::Discharge(start)))
    }

    /// Derives `false` from premises, which become the first lines.
    pub fn contradict(&mut self, premises: &[Id], lemmas: Vec<Lemma>) -> Result<()> {
        let literals = premises.iter().map(|&own| self.store.literal(own));
        let literals: Vec<Literal> = literals.collect();
        if !lemmas.is_empty() {
            self.lemmas = core::needed(self.store, &literals, lemmas, self.budget)?;
        }
        for literal in literals {
            self.state(literal, Warrant::Suppose)?;
        }
        self.refute((0..self.lemmas.len()).collect(), 0)
    }

    pub fn both_ways(&mut self, formula: Id, there: usize, back: usize) {
        self.push(formula, Warrant::BothWays(there, back));
    }

    /// The lines that the last one rests on.
    pub fn finish(self) -> Vec<Draft> {
        self.finish_with_places().0
    }

    /// The same, and where each stood among all the lines.
    pub fn finish_with_places(self) -> (Vec<Draft>, Vec<usize>) {
        let mut is_needed = vec![false; self.lines.len()];
        is_needed[self.lines.len() - 1] = true;
        for (index, line) in self.lines.iter().enumerate().rev() {
            let cited = match &line.reason {
                _ if !is_needed[index] => Vec::new(),
                Warrant::Suppose => Vec::new(),
                Warrant::Discharge(start) => vec![*start, index - 1],
                Warrant::Follows(from, _) => from.clone(),
                Warrant::BothWays(there, back) => vec![*there, *back],
            };
            for earlier in cited {
                is_needed[earlier] = true;
            }
        }
        let places = is_needed.iter().positions(|&own| own).collect();
        let mut numbers = Vec::new();
        let mut kept = Vec::new();
        for (mut line, is_needed) in self.lines.into_iter().zip(is_needed) {
            numbers.push(kept.len());
            let cited = match &mut line.reason {
                Warrant::Suppose => Vec::new(),
                Warrant::Discharge(start) => vec![start],
                Warrant::Follows(from, _) => from.iter_mut().collect(),
                Warrant::BothWays(there, back) => vec![there, back],
            };
            for earlier in cited {
                *earlier = numbers[*earlier];
            }
            if is_needed {
                kept.push(line);
            }
        }
        (kept, places)
    }

    fn push(&mut self, formula: Id, reason: Warrant) -> usize {
        self.lines.push(Draft { formula, reason });
        self.lines.len() - 1
    }

    /// Adds a line, and draws its consequences.
    fn state(&mut self, literal: Literal, mut reason: Warrant) -> Result<usize> {
        if let Warrant::Follows(from, _) = &mut reason {
            from.sort_unstable();
            from.dedup();
        }
        let formula = self.store.saying(literal);
        let line = self.push(formula, reason);
        self.stated.entry(literal).or_insert(line);
        self.trail.assert(self.store, literal, Cause::Line(line))?;
        Ok(line)
    }

    /// Supposes a literal and derives `false`. Gives the first line.
    fn block(&mut self, supposition: Literal, lemmas: Vec<usize>, depth: usize) -> Result<usize> {
        let time = self.trail.time();
        let stated = self.stated.len();
        let start = self.state(supposition, Warrant::Suppose)?;
        self.refute(lemmas, depth)?;
        self.stated.truncate(stated);
        self.supports.clear();
        self.trail.rewind(time)?;
        Ok(start)
    }

    fn known(&self) -> Vec<Literal> {
        self.stated.keys().copied().collect()
    }

    fn minimised(&mut self, lemmas: Vec<usize>) -> Result<Vec<usize>> {
        let known = self.known();
        match &mut self.board {
            Some(board) => board.minimise(self.store, &known, lemmas),
            None => Ok(lemmas),
        }
    }

    fn refute(&mut self, lemmas: Vec<usize>, depth: usize) -> Result<()> {
        let mut pending = self.minimised(lemmas)?;
        for &lemma in &pending {
            for literal in self.lemmas[lemma].clause(self.store) {
                self.trail.define(self.store, literal.id);
            }
        }
        self.trail.propagate()?;
        while self.trail.clash.is_none() {
            self.budget.check()?;
            pending.retain(|&lemma| {
                let clause = self.lemmas[lemma].clause(self.store);
                !clause
                    .into_iter()
                    .any(|literal| self.trail.value(literal) == Some(true))
            });
            let ready = self.ready(&pending);
            let next = ready
                .iter()
                .find(|&&lemma| self.open_premises(lemma).is_empty());
            let next = next.or_else(|| ready.iter().find(|&&lemma| self.works_backwards(lemma)));
            if let Some(&lemma) = next {
                pending.retain(|&other| other != lemma);
                self.apply(lemma)?;
            } else if let Some(lesson) = self.settle_a_premise(&ready)? {
                self.teach(lesson)?;
            } else if let Some(cases) = self.cases(&pending, &ready, depth)? {
                let start = self.block(cases.supposition, cases.inside, depth + 1)?;
                self.state(!cases.supposition, Warrant::Discharge(start))?;
                pending = self.minimised(cases.after)?;
            } else if !pending.is_empty() {
                self.apply(pending.remove(0))?;
            } else {
                let lesson = self.trail.learn(self.store)?;
                self.teach(
                    lesson.ok_or_else(|| {
                        Fault::Internal.error("the prover lost its contradiction")
                    })?,
                )?;
            }
        }
        let clash = self.trail.clash.expect("the loop has ended");
        let mut literals = self.trail.premises(clash.literal, clash.cause);
        literals.push(!clash.literal);
        let mut from = self.support_of_all(&literals)?;
        if let Cause::Line(line) = clash.cause {
            from.push(line);
            from.sort_unstable();
        }
        let absurd = self.store.or([]);
        if self.lines.last().is_none_or(|line| line.formula != absurd) {
            self.push(absurd, Warrant::Follows(from, None));
        }
        Ok(())
    }

    /// The lemmas that speak of no witness which is yet to be named.
    fn ready(&self, pending: &[usize]) -> Vec<usize> {
        let witnesses = pending
            .iter()
            .flat_map(|&lemma| self.lemmas[lemma].witnesses());
        let unnamed: Set<Constant> = witnesses.copied().collect();
        let is_ready = |&lemma: &usize| {
            let lemma = &self.lemmas[lemma];
            let mut constants = lemma.constants(self.store);
            constants.all(|constant| {
                !unnamed.contains(&constant) || lemma.witnesses().contains(&constant)
            })
        };
        pending.iter().copied().filter(is_ready).collect()
    }

    fn open_premises(&self, lemma: usize) -> Vec<Literal> {
        let given = self.lemmas[lemma]
            .given
            .iter()
            .map(|&given| self.store.literal(given));
        let mut open: Vec<Literal> = given
            .filter(|&given| self.trail.value(given).is_none())
            .collect();
        open.dedup();
        open
    }

    /// Whether its conclusion is known to be false, and one premise is open. A witness must be
    /// named before anything is known of it.
    fn works_backwards(&self, lemma: usize) -> bool {
        let then = self.store.literal(self.lemmas[lemma].then);
        self.lemmas[lemma].witnesses().is_empty()
            && self.trail.value(then) == Some(false)
            && self.open_premises(lemma).len() == 1
    }

    /// Adds the line that a lemma gives: its conclusion, a denied premise, or an implication.
    fn apply(&mut self, number: usize) -> Result<()> {
        let lemma = self.lemmas[number].clone();
        let open = self.open_premises(number);
        let then = self.store.literal(lemma.then);
        let mut from = Vec::new();
        for &given in &lemma.given {
            let given = self.store.literal(given);
            if !open.contains(&given) {
                // A premise is shown before it is used, unless it is only a name.
                let is_shown = lemma.rule != Rule::Definition;
                from.extend(self.cite(given, is_shown)?);
            }
        }
        let line = if open.is_empty() {
            then
        } else if self.works_backwards(number) {
            from.extend(self.cite(!then, false)?);
            !open[0]
        } else {
            let conditions: Vec<Id> = open
                .into_iter()
                .map(|given| self.store.saying(given))
                .collect();
            let condition = self.store.and(conditions);
            let then = self.store.saying(then);
            self.store.implies(condition, then).being(true)
        };
        self.state(line, Warrant::Follows(from, Some(lemma)))
            .map(drop)
    }

    /// One line from which a known literal follows; if it `is_shown`, one that says it.
    fn cite(&mut self, literal: Literal, is_shown: bool) -> Result<Vec<usize>> {
        let from = self.support(literal)?;
        if self.stated.contains_key(&literal) || (from.len() <= 1 && !is_shown) {
            return Ok(from);
        }
        Ok(vec![self.state(literal, Warrant::Follows(from, None))?])
    }

    /// The lines from which a known literal follows. Where they are many, atoms on the way get
    /// lines of their own.
    fn support(&mut self, literal: Literal) -> Result<Vec<usize>> {
        if let Some(&line) = self.stated.get(&literal) {
            return Ok(vec![line]);
        }
        if let Some(known) = self.supports.get(&literal) {
            return Ok(known.clone());
        }
        let premises = self.trail.premises(literal, self.trail.cause(literal));
        let from = self.support_of_all(&premises)?;
        if from.len() > tuning::MAX_SILENT_PREMISES
            && !matches!(self.store.op(literal.id), Op::Join(..))
        {
            return Ok(vec![self.state(literal, Warrant::Follows(from, None))?]);
        }
        self.supports.insert(literal, from.clone());
        Ok(from)
    }

    fn support_of_all(&mut self, literals: &[Literal]) -> Result<Vec<usize>> {
        let mut from = Vec::new();
        for &literal in literals {
            from.extend(self.support(literal)?);
        }
        from.sort_unstable();
        from.dedup();
        Ok(from)
    }

    fn teach(&mut self, lesson: Lesson) -> Result<()> {
        let from = self.support_of_all(&lesson.because)?;
        let parts: Vec<Id> = lesson
            .clause
            .into_iter()
            .map(|literal| self.store.saying(literal))
            .collect();
        let line = self.store.or(parts);
        self.state(self.store.literal(line), Warrant::Follows(from, None))
            .map(drop)
    }

    /// The first open premises of these lemmas.
    fn candidates(&self, ready: &[usize]) -> Vec<Literal> {
        let mut seen = Set::default();
        let open = ready.iter().flat_map(|&lemma| self.open_premises(lemma));
        open.filter(|premise| seen.insert(premise.id))
            .take(tuning::CASE_CANDIDATES)
            .collect()
    }

    /// The value of an open premise, if the other value leads straight to a contradiction.
    fn settle_a_premise(&mut self, ready: &[usize]) -> Result<Option<Lesson>> {
        if self.board.is_some() {
            for premise in self.candidates(ready) {
                for trial in [!premise, premise] {
                    if let Some(lesson) = self.trail.refute(self.store, trial)? {
                        return Ok(Some(lesson));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The distinction of cases that repeats the fewest lemmas, if those are few.
    fn cases(&mut self, pending: &[usize], ready: &[usize], depth: usize) -> Result<Option<Cases>> {
        if depth >= tuning::MAX_CASE_DEPTH || self.board.is_none() {
            return Ok(None);
        }
        let size = |cases: &Cases| cases.inside.len() + cases.after.len();
        let mut found = Vec::new();
        for premise in self.candidates(ready) {
            let Some(cases) = attempt(self.cases_on(premise, pending))? else {
                self.board = None;
                break;
            };
            found.extend(cases);
        }
        let most = pending.len() + pending.len() / tuning::LEMMAS_PER_REPETITION + 2;
        Ok(found
            .into_iter()
            .min_by_key(size)
            .filter(|cases| size(cases) <= most))
    }

    fn cases_on(&mut self, premise: Literal, pending: &[usize]) -> Result<Option<Cases>> {
        let known = self.known();
        let board = self.board.as_mut().expect("the caller has looked");
        let mut core =
            |literal: Literal| board.core(self.store, &[&known[..], &[literal]].concat(), pending);
        let (Some(with), Some(without)) = (core(premise)?, core(!premise)?) else {
            return Ok(None);
        };
        // The shorter case goes into the block, and the other goes on at this depth.
        Ok(Some(if with.len() <= without.len() {
            Cases {
                supposition: premise,
                inside: with,
                after: without,
            }
        } else {
            Cases {
                supposition: !premise,
                inside: without,
                after: with,
            }
        }))
    }
}
