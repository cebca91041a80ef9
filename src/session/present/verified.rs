//! What `--verify`, `--proof` and `--lean` add to a normal form.

use super::comparison;
use super::proved;
use crate::base::{Budget, Fault, Result};
use crate::equivalence::Pair;
use crate::forms::derivation::Derivation;
use crate::logic::{Class, Def};
use crate::outcome::{Answer, Evidence, Question, Tone};
use crate::prove::{self, Polish};
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::tuning::{DERIVATION_SHARE, DIRECT_PROOF_STEPS};

/// What the record of a conversion gave.
pub enum Derived {
    /// Nobody asked, or the route keeps no record.
    Nothing,
    Proof(Derivation),
    /// Why there is no proof.
    GivenUp(String),
}

fn is_wanted(call: &Call) -> bool {
    call.has("--verify") || proved::is_proof_wanted(call)
}

/// Refuses, before the conversion starts, what could not be done after it.
pub fn check_flags(call: &Call) -> Result<()> {
    if let Some(span) = call.flag("==").filter(|_| !is_wanted(call)) {
        let message = "there is no result to compare without `--verify`";
        return Err(call.misuse(message.into(), span));
    }
    proved::lean_file(call).map(drop)
}

/// Runs `derive` if a proof is wanted, and leaves time for other methods.
pub fn derived(call: &Call, derive: impl FnOnce(&Budget) -> Result<Derivation>) -> Result<Derived> {
    if !is_wanted(call) {
        return Ok(Derived::Nothing);
    }
    let seconds = call.budget.seconds() * DERIVATION_SHARE;
    match derive(&call.budget.at_most(seconds)) {
        Ok(derivation) => Ok(Derived::Proof(derivation)),
        Err(error) if error.is_exhaustion() => {
            call.budget.check()?;
            Ok(Derived::GivenUp(error.message.clone()))
        }
        Err(error) => Err(error),
    }
}

impl Derived {
    /// A remark on a derivation that was given up.
    pub fn excuse(&self) -> Outcome {
        let Derived::GivenUp(cause) = self else {
            return Outcome::default();
        };
        let said = format!("the steps of the conversion gave no proof: {cause}");
        Outcome::default().remark(Tone::Quiet, [said])
    }
}

/// The verdict on a normal form and its input, if one is wanted.
pub fn verdict(
    call: &Call,
    [input, result]: [&Def; 2],
    class: Class,
    derived: Derived,
) -> Result<Outcome> {
    if !is_wanted(call) {
        return Ok(Outcome::default());
    }
    let pair = Pair::new(input, result)?;
    let excuse = derived.excuse();
    let known = match derived {
        Derived::Proof(derivation) => Some(for_readers(call, derivation)?),
        Derived::Nothing | Derived::GivenUp(_) => None,
    };
    let labels = [call.label(0), call.target().into()];
    let mut verified = comparison::compare(call, &pair, class, labels, None, known)?;
    let different = Question::Equivalence.verdict(Evidence::Witness);
    if verified.answer == Some(Answer::Verdict(different)) {
        let error = Fault::Expectation.error("the normal form differs from the formula");
        verified.failure = Some(error);
    }
    Ok(excuse.and(verified))
}

/// A reader gets the prover's own proof where that is shorter, as it is for simple inputs.
fn for_readers(call: &Call, derivation: Derivation) -> Result<Derivation> {
    if !call.has("--proof") {
        return Ok(derivation);
    }
    let claim = &derivation.proof.claim;
    let direct = prove::prove(claim, DIRECT_PROOF_STEPS, Polish::ForReaders, call.budget);
    Ok(match call.budget.unless_exhausted(direct)?.flatten() {
        Some(proof) if proof.lines.len() < derivation.proof.lines.len() => proof.into(),
        _ => derivation,
    })
}
