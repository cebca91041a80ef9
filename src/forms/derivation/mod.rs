//! The proof that a normal form is equivalent to its input, made from the record of the conversion.
//!
//! Each step becomes a small `claim`, an instance of a `lemma`, with hints for the prover. The
//! `ledger` has those proved that are needed, and joins their proofs into one for the checker. So
//! nothing here is trusted: a wrong claim can only make a derivation fail.
//!
//! | Where | Makes the claims on |
//! | --- | --- |
//! | `reading` | The input as a term |
//! | `prepare` | Pinning, ordering, leading pebbles, small worlds |
//! | `localize`, `contact`, `counts` | Each quantifier of stage 1 |
//! | `far`, `gather` | Each rule for far witnesses |
//! | `picks`, `groups` | Where the pebbles go, and that they can |
//! | `placed`, `merge` | The two directions of stage 2 |
//! | `writing`, `balls` | The result as it is written |
//! | `shortening` | Each edit of it |
//!
//! They share a `deriver`, and `spell` gives it formulas for terms.

mod balls;
mod claim;
mod contact;
mod counts;
mod deriver;
mod far;
mod gather;
mod groups;
mod ledger;
mod lemma;
mod localize;
mod merge;
mod picks;
mod placed;
mod prepare;
mod reading;
mod shortening;
mod spell;
#[cfg(test)]
mod tests;
mod writing;

use self::claim::{Claim, Known, renamed};
use self::deriver::{BOTH, Deriver, Direction};
pub use self::ledger::Section;
use self::ledger::{Ledger, Setting};
pub use self::lemma::Lemma;
use self::merge::{Form, Merge, Part};
use self::reading::Input;
use self::shortening::Equivalent;
use self::spell::Speller;
use self::writing::Rewriter;
use super::bsnf::record::{Construction, Course, Record};
use super::gaifman;
use super::request::Request;
use crate::base::{Budget, Map, Result};
use crate::equivalence::Pair;
use crate::locality::gather::WORLD;
use crate::logic::{Class, Def, Formula, Name, Quantifier, Syntax};
use crate::proof::{self, Checked, Proof};
use crate::prove::guided::{Access, Approach};
use crate::term::node::{CENTRE, Term, Var};

pub struct Derivation {
    pub proof: Checked,
    /// Its claims, each after those that it uses.
    pub sections: Vec<Section>,
}

/// A proof that was found by search has no claims.
impl From<Checked> for Derivation {
    fn from(proof: Checked) -> Self {
        let sections = Vec::new();
        Derivation { proof, sections }
    }
}

/// What is to be proved.
struct Target<'a> {
    input: &'a Def,
    result: &'a Def,
    /// The class that was asked for, and the one that the result names.
    asked: Class,
    named: Class,
    budget: &'a Budget,
}

/// Fails with an error of exhaustion if some claim is too hard for the prover.
pub fn of_bsnf(record: &Record, budget: &Budget) -> Result<Derivation> {
    let form = record.result;
    let target = Target::new(record.request, &form.def, form.class, budget);
    let Course::Constructed(construction) = &record.course else {
        return target.at_once(Approach::Search);
    };
    let strategy = construction.strategy;
    let names = construction.names.clone();
    let speller = Speller::new(
        strategy.arena,
        None,
        &construction.log.labels,
        names,
        target.names(),
    );
    let deriver = Deriver::new(strategy.stage, speller);
    let input = Input::new(&deriver, target.input, &strategy.free, strategy.input)?;
    let mut equivalent = constructed(&deriver, construction, &input)?;
    let mut matrix = &construction.written.matrix;
    let centre = &construction.written.centre;
    for shortcut in &construction.shortcuts {
        equivalent = deriver.shortened(&equivalent, matrix, shortcut, centre, &input)?;
        matrix = &shortcut.matrix;
    }

    let input = input.name;
    let Equivalent { form, forth, back } = equivalent;
    let goal = form.is_true.clone().implies(input.clone());
    let back = form
        .placed_at(&form.pebbles, Claim::new(Lemma::Logic, goal))
        .using([&back]);
    let last = Claim::new(Lemma::Logic, target.claim()?.formula)
        .opening([&input, &form.is_true, &form.holds])
        .using([&forth, &deriver.add(back)]);
    let last = deriver.add(last.by(Approach::Likeness));
    target.prove(
        &deriver.claims.borrow(),
        &last,
        &deriver.speller.access.borrow(),
    )
}

