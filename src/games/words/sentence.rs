//! Writes a claim about a word as a sentence.
//!
//! A claim about a gap has its quantifier bounded by the gap's ends. A pattern that only counts is
//! named after what it says, such as `atleast3_below(x)`. A large one is named too, so that the
//! sentence stays as small as the patterns that it shares.

use super::contrast::{Claim, Condition, Pattern};
use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::games::tuning::{NAMED_COUNT, NAMED_PATTERN};
use crate::logic::{Def, Formula, Name, Quantifier, Syntax};

/// The variables at the lower and the upper end of a gap, unless the word ends there.
type Ends = [Option<usize>; 2];

struct Writer<'a> {
    patterns: &'a [Pattern],
    /// For each pattern, whether it only says that there are as many elements as its size.
    only_counts: Vec<bool>,
    order: &'a Name,
    meter: &'a Meter,
    named: Map<(usize, [bool; 2]), Def>,
    parts: usize,
}

pub fn write(patterns: &[Pattern], claim: Claim, order: &Name, meter: &Meter) -> Result<Formula> {
    let mut only_counts = Vec::<bool>::new();
    // A pattern comes after those that it refers to.
    for Pattern { conditions, .. } in patterns {
        let counted_side = |condition: &Condition| match *condition {
            Condition::Side(side, claim) if claim.sign && only_counts[claim.pattern] => Some(side),
            _ => None,
        };
        let sides: Option<Vec<usize>> = conditions.iter().map(counted_side).collect();
        only_counts.push(matches!(sides.as_deref(), Some([] | [_] | [0, 1])));
    }
    let mut writer = Writer {
        patterns,
        only_counts,
        order,
        meter,
        named: Map::default(),
        parts: 0,
    };
    writer.spelt_out(claim, [None, None], 0)
}

fn variable(number: usize) -> Name {
    match ["x", "y", "z", "u", "v", "w"].get(number) {
        Some(&letter) => letter.into(),
        None => format!("x{}", number + 1).into(),
    }
}

fn atom(relation: &Name, variables: &[usize]) -> Formula {
    let variables = variables.iter().copied().map(variable).collect();
    Syntax::Rel(relation.clone(), variables).into()
}

impl Writer<'_> {
    /// `next` is the first variable that is not in use.
    fn claim(&mut self, claim: Claim, ends: Ends, next: usize) -> Result<Formula> {
        let least = match self.only_counts[claim.pattern] {
            true => NAMED_COUNT,
            false => NAMED_PATTERN,
        };
        if self.patterns[claim.pattern].size < least {
            return self.spelt_out(claim, ends, next);
        }
        let def = self.definition(claim.pattern, ends.map(|end| end.is_some()))?;
        let arguments = ends.into_iter().flatten().map(variable).collect();
        let call = Formula::from(Syntax::Call(def, arguments));
        Ok(if claim.sign { call } else { !call })
    }

    fn definition(&mut self, pattern: usize, has_ends: [bool; 2]) -> Result<Def> {
        if let Some(known) = self.named.get(&(pattern, has_ends)) {
            return Ok(known.clone());
        }
        let (ends, place) = match has_ends {
            [true, true] => ([Some(0), Some(1)], "between"),
            [true, false] => ([Some(0), None], "above"),
            _ => ([None, Some(0)], "below"),
        };
        let parameters: Vec<Name> = ends.into_iter().flatten().map(variable).collect();
        let claim = Claim {
            sign: true,
            pattern,
        };
        let body = self.spelt_out(claim, ends, parameters.len())?;
        let name = if self.only_counts[pattern] {
            format!("atleast{}_{place}", self.patterns[pattern].size)
        } else {
            self.parts += 1;
            format!("part{}_{place}", self.parts)
        };
        let def = Def::new(&name, Some(parameters), body)?;
        self.named.insert((pattern, has_ends), def.clone());
        Ok(def)
    }

    /// `¬∃` becomes `∀` where that takes the negations off the claims inside.
    fn spelt_out(&mut self, claim: Claim, [low, high]: Ends, own: usize) -> Result<Formula> {
        self.meter.step()?;
        let conditions = self.patterns[claim.pattern].conditions.clone();
        let is_universal = !claim.sign
            && (conditions.iter()).any(|own| matches!(own, Condition::Side(_, it) if !it.sign));
        let mut facts = Vec::from_iter(low.map(|low| atom(self.order, &[low, own])));
        facts.extend(high.map(|high| atom(self.order, &[own, high])));
        let mut cases = Vec::new();
        for condition in conditions.iter() {
            match *condition {
                Condition::Label(true, ref name) => facts.push(atom(name, &[own])),
                Condition::Label(false, ref name) => facts.push(!atom(name, &[own])),
                Condition::Side(side, mut inner) => {
                    let ends = [[low, Some(own)], [Some(own), high]][side];
                    let is_case = is_universal && !inner.sign;
                    inner.sign |= is_case;
                    let list = if is_case { &mut cases } else { &mut facts };
                    list.push(self.claim(inner, ends, own + 1)?);
                }
            }
        }
        if is_universal {
            let body = match facts.is_empty() {
                true => Formula::or(cases),
                false => Formula::and(facts).implies(Formula::or(cases)),
            };
            return Ok(body.quantified(Quantifier::Forall, &variable(own), None));
        }
        let some = Formula::and(facts).quantified(Quantifier::Exists, &variable(own), None);
        Ok(if claim.sign { some } else { !some })
    }
}
