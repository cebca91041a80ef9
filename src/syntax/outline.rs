//! A clause of a family as a row of symbols in one notation, for its echo.
//!
//! A clause is no formula until it has numbers, so the printer of formulas cannot serve. The row
//! reads back as the same clause.

use super::family::Clause;
use super::grammar::{Pair, Rule, children, parts};
use super::indices;
use super::members::ClauseScope;
use super::subscripts::{braced_length, tidy};
use crate::base::{Budget, Fault, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Variable,
    Relation,
    Definition,
    Keyword,
    Number,
    /// The radius of a ball.
    Ball,
    Quantifier,
    Operator,
    Punctuation,
    Space,
    /// A space at which a line may end.
    Break,
}

pub type Outline = Vec<(Mark, String)>;

struct Outliner<'a> {
    clause: &'a Clause,
    row: Outline,
}

impl Clause {
    /// The outline of a clause that defines formulas.
    pub fn outline(&self, budget: &Budget) -> Result<Outline> {
        let scope = ClauseScope::new(None, self, self.all_at(1));
        let reader = scope.reader(budget);
        let headless = || Fault::Syntax.error("a clause has no head");
        let (head, body) = reader.opening().ok_or_else(headless)?;
        let mut outliner = Outliner {
            clause: self,
            row: Vec::new(),
        };
        outliner.write(head);
        outliner.write(body.first(Rule::whole_formula)?);
        Ok(outliner.row)
    }
}

/// An amount without braces around all of it.
fn unbraced(written: &str) -> String {
    let is_whole = braced_length(written) == Some(written.len());
    tidy(if is_whole {
        &written[1..written.len() - 1]
    } else {
        written
    })
}

/// An amount for a place outside braces, where a product needs its sign.
fn amount(written: &str) -> String {
    let mut spelt = String::new();
    let mut in_numeral = false;
    let mut in_name = false;
    for c in unbraced(written).chars() {
        if in_numeral && (c.is_alphabetic() || c == '(') {
            spelt.push('*');
        }
        in_name = c.is_alphabetic() || (in_name && crate::logic::names::is_name_part(c));
        in_numeral = c.is_ascii_digit() && !in_name;
        spelt.push(c);
    }
    spelt
}

fn symbol(rule: Rule) -> &'static str {
    match rule {
        Rule::forall => "∀",
        Rule::exists => "∃",
        Rule::big_and => "⋀",
        Rule::big_or => "⋁",
        Rule::and => "∧",
        Rule::or => "∨",
        Rule::implies => "→",
        Rule::iff => "↔",
        Rule::equal => "=",
        Rule::unequal => "≠",
        Rule::at_most => "≤",
        Rule::at_least => "≥",
        Rule::less => "<",
        Rule::more => ">",
        _ => "",
    }
}

