//! Typeset mathematics as a flat stream of tokens with optional breaks, and its layout in lines
//! (after Oppen, 1980).
//!
//! The stream does not know the width or the medium. The terminal, LaTeX and MathML each spell the
//! same lines.

use unicode_width::UnicodeWidthStr;

use super::tuning::COMMENT_GAP;
use crate::base::{Map, text};
use crate::logic::Name;

/// What a word or symbol is, for fonts and colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Relation,
    Definition,
    Keyword,
    Number,
    /// `N` with the radius that is the text of the token.
    Ball,
    /// `∀` or `∃`, with any threshold: `∃≥3`.
    Quantifier,
    /// A connective or a comparison, in Unicode.
    Operator,
    Punctuation,
    /// An element or a tuple of them.
    Element,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(Role, Name),
    Space,
    /// Starts a group. Its breaks are indented from the line on which it starts. If it does not
    /// fit, all of them break; with `fill`, only those that must.
    Open {
        indent: u8,
        fill: bool,
    },
    Close,
    /// A possible line end, which is otherwise a space or nothing.
    Break {
        space: bool,
    },
    /// A line end, with the indent of the next line.
    Line(u8),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Math {
    pub tokens: Vec<Token>,
    /// Whether the stream was stopped before the end of the formula.
    pub cut: bool,
}

/// A line of `Word` and `Space` tokens.
pub struct Line<'a> {
    pub indent: usize,
    pub tokens: Vec<&'a Token>,
}

#[rustfmt::skip]
const ASCII: [(char, &str); 25] = [
    ('∀', "forall"), ('∃', "exists"), ('¬', "!"), ('∧', "&"), ('∨', "|"), ('→', "->"), ('↔', "<->"),
    ('≠', "!="), ('≤', "<="), ('≥', ">="), ('∈', "in"), ('…', "..."), ('·', "*"), ('○', "o"),
    ('●', "*"), ('←', "<-"), ('─', "-"), ('↺', "@"), ('├', "+"), ('└', "`"), ('│', "|"),
    ('–', "-"), ('⋀', "and"), ('⋁', "or"), ('◌', "?"),
];

/// `text` with the symbols of logic in their ASCII spelling.
pub fn ascii_symbols(text: &str) -> String {
    let spell = |c: char| {
        ASCII
            .iter()
            .find(|&&(symbol, _)| symbol == c)
            .map_or(c.to_string(), |(_, s)| s.to_string())
    };
    text.chars().map(spell).collect()
}

/// The punctuation that starts a comment. Its words follow, each in the role `Element`. It stands
/// first on a line, and speaks of all up to the next `Token::Line`.
pub const COMMENT: &str = "#";

impl Token {
    pub fn starts_comment(&self) -> bool {
        matches!(self, Token::Word(Role::Punctuation, word) if &**word == COMMENT)
    }

    /// How a `Word` or `Space` is written in a terminal.
    pub fn spelling(&self, ascii: bool) -> String {
        match self {
            Token::Word(Role::Ball, radius) if radius.parse::<u64>().is_err() => {
                format!("N{{{radius}}}")
            }
            Token::Word(Role::Ball, radius) if ascii => format!("N{radius}"),
            Token::Word(Role::Ball, radius) => format!("N{}", text::subscript(radius)),
            Token::Word(Role::Quantifier | Role::Operator, symbol) if ascii => {
                ascii_symbols(symbol)
            }
            Token::Word(_, word) => word.to_string(),
            Token::Space | Token::Break { space: true } => " ".into(),
            _ => String::new(),
        }
    }
}

impl Line<'_> {
    pub fn text(&self, ascii: bool) -> String {
        self.tokens
            .iter()
            .fold(" ".repeat(self.indent), |line, token| {
                line + &token.spelling(ascii)
            })
    }
}

/// A group that is open while lines are laid out.
#[derive(Clone, Copy, Default)]
struct OpenGroup {
    /// The indent of its breaks.
    indent: usize,
    /// Whether they all break.
    broken: bool,
}

impl Math {
    /// Puts quotes around each applied relation that would otherwise be read as a definition.
    pub fn quote_relations(&mut self, is_hidden: &dyn Fn(&str) -> bool) {
        let mut tokens = std::mem::take(&mut self.tokens).into_iter().peekable();
        while let Some(token) = tokens.next() {
            let is_applied = matches!(tokens.peek(), Some(Token::Word(_, next)) if &**next == "(");
            if is_applied && matches!(&token, Token::Word(Role::Relation, name) if is_hidden(name))
            {
                let quote = Token::Word(Role::Punctuation, "\"".into());
                self.tokens.extend([quote.clone(), token, quote]);
            } else {
                self.tokens.push(token);
            }
        }
    }

