//! Arithmetic on numbers and number parameters: `k-1`, `2*(n+1)`, `2^h`.
//!
//! The grammar only finds where an amount ends. Its value is read from its text here, since amounts
//! also stand inside names and as words of commands.

use std::ops::RangeInclusive;

use super::Scope;
use super::tuning::{MAX_NUMBER, QUOTED_CODE};
use crate::base::{Error, Fault, Result, text};
use crate::logic::{Name, names};

/// The numbers that have names at some place in a statement.
pub(super) struct Numbers<'a> {
    scope: &'a dyn Scope,
    /// The indices of the big connectives around the place, outermost first.
    pub indices: Vec<(Name, u64)>,
    /// The indices of big connectives that have ended before it.
    pub ended: Vec<Name>,
}

impl<'a> Numbers<'a> {
    pub fn new(scope: &'a dyn Scope) -> Self {
        Numbers {
            scope,
            indices: Vec::new(),
            ended: Vec::new(),
        }
    }

    pub fn get(&self, name: &str) -> Option<u64> {
        let index = self.indices.iter().rfind(|(own, _)| &**own == name);
        index
            .map(|&(_, value)| value)
            .or_else(|| self.scope.number(name))
    }

    /// The value of an amount, which may be negative.
    pub fn signed(&self, written: &str) -> Result<i64> {
        evaluate(written, &|name| {
            self.get(name).ok_or_else(|| self.unknown(name))
        })
    }

    pub fn value(&self, written: &str) -> Result<u64> {
        let value = self.signed(written)?;
        u64::try_from(value).map_err(|_| {
            let written = quoted(written);
            Fault::Input.error(format!("`{written}` is {value} here, which is negative"))
        })
    }

    /// `a..b`, with both ends.
    pub fn range(&self, written: &str) -> Result<RangeInclusive<u64>> {
        let Some((first, last)) = written.split_once("..") else {
            let found = quoted(written);
            let message = format!("expected a range such as `1..5`, but found `{found}`");
            return Err(Fault::Syntax.error(message));
        };
        between(self.signed(first)?, self.signed(last)?)
    }

    pub fn unknown(&self, name: &str) -> Error {
        let shown = quoted(name);
        if self.ended.iter().any(|own| &**own == name) {
            let message = format!("`{shown}` is used after its big connective has ended");
            return Fault::Name
                .error(message)
                .help("put brackets around all that the connective is to repeat");
        }
        Fault::Name
            .error(format!("expected a number, but `{shown}` is not one here"))
            .help(format!(
                "a number gets a name in `f_{{{shown}}} := …` or in `and {shown} in 1..3. …`"
            ))
    }
}

/// The numbers from `first` to `last`; none if `last` is less.
pub(super) fn between(first: i64, last: i64) -> Result<RangeInclusive<u64>> {
    match (u64::try_from(first), u64::try_from(last)) {
        (Ok(first), Ok(last)) => Ok(first..=last),
        _ if last < first => Ok(RangeInclusive::new(1, 0)),
        _ => Err(Fault::Input.error(format!("the range starts at {first}, which is negative"))),
    }
}

pub(super) fn length(range: &RangeInclusive<u64>) -> u64 {
    (range.end() + 1).saturating_sub(*range.start())
}

fn quoted(written: &str) -> String {
    text::shorten(written.trim(), QUOTED_CODE).to_string()
}

/// The letter whose LaTeX command starts `text`, and what follows it.
pub(super) fn command_letter(text: &str) -> Option<(char, &str)> {
    let command = text.strip_prefix('\\')?;
    let rest = command.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let word = &command[..command.len() - rest.len()];
    let mut letters = names::GREEK.iter().chain(&[('ℓ', "ell")]);
    let (letter, _) = letters.find(|(_, spelling)| *spelling == word)?;
    Some((*letter, rest))
}

/// The value of an amount. Its brackets must be known not to nest too deep.
pub(super) fn evaluate(written: &str, named: &dyn Fn(&str) -> Result<u64>) -> Result<i64> {
    let mut amount = Amount {
        written,
        rest: written,
        named,
    };
    let value = amount.sum()?;
    amount.skip_blanks();
    if amount.rest.is_empty() {
        Ok(value)
    } else {
        Err(amount.malformed())
    }
}

