//! Commands that compare formulas.

use super::{Command, evaluate};
use crate::base::{Result, text};
use crate::compare::{Pair, stored};
use crate::session::call::Call;
use crate::session::outcome::{Cell, strings};
use crate::session::{Outcome, Tone, recipe};

pub const COMMANDS: &[Command] = &[Command {
    name: "equiv",
    usage: "F G D [--stored] [--graphs] [== EXPECTED]",
    about: "Compares two formulas on the structures of degree at most D. Both are evaluated as written on each stored \
        structure, under every assignment.",
    example: "A := dipath(3)\n:equiv (exists y. E(x,y)) (exists y. E(y,x)) 2 == different",
    run: equiv,
}];

fn equiv(call: &Call) -> Result<Outcome> {
    let (left, right, class) = (call.formula(0)?, call.formula(1)?, call.class(2)?);
    let pair = call.at(1, Pair::new(&left, &right))?;
    let (mut rows, mut checked, mut skipped, mut remarks, mut witness) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new(), None);
    for (name, structure) in call.session.state.stored() {
        if let Some(reason) = structure
            .outside(class)
            .or_else(|| structure.admits(&pair.signature).err().map(|error| error.message.clone()))
        {
            skipped.push((name, reason));
            continue;
        }
        let tally = stored::tally(&pair, structure, call.budget)?;
        let value = |count: u64| {
            if pair.variables.is_empty() {
                Cell::truth(count == 1)
            } else {
                Cell::from(&format!("{count} of {}", tally.assignments))
            }
        };
        let agreement =
            if tally.difference.is_none() { Cell(Tone::Good, "yes".into()) } else { Cell(Tone::Bad, "NO".into()) };
        rows.push(vec![
            name.into(),
            (&structure.degree()).into(),
            value(tally.true_for[0]),
            value(tally.true_for[1]),
            agreement,
        ]);
        checked.push(name);
        remarks.extend(recipe::lacking(structure, name, &pair.signature));
        witness = witness.or(tally.difference.map(|difference| (name, structure, difference)));
    }
    let mut outcome = Outcome::default().table(["structure", "degree", &call.label(0), &call.label(1), "agree"], rows);
    outcome = remarks.into_iter().take(3).fold(outcome, |outcome, remark| outcome.say(Tone::Quiet, remark));
    let passed_over = text::joined(skipped.iter().map(|(name, reason)| format!("{name} ({reason})")), ", ");
    outcome = outcome.remark(Tone::Warning, (!skipped.is_empty()).then(|| format!("skipped: {passed_over}")));
    outcome = match witness {
        Some((name, structure, difference)) => {
            let (fields, words) = evaluate::assignment(structure, &pair.variables, &difference.tuple);
            let place = if words.is_empty() { name.to_string() } else { format!("{name} with {words}") };
            let said = format!(
                "different: on {place}, {} is {} and {} is {}",
                call.label(0),
                difference.left,
                call.label(1),
                !difference.left
            );
            outcome
                .field("verdict", "different")
                .field("witness", structure.literal())
                .field("assignment", fields)
                .say(Tone::Bad, said)
        }
        None => {
            let said = format!("no difference found on {}", text::counted(checked.len(), "stored structure"));
            outcome.field("verdict", "no-difference-found").say(Tone::Heading, said)
        }
    };
    Ok(outcome.field("checked", strings(checked)).field("skipped", strings(skipped.iter().map(|(name, _)| name))))
}
