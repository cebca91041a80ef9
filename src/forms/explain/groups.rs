//! Stage 2 for one case: how pebbles and one `∀z` take the place of the quantifiers that are left.

use super::step::Phrase;
use super::story::{Draft, Story};
use super::voice::Noun;
use crate::base::text::counted;
use crate::base::{Result, Set};
use crate::forms::bsnf::layout::{Demand, Inlined, Zero};
use crate::forms::bsnf::origin::Placed;
use crate::forms::legend::number;
use crate::term::node::{CENTRE, Op, Term, Var};

/// A case as stage 2 did it, and the pebbles that its own have become in the result.
pub struct Seating<'a> {
    pub case: usize,
    pub placed: &'a Placed,
    pub image: &'a dyn Fn(Var) -> Var,
}

/// One counted property, with the pebbles of the result.
struct Group<'a> {
    noun: Noun,
    demand: &'a Demand,
    /// Those that mark elements come first, and then any flag.
    pebbles: Vec<Var>,
    /// The term for each threshold.
    tests: Vec<(u64, Term)>,
    sentinel: Option<Var>,
}

const HONEST: &str = "the matrix checks what the pebbles claim";

impl Story<'_> {
    /// The centre must be in scope.
    pub fn groups(&mut self, seating: &Seating, draft: &mut Draft) -> Result<()> {
        let arena = self.voice.arena;
        let Seating { placed, image, .. } = *seating;
        let layout = &placed.layout;
        let z = self.voice.variable(CENTRE);
        let all = self.voice.mark(Phrase::Forall(self.voice.name(CENTRE)));
        let mut universal = 0;
        let mut told = 0;
        for own in &layout.inlined {
            if own.group.pebbles.is_empty() {
                universal += 1;
            } else {
                self.inlined(seating, own, draft)?;
            }
        }
        for (kind, demand) in &layout.demands {
            if demand.pebbles() == 0 {
                universal += 1;
                continue;
            }
            told += 1;
            if told > self.most_listed() {
                continue;
            }
            let mut tests = Vec::new();
            for (&k, &test) in placed.tests.get(kind).into_iter().flatten() {
                tests.push((k, arena.move_constants(test, image)?));
            }
            let moved = arena.move_constants(*kind, image)?;
            let group = Group {
                noun: self.voice.noun(moved, CENTRE)?,
                demand,
                pebbles: placed.pebbles[kind].iter().map(|&own| image(own)).collect(),
                tests,
                sentinel: placed.sentinel.map(image),
            };
            self.group(seating.case, &group, draft)?;
        }
        if told > self.most_listed() {
            let more = told - self.most_listed();
            draft.add(format!(
                "The same goes for {}.",
                counted(more, "more sort") + " of element"
            ));
            let words = "the other pebbles as the legend of :bsnf --full says".into();
            self.place(seating.case, words);
        }
        let is_tested = |own: &Demand| own.live().any(|(k, _)| own.low < k && k < own.high);
        if layout.demands.values().any(is_tested) {
            draft.add("A wrong answer can only make the formula harder to satisfy.");
        }
        let is_alone = draft.lemma.is_none();
        draft.by("Sentences without a test");
        match universal {
            0 if is_alone => draft.add(format!("No ∀ is left, so {all} is added for the shape.")),
            0 => {}
            1 if is_alone && arena.as_sentence(layout.source).is_some() => draft.add(format!(
                "The only unbounded quantifier is a ∀; call its variable {z}."
            )),
            _ => draft.add(format!(
                "The one {all} takes over each unbounded ∀ (or ¬∃)."
            )),
        }
        let conjuncts = arena.conjuncts(layout.source);
        if layout
            .inlined
            .iter()
            .any(|own| !conjuncts.contains(&own.sentence))
        {
            draft.add(format!(
                "The {all} can stand in front, since in each disjunction only one part depends on \
                 {z}."
            ));
        }
        Ok(())
    }

    fn inlined(&mut self, seating: &Seating, own: &Inlined, draft: &mut Draft) -> Result<()> {
        let voice = &self.voice;
        let moved = |term| voice.arena.move_constants(term, seating.image);
        let pebbles: Vec<Var> = own
            .group
            .pebbles
            .iter()
            .map(|&p| (seating.image)(p))
            .collect();
        let names = voice.variables(&pebbles);
        let noun = voice.noun(moved(own.group.kind)?, CENTRE)?;
        let z = voice.variable(CENTRE);
        let condition = voice.say(moved(own.condition)?)?;
        let (claim, place) = match (own.sentence.is_negated(), pebbles.len()) {
            (false, _) => (
                format!("There is {}", noun.some),
                format!("{names} on {}, if there is one", noun.some),
            ),
            (true, 1) => (
                format!("There is at most one {}", noun.one),
                format!("{names} on {}, if there is one", noun.some),
            ),
            (true, count) => (
                format!("There are at most {} {}", number(count), noun.many),
                format!("{names} on as many different {} as possible", noun.many),
            ),
        };
        draft.by("Sentences without a test");
        draft.add(format!(
            "{claim} exactly when {names} can be placed so that every {z} satisfies {condition}."
        ));
        self.place(seating.case, place);
        self.safeguard(HONEST);
        Ok(())
    }

    fn group(&mut self, case: usize, group: &Group, draft: &mut Draft) -> Result<()> {
        let demand = group.demand;
        draft.by(match demand.zero {
            Zero::Unsaid => "Groups and their rules",
            _ => "The sentinel",
        });
        let mut thresholds: Vec<u64> = demand.live().map(|(k, _)| k).collect();
        thresholds.dedup();
        let is_tested = |&k: &u64| demand.low < k && k < demand.high;
        // One number from 2 on stands for all that are used in the same way.
        let mut ways = Set::default();
        let mut has_more = false;
        for &k in &thresholds {
            let uses = [true, false].map(|sign| demand.uses.contains(&(k, sign)));
            if k == 1 || !is_tested(&k) || ways.insert(uses) {
                draft.add(self.threshold(group, k)?);
            } else {
                has_more = true;
                if self.is_detailed && draft.details.len() < self.most_listed() {
                    draft.details.push(self.threshold(group, k)?);
                }
            }
        }
        if has_more {
            draft.add("The higher numbers go likewise.");
        }
        let place = self.seat(group)?;
        if thresholds.iter().any(is_tested) {
            draft.add(format!("For the right answer, put {place}.\n"));
        }
        self.place(case, place);
        self.safeguard(HONEST);
        Ok(())
    }

    /// What becomes of "there are at least k".
    fn threshold(&self, group: &Group, k: u64) -> Result<String> {
        let voice = &self.voice;
        let Group { demand, noun, .. } = group;
        let Noun {
            one,
            some,
            many,
            is,
            ..
        } = noun;
        let z = voice.variable(CENTRE);
        let first = |count: u64| {
            let count = count.min(demand.size) as usize;
            voice.variables(&group.pebbles[..count])
        };
        let words = number(k as usize);
        let checked = match demand.is_direct {
            true => String::new(),
            false => format!("; the matrix tests this when {z} equals the pebble"),
        };
        let each = match noun.is_universal {
            true => format!("every {z}"),
            false => format!("every {z} that {is}"),
        };
        let covered = match k {
            1 => format!("no {z} {is}"),
            2 => format!("{each} equals {}", first(1)),
            _ => format!("{each} is among {}", first(k - 1)),
        };
        if k == demand.low {
            return Ok(match k {
                1 => format!(
                    "There is {some} exactly when {} can be put on one{checked}.",
                    first(1)
                ),
                _ => format!(
                    "There are {words} {many} exactly when {} can be put on different \
                     ones{checked}.",
                    first(k)
                ),
            });
        }
        if k == demand.high {
            return Ok(match k {
                1 => format!("The matrix says that {covered}."),
                2 => format!("That there is at most one {one} becomes: {covered}."),
                _ => format!("That there are fewer than {words} {many} becomes: {covered}."),
            });
        }
        let claim = match k {
            1 => format!("there is {some}"),
            _ => format!("there are at least {words} {many}"),
        };
        let Some(&(_, test)) = group.tests.iter().find(|(own, _)| *own == k) else {
            return Ok(String::new());
        };
        let mut rules = Vec::new();
        if demand.uses.contains(&(k, true)) && !demand.is_direct {
            rules.push(match k {
                1 => format!("if this holds, {} is {some}", first(1)),
                _ => format!("if this holds, {} are {many}", first(k)),
            });
        }
        if demand.uses.contains(&(k, false)) {
            rules.push(format!("if this fails, {covered}"));
        }
        let rules = match rules.is_empty() {
            true => ", which implies it".into(),
            false => format!(". The matrix adds that {}", rules.join(", and that ")),
        };
        Ok(format!(
            "To say that {claim}, write {}{rules}.",
            voice.say(test)?
        ))
    }

    /// Where the pebbles of a group go, in words that follow "put".
    fn seat(&self, group: &Group) -> Result<String> {
        let voice = &self.voice;
        let Group { demand, noun, .. } = group;
        let Noun { some, many, .. } = noun;
        let marking = &group.pebbles[..demand.size as usize];
        let names = voice.variables(marking);
        let name = |i: usize| voice.variable(group.pebbles[i]);
        let marks = match (marking.len(), demand.low >= demand.size) {
            (0, _) => String::new(),
            (1, true) => format!("{names} on {some}"),
            (1, false) => format!("{names} on {some}, if there is one"),
            (count, true) => format!("{names} on {} different {many}", number(count)),
            _ => format!(
                "{names} on different {many} while those last, and the rest on {}",
                name(0)
            ),
        };
        let Some(&(_, test)) = group
            .tests
            .iter()
            .find(|(k, _)| *k == 1 && demand.has_flag())
        else {
            return Ok(marks);
        };
        let aim = format!(
            "so that {} holds exactly when there is {some}",
            voice.say(test)?
        );
        let sentinel = group
            .sentinel
            .map(|own| voice.variable(own))
            .unwrap_or_default();
        let place = match demand.zero {
            Zero::Flag => format!("{} on {sentinel} or off it, {aim}", name(0)),
            Zero::Spare => format!("{marks}, and {} on {} or off it, {aim}", name(1), name(0)),
            Zero::Third => format!(
                "{marks}; but with fewer than two, {} on {} or off it, {aim}",
                name(2),
                name(0)
            ),
            Zero::OnSentinel => format!(
                "{marks}, with {0} off {sentinel}; but if there is none besides {sentinel}, {0} on \
                 {sentinel}, and {1} on it or off it, {aim}",
                name(0),
                name(1)
            ),
            Zero::Unsaid => marks,
        };
        Ok(match self.looks_at_relations(test) {
            true => place + " (its relations make it right on a structure with one element too)",
            false => place,
        })
    }

    pub fn looks_at_relations(&self, test: Term) -> bool {
        let arena = self.voice.arena;
        let is_relation = |&leaf: &Term| matches!(arena.node(leaf).op, Op::Rel(..));
        arena.leaves(test).iter().any(is_relation)
    }
}
