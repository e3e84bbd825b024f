//! The checks of `filter`.

use std::ops::RangeInclusive;

use super::super::shell::{Failure, Shell};
use super::{Job, expect_lines};

/// Asks for the graphs that have a solution, or for the others.
pub fn by_existence(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let [has_some, has_none] = job.kinds[0].filters;
    match shell.choose(&[true, false]) {
        true => filter(job, has_some, 1..=u128::MAX, shell),
        false => filter(job, has_none, 0..=0, shell),
    }
}

/// Tries one range, with bounds that are counts of graphs in the stream.
pub fn by_count(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let mut bounds = [(); 2].map(|()| shell.choose(job.cases).count(job.kinds[0]));
    bounds.sort_unstable();
    let [least, most] = bounds;
    let (range, passing) = match shell.choose(&["N", "A:B", "A:", ":B"]) {
        "N" => (format!("{most}"), most..=most),
        "A:B" => (format!("{least}:{most}"), least..=most),
        "A:" => (format!("{most}:"), most..=u128::MAX),
        _ => (format!(":{least}"), 0..=least),
    };
    filter(job, &format!("--{} {range}", job.kinds[0].name), passing, shell)
}

fn filter(
    job: &Job,
    test: &str,
    passing: RangeInclusive<u128>,
    shell: &mut Shell,
) -> Result<(), Failure> {
    let kind = job.kinds[0];
    let output = shell.run_limited(&format!("{} {test}", job.command("filter")), 0)?;
    let passed = job.cases.iter().filter(|case| passing.contains(&case.count(kind)));
    let expected: Vec<&str> = passed.map(|case| case.sparse6.as_str()).collect();
    Ok(expect_lines(&output.lines().collect::<Vec<_>>(), &expected)?)
}
