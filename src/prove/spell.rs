//! The lines of a proof as formulas with names: the user's, and a, b, c, … for the constants.

use super::arrange::{Draft, Warrant};
use super::lemma::Lemma;
use super::store::{Argument, Binder, Connective, Constant, Id, Op, Predicate, Store, loose_bit};
use crate::base::{Map, Set};
use crate::logic::names;
use crate::logic::{Ball, Formula, Name, Syntax};
use crate::proof::{Claim, Fact, Line, Proof, Reason, Rule};

/// The first names for constants. Letters that look like relations, radii or variables are left
/// out.
const LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];

pub fn proof(store: &Store, claim: &Claim, drafts: &[Draft]) -> Proof {
    Proof {
        claim: claim.clone(),
        lines: lines(store, names_in(claim), drafts),
    }
}

/// No constant gets a name that is `taken`.
pub fn lines(store: &Store, taken: Set<Name>, drafts: &[Draft]) -> Vec<Line> {
    let mut speller = Speller {
        store,
        names: (0..).zip(store.variables.iter().cloned()).collect(),
        taken,
        offered: 0,
        closed: store.written.clone(),
    };
    let mut lines = Vec::new();
    for draft in drafts {
        let formula = speller.formula(draft.formula, &mut Vec::new());
        let reason = match &draft.reason {
            Warrant::Suppose => Reason::Suppose,
            Warrant::Discharge(_) => Reason::Discharge,
            Warrant::BothWays(there, back) => Reason::BothWays(*there, *back),
            Warrant::Follows(from, lemma) => Reason::Follows {
                from: from.clone(),
                facts: lemma.iter().map(|lemma| speller.fact(lemma)).collect(),
            },
        };
        lines.push(Line { formula, reason });
    }
    lines
}

/// Every name of a variable, a relation or a definition in the claim.
fn names_in(claim: &Claim) -> Set<Name> {
    let mut taken: Set<Name> = claim
        .signature
        .names()
        .chain(claim.formula.free())
        .cloned()
        .collect();
    let definitions = claim.formula.definitions(&|_| true);
    taken.extend(definitions.iter().map(|def| def.name.clone()));
    for body in definitions
        .iter()
        .map(|def| &def.body)
        .chain([&claim.formula])
    {
        body.walk(|part| {
            if let Syntax::Quant(_, variable, ..) = &part.syntax {
                taken.insert(variable.clone());
            }
        });
    }
    taken
}

struct Speller<'a> {
    store: &'a Store,
    names: Map<Constant, Name>,
    taken: Set<Name>,
    /// How many names for constants have been considered.
    offered: usize,
    /// The formulas without bound variables that are spelt already.
    closed: Map<Id, Formula>,
}

impl Speller<'_> {
    fn constant(&mut self, constant: Constant) -> Name {
        while !self.names.contains_key(&constant) {
            let letter = LETTERS[self.offered % LETTERS.len()];
            let name: Name = match self.offered / LETTERS.len() {
                0 => letter.into(),
                round => format!("{letter}{round}").into(),
            };
            self.offered += 1;
            if !self.taken.contains(&name) {
                self.names.insert(constant, name);
            }
        }
        self.names[&constant].clone()
    }

    fn fact(&mut self, lemma: &Lemma) -> Fact {
        let given = lemma
            .given
            .iter()
            .map(|&given| self.formula(given, &mut Vec::new()))
            .collect();
        let then = self.formula(lemma.then, &mut Vec::new());
        let mut names = |constants: &[Constant]| {
            constants
                .iter()
                .map(|&constant| self.constant(constant))
                .collect()
        };
        let rule = match &lemma.rule {
            Rule::Instance(constants) => Rule::Instance(names(constants)),
            Rule::Witness(constants) => Rule::Witness(names(constants)),
            Rule::Path(constants) => Rule::Path(names(constants)),
            Rule::Several(constants) => Rule::Several(names(constants)),
            Rule::Enough(constants) => Rule::Enough(names(constants)),
            Rule::Definition => Rule::Definition,
            Rule::Reflexive => Rule::Reflexive,
            Rule::Equals => Rule::Equals,
            Rule::Midpoint => Rule::Midpoint,
            Rule::Neighbours => Rule::Neighbours,
            Rule::Counting => Rule::Counting,
            Rule::BallSize => Rule::BallSize,
            Rule::Symmetric => Rule::Symmetric,
            Rule::NoLoop => Rule::NoLoop,
        };
        Fact { rule, given, then }
    }

    /// `scope` has the names of the variables that are bound around it.
    fn formula(&mut self, id: Id, scope: &mut Vec<Name>) -> Formula {
        if let Some(known) = self.closed.get(&id) {
            return known.clone();
        }
        let store = self.store;
        let formula = match store.op(id) {
            Op::Atom(predicate, arguments) => {
                let names = arguments.iter().map(|argument| match *argument {
                    Argument::Constant(constant) => self.constant(constant),
                    Argument::Bound(index) => scope[scope.len() - 1 - index as usize].clone(),
                });
                atom(store, *predicate, names.collect())
            }
            Op::Join(connective, parts) => join(
                *connective,
                parts
                    .iter()
                    .map(|&part| self.formula(part, scope))
                    .collect(),
            ),
            Op::Bind(binder) => self.quantified(id, *binder, scope),
        };
        if store.entry(id).loose == 0 {
            self.closed.insert(id, formula.clone());
        }
        formula
    }

    fn quantified(&mut self, id: Id, binder: Binder, scope: &mut Vec<Name>) -> Formula {
        let entry = self.store.entry(id);
        let constants: Vec<Name> = entry
            .constants
            .iter()
            .map(|&constant| self.constant(constant))
            .collect();
        let would_capture = |name: &str| {
            let mut outer = scope.iter().rev().enumerate();
            constants.iter().any(|own| &**own == name)
                || outer.any(|(index, own)| &**own == name && entry.loose & loose_bit(index) != 0)
        };
        let wish = entry
            .variable
            .as_deref()
            .expect("a quantifier has a variable");
        let variable = names::variable(wish, would_capture);
        scope.push(variable.clone());
        let matrix = self.formula(binder.matrix, scope);
        scope.pop();
        match matrix.syntax.parts() {
            [guard, body] if binder.has_ball => {
                let Syntax::Dist(centre, _, radius) = &guard.syntax else {
                    unreachable!("the matrix of a ball starts with its distance")
                };
                let ball = Ball {
                    centre: centre.clone(),
                    radius: *radius,
                };
                body.clone()
                    .quantified(binder.quantifier, &variable, Some(ball))
            }
            _ => matrix.quantified(binder.quantifier, &variable, None),
        }
    }
}

fn atom(store: &Store, predicate: Predicate, names: Vec<Name>) -> Formula {
    match predicate {
        Predicate::Relation(number) => {
            Syntax::Rel(store.relations[number as usize].clone(), names).into()
        }
        Predicate::Equal => Formula::eq(&names[0], &names[1]),
        Predicate::Within(radius) => {
            Syntax::Dist(names[0].clone(), names[1].clone(), radius).into()
        }
        Predicate::Defined(number) => store.definitions[number as usize].def.apply(&names),
    }
}

fn join(connective: Connective, parts: Vec<Formula>) -> Formula {
    match connective {
        Connective::Not => !parts[0].clone(),
        Connective::And => Formula::and(parts),
        Connective::Or => Formula::or(parts),
        Connective::Implies => parts[0].clone().implies(parts[1].clone()),
        Connective::Iff => parts[0].clone().iff(parts[1].clone()),
    }
}
