//! The claims on what happens to a term before stage 1, and on each route through it.

use super::claim::{Claim, Known, provided};
use super::counts::{SPARE, surplus};
use super::deriver::{BOTH, Deriver, Direction, Subject};
use super::lemma::Lemma;
use super::reading::Input;
use crate::base::{Result, Set};
use crate::forms::bsnf::route::{Leading, Passage, Prepared, Route};
use crate::locality::known::Lowering;
use crate::locality::order::Ordering;
use crate::locality::pin::Pinning;
use crate::locality::world;
use crate::logic::{Def, Formula};
use crate::prove::guided::Approach;
use crate::term::arena::Memo;
use crate::term::node::{Ball, CENTRE, Term};

/// A pass that rebuilds each quantifier around the image of its body.
struct Pass<'a> {
    lemma: Lemma,
    image: &'a dyn Fn(Term) -> Result<Term>,
    /// A name for what must hold of the structure.
    context: Option<&'a Formula>,
}

impl Deriver<'_> {
    /// The image of the input is the prepared term.
    pub fn prepared(
        &self,
        input: &Input,
        prepared: Prepared,
        passes: (&Pinning, &Ordering),
        direction: Direction,
    ) -> Result<Known> {
        let (pinning, ordering) = passes;
        let pin = |own| pinning.substitute(own);
        let order = |own| ordering.order(own);
        let pass = Pass {
            lemma: [Lemma::Pinning, Lemma::Ordering][usize::from(prepared.is_ordered)],
            image: if prepared.is_ordered { &order } else { &pin },
            context: None,
        };
        let read = input.term;
        let reading = direction.pick(&input.is_read).clone();
        if read == prepared.term {
            return Ok(reading);
        }
        let goal = direction.implication(input.name.clone(), self.formula(prepared.term)?);
        let claim = Claim::new(Lemma::Logic, goal).using([&reading]);
        Ok(self.add(claim.using(&self.passed(read, &pass, direction)?)))
    }

    fn passed(&self, term: Term, pass: &Pass, direction: Direction) -> Result<Vec<Known>> {
        self.leafwise(term, direction, |leaf, direction, _| {
            let image = (pass.image)(leaf)?;
            if image == leaf {
                return Ok(None);
            }
            let claim = || self.rebuilt(leaf, image, pass, direction);
            (self.once(Subject::Pass(pass.lemma, leaf), direction, claim)).map(Some)
        })
    }

    fn rebuilt(&self, leaf: Term, image: Term, pass: &Pass, direction: Direction) -> Result<Claim> {
        let whole = Claim::new(pass.lemma, self.link(leaf, image, direction)?);
        let Some(count) = self.arena.as_count(leaf) else {
            let outer = self.new_outer_leaves(image, &[])?;
            return Ok(whole.reading(pass.context).opening(&outer));
        };
        let y = self.arena.fresh(leaf);
        let old = self.arena.open(&count, y)?;
        let new = (pass.image)(old)?;
        let leaf = self.formula(leaf)?;
        let halfway = self.satisfying(y, new)?.at_least(count.threshold);
        let goal = direction.implication(leaf.clone(), halfway.clone());
        let inside = Claim::new(Lemma::Logic, goal)
            .opening([&leaf])
            .using_for_all(&self.all(y), &self.passed(old, pass, direction)?);

        let image = self.formula(image)?;
        let names = |own: &Formula| {
            let definitions = own.definitions(&|_| true);
            definitions.iter().map(Def::id).collect::<Set<usize>>()
        };
        let closed = &names(&halfway) & &names(&image);
        let goal = direction.implication(halfway, image);
        let mut outside = Claim::new(pass.lemma, goal).reading(pass.context);
        let changed = outside.goal.definitions(&|def| !closed.contains(&def.id()));
        let changed = changed.iter().map(Def::id);
        outside
            .open
            .extend(changed.filter(|own| !closed.contains(own)));
        Ok(whole.using(&[self.add(inside), self.add(outside)]))
    }

    /// The image of the part of a route is its localized term.
    pub fn routed(&self, route: &Route, direction: Direction) -> Result<Known> {
        let mut lemmas = Vec::new();
        let mut term = route.part;
        for leading in &route.leading {
            lemmas.push(self.leading(term, leading, direction)?);
            term = leading.result;
        }
        if let Some(discounted) = &route.discounted {
            let goal = self.link(term, discounted.term, direction)?;
            let mut claim = Claim::new(Lemma::KnownElements, goal);
            for lowering in &discounted.lowerings {
                for own in BOTH {
                    claim = claim.using([&self.lowered(lowering, own)?]);
                }
            }
            lemmas.push(self.add(claim));
            term = discounted.term;
        }
        match route.passage {
            Passage::Localized { view, .. } => {
                if view != term {
                    let claim =
                        Claim::new(Lemma::LeadingPebbles, self.link(term, view, direction)?);
                    let outer = self.new_outer_leaves(view, &[term])?;
                    lemmas.push(self.add(claim.opening(&outer)));
                }
                lemmas.extend(self.localizations(view, true, direction)?);
            }
            Passage::SmallWorld { radius, .. } => {
                lemmas.push(self.small_world(term, route.local, radius, direction)?);
            }
        }
        let goal = self.link(route.part, route.local, direction)?;
        Ok(self.add(Claim::new(Lemma::Logic, goal).using(&lemmas)))
    }

    fn leading(&self, term: Term, leading: &Leading, direction: Direction) -> Result<Known> {
        let goal = self.link(term, leading.result, direction)?;
        let mut claim = Claim::new(Lemma::LeadingPebbles, goal);
        if direction == Direction::Forth {
            let options = || Ok(vec![self.formula(leading.result)?]);
            claim = claim.reading([&self.early_choice(leading.pebble, options)?.placed]);
        }
        Ok(self.add(claim.opening([&self.formula(leading.conjunct)?])))
    }

    fn lowered(&self, lowering: &Lowering, direction: Direction) -> Result<Known> {
        let Lowering {
            sentence,
            constants,
            result,
        } = lowering;
        let count = self.arena.as_count(*sentence).expect("it is a sentence");
        let kind = self.arena.open(&count, CENTRE)?;
        let members = constants.iter().map(|&own| self.is_of(own, kind));
        let mut conditions = members.collect::<Result<Vec<_>>>()?;
        conditions.push(self.are_distinct(constants));
        let goal = provided(conditions, self.link(*sentence, *result, direction)?);

        let known = constants.len() as u64;
        let all = (&self.satisfying(CENTRE, kind)?, count.threshold);
        let is_other = [self.formula(kind)?, !self.is_among(CENTRE, constants)];
        let others = self.elements(CENTRE, Formula::and(is_other));
        let others = (&others, count.threshold - known);
        let under = self.under(constants);
        let (size, counts) = match direction {
            Direction::Forth => (
                self.few_under(constants)?,
                match others.1 {
                    0 => None,
                    _ => surplus(&[all], &[others, (&under, known + 1)]),
                },
            ),
            Direction::Back => (
                self.many_under(constants)?,
                surplus(&[others, (&under, known)], &[all]),
            ),
        };
        let claim = Claim::new(Lemma::KnownElements, goal)
            .opening([&self.formula(*sentence)?])
            .opening(&self.new_outer_leaves(*result, &[kind])?);
        Ok(self.add(claim.using([&size]).counting(counts)))
    }

    fn small_world(
        &self,
        term: Term,
        local: Term,
        radius: u64,
        direction: Direction,
    ) -> Result<Known> {
        let ball = Ball {
            radius,
            centre: CENTRE,
        };
        let is_far = !self.is_inside(SPARE, &[ball]);
        let sees_all = !self.elements(SPARE, is_far).at_least(1);
        let sees_all = self.speller.sealed("ω", sees_all)?;
        let memo = Memo::default();
        let inside = |own| world::inside(self.arena, own, ball, &memo);
        let pass = Pass {
            lemma: Lemma::SmallWorlds,
            image: &inside,
            context: Some(&sees_all),
        };
        let read_inside = Claim::new(Lemma::Logic, self.link(term, inside(term)?, direction)?);
        let mut lemmas = vec![self.add(read_inside.using(&self.passed(term, &pass, direction)?))];
        if direction == Direction::Forth {
            let goal = self.formula(term)?.implies(sees_all.clone());
            let claim = Claim::new(Lemma::SmallWorlds, goal).by(Approach::Likeness);
            lemmas.push(self.add(claim.opening([&sees_all])));
        }
        let claim = Claim::new(Lemma::SmallWorlds, self.link(term, local, direction)?)
            .opening(&self.new_outer_leaves(local, &[])?)
            .opening([&sees_all])
            .using_for_all(&self.all(CENTRE), &lemmas);
        Ok(self.add(claim.discharging([&sees_all])))
    }
}
