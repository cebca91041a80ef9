//! One question to the solver: the matrix as a circuit, with each pebble on a candidate or away in
//! a class.
//!
//! What depends on where an away pebble lies is a free input, or gets the value that helps the
//! matrix. So each real placement gives a setting of the inputs that meets all demands.

use std::collections::BTreeSet;
use std::rc::Rc;

use smallvec::SmallVec;

use super::classes::{Classes, View};
use super::domain::{Domain, Offer};
use super::given::Given;
use crate::base::{Map, Result, Set};
use crate::logic::Name;
use crate::sat::circuit::{Bit, Circuit, OFF, ON};
use crate::sat::pigeonhole;
use crate::structure::{Element, Structure};
use crate::term::arena::Arena;
use crate::term::node::{CENTRE, Op, Term, Var};

/// Where a variable lies: on a known element, or wherever the solver puts a pebble.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spot {
    At(Element),
    Pebble(usize),
}

type Spots = SmallVec<[Spot; 4]>;

impl Spot {
    fn element(&self) -> Option<Element> {
        match *self {
            Spot::At(a) => Some(a),
            Spot::Pebble(_) => None,
        }
    }

    fn pebble(&self) -> Option<usize> {
        match *self {
            Spot::At(_) => None,
            Spot::Pebble(i) => Some(i),
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
struct SpottedAtom {
    relation: Option<Name>,
    width: u64,
    places: Spots,
}

/// The places of one pebble at which an atom holds.
struct Hits {
    /// Sorted.
    elements: Vec<Element>,
    /// The number of them in each class that has any.
    by_class: Vec<(usize, usize)>,
}

pub struct Round<'a> {
    arena: &'a Arena,
    structure: &'a Structure,
    classes: &'a Classes,
    given: Given<'a>,
    pub circuit: Circuit,
    pub domains: Vec<Domain>,
    /// Whether the bit for a term depends on its sign.
    is_one_sided: bool,
    memo: Map<(Term, Spots), Bit>,
    atoms: Map<SpottedAtom, Bit>,
    hits: Map<SpottedAtom, Rc<Hits>>,
    /// The conjunctions that were searched for pigeonholes.
    counted: Set<Term>,
}

impl<'a> Round<'a> {
    pub fn new(
        arena: &'a Arena,
        structure: &'a Structure,
        classes: &'a Classes,
        offers: Vec<Offer>,
        given: Given<'a>,
    ) -> Result<Self> {
        let mut circuit = Circuit::new(arena.meter.budget().steps(given.steps()));
        let domains = offers
            .into_iter()
            .map(|offer| Domain::new(&mut circuit, classes, offer))
            .collect::<Result<Vec<_>>>()?;
        Ok(Round {
            arena,
            structure,
            classes,
            given,
            circuit,
            is_one_sided: domains.iter().any(|domain| domain.offer.is_own),
            domains,
            memo: Map::default(),
            atoms: Map::default(),
            hits: Map::default(),
            counted: Set::default(),
        })
    }

    /// Whether there is a solution in which the given pebbles lie on candidates.
    pub fn solve_with_placed(&mut self, pebbles: &[usize]) -> Result<bool> {
        let placed: Vec<Bit> = pebbles.iter().map(|&i| !self.domains[i].away).collect();
        self.circuit.solve(&placed)
    }

    pub fn place(&self, variable: Var, scope: &[(Var, Spot)]) -> Spot {
        let tuple = self.given.tuple();
        match variable {
            Var::Constant(i) => tuple
                .get(i as usize)
                .map_or_else(|| Spot::Pebble(i as usize - tuple.len()), |&a| Spot::At(a)),
            _ => {
                scope
                    .iter()
                    .rev()
                    .find(|(v, _)| *v == variable)
                    .expect("each variable has a place")
                    .1
            }
        }
    }

    pub fn at(&mut self, term: Term, centre: Spot) -> Result<Bit> {
        self.term(term, &mut vec![(CENTRE, centre)])
    }

    /// A bit that can be on if the term holds.
    fn term(&mut self, term: Term, scope: &mut Vec<(Var, Spot)>) -> Result<Bit> {
        self.circuit.meter().step()?;
        let classes = self.classes;
        let sign = !term.is_negated();
        let node = self.arena.node(term);
        let view = &classes.views[&term.positive()];
        if let &View::Member(variable, number) = view
            && let Spot::At(a) = self.place(variable, scope)
        {
            return Ok(Bit::of(classes.sets[number].contains(a) == sign));
        }
        if let Op::Dist(ends, 0) = node.op
            && let (Spot::At(a), Spot::Pebble(i)) | (Spot::Pebble(i), Spot::At(a)) =
                ends.map(|end| self.place(end, scope)).into()
            && self.domains[i].offer.is_own
        {
            return Ok(self.domains[i].may_be(classes, a, sign));
        }
        let key = (
            term.positive().signed(sign || !self.is_one_sided),
            node.free.iter().map(|&v| self.place(v, scope)).collect(),
        );
        if let Some(bit) = self.memo.get(&key) {
            return Ok(bit.signed(sign));
        }
        let bit = match view {
            &View::Member(variable, number) => {
                let pebble = self.place(variable, scope).pebble();
                self.member(pebble.expect("an element is looked up above"), number)?
            }
            View::Parts(parts) => self.ground(term, parts, scope)?,
        };
        self.memo.insert(key, bit);
        Ok(bit.signed(sign))
    }

    fn member(&mut self, pebble: usize, number: usize) -> Result<Bit> {
        let set = &self.classes.sets[number];
        let classes = self.classes.members.iter().enumerate();
        let by_class = classes
            .filter(|(_, members)| set.contains(members[0]))
            .map(|(class, members)| (class, members.len()));
        let domain = &self.domains[pebble];
        let candidates = domain.offer.candidates.iter().copied();
        let inside = candidates.filter(|&a| set.contains(a));
        let bit = domain.among(&mut self.circuit, self.classes, inside, by_class)?;
        if domain.offer.is_plain {
            domain.confine(&mut self.circuit, self.classes, bit, set)?;
        }
        Ok(bit)
    }

    /// The bit for a term without its sign. It errs only in favour of the term with its sign.
    fn ground(&mut self, term: Term, parts: &[Term], scope: &mut Vec<(Var, Spot)>) -> Result<Bit> {
        let sign = !term.is_negated();
        let node = self.arena.node(term);
        let variables = node.op.variables().iter();
        let places: Spots = variables.map(|&v| self.place(v, scope)).collect();
        match &node.op {
            Op::Rel(name, _) => self.atom(Some(name), 1, places),
            Op::Dist(_, radius) => self.atom(None, *radius, places),
            Op::True | Op::And(_) => {
                let mut bits = Vec::new();
                for &part in parts {
                    match self.term(part.signed(sign), scope)?.signed(sign) {
                        OFF => return Ok(OFF),
                        bit => bits.push(bit),
                    }
                }
                if pigeonhole::is_hard(parts.len()) && self.counted.insert(term.positive()) {
                    self.count_pebbles(parts)?;
                }
                Ok(self.circuit.and(bits))
            }
            Op::Count(count) => {
                let Some((ball, Spot::At(centre))) = count
                    .ball
                    .map(|ball| (ball, self.place(ball.centre, scope)))
                else {
                    return Ok(self.circuit.input());
                };
                let graph = self.structure.gaifman();
                let mut witnesses = Vec::new();
                for a in graph.ball(&[centre], ball.radius) {
                    scope.push((count.variable, Spot::At(a)));
                    witnesses.push(self.term(count.body.signed(sign), scope)?.signed(sign));
                    scope.pop();
                }
                self.circuit.at_least(count.threshold, &witnesses)
            }
        }
    }

    /// Tells the solver that k pebbles cover at most k elements, and k if they are distinct, for
    /// those that some conjuncts keep from the centre or from each other.
    fn count_pebbles(&mut self, conjuncts: &[Term]) -> Result<()> {
        let plain = |v: Var| {
            let pebble = v.is_constant().then(|| self.place(v, &[]).pebble())??;
            self.domains[pebble].offer.is_plain.then_some(pebble)
        };
        let mut apart = BTreeSet::new();
        let mut avoided = Vec::new();
        for &part in conjuncts.iter().filter(|part| part.is_negated()) {
            if let Op::Dist([a, b], 0) = self.arena.node(part).op {
                apart.extend(plain(a).zip(plain(b)));
                avoided.extend(plain(b).filter(|_| a == CENTRE));
            }
        }
        if pigeonhole::is_hard(avoided.len()) {
            let covered = self.covered(&avoided);
            let too_many = self.circuit.at_least(avoided.len() as u64 + 1, &covered)?;
            self.circuit.require([!too_many]);
        }
        for clique in pigeonhole::cliques(&apart) {
            let places = self.covered(&clique);
            let mut clause = vec![self.circuit.at_least(clique.len() as u64, &places)?];
            for (n, &i) in clique.iter().enumerate() {
                for &j in &clique[n + 1..] {
                    clause.push(self.atom(None, 0, [i, j].map(Spot::Pebble)[..].into())?);
                }
            }
            self.circuit.require(clause);
        }
        Ok(())
    }

    /// For each candidate, whether one of the pebbles has taken it; and for each pebble, whether it
    /// is away.
    fn covered(&mut self, pebbles: &[usize]) -> Vec<Bit> {
        let choices = pebbles.iter().flat_map(|&i| self.domains[i].choices());
        let mut choices: Vec<(Element, Bit)> = choices.collect();
        choices.sort_unstable();
        choices
            .chunk_by(|a, b| a.0 == b.0)
            .map(|alike| self.circuit.or(alike.iter().map(|&(_, bit)| bit)))
            .chain(pebbles.iter().map(|&i| self.domains[i].away))
            .collect()
    }

    /// A relation, or with no name a distance. Its places lie within `width` of each other if it
    /// holds.
    fn atom(&mut self, relation: Option<&Name>, width: u64, places: Spots) -> Result<Bit> {
        let structure = self.structure;
        let first = places.iter().find_map(Spot::element);
        let choices = |&i: &usize| self.domains[i].offer.candidates.len();
        let Some(pebble) = places.iter().filter_map(Spot::pebble).min_by_key(choices) else {
            let known: Vec<Element> = places.iter().filter_map(Spot::element).collect();
            return Ok(Bit::of(match relation {
                Some(name) => structure
                    .relation(name)
                    .is_some_and(|own| own.contains(&known)),
                None => {
                    let from_first = [places[0], Spot::Pebble(0)];
                    let near = self.hits(None, width, &from_first, known[0])?;
                    near.elements.binary_search(&known[1]).is_ok()
                }
            }));
        };
        if relation.is_none() && places[0] == places[1] {
            return Ok(ON);
        }
        let key = SpottedAtom {
            relation: relation.cloned(),
            width,
            places: places.clone(),
        };
        if let Some(&bit) = self.atoms.get(&key) {
            return Ok(bit);
        }
        let is_sole = places.iter().filter_map(Spot::pebble).all(|i| i == pebble);
        let bit = match first {
            Some(first) if is_sole => {
                let hits = self.hits(relation, width, &places, first)?;
                let domain = &self.domains[pebble];
                let (short, long) = match (&hits.elements[..], &domain.offer.candidates[..]) {
                    (a, b) if a.len() < b.len() => (a, b),
                    (a, b) => (b, a),
                };
                let inside = short.iter().filter(|a| long.binary_search(a).is_ok());
                let by_class = hits.by_class.iter().copied();
                domain.among(&mut self.circuit, self.classes, inside.copied(), by_class)?
            }
            _ => self.by_places_of(pebble, &key, first)?,
        };
        // A free variable must be refuted where it is away, and so be seen from the other end too.
        // Doing that for all pebbles could change the placements that saved sessions record.
        if let [Spot::Pebble(i), Spot::Pebble(j)] = places[..]
            && i != j
            && i.min(j) < self.given.marks().len()
        {
            let mirrored = self.by_places_of(if pebble == i { j } else { i }, &key, None)?;
            let agree = self.circuit.iff(bit, mirrored);
            self.circuit.require([agree]);
        }
        self.atoms.insert(key, bit);
        Ok(bit)
    }

    /// An atom with a case for each place of one of its pebbles. That is near the `known` element.
    fn by_places_of(
        &mut self,
        pebble: usize,
        atom: &SpottedAtom,
        known: Option<Element>,
    ) -> Result<Bit> {
        let graph = self.structure.gaifman();
        let range = known.map_or_else(
            || self.domains[pebble].offer.candidates.to_vec(),
            |a| graph.ball(&[a], atom.width),
        );
        self.circuit.meter().spend(range.len())?;
        let mut ways = Vec::new();
        let mut may_be_away = known.is_none();
        for a in range {
            let Some(on) = self.domains[pebble].on(a) else {
                may_be_away = true;
                continue;
            };
            let moved = atom.places.iter().map(|&place| {
                if place == Spot::Pebble(pebble) {
                    Spot::At(a)
                } else {
                    place
                }
            });
            let holds = self.atom(atom.relation.as_ref(), atom.width, moved.collect())?;
            ways.push(self.circuit.and([on, holds]));
        }
        if may_be_away {
            let unknown = self.circuit.input();
            ways.push(self.circuit.and([self.domains[pebble].away, unknown]));
        }
        Ok(self.circuit.or(ways))
    }

    /// Where the sole pebble of an atom makes it true. The atom also has the `known` element.
    fn hits(
        &mut self,
        relation: Option<&Name>,
        width: u64,
        places: &[Spot],
        known: Element,
    ) -> Result<Rc<Hits>> {
        let structure = self.structure;
        let any_pebble = |place: &Spot| place.element().map_or(Spot::Pebble(0), Spot::At);
        let key = SpottedAtom {
            relation: relation.cloned(),
            width,
            places: places.iter().map(any_pebble).collect(),
        };
        if let Some(hits) = self.hits.get(&key) {
            return Ok(hits.clone());
        }
        let mut elements = match width {
            0 => vec![known],
            _ => structure.gaifman().ball(&[known], width),
        };
        self.circuit.meter().spend(elements.len())?;
        if let Some(name) = relation {
            elements.retain(|&a| {
                let tuple = places.iter().map(|place| place.element().unwrap_or(a));
                let tuple: SmallVec<[Element; 4]> = tuple.collect();
                structure
                    .relation(name)
                    .is_some_and(|own| own.contains(&tuple))
            });
        }
        elements.sort_unstable();
        let mut classes: Vec<u32> = elements
            .iter()
            .map(|&a| self.classes.of[a as usize])
            .collect();
        classes.sort_unstable();
        let alike = classes.chunk_by(|a, b| a == b);
        let by_class = alike.map(|run| (run[0] as usize, run.len())).collect();
        let hits = Rc::new(Hits { elements, by_class });
        self.hits.insert(key, hits.clone());
        Ok(hits)
    }
}
