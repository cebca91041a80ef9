//! A neighbourhood type, as the canonical copy of a ball: isomorphism is then equality.

use std::sync::{Arc, OnceLock};

use super::{Patch, Survey, canonical};
use crate::base::budget::Meter;
use crate::base::{Result, rng};
use crate::logic::{Def, Name, Signature};
use crate::structure::{Element, Structure};

/// The length of a type's long name.
pub const NAME_LENGTH: usize = 8;

/// An r-type. Two are equal exactly if they are isomorphic, centres in order, and speak of the same
/// radius.
#[derive(Debug)]
pub struct Type {
    pub signature: Arc<Signature>,
    /// At most one more than the depth of the ball: a larger radius would say the same.
    pub radius: u64,
    /// Numbered canonically, nearest the centres first.
    pub patch: Patch,
    structure: OnceLock<Arc<Structure>>,
    pub(super) formula: OnceLock<Def>,
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        (self.radius, &self.patch, &self.signature)
            == (other.radius, &other.patch, &other.signature)
    }
}

impl Eq for Type {}

impl std::hash::Hash for Type {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.radius, &self.patch).hash(state);
    }
}

impl Type {
    /// The type of a patch whose elements all lie within `radius` of its centres.
    pub fn new(
        patch: &Patch,
        radius: u64,
        signature: &Arc<Signature>,
        meter: &Meter,
    ) -> Result<Self> {
        let (patch, depth) = canonical::relabel(patch, signature, meter)?;
        Ok(Type {
            signature: signature.clone(),
            radius: radius.min(depth + 1),
            patch,
            structure: OnceLock::new(),
            formula: OnceLock::new(),
        })
    }

    /// The type of `centres` in a structure that has no relations outside `signature`.
    pub fn of(
        structure: &Structure,
        centres: &[Element],
        radius: u64,
        signature: &Arc<Signature>,
        meter: &Meter,
    ) -> Result<Self> {
        Self::new(
            Survey::new(structure, signature).try_around(centres, radius, meter)?,
            radius,
            signature,
            meter,
        )
    }

    pub fn size(&self) -> usize {
        self.patch.size()
    }

    pub fn centres(&self) -> &[Element] {
        self.patch.centres()
    }

    pub fn structure(&self) -> &Arc<Structure> {
        self.structure
            .get_or_init(|| Arc::new(self.patch.structure(&self.signature)))
    }

    /// A name that depends on the type alone, such as `t4kq7zx`. It must be the same in every
    /// release.
    pub fn name(&self) -> Name {
        let symbols = self.signature.to_string();
        let words = symbols
            .bytes()
            .map(u64::from)
            .chain([self.radius])
            .chain(self.patch.words().iter().map(|&word| word.into()));
        let hash = words.fold(0u64, |hash, word| {
            rng::mix(hash.wrapping_add(word).wrapping_add(0x9e37_79b9))
        });
        // It starts with a digit, so it is unlike any word that a user would choose.
        let letters = (0..6)
            .map(|i| b"0123456789abcdefghjkmnpqrstvwxyz"[(hash >> (5 * i)) as usize % 32] as char);
        format!("t{}{}", (hash >> 32) % 10, letters.collect::<String>()).into()
    }

    /// The places of the centres, grouped by the connected component that they lie in.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let centres = self.centres();
        let mut groups = Vec::<Vec<usize>>::new();
        for first in 0..centres.len() {
            if !groups.iter().any(|group| group.contains(&first)) {
                let component = self
                    .structure()
                    .gaifman()
                    .ball(&centres[first..=first], u64::MAX);
                groups.push(
                    (first..centres.len())
                        .filter(|&i| component.contains(&centres[i]))
                        .collect(),
                );
            }
        }
        groups
    }
}
