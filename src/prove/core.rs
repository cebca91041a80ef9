//! Which lemmas a contradiction needs.

use super::encode::Encoding;
use super::lemma::Lemma;
use super::store::{Literal, Store};
use crate::base::error::attempt;
use crate::base::{Budget, Fault, Result};
use crate::proof::Rule;
use crate::sat::circuit::Bit;

/// Lemmas in a solver, each behind a switch.
pub struct Switchboard {
    encoding: Encoding,
    switches: Vec<Bit>,
}

impl Switchboard {
    pub fn new(store: &Store, lemmas: &[Lemma], budget: &Budget, steps: u64) -> Self {
        let mut encoding = Encoding::new(budget.steps(steps));
        let mut switches = Vec::new();
        for lemma in lemmas {
            let switch = encoding.circuit.input();
            let bits = encoding.bits(store, &lemma.clause(store));
            encoding.circuit.require(bits.into_iter().chain([!switch]));
            switches.push(switch);
        }
        Switchboard { encoding, switches }
    }

    /// Some of the `chosen` lemmas that contradict what is `known`, if all together do.
    pub fn core(
        &mut self,
        store: &Store,
        known: &[Literal],
        chosen: &[usize],
    ) -> Result<Option<Vec<usize>>> {
        let mut goals = self.encoding.bits(store, known);
        goals.extend(chosen.iter().map(|&lemma| self.switches[lemma]));
        let circuit = &mut self.encoding.circuit;
        circuit.meter().spend(goals.len())?;
        if circuit.solve(&goals)? {
            return Ok(None);
        }
        let is_needed = |lemma: &usize| circuit.is_blamed(self.switches[*lemma]);
        Ok(Some(chosen.iter().copied().filter(is_needed).collect()))
    }

    /// Drops lemmas, the last first, until each is needed or the steps run out.
    pub fn minimise(
        &mut self,
        store: &Store,
        known: &[Literal],
        mut chosen: Vec<usize>,
    ) -> Result<Vec<usize>> {
        for lemma in chosen.clone().into_iter().rev() {
            if chosen.contains(&lemma) {
                let others: Vec<usize> =
                    chosen.iter().copied().filter(|&own| own != lemma).collect();
                match attempt(self.core(store, known, &others))? {
                    Some(Some(smaller)) => chosen = smaller,
                    Some(None) => {}
                    None => break,
                }
            }
        }
        Ok(chosen)
    }
}

/// Few of the lemmas that contradict some suppositions, in their order. The degree bound is left out
/// if the others can do without it.
pub fn needed(
    store: &Store,
    suppositions: &[Literal],
    mut lemmas: Vec<Lemma>,
    budget: &Budget,
) -> Result<Vec<Lemma>> {
    loop {
        let mut board = Switchboard::new(store, &lemmas, budget, u64::MAX);
        let all: Vec<usize> = (0..lemmas.len()).collect();
        let mut unbounded = all.clone();
        unbounded.retain(|&lemma| lemmas[lemma].rule != Rule::BallSize);
        let mut core = board.core(store, suppositions, &unbounded)?;
        if core.is_none() {
            core = board.core(store, suppositions, &all)?;
        }
        let core =
            core.ok_or_else(|| Fault::Internal.error("the prover lost its contradiction"))?;
        let has_halved = 2 * core.len() < lemmas.len();
        lemmas = core
            .into_iter()
            .map(|lemma| lemmas[lemma].clone())
            .collect();
        if !has_halved {
            return Ok(lemmas);
        }
    }
}
