//! `:load`, of a saved session, a script or a notebook.

use std::path::{Path, PathBuf};

use super::summary::{about, contents, set_aside_at_prompt};
use crate::base::{Extent, Fault, Result, disk, text};
use crate::notebook::jupyter::read;
use crate::outcome::{Block, Tone};
use crate::session::call::Call;
use crate::session::outcome::Effect;
use crate::session::tuning::MAX_SCRIPT_DEPTH;
use crate::session::{Outcome, store};
use crate::syntax::script;

/// The file that the first argument names.
pub fn source(call: &Call) -> Result<PathBuf> {
    let name = call.unquoted(0)?;
    match store::named(&name)? {
        None => Ok(call.context.source(&name)),
        Some(path) if path.exists() => Ok(path),
        Some(_) => {
            let error = Fault::File
                .error(format!("there is no saved session named `{name}`"))
                .at(call.span(0));
            Err(error.suggest(&name, store::saved().iter().map(String::as_str)))
        }
    }
}

pub fn load(call: &Call) -> Result<Outcome> {
    let path = source(call)?;
    call.at(
        0,
        if disk::ending(&path) == "focal" || read::is_notebook(&path) {
            run_script(call, &path)
        } else {
            open(&path, call)
        },
    )
}

fn open(path: &Path, call: &Call) -> Result<Outcome> {
    let store::Opened { state, origin } =
        store::load(path, &call.budget.task("loading", Extent::Unknown))?;
    let outcome = about(&state);
    let said = contents(&state);
    Ok(outcome
        .effect(Effect::Origin(Some(origin)))
        .say(
            Tone::Quiet,
            format!("opened {said} from {}", path.display()),
        )
        .remark(Tone::Warning, set_aside_at_prompt(call))
        .effect(Effect::Replace(Box::new(state))))
}

fn run_script(call: &Call, path: &Path) -> Result<Outcome> {
    if call.context.depth == MAX_SCRIPT_DEPTH {
        return Err(Fault::Limit.error(format!(
            "scripts load each other more than {MAX_SCRIPT_DEPTH} deep"
        )));
    }
    let scripts = read::scripts(path, call.budget)?;
    let mut inner = call.context.interpreter.for_script(path);
    let mut outcome = Outcome::default().aside();
    let mut statements = Vec::new();
    for source in &scripts {
        let own = script::split(&source.text).statements;
        statements.extend(own.into_iter().map(|statement| (source, statement)));
    }
    let task = call.budget.task("running", Extent::Units(statements.len()));
    for (source, statement) in &statements {
        let done = inner
            .run(statement.text)
            .inspect(|done| outcome.remarks.extend_from_slice(&done.remarks))
            .and_then(|done| done.failure.clone().map_or(Ok(done), Err))
            .map_err(|error| {
                call.context.notice(outcome.remarks.drain(..));
                let (line, column) = statement.place(&error);
                let placed = if error.fault == Fault::Limit && call.context.depth > 0 {
                    String::new()
                } else {
                    format!("{}:{line}:{column}: ", source.name(path))
                };
                let outer = error.fault.error(placed + &error.message);
                error
                    .help
                    .iter()
                    .fold(outer, |outer, help| outer.help(help))
            })?;
        outcome.blocks.extend(
            script::is_command(statement.text)
                .then(|| Block::Code(format!("> {}", statement.text))),
        );
        outcome.blocks.extend(done.blocks);
        task.advance(1);
        if done.quits {
            break;
        }
    }
    let said = format!(
        "ran {} of {}",
        text::counted(statements.len(), "statement"),
        path.display()
    );
    let outcome = outcome
        .field("statements", statements.len())
        .say(Tone::Quiet, said);
    let inner = inner.finish();
    Ok(outcome
        .effect(Effect::Replace(Box::new(inner.state)))
        .effect(Effect::Origin(inner.origin))
        .effect(Effect::Prefer(inner.preferences)))
}
