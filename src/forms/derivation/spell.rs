//! Terms as formulas for the checker.
//!
//! Each quantifier becomes a named formula, and so does a long conjunction. Terms that differ only
//! in their variables share the name. So a line stays short, and what a step leaves alone is an
//! atom to it.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::base::{Map, Result};
use crate::forms::tuning::MAX_UNNAMED_ATOMS;
use crate::locality::gather::{Basic, Gathering, Sentence};
use crate::logic::names::Fresh;
use crate::logic::{Ball, Def, Formula, Name, Quantifier, Syntax, gaifman};
use crate::prove::guided::Access;
use crate::term::arena::{Arena, Memo};
use crate::term::node::{self, CENTRE, Count, Op, TRUE, Term, Var, Vars};
use crate::term::write::log::Meaning;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Rel(Name),
    Dist(u64),
    /// An index into `Speller::definitions`.
    Named(usize),
}

/// A Boolean combination of atoms and names. Its parts are sorted with little regard to variables.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Atom(Head, Vars),
    /// Each part with its sign.
    And(Rc<[(Shape, bool)]>),
}

/// The body of a definition, with the constants 0, 1, … for its variables.
#[derive(PartialEq, Eq, Hash)]
struct Pattern {
    /// The threshold and the radius of its quantifier, whose variable is the first.
    quantifier: Option<(u64, Option<u64>)>,
    shape: Shape,
    is_positive: bool,
}

pub struct Speller<'a> {
    arena: &'a Arena,
    /// What the atoms for sentences mean, on the way to Gaifman normal form.
    sentences: Option<&'a Gathering>,
    /// What the relations mean that the writer has put in the place of the user's definitions.
    labels: &'a Map<Name, Meaning>,
    names: RefCell<Map<Var, Name>>,
    fresh: RefCell<Fresh>,
    shapes: Memo<Term, (Shape, bool)>,
    patterns: Memo<Pattern, usize>,
    basics: Memo<Basic, usize>,
    definitions: RefCell<Vec<Def>>,
    formulas: Memo<Term, Formula>,
    /// By the identity of each definition that was made here.
    pub access: RefCell<Map<usize, Access>>,
}

/// Outer variables come first, also once a binder is opened.
fn level(variable: Var) -> (u8, i64) {
    match variable {
        Var::Constant(i) => (0, i.into()),
        Var::Open(i) => (1, i.into()),
        Var::Bound(height) => (2, -i64::from(height)),
    }
}

impl Shape {
    /// Each occurrence of a variable.
    fn variables(&self) -> Vec<Var> {
        match self {
            Shape::Atom(_, variables) => variables.to_vec(),
            Shape::And(parts) => parts.iter().flat_map(|own| own.0.variables()).collect(),
        }
    }

    fn atoms(&self) -> usize {
        match self {
            Shape::Atom(..) => 1,
            Shape::And(parts) => parts.iter().map(|own| own.0.atoms()).sum(),
        }
    }

    fn map(&self, image: &dyn Fn(Var) -> Var) -> Shape {
        match self {
            Shape::Atom(head, own) => {
                Shape::Atom(head.clone(), own.iter().copied().map(image).collect())
            }
            Shape::And(parts) => {
                let parts = parts.iter().map(|(own, sign)| (own.map(image), *sign));
                Shape::And(parts.collect())
            }
        }
    }
}

impl<'a> Speller<'a> {
    /// No new name is one of those given, or one that is `taken`.
    pub fn new(
        arena: &'a Arena,
        sentences: Option<&'a Gathering>,
        labels: &'a Map<Name, Meaning>,
        names: Map<Var, Name>,
        taken: Vec<Name>,
    ) -> Self {
        Speller {
            arena,
            sentences,
            labels,
            fresh: Fresh::avoiding(taken.into_iter().chain(names.values().cloned())).into(),
            names: names.into(),
            shapes: Memo::default(),
            patterns: Memo::default(),
            basics: Memo::default(),
            definitions: RefCell::default(),
            formulas: Memo::default(),
            access: RefCell::default(),
        }
    }