/// The equivalence of the input and the normal form as it was first written.
fn constructed(
    deriver: &Deriver,
    construction: &Construction,
    input: &Input,
) -> Result<Equivalent> {
    let Construction {
        strategy,
        prepared,
        routes,
        whole,
        written,
        ..
    } = construction;
    let passes = (&strategy.pinning, &strategy.ordering);
    let prepare = |direction| deriver.prepared(input, *prepared, passes, direction);
    let mut sources = Map::<Term, Vec<Known>>::default();
    let mut forth = vec![prepare(Direction::Forth)?];
    let unprepared = prepare(Direction::Back)?;
    for route in *routes {
        forth.push(deriver.routed(route, Direction::Forth)?);
        let back = vec![deriver.routed(route, Direction::Back)?, unprepared.clone()];
        sources.extend(route.cases.iter().map(|case| (case.source, back.clone())));
    }
    let mut merge = Merge::new(deriver, &strategy.free, input, sources)?;
    let Part { form, is_sound } = merge.part(&whole.origin)?;

    let goal = input.name.clone().implies(form.is_true.clone());
    let claim = Claim::new(Lemma::Logic, goal.clone())
        .using(&forth)
        .using(&merge.ascents);
    let mut forth = deriver.add(claim.choosing(deriver.choices.borrow().values()));
    if forth.context.contains(&merge.two) {
        let alone = merge.on_one_element(&form, whole.matrix)?;
        let claim = Claim::new(Lemma::OneElement, goal).using([&forth, &alone]);
        forth = deriver.add(claim.discharging([&merge.two]));
    }

    let matrix = written.matrix.clone();
    let everywhere = matrix.quantified(Quantifier::Forall, &written.centre, None);
    let new = Form::new(deriver, written.pebbles.clone(), everywhere)?;
    let rewriter = Rewriter::new(deriver, &construction.log, construction.names)?;
    let same = rewriter.is_written(
        whole.matrix,
        written.matrix.clone(),
        &construction.log.roots,
    )?;
    let [keeps, sound] = BOTH.map(|direction| {
        let goal = direction.implication(form.holds.clone(), new.holds.clone());
        let claim = Claim::new(Lemma::Logic, goal).opening([&form.holds, &new.holds]);
        deriver.add(claim.using_for_all(&deriver.all(CENTRE), [&same]))
    });
    let back = is_sound;
    let old = Equivalent { form, forth, back };
    Ok(deriver.replaced(&old, new, &input.name, &keeps, &sound))
}

