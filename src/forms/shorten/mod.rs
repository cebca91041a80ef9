//! The last step of a conversion: what the matrix can do without is taken out.
//!
//! An `edit` makes a part of the matrix ψ constant or shorter, or a radius smaller. Let ψ′ be the
//! result, and φ the input. The edit is kept if the prover shows, with the pebbles as free
//! variables, that `∀z ψ` implies `∀z ψ′`, and that `∀z ψ′` implies φ. So every placement that
//! worked still works. When no such edit is left, the first claim may also move some pebbles.
//!
//! Most edits never reach the prover, as `samples` refute them. Those are small structures, which a
//! `program` evaluates a `batch` at a time.
//!
//! See "Shortening" in docs/lemmas.md.

mod batch;
mod edit;
mod program;
mod samples;
#[cfg(test)]
mod tests;

use self::edit::Edit;
pub use self::edit::{Change, turned};
use self::program::Program;
use self::samples::{Move, Samples, Survival};
use super::tuning::{
    MAX_MOVED_PEBBLES, MAX_SHORTENED_ARITY, MAX_SHORTENED_SIZE, MAX_THOROUGH_SIZE,
    PATIENT_STEPS_PER_EDIT, STEPS_BETWEEN_EDITS, STEPS_PER_EDIT, STEPS_PER_PROVED_SYMBOL,
};
use crate::base::budget::Meter;
use crate::base::error::attempt;
use crate::base::{Budget, Result, Set};
use crate::logic::comments::Comments;
use crate::logic::shape::{Bsnf, local_radius};
use crate::logic::{Class, Def, Formula, Name, Quantifier, Signature};
use crate::proof::{Claim, Rule};
use crate::prove::{self, Polish};

pub struct Shortened {
    pub formula: Formula,
    /// Where it is equivalent to the input.
    pub class: Class,
    /// The pebbles that may have to lie elsewhere than before.
    pub moved: Set<Name>,
    pub shortcuts: Vec<Shortcut>,
}

/// An edit that is proved.
pub struct Shortcut {
    /// The part as it was, and what was done to it.
    pub part: Formula,
    pub change: Change,
    /// The matrix afterwards.
    pub matrix: Formula,
    /// The pebbles that may have to lie elsewhere now.
    pub moved: Vec<Name>,
    pub warrant: Warrant,
}

/// What the prover has shown of an edit. Except in the last case, it has also shown that a
/// placement for the old matrix gives one for the new.
pub enum Warrant {
    /// The new matrix, at all z, implies the old.
    Stricter,
    /// It implies the input.
    Sound,
    /// The body of a named formula is equivalent to what it was.
    Definition([Formula; 2]),
}

/// Shortens a normal form that is equivalent to the input on the class `holds_on`, so that it stays
/// so at least on the class `asked`. Nothing if no edit is found.
pub fn shorten(
    input: &Def,
    form: &Bsnf,
    holds_on: Class,
    asked: Class,
    comments: &mut Comments,
    budget: &Budget,
) -> Result<Option<Shortened>> {
    let size = u64::try_from(form.matrix.size()).unwrap_or(u64::MAX);
    let mut arities = input.signature.iter().map(|(_, arity)| arity);
    if size > MAX_SHORTENED_SIZE || arities.any(|arity| arity > MAX_SHORTENED_ARITY) {
        return Ok(None);
    }
    let mut signature = input.signature.clone();
    let foreign = signature.add_foreign();
    let mut shortening = Shortening {
        input,
        centre: &form.centre,
        constants: [&input.parameters[..], &form.pebbles].concat(),
        pebbles: form.pebbles.clone(),
        moved: Set::default(),
        signature,
        asked,
        holds_on,
        matrix: form.matrix.clone(),
        comments,
        shortcuts: Vec::new(),
        is_patient: false,
        meter: budget.steps(STEPS_BETWEEN_EDITS),
    };
    attempt(shortening.run(&foreign))?;
    let Shortening {
        matrix,
        holds_on,
        pebbles,
        moved,
        shortcuts,
        ..
    } = shortening;
    if matrix.id() == form.matrix.id() {
        return Ok(None);
    }
    let formula = matrix
        .quantified(Quantifier::Forall, &form.centre, None)
        .exists(&pebbles)?;
    Ok(Some(Shortened {
        formula,
        class: holds_on,
        moved,
        shortcuts,
    }))
}

