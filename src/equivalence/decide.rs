//! Whether two formulas are equivalent on a class: searches and proofs in turn, the cheap ones
//! first.
//!
//! Attempts are limited in steps, but for two: the search among paths and cycles is limited in
//! seconds, and the last run of the automata only by the budget. A witness is confirmed by
//! `eval::holds_as_written`.

use super::{Model, Pair, local, search, stored, tuning, words};
use crate::base::error::attempt;
use crate::base::{Budget, Fault, Result};
use crate::logic::Class;
use crate::proof::{Checked, Claim};
use crate::prove::{self, Polish};

pub enum Verdict {
    /// On all structures of the class, finite or not.
    Proved(Checked),
    /// On the finite ones, by this method. The prover has found no proof.
    Equivalent(&'static str),
    /// With the value of the first side.
    Different(Model, bool),
    Open,
}

/// What the caller wants if the two are equivalent.
#[derive(Clone, Copy, PartialEq)]
pub enum Wish {
    Verdict,
    /// A proof for people to read, even if another method is quicker.
    Proof,
}

pub struct Finding {
    pub verdict: Verdict,
    /// No structure with up to this many elements tells the two apart.
    pub searched: usize,
    /// Whether the budget ended the work.
    pub ran_out: bool,
    /// Whether a complete method applies, so that only the budget can leave the question open.
    pub is_decidable: bool,
}

struct Inquiry<'a> {
    pair: &'a Pair<'a>,
    class: Class,
    budget: &'a Budget,
    wish: Wish,
    searched: usize,
    /// The most steps in which the prover has failed.
    tried: u64,
}

type Attempt<'a> = fn(&mut Inquiry<'a>) -> Result<Option<Verdict>>;

pub fn decide(pair: &Pair, class: Class, wish: Wish, budget: &Budget) -> Result<Finding> {
    let mut inquiry = Inquiry {
        pair,
        class,
        budget,
        wish,
        searched: 0,
        tried: 0,
    };
    let (verdict, ran_out) = match inquiry.run() {
        Err(error) if error.is_exhaustion() => (Verdict::Open, true),
        verdict => (verdict?, false),
    };
    Ok(Finding {
        verdict,
        searched: inquiry.searched,
        ran_out,
        is_decidable: words::applies(pair, class),
    })
}

