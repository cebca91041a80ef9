//! A statement `name_{k} := …` as a clause of a family: its head, and the values that it captures.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::family::{Clause, Family, Meaning, Pattern, numberings};
use super::grammar::{self, Rule};
use super::members::ClauseScope;
use super::subscripts::{braced_length, is_word, lettered, tidy};
use super::tuning::{MAX_SUBSCRIPTS, TRIAL_NUMBERS};
use super::{Expression, Reader, Scope, numbers};
use crate::base::{Budget, Error, Fault, Map, Result, Set, text};
use crate::logic::{Def, Name, names};

/// A statement whose head has a parameter in its subscript.
pub struct Draft {
    clause: Clause,
    /// Whether the subscript is one word, so that the head is an ordinary name as well.
    pub is_name: bool,
    /// Whether the right side mentions a parameter.
    pub uses_parameter: bool,
}

impl Draft {
    /// Whether a statement that is sound as an ordinary definition makes a family too. `phi_{n}`
    /// does, but in `E_{sym}` the word is more likely a label.
    pub fn is_meant(&self) -> bool {
        let parameters = self.clause.all_at(0);
        self.uses_parameter || parameters.keys().all(|name| name.chars().count() == 1)
    }
}

/// The words of a text that could be the names of numbers.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()))
}

/// All of a name before its first subscript.
fn root(name: &str) -> &str {
    name.split('_').next().unwrap_or(name)
}

impl Clause {
    /// A clause that was saved.
    pub fn restore(
        text: String,
        captured: BTreeMap<Name, Meaning>,
        budget: &Budget,
    ) -> Result<Self> {
        let blank = Clause {
            text,
            captured,
            stem: "".into(),
            subscript: String::new(),
            patterns: Vec::new(),
        };
        let draft = ClauseScope::new(None, &blank, Map::default())
            .reader(budget)
            .draft()?;
        let draft = draft.ok_or_else(|| Fault::Syntax.error("a family has no parameter"))?;
        Ok(Clause {
            text: blank.text,
            captured: blank.captured,
            ..draft.clause
        })
    }

    /// An error of a trial, with the head as it was typed in place of the member that was tried.
    fn under_its_head(&self, error: Error, value: u64) -> Error {
        let patterns = self.patterns.iter();
        let numbers = patterns.map(|own| own.factor * value as i64 + own.offset);
        let tried = format!("`{}_{}", self.stem, text::joined(numbers, "_"));
        let retold = |words: &str| {
            let ends = ["`", "("].into_iter();
            ends.fold(words.to_string(), |words, end| {
                words.replace(&format!("{tried}{end}"), &format!("`{}{end}", self.head()))
            })
        };
        let mut told = error.fault.error(retold(&error.message));
        if let Some(help) = &error.help {
            told = told.help(retold(help));
        }
        error.span.iter().cloned().fold(told, Error::at)
    }

    /// A value for each parameter.
    pub(super) fn all_at(&self, value: u64) -> Map<Name, u64> {
        let parameters = self.patterns.iter().filter_map(|own| own.parameter.clone());
        parameters.map(|name| (name, value)).collect()
    }
}

