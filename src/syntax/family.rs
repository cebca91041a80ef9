//! Families as values: `name_{k} := …`, a formula or a structure for each number.
//!
//! A clause is kept as text, with all that its names meant when it was typed. So it is a value like
//! any other definition. Only the family's own name is read late, which gives recursion.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::tuning::{MAX_FAMILY_HEIGHT, MAX_NUMBER, MAX_SUBSCRIPTS};
use crate::base::{Fault, Map, Result, text};
use crate::logic::{Def, Name};
use crate::structure::Structure;

/// What a name in a clause stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Formula(Def),
    Structure(Arc<Structure>),
    Family(Arc<Family>),
    Number(u64),
}

/// One subscript on the left of `:=`. It is `factor * parameter + offset`, or the offset alone.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Pattern {
    pub parameter: Option<Name>,
    pub factor: i64,
    pub offset: i64,
}

#[derive(Debug, PartialEq)]
pub struct Clause {
    /// The whole statement.
    pub text: String,
    pub captured: BTreeMap<Name, Meaning>,
    pub(super) stem: Name,
    /// The subscript of its head, as written.
    pub(super) subscript: String,
    pub(super) patterns: Vec<Pattern>,
}

impl Clause {
    /// As in `reach_{n}`.
    pub fn head(&self) -> String {
        format!("{}_{{{}}}", self.stem, self.subscript)
    }

    /// The name that its head is where the subscript is a mere word, as in `reach_n`.
    pub(super) fn plain_name(&self) -> String {
        format!("{}_{}", self.stem, self.subscript)
    }

    /// The values of the parameters for which the head has these numbers, if there are any.
    pub(super) fn solve(&self, numbers: &[u64]) -> Option<Map<Name, u64>> {
        let mut values = Map::default();
        for (pattern, &number) in self.patterns.iter().zip(numbers) {
            let rest = u64::try_from(number as i64 - pattern.offset).ok()?;
            let fits = match &pattern.parameter {
                None => rest == 0,
                Some(name) => {
                    let value = rest / pattern.factor as u64;
                    rest.is_multiple_of(pattern.factor as u64)
                        && value <= MAX_NUMBER
                        && *values.entry(name.clone()).or_insert(value) == value
                }
            };
            if !fits {
                return None;
            }
        }
        Some(values)
    }

    /// For each subscript, the first that has the same parameter.
    fn ties(&self) -> impl Iterator<Item = Option<usize>> {
        self.patterns.iter().map(|pattern| {
            let name = pattern.parameter.as_ref()?;
            let is_same = |other: &Pattern| other.parameter.as_ref() == Some(name);
            self.patterns.iter().position(is_same)
        })
    }

    fn parameter_count(&self) -> usize {
        let firsts = self.ties().enumerate();
        firsts.filter(|&(i, tie)| tie == Some(i)).count()
    }

    /// Whether the heads differ only in the names of their parameters.
    fn has_head_of(&self, other: &Clause) -> bool {
        let mut pairs = self.patterns.iter().zip(&other.patterns);
        self.ties().eq(other.ties())
            && pairs.all(|(a, b)| (a.factor, a.offset) == (b.factor, b.offset))
    }
}

#[derive(Debug)]
pub struct Family {
    /// Oldest first. There is at least one, and all have one stem and one number of subscripts.
    pub clauses: Vec<Arc<Clause>>,
    /// The base cases: members that have definitions of their own.
    pub cases: BTreeMap<Vec<u64>, Meaning>,
    pub of_structures: bool,
    /// The longest chain of families that it is built on.
    height: usize,
    /// The formulas that have been read so far, which all their uses share.
    members: Mutex<Map<Vec<u64>, Def>>,
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.clauses == other.clauses && self.cases == other.cases)
    }
}

impl Family {
    pub fn new(
        clauses: Vec<Arc<Clause>>,
        cases: BTreeMap<Vec<u64>, Meaning>,
        of_structures: bool,
    ) -> Result<Arc<Self>> {
        let is_alike = |pair: &[Arc<Clause>]| {
            pair[0].stem == pair[1].stem && pair[0].patterns.len() == pair[1].patterns.len()
        };
        let is_member =
            |case: &Meaning| matches!(case, Meaning::Formula(_) | Meaning::Structure(_));
        if clauses.is_empty() || !clauses.windows(2).all(is_alike) || !cases.values().all(is_member)
        {
            return Err(Fault::Input.error("the parts of a family do not belong together"));
        }
        let used = clauses.iter().flat_map(|clause| clause.captured.values());
        let heights = used.map(|meaning| match meaning {
            Meaning::Family(family) => family.height + 1,
            _ => 0,
        });
        let height = heights.max().unwrap_or(0);
        if height > MAX_FAMILY_HEIGHT {
            let message = format!("over {MAX_FAMILY_HEIGHT} families are built on one another");
            return Err(Fault::Limit.error(message));
        }
        Ok(Arc::new(Family {
            clauses,
            cases,
            of_structures,
            height,
            members: Mutex::default(),
        }))
    }

