//! What the file says: the definitions, and the proposition that `main` proves.
//!
//! The relations and the variables are bound in the order of their spellings in the plain form, so
//! that the same statement can be made from the two exported formulas alone.

use itertools::Itertools;

use super::formulas::{Writer, has_distance, own};
use crate::base::{Map, Result};
use crate::logic::{Def, Formula, Name, Signature};
use crate::print::plain_form;
use crate::proof::Claim;

/// Relations with their arities.
type Relations = [(Name, usize)];

/// The hypothesis that bounds the degree.
pub const DEGREE: &str = "δ";

/// The hypotheses that a relation is symmetric and has no loops.
pub fn graph_hypotheses(relations: &Relations, relation: &Name) -> [String; 2] {
    let index = relations.iter().take_while(|(own, _)| own != relation);
    let index = index.count();
    [own('s', index), own('l', index)]
}

fn spelled(spellings: &[Map<Name, Name>; 2], name: &Name) -> Name {
    let spelling = spellings.iter().find_map(|side| side.get(name));
    spelling.unwrap_or(name).clone()
}

/// The relations of a signature in the order of binding.
pub fn ordered(signature: &Signature, sides: [&Def; 2]) -> Vec<(Name, usize)> {
    let spellings = sides.map(plain_form::relation_spellings);
    let is_named = |name: &str| sides.iter().any(|def| def.signature.arity(name).is_some());
    let added = if is_named("E") { "E'" } else { "E" };
    let relations = signature.iter().map(|(name, arity)| (name.clone(), arity));
    let key = |(name, _): &(Name, usize)| match is_named(name) {
        true => spelled(&spellings, name),
        false => added.into(),
    };
    relations.sorted_by_key(key).collect()
}

/// The ways in which x and y can lie in one tuple, in the order of `Adjacent`.
pub fn common_tuples(relations: &Relations, x: &Name, y: &Name) -> Result<Formula> {
    let mut ways = Vec::new();
    for relation in relations {
        let alone: Signature = [relation.clone()].into_iter().collect();
        ways.extend(alone.common_tuples(x, y, None)?);
    }
    Ok(Formula::or(ways))
}

/// That `x` and `y` are neighbours.
fn adjacency(writer: &Writer, relations: &Relations) -> Result<String> {
    let [x, y] = ["x", "y"].map(Name::from);
    let ways = common_tuples(relations, &x, &y)?;
    writer.formula(&Formula::and([!Formula::eq(&x, &y), ways]))
}

fn binders(writer: &Writer, relations: &Relations) -> String {
    let binder = |(name, arity): &(Name, usize)| {
        format!(
            " ({} : {}Prop)",
            writer.relation(name),
            "α → ".repeat(*arity)
        )
    };
    relations.iter().map(binder).collect()
}

fn elements(writer: &Writer, names: &[Name]) -> String {
    let names = names.iter().map(|name| writer.variable(name)).join(" ");
    match names.is_empty() {
        true => names,
        false => format!(" ({names} : α)"),
    }
}

pub fn definitions(writer: &Writer, defs: &[Def]) -> Result<String> {
    let mut out = String::new();
    for def in defs {
        out += &format!(
            "def {} (α : Type){}{} : Prop :=\n  {}\n\n",
            writer.definition(def),
            binders(writer, &writer.relations_of(def)),
            elements(writer, &def.parameters),
            writer.formula(&def.body)?,
        );
    }
    Ok(out)
}

pub struct Statement {
    /// The definition of `Adjacent`.
    pub adjacent: String,
    pub proposition: String,
    /// Names for all that the proposition binds.
    pub bound: Vec<String>,
    /// The same with their types, as the binders of a theorem.
    pub binders: Vec<String>,
    pub variables: Vec<Name>,
    /// Whether the degree bound is about a relation that the claim lacks.
    pub has_idle_edges: bool,
}

impl Statement {
    pub fn new(writer: &Writer, claim: &Claim, sides: [&Def; 2]) -> Result<Self> {
        // Distances of 0 need no edges, but the statement has them wherever a distance occurs.
        let has_idle_edges = !claim.signature.has_edges() && sides.into_iter().any(has_distance);
        let relations = match has_idle_edges {
            true => ordered(&claim.signature.clone().with_edges(), sides),
            false => writer.relations.clone(),
        };
        let spellings = sides.map(plain_form::variable_spellings);
        let variables = sides.iter().flat_map(|def| def.parameters.iter().cloned());
        let variables = variables.unique().sorted_by_key(|v| spelled(&spellings, v));
        let variables: Vec<Name> = variables.collect();
        let [left, right] = sides.map(Def::formula);
        let mut conclusion = writer.formula(&left.iff(right))?;
        if !variables.is_empty() {
            conclusion = format!("∀{}, {conclusion}", elements(writer, &variables));
        }

        let [x, y] = ["x", "y"].map(|name| writer.variable(&name.into()));
        let mut bound = vec!["α".to_string(), "_".into()];
        bound.extend(relations.iter().map(|(name, _)| writer.relation(name)));
        let mut parts = Vec::new();
        if let Some(degree) = claim.class.degree {
            let neighbour = match has_idle_edges {
                true => format!("fun {y} : α => {}", adjacency(writer, &relations)?),
                false => format!("{} {x}", writer.adjacent()),
            };
            let too_many = u128::from(degree) + 1;
            parts.push(format!("∀ {x} : α, ¬AtLeast {too_many} ({neighbour})"));
            bound.push(DEGREE.into());
        }
        for (name, arity) in &relations {
            if claim.class.graphs && *arity == 2 {
                let edge = writer.relation(name);
                parts.push(format!("∀ {x} {y} : α, {edge} {x} {y} → {edge} {y} {x}"));
                parts.push(format!("∀ {x} : α, ¬{edge} {x} {x}"));
                bound.extend(graph_hypotheses(&relations, name));
            }
        }
        let mut typed = vec![format!(
            "(α : Type) [Nonempty α]{}",
            binders(writer, &relations)
        )];
        let hypotheses = bound[bound.len() - parts.len()..].iter().zip(&parts);
        typed.extend(hypotheses.map(|(name, part)| format!("({name} : {part})")));
        typed.extend(
            variables
                .iter()
                .map(|name| format!("({} : α)", writer.variable(name))),
        );
        parts.push(conclusion);
        bound.extend(variables.iter().map(|name| writer.variable(name)));
        Ok(Statement {
            adjacent: format!(
                "def Adjacent (α : Type){} ({x} {y} : α) : Prop :=\n  {}\n",
                binders(writer, &writer.relations),
                adjacency(writer, &writer.relations)?,
            ),
            proposition: format!(
                "∀ (α : Type) [Nonempty α]{},\n    ({})",
                binders(writer, &relations),
                parts.join(") →\n    ("),
            ),
            bound,
            binders: typed,
            variables,
            has_idle_edges,
        })
    }
}
