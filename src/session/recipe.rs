//! Builds the structure that a recipe describes.

use std::sync::Arc;

use super::context::Context;
use super::tuning::{STRUCTURE_RECURSION_SHARE, WIDE_ARITY};
use crate::base::{Budget, Fault, Map, Result};
use crate::eval;
use crate::logic::Signature;
use crate::structure::generators::{GENERATORS, Generator, Literal};
use crate::structure::{Structure, files, union};
use crate::syntax::{self, Argument, Member, MemberId, Recipe};

pub struct Built {
    pub structure: Arc<Structure>,
    /// What the user should know about how it was made.
    pub remarks: Vec<String>,
}

pub fn build(context: &Context, recipe: Recipe, budget: &Budget) -> Result<Built> {
    let mut builder = RecipeBuilder {
        context,
        budget,
        remarks: Vec::new(),
        members: Map::default(),
        depth: 0,
        is_blamed: false,
    };
    let structure = builder
        .build(recipe)
        .inspect_err(|_| context.notice(builder.remarks.drain(..)))?;
    // Wide tuples can join more pairs than the Gaifman graph can number.
    let wide = structure
        .relations()
        .map(|(_, relation)| relation)
        .filter(|relation| relation.arity() > WIDE_ARITY);
    let pairs = wide
        .map(|relation| (relation.len() as u64).saturating_mul((relation.arity() as u64).pow(2)))
        .fold(0, u64::saturating_add);
    if pairs > 0 {
        crate::structure::make_room(1, pairs, budget)
            .map_err(|error| error.during("its tuples join too many pairs of elements"))?;
    }
    structure.prepare(&budget.meter())?;
    Ok(Built {
        structure,
        remarks: builder.remarks,
    })
}

/// The remark that `structure` lacks some relations of a formula, if it does.
pub fn lacking(structure: &Structure, name: &str, signature: &Signature) -> Option<String> {
    let missing = structure.lacks(signature);
    let (noun, verb) = if missing.len() == 1 {
        ("relation", "it is")
    } else {
        ("relations", "they are")
    };
    let list = crate::base::text::joined(&missing, ", ");
    (!missing.is_empty()).then(|| format!("{name} has no {noun} {list}, so {verb} empty there"))
}

/// The arguments, with each string read as a path.
fn with_paths(context: &Context, mut arguments: Vec<Argument>) -> Result<Vec<Argument>> {
    for argument in &mut arguments {
        if let Some(string) = &argument.string {
            argument.value = Some(Literal::Text(context.path(string)?));
        }
    }
    Ok(arguments)
}

struct RecipeBuilder<'a> {
    context: &'a Context<'a>,
    budget: &'a Budget,
    remarks: Vec<String>,
    members: Map<MemberId, Arc<Structure>>,
    /// How many recipes are being built, one inside the other.
    depth: usize,
    /// Whether the error on its way out already names the member in which it arose.
    is_blamed: bool,
}

