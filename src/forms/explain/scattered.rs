//! The rules that bring in pebbles for far witnesses. None is an equivalence in every placement.
//!
//! Pebbles are placed on "as many as possible" scattered elements. Such a set cannot be extended,
//! and it has two elements if any has, which is all that the lemmas ask.

use super::sites::Site;
use super::story::{Draft, Story};
use super::voice::{Noun, series};
use crate::base::Result;
use crate::base::text::joined;
use crate::forms::legend::number;
use crate::locality::group::Picking;
use crate::locality::loose::Far;
use crate::locality::record::{Distant, Question};
use crate::term::measure::is_quantifier_free;
use crate::term::node::{CENTRE, FALSE, TRUE, Term, Var};

/// What a far rule was asked, and what it answered.
pub struct Problem<'a> {
    pub site: &'a Site<'a>,
    pub question: &'a Question,
    pub distant: &'a Distant,
    /// The property of the far witnesses, if the rule took one at a time.
    pub kind: Term,
    pub far: &'a Far,
}

impl Problem<'_> {
    /// ρ.
    pub fn radius(&self) -> u64 {
        self.question.around(&self.distant.balls).radius()
    }

    fn apart(&self) -> u64 {
        self.radius().saturating_mul(2)
    }

    /// Whether the lemma on the own kind has halved the margin.
    fn is_own_kind(&self) -> bool {
        self.far.margin < self.apart()
    }
}

const IMPLIES: &str = "That implies the old formula, wherever the pebbles lie.";

