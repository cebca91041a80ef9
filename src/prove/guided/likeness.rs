//! How alike the matrices of two quantifiers are. It only orders the search.

use std::rc::Rc;

use itertools::Itertools;
use smallvec::SmallVec;

use crate::base::budget::Meter;
use crate::base::{Map, Result};
use crate::logic::{Class, Quantifier};
use crate::prove::equality::Classes;
use crate::prove::store::{Argument, Connective, Constants, Id, Literal, Op, Predicate, Store};
use crate::prove::tuning::{CLOSE_PERCENT, FAIR_PERCENT, SAMPLED_WORDS};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Degree {
    /// They seem to differ only by truth tables, in names of formulas, and in dual spellings.
    Same,
    Close,
    Fair,
    Remote,
}

/// The values of a formula in some rows of its truth table. The rows are drawn by the hashes of its
/// atoms and quantifiers.
#[derive(Clone, Copy, PartialEq)]
struct Key([u64; SAMPLED_WORDS]);

struct Print {
    key: Key,
    hash: u64,
    /// A hash for each atom and quantifier, with its sign in the lowest bit. Sorted.
    features: Vec<u64>,
}

/// What stands for each argument: the leader of a constant, or the level of a bound variable.
type Codes = SmallVec<[u64; 4]>;

const FIRST_LEVEL: u64 = 1 << 32;

#[derive(Default)]
pub struct Likeness {
    /// What some definitions are to be compared by, in place of their bodies.
    pub aliases: Map<u32, Id>,
    prints: Vec<Print>,
    /// By the matrix with its sign, and the leaders of its constants.
    matrices: Map<(Literal, Constants), usize>,
    /// By the definition, its arguments, and the level of its first quantifier.
    calls: Map<(u32, Codes, u64), Rc<Print>>,
    degrees: Map<[usize; 2], Degree>,
}

fn mix(values: impl IntoIterator<Item = u64>) -> u64 {
    values
        .into_iter()
        .fold(0x9e37_79b9_7f4a_7c15, |hash, value| {
            let hash = (hash.rotate_left(23) ^ value).wrapping_mul(0xff51_afd7_ed55_8ccd);
            hash ^ hash >> 29
        })
}

impl std::ops::Not for Key {
    type Output = Key;

    fn not(self) -> Key {
        Key(self.0.map(|rows| !rows))
    }
}

impl Key {
    fn leaf(hash: u64) -> Key {
        Key(std::array::from_fn(|word| mix([hash, word as u64])))
    }

    fn and(parts: &[Key]) -> Key {
        let all = |word: usize| parts.iter().fold(u64::MAX, |all, part| all & part.0[word]);
        Key(std::array::from_fn(all))
    }

    /// A hash of the rows together with the features, which tell long conjunctions apart.
    fn hash(self, features: &[u64]) -> u64 {
        let unsigned = features.iter().map(|own| own >> 1).sorted_unstable();
        mix(self.0.into_iter().chain(unsigned.dedup()))
    }
}

impl Likeness {
    /// The number of the print of a matrix.
    pub fn print(
        &mut self,
        matrix: Literal,
        store: &Store,
        classes: &Classes,
        class: Class,
        meter: &Meter,
    ) -> Result<usize> {
        let key = (matrix, classes.leaders(&store.entry(matrix.id).constants));
        if let Some(&known) = self.matrices.get(&key) {
            return Ok(known);
        }
        let mut walk = Walk {
            store,
            classes,
            class,
            meter,
            aliases: &self.aliases,
            calls: &mut self.calls,
            features: Vec::new(),
        };
        let own = walk.signed(matrix, &mut [FIRST_LEVEL][..].into(), FIRST_LEVEL + 1)?;
        self.prints.push(walk.finish(own));
        self.matrices.insert(key, self.prints.len() - 1);
        Ok(self.prints.len() - 1)
    }

    pub fn are_same(&self, [a, b]: [usize; 2]) -> bool {
        self.prints[a].hash == self.prints[b].hash
    }

    pub fn degree(&mut self, pair: [usize; 2]) -> Degree {
        if self.are_same(pair) {
            return Degree::Same;
        }
        let [a, b] = pair.map(|own| &self.prints[own].features);
        *self.degrees.entry(pair).or_insert_with(|| {
            let shared = a.iter().filter(|own| b.binary_search(own).is_ok()).count();
            let percent = 100 * shared / (a.len() + b.len() - shared).max(1);
            let is_within = shared == a.len().min(b.len());
            match percent {
                CLOSE_PERCENT.. => Degree::Close,
                FAIR_PERCENT.. if is_within => Degree::Close,
                FAIR_PERCENT.. => Degree::Fair,
                _ if is_within => Degree::Fair,
                _ => Degree::Remote,
            }
        })
    }
}

