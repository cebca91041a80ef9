//! Stage 1, quantifier by quantifier from the inside out. Those that are only tied to a ball share
//! a step.

use std::rc::Rc;

use super::sites::{Progress, Site, View, narrowest, survey};
use super::story::{Draft, Story};
use super::voice::length;
use crate::base::text::counted;
use crate::base::{Result, Set};
use crate::forms::tuning::{MAX_QUOTED_PARTS, VISIBLE_SAVING};
use crate::locality::localize::Localizer;
use crate::locality::record::{Counted, Elimination, Question, Region, Way};
use crate::logic::Formula;
use crate::term::node::{Ball, FALSE, Term, Var};

/// A conjunct of the body that is enough to tie it to the ball, or else the whole body.
fn cause(site: &Site, elimination: &Elimination, ball: Ball) -> Result<Term> {
    let Question { y, body, .. } = elimination.question;
    let arena = site.stage.arena;
    let mut parts = arena.conjuncts(body);
    parts.sort_by_key(|&part| arena.node(part).size);
    for part in parts {
        if site.stage.contacts.cut(part, y, &[ball])? == FALSE {
            return Ok(part);
        }
    }
    Ok(body)
}

impl Story<'_> {
    /// Tells stage 1 on all the views.
    pub fn localize<'a>(&mut self, stage: &'a Localizer<'a>, views: &[View]) -> Result<()> {
        let sites = survey(self, stage, views)?;
        let mut progress = Progress::new(stage);
        let mut rest = &sites[..];
        while let Some(first) = rest.first() {
            let mut plain = 0;
            while plain < rest.len() && self.is_tie(&rest[plain])? {
                plain += 1;
            }
            let before = self.size();
            let (count, mut draft) = match plain {
                _ if plain < rest.len() && self.is_long() => (rest.len(), self.sum_up(rest)),
                0 => (1, self.single(first)?),
                _ => (plain, self.ties(&rest[..plain])?),
            };
            rest[..count].iter().for_each(|site| progress.add(site));
            rest = &rest[count..];
            self.voice.scope.take();
            let mut has_changed = false;
            for view in views {
                has_changed |= self.set(view.case, progress.term(view.term, true)?)?;
            }
            if let Some(part) = draft.changed.clone()
                && has_changed
                && self.has_shrunk(before, narrowest(first.elimination()))?
            {
                if length(&part) <= MAX_QUOTED_PARTS || self.is_detailed {
                    draft.add(format!("That gives {}.", self.voice.quote(part)));
                }
                draft.add(
                    "Put that in, simplify, and move out of each quantifier what does not \
                           depend on it:",
                );
                draft.changed = None;
            }
            if has_changed && !draft.reason.is_empty() {
                self.tell(draft)?;
            } else {
                let number = self.number();
                self.placements.retain(|own| own.step != Some(number));
                self.safeguards.retain(|&(_, step)| step != number);
            }
        }
        Ok(())
    }

    /// About the number of symbols in the whole formula.
    fn size(&self) -> u64 {
        let terms = self.parts.iter().filter_map(|part| part.term);
        let sizes = terms.map(|term| self.voice.arena.node(term).size);
        sizes.fold(0, u64::saturating_add)
    }

    /// Whether the formula, which had the size `before`, no longer shows all of the new part.
    fn has_shrunk(&self, before: u64, elimination: &Elimination) -> Result<bool> {
        let size =
            |term| -> Result<u64> { Ok(self.voice.arena.node(self.voice.spelt(term)?).size) };
        let old = size(self.quantifier(&elimination.question)?)?;
        let expected = before
            .saturating_sub(old)
            .saturating_add(size(elimination.result)?);
        Ok(self.size().saturating_add(VISIBLE_SAVING) <= expected)
    }

    fn sum_up(&mut self, sites: &[Site]) -> Draft {
        if sites[0].stage.rule.is_one_sided() {
            let words = "any further pebbles as the legend of :bsnf --full says".into();
            self.place(sites[0].case, words);
        }
        let reason = format!(
            "The same goes for what is left, from the inside out: {}.",
            counted(sites.len(), "more quantifier")
        );
        Draft::new("Localization", reason)
    }

    fn ties(&self, sites: &[Site]) -> Result<Draft> {
        let arena = self.voice.arena;
        let mut draft = Draft::new("Tying to a ball", "");
        let mut shapes = Set::default();
        let mut count = 0;
        let mut has_more = false;
        let mut sentences = Vec::new();
        for site in sites {
            let elimination = narrowest(site.elimination());
            let Way::Tied(ball) = elimination.way else {
                continue;
            };
            // One reason, about other variables, is told once.
            let mut shape = cause(site, elimination, ball)?;
            has_more |= shape != elimination.question.body && !site.is_positive;
            for (&variable, i) in arena.node(shape).free.iter().zip(0..) {
                shape = arena.rename(shape, variable, Var::Open(i))?;
            }
            if !shapes.insert((
                shape,
                elimination.question.hint.clone(),
                elimination.result == FALSE,
            )) {
                continue;
            }
            count += 1;
            if count <= self.most_listed() {
                self.voice.scope.replace(site.scope.clone());
                sentences.push(self.tie(site, elimination, ball)?);
            }
        }
        if has_more {
            draft.add("For ∃ only witnesses matter, and for ∀ only counterexamples.");
        }
        sentences.iter().for_each(|own| draft.add(own));
        if count > self.most_listed() {
            let more = counted(count - self.most_listed(), "more quantifier");
            draft.add(format!("The same goes for {more}."));
        }
        Ok(draft)
    }

    fn tie(&self, site: &Site, elimination: &Elimination, ball: Ball) -> Result<String> {
        let voice = &self.voice;
        let name = voice.variable(elimination.question.y);
        let claim = match voice.brief(cause(site, elimination, ball)?)? {
            Some(cause) => format!("If {cause}, then {name} is"),
            None => format!("The atoms that link {name} to the others let it matter only if it is"),
        };
        let near = voice.near(&[ball], 0);
        let degree = self.class.degree.unwrap_or(u64::MAX);
        let consequence = match ball.radius {
            _ if elimination.result == FALSE => "and there cannot be enough such elements".into(),
            0 => "which takes its place".into(),
            radius if degree < 2 && radius > degree => {
                format!("so it may range over a ball; no path is longer than the degree, {degree}")
            }
            _ => format!("so it may range over the ball {}", voice.ball(ball)),
        };
        Ok(format!("{claim} {near}, {consequence}."))
    }

    /// The step for one quantifier.
    fn single(&mut self, site: &Site) -> Result<Draft> {
        self.voice.scope.replace(site.scope.clone());
        let elimination = narrowest(site.elimination());
        let mut draft = Draft::default();
        if site.localized().body.is_none() {
            draft.by("Localization");
            draft.add(format!(
                "A distance between two fixed elements can be seen only by a variable that \
                 stands on one of them. So it is written as {}.",
                self.outside(elimination.result)?.1
            ));
            return Ok(draft);
        }
        let (before, quoted) = self.outside(self.quantifier(&elimination.question)?)?;
        let name = self.voice.variable(elimination.question.y);
        let subject = match length(&before) {
            _ if self.is_detailed => quoted,
            ..=MAX_QUOTED_PARTS => quoted,
            _ => format!("the ∃ on {name}"),
        };
        let sign = match site.is_positive {
            true => "",
            false => ", which stands under a negation (read ∀ as ¬∃¬)",
        };
        draft.add(format!("{}Take {subject}{sign}.", self.in_case(site.case)));
        self.way(site, elimination, &mut draft)?;
        draft.by("Localization");
        draft.changed = Some(self.outside(elimination.result)?.0);
        Ok(draft)
    }

    /// A term that does not have the innermost variable, and its mark.
    fn outside(&self, term: Term) -> Result<(Formula, String)> {
        let mut scope = self.voice.scope.borrow().clone();
        scope.pop();
        let formula = self.voice.write_in(scope, term)?;
        Ok((formula.clone(), self.voice.quote(formula)))
    }

    fn way(&mut self, site: &Site, elimination: &Elimination, draft: &mut Draft) -> Result<()> {
        let question = &elimination.question;
        match &elimination.way {
            Way::Left => {}
            Way::Narrowed(inner) => self.way(site, inner, draft)?,
            Way::Tied(ball) => draft.add(self.tie(site, elimination, *ball)?),
            Way::Sentence(_) if self.is_plain(elimination)? => {}
            Way::Sentence(counted) => self.sentence(site, counted, draft)?,
            Way::Split(parts) => {
                draft.add("It splits, as ∃ distributes over ∨.");
                let is_told = |part: &&Rc<Elimination>| part.question.body != FALSE;
                for part in parts.iter().filter(is_told) {
                    if !self.voice.arena.mentions(part.question.body, question.y) {
                        continue;
                    }
                    if !self.is_plain(part)? {
                        let own = self.outside(self.quantifier(&part.question)?)?.1;
                        draft.add(format!("Now take {own}."));
                    }
                    self.way(site, part, draft)?;
                }
                draft.by("Tying to a ball");
            }
            Way::Far(distant) => self.distant(site, question, distant, draft)?,
        }
        Ok(())
    }

    /// A quantifier whose variable is the only one, and that was not left as it is.
    fn sentence(&self, site: &Site, counted: &Counted, draft: &mut Draft) -> Result<()> {
        let voice = &self.voice;
        let Region::Everywhere { kind } = counted.region else {
            return Ok(());
        };
        let name = voice.variable(counted.y);
        if kind != counted.test {
            draft.by("Merging kinds");
            let finding = match kind {
                FALSE => format!("no element {name} is like that"),
                _ => format!(
                    "its witnesses are just the {}",
                    voice.noun(kind, counted.y)?.many
                ),
            };
            draft.add(format!(
                "A SAT solver goes through all that {name} can have around it, and finds that \
                 {finding}."
            ));
        }
        if let Some(anchor) = site.stage.rule.anchor(site.stage, counted.y, kind)? {
            draft.by("Tying to a ball");
            draft.add(format!(
                "Every witness is {}, so all can be seen by a variable that stands on {}.",
                voice.near(&[anchor], 0),
                voice.variable(anchor.centre)
            ));
        }
        Ok(())
    }
}
