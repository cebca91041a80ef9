//! The one line editor, for the prompt, questions and games. An editor keeps what it has read ahead
//! for itself, so with two of them lines would be lost.

use std::collections::VecDeque;
use std::path::PathBuf;

use rustyline::Editor;
use rustyline::config::Configurer;
use rustyline::history::FileHistory;

use super::assistant::Assistant;
use crate::base::text;

pub type LineEditor = Editor<Assistant, FileHistory>;

#[derive(Default)]
pub struct Keyboard {
    /// There is none until the prompt opens.
    pub editor: Option<LineEditor>,
    /// The file of its history.
    pub history: Option<PathBuf>,
    /// Lines that a question or a game has read, but that were meant for the prompt.
    pub set_aside: VecDeque<String>,
}

impl Keyboard {
    pub fn remember(&mut self, input: &str) {
        if let Some(editor) = &mut self.editor
            && editor.add_history_entry(input.trim_end()).unwrap_or(false)
            && let Some(path) = &self.history
        {
            _ = editor.append_history(path);
            // The first line has cut the file to its limit. At the limit, each further one would
            // have it written anew.
            _ = editor.set_max_history_size(usize::MAX);
        }
    }

    /// One line, without completion or continuation. `None` after Ctrl-C or Ctrl-D.
    pub fn ask(&mut self, prompt: &str) -> Option<String> {
        let editor = self.editor.as_mut()?;
        editor.set_helper(None);
        editor.readline(prompt).ok()
    }

    /// Asks a question whose answer is no unless it is yes. A statement is no answer: it was typed
    /// ahead, and runs next.
    pub fn confirm(&mut self, question: &str) -> bool {
        let lines = question.lines().map(text::printable);
        let question = format!("{} [y/N] ", text::joined(lines, "\n"));
        let answer = self.ask(&question).unwrap_or_default();
        match answer.trim().to_lowercase().as_str() {
            "y" | "yes" => return true,
            "" | "n" | "no" => {}
            _ => self.set_aside.push_back(answer),
        }
        false
    }
}

/// Whether the terminal is one on which the editor reads plain lines, and edits nothing.
pub fn is_dumb() -> bool {
    let name = std::env::var("TERM").unwrap_or_default().to_lowercase();
    ["dumb", "cons25", "emacs"].contains(&name.as_str())
}

/// Whether the terminal holds input that nobody has read, which a pager would take for its keys.
pub fn has_unread_input() -> bool {
    #[cfg(unix)]
    return rustix::io::ioctl_fionread(std::io::stdin()).is_ok_and(|bytes| bytes > 0);
    #[cfg(not(unix))]
    false
}
