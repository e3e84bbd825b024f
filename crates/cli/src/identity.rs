//! The name by which a checkpoint knows its job.
//!
//! It is the command, with each option that shapes the results. An option that was left out would let one
//! job resume from the checkpoint of another. So the arguments are taken apart here with no `..`, and a new
//! one does not compile until it has been put in the name or passed over.
//!
//! Released checkpoints hold these names. The wording must stay as it is, and a new option may add to a name
//! only when it is given.

use tait_core::{Invariant, Kind};

use crate::args::{self, Constraints, CountRange, End, Input, Query};
use crate::names::join;

/// A job, with what its command has worked out from the arguments.
pub enum Identity<'a> {
    /// `is_streamed` says that the rows are written as they come, and not kept in the checkpoint.
    Count {
        args: &'a args::Count,
        kinds: &'a [Kind],
        is_streamed: bool,
    },
    List(&'a args::List),
    Invariants {
        args: &'a args::Invariants,
        invariants: &'a [Invariant],
    },
    /// The tests are in the order of the invariants.
    Filter {
        args: &'a args::Filter,
        tests: Vec<(Invariant, CountRange)>,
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

    fn command(&self) -> String {
        match *self {
            Self::Count { args, kinds, is_streamed } => {
                let args::Count { per_edge, summary, query, what: _, long_run: _ } = args;
                let Query { constraints, json, input: _, method: _ } = query;
                let shape =
                    flag("--per-edge", *per_edge) + &flag("--summary", *summary && !per_edge);
                let output = flag("--json", *json && is_streamed) + &flag("-o FILE", is_streamed);
                format!("count --what {}{shape}{}{output}", join(kinds, ","), words(constraints))
            }
            Self::List(args::List { what, limit, query, long_run: _ }) => {
                let Query { constraints, json, input: _, method: _ } = query;
                let what = ["colorings", "factors", "cycles", "paths", "matchings"][*what as usize];
                let limit = limit.map_or(String::new(), |limit| format!(" --limit {limit}"));
                format!("list {what}{limit}{}{}", words(constraints), flag("--json", *json))
            }
            Self::Invariants { args, invariants } => {
                let args::Invariants { summary, json, what: _, input: _, method: _, long_run: _ } =
                    args;
                let shape = flag("--summary", *summary) + &flag("--json", *json && !summary);
                format!("invariants --what {}{shape}", join(invariants, ","))
            }
            Self::Filter { args, ref tests } => {
                let args::Filter {
                    constraints,
                    invert,
                    conditions: _,
                    input: _,
                    method: _,
                    long_run: _,
                } = args;
                let tests = String::from_iter(
                    tests.iter().map(|(name, range)| format!(" --{name} {range}")),
                );
                format!("filter{tests}{}{}", words(constraints), flag("--invert", *invert))
            }
            Self::Unsaved(command) => command.into(),
        }
    }
}

fn flag(name: &str, is_given: bool) -> String {
    if is_given { format!(" {name}") } else { String::new() }
}

fn words(Constraints { require, forbid, end }: &Constraints) -> String {
    let require = require.iter().map(|ends| format!(" --require {ends}"));
    let forbid = forbid.iter().map(|ends| format!(" --forbid {ends}"));
    require.chain(forbid).chain(end.iter().map(|End(label)| format!(" --end {label}"))).collect()
}
