//! What it costs to divide a count among machines, and to save it as it goes.

use anyhow::{Result, ensure};

use crate::sandbox::{Sandbox, heading, row, seconds};

pub fn run(quick: bool) -> Result<()> {
    let sandbox = Sandbox::new()?;
    heading(
        "Shards of a count of cycles, each on one thread, without the time of planning",
        &[
            "graph",
            "engine",
            "shards",
            "whole",
            "mean shard",
            "slowest against mean",
            "all against whole",
        ],
    );
    let jobs = [("ljubljana", "auto", 64), ("horton", "search", 64), ("tutte-12", "auto", 1024)];
    for &(name, engine, shards) in &jobs[..if quick { 2 } else { 3 }] {
        let job = format!(
            "tait count --what cycles --engine {engine} --reduce none -j1 --stats {}",
            sandbox.shuffled(name)?
        );
        let whole = sandbox.time_in_turn([&job])?[0].stat("time in tasks")?;
        let (mut times, mut files) = (Vec::new(), String::new());
        for index in 0..shards {
            let file = format!("{name}.{index}");
            // The best of a few runs leaves out the machine's hiccups, which would pass for imbalance.
            let mut best = f64::INFINITY;
            for _ in 0..if shards < 100 { 3 } else { 1 } {
                _ = std::fs::remove_file(sandbox.path(&file));
                best = best.min(
                    sandbox
                        .time(&format!("{job} --shard {index}/{shards} --checkpoint {file}"))?
                        .stat("time in tasks")?,
                );
            }
            times.push(best);
            files += &format!(" {file}");
        }
        sandbox.time(&format!("tait merge{files}"))?.check(name, &["cycles"])?;
        let (all, slowest) = (times.iter().sum::<f64>(), times.iter().copied().fold(0.0, f64::max));
        let mean = all / f64::from(shards);
        row!(
            name,
            engine,
            shards,
            seconds(whole),
            seconds(mean),
            format!("{:.2}", slowest / mean),
            format!("{:.2}", all / whole)
        );
    }
    checkpoints(&sandbox)
}

/// The cost of a save is far below the noise of a run. So many saves are timed, and scaled.
fn checkpoints(sandbox: &Sandbox) -> Result<()> {
    const OFTEN: f64 = 0.1;
    const DEFAULT: f64 = 30.0;
    heading(
        "Checkpoints",
        &["count of cycles", "without", "with a save every 100 ms", "scaled to every 30 s"],
    );
    for name in ["tutte-12", "c240"] {
        let job = format!("tait count --what cycles {}", sandbox.shuffled(name)?);
        let saving = sandbox.time(&format!(
            "{job} --checkpoint {name}.saved --checkpoint-every {}ms",
            OFTEN * 1e3
        ))?;
        let plain = sandbox.time(&job)?;
        ensure!(saving.stdout == plain.stdout, "a checkpoint changed the count of {name}");
        let cost = (saving.seconds / plain.seconds - 1.0) * OFTEN / DEFAULT;
        row!(
            name,
            seconds(plain.seconds),
            seconds(saving.seconds),
            format!("{:.2}%", 100.0 * cost)
        );
    }
    Ok(())
}
