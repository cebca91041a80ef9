//! What a client asks while a cell is typed: completions, help on a name, and whether the input is
//! whole. The protocol counts positions in code points.

use serde_json::{Value, json};

use super::cell;
use crate::assist::{complete, cursor};
use crate::logic::names;
use crate::notebook::jupyter::display::Display;
use crate::session::Session;
use crate::structure::generators::GENERATORS;
use crate::syntax::script;

/// A cell, and the cursor in it.
pub struct Place<'a> {
    code: &'a str,
    /// In bytes.
    cursor: usize,
}

impl<'a> Place<'a> {
    /// A position that is missing, or beyond the end, is the end.
    pub fn new(code: &'a str, position: Option<u64>) -> Self {
        let found = position.and_then(|own| code.char_indices().nth(own.try_into().ok()?));
        Place {
            code,
            cursor: found.map_or(code.len(), |(offset, _)| offset),
        }
    }

    /// The text before the cursor, or none if a statement starts there.
    fn before(&self) -> &'a str {
        let before = &self.code[..self.cursor];
        let is_fresh = before.ends_with('\n') && !script::split(before).is_unfinished;
        if is_fresh { "" } else { before }
    }

    /// The name that the cursor touches, or whose bracket it has just opened.
    fn name(&self) -> &'a str {
        let (before, after) = self.code.split_at(self.cursor);
        let is_part = |c| names::is_name_part(c) || c == '@';
        let end = match after.trim_start_matches(is_part) {
            rest if rest == after && before.ends_with('(') => self.cursor - 1,
            rest => self.code.len() - rest.len(),
        };
        let start = self.code[..end].trim_end_matches(is_part).len();
        &self.code[start..end]
    }

    /// The word of the command that the cursor is in, and whether the cursor is on that word.
    fn command(&self) -> Option<(&'a str, bool)> {
        let after = &self.code[self.cursor..];
        let end = self.cursor + after.find(char::is_whitespace).unwrap_or(after.len());
        let statement = cursor::last_statement(&self.code[..end]).strip_prefix(':')?;
        let word = statement.split(char::is_whitespace).next()?;
        Some((word, word == statement))
    }
}

pub fn complete(session: &Session, place: &Place) -> Value {
    let completion = complete::complete(&session.state, place.before());
    let end = place.code[..place.cursor].chars().count();
    let offers = completion.offers.iter().map(|offer| offer.trim_end());
    json!({
        "status": "ok",
        "matches": Vec::from_iter(offers),
        "cursor_start": end - completion.typed.chars().count(),
        "cursor_end": end,
        "metadata": {},
    })
}

/// Shows the value or the generator at the cursor, or else the help of the command around it.
pub fn inspect(session: &Session, place: &Place) -> Value {
    let command = place.command();
    let name = Some(place.name())
        .filter(|name| names::is_name(name) || names::is_short(name))
        .filter(|_| !command.is_some_and(|(_, is_on_it)| is_on_it));
    let value = || cell::preview(session, name?).ok();
    let generator = || {
        let own = GENERATORS.iter().find(|own| Some(own.name) == name)?;
        Some(Display::plain(&format!("{}: {}", own.usage(), own.summary)))
    };
    let help = || {
        let (word, _) = command.filter(|(word, _)| !word.is_empty())?;
        cell::preview(session, &format!(":help {word}")).ok()
    };
    let found = value().or_else(generator).or_else(help);
    json!({
        "status": "ok",
        "found": found.is_some(),
        "data": found.map(|display| display.data).unwrap_or_default(),
        "metadata": {},
    })
}

/// Two empty lines end any statement, so that a console gets to report a missing bracket.
pub fn is_complete(code: &str) -> Value {
    let script = script::split(code);
    let is_given_up = code.rsplit('\n').take(2).all(|line| line.trim().is_empty());
    let is_broken = |statement: &script::Statement| {
        script::note(statement.text).is_none() && script::check_brackets(statement.text, 0).is_err()
    };
    if script.is_unfinished && !is_given_up {
        json!({ "status": "incomplete", "indent": "  " })
    } else if script.is_unfinished || script.statements.iter().any(is_broken) {
        json!({ "status": "invalid" })
    } else {
        json!({ "status": "complete" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The place that `‸` marks.
    fn ask(question: fn(&Session, &Place) -> Value, marked: &str) -> Value {
        let session = crate::testing::session("𝜑one := ∀x L(x)\ncount := cycle(5)\n:types count 1");
        let position = marked.chars().position(|c| c == '‸').unwrap() as u64;
        let code = marked.replace('‸', "");
        question(&session, &Place::new(&code, Some(position)))
    }

    #[test]
    fn positions_are_counted_in_code_points() {
        let reply = ask(complete, "# 𝔸∀\n:bsnf 𝜑o‸ 2");
        assert_eq!(reply["matches"], json!(["𝜑one"]));
        assert_eq!([&reply["cursor_start"], &reply["cursor_end"]], [11, 13]);
    }

    #[test]
    fn a_new_line_does_not_complete_the_command_above() {
        let reply = ask(complete, ":bsnf 𝜑one 2\n‸");
        assert!(reply["matches"].to_string().contains("𝜑one"), "{reply}");
    }

    #[test]
    fn inspection_finds_the_nearest_thing_with_a_meaning() {
        for (marked, shown) in [
            (":eval 𝜑o‸ne count", "∀x L(x)"),
            (":eval 𝜑one (‸count)", "5 elements"),
            (":cou‸nt 𝜑one count", ":count F A"),
            (":count @‸1 count", "radius 1"),
            ("A := grid(‸", "grid(m"),
            ("count\n:hnf+ unknown ‸", ":hnf+ F"),
        ] {
            let reply = ask(inspect, marked);
            let text = reply["data"]["text/plain"].as_str().unwrap_or_default();
            assert!(text.contains(shown), "{marked}: {text}");
        }
        for marked in ["unknown‸", "‸", ":‸", ":nothing‸"] {
            assert_eq!(ask(inspect, marked)["found"], false, "{marked}");
        }
    }

    #[test]
    fn input_is_whole_unless_it_waits_or_its_brackets_clash() {
        for (code, status) in [
            ("", "complete"),
            (":note a (b", "complete"),
            ("p := ∀x.", "incomplete"),
            ("p := (L(x)\n", "incomplete"),
            ("p := (L(x)\n  \n  ", "invalid"),
            ("p := L(x))", "invalid"),
        ] {
            assert_eq!(is_complete(code)["status"], status, "{code}");
        }
    }
}
