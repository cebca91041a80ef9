//! The hint of what a command still takes, going by its usage line.

use super::cursor::{Cursor, last_statement};
use crate::session::commands;
use crate::syntax::script;

/// What to show after the cursor.
pub fn hint(line: &str) -> Option<String> {
    let statement = last_statement(line);
    if let Ok(command) = commands::find(statement.strip_prefix(':')?) {
        return Some(format!(" {}", command.usage));
    }
    let cursor = Cursor::at_end_of(statement)?;
    if !cursor.word.is_empty() || script::note(statement).is_some() {
        return None;
    }
    let mut missing: Vec<String> = cursor.pending.into_iter().map(String::from).collect();
    for parameter in cursor.usage.parameters.iter().skip(cursor.arguments.len()) {
        if !parameter.optional {
            missing.push(parameter.label.into());
        }
    }
    for flag in &cursor.usage.flags {
        if !statement.split_whitespace().any(|word| word == flag.name) {
            missing.push(match flag.value {
                Some(value) => format!("[{} {value}]", flag.name),
                None => format!("[{}]", flag.name),
            });
        }
    }
    Some(missing.join(" "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hint_names_what_is_still_missing() {
        assert_eq!(hint(":count (L(x) & M(x)) ").unwrap(), "A [== EXPECTED]");
    }
}
