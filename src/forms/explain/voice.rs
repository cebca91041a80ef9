//! Terms as parts of sentences, under names that stay the same from step to step.
//!
//! A sentence is drafted as a string. A formula or a name stands in it as a mark, which `prose`
//! turns into a phrase. So no text of the user's is ever part of a draft.

use std::cell::RefCell;

use super::lexicon::Lexicon;
use super::step::{Phrase, Prose};
use crate::base::text::joined;
use crate::base::{Map, Result};
use crate::forms::legend::{self, KIND_STEM};
use crate::forms::recognise;
use crate::forms::tuning::{MAX_QUOTED_PARTS, MAX_SPOKEN_PARTS, MAX_UNNAMED_SIZE};
use crate::locality::gather::Gathering;
use crate::logic::names::{self, Fresh};
use crate::logic::{self, Def, Formula, Name, Syntax};
use crate::term::arena::Arena;
use crate::term::node::{Ball, CENTRE, TRUE, Term, Var};
use crate::term::write::TermWriter;

/// Stands on both sides of the number of a phrase.
const MARK: char = '§';

pub type Scope = Vec<(Var, Name)>;

pub struct Voice<'a> {
    pub arena: &'a Arena,
    /// The free variables of the input.
    pub free: &'a [Var],
    /// The variables around the part that is spoken of.
    pub scope: RefCell<Scope>,
    /// On the way to Gaifman normal form, the rule whose atoms stand for sentences.
    pub sentences: Option<&'a Gathering>,
    pub writer: RefCell<TermWriter<'a>>,
    names: RefCell<Map<Var, Name>>,
    fresh: RefCell<Fresh>,
    pub lexicon: RefCell<Lexicon<'a>>,
    phrases: RefCell<Vec<Phrase>>,
}

/// How the elements with some property are called.
pub struct Noun {
    pub one: String,
    pub some: String,
    pub many: String,
    /// What is said of one: "is an L-element".
    pub is: String,
    /// Whether these are all elements.
    pub is_universal: bool,
}

/// The number of parts that a formula is written with, negations aside.
pub fn length(formula: &Formula) -> usize {
    let mut count = 0;
    formula.walk(|part| count += usize::from(part.denied().is_none()));
    count
}

/// "a", "a and b", "a, b and c".
pub fn series(mut items: Vec<String>, conjunction: &str) -> String {
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", joined(items, ", ")),
        last => last.unwrap_or_default(),
    }
}

impl<'a> Voice<'a> {
    /// `names` has the free variables, and the pebbles whose names are settled.
    pub fn new(
        arena: &'a Arena,
        input: &Def,
        result: &Formula,
        free: &'a [Var],
        mut names: Map<Var, Name>,
    ) -> Result<Self> {
        let fresh = Fresh::avoiding(names.values().cloned());
        names.remove(&CENTRE);
        let fixed = free.iter().map(|v| (*v, names[v].clone())).collect();
        Ok(Voice {
            arena,
            free,
            scope: RefCell::default(),
            sentences: None,
            writer: RefCell::new(TermWriter::new(arena, fixed)),
            names: RefCell::new(names),
            fresh: RefCell::new(fresh),
            lexicon: RefCell::new(Lexicon::new(arena, input, result)?),
            phrases: RefCell::default(),
        })
    }

    /// From now on the user's names stand for their local forms.
    pub fn turn_local(&self, input: &Def) -> Result<()> {
        let names = self.names.borrow().clone();
        self.writer
            .replace(recognise::writer(self.arena, input, names)?);
        Ok(())
    }

    pub fn name(&self, variable: Var) -> Name {
        let scope = self.scope.borrow();
        if let Some((_, name)) = scope.iter().rfind(|(own, _)| *own == variable) {
            return name.clone();
        }
        let mut fresh = self.fresh.borrow_mut();
        let unused = || loop {
            let name = match self.arena.constant_name(variable) {
                Some(hint) => fresh.like(&hint),
                None => fresh.numbered("q"),
            };
            if scope.iter().all(|(_, own)| *own != name) {
                return name;
            }
        };
        let mut names = self.names.borrow_mut();
        names.entry(variable).or_insert_with(unused).clone()
    }

    /// The name that a quantifier inside `scope` is written with.
    pub fn bound_name(&self, hint: &str, scope: &Scope) -> Name {
        let names = self.names.borrow();
        let outer = scope.iter().map(|(_, name)| name);
        let taken: Vec<&Name> = names.values().chain(outer).collect();
        names::variable(hint, |name| taken.iter().any(|own| ***own == *name))
    }

    pub fn pebbles_of(&self, term: Term) -> Vec<Var> {
        let mut constants = self.arena.constants(term);
        constants.retain(|own| !self.free.contains(own));
        constants
    }

    pub fn pebble_names(&self) -> Vec<Name> {
        let names = self.names.borrow();
        let pebbles = names.iter().filter(|(own, _)| !self.free.contains(own));
        pebbles.map(|(_, name)| name.clone()).collect()
    }

    /// `term` with quantifiers for any atoms that stand for sentences.
    pub fn spelt(&self, term: Term) -> Result<Term> {
        let spell = |rule: &Gathering| rule.as_quantifiers(self.arena, term);
        self.sentences.map_or(Ok(term), spell)
    }

    pub fn write_in(&self, scope: Scope, term: Term) -> Result<Formula> {
        let term = self.spelt(term)?;
        for constant in self.arena.constants(term) {
            let name = self.name(constant);
            self.writer.borrow_mut().fix(constant, name);
        }
        let mut writer = self.writer.borrow_mut();
        if self.arena.node(term).size > MAX_UNNAMED_SIZE {
            writer.survey(&[term])?;
        }
        let formula = writer.part_in(scope, term)?;
        self.lexicon.borrow_mut().translate(&formula)
    }

