//! Parse trees to recipes for structures. Building is left to the session, since a recipe may hold
//! a formula.

use std::sync::Arc;

use super::family::Member;
use super::grammar::{self, Pair, Rule, children, parts};
use super::subscripts::braced_length;
use super::{Reader, script, words};
use crate::base::{Fault, Result, Span};
use crate::logic::{Def, Name, names};
use crate::structure::elements::Roll;
use crate::structure::generators::{Generator, Literal};
use crate::structure::{Element, Relation, Structure};

pub enum Recipe {
    /// A structure that has a name where the recipe was read.
    Known(Arc<Structure>),
    Member(Member, Span),
    Literal(Structure),
    /// A generator, or `load`.
    Call(Name, Vec<Argument>, Span),
    /// So many copies of each part.
    Union(Vec<(u64, Recipe)>, Span),
    /// More tuples.
    Extended(Box<Recipe>, Vec<Tuples>),
    /// A relation that a formula defines.
    Defined(Box<Recipe>, Def, Span),
}

pub struct Argument {
    /// The `L` of `L: "labels.txt"`.
    pub label: Option<Name>,
    /// `None` for a name alone, which is then the label.
    pub value: Option<Literal>,
    /// A string as it was typed, since a path has escapes of its own.
    pub string: Option<String>,
    pub span: Span,
}

/// `E: (a,b), (b,c)`
pub struct Tuples {
    pub name: Name,
    pub span: Span,
    pub arity: usize,
    entries: Vec<Mention>,
}

/// The name of an element, or a string, without its quotes.
struct Mention {
    text: String,
    span: Span,
}

impl Tuples {
    /// `base` with these tuples as well.
    pub fn add_to(&self, base: Structure) -> Result<Structure> {
        let known = base.relation(&self.name);
        let arity = known.map_or(self.arity, Relation::arity);
        if self.arity != 0 && self.arity != arity {
            let message = format!(
                "`{}` has arity {arity} in this structure, not {}",
                self.name, self.arity
            );
            return Err(Fault::Arity.error(message).at(self.span.clone()));
        }
        let mut entries = known.map(Relation::entries).unwrap_or_default();
        for Mention { text, span } in &self.entries {
            let element = base.elements.get(text);
            entries.push(element.map_err(|error| error.at(span.clone()))?);
        }
        Ok(base.with(&self.name, arity, entries))
    }
}

impl<'a> Reader<'a> {
    /// Whether the text starts as only a structure can.
    pub(super) fn is_structure(&self) -> bool {
        let mut code = script::code(self.text).skip_while(|&(_, c)| c.is_whitespace() || c == '(');
        let Some((start, first)) = code.next() else {
            return false;
        };
        if !names::is_name_start(first) && first != '@' {
            return first == '{' || first.is_ascii_digit();
        }
        let second = start + first.len_utf8();
        let end = self.text[second..]
            .find(|c| !names::is_name_part(c))
            .map_or(self.text.len(), |length| second + length);
        let subscript =
            braced_length(&self.text[end..]).filter(|_| self.text[..end].ends_with(['_', '@']));
        let end = end + subscript.unwrap_or(0);
        let mut after = script::code(&self.text[end..])
            .map(|(_, c)| c)
            .filter(|c| !c.is_whitespace());
        match (&self.text[start..end], after.next()) {
            ("graph" | "digraph", Some('{')) | (_, Some('+' | '⊎')) => true,
            (word, _) if names::KEYWORDS.contains(&word) => false,
            (word, Some('*' | '×' | '·' | '^' | '-')) => self.scope.number(word).is_some(),
            (_, Some('(')) if first == '@' => false,
            (word, Some('(')) if self.takes_a_number(word, &self.text[end..]) => true,
            // A generator takes numbers and strings, and an atom takes variables.
            (word, Some('(')) => match after.next() {
                Some(c) if names::is_name_start(c) => {
                    word == "load" && after.find(|&c| !names::is_name_part(c)) == Some(':')
                }
                // `E(0,1)` is more likely a wrong atom than a wrong generator.
                next => {
                    word.chars().count() > 2 && matches!(next, Some('0'..='9' | '"' | '-' | ')'))
                }
            },
            (_, Some('w')) => {
                let rest = self.text[end..].trim_start().strip_prefix("with");
                rest.is_some_and(|rest| !rest.starts_with(names::is_name_part))
            }
            (word, None | Some(')')) => self.names_a_structure(word),
            _ => false,
        }
    }

