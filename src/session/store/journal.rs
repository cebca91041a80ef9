//! The journal of an interactive session: a session file that gains one frame for each change.
//!
//! A running shell holds a lock on its journal. On leaving it deletes the journal, or marks it as
//! left if the session is unsaved. Any other that is not locked was cut off.

use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::encode::Encoder;
use super::frame::{frame, header, version};
use crate::base::{Budget, Result, disk};
use crate::session::State;
use crate::session::tuning::LEFT_SESSIONS;

/// How the name of a journal ends once its shell was left on purpose.
const LEFT: &str = "left.journal";

#[derive(Default)]
pub struct Journal {
    encoder: Encoder,
    /// Made at the first change.
    file: Option<LockedFile>,
    /// The latest version of the format that a record has needed.
    version: u32,
}

struct LockedFile {
    file: File,
    path: PathBuf,
}

fn folder() -> Result<PathBuf> {
    Ok(disk::data_folder()?.join("journals"))
}

impl Journal {
    /// Appends what has changed since the last call. After a failure the journal must not be used
    /// again.
    pub fn record(&mut self, state: &State, budget: &Budget) -> Result<()> {
        let records = self.encoder.update(state, budget)?;
        if records.is_empty() {
            return Ok(());
        }
        let LockedFile { file, path } = match &mut self.file {
            Some(open) => open,
            none => none.insert(create()?),
        };
        let needed = version(&records);
        if needed > self.version {
            self.version = needed;
            rewrite_header(file, needed).map_err(|error| disk::failure("write", path, &error))?;
        }
        file.write_all(&frame(&records)?)
            .map_err(|error| disk::failure("write", path, &error))
    }

    /// Ends the journal so that `state` can be recovered, and forgets the oldest such sessions.
    pub fn keep(mut self, state: &State, budget: &Budget) -> Result<()> {
        self.record(state, budget)?;
        if let Some(LockedFile { file, path }) = self.file {
            file.sync_all()
                .map_err(|error| disk::failure("write", &path, &error))?;
            // Should these fail, it is recovered all the same, as one that was cut off.
            _ = file.set_modified(SystemTime::now());
            _ = fs::rename(&path, path.with_extension(LEFT));
        }
        let left = abandoned().into_iter().filter(|path| was_left(path));
        for path in left.rev().skip(LEFT_SESSIONS) {
            _ = fs::remove_file(path);
        }
        Ok(())
    }

    /// Ends the journal of a session that needs none.
    pub fn discard(self) {
        if let Some(locked) = self.file {
            _ = fs::remove_file(&locked.path);
        }
    }
}

fn rewrite_header(file: &mut File, version: u32) -> std::io::Result<()> {
    file.rewind()?;
    file.write_all(&header(version))?;
    file.seek(SeekFrom::End(0)).map(drop)
}

fn create() -> Result<LockedFile> {
    disk::create_folder(&folder()?)?;
    let now = SystemTime::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_micros();
    let path = folder()?.join(format!("{now:020}-{}.journal", std::process::id()));
    let open = || {
        let mut file = File::create_new(&path)?;
        file.lock()?;
        file.write_all(&header(1)).map(|()| file)
    };
    let file = open().map_err(|error| disk::failure("write", &path, &error))?;
    Ok(LockedFile { file, path })
}

/// The journals that no shell is writing, the newest last.
pub fn abandoned() -> Vec<PathBuf> {
    let Some(files) = folder().ok().and_then(|folder| folder.read_dir().ok()) else {
        return Vec::new();
    };
    let is_free = |file: File| {
        file.metadata()
            .is_ok_and(|data| data.is_file() && data.len() > header(1).len() as u64)
            && file.try_lock_shared().is_ok()
    };
    let mut paths: Vec<PathBuf> = files
        .flatten()
        .map(|file| file.path())
        .filter(|path| disk::ending(path) == "journal" && File::open(path).is_ok_and(is_free))
        .collect();
    paths.sort();
    paths.sort_by_cached_key(|path| path.metadata().and_then(|data| data.modified()).ok());
    paths
}

/// Whether the shell of a journal was left on purpose.
pub fn was_left(path: &Path) -> bool {
    path.to_string_lossy().ends_with(LEFT)
}

/// Keeps a damaged journal from being offered again, if it can. Returns where it lies then.
pub fn set_aside(path: &Path) -> PathBuf {
    let aside = disk::suffixed(path, ".damaged");
    fs::rename(path, &aside).map_or_else(|_| path.into(), |()| aside)
}
