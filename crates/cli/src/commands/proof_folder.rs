//! The folder of `--proof`. For graph G it has the formula `G.cnf` and the refutation `G.drat`.

use std::fs;
use std::path::{Path, PathBuf};

use tait_core::{Kind, Proof};
use tait_formats::printable;
use tait_parallel::Error;

use crate::session::is_same_file;
use crate::status::{Failure, refuse};

const EXTENSIONS: [&str; 2] = ["cnf", "drat"];

#[derive(Clone, Copy)]
pub struct ProofFolder<'a>(pub &'a Path);

impl ProofFolder<'_> {
    /// Makes the folder, unless a proof could overwrite one of the files that the run reads.
    pub fn create(self, reads: &[PathBuf]) -> Result<(), Error> {
        fs::create_dir_all(self.0).map_err(Error::io(format!("create {}", name(self.0))))?;
        let mut old = self.graphs()?.into_iter().flat_map(|graph| self.paths(graph));
        match old.find(|path| reads.iter().any(|read| is_same_file(path, read))) {
            Some(path) => {
                Err(Error::Refused(format!("{} cannot be both an input and a proof", name(&path))))
            }
            None => Ok(()),
        }
    }

    /// Removes what an earlier run has left for a graph of this number.
    pub fn remove(self, graph: u64) -> Result<(), Error> {
        let mut old = self.paths(graph).into_iter().filter(|path| path.exists());
        old.try_for_each(|path| {
            fs::remove_file(&path).map_err(Error::io(format!("remove {}", name(&path))))
        })
    }

    /// The formula and the refutation of a graph.
    pub fn paths(self, graph: u64) -> [PathBuf; 2] {
        EXTENSIONS.map(|extension| self.0.join(format!("{graph}.{extension}")))
    }

    pub fn write(self, graph: u64, proof: &Proof) -> Result<(), Error> {
        let mut files = self.paths(graph).into_iter().zip([&proof.formula, &proof.refutation]);
        files.try_for_each(|(path, text)| {
            fs::write(&path, text).map_err(Error::io(format!("write {}", name(&path))))
        })
    }

    /// The graphs that have one of their files here, in order.
    pub fn graphs(self) -> Result<Vec<u64>, Error> {
        let read = || {
            let mut graphs = Vec::new();
            for file in fs::read_dir(self.0)? {
                let path = file?.path();
                let number = path.file_stem().and_then(|stem| stem.to_str()?.parse().ok());
                graphs.extend(number.filter(|&number| self.paths(number).contains(&path)));
            }
            graphs.sort_unstable();
            graphs.dedup();
            Ok(graphs)
        };
        read().map_err(Error::io(format!("read {}", name(self.0))))
    }
}

/// Refuses a kind of solution that has no proofs.
pub fn check_kind(kind: Kind) -> Result<(), Failure> {
    match kind {
        Kind::Colorings | Kind::Cycles => Ok(()),
        _ => refuse(format!("--proof is for colorings and cycles, and not for {kind}")),
    }
}

/// A file's name, fit for a message.
pub fn name(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
