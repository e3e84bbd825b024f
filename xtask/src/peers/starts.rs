//! The first solutions of lists that are far too long to finish, and decisions on long, narrow graphs.

use anyhow::{Result, ensure};
use tait_core::{Kind, named};

use super::bench::Bench;
use super::families::{self, Edges};
use crate::sandbox::{heading, row, seconds};

const SOLUTIONS: usize = 20;

pub fn run(bench: &Bench) -> Result<()> {
    lists(bench)?;
    heading("Decisions on long graphs", &["graph", "job", "time", "in Y", "answered by"]);
    for (name, job) in [
        ("flower:25001", "find coloring"),
        ("flower:25001", "filter --uncolorable"),
        ("gp:50003,2", "find cycle"),
        ("gp:50003,2", "filter --non-hamiltonian"),
    ] {
        let file = bench.write("long", &families::edges_of(&named::graph(name)?))?;
        let run = bench.time(&format!("{job} {file}"))?;
        row!(
            name,
            format!("`{job}`"),
            seconds(run.seconds),
            bench.in_y(run.seconds),
            run.engines()
        );
    }
    Ok(())
}

fn lists(bench: &Bench) -> Result<()> {
    let mut graphs = Vec::<(String, Edges)>::new();
    for name in ["gp:100,10", "gp:499,10", "balaban-11"] {
        graphs.push((name.into(), families::edges_of(&named::graph(name)?)));
    }
    for vertices in [160, 240, 400] {
        let graph = bench.random_cubic(vertices)?;
        graphs.push((format!("random-{vertices}"), families::edges_of(&graph)));
        let name = format!("the same, {} edges subdivided", vertices / 10);
        graphs.push((name, families::subdivided(&graph, vertices / 10)));
    }
    let kinds = Kind::ALL.iter().map(|kind| kind.name());
    let columns = Vec::from_iter(["graph"].into_iter().chain(kinds));
    heading(&format!("The first {SOLUTIONS} solutions of a list, in Y"), &columns);
    for (name, edges) in graphs {
        let (file, mut times) = (bench.write("start", &edges)?, Vec::new());
        for kind in Kind::ALL {
            let run = bench.time(&format!("list {kind} {file} --limit {SOLUTIONS}"))?;
            ensure!(run.stdout.lines().count() == SOLUTIONS, "{name} has more {kind}");
            times.push(bench.in_y(run.seconds));
        }
        row!(name, times.join(" | "));
    }
    Ok(())
}
