//! The leaves of a formula: its variables, and what an applied name stands for.

use super::FormulaBuilder;
use crate::base::{Fault, Result, Span, text};
use crate::logic::{Formula, Name, Syntax};
use crate::syntax::grammar::{self, Pair, Rule, children, parts};
use crate::syntax::scope::unnumbered;
use crate::syntax::subscripts::{Placed, Resolved};
use crate::syntax::unknown;

impl<'a> FormulaBuilder<'a> {
    pub(super) fn is_bound(&self, variable: &Name) -> bool {
        self.bound.get(variable).is_some_and(|&binders| binders > 0)
    }

    pub(super) fn variable(&mut self, name: Name, span: Span) -> Result<Name> {
        if self.is_bound(&name) {
            return Ok(name);
        }
        if self.numbers.indices.iter().any(|(index, _)| *index == name) {
            let message = format!("`{name}` is a number here, but a variable is needed");
            let help = format!("a variable may have it as a subscript: `x_{{{name}}}`");
            return Err(Fault::Name.error(message).at(span).help(help));
        }
        self.free.entry(name.clone()).or_insert(span);
        Ok(name)
    }

    pub(super) fn one_variable(&mut self, pair: &Pair) -> Result<Name> {
        let name = self.reader.resolved(pair, &self.numbers)?.name;
        self.variable(name, self.reader.span(pair))
    }

    pub(super) fn rows(&mut self, list: Vec<Pair>, span: &Span) -> Result<Vec<Placed>> {
        let written = list.len();
        let row = self.reader.rows(list, &self.numbers)?;
        self.copy(row.len().saturating_sub(written) as u64, span)?;
        Ok(row)
    }

    pub(super) fn variable_list(&mut self, list: Pair) -> Result<Vec<Name>> {
        let span = self.reader.span(&list);
        let row = self.rows(parts(list).collect(), &span)?.into_iter();
        row.map(|v| self.variable(v.name, v.span)).collect()
    }

    pub(super) fn variables<const N: usize>(
        &mut self,
        list: Pair,
        complaint: &str,
    ) -> Result<[Name; N]> {
        let span = self.reader.span(&list);
        self.variable_list(list)?
            .try_into()
            .map_err(|_| Fault::Arity.error(complaint).at(span))
    }

    pub(super) fn distance(&mut self, pair: Pair<'a>) -> Result<Formula> {
        let [_, list, test, number] = children(pair);
        let [a, b] = self.variables(list, "`dist` takes two variables")?;
        let within = |radius| Formula::from(Syntax::Dist(a, b, radius));
        Ok(match self.bound_of(&test, &number)? {
            (Rule::at_most, radius) => within(radius),
            (Rule::more, radius) => !within(radius),
            (_, 0) => Formula::truth(true),
            (_, radius) => !within(radius - 1),
        })
    }

    pub(super) fn atom(&mut self, pair: Pair<'a>) -> Result<Formula> {
        let span = self.reader.span(&pair);
        let written = pair.as_str().trim_end();
        let parts: Vec<_> = parts(pair).collect();
        match &parts[..] {
            [name] => self.application(name, None, written, span),
            [name, list] => {
                let arguments = self.variable_list(list.clone())?;
                let arguments = Some(arguments).filter(|row| !row.is_empty());
                self.application(name, arguments, written, span)
            }
            [left, name, right] if name.as_rule() == Rule::name => {
                let arguments = vec![self.infix_operand(left)?, self.infix_operand(right)?];
                // `E x y` has its relation first.
                let is_prefix = left.as_str().starts_with(char::is_uppercase)
                    && name.as_str().starts_with(|c| ('u'..='z').contains(&c));
                if is_prefix || self.is_bound(&grammar::name(name)) {
                    let message = format!("`{}` is a variable, not a relation", name.as_str());
                    return Err(Fault::Syntax.error(message).at(self.reader.span(name)));
                }
                self.application(name, Some(arguments), written, span)
            }
            _ => {
                let links = parts.windows(3).step_by(2);
                let links = links.map(|link| self.comparison(link, written, &span));
                Ok(Formula::and(links.collect::<Result<Vec<_>>>()?))
            }
        }
    }

    /// A variable beside an infix relation. In `phi v psi` there are none.
    fn infix_operand(&mut self, pair: &Pair) -> Result<Name> {
        let name = self.one_variable(pair)?;
        let is_formula = self.locals.iter().any(|clause| clause.contains_key(&name))
            || self.reader.scope.formula(&name).is_some();
        if is_formula && !self.is_bound(&name) && !self.listed.contains(&name) {
            let message = format!("`{name}` is a formula, but a variable is needed here");
            return Err(Fault::Name.error(message).at(self.reader.span(pair)));
        }
        Ok(name)
    }

