//! The edits of a matrix, and the simplifications that follow from one. None of this is trusted:
//! the prover sees the formula that comes out.

use crate::base::{Map, Result};
use crate::logic::comments::Comments;
use crate::logic::shape::local_radius;
use crate::logic::{Ball, Def, Formula, Name, Quantifier, Syntax};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The identity of the part that changes.
    pub part: usize,
    pub change: Change,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Change {
    Constant(bool),
    /// Of a distance or a ball.
    Radius(u64),
    /// `z = p → ∀y∈N(z) χ(z,y)` becomes χ(p,z): the centre does the work of y.
    Turn,
}

pub struct Edited {
    /// The part that changed, if the matrix still had it.
    pub part: Option<Formula>,
    pub matrix: Formula,
    /// If the part lies in a named formula, its body before and after.
    pub definition: Option<[Formula; 2]>,
}

/// Larger parts come first, and radii last. A radius is halved before it is lowered by one.
pub fn all(matrix: &Formula) -> Vec<Edit> {
    let definitions = matrix.definitions(&|_| true);
    let mut constants = Vec::new();
    let mut radii = Vec::new();
    for body in [matrix]
        .into_iter()
        .chain(definitions.iter().map(|def| &def.body))
    {
        body.walk(|formula| {
            let edit = |change| Edit {
                part: formula.id(),
                change,
            };
            // The edits of a negation are those of its part.
            if !matches!(formula.syntax, Syntax::Const(_) | Syntax::Not(_)) {
                constants.extend([true, false].map(Change::Constant).map(edit));
            }
            if let Syntax::Dist(_, _, radius @ 1..)
            | Syntax::Quant(
                _,
                _,
                Some(Ball {
                    radius: radius @ 1..,
                    ..
                }),
                _,
            ) = formula.syntax
            {
                radii.extend([radius / 2, radius - 1].map(Change::Radius).map(edit));
            }
        });
    }
    radii.dedup();
    constants.extend(radii);
    constants
}

/// The parts of the matrix that can be turned.
pub fn turns(matrix: &Formula) -> Vec<Edit> {
    let mut found = Vec::new();
    matrix.walk(|part| {
        if turned(part).is_some() {
            found.push(Edit {
                part: part.id(),
                change: Change::Turn,
            });
        }
    });
    found
}

pub fn turned(formula: &Formula) -> Option<Formula> {
    let Syntax::Implies([premise, claim]) = &formula.syntax else {
        return None;
    };
    let Syntax::Eq(centre, pebble) = &premise.syntax else {
        return None;
    };
    let (claim, subject) = match &claim.syntax {
        Syntax::Call(def, arguments) if arguments == std::slice::from_ref(centre) => {
            (&def.body, &def.parameters[0])
        }
        _ => (claim, centre),
    };
    let (variable, test) = match &claim.syntax {
        Syntax::Quant(Quantifier::Forall, variable, _, test) => (variable, test.clone()),
        Syntax::Not(denied) => match &denied.syntax {
            Syntax::Quant(Quantifier::Exists, variable, _, test) => {
                (variable, negation(test.clone()))
            }
            _ => return None,
        },
        _ => return None,
    };
    // A distance from the pebble could not be measured from the centre.
    let is_atomic = test.rank == 0 && local_radius(&test, &[]).is_some();
    renamed(&renamed(&test, subject, pebble)?, variable, centre).filter(|_| is_atomic)
}

/// Nothing if the result would not read better.
pub fn apply(matrix: &Formula, edit: Edit, comments: &mut Comments) -> Result<Option<Edited>> {
    let mut editor = Editor {
        edit,
        comments,
        definitions: Map::default(),
        part: None,
        definition: None,
        is_spoilt: false,
    };
    let edited = editor.formula(matrix)?;
    let is_better = !editor.is_spoilt && edited.size() <= matrix.size();
    Ok(is_better.then_some(Edited {
        part: editor.part,
        matrix: edited,
        definition: editor.definition,
    }))
}

