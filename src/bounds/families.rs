//! The paper's sentences whose normal forms must be huge. Each says "every tree has a twin".
//!
//! A model with two copies of each tree stops being one when any tree is deleted. A BSNF notices a
//! deleted component only if a pebble lay in it, so it needs a pebble for each tree. The sentence
//! of level h has a size linear in h, while the number of trees is a tower or doubly exponential.

use std::collections::BTreeMap;

use crate::base::{Budget, Result, text};
use crate::logic::{Def, Name};
use crate::structure::forests::successor;
use crate::structure::{Bits, Element, Structure};
use crate::syntax::{Expression, Reader, Scope};

#[derive(Clone, Copy)]
pub enum Family {
    /// Trees of height at most h, and of any degree.
    Forests,
    /// Labelled trees of height 2^h. At degree 2 they are chains.
    Labelled { degree: u64 },
}

pub struct Member {
    pub sentence: Def,
    /// Each is defined by those before it.
    pub helpers: Vec<Def>,
}

/// What the size of every BSNF for a member exceeds.
pub struct SizeBound {
    pub expression: String,
    /// If it fits.
    pub value: Option<u64>,
    /// The structures on which the BSNF is to be equivalent.
    pub class: String,
}

impl Family {
    pub fn member(self, h: u64, budget: &Budget) -> Result<Member> {
        let (helpers, same, degree) = match self {
            Family::Forests => (forest_helpers(h), format!("eq_{h}"), 2),
            Family::Labelled { degree } => {
                (labelled_helpers(degree, h), format!("iso_{h}"), degree)
            }
        };
        let parents = (1..degree).map(|i| format!("{}(y,x)", successor(i, degree)));
        let parent = text::joined(parents, " | ");
        let sentence = format!(
            "phi_{h} := forall x. root(x) -> exists y. root(y) & x != y & {same}(x,y) \
            where root(x) := !(exists y. {parent})"
        );
        let mut scope = Definitions::default();
        let helpers = helpers
            .iter()
            .map(|helper| scope.define(helper, budget))
            .collect::<Result<_>>()?;
        let sentence = scope.define(&sentence, budget)?;
        Ok(Member { sentence, helpers })
    }

    pub fn bound(self, h: u64) -> SizeBound {
        let height = power(2, h);
        match self {
            Family::Forests => SizeBound {
                expression: format!("Tower({h})"),
                value: (0..h).try_fold(1, |tower, _| power(2, tower)),
                class: format!("forests of height ≤ {h}"),
            },
            Family::Labelled { degree: 2 } => SizeBound {
                expression: format!("2^(2^{h}+1)"),
                value: height.and_then(|height| power(2, height + 1)),
                class: "structures of degree ≤ 2".into(),
            },
            Family::Labelled { degree } => {
                let leaves = height.and_then(|height| power(degree - 1, height));
                SizeBound {
                    expression: format!("2^({}^(2^{h}))", degree - 1),
                    value: leaves.and_then(|leaves| power(2, leaves)),
                    class: format!("structures of degree ≤ {degree}"),
                }
            }
        }
    }
}

/// The structure without the component of `element`, unless nothing would be left.
pub fn without_component(
    whole: &Structure,
    element: Element,
    budget: &Budget,
) -> Result<Option<Structure>> {
    let gone = Bits::of(whole.size(), whole.gaifman().ball(&[element], u64::MAX));
    if gone.count() == whole.size() {
        return Ok(None);
    }
    let meter = budget.meter();
    let rest = whole.try_restricted(&gone.complement(whole.size()), &meter)?;
    rest.prepare(&meter)?;
    Ok(Some(rest))
}

fn power(base: u64, exponent: u64) -> Option<u64> {
    base.checked_pow(u32::try_from(exponent).ok()?)
}

/// `eq_i` compares two trees down to depth i. It uses `eq_(i-1)` only once, to keep the size
/// linear.
fn forest_helpers(h: u64) -> Vec<String> {
    let mut all = vec!["eq_0(x,y) := true".to_string()];
    for i in 1..=h {
        let children = format!("forall a. E(u,a) -> exists b. E(v,b) & eq_{}(a,b)", i - 1);
        all.push(format!(
            "eq_{i}(x,y) := forall u v. (u = x & v = y) | (u = y & v = x) -> {children}"
        ));
    }
    all
}

/// `coreach_i` follows equal paths of length up to 2^i from two elements, and `iso_h` compares the
/// labels at their ends.
fn labelled_helpers(degree: u64, h: u64) -> Vec<String> {
    let steps = (1..degree).map(|i| format!("({0}(x,u) & {0}(y,v))", successor(i, degree)));
    let step = text::joined(steps, " | ");
    let mut all = vec![format!("coreach_0(x,u,y,v) := (x = u & y = v) | {step}")];
    let halves = "(a = x & b = m & c = y & e = n) | (a = m & b = u & c = n & e = v)";
    for i in 1..=h {
        let half = format!("coreach_{}(a,b,c,e)", i - 1);
        all.push(format!(
            "coreach_{i}(x,u,y,v) := exists m n. forall a b c e. {halves} -> {half}"
        ));
    }
    all.push(format!(
        "iso_{h}(x,y) := forall u v. coreach_{h}(x,u,y,v) -> (L(u) <-> L(v))"
    ));
    all
}

/// A scope of its own, so that the user's names do not change the meaning of a member.
#[derive(Default)]
struct Definitions(BTreeMap<Name, Def>);

impl Definitions {
    fn define(&mut self, statement: &str, budget: &Budget) -> Result<Def> {
        let read = Reader::new(statement, 0..statement.len(), self, budget).statement()?;
        let (_, Expression::Formula(def)) = read else {
            unreachable!("a family defines only formulas");
        };
        self.0.insert(def.name.clone(), def.clone());
        Ok(def)
    }
}

impl Scope for Definitions {
    fn formula(&self, name: &str) -> Option<Def> {
        self.0.get(name).cloned()
    }

    fn family(&self, _: &str) -> Option<std::sync::Arc<crate::syntax::Family>> {
        None
    }

    fn has_structure(&self, _: &str) -> bool {
        false
    }

    fn names(&self) -> Vec<&str> {
        self.0.keys().map(|name| &**name).collect()
    }
}
