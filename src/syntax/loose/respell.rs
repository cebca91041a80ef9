//! The walk over a statement. It knows at each token whether an operand is due, which settles what
//! `~`, `&`, `≡` and a brace are. What it does not know it copies, for the grammar to judge.

use super::cursor::Cursor;
use super::token::{Kind, Token};
use super::{ambiguity, letters, lexer};
use crate::base::{Budget, Fault, Result};
use crate::syntax::{Scope, preamble};

pub struct Respelled {
    pub tokens: Vec<Token>,
    pub remarks: Vec<String>,
}

struct Walk<'a> {
    cursor: Cursor<'a>,
    is_latex: bool,
    wants_operand: bool,
    /// The open brackets of the formula, as they were written.
    open: Vec<Token>,
}

pub fn respell(source: &str, scope: &dyn Scope, budget: &Budget) -> Result<Respelled> {
    let mut meter = budget.meter();
    let mut tokens = lexer::tokens(source, scope, &mut meter)?;
    let is_latex = lexer::is_latex(source);
    let is_structure = is_structure(source, &tokens, is_latex);
    if is_latex {
        drop_ties(&mut tokens);
    }
    if !is_structure {
        drop_closing_marks(&mut tokens);
    }
    let mut walk = Walk {
        cursor: Cursor::new(source, tokens, scope),
        is_latex,
        wants_operand: true,
        open: Vec::new(),
    };
    if is_structure {
        walk.structure(0);
    } else {
        let preamble = preamble::split(source).0;
        walk.cursor.insert(preamble, &(0..preamble.len()));
        walk.head()?;
    }
    while walk.cursor.kind(0) != Kind::End {
        meter.step()?;
        let kind = walk.cursor.kind(0);
        if is_structure && walk.open.is_empty() && matches!(kind, Kind::With | Kind::Close) {
            walk.structure(walk.cursor.peek(0).span.start);
        } else {
            walk.step()?;
        }
    }
    if let Some(open) = walk.open.pop() {
        let message = format!("this `{}` is never closed", open.text);
        return Err(Fault::Syntax.error(message).at(open.span));
    }
    Ok(Respelled {
        tokens: walk.cursor.written,
        remarks: walk.cursor.remarks,
    })
}

/// Whether formulas can stand only after `with`.
fn is_structure(source: &str, tokens: &[Token], is_latex: bool) -> bool {
    let is_logic = |token: &Token| match token.kind {
        Kind::Connective => !["->", "→"].contains(&&*token.text) || !source.contains("graph"),
        kind => matches!(
            kind,
            Kind::Quantifier | Kind::Not | Kind::Comparison | Kind::Ampersand
        ),
    };
    let is_formula = is_latex || !source.contains(['{', '·']) || {
        let has_literal = source
            .match_indices('{')
            .any(|(i, _)| !source[..i].ends_with('_'));
        let has_factor = tokens.iter().any(|token| token.kind == Kind::Number);
        !has_literal && !has_factor
    };
    tokens.iter().any(|token| token.kind == Kind::With)
        || (!is_formula && !tokens.iter().any(is_logic))
}

/// Drops the full stop or comma of the sentence that the formula stood in.
fn drop_closing_marks(tokens: &mut Vec<Token>) {
    tokens.pop_if(|last| last.kind == Kind::Break);
    // A name with a comma is more likely from a list of arguments.
    if let [_, .., before, last] = &tokens[..]
        && matches!(last.kind, Kind::Dot | Kind::Comma)
        && matches!(
            before.kind,
            Kind::Word | Kind::Close | Kind::Number | Kind::Other
        )
    {
        tokens.pop();
    }
}

/// Drops each `~` that no formula can follow. The others are left to the walk.
fn drop_ties(tokens: &mut Vec<Token>) {
    let kinds: Vec<Kind> = tokens.iter().map(|token| token.kind).collect();
    let mut at = 0;
    tokens.retain(|token| {
        at += 1;
        let is_inside = |kind: &Kind| matches!(kind, Kind::Comparison | Kind::In);
        let is_mark = |kind: &Kind| matches!(kind, Kind::Dot | Kind::Colon | Kind::Comma);
        let follows_inside = kinds[..at - 1].last().is_some_and(is_inside);
        let precedes_sign = kinds
            .get(at)
            .is_some_and(|own| is_inside(own) || is_mark(own));
        token.kind != Kind::Tilde || !(follows_inside || precedes_sign)
    });
}

