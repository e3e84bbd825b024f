//! Whether `--engine auto` chooses well on the streams that generators write.

use std::fs;

use anyhow::{Result, ensure};

use super::Peers;
use crate::sandbox::{heading, row, seconds};

pub fn run(peers: &Peers) -> Result<()> {
    let sandbox = &peers.sandbox;
    heading(
        "`auto` against the best engine",
        &["stream", "count", "`auto`", "best other", "its time", "ratio"],
    );
    // A part `res/mod` keeps each stream to a few tenths of a second.
    for generator in [
        "plantri -d -g 13 0/2",
        "plantri -d -g -b 21",
        "plantri -d -g -b 24 0/64",
        "plantri -d -g -m4 16 0/4",
        "plantri -d -g -m5 24",
        "plantri -d -g -c2 12 0/4",
        "fullgen 60 code 1 stdout",
        "genrang -q -g -r3 -S1 30 20000",
        "genrang -q -g -r3 -S1 50 3000",
        "geng -q -c -D3 13",
    ] {
        let is_nauty = generator.starts_with("gen");
        let line = if is_nauty { peers.nauty(generator) } else { generator.into() };
        let Ok(made) = sandbox.command(&line).output() else {
            row!(format!("`{generator}`"), "not installed", "", "", "", "");
            continue;
        };
        ensure!(!made.stdout.is_empty(), "`{line}` wrote no graph");
        fs::write(sandbox.path("stream"), made.stdout)?;
        for what in ["colorings", "cycles"] {
            let job = peers.tait(&format!("count --what {what} stream"));
            let limit = 1000.0 * 2.0 * sandbox.time(&job)?.seconds;
            let mut best: Option<(f64, &str, f64, f64)> = None;
            for engine in ["sweep", "search", "backtrack"] {
                // An engine that refuses, or is much slower than `auto`, has no time.
                let other = format!("{job} --engine {engine}");
                if sandbox.time(&format!("{other} --timeout {limit:.0}ms")).is_ok() {
                    let [auto, other] = sandbox.time_in_turn([&job, &other])?;
                    ensure!(auto.stdout == other.stdout, "`{engine}` differs on `{generator}`");
                    let ratio = auto.seconds / other.seconds;
                    if best.is_none_or(|(worst, ..)| ratio > worst) {
                        best = Some((ratio, engine, auto.seconds, other.seconds));
                    }
                }
            }
            if let Some((ratio, engine, auto, other)) = best {
                row!(
                    format!("`{generator}`"),
                    what,
                    seconds(auto),
                    engine,
                    seconds(other),
                    format!("{ratio:.2}")
                );
            }
        }
    }
    Ok(())
}
