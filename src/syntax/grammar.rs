//! The pest parser, and its failures in a logician's words.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::tuning::QUOTED_CODE;
use crate::base::{Error, Fault, Result, text};
use crate::logic::{Name, names};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/focal.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub fn parse(rule: Rule, source: &str, offset: usize) -> Result<pest::iterators::Pairs<'_, Rule>> {
    Grammar::parse(rule, source).map_err(|failure| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
        match failure.variant {
            ErrorVariant::ParsingError { positives, .. } => explain(&positives, source, at, offset),
            ErrorVariant::CustomError { message } => {
                Fault::Limit.error(message).at(offset + at..offset + at)
            }
        }
    })
}

fn explain(wanted: &[Rule], source: &str, at: usize, offset: usize) -> Error {
    use Rule::*;
    const COMPARISON: &str = "a comparison such as `<=`";
    const PHRASES: &[(&[Rule], &str)] = &[
        (&[formula, chain, quantifier, not], "a formula"),
        (&[structure, sum, product], "a structure"),
        (&[local, head, defined], "a definition"),
        (&[name], "a name"),
        (&[and], "a connective"),
        (&[plus], "`+`"),
        (&[times], "`*`"),
        (&[at_most], COMPARISON),
        (&[number, amount], "a number"),
        (&[argument], "a number or a string"),
        (&[radius], "a ball such as `N2(x)`"),
        (&[element, elements, tuple, walk], "an element"),
        (&[relation], "a relation such as `E: (a,b)`"),
        (&[symbol], "a symbol such as `E/2`"),
        (&[edge], "`-`"),
        (&[define], "`:=`"),
        (&[comma], "`,`"),
        (&[close], "`)`"),
        (&[close_brace], "`}`"),
        (&[EOI], "the end"),
    ];
    let mut phrases: Vec<&str> = PHRASES
        .iter()
        .filter(|(rules, _)| rules.iter().any(|rule| wanted.contains(rule)))
        .map(|&(_, phrase)| phrase)
        .collect();
    // After a name that is a formula by itself, a comparison is the unlikely way on.
    phrases.retain(|&phrase| phrase != COMPARISON || !wanted.contains(&and));
    if matches!(phrases.first(), Some(&("a formula" | "a structure"))) {
        phrases.truncate(1);
    }
    let expected = if phrases.is_empty() {
        "`(`".into()
    } else {
        phrases.join(" or ")
    };
    let rest = &source[at..];
    let Some(first) = rest.chars().next() else {
        let end = offset + source.trim_end().len();
        return Fault::Syntax
            .error(format!("expected {expected}, but the statement ends"))
            .at(end..end);
    };
    let word = first == '\\' || names::is_name_part(first);
    let length = rest
        .char_indices()
        .skip(1)
        .find(|&(_, c)| !word || !names::is_name_part(c))
        .map_or(rest.len(), |(i, _)| i);
    let found = text::shorten(&rest[..length], QUOTED_CODE);
    let place = offset + at..offset + at + length;
    if first == '\\' && length > 1 && !super::lexemes::commands().any(|known| known == found) {
        let message = format!("expected {expected}, but found the LaTeX command `{found}`");
        let help = "focal reads LaTeX for connectives, quantifiers, comparisons and Greek letters";
        return Fault::Syntax.error(message).at(place).help(help);
    }
    let error = Fault::Syntax
        .error(format!("expected {expected}, but found `{found}`"))
        .at(place);
    if wanted.contains(&name) && names::KEYWORDS.contains(&&*found) && !wanted.contains(&and) {
        return error.help(format!("`{found}` is a keyword"));
    }
    error
}

/// The parts of a pair that carry meaning.
pub fn parts(pair: Pair<'_>) -> impl Iterator<Item = Pair<'_>> {
    use Rule::*;
    pair.into_inner().filter(|inner| {
        !matches!(
            inner.as_rule(),
            comma | close | close_brace | define | plus | times | with | r#where
        )
    })
}

/// The parts of a pair whose rule fixes their number.
pub fn children<const N: usize>(pair: Pair<'_>) -> [Pair<'_>; N] {
    let mut parts = parts(pair);
    std::array::from_fn(|_| parts.next().expect("the grammar fixes the parts"))
}

/// A name, with its LaTeX spelling undone: `\varphi_{1}` is `φ_1`.
pub fn name(pair: &Pair) -> Name {
    let written = pair.as_str();
    if !written.contains(['\\', '{']) {
        return written.into();
    }
    let mut plain = written.replace(['{', '}'], "");
    if let Some(command) = plain.strip_prefix('\\') {
        let length = command
            .find(|c: char| !c.is_ascii_alphabetic())
            .unwrap_or(command.len());
        if let Some((letter, _)) = names::GREEK
            .iter()
            .find(|(_, spelling)| *spelling == &command[..length])
        {
            plain = format!("{letter}{}", &command[length..]);
        }
    }
    plain.into()
}
