//! The steps that have been told, and the formula as it stands after them.

use super::step::{Direction, Explanation, Phrase, Step};
use super::voice::{Voice, length, series};
use crate::base::{Result, Set};
use crate::forms::tuning::{MAX_DETAILED_STEPS, MAX_EXPLAINED_STEPS, MAX_LISTED, MAX_WHOLE_PARTS};
use crate::logic::{Class, Def, Formula, Name, Quantifier};
use crate::term::measure;
use crate::term::node::{CENTRE, Term};

pub struct Story<'a> {
    pub voice: Voice<'a>,
    pub input: &'a Def,
    /// The class that was asked for.
    pub class: Class,
    pub is_detailed: bool,
    pub steps: Vec<Step>,
    /// The formula is the disjunction of these. If there are several, each is called a case.
    pub parts: Vec<Part>,
    /// What the next step says first.
    pub preface: String,
    pub placements: Vec<Placement>,
    /// Sentences on how the pebbles then select their case.
    pub selections: Vec<String>,
    /// The result, if it is only the last step's formula with z for a variable.
    pub renamed: Option<Formula>,
    /// Why pebbles cannot make a false formula true, with the number of the step that shows it.
    pub safeguards: Vec<(&'static str, usize)>,
    /// The step whose matrix is known to imply the input, but not the matrix before it.
    pub leap: Option<usize>,
}

pub struct Part {
    /// With `∃` for its pebbles.
    pub formula: Formula,
    pub pebbles: usize,
    pub radius: u64,
    /// What it was written from, unless it has been written as a normal form.
    pub term: Option<Term>,
    pub is_new: bool,
}

/// Where some pebbles go, in words that follow "put".
pub struct Placement {
    pub words: String,
    /// The case in which they go there, unless that is so in all.
    pub case: Option<usize>,
    /// The step that says why, if one does.
    pub step: Option<usize>,
}

/// A step that is being drafted.
#[derive(Default)]
pub struct Draft {
    pub lemma: Option<&'static str>,
    pub reason: String,
    pub details: Vec<String>,
    /// The part that has changed, to be shown if the whole is long.
    pub changed: Option<Formula>,
}

impl Draft {
    pub fn new(lemma: &'static str, reason: impl Into<String>) -> Self {
        Draft {
            lemma: Some(lemma),
            reason: reason.into(),
            ..Draft::default()
        }
    }

    pub fn add(&mut self, sentences: impl AsRef<str>) {
        if !self.reason.is_empty() && !self.reason.ends_with('\n') && !sentences.as_ref().is_empty()
        {
            self.reason.push(' ');
        }
        self.reason += sentences.as_ref();
    }

    /// The first lemma that is used names the step.
    pub fn by(&mut self, lemma: &'static str) {
        self.lemma.get_or_insert(lemma);
    }
}

/// The label of a case: (a), (b), …
pub fn label(case: usize) -> String {
    match u8::try_from(case) {
        Ok(case @ ..26) => format!("({})", char::from(b'a' + case)),
        _ => format!("({})", case + 1),
    }
}

impl<'a> Story<'a> {
    pub fn new(voice: Voice<'a>, input: &'a Def, class: Class, is_detailed: bool) -> Self {
        Story {
            voice,
            input,
            class,
            is_detailed,
            steps: Vec::new(),
            parts: Vec::new(),
            preface: String::new(),
            placements: Vec::new(),
            selections: Vec::new(),
            renamed: None,
            safeguards: Vec::new(),
            leap: None,
        }
    }

    /// The number of the step that is being drafted.
    pub fn number(&self) -> usize {
        self.steps.len() + 1
    }

    /// Whether what remains should be summed up.
    pub fn is_long(&self) -> bool {
        match self.is_detailed {
            true => self.steps.len() >= MAX_DETAILED_STEPS,
            false => self.steps.len() >= MAX_EXPLAINED_STEPS,
        }
    }

    /// How many things of one sort a step goes through.
    pub fn most_listed(&self) -> usize {
        match self.is_detailed {
            true => MAX_DETAILED_STEPS,
            false => MAX_LISTED,
        }
    }

