//! Timing `tait` on graphs of the benchmarks' own making, against the yardstick Y.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use tait_core::Graph;
use tait_formats::{Reader, to_sparse6};

use super::Peers;
use super::families::{self, Edges};
use crate::sandbox::{Timed, seconds};

pub struct Bench<'a> {
    pub peers: &'a Peers<'a>,
    /// The seconds that `cubhamg -c` takes on the Biggs-Smith graph.
    yardstick: f64,
}

impl<'a> Bench<'a> {
    pub fn new(peers: &'a Peers) -> Result<Self> {
        let file = peers.sandbox.shuffled("biggs-smith")?;
        let [run] = peers.sandbox.time_in_turn([&peers.nauty(&format!("cubhamg -c {file}"))])?;
        println!("\nY = {}", seconds(run.seconds));
        Ok(Self { peers, yardstick: run.seconds })
    }

    /// Writes a graph under shuffled labels, and returns the name of its file.
    pub fn write(&self, name: &str, edges: &Edges) -> Result<String> {
        let file = format!("{name}.s6");
        fs::write(self.peers.sandbox.path(&file), to_sparse6(&families::shuffled(edges)?) + "\n")?;
        Ok(file)
    }

    pub fn read(&self, path: &Path) -> Result<Graph> {
        Ok(Reader::new("graph", fs::File::open(path)?).next().context("no graph")??.graph)
    }

    pub fn random_cubic(&self, vertices: usize) -> Result<Graph> {
        let sandbox = &self.peers.sandbox;
        sandbox.time(&self.peers.nauty(&format!("genrang -q -r3 -S3 {vertices} 1 cubic.s6")))?;
        self.read(&sandbox.path("cubic.s6"))
    }

    pub fn time(&self, job: &str) -> Result<Timed> {
        self.peers.sandbox.time_in_turn([&self.peers.tait(job)]).map(|[run]| run)
    }

    pub fn in_y(&self, seconds: f64) -> String {
        format!("{:.3}", seconds / self.yardstick)
    }
}
