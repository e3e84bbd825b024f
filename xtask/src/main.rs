//! Benchmarks and checks that are too slow, or need too much, for `cargo test`.

#![forbid(unsafe_code)]

mod arm;
mod crosscheck;
mod filars;
mod horton;
mod peers;
mod proofs;
mod sandbox;
mod shards;
mod slurm;

use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time the paper's benchmark: every coloring of Horton's graph, and its Tait cycles
    BenchHorton {
        /// Leave out the rows that take more than a few seconds
        #[arg(long)]
        quick: bool,
    },
    /// Time tait against nauty's cubhamg, on shuffled labels
    BenchPeers(peers::Args),
    /// Measure the balance and the overhead of shards, and the cost of checkpoints
    BenchShards {
        /// Leave out the 1,024 shards of tutte-12
        #[arg(long)]
        quick: bool,
    },
    /// Compare every verb and engine with a brute force, and with one another
    Crosscheck {
        /// The tait to check [default: a fresh release build]
        #[arg(long, value_name = "PATH")]
        binary: Option<PathBuf>,
        #[command(flatten)]
        options: crosscheck::Options,
    },
    /// Plot the filar coordinates of some cubic graphs, colored by the paper engine's steps
    Filars {
        /// The graphs; - for standard input
        file: PathBuf,
        /// Where the plot goes
        #[arg(short, long, default_value = "filars.svg")]
        output: PathBuf,
    },
    /// Build for 64-bit ARM, and run the kernels' tests and the known answers under QEMU
    TestArm,
    /// Give proofs to a checker that others wrote
    TestProofs(proofs::Args),
    /// Run the shipped job array on a private one-node Slurm, with requeues
    TestSlurm,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::BenchHorton { quick } => horton::run(quick),
        Task::BenchPeers(args) => peers::run(&args),
        Task::BenchShards { quick } => shards::run(quick),
        Task::Crosscheck { binary, options } => {
            let binary = binary.map_or_else(sandbox::build_release, Ok)?;
            let journals = sandbox::root().join("target/crosscheck");
            let report = crosscheck::run(&binary, &options, Some(&journals));
            let report = report.map_err(anyhow::Error::msg)?;
            anyhow::ensure!(report.disagreements.is_empty(), "there were disagreements");
            Ok(())
        }
        Task::Filars { file, output } => filars::run(&file, &output),
        Task::TestArm => arm::run(),
        Task::TestProofs(args) => proofs::run(&args),
        Task::TestSlurm => slurm::run(),
    }
}
