//! The quantifiers that stage 1 has worked on, and the formula when only some of them are done.

use std::rc::Rc;

use super::story::Story;
use super::voice::Scope;
use crate::base::{Map, Result, Set};
use crate::locality::localize::Localizer;
use crate::locality::record::{Elimination, Localized, Question, Way};
use crate::term::node::Term;

/// What stage 1 was given for one case.
pub struct View {
    pub case: usize,
    pub term: Term,
}

/// A quantifier in its place.
pub struct Site<'a> {
    pub stage: &'a Localizer<'a>,
    pub case: usize,
    /// Whether it stands under an even number of negations.
    pub is_positive: bool,
    record: Rc<Localized>,
    /// Whether it is the second of the record's pair.
    is_second: bool,
    /// The variables around it, and its own.
    pub scope: Scope,
    /// Whether it is only tied to a ball or left alone, like all quantifiers inside it.
    is_plain: bool,
}

impl Site<'_> {
    pub fn localized(&self) -> &Localized {
        match &self.record.pair {
            Some(pair) if self.is_second => &pair.inner,
            _ => &self.record,
        }
    }

    pub fn elimination(&self) -> &Elimination {
        &self.localized().elimination
    }
}

/// The same without the conjuncts that have left its scope.
pub fn narrowest(elimination: &Elimination) -> &Elimination {
    match &elimination.way {
        Way::Narrowed(inner) => narrowest(inner),
        _ => elimination,
    }
}

/// The quantifiers of the views, the inner ones first.
struct Survey<'a, 'b, 'c> {
    story: &'b Story<'c>,
    stage: &'a Localizer<'a>,
    case: usize,
    sites: Vec<Site<'a>>,
    /// For a term, and whether it is positive: whether all its quantifiers are plain.
    seen: Map<(Term, bool), bool>,
}

impl Survey<'_, '_, '_> {
    fn term(&mut self, term: Term, is_positive: bool, scope: &Scope) -> Result<bool> {
        let inside = is_positive != term.is_negated();
        if let Some(&is_plain) = self.seen.get(&(term.positive(), inside)) {
            return Ok(is_plain);
        }
        self.stage.arena.meter.step()?;
        let mut is_plain = true;
        if let Some(record) = self.stage.record(term, is_positive) {
            is_plain = self.quantifier(&record, false, inside, scope)?;
        } else {
            for &part in self.stage.arena.node(term).op.parts() {
                is_plain &= self.term(part, inside, scope)?;
            }
        }
        self.seen.insert((term.positive(), inside), is_plain);
        Ok(is_plain)
    }

    fn quantifier(
        &mut self,
        record: &Rc<Localized>,
        is_second: bool,
        is_positive: bool,
        scope: &Scope,
    ) -> Result<bool> {
        let mut site = Site {
            stage: self.stage,
            case: self.case,
            is_positive,
            record: record.clone(),
            is_second,
            scope: scope.clone(),
            is_plain: false,
        };
        let Question { y, ref hint, .. } = site.elimination().question;
        let name = self.story.voice.bound_name(hint, scope);
        site.scope.push((y, name));
        let own = site.localized();
        let is_plain_inside = match (&own.pair, own.body) {
            (Some(pair), _) => {
                self.term(pair.rest, is_positive, &site.scope)?
                    & self.quantifier(record, true, is_positive, &site.scope)?
            }
            (None, Some(body)) => self.term(body, is_positive, &site.scope)?,
            (None, None) => false,
        };
        let is_plain = is_plain_inside && self.story.is_plain(&own.elimination)?;
        self.sites.push(Site { is_plain, ..site });
        Ok(is_plain)
    }
}

/// A view with the results of some eliminations in the places of their quantifiers.
pub struct Progress<'a> {
    stage: &'a Localizer<'a>,
    done: Set<*const Elimination>,
    memo: Map<(Term, bool), Term>,
}

impl<'a> Progress<'a> {
    pub fn new(stage: &'a Localizer<'a>) -> Self {
        Progress {
            stage,
            done: Set::default(),
            memo: Map::default(),
        }
    }

    pub fn add(&mut self, site: &Site) {
        self.done.insert(site.elimination());
        self.memo.clear();
    }

    pub fn term(&mut self, term: Term, is_positive: bool) -> Result<Term> {
        let inside = is_positive != term.is_negated();
        let key = (term.positive(), inside);
        if !self.memo.contains_key(&key) {
            let stage = self.stage;
            let image = match stage.record(term, is_positive) {
                Some(record) => self.quantifier(&record, inside)?.unwrap_or(key.0),
                None => stage.arena.rebuild(key.0, |part| self.term(part, inside))?,
            };
            self.memo.insert(key, image);
        }
        Ok(self.memo[&key].signed(!term.is_negated()))
    }

    /// Nothing for a distance that is still to be done.
    fn quantifier(&mut self, record: &Localized, is_positive: bool) -> Result<Option<Term>> {
        let arena = self.stage.arena;
        if self.done.contains(&Rc::as_ptr(&record.elimination)) {
            return Ok(Some(record.elimination.result));
        }
        let body = match (&record.pair, record.body) {
            (Some(pair), _) => {
                let second = self.quantifier(&pair.inner, is_positive)?;
                let rest = self.term(pair.rest, is_positive)?;
                arena.and([rest, second.unwrap_or(pair.second)])?
            }
            (None, Some(body)) => self.term(body, is_positive)?,
            (None, None) => return Ok(None),
        };
        let own = &record.elimination.question;
        let count = arena.count(own.threshold, own.y, None, body, &own.hint)?;
        Ok(Some(count))
    }
}

/// Each quantifier once: the plain ones first, and then from the inside out.
pub fn survey<'a>(
    story: &Story,
    stage: &'a Localizer<'a>,
    views: &[View],
) -> Result<Vec<Site<'a>>> {
    let mut survey = Survey {
        story,
        stage,
        case: 0,
        sites: Vec::new(),
        seen: Map::default(),
    };
    for view in views {
        survey.case = view.case;
        survey.term(view.term, true, &Scope::new())?;
    }
    let mut sites = survey.sites;
    let mut met = Set::<*const Elimination>::default();
    sites.sort_by_key(|site| !site.is_plain);
    sites.retain(|site| met.insert(site.elimination()));
    Ok(sites)
}

impl Story<'_> {
    pub fn quantifier(&self, question: &Question) -> Result<Term> {
        let Question {
            threshold, y, body, ..
        } = *question;
        let arena = self.voice.arena;
        arena.count(threshold, y, None, body, &question.hint)
    }

    pub fn is_tie(&self, site: &Site) -> Result<bool> {
        Ok(site.localized().body.is_some() && self.is_plain(site.elimination())?)
    }

    /// Whether the quantifier was tied to a ball, or left as it was.
    pub fn is_plain(&self, elimination: &Elimination) -> Result<bool> {
        Ok(match &elimination.way {
            Way::Tied(_) | Way::Left => true,
            Way::Narrowed(inner) => self.is_plain(inner)?,
            Way::Sentence(_) => {
                let before = self.quantifier(&elimination.question)?;
                self.voice.spelt(before)? == self.voice.spelt(elimination.result)?
            }
            Way::Split(_) | Way::Far(_) => false,
        })
    }
}
