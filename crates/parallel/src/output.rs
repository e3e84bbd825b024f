//! Where results go: any writer, memory, or a file that a checkpoint can cut back.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use xxhash_rust::xxh3::xxh3_64;

use crate::Error;
use crate::file_system::{Syncs, name};

/// Text waits until there is so much of it, or until it is so old.
const BUFFER: usize = 32 << 10;
const STALE: Duration = Duration::from_millis(50);
/// This many of a file's last bytes identify it.
const TAIL: u64 = 4096;

/// The end of an output file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Extent {
    pub len: u64,
    pub tail_hash: u64,
}

enum Target {
    File(File),
    Stream(Box<dyn Write>),
    Memory(Vec<u8>),
}

/// Where the text of a [`Stream`](crate::Stream) goes. It is buffered, and must be
/// [finished](Self::finish). A file keeps its old content until there is something to put in its place.
pub struct Output {
    target: Target,
    name: String,
    buffer: Vec<u8>,
    flushed_at: Instant,
    /// What comes before the first result.
    header: Vec<u8>,
    /// Where a file is yet to be cut.
    cut: Option<u64>,
    len: u64,
    has_failed: bool,
    /// Whether a checkpoint can read it, and whether a stream has yet to say where it goes on.
    is_resumable: bool,
    awaits_resume: bool,
}

impl Output {
    /// Any writer. The name is for messages.
    pub fn writer(name: &str, writer: impl Write + 'static) -> Self {
        Self::new(Target::Stream(Box::new(writer)), name.into(), None)
    }

    /// Memory, which [`into_bytes`](Self::into_bytes) takes out.
    pub fn memory() -> Self {
        Self::new(Target::Memory(Vec::new()), "memory".into(), None)
    }

    /// Finishes the output, and returns its text if it is in [`memory`](Self::memory).
    pub fn into_bytes(mut self) -> Result<Vec<u8>, Error> {
        self.finish()?;
        Ok(if let Target::Memory(text) = self.target { text } else { Vec::new() })
    }

    fn new(target: Target, name: String, cut: Option<u64>) -> Self {
        let (buffer, header, len, has_failed, is_resumable, awaits_resume) = Default::default();
        let flushed_at = Instant::now();
        Self {
            target,
            name,
            buffer,
            flushed_at,
            header,
            cut,
            len,
            has_failed,
            is_resumable,
            awaits_resume,
        }
    }

    /// A file, which is created if need be.
    pub fn file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), false)
    }

    /// A regular file that a checkpoint can read, and cut back to the point of its last save. Nothing
    /// but a [header](Self::with_header) can come before the stream's own text.
    pub fn resumable_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), true)
    }

    fn open(path: &Path, is_checkpointed: bool) -> Result<Self, Error> {
        let name = name(path);
        let file = File::options()
            .write(true)
            .read(is_checkpointed)
            .create(true)
            .truncate(false)
            .open(path);
        let file = file.map_err(Error::io(format_args!("write {name}")))?;
        let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
        if is_checkpointed && !is_regular {
            return Err(Error::Refused(format!(
                "{name} is not a regular file, so a checkpoint cannot cut it back"
            )));
        }
        let output = Self::new(Target::File(file), name, is_regular.then_some(0));
        Ok(Self { is_resumable: is_checkpointed, awaits_resume: is_checkpointed, ..output })
    }

    /// Sets what comes before the first result, or alone if a run ends well without any.
    pub fn with_header(self, header: Vec<u8>) -> Self {
        Self { header, ..self }
    }

    /// Appends results.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.is_empty() {
            return Ok(());
        }
        self.check_resumed()?;
        self.buffer.append(&mut self.header);
        if bytes.len() >= BUFFER {
            self.flush()?;
            return self.send(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER || self.flushed_at.elapsed() > STALE {
            self.flush()
        } else {
            Ok(())
        }
    }

    /// Passes on all results so far.
    pub fn flush(&mut self) -> Result<(), Error> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let sent = if buffer.is_empty() { Ok(()) } else { self.send(&buffer) };
        buffer.clear();
        self.buffer = buffer;
        sent
    }

    /// Ends a run that went well.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.check_resumed()?;
        self.buffer.append(&mut self.header);
        self.flush()?;
        self.send(&[])
    }

    /// The first write cuts the file, and must not cut off what a checkpoint covers.
    fn check_resumed(&self) -> Result<(), Error> {
        match self.awaits_resume {
            true => Err(Error::Refused(format!(
                "{} can be written only once its stream has begun",
                self.name
            ))),
            false => Ok(()),
        }
    }

    /// The bytes that have been written, flushed or not.
    pub(crate) fn written(&self) -> u64 {
        self.len + self.buffer.len() as u64
    }

    fn send(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let mut send = || match &mut self.target {
            Target::File(file) => {
                if let Some(len) = self.cut.take() {
                    file.set_len(len)?;
                    file.seek(SeekFrom::Start(len))?;
                }
                file.write_all(bytes)
            }
            Target::Stream(writer) => writer.write_all(bytes).and_then(|()| writer.flush()),
            Target::Memory(text) => text.write_all(bytes),
        };
        send()
            .inspect_err(|_| self.has_failed = true)
            .map_err(Error::io(format_args!("write {}", self.name)))?;
        (self.len, self.flushed_at) = (self.len + bytes.len() as u64, Instant::now());
        Ok(())
    }

    /// Whether some results did not reach the output.
    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Puts all results so far on the disk, and returns where they end.
    pub(crate) fn sync(&mut self, syncs: &mut Syncs) -> Result<Extent, Error> {
        self.flush()?;
        let file = match &mut self.target {
            _ if self.len == 0 => return Ok(Extent::default()),
            Target::File(file) if self.is_resumable => file,
            _ => {
                let name = &self.name;
                return Err(Error::Checkpoint(format!(
                    "a checkpoint cannot cut back {name}, which is not a resumable file"
                )));
            }
        };
        let extent = syncs.tolerate(file.sync_data()).and_then(|()| extent_at(file, self.len));
        extent
            .inspect_err(|_| self.has_failed = true)
            .map_err(Error::io(format_args!("write {}", self.name)))
    }

    /// Goes on from the end of what a checkpoint has covered.
    pub(crate) fn resume(&mut self, saved: Extent) -> Result<(), Error> {
        if saved.len == 0 {
            self.awaits_resume = false;
            return Ok(());
        }
        let Target::File(file) = &mut self.target else {
            return Err(Error::Refused(
                "the checkpoint covers output in a file; give the same -o file".into(),
            ));
        };
        if extent_at(file, saved.len).ok() != Some(saved) {
            let (name, len) = (&self.name, saved.len);
            return Err(Error::Refused(format!(
                "{name} does not begin with the {len} bytes of output that the checkpoint covers; \
                 give the same -o file, or delete the checkpoint to start again"
            )));
        }
        (self.len, self.cut, self.awaits_resume) = (saved.len, Some(saved.len), false);
        self.header.clear();
        Ok(())
    }
}

/// Leaves the file's position at `len`.
fn extent_at(file: &mut File, len: u64) -> io::Result<Extent> {
    let mut tail = vec![0; len.min(TAIL) as usize];
    file.seek(SeekFrom::Start(len - tail.len() as u64))?;
    file.read_exact(&mut tail)?;
    Ok(Extent { len, tail_hash: xxh3_64(&tail) })
}