impl Outliner<'_> {
    fn put(&mut self, mark: Mark, text: impl Into<String>) {
        self.row.push((mark, text.into()));
    }

    fn between(&mut self, operator: &str, after: Mark) {
        self.put(Mark::Space, " ");
        self.put(Mark::Operator, operator);
        self.put(after, " ");
    }

    fn applied(&mut self, name: &Pair) {
        let name = tidy(name.as_str());
        let root = |name: &str| name.split('_').next().map(String::from);
        let mut defined = self.clause.captured.keys().chain([&self.clause.stem]);
        let is_defined = defined.any(|other| root(other) == root(&name));
        let mark = if is_defined {
            Mark::Definition
        } else {
            Mark::Relation
        };
        self.put(mark, name);
    }

    fn write(&mut self, pair: Pair) {
        match pair.as_rule() {
            Rule::chain => self.chain(pair),
            Rule::atom => self.atom(pair),
            Rule::quantifier => self.quantifier(pair),
            Rule::head => {
                let mut parts = parts(pair);
                let name = parts.next().expect("a head has a name");
                self.put(Mark::Definition, tidy(name.as_str()));
                parts.for_each(|list| self.write(list));
                self.between(":=", Mark::Break);
            }
            Rule::formula => {
                for (i, part) in parts(pair).enumerate() {
                    if i == 1 {
                        self.put(Mark::Space, " ");
                        self.put(Mark::Keyword, "where");
                    } else if i > 1 {
                        self.put(Mark::Punctuation, ";");
                    }
                    if i > 0 {
                        self.put(Mark::Break, " ");
                    }
                    self.write(part);
                }
            }
            Rule::variables => {
                for (i, part) in parts(pair).enumerate() {
                    self.put(Mark::Punctuation, if i == 0 { "(" } else { "," });
                    self.write(part);
                }
                self.put(Mark::Punctuation, ")");
            }
            Rule::name => self.put(Mark::Variable, tidy(pair.as_str())),
            Rule::ellipsis => self.put(Mark::Punctuation, "..."),
            Rule::amount => self.put(Mark::Number, amount(pair.as_str())),
            Rule::radius => {
                let radius = pair.as_str()[1..].trim_start_matches('_');
                self.put(Mark::Ball, unbraced(radius))
            }
            Rule::quoted => self.put(Mark::Relation, tidy(pair.as_str())),
            Rule::within => self.between("∈", Mark::Space),
            Rule::not => self.put(Mark::Operator, "¬"),
            Rule::top => self.put(Mark::Keyword, "true"),
            Rule::bottom => self.put(Mark::Keyword, "false"),
            Rule::dist => self.put(Mark::Keyword, "dist"),
            Rule::and | Rule::or | Rule::implies | Rule::iff => {
                self.between(symbol(pair.as_rule()), Mark::Break)
            }
            rule if !symbol(rule).is_empty() => self.between(symbol(rule), Mark::Space),
            _ => parts(pair).for_each(|part| self.write(part)),
        }
    }

    /// Every big connective gets a dot, and so one that had none gets brackets.
    fn chain(&mut self, pair: Pair) {
        let mut around_operand = 0;
        let mut around_rest = 0;
        for item in parts(pair) {
            let rule = item.as_rule();
            let is_prefix = matches!(rule, Rule::not | Rule::quantifier | Rule::big);
            if is_prefix && indices::is_dotted(&item) {
                around_rest += std::mem::take(&mut around_operand);
            } else if rule == Rule::big || rule == Rule::formula {
                self.put(Mark::Punctuation, "(");
                around_operand += 1;
            }
            match rule {
                Rule::big => self.big(item),
                _ => self.write(item),
            }
            if !is_prefix {
                self.close(std::mem::take(&mut around_operand));
            }
        }
        self.close(around_rest);
    }

    fn close(&mut self, brackets: usize) {
        (0..brackets).for_each(|_| self.put(Mark::Punctuation, ")"));
    }

    fn big(&mut self, pair: Pair) {
        let [connective, runs] = children(pair);
        for index in indices::indices(runs).unwrap_or_default() {
            let [first, last] = index.ends(amount);
            self.put(Mark::Quantifier, symbol(connective.as_rule()));
            self.put(Mark::Space, " ");
            self.put(Mark::Variable, &*index.name);
            self.between("∈", Mark::Space);
            self.put(Mark::Number, format!("{first}..{last}"));
            self.put(Mark::Punctuation, ".");
            self.put(Mark::Break, " ");
        }
    }

    fn atom(&mut self, pair: Pair) {
        let parts: Vec<_> = parts(pair).collect();
        match &parts[..] {
            [left, name, right] if name.as_rule() == Rule::name => {
                self.applied(name);
                for (mark, variable) in [("(", left), (",", right)] {
                    self.put(Mark::Punctuation, mark);
                    self.write(variable.clone());
                }
                self.close(1);
            }
            [name, list @ ..] if list.len() < 2 => {
                self.applied(name);
                list.iter().for_each(|list| self.write(list.clone()));
            }
            _ => parts.into_iter().for_each(|part| self.write(part)),
        }
    }

    fn quantifier(&mut self, pair: Pair) {
        let mut parts = parts(pair).peekable();
        let sign = symbol(parts.next().expect("a quantifier has its sign").as_rule());
        let is_threshold = |part: &Pair| matches!(part.as_rule(), Rule::unique | Rule::bound);
        let threshold = parts.next_if(is_threshold).map(|bound| {
            if bound.as_rule() == Rule::unique {
                return "=1".into();
            }
            let [test, number] = children(bound);
            format!("{}{}", symbol(test.as_rule()), amount(number.as_str()))
        });
        self.put(
            Mark::Quantifier,
            format!("{sign}{}", threshold.unwrap_or_default()),
        );
        for part in parts {
            match part.as_rule() {
                Rule::forall | Rule::exists => {}
                Rule::dot => self.put(Mark::Punctuation, "."),
                Rule::ball => self.write(part),
                _ => {
                    self.put(Mark::Space, " ");
                    self.write(part);
                }
            }
        }
        let is_dotted = self.row.last().is_some_and(|(_, text)| text == ".");
        self.put(if is_dotted { Mark::Break } else { Mark::Space }, " ");
    }
}
