//! The checkpoint's file: a magic number, a version, the state in bincode, and a checksum of all that.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use tait_core::machinery::{self, Stored, v3};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use super::v2::Invariants;
use super::{DRAFT, State, name, refusal, sibling, v1};
use crate::Error;
use crate::file_system::{Syncs, is_unsupported};

const MAGIC: &[u8; 8] = b"TAITCKPT";
const VERSION: u32 = 3;

pub(super) fn read(path: &Path) -> Result<State, Error> {
    let mut bytes = Vec::new();
    let mut read = || {
        let mut file = File::open(path)?;
        (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes == MAGIC { file.read_to_end(&mut bytes) } else { Ok(0) }
    };
    read().map_err(Error::io(format_args!("read the checkpoint {}", name(path))))?;
    decode(&bytes).map_err(|reason| refusal(path, reason))
}

fn decode(bytes: &[u8]) -> Result<State, String> {
    const DAMAGED: &str = "it is truncated or damaged";
    if !bytes.starts_with(MAGIC) && !MAGIC.starts_with(bytes) {
        return Err("it is not a checkpoint of tait".into());
    }
    let (version, rest) =
        bytes.get(MAGIC.len()..).and_then(<[u8]>::split_first_chunk).ok_or(DAMAGED)?;
    let version = u32::from_le_bytes(*version);
    if version > VERSION {
        return Err(format!(
            "it has format version {version}, which is newer than this tait's {VERSION}"
        ));
    }
    let (payload, checksum) = rest.split_last_chunk().ok_or(DAMAGED)?;
    if xxh3_64(&bytes[..bytes.len() - checksum.len()]) != u64::from_le_bytes(*checksum) {
        return Err(format!("{DAMAGED}: its checksum is wrong"));
    }
    let state = match version {
        1 => decode_state::<machinery::v1::Run>(payload),
        2 => decode_state::<machinery::v2::Run>(payload),
        3 => decode_state::<v3::Run>(payload),
        _ => None,
    };
    state.ok_or_else(|| DAMAGED.into())
}

fn decode_state<'a, Run: Deserialize<'a> + Into<v3::Run>>(payload: &'a [u8]) -> Option<State> {
    let (state, len): (v1::State<Run>, _) =
        bincode::serde::borrow_decode_from_slice(payload, bincode::config::standard()).ok()?;
    let (state, rest) = (State::from_form(state)?, &payload[len..]);
    if rest.is_empty() {
        return Some(state);
    }
    let (invariants, len) =
        bincode::serde::borrow_decode_from_slice(rest, bincode::config::standard()).ok()?;
    state.with_invariants(invariants).filter(|_| len == rest.len())
}

/// Replaces the file in one step, once the new content is on the disk. A failure leaves the old.
pub(super) fn write(path: &Path, mut state: State, syncs: &mut Syncs) -> io::Result<()> {
    let invariants = state.take_invariants();
    let state = state.store().ok_or_else(|| io::Error::other("its format cannot hold this job"))?;
    let draft = sibling(path, DRAFT);
    write_draft(&draft, &state, invariants.as_ref())
        .and_then(|file| syncs.tolerate(file.sync_all()))
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| _ = fs::remove_file(&draft))?;
    // The new name lasts only when its folder is synced. Not every system can open one.
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    File::open(folder).map_or(Ok(()), |folder| match folder.sync_all() {
        Err(error) if is_unsupported(&error) => Ok(()),
        other => other,
    })
}

fn write_draft(
    path: &Path,
    state: &v1::State<v3::Run>,
    invariants: Option<&Invariants>,
) -> io::Result<File> {
    let mut writer =
        BufWriter::with_capacity(64 << 10, Hashed(File::create(path)?, Xxh3Default::new()));
    writer.write_all(MAGIC)?;
    writer.write_all(&VERSION.to_le_bytes())?;
    encode(state, &mut writer)?;
    invariants.iter().try_for_each(|invariants| encode(invariants, &mut writer))?;
    let Hashed(mut file, hasher) = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
    file.write_all(&hasher.digest().to_le_bytes())?;
    Ok(file)
}

fn encode(form: impl Serialize, writer: &mut impl Write) -> io::Result<()> {
    match bincode::serde::encode_into_std_write(form, writer, bincode::config::standard()) {
        Ok(_) => Ok(()),
        Err(bincode::error::EncodeError::Io { inner, .. }) => Err(inner),
        Err(other) => Err(io::Error::other(other)),
    }
}

/// A file, and the hash of what was written to it.
struct Hashed(File, Xxh3Default);

impl Write for Hashed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&len| self.1.update(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file with a right checksum, so that the decoder sees its payload.
    fn sealed(payload: &[u8]) -> Vec<u8> {
        let mut bytes = [MAGIC.as_slice(), &VERSION.to_le_bytes(), payload].concat();
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    /// A job with a one-letter command and this shard, on which nothing is done.
    fn unstarted(index: u8, count: u8) -> Vec<u8> {
        vec![1, b'x', 0, 0, index, count, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    }

    #[test]
    fn a_shard_must_be_one_of_its_parts() {
        assert!(decode(&sealed(&unstarted(1, 2))).is_ok());
        assert!(decode(&sealed(&unstarted(0, 0))).is_err());
        assert!(decode(&sealed(&unstarted(2, 2))).is_err());
    }

    #[test]
    fn a_length_that_lies_allocates_nothing() {
        // The lengths of the command, of the kinds and of the summary, as 2^62.
        for place in [0, 2, 10] {
            let mut payload = unstarted(0, 1);
            payload.splice(place..=place, [253, 0, 0, 0, 0, 0, 0, 0, 64]);
            assert_eq!(decode(&sealed(&payload)).err().unwrap(), "it is truncated or damaged");
        }
    }
}