struct Editor<'a> {
    edit: Edit,
    comments: &'a mut Comments,
    /// Each definition after the edit.
    definitions: Map<usize, Def>,
    part: Option<Formula>,
    definition: Option<[Formula; 2]>,
    /// Whether a counting quantifier was left with nothing but `true` to count.
    is_spoilt: bool,
}

fn constant(formula: &Formula) -> Option<bool> {
    match formula.syntax {
        Syntax::Const(value) => Some(value),
        _ => None,
    }
}

/// The negation, moved inwards where a person would move it.
fn negation(formula: Formula) -> Formula {
    let is_negated = |part: &Formula| matches!(part.syntax, Syntax::Not(_));
    match &formula.syntax {
        Syntax::Const(value) => Formula::truth(!value),
        Syntax::Not(inner) => inner.clone(),
        Syntax::Or(parts) => Formula::and(parts.iter().cloned().map(negation)),
        Syntax::And(parts) if parts.iter().all(is_negated) => {
            Formula::or(parts.iter().cloned().map(negation))
        }
        Syntax::And(parts) => {
            let (last, others) = parts.split_last().expect("a conjunction has parts");
            Formula::and(others.to_vec()).implies(negation(last.clone()))
        }
        Syntax::Implies([a, b]) => Formula::and([a.clone(), negation(b.clone())]),
        _ => !formula,
    }
}

/// The formula with `new` for the free variable `old`, unless a binder or a bare name is in the
/// way.
fn renamed(formula: &Formula, old: &Name, new: &Name) -> Option<Formula> {
    if !formula.free().contains(old) {
        return Some(formula.clone());
    }
    let mut syntax = formula.syntax.clone();
    let (variables, parts): (Vec<&mut Name>, &mut [Formula]) = match &mut syntax {
        Syntax::Call(def, _) if def.bare => return None,
        Syntax::Quant(_, bound, ..) if bound == old || bound == new => return None,
        Syntax::Const(_) => (Vec::new(), &mut []),
        Syntax::Rel(_, names) | Syntax::Call(_, names) => (names.iter_mut().collect(), &mut []),
        Syntax::Eq(a, b) | Syntax::Dist(a, b, _) => (vec![a, b], &mut []),
        Syntax::Not(part) => (Vec::new(), std::slice::from_mut(part)),
        Syntax::And(parts) | Syntax::Or(parts) => (Vec::new(), parts),
        Syntax::Implies(parts) | Syntax::Iff(parts) => (Vec::new(), parts),
        Syntax::Quant(_, _, ball, body) => (
            ball.iter_mut().map(|ball| &mut ball.centre).collect(),
            std::slice::from_mut(body),
        ),
    };
    for variable in variables.into_iter().filter(|variable| *variable == old) {
        *variable = new.clone();
    }
    for part in parts {
        *part = renamed(part, old, new)?;
    }
    Some(syntax.into())
}

