//! The command line. The comments here are its help text and its manual page.

mod conditions;
mod groups;
mod palettes;
mod range;
pub mod values;

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum};
use tait_core::{Invariant, Kind};

pub use conditions::Conditions;
pub use groups::{Constraints, General, Input, LongRun, Method, ShardBy, When};
pub use palettes::{PaletteChoice, Weighing, Weights};
pub use range::Range;
pub use values::{End, Ends};

/// List and count every 3-edge coloring and Hamiltonian cycle of a cubic graph.
///
/// Any graph of degree at most 3 is valid input, with loops, parallel edges or several components.
/// The format is recognised from the content. Counts are exact, and results come in input order.
#[derive(Parser)]
#[command(name = "tait", version, max_term_width = 100)]
#[command(after_help = "Examples:
  tait count --graph horton
  nauty-geng -q -c -d3 -D3 12 | tait filter --non-hamiltonian

Exit status:
  0         done
  1         find or sample met a graph with no solution, or verify a fault
  2         bad usage, bad input or a failed write
  3         stopped by --timeout or --memory
  130, 143  stopped by SIGINT, SIGTERM")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub general: General,
}

#[derive(Subcommand)]
pub enum Command {
    /// Count colorings, Hamiltonian cycles or paths, or perfect matchings
    #[command(after_help = "Examples:
  tait count --graph c60 --what cycles,matchings
  tait count --graph tutte --what matchings --per-edge
  tait count --graph petersen --palette defect --by-weight
  nauty-geng -q -c -d3 -D3 12 | tait count --summary")]
    Count(Count),
    /// List all colorings, Tait cycles, Hamiltonian cycles or paths, or perfect matchings
    #[command(after_help = "Example:\n  tait list cycles --graph dodecahedron --limit 3")]
    List(List),
    /// Find one coloring, cycle, path or matching, or prove that there is none
    #[command(after_help = "Examples:
  tait find cycle --graph gp:1000,7 --forbid 0-1
  tait find coloring --graph flower:7 --palette fulkerson")]
    Find(Find),
    /// Draw independent, exactly uniform colorings, cycles, paths or matchings
    #[command(after_help = "Example:\n  tait sample cycles --graph gp:200,3 -n 5 --seed 1")]
    Sample(Sample),
    /// Print invariants of each graph, such as whether it is a snark, or its oddness
    #[command(
        after_help = "Example:\n  tait invariants --graph flower:7 --what snark,hypohamiltonian,oddness"
    )]
    Invariants(Invariants),
    /// Pass on the graphs that pass all tests, in graph6 or sparse6
    #[command(
        after_help = "Example:\n  nauty-geng -q -c -d3 -D3 12 | tait filter --colorable --cycles :3"
    )]
    Filter(Filter),
    /// Check listed solutions, or proofs that there are none, against their graphs, with none of the engines' code
    #[command(
        after_help = "Example:\n  tait list cycles --graph c60 | tait verify cycle --graph c60 --solutions -"
    )]
    Verify(Verify),
    /// Show the first run: rigid and soft vertices, edge order, engine and expected work
    #[command(after_help = "Example:\n  tait plan --graph cube --engine paper")]
    Plan(Plan),
    /// Draw the rigid/soft partition, a coloring or a cycle, as SVG or Graphviz
    #[command(after_help = "Example:\n  tait draw --graph c60 --show cycle -o c60.svg")]
    Draw(Draw),
    /// Add up the checkpoints of all shards of a count or a summary
    #[command(after_help = "Example:
  tait count --graph foster --shard 0/2 --checkpoint 0.tait
  tait count --graph foster --shard 1/2 --checkpoint 1.tait
  tait merge 0.tait 1.tait")]
    Merge(Merge),
    /// List the built-in graphs, or print one as sparse6
    #[command(after_help = "Example:\n  tait graphs flower:5")]
    Graphs {
        /// The graph to print
        name: Option<String>,
    },
    /// Print shell completions or the manual page
    #[command(after_help = "Example:\n  tait generate bash > tait.bash")]
    Generate { what: Generated },
}

impl Command {
    /// The checkpoint that this command saves.
    pub fn checkpoint(&self) -> Option<&Path> {
        match self {
            Self::Count(Count { long_run, .. })
            | Self::Invariants(Invariants { long_run, .. })
            | Self::List(List { long_run, .. })
            | Self::Filter(Filter { long_run, .. }) => long_run.checkpoint.as_deref(),
            _ => None,
        }
    }

    /// The file from which this command reads its palette.
    pub fn palette_file(&self) -> Option<&Path> {
        match self {
            Self::Count(Count { query: Query { palette, .. }, .. })
            | Self::List(List { query: Query { palette, .. }, .. })
            | Self::Find(Find { query: Query { palette, .. }, .. })
            | Self::Sample(Sample { query: Query { palette, .. }, .. })
            | Self::Plan(Plan { query: Query { palette, .. }, .. })
            | Self::Invariants(Invariants { palette, .. })
            | Self::Filter(Filter { palette, .. })
            | Self::Verify(Verify { palette, .. })
            | Self::Draw(Draw { palette, .. }) => palette.palette_file.as_deref(),
            Self::Merge(_) | Self::Graphs { .. } | Self::Generate { .. } => None,
        }
    }
}

