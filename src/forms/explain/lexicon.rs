//! One name for one meaning. Each formula of an explanation is written by itself, and so would
//! make up names of its own. Here they are traded for those that the input, the result or an
//! earlier step has for the same thing.

use crate::base::{Map, Result, Set};
use crate::forms::legend::KIND_STEM;
use crate::forms::tuning::STEPS_PER_NAME;
use crate::logic::names::Fresh;
use crate::logic::{Def, Formula, Name, Syntax};
use crate::term::arena::Arena;
use crate::term::node::{Term, Var};
use crate::term::read::Reading;

pub struct Lexicon<'a> {
    arena: &'a Arena,
    reading: Reading<'a>,
    /// The names of the input's definitions.
    given: Set<Name>,
    fresh: Fresh,
    /// The definitions in use, with what they say of the first open variables.
    entries: Vec<(Def, Term)>,
    /// By identity: what stands for a definition, and whether with the same sign.
    traded: Map<usize, (Def, bool)>,
    /// All that are known by their identity.
    alive: Vec<Def>,
    /// The result's definitions that say just what the input's of that name do.
    pub restated: Vec<Def>,
}

/// Whether all its quantifiers range over balls. A term does not tell a ball from a distance.
fn is_bounded(def: &Def) -> bool {
    let mut is_bounded = true;
    for own in def.formula().definitions(&|_| true) {
        own.body
            .walk(|part| is_bounded &= !matches!(part.syntax, Syntax::Quant(_, _, None, _)));
    }
    is_bounded
}

impl<'a> Lexicon<'a> {
    pub fn new(arena: &'a Arena, input: &Def, result: &Formula) -> Result<Self> {
        let given = input.body.definitions(&|_| true);
        let final_ones = result.definitions(&|_| true);
        let taken = given.iter().chain(&final_ones).map(|def| def.name.clone());
        let mut lexicon = Lexicon {
            arena,
            reading: Reading::new(arena),
            given: given.iter().map(|def| def.name.clone()).collect(),
            fresh: Fresh::avoiding(taken.chain(input.signature.names().cloned())),
            entries: Vec::new(),
            traded: Map::default(),
            alive: Vec::new(),
            restated: Vec::new(),
        };
        for def in given.into_iter().chain(final_ones) {
            lexicon.alive.push(def.clone());
            let Some(meaning) = lexicon.meaning(&def)? else {
                continue;
            };
            let is_same = |(own, term): &(Def, Term)| {
                own.name == def.name && *term == meaning && is_bounded(own) == is_bounded(&def)
            };
            if lexicon.entries.iter().any(is_same) {
                lexicon.restated.push(def);
            } else {
                lexicon.entries.push((def, meaning));
            }
        }
        Ok(lexicon)
    }

    fn meaning(&self, def: &Def) -> Result<Option<Term>> {
        let arguments: Vec<Var> = (1..=def.parameters.len() as u32).map(Var::Open).collect();
        self.read(def, &arguments)
    }

    /// Nothing if it takes too long.
    fn read(&self, def: &Def, arguments: &[Var]) -> Result<Option<Term>> {
        let read = || self.reading.call(def, arguments);
        self.arena.meter.within(STEPS_PER_NAME, read)
    }

    /// The same formula, in the names of the lexicon.
    pub fn translate(&mut self, formula: &Formula) -> Result<Formula> {
        self.arena.meter.step()?;
        let mut syntax = formula.syntax.clone();
        let parts = match &mut syntax {
            Syntax::Call(def, arguments) => {
                self.alive.push(def.clone());
                if let Some(call) = self
                    .as_bare(def, arguments)?
                    .or(self.as_swapped(def, arguments)?)
                {
                    return Ok(call);
                }
                let (def, is_positive) = self.trade(def)?;
                let call = def.apply(arguments);
                return Ok(if is_positive { call } else { !call });
            }
            Syntax::Not(part) => {
                let part = self.translate(part)?;
                return Ok(part.denied().cloned().unwrap_or_else(|| !part));
            }
            Syntax::Quant(.., part) => std::slice::from_mut(part),
            Syntax::And(parts) | Syntax::Or(parts) => parts,
            Syntax::Implies(parts) | Syntax::Iff(parts) => parts,
            _ => return Ok(formula.clone()),
        };
        for part in parts {
            *part = self.translate(part)?;
        }
        Ok(syntax.into())
    }

    /// A name without a list of parameters that says the same of just these variables.
    fn as_bare(&self, def: &Def, arguments: &[Name]) -> Result<Option<Formula>> {
        let bare = self.entries.iter().filter(|(own, _)| own.bare && !def.bare);
        for (own, term) in bare.filter(|_| !self.given.contains(&def.name)) {
            let variable = |name: &Name| {
                let place = own.parameters.iter().position(|other| other == name)?;
                Some(Var::Open(place as u32 + 1))
            };
            let variables: Option<Vec<Var>> = arguments.iter().map(variable).collect();
            if let Some(variables) = variables.filter(|all| all.len() == own.parameters.len())
                && is_bounded(own) == is_bounded(def)
                && self.read(def, &variables)? == Some(*term)
            {
                return Ok(Some(own.formula()));
            }
        }
        Ok(None)
    }

    /// A name that says the same with its first two arguments the other way round.
    fn as_swapped(&self, def: &Def, arguments: &[Name]) -> Result<Option<Formula>> {
        if def.bare || arguments.len() < 2 || self.given.contains(&def.name) {
            return Ok(None);
        }
        let mut variables: Vec<Var> = (1..=arguments.len() as u32).map(Var::Open).collect();
        variables.swap(0, 1);
        let meaning = self.read(def, &variables)?;
        let serves = |(own, term): &&(Def, Term)| {
            Some(*term) == meaning
                && !own.bare
                && own.parameters.len() == arguments.len()
                && is_bounded(own) == is_bounded(def)
        };
        let mut swapped = arguments.to_vec();
        swapped.swap(0, 1);
        Ok(self
            .entries
            .iter()
            .find(serves)
            .map(|(own, _)| own.apply(&swapped)))
    }

    fn trade(&mut self, def: &Def) -> Result<(Def, bool)> {
        if let Some((image, sign)) = self.traded.get(&def.id()) {
            return Ok((image.clone(), *sign));
        }
        let meaning = self.meaning(def)?;
        let is_given = self.given.contains(&def.name);
        let serves = |(own, term): &&(Def, Term)| {
            let takes_alike = match own.bare || def.bare {
                true => own.bare && def.bare && own.parameters == def.parameters,
                false => own.parameters.len() == def.parameters.len(),
            };
            takes_alike
                && meaning.map(Term::positive) == Some(term.positive())
                && (!is_given || own.name == def.name)
                && is_bounded(own) == is_bounded(def)
        };
        let (image, sign) = match self.entries.iter().find(serves) {
            Some((own, term)) => (own.clone(), Some(*term) == meaning),
            None => {
                let body = self.translate(&def.body)?;
                let name = match is_given {
                    true => def.name.clone(),
                    false => self.fresh.numbered(KIND_STEM),
                };
                let image = Def::new(&name, def.listed(), body)?;
                self.entries
                    .extend(meaning.map(|term| (image.clone(), term)));
                (image, true)
            }
        };
        self.traded.insert(def.id(), (image.clone(), sign));
        Ok((image, sign))
    }
}
