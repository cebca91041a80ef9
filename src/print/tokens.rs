//! One formula as tokens, with the brackets that it needs to read back as itself.
//!
//! A broken line ends in an operator or inside a bracket, so that it continues at the prompt.

use super::layout::{COMMENT, Math, Role, Token, ascii_symbols};
use super::tuning::LONG_BLOCK;
use crate::base::Map;
use crate::logic::comments::Comments;
use crate::logic::names::{LESS, is_name_part};
use crate::logic::{Ball, Def, Formula, Name, Quantifier, Syntax};

/// Where a subformula stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// Nothing follows it, up to a closing bracket or the end.
    Whole,
    /// On one side of an arrow.
    Side,
    /// An operand of `∧`, `∨`, `¬` or an undotted quantifier.
    Operand,
}

pub(super) struct TokenWriter {
    dotted: bool,
    limit: usize,
    cut: bool,
    follows_bracket: bool,
    pub tokens: Vec<Token>,
    /// Whether `≠` is written as a negated equation.
    pub bare: bool,
    /// Whether a bare name that is applied to other variables than its own says so: `f[x:=a]`.
    pub shows_substitutions: bool,
    /// New names for definitions, by identity.
    pub definitions: Map<usize, Name>,
    /// New spellings for variables.
    pub names: Map<Name, Name>,
    /// New spellings for relations.
    pub relations: Map<Name, Name>,
    /// For the parts of the first formula that follows a quantifier and has any.
    pub comments: Comments,
}

impl TokenWriter {
    pub fn new(dotted: bool, limit: usize) -> Self {
        TokenWriter {
            dotted,
            limit,
            cut: false,
            follows_bracket: false,
            tokens: Vec::new(),
            bare: false,
            shows_substitutions: false,
            definitions: Map::default(),
            names: Map::default(),
            relations: Map::default(),
            comments: Comments::default(),
        }
    }

    pub fn is_full(&mut self) -> bool {
        self.cut |= self.tokens.len() > self.limit;
        self.cut
    }

    pub fn finish(self) -> Math {
        Math {
            tokens: self.tokens,
            cut: self.cut,
        }
    }

    pub fn word(&mut self, role: Role, word: &str) {
        if !self.cut {
            self.tokens.push(Token::Word(role, word.into()));
        }
    }

    fn spaced(&mut self, operator: &str, after: Token) {
        if !self.cut {
            self.tokens.extend([
                Token::Space,
                Token::Word(Role::Operator, operator.into()),
                after,
            ]);
        }
    }

    fn group(&mut self, indent: u8, fill: bool, write: impl FnOnce(&mut Self)) {
        self.tokens.push(Token::Open { indent, fill });
        write(self);
        self.tokens.push(Token::Close);
    }

    fn variable(&mut self, name: &Name) {
        self.word(
            Role::Variable,
            &self.names.get(name).unwrap_or(name).clone(),
        );
    }