#[derive(Args)]
pub struct Count {
    /// What to count [default: colorings,cycles; cycles with --per-edge, --require or --forbid;
    /// paths with --end; colorings with a palette]
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = values::kind())]
    pub what: Vec<Kind>,
    /// Count the cycles, matchings or paths through each edge
    #[arg(long, conflicts_with = "summary")]
    pub per_edge: bool,
    /// Print how many graphs have each order and counts, at the end
    #[arg(long)]
    pub summary: bool,
    /// Print a row for each weight that occurs
    #[arg(long, conflicts_with_all = ["min", "max"], help_heading = palettes::HEADING)]
    pub by_weight: bool,
    #[command(flatten)]
    pub query: Query,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct List {
    pub what: Listed,
    /// Stop after N solutions of each graph; a coloring's three factors count as one
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,
    #[command(flatten)]
    pub query: Query,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Find {
    pub what: One,
    /// For each graph G that has none, write a formula DIR/G.cnf and its refutation DIR/G.drat
    #[arg(long, value_name = "DIR")]
    pub proof: Option<PathBuf>,
    #[command(flatten)]
    pub query: Query,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Sample {
    pub what: Many,
    /// The number of draws from each graph
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    pub draws: u64,
    /// The same seed gives the same draws
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub query: Query,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Invariants {
    /// The invariants, with commas between them
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = values::invariant())]
    #[arg(default_value = "girth,cyclic-connectivity,colorable,hamiltonian")]
    pub what: Vec<Invariant>,
    /// Print how many graphs have each order and values, at the end
    #[arg(long)]
    pub summary: bool,
    /// Print a JSON object on each line
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub palette: PaletteChoice,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub method: Method,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Filter {
    /// Pass on the other graphs: those that fail a test
    #[arg(short = 'v', long)]
    pub invert: bool,
    #[command(flatten)]
    pub conditions: Conditions,
    #[command(flatten)]
    pub constraints: Constraints,
    #[command(flatten)]
    pub palette: PaletteChoice,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub method: Method,
    #[command(flatten)]
    pub long_run: LongRun,
}

#[derive(Args)]
pub struct Verify {
    pub what: One,
    /// The output of list, find or sample, as text or JSON; - for standard input
    #[arg(long, value_name = "FILE", required_unless_present = "proof")]
    pub solutions: Option<PathBuf>,
    /// The folder that find --proof wrote
    #[arg(long, value_name = "DIR")]
    pub proof: Option<PathBuf>,
    /// Accept a solution that comes more than once, as samples do
    #[arg(long)]
    pub allow_repeats: bool,
    /// Make it a fault if a line says `none` without a proof; with --proof alone, if a graph has no proof
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub constraints: Constraints,
    #[command(flatten)]
    pub palette: PaletteChoice,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
pub struct Plan {
    /// The count to plan [default: as for count]
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = values::kind())]
    pub what: Vec<Kind>,
    #[command(flatten)]
    pub query: Query,
}

#[derive(Args)]
pub struct Draw {
    /// What to show [default: partition, or what --solution is; coloring with a palette]
    #[arg(long)]
    pub show: Option<Shown>,
    /// Show this coloring or cycle, written as list writes it
    #[arg(long, value_name = "TEXT")]
    pub solution: Option<String>,
    #[command(flatten)]
    pub constraints: Constraints,
    #[command(flatten)]
    pub palette: PaletteChoice,
    #[command(flatten)]
    pub weights: Weights,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub method: Method,
}

#[derive(Args)]
pub struct Merge {
    /// The checkpoint of each shard
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Print a JSON object on each line
    #[arg(long)]
    pub json: bool,
}

/// What the commands that answer for each graph have in common.
#[derive(Args)]
pub struct Query {
    /// Print a JSON object on each line
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub constraints: Constraints,
    #[command(flatten)]
    pub palette: PaletteChoice,
    #[command(flatten)]
    pub weights: Weights,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub method: Method,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Listed {
    #[value(alias = "coloring")]
    Colorings,
    #[value(alias = "factor")]
    Factors,
    #[value(alias = "cycle")]
    Cycles,
    #[value(alias = "path")]
    Paths,
    #[value(alias = "matching")]
    Matchings,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum One {
    #[value(alias = "colorings")]
    Coloring,
    #[value(alias = "cycles")]
    Cycle,
    #[value(alias = "paths")]
    Path,
    #[value(alias = "matchings")]
    Matching,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Many {
    #[value(alias = "coloring")]
    Colorings,
    #[value(alias = "cycle")]
    Cycles,
    #[value(alias = "path")]
    Paths,
    #[value(alias = "matching")]
    Matchings,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Shown {
    Partition,
    Coloring,
    Cycle,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Elvish,
    Powershell,
}

impl Listed {
    /// The kind of solution that the engines are asked for.
    pub fn kind(self) -> Kind {
        match self {
            Self::Colorings | Self::Factors => Kind::Colorings,
            Self::Cycles => Kind::Cycles,
            Self::Paths => Kind::Paths,
            Self::Matchings => Kind::Matchings,
        }
    }

    /// The key of a solution in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Colorings | Self::Factors => "coloring",
            Self::Cycles => "cycle",
            Self::Paths => "path",
            Self::Matchings => "matching",
        }
    }
}

impl From<One> for Listed {
    fn from(one: One) -> Self {
        match one {
            One::Coloring => Self::Colorings,
            One::Cycle => Self::Cycles,
            One::Path => Self::Paths,
            One::Matching => Self::Matchings,
        }
    }
}

impl From<Many> for Listed {
    fn from(many: Many) -> Self {
        match many {
            Many::Colorings => Self::Colorings,
            Many::Cycles => Self::Cycles,
            Many::Paths => Self::Paths,
            Many::Matchings => Self::Matchings,
        }
    }
}

impl Shown {
    /// The kind of solution that is shown. The partition is that of the search for colorings.
    pub fn kind(self) -> Kind {
        match self {
            Self::Partition | Self::Coloring => Kind::Colorings,
            Self::Cycle => Kind::Cycles,
        }
    }
}
