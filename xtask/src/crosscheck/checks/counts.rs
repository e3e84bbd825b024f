//! The checks of `count` and `merge`.

use std::collections::BTreeMap;

use super::super::cases::Case;
use super::super::kinds::{Kind, names};
use super::super::shell::{Failure, Shell};
use super::{Job, expect_lines, run_and_merge, run_shards};

pub fn by_graph(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_table(job, &shell.run_limited(&count(job, ""), 0)?)
}

pub fn summary(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_summary(job, &shell.run_limited(&count(job, " --summary"), 0)?)
}

pub fn shards_of_one_graph(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_table(job, &run_and_merge(&count(job, ""), shell)?)
}

pub fn shards_of_a_summary(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    judge_summary(job, &run_and_merge(&count(job, " --summary --shard-by graph"), shell)?)
}

pub fn shards_of_a_stream(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let tables = run_shards(&count(job, " --shard-by graph"), shell)?;
    let bodies: Vec<&str> =
        tables.iter().map(|table| body(job, table, "vertices")).collect::<Result<_, _>>()?;
    judge_rows(job, &job.join_shards_by_graph(bodies.into_iter())?)
}

pub fn per_edge(job: &Job, shell: &mut Shell) -> Result<(), Failure> {
    let table = shell.run_limited(&count(job, " --per-edge"), 0)?;
    job.judge(&job.lines_by_graph(body(job, &table, "from\tto")?)?, |case, lines| {
        let rows: Vec<Vec<u128>> =
            lines.iter().map(|line| cells(line)).collect::<Result<_, _>>()?;
        let edges = &case.graph.edges;
        let is_row_of = |(row, ends): (&Vec<u128>, &[usize; 2])| {
            row.len() == 2 + job.kinds.len() && row[..2] == ends.map(|end| end as u128)
        };
        if rows.len() != edges.len() || !rows.iter().zip(edges).all(is_row_of) {
            return Err(format!("expected a row for each of {edges:?}, found {rows:?}"));
        }
        job.kinds.iter().zip(2..).try_for_each(|(kind, column)| {
            judge_edge_counts(case, kind, &rows.iter().map(|row| row[column]).collect::<Vec<_>>())
        })
    })
}

/// Without the brute force, the counts at each vertex must still fit the total.
fn judge_edge_counts(case: &Case, kind: &Kind, found: &[u128]) -> Result<(), String> {
    if let Some(expected) = case.per_edge(kind) {
        return match found == expected {
            true => Ok(()),
            false => Err(format!("expected {expected:?} {}, found {found:?}", kind.name)),
        };
    }
    let degrees = kind.degrees.expect("the kind is a set of edges");
    let [least, most] = degrees.map(|degree| degree * case.count(kind));
    for (vertex, links) in case.graph.links().iter().enumerate() {
        let sum: u128 = links.iter().map(|&(edge, _)| found[edge]).sum();
        if !(least..=most).contains(&sum) {
            return Err(format!(
                "the {} at {vertex} add up to {sum}, not {least} to {most}",
                kind.name
            ));
        }
    }
    Ok(())
}

fn count(job: &Job, options: &str) -> String {
    format!("{} --what {}{options}", job.command("count"), names(job.kinds, ","))
}

fn judge_table(job: &Job, table: &str) -> Result<(), Failure> {
    judge_rows(job, &job.lines_by_graph(body(job, table, "vertices")?)?)
}

fn judge_rows(job: &Job, rows: &[Vec<&str>]) -> Result<(), Failure> {
    job.judge(rows, |case, rows| expect_lines(rows, &[with_tabs(&expected_cells(job, case))]))
}

fn judge_summary(job: &Job, table: &str) -> Result<(), Failure> {
    let mut graphs: BTreeMap<Vec<u128>, usize> = BTreeMap::new();
    for case in job.cases {
        *graphs.entry(expected_cells(job, case)).or_default() += 1;
    }
    let mut expected = vec![format!("vertices\t{}\tgraphs", names(job.kinds, "\t"))];
    expected.extend(graphs.iter().map(|(cells, graphs)| format!("{}\t{graphs}", with_tabs(cells))));
    Ok(expect_lines(&table.lines().collect::<Vec<_>>(), &expected)?)
}

/// The rows after a table's header, which must have `columns` between the graph and its counts.
fn body<'t>(job: &Job, table: &'t str, columns: &str) -> Result<&'t str, String> {
    let (header, body) = table.split_once('\n').unwrap_or((table, ""));
    expect_lines(&[header], &[format!("graph\t{columns}\t{}", names(job.kinds, "\t"))])?;
    Ok(body)
}

/// The number of vertices, and then each count.
fn expected_cells(job: &Job, case: &Case) -> Vec<u128> {
    let counts = job.kinds.iter().map(|kind| case.count(kind));
    std::iter::once(case.graph.vertices as u128).chain(counts).collect()
}

fn with_tabs(cells: &[u128]) -> String {
    cells.iter().map(u128::to_string).collect::<Vec<_>>().join("\t")
}

fn cells(row: &str) -> Result<Vec<u128>, String> {
    let cells: Result<_, _> = row.split('\t').map(str::parse).collect();
    cells.map_err(|_| format!("{row:?} is not a row of numbers"))
}
