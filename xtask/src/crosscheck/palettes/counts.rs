//! The checks of `count`, `merge` and `filter` with a palette.

use super::super::checks::{expect_lines, run_and_merge};
use super::super::shell::{Failure, Shell};
use super::cases::{Case, Goal};
use super::job::Job;
use super::model::decimal;

pub fn by_graph(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_counts(job, &shell.run_limited(&job.command("count"), 0)?)
}

pub fn shards(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_counts(job, &run_and_merge(&job.command("count"), shell)?)
}

pub fn by_weight(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_weights(job, &shell.run_limited(&job.command("count --by-weight"), 0)?)
}

pub fn shards_by_weight(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_weights(job, &run_and_merge(&job.command("count --by-weight"), shell)?)
}

/// Asks for the graphs that have a coloring, or for the others.
pub fn filter(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let (test, is_colorable) = shell.choose(&[("--colorable", true), ("--uncolorable", false)]);
    let output = shell.run_limited(&job.command(&format!("filter {test}")), 0)?;
    let passed = job.cases.iter().filter(|case| (case.count(job.goal) > 0) == is_colorable);
    let expected = Vec::from_iter(passed.map(|case| &case.sparse6));
    Ok(expect_lines(&Vec::from_iter(output.lines()), &expected)?)
}

fn judge_counts(job: &Job, table: &str) -> Result<(), Failure> {
    match job.goal {
        Goal::All => {
            judge_table(job, table, "colorings", |case| vec![case.count(job.goal).to_string()])
        }
        _ => judge_weights(job, table),
    }
}

fn judge_weights(job: &Job, table: &str) -> Result<(), Failure> {
    let row = |(weight, count)| format!("{}\t{count}", decimal(weight));
    judge_table(job, table, "weight\tcolorings", |case| match case.count(job.goal) {
        0 if job.goal != Goal::All => vec!["none\t0".into()],
        _ => case.by_weight(job.goal).into_iter().map(row).collect(),
    })
}

/// `columns` and `rows` are what follows the graph's number and its vertices.
fn judge_table(
    job: &Job,
    table: &str,
    columns: &str,
    rows: impl Fn(&Case) -> Vec<String>,
) -> Result<(), Failure> {
    let (header, body) = table.split_once('\n').unwrap_or((table, ""));
    expect_lines(&[header], &[format!("graph\tvertices\t{columns}")])?;
    job.judge(&[body], |case, lines| {
        let expected = rows(case).into_iter().map(|row| format!("{}\t{row}", case.graph.vertices));
        expect_lines(lines, &Vec::from_iter(expected))
    })
}
