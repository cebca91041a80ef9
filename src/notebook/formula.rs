//! The lines of a formula, spelt in LaTeX and in MathML.

use super::tuning::DISPLAY_LINES;
use crate::base::{Budget, Result, tex, text};
use crate::print::layout::{Line, Math, Role, Token};
use crate::syntax::numberings;

/// A name as its stem and what is set low: its digits, or the letter of `P_a`.
fn split_index(name: &str) -> (&str, String) {
    if let Some((stem, index)) = name.strip_suffix('}').and_then(|own| own.split_once("_{")) {
        return (stem, index.into());
    }
    if let Some((stem, numbers)) = numberings(name).last().filter(|(stem, _)| !stem.is_empty()) {
        return (stem, text::joined(numbers, ","));
    }
    let is_letter = |part: &str| matches!(part.as_bytes(), [c] if c.is_ascii_alphabetic());
    if let Some((stem, index)) = name.split_once('_')
        && is_letter(stem)
        && is_letter(index)
    {
        return (stem, index.into());
    }
    let stem = name.trim_end_matches(|c| text::raise(c).is_ascii_digit());
    let index: String = name[stem.len()..].chars().map(text::raise).collect();
    // The name of a type has digits throughout, and they are no index.
    let is_whole = stem.is_empty()
        || stem.ends_with(['_', '@'])
        || stem.contains(|c: char| c.is_ascii_digit());
    if is_whole {
        (name, String::new())
    } else {
        (stem, index)
    }
}

/// A quantifier as its symbol and its threshold.
fn split_threshold(word: &str) -> (&str, &str) {
    word.split_at(word.ceil_char_boundary(1))
}

/// A line as its mathematics, and the words of the comment that ends it.
fn split_comment<'a>(line: &'a Line) -> (&'a [&'a Token], Option<String>) {
    let Some(mark) = line.tokens.iter().position(|own| own.starts_comment()) else {
        return (&line.tokens, None);
    };
    let (before, comment) = line.tokens.split_at(mark);
    let last = before.iter().rposition(|own| **own != Token::Space);
    let words: String = comment[1..].iter().map(|own| own.spelling(false)).collect();
    let maths = &before[..last.map_or(0, |last| last + 1)];
    (maths, Some(words.trim().into()))
}

