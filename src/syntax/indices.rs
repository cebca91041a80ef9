//! What a big connective runs over, and how far it reaches.

use std::ops::RangeInclusive;

use super::grammar::{Pair, Rule, children, parts};
use super::numbers::{self, Numbers};
use super::subscripts::lettered;
use crate::base::{Fault, Result};
use crate::logic::{Name, names};

/// An index with its ends, which may use the indices before it.
pub(super) struct Index<'a> {
    pub name: Name,
    first: End<'a>,
    last: End<'a>,
}

#[derive(Clone, Copy)]
struct End<'a> {
    amount: &'a str,
    is_excluded: bool,
}

impl<'a> End<'a> {
    fn at(amount: &'a str) -> Self {
        End {
            amount,
            is_excluded: false,
        }
    }
}

impl<'a> Index<'a> {
    fn new(name: &Pair, first: End<'a>, last: End<'a>) -> Result<Self> {
        let name = lettered(name.as_str());
        if !names::is_name(&name) {
            return Err(Fault::Syntax.error("an index is a name, as in `1 <= i < j <= k`"));
        }
        Ok(Index {
            name: name.into(),
            first,
            last,
        })
    }

    /// Its first and last value as amounts, given how to `spell` one.
    pub fn ends(&self, spell: fn(&str) -> String) -> [String; 2] {
        [(self.first, "+1"), (self.last, "-1")]
            .map(|(end, shift)| spell(end.amount) + if end.is_excluded { shift } else { "" })
    }

    pub fn range(&self, numbers: &Numbers) -> Result<RangeInclusive<u64>> {
        numbers::between(
            numbers.signed(self.first.amount)? + i64::from(self.first.is_excluded),
            numbers.signed(self.last.amount)? - i64::from(self.last.is_excluded),
        )
    }
}

/// The indices of `i, j in 1..k`, of `_{i=1}^{k}` or of `1 <= i < j <= k`, outermost first.
pub(super) fn indices(pair: Pair<'_>) -> Result<Vec<Index<'_>>> {
    match pair.as_rule() {
        Rule::limits => {
            let [name, _, first, last] = children(pair);
            let index = Index::new(&name, End::at(first.as_str()), End::at(last.as_str()));
            Ok(vec![index?])
        }
        Rule::ladder => {
            let steps: Vec<_> = parts(pair).collect();
            let end = |amount: usize, test: usize| End {
                amount: steps[amount].as_str(),
                is_excluded: steps[test].as_rule() == Rule::less,
            };
            let top = steps.len() - 1;
            let index = |i| Index::new(&steps[i], end(i - 2, i - 1), end(top, top - 1));
            (2..top).step_by(2).map(index).collect()
        }
        _ => {
            let of = |rule| parts(pair.clone()).filter(move |part| part.as_rule() == rule);
            let mut ends: Vec<_> = of(Rule::amount).map(|end| End::at(end.as_str())).collect();
            let last = ends.pop().expect("a range has an end");
            let first = ends.pop().unwrap_or(End::at("1"));
            let index = |name| Index::new(&name, first, last);
            of(Rule::name).map(index).collect()
        }
    }
}

pub(super) fn is_dotted(prefix: &Pair) -> bool {
    let last = prefix.clone().into_inner().next_back();
    last.is_some_and(|last| last.as_rule() == Rule::dot)
}

/// Takes from the rest of a chain what `big` repeats: all of it after a dot, or else one operand.
pub(super) fn body<'a>(big: &Pair, items: &mut impl Iterator<Item = Pair<'a>>) -> Vec<Pair<'a>> {
    let mut takes_all = is_dotted(big);
    let mut body = Vec::new();
    for item in items {
        let is_prefix = matches!(item.as_rule(), Rule::not | Rule::quantifier | Rule::big);
        takes_all |= is_prefix && is_dotted(&item);
        body.push(item);
        if !is_prefix && !takes_all {
            break;
        }
    }
    body
}
