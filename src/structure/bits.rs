//! Sets of elements, one bit each.

use super::Element;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bits(pub Vec<u64>);

impl Bits {
    /// The empty subset of `0..size`.
    pub fn new(size: usize) -> Self {
        Bits(vec![0; size.div_ceil(64)])
    }

    /// All of `0..size`.
    pub fn full(size: usize) -> Self {
        Bits(vec![u64::MAX; size.div_ceil(64)]).cut_to(size)
    }

    pub fn of(size: usize, members: impl IntoIterator<Item = Element>) -> Self {
        let mut set = Bits::new(size);
        for member in members {
            set.insert(member);
        }
        set
    }

    #[inline]
    pub fn contains(&self, element: Element) -> bool {
        self.0[element as usize / 64] >> (element % 64) & 1 == 1
    }

    /// Returns whether the element is new.
    #[inline]
    pub fn insert(&mut self, element: Element) -> bool {
        let new = !self.contains(element);
        self.0[element as usize / 64] |= 1 << (element % 64);
        new
    }

    /// The other elements of `0..size`.
    pub fn complement(&self, size: usize) -> Bits {
        Bits(self.0.iter().map(|word| !word).collect()).cut_to(size)
    }

    fn cut_to(mut self, size: usize) -> Bits {
        let spare = 64 * self.0.len() - size;
        if let Some(last) = self.0.last_mut() {
            *last &= u64::MAX >> spare;
        }
        self
    }

    pub fn add_all(&mut self, other: &Bits) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word |= other;
        }
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The member that has so many before it.
    pub fn nth(&self, mut before: usize) -> Option<Element> {
        for (i, &word) in self.0.iter().enumerate() {
            match before.checked_sub(word.count_ones() as usize) {
                Some(left) => before = left,
                None => return members(i, word).nth(before),
            }
        }
        None
    }

    pub fn iter(&self) -> impl Iterator<Item = Element> {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(i, &word)| members(i, word))
    }
}

/// The elements that word number `index` of a set stands for.
#[inline]
pub fn members(index: usize, mut word: u64) -> impl Iterator<Item = Element> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(index as Element * 64 + bit)
    })
}
