//! The atomic types that pebbles can have in a mixture.

use std::collections::BTreeSet;

use super::mixture::Mixture;
use crate::base::Result;
use crate::base::budget::Meter;
use crate::bounds::tuning::TYPE_STEPS;
use crate::logic::Signature;
use crate::structure::Element;

/// All that a formula without quantifiers can say of the free variables, followed by the pebbles.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AtomicType {
    /// For each variable, the first one that is equal to it.
    firsts: Vec<usize>,
    /// The atoms that hold: the number of a relation, and first variables.
    facts: BTreeSet<(usize, Vec<usize>)>,
}

impl AtomicType {
    /// The equations and atoms that hold, with these names for the variables.
    pub fn atoms(&self, signature: &Signature, names: &[String]) -> Vec<String> {
        let relations: Vec<_> = signature.names().collect();
        let equations = (self.firsts.iter().enumerate())
            .filter(|&(own, &first)| own != first)
            .map(|(own, &first)| format!("{} = {}", names[first], names[own]));
        let facts = self.facts.iter().map(|(relation, variables)| {
            let variables = variables.iter().map(|&i| names[i].clone());
            crate::logic::names::atom(relations[*relation], variables)
        });
        equations.chain(facts).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Spot {
    part: usize,
    copy: u64,
    element: Element,
}

struct Placer<'a> {
    mixture: &'a Mixture,
    critical: &'a [usize],
    meter: &'a Meter,
    spots: Vec<Spot>,
    /// For each part, so many copies at its front hold a variable.
    touched: Vec<u64>,
    types: BTreeSet<AtomicType>,
}

/// The types of all placements of so many pebbles that have one in each copy of the `critical`
/// parts.
pub fn possible_types(
    mixture: &Mixture,
    critical: &[usize],
    pebbles: usize,
    meter: &Meter,
) -> Result<BTreeSet<AtomicType>> {
    let anchored = |&(part, element): &(usize, Element)| Spot {
        part,
        copy: 0,
        element,
    };
    let mut placer = Placer {
        mixture,
        critical,
        meter,
        spots: mixture.tuple.iter().map(anchored).collect(),
        touched: (0..mixture.parts.len())
            .map(|part| u64::from(part < mixture.anchors))
            .collect(),
        types: BTreeSet::new(),
    };
    placer.place(pebbles as u64)?;
    Ok(placer.types)
}

impl Placer<'_> {
    /// Untouched copies are alike, so only the first of them is tried.
    fn place(&mut self, left: u64) -> Result<()> {
        let parts = &self.mixture.parts;
        self.meter.spend(1 + parts.len())?;
        let untouched = |&part: &usize| parts[part].copies - self.touched[part];
        if self.critical.iter().map(untouched).sum::<u64>() > left {
            return Ok(());
        }
        if left == 0 {
            let found = self.atomic_type()?;
            self.types.insert(found);
            return Ok(());
        }
        for (part, own) in parts.iter().enumerate() {
            let touched = self.touched[part];
            for copy in 0..own.copies.min(touched + 1) {
                self.touched[part] = touched.max(copy + 1);
                for element in own.component.structure.universe() {
                    self.spots.push(Spot {
                        part,
                        copy,
                        element,
                    });
                    self.place(left - 1)?;
                    self.spots.pop();
                }
            }
            self.touched[part] = touched;
        }
        Ok(())
    }

    fn atomic_type(&self) -> Result<AtomicType> {
        let spots = &self.spots;
        self.meter.spend(TYPE_STEPS + spots.len().pow(2))?;
        let first = |spot: Spot| spots.iter().position(|&own| own == spot);
        let mut facts = BTreeSet::new();
        for &spot in spots {
            let relations = &self.mixture.parts[spot.part].component.relations;
            for (number, relation) in relations.iter().enumerate() {
                self.meter.spend(1 + relation.len() * relation.arity())?;
                relation.for_each(|tuple| {
                    if tuple[0] == spot.element {
                        let variables =
                            tuple.iter().map(|&element| first(Spot { element, ..spot }));
                        let variables: Option<Vec<usize>> = variables.collect();
                        facts.extend(variables.map(|variables| (number, variables)));
                    }
                });
            }
        }
        Ok(AtomicType {
            firsts: spots.iter().filter_map(|&spot| first(spot)).collect(),
            facts,
        })
    }
}
