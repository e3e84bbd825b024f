//! `tait` against nauty's `cubhamg`: whole processes, in turn, on one thread unless a row says more.

mod bench;
mod decisions;
mod engines;
mod families;
mod generators;
mod graphs;
mod invariants;
mod palettes;
mod pieces;
mod starts;
mod streams;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::sandbox::Sandbox;
use bench::Bench;

#[derive(clap::Args)]
pub struct Args {
    /// The tables to make [default: all]
    #[arg(value_enum)]
    tables: Vec<Table>,
    /// Leave out the rows in which cubhamg or CaDiCaL takes more than a few seconds
    #[arg(long)]
    quick: bool,
    /// The 28,399 snarks on 30 vertices from House of Graphs, in graph6, gzipped or not
    #[arg(long, value_name = "FILE")]
    snarks: Option<PathBuf>,
    /// A folder with the graphs of the FHCP Challenge Set as NUMBER.s6
    #[arg(long, value_name = "FOLDER")]
    fhcp: Option<PathBuf>,
    /// A folder with graphs that have no Petersen coloring, as no-petersen-VERTICES.s6
    #[arg(long, value_name = "FOLDER")]
    no_petersen: Option<PathBuf>,
    /// tait's vector instructions
    #[arg(long, default_value = "auto")]
    simd: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    Wide,
    Jobs,
    Streams,
    Threads,
    Engines,
    Pieces,
    Generators,
    Decisions,
    Starts,
    Invariants,
    Palettes,
}

/// A sandbox that has nauty.
struct Peers<'a> {
    sandbox: Sandbox,
    args: &'a Args,
    /// Debian puts `nauty-` before the programs' names.
    prefix: &'static str,
}

impl Peers<'_> {
    fn nauty(&self, line: &str) -> String {
        format!("{}{line}", self.prefix)
    }

    /// On one thread, unless the line says otherwise.
    fn tait(&self, line: &str) -> String {
        format!(
            "tait {line} --stats --simd {}{}",
            self.args.simd,
            if line.contains("-j") { "" } else { " -j1" }
        )
    }
}

pub fn run(args: &Args) -> Result<()> {
    let sandbox = Sandbox::new()?;
    let prefix = ["nauty-", ""]
        .into_iter()
        .find(|prefix| sandbox.command(&format!("{prefix}cubhamg")).output().is_ok());
    let prefix =
        prefix.context("cubhamg is missing: install nauty, as with `apt-get install nauty`")?;
    let peers = Peers { sandbox, args, prefix };
    let tables = if args.tables.is_empty() { Table::value_variants() } else { &args.tables };
    tables.iter().try_for_each(|table| match table {
        Table::Wide => graphs::wide(&peers),
        Table::Jobs => graphs::jobs(&peers),
        Table::Streams => streams::run(&peers),
        Table::Threads => graphs::threads(&peers),
        Table::Engines => engines::run(&peers),
        Table::Pieces => pieces::run(&Bench::new(&peers)?),
        Table::Decisions => decisions::run(&Bench::new(&peers)?),
        Table::Starts => starts::run(&Bench::new(&peers)?),
        Table::Invariants => invariants::run(&Bench::new(&peers)?),
        Table::Palettes => palettes::run(&Bench::new(&peers)?),
        Table::Generators => generators::run(&peers),
    })
}
