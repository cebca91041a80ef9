//! A paragraph as one stream of tokens, since format 1 has no piece for it.
//!
//! The stream is the lead, and then each run after a mark for its sort. The marks are empty words,
//! which no formula has, and the stream starts with one.

use crate::outcome::paragraph::{Paragraph, Run};
use crate::print::layout::{Math, Role, Token};

const LEAD: Role = Role::Keyword;
const WORDS: Role = Role::Element;
const INLINE: Role = Role::Variable;
const DISPLAY: Role = Role::Relation;
/// A display that was stopped before its end.
const CUT: Role = Role::Punctuation;

fn mark(role: Role) -> Token {
    Token::Word(role, "".into())
}

fn is_mark(token: &Token) -> bool {
    matches!(token, Token::Word(_, word) if word.is_empty())
}

pub fn flatten(paragraph: &Paragraph) -> Math {
    let word = |words: &str| (!words.is_empty()).then(|| Token::Word(WORDS, words.into()));
    let mut tokens = vec![mark(LEAD)];
    tokens.extend(word(&paragraph.lead));
    for run in &paragraph.runs {
        let (role, own) = match run {
            Run::Words(words) => (WORDS, word(words).into_iter().collect()),
            Run::Inline(math) => (INLINE, math.tokens.clone()),
            Run::Display(math) => (if math.cut { CUT } else { DISPLAY }, math.tokens.clone()),
        };
        tokens.push(mark(role));
        tokens.extend(own.into_iter().filter(|token| !is_mark(token)));
    }
    Math { tokens, cut: false }
}

/// The paragraph, if `flatten` made this.
pub fn paragraph(math: &Math) -> Option<Paragraph> {
    let words = |tokens: &[Token]| tokens.iter().map(|own| own.spelling(false)).collect();
    let mut chunks = math.tokens.chunk_by(|_, next| !is_mark(next));
    let lead = chunks.next()?.strip_prefix(&[mark(LEAD)])?;
    let run = |chunk: &[Token]| {
        let math = |cut| Math {
            tokens: chunk[1..].to_vec(),
            cut,
        };
        match chunk[0] {
            Token::Word(WORDS, _) => Some(Run::Words(words(&chunk[1..]))),
            Token::Word(INLINE, _) => Some(Run::Inline(math(false))),
            Token::Word(role @ (DISPLAY | CUT), _) => Some(Run::Display(math(role == CUT))),
            _ => None,
        }
    };
    Some(Paragraph {
        lead: words(lead),
        runs: chunks.map(run).collect::<Option<_>>()?,
    })
}
