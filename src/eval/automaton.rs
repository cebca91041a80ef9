//! A normal form as a machine: it places the pebbles, and then each element accepts or rejects by
//! its pebbled type.
//!
//! A verdict is the truth of the matrix in the type alone. So the formula holds exactly if, under
//! some placement, the type of every element accepts.

use super::plain::Evaluator;
use super::tuning;
use super::{near_miss, placement};
use crate::base::error::attempt;
use crate::base::{Budget, Fault, Map, Result};
use crate::logic::shape::Bsnf;
use crate::logic::{Class, Def, Name, Signature};
use crate::structure::{Element, Structure};
use crate::types::Patch;
use crate::types::pebbled::{self, Lens};

pub use super::tuning::MAX_TYPES;

pub struct Automaton<'a> {
    def: &'a Def,
    pub shape: &'a Bsnf,
    pub signature: Signature,
    /// The variables that the matrix uses beside its centre, with their places among the parameters
    /// and then the pebbles.
    marks: Vec<(usize, &'a Name)>,
}

pub struct Row {
    pub ty: Patch,
    pub accepts: bool,
}

/// Why there is no table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Excess {
    Infinite,
    Types,
    Steps,
}

pub struct Run {
    pub placement: Vec<Element>,
    pub accepts: bool,
    /// Whether no placement is rejected by fewer elements, as far as is known.
    pub is_best: bool,
    /// For each element, the place of its type in the table.
    pub rows: Vec<u32>,
}

impl<'a> Automaton<'a> {
    /// The machine for `def`, whose shape is `shape`. Distances depend on all the relations that
    /// join elements, so its types also hold those of the structure that it is to run on.
    pub fn new(def: &'a Def, shape: &'a Bsnf, structure: Option<&Structure>) -> Self {
        let mut signature = def.signature.clone();
        if shape.radius > 0 {
            let relations = structure.into_iter().flat_map(Structure::relations);
            // A clash of arities is the caller's to report.
            for (name, relation) in relations {
                if relation.arity() > 1 && !relation.is_empty() {
                    _ = signature.add(name, relation.arity());
                }
            }
            signature = signature.with_edges();
        }
        // Of two variables with one name the later is meant.
        let places: Map<&Name, usize> = def
            .parameters
            .iter()
            .chain(&shape.pebbles)
            .zip(0..)
            .collect();
        let used = shape
            .matrix
            .free()
            .iter()
            .filter(|&name| *name != shape.centre);
        let mut marks: Vec<_> = used.map(|name| (places[name], name)).collect();
        marks.sort_unstable();
        Automaton {
            def,
            shape,
            signature,
            marks,
        }
    }

