//! Opens a file, gzipped or not, and tells its format by its content.

use std::path::Path;

use super::described::Described;
use super::foreign;
use crate::base::{Budget, Extent, Result, disk, encoding};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Table,
    Described(Described),
}

pub struct Source {
    pub text: String,
    /// The ending before any `.gz`.
    pub ending: String,
    /// What was guessed in opening it.
    pub remarks: Vec<String>,
}

impl Source {
    pub fn open(path: &Path, encoding: Option<&str>, budget: &Budget) -> Result<Self> {
        let mut bytes = disk::read(path, budget)?;
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = disk::read_all(flate2::read::MultiGzDecoder::new(&bytes[..]), path, budget)?;
        }
        foreign::check_bytes(&bytes).map_err(|error| error.context(path.display()))?;
        let encoding::Decoded { text, remark } = encoding::decode_foreign(bytes, encoding)
            .map_err(|error| error.context(path.display()))?;
        Ok(Source {
            text,
            remarks: Vec::from_iter(remark),
            ending: disk::ending(&disk::without_gz(path)),
        })
    }

    /// The budget for reading it, which shows how much is read.
    pub(super) fn task(&self, budget: &Budget) -> Budget {
        budget.task("loading", Extent::of_text(&self.text))
    }

    pub(super) fn format(&self, budget: &Budget) -> Result<Format> {
        let described = Described::recognise(&self.text, &self.ending, budget)?;
        Ok(described.map_or(Format::Table, Format::Described))
    }
}
