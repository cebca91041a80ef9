//! A small structure with centres as one flat list of numbers, and cutting such patches out of a
//! structure.

use std::ops::Range;

use super::places::{Places, SMALL_BALL};
use super::tuning::HUB_FACTOR;
use crate::base::{Poll, Unbudgeted};
use crate::logic::Signature;
use crate::structure::{Adjacency, Bits, Element, Relation, Structure, Sweep, Walker, bits};

/// The size, the number of centres, the centres, and then each tuple after the number of its
/// relation in the signature.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Patch(Vec<u32>);

impl Patch {
    pub fn new(size: usize, centres: &[Element]) -> Self {
        Patch([&[size as u32, centres.len() as u32], centres].concat())
    }

    pub fn add(&mut self, relation: usize, tuple: impl IntoIterator<Item = Element>) {
        self.0.push(relation as u32);
        self.0.extend(tuple);
    }

    pub fn size(&self) -> usize {
        self.0[0] as usize
    }

    pub fn centres(&self) -> &[Element] {
        &self.0[2..][..self.0[1] as usize]
    }

    pub fn words(&self) -> &[u32] {
        &self.0
    }

    /// Each tuple, with the number of its relation.
    pub fn tuples<'a>(
        &'a self,
        signature: &Signature,
    ) -> impl Iterator<Item = (usize, &'a [Element])> + use<'a> {
        let arities: smallvec::SmallVec<[usize; 8]> =
            signature.iter().map(|(_, arity)| arity).collect();
        let mut rest = &self.0[2 + self.centres().len()..];
        std::iter::from_fn(move || {
            let (&relation, after) = rest.split_first()?;
            let tuple;
            (tuple, rest) = after.split_at(arities[relation as usize]);
            Some((relation as usize, tuple))
        })
    }

    pub fn structure(&self, signature: &Signature) -> Structure {
        let mut entries = vec![Vec::new(); signature.iter().count()];
        for (relation, tuple) in self.tuples(signature) {
            entries[relation].extend_from_slice(tuple);
        }
        let mut structure = Structure::numbered(self.size());
        for ((name, arity), own) in signature.iter().zip(entries) {
            structure = structure.with(name, arity, own);
        }
        structure
    }

    /// The disjoint union, with the centres of this patch first.
    pub fn beside(&self, other: &Patch, signature: &Signature) -> Patch {
        let shift = self.size() as Element;
        let centres: Vec<Element> = self
            .centres()
            .iter()
            .copied()
            .chain(other.centres().iter().map(|&a| a + shift))
            .collect();
        let mut whole = Patch::new(self.size() + other.size(), &centres);
        whole
            .0
            .extend_from_slice(&self.0[2 + self.centres().len()..]);
        for (relation, tuple) in other.tuples(signature) {
            whole.add(relation, tuple.iter().map(|&a| a + shift));
        }
        whole
    }
}

/// Cuts balls out of one structure, reusing its buffers.
pub struct Survey<'a> {
    structure: &'a Structure,
    relations: Vec<Option<&'a Relation>>,
    walker: Walker,
    places: Places,
    patch: Patch,
}

impl<'a> Survey<'a> {
    pub fn new(structure: &'a Structure, signature: &Signature) -> Self {
        let relations = signature
            .names()
            .map(|name| structure.relation(name))
            .collect();
        Survey {
            structure,
            relations,
            walker: Walker::default(),
            places: Places::default(),
            patch: Patch::default(),
        }
    }

    /// The substructure on the ball around `centres`, numbered in the order of a breadth-first
    /// search.
    pub fn around(&mut self, centres: &[Element], radius: u64) -> &Patch {
        let Ok(patch) = self.try_around(centres, radius, &Unbudgeted);
        patch
    }

    pub fn try_around<P: Poll>(
        &mut self,
        centres: &[Element],
        radius: u64,
        poll: &P,
    ) -> Result<&Patch, P::Stop> {
        let mut walker = std::mem::take(&mut self.walker);
        let ball = walker.ball(self.structure.gaifman(), centres, radius);
        self.cut(ball, centres, poll)?;
        self.walker = walker;
        Ok(&self.patch)
    }

