//! A whole proof, typeset: numbers, formulas behind the bars of their suppositions, and reasons.

use super::content::CUT;
use super::tuning::{HTML_STEP_WIDTH, LATEX_STEP_WIDTH, MIN_STEP_WIDTH};
use super::{formula, message};
use crate::base::{Budget, Result};
use crate::outcome::proof::Step;

/// The characters that the bars of a step leave of `width`.
fn room(width: usize, step: &Step) -> usize {
    width.saturating_sub(2 * step.depth).max(MIN_STEP_WIDTH)
}

fn reason(step: &Step) -> String {
    if step.formula.cut {
        format!("{} {CUT}", step.reason)
    } else {
        step.reason.clone()
    }
}

pub fn html(steps: &[Step], budget: &Budget) -> Result<String> {
    let mut rows = String::new();
    for (index, step) in steps.iter().enumerate() {
        rows += &format!(
            "<tr><td class=\"quiet number\">{}</td>\
             <td class=\"formula\" style=\"--depth:{}\">\n{}</td>\
             <td class=\"quiet\">{}</td></tr>\n",
            index + 1,
            step.depth,
            formula::mathml(&step.formula, room(HTML_STEP_WIDTH, step), budget)?,
            message::html(&reason(step))
        );
    }
    Ok(format!(
        "<div class=\"result\"><table class=\"proof\">\n{rows}</table></div>\n"
    ))
}

/// Each line of a formula is a row to TeX, so that a page may end after any.
pub fn latex(steps: &[Step], budget: &Budget) -> Result<String> {
    let mut rows = String::new();
    let mut widest = 0;
    for (index, step) in steps.iter().enumerate() {
        let lines = step.formula.lines(room(LATEX_STEP_WIDTH, step), false);
        for (i, line) in lines.iter().enumerate() {
            budget.check()?;
            widest = widest.max(2 * step.depth + line.text(false).chars().count());
            let number = (i == 0).then(|| (index + 1).to_string());
            let reason = (i + 1 == lines.len()).then(|| message::latex(&reason(step)));
            rows += &format!(
                "\\proofline{{{}}}{{{}}}{{{}}}{{{}}}\n",
                number.unwrap_or_default(),
                step.depth,
                formula::latex_line(line),
                reason.unwrap_or_default()
            );
        }
    }
    // The formulas have at most 0.65 of the line, and narrow ones take their share of that.
    let share = (0.1 + 0.65 * widest as f64 / LATEX_STEP_WIDTH as f64).min(0.65);
    Ok(format!(
        "\\smallskip\\reasons={share:.2}\\linewidth\n{rows}\\smallskip"
    ))
}
