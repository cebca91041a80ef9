//! The verdict on a pair of formulas, with its proof or its witness.

use std::sync::Arc;

use super::answers::{self, Assignment};
use super::{pictures, proved};
use crate::base::{Result, text};
use crate::draw::Marks;
use crate::equivalence::decide::{self, Finding, Verdict, Wish};
use crate::equivalence::{Model, Pair, stored};
use crate::forms::derivation::Derivation;
use crate::logic::{Class, Name};
use crate::outcome::{Answer, Block, Cell, Evidence, Question, Tone, strings};
use crate::session::call::Call;
use crate::session::tuning::{GLIMPSE, LACKING_REMARKS};
use crate::session::{Outcome, Value, recipe};

/// Compares on the stored structures and then, unless told not to, on all. A witness gets the name
/// `keep`. A proof that is `known` takes the place of the search.
pub fn compare(
    call: &Call,
    pair: &Pair,
    class: Class,
    labels: [String; 2],
    keep: Option<&str>,
    known: Option<Derivation>,
) -> Result<Outcome> {
    let StoredComparison {
        shown,
        checked,
        skipped,
        difference,
    } = on_stored(call, pair, class, &labels)?;
    let answer = |evidence| Answer::Verdict(Question::Equivalence.verdict(evidence));
    let values = |left: bool| format!("{} is {left} and {} is {}", labels[0], labels[1], !left);
    let verdict = match difference {
        Some(StoredDifference { name, model, left }) => {
            let said = format!("different: {} on {name}", values(left));
            Outcome::default()
                .answer(answer(Evidence::Witness))
                .say(Tone::Bad, said)
                .and(witness(call, pair, model, keep, false)?)
        }
        None if call.has("--stored") => {
            let said = format!(
                "no difference found on {}",
                text::counted(checked.len(), "stored structure")
            );
            Outcome::default()
                .answer(answer(Evidence::Open))
                .say(Tone::Heading, said)
        }
        None => match known {
            None => conclude(call, pair, class, Question::Equivalence, keep, values)?,
            Some(proof) => {
                let [verdict, ..] = Question::Equivalence.verdicts();
                let file = proved::lean_file(call)?;
                Outcome::default()
                    .field("searched", 0usize)
                    .answer(Answer::Verdict(verdict))
                    .and(proved::with_proof(
                        call,
                        pair,
                        verdict.word(),
                        &proof,
                        file,
                    )?)
            }
        },
    };
    Ok(shown
        .and(proved::held_to_lean(call, verdict))
        .field("checked", strings(checked))
        .field("skipped", strings(skipped)))
}

struct StoredComparison {
    shown: Outcome,
    checked: Vec<Name>,
    skipped: Vec<Name>,
    /// The first that was found.
    difference: Option<StoredDifference>,
}

struct StoredDifference {
    name: Name,
    model: Model,
    /// The value of the left formula.
    left: bool,
}

fn on_stored(
    call: &Call,
    pair: &Pair,
    class: Class,
    labels: &[String; 2],
) -> Result<StoredComparison> {
    let mut rows = Vec::new();
    let mut checked = Vec::new();
    let mut skipped = Vec::new();
    let mut excuses = Vec::new();
    let mut remarks = Vec::new();
    let mut difference = None;
    for (name, structure) in call.context.state.stored() {
        let clash = || Some(structure.admits(&pair.signature).err()?.message.clone());
        if let Some(reason) = structure.outside(class).or_else(clash) {
            skipped.push(name.clone());
            excuses.push(format!("{name} ({reason})"));
            continue;
        }
        let tally = stored::tally(pair, structure, call.budget)?;
        let [left, right] = tally.true_for.each_ref().map(|count| {
            if pair.variables.is_empty() {
                Cell::truth(count == &1u8.into())
            } else {
                Cell::from(&format!("{count} of {}", tally.assignments))
            }
        });
        let agreement = match tally.difference {
            None => Cell::new(Tone::Good, "yes".into()),
            Some(_) => Cell::new(Tone::Bad, "NO".into()),
        };
        let degree = Cell::from(&structure.degree());
        rows.push(vec![name.into(), degree, left, right, agreement]);
        checked.push(name.clone());
        remarks.extend(recipe::lacking(structure, name, &pair.signature));
        if let (None, Some((tuple, left))) = (&difference, tally.difference) {
            let structure = (**structure).clone();
            difference = Some(StoredDifference {
                name: name.clone(),
                model: Model { structure, tuple },
                left,
            });
        }
    }
    remarks.truncate(LACKING_REMARKS);
    let header = ["structure", "degree", &labels[0], &labels[1], "agree"];
    let warning = (!excuses.is_empty()).then(|| format!("skipped: {}", excuses.join(", ")));
    let shown = Outcome::default()
        .table(header, rows)
        .remark(Tone::Quiet, remarks)
        .remark(Tone::Warning, warning);
    Ok(StoredComparison {
        shown,
        checked,
        skipped,
        difference,
    })
}

