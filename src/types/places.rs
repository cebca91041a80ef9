//! Where the elements of a ball stand in it.

use super::tuning::{BYTES_PER_PLACE, PLACE_SLOTS};
use crate::base::{Map, Poll};
use crate::structure::Element;

/// A set of places in a small ball, one bit each.
pub type PlaceSet = u64;

/// The most elements of a small ball.
pub const SMALL_BALL: usize = PlaceSet::BITS as usize;

/// An index of one ball at a time.
pub struct Places {
    /// For a small ball: the place of the last element that was hashed to each slot. It is never
    /// cleared, since a place is believed only if the ball has the element there.
    slots: Box<[u8; PLACE_SLOTS]>,
    /// The places of the elements that lost their slots to others.
    displaced: Vec<u8>,
    large: Map<Element, Element>,
}

impl Default for Places {
    fn default() -> Self {
        Places {
            slots: Box::new([0; PLACE_SLOTS]),
            displaced: Vec::new(),
            large: Map::default(),
        }
    }
}

/// Fibonacci hashing, which spreads the runs and strides of paths and grids.
#[inline]
fn slot(a: Element) -> usize {
    (a.wrapping_mul(0x9e37_79b9) >> (Element::BITS - PLACE_SLOTS.ilog2())) as usize
}

impl Places {
    /// Prepares for questions about `ball`, which the other methods must be given too.
    #[inline]
    pub fn index<P: Poll>(&mut self, ball: &[Element], poll: &P) -> Result<(), P::Stop> {
        if ball.len() > SMALL_BALL {
            poll.reserve(ball.len() * BYTES_PER_PLACE)?;
            self.large = Map::with_capacity_and_hasher(ball.len(), Default::default());
            for (i, &a) in (0..).zip(ball) {
                poll.poll(1)?;
                self.large.insert(a, i);
            }
            return Ok(());
        }
        self.displaced.clear();
        for (i, &a) in (0..).zip(ball) {
            self.slots[slot(a)] = i;
        }
        for (i, &a) in (0..).zip(ball) {
            if self.slots[slot(a)] != i {
                self.displaced.push(i);
            }
        }
        Ok(())
    }

    #[inline]
    pub fn of(&self, ball: &[Element], a: Element) -> Option<Element> {
        if ball.len() > SMALL_BALL {
            return self.large.get(&a).copied();
        }
        let places = self.among(ball, &[a]);
        (places != 0).then(|| places.trailing_zeros())
    }

    /// The places of those `elements` that lie in a small ball. Whether one does cannot be
    /// predicted, so no branch depends on it.
    #[inline]
    pub fn among(&self, ball: &[Element], elements: &[Element]) -> PlaceSet {
        let mut places = 0;
        for &a in elements {
            let i = usize::from(self.slots[slot(a)]).min(ball.len() - 1);
            places |= PlaceSet::from(ball[i] == a) << i;
        }
        for &i in &self.displaced {
            places |= PlaceSet::from(elements.contains(&ball[usize::from(i)])) << i;
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Unbudgeted;
    use crate::testing::cases;

    #[test]
    fn places_are_found_though_elements_share_slots() {
        let crowded: Vec<Element> = (0..).filter(|&a| slot(a) < 40).take(100).collect();
        cases(20, |rng| {
            let mut places = Places::default();
            let mut pool = crowded.clone();
            for _ in 0..10 {
                rng.shuffle(&mut pool);
                let ball = &pool[..1 + rng.below(SMALL_BALL + 8)];
                let Ok(()) = places.index(ball, &Unbudgeted);
                for (i, &a) in (0..).zip(&pool) {
                    let expected = ball.contains(&a).then_some(i);
                    assert_eq!(places.of(ball, a), expected);
                }
            }
        });
    }
}
