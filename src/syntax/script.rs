//! Where statements end.
//!
//! A statement goes on while a bracket is open, after a trailing operator or dot, and on every line
//! that is indented more than its first. Each line is scanned once.

use super::preamble;
use super::tuning::max_nesting;
use crate::base::{Error, Fault, Result};
use crate::logic::names;

/// One statement of a script, with the comments inside it and its `preamble`.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement<'a> {
    pub text: &'a str,
    /// Where it starts, counting from 1.
    pub line: usize,
    pub column: usize,
}

impl Statement<'_> {
    /// The line and column in the script of an error in this statement.
    pub fn place(&self, error: &Error) -> (usize, usize) {
        let offset = error.span.as_ref().map_or(0, |span| span.start);
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        match before.rsplit_once('\n') {
            Some((above, own)) => (
                self.line + 1 + above.matches('\n').count(),
                1 + own.chars().count(),
            ),
            None => (self.line, self.column + before.chars().count()),
        }
    }
}

/// The characters outside comments, with their offsets. Of a string only the quotes are given.
pub fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut in_string = false;
    let mut escaped = false;
    let mut in_comment = false;
    text.char_indices().filter(move |&(_, c)| {
        let was_escaped = std::mem::take(&mut escaped);
        match c {
            '\n' => {
                in_string = false;
                in_comment = false;
            }
            _ if in_comment || was_escaped => return false,
            '"' => in_string = !in_string,
            _ if in_string => {
                escaped = c == '\\';
                return false;
            }
            '#' => in_comment = true,
            _ => {}
        }
        !in_comment
    })
}

/// `text` without a comment and blanks at its end.
pub fn trim(text: &str) -> &str {
    let mut code = code(text);
    let last = code.by_ref().filter(|(_, c)| !c.is_whitespace()).last();
    match last {
        // A string that is never closed runs to the end, and is reported there.
        Some((_, '"')) if self::code(text).filter(|&(_, c)| c == '"').count() % 2 == 1 => {
            text.trim_end()
        }
        Some((i, c)) => &text[..i + c.len_utf8()],
        None => "",
    }
}

/// The text of a `:note`, which is not code.
pub fn note(statement: &str) -> Option<&str> {
    statement
        .trim_start()
        .strip_prefix(":note")
        .filter(|rest| !rest.starts_with(|c: char| !c.is_whitespace()))
}

/// Where the new statement starts in `:edit N [--force] STATEMENT`, or would start.
pub fn replacement(statement: &str) -> Option<usize> {
    fn after_blank(rest: &str) -> Option<&str> {
        (rest.is_empty() || rest.starts_with(char::is_whitespace)).then(|| rest.trim_start())
    }
    fn after_flag(rest: &str) -> &str {
        let after = rest.strip_prefix("--force").and_then(after_blank);
        after.unwrap_or(rest)
    }
    let number = after_blank(statement.trim_start().strip_prefix(":edit")?)?;
    let rest = after_flag(number).trim_start_matches(|c: char| !c.is_whitespace());
    Some(statement.len() - after_flag(rest.trim_start()).len())
}

/// The statement that an `:edit` ends in. Any other stands for itself.
fn innermost(statement: &str) -> &str {
    let start = replacement(statement).filter(|&start| start < statement.len());
    &statement[start.unwrap_or(0)..]
}

/// Whether a statement is a note, or an `:edit` that ends in one.
pub fn ends_in_prose(statement: &str) -> bool {
    note(innermost(statement)).is_some()
}

/// The statement with `--force`.
pub fn forced(statement: &str) -> String {
    match replacement(statement) {
        Some(start) => format!("{} --force {}", &statement[..start], &statement[start..]),
        None => format!("{} --force", trim(statement)),
    }
}

/// Whether a statement is a command other than a note.
pub fn is_command(statement: &str) -> bool {
    statement.starts_with(':') && note(statement).is_none()
}

/// The error for text that is nested beyond the limit.
pub fn too_deep() -> Error {
    Fault::Limit.error(format!(
        "this is nested more than {} levels deep",
        max_nesting()
    ))
}