    /// The name under which a family is kept, such as `iso_{_,_}`. Nothing else can have it.
    pub fn key_for(stem: &str, subscripts: usize) -> String {
        format!("{stem}_{{{}}}", vec!["_"; subscripts].join(","))
    }

    pub fn key(&self) -> String {
        Family::key_for(self.stem(), self.subscripts())
    }

    pub fn stem(&self) -> &str {
        &self.clauses[0].stem
    }

    pub fn subscripts(&self) -> usize {
        self.clauses[0].patterns.len()
    }

    /// The head of its most general clause.
    pub fn head(&self) -> String {
        let clauses = self.clauses.iter();
        let widest = clauses.max_by_key(|clause| clause.parameter_count());
        widest.expect("a family has a clause").head()
    }

    /// As in `reach_{3}`.
    pub fn label(&self, numbers: &[u64]) -> String {
        format!("{}_{{{}}}", self.stem(), text::joined(numbers, ","))
    }

    /// The clauses that stay beside a further one.
    pub(super) fn kept_beside(&self, clause: &Clause) -> Vec<Arc<Clause>> {
        let kept = self.clauses.iter().filter(|own| !own.has_head_of(clause));
        kept.cloned().collect()
    }

    /// This family with another base case, or without one.
    pub fn with_case(&self, numbers: Vec<u64>, case: Option<Meaning>) -> Arc<Self> {
        let mut cases = self.cases.clone();
        match case {
            Some(case) => cases.insert(numbers, case),
            None => cases.remove(&numbers),
        };
        Arc::new(Family {
            clauses: self.clauses.clone(),
            cases,
            members: Mutex::default(),
            ..*self
        })
    }
}

/// The ways to read a name as a stem and numbers: `f_1_2` is `f_1` with 2, or `f` with 1 and 2.
pub fn numberings(name: &str) -> impl Iterator<Item = (&str, Vec<u64>)> {
    let mut stem = name;
    let mut numbers = Vec::new();
    let shorter = std::iter::from_fn(move || {
        let (start, digits) = stem.rsplit_once('_')?;
        let number: u64 = digits.parse().ok()?;
        stem = start;
        numbers.insert(0, number);
        (number <= MAX_NUMBER && number.to_string() == digits).then(|| (stem, numbers.clone()))
    });
    shorter.take(MAX_SUBSCRIPTS)
}

/// A family with a number for each subscript.
#[derive(Clone)]
pub struct Member {
    pub family: Arc<Family>,
    pub numbers: Vec<u64>,
}

/// What tells members apart, for as long as their families live.
pub type MemberId = (usize, Vec<u64>);

impl Member {
    pub fn id(&self) -> MemberId {
        (Arc::as_ptr(&self.family) as usize, self.numbers.clone())
    }

    pub fn label(&self) -> String {
        self.family.label(&self.numbers)
    }

    /// Of the clauses that fit, the one with the fewest parameters; of those, the latest.
    pub(super) fn clause(&self) -> Result<(&Clause, Map<Name, u64>)> {
        let clauses = self.family.clauses.iter().rev();
        let fitting = clauses.filter_map(|clause| Some((&**clause, clause.solve(&self.numbers)?)));
        let best = fitting.min_by_key(|(_, values)| values.len());
        best.ok_or_else(|| Fault::Input.error("no clause of the family fits these numbers"))
    }

    /// Its formula, if that is a base case or has been read.
    pub fn known(&self) -> Option<Def> {
        if let Some(Meaning::Formula(def)) = self.family.cases.get(&self.numbers) {
            return Some(def.clone());
        }
        let members = self.family.members.lock();
        let members = members.unwrap_or_else(PoisonError::into_inner);
        members.get(&self.numbers).cloned()
    }

    pub(super) fn remember(&self, def: Def) {
        let members = self.family.members.lock();
        let mut members = members.unwrap_or_else(PoisonError::into_inner);
        members.insert(self.numbers.clone(), def);
    }
}