    fn names_a_structure(&self, written: &str) -> bool {
        let is_sound = script::check_brackets(written, 0).is_ok();
        let resolved = is_sound.then(|| self.numbers().resolve(written).ok());
        resolved.flatten().is_some_and(|resolved| {
            let member = self.scope.member(&resolved.name);
            let is_member = member.is_some_and(|member| member.family.of_structures);
            self.scope.has_structure(&resolved.name)
                || (is_member && self.scope.formula(&resolved.name).is_none())
        })
    }

    /// Whether `word` is a generator, and its `arguments` start with a number parameter.
    fn takes_a_number(&self, word: &str, arguments: &str) -> bool {
        let inner = arguments.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
        let first = inner.split(|c| !names::is_name_part(c)).next();
        Generator::find(word).is_some() && first.and_then(|name| self.scope.number(name)).is_some()
    }

    pub fn structure(&self) -> Result<Recipe> {
        self.recipe(self.first(Rule::whole_structure)?)
    }

    fn recipe(&self, pair: Pair<'a>) -> Result<Recipe> {
        let span = self.span(&pair);
        match pair.as_rule() {
            Rule::structure => {
                let mut parts = parts(pair);
                let mut recipe = self.recipe(parts.next().expect("a structure has a sum"))?;
                for (i, addition) in parts.enumerate() {
                    if i == super::max_nesting() {
                        let error = Fault::Limit.error("there are too many `with`s");
                        return Err(error.at(self.span(&addition)));
                    }
                    recipe = self.addition(recipe, addition)?;
                }
                Ok(recipe)
            }
            Rule::sum => {
                let mut terms = parts(pair)
                    .map(|product| self.product(product))
                    .collect::<Result<Vec<_>>>()?;
                Ok(if let [(1, _)] = terms[..] {
                    terms.remove(0).1
                } else {
                    Recipe::Union(terms, span)
                })
            }
            Rule::literal => self.literal(pair).map(Recipe::Literal),
            Rule::graph => self.graph(pair).map(Recipe::Literal),
            Rule::call => {
                let mut parts = parts(pair);
                let name = grammar::name(&parts.next().expect("a call has a name"));
                Ok(Recipe::Call(
                    name,
                    parts
                        .map(|argument| self.argument(argument))
                        .collect::<Result<_>>()?,
                    span,
                ))
            }
            _ => self.named(self.resolved(&pair, &self.numbers())?.name, span),
        }
    }

    fn named(&self, name: Name, span: Span) -> Result<Recipe> {
        if let Some(structure) = self.scope.structure(&name) {
            return Ok(Recipe::Known(structure));
        }
        match self.scope.member(&name) {
            Some(member) => Ok(Recipe::Member(member, span)),
            None => Err(super::unknown(&name, "structure", self.scope).at(span)),
        }
    }

    fn product(&self, pair: Pair<'a>) -> Result<(u64, Recipe)> {
        let mut parts: Vec<_> = parts(pair).collect();
        let recipe = self.recipe(parts.pop().expect("a product ends in a structure"))?;
        let mut copies = 1u64;
        for factor in &parts {
            copies = copies.saturating_mul(self.amount_at(factor, &self.numbers())?);
        }
        Ok((copies, recipe))
    }

    fn argument(&self, pair: Pair) -> Result<Argument> {
        let mut argument = Argument {
            label: None,
            value: None,
            string: None,
            span: self.span(&pair),
        };
        let is_label = |word| names::is_name(word) && self.scope.number(word).is_none();
        for part in parts(pair) {
            match part.as_rule() {
                Rule::name => argument.label = Some(grammar::name(&part)),
                Rule::amount if argument.label.is_none() && is_label(part.as_str()) => {
                    argument.label = Some(part.as_str().into())
                }
                // A seed may be any 64-bit number.
                Rule::amount => {
                    let seed = part.as_str().parse();
                    let value = seed.or_else(|_| self.amount_at(&part, &self.numbers()))?;
                    argument.value = Some(Literal::Number(value))
                }
                _ => {
                    argument.value = Some(Literal::Text(self.entry(&part)?.text));
                    argument.string = Some(part.as_str().into());
                }
            }
        }
        Ok(argument)
    }

