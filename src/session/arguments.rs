//! Reads the arguments of a call as values. Each error gets the place of its argument.

use std::path::PathBuf;
use std::sync::Arc;

use super::call::{Call, label};
use super::tuning::TYPE_ROWS;
use super::{Outcome, Value, recipe, slips};
use crate::base::{Fault, Result, Span};
use crate::logic::{Class, Def, Signature, names};
use crate::structure::{Element, Structure};
use crate::syntax::{self, Expression, Reader, Scope, words};

impl<'a> Call<'a> {
    pub fn reader(&self, span: Span) -> Reader<'a> {
        self.context.reader(self.text, span, self.budget)
    }

    pub fn number(&self, index: usize) -> Result<u64> {
        self.number_at(self.span(index))
    }

    pub fn graphs(&self) -> bool {
        self.has("--graphs") || self.context.state.graphs
    }

    /// The class that `--graphs` and a degree bound, or `any`, name. A bound that is left out is
    /// `any`.
    pub fn class(&self, index: usize) -> Result<Class> {
        let is_bounded = index < self.len() && self.word(index) != "any";
        let bound = || {
            self.number(index)
                .map_err(|error| error.help("a degree bound is a number, or `any` for none"))
        };
        let class = Class {
            degree: is_bounded.then(bound).transpose()?,
            graphs: self.graphs(),
        };
        let has_less = (0..index.min(self.len())).any(|i| self.has_less(i));
        self.context
            .notice(has_less.then(|| super::orders::unassumed(class)));
        Ok(class)
    }

    /// Whether an argument is a formula with `<`.
    fn has_less(&self, index: usize) -> bool {
        let is_type = matches!(
            self.context.state.get(self.word(index)),
            Some(Value::Type(_))
        );
        !is_type
            && (self.formula(index)).is_ok_and(|def| def.signature.arity(names::LESS).is_some())
    }

    pub fn formula(&self, index: usize) -> Result<Def> {
        self.formula_at(self.span(index))
    }

    pub fn formula_at(&self, span: Span) -> Result<Def> {
        let word = &self.text[span.clone()];
        match self.context.state.get(&self.name_at(span.clone())?) {
            Some(Value::Formula(def)) => Ok(def.clone()),
            Some(Value::Type(ty)) => ty.formula().map_err(|error| error.at(span)),
            _ if names::is_operator(word) => Err(Fault::Syntax
                .error("a formula as an argument needs parentheses around it")
                .at(span)),
            _ => self.read_formula(span),
        }
    }

    /// A formula that is written out, with the remarks on its slips or the cause of its error.
    fn read_formula(&self, span: Span) -> Result<Def> {
        let context = self.context;
        let word = &self.text[span.clone()];
        let read = |text: &str| {
            context
                .reader(text, 0..text.len(), self.budget)
                .quietly(|own| own.formula("it"))
        };
        let def = context
            .read(self.reader(span.clone()), |own| own.formula(&label(word)))
            .map_err(|error| {
                syntax::diagnose(self.text, span, error, context, &|text| {
                    read(text).map(drop)
                })
            })?;
        context.notice(slips::in_formula(context, word, &def, &|text| {
            read(text).ok()
        }));
        Ok(def)
    }

    pub fn structure(&self, index: usize) -> Result<Arc<Structure>> {
        let reader = self.reader(self.span(index));
        self.context
            .read(reader, |own| self.build(own.structure()?))
    }

    fn build(&self, plan: syntax::Recipe) -> Result<Arc<Structure>> {
        let built = recipe::build(self.context, plan, self.budget)?;
        self.context.notice(built.remarks);
        Ok(built.structure)
    }

    pub fn value(&self, index: usize) -> Result<Value> {
        let word = self.word(index);
        if let Some(value) = self.context.state.get(&self.name_at(self.span(index))?) {
            return Ok(value.clone());
        }
        let is_member = <dyn Scope>::member(self.context, word).is_some();
        if names::is_name(word) && self.context.numbers.is_empty() && !is_member {
            let error = syntax::unknown(word, "formula or structure", self.context.state);
            return Err(error.at(self.span(index)));
        }
        let span = self.span(index);
        let read = |text: &str| {
            let reader = self.context.reader(text, 0..text.len(), self.budget);
            reader.quietly(|own| own.expression("it"))
        };
        let value = |own: Reader| match own.expression("it")? {
            Expression::Formula(def) => Ok(Value::Formula(def)),
            Expression::Structure(plan) => self.build(plan).map(Value::Structure),
        };
        let value = self
            .context
            .read(self.reader(span.clone()), value)
            .map_err(|error| {
                syntax::diagnose(self.text, span, error, self.context, &|text| {
                    read(text).map(drop)
                })
            })?;
        if let Value::Formula(def) = &value {
            let reads = |text: &str| slips::formula(read(text).ok()?);
            self.context
                .notice(slips::in_formula(self.context, word, def, &reads));
        }
        Ok(value)
    }

    pub fn signature(&self, index: usize) -> Result<Signature> {
        self.reader(self.span(index)).signature()
    }

    pub fn element(&self, span: Span, structure: &Structure) -> Result<Element> {
        let word = &self.text[span.clone()];
        let mut names = word.split(|c| !names::is_name_part(c));
        let is_computed = names.any(|name| self.context.number(name).is_some());
        let label = if is_computed && !word.starts_with('"') {
            self.number_at(span.clone())?.to_string()
        } else {
            words::unquote(word)?
        };
        structure
            .elements
            .get(&label)
            .map_err(|error| error.at(span))
    }

    /// The values that the arguments from `first` on, each `x=a`, give to the parameters of `def`.
    pub fn assignment(
        &self,
        first: usize,
        def: &Def,
        structure: &Structure,
    ) -> Result<Vec<Element>> {
        let mut values = vec![None; def.parameters.len()];
        for index in first..self.len() {
            let span = self.span(index);
            let Some((variable, element)) = self.word(index).split_once('=') else {
                return Err(
                    self.misuse("expected a value for a variable, as in `x=0`".into(), span)
                );
            };
            let variable = variable.trim();
            let Some(place) = def.parameters.iter().position(|v| **v == *variable) else {
                let error = Fault::Name
                    .error(format!("`{variable}` is not free in `{}`", def.name))
                    .at(span);
                return Err(error.suggest(variable, def.parameters.iter().map(|v| &**v)));
            };
            let element =
                self.element(span.end - element.trim_start().len()..span.end, structure)?;
            if values[place].replace(element).is_some() {
                return Err(Fault::Input
                    .error(format!("`{variable}` is given two values"))
                    .at(span));
            }
        }
        let missing = |v: &crate::logic::Name| {
            let help = format!(
                "add `{v}={}`, or use `:count` or `:answers`",
                structure.label(0)
            );
            Fault::Input
                .error(format!("the free variable `{v}` has no value"))
                .at(self.span(0))
                .help(help)
        };
        values
            .into_iter()
            .zip(&def.parameters)
            .map(|(value, v)| value.ok_or_else(|| missing(v)))
            .collect()
    }

    /// An argument that names a file or a saved session.
    pub fn unquoted(&self, index: usize) -> Result<String> {
        self.at(index, self.context.path(self.word(index)))
    }

    /// A file to write, relative to the working folder.
    pub fn destination(&self, index: usize) -> Result<PathBuf> {
        self.destination_at(self.span(index))
    }

    pub fn destination_at(&self, span: Span) -> Result<PathBuf> {
        for (name, _) in self.context.numbers {
            if !self.text[span.clone()].contains(&format!("{{{name}}}")) {
                let error = Fault::Input.error("each run would write over the file of the last");
                return Err(error.at(span).help(format!("put `{{{name}}}` in its name")));
            }
        }
        self.context
            .path(&self.text[span.clone()])
            .map(|path| super::expand_home(&path))
            .and_then(|path| self.context.spare_scripts(&path).map(|()| path))
            .map_err(|error| error.at(span))
    }

    /// The outcome of letting `write` make the file at `path`. A replay writes nothing.
    pub fn write(
        &self,
        span: Span,
        path: &std::path::Path,
        write: impl FnOnce() -> Result<()>,
    ) -> Result<Outcome> {
        if !self.context.dry {
            write().map_err(|error| error.at(span))?;
        }
        let said = format!(
            "{} {}",
            if self.context.dry {
                crate::notebook::NOT_WRITTEN
            } else {
                "wrote"
            },
            path.display()
        );
        Ok(Outcome::default()
            .field("path", path.display().to_string())
            .say(crate::outcome::Tone::Quiet, said))
    }

    /// The most rows of a table of types or models.
    pub fn row_limit(&self) -> Result<usize> {
        Ok(self
            .flag_number("--limit")?
            .map_or(TYPE_ROWS, |limit| limit as usize))
    }

    /// The relations of the structures in the first two arguments.
    pub fn joint_signature(&self, a: &Structure, b: &Structure) -> Result<Arc<Signature>> {
        self.at(1, a.joint_signature(b)).map(Arc::new)
    }
}