struct Shortening<'a> {
    input: &'a Def,
    centre: &'a Name,
    /// The free variables of the input, and the pebbles.
    constants: Vec<Name>,
    pebbles: Vec<Name>,
    moved: Set<Name>,
    signature: Signature,
    asked: Class,
    holds_on: Class,
    matrix: Formula,
    comments: &'a mut Comments,
    /// They also keep the earlier matrices alive, whose parts are known by their identity.
    shortcuts: Vec<Shortcut>,
    meter: Meter,
    /// Whether the edits that the prover could not prove are getting their second, longer try.
    is_patient: bool,
}

/// An edit that may be kept.
struct Proved {
    shortcut: Shortcut,
    /// Those of the edited matrix.
    comments: Comments,
}

/// The edits that are not to be tried again.
#[derive(Default)]
struct Failures {
    /// Until another edit is kept, which can make room for them.
    refuted: Set<Edit>,
    unproved: Set<Edit>,
}

impl Shortening<'_> {
    /// Goes through the edits until none is left, or the steps run out.
    fn run(&mut self, foreign: &Name) -> Result<()> {
        self.turn()?;
        let program = self.compile(&self.closed(&self.matrix))?;
        let input = self.compile(&self.input.formula())?;
        let mut samples = Samples::draw(
            &program,
            &input,
            &self.signature,
            foreign,
            self.asked,
            &self.meter,
        )?;
        let mut staying = Failures::default();
        let mut moving = Failures::default();
        let mut is_fresh = true;
        loop {
            let mut kept = self.next_edit(&mut samples, &mut staying, false)?;
            if kept.is_none() && is_fresh && !self.pebbles.is_empty() {
                kept = self.next_edit(&mut samples, &mut moving, true)?;
            }
            match kept {
                Some(proved) => {
                    self.keep(proved);
                    self.pebbles
                        .retain(|pebble| self.matrix.free().contains(pebble));
                    if self.matrix.size() <= MAX_THOROUGH_SIZE.into() {
                        self.meter.allow(STEPS_BETWEEN_EDITS);
                    }
                    samples.judge(&self.compile(&self.closed(&self.matrix))?, &self.meter)?;
                    is_fresh = false;
                }
                None if is_fresh && (self.is_patient || staying.unproved.is_empty()) => {
                    return Ok(());
                }
                None if is_fresh => {
                    self.is_patient = true;
                    staying.unproved.clear();
                }
                None => {
                    staying.refuted.clear();
                    moving.refuted.clear();
                    is_fresh = true;
                }
            }
        }
    }

    fn keep(&mut self, Proved { shortcut, comments }: Proved) {
        *self.comments = comments;
        self.matrix = shortcut.matrix.clone();
        self.moved.extend(shortcut.moved.iter().cloned());
        self.shortcuts.push(shortcut);
    }

    /// Turns are few and seldom wrong, so they go straight to the prover.
    fn turn(&mut self) -> Result<()> {
        let exact = Survival {
            is_stricter: true,
            moved: Vec::new(),
        };
        let original = self.matrix.clone();
        for edit in edit::turns(&original) {
            if let Some(proved) = self.proved(edit, &exact)?
                && local_radius(&proved.shortcut.matrix, std::slice::from_ref(self.centre))
                    .is_some()
            {
                self.keep(proved);
            }
        }
        Ok(())
    }

    /// The first edit that survives the samples and is proved, with or without moving pebbles.
    fn next_edit(
        &mut self,
        samples: &mut Samples,
        failures: &mut Failures,
        may_move: bool,
    ) -> Result<Option<Proved>> {
        let closed = self.closed(&self.matrix);
        let program = self.compile(&closed)?;
        let mut moves = Vec::new();
        for pebbles in self.ways_to_move().into_iter().filter(|_| may_move) {
            let program = self.compile(&closed.clone().exists(&pebbles)?)?;
            moves.push(Move { program, pebbles });
        }
        for edit in edit::all(&self.matrix) {
            if failures.refuted.contains(&edit) || failures.unproved.contains(&edit) {
                continue;
            }
            let survival = samples.try_edit(&program, edit, &moves, &self.meter)?;
            let Some(survival) = survival.filter(|own| own.moved.is_empty() != may_move) else {
                failures.refuted.insert(edit);
                continue;
            };
            if let Some(proved) = self.proved(edit, &survival)? {
                return Ok(Some(proved));
            }
            failures.unproved.insert(edit);
        }
        Ok(None)
    }

    /// Each pebble alone, and then all together if they are few.
    fn ways_to_move(&self) -> Vec<Vec<Name>> {
        let mut ways: Vec<Vec<Name>> = self.pebbles.chunks(1).map(Vec::from).collect();
        if (2..=MAX_MOVED_PEBBLES).contains(&self.pebbles.len()) {
            ways.push(self.pebbles.clone());
        }
        ways
    }

    fn closed(&self, matrix: &Formula) -> Formula {
        matrix
            .clone()
            .quantified(Quantifier::Forall, self.centre, None)
    }

    fn compile(&self, formula: &Formula) -> Result<Program> {
        Program::new(formula, &self.constants, &self.signature, &self.meter)
    }

    /// The edit, if the prover vouches for it.
    fn proved(&mut self, edit: Edit, survival: &Survival) -> Result<Option<Proved>> {
        let mut comments = self.comments.clone();
        let Some(edited) = edit::apply(&self.matrix, edit, &mut comments)? else {
            return Ok(None);
        };
        let before = self.closed(&self.matrix);
        let after = self.closed(&edited.matrix);
        let keeps = (before.clone()).implies(after.clone().exists(&survival.moved)?);
        let warrant = if let Some([old, new]) = edited.definition {
            // A name keeps its meaning.
            let is_same = old.clone().iff(new.clone());
            (survival.is_stricter && survival.moved.is_empty() && self.proves(&[is_same])?)
                .then_some(Warrant::Definition([old, new]))
        } else if survival.is_stricter
            && self.proves(&[after.clone().implies(before), keeps.clone()])?
        {
            Some(Warrant::Stricter)
        } else {
            let is_sound = after.implies(self.input.formula());
            self.proves(&[is_sound, keeps])?.then_some(Warrant::Sound)
        };
        let shortcut = warrant.zip(edited.part).map(|(warrant, part)| Shortcut {
            part,
            change: edit.change,
            matrix: edited.matrix,
            moved: survival.moved.clone(),
            warrant,
        });
        Ok(shortcut.map(|shortcut| Proved { shortcut, comments }))
    }

    /// Whether all are proved. If so, the class shrinks to what their proofs have used.
    fn proves(&mut self, formulas: &[Formula]) -> Result<bool> {
        let mut class = self.holds_on;
        for formula in formulas {
            let size = usize::try_from(formula.size().min(self.matrix.size() * 4u8))
                .expect("the matrix is short");
            self.meter.spend(STEPS_PER_PROVED_SYMBOL * size)?;
            let claim = Claim {
                formula: formula.clone(),
                class: self.asked,
                signature: self.signature.clone(),
            };
            let steps = if self.is_patient {
                PATIENT_STEPS_PER_EDIT
            } else {
                STEPS_PER_EDIT
            };
            let steps = steps.min(self.meter.left());
            let Some(proof) = prove::prove_and_charge(&claim, steps, Polish::None, &self.meter)?
            else {
                return Ok(false);
            };
            for fact in proof.facts() {
                match fact.rule {
                    Rule::BallSize => class.degree = self.asked.degree,
                    Rule::Symmetric | Rule::NoLoop => class.graphs = true,
                    _ => {}
                }
            }
        }
        self.holds_on = class;
        Ok(true)
    }
}
