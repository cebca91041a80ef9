//! The elements that satisfy a local term with one variable, as a bit set.
//!
//! Connectives work on whole words, and a distance to a set is one breadth-first search. A
//! quantifier is tested at each element, unless its witnesses or its labels are rare.

use std::sync::Arc;

use rayon::prelude::*;

use super::batch::{self, Batch, Fit, members};
use super::compile::Compiler;
use super::program::{Literal, Loop, Range, Slot};
use super::tuning;
use crate::base::error::attempt;
use crate::base::{Map, Result, Set};
use crate::structure::{Bits, Element, Relation};
use crate::term::measure;
use crate::term::node::{Ball, CENTRE, Count, FALSE, Op, TRUE, Term, Terms, Var};

/// The unary relations of a term that few elements have.
struct RareLabels {
    labelled: Bits,
    /// The term where it sees no such element.
    far: Term,
}

impl<'a> Compiler<'a> {
    /// The elements that satisfy a term whose only variable is `variable`.
    pub fn set(&self, term: Term, variable: Var) -> Result<Arc<Bits>> {
        let term = self.arena.rename(term, variable, CENTRE)?;
        let size = self.structure.size();
        let node = self.arena.node(term);
        self.sets.get(term, || {
            self.arena.meter.budget().check()?;
            Ok(Arc::new(match node.op {
                _ if term.is_negated() => self.set(!term, CENTRE)?.complement(size),
                Op::True => Bits::full(size),
                Op::And(ref parts) => {
                    let mut all = Bits::full(size);
                    for &part in parts {
                        for (word, other) in all.0.iter_mut().zip(&self.set(part, CENTRE)?.0) {
                            *word &= other;
                        }
                    }
                    all
                }
                Op::Count(Count {
                    threshold: 1,
                    variable,
                    ball: Some(ball),
                    body,
                }) if !self.arena.mentions(body, CENTRE) => {
                    let witnesses = self.set(body, variable)?;
                    let budget = self.arena.meter.budget();
                    batch::spread(self.structure.gaifman(), &witnesses, ball.radius, budget)?
                }
                Op::Count(count) if let Some(set) = self.beside_witnesses(count)? => set,
                Op::Count(count) if let Some(set) = self.around_witnesses(count)? => set,
                Op::Rel(ref name, _)
                    if let Some(Relation::Set(set)) = self.structure.relation(name) =>
                {
                    set.clone()
                }
                Op::Count(_) if let Some(set) = self.near_rare_labels(term)? => set,
                _ => self.sieve(&self.direct(term)?, &[])?,
            }))
        })
    }

    /// The size of the `set` of a term, or `enough` if it is larger. A short search among the first
    /// elements may spare the pass over all.
    pub fn count_up_to(&self, term: Term, variable: Var, enough: u64) -> Result<u64> {
        let arena = self.arena;
        let term = arena.rename(term, variable, CENTRE)?;
        let tries = self.structure.size() / tuning::ELEMENTS_PER_TRY;
        if arena.node(term).height > 0
            && enough <= tries as u64
            && !self.sets.has(&term)
            && arena.node(self.rare_labels(term)?.far).height > 0
            && self.has_early(term, enough, tries)?
        {
            return Ok(enough);
        }
        Ok(enough.min(self.set(term, CENTRE)?.count() as u64))
    }

    /// Whether `enough` of the first elements are seen to satisfy a term.
    fn has_early(&self, term: Term, enough: u64, tries: usize) -> Result<bool> {
        let compiler = self.pointwise();
        let first = Loop {
            slot: compiler.slot(CENTRE),
            range: Range::Listed((0..tries as Element).collect()),
            tests: vec![compiler.literal(term)?],
        };
        let mut frame = compiler.frames()();
        // Nested quantifiers share nothing here, so they could cost more than the pass.
        frame.allow(self.structure.size() as u64);
        let mut found = 0;
        frame.each(&first, |_| {
            found += 1;
            found < enough
        });
        Ok(attempt(frame.finish(found >= enough))?.unwrap_or(false))
    }

