//! The two directions of stage 2, for the matrix of one layout.
//!
//! Wherever the pebbles lie, the rules of a group make its tests err only on the safe side, so the
//! matrix implies the localized term. Where they lie as `groups` says, the tests are exact and the
//! rules hold, so the term implies the matrix.
//!
//! See "Groups and their rules", "The sentinel" and "Sentences without a test" in docs/lemmas.md.

use std::rc::Rc;

use super::claim::{Choice, Claim, Known, provided};
use super::counts::surplus;
use super::deriver::{BOTH, Deriver, Direction};
use super::groups::Marking;
use super::lemma::Lemma;
use crate::base::{Map, Result};
use crate::forms::bsnf::layout::{Demand, Inlined, Zero};
use crate::forms::bsnf::origin::Placed;
use crate::logic::Formula;
use crate::term::arena::Memo;
use crate::term::node::{CENTRE, Term, Var};

/// A threshold of a kind, in one polarity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Use {
    kind: Term,
    threshold: u64,
    is_positive: bool,
}

/// Where the pebbles of one kind go.
struct Seating<'a> {
    /// Nothing for two pebbles that keep off the sentinel.
    marking: Option<Marking<'a>>,
    /// The choices that the claims of the marking do not tell all about.
    flags: Vec<Rc<Choice>>,
}

pub struct Stage2<'a> {
    deriver: &'a Deriver<'a>,
    placed: &'a Placed,
    /// A name for "the matrix holds at all z".
    holds: &'a Formula,
    /// A name for "there are two elements".
    two: &'a Formula,
    /// The counting sentence for each kind and threshold.
    sentences: Map<(Term, u64), Term>,
    /// By the leaf, its direction, and whether the matrix is what is given.
    leaves: Memo<(Term, Direction, bool), Known>,
    seatings: Map<Term, Seating<'a>>,
    /// For each use, that its test is exact and its rule holds.
    exact: Memo<Use, Known>,
}

impl<'a> Stage2<'a> {
    pub fn new(
        deriver: &'a Deriver<'a>,
        placed: &'a Placed,
        holds: &'a Formula,
        two: &'a Formula,
    ) -> Result<Self> {
        let arena = deriver.arena;
        let mut sentences = Map::default();
        for &part in placed.walked.keys() {
            if let Some(count) = arena.as_sentence(part) {
                sentences.insert((arena.open(&count, CENTRE)?, count.threshold), part);
            }
        }
        Ok(Stage2 {
            deriver,
            placed,
            holds,
            two,
            sentences,
            leaves: Memo::default(),
            seatings: Map::default(),
            exact: Memo::default(),
        })
    }

    fn walked(&self, term: Term) -> Term {
        self.placed.walked[&term.positive()].signed(!term.is_negated())
    }

    fn sentence(&self, kind: Term, threshold: u64) -> Result<Formula> {
        self.deriver.formula(self.sentences[&(kind, threshold)])
    }

    fn test(&self, kind: Term, threshold: u64) -> Result<Formula> {
        self.deriver.formula(self.placed.tests[&kind][&threshold])
    }

    /// The first pebbles that mark elements of a kind.
    fn first(&self, kind: Term, count: u64) -> &[Var] {
        let size = self.placed.layout.demands[&kind].size;
        &self.placed.pebbles[&kind][..size.min(count) as usize]
    }

    /// The claims that give `term` with tests as its image, under the matrix if it `is_given`, and
    /// otherwise in the intended placement.
    fn walks(&self, term: Term, direction: Direction, is_given: bool) -> Result<Vec<Known>> {
        (self.deriver).leafwise(term, direction, |leaf, direction, _| {
            if self.walked(leaf) == leaf {
                return Ok(None);
            }
            let claim = || self.walk(leaf, direction, is_given);
            self.leaves
                .get((leaf, direction, is_given), claim)
                .map(Some)
        })
    }

