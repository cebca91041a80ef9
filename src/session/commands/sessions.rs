//! Commands that save, open and replay whole sessions. None of them is itself recorded.

use std::path::{Path, PathBuf};

use super::Command;
use crate::base::{Fault, Result, disk, text};
use crate::session::call::Call;
use crate::session::outcome::{Cell, Effect};
use crate::session::{Block, Outcome, Session, State, Tone, replay, store};
use crate::syntax::script;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "save",
        usage: "SESSION",
        about: "Saves the values and the statements that made them. A name with no slash or ending is kept in your data \
            folder; anything else is a path. A file that was there is kept as a backup, with `.bak` after its name.",
        example: "A := cycle(5)\n:save pentagon",
        run: save,
    },
    Command {
        name: "load",
        usage: "SESSION",
        about: "Opens a saved session in place of this one, and computes nothing. With a `.focal` file it runs that script \
            in this session instead; if the script fails, none of it takes effect.",
        example: "A := cycle(5)\n:save pentagon\n:drop A\n:load pentagon\n:show A",
        run: load,
    },
    Command {
        name: "replay",
        usage: "SESSION [--write]",
        about: "Runs the statements of a saved session afresh, and reports each result that differs. A changed truth value \
            or count, or a contradicted verdict, fails it; another normal form or a firmer verdict does not. If it \
            passes, the fresh session takes the place of this one. Files are written only with `--write`.",
        example: ":count (E(x,y)) cycle(5)\n:save edges\n:replay edges",
        run: replay,
    },
];

/// Scripts may load scripts this deep.
const MAX_SCRIPTS: usize = 32;

fn contents(state: &State) -> (Outcome, String) {
    let said = format!(
        "{} and {}",
        text::counted(state.entries.len(), "statement"),
        text::counted(state.values().count(), "name")
    );
    (Outcome::default().field("statements", state.entries.len()).aside(), said)
}

fn save(call: &Call) -> Result<Outcome> {
    let named = store::named(&call.unquoted(0)?)?;
    let path = named.clone().map_or_else(|| call.destination(0), Ok)?;
    if disk::ending(&path) == "focal" {
        let error = Fault::Input.error("a `.focal` file is a script, not a saved session").at(call.span(0));
        return Err(error.help("end the name in `.session`"));
    }
    if !call.session.dry {
        if named.is_some() {
            call.at(0, disk::create_folder(&store::folder()?))?;
        }
        call.at(0, store::save(&call.session.state, &path, call.budget))?;
    }
    let (outcome, said) = contents(&call.session.state);
    Ok(outcome
        .field("path", path.display().to_string())
        .say(Tone::Quiet, format!("saved {said} to {}", path.display())))
}

fn source(call: &Call) -> Result<PathBuf> {
    let name = call.unquoted(0)?;
    match store::named(&name)? {
        None => Ok(call.session.source(&name)),
        Some(path) if path.exists() => Ok(path),
        Some(_) => {
            let error = Fault::File.error(format!("there is no saved session named `{name}`")).at(call.span(0));
            Err(error.suggest(&name, store::saved().iter().map(String::as_str)))
        }
    }
}

fn load(call: &Call) -> Result<Outcome> {
    let path = source(call)?;
    call.at(0, if disk::ending(&path) == "focal" { run_script(call, &path) } else { open(&path, call) })
}

fn open(path: &Path, call: &Call) -> Result<Outcome> {
    let state = store::load(path, call.budget)?;
    let (outcome, said) = contents(&state);
    Ok(outcome
        .say(Tone::Quiet, format!("opened {said} from {}", path.display()))
        .effect(Effect::Replace(Box::new(state))))
}

fn run_script(call: &Call, path: &Path) -> Result<Outcome> {
    if call.session.depth == MAX_SCRIPTS {
        return Err(Fault::Limit.error(format!("scripts load each other more than {MAX_SCRIPTS} deep")));
    }
    let (source, folder) = (disk::read_text(path, call.budget)?, path.parent().unwrap_or(path).to_owned());
    let (mut inner, mut outcome) =
        (Session { folder, depth: call.session.depth + 1, ..call.session.clone() }, Outcome::default().aside());
    let statements = script::split(&source).0;
    for statement in &statements {
        let done =
            inner.run(statement.text).and_then(|done| done.failure.clone().map_or(Ok(done), Err)).map_err(|error| {
                let (line, column) = statement.place(error.span.as_ref().map_or(0, |span| span.start));
                let placed = if error.fault == Fault::Limit && inner.depth > 1 {
                    String::new()
                } else {
                    format!("{}:{line}:{column}: ", path.display())
                };
                let outer = error.fault.error(placed + &error.message);
                error.help.iter().fold(outer, |outer, help| outer.help(help))
            })?;
        outcome.blocks.extend(statement.text.starts_with(':').then(|| Block::Code(format!("> {}", statement.text))));
        outcome.blocks.extend(done.blocks);
        if done.quits {
            break;
        }
    }
    let said = format!("ran {} of {}", text::counted(statements.len(), "statement"), path.display());
    let outcome = outcome.field("statements", statements.len()).say(Tone::Quiet, said);
    Ok(outcome.effect(Effect::Replace(Box::new(inner.state))).effect(Effect::Prefer(inner.preferences)))
}

fn replay(call: &Call) -> Result<Outcome> {
    let saved = call.at(0, store::load(&source(call)?, call.budget))?;
    let (state, changes) = replay::replay(call.session, &saved, call.has("--write"))?;
    let row = |change: &replay::Change| {
        let tone = if change.is_failure { Tone::Bad } else { Tone::Plain };
        vec![
            Cell::from(&change.number),
            Cell::from(&text::shorten(&change.statement, 60)),
            Cell(tone, change.description.clone()),
        ]
    };
    let listed = changes.iter().map(|change| serde_json::json!({ "statement": change.number, "change": change.description, "fails": change.is_failure }));
    let verdict = if changes.is_empty() {
        "every result is the same".into()
    } else {
        format!("{} changed", text::counted(changes.len(), "result"))
    };
    let mut outcome = contents(&saved).0.field("changes", listed.collect::<Vec<_>>());
    outcome = outcome.table(["#", "statement", "change"], changes.iter().map(row).collect());
    outcome.failure = changes.iter().find(|change| change.is_failure).map(|first| {
        Fault::Replay
            .error(format!("the replay fails at statement {}: {}", first.number, first.description))
            .at(call.span(0))
    });
    let said = format!("replayed {}: {verdict}", text::counted(saved.entries.len(), "statement"));
    Ok(outcome
        .say(if changes.is_empty() { Tone::Good } else { Tone::Warning }, said)
        .effect(Effect::Replace(Box::new(state))))
}