struct Amount<'a> {
    written: &'a str,
    rest: &'a str,
    named: &'a dyn Fn(&str) -> Result<u64>,
}

impl Amount<'_> {
    fn malformed(&self) -> Error {
        let found = quoted(self.written);
        Fault::Syntax.error(format!("expected a number, but found `{found}`"))
    }

    fn bounded(&self, value: Option<i64>) -> Result<i64> {
        let fitting = value.filter(|value| value.unsigned_abs() <= MAX_NUMBER);
        fitting.ok_or_else(|| {
            let shown = text::shorten(self.written.trim(), super::tuning::QUOTED_NUMBER);
            Fault::Limit.error(format!("{shown} is over the limit of 10^15 for numbers"))
        })
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while let Some(rest) = self.after(&[r"\,", r"\;", r"\!", r"\ "]) {
            self.rest = &self.rest[rest..];
            self.rest = self.rest.trim_start();
        }
    }

    /// The length of the first of `signs` that comes next.
    fn after(&self, signs: &[&str]) -> Option<usize> {
        let sign = signs.iter().find(|sign| self.rest.starts_with(**sign));
        sign.map(|sign| sign.len())
    }

    fn take(&mut self, signs: &[&str]) -> bool {
        self.skip_blanks();
        let length = self.after(signs);
        self.rest = &self.rest[length.unwrap_or(0)..];
        length.is_some()
    }

    fn sum(&mut self) -> Result<i64> {
        const MINUS: &[&str] = &["-", "−", "{-}"];
        let sign = if self.take(MINUS) { -1 } else { 1 };
        let mut sum = sign * self.product()?;
        loop {
            let term = if self.take(&["+", "{+}"]) {
                self.product()?
            } else if self.take(MINUS) {
                -self.product()?
            } else {
                return Ok(sum);
            };
            sum = self.bounded(sum.checked_add(term))?;
        }
    }

    fn product(&mut self) -> Result<i64> {
        let mut product = 1i64;
        loop {
            self.skip_blanks();
            let is_numeral = self.rest.starts_with(|c: char| c.is_ascii_digit());
            let factor = self.power()?;
            product = self.bounded(product.checked_mul(factor))?;
            // `2k` and `2(k+1)` need no sign.
            let goes_on = self.take(&["*", "·", "×", r"\cdot", r"\times"])
                || (is_numeral
                    && self
                        .rest
                        .starts_with(|c: char| c.is_alphabetic() || c == '('))
                || (is_numeral && command_letter(self.rest).is_some());
            if !goes_on {
                return Ok(product);
            }
        }
    }

    fn power(&mut self) -> Result<i64> {
        let base = self.simple()?;
        if !self.take(&["^"]) {
            return Ok(base);
        }
        let exponent = self.simple()?;
        if exponent < 0 {
            let written = quoted(self.written);
            return Err(Fault::Input.error(format!("`{written}` has a negative exponent here")));
        }
        let exponent = u32::try_from(exponent).ok();
        self.bounded(exponent.and_then(|exponent| base.checked_pow(exponent)))
    }

    fn simple(&mut self) -> Result<i64> {
        if self.take(&["(", "{"]) {
            let inner = self.sum()?;
            let is_closed = self.take(&[")", "}"]);
            return is_closed.then_some(inner).ok_or_else(|| self.malformed());
        }
        if let Some((letter, rest)) = command_letter(self.rest) {
            self.rest = rest;
            return Ok((self.named)(&letter.to_string())? as i64);
        }
        let is_name = self.rest.starts_with(char::is_alphabetic);
        let rest = self.rest.trim_start_matches(|c| {
            text::raise(c).is_ascii_digit() || (is_name && names::is_name_part(c))
        });
        let word = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        match word {
            "" => Err(self.malformed()),
            _ if is_name => Ok((self.named)(word)? as i64),
            _ => self.bounded(
                word.chars()
                    .map(text::raise)
                    .collect::<String>()
                    .parse()
                    .ok(),
            ),
        }
    }
}