    fn arguments<'a>(&mut self, variables: impl IntoIterator<Item = &'a Name>) {
        self.word(Role::Punctuation, "(");
        self.group(4, true, |out| {
            for (i, variable) in variables.into_iter().enumerate() {
                if i > 0 {
                    out.word(Role::Punctuation, ",");
                }
                if i > LONG_BLOCK {
                    out.tokens.push(Token::Break { space: false });
                }
                out.variable(variable);
            }
        });
        self.word(Role::Punctuation, ")");
    }

    fn substitution(&mut self, parameters: &[Name], arguments: &[Name]) {
        let changed = parameters.iter().zip(arguments);
        let mut before = "[";
        for (parameter, argument) in changed.filter(|(old, new)| old != new) {
            self.word(Role::Punctuation, std::mem::replace(&mut before, ","));
            self.variable(parameter);
            self.word(Role::Punctuation, ":=");
            self.variable(argument);
        }
        if before != "[" {
            self.word(Role::Punctuation, "]");
        }
    }

    pub fn definition(&mut self, name: &str, def: &Def) {
        self.group(2, false, |out| {
            out.word(Role::Definition, name);
            if !def.bare {
                out.arguments(&def.parameters);
            }
            out.spaced(":=", Token::Break { space: true });
            out.formula(&def.body, Position::Whole);
        });
    }

    fn bracketed(&mut self, formula: &Formula, hang: bool) {
        self.word(Role::Punctuation, "(");
        self.group(if hang { 2 } else { 0 }, false, |out| {
            if hang {
                out.tokens.push(Token::Break { space: false });
            }
            out.formula(formula, Position::Whole);
        });
        self.word(Role::Punctuation, ")");
    }

    pub fn formula(&mut self, formula: &Formula, position: Position) {
        if self.is_full() {
            return;
        }
        if let Some((a, sign, b)) = self.inequality(formula) {
            self.variable(a);
            self.spaced(sign, Token::Space);
            return self.variable(b);
        }
        let needs_brackets = match &formula.syntax {
            Syntax::Implies(_) | Syntax::Iff(_) => position != Position::Whole,
            Syntax::And(_) | Syntax::Or(_) => position == Position::Operand,
            Syntax::Quant(..) => self.dotted && position != Position::Whole,
            _ => false,
        };
        match &formula.syntax {
            _ if needs_brackets => self.bracketed(formula, false),
            Syntax::Const(value) => self.word(Role::Keyword, &value.to_string()),
            Syntax::Rel(relation, variables) => {
                let name = self.relations.get(relation).unwrap_or(relation).clone();
                let quote = (&*name == LESS).then(|| Token::Word(Role::Punctuation, "\"".into()));
                self.tokens.extend(quote.clone());
                self.tokens.push(Token::Word(Role::Relation, name));
                self.tokens.extend(quote);
                self.arguments(variables);
            }
            Syntax::Call(def, variables) => {
                self.word(
                    Role::Definition,
                    &self.definitions.get(&def.id()).unwrap_or(&def.name).clone(),
                );
                if !def.bare {
                    self.arguments(variables);
                } else if self.shows_substitutions {
                    self.substitution(&def.parameters, variables);
                }
            }
            Syntax::Eq(..) | Syntax::Dist(..) => self.comparison(formula, true),
            Syntax::Not(inner) if is_comparison(inner) && !self.bare => {
                self.comparison(inner, false)
            }
            Syntax::Not(inner) => {
                self.word(Role::Operator, "¬");
                self.tight(inner);
            }
            Syntax::And(parts) => self.chain(parts, "∧"),
            Syntax::Or(parts) => self.chain(parts, "∨"),
            Syntax::Implies(sides) => self.arrow(sides, "→"),
            Syntax::Iff(sides) => self.arrow(sides, "↔"),
            Syntax::Quant(..) => self.quantifiers(formula, position),
        }
    }

    /// `a < b`, or `a ≤ b` for just what that is read as. A negation gets no sign of its own, as
    /// `<` need not be an order.
    fn inequality<'a>(&self, formula: &'a Formula) -> Option<(&'a Name, &'static str, &'a Name)> {
        let less = |atom: &'a Formula| match &atom.syntax {
            Syntax::Rel(name, ends) if &**name == LESS && !self.relations.contains_key(name) => {
                <&[Name; 2]>::try_from(&ends[..]).ok()
            }
            _ => None,
        };
        let Syntax::Or(parts) = &formula.syntax else {
            return less(formula).map(|[a, b]| (a, LESS, b));
        };
        let [first, second] = &parts[..] else {
            return None;
        };
        let [a, b] = less(first)?;
        matches!(&second.syntax, Syntax::Eq(c, d) if (a, b) == (c, d)).then_some((a, "≤", b))
    }

    /// The operand of `¬` or of an undotted quantifier, where a comparison is clearer in brackets.
    fn tight(&mut self, formula: &Formula) {
        match &formula.syntax {
            _ if self.inequality(formula).is_some() => self.bracketed(formula, false),
            Syntax::Not(inner) if is_comparison(inner) => self.bracketed(formula, false),
            Syntax::Eq(..) | Syntax::Dist(..) => self.bracketed(formula, false),
            Syntax::And(_) | Syntax::Or(_) | Syntax::Implies(_) | Syntax::Iff(_) => {
                self.bracketed(formula, true)
            }
            _ => self.formula(formula, Position::Operand),
        }
    }

    fn comparison(&mut self, atom: &Formula, holds: bool) {
        match &atom.syntax {
            Syntax::Eq(a, b) => {
                self.variable(a);
                self.spaced(if holds { "=" } else { "≠" }, Token::Space);
                self.variable(b);
            }
            Syntax::Dist(a, b, radius) => {
                self.word(Role::Keyword, "dist");
                self.arguments([a, b]);
                self.spaced(if holds { "≤" } else { ">" }, Token::Space);
                self.word(Role::Number, &radius.to_string());
            }
            _ => unreachable!("only comparisons come here"),
        }
    }

    fn chain(&mut self, parts: &[Formula], operator: &str) {
        let is_literal = |part: &Formula| {
            let atom = part.denied().unwrap_or(part);
            atom.syntax.parts().is_empty() || self.inequality(atom).is_some()
        };
        // Runs of literals fill their lines; any larger part has lines of its own.
        let runs = Vec::from_iter(parts.chunk_by(|a, b| is_literal(a) && is_literal(b)));
        self.group(0, false, |out| {
            for (i, run) in runs.into_iter().enumerate() {
                if out.is_full() {
                    break;
                }
                if i > 0 {
                    out.spaced(operator, Token::Break { space: true });
                }
                out.group(0, true, |out| {
                    for (j, part) in run.iter().enumerate() {
                        if j > 0 {
                            out.spaced(operator, Token::Break { space: true });
                        }
                        out.formula(part, Position::Operand);
                    }
                });
            }
        });
    }

    fn arrow(&mut self, [left, right]: &[Formula; 2], operator: &str) {
        self.group(2, false, |out| {
            out.formula(left, Position::Side);
            out.spaced(operator, Token::Break { space: true });
            out.formula(right, Position::Side);
        });
    }

    /// Writes the block of like quantifiers that starts `formula`, and then its body.
    fn quantifiers(&mut self, formula: &Formula, position: Position) {
        let Syntax::Quant(quantifier, first, ball, inner) = &formula.syntax else {
            unreachable!("only quantifiers come here")
        };
        let mut block = vec![first];
        let mut body = inner;
        while let Syntax::Quant(
            next @ (Quantifier::Forall | Quantifier::Exists),
            variable,
            None,
            deeper,
        ) = &body.syntax
            && next == quantifier
            && ball.is_none()
        {
            block.push(variable);
            body = deeper;
        }
        let dotted = self.dotted || (block.len() > LONG_BLOCK && position == Position::Whole);
        let symbol = match quantifier {
            Quantifier::Forall => "∀".into(),
            Quantifier::Exists => "∃".into(),
            Quantifier::AtLeast(k) => format!("∃≥{k}"),
            Quantifier::Exactly(k) => format!("∃={k}"),
            Quantifier::AtMost(k) => format!("∃≤{k}"),
        };
        self.group(2, true, |out| {
            for (i, variable) in block.iter().enumerate() {
                if i > 0 {
                    out.tokens.push(if block.len() > LONG_BLOCK {
                        Token::Break { space: true }
                    } else {
                        Token::Space
                    });
                }
                if i == 0 || !dotted {
                    out.word(Role::Quantifier, &symbol);
                    if out.dotted || symbol.chars().count() > 1 {
                        out.tokens.push(Token::Space);
                    }
                }
                out.variable(variable);
            }
            if let Some(ball) = ball {
                out.ball(ball);
            }
        });
        if position != Position::Side && self.is_commented(body) {
            let comments = std::mem::take(&mut self.comments);
            if dotted {
                self.word(Role::Punctuation, ".");
            }
            self.tokens.push(Token::Space);
            self.word(Role::Punctuation, "(");
            self.part(&comments, body, Position::Whole, 4);
            self.word(Role::Punctuation, ")");
        } else if dotted {
            self.word(Role::Punctuation, ".");
            let chained = matches!(body.syntax, Syntax::Quant(..));
            self.group(if chained { 0 } else { 2 }, false, |out| {
                out.tokens.push(if chained && block.len() <= LONG_BLOCK {
                    Token::Space
                } else {
                    Token::Break { space: true }
                });
                out.formula(body, Position::Whole);
            });
        } else {
            self.tokens.push(Token::Space);
            self.tight(body);
        }
    }

    fn is_commented(&self, formula: &Formula) -> bool {
        !self.comments.is_empty()
            && !matches!(formula.syntax, Syntax::Quant(_, _, None, _))
            && (self.comments.get(formula).is_some() || has_commented_part(&self.comments, formula))
    }

    /// Writes `formula` on new lines, with its comment, and each part that has one on its own.
    /// The first line is not new if the last token is a bracket that was opened for a list.
    fn part(&mut self, comments: &Comments, formula: &Formula, position: Position, indent: u8) {
        if self.is_full() {
            return;
        }
        let is_list = has_commented_part(comments, formula);
        let is_bracketed = is_list && position != Position::Whole;
        let words = comments.get(formula);
        let follows_bracket = std::mem::take(&mut self.follows_bracket);
        if (!is_list || is_bracketed || words.is_some()) && !follows_bracket {
            self.tokens.push(Token::Line(indent));
        }
        if let Some(words) = words {
            self.word(Role::Punctuation, COMMENT);
            let words = respell(words, &self.names);
            let words = if self.dotted {
                ascii_symbols(&words)
            } else {
                words
            };
            for word in words.split_whitespace() {
                self.word(Role::Element, word);
            }
        }
        if !is_list {
            return self.group(2, false, |out| out.formula(formula, position));
        }
        if is_bracketed {
            self.word(Role::Punctuation, "(");
            self.follows_bracket = words.is_none();
        }
        let operator = match formula.syntax {
            Syntax::And(_) => "∧",
            Syntax::Or(_) => "∨",
            _ => "→",
        };
        let indent = indent.saturating_add(u8::from(is_bracketed));
        for (i, part) in formula.syntax.parts().iter().enumerate() {
            if i > 0 && !self.is_full() {
                self.tokens.push(Token::Space);
                self.word(Role::Operator, operator);
            }
            self.part(comments, part, Position::Operand, indent);
        }
        if is_bracketed {
            self.word(Role::Punctuation, ")");
        }
    }

    fn ball(&mut self, ball: &Ball) {
        if self.dotted {
            self.spaced("∈", Token::Space);
        } else {
            self.word(Role::Operator, "∈");
        }
        self.word(Role::Ball, &ball.radius.to_string());
        self.arguments([&ball.centre]);
    }
}

fn is_comparison(formula: &Formula) -> bool {
    matches!(formula.syntax, Syntax::Eq(..) | Syntax::Dist(..))
}

fn has_commented_part(comments: &Comments, formula: &Formula) -> bool {
    let has_comment = |part| comments.get(part).is_some() || has_commented_part(comments, part);
    matches!(
        formula.syntax,
        Syntax::And(_) | Syntax::Or(_) | Syntax::Implies(_)
    ) && formula.syntax.parts().iter().any(has_comment)
}

/// `words` with the new spellings of the variables among them.
pub fn respell(words: &str, names: &Map<Name, Name>) -> String {
    let piece = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_name_part(c));
        let spelt = names.get(word).map_or(word, |own| &**own);
        format!("{spelt}{}", &piece[word.len()..])
    };
    words
        .split_inclusive(|c| !is_name_part(c))
        .map(piece)
        .collect()
}
