//! The prompt before each further line of an unfinished statement.
//!
//! The editor has a prompt for the first line only. So Enter starts a further line with a margin of
//! blanks, and the margin is drawn as a prompt of the same width. The statement stays one text to
//! edit, and one entry in the history.

use rustyline::{
    CharSearch, Cmd, ConditionalEventHandler, Event, EventContext, EventHandler, KeyCode, KeyEvent,
    Modifiers, Movement, RepeatCount,
};

use crate::syntax::script;

const MARGIN: &str = "\n       ";
const DRAWN: &str = "\n  ...> ";
/// The prompt itself, for a terminal that reads line by line.
pub const PROMPT: &str = "  ...> ";

/// Whether Enter continues the input. An empty line ends any statement, so that a missing bracket
/// is reported.
pub fn goes_on(input: &str) -> bool {
    let last_line = input.rsplit('\n').next().unwrap_or_default();
    !last_line.trim().is_empty() && script::split(input).is_unfinished
}

pub fn drawn(input: &str) -> String {
    input.replace(MARGIN, DRAWN)
}

/// A statement as it would be typed.
pub fn added(statement: &str) -> String {
    statement.replace('\n', MARGIN)
}

/// The input without its margins, unless they are indentation that was pasted.
pub fn removed(input: &str) -> String {
    let bare = input.replace(MARGIN, "\n");
    let count = |text| script::split(text).statements.len();
    if count(&bare) == count(input) {
        bare
    } else {
        input.into()
    }
}

/// The keys that treat margins, while a statement is read.
pub fn bindings() -> [(KeyEvent, EventHandler); 3] {
    let plain = |code| KeyEvent(code, Modifiers::NONE);
    [
        (
            plain(KeyCode::Enter),
            EventHandler::Conditional(Box::new(Enter)),
        ),
        (
            KeyEvent::ctrl('J'),
            EventHandler::Conditional(Box::new(Enter)),
        ),
        (
            plain(KeyCode::Backspace),
            EventHandler::Conditional(Box::new(Backspace)),
        ),
    ]
}

struct Enter;

impl ConditionalEventHandler for Enter {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, editor: &EventContext) -> Option<Cmd> {
        goes_on(editor.line()).then(|| Cmd::Insert(1, MARGIN.into()))
    }
}

/// Takes back a margin as a whole.
struct Backspace;

impl ConditionalEventHandler for Backspace {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, editor: &EventContext) -> Option<Cmd> {
        let line_end = Movement::ViCharSearch(1, CharSearch::Backward('\n'));
        let before = &editor.line()[..editor.pos()];
        before.ends_with(MARGIN).then_some(Cmd::Kill(line_end))
    }
}
