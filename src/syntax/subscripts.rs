//! Names with numbers in their subscripts, and rows of such names.
//!
//! Where i is 2, `x_{i+1}` is the name `x_3`, `x_i` is `x_2`, and `x_{i,1}` is `x_2_1`. A subscript
//! that is a word and names no number stays as it is: `x_{max}` is `x_max`.

use std::ops::RangeInclusive;

use super::grammar::{Pair, Rule};
use super::numbers::{self, Numbers};
use super::tuning::{MAX_ROW, QUOTED_CODE};
use super::{Reader, script};
use crate::base::{Fault, Result, Span, text};
use crate::logic::{Name, names};

/// A name with its subscripts worked out.
pub(super) struct Resolved {
    pub name: Name,
    /// Whether it ends in numbers that stand in braces or come from parameters.
    pub is_indexed: bool,
}

/// A variable of a list, and the place that gave it.
pub(super) struct Placed {
    pub name: Name,
    pub span: Span,
}

/// The length of the group in braces that starts `text`.
pub(super) fn braced_length(text: &str) -> Option<usize> {
    text.strip_prefix('{')?;
    let mut depth = 0usize;
    let end = text.find(|c| {
        depth = depth + usize::from(c == '{') - usize::from(c == '}');
        depth == 0
    });
    end.map(|end| end + 1)
}

/// Whether a subscript in braces can be part of a name as it stands.
pub(super) fn is_word(subscript: &str) -> bool {
    let is_plain = subscript.chars().all(names::is_name_part);
    is_plain && !(subscript.is_ascii() && subscript.contains(['_', '\'']))
}

/// `written` with a LaTeX command at its start as a letter.
pub(super) fn lettered(written: &str) -> String {
    numbers::command_letter(written)
        .map_or_else(|| written.into(), |(c, rest)| format!("{c}{rest}"))
}

/// A name or an amount without blanks, and with letters for LaTeX's commands.
pub(super) fn tidy(written: &str) -> String {
    let written = written.replace(r"\cdot", "*").replace(r"\times", "*");
    let mut pieces = written.split('\\');
    let start = pieces.next().unwrap_or_default().to_string();
    let spelt = pieces.fold(start, |all, piece| all + &lettered(&format!("\\{piece}")));
    spelt.split_whitespace().collect()
}

impl Numbers<'_> {
    pub fn resolve(&self, written: &str) -> Result<Resolved> {
        if let Some(amount) = written.strip_prefix('@').filter(|own| own.starts_with('{')) {
            return Ok(Resolved {
                name: names::short(self.value(amount)?),
                is_indexed: false,
            });
        }
        let written = lettered(written);
        let (start, mut rest) = written.split_at(written.find('_').unwrap_or(written.len()));
        let mut name = start.to_string();
        let mut is_indexed = false;
        while let Some(after) = rest.strip_prefix('_') {
            let braced = braced_length(after);
            let length = braced.or(after.find(['_', '\''])).unwrap_or(after.len());
            let subscript = braced.map_or(&after[..length], |_| &after[1..length - 1]);
            let values = match braced {
                Some(_) => self.in_braces(subscript, &written)?,
                None if name.is_empty() => None,
                None => self.named(subscript)?.map(|value| vec![value]),
            };
            let tail = &after[length..];
            let (tail, later) = tail.split_at(tail.find('_').unwrap_or(tail.len()));
            let spelt = match &values {
                Some(values) if !subscript.bytes().all(|b| b.is_ascii_digit()) => {
                    text::joined(values, "_")
                }
                _ => subscript.into(),
            };
            is_indexed = values.is_some() && tail.is_empty();
            name = format!("{name}_{spelt}{tail}");
            rest = later;
        }
        Ok(Resolved {
            name: name.into(),
            is_indexed,
        })
    }

    /// The number that a word names. An index that is out of reach is not taken for a letter.
    fn named(&self, word: &str) -> Result<Option<u64>> {
        match self.get(word) {
            None if self.ended.iter().any(|own| &**own == word) => Err(self.unknown(word)),
            value => Ok(value),
        }
    }

    /// The numbers of a subscript, unless it is only a word.
    fn in_braces(&self, subscript: &str, written: &str) -> Result<Option<Vec<u64>>> {
        if is_word(subscript) {
            let value = self
                .named(subscript)?
                .or_else(|| self.value(subscript).ok());
            // `x_{ij}` is `x_{i,j}`, if both are numbers.
            let letters = subscript.chars().map(|c| self.get(&c.to_string()));
            return Ok(value.map(|value| vec![value]).or_else(|| letters.collect()));
        }
        let shown = text::shorten(written, QUOTED_CODE);
        if subscript.contains("..") {
            let message = format!("`{shown}` is a row of variables, but one name is needed here");
            return Err(Fault::Syntax.error(message));
        }
        let number = |amount| {
            let value = self.signed(amount)?;
            u64::try_from(value).map_err(|_| {
                Fault::Input.error(format!("`{shown}` gets the negative subscript {value}"))
            })
        };
        subscript
            .split(',')
            .map(number)
            .collect::<Result<_>>()
            .map(Some)
    }

    /// The names that `x_{1..k}` stands for; or the one that any other name does.
    fn row(&self, written: &str) -> Result<Vec<Name>> {
        let Some(dots) = written.find("..") else {
            return Ok(vec![self.resolve(written)?.name]);
        };
        let open = written[..dots].rfind("_{").unwrap_or_default() + 1;
        let Some(length) = braced_length(&written[open..]).filter(|length| open + length > dots)
        else {
            return Err(Fault::Syntax.error("a row of variables is written as in `x_{1..k}`"));
        };
        let start = written[..dots].rfind(',').unwrap_or(open).max(open) + 1;
        let last = open + length - 1;
        let end = written[dots..last].find(',').map_or(last, |i| dots + i);
        let member = |i| {
            let written = format!("{}{i}{}", &written[..start], &written[end..]);
            Ok(self.resolve(&written)?.name)
        };
        short(self.range(&written[start..end])?)?
            .map(member)
            .collect()
    }
}

