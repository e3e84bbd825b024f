//! The checks of `list`, `find`, `sample` and `verify` with a palette.
//!
//! A list is right if each line is a coloring that is asked for, no two are the same, and there are as many
//! as the count.

use std::collections::HashSet;

use rand::Rng;
use serde::Deserialize;

use super::super::checks::solutions::DRAWS_FOR_FEW;
use super::super::checks::{expect_lines, expect_number, run_shards};
use super::super::shell::{Failure, Shell};
use super::cases::{Case, Goal};
use super::job::Job;
use super::model::decimal;

pub fn list(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_lists(job, &[shell.run_limited(&job.command("list colorings"), 0)?], u128::MAX)
}

pub fn list_with_limit(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    first_colorings(job, shell.choose(&[1, 2, 7, 30]), shell).map(drop)
}

pub fn shards(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_lists(job, &run_shards(&job.command("list colorings"), shell)?, u128::MAX)
}

pub fn find(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = shell.run_limited(&job.command("find coloring"), status_of_search(job))?;
    job.judge(&[output], |case, lines| match case.count(job.goal) {
        0 => expect_lines(lines, &["none"]),
        _ => judge_colorings(job, case, lines, 1),
    })
}

pub fn sample(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    job.judge(&[draw(job, 2, shell)?], |case, lines| {
        judge_colorings(job, case, lines, if case.count(job.goal) == 0 { 0 } else { 2 })
    })
}

/// Many draws from a graph with few colorings must meet them all.
pub fn sample_all(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    job.judge(&[draw(job, DRAWS_FOR_FEW, shell)?], |case, lines| {
        judge_colorings(job, case, lines, DRAWS_FOR_FEW as u128)?;
        expect_different(lines, case.count(job.goal))
    })
}

#[derive(Deserialize)]
struct Record {
    graph: usize,
    coloring: Vec<String>,
    weight: Option<String>,
}

/// JSON has the colors as a list, and the weight of a best coloring.
pub fn json(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = shell.run_limited(&job.command("list colorings --limit 2 --json"), 0)?;
    let mut as_text = String::new();
    for line in output.lines() {
        let Record { graph, coloring, weight } =
            serde_json::from_str(line).map_err(|error| format!("{line}: {error}"))?;
        let case = job.cases.get(graph.wrapping_sub(1)).ok_or(format!("{line}: no such graph"))?;
        let coloring = coloring.join(" ");
        if job.goal != Goal::All {
            expect_lines(
                weight.as_deref().as_slice(),
                &[decimal(case.weigh(&coloring, job.goal)?)],
            )?;
        }
        as_text += &format!("{graph}\t{coloring}\n");
    }
    judge_lists(job, &[as_text], 2)
}

/// `verify` must accept a right list, and reject a repeated line. Of some lines with one color changed, it
/// must accept just those that are still colorings.
pub fn verify(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = first_colorings(job, 2, shell)?;
    let lines = Vec::from_iter(output.lines());
    if lines.is_empty() {
        return Ok(());
    }
    let verify = format!("verify colorings {} --solutions", job.input());
    shell.write("right", &lines);
    let report = shell.run(&format!("{verify} right"), 0)?;
    expect_lines(&[report.trim_end()], &[format!("{} colorings verified", lines.len())])?;
    let line = shell.choose(&lines);
    shell.write("repeated", &[line, line]);
    shell.run(&format!("{verify} repeated"), 1)?;

    let colorings = Vec::from_iter(lines.iter().filter_map(|line| line.split_once('\t')));
    let names = Vec::from_iter(colorings.iter().flat_map(|(_, text)| text.split(' ')));
    for _ in 0..8 {
        let (number, text) = shell.choose(&colorings);
        let mut colors = Vec::from_iter(text.split(' '));
        let edge = shell.random.random_range(0..colors.len());
        colors[edge] = shell.choose(&names);
        let changed = colors.join(" ");
        let case = job.cases[number.parse::<usize>().expect("the list was judged") - 1];
        shell.write("changed", &[format!("{number}\t{changed}")]);
        shell.run(&format!("{verify} changed"), case.rules.weigh(&changed).is_none().into())?;
    }
    Ok(())
}

/// Each graph has no coloring, and must get a proof that `verify` accepts.
pub fn proofs(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    shell.run_limited(&job.command("find coloring --proof proofs"), 1)?;
    let report = shell.run(&format!("verify coloring {} --proof proofs", job.input()), 0)?;
    Ok(expect_lines(&[report.trim_end()], &[format!("{} proofs verified", job.cases.len())])?)
}

/// The start of each graph's list, which is judged.
fn first_colorings(job: &Job, limit: u128, shell: &mut Shell) -> Result<String, Failure> {
    let output = shell.run_limited(&job.command(&format!("list colorings --limit {limit}")), 0)?;
    judge_lists(job, &[&output], limit)?;
    Ok(output)
}

fn draw(job: &Job, draws: usize, shell: &mut Shell) -> Result<String, Failure> {
    let seed: u16 = shell.random.random();
    let command = job.command(&format!("sample colorings -n {draws} --seed {seed}"));
    shell.run_limited(&command, status_of_search(job))
}

/// `find` and `sample` end with 1 if any graph has no coloring.
fn status_of_search(job: &Job) -> i32 {
    job.cases.iter().any(|case| case.count(job.goal) == 0).into()
}

fn judge_lists(job: &Job, outputs: &[impl AsRef<str>], limit: u128) -> Result<(), Failure> {
    job.judge(outputs, |case, lines| {
        let length = case.count(job.goal).min(limit);
        judge_colorings(job, case, lines, length)?;
        expect_different(lines, length)
    })
}

fn judge_colorings(job: &Job, case: &Case, lines: &[&str], length: u128) -> Result<(), String> {
    expect_number("lines", lines.len(), length)?;
    lines.iter().try_for_each(|line| case.weigh(line, job.goal).map(drop))
}

fn expect_different(lines: &[&str], expected: u128) -> Result<(), String> {
    expect_number("different colorings", HashSet::<_>::from_iter(lines).len(), expected)
}
