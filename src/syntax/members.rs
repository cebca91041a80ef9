//! Reads the members of a family from its clauses.
//!
//! A clause is read with its parameters bound. A member that it needs and that is not known yet is
//! noted, and the clause is read again once all those are. So recursion uses a list and not the
//! stack, and each member is built once.

use std::cell::RefCell;
use std::sync::Arc;

use super::family::{Clause, Family, Meaning, Member, numberings};
use super::statement::Expression;
use super::structures::Recipe;
use super::tuning::{MAX_COPIES, MAX_RECURSION, PARTS_PER_READING};
use super::{Reader, Scope};
use crate::base::{Budget, Error, Fault, Map, Result, Set, Span};
use crate::logic::{Def, Name};
use crate::structure::Structure;

/// What the names in a clause mean.
pub(super) struct ClauseScope<'a> {
    /// The clause's own, unless it is still being made.
    family: Option<&'a Arc<Family>>,
    clause: &'a Clause,
    values: Map<Name, u64>,
    missing: RefCell<Vec<Member>>,
}

impl<'a> ClauseScope<'a> {
    pub fn new(
        family: Option<&'a Arc<Family>>,
        clause: &'a Clause,
        values: Map<Name, u64>,
    ) -> Self {
        ClauseScope {
            family,
            clause,
            values,
            missing: RefCell::default(),
        }
    }

    fn meaning(&self, name: &str) -> Option<&Meaning> {
        let case = self.family.and_then(|family| {
            let (_, numbers) = numberings(name).find(|(stem, _)| *stem == family.stem())?;
            family.cases.get(&numbers)
        });
        case.or_else(|| self.clause.captured.get(name))
    }

    pub fn reader<'b>(&'b self, budget: &'b Budget) -> Reader<'b> {
        Reader::new(&self.clause.text, 0..self.clause.text.len(), self, budget)
    }

    pub fn read(&self, budget: &Budget) -> Result<Expression> {
        Ok(self.reader(budget).statement()?.1)
    }
}

impl Scope for ClauseScope<'_> {
    fn formula(&self, name: &str) -> Option<Def> {
        match self.meaning(name)? {
            Meaning::Formula(def) => Some(def.clone()),
            _ => None,
        }
    }

    fn has_structure(&self, name: &str) -> bool {
        self.structure(name).is_some()
    }

    fn structure(&self, name: &str) -> Option<Arc<Structure>> {
        match self.meaning(name)? {
            Meaning::Structure(structure) => Some(structure.clone()),
            _ => None,
        }
    }

    fn names(&self) -> Vec<&str> {
        self.clause.captured.keys().map(|name| &**name).collect()
    }

    fn number(&self, name: &str) -> Option<u64> {
        match self.clause.captured.get(name) {
            Some(Meaning::Number(value)) => Some(*value),
            _ => self.values.get(name).copied(),
        }
    }

    fn family(&self, key: &str) -> Option<Arc<Family>> {
        match self.clause.captured.get(key) {
            Some(Meaning::Family(family)) => Some(family.clone()),
            _ => self.family.filter(|family| family.key() == key).cloned(),
        }
    }

    fn postpones(&self, member: &Member) -> bool {
        self.missing.borrow_mut().push(member.clone());
        true
    }
}

/// A member that is being read, and those that must be read first.
struct Pending {
    member: Member,
    needs: Vec<Member>,
}

