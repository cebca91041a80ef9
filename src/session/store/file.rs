//! A whole session as a file of one frame.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::decode::Decoder;
use super::encode::Encoder;
use super::frame::{MAGIC, after_header, damaged, frame, header, unframe, version};
use crate::base::{Budget, Result, disk};
use crate::session::State;
use crate::session::origin::Origin;

pub struct Opened {
    pub state: State,
    pub origin: Origin,
}

pub fn to_bytes(state: &State, budget: &Budget) -> Result<Vec<u8>> {
    let records = Encoder::default().update(state, budget)?;
    let mut bytes = frame(&records)?;
    let header = header(version(&records));
    drop(records);
    bytes.splice(..0, header);
    budget.check().map(|()| bytes)
}

pub fn from_bytes(bytes: &[u8], budget: &Budget) -> Result<State> {
    // The records take at least as much as their bytes.
    budget.reserve(bytes.len() as u64)?;
    let (records, rest) = unframe(after_header(bytes)?)?;
    if !rest.is_empty() {
        return Err(damaged("something follows its end"));
    }
    let mut decoder = Decoder::default();
    decoder.apply(records, budget)?;
    Ok(decoder.finish())
}

/// Whether a file is a saved session, by its ending or else by its first bytes.
pub fn is_session_file(path: &Path) -> bool {
    if disk::ending(path) == "session" {
        return true;
    }
    let mut start = [0; MAGIC.len()];
    // Reading from a pipe would use up the start of a script.
    path.is_file()
        && File::open(path).is_ok_and(|mut file| file.read_exact(&mut start).is_ok())
        && start == *MAGIC
}

pub fn load(path: &Path, budget: &Budget) -> Result<Opened> {
    let bytes = disk::read(path, budget)?;
    let state = from_bytes(&bytes, budget).map_err(|error| error.context(path.display()))?;
    let origin = Origin::new(path, &bytes, &state);
    Ok(Opened { state, origin })
}

pub fn backup(path: &Path) -> PathBuf {
    disk::suffixed(path, ".bak")
}

/// Writes the session, once it is known to read back. A file that was there is kept with `.bak`
/// after its name.
pub fn save(state: &State, path: &Path, budget: &Budget) -> Result<Origin> {
    let bytes = to_bytes(state, budget)?;
    from_bytes(&bytes, budget)
        .map_err(|error| error.context("not saved, as it would not load again"))?;
    if path.is_file() {
        disk::copy(path, &backup(path), budget)?;
    }
    disk::write(path, &bytes)?;
    Ok(Origin::new(path, &bytes, state))
}