    pub fn name(&self, variable: Var) -> Name {
        let wish = match variable {
            CENTRE => "z",
            Var::Open(_) => "x",
            Var::Bound(_) => "y",
            Var::Constant(_) => "q",
        };
        let mut names = self.names.borrow_mut();
        let name = names.entry(variable);
        name.or_insert_with(|| self.fresh.borrow_mut().like(wish))
            .clone()
    }

    pub fn names(&self, variables: &[Var]) -> Vec<Name> {
        variables.iter().map(|&own| self.name(own)).collect()
    }

    /// Names for the arguments of a definition, which no variable of a term has.
    pub fn places(&self, count: usize) -> Vec<Name> {
        let place = |i: u32| self.name(Var::Bound(u32::MAX - i));
        (0..count as u32).map(place).collect()
    }

    pub fn formula(&self, term: Term) -> Result<Formula> {
        self.formulas.get(term, || {
            let (shape, sign) = self.shape(term)?;
            Ok(self.spell(&shape, sign))
        })
    }

    /// What a term says of `new`, where it spoke of `old`. Nothing is simplified.
    pub fn formula_about(&self, term: Term, old: Var, new: Var) -> Result<Formula> {
        let (shape, sign) = self.shape(term)?;
        let image = |own: Var| if own == old { new } else { own };
        Ok(self.spell(&shape.map(&image), sign))
    }

    pub fn at_least(&self, k: u64, y: Var, ball: Option<node::Ball>, body: Formula) -> Formula {
        let quantifier = match k {
            1 => Quantifier::Exists,
            _ => Quantifier::AtLeast(k),
        };
        let ball = ball.map(|own| Ball {
            centre: self.name(own.centre),
            radius: own.radius,
        });
        body.quantified(quantifier, &self.name(y), ball)
    }

    /// That two variables are at most so far apart.
    pub fn near(&self, a: Var, b: Var, radius: u64) -> Formula {
        match radius {
            0 => Formula::eq(&self.name(a), &self.name(b)),
            _ => Syntax::Dist(self.name(a), self.name(b), radius).into(),
        }
    }

    /// A name for a formula, which only a claim that opens it can look into.
    pub fn sealed(&self, stem: &str, body: Formula) -> Result<Formula> {
        let parameters = body.free().to_vec();
        let number = self.define(stem, parameters, body, Access::Sealed)?;
        Ok(self.definitions.borrow()[number].formula())
    }

    /// A term under a name of its own, whatever its size.
    pub fn as_name(&self, term: Term) -> Result<Formula> {
        Ok(self.spell(&self.whole(term)?, true))
    }

    fn whole(&self, term: Term) -> Result<Shape> {
        self.named(self.shape(term)?, None)
    }

    /// The name of a basic local sentence.
    pub fn basic(&self, basic: Basic) -> Result<Formula> {
        Ok(self.spell(&self.basic_shape(basic)?, true))
    }

    fn define(
        &self,
        stem: &str,
        parameters: Vec<Name>,
        body: Formula,
        access: Access,
    ) -> Result<usize> {
        let name = self.fresh.borrow_mut().numbered(stem);
        let def = Def::new(&name, Some(parameters).filter(|own| !own.is_empty()), body)?;
        self.access.borrow_mut().insert(def.id(), access);
        let mut definitions = self.definitions.borrow_mut();
        definitions.push(def);
        Ok(definitions.len() - 1)
    }

    fn shape(&self, term: Term) -> Result<(Shape, bool)> {
        let (shape, sign) = self.shapes.get(term.positive(), || {
            self.arena.meter.step()?;
            let atom = |head: Head, variables: &[Var], is_symmetric: bool| {
                let mut variables = Vars::from_slice(variables);
                if is_symmetric {
                    variables.sort_by_key(|&own| level(own));
                }
                Ok((Shape::Atom(head, variables), true))
            };
            let sentence = self
                .sentences
                .and_then(|own| own.sentence_of(self.arena, term));
            match (&self.arena.node(term).op, sentence) {
                (_, Some(Sentence::Basic(basic))) => Ok((self.basic_shape(basic)?, true)),
                (_, Some(Sentence::Tally { kind, count })) => {
                    let count = Count {
                        threshold: count,
                        variable: CENTRE,
                        ball: None,
                        body: kind,
                    };
                    Ok((self.named(self.shape(kind)?, Some(count))?, true))
                }
                (Op::Rel(name, own), _) if let Some(label) = self.labels.get(name) => {
                    let argument = |variable: Var| {
                        let place = label.parameters.iter().position(|&other| other == variable);
                        place.map_or(variable, |place| own[place])
                    };
                    Ok((self.whole(label.term)?.map(&argument), true))
                }
                (Op::Rel(name, own), _) => {
                    let is_edge = self.arena.graphs && own.len() == 2;
                    atom(Head::Rel(name.clone()), own, is_edge)
                }
                (Op::Dist(ends, radius), _) => atom(Head::Dist(*radius), ends, true),
                (Op::Count(count), _) => {
                    Ok((self.named(self.shape(count.body)?, Some(*count))?, true))
                }
                (op, _) => Ok((self.conjunction(op.parts())?, true)),
            }
        })?;
        Ok((shape, sign != term.is_negated()))
    }

