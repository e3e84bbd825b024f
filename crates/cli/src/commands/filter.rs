//! `tait filter`: the graphs that pass all tests.

use tait_core::{Count, Invariant, Kind, ValueType};
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use crate::args::{self, Conditions, Constraints, CountRange};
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
    let named = tests.iter().map(|test| (test.invariant, test.range.clone()));
    let identity = Identity::Filter { args, tests: named.collect() };
    tests.sort_by_key(Test::cost);
    let excluded =
        tests.iter().filter(|test| constraints.is_empty() && !invert && test.allows_only_zero());
    let excluded = excluded.filter_map(|test| test.invariant.kind()).collect();
    let stream_job = StreamJob::new(&args.input, &args.method, long_run, identity);
    session.stream(stream_job, String::new(), &Filter { tests, excluded, args }, |_| Ok(Vec::new()))
}

/// An invariant must be defined, and lie in a range.
struct Test {
    invariant: Invariant,
    range: CountRange,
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
                    let is_some = is_existence(*other) && !range.least.is_zero();
                    CountRange {
                        least: range.least.clone(),
                        most: range.most.clone().filter(|_| !is_some),
                    }
                });
            let Some(range) = ranges.reduce(CountRange::intersect) else { continue };
            if !range.contains(&range.least) {
                return refuse(format!("no graph can pass these tests of its {invariant}"));
            }
            tests.push(Self { invariant, range });
        }
        Ok(tests)
    }

    fn allows_only_zero(&self) -> bool {
        self.range.most.as_ref().is_some_and(Count::is_zero)
    }

    /// Whether the range tells apart two values above zero.
    fn needs_count(&self) -> bool {
        self.range.least > 1.into() || self.range.most.is_some() && !self.allows_only_zero()
    }

    /// The place among the invariants of the one that settles it. A witness is far cheaper than a count.
    fn cost(&self) -> Option<usize> {
        let is_witness = |each: Invariant| {
            is_existence(each) && each.kind() == self.invariant.kind() && !self.needs_count()
        };
        Invariant::ALL.iter().position(|&each| each == self.invariant || is_witness(each))
    }

    fn holds(
        &self,
        entry: &Entry,
        constraints: &Constraints,
        backend: &mut Backend,
    ) -> Result<bool, Error> {
        let graph = &entry.graph;
        let Some(kind) = self.invariant.kind() else {
            let value = backend.invariant(graph, self.invariant)?.to_count();
            return Ok(value.is_some_and(|value| self.range.contains(&value)));
        };
        let question = constraints.question(entry, &[kind])?;
        Ok(match self.needs_count() {
            true => {
                backend.count(graph, &question)?.iter().all(|(_, count)| self.range.contains(count))
            }
            false => self.range.contains(&u128::from(backend.exists(graph, &question)?).into()),
        })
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
    args: &'a args::Filter,
}

impl Command for Filter<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let mut verdicts =
            self.tests.iter().map(|test| test.holds(entry, &self.args.constraints, backend));
        let passes = verdicts.find(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))?;
        let text = backend.text();
        // As in nauty, the output has a header if the input has, whether or not its first graph passes.
        if entry.number == 1 {
            text.extend_from_slice(entry.header.as_bytes());
        }
        if passes != self.args.invert {
            entry.write_line(text);
        }
        Ok(())
    }

    fn excluded_kinds(&self) -> &[Kind] {
        &self.excluded
    }
}