/// Decides the question. `values` words the witness, given the value of the left formula on it.
pub fn conclude(
    call: &Call,
    pair: &Pair,
    class: Class,
    question: Question,
    keep: Option<&str>,
    values: impl Fn(bool) -> String,
) -> Result<Outcome> {
    let file = proved::lean_file(call)?;
    let wish = if proved::is_proof_wanted(call) {
        Wish::Proof
    } else {
        Wish::Verdict
    };
    let Finding {
        verdict,
        searched,
        ran_out,
        is_decidable,
    } = decide::decide(pair, class, wish, call.budget)?;
    let [proved, witnessed, open] = question.verdicts();
    let outcome = Outcome::default().field("searched", searched);
    let outcome = match verdict {
        Verdict::Proved(proof) => outcome
            .answer(Answer::Verdict(proved))
            .and(proved::with_proof(
                call,
                pair,
                proved.word(),
                &proof.into(),
                file,
            )?),
        Verdict::Equivalent(method) => {
            outcome
                .answer(Answer::Verdict(proved))
                .and(proved::without_proof(
                    call,
                    pair,
                    proved.word(),
                    class,
                    method,
                ))
        }
        Verdict::Different(model, left) => {
            let size = text::counted(model.structure.size(), "element");
            let least = if model.structure.size() == searched + 1 {
                ", the fewest possible"
            } else {
                ""
            };
            let said = format!(
                "{}: {} on this structure with {size}{least}",
                witnessed.word(),
                values(left)
            );
            outcome
                .answer(Answer::Verdict(witnessed))
                .say(
                    if question == Question::Satisfiability {
                        Tone::Good
                    } else {
                        Tone::Bad
                    },
                    said,
                )
                .and(witness(call, pair, model, keep, true)?)
        }
        Verdict::Open => {
            let said = format!(
                "{}: there is none with up to {}",
                open.word().replace('-', " "),
                text::counted(searched, "element")
            );
            let cause = if ran_out { "The budget ran out. " } else { "" };
            let prospect = if is_decidable {
                "With enough `--timeout` and `--memory` it can be decided"
            } else {
                "Only up to degree 2 and arity 2 can focal decide every question"
            };
            let why =
                format!("{cause}No proof was found either, so the question is open. {prospect}.");
            outcome
                .answer(Answer::Verdict(open))
                .say(Tone::Heading, said)
                .say(Tone::Quiet, why)
        }
    };
    Ok(proved::held_to_lean(call, outcome))
}

fn witness(
    call: &Call,
    pair: &Pair,
    Model { structure, tuple }: Model,
    keep: Option<&str>,
    is_new: bool,
) -> Result<Outcome> {
    let Assignment { fields, words } = answers::assignment(&structure, &pair.variables, &tuple);
    let mut outcome = Outcome::default()
        .field("witness", structure.literal())
        .field("assignment", fields);
    if is_new {
        outcome = outcome.block(Block::Math(
            structure.notation(keep, GLIMPSE),
            Some("keep it with `as NAME`".into()),
        ));
        outcome = outcome.and(pictures::figure(
            call,
            &structure,
            Marks {
                pins: pictures::pins(&tuple, &pair.variables),
                ..Marks::default()
            },
        )?);
    }
    outcome = outcome.say_each(
        Tone::Plain,
        (!words.is_empty()).then(|| format!("with {words}")),
    );
    // `:equiv it …` must not lose `it` to a witness that nobody asked to keep.
    Ok(match keep.or((call.name() == "sat").then_some("it")) {
        Some(name) => outcome.make(name, Value::Structure(Arc::new(structure))),
        None => outcome,
    })
}
