//! Reads a text as it stands and, if that fails, respelled.

use std::borrow::Cow;

use super::places::Strict;
use super::respell::respell;
use super::{lexer, symbols};
use crate::base::{Error, Fault, Result};
use crate::syntax::{Reader, script};

impl<'a> Reader<'a> {
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// `loosely`, for a text that is only tried out.
    pub fn quietly<T>(&self, read: impl Fn(Reader) -> Result<T>) -> Result<T> {
        self.loosely(&mut Vec::new(), read)
    }

    /// Lets `read` have the text, in the grammar's spelling if need be. Adds to `remarks` what a
    /// user could doubt. An error has its place in the user's text, so `read` must do all that
    /// can fail at a place.
    pub fn loosely<T>(
        &self,
        remarks: &mut Vec<String>,
        read: impl Fn(Reader) -> Result<T>,
    ) -> Result<T> {
        let text = &*without_quantifier_subscripts(self.text);
        let refusal = match read(Reader { text, ..*self }) {
            Err(error) if matches!(error.fault, Fault::Syntax | Fault::Name) => error,
            result => {
                remarks.extend(result.iter().flat_map(|_| surprises(text)));
                return result;
            }
        };
        let respelled = match respell(text, self.scope, self.budget) {
            Ok(respelled) => respelled,
            Err(error) => {
                let error = error.moved(|span| self.offset + span.start..self.offset + span.end);
                // Of round brackets, the first attempt has said all that there is to say.
                let is_bracket = error.fault == Fault::Syntax && error.help.is_none();
                let is_known = is_bracket && !text.contains(['[', ']', '\\']);
                return Err(if is_known { refusal } else { error });
            }
        };
        let strict = Strict::new(&respelled.tokens, text, self.offset);
        if strict.text == text {
            return Err(refusal);
        }
        let reader = Reader {
            text: &strict.text,
            offset: 0,
            ..*self
        };
        match read(reader) {
            Ok(value) => {
                remarks.extend(respelled.remarks);
                Ok(value)
            }
            Err(error) => Err(more_telling(
                refusal,
                error.moved(|span| strict.place(span)),
            )),
        }
    }
}

/// The error in the text as it stands if respelling got no further, since it quotes the user.
fn more_telling(plain: Error, respelled: Error) -> Error {
    let start = |error: &Error| error.span.as_ref().map(|span| span.start);
    let is_no_further = match plain.fault {
        Fault::Syntax => start(&respelled) <= start(&plain),
        _ => respelled.span == plain.span,
    };
    if plain.fault == respelled.fault && is_no_further {
        plain
    } else {
        respelled
    }
}

/// Blanks the `_` of `\exists_x`, which the grammar would take for the start of the name.
fn without_quantifier_subscripts(text: &str) -> Cow<'_, str> {
    let mut result = Cow::Borrowed(text);
    for (i, _) in script::code(text).filter(|&(_, c)| c == '_') {
        let follows_quantifier = [r"\exists", r"\forall"]
            .iter()
            .any(|own| text[..i].ends_with(own));
        if follows_quantifier && text[i + 1..].starts_with(|c: char| c.is_alphabetic() || c == '\\')
        {
            result.to_mut().replace_range(i..=i, " ");
        }
    }
    result
}

/// Remarks on a text that the grammar accepts, but not in the sense that its source had.
fn surprises(text: &str) -> Vec<String> {
    let mut remarks = Vec::new();
    if script::code(text).any(|(_, c)| c == '~') && lexer::is_latex(text) {
        remarks.push("read `~` as a negation, although it is a space in LaTeX".into());
    }
    let mut letters = script::code(text).map(|(_, c)| (c, symbols::upright(c)));
    if let Some((italic, upright)) = letters.find(|&(c, plain)| c != plain && c.is_uppercase()) {
        remarks.push(format!(
            "the italic `{italic}` is kept as it is, and is another name than `{upright}`"
        ));
    }
    remarks
}
