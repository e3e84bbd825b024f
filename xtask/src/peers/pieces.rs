//! Graphs that are built from pieces.

use anyhow::{Result, ensure};
use tait_core::BigUint;

use super::bench::Bench;
use super::families;
use super::graphs::total_cycles;
use crate::sandbox::{Timed, heading, row, seconds};

const ALL_COUNTS: &str = "count --what colorings,cycles,matchings";

pub fn run(bench: &Bench) -> Result<()> {
    bench.narrow_trees()?;
    bench.forced_edges()?;
    bench.single_counts()
}

impl Bench<'_> {
    fn narrow_trees(&self) -> Result<()> {
        let columns = [
            "graph",
            "all three counts",
            "in Y",
            "memory",
            "slowest other job",
            "in Y",
            "ten times the size",
            "memory",
        ];
        heading("Graphs with narrow trees", &columns);
        let pieces = ["k4", "k33", "cube", "prism:5", "heawood"];
        for (name, edges, larger) in [
            ("halin-5000", families::halin(5000), families::halin(50_000)),
            ("apollo-5000", families::nested(5000, &["k4"])?, families::nested(50_000, &["k4"])?),
            ("nested-3000", families::nested(3000, &pieces)?, families::nested(30_000, &pieces)?),
            ("hanoi-8", families::hanoi(8), families::hanoi(10)),
            ("planar-2000", families::planar(2000), families::planar(20_000)),
            ("tree-4096", families::binary_tree(4096), families::binary_tree(40_960)),
        ] {
            let file = self.write(name, &edges)?;
            let counts = self.time(&format!("{ALL_COUNTS} {file}"))?;
            // Without the reductions, the tree and all its tables are others.
            let again = self.time(&format!("{ALL_COUNTS} {file} --reduce none"))?;
            ensure!(counts.stdout == again.stdout, "the counts of {name} depend on the reductions");
            let mut slowest = ("", counts.clone());
            for job in [
                "list colorings --limit 1",
                "list cycles --limit 1",
                "find coloring",
                "find cycle",
                "sample colorings -n 100",
                "sample cycles -n 100",
                "count --per-edge",
                "count --per-edge --what matchings",
            ] {
                let run = self.time(&format!("{job} {file}"))?;
                if slowest.0.is_empty() || run.seconds > slowest.1.seconds {
                    slowest = (job, run);
                }
            }
            let larger = self.time(&format!("{ALL_COUNTS} {}", self.write("larger", &larger)?))?;
            let (job, slowest) = slowest;
            row!(
                name,
                seconds(counts.seconds),
                self.in_y(counts.seconds),
                counts.memory(),
                format!("`{job}`"),
                self.in_y(slowest.seconds),
                seconds(larger.seconds),
                larger.memory()
            );
        }
        Ok(())
    }

    /// The times here are less that of a process that counts K4.
    fn forced_edges(&self) -> Result<()> {
        let (peers, sandbox) = (self.peers, &self.peers.sandbox);
        let time_both = |file: &str| {
            sandbox.time_in_turn([
                &peers.nauty(&format!("cubhamg -c {file}")),
                &peers.tait(&format!("count --what cycles {file}")),
            ])
        };
        let starts = time_both(&sandbox.shuffled("k4")?)?;
        heading(
            "Random cubic graphs with subdivided edges, start-up aside",
            &["vertices", "subdivided", "`cubhamg -c`", "`tait`", "ratio", "engine"],
        );
        for (vertices, count) in [(100, 5), (140, 25), (180, 40), (180, 59), (230, 64), (260, 70)] {
            let edges = families::subdivided(&self.random_cubic(vertices)?, count);
            let [peer, ours] = time_both(&self.write("subdivided", &edges)?)?;
            ensure!(ours.counts() == [total_cycles(&peer)?], "the cycles differ: {}", ours.stdout);
            let [theirs, own] = [(&peer, &starts[0]), (&ours, &starts[1])]
                .map(|(run, start)| (run.seconds - start.seconds).max(0.0));
            row!(
                vertices,
                count,
                seconds(theirs),
                seconds(own),
                format!("{:.1}", theirs / own),
                ours.engines()
            );
        }
        Ok(())
    }

    fn single_counts(&self) -> Result<()> {
        let (peers, sandbox) = (self.peers, &self.peers.sandbox);
        heading("Other counts", &["graph", "count", "time", "in Y", "outside its tasks", "memory"]);
        let report = |name: &str, what: &str, run: &Timed| {
            let planning = 1.0 - run.stat("time in tasks")? / run.seconds;
            row!(
                name,
                what,
                seconds(run.seconds),
                self.in_y(run.seconds),
                format!("{:.0}%", 100.0 * planning),
                run.memory()
            );
            anyhow::Ok(())
        };
        let plain = sandbox.shuffled("random-120")?;
        let truncated =
            self.write("trunc-120", &families::truncated(&self.read(&sandbox.path(&plain))?)?)?;
        let runs = sandbox.time_in_turn([
            &peers.tait(&format!("count {plain}")),
            &peers.tait(&format!("count {truncated}")),
        ])?;
        for (name, run) in ["random-120", "trunc-120"].into_iter().zip(&runs) {
            run.check("random-120", &["colorings", "cycles"])?;
            report(name, "colorings and cycles", run)?;
        }
        let matchings = |name, edges| {
            self.time(&format!("count --what matchings {}", self.write(name, &edges)?))
        };
        report("c2000", "matchings", &matchings("c2000", families::fullerene(10))?)?;
        let run = matchings("benzenoid-30", families::benzenoid(30))?;
        ensure!(
            run.counts() == [plane_partitions(30).to_string()],
            "the benzenoid's count is not MacMahon's"
        );
        report("benzenoid-30", "matchings", &run)?;
        for (folder, number) in peers
            .args
            .fhcp
            .iter()
            .flat_map(|folder| [703, 989, 1001].map(|number| (folder, number)))
        {
            let graph = self.read(&folder.join(format!("{number}.s6")))?;
            let run = self.time(&format!(
                "count --what cycles {}",
                self.write("fhcp", &families::edges_of(&graph))?
            ))?;
            ensure!(run.counts() == ["1"], "FHCP {number} has one cycle");
            report(&format!("FHCP {number}"), "cycles", &run)?;
        }
        Ok(())
    }
}

/// MacMahon's formula for the plane partitions in a cube.
fn plane_partitions(side: u32) -> BigUint {
    let hooks = || (1..=side).flat_map(|i| (1..=side).map(move |j| i + j - 1));
    hooks().map(|hook| BigUint::from(hook + side)).product::<BigUint>()
        / hooks().map(BigUint::from).product::<BigUint>()
}
