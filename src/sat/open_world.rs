//! A structure of a given size and class whose relations a SAT solver chooses.

use std::collections::BTreeMap;

use super::circuit::{Bit, Circuit, OFF, ON};
use super::distances::Distances;
use super::ground::{Choices, World};
use super::tuning;
use crate::base::{Fault, Result};
use crate::logic::{Class, Name, Signature};
use crate::structure::{Element, Structure, for_each_tuple};

struct OpenRelation {
    arity: usize,
    /// A bit for each tuple, in order.
    bits: Vec<Bit>,
}

pub struct OpenWorld {
    size: usize,
    relations: BTreeMap<Name, OpenRelation>,
    distances: Distances,
}

impl OpenWorld {
    pub fn new(
        circuit: &mut Circuit,
        signature: &Signature,
        class: Class,
        size: usize,
    ) -> Result<Self> {
        let mut relations = BTreeMap::new();
        let mut joining = vec![Vec::new(); size * size];
        for (name, arity) in signature.iter() {
            if (size as f64).powi(arity as i32) > tuning::MAX_OPEN_TUPLES {
                return Err(Fault::Steps.error("there are too many tuples to search"));
            }
            let mut bits: Vec<Bit> = Vec::new();
            for_each_tuple(size, arity, |tuple| {
                circuit.meter().spend(arity * arity)?;
                let bit = match *tuple {
                    [a, b] if class.graphs && a == b => OFF,
                    [a, b] if class.graphs && a > b => bits[b as usize * size + a as usize],
                    _ => circuit.input(),
                };
                for &a in tuple {
                    for &b in tuple {
                        joining[a as usize * size + b as usize].push(bit);
                    }
                }
                bits.push(bit);
                Ok(true)
            })?;
            relations.insert(name.clone(), OpenRelation { arity, bits });
        }
        let edge = |circuit: &mut Circuit, a: usize, b: usize| {
            circuit.or(joining[a * size + b].iter().copied())
        };
        Ok(OpenWorld {
            size,
            relations,
            distances: Distances::new(circuit, size, class.degree, edge)?,
        })
    }

    /// Demands that swapping two consecutive elements does not make the structure greater in a
    /// fixed order of its bits. The greatest of each isomorphism class passes.
    pub fn break_symmetry(&self, circuit: &mut Circuit) -> Result<()> {
        let narrow = |wanted: usize| {
            self.relations
                .values()
                .filter(move |relation| relation.arity == wanted)
                .map(|relation| &relation.bits[..])
        };
        let tables: Vec<&[Bit]> = narrow(1)
            .chain([self.distances.adjacency()])
            .chain(narrow(2))
            .collect();
        for a in 1..self.size {
            let swap = |b: usize| {
                if b == a {
                    a - 1
                } else if b == a - 1 {
                    a
                } else {
                    b
                }
            };
            let mut equal = ON;
            for table in &tables {
                circuit.meter().spend(table.len())?;
                for (i, &own) in table.iter().enumerate() {
                    let image = table[if table.len() == self.size {
                        swap(i)
                    } else {
                        swap(i / self.size) * self.size + swap(i % self.size)
                    }];
                    if own < image {
                        circuit.require([!equal, own, !image]);
                        let not_greater = circuit.or([!own, image]);
                        equal = circuit.and([equal, not_greater]);
                    }
                }
            }
        }
        Ok(())
    }

    pub fn bits(&self) -> impl Iterator<Item = Bit> {
        self.relations
            .values()
            .flat_map(|relation| &relation.bits)
            .copied()
    }

    /// The structure that the solver chose.
    pub fn structure(&self, circuit: &Circuit) -> Structure {
        let mut whole = Structure::numbered(self.size);
        for (name, OpenRelation { arity, bits }) in &self.relations {
            let tuple = |i: usize| {
                (0..*arity as u32)
                    .rev()
                    .map(move |place| (i / self.size.pow(place) % self.size) as Element)
            };
            let chosen = (0..bits.len()).filter(|&i| circuit.value(bits[i]));
            whole = whole.with(name, *arity, chosen.flat_map(tuple).collect());
        }
        whole
    }
}

impl World for OpenWorld {
    fn size(&self) -> usize {
        self.size
    }

    fn holds(&self, relation: &str, tuple: &[Element]) -> Bit {
        let index = tuple
            .iter()
            .fold(0, |index, &a| index * self.size + a as usize);
        self.relations[relation].bits[index]
    }

    fn ball(&mut self, circuit: &mut Circuit, centre: Element, radius: u64) -> Result<Choices> {
        self.distances.ball(circuit, centre, radius)
    }
}
