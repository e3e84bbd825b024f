//! `tait filter`: the graphs that pass all tests.

use tait_core::{Invariant, Kind, Value, ValueType};
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use super::Scope;
use crate::args::{self, Conditions, Range};
use crate::identity::Identity;
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse};

pub fn run(args: &args::Filter, session: &Session) -> Result<Status, Failure> {
    let args::Filter { constraints, long_run, invert, .. } = args;
    long_run.forbid_division("filter")?;
    long_run.require_output(session.output_file().is_some(), "filter")?;
    let mut tests = Test::all(&args.conditions)?;
    let kinds = Vec::from_iter(tests.iter().filter_map(|test| test.invariant.kind()));
    if let Some(test) =
        tests.iter().find(|test| !constraints.is_empty() && test.invariant.kind().is_none())
    {
        return refuse(format!(
            "--require, --forbid and --end do not apply to --{}",
            test.invariant
        ));
    }
    constraints.check(&kinds)?;
    let scope = &Scope::new(constraints, &args.palette)?;
    scope.check_invariants(&kinds, "--colorable, --uncolorable and --colorings")?;
    let named = tests.iter().map(|test| (test.invariant, test.range.clone()));
    let identity = Identity::Filter { args, scope, tests: named.collect() };
    tests.sort_by_key(Test::cost);
    let excluded =
        tests.iter().filter(|test| constraints.is_empty() && !invert && test.range.is_only_zero());
    let excluded = excluded.filter_map(|test| test.invariant.kind());
    // The stream's short cut knows no palette.
    let excluded = excluded.filter(|&kind| !scope.has_palette_for(kind)).collect();
    let command = Filter { tests, excluded, scope, invert: *invert };
    let stream_job = StreamJob::new(&args.input, &args.method, long_run, identity);
    session.stream(stream_job, String::new(), &command, |_| Ok(Vec::new()))
}

/// An invariant must be defined, and lie in a range.
struct Test {
    invariant: Invariant,
    range: Range,
}

impl Test {
    /// In the order of the invariants. Whether there is a solution of a kind, and how many, make one test.
    fn all(Conditions(conditions): &Conditions) -> Result<Vec<Self>, Failure> {
        let mut tests = Vec::new();
        for &invariant in Invariant::ALL.iter().filter(|&&each| !is_existence(each)) {
            let is_about = |other: Invariant| {
                other == invariant || other.kind().is_some() && other.kind() == invariant.kind()
            };
            let ranges =
                conditions.iter().filter(|(other, _)| is_about(*other)).map(|(other, range)| {
                    let is_some = is_existence(*other) && !range.is_only_zero();
                    if is_some { Range::at_least(1) } else { range.clone() }
                });
            let Some(range) = ranges.reduce(Range::intersect) else { continue };
            if range.is_empty() {
                return refuse(format!("no graph can pass these tests of its {invariant}"));
            }
            tests.push(Self { invariant, range });
        }
        Ok(tests)
    }

    /// The place among the invariants of the one that settles it. A witness is far cheaper than a count.
    fn cost(&self) -> Option<usize> {
        let is_witness = |each: Invariant| {
            is_existence(each) && each.kind() == self.invariant.kind() && !self.range.needs_count()
        };
        Invariant::ALL.iter().position(|&each| each == self.invariant || is_witness(each))
    }

    fn holds(&self, entry: &Entry, scope: &Scope, backend: &mut Backend) -> Result<bool, Error> {
        let graph = &entry.graph;
        let Some(kind) = self.invariant.kind() else {
            return Ok(self.range.contains(backend.invariant(graph, self.invariant)?));
        };
        let question = scope.question(entry, kind)?;
        Ok(self.range.contains(match self.range.needs_count() {
            true => {
                Value::Count(backend.count(graph, &question)?.iter().map(|(_, count)| count).sum())
            }
            false => Value::Test(backend.exists(graph, &question)?),
        }))
    }
}

/// Whether an invariant just says that there is a solution of some kind.
fn is_existence(invariant: Invariant) -> bool {
    invariant.kind().is_some() && invariant.value_type() == ValueType::Test
}

struct Filter<'a> {
    tests: Vec<Test>,
    /// The kinds of which a graph must have no solution.
    excluded: Vec<Kind>,
    scope: &'a Scope<'a>,
    invert: bool,
}

impl Command for Filter<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let mut verdicts = self.tests.iter().map(|test| test.holds(entry, self.scope, backend));
        let passes = verdicts.find(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))?;
        let text = backend.text();
        // As in nauty, the output has a header if the input has, whether or not its first graph passes.
        if entry.number == 1 {
            text.extend_from_slice(entry.header.as_bytes());
        }
        if passes != self.invert {
            entry.write_line(text);
        }
        Ok(())
    }

    fn excluded_kinds(&self) -> &[Kind] {
        &self.excluded
    }
}
