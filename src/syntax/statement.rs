//! Tells definitions, formulas and structures apart, and reads signatures.

use super::grammar::{self, Pair, Rule};
use super::tuning::MAX_ARITY;
use super::{Reader, Recipe, script};
use crate::base::{Fault, Result};
use crate::logic::{Def, Name, Signature};

/// A statement that is not a command.
pub enum Expression {
    Formula(Def),
    Structure(Recipe),
}

impl<'a> Reader<'a> {
    /// The head of a definition, and a reader for what follows it.
    pub(super) fn opening(&self) -> Option<(Pair<'a>, Reader<'a>)> {
        // A subscript nests, so the head is sought only as far as the brackets are sound.
        let fault = script::check_brackets(self.text, 0).err();
        let sound = fault.and_then(|error| error.span.clone());
        let sound = sound.map_or(self.text, |span| &self.text[..span.start]);
        let head = grammar::parse(Rule::opening, sound, self.offset)
            .ok()?
            .next()?;
        let end = head.as_span().end();
        let body = Reader {
            text: &self.text[end..],
            offset: self.offset + end,
            ..*self
        };
        Some((head, body))
    }

    /// Reads `name := …`, or a formula or structure alone. The name is `None` in that case.
    pub fn statement(&self) -> Result<(Option<Name>, Expression)> {
        let Some((head, body)) = self.opening() else {
            self.reject_bad_head()?;
            return Ok((None, self.expression("it")?));
        };
        let head = self.head(head, &self.numbers())?;
        let expression = match head.parameters {
            None => body.expression(&head.name)?,
            Some(_) if body.is_structure() => {
                return Err(Fault::Syntax
                    .error("a structure takes no parameters")
                    .at(head.span));
            }
            Some(_) => {
                Expression::Formula(body.definition(&head, body.first(Rule::whole_formula)?)?)
            }
        };
        Ok((Some(head.name), expression))
    }

    /// Explains a statement that has a `:=` of its own, but not after a name and its parameters.
    fn reject_bad_head(&self) -> Result<()> {
        let Some(end) = script::code(self.text)
            .find(|&(i, _)| self.text[i..].starts_with(":="))
            .map(|(i, _)| i)
        else {
            return Ok(());
        };
        let head = super::preamble::split(&self.text[..end]).1.trim();
        let name = head.split('(').next().unwrap_or_default().trim();
        if crate::logic::names::KEYWORDS.contains(&name) {
            let error = Fault::Name.error(format!("`{name}` is a keyword, and cannot be defined"));
            return Err(error.at(self.offset..self.offset + end));
        }
        if name.starts_with('@') && !head.contains("where") && !head.contains("with") {
            let message = format!("`{name}` cannot be defined, as names with `@` belong to types");
            return Err(Fault::Name
                .error(message)
                .at(self.offset..self.offset + end));
        }
        if head.contains("where") || head.contains("with") {
            Ok(())
        } else {
            self.parse(Rule::opening).map(drop)
        }
    }

    /// A structure or a formula, whichever the text is. A formula gets the given name.
    pub fn expression(&self, name: &str) -> Result<Expression> {
        if self.is_structure() {
            self.structure().map(Expression::Structure)
        } else {
            self.formula(name).map(Expression::Formula)
        }
    }

    pub fn signature(&self) -> Result<Signature> {
        let mut signature = Signature::default();
        for symbol in self
            .parse(Rule::whole_signature)?
            .filter(|pair| pair.as_rule() == Rule::symbol)
        {
            let span = self.span(&symbol);
            let [name, arity] = grammar::children(symbol);
            match self.number(&arity)? {
                0 => {
                    return Err(Fault::Arity
                        .error("a relation has at least one place")
                        .at(span));
                }
                arity if arity > MAX_ARITY => {
                    return Err(Fault::Limit
                        .error(format!("the arity is over the limit of {MAX_ARITY}"))
                        .at(span));
                }
                arity => signature
                    .add(&self.relation_name(&name, &self.numbers())?, arity as usize)
                    .map_err(|error| error.at(span))?,
            }
        }
        Ok(signature)
    }
}