impl Member {
    fn scope(&self) -> Result<ClauseScope<'_>> {
        let (clause, values) = self.clause()?;
        Ok(ClauseScope::new(Some(&self.family), clause, values))
    }

    /// An error in the text of a clause, for a statement that only names the member.
    pub fn blame(&self, error: Error) -> Error {
        let label = self.label();
        let blamed = match error.fault {
            Fault::Budget | Fault::Interrupted => error.fault.error(&error.message),
            fault => fault.error(format!("in `{label}`: {}", error.message)),
        };
        match &error.help {
            Some(help) => blamed.help(help),
            None if error.fault == Fault::Input => {
                blamed.help(format!("give it a base case: `{label} := …`"))
            }
            None => blamed,
        }
    }

    /// The refusal of a recursion that has gone too far.
    pub fn endless(&self) -> Error {
        let label = self.label();
        let message =
            format!("the recursion never ends, or is over the limit: it has come to `{label}`");
        Fault::Limit
            .error(message)
            .help("each step must lead towards a base case")
    }

    /// Its formula, and the members that have stand-ins there because they are not known yet.
    fn draft(&self, budget: &Budget) -> Result<(Def, Vec<Member>)> {
        let scope = self.scope()?;
        if self.family.cases.contains_key(&self.numbers) {
            return Err(Fault::Name.error("this is a structure, but a formula is needed"));
        }
        match scope.read(budget)? {
            Expression::Formula(def) => Ok((def, scope.missing.take())),
            Expression::Structure(_) => {
                Err(Fault::Name.error("this is a structure, but a formula is needed"))
            }
        }
    }

    fn formula(&self, budget: &Budget) -> Result<Def> {
        let pending = |member| Pending {
            member,
            needs: Vec::new(),
        };
        let mut open = Set::from_iter([self.id()]);
        let mut path = vec![pending(self.clone())];
        let mut parts = 0;
        while let Some(Pending { member, needs }) = path.last_mut() {
            budget.check()?;
            if let Some(need) = needs.pop() {
                if need.known().is_some() {
                    continue;
                }
                if !open.insert(need.id()) {
                    return Err(circular(&need));
                }
                if path.len() > MAX_RECURSION {
                    return Err(need.endless());
                }
                path.push(pending(need));
                continue;
            }
            let (def, missing) = member.draft(budget).map_err(|error| member.blame(error))?;
            parts += PARTS_PER_READING;
            def.body.walk(|_| parts += 1);
            if parts > 2 * MAX_COPIES {
                let message = format!("`{}` is too large to write out", self.label());
                return Err(Fault::Limit
                    .error(message)
                    .help("if it is recursive, each step must lead towards a base case"));
            }
            *needs = missing;
            if needs.is_empty() {
                member.remember(def);
                path.pop();
            }
        }
        Ok(self.known().expect("the first member is read last"))
    }

    /// How to build a member of a family of structures. The spans are places in its clause.
    pub fn recipe(&self, budget: &Budget) -> Result<Recipe> {
        let wrong = || Fault::Name.error("this is a formula, but a structure is needed");
        match self.family.cases.get(&self.numbers) {
            Some(Meaning::Structure(structure)) => return Ok(Recipe::Known(structure.clone())),
            Some(_) => return Err(wrong()),
            None => {}
        }
        let mut scope = self.scope()?;
        loop {
            let Expression::Structure(recipe) = scope.read(budget)? else {
                return Err(wrong());
            };
            let missing = scope.missing.take();
            if missing.is_empty() {
                return Ok(recipe);
            }
            for member in missing.iter().filter(|member| member.known().is_none()) {
                member.formula(budget)?;
            }
            scope = self.scope()?;
        }
    }
}

fn circular(member: &Member) -> Error {
    let label = member.label();
    let message = format!("`{label}` is defined in terms of itself, so the recursion never ends");
    Fault::Name.error(message).help(format!(
        "give it a base case: `{label} := …`; a relation of this name is written in quotes"
    ))
}

impl Reader<'_> {
    /// The formula of a member, unless the scope wants to supply it later.
    pub(super) fn member_formula(&self, member: &Member, span: Span) -> Result<Option<Def>> {
        if member.family.of_structures {
            let label = member.label();
            let message = format!("`{label}` is a structure, but a formula is needed here");
            return Err(Fault::Name.error(message).at(span));
        }
        match member.known() {
            Some(def) => Ok(Some(def)),
            None if self.scope.postpones(member) => Ok(None),
            None => member
                .formula(self.budget)
                .map(Some)
                .map_err(|error| error.at(span)),
        }
    }
}
