//! Yes-or-no questions about hard graphs.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use tait_core::named;

use super::bench::Bench;
use super::families::{self, Edges};
use crate::sandbox::{heading, row, seconds};

pub fn run(bench: &Bench) -> Result<()> {
    refutations(bench)?;
    bench.peers.args.fhcp.as_deref().map_or(Ok(()), |folder| fhcp(bench, folder))
}

fn refutations(bench: &Bench) -> Result<()> {
    heading("Wide graphs with no solution", &["graph", "`find`", "time", "in Y", "answered by"]);
    let [petersen, tutte] = ["petersen", "tutte"].map(named::graph);
    let (petersen, tutte) = (petersen?, tutte?);
    let odd = families::subdivided(&named::graph("gp:400,20")?, 1);
    let cases: [(_, _, Edges); 5] = [
        ("petersen-in-200", "coloring", families::with_piece(&bench.random_cubic(200)?, &petersen)),
        (
            "petersen-in-1000",
            "coloring",
            families::with_piece(&bench.random_cubic(1000)?, &petersen),
        ),
        ("snark-in-1000", "coloring", families::with_snark(&bench.random_cubic(1000)?)?),
        ("odd-801", "coloring", odd),
        ("tutte-in-1000", "cycle", families::with_piece(&bench.random_cubic(1000)?, &tutte)),
    ];
    for (name, kind, edges) in cases {
        let run = bench.time(&format!("find {kind} {}", bench.write(name, &edges)?))?;
        ensure!(run.stdout == "1\tnone\n", "{name} has no {kind}");
        row!(name, kind, seconds(run.seconds), bench.in_y(run.seconds), run.engines());
    }
    Ok(())
}

/// Each graph is solved once, and its cycle is verified.
fn fhcp(bench: &Bench, folder: &Path) -> Result<()> {
    let (sandbox, mut runs) = (&bench.peers.sandbox, Vec::new());
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let file = bench.write("fhcp", &families::edges_of(&bench.read(&path)?))?;
        let run = sandbox.time(&bench.peers.tait(&format!("find cycle {file}")))?;
        fs::write(sandbox.path("cycle"), &run.stdout)?;
        let verdict = sandbox.time(&format!("tait verify cycle {file} --solutions cycle"))?;
        ensure!(verdict.stdout == "1 cycles verified\n", "no cycle for {}", path.display());
        runs.push((path.file_stem().unwrap_or_default().display().to_string(), run));
    }
    runs.sort_by(|(_, a), (_, b)| b.seconds.total_cmp(&a.seconds));
    heading("The FHCP Challenge Set, the slowest first", &["graph", "time", "in Y", "answered by"]);
    for (name, run) in runs.iter().take(5) {
        row!(name, seconds(run.seconds), bench.in_y(run.seconds), run.engines());
    }
    let total = runs.iter().map(|(_, run)| run.seconds).sum();
    row!(format!("all {}", runs.len()), seconds(total), bench.in_y(total), "");
    Ok(())
}