impl Reader<'_> {
    /// The statement as a clause of a family, if it has the head of one.
    pub fn draft(&self) -> Result<Option<Draft>> {
        let Some((head, body)) = self.opening() else {
            return Ok(None);
        };
        let name = grammar::parts(head).next().expect("a head has a name");
        let written = name.as_str();
        let ends_it = |&i: &usize| braced_length(&written[i + 1..]) == Some(written.len() - i - 1);
        let Some(joint) = written.match_indices("_{").map(|(i, _)| i).find(ends_it) else {
            return Ok(None);
        };
        let subscript = &written[joint + 2..written.len() - 1];
        let is_name = is_word(subscript);
        let patterns = subscript.split(',').map(|own| self.pattern(own));
        let patterns = match patterns.collect::<Result<Vec<_>>>() {
            Err(_) if is_name => return Ok(None),
            other => other.map_err(|error| error.at(self.span(&name)))?,
        };
        if joint == 0 || patterns.iter().all(|pattern| pattern.parameter.is_none()) {
            return Ok(None);
        }
        if patterns.len() > MAX_SUBSCRIPTS {
            let message = format!("a family has at most {MAX_SUBSCRIPTS} subscripts");
            return Err(Fault::Limit.error(message).at(self.span(&name)));
        }
        let spelt = |(written, pattern): (&str, &Pattern)| match pattern.parameter {
            Some(_) => tidy(written),
            None => pattern.offset.to_string(),
        };
        let stem = self.numbers().resolve(&written[..joint]);
        let clause = Clause {
            text: self.text.into(),
            captured: BTreeMap::new(),
            stem: stem.map_err(|error| error.at(self.span(&name)))?.name,
            subscript: text::joined(subscript.split(',').zip(&patterns).map(spelt), ","),
            patterns,
        };
        let parameters = clause.all_at(0);
        let is_parameter = |word: &str| {
            parameters.contains_key(word) || parameters.contains_key(word.trim_start_matches('N'))
        };
        Ok(Some(Draft {
            uses_parameter: words(body.text).any(is_parameter),
            clause,
            is_name,
        }))
    }

    fn pattern(&self, written: &str) -> Result<Pattern> {
        let parameters = RefCell::new(Vec::<Name>::new());
        let at = |value| {
            parameters.borrow_mut().clear();
            numbers::evaluate(written, &|name| {
                Ok(self.scope.number(name).unwrap_or_else(|| {
                    parameters.borrow_mut().push(name.into());
                    value
                }))
            })
        };
        let offset = at(0)?;
        let factor = at(1)? - offset;
        let mut parameters = parameters.take();
        let parameter = parameters.pop();
        let is_linear = parameters.is_empty() && factor > 0 && !written.contains('^');
        if parameter
            .as_ref()
            .is_some_and(|name| !is_linear || !names::is_name(name))
        {
            return Err(Fault::Syntax.error(
                "on the left of `:=`, a subscript has a form like `0`, `n`, `n+1` or `2n`",
            ));
        }
        Ok(Pattern {
            parameter,
            factor,
            offset,
        })
    }

    fn meaning(&self, name: &str, of_structures: bool) -> Option<Meaning> {
        let structure = || self.scope.structure(name).map(Meaning::Structure);
        let formula = || self.scope.formula(name).map(Meaning::Formula);
        let family = self.scope.family(name).map(Meaning::Family);
        if of_structures {
            family.or_else(structure).or_else(formula)
        } else {
            family.or_else(formula).or_else(structure)
        }
    }

    /// The family of this statement's head, with `draft` as its latest clause.
    pub fn family(&self, draft: Draft) -> Result<Arc<Family>> {
        let mut clause = draft.clause;
        let (_, body) = self.opening().expect("a draft has a head");
        let key = Family::key_for(&clause.stem, clause.patterns.len());
        let earlier = self.scope.family(&key);
        let trial = Trial {
            outer: self.scope,
            values: clause.all_at(TRIAL_NUMBERS[0]),
        };
        let body = Reader {
            scope: &trial,
            ..body
        };
        let of_structures = body.is_structure();
        let tree = body.first(if of_structures {
            Rule::whole_structure
        } else {
            Rule::whole_formula
        })?;
        let mentioned = tree.into_inner().flatten();
        let mentioned = mentioned.filter(|pair| matches!(pair.as_rule(), Rule::name | Rule::short));
        let mentioned: Set<String> = mentioned.map(|pair| lettered(pair.as_str())).collect();
        let indexed = mentioned.iter().filter(|name| name.contains('_'));
        let roots: Set<&str> = indexed.map(|name| root(name)).collect();
        let counts_types = mentioned.iter().any(|name| name.starts_with("@{"));
        let mut cases = BTreeMap::new();
        for name in self.scope.names().into_iter().filter(|name| *name != key) {
            let is_case = |(stem, numbers): &(&str, Vec<u64>)| {
                *stem == &*clause.stem && numbers.len() == clause.patterns.len()
            };
            let is_used = mentioned.contains(name)
                || (counts_types && names::is_short(name))
                || (name.contains('_') && roots.contains(root(name)));
            if let Some((_, numbers)) = numberings(name).find(is_case) {
                cases.extend(
                    self.meaning(name, of_structures)
                        .map(|case| (numbers, case)),
                );
            } else if is_used && let Some(meaning) = self.meaning(name, of_structures) {
                clause.captured.insert(name.into(), meaning);
            }
        }
        for word in words(self.text) {
            if let Some(value) = self.scope.number(word) {
                clause.captured.insert(word.into(), Meaning::Number(value));
            }
        }
        let earlier = earlier.filter(|family| family.of_structures == of_structures);
        let mut clauses = earlier.map_or(Vec::new(), |family| family.kept_beside(&clause));
        clauses.push(Arc::new(clause));
        Family::new(clauses, cases, of_structures)
    }
}

impl Family {
    /// Finds the faults that the latest clause would have for any numbers, by reading it for a few.
    /// Gives the relations that it names itself for one of them.
    pub fn try_out(self: &Arc<Self>, budget: &Budget) -> Result<Vec<Name>> {
        let clause = self.clauses.last().expect("a family has a clause");
        let mut first_fault = None;
        for value in TRIAL_NUMBERS {
            let scope = ClauseScope::new(Some(self), clause, clause.all_at(value));
            match scope.read(budget) {
                Ok(Expression::Formula(def)) => return Ok(own_relations(&def)),
                Err(error) if !matches!(error.fault, Fault::Input | Fault::Limit) => {
                    first_fault.get_or_insert_with(|| clause.under_its_head(error, value));
                }
                _ => return Ok(Vec::new()),
            }
        }
        Err(first_fault.expect("each trial has failed"))
    }

    /// What the last clause gives for small numbers, as a stand-in for all that it gives.
    pub fn sample(self: &Arc<Self>, budget: &Budget) -> Result<super::Expression> {
        let clause = self.clauses.last().expect("a family has a clause");
        let [.., value] = TRIAL_NUMBERS;
        ClauseScope::new(Some(self), clause, clause.all_at(value)).read(budget)
    }
}

fn own_relations(def: &Def) -> Vec<Name> {
    def.own_relations()
        .into_iter()
        .map(|(name, _)| name)
        .collect()
}

/// The scope of a statement, with the parameters of its head as numbers.
struct Trial<'a> {
    outer: &'a dyn Scope,
    values: Map<Name, u64>,
}

impl Scope for Trial<'_> {
    fn formula(&self, name: &str) -> Option<Def> {
        self.outer.formula(name)
    }

    /// A family that does not exist yet has the sort of its base cases.
    fn has_structure(&self, name: &str) -> bool {
        let is_sibling = |other: &&str| {
            let stems = numberings(name).zip(numberings(other));
            stems.into_iter().any(|(a, b)| a.0 == b.0)
        };
        let mut siblings = self.outer.names().into_iter().filter(is_sibling);
        self.outer.has_structure(name) || siblings.any(|other| self.outer.has_structure(other))
    }

    fn names(&self) -> Vec<&str> {
        self.outer.names()
    }

    fn number(&self, name: &str) -> Option<u64> {
        let own = self.values.get(name).copied();
        own.or_else(|| self.outer.number(name))
    }

    fn family(&self, key: &str) -> Option<Arc<Family>> {
        self.outer.family(key)
    }
}
