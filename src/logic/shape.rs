//! Shapes that a formula has as written: local, and Barthelmann-Schwentick normal form.
//!
//! If a variable is within distance d of the centres, one that ranges over its r-ball is within d +
//! r, and so is any path that `dist` ≤ r measures from it. So the greatest such sum bounds how far
//! the formula looks.

use super::{Formula, Name, Quantifier, Syntax};
use crate::base::Map;

/// `∃ pebbles ∀ centre. matrix`, where the matrix sees only the pebbles, the free variables and the
/// ball of the given radius around the centre. Only `Bsnf::check` makes one.
#[derive(Clone)]
#[non_exhaustive]
pub struct Bsnf {
    pub pebbles: Vec<Name>,
    pub centre: Name,
    pub matrix: Formula,
    pub radius: u64,
}

impl Bsnf {
    pub fn check(formula: &Formula) -> Option<Bsnf> {
        let (pebbles, rest) = leading_exists(formula);
        let Syntax::Quant(Quantifier::Forall, centre, None, matrix) = &rest.syntax else {
            return None;
        };
        let radius = local_radius(matrix, std::slice::from_ref(centre))?;
        Some(Bsnf {
            pebbles,
            centre: centre.clone(),
            matrix: matrix.clone(),
            radius,
        })
    }
}

/// Looks through names that are applied to their own parameters.
pub fn unfold(mut formula: &Formula) -> &Formula {
    while let Syntax::Call(def, arguments) = &formula.syntax
        && def.parameters == *arguments
    {
        formula = &def.body;
    }
    formula
}

/// The variables of the leading plain `∃`s, and what follows them.
pub fn leading_exists(formula: &Formula) -> (Vec<Name>, &Formula) {
    let mut variables = Vec::new();
    let mut rest = unfold(formula);
    while let Syntax::Quant(Quantifier::Exists | Quantifier::AtLeast(1), variable, None, body) =
        &rest.syntax
    {
        variables.push(variable.clone());
        rest = unfold(body);
    }
    (variables, rest)
}

/// How far from `centres` the formula looks, if each quantifier and each distance leads back to one
/// of them.
pub fn local_radius(formula: &Formula, centres: &[Name]) -> Option<u64> {
    reach(
        formula,
        &mut centres.iter().map(|centre| (centre.clone(), 0)).collect(),
        &mut Map::default(),
    )
}

/// A named formula by its identity, with the depths of its arguments.
#[derive(PartialEq, Eq, Hash)]
struct Application {
    def: usize,
    depths: Vec<Option<u64>>,
}

/// The reach of each application that was met.
type Reaches = Map<Application, Option<u64>>;

/// `depths` bounds the distance of variables from the centres, innermost last. Others may be
/// anywhere.
fn reach(formula: &Formula, depths: &mut Vec<(Name, u64)>, memo: &mut Reaches) -> Option<u64> {
    let depth = |variable: &Name| {
        depths
            .iter()
            .rev()
            .find(|(v, _)| v == variable)
            .map(|&(_, depth)| depth)
    };
    match &formula.syntax {
        Syntax::Dist(_, _, 0) => Some(0),
        Syntax::Dist(a, b, radius) => {
            let nearer = [a, b].into_iter().filter_map(depth).min()?;
            Some(nearer.saturating_add(*radius))
        }
        Syntax::Quant(_, variable, ball, body) => {
            let ball = ball.as_ref()?;
            let own = depth(&ball.centre)?.saturating_add(ball.radius);
            depths.push((variable.clone(), own));
            let inner = reach(body, depths, memo);
            depths.pop();
            Some(own.max(inner?))
        }
        Syntax::Call(def, arguments) => {
            let key = Application {
                def: def.id(),
                depths: arguments.iter().map(depth).collect(),
            };
            if let Some(&known) = memo.get(&key) {
                return known;
            }
            let tied = def
                .parameters
                .iter()
                .zip(&key.depths)
                .filter_map(|(v, &depth)| Some((v.clone(), depth?)));
            let found = reach(&def.body, &mut tied.collect(), memo);
            memo.insert(key, found);
            found
        }
        other => other
            .parts()
            .iter()
            .try_fold(0, |most, part| Some(most.max(reach(part, depths, memo)?))),
    }
}