impl RecipeBuilder<'_> {
    fn build(&mut self, recipe: Recipe) -> Result<Arc<Structure>> {
        self.budget.check()?;
        self.depth += 1;
        let built = self.assemble(recipe);
        self.depth -= 1;
        built
    }

    /// A member of a family of structures. Each is built once, however often it is used.
    fn member(&mut self, member: &Member) -> Result<Arc<Structure>> {
        if let Some(structure) = self.members.get(&member.id()) {
            return Ok(structure.clone());
        }
        let built = match member.recipe(self.budget) {
            Ok(_) if self.depth > syntax::max_nesting() / STRUCTURE_RECURSION_SHARE => {
                self.is_blamed = true;
                return Err(member.endless());
            }
            recipe => recipe.and_then(|recipe| self.build(recipe)),
        };
        let structure =
            built.map_err(|error| match std::mem::replace(&mut self.is_blamed, true) {
                true => error.unplaced(),
                false => member.blame(error),
            })?;
        self.members.insert(member.id(), structure.clone());
        Ok(structure)
    }

    fn assemble(&mut self, recipe: Recipe) -> Result<Arc<Structure>> {
        Ok(Arc::new(match recipe {
            Recipe::Known(structure) => return Ok(structure),
            Recipe::Member(member, span) => {
                return self.member(&member).map_err(|error| error.at(span));
            }
            Recipe::Literal(structure) => structure,
            Recipe::Call(name, arguments, span) if &*name == "load" => {
                let arguments = with_paths(self.context, arguments)?;
                self.load(arguments).map_err(|error| error.at(span))?
            }
            Recipe::Call(name, arguments, span) => self
                .generate(&name, arguments)
                .map_err(|error| error.at(span))?,
            Recipe::Union(terms, span) => {
                let parts = terms
                    .into_iter()
                    .map(|(copies, part)| Ok((copies, self.build(part)?)))
                    .collect::<Result<Vec<_>>>()?;
                let parts: Vec<_> = parts
                    .iter()
                    .map(|(copies, part)| (*copies, &**part))
                    .collect();
                union::union(&parts, self.budget).map_err(|error| error.at(span))?
            }
            Recipe::Extended(base, lists) => lists.iter().try_fold(
                Arc::unwrap_or_clone(self.build(*base)?),
                |structure, tuples| tuples.add_to(structure),
            )?,
            Recipe::Defined(base, def, span) => {
                let base = self.build(*base)?;
                base.admits(&def.signature)
                    .map_err(|error| error.at(span))?;
                self.remarks
                    .extend(lacking(&base, "the structure", &def.signature));
                base.prepare(&self.budget.meter())?;
                let mut entries = Vec::new();
                eval::answers(&def, &base, self.budget, &mut |tuple| {
                    entries.extend_from_slice(tuple);
                    Ok(true)
                })?;
                crate::structure::make_room(base.size() as u64, entries.len() as u64, self.budget)?;
                let arity = def.parameters.len();
                Arc::unwrap_or_clone(base).try_with(
                    &def.name,
                    arity,
                    entries,
                    &self.budget.meter(),
                )?
            }
        }))
    }

    fn load(&mut self, arguments: Vec<Argument>) -> Result<Structure> {
        let misuse = |message: &str| {
            let whole = r#"load("FILE", NUMBER, symmetric, header, noheader, R: "FILE")"#;
            Fault::Input
                .error(message)
                .help(format!("write {whole}, or a part of that"))
        };
        let mut request = files::LoadRequest::default();
        for Argument {
            label, value, span, ..
        } in arguments
        {
            match (label.as_deref(), value) {
                (None, Some(Literal::Text(path))) if request.graph.is_none() => {
                    request.graph = Some(self.context.source(&path))
                }
                (None, Some(Literal::Number(index)))
                    if request.graph.is_some() && request.index.is_none() =>
                {
                    request.index = Some(index)
                }
                (Some("symmetric"), None) => request.symmetric = true,
                (Some(word @ ("header" | "noheader")), None) => {
                    request.options.header = Some(word == "header")
                }
                (Some("verbatim"), None) => request.options.verbatim = true,
                // A relation may have the name of an option, and then the string names its file.
                (Some(name), Some(Literal::Text(value)))
                    if files::Options::NAMES.contains(&name)
                        && !self.context.source(&value).is_file() =>
                {
                    request
                        .options
                        .set(name, &value)
                        .map_err(|error| error.at(span))?
                }
                (Some(name), Some(Literal::Text(path)))
                    if request.tables.iter().all(|(other, _)| &**other != name) =>
                {
                    request
                        .tables
                        .push((name.into(), self.context.source(&path)))
                }
                _ => return Err(misuse("`load` cannot use this argument").at(span)),
            }
        }
        match request.graph {
            None if request.tables.is_empty() => Err(misuse("`load` needs a file")),
            Some(_) if request.tables.iter().any(|(name, _)| &**name == "E") => {
                Err(misuse("two files are given for E"))
            }
            _ => files::load(&request, &mut self.remarks, self.budget)
                .inspect(|loaded| self.context.note_loaded(loaded)),
        }
    }

    fn generate(&mut self, name: &str, arguments: Vec<Argument>) -> Result<Structure> {
        let Some(generator) = Generator::find(name) else {
            let error = Fault::Name
                .error(format!("there is no generator named `{name}`"))
                .help("`:help structures` lists them");
            return Err(error.suggest(name, GENERATORS.iter().map(|generator| generator.name)));
        };
        let plain = |argument: Argument| match argument {
            Argument {
                label: None,
                value: Some(value),
                ..
            } => Ok(value),
            Argument { span, .. } => Err(Fault::Syntax
                .error("a generator takes only numbers and strings")
                .at(span)),
        };
        generator.call(
            &arguments
                .into_iter()
                .map(plain)
                .collect::<Result<Vec<_>>>()?,
            self.budget,
        )
    }
}
