//! The name by which a checkpoint knows its job.
//!
//! It is the command, with each option that shapes the results. An option that was left out would let one
//! job resume from the checkpoint of another. So the arguments are taken apart here with no `..`, and a new
//! one does not compile until it has been put in the name or passed over.
//!
//! Released checkpoints hold these names. The wording must stay as it is, and a new option may add to a name
//! only when it is given.

use tait_core::{Invariant, Kind, Optimum};

use crate::args::{self, Constraints, End, Input, Query, Range, Weighing};
use crate::commands::Scope;
use crate::names::join;

/// A job, with what its command has worked out from the arguments.
pub enum Identity<'a> {
    /// `is_streamed` says that the rows are written as they come, and not kept in the checkpoint.
    Count {
        args: &'a args::Count,
        scope: &'a Scope<'a>,
        kinds: &'a [Kind],
        is_streamed: bool,
    },
    List {
        args: &'a args::List,
        scope: &'a Scope<'a>,
    },
    Invariants {
        args: &'a args::Invariants,
        scope: &'a Scope<'a>,
        invariants: &'a [Invariant],
    },
    /// The tests are in the order of the invariants.
    Filter {
        args: &'a args::Filter,
        scope: &'a Scope<'a>,
        tests: Vec<(Invariant, Range)>,
    },
    /// A command that takes no checkpoint.
    Unsaved(&'static str),
}

impl Identity<'_> {
    /// The graphs themselves are known by a hash, and the shard is kept beside the name.
    pub fn name(&self, input: &Input) -> String {
        let Input { conjugated, files: _, graph: _, format: _, skip_invalid: _ } = input;
        self.command() + flag("--conjugated", *conjugated).as_str()
    }

    /// The scope stands for the constraints, the palette and the weights.
    fn command(&self) -> String {
        match *self {
            Self::Count { args, scope, kinds, is_streamed } => {
                let args::Count { per_edge, summary, query, what: _, by_weight: _, long_run: _ } =
                    args;
                let shape =
                    flag("--per-edge", *per_edge) + &flag("--summary", *summary && !per_edge);
                let output =
                    flag("--json", is_json(query) && is_streamed) + &flag("-o FILE", is_streamed);
                format!("count --what {}{shape}{}{output}", join(kinds, ","), words(scope))
            }
            Self::List { args: args::List { what, limit, query, long_run: _ }, scope } => {
                let what = ["colorings", "factors", "cycles", "paths", "matchings"][*what as usize];
                let limit = limit.map_or(String::new(), |limit| format!(" --limit {limit}"));
                format!("list {what}{limit}{}{}", words(scope), flag("--json", is_json(query)))
            }
            Self::Invariants { args, scope, invariants } => {
                let args::Invariants {
                    summary,
                    json,
                    what: _,
                    palette: _,
                    input: _,
                    method: _,
                    long_run: _,
                } = args;
                let shape = flag("--summary", *summary) + &flag("--json", *json && !summary);
                format!("invariants --what {}{}{shape}", join(invariants, ","), words(scope))
            }
            Self::Filter { args, scope, ref tests } => {
                let args::Filter {
                    invert,
                    conditions: _,
                    constraints: _,
                    palette: _,
                    input: _,
                    method: _,
                    long_run: _,
                } = args;
                let tests = String::from_iter(
                    tests.iter().map(|(name, range)| format!(" --{name} {range}")),
                );
                format!("filter{tests}{}{}", words(scope), flag("--invert", *invert))
            }
            Self::Unsaved(command) => command.into(),
        }
    }
}

/// What the count of this name has asked about weights. A checkpoint has no other record of that. The name is
/// one from here, or the question as `Runner::count_with_checkpoint` writes it.
pub fn weighing_of(name: &str) -> Option<Weighing> {
    // Only a label can look like an option. Labels come last, and any such is quoted.
    let name = name.split('"').next().unwrap_or(name);
    Weighing::ALL.into_iter().find(|weighing| {
        let in_question = match weighing {
            Weighing::Best(Optimum::Min) => " of least weight",
            Weighing::Best(Optimum::Max) => " of greatest weight",
            Weighing::Each => " of each weight",
        };
        name.split(' ').any(|word| word == weighing.option()) || name.contains(in_question)
    })
}

fn is_json(query: &Query) -> bool {
    let Query { json, constraints: _, palette: _, weights: _, input: _, method: _ } = query;
    *json
}

fn flag(name: &str, is_given: bool) -> String {
    if is_given { format!(" {name}") } else { String::new() }
}

/// A palette from a file is named by a hash of its content.
fn words(Scope { constraints, palette, weighing }: &Scope) -> String {
    let Constraints { require, forbid, end } = constraints;
    let palette = palette.iter().map(|palette| format!(" --palette {palette}"));
    let weighing = weighing.iter().map(|weighing| format!(" {}", weighing.option()));
    let require = require.iter().map(|ends| format!(" --require {ends}"));
    let forbid = forbid.iter().map(|ends| format!(" --forbid {ends}"));
    let end = end.iter().map(|End(label)| format!(" --end {label}"));
    palette.chain(weighing).chain(require).chain(forbid).chain(end).collect()
}
