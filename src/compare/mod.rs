//! Comparing formulas, and comparing structures.

pub mod stored;

use crate::base::{Fault, Result, text};
use crate::logic::{Def, Name, Signature};
use crate::structure::Element;

/// Two formulas, read over all the variables and relations of both.
pub struct Pair<'a> {
    pub sides: [&'a Def; 2],
    pub variables: Vec<Name>,
    pub signature: Signature,
}

impl<'a> Pair<'a> {
    pub fn new(left: &'a Def, right: &'a Def) -> Result<Self> {
        for (name, arity) in left.signature.iter() {
            if let Some(other) = right.signature.arity(name).filter(|&other| other != arity) {
                let (own, left, right) = (text::counted(arity, "argument"), &left.name, &right.name);
                return Err(Fault::Arity.error(format!("`{name}` has {own} in `{left}`, but {other} in `{right}`")));
            }
        }
        let (mut signature, mut variables) = (left.signature.clone(), left.parameters.clone());
        signature.extend(&right.signature)?;
        variables.extend(right.parameters.iter().filter(|v| !left.parameters.contains(v)).cloned());
        Ok(Pair { sides: [left, right], variables, signature })
    }

    /// The part of `values`, one for each variable, that one side takes.
    pub fn arguments<T: Copy>(&self, side: usize, values: &[T]) -> Vec<T> {
        let place = |name: &Name| self.variables.iter().position(|v| v == name).expect("the pair has all variables");
        self.sides[side].parameters.iter().map(|name| values[place(name)]).collect()
    }
}

/// An assignment under which the two sides of a pair differ.
pub struct Difference {
    pub tuple: Vec<Element>,
    /// The value of the first side.
    pub left: bool,
}
