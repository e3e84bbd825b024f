//! Colorings by palettes: the measures of large snarks, and the conjectures on cubic graphs.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::bench::Bench;
use super::families::edges_of;
use super::streams::write_snarks;
use crate::sandbox::{Timed, heading, known, root, row, seconds};

/// The palettes for which a coloring is found. The first two are also measures, whose best coloring is wanted.
const WITNESSES: [&str; 5] = ["defect", "oddness", "fulkerson", "cdc:5", "petersen"];

/// Every snark on 30 vertices passes these.
const CONJECTURES: [&str; 4] = ["berge-fulkerson", "fan-raspaud", "five-cdc", "petersen-colorable"];

/// How many of the snarks on up to 28 vertices have each circular flow number, by House of Graphs.
const FLOW_NUMBERS: [(&str, usize); 3] = [("13/3", 1315), ("9/2", 1930), ("5", 2)];

/// On larger graphs with no Petersen coloring, CaDiCaL takes more than a few seconds.
const MOST_VERTICES_IF_QUICK: usize = 60;

pub fn run(bench: &Bench) -> Result<()> {
    let table = known("snarks.tsv")?;
    let (header, snarks) = table.split_first().context("the table of snarks is empty")?;
    measures(bench, header, snarks)?;
    witnesses(bench, header, snarks)?;
    if let Some(folder) = &bench.peers.args.no_petersen {
        counterexamples(bench, folder)?;
    }
    streams(bench)
}

fn measures(bench: &Bench, header: &[String], snarks: &[Vec<String>]) -> Result<()> {
    let measures = header[2..].iter().map(String::as_str);
    heading("The measures of large snarks", &Vec::from_iter(["graph"].into_iter().chain(measures)));
    for snark in snarks {
        let (name, file) = (&snark[0], write_snark(bench, &snark[0])?);
        let mut cells = Vec::new();
        for (measure, value) in header.iter().zip(snark).skip(2) {
            let run = bench.time(&format!("invariants --what {measure} {file}"))?;
            ensure!(run.counts() == [value], "the {measure} of {name} is {value}: {}", run.stdout);
            cells.push(time_and_y(bench, &run));
        }
        row!(name, cells.join(" | "));
    }
    Ok(())
}

/// Each coloring is verified, and a best one must leave out as many edges as the table says.
fn witnesses(bench: &Bench, header: &[String], snarks: &[Vec<String>]) -> Result<()> {
    heading("A coloring of each, by a palette", &[&["graph"], &WITNESSES[..]].concat());
    let sandbox = &bench.peers.sandbox;
    for snark in snarks {
        let (name, file) = (&snark[0], write_snark(bench, &snark[0])?);
        let mut cells = Vec::new();
        for palette in WITNESSES {
            let least = header.iter().position(|measure| measure == palette).map(|at| &snark[at]);
            let job = format!("coloring --palette {palette} {file}");
            let run = bench.time(&format!("find {job}{}", least.map_or("", |_| " --min")))?;
            fs::write(sandbox.path("coloring"), &run.stdout)?;
            sandbox.time(&format!("tait verify {job} --solutions coloring --strict"))?;
            let weight = run.stdout.matches('-').count().to_string();
            ensure!(least.is_none_or(|least| *least == weight), "{name} gets {palette} {weight}");
            cells.push(time_and_y(bench, &run));
        }
        row!(name, cells.join(" | "));
    }
    Ok(())
}

fn counterexamples(bench: &Bench, folder: &Path) -> Result<()> {
    let (peers, sandbox) = (bench.peers, &bench.peers.sandbox);
    let mut graphs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_string_lossy().starts_with("no-petersen-") {
            graphs.push(bench.read(&entry.path())?);
        }
    }
    ensure!(!graphs.is_empty(), "{} has no file no-petersen-*", folder.display());
    graphs.sort_by_key(|graph| graph.vertex_count());
    let has_cadical = sandbox.command("cadical --version").output().is_ok();
    heading(
        "Graphs with no Petersen coloring",
        &[
            "vertices",
            "normal chromatic index",
            "`find`",
            "`find --proof`",
            "CaDiCaL",
            "ratio to `find`",
        ],
    );
    for graph in graphs {
        let (vertices, file) =
            (graph.vertex_count(), bench.write("no-petersen", &edges_of(&graph))?);
        let index = bench.time(&format!("invariants --what normal-chromatic-index {file}"))?;
        ensure!(index.counts() == ["6"], "the normal chromatic index is 6: {}", index.stdout);
        let find = format!("find coloring --palette petersen {file}");
        let found = bench.time(&find)?;
        ensure!(found.stdout == "1\tnone\n", "the graph on {vertices} vertices has no coloring");
        let mut by_clauses = ["-"; 3].map(String::from);
        if has_cadical && (!peers.args.quick || vertices <= MOST_VERTICES_IF_QUICK) {
            let proved = sandbox.time(&peers.tait(&format!("{find} --proof .")))?;
            let peer = sandbox.time("cadical -q 1.cnf")?;
            let ratio = format!("{:.0}", peer.seconds / found.seconds);
            by_clauses = [seconds(proved.seconds), seconds(peer.seconds), ratio];
        }
        row!(
            vertices,
            time_and_y(bench, &index),
            time_and_y(bench, &found),
            by_clauses.join(" | ")
        );
    }
    Ok(())
}

fn streams(bench: &Bench) -> Result<()> {
    let (peers, sandbox) = (bench.peers, &bench.peers.sandbox);
    let Some(snarks) = write_snarks(peers)? else { return Ok(()) };
    let [z] = sandbox.time_in_turn([&peers.nauty(&format!("cubhamg {snarks}"))])?;
    let in_z = |run: &Timed| format!("{:.3}", run.seconds / z.seconds);
    let title = format!("Streams of snarks, with Z = {}", seconds(z.seconds));
    heading(&title, &["vertices", "command", "time", "in Z"]);
    for test in CONJECTURES {
        let run = bench.time(&format!("filter --{test} {snarks}"))?;
        ensure!(run.stdout.lines().count() == 28_399, "some snark fails {test}");
        row!(30, format!("`filter --{test}`"), seconds(run.seconds), in_z(&run));
    }
    fs::copy(root().join("tests/data/snarks-10-28.g6.gz"), sandbox.path("smaller.g6.gz"))?;
    let job = "invariants --what circular-flow-number";
    let run = bench.time(&format!("{job} smaller.g6.gz"))?;
    for (value, known) in FLOW_NUMBERS {
        let found = run.stdout.lines().filter(|row| row.ends_with(&format!("\t{value}"))).count();
        ensure!(found == known, "{found} snarks have the circular flow number {value}");
    }
    row!("10 to 28", format!("`{job}`"), seconds(run.seconds), in_z(&run));
    Ok(())
}

/// Writes a graph of the table under other labels, and returns the name of its file.
fn write_snark(bench: &Bench, name: &str) -> Result<String> {
    let graph = bench.read(&root().join(format!("tests/data/snarks/{name}.s6")))?;
    bench.write(name, &edges_of(&graph))
}

fn time_and_y(bench: &Bench, run: &Timed) -> String {
    format!("{}, {} Y", seconds(run.seconds), bench.in_y(run.seconds))
}