    /// Two variables with `=`, `<` or the like between them.
    fn comparison(&mut self, link: &[Pair], written: &'a str, span: &Span) -> Result<Formula> {
        let test = link[1].as_rule();
        if let Rule::equal | Rule::unequal = test {
            let same = Formula::eq(&self.one_variable(&link[0])?, &self.one_variable(&link[2])?);
            return Ok(if test == Rule::equal { same } else { !same });
        }
        let mut ends = vec![self.infix_operand(&link[0])?, self.infix_operand(&link[2])?];
        if let Rule::more | Rule::at_least = test {
            ends.reverse();
        }
        let same = Formula::eq(&ends[0], &ends[1]);
        let less = self.relation("<".into(), ends, written, span)?;
        Ok(match test {
            Rule::less | Rule::more => less,
            _ => Formula::or([less, same]),
        })
    }

    /// What stands for a member that is not known yet. It has the variables that it may use.
    fn stand_in(&self, arguments: Option<Vec<Name>>) -> Formula {
        let bound = || {
            self.bound
                .keys()
                .filter(|v| self.is_bound(v))
                .cloned()
                .collect()
        };
        Formula::and(
            arguments
                .unwrap_or_else(bound)
                .iter()
                .map(|v| Formula::eq(v, v)),
        )
    }

    /// A relation or a named formula, with its arguments if it has any.
    fn application(
        &mut self,
        name: &Pair,
        arguments: Option<Vec<Name>>,
        written: &'a str,
        span: Span,
    ) -> Result<Formula> {
        let name_span = self.reader.span(name);
        let is_braced = name.as_str().ends_with('}');
        let Resolved { name, is_indexed } = self.reader.resolved(name, &self.numbers)?;
        if let (Some(meant), Some(arguments)) = (self.spellings.get(&*name), &arguments) {
            return self.relation(meant.as_str().into(), arguments.clone(), written, &span);
        }
        let mut def = self.lookup(&name, name_span.clone())?;
        if def.is_none() && name.contains('_') {
            let scope = self.reader.scope;
            let is_plain = is_indexed || arguments.is_none();
            let is_meant = |family| is_plain || scope.claims_names(family);
            match scope.member(&name) {
                Some(member) if member.family.of_structures && arguments.is_some() => {}
                Some(ref member) if is_meant(&member.family) => {
                    def = self.reader.member_formula(member, name_span.clone())?;
                    if def.is_none() {
                        return Ok(self.stand_in(arguments));
                    }
                }
                None if is_braced
                    && let Some(family) = scope.family_behind(&name)
                    && scope.claims_names(&family) =>
                {
                    return Err(unnumbered(&family).at(name_span));
                }
                _ => {}
            }
        }
        let (def, arguments) = match (def, arguments) {
            (None, None) => return Err(unknown(&name, "formula", self.reader.scope).at(name_span)),
            (None, _) if name.starts_with('@') => {
                return Err(unknown(&name, "formula", self.reader.scope).at(name_span));
            }
            (None, Some(arguments)) => return self.relation(name, arguments, written, &span),
            (Some(def), None) => {
                let own = def
                    .parameters
                    .iter()
                    .map(|v| self.variable(v.clone(), name_span.clone()))
                    .collect::<Result<_>>()?;
                (def, own)
            }
            (Some(def), Some(_)) if def.bare => {
                let error = Fault::Arity.error(format!(
                    "`{name}` was defined without parameters, so it cannot be applied"
                ));
                return Err(error
                    .at(span)
                    .help(format!("write `{name}` alone, or define `{name}(…) := …`")));
            }
            (Some(def), Some(arguments)) if arguments.len() != def.parameters.len() => {
                let wanted = text::counted(def.parameters.len(), "argument");
                return Err(Fault::Arity
                    .error(format!(
                        "`{name}` takes {wanted}, but has {} here",
                        arguments.len()
                    ))
                    .at(span));
            }
            (Some(def), Some(arguments)) => (def, arguments),
        };
        (self.arities.call(&def, written)).map_err(|error| error.at(span))?;
        Ok(def.apply(&arguments))
    }

    pub(super) fn relation(
        &mut self,
        name: Name,
        arguments: Vec<Name>,
        written: &'a str,
        span: &Span,
    ) -> Result<Formula> {
        if arguments.is_empty() {
            let error = Fault::Arity.error("a relation has at least one place");
            return Err(error.at(span.clone()));
        }
        (self.arities.atom(&name, arguments.len(), written))
            .map_err(|error| error.at(span.clone()))?;
        Ok(Syntax::Rel(name, arguments).into())
    }
}