/// The tokens, without the spaces that an operator brings by itself.
fn spaced<'a>(tokens: &'a [&'a Token]) -> impl Iterator<Item = &'a Token> {
    let is_operator = |i: usize| match tokens.get(i) {
        Some(Token::Word(Role::Operator, word)) => &**word != "¬",
        _ => false,
    };
    let is_kept = move |i: usize| {
        *tokens[i] != Token::Space || !(is_operator(i.wrapping_sub(1)) || is_operator(i + 1))
    };
    (0..tokens.len())
        .filter(move |&i| is_kept(i))
        .map(|i| tokens[i])
}

fn latex_symbols(word: &str) -> String {
    let spell = |c: char| match tex::symbol(c) {
        Some(command) => format!("{command} "),
        None if c.is_ascii_alphanumeric() || "()[],.;:=<>+-/|'".contains(c) => c.into(),
        None if "{}".contains(c) => format!("\\{c}"),
        None => format!("\\text{{{}}}", tex::escape(&c.to_string())),
    };
    word.chars().map(spell).collect()
}

fn latex_token(token: &Token) -> String {
    let Token::Word(role, word) = token else {
        return r"\ ".into();
    };
    match role {
        Role::Variable | Role::Relation | Role::Definition => {
            let (stem, index) = split_index(word);
            let font = if *role == Role::Variable {
                "textit"
            } else {
                "textrm"
            };
            let is_letter = stem.chars().count() == 1;
            let stem = if is_letter {
                latex_symbols(stem)
            } else {
                format!("\\{font}{{{}}}", tex::escape(stem))
            };
            if index.is_empty() {
                stem
            } else {
                format!("{stem}_{{{}}}", latex_symbols(&index))
            }
        }
        Role::Keyword => format!("\\textsf{{{}}}", tex::escape(word)),
        Role::Element => format!("\\text{{{}}}", tex::escape(word)),
        Role::Ball => format!("N_{{{}}}", latex_symbols(word)),
        Role::Quantifier => match split_threshold(word) {
            (symbol, "") => latex_symbols(symbol),
            (symbol, threshold) => {
                format!("{}^{{{}}}", latex_symbols(symbol), latex_symbols(threshold))
            }
        },
        Role::Operator if &**word == "--" => r"\mathbin{\text{--}}".into(),
        Role::Operator if &**word == "->" => r"\rightarrow ".into(),
        Role::Number | Role::Operator | Role::Punctuation => latex_symbols(word),
    }
}

/// One line, for maths mode.
pub(super) fn latex_line(line: &Line) -> String {
    let indent = if line.indent == 0 {
        String::new()
    } else {
        format!("\\hspace{{{}em}}", line.indent as f64 / 2.0)
    };
    let (maths, comment) = split_comment(line);
    let is_open = matches!(maths.last(), Some(Token::Word(Role::Operator, _)));
    let gap = if maths.is_empty() { "" } else { r"\qquad" };
    let comment = comment.map(|words| {
        format!(
            r"{gap}\textcolor{{gray}}{{\text{{{}}}}}",
            tex::escape(&words)
        )
    });
    format!(
        "{indent}{}{}{}",
        spaced(maths).map(latex_token).collect::<String>(),
        if is_open { "{}" } else { "" },
        comment.unwrap_or_default()
    )
}

/// A display that needs `amsmath` and `amssymb`, and breaks across pages.
pub fn latex(math: &Math, width: usize, budget: &Budget) -> Result<String> {
    let row = |line: &Line| format!("&{}", latex_line(line));
    let display = |lines: &[Line]| {
        let rows = lines
            .iter()
            .map(|line| budget.check().map(|()| row(line)))
            .collect::<Result<Vec<_>>>()?;
        let rows = rows.join(" \\displaybreak[0]\\\\\n");
        Ok(format!("\\begin{{align*}}\n{rows}\n\\end{{align*}}\n"))
    };
    math.lines(width, false)
        .chunks(DISPLAY_LINES)
        .map(display)
        .collect()
}

/// A subscript, in which letters are variables, as in `k-1`.
fn mathml_index(index: &str) -> String {
    let spell = |c: char| match c {
        '-' => "<mn>−</mn>".into(),
        _ if c.is_alphabetic() => format!("<mi>{c}</mi>"),
        _ => format!("<mn>{}</mn>", text::xml(&c.to_string())),
    };
    if index.contains(char::is_alphabetic) {
        let parts: String = index.chars().map(spell).collect();
        format!("<mrow>{parts}</mrow>")
    } else {
        format!("<mn>{}</mn>", text::xml(index))
    }
}

fn mathml_token(token: &Token) -> String {
    let Token::Word(role, word) = token else {
        return r#"<mspace width="0.3em"/>"#.into();
    };
    let shown = text::xml(word);
    match role {
        Role::Variable | Role::Relation | Role::Definition => {
            let (stem, index) = split_index(word);
            let class = match role {
                Role::Relation => r#" class="relation""#,
                Role::Definition => r#" class="definition""#,
                _ => "",
            };
            let stem = text::xml(stem);
            match index.as_str() {
                "" => format!("<mi{class}>{stem}</mi>"),
                _ => format!(
                    "<msub{class}><mi>{stem}</mi>{}</msub>",
                    mathml_index(&index)
                ),
            }
        }
        Role::Keyword => format!(r#"<mtext class="keyword">{shown}</mtext>"#),
        Role::Element => format!("<mtext>{shown}</mtext>"),
        Role::Number => format!("<mn>{shown}</mn>"),
        Role::Ball => format!("<msub><mi>N</mi><mn>{shown}</mn></msub>"),
        Role::Quantifier => {
            let (symbol, threshold) = split_threshold(word);
            let symbol = format!(
                r#"<mo class="keyword" lspace="0" rspace="0">{}</mo>"#,
                text::xml(symbol)
            );
            match threshold {
                "" => symbol,
                _ => format!(
                    r#"<msup>{symbol}<mtext class="keyword">{}</mtext></msup>"#,
                    text::xml(threshold)
                ),
            }
        }
        Role::Operator if &**word != "¬" => {
            format!(r#"<mo lspace="0.28em" rspace="0.28em" stretchy="false">{shown}</mo>"#)
        }
        Role::Operator | Role::Punctuation => {
            format!(r#"<mo lspace="0" rspace="0" stretchy="false">{shown}</mo>"#)
        }
    }
}

/// Whether a screen that is too narrow may end a line between these tokens and the next.
fn may_wrap(tokens: &[&Token], next: &Token) -> bool {
    use Token::{Space, Word};
    match (tokens, next) {
        ([.., Word(Role::Operator, word)], _) => ["∧", "∨", "→", "↔", ":="].contains(&&**word),
        ([.., Word(Role::Punctuation, _), Space], _) => true,
        ([.., Word(Role::Variable, _), Space], Word(Role::Variable | Role::Quantifier, _)) => true,
        _ => false,
    }
}

/// One line, without its indent. Browsers do not break a `math` element, so it has several.
pub(super) fn mathml_line(line: &Line) -> String {
    let (maths, comment) = split_comment(line);
    let tokens: Vec<&Token> = spaced(maths).collect();
    let mut pieces: Vec<String> = Vec::new();
    for (i, token) in tokens.iter().enumerate() {
        match pieces.last_mut() {
            Some(piece) if !may_wrap(&tokens[..i], token) => *piece += &mathml_token(token),
            _ => pieces.push(mathml_token(token)),
        }
    }
    let mut out = text::joined(
        pieces.iter().map(|own| format!("<math>{own}</math>")),
        "<wbr>",
    );
    if let Some(words) = comment {
        let gap = if maths.is_empty() { "" } else { "&emsp;&emsp;" };
        out += &format!("{gap}<span class=\"comment\">{}</span>", text::xml(&words));
    }
    out
}

/// A `div` for each line. If one wraps, its rest hangs further in.
pub(super) fn mathml(math: &Math, width: usize, budget: &Budget) -> Result<String> {
    let row = |line: &Line| {
        format!(
            "<div style=\"padding-left:{}em;text-indent:-1.5em\">{}</div>\n",
            line.indent as f64 / 2.0 + 1.5,
            mathml_line(line)
        )
    };
    math.lines(width, false)
        .iter()
        .map(|line| budget.check().map(|()| row(line)))
        .collect()
}
