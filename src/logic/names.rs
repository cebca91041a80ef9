//! Names of variables, relations and definitions: which are allowed, fresh ones, and their ASCII
//! spelling.

use std::sync::Arc;

use crate::base::{Map, Set, text};

pub type Name = Arc<str>;

pub const KEYWORDS: [&str; 11] = [
    "forall", "exists", "not", "and", "or", "in", "where", "with", "true", "false", "dist",
];

/// The one relation whose name is a sign. It is written infix, and need not be an order.
pub const LESS: &str = "<";

/// The Greek letters that LaTeX has commands for, with the commands' names.
#[rustfmt::skip]
pub const GREEK: [(char, &str); 35] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

pub fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn is_name_part(c: char) -> bool {
    is_name_start(c) || text::raise(c).is_ascii_digit() || c == '\''
}

/// Whether `word` can be written without quotes where a name may stand.
pub fn is_name(word: &str) -> bool {
    word.starts_with(is_name_start) && word.chars().all(is_name_part) && !KEYWORDS.contains(&word)
}

/// The short name of the type with this number.
pub fn short(number: u64) -> Name {
    format!("@{number}").into()
}

/// The number in the short name of a type.
pub fn short_number(word: &str) -> Option<u64> {
    let digits = word.strip_prefix('@')?;
    let is_plain = digits.starts_with(|c| ('1'..='9').contains(&c));
    digits.parse().ok().filter(|_| is_plain)
}

/// Whether `word` is the short name of a type. No definition can take one.
pub fn is_short(word: &str) -> bool {
    short_number(word).is_some()
}

/// Whether `word` is a keyword that is not a formula by itself.
pub fn is_operator(word: &str) -> bool {
    KEYWORDS.contains(&word) && !["true", "false"].contains(&word)
}

pub fn ascii(name: &str) -> String {
    let spell = |c: char| match GREEK.iter().find(|&&(letter, _)| letter == c) {
        Some((_, spelling)) => spelling.to_string(),
        None if LESS.starts_with(c) => "Less".into(),
        None if text::raise(c).is_ascii() => text::raise(c).to_string(),
        None => format!("u{:04x}", c as u32),
    };
    name.chars().map(spell).collect()
}

/// A relation applied to arguments, within a sentence.
pub fn atom(relation: &str, arguments: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(arguments)[..] {
        [a, b] if relation == LESS => format!("{a} {LESS} {b}"),
        all if relation == LESS => format!("\"{LESS}\"({})", all.join(",")),
        all => format!("{relation}({})", all.join(",")),
    }
}

/// A supply of names that differ from each other and from those it was told to avoid.
#[derive(Clone, Default)]
pub struct Fresh {
    taken: Set<Name>,
    counters: Map<Name, usize>,
}

impl Fresh {
    pub fn avoiding(names: impl IntoIterator<Item = Name>) -> Self {
        Fresh {
            taken: names.into_iter().collect(),
            counters: Map::default(),
        }
    }

    /// `wish` if it is free, or else `wish` with a number.
    pub fn like(&mut self, wish: &str) -> Name {
        let name: Name = wish.into();
        if is_name(wish) && self.taken.insert(name.clone()) {
            return name;
        }
        let joint = if wish.ends_with(|c| text::raise(c).is_ascii_digit()) {
            "_"
        } else {
            ""
        };
        self.numbered(&format!("{wish}{joint}"))
    }

    /// `stem` with the next free number, from 1.
    pub fn numbered(&mut self, stem: &str) -> Name {
        let counter = self.counters.entry(stem.into()).or_default();
        loop {
            *counter += 1;
            let name: Name = format!("{stem}{counter}").into();
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A short variable name that `is_taken` does not reject: `wish` if possible.
pub fn variable(wish: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let letters = [wish, "y", "w", "v", "u", "x"].map(String::from);
    let mut candidates = letters.into_iter().chain((1..).map(|i| format!("y{i}")));
    candidates
        .find(|name| !is_taken(name))
        .expect("the candidates are endless")
        .into()
}