    fn walk(&self, leaf: Term, direction: Direction, is_given: bool) -> Result<Known> {
        let deriver = self.deriver;
        let count = deriver
            .arena
            .as_count(leaf)
            .expect("an atom stays as it is");
        let image = self.walked(leaf);
        let claim = Claim::new(Lemma::Logic, deriver.link(leaf, image, direction)?);
        let name = deriver.formula(leaf)?;
        if count.ball.is_some() {
            let lemmas = self.walks(count.body, direction, is_given)?;
            let claim = claim
                .opening([&name])
                .opening(&deriver.new_outer_leaves(image, &[self.walked(count.body)])?)
                .using_for_all(&deriver.all(count.variable), &lemmas);
            return Ok(deriver.add(claim));
        }
        let own = Use {
            kind: deriver.arena.open(&count, CENTRE)?,
            threshold: count.threshold,
            is_positive: (direction == Direction::Back) == is_given,
        };
        Ok(deriver.add(if is_given {
            let lemmas = self.walks(own.kind, direction, true)?;
            let claim = claim.opening([&name]).using([&self.is_safe(own)?]);
            claim.using_for_all(&deriver.all(CENTRE), &lemmas)
        } else {
            claim.using([&self.is_exact(own)?])
        }))
    }

    // The matrix implies the term

    /// Under the matrix, a test errs only on the safe side about its kind, as that is written.
    fn is_safe(&self, own: Use) -> Result<Known> {
        let deriver = self.deriver;
        let Use {
            kind, threshold, ..
        } = own;
        let demand = &self.placed.layout.demands[&kind];
        let test = self.test(kind, threshold)?;
        let is_of_kind = deriver.formula(self.walked(kind))?;
        let all = deriver.elements(CENTRE, is_of_kind.clone());
        let enough = (&all, threshold);
        let (rule, claim) = if own.is_positive {
            let first = self.first(kind, threshold.max(demand.low));
            let marks = deriver.is_among(CENTRE, first).implies(is_of_kind);
            let rule = provided(
                [test.clone()],
                Formula::and([deriver.are_distinct(first), marks]),
            );
            let under = (&deriver.under(first), first.len() as u64);
            let claim = Claim::new(Lemma::Groups, provided([test], all.at_least(threshold)))
                .using([&deriver.many_under(first)?])
                .counting(surplus(&[under], &[enough]));
            (rule, claim)
        } else {
            let first = self.first(kind, threshold.min(demand.high) - 1);
            let rule =
                is_of_kind.implies(Formula::or([test.clone(), deriver.is_among(CENTRE, first)]));
            let under = (&deriver.under(first), first.len() as u64 + 1);
            let claim = Claim::new(Lemma::Groups, all.at_least(threshold).implies(test));
            match first {
                [] => (rule, claim),
                _ => {
                    let claim = claim.using([&deriver.few_under(first)?]);
                    (rule, claim.counting(surplus(&[enough], &[under])))
                }
            }
        };
        let rule = deriver.add(Claim::new(Lemma::Logic, rule).reading([self.holds]));
        Ok(deriver.add(claim.using_for_all(&deriver.all(CENTRE), [&rule])))
    }

    /// The claim that the matrix implies the source of its layout. It has `holds` in its context.
    pub fn is_sound(&self) -> Result<Known> {
        let deriver = self.deriver;
        let layout = &self.placed.layout;
        let at_each = Claim::new(Lemma::Logic, deriver.formula(layout.term)?)
            .reading([self.holds])
            .using(&self.walks(layout.term, Direction::Back, true)?);
        let at_each = deriver.add(at_each);
        if layout.inlined.is_empty() {
            return Ok(at_each);
        }
        let mut claim = Claim::new(Lemma::WithoutTest, deriver.formula(layout.source)?)
            .using_for_all(&deriver.all(CENTRE), [&at_each]);
        for own in &layout.inlined {
            claim = claim.using([&self.is_sufficient(own)?]);
        }
        Ok(deriver.add(claim))
    }

    /// A sentence holds if its condition does at all z.
    fn is_sufficient(&self, inlined: &Inlined) -> Result<Known> {
        let deriver = self.deriver;
        let Inlined { group, .. } = inlined;
        let sentence = deriver.formula(inlined.sentence)?;
        let exceptions = deriver.satisfying(CENTRE, !inlined.condition)?;
        let goal = Formula::or([exceptions.at_least(1), sentence.clone()]);
        let mut claim = Claim::new(Lemma::WithoutTest, goal).opening([&sentence]);
        if inlined.sentence.is_negated() && !group.pebbles.is_empty() {
            let threshold = group.pebbles.len() as u64 + 1;
            let all = (&deriver.satisfying(CENTRE, group.kind)?, threshold);
            claim = claim
                .using([&deriver.few_under(&group.pebbles)?])
                .counting(surplus(
                    &[all],
                    &[(&deriver.under(&group.pebbles), threshold)],
                ));
        }
        Ok(deriver.add(claim))
    }