impl Inquiry<'_> {
    fn run(&mut self) -> Result<Verdict> {
        let plan: &[Attempt] = if words::applies(self.pair, self.class) {
            &[
                |this| this.sizes(tuning::GLANCE_SIZE_BEFORE_AUTOMATA, tuning::GLANCE_STEPS),
                |this| this.prover(tuning::GLANCE_PROOF_STEPS),
                |this| this.automata(tuning::QUICK_STEPS / 2),
                |this| this.sizes(tuning::SMALL_WITNESS, tuning::QUICK_STEPS),
                |this| this.locally(tuning::GLANCE_STEPS),
                |this| this.prover(tuning::QUICK_PROOF_STEPS),
                Self::likeness,
                |this| this.automata(tuning::PATIENT_STEPS),
                |this| this.locally(tuning::QUICK_STEPS),
                |this| this.sizes(tuning::SMALL_WITNESS, tuning::PATIENT_STEPS / 2),
                |this| this.prover(tuning::PATIENT_PROOF_STEPS),
                |this| this.lines(tuning::LINES_SECONDS_BEFORE_AUTOMATA),
                |this| this.automata(u64::MAX),
            ]
        } else {
            &[
                |this| this.sizes(tuning::GLANCE_SIZE, tuning::GLANCE_STEPS),
                |this| this.prover(tuning::GLANCE_PROOF_STEPS),
                |this| this.locally(tuning::GLANCE_STEPS),
                |this| this.sizes(tuning::SMALL_WITNESS, tuning::QUICK_STEPS),
                |this| this.prover(tuning::QUICK_PROOF_STEPS),
                Self::likeness,
                |this| this.locally(tuning::PATIENT_STEPS),
                |this| this.prover(tuning::PATIENT_PROOF_STEPS),
                |this| this.sizes(tuning::LARGE_WITNESS, tuning::PATIENT_STEPS),
                |this| this.prover(tuning::LAST_PROOF_STEPS),
                |this| this.lines(tuning::LINES_SECONDS),
            ]
        };
        let verdict = plan.iter().find_map(|step| step(self).transpose());
        match verdict.unwrap_or(Ok(Verdict::Open))? {
            decided @ Verdict::Equivalent(_) => Ok(self.late_proof()?.unwrap_or(decided)),
            verdict => Ok(verdict),
        }
    }

    /// The prover's further turns after another method has decided. If the budget ends, that
    /// verdict stands.
    fn late_proof(&mut self) -> Result<Option<Verdict>> {
        let plan: &[Attempt] = match self.wish {
            Wish::Verdict => &[|this| this.prover(tuning::LATE_PROOF_STEPS)],
            Wish::Proof => &[
                |this| this.prover(tuning::QUICK_PROOF_STEPS),
                Self::likeness,
                |this| this.prover(tuning::PATIENT_PROOF_STEPS),
                |this| this.prover(tuning::LAST_PROOF_STEPS),
            ],
        };
        match plan
            .iter()
            .find_map(|step| step(self).transpose())
            .transpose()
        {
            Err(error) if error.is_exhaustion() => Ok(None),
            result => result,
        }
    }

    fn prover(&mut self, steps: u64) -> Result<Option<Verdict>> {
        if steps <= self.tried {
            return Ok(None);
        }
        self.tried = steps;
        self.proof_by(prove::prove, steps)
    }

    /// For sides that differ in little but their names, however deep they are.
    fn likeness(&mut self) -> Result<Option<Verdict>> {
        if self.pair.sides.iter().any(|side| side.body.rank == 0) {
            return Ok(None);
        }
        self.proof_by(prove::prove_by_likeness, tuning::LIKENESS_STEPS)
    }

    fn proof_by(
        &self,
        search: impl Fn(&Claim, u64, Polish, &Budget) -> Result<Option<Checked>>,
        steps: u64,
    ) -> Result<Option<Verdict>> {
        let polish = match self.wish {
            Wish::Verdict => Polish::None,
            Wish::Proof => Polish::ForReaders,
        };
        let proof = search(&self.pair.claim(self.class), steps, polish, self.budget);
        Ok(self
            .budget
            .unless_exhausted(proof)?
            .flatten()
            .map(Verdict::Proved))
    }

    fn confirmed(&self, model: Model) -> Result<Option<Verdict>> {
        match stored::values(self.pair, &model.structure, &model.tuple, self.budget)? {
            [left, right] if left != right && model.structure.outside(self.class).is_none() => {
                Ok(Some(Verdict::Different(model, left)))
            }
            _ => Err(Fault::Internal.error(format!(
                "the evaluator does not confirm the witness {}",
                model.structure.literal()
            ))),
        }
    }

    fn sizes(&mut self, largest: usize, steps: u64) -> Result<Option<Verdict>> {
        while self.searched < largest {
            match attempt(search::of_size(
                self.pair,
                self.class,
                self.searched + 1,
                self.budget.steps(steps),
            ))? {
                Some(Some(model)) => return self.confirmed(model),
                Some(None) => self.searched += 1,
                None => break,
            }
        }
        Ok(None)
    }

    fn automata(&mut self, steps: u64) -> Result<Option<Verdict>> {
        match attempt(words::decide(
            self.pair,
            self.class,
            self.budget.steps(steps),
        ))? {
            Some(Some(model)) => {
                self.searched = model.structure.size() - 1;
                self.confirmed(model)
            }
            Some(None) => Ok(Some(Verdict::Equivalent(words::METHOD))),
            None => Ok(None),
        }
    }

    fn locally(&mut self, steps: u64) -> Result<Option<Verdict>> {
        let proof = local::prove(
            self.pair,
            self.class,
            steps,
            self.budget.steps(steps.min(tuning::QUICK_STEPS)),
        );
        Ok(self
            .budget
            .unless_exhausted(proof)?
            .flatten()
            .map(Verdict::Equivalent))
    }

    fn lines(&mut self, seconds: f64) -> Result<Option<Verdict>> {
        let found = search::among_lines(self.pair, self.class, &self.budget.at_most(seconds));
        self.budget
            .unless_exhausted(found)?
            .flatten()
            .map_or(Ok(None), |model| self.confirmed(model))
    }
}