/// Bounds the nesting before the recursive parser sees it, and names a bracket or quote that has no
/// partner.
pub fn check_brackets(text: &str, offset: usize) -> Result<()> {
    let mut open = Vec::new();
    let mut quote = None;
    let fail = |message: String, at: usize| {
        Err(Fault::Syntax
            .error(message)
            .at(offset + at..offset + at + 1))
    };
    for (i, c) in code(text) {
        match c {
            '"' => quote = if quote.is_some() { None } else { Some(i) },
            '\n' if quote.is_some() => break,
            '(' | '{' if open.len() == max_nesting() => {
                return Err(too_deep().at(offset + i..offset + i + 1));
            }
            '(' | '{' => open.push((i, c)),
            ')' | '}' => match open.pop() {
                Some((_, opener)) if (opener == '(') == (c == ')') => {}
                Some((_, opener)) => {
                    return fail(format!("this `{c}` meets an open `{opener}`"), i);
                }
                None => return fail(format!("this `{c}` closes nothing"), i),
            },
            _ => {}
        }
    }
    match quote.map(|i| (i, '"')).or(open.pop()) {
        Some((i, c)) => fail(format!("this `{c}` is never closed"), i),
        None => Ok(()),
    }
}

/// What is known of a statement after some of its lines.
#[derive(Default)]
struct Progress {
    open_brackets: usize,
    dangling: bool,
    is_note: bool,
    is_command: bool,
    /// Whether the last line is just the head of a `:for`, whose command may stand below it.
    is_head: bool,
}

impl Progress {
    fn starting_with(line: &str) -> Self {
        Progress {
            is_note: note(line).is_some(),
            is_command: line.trim_start().starts_with(':'),
            ..Self::default()
        }
    }

    fn read(&mut self, line: &str) {
        if self.is_note {
            return;
        }
        for (_, c) in code(line) {
            match c {
                '(' | '{' => self.open_brackets += 1,
                // In a command, a square bracket may be part of a path.
                '[' if !self.is_command => self.open_brackets += 1,
                ']' if !self.is_command => {
                    self.open_brackets = self.open_brackets.saturating_sub(1)
                }
                ')' | '}' => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
        }
        let line = trim(line);
        if !line.is_empty() {
            let words: Vec<&str> = line.split_whitespace().collect();
            self.is_head = words
                .chunks(4)
                .all(|head| matches!(head, [":for", _, _, _]));
            // A definition in a `:for` goes on like any other.
            self.is_command &= !(words[0] == ":for" && line.contains(":="));
            self.dangling = if self.is_command {
                line.ends_with("==") || (words[0] == ":for" && line.ends_with(".."))
            } else {
                ends_in_operator(line) && !super::sentence::is_closed(line)
            };
        }
    }

    fn is_unfinished(&self) -> bool {
        self.open_brackets > 0 || self.dangling
    }
}

/// Whether the line ends in a sign of arithmetic, or in a big connective with its limits.
fn ends_in_index(line: &str) -> bool {
    let signs = [r"\bigwedge", r"\bigvee", "⋀", "⋁"].into_iter();
    let limits = signs.filter_map(|sign| Some(line.rsplit_once(sign)?.1));
    let is_limits = |rest: &str| {
        let mut depth = 0;
        let outside = rest.trim_start_matches(r"\limits").chars().filter(|&c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0 && !c.is_whitespace()
        });
        let outside: String = outside.collect();
        let upper = outside.strip_prefix("_}^");
        outside.is_empty() || outside == "_}" || upper.is_some_and(|end| end.chars().count() <= 1)
    };
    line.ends_with(['-', '−', '^', '·', '…', '⋯', '⩽', '⩾']) || limits.into_iter().any(is_limits)
}

fn ends_in_operator(line: &str) -> bool {
    if ends_in_index(line) {
        return true;
    }
    let stem = line.trim_end_matches(names::is_name_part);
    match &line[stem.len()..] {
        "" => line.ends_with(|c| "&|!~.,;+*=<>\\/¬∧∨→↔⇒⇔⟶⟹⟷⟺≠≤≥∈∀∃⊎×≔:⊃≡".contains(c)),
        word if stem.ends_with('\\') => {
            let letters = word.trim_end_matches(|c: char| !c.is_ascii_alphabetic());
            !["top", "bot"].contains(&word)
                && !names::GREEK
                    .iter()
                    .any(|(_, name)| letters.starts_with(name))
        }
        word => names::is_operator(word),
    }
}

/// Text that is cut into statements.
pub struct Script<'a> {
    pub statements: Vec<Statement<'a>>,
    /// Whether the last statement waits for another line, or a preamble for its statement.
    pub is_unfinished: bool,
}

