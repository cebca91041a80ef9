//! The cells that this kernel has run, for the arrow keys of a console. Their number is the
//! execution count.

use itertools::Itertools;
use serde_json::{Value, json};

/// Nothing is kept between two starts, so there is one session.
const SESSION: u64 = 1;

struct Cell {
    number: u64,
    input: String,
    output: Option<String>,
}

#[derive(Default)]
pub struct History(Vec<Cell>);

impl History {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, input: &str) {
        self.0.push(Cell {
            number: self.0.len() as u64 + 1,
            input: input.into(),
            output: None,
        });
    }

    /// Notes the result of the last cell.
    pub fn set_output(&mut self, output: &str) {
        if let Some(last) = self.0.last_mut() {
            last.output = Some(output.into());
        }
    }

    pub fn reply(&self, request: &Value) -> Value {
        let number = |name: &str| request[name].as_u64();
        let is_wanted = |cell: &&Cell| match request["hist_access_type"].as_str() {
            Some("range") => {
                // The session 0 is the present one.
                matches!(request["session"].as_i64(), None | Some(0 | 1))
                    && number("start").is_none_or(|start| start <= cell.number)
                    && number("stop").is_none_or(|stop| cell.number < stop)
            }
            Some("search") => fits(request["pattern"].as_str().unwrap_or("*"), &cell.input),
            _ => true,
        };
        let mut newest: Vec<&Cell> = self.0.iter().rev().filter(is_wanted).collect();
        if request["unique"] == true {
            newest = newest.into_iter().unique_by(|cell| &cell.input).collect();
        }
        newest.truncate(number("n").map_or(usize::MAX, |n| n as usize));
        let row = |cell: &&Cell| match request["output"].as_bool() {
            Some(true) => json!([SESSION, cell.number, [cell.input, cell.output]]),
            _ => json!([SESSION, cell.number, cell.input]),
        };
        json!({ "status": "ok", "history": Vec::from_iter(newest.iter().rev().map(row)) })
    }
}

/// Whether the text fits a pattern in which `*` is any text, and `?` any character.
fn fits(pattern: &str, text: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // For each length, whether the pattern so far fits that much of the text.
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    for sign in pattern.chars() {
        if sign == '*' {
            (0..text.len()).for_each(|i| reached[i + 1] |= reached[i]);
        } else {
            for (i, &c) in text.iter().enumerate().rev() {
                reached[i + 1] = reached[i] && (sign == '?' || sign == c);
            }
            reached[0] = false;
        }
    }
    reached[text.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_found_by_their_place_or_a_pattern() {
        let mut history = History::default();
        for input in ["∀a", "b", "∀a", "∀ab"] {
            history.push(input);
        }
        let numbers = |kind: &str, mut request: Value| {
            request["hist_access_type"] = kind.into();
            let reply = history.reply(&request);
            let rows = reply["history"].as_array().unwrap().iter();
            Vec::from_iter(rows.map(|row| row[1].as_u64().unwrap()))
        };
        assert_eq!(numbers("tail", json!({ "n": 2 })), [3, 4]);
        assert_eq!(numbers("range", json!({ "start": 2, "stop": 4 })), [2, 3]);
        assert!(numbers("range", json!({ "session": -1 })).is_empty());
        assert_eq!(numbers("search", json!({ "pattern": "?a" })), [1, 3]);
        let unique = json!({ "pattern": "*a*", "unique": true });
        assert_eq!(numbers("search", unique), [3, 4]);
    }
}
