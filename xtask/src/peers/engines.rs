//! Whether `--engine auto` chooses well.

use anyhow::Result;

use super::Peers;
use crate::sandbox::{heading, known, row, seconds};

/// Smaller differences, in seconds, are lost in the start of a process.
const NOISE: f64 = 5e-3;

/// Every graph of the table is counted and checked. The rows are those on which `auto` is not at once.
pub fn run(peers: &Peers) -> Result<()> {
    heading(
        "`auto` against the best engine, for both counts",
        &["graph", "`auto`", "best other", "its time", "ratio"],
    );
    let mut worst: f64 = 1.0;
    for known in &known("counts.tsv")?[1..] {
        let name = &known[0];
        if peers.args.quick && ["tutte-12", "random-140", "c240"].contains(&name.as_str()) {
            continue;
        }
        let job = peers.tait(&format!("count {}", peers.sandbox.shuffled(name)?));
        let [auto] = peers.sandbox.time_in_turn([&job])?;
        auto.check(name, &["colorings", "cycles"])?;
        let mut best = ("none", f64::INFINITY);
        for engine in ["sweep", "search", "paper"] {
            // An engine that is much slower than `auto` is stopped, and has no time.
            let line = format!(
                "{job} --engine {engine} --timeout {:.0}ms",
                1000.0 * (3.0 * auto.seconds).min(best.1) + 20.0
            );
            if let Ok([run]) = peers.sandbox.time_in_turn([&line]) {
                run.check(name, &["colorings", "cycles"])?;
                best = if run.seconds < best.1 { (engine, run.seconds) } else { best };
            }
        }
        worst = worst.max(if auto.seconds - best.1 > NOISE { auto.seconds / best.1 } else { 1.0 });
        if auto.seconds > 2.0 * NOISE && best.1.is_finite() {
            row!(
                name,
                seconds(auto.seconds),
                best.0,
                seconds(best.1),
                format!("{:.2}", auto.seconds / best.1)
            );
        }
    }
    row!("worst, of differences over 5 ms", "", "", "", format!("{worst:.2}"));
    Ok(())
}
