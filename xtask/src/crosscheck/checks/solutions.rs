//! The checks of `list`, `find`, `sample` and `verify`.
//!
//! A list is right if each line is a solution, no two are the same, and there are as many as the
//! count. So no list has to be kept for comparison.

use rand::Rng;

use super::super::cases::Case;
use super::super::kinds::{Reader, read_factor};
use super::super::shell::{Failure, Shell};
use super::{Job, expect_lines, expect_number, run_shards};

/// Uniform draws miss one of so few solutions with a chance below 8 * (7/8)^300, or 10^-16.
pub const FEW: u128 = 8;
pub const DRAWS_FOR_FEW: usize = 300;

pub fn list(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = shell.run_limited(&command(job, "list"), 0)?;
    judge_lists(job, &job.lines_by_graph(&output)?, u128::MAX)
}

pub fn list_with_limit(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let limit = shell.choose(&[1, 2, 7, 30]);
    let output = shell.run_limited(&format!("{} --limit {limit}", command(job, "list")), 0)?;
    judge_lists(job, &job.lines_by_graph(&output)?, limit)
}

pub fn shards_of_lists(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let outputs = run_shards(&command(job, "list"), shell)?;
    let mut lists = vec![Vec::new(); job.cases.len()];
    for output in &outputs {
        for (list, part) in lists.iter_mut().zip(job.lines_by_graph(output)?) {
            list.extend(part);
        }
    }
    judge_lists(job, &lists, u128::MAX)
}

pub fn shards_of_a_stream(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let outputs = run_shards(&format!("{} --shard-by graph", command(job, "list")), shell)?;
    judge_lists(job, &job.join_shards_by_graph(outputs.iter().map(String::as_str))?, u128::MAX)
}

/// Threads, instruction sets and the split depth must not change the order.
pub fn list_order(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let plain = shell.run(&format!("{} -j1 --simd portable", command(job, "list")), 0)?;
    let varied = shell.run_varied(&command(job, "list"), 0)?;
    let [plain, varied] = [&plain, &varied].map(|output| output.lines().collect::<Vec<_>>());
    Ok(expect_lines(&varied, &plain)?)
}

pub fn factors(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = shell.run_limited(&job.command("list factors"), 0)?;
    job.judge(&job.lines_by_graph(&output)?, |case, lines| {
        let factors = if case.graph.is_cubic() { 3 * case.count(job.kinds[0]) } else { 0 };
        expect_number("lines", lines.len(), factors)?;
        expect_number("different factors", different(job, case, lines, read_factor)?, factors)
    })
}

pub fn find(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = shell.run_limited(&command(job, "find"), status_of_search(job))?;
    job.judge(&job.lines_by_graph(&output)?, |case, lines| match case.count(job.kinds[0]) {
        0 => expect_lines(lines, &["none"]),
        _ => judge_solutions(job, case, lines, 1, Some(1)),
    })
}

/// Each graph has no solution, and must get a proof that `verify` accepts.
pub fn proofs(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    shell.run_limited(&format!("{} --proof proofs", command(job, "find")), 1)?;
    let verify =
        format!("verify {} graphs.s6{} --proof proofs", job.kinds[0].name, job.constraints);
    let report = shell.run(&verify, 0)?;
    Ok(expect_lines(&[report.trim_end()], &[format!("{} proofs verified", job.cases.len())])?)
}

pub fn sample(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = draw(job, 2, shell)?;
    job.judge(&job.lines_by_graph(&output)?, |case, lines| {
        let draws = if case.count(job.kinds[0]) == 0 { 0 } else { 2 };
        judge_solutions(job, case, lines, draws, None)
    })
}

/// Many draws from a graph with few solutions must meet them all.
pub fn sample_all(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = draw(job, DRAWS_FOR_FEW, shell)?;
    job.judge(&job.lines_by_graph(&output)?, |case, lines| {
        judge_solutions(job, case, lines, DRAWS_FOR_FEW as u128, Some(case.count(job.kinds[0])))
    })
}