impl Story<'_> {
    /// Whether a witness may lie within the margin of the balls.
    pub fn has_near(&self, problem: &Problem, margin: u64) -> Result<bool> {
        let Question { y, body, .. } = *problem.question;
        for ball in &problem.distant.balls {
            if ball.radius > 0
                || margin > 0
                || self.voice.arena.rename(body, y, ball.centre)? != FALSE
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// ", or there is a witness within 6 of x", if there can be one.
    fn or_near(&self, problem: &Problem) -> Result<String> {
        let Distant { balls, margin, .. } = problem.distant;
        Ok(match self.has_near(problem, *margin)? {
            true => format!(
                "; or there is a witness {}",
                self.voice.near(balls, *margin)
            ),
            false => String::new(),
        })
    }

    /// "a witness more than 6 away from x", which the search nearby does not find.
    fn remote(&self, problem: &Problem) -> Result<String> {
        let Distant { balls, margin, .. } = problem.distant;
        Ok(match self.has_near(problem, *margin)? {
            true => format!("a witness {}", self.voice.far(balls, *margin)),
            false => "a witness".into(),
        })
    }

    /// "Fix p, q in advance, the same for every x".
    fn fix(&self, problem: &Problem, pebbles: &[Var]) -> String {
        let voice = &self.voice;
        let noun = if pebbles.len() == 1 {
            "a pebble"
        } else {
            "pebbles"
        };
        format!(
            "Fix {noun} {} in advance, the same for every {}, and say instead:",
            voice.variables(pebbles),
            voice.variables(&problem.distant.others)
        )
    }

    /// Where one scattered group goes, in words that follow "put".
    fn scatter(&self, problem: &Problem, pebbles: &[Var], nouns: &[Noun]) -> String {
        let names = self.voice.variables(pebbles);
        let apart = problem.apart();
        let spread = match apart {
            0 => "different".into(),
            _ => format!("pairwise more than {apart} apart"),
        };
        match (nouns, pebbles.len(), apart) {
            ([noun], 1, _) => format!("{names} on {}, if there is one", noun.some),
            (_, 1, _) => {
                let choices = nouns.iter().map(|own| &own.some);
                format!("{names} on {}", joined(choices, ", or failing that on "))
            }
            ([noun], 2, 0) => format!(
                "{names} on two different {}, or both on the only one (anywhere, if there is none)",
                noun.many
            ),
            ([noun], 2, _) => format!(
                "{names} on two {} more than {apart} apart, or both on one if no two are \
                 (anywhere, if there is none)",
                noun.many
            ),
            ([noun], ..) => format!(
                "{names} on as many {} as can be {spread}, and the rest on the first",
                noun.many
            ),
            _ => format!(
                "{names} one by one on {}, keeping them {spread}, and the rest on the first",
                joined(
                    nouns.iter().map(|own| &own.many),
                    " while possible, then on "
                )
            ),
        }
    }

    /// Why a scattered group has a far pebble, given a remote witness.
    fn pigeonhole(&self, problem: &Problem, pebbles: &[Var], noun: &Noun) -> String {
        let voice = &self.voice;
        let balls = &problem.distant.balls;
        let apart = problem.apart();
        let radius = problem.radius();
        let near = voice.near(balls, 0);
        let first = voice.variable(pebbles[0]);
        match (balls.len(), apart) {
            (0, _) => format!("Then there is {}, and {first} is one.", noun.some),
            (1, _) if problem.is_own_kind() => format!(
                "It and {} are two {} more than {apart} apart, so the pebbles lie that far apart \
                 too. They cannot both be {near}, so one is far.",
                voice.variable(balls[0].centre),
                noun.many,
            ),
            (1, 0) => format!(
                "If the pebbles differ, one of them is not {}. If they do not, the witness is the \
                 only {}, and they lie on it.",
                voice.variable(balls[0].centre),
                noun.one
            ),
            (1, _) => format!(
                "If the pebbles are more than {apart} = {radius} + {radius} apart, they cannot \
                 both be {near}, so one is far. If not, no two {} are that far apart. Then that \
                 witness is within {apart} of {first}, so {first} is more than {} − {apart} = \
                 {radius} away from {}: it is far.",
                noun.many,
                radius.saturating_add(apart),
                voice.variable(balls[0].centre),
            ),
            (n, 0) => format!(
                "If all {} pebbles differ, they are not all {near}. If not, every {} has a \
                 pebble, that witness too.",
                number(n + 1),
                noun.one
            ),
            (n, _) => format!(
                "If all {} pebbles differ, no two are near the same variable, so one is far. If \
                 not, every {} is within {apart} of a pebble, and the one for that witness is far.",
                number(n + 1),
                noun.one
            ),
        }
    }

    fn conclude(
        &mut self,
        problem: &Problem,
        places: Vec<String>,
        draft: &mut Draft,
    ) -> Result<()> {
        let Distant { balls, margin, .. } = problem.distant;
        let supposition = match self.has_near(problem, *margin)? {
            true => format!(
                "A witness {} is found directly, so suppose that there is one further out.",
                self.voice.near(balls, *margin)
            ),
            false => "Suppose that there is a witness.".into(),
        };
        let all = joined(&places, "; and ");
        draft.add(format!(
            "{IMPLIES}\nFor the converse, put {all}. {supposition}"
        ));
        for words in places {
            self.place(problem.site.case, words);
        }
        self.safeguard("the matrix itself checks that a pebble is a witness");
        Ok(())
    }

    pub fn asking(
        &mut self,
        problem: &Problem,
        groups: &[Vec<Var>],
        is_full: bool,
        draft: &mut Draft,
    ) -> Result<()> {
        let voice = &self.voice;
        let y = problem.question.y;
        let known = problem.site.stage.rule.groups();
        let mut chains = Vec::new();
        let mut claim = String::new();
        for own in groups
            .iter()
            .filter_map(|own| known.iter().find(|g| g.pebbles == *own))
        {
            let Picking::Chain { stricter, common } = &own.picking else {
                continue;
            };
            let noun = |&kind: &Term| voice.noun(voice.arena.rename(kind, CENTRE, y)?, y);
            let kinds = stricter.iter().chain([&own.kind]);
            chains.push(kinds.map(noun).collect::<Result<Vec<Noun>>>()?);
            let common = noun(common)?;
            claim = match (own.pebbles.len(), common.is_universal) {
                (1, _) => "it is a witness".into(),
                (_, true) => "one of them is a witness".into(),
                _ => format!("they are {}, and one of them is a witness", common.many),
            };
        }
        let pairs = groups.iter().zip(&chains);
        let places = pairs
            .map(|(own, chain)| self.scatter(problem, own, chain))
            .collect();
        let all = groups.concat();
        let n = problem.distant.balls.len();
        if is_full {
            let is_always = problem.distant.outside == TRUE
                || voice.arena.node(problem.distant.outside).free[..] == [y];
            claim = format!(
                "for {}, {claim}; or {}all {} pebbles are {} and no element is within {} of two \
                 of them, so that one is far",
                voice.variables(&all[..n]),
                if is_always {
                    ""
                } else {
                    "the condition holds, and "
                },
                number(n + 1),
                chains[0][0].many,
                problem.radius()
            );
        } else if groups.len() > 1 {
            let lists = groups
                .iter()
                .map(|own| format!("({})", voice.variables(own)));
            claim = format!("for one of {}, {claim}", series(lists.collect(), "and"));
        }
        draft.by("Asking the pebbles");
        draft.add(format!(
            "{} {claim}{}.",
            self.fix(problem, &all),
            self.or_near(problem)?
        ));
        self.conclude(problem, places, draft)?;
        let apart = problem.apart();
        draft.add(match &chains[..] {
            [chain] if is_full => format!(
                "If all pebbles differ, the second alternative holds. If not, every {} is within \
                 {apart} of one of the first {}, and the one for that witness is far, so is a \
                 witness too.",
                chain[0].one,
                number(n)
            ),
            [chain] if chain.len() == 1 => {
                self.pigeonhole(problem, &all, &chain[0]) + " Hence a pebble is a witness."
            }
            _ if n == 0 => "Then the pebble for its property has that property too, and is a \
                witness."
                .into(),
            _ => format!(
                "Look at the pebbles placed until no more elements with its property could be \
                 added; they all have that property. If they are {} different ones, they cannot \
                 all be near. If they are fewer, {}. So a pebble is a witness.",
                number(n + 1),
                match apart {
                    0 => "that witness is among them".into(),
                    _ => format!("that witness is within {apart} of one, which is then far"),
                }
            ),
        });
        Ok(())
    }

    /// Where the pebbles for several witnesses go.
    fn rounds(&self, problem: &Problem, pebbles: &[Var], noun: &Noun) -> String {
        format!(
            "{} on {} in {} rounds of up to {}, each round on as many new ones as can be \
             pairwise more than {} apart",
            self.voice.variables(pebbles),
            noun.many,
            problem.question.threshold,
            problem.distant.balls.len() + 1,
            problem.apart()
        )
    }

    /// The converse for several witnesses.
    fn each_round(&mut self, problem: &Problem, place: String, draft: &mut Draft) {
        let Distant { balls, .. } = problem.distant;
        draft.add(format!(
            "{IMPLIES}\nFor the converse, put {place}. If every witness {} has a pebble, all \
             witnesses are counted. If one has none, each round has a far pebble: {} that are so \
             far apart cannot all be near, and if the round has fewer, that witness is within {} \
             of one, which is then far. That makes {} witnesses.",
            self.voice.far(balls, problem.far.margin),
            number(balls.len() + 1),
            problem.apart(),
            problem.question.threshold
        ));
        self.place(problem.site.case, place);
        self.safeguard("the matrix itself checks that a pebble is a witness");
    }

    pub fn tally(&mut self, problem: &Problem, pebbles: &[Var], draft: &mut Draft) -> Result<()> {
        let noun = self.voice.noun(problem.kind, problem.question.y)?;
        draft.by("Tallying the pebbles");
        draft.add(format!(
            "{} they are {}, and one gets at least {} by counting them up to the first repeat, \
             less the near ones that are no witnesses, plus the witnesses without a pebble {}.",
            self.fix(problem, pebbles),
            noun.many,
            problem.question.threshold,
            self.voice.near(&problem.distant.balls, problem.far.margin)
        ));
        let rounds = self.rounds(problem, pebbles, &noun);
        let place = rounds + ", then on further ones while those last, and the rest on the first";
        self.each_round(problem, place, draft);
        Ok(())
    }

    pub fn layers(
        &mut self,
        problem: &Problem,
        layers: &[Vec<Var>],
        draft: &mut Draft,
    ) -> Result<()> {
        let noun = self.voice.noun(problem.kind, problem.question.y)?;
        let all = layers.concat();
        let fix = self.fix(problem, &all);
        let place = match layers.len() {
            1 => self.scatter(problem, &all, std::slice::from_ref(&noun)),
            _ => {
                self.rounds(problem, &all, &noun)
                    + ", and the rest on earlier picks, of their own round if it has any"
            }
        };
        draft.by("Far witnesses by scattered pebbles");
        if !problem.question.is_asserted {
            return self.denied(problem, layers, &noun, place, draft);
        }
        if layers.len() > 1 {
            draft.add(format!(
                "{fix} they are {}, and the witnesses {} together with the pebbled elements \
                 further out are at least {}.",
                noun.many,
                self.voice.near(&problem.distant.balls, problem.far.margin),
                layers.len()
            ));
            self.each_round(problem, place, draft);
            return Ok(());
        }
        let near = self.or_near(problem)?;
        draft.add(match noun.is_universal {
            true => format!("{fix} one of them is far{near}."),
            false => format!(
                "{fix} they are {}, and one of them is far{near}.",
                noun.many
            ),
        });
        self.conclude(problem, vec![place], draft)?;
        draft.add(self.pigeonhole(problem, &all, &noun));
        draft.add("Hence the new formula holds.");
        Ok(())
    }

    /// Under a negation, the new formula must follow from the old.
    fn denied(
        &mut self,
        problem: &Problem,
        layers: &[Vec<Var>],
        noun: &Noun,
        place: String,
        draft: &mut Draft,
    ) -> Result<()> {
        let voice = &self.voice;
        let Noun {
            one, some, many, ..
        } = noun;
        let balls = &problem.distant.balls;
        let apart = problem.apart();
        let n = balls.len();
        let first = &layers[0][..n];
        let names = voice.variables(first);
        let (exists, heeded) = match is_quantifier_free(voice.arena, problem.kind) {
            true => (String::new(), format!(" (only pebbles on {many} count)")),
            false => (format!("there is {some} and "), String::new()),
        };
        let remote = self.remote(problem)?;
        if layers.len() == 1 {
            let (far, pebble) = match exists.is_empty() && !noun.is_universal {
                true => (format!("far and {}", noun.is), format!("pebbled {one}")),
                false => ("far".into(), "pebble".into()),
            };
            let any = if n == 1 { "" } else { "one of " };
            draft.add(format!(
                "{} {exists}{any}{names} is {far}; or some {one} has no {pebble} within distance \
                 {apart}{}. The old formula implies that, wherever the pebbles lie: {remote} \
                 either has none, or that one is far. So under the negation, the new formula \
                 implies the old.\nFor the converse, put {names} on {}. A far pebble is then a \
                 witness. And if some {one} has no pebble within {apart}, it and the pebbles are \
                 {} {many} too far apart for all to be near.",
                self.fix(problem, first),
                self.or_near(problem)?,
                match n {
                    1 => format!("{some}, if there is one"),
                    _ => format!("as many {many} as can be pairwise more than {apart} apart"),
                },
                number(n + 1)
            ));
            let own = self.scatter(problem, first, std::slice::from_ref(noun));
            self.place(problem.site.case, own);
        } else {
            draft.add(format!(
                "{} the witnesses {} and the pebbled elements further out are at least {k}, even \
                 without the last round; or in each of the {k} rounds, {exists}a new pebble is \
                 far, or some {one} without an earlier pebble is more than {apart} away from the \
                 first {} of the round{heeded}. The old formula implies that, wherever the \
                 pebbles lie: if the count falls short, {remote} has no earlier pebble, and in \
                 each round it is either so far from those pebbles or makes one far. So under \
                 the negation, the new formula implies the old.\nFor the converse, put {place}. \
                 Then a round of either sort has a far pebble, as {} so far apart cannot all be \
                 near. That makes {k} witnesses.",
                self.fix(problem, &layers.concat()),
                voice.near(balls, problem.far.margin),
                number(n),
                number(n + 1),
                k = layers.len(),
            ));
            self.place(problem.site.case, place);
        }
        self.safeguard("no placement can hide a witness of a denied ∃");
        Ok(())
    }
}
