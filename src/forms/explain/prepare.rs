//! The steps before stage 1: simplifying, leading pebbles, known elements, lookouts, small worlds.

use super::story::{Draft, Placement, Story, label};
use super::voice::series;
use crate::base::{Map, Result};
use crate::forms::bsnf::route::{Passage, Prepared, Route};
use crate::forms::legend::number;
use crate::forms::tuning::{MAX_RECOGNISED, MAX_RECOGNISED_ARITY, STEPS_PER_NAME};
use crate::locality::order::Ordering;
use crate::locality::pin::Pinning;
use crate::logic::{Formula, Syntax, names};
use crate::term::node::{Term, Var};
use crate::term::read::Reading;

/// What rearranging a formula leaves alone, unless it moves a quantifier or drops an atom.
#[derive(Clone, Copy, Default, PartialEq)]
struct Profile {
    atoms: u64,
    /// The sum, over the atoms, of the quantifiers around them.
    depths: u64,
}

fn profile(formula: &Formula, memo: &mut Map<usize, Profile>) -> Profile {
    if let Some(&known) = memo.get(&formula.id()) {
        return known;
    }
    let mut own = Profile::default();
    let parts = match &formula.syntax {
        Syntax::Call(def, _) => std::slice::from_ref(&def.body),
        other => other.parts(),
    };
    for part in parts {
        let inner = profile(part, memo);
        own.atoms = own.atoms.wrapping_add(inner.atoms);
        own.depths = own.depths.wrapping_add(inner.depths);
    }
    if parts.is_empty() || matches!(formula.syntax, Syntax::Quant(_, _, Some(_), _)) {
        own.atoms = own.atoms.wrapping_add(1);
    }
    if let Syntax::Quant(..) = formula.syntax {
        own.depths = own.depths.wrapping_add(own.atoms);
    }
    memo.insert(formula.id(), own);
    own
}

