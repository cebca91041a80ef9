//! The names that are defined outside a statement, as far as reading it needs them.

use std::sync::Arc;

use super::family::{Family, Member, numberings};
use super::tuning::MAX_SUBSCRIPTS;
use crate::base::{Error, Fault};
use crate::logic::Def;
use crate::structure::Structure;

/// The names that a statement may use.
pub trait Scope {
    fn formula(&self, name: &str) -> Option<Def>;
    fn has_structure(&self, name: &str) -> bool;
    fn names(&self) -> Vec<&str>;

    /// The value of a number parameter, which is at most `MAX_NUMBER`.
    fn number(&self, _name: &str) -> Option<u64> {
        None
    }

    /// The family with this `Family::key`. Such keys are among the `names`.
    fn family(&self, key: &str) -> Option<Arc<Family>>;

    fn structure(&self, _name: &str) -> Option<Arc<Structure>> {
        None
    }

    /// Whether the scope notes a member that is not known yet, to read the text again once it is.
    fn postpones(&self, _member: &Member) -> bool {
        false
    }
}

impl dyn Scope + '_ {
    /// The member of a family that a name such as `reach_2` could be.
    pub fn member(&self, name: &str) -> Option<Member> {
        numberings(name).find_map(|(stem, numbers)| {
            let family = self.family(&Family::key_for(stem, numbers.len()))?;
            Some(Member { family, numbers })
        })
    }

    /// The families with this stem.
    pub fn families(&self, stem: &str) -> impl Iterator<Item = Arc<Family>> {
        (1..=MAX_SUBSCRIPTS).filter_map(move |count| self.family(&Family::key_for(stem, count)))
    }

    /// Whether a family takes all the names `stem_…` that relations could have. One whose head is
    /// also an ordinary definition, like `col_{i}(x) := L(x)`, takes only those such as `col_{2}`.
    pub fn claims_names(&self, family: &Family) -> bool {
        let is_defined = |name: &str| self.has_structure(name) || self.formula(name).is_some();
        !family.of_structures
            && !family
                .clauses
                .iter()
                .any(|own| is_defined(&own.plain_name()))
    }

    /// A family whose stem is `name`, or is followed by subscripts in `name`.
    pub fn family_behind(&self, name: &str) -> Option<Arc<Family>> {
        let shorter = name.rsplit_once('_').map(|(stem, _)| stem);
        let numbered = numberings(name).map(|(stem, _)| stem);
        let mut stems = [name].into_iter().chain(shorter).chain(numbered);
        stems.find_map(|stem| self.families(stem).next())
    }
}

/// The error for a family that is named without the right numbers.
pub(super) fn unnumbered(family: &Family) -> Error {
    let wanted = crate::base::text::counted(family.subscripts(), "number");
    let example = family.label(&vec![2; family.subscripts()]);
    let message = format!("the family `{}` needs {wanted} here", family.head());
    Fault::Name
        .error(message)
        .help(format!("write it as in `{example}`"))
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
        _ if name.starts_with('@') => Fault::Name
            .error(format!("there is no type `{name}` in this session"))
            .help("types are numbered as commands such as `:types` show them; see `:list`"),
        _ if let Some(Member { family, numbers }) = scope.member(name) => {
            let label = family.label(&numbers);
            Fault::Name.error(format!(
                "`{label}` belongs to a family, and is no {wanted} of its own"
            ))
        }
        _ if let Some(family) = scope.family_behind(name) => unnumbered(&family),
        _ => Fault::Name
            .error(format!("there is no {wanted} named `{name}`"))
            .suggest(name, scope.names()),
    }
}
