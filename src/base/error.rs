//! The one error type. Its `Fault` decides the exit status.

use std::ops::{Deref, Range};

pub type Result<T> = std::result::Result<T, Error>;

/// Byte offsets into the text of a statement.
pub type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Syntax,
    Name,
    Arity,
    Input,
    File,
    Expectation,
    Replay,
    Budget,
    Limit,
    Interrupted,
    /// One attempt among several used up its steps. Its caller goes on to the next.
    Steps,
    Internal,
}

impl Fault {
    /// The `kind` of a failure in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Fault::Syntax => "syntax",
            Fault::Name => "name",
            Fault::Arity => "arity",
            Fault::Input => "input",
            Fault::File => "file",
            Fault::Expectation => "expectation",
            Fault::Replay => "replay",
            Fault::Budget | Fault::Steps => "budget",
            Fault::Limit => "limit",
            Fault::Interrupted => "interrupted",
            Fault::Internal => "internal",
        }
    }

    pub fn exit_status(self) -> u8 {
        match self {
            Fault::Expectation | Fault::Replay => 1,
            Fault::Syntax
            | Fault::Name
            | Fault::Arity
            | Fault::Input
            | Fault::File
            | Fault::Internal => 2,
            Fault::Budget | Fault::Limit | Fault::Interrupted | Fault::Steps => 3,
        }
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            fault: self,
            message: message.into(),
            span: None,
            help: None,
        }))
    }
}

/// Boxed, so that a `Result` stays two words in the recursive passes.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub fault: Fault,
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
}

impl Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Error {
    /// The same error, with `reword` applied to its message and its help.
    pub fn reworded(mut self, reword: impl Fn(&str) -> String) -> Self {
        self.0.message = reword(&self.message);
        self.0.help = self.help.as_deref().map(reword);
        self
    }

    /// Places the error, unless it has a closer place already.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// The error of a statement that starts `offset` bytes into another, placed in that other.
    pub fn shifted(self, offset: usize) -> Self {
        self.moved(|span| span.start + offset..span.end + offset)
    }

    /// The error without its place, which was in another text.
    pub fn unplaced(mut self) -> Self {
        self.0.span = None;
        self
    }

    /// Gives the error the place that `map` makes of its own.
    pub fn moved(mut self, map: impl FnOnce(&Span) -> Span) -> Self {
        self.0.span = self.0.span.as_ref().map(map);
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Suggests the candidate that `word` is most likely a slip for.
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match super::text::closest(word, candidates) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Puts `context` before the message.
    pub fn context(mut self, context: impl std::fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.message);
        self
    }

    /// Says what was being done, if the error is an exhaustion.
    pub fn during(self, stage: impl std::fmt::Display) -> Self {
        if self.is_exhaustion() {
            self.context(stage)
        } else {
            self
        }
    }

    /// Whether work ran out of steps, time, memory or room, as opposed to being wrong or
    /// interrupted.
    pub fn is_exhaustion(&self) -> bool {
        matches!(self.fault, Fault::Steps | Fault::Budget | Fault::Limit)
    }
}

/// Turns an attempt that used up its steps into `None`.
pub fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.fault == Fault::Steps => Ok(None),
        other => other.map(Some),
    }
}
