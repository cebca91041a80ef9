//! The theorems of a file: `main`, and one for each block before it that stands by itself.
//!
//! Lean's time for a line grows with the number of lines in scope, and it checks theorems side by
//! side. So the proof of a conversion, which is many closed blocks, gets a theorem for each.

use std::ops::Range;

use itertools::Itertools;

use super::facts;
use super::formulas::{Writer, own};
use super::lines::{Lines, hypothesis};
use super::statement::{DEGREE, Statement};
use super::tuning::MAX_UNDIVIDED_LINES;
use crate::base::Result;
use crate::proof::{Proof, Reason, Rule};

/// `finish` is the lemma that leads from the last line to the statement.
pub fn all(writer: &Writer, proof: &Proof, statement: &Statement, finish: &str) -> Result<String> {
    let mut out = String::new();
    let mut start = 0;
    for block in separate_blocks(proof) {
        let last = block.end - 1;
        let formula = writer.formula(&proof.lines[last].formula)?;
        out += &format!(
            "theorem Focal.{} {} :\n    {formula} := by\n{}\n",
            own('t', last + 1),
            statement.binders.join(" "),
            body(writer, proof, statement, block, "")?
        );
        start = last + 1;
    }
    Ok(format!(
        "{out}theorem main : Statement := fun {} => by\n{}",
        statement.bound.join(" "),
        body(writer, proof, statement, start..proof.lines.len(), finish)?
    ))
}

/// The blocks with which a long proof starts, as long as they speak of no element but the variables
/// of the claim. The last line is in none.
fn separate_blocks(proof: &Proof) -> Vec<Range<usize>> {
    let mut blocks = Vec::new();
    if proof.lines.len() <= MAX_UNDIVIDED_LINES {
        return blocks;
    }
    let is_variable = |name| proof.claim.formula.free().contains(name);
    let mut start = 0;
    let mut depth = 0;
    for (index, line) in proof.lines.iter().enumerate().dropping_back(1) {
        let is_outside = depth == 0;
        match line.reason {
            Reason::Suppose => depth += 1,
            Reason::Discharge => depth -= 1,
            _ if is_outside => break,
            _ => {}
        }
        if (is_outside || depth == 0) && !line.formula.free().iter().all(is_variable) {
            break;
        }
        if depth == 0 {
            blocks.push(start..index + 1);
            start = index + 1;
        }
    }
    blocks
}

/// The tactics that prove the last of some lines. Each earlier line that they cite is a theorem.
fn body(
    writer: &Writer,
    proof: &Proof,
    statement: &Statement,
    range: Range<usize>,
    finish: &str,
) -> Result<String> {
    let mut lines = Lines::new(writer, proof, &statement.variables);
    let mut cited = Vec::new();
    let mut rules = Vec::new();
    for line in &proof.lines[range.clone()] {
        match &line.reason {
            Reason::Follows { from, facts } => {
                cited.extend(from);
                rules.extend(facts.iter().map(|fact| &fact.rule));
            }
            Reason::BothWays(there, back) => cited.extend([there, back]),
            Reason::Suppose | Reason::Discharge => {}
        }
    }
    let bounds_balls = rules.contains(&&Rule::BallSize);
    if bounds_balls || rules.iter().any(|rule| matches!(rule, Rule::Path(_))) {
        lines.say(&facts::symmetry(writer)?);
    }
    cited.retain(|&index| index < range.start);
    let arguments = statement.bound.iter().filter(|own| *own != "_").join(" ");
    for index in cited.into_iter().sorted().dedup() {
        let theorem = own('t', index + 1);
        lines.say(&format!(
            "have {} := Focal.{theorem} {arguments}",
            hypothesis(index)
        ));
    }
    if statement.has_idle_edges && bounds_balls {
        lines.say(&format!(
            "have {DEGREE} := Focal.no_edges (adj := {}) (d := {}) fun _ _ g₀ => g₀.2",
            writer.adjacent(),
            proof.claim.class.degree.unwrap_or_default(),
        ));
    }
    for index in range.clone() {
        lines.line(index)?;
    }
    lines.say(&format!("exact {finish}{}", hypothesis(range.end - 1)));
    Ok(lines.out)
}
