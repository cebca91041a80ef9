//! Proofs as files for Lean 4, a second opinion on the checker. docs/lean.md is the manual.
//!
//! `statement` says what is proved, in the notation of `formulas`. `prelude` proves each rule once,
//! and `facts` applies it. `lines` writes a `have` for each line, whose proof `propagation` finds
//! and `terms` spells out. `theorems` cuts a long proof into pieces.

mod facts;
mod formulas;
mod lines;
mod prelude;
mod propagation;
mod statement;
mod terms;
#[cfg(test)]
mod tests;
mod theorems;
mod tuning;

use self::formulas::Writer;
use self::statement::Statement;
use crate::base::{Budget, Fault, Result, text};
use crate::logic::{Def, Formula, Syntax, shape};
use crate::print::notation::Style;
use crate::proof::{Checked, Claim};

/// A theorem may be long, and Lean unfolds a radius to compare two notions of distance.
const OPTIONS: &str = "\
set_option autoImplicit false
set_option linter.all false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 10000000
";

/// A file that stands alone, whose theorem `main` says that the two sides are equivalent.
///
/// The claim is `A ↔ B`; or A, if the right side is `true`; or `¬A`, if it is `false`.
pub fn file(proof: &Checked, sides: [&Def; 2], budget: &Budget) -> Result<String> {
    let claim = &proof.claim;
    let writer = Writer::new(statement::ordered(&claim.signature, sides), budget.meter());
    let statement = Statement::new(&writer, claim, sides)?;
    let stated = writer.definitions_from(0);
    let definitions = statement::definitions(&writer, &stated)?;
    let theorems = theorems::all(
        &writer,
        proof,
        &statement,
        last_step(&claim.formula, sides)?,
    )?;
    let auxiliary = statement::definitions(&writer, &writer.definitions_from(stated.len()))?;
    Ok([
        &comment(claim, sides),
        OPTIONS,
        prelude::MEANING,
        &format!(
            "/-- Different elements of one tuple. -/\n{}",
            statement.adjacent
        ),
        &format!(
            "{definitions}def Statement : Prop :=\n  {}\n",
            statement.proposition
        ),
        "/-! The rest is the proof: focal's rules, and then `main`, which applies them. -/\n",
        &prelude::lemmas(proof),
        &format!(
            "{auxiliary}section\nattribute [local irreducible] Near AtLeast\n\n{theorems}\nend\n"
        ),
    ]
    .join("\n"))
}

/// The claim in focal's notation. Each line is a comment of its own, which no text can end.
fn comment(claim: &Claim, sides: [&Def; 2]) -> String {
    let style = Style {
        dotted: false,
        known: &|_| false,
        limit: tuning::COMMENT_TOKENS,
    };
    let mut out = format!(
        "-- Written by focal. `main` proves that on {}, finite or not,\n\
         -- these two formulas are equivalent:\n",
        claim.class
    );
    for def in sides {
        out += "--\n";
        let definition = style.definition(&def.name, def);
        for line in definition.text(tuning::COMMENT_WIDTH, false).lines() {
            out += &format!("--  {}\n", text::printable(line));
        }
    }
    out
}

/// The lemma that leads from the claim to the equivalence of the sides, if one is needed.
fn last_step(claim: &Formula, [left, right]: [&Def; 2]) -> Result<&'static str> {
    let is = |formula, side: &Def| shape::unfold(formula) == shape::unfold(&side.body);
    match (&claim.syntax, &shape::unfold(&right.body).syntax) {
        (Syntax::Iff([a, b]), _) if is(a, left) && is(b, right) => Ok(""),
        (_, Syntax::Const(true)) if is(claim, left) => Ok("Focal.valid "),
        (Syntax::Not(a), Syntax::Const(false)) if is(a, left) => Ok("Focal.unsatisfiable "),
        _ => Err(Fault::Internal.error("a proof is not about the formulas that it is written for")),
    }
}
