//! All that a statement can see of its session. It changes nothing but through its outcome.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::digest::{self, Found, Inputs};
use super::naming::Naming;
use super::origin::Origin;
use super::outcome::Outcome;
use super::preferences::Preferences;
use super::state::State;
use super::trace::Traces;
use crate::base::{Budget, Error, Fault, Result, Span, disk};
use crate::logic::{Def, Name, names};
use crate::print::notation::Style;
use crate::structure::Structure;
use crate::syntax::{Expression, Family, Reader, Scope, words};
use crate::types::Type;

pub struct Context<'a> {
    pub state: &'a State,
    pub preferences: &'a Preferences,
    pub interrupted: &'a Arc<AtomicBool>,
    /// The folder of the running script.
    pub folder: &'a Path,
    /// Whether to pass over the files that would be written.
    pub dry: bool,
    /// The files of the scripts that are running.
    pub scripts: &'a [PathBuf],
    /// How many of them `:load` has started, one inside the other.
    pub depth: usize,
    /// Whether someone is there to answer a question.
    pub is_attended: bool,
    /// Whether the caller serves the `request` of an outcome.
    pub can_wait: bool,
    /// The file that the session was last saved to or opened from.
    pub origin: Option<&'a Origin>,
    /// The statement that `:undo` would take back.
    pub last_change: Option<&'a str>,
    pub interpreter: &'a dyn Interpreter,
    /// The variables of the `:for` that runs the statement.
    pub numbers: &'a [(Name, u64)],
    /// What the statement has taken from files so far.
    pub inputs: RefCell<Inputs>,
    /// See `notice`.
    pub noticed: RefCell<Vec<String>>,
    /// See `name_type`.
    pub naming: RefCell<Naming>,
}

/// Variables with their values, the outermost first.
pub type Numbers = Vec<(Name, u64)>;

/// A session, for the commands that run other statements. They can do so only in a copy.
pub trait Interpreter {
    /// A copy for the script at `path`.
    fn for_script(&self, path: &Path) -> Box<dyn Interpreter>;

    /// A copy with no names and no record, which writes no files if it is `dry`.
    fn emptied(&self, dry: bool) -> Box<dyn Interpreter>;

    fn run(&mut self, statement: &str) -> Result<Outcome>;

    /// Runs a statement as part of another, and carries out none of its effects.
    fn run_in(&self, context: &Context, statement: &str, budget: &Budget) -> Result<Outcome>;

    /// Has the next statements seek their files in `folder` first.
    fn seek_in(&mut self, folder: PathBuf);

    fn state(&self) -> &State;

    fn state_mut(&mut self) -> &mut State;

    fn preferences_mut(&mut self) -> &mut Preferences;

    fn traces(&self) -> &Traces;

    fn finish(self: Box<Self>) -> Remains;
}

/// What the statements have made of a copy.
pub struct Remains {
    pub state: State,
    pub preferences: Preferences,
    pub origin: Option<Origin>,
}

impl<'a> Context<'a> {
    /// The context for one run of a `:for`.
    pub fn with(&self, state: &'a State, numbers: &'a Numbers) -> Self {
        Context {
            state,
            numbers,
            inputs: Default::default(),
            noticed: Default::default(),
            naming: Default::default(),
            ..*self
        }
    }

    /// Counts what one such run took from files as taken by this statement.
    pub fn take_inputs(&self, run: &Context) {
        let Inputs { loaded, found } = run.inputs.take();
        let mut inputs = self.inputs.borrow_mut();
        inputs.loaded.extend(loaded);
        inputs.found = found.or(inputs.found.take());
    }

    /// A budget apart from that of the statement.
    pub fn fresh_budget(&self) -> Budget {
        self.preferences.budget(self.interrupted)
    }

    /// Makes remarks where there is no outcome yet, as in reading an argument. Each comes once,
    /// before the result, and also if the statement fails.
    pub fn notice(&self, remarks: impl IntoIterator<Item = String>) {
        let mut noticed = self.noticed.borrow_mut();
        let mut seen: std::collections::HashSet<String> = noticed.iter().cloned().collect();
        noticed.extend(
            remarks
                .into_iter()
                .filter(|remark| seen.insert(remark.clone())),
        );
    }

    /// Makes a type usable by its names, if the statement succeeds, and gives its number.
    pub fn name_type(&self, ty: &Arc<Type>) -> u64 {
        self.naming.borrow_mut().name(self.state, ty)
    }

