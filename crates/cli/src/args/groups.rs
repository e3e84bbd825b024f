//! Options that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use tait_core::{Engine, Options, Reduction, Shard, Simd, SweepShape};

use super::values::{self, End, Ends, FormatChoice};

#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// Files of graphs; standard input for - or none
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A built-in graph, such as horton or gp:10,3; `tait graphs` lists them
    #[arg(short, long, value_name = "NAME", conflicts_with = "files")]
    pub graph: Vec<String>,
    /// The format of the input [default: auto]
    #[arg(long, value_parser = values::format(), conflicts_with = "graph")]
    pub format: Option<FormatChoice>,
    /// Keep only the atoms of a molecule that have a double bond, so that matchings are Kekulé structures
    #[arg(long, conflicts_with = "graph")]
    pub conjugated: bool,
    /// Report a bad graph on standard error, and go on
    #[arg(long)]
    pub skip_invalid: bool,
}

#[derive(Args, Default)]
pub struct Constraints {
    /// Only cycles, paths or matchings with an edge between U and V
    #[arg(long, value_name = "U-V")]
    pub require: Vec<Ends>,
    /// Only cycles, paths or matchings without an edge between U and V
    #[arg(long, value_name = "U-V")]
    pub forbid: Vec<Ends>,
    /// Only paths that end at V; give it twice for both ends
    #[arg(long, value_name = "V")]
    pub end: Vec<End>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Method")]
pub struct Method {
    /// paper is the published method, search its tuned form, and sweep counts without visiting; backtrack
    /// is for cycles with many forced edges, and pfaffian for the matchings of planar graphs; sat learns
    /// clauses, and cannot count. A palette takes sweep, backtrack or sat
    #[arg(long, default_value = "auto", value_parser = values::engine())]
    pub engine: Engine,
    /// Split paper and search into tasks at the first K soft vertices [default: by the estimate]
    #[arg(long, value_name = "K")]
    pub split_depth: Option<usize>,
    /// Whether a sweep follows an order of the vertices or a tree of cuts
    #[arg(long, default_value = "auto", value_parser = values::sweep_shape())]
    pub shape: SweepShape,
    /// Apply just these reductions, to every graph [default: all, to graphs that repay them]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = values::reductions())]
    pub reduce: Vec<&'static [Reduction]>,
    /// Let a long job be planned for up to about this long, such as 10m [default: 3s]
    #[arg(long, value_name = "DURATION", value_parser = humantime::parse_duration)]
    pub planning: Option<Duration>,
    /// The first turn of a list's race, for tests and tuning
    #[arg(long, hide = true, value_name = "DURATION", value_parser = humantime::parse_duration)]
    pub list_turn: Option<Duration>,
}

impl Method {
    pub fn options(&self) -> Options {
        let options = Options::default().engine(self.engine).sweep_shape(self.shape);
        let options = self.split_depth.map_or(options, |depth| options.split_depth(depth));
        let options = self.planning.map_or(options, |most| options.planning(most));
        let options = self.list_turn.map_or(options, |turn| options.list_turn(turn));
        if self.reduce.is_empty() { options } else { options.reductions(&self.reduce.concat()) }
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Long runs")]
pub struct LongRun {
    /// Save the progress of count, list, invariants or filter here; the same command resumes from it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// The time between saves
    #[arg(long, value_name = "DURATION", default_value = "30s", requires = "checkpoint")]
    #[arg(value_parser = humantime::parse_duration)]
    pub checkpoint_every: Duration,
    /// Do only part I, from 0, of N
    #[arg(long, value_name = "I/N", value_parser = values::shard)]
    pub shard: Option<Shard>,
    /// Whether shards divide each graph's work, or take every Nth graph of a stream
    #[arg(long, value_name = "UNIT", default_value = "work", requires = "shard")]
    pub shard_by: ShardBy,
    /// Take the plan from this checkpoint of the same graph and question, so that the shards fit
    #[arg(long, value_name = "FILE")]
    pub plan: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ShardBy {
    #[default]
    Work,
    Graph,
}

#[derive(Args)]
#[command(next_help_heading = "General")]
pub struct General {
    /// Write results here
    #[arg(short, long, value_name = "FILE", global = true)]
    pub output: Option<PathBuf>,
    /// The number of threads [default: all cores that the process may use]
    #[arg(short = 'j', long, value_name = "N", global = true)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// The vector instructions
    #[arg(long, default_value = "auto", value_parser = values::simd(), global = true)]
    pub simd: Simd,
    /// The memory limit, such as 500M or 4G [default: half of what the process may use]
    #[arg(long, value_name = "SIZE", value_parser = values::size, global = true)]
    pub memory: Option<u64>,
    /// Stop after this long, such as 500ms, 90s or 2h
    #[arg(long, value_name = "DURATION", value_parser = humantime::parse_duration, global = true)]
    pub timeout: Option<Duration>,
    /// Print the engine, steps, tasks, time and peak memory on standard error
    #[arg(long, global = true)]
    pub stats: bool,
    /// Print each method that is weighed or tried, with its estimate and its work, on standard error
    #[arg(long, global = true)]
    pub explain: bool,
    /// Show no progress and no notes
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// When to show progress on standard error; always writes plain lines to a log
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    pub progress: When,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum When {
    Auto,
    Always,
    Never,
}
