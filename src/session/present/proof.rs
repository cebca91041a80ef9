//! A checked proof, for `--proof`.

use itertools::Itertools;

use super::reasons::{self, Account, listed};
use crate::base::{Result, text};
use crate::forms::derivation::{Derivation, Lemma, Section};
use crate::outcome::proof::Step;
use crate::outcome::{Bill, Block, Datum, Fields, LONG_PROOF, Tone};
use crate::print::layout::Math;
use crate::print::series::Series;
use crate::proof::Checked;
use crate::session::Outcome;
use crate::session::call::Call;
use crate::session::tuning::SHOWN_IN_FULL;

pub fn show(call: &Call, derivation: &Derivation) -> Result<Outcome> {
    let proof = &derivation.proof;
    let dotted = call.context.preferences.ascii;
    let converts = matches!(call.name(), "bsnf" | "gnf" | "hnf" | "hnf+");
    let rebound = call.flag_word("as").filter(|_| converts);
    let series = call.context.styled(rebound, SHOWN_IN_FULL, |style| {
        // A reason may name a definition that no line has.
        let given = proof.facts().flat_map(|fact| &fact.given);
        let lines = proof.lines.iter().map(|line| &line.formula);
        Series::new(style, lines.chain(given).cloned())
    });
    let mut accounts = reasons::accounts(proof, &series);
    let sections = derivation.sections.iter();
    for Section { lemma, line } in sections.filter(|own| own.lemma != Lemma::Logic) {
        accounts[*line].words += &format!("; this is the lemma “{}”", lemma.title());
    }
    let mut bill = Bill::new(call.budget);
    let mut outcome = Outcome::default().say(Tone::Plain, opening(proof, &accounts, &series));
    let mut definitions = Vec::new();
    for def in &series.local {
        let hint = Some(crate::outcome::proof::HINT.into());
        outcome = outcome.block(bill.add(Block::Math(series.definition(def, dotted), hint))?);
        definitions.push(bill.add(one_line(&series.definition(def, true)))?);
    }
    let mut steps = Vec::new();
    let mut records = Vec::new();
    for (index, (line, account)) in proof.lines.iter().zip(accounts).enumerate() {
        let record = Fields::default()
            .with("number", index + 1)
            .with("formula", one_line(&series.formula(&line.formula, true)))
            .with("reason", account.words.as_str())
            .with("rule", account.rule)
            .with("uses", account.uses)
            .with("depth", account.depth);
        records.push(bill.add(Datum::from(record))?);
        steps.push(Step {
            depth: account.depth,
            formula: bill.add(series.formula(&line.formula, dotted))?,
            reason: account.words,
        });
    }
    Ok(outcome
        .block(Block::Proof(steps))
        .field("proof", records)
        .field("definitions", definitions))
}

fn one_line(math: &Math) -> String {
    math.text(usize::MAX, true)
}

/// What a reader should know before the first line.
fn opening(proof: &Checked, accounts: &[Account], series: &Series) -> String {
    let mut said = format!("Proof, in {}", text::counted(accounts.len(), "line"));
    if accounts.len() > LONG_PROOF {
        said += &format!(", with {}", summary(accounts));
    }
    said += &match proof.claim.formula.free() {
        [] => ".".into(),
        [name] => format!(". Let {name} be any element."),
        names => format!(". Let {} be any elements.", listed(names)),
    };
    if !series.local.is_empty() {
        said += " It uses these names:";
    }
    said
}

/// How many steps there are of each kind.
fn summary(accounts: &[Account]) -> String {
    let kind = |account: &Account| match account.rule {
        "suppose" => Some("supposition"),
        "instance" => Some("instance"),
        "witness" | "several" => Some("naming step"),
        "definition" => Some("unfolded definition"),
        "reflexive" | "equals" => Some("equality step"),
        "path" | "midpoint" | "neighbours" => Some("distance step"),
        "enough" | "counting" | "ball-size" => Some("counting step"),
        "symmetric" | "no-loop" => Some("graph step"),
        _ => None,
    };
    let kinds: Vec<&str> = accounts.iter().filter_map(kind).collect();
    let counted =
        |noun: &&str| text::counted(kinds.iter().filter(|&own| own == noun).count(), noun);
    listed(&kinds.iter().unique().map(counted).collect::<Vec<_>>())
}
