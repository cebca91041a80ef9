//! Parse trees to formulas: precedence, the reach of quantifiers, and the meaning of names.

mod atoms;

use std::iter::Peekable;

use super::arities::Arities;
use super::family::Member;
use super::grammar::{self, Pair, Rule, children, parts};
use super::indices::{self, Index};
use super::numbers::{self, Numbers};
use super::tuning::MAX_COPIES;
use super::{Reader, max_nesting, preamble, too_deep};
use crate::base::budget::Meter;
use crate::base::{Fault, Map, Result, Span, text};
use crate::logic::{Ball, Def, Formula, Name, Quantifier};

/// The left side of `:=`.
#[derive(Clone)]
pub(super) struct Head {
    pub name: Name,
    pub parameters: Option<Vec<Name>>,
    pub span: Span,
}

/// A name defined after `where`. It is read when first used, so the order of such names does not
/// matter.
enum Local<'a> {
    Unread(Head, Pair<'a>),
    Reading,
    Read(Def),
}

struct FormulaBuilder<'a> {
    reader: Reader<'a>,
    meter: Meter,
    /// The enclosing `where` clauses, outermost first.
    locals: Vec<Map<Name, Local<'a>>>,
    arities: Arities<'a>,
    /// The relations that the preamble declares, by the names that they are written with.
    spellings: Map<&'a str, String>,
    /// The binders around the current place, and the first free use of each variable.
    bound: Map<Name, usize>,
    free: Map<Name, Span>,
    /// The parameters of the definition that is being read.
    listed: Vec<Name>,
    numbers: Numbers<'a>,
    /// How much big connectives and rows have written out.
    copies: u64,
    depth: usize,
}

type Items<'a> = Peekable<std::vec::IntoIter<Pair<'a>>>;

impl<'a> Reader<'a> {
    /// A formula, under the given name. A name alone gives the same formula, with the same
    /// parameters.
    pub fn formula(&self, name: &str) -> Result<Def> {
        if let Some(def) = self.scope.formula(self.text.trim()) {
            return def.with_body(name, def.body.clone());
        }
        if let Some(member) = self.sole_member()?
            && let Some(def) = self.member_formula(&member, self.whole())?
        {
            return def.with_body(name, def.body.clone());
        }
        let head = Head {
            name: name.into(),
            parameters: None,
            span: self.whole(),
        };
        self.definition(&head, self.first(Rule::whole_formula)?)
    }

    /// The member of a family that the whole text names, if it names one.
    pub fn sole_member(&self) -> Result<Option<Member>> {
        let name = self.name()?;
        Ok(name.and_then(|name| {
            let member = self.scope.member(&name)?;
            let is_ordinary =
                self.scope.formula(&name).is_some() && !self.scope.claims_names(&member.family);
            (!is_ordinary).then_some(member)
        }))
    }

    pub(super) fn head(&self, pair: Pair, numbers: &Numbers) -> Result<Head> {
        let span = self.span(&pair);
        let mut parts = parts(pair);
        let name = parts.next().expect("a head has a name");
        let name = self.resolved(&name, numbers)?.name;
        let row = self.rows(parts.flat_map(grammar::parts), numbers)?;
        let parameters = (!row.is_empty()).then(|| row.into_iter().map(|v| v.name).collect());
        Ok(Head {
            name,
            parameters,
            span,
        })
    }

    /// A name, or `<`.
    pub(super) fn relation_name(&self, pair: &Pair, numbers: &Numbers) -> Result<Name> {
        match pair.as_rule() {
            Rule::less => Ok("<".into()),
            _ => Ok(self.resolved(pair, numbers)?.name),
        }
    }