    /// Lines of at most `width` columns, where the breaks allow it.
    pub fn lines(&self, width: usize, ascii: bool) -> Vec<Line<'_>> {
        let mut is_comment = false;
        let mut measure = |token: &Token| {
            is_comment = token.starts_comment()
                || (is_comment && matches!(token, Token::Word(Role::Element, _)));
            (!is_comment).then(|| token.spelling(ascii).width())
        };
        let measured: Vec<Option<usize>> = self.tokens.iter().map(&mut measure).collect();
        let widths: Vec<usize> = measured.iter().map(|own| own.unwrap_or(0)).collect();
        let mut comments = Vec::<Comment>::new();
        let needs = self.needs(&widths);
        let mut lines = vec![Line {
            indent: 0,
            tokens: Vec::new(),
        }];
        let mut groups = Vec::<OpenGroup>::new();
        let mut column = 0;
        for (i, token) in self.tokens.iter().enumerate() {
            if token.starts_comment() {
                comments.push(Comment::new(lines.len() - 1));
            }
            match comments.last_mut() {
                Some(comment) if measured[i].is_none() => {
                    comment.tokens.push(token);
                    continue;
                }
                Some(comment) if matches!(token, Token::Line(_)) => {
                    comment.last.get_or_insert(lines.len() - 1);
                }
                _ => {}
            }
            let line = lines.last_mut().expect("there is always a line");
            let fits = column + needs[i] <= width;
            let OpenGroup { indent, broken } = groups.last().copied().unwrap_or_default();
            let next_indent = match token {
                Token::Open { indent, fill } => {
                    let brackets = line
                        .tokens
                        .iter()
                        .take_while(|token| matches!(token, Token::Word(_, word) if &**word == "("))
                        .count();
                    groups.push(OpenGroup {
                        indent: (line.indent + brackets + usize::from(*indent)).min(width / 2),
                        broken: !fits && !fill,
                    });
                    continue;
                }
                Token::Close => {
                    groups.pop();
                    continue;
                }
                Token::Line(indent) => usize::from(*indent),
                Token::Break { .. } if broken || (!fits && column > indent) => indent,
                Token::Break { space: false } => continue,
                _ => {
                    line.tokens.push(if matches!(token, Token::Word(..)) {
                        token
                    } else {
                        &Token::Space
                    });
                    column += widths[i];
                    continue;
                }
            };
            lines.push(Line {
                indent: next_indent,
                tokens: Vec::new(),
            });
            column = next_indent;
        }
        with_comments(lines, &comments, width, ascii)
    }

    /// For each group, its width and that of what must follow it on the line. For each break, the
    /// width up to the next break of its group or an outer one.
    fn needs(&self, widths: &[usize]) -> Vec<usize> {
        let mut needs = vec![0; widths.len()];
        // Going backwards, `rest` is the width that remains, and `next` that at the next break of
        // any group. Each open group has `next` as it was at its end, and the width that remains at
        // its own next break.
        let mut rest = 0;
        let mut next = 0;
        let mut groups = Vec::new();
        for (i, token) in self.tokens.iter().enumerate().rev() {
            rest += widths[i];
            match token {
                Token::Close => groups.push((next, next)),
                Token::Open { .. } => needs[i] = rest - groups.pop().map_or(0, |(end, _)| end),
                Token::Break { .. } | Token::Line(_) => {
                    needs[i] = rest
                        - groups
                            .last_mut()
                            .map_or(next, |(_, own)| std::mem::replace(own, rest));
                    next = rest;
                }
                _ => {}
            }
        }
        needs
    }

    pub fn text(&self, width: usize, ascii: bool) -> String {
        text::joined(
            self.lines(width, ascii).iter().map(|line| line.text(ascii)),
            "\n",
        )
    }
}

struct Comment<'a> {
    /// The mark, and then the words.
    tokens: Vec<&'a Token>,
    /// The lines of its part. It may reach to the end.
    first: usize,
    last: Option<usize>,
}

impl Comment<'_> {
    fn new(first: usize) -> Self {
        Comment {
            tokens: Vec::new(),
            first,
            last: None,
        }
    }
}

/// Puts each comment after its part, if all parts are one line and have room, and otherwise above.
fn with_comments<'a>(
    lines: Vec<Line<'a>>,
    comments: &[Comment<'a>],
    width: usize,
    ascii: bool,
) -> Vec<Line<'a>> {
    if comments.is_empty() {
        return lines;
    }
    let measure = |token: &Token| token.spelling(ascii).width();
    let length = |comment: &Comment| {
        let spaced: usize = comment.tokens.iter().map(|own| measure(own) + 1).sum();
        spaced - 1
    };
    let ends: Vec<usize> = lines.iter().map(|own| own.text(ascii).width()).collect();
    // Either all comments trail or none does, so that it is plain which part each belongs to.
    let all_trail = comments.iter().all(|own| {
        own.last.unwrap_or(lines.len() - 1) == own.first
            && ends[own.first] + COMMENT_GAP + length(own) <= width
    });
    let column = comments.iter().map(|own| ends[own.first]).max();
    let by_line: Map<usize, &Comment> = comments.iter().map(|own| (own.first, own)).collect();
    let mut placed = Vec::new();
    for (i, mut line) in lines.into_iter().enumerate() {
        match by_line.get(&i) {
            None => {}
            Some(comment) if all_trail => {
                let start = (column.unwrap_or(0) + COMMENT_GAP).min(width - length(comment));
                line.tokens
                    .extend((ends[i] + 1..start).map(|_| &Token::Space));
                let spaced = comment.tokens.iter().flat_map(|&own| [&Token::Space, own]);
                line.tokens.extend(spaced);
            }
            Some(comment) => {
                let mut column = None;
                for &word in &comment.tokens[1..] {
                    let step = 1 + measure(word);
                    column = column.map(|own| own + step).filter(|&own| own <= width);
                    if column.is_none() {
                        column = Some(line.indent + 1 + step);
                        placed.push(Line {
                            indent: line.indent,
                            tokens: vec![comment.tokens[0]],
                        });
                    }
                    let above = placed.last_mut().expect("a line has been started");
                    above.tokens.extend([&Token::Space, word]);
                }
            }
        }
        placed.push(line);
    }
    placed
}