/// What a line is to the statements of a script.
#[derive(Clone, Copy, PartialEq)]
pub enum Line {
    /// It is empty, or a comment.
    Skipped,
    Starts,
    Continues,
}

/// Follows a script line by line.
#[derive(Default)]
pub struct Cutter {
    progress: Progress,
    /// That of the first line of the last statement.
    indent: Option<usize>,
}

impl Cutter {
    pub fn read(&mut self, line: &str) -> Line {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        let deeper = self.indent.is_some_and(|first| indent > first);
        let continues_note = self.progress.is_note && deeper;
        if content.is_empty() || (content.starts_with('#') && !continues_note) {
            return Line::Skipped;
        }
        // No formula has a line like this, so one missing bracket does not swallow the commands
        // below.
        let is_command = content
            .strip_prefix(':')
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let starts = !(deeper || self.is_unfinished())
            || (is_command && !continues_note && !(deeper && self.progress.is_head));
        let line = if starts { innermost(line) } else { line };
        if starts {
            self.indent = Some(indent);
            self.progress = Progress::starting_with(line);
        }
        self.progress.read(line);
        if starts {
            Line::Starts
        } else {
            Line::Continues
        }
    }

    /// Whether the last statement waits for another line.
    pub fn is_unfinished(&self) -> bool {
        self.progress.is_unfinished()
    }
}

pub fn split(text: &str) -> Script<'_> {
    let mut statements = Vec::<Statement>::new();
    let mut cutter = Cutter::default();
    let mut start = 0;
    let mut offset = 0;
    let mut preamble = None;
    for (number, line) in text.split_inclusive('\n').enumerate() {
        let indent = line.len() - line.trim_start().len();
        let line_start = offset;
        offset += line.len();
        match cutter.read(line) {
            Line::Skipped => {
                if preamble.is_none() && preamble::spelling(line).is_some() {
                    preamble = Some((number, line_start + indent));
                }
                continue;
            }
            Line::Starts => {
                // A command or a name alone has no use for a preamble.
                let content = trim(line).trim_start();
                let (first_line, first_offset) = preamble
                    .take()
                    .filter(|_| !content.starts_with(':') && !names::is_name(content))
                    .unwrap_or((number, line_start + indent));
                statements.push(Statement {
                    text: "",
                    line: first_line + 1,
                    column: indent + 1,
                });
                start = first_offset;
            }
            Line::Continues => preamble = None,
        }
        if let Some(last) = statements.last_mut() {
            last.text = text[start..offset].trim_end();
        }
    }
    Script {
        statements,
        is_unfinished: cutter.is_unfinished() || preamble.is_some(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(script: &str) -> Vec<&str> {
        split(script)
            .statements
            .into_iter()
            .map(|statement| statement.text)
            .collect()
    }

    #[test]
    fn brackets_operators_and_indents_continue_a_statement() {
        assert_eq!(
            texts("a := (L(x)\n& M(x))\nb := forall x.\nL(x) and\nM(x)\n  | a\nc"),
            [
                "a := (L(x)\n& M(x))",
                "b := forall x.\nL(x) and\nM(x)\n  | a",
                "c"
            ]
        );
    }

    #[test]
    fn ranges_and_big_connectives_continue_a_statement() {
        for start in [
            "f := and i in 1..",
            "f := and i in 1..k-",
            "f := ∀x:",
            "f := x <",
            r"f := \bigwedge_{i=1}^{k}",
            r"f := ⋁_{i=1}^3",
            ":for k in 1..",
        ] {
            assert_eq!(texts(&format!("{start}\nrest")).len(), 1, "{start}");
        }
        for whole in [
            r"f := \bigwedge_{i=1}^{k} p_{i}",
            ":load ..",
            r"f := ⋁_{i=1}^3 p",
        ] {
            assert_eq!(texts(&format!("{whole}\nrest")).len(), 2, "{whole}");
        }
    }

    #[test]
    fn comments_strings_and_notes_hide_brackets() {
        assert_eq!(
            texts("a # (\n{ \"(#\" }\n:note a (b.\nc"),
            ["a # (", "{ \"(#\" }", ":note a (b.", "c"]
        );
    }

    #[test]
    fn an_evenly_indented_script_is_still_many_statements() {
        assert_eq!(texts("  a\n  b\n    & c"), ["a", "b\n    & c"]);
    }
}
