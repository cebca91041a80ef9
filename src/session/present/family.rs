//! A family, for the echo of a clause and for `:show`.

use super::values::glimpse;
use crate::base::{Budget, Result, text};
use crate::logic::{Name, Signature};
use crate::outcome::{Block, Tone};
use crate::print::layout::{Math, Role, Token};
use crate::session::Outcome;
use crate::session::context::Context;
use crate::session::tuning::SLIP_LETTERS;
use crate::syntax::{Clause, Family, Mark, Meaning, Reader, Scope, numberings};

fn token((mark, word): (Mark, String)) -> Token {
    let role = match mark {
        Mark::Space => return Token::Space,
        Mark::Break => return Token::Break { space: true },
        Mark::Variable => Role::Variable,
        Mark::Relation => Role::Relation,
        Mark::Definition => Role::Definition,
        Mark::Keyword => Role::Keyword,
        Mark::Number => Role::Number,
        Mark::Ball => Role::Ball,
        Mark::Quantifier => Role::Quantifier,
        Mark::Operator => Role::Operator,
        Mark::Punctuation => Role::Punctuation,
    };
    Token::Word(role, word.into())
}

fn typeset(family: &Family, clause: &Clause, budget: &Budget) -> Result<Block> {
    if family.of_structures {
        return Ok(Block::Code(clause.text.trim().into()));
    }
    let mut tokens = vec![Token::Open {
        indent: 2,
        fill: true,
    }];
    tokens.extend(clause.outline(budget)?.into_iter().map(token));
    tokens.push(Token::Close);
    Ok(Block::Math(Math { tokens, cut: false }, None))
}

/// As in `a family of formulas, given by reach_{0}, reach_{n}`.
pub fn facts(family: &Family) -> String {
    let sort = if family.of_structures {
        "structures"
    } else {
        "formulas"
    };
    match family.cases.len() + family.clauses.len() {
        1 => format!("a family of {sort}"),
        _ => format!("a family of {sort}, given by {}", parts(family)),
    }
}

/// The heads of its base cases and clauses.
pub fn parts(family: &Family) -> String {
    let cases = family.cases.keys().map(|numbers| family.label(numbers));
    let clauses = family.clauses.iter().map(|clause| clause.head());
    text::joined(cases.chain(clauses), ", ")
}

fn described(family: &Family, outcome: Outcome) -> Outcome {
    outcome
        .field("name", family.head())
        .say(Tone::Quiet, facts(family))
}

/// The clause that has just been added.
pub fn echo(family: &Family, budget: &Budget) -> Result<Outcome> {
    let clause = family.clauses.last().expect("a family has a clause");
    let outcome = Outcome::default().block(typeset(family, clause, budget)?);
    Ok(described(family, outcome).field("name", clause.head()))
}

/// The base cases that are formulas, and then the clauses.
pub fn show(context: &Context, family: &Family, budget: &Budget) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    for (numbers, case) in &family.cases {
        if let Meaning::Formula(def) = case {
            outcome = outcome.block(glimpse(context, &family.label(numbers), def));
        }
    }
    for clause in &family.clauses {
        outcome = outcome.block(typeset(family, clause, budget)?);
    }
    Ok(described(family, outcome))
}

/// The families that `word` names, unless it is the name of something else.
pub fn named(
    context: &Context,
    reader: &Reader,
    word: &str,
    budget: &Budget,
) -> Result<Option<Outcome>> {
    let families = context.state.families(word);
    let is_defined = |name: Name| context.state.get(&name).is_some();
    // In a `:for` over k, `many_{k}` is a member.
    if families.is_empty()
        || reader.name().ok().flatten().is_some_and(is_defined)
        || (!context.numbers.is_empty() && reader.sole_member()?.is_some())
    {
        return Ok(None);
    }
    let mut shown = families.iter().map(|family| show(context, family, budget));
    shown
        .try_fold(Outcome::default(), |all, one| Ok(all.and(one?)))
        .map(Some)
}

/// A warning if a relation has the name that a member of a family has in braces.
pub fn unbraced(context: &Context, relations: &Signature) -> Option<String> {
    let scope: &dyn Scope = context.state;
    relations.names().find_map(|relation| {
        let member = scope.member(relation)?;
        let is_unclear = !member.family.of_structures && !context.state.hides(relation);
        let label = member.label();
        is_unclear.then(|| format!("`{relation}` is a relation symbol; the formula is `{label}`"))
    })
}

/// A warning if one of the relations of a clause is named like a member of a family.
pub fn undefined(relations: &[Name]) -> Option<String> {
    let stems = relations.iter().filter_map(|name| numberings(name).last());
    let is_word =
        |stem: &&str| stem.chars().count() >= SLIP_LETTERS && stem.starts_with(char::is_lowercase);
    let stem = stems.map(|(stem, _)| stem).find(is_word)?;
    Some(format!(
        "there is no family `{stem}` yet, so `{stem}_{{…}}` are relation symbols in this clause"
    ))
}
