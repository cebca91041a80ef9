//! How far a later release may change the values that a statement makes, and so those made of them.

use crate::base::Map;
use crate::logic::names;
use crate::session::loops;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Latitude {
    None,
    /// Another formula with the same meaning: a normal form.
    Equivalent,
    /// Any value that serves: a witness, or a sentence that tells two structures apart.
    Any,
}

impl Latitude {
    pub fn of_values(statement: &str) -> Self {
        match command(statement) {
            Some("bsnf" | "gnf" | "hnf") => Latitude::Equivalent,
            None | Some("import" | "delete" | "type" | "family" | "drop" | "show") => {
                Latitude::None
            }
            Some(_) => Latitude::Any,
        }
    }
}

/// The letters of a command's name. That of a `:for` is the one that it runs.
pub fn command(statement: &str) -> Option<&str> {
    let rest = loops::body(statement).strip_prefix(':')?;
    rest.split(|c: char| !c.is_alphabetic()).next()
}

/// The names that may rightly stand for something else than when they were saved.
#[derive(Default)]
pub struct Improved(Map<String, Latitude>);

impl Improved {
    pub fn bind(&mut self, name: &str, latitude: Latitude, may_differ: bool) {
        if may_differ && latitude != Latitude::None {
            self.0.insert(name.into(), latitude);
        } else {
            self.0.remove(name);
        }
    }

    /// The widest latitude among the names that a statement uses.
    pub fn latitude(&self, statement: &str) -> Latitude {
        let statement = loops::body(statement);
        let used = match statement.split_once(":=") {
            Some((_, value)) if command(statement).is_none() => value,
            _ => statement,
        };
        let outside_strings = used.split('"').step_by(2);
        let words = outside_strings.flat_map(|part| part.split(|c| !names::is_name_part(c)));
        let mut widest = Latitude::None;
        let mut previous = "";
        for word in words.filter(|word| !word.is_empty()) {
            if previous != "as" {
                widest = widest.max(self.of_word(word));
            }
            previous = word;
        }
        widest
    }

    /// The `psi_` of `psi_{k}` may stand for any name that starts so.
    fn of_word(&self, word: &str) -> Latitude {
        let found = if word.ends_with('_') {
            let fitting = self.0.iter().filter(|(name, _)| name.starts_with(word));
            fitting.map(|(_, latitude)| latitude).max()
        } else {
            self.0.get(word)
        };
        found.copied().unwrap_or(Latitude::None)
    }
}
