//! The graphs that the arguments name, as one stream.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tait_core::named;
use tait_formats::{Batch, Entry, Format, Reader, printable};
use tait_parallel::Error;
use tait_parallel::machinery::{Feed, Intake};

use crate::args::Input;
use crate::status::refuse;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// A file, or standard input for `-`, and its name for messages.
pub fn open(path: &Path) -> Result<(Box<dyn Read + Send>, String), Error> {
    if is_stdin(path) {
        return Ok((Box::new(io::stdin()), "standard input".into()));
    }
    let name = printable(&path.to_string_lossy());
    Ok((Box::new(File::open(path).map_err(Error::io(format_args!("read {name}")))?), name))
}

pub fn built_in(name: &str) -> Result<Entry, Error> {
    let graph = named::graph(name).or_else(|error| {
        refuse(format!("{}: {error}; `tait graphs` lists the graphs", printable(name)))
    })?;
    let mut entry = Entry::from(graph);
    entry.file = name.into();
    Ok(entry)
}

impl Input {
    /// The files to read, with `-` for standard input.
    pub fn paths(&self) -> Vec<PathBuf> {
        if self.files.is_empty() && self.graph.is_empty() {
            vec!["-".into()]
        } else {
            self.files.clone()
        }
    }

    /// Reads nothing yet, but fails at once on a name that is unknown or a file that is missing.
    pub fn feeds(&self) -> Result<Feeds, Error> {
        if self.files.is_empty() && self.graph.is_empty() && io::stdin().is_terminal() {
            return refuse(
                "no input: name a file, pipe graphs in, or take a built-in graph, as in --graph petersen",
            );
        }
        let mut size = Some(0);
        for path in self.paths() {
            let metadata = match is_stdin(&path) {
                true => std::fs::metadata("/dev/stdin").ok(),
                false => Some(path.metadata().map_err(Error::io(format_args!(
                    "read {}",
                    printable(&path.to_string_lossy())
                )))?),
            };
            size = size
                .zip(metadata.filter(|metadata| metadata.is_file()))
                .map(|(sum, file)| sum + file.len());
        }
        Ok(Feeds {
            built_in: self
                .graph
                .iter()
                .map(|name| built_in(name))
                .collect::<Result<Vec<_>, _>>()?
                .into_iter(),
            paths: self.paths().into_iter(),
            format: self.format.and_then(|choice| choice.0),
            reader: None,
            next_number: 1,
            size,
            bytes_read: Arc::default(),
            fraction: 0.0,
        })
    }
}

/// Batches of graphs, numbered across all inputs.
pub struct Feeds {
    built_in: std::vec::IntoIter<Entry>,
    paths: std::vec::IntoIter<PathBuf>,
    format: Option<Format>,
    reader: Option<Reader<'static>>,
    next_number: u64,
    /// The bytes of all inputs, if all are files; and how far the last batch reached.
    size: Option<u64>,
    bytes_read: Arc<AtomicU64>,
    fraction: f64,
}

impl Feeds {
    fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
        if let Some(mut entry) = self.built_in.next() {
            entry.number = self.next_number;
            return Ok(Some(Batch::of(entry)));
        }
        loop {
            if let Some(batch) = self.reader.as_mut().and_then(Reader::next_batch) {
                return Ok(Some(batch));
            }
            let Some(path) = self.paths.next() else { return Ok(None) };
            let (input, name) = open(&path)?;
            let reader = Reader::new(&name, Counted(input, self.bytes_read.clone()))
                .numbered_from(self.next_number);
            self.reader = Some(self.format.into_iter().fold(reader, Reader::with_format));
        }
    }

    pub fn into_intake(self) -> Result<Intake, Error> {
        let can_stall = self.size.is_none();
        Intake::new(self, can_stall)
    }

    /// The graphs one by one, for the commands that use no threads.
    pub fn entries(self) -> impl Iterator<Item = Result<Entry, Error>> {
        self.flat_map(|feed| -> Box<dyn Iterator<Item = Result<Entry, Error>>> {
            match feed {
                Ok(Feed { batch, .. }) => Box::new((0..batch.len()).map(move |index| {
                    let mut entry = Entry::default();
                    batch.decode(index, &mut entry)?;
                    Ok(entry)
                })),
                Err(error) => Box::new(std::iter::once(Err(error))),
            }
        })
    }
}

impl Iterator for Feeds {
    type Item = Result<Feed, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_batch().transpose()?.map(|batch| {
            self.next_number += batch.len() as u64;
            let reached = self.size.filter(|&size| size > 0).map(|size| {
                (self.bytes_read.load(Ordering::Relaxed) as f64 / size as f64).min(1.0)
            });
            Feed { batch, span: reached.map(|end| std::mem::replace(&mut self.fraction, end)..end) }
        }))
    }
}

/// An input, and the count of bytes read from all inputs.
struct Counted(Box<dyn Read + Send>, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| _ = self.1.fetch_add(len as u64, Ordering::Relaxed))
    }
}