    /// The variables that the centres of a type stand for.
    pub fn variables(&self) -> impl Iterator<Item = &'a Name> {
        [&self.shape.centre]
            .into_iter()
            .chain(self.marks.iter().map(|&(_, name)| name))
    }

    /// The elements of the marks, given those of the free variables and of the pebbles.
    pub fn marked(&self, tuple: &[Element], placement: &[Element]) -> Vec<Element> {
        let all = [tuple, placement].concat();
        self.marks.iter().map(|&(place, _)| all[place]).collect()
    }

    fn row(&self, ty: Patch, budget: &Budget) -> Result<Row> {
        let structure = ty.structure(&self.signature);
        let mut values = self.variables().zip(ty.centres().iter().copied()).collect();
        let accepts = Evaluator::new(&structure, budget).truth(&self.shape.matrix, &mut values)?;
        Ok(Row { ty, accepts })
    }

    /// The verdict on every pebbled type of the class.
    pub fn table(
        &self,
        class: Class,
        budget: &Budget,
    ) -> Result<std::result::Result<Vec<Row>, Excess>> {
        if class.degree.is_none() && self.shape.radius > 0 {
            return Ok(Err(Excess::Infinite));
        }
        let meter = budget.steps(tuning::TABLE_STEPS);
        match attempt(pebbled::all(
            &self.signature,
            class,
            self.shape.radius,
            self.marks.len(),
            MAX_TYPES,
            &meter,
        ))? {
            Some(Some(types)) => types
                .into_iter()
                .map(|ty| self.row(ty, budget))
                .collect::<Result<_>>()
                .map(Ok),
            Some(None) => Ok(Err(Excess::Types)),
            None => Ok(Err(Excess::Steps)),
        }
    }

    /// Looks up the type of each element. One that `table` lacks is added to it.
    fn read(
        &self,
        structure: &Structure,
        marks: &[Element],
        table: &mut Vec<Row>,
        budget: &Budget,
    ) -> Result<Vec<u32>> {
        let meter = budget.meter();
        let mut lens = Lens::new(structure, &self.signature, marks, self.shape.radius);
        let mut places: Map<Patch, u32> = table.iter().map(|row| row.ty.clone()).zip(0..).collect();
        let mut cached = 0;
        let look_up = |element| {
            let patch = lens.around(element);
            meter.spend(patch.words().len())?;
            if let Some(&place) = places.get(&patch) {
                return Ok(place);
            }
            let ty = pebbled::type_of(&patch, &self.signature, &meter)?;
            let place = *places.entry(ty.clone()).or_insert(table.len() as u32);
            if place as usize == table.len() {
                table.push(self.row(ty, budget)?);
            }
            cached += patch.words().len();
            if cached < tuning::RUN_CACHE_WORDS {
                places.insert(patch, place);
            }
            Ok(place)
        };
        structure.universe().map(look_up).collect()
    }

    /// An accepting run if there is one, or else one that few elements reject. New types are added
    /// to `table`. If the formula `is_false` by other means, the solver is spared the proof, which
    /// may be a pigeonhole principle.
    pub fn run(
        &self,
        structure: &Structure,
        tuple: &[Element],
        is_false: bool,
        table: &mut Vec<Row>,
        budget: &Budget,
    ) -> Result<Run> {
        let mut placement = Vec::new();
        let mut works = None;
        let mut is_best = true;
        if !self.shape.pebbles.is_empty() {
            let found = if is_false {
                None
            } else {
                placement::find(self.def, structure, tuple, budget)?
            };
            works = Some(found.is_some());
            placement = match found {
                Some(found) => found,
                None => {
                    let miss = near_miss::find(
                        self.def,
                        self.shape,
                        &self.signature,
                        structure,
                        tuple,
                        budget,
                    )?;
                    is_best = miss.is_best;
                    miss.placement
                }
            };
        }
        let rows = self.read(structure, &self.marked(tuple, &placement), table, budget)?;
        let accepts = rows.iter().all(|&row| table[row as usize].accepts);
        if works == Some(!accepts) {
            return Err(Fault::Internal.error("the table and the search for a placement disagree"));
        }
        Ok(Run {
            placement,
            accepts,
            is_best,
            rows,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::Rng;
    use crate::forms::bsnf::Request;
    use crate::logic::Formula;
    use crate::structure::for_each_tuple;
    use crate::testing::{self, EVERYTHING, Menu, budget, cases, formula, pick, random_tuple};

    /// The verdict of the plain evaluator at each element of the whole structure.
    fn verdicts(
        def: &Def,
        shape: &Bsnf,
        structure: &Structure,
        tuple: &[Element],
        pebbles: &[Element],
    ) -> Vec<bool> {
        let names = def
            .parameters
            .iter()
            .chain(&shape.pebbles)
            .chain([&shape.centre]);
        let mut plain = Evaluator::new(structure, &budget());
        let at = |z| {
            plain.truth(
                &shape.matrix,
                &mut names.clone().zip([tuple, pebbles, &[z]].concat()).collect(),
            )
        };
        structure.universe().map(at).collect::<Result<_>>().unwrap()
    }

    /// Under any placement, each element has a type in the table, and that has the verdict of the
    /// matrix.
    fn assert_table_decides(rng: &mut Rng, def: &Def, class: Class, is_listed: bool) {
        let shape = Bsnf::check(&def.body).unwrap();
        let machine = Automaton::new(def, &shape, None);
        let mut table = if is_listed {
            machine.table(class, &budget()).unwrap().unwrap()
        } else {
            Vec::new()
        };
        let listed = table.len();
        for structure in testing::structures(rng, &machine.signature, class, 12, 7) {
            let [tuple, pebbles] =
                [&def.parameters, &shape.pebbles].map(|v| random_tuple(rng, &structure, v.len()));
            let rows = machine
                .read(
                    &structure,
                    &machine.marked(&tuple, &pebbles),
                    &mut table,
                    &budget(),
                )
                .unwrap();
            let found: Vec<bool> = rows
                .iter()
                .map(|&row| table[row as usize].accepts)
                .collect();
            let place = format!(
                "{} on {} at {tuple:?} {pebbles:?}",
                testing::text(def),
                structure.literal()
            );
            assert_eq!(
                found,
                verdicts(def, &shape, &structure, &tuple, &pebbles),
                "{place}"
            );
            assert!(
                !is_listed || table.len() == listed,
                "a type is missing for {place}"
            );
        }
    }

    #[test]
    fn a_table_has_every_type_of_its_class() {
        for (text, degree, graphs) in [
            ("exists p. forall z. E(p,z) | E(z,z) & p != z", None, false),
            (
                "exists p. forall z. exists y in N1(z). E(y,p) & !E(a,y) | E(a,p)",
                Some(2),
                true,
            ),
            ("exists p. forall z. dist(z,p) <= 2 | L(p)", Some(2), true),
            (
                "exists p. forall z. exists>=2 y in N1(z). E(y,p)",
                Some(3),
                true,
            ),
            ("exists p. forall z. R(z,p,z) | R(p,p,p)", Some(1), false),
            (
                "exists p p z. forall z. exists y in N1(z). E(y,p)",
                Some(1),
                false,
            ),
        ] {
            cases(1, |rng| {
                assert_table_decides(rng, &formula(text), Class { degree, graphs }, true)
            });
        }
    }

    #[test]
    fn a_pebbled_type_decides_the_matrix() {
        let parts = [
            "E(p,q)",
            "L(a)",
            "z = q",
            "dist(z,p) <= 2",
            "exists y in N1(z). E(y,p) & !E(y,y)",
            "exists y in N1(z). R(p,y,a) | R(y,q,q)",
            "forall y in N1(z). dist(a,y) <= 1",
            "exists=2 y in N1(z). exists w in N1(y). E(q,w) & L(w)",
        ];
        let parts = parts.map(formula);
        cases(40, |rng| {
            let matrix: Formula = pick(rng, &parts).formula().iff(pick(rng, &parts).formula());
            let body = matrix.quantified(crate::logic::Quantifier::Forall, &"z".into(), None);
            let def = Def::new("f", None, body.exists(&["p".into(), "q".into()]).unwrap()).unwrap();
            let class = Class {
                degree: pick(rng, &[Some(2), Some(3), None]),
                graphs: rng.below(3) == 0,
            };
            assert_table_decides(rng, &def, class, false);
        });
    }

    #[test]
    fn a_run_accepts_exactly_if_the_formula_holds() {
        cases(40, |rng| {
            let input = Menu {
                rank: 2,
                atoms: 3,
                radius: 1,
                ..EVERYTHING
            }
            .formula(rng);
            let class = Class {
                degree: Some(2),
                graphs: rng.below(3) == 0,
            };
            let request = Request {
                steps: 20_000,
                ..Request::new(&input, class, "g")
            };
            let Some(form) = attempt(request.run(&budget())).unwrap() else {
                return;
            };
            // The structures have a relation that the formula does not mention.
            let mut signature = input.signature.clone();
            signature.add(&"F".into(), 2).unwrap();
            for structure in testing::structures(rng, &signature, class, 4, 5) {
                let tuple = random_tuple(rng, &structure, input.parameters.len());
                let mut table = Vec::new();
                let machine = Automaton::new(&form.def, &form.shape, Some(&structure));
                let run = machine
                    .run(&structure, &tuple, false, &mut table, &budget())
                    .unwrap();
                let place = format!(
                    "{} on {} at {tuple:?}",
                    testing::text(&input),
                    structure.literal()
                );
                assert_eq!(
                    run.accepts,
                    testing::holds(&input, &structure, &tuple),
                    "{place}"
                );
                let found: Vec<bool> = run
                    .rows
                    .iter()
                    .map(|&row| table[row as usize].accepts)
                    .collect();
                assert_eq!(
                    found,
                    verdicts(&form.def, &form.shape, &structure, &tuple, &run.placement),
                    "{place}"
                );
            }
        });
    }

    #[test]
    fn a_rejecting_run_has_the_fewest_rejections() {
        let def = formula("exists p q. forall z. E(p,z) | E(q,z) & L(z)");
        let shape = Bsnf::check(&def.body).unwrap();
        cases(10, |rng| {
            let structure = testing::random_structure(rng, &def.signature, testing::degree(3), 7);
            let rejections = |pebbles: &[Element]| {
                verdicts(&def, &shape, &structure, &[], pebbles)
                    .into_iter()
                    .filter(|accepts| !accepts)
                    .count()
            };
            let run = Automaton::new(&def, &shape, None)
                .run(&structure, &[], false, &mut Vec::new(), &budget())
                .unwrap();
            assert!(run.is_best);
            for_each_tuple(structure.size(), 2, |other| {
                assert!(
                    rejections(&run.placement) <= rejections(other),
                    "{}",
                    structure.literal()
                );
                Ok(true)
            })
            .unwrap();
        });
    }
}
