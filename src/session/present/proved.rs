//! A verdict that has been proved: how far it reaches, and what `--proof` and `--lean` make of it.

use std::path::PathBuf;

use super::proof;
use crate::base::{Fault, Result, Span, disk};
use crate::equivalence::Pair;
use crate::forms::derivation::Derivation;
use crate::lean;
use crate::logic::Class;
use crate::outcome::Tone;
use crate::proof::Rule;
use crate::session::Outcome;
use crate::session::call::Call;

/// The `method` of a verdict with a proof.
const METHOD: &str = "a checked proof";

pub fn is_proof_wanted(call: &Call) -> bool {
    call.has("--proof") || call.has("--lean")
}

pub struct LeanFile {
    span: Span,
    path: PathBuf,
}

/// The file that `--lean` names. A bad one is refused before the search starts.
pub fn lean_file(call: &Call) -> Result<Option<LeanFile>> {
    let file = |span: Span| {
        let path = call.destination_at(span.clone())?;
        Ok(LeanFile { span, path })
    };
    call.flag("--lean").map(file).transpose()
}

/// Distances depend on all the relations, so a verdict about them names its signature.
fn over(pair: &Pair) -> String {
    if pair.sides.iter().any(|side| side.uses_distance()) {
        format!(" over {}", pair.signature)
    } else {
        String::new()
    }
}

pub fn with_proof(
    call: &Call,
    pair: &Pair,
    verdict: &str,
    derivation: &Derivation,
    file: Option<LeanFile>,
) -> Result<Outcome> {
    let proof = &derivation.proof;
    let class = proof.claim.class;
    let needs_degree = proof.facts().any(|fact| fact.rule == Rule::BallSize);
    let said = format!("{verdict} on {class}{}, finite or infinite", over(pair));
    let mut how = format!("by {METHOD}");
    let is_general = class.degree.is_some() && !needs_degree;
    if is_general {
        how += " that does not need the degree bound";
    }
    if !is_proof_wanted(call) {
        how += "; `--proof` shows it";
    }
    let mut outcome = Outcome::default()
        .field("method", METHOD)
        .field("scope", "all")
        .field("needs_degree", needs_degree)
        .say(Tone::Good, said)
        .say_each(
            Tone::Quiet,
            (is_general || !call.has("--proof")).then_some(how),
        );
    if call.has("--proof") {
        outcome = outcome.and(proof::show(call, derivation)?);
    }
    if let Some(LeanFile { span, path }) = file {
        let content = lean::file(proof, pair.sides, call.budget)?;
        outcome = outcome.and(call.write(span, &path, || disk::write(&path, content))?);
    }
    Ok(outcome)
}

/// A verdict of the automata or of local reasoning.
pub fn without_proof(
    call: &Call,
    pair: &Pair,
    verdict: &str,
    class: Class,
    method: &str,
) -> Outcome {
    let finite = match class.to_string() {
        all if class.degree.is_none() => all.replacen("all", "all finite", 1),
        bounded => format!("finite {bounded}"),
    };
    let lack = if is_proof_wanted(call) {
        "No step-by-step proof was found. There is none if the claim fails on an infinite \
         structure."
    } else {
        "No step-by-step proof was found; `--proof` searches longer for one."
    };
    Outcome::default()
        .field("method", method)
        .field("scope", "finite")
        .say(Tone::Good, format!("{verdict} on {finite}{}", over(pair)))
        .say(Tone::Quiet, format!("by {method}"))
        .say(Tone::Quiet, lack)
}

/// The outcome, which fails if `--lean` has had no proof to write.
pub fn held_to_lean(call: &Call, outcome: Outcome) -> Outcome {
    match call.flag("--lean") {
        Some(span) if outcome.fields.get("path").is_none() => {
            let error = Fault::Limit.error("there is no step-by-step proof to write for Lean");
            outcome.and(Outcome::failed(error.at(span)))
        }
        _ => outcome,
    }
}