    /// The centres at which `∃y` holds, if one guard is all that joins y to them: the image of the
    /// witnesses.
    fn beside_witnesses(&self, count: Count) -> Result<Option<Bits>> {
        let arena = self.arena;
        if count.threshold != 1 || count.ball.is_some_and(|ball| ball.radius == 0) {
            return Ok(None);
        }
        let (joining, own): (Terms, Terms) = arena
            .conjuncts(count.body)
            .into_iter()
            .partition(|&part| arena.mentions(part, CENTRE));
        match joining[..] {
            [atom] if let Some(guard) = self.guard(atom, CENTRE) => {
                let witnesses = self.set(arena.and(own)?, count.variable)?;
                batch::image(guard.rows, &witnesses, arena.meter.budget()).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The centres at which a count holds, by walking the balls of its witnesses. That is done if
    /// they are rare. It pays sooner around a hub, where each centre's own ball would be large.
    fn around_witnesses(&self, count: Count) -> Result<Option<Bits>> {
        let arena = self.arena;
        let size = self.structure.size();
        let Some(ball) = count.ball else {
            return Ok(None);
        };
        let y = CENTRE.next();
        let (own, others): (Terms, Terms) = arena
            .conjuncts(arena.open(&count, y)?)
            .into_iter()
            .partition(|&part| !arena.mentions(part, CENTRE));
        let witnesses = self.set(arena.and(own)?, y)?;
        let rarity = size / witnesses.count().max(1);
        let is_around_hub =
            || ball.radius > 1 && self.structure.gaifman().degree() > tuning::HUB_DEGREE;
        if rarity < tuning::RARE_WITNESSES
            && (rarity < tuning::RARE_WITNESSES_AROUND_HUB || !is_around_hub())
        {
            return Ok(None);
        }
        let around = Ball { centre: y, ..ball };
        let centres = self.range(CENTRE, Some(around), arena.and(others)?)?;
        let slot = self.slot(y);
        let mut frame = self.frames()();
        let mut found = Map::<Element, u64>::default();
        let mut enough = Bits::new(size);
        for witness in witnesses.iter() {
            frame.slots[slot] = witness;
            frame.each(&centres, |frame| {
                let centre = frame.slots[centres.slot];
                let so_far = found.entry(centre).or_default();
                *so_far += 1;
                if *so_far == count.threshold {
                    enough.insert(centre);
                }
                true
            });
        }
        frame.finish(Some(enough))
    }

    fn rare_labels(&self, term: Term) -> Result<RareLabels> {
        let arena = self.arena;
        let size = self.structure.size();
        let mut labels = Set::default();
        let mut labelled = Bits::new(size);
        for part in arena.below(term, |_| true) {
            if let &[variable] = arena.node(part).op.variables() {
                let set = self.set(part, variable)?;
                if set.count() * tuning::RARE_WITNESSES <= size {
                    labels.insert(part);
                    labelled.add_all(&set);
                }
            }
        }
        let far = arena.replace(term, &|part| Ok(labels.contains(&part).then_some(FALSE)))?;
        Ok(RareLabels { labelled, far })
    }

    /// The set of a quantifier that has one value wherever no rare label is within its reach. It is
    /// tested only near those labels.
    fn near_rare_labels(&self, term: Term) -> Result<Option<Bits>> {
        let arena = self.arena;
        let RareLabels { labelled, far } = self.rare_labels(term)?;
        let has_no_ball = |part: Term| arena.as_sentence(part).is_some();
        if far.positive() != TRUE || arena.below(term, |_| true).into_iter().any(has_no_ball) {
            return Ok(None);
        }
        let reach = measure::radius(arena, term);
        let graph = self.structure.gaifman();
        let near = batch::spread(graph, &labelled, reach, arena.meter.budget())?;
        let (test, wanted) = self.direct(term)?;
        let exceptions = self.sieve_among(near, &(test, wanted != (far == TRUE)), &[])?;
        Ok(Some(match far {
            TRUE => exceptions.complement(self.structure.size()),
            _ => exceptions,
        }))
    }

    /// The elements that pass a test when they are the centre, and other variables have the `given`
    /// values.
    pub fn sieve(&self, test: &Literal<'a>, given: &[(Var, Element)]) -> Result<Bits> {
        self.sieve_among(Bits::full(self.structure.size()), test, given)
    }

    fn sieve_among(
        &self,
        mut set: Bits,
        test: &Literal<'a>,
        given: &[(Var, Element)],
    ) -> Result<Bits> {
        let slot = self.slot(CENTRE);
        let given: Vec<(Slot, Element)> = given
            .iter()
            .map(|&(v, element)| (self.slot(v), element))
            .collect();
        let frames = self.frames();
        let budget = self.arena.meter.budget();
        let fit = given
            .is_empty()
            .then(|| Fit::of_test(self.structure, slot, test))
            .flatten();
        let sift = |(share, words): (usize, &mut [u64])| {
            if words.iter().all(|&word| word == 0) {
                return Ok(());
            }
            let first = share * tuning::WORDS_PER_THREAD;
            let candidates: Vec<u64> = words.iter_mut().map(std::mem::take).collect();
            let elements = members(first, &candidates);
            let mut keep = |a: Element| words[a as usize / 64 - first] |= 1 << (a % 64);
            if let Some(fit) = fit {
                return Batch::new(fit, budget).sift(elements, test, keep);
            }
            let mut frame = frames();
            for &(slot, element) in &given {
                frame.slots[slot] = element;
            }
            for element in elements {
                frame.slots[slot] = element;
                if frame.passes(test) {
                    keep(element);
                }
            }
            frame.finish(())
        };
        if set.0.len() <= tuning::WORDS_PER_THREAD {
            sift((0, &mut set.0))
        } else {
            set.0
                .par_chunks_mut(tuning::WORDS_PER_THREAD)
                .enumerate()
                .try_for_each(sift)
        }?;
        Ok(set)
    }
}