impl Story<'_> {
    /// From the input, which was read as the term `read`, to what stage 1 can work on.
    pub fn simplify(&mut self, read: Term, prepared: Prepared) -> Result<()> {
        self.keep_names(prepared.is_ordered)?;
        self.split(&[prepared.term])?;
        let memo = &mut Map::default();
        let looks_alike = profile(&self.input.body, memo) == profile(&self.parts[0].formula, memo);
        let draft = match (prepared.term == read, prepared.is_ordered) {
            (true, _) if looks_alike => return Ok(()),
            (true, _) => Draft::new(
                "Ordering",
                "A part that does not mention a variable leaves the scope of its quantifier, and \
                 what is redundant goes.",
            ),
            (false, true) => Draft::new(
                "Ordering",
                "Like quantifiers commute, and each needs only the parts that mention its \
                 variable. Variables that an atom links to an outer one go first, and one that \
                 must equal another is replaced by it.",
            ),
            (false, false) => Draft::new(
                "Pinning",
                "Where a quantified variable matters only if it equals another, that one takes \
                 its place, and the quantifier goes.",
            ),
        };
        self.tell(draft)
    }

    /// Has the user's definitions written by their names, while they have no balls yet.
    fn keep_names(&self, is_ordered: bool) -> Result<()> {
        let arena = self.voice.arena;
        let reading = Reading::new(arena);
        let pinning = Pinning::new(arena);
        let ordering = Ordering::new(arena);
        let mut defs = self.input.body.definitions(&|_| true);
        defs.retain(|def| {
            (1..=MAX_RECOGNISED_ARITY).contains(&def.parameters.len()) && names::is_name(&def.name)
        });
        for (rank, def) in defs.iter().enumerate().rev().take(MAX_RECOGNISED) {
            let arguments: Vec<Var> = (1..=def.parameters.len() as u32).map(Var::Open).collect();
            let prepare = || match is_ordered {
                true => ordering.order(reading.call(def, &arguments)?),
                false => pinning.substitute(reading.call(def, &arguments)?),
            };
            if let Some(term) = arena.meter.within(STEPS_PER_NAME, prepare)? {
                let mut writer = self.voice.writer.borrow_mut();
                writer.recognise(def, rank, &arguments, term)?;
            }
        }
        Ok(())
    }

    /// Takes each route up to what stage 1 was given.
    pub fn approach(&mut self, routes: &[Route]) -> Result<()> {
        if routes.len() > 1 {
            let parts: Vec<Term> = routes.iter().map(|route| route.part).collect();
            self.tell_cases(&parts)?;
        }
        for (case, route) in routes.iter().enumerate() {
            self.lead(case, route)?;
            self.discount(case, route)?;
            self.pass(case, route)?;
        }
        Ok(())
    }

    pub fn tell_cases(&mut self, terms: &[Term]) -> Result<()> {
        self.split(terms)?;
        let reason = match terms.len() {
            1 => "By propositional logic, only one of the alternatives is possible.".into(),
            count => format!(
                "The formula is the disjunction of {} cases. Convert each.",
                number(count)
            ),
        };
        self.tell(Draft::new("Shared disjuncts", reason))
    }

    /// "Case (a). ", if there are several.
    pub fn in_case(&self, case: usize) -> String {
        match self.parts.len() {
            1 => String::new(),
            _ => format!("Case {}. ", label(case)),
        }
    }

    fn lead(&mut self, case: usize, route: &Route) -> Result<()> {
        if route.leading.is_empty() {
            return Ok(());
        }
        let pebbles: Vec<Var> = route.leading.iter().map(|own| own.pebble).collect();
        let names = self.voice.variables(&pebbles);
        let results = route.leading.iter().map(|own| own.result);
        let befores = [route.part].into_iter().chain(results);
        let mut pairs = route.leading.iter().zip(befores);
        let is_in_front = pairs.all(|(own, before)| own.conjunct == before);
        let (witnesses, role) = match pebbles.len() {
            1 => ("the element that its ∃ promises", "a pebble"),
            _ => ("the elements that their ∃ promise", "pebbles"),
        };
        self.placements.push(Placement {
            words: format!("{names} on {witnesses}"),
            case: (self.parts.len() > 1).then_some(case),
            step: None,
        });

        self.set(case, route.pebbled())?;
        let place = self.in_case(case);
        if is_in_front {
            self.parts[case].is_new = false;
            let place = match self.parts.len() {
                1 => String::new(),
                _ => format!(" of {}", label(case)),
            };
            self.preface += &format!("The leading {names}{place} can stay in front, as {role}. ");
            return Ok(());
        }
        let reason = format!(
            "{place}An ∃ that only stands under ∧ and ∃ can move to the front, under a name of \
             its own. That gives {role}: {names}."
        );
        self.tell(Draft::new("Leading pebbles and lookouts", reason))
    }

    fn discount(&mut self, case: usize, route: &Route) -> Result<()> {
        let Some(discounted) = &route.discounted else {
            return Ok(());
        };
        let voice = &self.voice;
        let mut draft = Draft::new("Known elements", self.in_case(case).trim_end());
        for lowering in discounted.lowerings.iter().take(self.most_listed()) {
            let known = lowering.constants.iter().map(|&own| voice.variable(own));
            let count = lowering.constants.len();
            draft.add(format!(
                "By the other conjuncts, {} of {} is taken care of: {}. So only the others are \
                 counted.",
                match count {
                    1 => "one witness".into(),
                    _ => format!("a set of {} different witnesses", number(count)),
                },
                voice.say(lowering.sentence)?,
                series(known.collect(), "and"),
            ));
        }
        self.set(case, discounted.term)?;
        self.tell(draft)
    }

    fn pass(&mut self, case: usize, route: &Route) -> Result<()> {
        let place = self.in_case(case);
        match route.passage {
            Passage::Localized { lookout: None, .. } => Ok(()),
            Passage::Localized {
                lookout: Some(constant),
                view,
            } => {
                let constant = self.voice.variable(constant);
                let reason = format!(
                    "{place}A normal form sees only the surroundings of its ∀-variable, and not \
                     those of {constant}. So say it of every element that equals {constant}."
                );
                match self.set(case, view)? {
                    true => self.tell(Draft::new("Leading pebbles and lookouts", reason)),
                    false => Ok(()),
                }
            }
            Passage::SmallWorld { radius, middle } => {
                self.voice.turn_local(self.input)?;
                let name = self.voice.variable(middle);
                let reason = format!(
                    "{place}Two elements more than {radius} apart would make the formula false. \
                     So if it holds, every ball of radius {radius} is the whole structure: all \
                     elements are within {radius} of {name}, whichever that is, and quantifiers \
                     may range over any such ball. Conversely, if all are within {radius} of \
                     {name}, the ball around {name} is the whole structure, and what holds in it \
                     is true."
                );
                if !self.voice.free.contains(&middle) {
                    self.place(case, format!("{name} anywhere"));
                    self.safeguard("the matrix checks that one ball holds all elements");
                }
                self.set(case, route.local)?;
                self.tell(Draft::new("Small worlds", reason))
            }
        }
    }
}
