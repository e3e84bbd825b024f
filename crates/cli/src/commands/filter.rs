//! `tait filter`: the graphs that pass all tests.

use tait_core::{Count, Kind};
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use crate::args::{self, Constraints, CountRange};
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse};

pub fn run(args: &args::Filter, session: &Session) -> Result<Status, Failure> {
    args.long_run.forbid_division("filter")?;
    args.long_run.require_output(session.output_file().is_some(), "filter")?;
    let mut tests = Vec::new();
    for (kind, some, none, range) in [
        (Kind::Colorings, args.colorable, args.uncolorable, &args.colorings),
        (Kind::Cycles, args.hamiltonian, args.non_hamiltonian, &args.cycles),
    ] {
        let mut range = match range {
            Some(range) => range.clone(),
            None if some || none => CountRange { least: Count::ZERO, most: None },
            None => continue,
        };
        range.least = range.least.max(u128::from(some).into());
        range.most = if none { Some(Count::ZERO) } else { range.most };
        if !range.contains(&range.least) {
            return refuse(format!("no graph can pass these tests of its {kind}"));
        }
        tests.push((kind, range));
    }
    args.constraints.check(&tests.iter().map(|test| test.0).collect::<Vec<_>>())?;
    let options: String = tests.iter().map(|(kind, range)| format!(" --{kind} {range}")).collect();
    let stream_job = StreamJob::new(
        &args.input,
        &args.method,
        &args.long_run,
        format!("filter{options}{}", args.constraints),
    );
    // A witness is far cheaper than a count, so the tests that it settles come first.
    tests.sort_by_key(|(_, range)| needs_count(range));
    let allows_none = |range: &CountRange| range.most.as_ref().is_some_and(Count::is_zero);
    let excluded =
        tests.iter().filter(|(_, range)| args.constraints.is_empty() && allows_none(range));
    let excluded = excluded.map(|&(kind, _)| kind).collect();
    session.stream(stream_job, String::new(), &Filter { tests, excluded, args }, |_| Ok(Vec::new()))
}

/// Whether a range tells apart two counts above zero.
fn needs_count(range: &CountRange) -> bool {
    range.least > 1.into() || range.most.as_ref().is_some_and(|most| !most.is_zero())
}

struct Filter<'a> {
    tests: Vec<(Kind, CountRange)>,
    /// The kinds of which a graph must have no solution.
    excluded: Vec<Kind>,
    args: &'a args::Filter,
}

impl Command for Filter<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let passes = passes(entry, &self.tests, &self.args.constraints, backend)?;
        let text = backend.text();
        // As in nauty, the output has a header if the input has, whether or not its first graph passes.
        if entry.number == 1 {
            text.extend_from_slice(entry.header.as_bytes());
        }
        if passes {
            entry.write_line(text);
        }
        Ok(())
    }

    fn excluded_kinds(&self) -> &[Kind] {
        &self.excluded
    }
}

fn passes(
    entry: &Entry,
    tests: &[(Kind, CountRange)],
    constraints: &Constraints,
    backend: &mut Backend,
) -> Result<bool, Error> {
    for (kind, range) in tests {
        let question = constraints.question(entry, &[*kind])?;
        let passes = match needs_count(range) {
            true => backend
                .count(&entry.graph, &question)?
                .iter()
                .all(|(_, count)| range.contains(count)),
            false => range.contains(&u128::from(backend.exists(&entry.graph, &question)?).into()),
        };
        if !passes {
            return Ok(false);
        }
    }
    Ok(true)
}