struct Walk<'a> {
    store: &'a Store,
    classes: &'a Classes,
    class: Class,
    meter: &'a Meter,
    aliases: &'a Map<u32, Id>,
    calls: &'a mut Map<(u32, Codes, u64), Rc<Print>>,
    features: Vec<u64>,
}

impl Walk<'_> {
    fn finish(&mut self, key: Key) -> Print {
        let mut features = std::mem::take(&mut self.features);
        features.sort_unstable();
        features.dedup();
        Print {
            key,
            hash: key.hash(&features),
            features,
        }
    }

    fn signed(&mut self, part: Literal, values: &mut Codes, level: u64) -> Result<Key> {
        let start = self.features.len();
        let key = self.key(part.id, values, level)?;
        if part.value {
            return Ok(key);
        }
        self.features[start..].iter_mut().for_each(|own| *own ^= 1);
        Ok(!key)
    }

    /// Lets the features from `start` on count with both signs.
    fn double(&mut self, start: usize) {
        let mut own = self.features.split_off(start);
        own.extend(own.clone().into_iter().map(|feature| feature ^ 1));
        own.sort_unstable();
        own.dedup();
        self.features.extend(own);
    }

    fn key(&mut self, id: Id, values: &mut Codes, level: u64) -> Result<Key> {
        self.meter.step()?;
        let start = self.features.len();
        match self.store.op(id) {
            Op::Atom(predicate, arguments) => {
                let code = |argument: &Argument| match *argument {
                    Argument::Constant(constant) => self.classes.leader(constant).into(),
                    Argument::Bound(index) => values[values.len() - 1 - index as usize],
                };
                let codes = arguments.iter().map(code).collect();
                self.atom(*predicate, codes, level)
            }
            Op::Join(connective, parts) => {
                let mut keys = SmallVec::<[Key; 8]>::new();
                for (place, &part) in parts.iter().enumerate() {
                    let is_denied = *connective == Connective::Not
                        || (*connective == Connective::Implies && place == 0);
                    keys.push(self.signed(part.being(!is_denied), values, level)?);
                }
                let denied: SmallVec<[Key; 8]> = keys.iter().map(|&key| !key).collect();
                Ok(match connective {
                    Connective::Not | Connective::And => Key::and(&keys),
                    Connective::Or | Connective::Implies => !Key::and(&denied),
                    Connective::Iff => {
                        self.double(start);
                        !Key::and(&[!Key::and(&keys), !Key::and(&denied)])
                    }
                })
            }
            Op::Bind(binder) => {
                let is_counted = binder.quantifier != Quantifier::Forall;
                values.push(level);
                let body = self.signed(binder.matrix.being(is_counted), values, level + 1)?;
                values.pop();
                let body = body.hash(&self.features[start..]);
                let at_least = |k: u64| Key::leaf(mix([k, body]));
                let (least, most) = binder.quantifier.range();
                let threshold = most.map_or(least, |most| most.saturating_add(1));
                self.features.push(mix([threshold, level]) << 1);
                if most.is_none() {
                    return Ok(at_least(least));
                }
                if least > 0 {
                    self.double(start);
                    return Ok(Key::and(&[at_least(least), !at_least(threshold)]));
                }
                self.features[start..].iter_mut().for_each(|own| *own ^= 1);
                Ok(!at_least(threshold))
            }
        }
    }

    fn atom(&mut self, predicate: Predicate, mut codes: Codes, level: u64) -> Result<Key> {
        let (head, is_symmetric) = match predicate {
            Predicate::Relation(number) => {
                ([0, number.into()], self.class.graphs && codes.len() == 2)
            }
            Predicate::Equal => ([1, 0], true),
            Predicate::Within(radius) => {
                let longest = self.class.degree.filter(|&degree| degree <= 1);
                ([1, radius.min(longest.unwrap_or(radius))], true)
            }
            Predicate::Defined(number) if let Some(&alias) = self.aliases.get(&number) => {
                return self.call(number, alias, codes, level);
            }
            Predicate::Defined(number) => match self.store.definitions[number as usize].body {
                Some(body) => return self.call(number, body, codes, level),
                None => ([2, number.into()], false),
            },
        };
        if head[0] == 1 && codes[0] == codes[1] {
            return Ok(Key::and(&[]));
        }
        if is_symmetric {
            codes.sort_unstable();
        }
        let hash = mix(head.into_iter().chain(codes));
        self.features.push(hash << 1);
        Ok(Key::leaf(hash))
    }

    fn call(&mut self, number: u32, body: Id, codes: Codes, level: u64) -> Result<Key> {
        let call = (number, codes, level);
        if !self.calls.contains_key(&call) {
            let outer = std::mem::take(&mut self.features);
            let key = self.key(body, &mut call.1.clone(), level)?;
            let print = self.finish(key);
            self.calls.insert(call.clone(), Rc::new(print));
            self.features = outer;
        }
        let print = self.calls[&call].clone();
        self.meter.spend(print.features.len() / 8)?;
        self.features.extend(&print.features);
        Ok(print.key)
    }
}