    fn conjunction(&self, parts: &[Term]) -> Result<Shape> {
        let parts = parts.iter().map(|&own| self.shape(own));
        let mut parts = parts.collect::<Result<Vec<_>>>()?;
        parts.sort_by_cached_key(|(shape, sign)| {
            let blind = FxBuildHasher.hash_one(shape.map(&|_| CENTRE));
            let levels: Vec<_> = shape.variables().into_iter().map(level).collect();
            (shape.atoms(), blind, *sign, levels)
        });
        let shape = Shape::And(parts.into());
        if shape.atoms() > MAX_UNNAMED_ATOMS {
            return self.named((shape, true), None);
        }
        Ok(shape)
    }

    /// The use of a name for a shape with its sign, under a quantifier if there is one.
    fn named(&self, (shape, is_positive): (Shape, bool), count: Option<Count>) -> Result<Shape> {
        let bound = count.map(|own| own.variable);
        let ball = count.and_then(|own| own.ball);
        let first = bound.into_iter().chain(ball.map(|own| own.centre));
        let variables: Vars = first.chain(shape.variables()).unique().collect();
        let parameters = &variables[usize::from(bound.is_some())..];
        let place = |own: Var| {
            let place = variables.iter().position(|&other| other == own);
            Var::Constant(place.unwrap_or_default() as u32)
        };
        let pattern = Pattern {
            quantifier: count.map(|own| (own.threshold, ball.map(|own| own.radius))),
            shape: shape.map(&place),
            is_positive,
        };
        let number = self.patterns.get(pattern, || {
            let body = self.spell(&shape, is_positive);
            let (body, access) = match count {
                Some(own) => {
                    let whole = self.at_least(own.threshold, own.variable, ball, body);
                    (whole, Access::Closed)
                }
                None => (body, Access::Open),
            };
            self.define("α", self.names(parameters), body, access)
        })?;
        Ok(Shape::Atom(Head::Named(number), parameters.into()))
    }

    fn basic_shape(&self, basic: Basic) -> Result<Shape> {
        let number = self.basics.get(basic, || {
            let variables: Vec<Var> = (1..=basic.count as u32).map(Var::Open).collect();
            let kind = self.whole(basic.kind)?;
            let member = |&own: &Var| self.spell(&kind.map(&|_| own), true);
            let members = variables.iter().filter(|_| basic.kind != TRUE);
            let members = members.map(member).collect();
            let body = gaifman::basic(&self.names(&variables), members, basic.radius)?;
            self.define("σ", Vec::new(), body, Access::Closed)
        })?;
        Ok(Shape::Atom(Head::Named(number), Vars::new()))
    }

    fn spell(&self, shape: &Shape, is_positive: bool) -> Formula {
        let atom = match shape {
            Shape::And(parts) => {
                let part = |(own, sign): &(Shape, bool)| self.spell(own, *sign == is_positive);
                let parts = parts.iter().map(part);
                return if is_positive {
                    Formula::and(parts)
                } else {
                    Formula::or(parts)
                };
            }
            Shape::Atom(Head::Rel(name), own) => Syntax::Rel(name.clone(), self.names(own)).into(),
            Shape::Atom(Head::Dist(radius), ends) => self.near(ends[0], ends[1], *radius),
            Shape::Atom(Head::Named(number), own) => {
                self.definitions.borrow()[*number].apply(&self.names(own))
            }
        };
        if is_positive { atom } else { !atom }
    }
}