/// The same for Gaifman normal form.
pub fn of_gaifman(record: &gaifman::Record, budget: &Budget) -> Result<Derivation> {
    let form = record.result;
    let target = Target::new(record.request, &form.def, form.class, budget);
    let Some(construction) = &record.construction else {
        return target.at_once(Approach::Likeness);
    };
    let &gaifman::Construction {
        stage,
        rule,
        prepared,
        local,
        closed,
        ..
    } = construction;
    let arena = stage.arena;
    let speller = Speller::new(
        arena,
        Some(rule),
        &construction.log.labels,
        Map::default(),
        target.names(),
    );
    let deriver = Deriver::new(stage, speller);
    // The variables of the input are open, and a subformula may use them again. So they get their
    // own names only in the last claim.
    let parameters = target.input.parameters.iter().cloned();
    let variables = deriver.speller.names(construction.free);
    let outward: Vec<_> = variables.into_iter().zip(parameters.clone()).collect();
    let inward: Vec<_> = outward.iter().cloned().map(|(a, b)| (b, a)).collect();
    let input = Input::new(
        &deriver,
        target.input,
        construction.free,
        construction.input,
    )?;
    let body = renamed(&target.result.body, &inward);
    let result = deriver.speller.sealed("φ", body.clone())?;

    let fixed = construction.free.iter().copied().zip(parameters).collect();
    let rewriter = Rewriter::new(&deriver, &construction.log, &fixed)?;
    let same = rewriter.is_written(closed.term, body, &[])?;
    let mut others: Vec<Var> = arena.node(local).free.to_vec();
    others.retain(|&own| own != WORLD);
    let passes = (construction.pinning, construction.ordering);
    let mut last =
        Claim::new(Lemma::Logic, target.claim()?.formula).opening([&input.name, &result]);
    for direction in BOTH {
        let spelt = Claim::new(Lemma::Logic, deriver.link(local, closed.term, direction)?)
            .using(&deriver.separations(local, [&[WORLD], &others], direction)?)
            .using(&deriver.spellings(rule, closed.separated, direction)?);
        let whole = Claim::new(
            Lemma::Logic,
            direction.implication(input.name.clone(), result.clone()),
        )
        .opening([&result])
        .using([&deriver.prepared(&input, prepared, passes, direction)?])
        .using(&deriver.localizations(prepared.term, true, direction)?)
        .using([&deriver.add(spelt), &same]);
        last = last.using_renamed(&deriver.add(whole), outward.clone());
    }
    let last = deriver.add(last.by(Approach::Likeness));
    target.prove(
        &deriver.claims.borrow(),
        &last,
        &deriver.speller.access.borrow(),
    )
}

impl<'a> Target<'a> {
    fn new(request: Request<'a>, result: &'a Def, named: Class, budget: &'a Budget) -> Self {
        Target {
            input: request.input,
            result,
            asked: request.class,
            named,
            budget,
        }
    }

    fn claim(&self) -> Result<proof::Claim> {
        Ok(Pair::new(self.input, self.result)?.claim(self.asked))
    }

    /// Those of the relations, the definitions and all their variables.
    fn names(&self) -> Vec<Name> {
        let mut names: Vec<Name> = self.input.full_signature().names().cloned().collect();
        let both = Formula::and([self.input.formula(), self.result.formula()]);
        for def in both.definitions(&|_| true) {
            names.push(def.name.clone());
            names.extend(def.parameters.iter().cloned());
            def.body.walk(|part| {
                if let Syntax::Quant(_, variable, ..) = &part.syntax {
                    names.push(variable.clone());
                }
            });
        }
        names
    }

    /// A derivation of one claim.
    fn at_once(&self, approach: Approach) -> Result<Derivation> {
        let claim = Claim::new(Lemma::Logic, self.claim()?.formula).by(approach);
        let only = Known {
            number: 0,
            context: Default::default(),
        };
        self.prove(&[claim], &only, &Map::default())
    }

    fn prove(
        &self,
        claims: &[Claim],
        last: &Known,
        access: &Map<usize, Access>,
    ) -> Result<Derivation> {
        let claim = self.claim()?;
        let setting = Setting {
            // So the proof also shows that the result needs no bound, where it says so.
            class: Class {
                degree: self.named.degree,
                ..self.asked
            },
            signature: &claim.signature,
            fixed: claim.formula.free(),
            access,
            budget: self.budget,
        };
        let mut ledger = Ledger::new(claims, setting);
        ledger.prove(last)?;
        let Ledger {
            lines, sections, ..
        } = ledger;
        let proof = proof::check(Proof { claim, lines }, self.budget)?;
        Ok(Derivation { proof, sections })
    }
}
