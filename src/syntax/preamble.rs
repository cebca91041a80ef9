//! The comments `# relation WRITTEN is MEANT` above a definition of the plain form.
//!
//! They are part of the statement below them. So they hold for it alone, and go wherever it goes.

use super::quoted::unquote;
use crate::logic::names;

/// A name that stands for a relation, whatever is defined under it.
pub struct Spelling<'a> {
    pub written: &'a str,
    pub meant: String,
}

/// What a line declares, unless it is code or prose such as `# relation E is symmetric`.
pub fn spelling(line: &str) -> Option<Spelling<'_>> {
    let mut words = line.trim_start().strip_prefix('#')?.split_whitespace();
    let [
        Some("relation"),
        Some(written),
        Some("is"),
        Some(meant),
        None,
    ] = std::array::from_fn(|_| words.next())
    else {
        return None;
    };
    let meant = unquote(&format!("\"{meant}\"")).ok()?;
    let is_less = meant == names::LESS;
    let is_relation = is_less || names::is_name(&meant);
    let are_names = written.is_ascii() && names::is_name(written) && is_relation;
    let needs_spelling = is_less || !meant.is_ascii();
    let is_spelling = written == meant || (needs_spelling && spells(written, &meant));
    (are_names && is_spelling).then_some(Spelling { written, meant })
}

/// Whether `written` is the ASCII spelling of `meant`, perhaps with a number, or else has all its
/// ASCII characters in order, as `Gruen` has those of `Grün`.
fn spells(written: &str, meant: &str) -> bool {
    let is_numbered = written
        .strip_prefix(&names::ascii(meant))
        .is_some_and(|rest| rest.chars().all(|c| c == '_' || c.is_ascii_digit()));
    let mut kept = meant.chars().filter(char::is_ascii).peekable();
    let mut rest = written.chars();
    is_numbered || (kept.peek().is_some() && kept.all(|c| rest.any(|own| own == c)))
}

/// The comment lines that a statement starts with, and the rest of it.
pub fn split(statement: &str) -> (&str, &str) {
    let lines = statement.split_inclusive('\n');
    let comments =
        lines.take_while(|line| line.trim_start().chars().next().is_none_or(|c| c == '#'));
    statement.split_at(comments.map(str::len).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spelling_is_told_from_prose() {
        for claim in [
            "Gru00fcn is Grün",
            r"Gru00fcn is Gr\u{fc}n",
            "Gruen is Grün",
            "tau1_2 is τ₁",
            "E is E",
            "Less is <",
            "Less1 is <",
        ] {
            assert!(
                spelling(&format!("# relation {claim}")).is_some(),
                "{claim}"
            );
        }
        for prose in [
            "E is symmetric",
            "R is réflexive",
            "E is 对称",
            "E is E reversed",
            "E is F",
            "E is <",
        ] {
            assert!(
                spelling(&format!("# relation {prose}")).is_none(),
                "{prose}"
            );
        }
    }
}
