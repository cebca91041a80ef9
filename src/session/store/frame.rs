//! The bytes of a session file: a header, and then frames of records, each with its checksum.

use bincode::config::standard;

use super::records::Record;
use crate::base::{Error, Fault, Result};

pub const MAGIC: &[u8; 8] = b"\x89focal\r\n";
/// The latest version of the format.
const VERSION: u32 = 2;

pub fn damaged(reason: &str) -> Error {
    Fault::File.error(format!("the session file is damaged: {reason}"))
}

/// The oldest version that can hold these records, so that as many releases as possible read them.
pub fn version(records: &[Record]) -> u32 {
    records.iter().map(Record::version).max().unwrap_or(1)
}

pub fn header(version: u32) -> Vec<u8> {
    [&MAGIC[..], &version.to_le_bytes()].concat()
}

/// What follows the magic number and the version.
pub fn after_header(bytes: &[u8]) -> Result<&[u8]> {
    if !bytes.starts_with(MAGIC) && (bytes.is_empty() || !MAGIC.starts_with(bytes)) {
        return Err(Fault::File.error(if bytes.is_empty() {
            "the file is empty"
        } else {
            "this is not a focal session file"
        }));
    }
    let (version, rest) = bytes
        .get(MAGIC.len()..)
        .and_then(<[u8]>::split_first_chunk)
        .ok_or_else(|| damaged("it is cut short"))?;
    match u32::from_le_bytes(*version) {
        1..=VERSION => Ok(rest),
        0 => Err(damaged("its format version is 0")),
        newer => {
            let message = format!(
                "the session file has format version {newer}, \
                 newer than the {VERSION} that this focal reads"
            );
            Err(Fault::File.error(message).help("upgrade focal"))
        }
    }
}

/// Records behind their length and checksum.
pub fn frame(records: &[Record]) -> Result<Vec<u8>> {
    // The payload may be large, so it is written in its place and not copied there.
    let mut bytes = vec![0; size_of::<u64>() + size_of::<u32>()];
    let length = bincode::encode_into_std_write(records, &mut bytes, standard())
        .map_err(|error| Fault::Internal.error(error.to_string()))?;
    let (head, payload) = bytes.split_at_mut(size_of::<u64>() + size_of::<u32>());
    let checksum = crc32fast::hash(payload).to_le_bytes();
    head.copy_from_slice(&[&(length as u64).to_le_bytes()[..], &checksum].concat());
    Ok(bytes)
}

/// The records of the first frame, and the bytes after it.
pub fn unframe(bytes: &[u8]) -> Result<(Vec<Record>, &[u8])> {
    let cut_short = || damaged("it is cut short");
    let (length, rest) = bytes.split_first_chunk().ok_or_else(cut_short)?;
    let (checksum, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
    let length = usize::try_from(u64::from_le_bytes(*length)).map_err(|_| cut_short())?;
    let (payload, rest) = rest.split_at_checked(length).ok_or_else(cut_short)?;
    if crc32fast::hash(payload) != u32::from_le_bytes(*checksum) {
        return Err(damaged("its checksum is wrong"));
    }
    // The limit stops a false length inside from asking for all memory. bincode takes it only as a
    // constant.
    let decoded = match payload.len() {
        ..0x10_0000 => bincode::decode_from_slice(payload, standard().with_limit::<{ 1 << 28 }>()),
        0x10_0000..0x200_0000 => {
            bincode::decode_from_slice(payload, standard().with_limit::<{ u32::MAX as usize }>())
        }
        _ => bincode::decode_from_slice(payload, standard().with_limit::<{ usize::MAX >> 26 }>()),
    };
    match decoded {
        Ok((records, length)) if length == payload.len() => Ok((records, rest)),
        _ => Err(damaged("its records cannot be read")),
    }
}