    // The term implies the matrix

    fn seating(&self, kind: Term, demand: &Demand) -> Result<Seating<'a>> {
        let deriver = self.deriver;
        let pebbles = &self.placed.pebbles[&kind];
        let marked = self.first(kind, u64::MAX);
        if !demand.has_flag() {
            let marking = Some(Marking::new(deriver, kind, marked, None)?);
            let flags = Vec::new();
            return Ok(Seating { marking, flags });
        }
        let tells = self.test(kind, 1)?.iff(self.sentence(kind, 1)?);
        let same = |a: Var, b: Var| deriver.speller.near(a, b, 0);
        let (marking, flags) = match (demand.zero, self.placed.sentinel) {
            (Zero::OnSentinel, Some(sentinel)) => {
                let [first, second] = [pebbles[0], pebbles[1]];
                let is_off = !same(sentinel, first);
                let pick = Formula::and([deriver.is_of(first, kind)?, is_off.clone()]);
                let other = [
                    is_off.clone(),
                    deriver.is_of(second, kind)?,
                    !same(first, second),
                ];
                let repeat = Formula::and([is_off, same(first, second)]);
                let choices = vec![
                    deriver.choice(first, vec![pick, same(sentinel, first)])?,
                    deriver.choice(second, vec![Formula::and(other), repeat, tells])?,
                ];
                (None, choices)
            }
            (Zero::Third, _) => {
                let third = Formula::and([same(pebbles[0], pebbles[1]), tells]);
                let marking = Marking::new(deriver, kind, marked, Some(third))?;
                let flags = marking.choices[..3].to_vec();
                (Some(marking), flags)
            }
            _ => {
                let marking = Marking::new(deriver, kind, marked, None)?;
                let flag = deriver.choice(pebbles[pebbles.len() - 1], vec![tells])?;
                (Some(marking), vec![flag])
            }
        };
        Ok(Seating { marking, flags })
    }

    /// What the layout asserts of the number of elements of a kind.
    fn asserted(&self, kind: Term, demand: &Demand) -> Result<Vec<Formula>> {
        let mut found = Vec::new();
        if demand.low > 0 {
            found.push(self.sentence(kind, demand.low)?);
        }
        if demand.high < u64::MAX {
            found.push(!self.sentence(kind, demand.high)?);
        }
        Ok(found)
    }

    /// In the intended placement a test is as its use needs it, and its rule holds at z.
    fn is_exact(&self, own: Use) -> Result<Known> {
        let claim = || {
            Ok(self
                .deriver
                .add(self.exactness(own, &self.seatings[&own.kind])?))
        };
        self.exact.get(own, claim)
    }

    fn exactness(&self, own: Use, seating: &Seating) -> Result<Claim> {
        let deriver = self.deriver;
        let Use {
            kind, threshold, ..
        } = own;
        let demand = &self.placed.layout.demands[&kind];
        let sentence = self.sentence(kind, threshold)?;
        let test = self.test(kind, threshold)?;
        let is_of_kind = deriver.formula(kind)?;
        let is_live = demand
            .live()
            .any(|other| other == (threshold, own.is_positive));
        let mut parts = Vec::new();
        if own.is_positive {
            let is_marked = [
                test.clone(),
                deriver.is_among(CENTRE, self.first(kind, threshold)),
            ];
            parts.push(sentence.clone().implies(test));
            parts.extend(is_live.then(|| provided(is_marked, is_of_kind)));
        } else {
            let is_covered = [
                test.clone(),
                deriver.is_among(CENTRE, self.first(kind, threshold - 1)),
            ];
            parts.push(provided([test], sentence.clone()));
            parts.extend(is_live.then(|| is_of_kind.implies(Formula::or(is_covered))));
        }
        let has_flag = demand.has_flag() && (threshold == 1 || seating.marking.is_none());
        let lemma = if has_flag {
            Lemma::Sentinel
        } else {
            Lemma::Groups
        };
        let is_open = (demand.low..=demand.high).contains(&threshold);
        let mut lemmas = Vec::new();
        if let Some(marking) = seating.marking.as_ref().filter(|_| is_open) {
            lemmas = marking.lemmas(threshold)?;
            if own.is_positive && threshold == demand.low {
                parts.push(marking.marks(threshold as usize)?);
            }
        }
        let mut claim = Claim::new(lemma, Formula::and(parts))
            .assuming(&self.asserted(kind, demand)?)
            .opening([&sentence])
            .using(&lemmas);
        if has_flag {
            let flags = seating.flags.iter().map(|own| &own.placed);
            claim = claim.reading(flags).opening([&self.sentence(kind, 1)?]);
            if threshold == 1 {
                claim = claim.reading([self.two]);
            }
        }
        if demand.is_direct {
            // The test asks the pebbles, with tests for the sentences in the kind.
            for direction in BOTH {
                let lemmas = self.walks(kind, direction, false)?;
                claim = claim.using(&lemmas);
            }
        }
        Ok(claim)
    }

    /// Turns a claim whose goal follows from `holds` and the source of the layout into one that
    /// chooses the pebbles of stage 2, and gets `holds` from the source.
    pub fn is_complete(&mut self, matrix: Term, mut claim: Claim) -> Result<Known> {
        let deriver = self.deriver;
        let layout = &self.placed.layout;
        let z = deriver.all(CENTRE);
        let mut choices = Vec::new();
        let mut at_each = Claim::new(
            Lemma::WithoutTest,
            deriver.link(layout.source, layout.term, Direction::Forth)?,
        );
        for Inlined {
            sentence, group, ..
        } in &layout.inlined
        {
            let marking = Marking::new(deriver, group.kind, &group.pebbles, None)?;
            let threshold = group.pebbles.len() as u64 + u64::from(sentence.is_negated());
            at_each = at_each
                .opening([&deriver.formula(*sentence)?])
                .using(&marking.lemmas(threshold)?);
            choices.extend(marking.choices);
        }

        let goal = deriver.link(layout.source, matrix, Direction::Forth)?;
        let mut matrix = Claim::new(Lemma::Groups, goal);
        if !layout.inlined.is_empty() {
            matrix = matrix.using([&deriver.add(at_each)]);
        }
        let mut kinds: Vec<(&Term, &Demand)> = layout.demands.iter().collect();
        kinds.retain(|(kind, _)| self.placed.tests.contains_key(kind));
        kinds.sort_by_key(|(_, demand)| demand.needs_sentinel());
        let mut asserted = Vec::new();
        let mut uses = Vec::new();
        for (&kind, demand) in kinds {
            let seating = self.seating(kind, demand)?;
            for &(threshold, is_positive) in &demand.uses {
                let own = Use {
                    kind,
                    threshold,
                    is_positive,
                };
                uses.push(own);
            }
            asserted.extend(self.asserted(kind, demand)?);
            let marks = seating.marking.iter().flat_map(|own| &own.choices);
            for choice in marks.chain(&seating.flags) {
                if !choices.iter().any(|other| Rc::ptr_eq(other, choice)) {
                    choices.push(choice.clone());
                }
            }
            self.seatings.insert(kind, seating);
        }
        let mut lemmas = self.walks(layout.term, Direction::Forth, false)?;
        for own in uses {
            lemmas.push(self.is_exact(own)?);
            let direction = Direction::Forth.signed(own.is_positive);
            lemmas.extend(self.walks(own.kind, direction, false)?);
        }
        lemmas.sort_by_key(|known| known.number);
        lemmas.dedup_by_key(|known| known.number);
        let at_each = deriver.add(matrix.using(&lemmas).discharging(&asserted));
        let goal = deriver.formula(layout.source)?.implies(self.holds.clone());
        let matrix = Claim::new(Lemma::Logic, goal).opening([self.holds]);
        let matrix = matrix.using_for_all(&z, [&at_each]);
        claim = claim.using([&deriver.add(matrix)]);
        Ok(deriver.add(claim.choosing(&choices)))
    }
}
