//! Reads a journal as far as it is sound, and finds out what lies beyond.

use std::path::Path;

use super::decode::Decoder;
use super::frame::{after_header, unframe};
use super::records::Record;
use crate::base::{Budget, Error, Fault, Result, disk};
use crate::session::State;

pub struct Salvage {
    pub state: State,
    pub loss: Option<Loss>,
}

/// The part of a journal from its first damage on.
pub struct Loss {
    pub cause: Error,
    pub bytes: usize,
    /// Those that can still be read there. Their values may rest on what is lost.
    pub statements: Vec<String>,
}

pub fn read(path: &Path, budget: &Budget) -> Result<Salvage> {
    let bytes = disk::read(path, budget)?;
    let mut rest = &bytes[..];
    let cause = match decode(&mut rest, budget) {
        Ok(state) => return Ok(Salvage { state, loss: None }),
        Err(error) if error.fault == Fault::File => error,
        Err(error) => return Err(error),
    };
    // The bad frame may have been applied in part, so the sound ones are read anew.
    let state = match &bytes[..bytes.len() - rest.len()] {
        [] => State::default(),
        mut sound => decode(&mut sound, budget)?,
    };
    let loss = Some(Loss {
        cause,
        bytes: rest.len(),
        statements: statements(rest, budget)?,
    });
    Ok(Salvage { state, loss })
}

/// After a failure, `rest` starts with what could not be read.
fn decode(rest: &mut &[u8], budget: &Budget) -> Result<State> {
    let mut decoder = Decoder::default();
    *rest = after_header(rest)?;
    while !rest.is_empty() {
        let (records, after) = unframe(rest)?;
        decoder.apply(records, budget)?;
        *rest = after;
    }
    Ok(decoder.finish())
}

/// The statements in the whole frames among `bytes`, wherever those start.
fn statements(mut bytes: &[u8], budget: &Budget) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    // The search must not cost the user the sound part.
    let share = budget.at_most(budget.seconds() / 4.0);
    while let Some(length) = bytes.first_chunk().copied().map(u64::from_le_bytes) {
        let is_plausible = (1..bytes.len() as u64).contains(&length);
        if is_plausible && budget.unless_exhausted(share.check())?.is_none() {
            break;
        }
        let Some(Ok((records, after))) = is_plausible.then(|| unframe(bytes)) else {
            bytes = &bytes[1..];
            continue;
        };
        for record in records {
            if let Record::Entry { text, .. } = record {
                texts.push(text);
            }
        }
        bytes = after;
    }
    Ok(texts)
}