impl Editor<'_> {
    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        let edited = if formula.id() == self.edit.part {
            self.part = Some(formula.clone());
            self.changed(formula)
        } else if let Syntax::Call(def, arguments) = &formula.syntax {
            let edited = self.definition(def)?;
            match constant(&edited.body) {
                _ if edited.id() == def.id() => return Ok(formula.clone()),
                Some(value) => Formula::truth(value),
                None => edited.apply(arguments),
            }
        } else {
            let old = formula.syntax.parts();
            let parts = old
                .iter()
                .map(|part| self.formula(part))
                .collect::<Result<Vec<_>>>()?;
            if parts
                .iter()
                .map(Formula::id)
                .eq(old.iter().map(Formula::id))
            {
                return Ok(formula.clone());
            }
            self.rebuilt(formula, parts)
        };
        self.comments.hand_on(formula, &edited);
        Ok(edited)
    }

    fn definition(&mut self, def: &Def) -> Result<Def> {
        if let Some(known) = self.definitions.get(&def.id()) {
            return Ok(known.clone());
        }
        let body = self.formula(&def.body)?;
        let mut edited = def.clone();
        if body.id() != def.body.id() {
            // The innermost definition is done first, and the others follow from it.
            self.definition
                .get_or_insert([def.body.clone(), body.clone()]);
            edited = def.with_body(&def.name, body)?;
        }
        self.definitions.insert(def.id(), edited.clone());
        Ok(edited)
    }

    fn changed(&mut self, formula: &Formula) -> Formula {
        match (self.edit.change, &formula.syntax) {
            (Change::Constant(value), _) => Formula::truth(value),
            (Change::Turn, _) => turned(formula).expect("only such parts are turned"),
            (Change::Radius(0), Syntax::Dist(a, b, _)) => Formula::eq(a, b),
            (Change::Radius(radius), Syntax::Dist(a, b, _)) => {
                Syntax::Dist(a.clone(), b.clone(), radius).into()
            }
            (Change::Radius(radius), Syntax::Quant(quantifier, variable, Some(ball), body)) => {
                let ball = Ball {
                    radius,
                    ..ball.clone()
                };
                self.quantified(*quantifier, variable, Some(ball), body.clone())
            }
            (Change::Radius(_), _) => unreachable!("only distances and balls have a radius"),
        }
    }

    /// The top of `formula` over other parts, with constants folded.
    fn rebuilt(&mut self, formula: &Formula, parts: Vec<Formula>) -> Formula {
        let first = parts[0].clone();
        let last = parts[parts.len() - 1].clone();
        match (&formula.syntax, constant(&first), constant(&last)) {
            (Syntax::Not(_), ..) => negation(first),
            (Syntax::And(_), ..) => self.chain(parts, true),
            (Syntax::Or(_), ..) => self.chain(parts, false),
            (Syntax::Implies(_), Some(false), _) | (Syntax::Implies(_), _, Some(true)) => {
                Formula::truth(true)
            }
            (Syntax::Implies(_) | Syntax::Iff(_), Some(true), _) => last,
            (Syntax::Implies(_) | Syntax::Iff(_), _, Some(false)) => negation(first),
            (Syntax::Implies(_), ..) => first.implies(last),
            (Syntax::Iff(_), Some(false), _) => negation(last),
            (Syntax::Iff(_), _, Some(true)) => first,
            (Syntax::Iff(_), ..) => first.iff(last),
            (Syntax::Quant(quantifier, variable, ball, _), ..) => {
                self.quantified(*quantifier, variable, ball.clone(), first)
            }
            _ => unreachable!("atoms have no parts"),
        }
    }

    /// A conjunction if `unit` is true, and otherwise a disjunction.
    fn chain(&self, parts: Vec<Formula>, unit: bool) -> Formula {
        let mut kept = Vec::new();
        for part in parts {
            match (&part.syntax, unit) {
                (Syntax::Const(value), _) if *value == unit => {}
                (Syntax::Const(_), _) => return part,
                (Syntax::And(inner), true) | (Syntax::Or(inner), false)
                    if self.comments.get(&part).is_none() =>
                {
                    kept.extend(inner.iter().cloned());
                }
                _ => kept.push(part),
            }
        }
        if unit {
            Formula::and(kept)
        } else {
            Formula::or(kept)
        }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        variable: &Name,
        ball: Option<Ball>,
        body: Formula,
    ) -> Formula {
        let (least, most) = quantifier.range();
        let is_plain = matches!(quantifier, Quantifier::Forall | Quantifier::Exists);
        if is_plain && !body.free().contains(variable) {
            return body;
        }
        if constant(&body) == Some(false) {
            return Formula::truth(least == 0);
        }
        if let Some(Ball { centre, radius: 0 }) = &ball
            && let Some(alone) = renamed(&body, variable, centre)
        {
            let allows = |count: u64| least <= count && most.is_none_or(|most| count <= most);
            return match (allows(0), allows(1)) {
                _ if is_plain => alone,
                (false, true) => alone,
                (true, false) => negation(alone),
                (both, _) => Formula::truth(both),
            };
        }
        self.is_spoilt |= constant(&body).is_some();
        body.quantified(quantifier, variable, ball)
    }
}