    pub fn write(&self, term: Term) -> Result<Formula> {
        let scope = self.scope.borrow().clone();
        self.write_in(scope, term)
    }

    pub fn mark(&self, phrase: Phrase) -> String {
        let mut phrases = self.phrases.borrow_mut();
        phrases.push(phrase);
        format!("{MARK}{}{MARK}", phrases.len() - 1)
    }

    pub fn prose(&self, draft: &str) -> Prose {
        let phrases = self.phrases.borrow();
        let phrase = |(i, piece): (usize, &str)| match piece.parse::<usize>() {
            Ok(number) if i % 2 == 1 => phrases[number].clone(),
            _ => Phrase::Words(piece.into()),
        };
        draft.trim().split(MARK).enumerate().map(phrase).collect()
    }

    /// A formula inside a sentence, or on lines of its own if it is long.
    pub fn quote(&self, formula: Formula) -> String {
        if length(&formula) <= MAX_QUOTED_PARTS {
            self.mark(Phrase::Inline(formula))
        } else {
            self.mark(Phrase::Display(String::new(), formula))
        }
    }

    pub fn say(&self, term: Term) -> Result<String> {
        Ok(self.quote(self.write(term)?))
    }

    /// The term, unless it is too long for a sentence.
    pub fn brief(&self, term: Term) -> Result<Option<String>> {
        let formula = self.write(term)?;
        Ok((length(&formula) <= MAX_QUOTED_PARTS).then(|| self.quote(formula)))
    }

    pub fn display(&self, term: Term) -> Result<String> {
        Ok(self.mark(Phrase::Display(String::new(), self.write(term)?)))
    }

    pub fn variable(&self, variable: Var) -> String {
        self.mark(Phrase::Variable(self.name(variable)))
    }

    pub fn variables(&self, variables: &[Var]) -> String {
        match variables {
            [first, _, _, _, .., last] if self.is_run(variables) => {
                format!("{}, …, {}", self.variable(*first), self.variable(*last))
            }
            _ => joined(variables.iter().map(|&own| self.variable(own)), ", "),
        }
    }

    fn is_run(&self, variables: &[Var]) -> bool {
        let names: Vec<Name> = variables.iter().map(|&own| self.name(own)).collect();
        !legend::list(&names).contains(',')
    }

    /// "within 2 of x", for the balls made wider by `margin`.
    pub fn near(&self, balls: &[Ball], margin: u64) -> String {
        self.by_radius(balls, margin, "or", |radius, centres| match radius {
            0 => format!("equal to {centres}"),
            _ => format!("within distance {radius} of {centres}"),
        })
    }

    /// "more than 2 away from x".
    pub fn far(&self, balls: &[Ball], margin: u64) -> String {
        self.by_radius(balls, margin, "and", |radius, centres| match radius {
            0 => format!("different from {centres}"),
            _ => format!("more than {radius} away from {centres}"),
        })
    }

    fn by_radius(
        &self,
        balls: &[Ball],
        margin: u64,
        conjunction: &str,
        words: impl Fn(u64, String) -> String,
    ) -> String {
        let alike = |balls: &[Ball]| {
            let centres = balls.iter().map(|ball| self.variable(ball.centre));
            let radius = balls[0].radius.saturating_add(margin);
            words(radius, series(centres.collect(), conjunction))
        };
        let runs = balls.chunk_by(|a, b| a.radius == b.radius);
        series(runs.map(alike).collect(), conjunction)
    }

    pub fn ball(&self, ball: Ball) -> String {
        self.mark(Phrase::Ball(logic::Ball {
            centre: self.name(ball.centre),
            radius: ball.radius,
        }))
    }

    /// The elements `y` that satisfy `kind`. A long kind gets a name.
    pub fn noun(&self, kind: Term, y: Var) -> Result<Noun> {
        let noun = |article: &str, before: &str, after: &str| Noun {
            one: format!("{before}element{after}"),
            some: format!("{article} {before}element{after}"),
            many: format!("{before}elements{after}"),
            is: format!("is {article} {before}element{after}"),
            is_universal: kind == TRUE,
        };
        if kind == TRUE {
            return Ok(noun("an", "", ""));
        }
        let variable = self.name(y);
        let mut formula = self.write(kind)?;
        let has_quantifier = matches!(formula.unsigned().syntax, Syntax::Quant(..));
        if has_quantifier || length(&formula) > MAX_SPOKEN_PARTS {
            // The lexicon gives it its real name.
            let kind = self.spelt(kind)?;
            self.writer
                .borrow_mut()
                .christen(kind, || KIND_STEM.into())?;
            formula = self.write(kind)?;
        }
        let Some((name, is_positive)) = legend::property(&formula, &variable) else {
            let claim = self.quote(formula);
            let after = format!(" {} with {claim}", self.variable(y));
            return Ok(Noun {
                is: format!("satisfies {claim}"),
                ..noun("an", "", &after)
            });
        };
        let spoken = legend::Noun::new(Some(&formula), &variable).some();
        let article = spoken.split(' ').next().unwrap_or("a");
        let name = self.mark(match &formula.unsigned().syntax {
            Syntax::Call(def, _) => Phrase::Named(def.clone()),
            _ => Phrase::Relation(name),
        });
        Ok(match is_positive {
            true => noun(article, &format!("{name}-"), ""),
            false => noun(article, &format!("non-{name} "), ""),
        })
    }
}
