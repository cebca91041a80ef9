//! Relational signatures: relation symbols, each with one arity, in the order of their names.

use rpds::RedBlackTreeMapSync;

use super::Name;
use crate::base::{Error, Fault, Result, text};

/// A copy shares its nodes, so a definition that adds a relation to thousands pays only for that.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature(RedBlackTreeMapSync<Name, usize>);

/// A relation with two arities.
pub struct Clash {
    pub relation: Name,
    pub known: usize,
    pub other: usize,
}

impl Clash {
    fn error(self) -> Error {
        Fault::Arity.error(format!(
            "`{}` is used with {} and with {}",
            self.relation,
            text::counted(self.known, "argument"),
            self.other
        ))
    }
}

impl Signature {
    /// Adds a relation symbol. It is an error if it is there with another arity.
    pub fn add(&mut self, name: &Name, arity: usize) -> Result<()> {
        self.enter(name, arity).map_err(Clash::error)
    }

    fn enter(&mut self, name: &Name, arity: usize) -> std::result::Result<(), Clash> {
        match self.arity(name) {
            None => self.0.insert_mut(name.clone(), arity),
            Some(known) if known == arity => {}
            Some(known) => {
                return Err(Clash {
                    relation: name.clone(),
                    known,
                    other: arity,
                });
            }
        }
        Ok(())
    }

    pub fn extend(&mut self, other: &Signature) -> Result<()> {
        self.unite(other).map_err(Clash::error)
    }

    /// Adds the symbols of `other`, or gives the first clash by name. The time goes by the smaller
    /// of the two.
    pub fn unite(&mut self, other: &Signature) -> std::result::Result<(), Clash> {
        if other.count() <= self.count() {
            return (other.iter()).try_for_each(|(name, arity)| self.enter(name, arity));
        }
        let mut union = other.clone();
        union.unite(self).map_err(|clash| Clash {
            known: clash.other,
            other: clash.known,
            ..clash
        })?;
        *self = union;
        Ok(())
    }

    /// The number of symbols.
    pub fn count(&self) -> usize {
        self.0.size()
    }

    pub fn arity(&self, name: &str) -> Option<usize> {
        self.0.get(name).copied()
    }

    /// The symbols with their arities, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, usize)> {
        self.0.iter().map(|(name, &arity)| (name, arity))
    }

    /// Whether some relation can join two elements.
    pub fn has_edges(&self) -> bool {
        self.iter().any(|(_, arity)| arity > 1)
    }

    /// This signature, with a binary relation added if it has nothing to measure distances by.
    pub fn with_edges(mut self) -> Self {
        if !self.has_edges() {
            self.0.insert_mut(
                super::names::Fresh::avoiding(self.names().cloned()).like("E"),
                2,
            );
        }
        self
    }

    /// Adds a binary relation that no formula names, and gives its name. A normal form must stay
    /// right where such relations make elements near.
    pub fn add_foreign(&mut self) -> Name {
        let name = super::names::Fresh::avoiding(self.names().cloned()).like("other");
        self.0.insert_mut(name.clone(), 2);
        name
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.0.keys()
    }
}

impl std::fmt::Display for Signature {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            out,
            "{{{}}}",
            text::joined(
                self.iter().map(|(name, arity)| format!("{name}/{arity}")),
                ", "
            )
        )
    }
}

/// A name that comes twice must have one arity.
impl FromIterator<(Name, usize)> for Signature {
    fn from_iter<T: IntoIterator<Item = (Name, usize)>>(symbols: T) -> Self {
        Signature(symbols.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::Rng;
    use crate::testing::cases;

    #[test]
    fn a_union_is_the_same_as_adding_each_symbol() {
        let draw = |rng: &mut Rng| -> Signature {
            let share = 1 + rng.below(4);
            let symbol = |i| {
                let arity = 1 + usize::from(rng.below(8) == 0);
                (rng.below(share) == 0).then(|| (format!("R{i}").into(), arity))
            };
            (0..12).filter_map(symbol).collect()
        };
        cases(300, |rng| {
            let mut united = draw(rng);
            let other = draw(rng);
            let mut added = united.clone();
            let expected = (other.iter()).try_for_each(|(name, arity)| added.add(name, arity));
            let told =
                |result: Result<()>, all| result.map(|()| all).map_err(|own| own.message.clone());
            assert_eq!(told(united.extend(&other), united), told(expected, added));
        });
    }
}
