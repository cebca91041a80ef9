//! Commands that save, open, edit and replay whole sessions. None of them is itself recorded.

mod edit;
mod load;
mod recover;
mod replay;
mod save;
mod summary;
mod tour;

use super::fields;
use crate::base::{Fault, Result, text};
use crate::outcome::{Cell, Tone, strings};
use crate::session::call::{Call, Command, FieldDoc, field};
use crate::session::outcome::Effect;
use crate::session::{Outcome, store};

const CHANGES: FieldDoc = field(
    "changes",
    "For each other result that changed: the number of its `statement`, and the `change` in words",
);
const RERUN: FieldDoc = field(
    "rerun",
    "The numbers of the statements that had to run again",
);

pub const COMMANDS: &[Command] = &[
    Command {
        name: "save",
        usage: "SESSION [--force]",
        about: "Saves the values and the statements that made them. A name with no slash or ending \
            is kept in your data folder; anything else is a path. A file that was there is kept as \
            a backup, with `.bak` after its name. At the prompt it asks before it replaces a \
            different session, or one that has changed since it was opened, unless forced.",
        fields: &[fields::STATEMENTS, fields::PATH],
        example: "A := cycle(5)\n:save pentagon",
        run: save::save,
    },
    Command {
        name: "load",
        usage: "SESSION",
        about: "Opens a saved session in place of this one, and computes nothing. With a `.focal` \
            script or an `.ipynb` notebook it runs that in this session instead; if a statement \
            fails, none takes effect.",
        fields: &[fields::STATEMENTS],
        example: "A := cycle(5)\n:save pentagon\n:drop A\n:load pentagon\n:show A",
        run: load::load,
    },
    Command {
        name: "replay",
        usage: "SESSION [--write]",
        about: "Runs the statements of a saved session afresh, and reports each result that \
            differs. A changed structure, formula, truth value, count or row of answers fails it, \
            as does a contradicted verdict or a field that is gone; another normal form or a \
            firmer verdict does not. Data files are sought beside the session. If it passes, the \
            fresh session takes the place of this one. Files are written only with `--write`.",
        fields: &[
            fields::STATEMENTS,
            field(
                "changes",
                "For each result that differs: the number of its `statement`, the `change` in \
                 words, and whether it `fails` the replay",
            ),
            field(
                "uncompared",
                "The numbers of the statements whose values an earlier release did not save",
            ),
        ],
        example: ":count (E(x,y)) cycle(5)\n:save edges\n:replay edges",
        run: |call| replay::replay(call, is_recordable),
    },
    Command {
        name: "sessions",
        usage: "",
        about: "Lists the sessions that are saved in your data folder.",
        fields: &[field("names", "The saved sessions")],
        example: ":save empty\n:sessions",
        run: list,
    },
    Command {
        name: "history",
        usage: "",
        about: "Lists the statements of the session, with the numbers that `:edit` and `:remove` \
            take.",
        fields: &[field("statements", "The `number` and the `text` of each")],
        example: "A := cycle(5)\n:count (E(x,y)) A\n:history",
        run: edit::history,
    },
    Command {
        name: "edit",
        usage: "N [--force] [STATEMENT]",
        about: "Replaces statement N, runs the later ones again, and reports each result that \
            changed. Without STATEMENT it puts the old one at the prompt. It writes no files, and \
            changes nothing if a statement would fail. With `--force`, an `== EXPECTED` that no \
            longer holds gets the new result. `:undo` takes it back.",
        fields: &[fields::STATEMENTS, CHANGES, RERUN],
        example: "A := cycle(5)\n:count (E(x,y)) A\n:edit 1 A := path(5)",
        run: |call| edit::edit(call, is_recordable),
    },
    Command {
        name: "remove",
        usage: "N [--force]",
        about: "Deletes statement N, and goes on as `:edit` does. The later ones move up.",
        fields: &[fields::STATEMENTS, CHANGES, RERUN],
        example: "A := cycle(5)\nA := A + A\n:count (E(x,y)) A\n:remove 2",
        run: |call| edit::remove(call, is_recordable),
    },
    Command {
        name: "new",
        usage: "",
        about: "Starts an empty session. `:undo` brings the old one back.",
        fields: &[field(
            "statements",
            "The number of statements that are set aside",
        )],
        example: "A := cycle(5)\n:new\n:list",
        run: edit::new,
    },
    Command {
        name: "undo",
        usage: "",
        about: "Takes back the last statement that changed something, and the questions asked \
            since. It reaches back 100 changes.",
        fields: &[],
        example: "A := cycle(5)\n:drop A\n:undo\n:show A",
        run: undo,
    },
    Command {
        name: "recover",
        usage: "[--discard]",
        about: "Brings back the newest interactive session that was left unsaved, or cut off by a \
            kill or a closed terminal. `--discard` forgets all such sessions instead.",
        fields: &[
            fields::STATEMENTS,
            field(
                "lost",
                "Of a damaged journal: the `bytes` that are lost, the `statements` that can still \
                 be read in them, and the `path` where it is kept",
            ),
        ],
        example: ":recover --discard",
        run: recover::recover,
    },
    Command {
        name: "tour",
        usage: "",
        about: "Runs a short walk-through, apart from your own session. At the prompt it goes a \
            step at a time.",
        fields: &[],
        example: ":tour",
        run: tour::tour,
    },
];

/// A file could hold any text, but the commands of this file are never recorded.
fn is_recordable(statement: &str) -> bool {
    let name = statement
        .strip_prefix(':')
        .and_then(|rest| rest.split(|c: char| !c.is_alphabetic()).next());
    COMMANDS.iter().all(|command| Some(command.name) != name)
}

fn list(_: &Call) -> Result<Outcome> {
    let names = store::saved();
    let folder = store::folder()?;
    let row = |name: &String| {
        let data = folder.join(format!("{name}.session")).metadata().ok()?;
        let age = match data
            .modified()
            .ok()?
            .elapsed()
            .unwrap_or_default()
            .as_secs()
            / 60
        {
            minutes @ ..120 => text::counted(minutes, "minute"),
            minutes @ 120..2880 => text::counted(minutes / 60, "hour"),
            minutes => text::counted(minutes / 1440, "day"),
        };
        Some(vec![
            Cell::from(name),
            Cell::from(&format!("{} kB", data.len().div_ceil(1000))),
            Cell::from(&format!("{age} ago")),
        ])
    };
    let outcome = Outcome::default().aside().table(
        ["session", "size", "saved"],
        names.iter().filter_map(row).collect(),
    );
    Ok(outcome
        .say(
            Tone::Quiet,
            format!(
                "{} in {}",
                text::counted(names.len(), "session"),
                folder.display()
            ),
        )
        .field("names", strings(names)))
}

fn undo(call: &Call) -> Result<Outcome> {
    let last = call
        .context
        .last_change
        .ok_or_else(|| Fault::Input.error("there is nothing to undo"))?;
    Ok(Outcome::default()
        .aside()
        .effect(Effect::Undo)
        .say(Tone::Quiet, format!("took back {last}")))
}
