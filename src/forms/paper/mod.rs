//! The construction of Frochaux and Heimberg, one file for each lemma. `docs/paper.md` maps them,
//! and lists the repairs.
//!
//! It shares no conversion code with the default route, so that each checks the other.
//!
//! Read `hanf` for the intermediate form. `to_hanf` reaches it, if `cost` allows, and `positive`
//! removes its negations. `counting_sentences` and `type_formulas` convert its leaves, and `merge`
//! joins them. `reading` writes a Hanf normal form for people.

mod cost;
mod counting_sentences;
pub mod hanf;
mod merge;
mod positive;
mod reading;
#[cfg(test)]
mod tests;
mod to_hanf;
mod type_formulas;

use super::explain::step::Step;
use super::normal_form::NormalForm;
use crate::base::{Budget, Result};
use crate::logic::{Class, Def};
use hanf::{Forms, Hanf};
pub use to_hanf::KnownTypes;

const HANF_REASON: &str = "Hanf normal form. On this class the truth of the formula depends only \
    on the type of its free variables, and on how often each type occurs, up to a threshold.";
const POSITIVE_REASON: &str = "Positive Hanf normal form. A negated threshold becomes a choice of \
    exact counts, and a negated type a choice of the other types.";
const MERGE_REASON: &str = "Merge. A conjunction joins the two lists of pebbles. A disjunction \
    adds two pebbles that choose the side by being equal or not, and then structures of one \
    element get a branch of their own.";

/// The construction needs a degree of at least 2, and what holds there holds below.
pub fn served_class(class: Class) -> Class {
    Class {
        degree: class.degree.map(|degree| degree.max(2)),
        ..class
    }
}

pub fn hanf(
    input: &Def,
    class: Class,
    positive: bool,
    known: KnownTypes,
    budget: &Budget,
) -> Result<Hanf> {
    let mut forms = Forms::new(served_class(class), budget)?;
    let mut root = to_hanf::convert(&mut forms, input, known)?;
    if positive {
        root = positive::convert(&mut forms, root)?;
    }
    Ok(forms.finish(root))
}

/// If there is a `trace`, each step is added to it.
pub fn bsnf(
    input: &Def,
    class: Class,
    name: &str,
    known: KnownTypes,
    budget: &Budget,
    trace: Option<&mut Vec<Step>>,
) -> Result<NormalForm> {
    let mut forms = Forms::new(served_class(class), budget)?;
    let plain = to_hanf::convert(&mut forms, input, known)?;
    let root = positive::convert(&mut forms, plain)?;
    let (body, legend) = merge::convert(&forms, root, input)?;
    // The positive form can have other types in place of a negated one.
    let mut types = forms.types(plain);
    types.extend(forms.types(root));
    let result = NormalForm {
        legend,
        types,
        ..NormalForm::new(input.with_body(name, body)?, forms.class)?
    };
    if let Some(steps) = trace {
        let stages = [
            (plain, "Theorem 4", HANF_REASON),
            (root, "Lemma 5", POSITIVE_REASON),
        ];
        for (form, lemma, reason) in stages.into_iter().take(1 + usize::from(root != plain)) {
            steps.push(Step::new(
                lemma,
                reason,
                Def::new("hnf", None, forms.formula(form)?)?,
                0,
                forms.radius(form),
            ));
        }
        steps.extend(merge::examples(&forms, root, input)?);
        steps.push(result.step("Theorem 3", MERGE_REASON));
    }
    Ok(result)
}
