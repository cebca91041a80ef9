//! Formulas as written, and named formulas.
//!
//! Nothing here simplifies. A use of a name stays a `Call`, whose body is read in a scope of its
//! own: so no variable is ever captured, and a formula stays small however large its unfolding is.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

pub use super::tuning::max_depth;
use super::{Name, Signature};
use crate::base::{Fault, Result, Set};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
    AtLeast(u64),
    Exactly(u64),
    AtMost(u64),
}

impl Quantifier {
    /// The least and the most witnesses allowed. The witnesses of `Forall` are those that make its
    /// body false.
    pub fn range(self) -> (u64, Option<u64>) {
        match self {
            Quantifier::Forall => (0, Some(0)),
            Quantifier::Exists => (1, None),
            Quantifier::AtLeast(k) => (k, None),
            Quantifier::Exactly(k) => (k, Some(k)),
            Quantifier::AtMost(k) => (0, Some(k)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ball {
    pub centre: Name,
    pub radius: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Syntax {
    Const(bool),
    Rel(Name, Vec<Name>),
    Eq(Name, Name),
    /// The distance is at most the number.
    Dist(Name, Name, u64),
    Not(Formula),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies([Formula; 2]),
    Iff([Formula; 2]),
    Quant(Quantifier, Name, Option<Ball>, Formula),
    /// A named formula, with one argument for each of its parameters.
    Call(Def, Vec<Name>),
}

/// The top of a formula, with the measures that are kept for it.
#[derive(Debug)]
pub struct FormulaNode {
    pub syntax: Syntax,
    free: OnceLock<Arc<[Name]>>,
    /// The nesting depth of quantifiers.
    pub rank: u32,
    depth: u32,
}

/// A formula as written. Clones share their nodes.
#[derive(Clone, Debug)]
pub struct Formula(Arc<FormulaNode>);

impl Deref for Formula {
    type Target = FormulaNode;

    fn deref(&self) -> &FormulaNode {
        &self.0
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id() || self.syntax == other.syntax
    }
}

impl Syntax {
    /// The direct subformulas. The body of a `Call` is not one: it has its own scope.
    pub fn parts(&self) -> &[Formula] {
        match self {
            Syntax::Not(part) | Syntax::Quant(.., part) => std::slice::from_ref(part),
            Syntax::And(parts) | Syntax::Or(parts) => parts,
            Syntax::Implies(parts) | Syntax::Iff(parts) => parts,
            _ => &[],
        }
    }

    /// The variables that this node itself uses, in order.
    pub fn variables(&self) -> Vec<&Name> {
        match self {
            Syntax::Rel(_, variables) | Syntax::Call(_, variables) => variables.iter().collect(),
            Syntax::Eq(a, b) | Syntax::Dist(a, b, _) => vec![a, b],
            Syntax::Quant(_, _, Some(ball), _) => vec![&ball.centre],
            _ => vec![],
        }
    }

    fn free(&self) -> Arc<[Name]> {
        // A block of quantifiers is passed in one go: a list for each of its levels would take
        // quadratic space.
        let mut bound = Set::default();
        let mut inner = self;
        while let Syntax::Quant(_, variable, None, body) = inner {
            bound.insert(variable);
            inner = &body.syntax;
        }
        let own = if let Syntax::Quant(_, variable, ..) = inner {
            Some(variable)
        } else {
            None
        };
        let below = inner
            .parts()
            .iter()
            .flat_map(Formula::free)
            .filter(|&v| Some(v) != own);
        let mut free: Vec<&Name> = below
            .chain(inner.variables())
            .filter(|v| !bound.contains(v))
            .collect();
        free.sort();
        free.dedup();
        free.into_iter().cloned().collect()
    }
}

impl From<Syntax> for Formula {
    fn from(syntax: Syntax) -> Self {
        let below = match &syntax {
            Syntax::Call(def, _) => std::slice::from_ref(&def.body),
            other => other.parts(),
        };
        let rank = below.iter().map(|part| part.rank).max().unwrap_or(0)
            + u32::from(matches!(syntax, Syntax::Quant(..)));
        let depth = below.iter().map(|part| part.depth).max().unwrap_or(0) + 1;
        Formula(Arc::new(FormulaNode {
            free: OnceLock::new(),
            syntax,
            rank,
            depth,
        }))
    }
}

impl std::ops::Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Syntax::Not(self).into()
    }
}

impl Formula {
    /// The identity of this node, for memo tables that do not outlive it.
    pub fn id(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// The free variables, sorted.
    pub fn free(&self) -> &[Name] {
        self.free.get_or_init(|| self.syntax.free())
    }

    pub fn is_too_deep(&self) -> bool {
        self.depth > max_depth()
    }

    /// What it negates, if it is a negation.
    pub fn denied(&self) -> Option<&Formula> {
        match &self.syntax {
            Syntax::Not(inner) => Some(inner),
            _ => None,
        }
    }

    /// The formula under all the negations that start it.
    pub fn unsigned(&self) -> &Formula {
        self.denied().map_or(self, Formula::unsigned)
    }

    pub fn truth(value: bool) -> Self {
        Syntax::Const(value).into()
    }

    pub fn eq(a: &Name, b: &Name) -> Self {
        Syntax::Eq(a.clone(), b.clone()).into()
    }

    /// The conjunction; `true` if it is empty.
    pub fn and(parts: impl IntoIterator<Item = Formula>) -> Self {
        Self::chain(parts, true, Syntax::And)
    }

    /// The disjunction; `false` if it is empty.
    pub fn or(parts: impl IntoIterator<Item = Formula>) -> Self {
        Self::chain(parts, false, Syntax::Or)
    }

    fn chain(
        parts: impl IntoIterator<Item = Formula>,
        unit: bool,
        syntax: fn(Vec<Formula>) -> Syntax,
    ) -> Self {
        let mut parts: Vec<_> = parts.into_iter().collect();
        if parts.len() > 1 {
            syntax(parts).into()
        } else {
            parts.pop().unwrap_or_else(|| Self::truth(unit))
        }
    }

    pub fn implies(self, other: Formula) -> Self {
        Syntax::Implies([self, other]).into()
    }

    pub fn iff(self, other: Formula) -> Self {
        Syntax::Iff([self, other]).into()
    }

    pub fn quantified(self, quantifier: Quantifier, variable: &Name, ball: Option<Ball>) -> Self {
        Syntax::Quant(quantifier, variable.clone(), ball, self).into()
    }

    /// One quantifier for each variable, unless that is too deep.
    pub fn quantified_block(
        self,
        quantifier: Quantifier,
        variables: &[Name],
        ball: Option<Ball>,
    ) -> Result<Self> {
        if variables.len() + self.depth as usize > max_depth() as usize {
            let message = format!(
                "with a block of {} quantifiers, this is over {} levels deep",
                variables.len(),
                max_depth()
            );
            return Err(Fault::Limit.error(message));
        }
        Ok(variables
            .iter()
            .rev()
            .fold(self, |body, v| body.quantified(quantifier, v, ball.clone())))
    }

    pub fn exists(self, variables: &[Name]) -> Result<Self> {
        self.quantified_block(Quantifier::Exists, variables, None)
    }

    /// Calls `visit` once for each node as written, parents first. Named formulas are not entered.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Formula)) {
        let mut seen = Set::default();
        let mut stack = vec![self];
        while let Some(formula) = stack.pop() {
            if Arc::strong_count(&formula.0) == 1 || seen.insert(formula.id()) {
                visit(formula);
                stack.extend(formula.syntax.parts().iter().rev());
            }
        }
    }

    /// The named formulas that this one uses, directly or through those that `enter` accepts; each
    /// after its own.
    pub fn definitions(&self, enter: &dyn Fn(&Def) -> bool) -> Vec<Def> {
        fn collect(
            formula: &Formula,
            enter: &dyn Fn(&Def) -> bool,
            seen: &mut Set<usize>,
            found: &mut Vec<Def>,
        ) {
            formula.walk(|part| {
                if let Syntax::Call(def, _) = &part.syntax
                    && seen.insert(def.id())
                {
                    if enter(def) {
                        collect(&def.body, enter, seen, found);
                    }
                    found.push(def.clone());
                }
            });
        }
        let mut found = Vec::new();
        collect(self, enter, &mut Set::default(), &mut found);
        found
    }

    /// The number of symbols with names unfolded, counting a pair of brackets around each binary
    /// connective or chain.
    pub fn size(&self) -> BigUint {
        let own = match &self.syntax {
            Syntax::Call(def, _) => return def.size.clone(),
            Syntax::Const(_) | Syntax::Not(_) => 1,
            Syntax::Rel(_, variables) => 2 * variables.len() + 2,
            Syntax::Eq(..) | Syntax::Implies(_) | Syntax::Iff(_) => 3,
            Syntax::Dist(..) => 8,
            Syntax::And(parts) | Syntax::Or(parts) => parts.len() + 1,
            Syntax::Quant(quantifier, _, ball, _) => {
                let threshold = !matches!(quantifier, Quantifier::Forall | Quantifier::Exists);
                2 + 2 * usize::from(threshold) + 6 * usize::from(ball.is_some())
            }
        };
        self.syntax
            .parts()
            .iter()
            .map(Formula::size)
            .sum::<BigUint>()
            + own
    }
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    /// The listed parameters; for a bare name, the free variables of the body.
    pub parameters: Vec<Name>,
    /// Whether it was defined without a list, and so cannot be applied.
    pub bare: bool,
    pub body: Formula,
    pub signature: Signature,
    pub size: BigUint,
    /// Kept here once a session has computed it, since later definitions build on it.
    pub(crate) digest: std::sync::OnceLock<u64>,
}

/// A named formula. It is a value: it never changes, whatever later happens to its name.
#[derive(Clone, Debug)]
pub struct Def(Arc<Definition>);

impl Deref for Def {
    type Target = Definition;

    fn deref(&self) -> &Definition {
        &self.0
    }
}

impl PartialEq for Def {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id() || (self.parameters == other.parameters && self.body == other.body)
    }
}

impl Def {
    /// Checks that the parameters are distinct and cover the free variables, and that each relation
    /// has one arity.
    pub fn new(name: &str, parameters: Option<Vec<Name>>, body: Formula) -> Result<Self> {
        if body.is_too_deep() {
            return Err(Fault::Limit.error(format!(
                "with its names unfolded, `{name}` is over {} levels deep",
                max_depth()
            )));
        }
        let bare = parameters.is_none();
        let parameters = parameters.unwrap_or_else(|| body.free().to_vec());
        let mut listed = Set::default();
        if let Some(twice) = parameters.iter().find(|&v| !listed.insert(v)) {
            return Err(Fault::Name.error(format!(
                "`{twice}` is listed twice as a parameter of `{name}`"
            )));
        }
        if let Some(unlisted) = body.free().iter().find(|v| !listed.contains(v)) {
            return Err(Fault::Name.error(format!(
                "`{unlisted}` is free in `{name}` but is not listed as a parameter"
            )));
        }
        let mut signature = Signature::default();
        let mut called = Set::default();
        let mut outcome = Ok(());
        body.walk(|part| match &part.syntax {
            Syntax::Rel(relation, variables) if outcome.is_ok() => {
                outcome = signature.add(relation, variables.len())
            }
            Syntax::Call(def, _) if outcome.is_ok() && called.insert(def.id()) => {
                outcome = signature.extend(&def.signature)
            }
            _ => {}
        });
        outcome?;
        Ok(Def(Arc::new(Definition {
            digest: Default::default(),
            name: name.into(),
            parameters,
            bare,
            size: body.size(),
            body,
            signature,
        })))
    }

    /// The sentence `true`, or `false`.
    pub fn constant(value: bool) -> Self {
        Def::new("constant", None, Formula::truth(value))
            .expect("a constant has no variables or relations")
    }

    /// The identity of this definition, for memo tables that do not outlive it.
    pub fn id(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether it speaks of distances or balls, which depend on all the relations of a structure.
    pub fn uses_distance(&self) -> bool {
        let mut found = false;
        for def in self.formula().definitions(&|_| true) {
            def.body.walk(|part| {
                found |= matches!(
                    part.syntax,
                    Syntax::Dist(_, _, 1..)
                        | Syntax::Quant(_, _, Some(Ball { radius: 1.., .. }), _)
                )
            });
        }
        found
    }

    /// The relation and the arity of each atom that is written in its body, in order.
    pub fn own_relations(&self) -> Vec<(Name, usize)> {
        let mut relations = Vec::new();
        self.body.walk(|part| {
            if let Syntax::Rel(name, variables) = &part.syntax {
                relations.push((name.clone(), variables.len()));
            }
        });
        relations
    }

    /// Its relations, and E if it measures distances but names no relation that could join two
    /// elements.
    pub fn full_signature(&self) -> Signature {
        if self.uses_distance() {
            self.signature.clone().with_edges()
        } else {
            self.signature.clone()
        }
    }

    /// The parameter list as written.
    pub fn listed(&self) -> Option<Vec<Name>> {
        (!self.bare).then(|| self.parameters.clone())
    }

    /// Another formula about the same variables. They are listed if they were here, or if `body`
    /// has lost one.
    pub fn with_body(&self, name: &str, body: Formula) -> Result<Self> {
        let listed = !self.bare || body.free().len() < self.parameters.len();
        Def::new(name, listed.then(|| self.parameters.clone()), body)
    }

    pub fn apply(&self, arguments: &[Name]) -> Formula {
        debug_assert_eq!(arguments.len(), self.parameters.len());
        Syntax::Call(self.clone(), arguments.to_vec()).into()
    }

    /// The name applied to its own parameters.
    pub fn formula(&self) -> Formula {
        self.apply(&self.parameters)
    }
}