    /// Like `name_type`, for types that appear in this order.
    pub fn name_types<'t>(&self, types: impl IntoIterator<Item = &'t Arc<Type>>) {
        for ty in types {
            self.name_type(ty);
        }
    }

    /// Like `name_type`, but it gives the short name.
    pub fn short(&self, ty: &Arc<Type>) -> Name {
        names::short(self.name_type(ty))
    }

    /// Whether `def` is the formula of the type that it is named after.
    pub fn is_type_formula(&self, def: &Def) -> bool {
        let ty = self.naming.borrow().long_named(self.state, &def.name);
        ty.is_some_and(|ty| ty.formula().is_ok_and(|own| own == *def))
    }

    pub fn reader(&'a self, statement: &'a str, span: Span, budget: &'a Budget) -> Reader<'a> {
        Reader::new(statement, span, self, budget)
    }

    /// Lets `read` have a stretch of a statement, which may be in a book's notation.
    pub fn read<T>(&self, reader: Reader, read: impl Fn(Reader) -> Result<T>) -> Result<T> {
        let mut remarks = Vec::new();
        let value = reader.loosely(&mut remarks, read)?;
        self.notice(remarks);
        Ok(value)
    }

    /// What the right side of a statement is, or a sample of it if it defines a family. Nothing is
    /// built or bound.
    pub fn rehearse(&self, statement: &str, budget: &Budget) -> Result<Expression> {
        let reader = self.reader(statement, 0..statement.len(), budget);
        let plain = || Ok(reader.quietly(|own| own.statement())?.1);
        match reader.draft()? {
            Some(draft) if draft.uses_parameter => reader.family(draft)?.sample(budget),
            Some(draft) => plain().or_else(|_: Error| reader.family(draft)?.sample(budget)),
            None => plain(),
        }
    }

    /// The path that a word names. Its backslashes are kept, unless there is a file whose name has
    /// the tab or line end that they would stand for in any other string. In a `:for`, `{k}` is the
    /// value of k.
    pub fn path(&self, word: &str) -> Result<String> {
        let fill = |word: String, (name, value): &(Name, u64)| {
            word.replace(&format!("{{{name}}}"), &value.to_string())
        };
        let word = &self.numbers.iter().fold(word.into(), fill);
        let kept = words::path(word)?;
        let escaped = words::unquote(word)?;
        if kept == escaped || !self.source(&escaped).exists() {
            return Ok(kept);
        }
        self.notice([format!(
            "took the backslashes in {word} as escapes, since that names a file"
        )]);
        Ok(escaped)
    }

    /// Where to read a file that a statement names: beside its script or, failing that, in the
    /// working folder.
    pub fn source(&self, path: &str) -> PathBuf {
        self.state.watch.file();
        let beside = self.folder.join(expand_home(path));
        if !beside.exists() && Path::new(path).exists() {
            return path.into();
        }
        if beside != expand_home(path) {
            self.inputs.borrow_mut().found = Some(Found {
                folder: self.folder.into(),
                file: path.into(),
            });
        }
        beside
    }

    /// Lets a replay see whether `load` still gives this structure.
    pub fn note_loaded(&self, structure: &Structure) {
        let digest = digest::of_structure(structure);
        self.inputs.borrow_mut().loaded.insert(digest);
    }

    /// Refuses a file to write that is a running script, by whatever name.
    pub fn spare_scripts(&self, path: &Path) -> Result<()> {
        let is_target = |script: &PathBuf| disk::is_same_file(script, path);
        if self.scripts.iter().any(is_target) {
            let message = format!("{} is a script that is running", path.display());
            return Err(Fault::File.error(message).help("write to another file"));
        }
        Ok(())
    }

    /// Lets `write` print with the names that this session knows, except the one that is about to
    /// be `rebound`, and `it`, which any command may rebind.
    pub fn styled<T>(
        &self,
        rebound: Option<&str>,
        limit: usize,
        write: impl FnOnce(Style) -> T,
    ) -> T {
        let known = |def: &Def| {
            Some(&*def.name) != rebound
                && &*def.name != "it"
                && match self.state.formula(&def.name) {
                    _ if self.is_type_formula(def) => true,
                    Some(own) => own.id() == def.id(),
                    None => self.state.has_member(def),
                }
        };
        write(Style {
            dotted: self.preferences.ascii,
            known: &known,
            limit,
        })
    }
}

/// The names of the session, and the variables of a `:for`.
impl Scope for Context<'_> {
    fn formula(&self, name: &str) -> Option<Def> {
        self.state.formula(name)
    }

    fn has_structure(&self, name: &str) -> bool {
        self.state.has_structure(name)
    }

    fn structure(&self, name: &str) -> Option<Arc<Structure>> {
        self.state.structure(name)
    }

    fn family(&self, key: &str) -> Option<Arc<Family>> {
        self.state.family(key)
    }

    fn names(&self) -> Vec<&str> {
        self.state.names()
    }

    fn number(&self, name: &str) -> Option<u64> {
        let (_, value) = self.numbers.iter().find(|(own, _)| **own == *name)?;
        Some(*value)
    }
}

/// A path with `~/` for the home folder.
pub fn expand_home(path: &str) -> PathBuf {
    path.strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}
