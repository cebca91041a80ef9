//! Structures as text that can be typed back in.

use std::io;
use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::layout::{Math, Role, Token};
use crate::base::{Budget, Result, disk, text};
use crate::logic::names;
use crate::structure::{Element, Relation, Structure};

/// An element's name, in quotes unless it is a plain word or number.
pub fn quoted(name: &str) -> String {
    if names::is_name(name) || (!name.is_empty() && name.bytes().all(|b| b.is_ascii_digit())) {
        return name.to_string();
    }
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        c if text::is_unprintable(c) => c.escape_unicode().to_string(),
        c => c.to_string(),
    };
    format!("\"{}\"", name.chars().map(escape).collect::<String>())
}

impl Structure {
    /// The name of an element as it is typed.
    pub fn label(&self, element: Element) -> String {
        quoted(&self.elements.name(element))
    }

    /// `a`, or `(a,b)`.
    pub fn tuple_text(&self, tuple: &[Element]) -> String {
        let inner = text::joined(tuple.iter().map(|&a| self.label(a)), ",");
        if tuple.len() == 1 {
            inner
        } else {
            format!("({inner})")
        }
    }

    /// `name := order(5)` or `name := word("abba")`, if that makes just this structure.
    pub fn generator_call(&self, name: &str) -> Option<Math> {
        let word = |role, word: &str| Token::Word(role, word.into());
        let (generator, argument) = match self.as_word()?.as_str() {
            "" => ("order", word(Role::Number, &self.size().to_string())),
            letters => ("word", word(Role::Element, &format!("\"{letters}\""))),
        };
        let tokens = vec![
            word(Role::Definition, name),
            Token::Space,
            word(Role::Operator, ":="),
            Token::Space,
            word(Role::Keyword, generator),
            word(Role::Punctuation, "("),
            argument,
            word(Role::Punctuation, ")"),
        ];
        Some(Math { tokens, cut: false })
    }

    /// `name := { a, b; E: (a,b) }`, stopping after about `limit` tokens.
    pub fn notation(&self, name: Option<&str>, limit: usize) -> Math {
        let word = |role, word: &str| Token::Word(role, word.into());
        let mut math = Math::default();
        if let Some(name) = name {
            math.tokens.extend([
                word(Role::Definition, name),
                Token::Space,
                word(Role::Operator, ":="),
                Token::Space,
            ]);
        }
        math.tokens.extend([
            word(Role::Punctuation, "{"),
            Token::Open {
                indent: 2,
                fill: false,
            },
        ]);
        let everything = Relation::Set(crate::structure::Bits::of(self.size(), self.universe()));
        let sections = [(None, &everything)]
            .into_iter()
            .chain(self.relations().map(|(name, r)| (Some(name), r)));
        for (name, relation) in sections {
            if math.cut {
                break;
            }
            if name.is_some() {
                math.tokens.push(word(Role::Punctuation, ";"));
            }
            math.tokens.extend([
                Token::Break { space: true },
                Token::Open {
                    indent: 2 * u8::from(name.is_some()),
                    fill: true,
                },
            ]);
            if let Some(name) = name {
                math.tokens
                    .extend([word(Role::Relation, name), word(Role::Punctuation, ":")]);
            }
            let mut first = true;
            relation.for_each(|tuple| {
                math.cut |= math.tokens.len() > limit;
                if !math.cut {
                    if !first {
                        math.tokens.push(word(Role::Punctuation, ","));
                    }
                    if !first || name.is_some() {
                        math.tokens.push(Token::Break { space: true });
                    }
                    math.tokens
                        .push(word(Role::Element, &self.tuple_text(tuple)));
                }
                first = false;
            });
            math.tokens.push(Token::Close);
        }
        if !math.cut {
            math.tokens
                .extend([Token::Space, word(Role::Punctuation, "}")]);
        }
        math.tokens.push(Token::Close);
        math
    }

    /// Writes the whole definition to `out`, which is the file at `path`, and holds only a tuple at
    /// a time. Each relation starts a line.
    pub fn write_definition(
        &self,
        name: &str,
        width: usize,
        out: &mut dyn io::Write,
        path: &Path,
        budget: &Budget,
    ) -> Result<()> {
        let meter = budget.meter();
        let mut put = |words: &str| {
            out.write_all(words.as_bytes())
                .map_err(|error| disk::failure("write", path, &error))
        };
        put(&format!("{name} := {{"))?;
        let everything = Relation::Set(crate::structure::Bits::of(self.size(), self.universe()));
        let named = self
            .relations()
            .map(|(name, relation)| (format!(";\n  {name}:"), "\n   ", relation));
        for (head, new_line, relation) in [("\n ".into(), "\n ", &everything)]
            .into_iter()
            .chain(named)
        {
            put(&head)?;
            let mut column = head.width();
            let mut separator = "";
            relation.try_for_each(|tuple| {
                let word = self.tuple_text(tuple);
                meter.spend(word.len())?;
                put(std::mem::replace(&mut separator, ","))?;
                column += ", ".len() + word.width();
                if column + " }".len() > width {
                    put(new_line)?;
                    column = new_line.len() + word.width();
                }
                put(" ")?;
                put(&word)
            })?;
        }
        put(" }\n")
    }

    /// The whole literal on one line.
    pub fn literal(&self) -> String {
        self.notation(None, usize::MAX).text(usize::MAX, false)
    }
}
