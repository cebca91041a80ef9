//! Puts the short names of types into the formulas that a statement shows.
//!
//! A type-formula always has the long name of its type. So digests and exported files do not depend
//! on the order in which a session met its types, and only what is shown is respelt.

use super::context::Context;
use super::outcome::{Effect, Outcome};
use crate::base::{Error, Result, Set};
use crate::logic::{Name, names};
use crate::outcome::Block;
use crate::outcome::paragraph::Run;
use crate::print::layout::{COMMENT, Math, Role, Token};
use crate::types::NAME_LENGTH;

/// `result` as it is shown, with the effects that name its types.
pub fn finish(context: &Context, statement: &str, result: Result<Outcome>) -> Result<Outcome> {
    let mut speller = Speller {
        context,
        statement,
        used: Set::default(),
        defined: Set::default(),
    };
    let mut outcome = result.map_err(|error| speller.error(error))?;
    // These show statements as they were typed, or the results of another session.
    let replaces = |effect: &Effect| matches!(effect, Effect::Replace(_));
    if speller.has_types() && !outcome.is_aside && !outcome.effects.iter().any(replaces) {
        for math in outcome.blocks.iter_mut().flat_map(formulas) {
            speller.survey(math);
        }
        for block in &mut outcome.blocks {
            speller.block(block);
        }
    }
    let bindings = context.naming.take().into_bindings().into_iter();
    let effects = bindings.map(|(name, value)| Effect::Bind(name, Some(value)));
    outcome.effects.splice(..0, effects);
    Ok(outcome)
}

fn formulas(block: &mut Block) -> Vec<&mut Math> {
    match block {
        Block::Math(math, _) => vec![math],
        Block::Proof(steps) => steps.iter_mut().map(|step| &mut step.formula).collect(),
        Block::Paragraph(paragraph) => {
            let formulas = paragraph.runs.iter_mut().filter_map(|run| match run {
                Run::Inline(math) | Run::Display(math) => Some(math),
                Run::Words(_) => None,
            });
            formulas.collect()
        }
        _ => Vec::new(),
    }
}

struct Speller<'a> {
    context: &'a Context<'a>,
    statement: &'a str,
    /// The relations and definitions in the formulas that are shown.
    used: Set<Name>,
    /// Those of them that stand before a `:=`.
    defined: Set<Name>,
}

impl Speller<'_> {
    fn has_types(&self) -> bool {
        self.context.state.numbering().next() > 1 || !self.context.naming.borrow().is_empty()
    }

    fn number(&self, word: &str) -> Option<u64> {
        let word = Some(word).filter(|word| word.len() == NAME_LENGTH)?;
        let naming = self.context.naming.borrow();
        naming.number(self.context.state, word)
    }

    fn survey(&mut self, math: &Math) {
        let mut latest = None;
        for token in &math.tokens {
            match token {
                Token::Word(Role::Definition | Role::Relation, word) => {
                    latest = Some(word);
                    self.used.insert(word.clone());
                }
                Token::Word(_, word) if &**word == ":=" => self.defined.extend(latest.cloned()),
                _ => {}
            }
        }
    }

    /// How the name of a definition is shown, if that is different.
    ///
    /// No formula may define `@3`. So a conversion's own wording of that type is `type3`, and the
    /// helpers that the paper's route makes for it are `γ_type3` and `type3_alone`.
    fn spelling(&self, word: &str) -> Option<Name> {
        let rest = word.strip_prefix("γ_").unwrap_or(word);
        let start = &word[..word.len() - rest.len()];
        let (long, end) = rest.split_at_checked(NAME_LENGTH)?;
        let number = self.number(long)?;
        if word == long && !self.defined.contains(word) {
            return Some(names::short(number));
        }
        let is_counted = end.starts_with(|c: char| c.is_ascii_digit());
        let joint = if is_counted { "__" } else { "" };
        let spelt: Name = format!("{start}type{number}{joint}{end}").into();
        let is_named = word != long && self.context.state.get(word).is_some();
        let is_users = is_named || self.statement.contains(word);
        let is_local = self.used.contains(word) && !is_users;
        (is_local && !self.used.contains(&spelt)).then_some(spelt)
    }

    /// What the user typed is quoted as it was typed.
    fn error(&self, error: Error) -> Error {
        error.reworded(|words| self.respelt(words, |word, _| !self.statement.contains(word)))
    }

    fn block(&self, block: &mut Block) {
        for math in formulas(block) {
            self.math(math);
        }
        match block {
            Block::Text(_, text) | Block::Code(text) | Block::Picture(_, text) => self.mixed(text),
            Block::Table(_, rows) => {
                for cell in rows.iter_mut().flatten() {
                    self.mixed(&mut cell.words);
                }
            }
            Block::Proof(steps) => {
                for step in steps {
                    step.reason = self.respelt(&step.reason, |_, _| true);
                }
            }
            Block::Paragraph(paragraph) => {
                for run in &mut paragraph.runs {
                    if let Run::Words(words) = run {
                        *words = self.respelt(words, |_, _| true);
                    }
                }
            }
            _ => {}
        }
    }

    /// In a text that may name files and elements too, only some uses are surely of a formula.
    fn mixed(&self, text: &mut String) {
        let is_use = |after: &str| {
            ["(", ")", "-element"]
                .iter()
                .any(|own| after.starts_with(own))
        };
        *text = self.respelt(text, |_, after| is_use(after));
    }

    /// `is_meant` gets a name, and the text after it.
    fn respelt(&self, text: &str, is_meant: impl Fn(&str, &str) -> bool) -> String {
        let mut respelt = String::with_capacity(text.len());
        let mut rest = text;
        for piece in text.split_inclusive(|c| !names::is_name_part(c)) {
            let word = piece.trim_end_matches(|c| !names::is_name_part(c));
            let spelt = self.spelling(word);
            let spelt = spelt.filter(|_| is_meant(word, &rest[word.len()..]));
            respelt.extend([spelt.as_deref().unwrap_or(word), &piece[word.len()..]]);
            rest = &rest[piece.len()..];
        }
        respelt
    }

    fn math(&self, math: &mut Math) {
        let mut in_comment = false;
        for token in &mut math.tokens {
            match token {
                Token::Word(Role::Definition, word) if let Some(spelt) = self.spelling(word) => {
                    *word = spelt;
                }
                Token::Word(Role::Punctuation, word) => in_comment = &**word == COMMENT,
                Token::Word(Role::Element, word) if in_comment => {
                    *word = self.respelt(word, |_, _| true).into();
                }
                _ => {}
            }
        }
    }
}
