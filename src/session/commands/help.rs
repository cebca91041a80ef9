//! Commands about the shell itself.

use crate::base::{Fault, Result, text};
use crate::outcome::{Block, Cell, Tone};
use crate::session::call::{Call, Command, CommandTable, Topic, field};
use crate::session::outcome::Effect;
use crate::session::{Outcome, Preferences, seconds};
use crate::structure::generators::GENERATORS;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "set",
        usage: "[graphs|ascii|timeout|memory] [VALUE]",
        about: "Changes a setting, or lists them. `graphs on` makes `--graphs` the default, and is \
            saved with the session. `ascii on` prints without Unicode. `timeout` (seconds) and \
            `memory` (MB) are the budget of one statement.",
        fields: &[field("graphs ascii", "Whether each is on")],
        example: ":set graphs on",
        run: set,
    },
    Command {
        name: "help",
        usage: "[TOPIC]",
        about: "Explains a command or a topic. The topics are `syntax`, `structures`, and \
            `commands` for all of them.",
        fields: &[field("markdown", "For `:help commands`, this page")],
        example: ":help syntax",
        run: help,
    },
    Command {
        name: "quit",
        usage: "",
        about: "Leaves the shell, or ends a script. Ctrl-D does too.",
        fields: &[],
        example: ":quit",
        run: quit,
    },
];

pub const PAGES: [&str; 3] = ["syntax", "structures", "commands"];

fn quit(_: &Call) -> Result<Outcome> {
    Ok(Outcome {
        quits: true,
        ..Outcome::default()
    }
    .aside())
}

fn set(call: &Call) -> Result<Outcome> {
    let mut graphs = call.context.state.graphs;
    let mut preferences = call.context.preferences.clone();
    if call.len() == 2 {
        let wrong = |message: String| Fault::Input.error(message).at(call.span(1));
        let switch = || match call.word(1) {
            "on" | "true" => Ok(true),
            "off" | "false" => Ok(false),
            other => Err(wrong(format!("expected on or off, but found `{other}`"))),
        };
        match call.word(0) {
            "graphs" => graphs = switch()?,
            "ascii" => preferences.ascii = switch()?,
            "timeout" => preferences.timeout = seconds(call.word(1)).map_err(wrong)?,
            _ => {
                preferences.megabytes = Some(call.number(1)?)
                    .filter(|&megabytes| megabytes > 0)
                    .ok_or_else(|| wrong("the budget must be at least 1 MB".into()))?
            }
        }
    }
    let Preferences {
        timeout,
        megabytes,
        ascii,
    } = preferences;
    let switch = |on: bool| if on { "on" } else { "off" }.to_string();
    let all = [
        ("graphs", switch(graphs)),
        ("ascii", switch(ascii)),
        ("timeout", format!("{} s", timeout.as_secs_f64())),
        ("memory", format!("{megabytes} MB")),
    ];
    let shown = all
        .iter()
        .filter(|(name, _)| call.len() == 0 || *name == call.word(0));
    let outcome = Outcome::default().say(
        Tone::Quiet,
        text::joined(shown.map(|(name, value)| format!("{name} {value}")), ", "),
    );
    let outcome = outcome
        .field("graphs", graphs)
        .field("ascii", ascii)
        .effect(Effect::Graphs(graphs))
        .effect(Effect::Prefer(preferences));
    Ok(if call.len() == 2 {
        outcome
    } else {
        outcome.aside()
    })
}

fn help(call: &Call) -> Result<Outcome> {
    let outcome = Outcome::default().aside();
    Ok(
        match (call.len() > 0).then(|| call.word(0).trim_start_matches(':')) {
            None => overview(call.table, outcome),
            Some("syntax" | "notation" | "families") => outcome.block(Block::Code(
                include_str!("help/syntax.txt").trim_end().into(),
            )),
            Some("commands") => outcome
                .field("markdown", reference(call.table))
                .block(Block::Code(reference(call.table))),
            Some("structures") => {
                let rows = GENERATORS.iter().map(|generator| {
                    vec![
                        Cell::from(&generator.usage()),
                        Cell::from(&generator.summary),
                    ]
                });
                outcome
                    .block(Block::Code(
                        include_str!("help/structures.txt").trim_end().into(),
                    ))
                    .table(["generator", "makes"], rows.collect())
            }
            Some(name) => {
                let command = call.at(
                    0,
                    call.table
                        .find(name)
                        .map_err(|error| error.suggest(name, PAGES)),
                )?;
                let example = text::joined(
                    command.example.lines().map(|line| format!("  {line}")),
                    "\n",
                );
                let idea = (command.name == "bsnf")
                    .then(|| include_str!("help/bsnf.md").trim_end().into());
                outcome
                    .say(Tone::Heading, command.synopsis())
                    .say_each(Tone::Plain, idea)
                    .say(Tone::Plain, command.about)
                    .say(Tone::Quiet, "Example:")
                    .block(Block::Code(example))
            }
        },
    )
}

fn overview(table: &CommandTable, outcome: Outcome) -> Outcome {
    let line = |topic: &Topic| {
        let names = topic.commands().map(|command| format!(":{}", command.name));
        format!("  {:<14}{}", topic.title, text::joined(names, " "))
    };
    outcome
        .say(
            Tone::Heading,
            "Name formulas and structures, then ask about them",
        )
        .block(Block::Code(
            include_str!("help/start.txt").trim_end().into(),
        ))
        .say(Tone::Heading, "Commands")
        .block(Block::Code(text::joined(
            table.topics.iter().map(line),
            "\n",
        )))
        .say(
            Tone::Plain,
            "`:help COMMAND` explains one. New here? \
            Try `:tour`, `:help syntax`, `:help structures` and `:help bsnf`.",
        )
}

/// The reference page, in Markdown.
fn reference(table: &CommandTable) -> String {
    let mut page = String::from(include_str!("help/reference.md"));
    for topic in table.topics {
        page += &format!("\n## {}\n", topic.title);
        page.extend(topic.commands().map(section));
    }
    page
}

fn section(command: &Command) -> String {
    let Command { about, example, .. } = command;
    let synopsis = command.synopsis();
    let mut section = format!("\n### `{synopsis}`\n\n{about}\n\n```text\n{example}\n```\n");
    if !command.fields.is_empty() {
        section += "\n| Field | Holds |\n| --- | --- |\n";
    }
    for row in command.fields {
        section += &format!("| `{}` | {} |\n", row.names.replace(' ', "`, `"), row.holds);
    }
    section
}