    pub(super) fn definition(&self, head: &Head, formula: Pair<'a>) -> Result<Def> {
        let spellings = self.preamble.lines().filter_map(preamble::spelling);
        FormulaBuilder {
            spellings: spellings.map(|own| (own.written, own.meant)).collect(),
            reader: *self,
            meter: self.budget.meter(),
            locals: Vec::new(),
            arities: Arities::default(),
            bound: Map::default(),
            free: Map::default(),
            listed: Vec::new(),
            numbers: self.numbers(),
            copies: 0,
            depth: 0,
        }
        .define(head, formula)
    }
}

/// Whether the operand of an undotted quantifier only looks like `x E y`, as in `forall x y z f`.
fn hides_a_block(operand: &Pair, block: &[Name]) -> bool {
    let names: Vec<_> = parts(operand.clone()).collect();
    let is_other = |name: &Pair| {
        name.as_rule() == Rule::name
            && !name.as_str().contains('_')
            && !block.contains(&grammar::name(name))
    };
    operand.as_rule() == Rule::atom && names.len() == 3 && names.iter().all(is_other)
}

impl<'a> FormulaBuilder<'a> {
    fn define(&mut self, head: &Head, pair: Pair<'a>) -> Result<Def> {
        let outer_bound = std::mem::take(&mut self.bound);
        let outer_free = std::mem::take(&mut self.free);
        let listed = head.parameters.clone().unwrap_or_default();
        let outer_listed = std::mem::replace(&mut self.listed, listed);
        let body = if pair.as_rule() == Rule::chain {
            self.chain(pair)?
        } else {
            self.formula(pair)?
        };
        if let Some(listed) = &head.parameters
            && let Some(unlisted) = body.free().iter().find(|v| !listed.contains(v))
        {
            let name = &head.name;
            let all = text::joined(listed.iter().chain([unlisted]), ",");
            let error = Fault::Name.error(format!(
                "`{unlisted}` is free, but is not a parameter of `{name}`"
            ));
            let place = self.free.get(unlisted).unwrap_or(&head.span).clone();
            return Err(error.at(place).help(format!(
                "bind it with a quantifier, or define `{name}({all})`"
            )));
        }
        self.bound = outer_bound;
        self.free = outer_free;
        self.listed = outer_listed;
        Def::new(&head.name, head.parameters.clone(), body)
            .map_err(|error| error.at(head.span.clone()))
    }

    fn formula(&mut self, pair: Pair<'a>) -> Result<Formula> {
        let mut parts = parts(pair).peekable();
        let chain = parts.next().expect("a formula has a chain");
        if parts.peek().is_none() {
            return self.chain(chain);
        }
        let mut clause = Map::default();
        let mut order = Vec::new();
        for local in parts {
            let [head, body] = children(local);
            let head = self.reader.head(head, &self.numbers)?;
            order.push((head.name.clone(), head.span.clone()));
            if clause
                .insert(head.name.clone(), Local::Unread(head.clone(), body))
                .is_some()
            {
                return Err(Fault::Name
                    .error(format!("`{}` is defined twice after `where`", head.name))
                    .at(head.span));
            }
        }
        self.locals.push(clause);
        for (name, span) in order {
            self.lookup(&name, span)?;
        }
        let formula = self.chain(chain)?;
        self.locals.pop();
        Ok(formula)
    }

    fn lookup(&mut self, name: &Name, span: Span) -> Result<Option<Def>> {
        let Some(level) = self
            .locals
            .iter()
            .rposition(|clause| clause.contains_key(name))
        else {
            return Ok(self.reader.scope.formula(name));
        };
        let def = match self.locals[level].insert(name.clone(), Local::Reading) {
            Some(Local::Read(def)) => def,
            Some(Local::Unread(head, body)) => {
                let inner = self.locals.split_off(level + 1);
                let def = self.nested(1, span, |builder| builder.define(&head, body))?;
                self.locals.extend(inner);
                def
            }
            _ => {
                return Err(Fault::Name
                    .error(format!("`{name}` is defined in terms of itself"))
                    .at(span));
            }
        };
        self.locals[level].insert(name.clone(), Local::Read(def.clone()));
        Ok(Some(def))
    }

    fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.depth += levels;
        if self.depth > max_nesting() {
            return Err(too_deep().at(span));
        }
        let result = read(self);
        self.depth -= levels;
        result
    }

    fn chain(&mut self, pair: Pair<'a>) -> Result<Formula> {
        self.arrows(
            Rule::iff,
            &mut parts(pair).collect::<Vec<_>>().into_iter().peekable(),
        )
    }

    /// Reads a run of `↔` or of `→`, grouped to the right.
    fn arrows(&mut self, arrow: Rule, items: &mut Items<'a>) -> Result<Formula> {
        let left = if arrow == Rule::iff {
            self.arrows(Rule::implies, items)?
        } else {
            self.junction(Rule::or, items)?
        };
        let Some(operator) = items.next_if(|item| item.as_rule() == arrow) else {
            return Ok(left);
        };
        let right = self.nested(1, self.reader.span(&operator), |builder| {
            builder.arrows(arrow, items)
        })?;
        Ok(if arrow == Rule::iff {
            left.iff(right)
        } else {
            left.implies(right)
        })
    }

    /// Reads a run of `∨` or of `∧`, which is flat.
    fn junction(&mut self, operator: Rule, items: &mut Items<'a>) -> Result<Formula> {
        let mut operands = Vec::new();
        while operands.is_empty() || items.next_if(|item| item.as_rule() == operator).is_some() {
            operands.push(if operator == Rule::or {
                self.junction(Rule::and, items)?
            } else {
                self.operand(items)?
            });
        }
        Ok(if operator == Rule::or {
            Formula::or(operands)
        } else {
            Formula::and(operands)
        })
    }

    fn operand(&mut self, items: &mut Items<'a>) -> Result<Formula> {
        self.meter.step()?;
        let item = items.next().expect("an operand follows each operator");
        let span = self.reader.span(&item);
        self.copy(u64::from(!self.numbers.indices.is_empty()), &span)?;
        match item.as_rule() {
            Rule::big => self.big(item, items),
            Rule::not => Ok(!self.nested(1, span, |builder| builder.operand(items))?),
            Rule::quantifier => self.quantifier(item, items),
            Rule::formula => self.formula(item),
            Rule::distance => self.distance(item),
            Rule::atom => self.atom(item),
            Rule::literally => {
                let written = item.as_str().trim_end();
                let [quoted, list] = children(item);
                let [name] = children(quoted);
                let arguments = self.variable_list(list)?;
                let name = self.reader.relation_name(&name, &self.numbers)?;
                self.relation(name, arguments, written, &span)
            }
            rule => Ok(Formula::truth(rule == Rule::top)),
        }
    }

    /// Counts what is written out beyond the text.
    fn copy(&mut self, count: u64, span: &Span) -> Result<()> {
        self.copies += count;
        if self.copies <= MAX_COPIES {
            return Ok(());
        }
        let message = format!("written out, this has more than the limit of {MAX_COPIES} parts");
        Err(Fault::Limit.error(message).at(span.clone()))
    }

    /// `and i in 1..k. φ` is the conjunction of φ, read once for each i.
    fn big(&mut self, pair: Pair<'a>, items: &mut Items<'a>) -> Result<Formula> {
        let span = self.reader.span(&pair);
        let body = indices::body(&pair, items);
        let [connective, runs] = children(pair);
        let indices = indices::indices(runs).map_err(|error| error.at(span.clone()))?;
        let mut operands = Vec::new();
        self.repeat(&indices, &body, &span, &mut operands)?;
        for index in indices {
            if !self.numbers.ended.contains(&index.name) {
                self.numbers.ended.push(index.name);
            }
        }
        Ok(match connective.as_rule() {
            Rule::big_and => Formula::and(operands),
            _ => Formula::or(operands),
        })
    }

    fn repeat(
        &mut self,
        indices: &[Index],
        body: &[Pair<'a>],
        span: &Span,
        operands: &mut Vec<Formula>,
    ) -> Result<()> {
        let Some((index, inner)) = indices.split_first() else {
            let mut items = Vec::from(body).into_iter().peekable();
            operands.push(self.arrows(Rule::iff, &mut items)?);
            return Ok(());
        };
        let range = index.range(&self.numbers);
        let range = range.map_err(|error| error.at(span.clone()))?;
        self.copy(numbers::length(&range), span)?;
        for value in range {
            self.meter.step()?;
            self.numbers.indices.push((index.name.clone(), value));
            self.nested(2, span.clone(), |builder| {
                builder.repeat(inner, body, span, operands)
            })?;
            self.numbers.indices.pop();
        }
        Ok(())
    }

    fn quantifier(&mut self, pair: Pair<'a>, items: &mut Items<'a>) -> Result<Formula> {
        let span = self.reader.span(&pair);
        let mut quantifier = Quantifier::Exists;
        let mut block = Vec::new();
        let mut ball = None;
        let mut dotted = false;
        for part in parts(pair) {
            match part.as_rule() {
                Rule::forall | Rule::exists if !block.is_empty() => {
                    if (part.as_rule() == Rule::forall) != (quantifier == Quantifier::Forall) {
                        let error = Fault::Syntax.error("the dots join two different quantifiers");
                        return Err(error.at(span));
                    }
                }
                Rule::forall => quantifier = Quantifier::Forall,
                Rule::unique => quantifier = Quantifier::Exactly(1),
                Rule::bound => {
                    let [test, number] = children(part);
                    let (rule, k) = self.bound_of(&test, &number)?;
                    quantifier = match rule {
                        Rule::equal => Quantifier::Exactly(k),
                        Rule::at_most => Quantifier::AtMost(k),
                        Rule::at_least => Quantifier::AtLeast(k),
                        _ => Quantifier::AtLeast(k + 1),
                    };
                }
                Rule::name | Rule::ellipsis => block.push(part),
                Rule::ball => {
                    let [_, radius, centre] = children(part);
                    let [centre] = self.variables(centre, "a ball has one centre")?;
                    ball = Some(Ball {
                        centre,
                        radius: self.reader.amount_at(&radius, &self.numbers)?,
                    });
                }
                rule => dotted |= rule == Rule::dot,
            }
        }
        let block: Vec<Name> = self
            .rows(block, &span)?
            .into_iter()
            .map(|v| v.name)
            .collect();
        if !dotted && items.peek().is_some_and(|next| hides_a_block(next, &block)) {
            let error = Fault::Syntax.error("a quantifier with several variables needs its dot");
            return Err(error.at(span).help("write it as in `forall x y z. …`"));
        }
        if block.len() != 1 && !matches!(quantifier, Quantifier::Forall | Quantifier::Exists) {
            return Err(Fault::Syntax
                .error("a counting quantifier binds one variable")
                .at(span));
        }
        for variable in &block {
            *self.bound.entry(variable.clone()).or_default() += 1;
        }
        let body = self.nested(1, span.clone(), |builder| {
            if dotted {
                builder.arrows(Rule::iff, items)
            } else {
                builder.operand(items)
            }
        })?;
        for variable in &block {
            *self.bound.entry(variable.clone()).or_default() -= 1;
        }
        body.quantified_block(quantifier, &block, ball)
            .map_err(|error| error.at(span))
    }

    /// A comparison with a number, with `< k` turned into `≤ k-1`.
    fn bound_of(&self, test: &Pair, number: &Pair) -> Result<(Rule, u64)> {
        match (
            test.as_rule(),
            self.reader.amount_at(number, &self.numbers)?,
        ) {
            (Rule::less, 0) => Err(Fault::Input
                .error("nothing is less than 0")
                .at(self.reader.span(number))),
            (Rule::less, k) => Ok((Rule::at_most, k - 1)),
            other => Ok(other),
        }
    }
}