/// `verify` must accept a right list, and reject one of its lines when repeated or when spoiled.
pub fn verify(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let output = shell.run_limited(&format!("{} --limit 2", command(job, "list")), 0)?;
    judge_lists(job, &job.lines_by_graph(&output)?, 2)?;
    let lines: Vec<&str> = output.lines().collect();
    if lines.is_empty() {
        return Ok(());
    }
    let verify = format!("verify {} graphs.s6{} --solutions", job.kinds[0].name, job.constraints);
    shell.write("right", &lines);
    let report = shell.run(&format!("{verify} right"), 0)?;
    expect_lines(&report.split(' ').take(1).collect::<Vec<_>>(), &[lines.len().to_string()])?;

    let line = shell.choose(&lines[..lines.len().min(20)]);
    shell.write("repeated", &[line, line]);
    shell.run(&format!("{verify} repeated"), 1)?;
    if let Some(spoiled) = spoil(job, line, shell) {
        shell.write("spoiled", &[spoiled]);
        shell.run(&format!("{verify} spoiled"), 1)?;
    }
    Ok(())
}

/// Overwrites a letter or digit of a solution with another of them, so that it is no solution.
fn spoil(job: &Job, line: &str, shell: &mut Shell) -> Option<String> {
    let (number, text) = line.split_once('\t')?;
    let case = job.cases[number.parse::<usize>().ok()? - 1];
    // A change near the start could give a solution with other color names or another first vertex.
    // `verify` accepts those, and the readers here do not. So only the last symbol changes.
    let (kept, last) = text.split_at_checked(text.len().checked_sub(1)?)?;
    let is_fit = |symbol: &char| symbol.is_ascii_alphanumeric() && !last.contains(*symbol);
    let symbols: Vec<char> = kept.chars().filter(is_fit).collect();
    let spoiled =
        format!("{kept}{}", symbols.get(shell.random.random_range(..symbols.len().max(1)))?);
    (job.kinds[0].read)(&case.graph, &spoiled).is_none().then(|| format!("{number}\t{spoiled}"))
}

fn command(job: &Job, verb: &str) -> String {
    job.command(&format!("{verb} {}", job.kinds[0].name))
}

fn draw(job: &Job, draws: usize, shell: &mut Shell) -> Result<String, Failure> {
    let seed: u16 = shell.random.random();
    let command = format!("{} -n {draws} --seed {seed}", command(job, "sample"));
    shell.run_limited(&command, status_of_search(job))
}

/// `find` and `sample` end with 1 if any graph has no solution.
fn status_of_search(job: &Job) -> i32 {
    job.cases.iter().any(|case| case.count(job.kinds[0]) == 0).into()
}

fn judge_lists(job: &Job, lists: &[Vec<&str>], limit: u128) -> Result<(), Failure> {
    job.judge(lists, |case, lines| {
        let length = case.count(job.kinds[0]).min(limit);
        judge_solutions(job, case, lines, length, Some(length))
    })
}

/// There must be `length` lines, each a solution, and if it is given, so many `distinct` ones.
fn judge_solutions(
    job: &Job,
    case: &Case,
    lines: &[&str],
    length: u128,
    distinct: Option<u128>,
) -> Result<(), String> {
    expect_number("lines", lines.len(), length)?;
    let found = different(job, case, lines, job.kinds[0].read)?;
    distinct.map_or(Ok(()), |expected| expect_number("different solutions", found, expected))
}

/// The number of different solutions among the lines, which must all be solutions.
fn different(job: &Job, case: &Case, lines: &[&str], read: Reader) -> Result<usize, String> {
    let solution = |line: &&str| {
        let marks =
            read(&case.graph, line).filter(|marks| job.constraints.allow(&case.graph, marks));
        marks.ok_or_else(|| format!("{line:?} is not a solution in the manual's form"))
    };
    let mut solutions: Vec<Vec<u8>> = lines.iter().map(solution).collect::<Result<_, _>>()?;
    solutions.sort_unstable();
    solutions.dedup();
    Ok(solutions.len())
}