    fn addition(&self, base: Recipe, pair: Pair<'a>) -> Result<Recipe> {
        let span = self.span(&pair);
        if pair.as_rule() == Rule::literal {
            let lists = parts(pair).map(|part| match part.as_rule() {
                Rule::relation => self.tuples(part),
                _ => Err(Fault::Syntax
                    .error("`with` adds tuples, as in `{ L: 0, 3 }`; `+` adds elements")
                    .at(self.span(&part))),
            });
            return Ok(Recipe::Extended(
                Box::new(base),
                lists.collect::<Result<_>>()?,
            ));
        }
        let [head, formula] = children(pair);
        let head = self.head(head, &self.numbers())?;
        if head.parameters.is_none() {
            return Err(Fault::Syntax
                .error(format!(
                    "a relation needs its places: `{}(x) := …`",
                    head.name
                ))
                .at(head.span));
        }
        Ok(Recipe::Defined(
            Box::new(base),
            self.definition(&head, formula)?,
            span,
        ))
    }

    fn entry(&self, pair: &Pair) -> Result<Mention> {
        let span = self.span(pair);
        let text = words::unquote(pair.as_str()).map_err(|error| error.at(span.clone()))?;
        Ok(Mention { text, span })
    }

    fn tuples(&self, pair: Pair) -> Result<Tuples> {
        let mut parts = parts(pair);
        let name = parts.next().expect("a relation has a name");
        let mut tuples = Tuples {
            name: self.relation_name(&name, &self.numbers())?,
            span: self.span(&name),
            arity: 0,
            entries: Vec::new(),
        };
        for tuple in parts {
            let span = self.span(&tuple);
            let before = tuples.entries.len();
            for element in grammar::parts(tuple) {
                tuples.entries.push(self.entry(&element)?);
            }
            let arity = tuples.entries.len() - before;
            if before > 0 && arity != tuples.arity {
                let message = format!(
                    "`{}` has arity {} in its first tuple, but {arity} here",
                    tuples.name, tuples.arity
                );
                return Err(Fault::Arity.error(message).at(span));
            }
            tuples.arity = arity;
        }
        Ok(tuples)
    }

    fn literal(&self, pair: Pair) -> Result<Structure> {
        let span = self.span(&pair);
        let mut roll = Roll::default();
        let mut relations = Vec::new();
        for part in parts(pair) {
            if part.as_rule() == Rule::relation {
                relations.push(self.tuples(part)?);
                continue;
            }
            for element in parts(part) {
                let Mention { text: name, span } = self.entry(&element)?;
                if roll.find(&name).is_some() {
                    return Err(Fault::Name
                        .error(format!("the element `{name}` is listed twice"))
                        .at(span));
                }
                roll.enter(&name);
            }
        }
        if roll.len() == 0 {
            for mention in relations.iter().flat_map(|tuples| &tuples.entries) {
                roll.enter(&mention.text);
            }
        }
        relations
            .iter()
            .try_fold(self.universe(roll, span)?, |structure, tuples| {
                tuples.add_to(structure)
            })
    }

    fn graph(&self, pair: Pair) -> Result<Structure> {
        let span = self.span(&pair);
        let mut parts = parts(pair);
        let symmetric = parts
            .next()
            .is_some_and(|keyword| keyword.as_str() == "graph");
        let mut roll = Roll::default();
        let mut entries = Vec::<Element>::new();
        for walk in parts {
            let mut last = None;
            for step in grammar::parts(walk) {
                if step.as_rule() == Rule::element {
                    let next = roll.enter(&self.entry(&step)?.text);
                    if let Some(last) = last.replace(next) {
                        entries.extend([last, next]);
                    }
                } else if symmetric != (step.as_rule() == Rule::edge) {
                    return Err(Fault::Syntax
                        .error("a `graph` has edges `a-b`, and a `digraph` has arcs `a->b`")
                        .at(self.span(&step)));
                }
            }
        }
        let universe = self.universe(roll, span)?;
        let edges = Relation::pairs(universe.size(), &entries, symmetric);
        Ok(universe.with_relation("E", edges))
    }

    fn universe(&self, roll: Roll, span: Span) -> Result<Structure> {
        crate::structure::make_room(roll.len() as u64, 0, self.budget)
            .map_err(|error| error.at(span))?;
        Ok(Structure::new(roll.finish()))
    }
}
