//! The paper's benchmark: visit every coloring of Horton's graph, and settle its Tait cycles.

use anyhow::{Context, Result};
use tait_core::Simd;

use crate::sandbox::{Sandbox, heading, row, seconds};

/// What the paper reports, from a 3.4 GHz Pentium 4 and under labels that it does not give.
const PUBLISHED_STEPS: u64 = 5_447_930_319;
const PUBLISHED_SECONDS: f64 = 6336.0;

pub fn run(quick: bool) -> Result<()> {
    let sandbox = Sandbox::new()?;
    let (all, shuffled) =
        (std::thread::available_parallelism()?.get(), sandbox.shuffled("horton")?);
    let best = Simd::Auto.resolve()?;
    let mut rows = vec![("paper", best, 1, false), ("paper", best, all, false)];
    rows.retain(|_| !quick);
    for is_shuffled in [false, true] {
        rows.extend([1, all].map(|threads| ("search", best, threads, is_shuffled)));
    }
    let others = [Simd::Avx2, Simd::Portable]
        .into_iter()
        .filter(|&simd| simd != best && simd.resolve().is_ok());
    rows.extend(others.flat_map(|simd| [1, all].map(|threads| ("search", simd, threads, false))));
    rows.push(("sweep", best, 1, true));
    rows.dedup();

    heading(
        "Horton's graph: 143,982,592 colorings, no Hamiltonian cycle",
        &[
            "engine",
            "labels",
            "threads",
            "soft vertices",
            "steps",
            "time",
            "memory",
            "against paper on 1",
            "against 1 thread",
        ],
    );
    row!(
        "as published",
        "unknown",
        1,
        "-",
        PUBLISHED_STEPS,
        seconds(PUBLISHED_SECONDS),
        "-",
        "-",
        "-"
    );
    let (mut baseline, mut alone) = (None, 0.0);
    for (engine, simd, threads, is_shuffled) in rows {
        let job = format!(
            "--engine {engine} --reduce none {}",
            if is_shuffled { &shuffled } else { "--graph horton" }
        );
        let plan: serde_json::Value =
            serde_json::from_str(&sandbox.time(&format!("tait plan --json {job}"))?.stdout)?;
        let [run] = sandbox.time_in_turn([&format!(
            "tait count {job} --threads {threads} --simd {simd} --stats"
        )])?;
        run.check("horton", &["colorings", "cycles"])?;
        baseline = baseline.or((engine == "paper").then_some(run.seconds));
        alone = if threads == 1 { run.seconds } else { alone };
        row!(
            if engine == "search" { format!("{engine}, {simd}") } else { engine.into() },
            if is_shuffled { "shuffled" } else { "built-in" },
            threads,
            plan["soft"].as_array().context("the plan has no soft vertices")?.len(),
            run.stat("steps")?,
            seconds(run.seconds),
            run.memory(),
            baseline.map_or("-".into(), |baseline| format!("{:.1}", baseline / run.seconds)),
            format!("{:.2}", alone / run.seconds),
        );
    }
    Ok(())
}
