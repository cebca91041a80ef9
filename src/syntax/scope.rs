//! The names that are defined outside a statement, as far as reading it needs them.

use crate::base::{Error, Fault};
use crate::logic::Def;

/// The names that a statement may use.
pub trait Scope {
    fn formula(&self, name: &str) -> Option<Def>;
    fn has_structure(&self, name: &str) -> bool;
    fn names(&self) -> Vec<&str>;

    /// The value of a number parameter, which is at most `MAX_NUMBER`.
    fn number(&self, _name: &str) -> Option<u64> {
        None
    }
}

/// The error for a name that is not defined, or not of the `wanted` sort.
pub fn unknown(name: &str, wanted: &str, scope: &dyn Scope) -> Error {
    match (scope.formula(name), scope.has_structure(name)) {
        (Some(_), _) => Fault::Name.error(format!(
            "`{name}` is a formula, but a {wanted} is needed here"
        )),
        (_, true) => Fault::Name.error(format!(
            "`{name}` is a structure, but a {wanted} is needed here"
        )),
        _ => Fault::Name
            .error(format!("there is no {wanted} named `{name}`"))
            .suggest(name, scope.names()),
    }
}
