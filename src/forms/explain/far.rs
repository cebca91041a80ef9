//! A quantifier whose witnesses may be far away: its cases, and the rules that need no pebbles.

use std::mem::discriminant;

use super::scattered::Problem;
use super::sites::Site;
use super::story::{Draft, Story};
use super::voice::series;
use crate::base::text::joined;
use crate::base::{Result, Set};
use crate::forms::legend::number;
use crate::locality::loose::{Crowds, Method};
use crate::locality::record::{Distant, Question, Rulings, Settled};
use crate::term::node::{Ball, FALSE, TRUE, Term};

impl Story<'_> {
    pub fn distant(
        &mut self,
        site: &Site,
        question: &Question,
        distant: &Distant,
        draft: &mut Draft,
    ) -> Result<()> {
        self.separate(site, question, distant, draft)?;
        let problem = |kind: Term, far| Problem {
            site,
            question,
            distant,
            kind,
            far,
        };
        let cases = match &distant.rulings {
            Rulings::AtOnce(ruling) => return self.rule(&problem(TRUE, &ruling.far), draft),
            Rulings::ByCases(cases) => cases,
        };
        let is_counted = |own: &Settled| {
            let method = own.ruling.as_ref().map(|ruling| &ruling.far.method);
            matches!(method, Some(Method::Counting { .. })) && own.kind == own.found
        };
        if distant.balls.is_empty() && !cases.is_empty() && cases.iter().all(is_counted) {
            draft.by("Separation");
            draft.add("So it only matters how many such elements there are in all.");
            return Ok(());
        }
        let ruled = cases.iter().filter(|own| own.ruling.is_some()).count();
        let mut methods = Set::default();
        let mut untold = 0;
        for (i, case) in cases.iter().enumerate() {
            let is_listed = i < self.most_listed();
            let Some(ruling) = &case.ruling else {
                draft
                    .details
                    .extend(self.dropped(question, case)?.filter(|_| is_listed));
                continue;
            };
            let is_first = methods.insert(discriminant(&ruling.far.method));
            if !is_first && !is_listed {
                untold += 1;
                continue;
            }
            let mut own = Draft::default();
            if ruled > 1 {
                let noun = self.voice.noun(case.kind, question.y)?;
                own.add(format!("Consider the far {}.", noun.many));
            }
            if case.kind != case.found && cases.len() <= self.most_listed() {
                let [found, kind] = [case.found, case.kind].map(|own| self.voice.say(own));
                own.add(format!(
                    "A SAT solver finds {} equivalent to {}.",
                    found?, kind?
                ));
            }
            self.rule(&problem(case.kind, &ruling.far), &mut own)?;
            if is_first {
                draft.lemma = draft.lemma.or(own.lemma);
                draft.add(&own.reason);
            } else {
                untold += 1;
                draft.details.push(own.reason);
            }
            if self.is_detailed {
                let noun = self.voice.noun(case.kind, question.y)?;
                let term = self.voice.display(ruling.far.term)?;
                let words = format!("For the far {}, that gives{term}", noun.many);
                draft.details.push(words);
            }
        }
        if untold > 0 {
            let others = match untold {
                1 => "the other sort".into(),
                _ => format!("the other {untold} sorts"),
            };
            draft.add(format!("The same goes for {others} of far witness."));
        }
        if ruled < cases.len() {
            draft.add("Sorts that cannot occur are left out.");
        }
        if ruled == 0 {
            draft.by(if cases.is_empty() {
                "Tying to a ball"
            } else {
                "Merging kinds"
            });
        }
        Ok(())
    }

    fn dropped(&self, question: &Question, case: &Settled) -> Result<Option<String>> {
        if !self.is_detailed {
            return Ok(None);
        }
        Ok(Some(match case.kind {
            FALSE => format!(
                "There can be no {}.",
                self.voice.noun(case.found, question.y)?.one
            ),
            _ => format!(
                "The condition {} cannot hold here.",
                self.voice.say(case.condition)?
            ),
        }))
    }

    /// Says what makes an element outside the balls a witness.
    fn separate(
        &self,
        site: &Site,
        question: &Question,
        distant: &Distant,
        draft: &mut Draft,
    ) -> Result<()> {
        let voice = &self.voice;
        let y = question.y;
        let name = voice.variable(y);
        let subject = match &distant.balls[..] {
            [] => format!("No atom links {name} to the other variables. An element"),
            balls => format!("An element {} (a far one)", voice.far(balls, 0)),
        };
        if self.is_detailed {
            let outside = voice.display(distant.outside)?;
            draft.details.push(format!(
                "Separation. For a far {name}, each atom that links it to the other variables is \
                 false. What is left to ask is{outside}"
            ));
        }
        let mut ways = Vec::new();
        let is_listed = distant.cases.len() <= self.most_listed();
        for case in distant.cases.iter().filter(|_| is_listed) {
            let (found, closed) = site.stage.part_on(y, case.rest)?;
            let condition = voice.arena.and([case.condition, closed])?;
            let noun = voice.noun(found, y)?;
            ways.push(match (condition, found) {
                (TRUE, _) => format!("it {}", noun.is),
                (_, TRUE) => format!("{} holds", voice.say(condition)?),
                _ => format!("{} holds and it {}", voice.say(condition)?, noun.is),
            });
        }
        draft.add(match distant.outside {
            _ if distant.cases.is_empty() => {
                format!("{subject} is never a witness, so {name} ranges over the others only.")
            }
            TRUE => format!("{subject} is always a witness."),
            _ if is_listed => format!(
                "{subject} is a witness exactly when {}.",
                joined(ways, ", or ")
            ),
            _ => format!(
                "{subject} is a witness in one of {} ways, each a condition on the other \
                 variables and a property of {name} alone.",
                distant.cases.len()
            ),
        });
        if distant.kept.len() < distant.cases.len() {
            let others = voice.variables(&distant.others);
            draft.add(format!(
                "Only some pair {others}, {name} is asked for, so {} of these can be left out: \
                 such a pair gives another, with one of its elements twice, or with the two \
                 swapped.",
                number(distant.cases.len() - distant.kept.len())
            ));
        }
        Ok(())
    }

    fn rule(&mut self, problem: &Problem, draft: &mut Draft) -> Result<()> {
        match &problem.far.method {
            Method::Left => Ok(()),
            Method::Counting { room, impossible } => {
                self.counting(problem, *room, !impossible.is_empty(), draft)
            }
            Method::Anchor(anchor) => self.anchored(problem, *anchor, draft),
            Method::Gathering(radius) => self.gathering(problem, *radius, draft),
            Method::Crowds(crowds) => self.crowds(problem, crowds, draft),
            Method::Layers(layers) => self.layers(problem, layers, draft),
            Method::Tally(pebbles) => self.tally(problem, pebbles, draft),
            Method::Asking { groups, scattered } => {
                self.asking(problem, groups, scattered.is_some(), draft)
            }
        }
    }

    fn counting(&self, problem: &Problem, room: u64, skips: bool, draft: &mut Draft) -> Result<()> {
        let voice = &self.voice;
        let balls = &problem.distant.balls;
        let k = problem.question.threshold;
        let noun = voice.noun(problem.kind, problem.question.y)?;
        let (one, many) = (&noun.one, &noun.many);
        if balls.is_empty() {
            draft.by("Separation");
            draft.add(format!(
                "So it only matters how many {many} there are in all."
            ));
            return Ok(());
        }
        draft.by("Far witnesses by counting");
        if let ([Ball { radius: 0, centre }], 1, 1) = (&balls[..], k, room) {
            let centre = voice.variable(*centre);
            draft.add(format!(
                "Only {centre} itself is not far, so if there are 2 {many} in all, one is far. If \
                 {centre} is not among them, one in all is enough."
            ));
            if self.has_near(problem, 0)? {
                draft.add(format!("Whether {centre} is a witness is asked directly."));
            }
            return Ok(());
        }
        let near = voice.near(balls, 0);
        let bound = match self.class.degree {
            Some(degree) if problem.radius() > 0 => format!("At degree {degree}, at"),
            _ => "At".into(),
        };
        let crowd = match room {
            1 => format!("one {one} is"),
            _ => format!("{room} {many} are"),
        };
        let enough = if k == 1 {
            "one is".into()
        } else {
            format!("{k} are")
        };
        draft.add(format!(
            "{bound} most {crowd} {near}, so if there are {} in all, {enough} far.",
            room.saturating_add(k)
        ));
        let numbers = match room {
            ..=2 => series((0..=room).map(|own| own.to_string()).collect(), "or"),
            _ => format!("0, …, {room}"),
        };
        draft.add(match k {
            1 => format!(
                "In general, one is far exactly when, for some t = {numbers}, at most t are near \
 and there are more than t in all."
            ),
            _ => format!(
                "In general, if i witnesses and t = {numbers} of the {many} are near, it takes \
 t + {k} - i in all to make up {k} witnesses."
            ),
        });
        if self.has_near(problem, 0)? {
            draft.add("Near witnesses are looked for directly.");
        }
        if skips {
            draft.add("A SAT solver shows some values of t needless.");
        }
        Ok(())
    }

    fn anchored(&self, problem: &Problem, anchor: Ball, draft: &mut Draft) -> Result<()> {
        let voice = &self.voice;
        let balls = &problem.distant.balls;
        let noun = voice.noun(problem.kind, problem.question.y)?;
        let centre = voice.variable(anchor.centre);
        draft.by("Far witnesses by scattered pebbles");
        draft.add(format!(
            "Every {} is {}, so no new pebble is needed. If {centre} is {}, all of them are far, \
             and it only matters how many there are. If not, all are {}, and are looked for there.",
            noun.one,
            voice.near(&[anchor], 0),
            voice.far(balls, anchor.radius),
            voice.near(balls, problem.far.margin),
        ));
        Ok(())
    }

    fn gathering(&self, problem: &Problem, radius: u64, draft: &mut Draft) -> Result<()> {
        let voice = &self.voice;
        let balls = &problem.distant.balls;
        let noun = voice.noun(problem.kind, problem.question.y)?;
        let apart = radius.saturating_mul(2);
        let n = balls.len();
        draft.by("Far witnesses by basic local sentences");
        draft.add(format!(
            "Call {} scattered if they are pairwise more than {apart} apart; at most {} of them \
             can be near. Replace the quantifier by: there is a witness {}, or for some c ≤ {} \
             there are c scattered ones, but no c scattered near ones. In the second case one of \
             the c is far. Conversely, a witness {} can be added to a largest scattered set of \
             near ones, which gives such a c.",
            noun.many,
            number(n),
            voice.near(balls, problem.distant.margin),
            n + 1,
            voice.far(balls, problem.distant.margin),
        ));
        Ok(())
    }

    fn crowds(&self, problem: &Problem, crowds: &Crowds, draft: &mut Draft) -> Result<()> {
        let voice = &self.voice;
        let balls = &problem.distant.balls;
        let noun = voice.noun(problem.kind, problem.question.y)?;
        let diameter = problem.radius().saturating_mul(2);
        let size = crowds.size;
        draft.by("Far witnesses by crowds");
        draft.add(format!(
            "Call {} crowded if at least {size} of them lie within distance {diameter} of it, \
             and lone otherwise. A crowded one {} brings {size} far ones with it, and comparing \
             the widely spaced sets of crowded ones, in all and nearby, shows whether there is \
             one. If there is none, all witnesses {} are lone. A ball of radius {} holds fewer \
             than {size} lone ones, so those can be counted: all of them, less the near ones that \
             are no witnesses, plus the other witnesses {}.",
            noun.some,
            voice.far(balls, diameter),
            voice.far(balls, problem.far.margin),
            problem.radius(),
            voice.near(balls, problem.far.margin),
        ));
        if balls.len() == 1 {
            draft.add(format!(
                "Two cases are simpler. Fewer than {0} {1} in all are counted in that way as they \
                 are. Of {0} or more, enough are witnesses unless {size} near ones are not.",
                2 * size - 1,
                noun.many
            ));
        }
        Ok(())
    }
}
