//! The table of commands. It feeds parsing, help, completion and the reference page.
//!
//! Each file holds the commands of one topic. A command is a function from a `Call` to an
//! `Outcome`, and an entry in its file's `COMMANDS`: usage, manual entry, fields, and an example
//! that the tests run. `names` is a short file to start from. A new file is listed in `TABLE`, and
//! a new command needs a case in `tests/fixtures/budgets.txt`.

mod automaton;
#[cfg(test)]
mod budget_tests;
mod compare;
mod convert;
mod draw;
mod each;
mod equivalence;
mod evaluate;
mod explain;
mod export;
mod families;
mod fields;
mod floor;
mod forms;
mod games;
mod glance;
pub mod help;
mod import;
mod names;
mod notebook;
mod sessions;
mod types;

use super::call::{Command, CommandTable, Topic};
use crate::base::Result;

pub(super) static TABLE: CommandTable = CommandTable {
    topics: &[
        Topic {
            title: "Normal forms",
            lists: &[
                convert::COMMANDS,
                forms::COMMANDS,
                compare::COMMANDS,
                explain::COMMANDS,
                automaton::COMMANDS,
            ],
        },
        Topic {
            title: "Evaluation",
            lists: &[evaluate::COMMANDS],
        },
        Topic {
            title: "Equivalence",
            lists: &[equivalence::COMMANDS],
        },
        Topic {
            title: "Types",
            lists: &[types::COMMANDS, draw::COMMANDS],
        },
        Topic {
            title: "Games",
            lists: &[games::COMMANDS],
        },
        Topic {
            title: "Lower bounds",
            lists: &[floor::COMMANDS, families::COMMANDS],
        },
        Topic {
            title: "Names",
            lists: &[names::COMMANDS],
        },
        Topic {
            title: "Files",
            lists: &[notebook::COMMANDS, export::COMMANDS, import::COMMANDS],
        },
        Topic {
            title: "Sessions",
            lists: &[sessions::COMMANDS],
        },
        Topic {
            title: "Shell",
            lists: &[each::COMMANDS, help::COMMANDS],
        },
    ],
};

pub fn all() -> impl Iterator<Item = &'static Command> {
    TABLE.all()
}

pub fn find(name: &str) -> Result<&'static Command> {
    TABLE.find(name)
}
