//! Invariants of a stream of snarks, and of some larger graphs.

use anyhow::{Result, ensure};

use super::bench::Bench;
use super::families::edges_of;
use super::streams::write_snarks;
use crate::sandbox::{heading, row, seconds};

/// Tests of `filter`, and how many of the snarks on 30 vertices are known to pass each.
const TESTS: [(&str, Option<usize>); 13] = [
    ("--snark", Some(28_399)),
    ("--cyclic-connectivity 5:", Some(509)),
    ("--hypohamiltonian", Some(104)),
    ("--k2-hypohamiltonian", Some(9)),
    ("--critical", Some(115)),
    ("--bicritical", Some(115)),
    ("--cocritical", Some(115)),
    ("--oddness 2", Some(28_399)),
    ("--resistance 2", Some(28_399)),
    ("--defect 5", Some(2)),
    ("--matching-index 5", None),
    ("--circumference 28", None),
    ("--traceable", None),
];

const GRAPHS: [(&str, &str); 6] = [
    ("flower-51", "hypohamiltonian,bicritical,oddness"),
    ("gp-101-2", "hypohamiltonian"),
    ("c60", "kempe-classes"),
    ("foster", "kempe-classes"),
    ("c80", "paths"),
    ("random-100", "paths"),
];

pub fn run(bench: &Bench) -> Result<()> {
    let peers = bench.peers;
    if let Some(snarks) = write_snarks(peers)? {
        let [z] = peers.sandbox.time_in_turn([&peers.nauty(&format!("cubhamg {snarks}"))])?;
        let title = format!(
            "The snarks on 30 vertices, on which `cubhamg` takes Z = {}",
            seconds(z.seconds)
        );
        heading(&title, &["`filter`", "passed", "time", "in Z"]);
        for (test, known) in TESTS {
            let run = bench.time(&format!("filter {test} {snarks}"))?;
            let passed = run.stdout.lines().count();
            ensure!(known.is_none_or(|known| known == passed), "{passed} snarks pass {test}");
            row!(
                format!("`{test}`"),
                passed,
                seconds(run.seconds),
                format!("{:.3}", run.seconds / z.seconds)
            );
        }
    }
    heading(
        "Larger graphs, under two labellings",
        &["graph", "invariants", "values", "time", "in Y"],
    );
    for (graph, what) in GRAPHS {
        let job = |file: &str| format!("invariants --what {what} {file}");
        let file = peers.sandbox.shuffled(graph)?;
        let run = bench.time(&job(&file))?;
        let other =
            bench.write("relabelled", &edges_of(&bench.read(&peers.sandbox.path(&file))?))?;
        ensure!(
            peers.sandbox.time(&peers.tait(&job(&other)))?.stdout == run.stdout,
            "{what} of {graph} depend on the labels"
        );
        let values =
            Vec::from_iter(run.stdout.lines().skip(1).flat_map(|row| row.split('\t').skip(2)));
        row!(graph, what, values.join(", "), seconds(run.seconds), bench.in_y(run.seconds));
    }
    Ok(())
}