fn short(row: RangeInclusive<u64>) -> Result<RangeInclusive<u64>> {
    match numbers::length(&row) {
        ..=MAX_ROW => Ok(row),
        length => Err(Fault::Limit.error(format!(
            "this row has {length} variables, over the limit of {MAX_ROW}"
        ))),
    }
}

/// A name such as `x_12'`, around its last number.
struct Numbered<'a> {
    stem: &'a str,
    number: u64,
    primes: &'a str,
    is_low: bool,
}

impl<'a> Numbered<'a> {
    fn of(name: &'a str) -> Option<Self> {
        let unprimed = name.trim_end_matches('\'');
        let stem = unprimed.trim_end_matches(|c| text::raise(c).is_ascii_digit());
        let digits = &unprimed[stem.len()..];
        let number = digits.chars().map(text::raise).collect::<String>();
        Some(Numbered {
            stem,
            number: u64::from(number.parse::<u32>().ok()?),
            primes: &name[unprimed.len()..],
            is_low: !digits.is_ascii(),
        })
    }

    fn with(&self, number: u64) -> Name {
        let mut digits = number.to_string();
        if self.is_low {
            digits = text::subscript(&digits);
        }
        format!("{}{digits}{}", self.stem, self.primes).into()
    }
}

/// Carries on a list that ends in `x_1`, or in `x_1, x_2`, as far as `last`.
fn fill(list: &mut Vec<Placed>, last: &Placed) -> Result<()> {
    let unclear = || {
        Fault::Syntax
            .error("the dots need one name with two numbers around them, as in `x_1, …, x_k`")
            .help(
                "a letter such as `k` is a number only in a range, or in a family `f_{k} := …` \
                   with its braces",
            )
    };
    let end = Numbered::of(&last.name).ok_or_else(unclear)?;
    let number = |placed: &Placed| {
        let own = Numbered::of(&placed.name)?;
        (end.with(own.number) == placed.name).then_some(own.number)
    };
    let mut first = list.pop().as_ref().and_then(number).ok_or_else(unclear)?;
    if let Some(before) = list.last().and_then(number) {
        if before + 1 != first {
            return Err(Fault::Syntax.error("a row of variables goes up in steps of 1"));
        }
        list.pop();
        first = before;
    }
    if first > end.number + 1 {
        return Err(Fault::Syntax.error("a row of variables goes up in steps of 1"));
    }
    list.extend(short(first..=end.number)?.map(|i| Placed {
        name: end.with(i),
        span: last.span.clone(),
    }));
    Ok(())
}

impl<'a> Reader<'a> {
    pub(super) fn numbers(&self) -> Numbers<'a> {
        Numbers::new(self.scope)
    }

    /// The whole text as a number, such as `3` or `2*k+1`.
    pub fn amount(&self) -> Result<u64> {
        script::check_brackets(self.text, self.offset)?;
        let value = self.numbers().value(self.text);
        value.map_err(|error| error.at(self.whole()))
    }

    /// The whole text as a range `a..b`, with both ends. It is empty if b is less than a.
    pub fn range(&self) -> Result<RangeInclusive<u64>> {
        script::check_brackets(self.text, self.offset)?;
        let range = self.numbers().range(self.text);
        range.map_err(|error| error.at(self.whole()))
    }

    /// The whole text as one name with its subscripts worked out, if it is a name.
    pub fn name(&self) -> Result<Option<Name>> {
        Ok(self.sole_name()?.map(|resolved| resolved.name))
    }

    pub(super) fn sole_name(&self) -> Result<Option<Resolved>> {
        if self.text.contains(['(', '.']) && !self.text.trim_end().ends_with('}') {
            return Ok(None);
        }
        let Ok(name) = self.first(Rule::whole_name) else {
            return Ok(None);
        };
        self.resolved(&name, &self.numbers()).map(Some)
    }

    pub(super) fn amount_at(&self, pair: &Pair, numbers: &Numbers) -> Result<u64> {
        let written = match pair.as_rule() {
            Rule::radius => pair.as_str()[1..].trim_start_matches('_'),
            _ => pair.as_str(),
        };
        let value = numbers.value(written);
        value.map_err(|error| error.at(self.span(pair)))
    }

    pub(super) fn resolved(&self, name: &Pair, numbers: &Numbers) -> Result<Resolved> {
        let resolved = numbers.resolve(name.as_str());
        resolved.map_err(|error| error.at(self.span(name)))
    }

    /// The variables of a list of names and ellipses, with its rows written out.
    pub(super) fn rows<'p>(
        &self,
        parts: impl IntoIterator<Item = Pair<'p>>,
        numbers: &Numbers,
    ) -> Result<Vec<Placed>> {
        let mut list = Vec::new();
        let mut follows_dots = false;
        for part in parts {
            self.budget.check()?;
            if part.as_rule() == Rule::ellipsis {
                follows_dots = true;
                continue;
            }
            let span = self.span(&part);
            let placed = |name| Placed {
                name,
                span: span.clone(),
            };
            let added = if std::mem::take(&mut follows_dots) {
                fill(&mut list, &placed(self.resolved(&part, numbers)?.name))
            } else {
                let row = numbers.row(part.as_str());
                row.map(|row| list.extend(row.into_iter().map(placed)))
            };
            added.map_err(|error| error.at(span))?;
        }
        Ok(list)
    }
}