    /// The balls around each of `centres`, to be `cut`.
    pub fn sweep(&self, centres: Range<Element>, radius: u64) -> Sweep<'a> {
        let read = self.relations.iter().filter_map(|relation| match relation {
            Some(Relation::Pairs(pairs)) => Some(&*pairs.forward),
            _ => None,
        });
        Sweep::new(self.structure.gaifman(), read, centres, radius)
    }

    /// The substructure on `ball`, numbered in that order.
    pub fn cut<P: Poll>(
        &mut self,
        ball: &[Element],
        centres: &[Element],
        poll: &P,
    ) -> Result<&Patch, P::Stop> {
        self.places.index(ball, poll)?;
        let cut = Cut {
            ball,
            places: &self.places,
        };
        let words = &mut self.patch.0;
        words.clear();
        words.extend([ball.len() as u32, centres.len() as u32]);
        words.extend(centres.iter().filter_map(|&a| cut.place(a)));
        for (number, relation) in (0..).zip(&self.relations) {
            match relation {
                Some(Relation::Set(set)) => {
                    poll.poll(ball.len())?;
                    cut.add_members(number, set, words);
                }
                Some(Relation::Pairs(pairs)) => {
                    cut.add_pairs(number, &pairs.forward, words, poll)?
                }
                Some(rows @ Relation::Rows(..)) => cut.add_rows(number, rows, words, poll)?,
                Some(Relation::Empty(_)) | None => {}
            }
        }
        Ok(&self.patch)
    }
}

/// A ball that is being cut out. Each `add_` writes the tuples of one relation into a patch.
struct Cut<'a> {
    ball: &'a [Element],
    places: &'a Places,
}

impl Cut<'_> {
    fn place(&self, a: Element) -> Option<Element> {
        self.places.of(self.ball, a)
    }

    fn add_members(&self, number: u32, set: &Bits, words: &mut Vec<u32>) {
        for (i, _) in (0..).zip(self.ball).filter(|&(_, &a)| set.contains(a)) {
            words.extend([number, i]);
        }
    }

    /// The pairs come sorted, so that the order of the structure's own numbers shows less in the
    /// patch.
    fn add_pairs<P: Poll>(
        &self,
        number: u32,
        lists: &Adjacency,
        words: &mut Vec<u32>,
        poll: &P,
    ) -> Result<(), P::Stop> {
        let ball = self.ball;
        if ball.len() <= SMALL_BALL && lists.degree() <= HUB_FACTOR * ball.len() {
            let start = words.len();
            for (i, &a) in (0..).zip(ball) {
                for j in bits::members(0, self.places.among(ball, lists.of(a))) {
                    words.extend([number, i, j]);
                }
            }
            return poll.poll(ball.len() + words.len() - start);
        }
        for (i, &a) in (0..).zip(ball) {
            let row = lists.of(a);
            let start = words.len();
            if row.len() > HUB_FACTOR * ball.len() {
                // A hub at the rim costs only the ball.
                for (j, _) in (0..).zip(ball).filter(|&(_, &b)| lists.contains(a, b)) {
                    words.extend([number, i, j]);
                }
            } else {
                for j in row.iter().filter_map(|&b| self.place(b)) {
                    words.extend([number, i, j]);
                }
                let (tuples, _) = words[start..].as_chunks_mut::<3>();
                tuples.sort_unstable_by_key(|tuple| tuple[2]);
            }
            poll.poll(1 + words.len() - start)?;
        }
        Ok(())
    }

    fn add_rows<P: Poll>(
        &self,
        number: u32,
        relation: &Relation,
        words: &mut Vec<u32>,
        poll: &P,
    ) -> Result<(), P::Stop> {
        let is_inside = |row: &&[Element]| row.iter().all(|&b| self.place(b).is_some());
        for &a in self.ball {
            let start = words.len();
            for row in relation.rows_from(a).filter(is_inside) {
                words.push(number);
                words.extend(row.iter().filter_map(|&b| self.place(b)));
            }
            poll.poll(1 + words.len() - start)?;
        }
        Ok(())
    }
}