impl Walk<'_> {
    /// Copies the text from `start` as it is, up to the next formula after `with`.
    fn structure(&mut self, start: usize) {
        let cursor = &mut self.cursor;
        let starts_formula = |cursor: &Cursor| {
            let is_head = cursor.kind(1) == Kind::Word && cursor.kind(2) == Kind::Open;
            cursor.kind(0) == Kind::With && is_head
        };
        while cursor.kind(0) != Kind::End && !starts_formula(cursor) {
            cursor.take();
        }
        let end = cursor.take().span.end;
        let mut stretch = Token::new(Kind::Other, &cursor.source[start..end], start..end);
        stretch.is_spaced = start > 0;
        cursor.written.push(stretch);
        self.wants_operand = true;
    }

    /// Settles a `≡` after what could be the head of a definition.
    fn head(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let list = cursor.list_length(1);
        let mut length = 1 + list.unwrap_or(0);
        length += usize::from(self.is_latex && cursor.kind(length) == Kind::Ampersand);
        let name = cursor.peek(0).clone();
        if name.kind != Kind::Word || cursor.kind(length) != Kind::Equiv {
            return Ok(());
        }
        if list.is_none() && (cursor.is_equation() || cursor.glued(&name)?.is_some()) {
            return Ok(());
        }
        let is_greek = name.text.starts_with(|c| ('α'..='ω').contains(&c));
        if cursor.is_defined(&name.text) || (list.is_some() && !is_greek) {
            return Err(cursor.ambiguous(cursor.peek(length).span.clone(), [":=", "↔"]));
        }
        let head: Vec<Token> = (0..length).map(|_| cursor.take()).collect();
        let sign = cursor.take();
        cursor.remark(&sign.text, "`:=`");
        cursor.put_back(Token::new(Kind::Define, ":=", sign.span));
        head.into_iter().rev().for_each(|own| cursor.put_back(own));
        Ok(())
    }

    fn step(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let kind = cursor.kind(0);
        match kind {
            Kind::Open => return self.open(),
            Kind::Close => return self.close(),
            Kind::Break | Kind::Tilde | Kind::Ampersand => return self.layout(),
            Kind::Quantifier => {
                cursor.quantifier()?;
                cursor.reach();
            }
            Kind::Word if self.wants_operand => {
                self.bind_parameters();
                self.cursor.atom()?;
            }
            Kind::Comparison => {
                cursor.copy();
                cursor.copy_amount();
            }
            Kind::Big => self.big_connective(),
            Kind::Connective if self.wants_operand && cursor.kind(2) == Kind::In => self.range(),
            Kind::Equiv if !self.wants_operand => cursor.replace("↔"),
            Kind::Bullet if !self.wants_operand => cursor.replace("∧"),
            _ => cursor.copy(),
        }
        self.wants_operand = !matches!(
            kind,
            Kind::Word | Kind::Number | Kind::Other | Kind::Comma | Kind::Comparison | Kind::Colon
        );
        Ok(())
    }

    fn bind_parameters(&mut self) {
        let cursor = &mut self.cursor;
        let length = cursor.list_length(1).unwrap_or(0);
        let sign = 1 + length + usize::from(cursor.kind(1 + length) == Kind::Ampersand);
        if cursor.kind(sign) == Kind::Define {
            for at in (2..length).step_by(2) {
                cursor.bind(&cursor.peek(at).text.clone());
            }
        }
    }

    /// Copies `⋀` and its limits.
    fn big_connective(&mut self) {
        let cursor = &mut self.cursor;
        cursor.copy();
        while ["_", "^"].contains(&&*cursor.peek(0).text) {
            cursor.copy();
            cursor.copy_group();
        }
        if cursor.kind(1) == Kind::In {
            self.range();
        }
    }

    /// Copies `and i in 1..k.`
    fn range(&mut self) {
        while !matches!(self.cursor.kind(0), Kind::Dot | Kind::Colon | Kind::End) {
            self.cursor.copy();
        }
        self.cursor.reach();
    }

    /// Drops `\\`, and a `~` or `&` that can only be LaTeX's.
    fn layout(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let token = cursor.peek(0);
        let is_idle = matches!(
            cursor.kind(1),
            Kind::Connective | Kind::Define | Kind::Close | Kind::Break | Kind::Equiv | Kind::End
        );
        let is_dropped = match token.kind {
            Kind::Break if !self.wants_operand && cursor.kind(1) == Kind::Ampersand => {
                if matches!(
                    cursor.kind(2),
                    Kind::Word | Kind::Quantifier | Kind::Not | Kind::Open
                ) {
                    let message = "after `\\\\`, `&` could be a conjunction or only align";
                    let error = ambiguity::refusal(message, cursor.peek(1).span.clone());
                    return Err(error.help("write `\\land`, or one formula in each statement"));
                }
                true
            }
            Kind::Break => true,
            _ if !self.is_latex => false,
            Kind::Tilde if self.wants_operand && !is_idle => {
                let message = "`~` could be a negation, or LaTeX's space";
                let error = ambiguity::refusal(message, token.span.clone());
                return Err(error.help("write a blank or `\\neg`"));
            }
            Kind::Tilde => true,
            _ => self.wants_operand || is_idle || cursor.kind(1) == Kind::Ampersand,
        };
        if is_dropped {
            cursor.take();
        } else {
            self.wants_operand |= token.kind == Kind::Ampersand;
            cursor.copy();
        }
        Ok(())
    }

    fn open(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let bracket = cursor.peek(0).clone();
        if bracket.text == "{" && !self.wants_operand {
            cursor.copy_group();
            return Ok(());
        }
        if self.wants_operand && self.is_bare_universal() {
            let cursor = &mut self.cursor;
            let variable = cursor.peek(1).text.clone();
            cursor.remark(&format!("({variable})"), &format!("`∀{variable}`"));
            cursor.bind(&variable);
            cursor.replace("∀");
            cursor.copy();
            cursor.replace(" ");
            return Ok(());
        }
        let cursor = &mut self.cursor;
        let start = cursor.written.len();
        cursor.replace("(");
        let mut has_quantifier = false;
        while self.wants_operand && cursor.kind(0) == Kind::Quantifier {
            cursor.quantifier()?;
            cursor.reach();
            has_quantifier = true;
        }
        if has_quantifier && cursor.peek(0).text == partner(&bracket.text) {
            cursor.written[start].text = " ".into();
            cursor.replace(" ");
            cursor.reach();
            return Ok(());
        }
        if bracket.text == "{" && self.is_latex {
            cursor.remark("{…}", "brackets, although LaTeX does not print them");
        }
        self.open.push(bracket);
        Ok(())
    }

    /// Whether `(x)` is next, as older books write `∀x`.
    fn is_bare_universal(&self) -> bool {
        let cursor = &self.cursor;
        let variable = &cursor.peek(1).text;
        cursor.peek(0).text == "("
            && cursor.peek(2).text == ")"
            && letters::is_customary(variable)
            && !cursor.is_defined(variable)
            && matches!(
                cursor.kind(3),
                Kind::Open | Kind::Word | Kind::Not | Kind::Tilde | Kind::Quantifier
            )
    }

    fn close(&mut self) -> Result<()> {
        let bracket = self.cursor.peek(0);
        let problem = match self.open.pop() {
            Some(open) if partner(&open.text) == bracket.text => {
                self.cursor.replace(")");
                self.wants_operand = false;
                return Ok(());
            }
            Some(open) => format!("meets an open `{}`", open.text),
            None => "closes nothing".into(),
        };
        let error = Fault::Syntax.error(format!("this `{}` {problem}", bracket.text));
        Err(error.at(bracket.span.clone()))
    }
}

fn partner(open: &str) -> &'static str {
    match open {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        _ => r"\}",
    }
}
