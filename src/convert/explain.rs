//! The steps of a conversion, for a reader. Those of the default route are retraced from the candidate that won.

use super::branches::Branch;
use super::bsnf::writer;
use super::candidates::radius;
use super::localize::Localizer;
use super::pebbles::as_sentence;
use super::term::{CENTRE, FALSE, Op, Term, Var};
use crate::base::{Map, Result, Set, text};
use crate::logic::{Def, Name, names};

/// Quantifiers beyond this many are not gone through one by one.
const MAX_STEPS: usize = 40;

pub struct Step {
    pub reason: String,
    pub formula: Def,
    pub pebbles: usize,
    pub radius: u64,
}

impl Step {
    pub fn new(reason: impl Into<String>, formula: Def, pebbles: usize, radius: u64) -> Self {
        Step { reason: reason.into(), formula, pebbles, radius }
    }
}

pub struct Retrace<'a> {
    pub stage: &'a Localizer<'a>,
    pub input: &'a Def,
    /// The names of the free variables, the pebbles and z.
    pub names: Map<Var, Name>,
    pub steps: Vec<Step>,
}

impl Retrace<'_> {
    pub fn run(&mut self, free: &[Var], pinned: Option<Term>, whole: &Branch) -> Result<()> {
        let (arena, mut seen) = (self.stage.arena, Set::default());
        if let Some(term) = pinned {
            self.add("A variable that must equal another is replaced by it.".into(), term, &[], 0)?;
        }
        for &view in &whole.views {
            let taken = arena.constants(view).into_iter().filter(|constant| !free.contains(constant)).count();
            let part = if whole.views.len() > 1 { "One disjunct is converted by itself. " } else { "" };
            let leading = if taken > 0 {
                format!("{} of the leading ∃ stand for themselves. ", text::counted(taken, "pebble"))
            } else {
                String::new()
            };
            self.add(
                format!("{part}{leading}The quantifiers of this formula are now taken from the inside out."),
                view,
                &[],
                taken,
            )?;
            self.quantifiers(view, &[], taken, &mut seen)?;
        }
        let mut pebbles = Set::<Var>::default();
        for group in whole.groups.iter().take(MAX_STEPS) {
            let own: Vec<&Var> = group.pebbles.iter().filter(|pebble| whole.pebbles.contains(pebble)).collect();
            pebbles.extend(own.iter().copied());
            let reason = match text::joined(own.iter().map(|pebble| &self.names[pebble]), ", ") {
                list if list.is_empty() => "This kind needs no pebbles: a rule under ∀z rules it out.".into(),
                list => format!(
                    "The group {list} marks elements z of this kind. Which of its pebbles are equal tells how many there are."
                ),
            };
            self.add(reason, group.kind, &[], pebbles.len())?;
        }
        Ok(())
    }

    fn add(&mut self, reason: String, term: Term, scope: &[(Var, Name)], pebbles: usize) -> Result<()> {
        let (arena, mut fixed) = (self.stage.arena, self.names.clone());
        fixed.extend(scope.iter().cloned());
        for constant in arena.constants(term) {
            if !fixed.contains_key(&constant) {
                let name = names::variable(arena.constant_name(constant).as_deref().unwrap_or("q"), |name| {
                    fixed.values().any(|other| **other == *name)
                });
                fixed.insert(constant, name);
            }
        }
        let node = arena.node(term);
        fixed.retain(|v, _| v.is_constant() || node.mentions(*v));
        let formula = Def::new("step", None, writer(self.stage, self.input, fixed)?.formula(term)?)?;
        self.steps.push(Step::new(reason, formula, pebbles, radius(arena, term)));
        Ok(())
    }

    fn quantifiers(&mut self, term: Term, scope: &[(Var, Name)], pebbles: usize, seen: &mut Set<Term>) -> Result<()> {
        let (arena, node) = (self.stage.arena, self.stage.arena.node(term));
        if self.steps.len() >= MAX_STEPS || !seen.insert(term.positive()) {
            return Ok(());
        }
        let Op::Count(count) = &node.op else {
            return node.op.parts().iter().try_for_each(|&part| self.quantifiers(part, scope, pebbles, seen));
        };
        let (y, mut inner): (Var, Vec<(Var, Name)>) =
            (arena.fresh(term), scope.iter().filter(|(v, _)| node.mentions(*v)).cloned().collect());
        let is_taken = |name: &str| {
            inner
                .iter()
                .map(|(_, own)| own)
                .chain(self.names.iter().filter(|(v, _)| **v != CENTRE).map(|(_, own)| own))
                .any(|other| **other == *name)
        };
        let name = names::variable(&node.hint, is_taken);
        inner.push((y, name.clone()));
        let body = arena.open(count, y)?;
        self.quantifiers(body, &inner, pebbles, seen)?;
        let (body, result) = (self.stage.localize(body)?, self.stage.localize(term)?);
        let (contacts, sentences) = (self.stage.contacts.of(body, y)?, |term| {
            arena.below(term, |_| true).into_iter().filter(|&part| as_sentence(arena, part).is_some())
        });
        let ball = |ball: &super::term::Ball| {
            let centre = inner.iter().find(|(v, _)| *v == ball.centre).map_or("", |(_, name)| name);
            format!("N{}({centre})", ball.radius)
        };
        let tie =
            contacts.iter().find(|&&ball| self.stage.contacts.cut(body, y, &[ball]).is_ok_and(|far| far == FALSE));
        let old: Set<Term> = sentences(body).collect();
        let reason = match tie {
            _ if node.free.is_empty() => format!(
                "{name} is counted: it depends on no other quantified variable, so this is a counting sentence."
            ),
            Some(tie) => format!("{name} is tied to the ball {}: only there can it matter.", ball(tie)),
            None if sentences(result).all(|sentence| old.contains(&sentence)) => format!(
                "{name} is tied to the balls {}: far away it adds nothing.",
                text::joined(contacts.iter().map(ball), ", ")
            ),
            None => format!(
                "{name} is counted: it may be far away. There is a far one of a kind if there are more of that kind in all than nearby."
            ),
        };
        self.add(reason, result, &inner[..inner.len() - 1], pebbles)
    }
}
