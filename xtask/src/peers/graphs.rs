//! Single graphs.

use anyhow::{Context, Result, ensure};
use tait_core::Simd;

use super::Peers;
use crate::sandbox::{Timed, heading, row, seconds};

/// Cages and random graphs, on which few states merge. `cubhamg` is slow on the last three.
const WIDE: [&str; 6] =
    ["random-100", "foster", "biggs-smith", "balaban-11", "ljubljana", "random-120"];

/// The number of cycles that `cubhamg -c` reported, over all graphs.
pub fn total_cycles(run: &Timed) -> Result<&str> {
    let after = run.stderr.split_once("total cycles=").context("cubhamg printed no total")?.1;
    Ok(after.split(';').next().unwrap_or_default())
}

/// Cycles are counted with each set of instructions that the processor has.
pub fn wide(peers: &Peers) -> Result<()> {
    let sets = Vec::from_iter(Simd::ALL[1..].iter().filter(|simd| simd.resolve().is_ok()));
    let mut columns = vec!["graph", "`cubhamg -c`", "cycles"];
    columns.extend(sets.iter().map(|simd| simd.name()));
    columns.extend(["colorings", "both against the slower"]);
    heading("Wide graphs", &columns);
    let names = &WIDE[..if peers.args.quick { 3 } else { WIDE.len() }];
    let mut means = vec![1.0; sets.len()];
    for name in names {
        let file = peers.sandbox.shuffled(name)?;
        let count = |options: &str| format!("tait count {file} -j1 {options}");
        let [peer, cycles, colorings, both] = peers.sandbox.time_in_turn([
            &peers.nauty(&format!("cubhamg -c {file}")),
            &count("--what cycles"),
            &count("--what colorings"),
            &count("--what colorings,cycles"),
        ])?;
        colorings.check(name, &["colorings"])?;
        both.check(name, &["colorings", "cycles"])?;
        let mut ratios = Vec::new();
        for (simd, mean) in sets.iter().zip(&mut means) {
            let [run] =
                peers.sandbox.time_in_turn([&count(&format!("--what cycles --simd {simd}"))])?;
            ensure!(run.counts() == [total_cycles(&peer)?], "the cycles of {name}: {}", run.stdout);
            *mean *= (peer.seconds / run.seconds).powf(1.0 / names.len() as f64);
            ratios.push(format!("{:.0}", peer.seconds / run.seconds));
        }
        let together = format!("{:.2}", both.seconds / cycles.seconds.max(colorings.seconds));
        let [peer, cycles, colorings] = [peer, cycles, colorings].map(|run| seconds(run.seconds));
        row!(name, peer, cycles, ratios.join(" | "), colorings, together);
    }
    let means = Vec::from_iter(means.iter().map(|mean| format!("{mean:.0}")));
    row!("geometric mean", "", "", means.join(" | "), "", "");
    Ok(())
}

pub fn jobs(peers: &Peers) -> Result<()> {
    let sandbox = &peers.sandbox;
    for name in [
        "biggs-smith",
        "horton",
        "foster",
        "c80",
        "c180",
        "c240",
        "ljubljana",
        "flower-51",
        "gp-101-2",
        "gp-200-3",
    ] {
        sandbox.shuffled(name)?;
    }
    for order in [10_000, 100_000] {
        sandbox.time(&peers.nauty(&format!("genrang -q -r3 -S1 {order} 1 random-{order}.s6")))?;
    }
    heading("Against another command", &["`tait`", "time", "other", "its time", "ratio"]);
    let count = |job: &str| peers.tait(&format!("count --what cycles {job}"));
    for (job, other) in [
        ("count horton.s6", peers.nauty("cubhamg -c horton.s6")),
        ("list cycles foster.s6 -o /dev/null", peers.nauty("cubhamg -c foster.s6")),
        ("find cycle random-10000.s6", peers.nauty("cubhamg -V random-10000.s6")),
        ("count --per-edge c80.s6", count("c80.s6")),
        ("count --per-edge gp-200-3.s6", count("gp-200-3.s6")),
    ] {
        let [ours, theirs] = sandbox.time_in_turn([&peers.tait(job), &other])?;
        check(job, &ours)?;
        let other =
            other.trim_start_matches(peers.prefix).split(" --stats").next().unwrap_or_default();
        row!(
            format!("`{job}`"),
            seconds(ours.seconds),
            format!("`{other}`"),
            seconds(theirs.seconds),
            format!("{:.2}", theirs.seconds / ours.seconds)
        );
    }
    let [yardstick] = sandbox.time_in_turn([&peers.nauty("cubhamg -c biggs-smith.s6")])?;
    heading(
        &format!(
            "Against Y = {}, the time of `cubhamg -c` on biggs-smith",
            seconds(yardstick.seconds)
        ),
        &["`tait`", "time", "in Y", "memory"],
    );
    for job in [
        "count --what cycles c180.s6",
        "count --what colorings c180.s6",
        "count --what cycles c240.s6",
        "count c180.s6 --memory 128M",
        "count ljubljana.s6 --memory 32M",
        "count -g gp:500,2",
        "count -g gp:5000,2",
        "list colorings -g horton -j2 -o /dev/null",
        "list cycles c180.s6 --limit 1",
        "sample cycles -n 1000 gp-200-3.s6",
        "find cycle random-100000.s6",
        "find coloring random-100000.s6",
        "find cycle flower-51.s6",
        "find coloring flower-51.s6",
        "find cycle gp-101-2.s6",
    ] {
        let [run] = sandbox.time_in_turn([&peers.tait(job)])?;
        check(job, &run)?;
        row!(
            format!("`{job}`"),
            seconds(run.seconds),
            format!("{:.3}", run.seconds / yardstick.seconds),
            run.memory()
        );
    }
    Ok(())
}

/// Holds a plain count to the table, and a `find` to what is known of its graph.
fn check(job: &str, run: &Timed) -> Result<()> {
    let Some(name) = job.split(' ').find_map(|word| word.strip_suffix(".s6")) else {
        return Ok(());
    };
    if job.starts_with("find") {
        ensure!((run.stdout == "1\tnone\n") != name.starts_with("random"), "`{job}` is wrong");
    } else if let Some(kinds) =
        run.stdout.strip_prefix("graph\tvertices\t").and_then(|rest| rest.lines().next())
    {
        run.check(name, &kinds.split('\t').collect::<Vec<_>>())?;
    }
    Ok(())
}

pub fn threads(peers: &Peers) -> Result<()> {
    heading("A second thread", &["`tait`", "1 thread", "2 threads", "ratio"]);
    for name in ["tutte-12", "random-140", "c180", "c240"] {
        peers.sandbox.shuffled(name)?;
    }
    let jobs = [
        "count c180.s6",
        "count -g gp:4000,5",
        "count --what cycles tutte-12.s6",
        "count random-140.s6",
        "count --what cycles c240.s6",
    ];
    for job in &jobs[..if peers.args.quick { 2 } else { jobs.len() }] {
        let [one, two] =
            peers.sandbox.time_in_turn([&peers.tait(job), &peers.tait(&format!("{job} -j2"))])?;
        ensure!(one.stdout == two.stdout, "`{job}` depends on the threads");
        check(job, &two)?;
        row!(
            format!("`{job}`"),
            seconds(one.seconds),
            seconds(two.seconds),
            format!("{:.2}", one.seconds / two.seconds)
        );
    }
    Ok(())
}