    /// The part for a term without open variables. If a `centre` is named, the term is a matrix.
    pub fn part(&self, term: Term, centre: Option<&Name>) -> Result<Part> {
        let voice = &self.voice;
        let spelt = voice.spelt(term)?;
        let scope = centre.map(|name| (CENTRE, name.clone()));
        let mut formula = voice.write_in(scope.into_iter().collect(), spelt)?;
        if let Some(centre) = centre {
            formula = formula.quantified(Quantifier::Forall, centre, None);
        }
        let pebbles = voice.pebbles_of(spelt).into_iter();
        let pebbles: Vec<Name> = pebbles.map(|own| voice.name(own)).collect();
        Ok(Part {
            formula: formula.exists(&pebbles)?,
            pebbles: pebbles.len(),
            radius: measure::radius(voice.arena, spelt),
            term: centre.is_none().then_some(spelt),
            is_new: true,
        })
    }

    /// Whether the term differs from the one that the part had.
    pub fn set(&mut self, case: usize, term: Term) -> Result<bool> {
        let differs = self.parts[case].term != Some(self.voice.spelt(term)?);
        if differs {
            self.parts[case] = self.part(term, None)?;
        }
        Ok(differs)
    }

    pub fn split(&mut self, terms: &[Term]) -> Result<()> {
        let parts = terms.iter().map(|&term| self.part(term, None));
        self.parts = parts.collect::<Result<_>>()?;
        Ok(())
    }

    /// The formula is now this normal form.
    pub fn settle(&mut self, formula: Formula, pebbles: usize, radius: u64) {
        self.parts = vec![Part {
            formula,
            pebbles,
            radius,
            term: None,
            is_new: true,
        }];
    }

    /// Notes a placement that the step being drafted explains.
    pub fn place(&mut self, case: usize, words: String) {
        self.placements.push(Placement {
            words,
            case: (self.parts.len() > 1).then_some(case),
            step: Some(self.number()),
        });
    }

    pub fn safeguard(&mut self, words: &'static str) {
        self.safeguards.push((words, self.number()));
    }

    /// Ends a step, with the formula as it now stands.
    pub fn tell(&mut self, draft: Draft) -> Result<()> {
        let whole = Formula::or(self.parts.iter().map(|part| part.formula.clone()));
        let mut shown = Vec::new();
        if self.parts.len() > 1 {
            let new = self.parts.iter().enumerate().filter(|(_, own)| own.is_new);
            shown.extend(new.map(|(i, own)| Phrase::Display(label(i), own.formula.clone())));
        } else {
            shown.push(Phrase::Display(String::new(), whole.clone()));
        }
        if let Some(part) = draft.changed.filter(|_| length(&whole) > MAX_WHOLE_PARTS) {
            let words = Phrase::Words("The rest stays as it is, and this part becomes".into());
            shown = vec![words, Phrase::Display(String::new(), part)];
        }
        self.parts.iter_mut().for_each(|part| part.is_new = false);
        let mut reason = std::mem::take(&mut self.preface) + &draft.reason;
        let unfolded = self.unfolded(&whole).into_iter().take(MAX_LISTED);
        let unfolded = unfolded.map(|def| self.voice.mark(Phrase::Named(def)));
        let unfolded = series(unfolded.collect(), "and");
        if !unfolded.is_empty() && whole.rank > 0 {
            reason = format!("Unfold {unfolded}. {reason}");
        }
        let details = draft.details.iter().filter(|_| self.is_detailed);
        self.steps.push(Step {
            lemma: draft.lemma,
            reason: self.voice.prose(&reason),
            details: details.map(|own| self.voice.prose(own)).collect(),
            shown,
            formula: self.input.with_body("step", whole)?,
            pebbles: self.parts.iter().map(|own| own.pebbles).max().unwrap_or(0),
            radius: self.parts.iter().map(|own| own.radius).max().unwrap_or(0),
        });
        Ok(())
    }

    /// The input's definitions that the last step's formula had, and this one has not.
    fn unfolded(&self, whole: &Formula) -> Vec<Def> {
        let names = |formula: &Formula| -> Set<Name> {
            let defs = formula.definitions(&|_| true);
            defs.iter().map(|def| def.name.clone()).collect()
        };
        let before = self.steps.last().map(|step| names(&step.formula.body));
        let before = before.unwrap_or_default();
        let after = names(whole);
        let mut defs = self.input.body.definitions(&|_| true);
        defs.retain(|def| before.contains(&def.name) && !after.contains(&def.name));
        defs
    }

    pub fn finish(self, directions: Vec<Direction>) -> Explanation {
        Explanation {
            pebbles: self.voice.pebble_names(),
            restated: self.voice.lexicon.into_inner().restated,
            renamed: self.renamed,
            steps: self.steps,
            directions,
        }
    }
}
