//! Building for 64-bit ARM, and running the kernels' tests and the known answers under QEMU.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::sandbox::{known, root};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const EMULATOR: &str = "qemu-aarch64";
/// Larger graphs take too long in an emulator.
const MOST_VERTICES: u32 = 102;

const SET_UP: &str = "it needs qemu-user, gcc-aarch64-linux-gnu and a Rust library for ARM; \
                      docs/architecture.md says how to get them";

pub fn run() -> Result<()> {
    Command::new(EMULATOR).arg("--version").output().context(SET_UP)?;
    cargo("test -p tait-core --lib")?;
    cargo("build -p tait")?;
    let table = known("counts.tsv")?;
    let column =
        |name: &str| table[0].iter().position(|column| column == name).context("no column");
    let (mut checked, vertices) = (0, column("vertices")?);
    for row in
        table[1..].iter().filter(|row| row[vertices].parse().is_ok_and(|n: u32| n <= MOST_VERTICES))
    {
        for kind in ["colorings", "cycles", "matchings"] {
            for engine in ["auto", "sweep"] {
                let printed = count(&row[0], kind, engine)?;
                let expected = format!("\t{}\n", row[column(kind)?]);
                ensure!(
                    printed.ends_with(&expected),
                    "{kind} of {} by {engine}: {printed}",
                    row[0]
                );
                checked += 1;
            }
        }
    }
    println!("{checked} counts with --simd neon are the known ones");
    Ok(())
}

fn cargo(line: &str) -> Result<()> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root()).args(line.split(' '));
    cargo.args(["--target", TARGET, "--target-dir", "target/arm"]);
    cargo.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc");
    cargo.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", EMULATOR);
    cargo.envs(std::env::var_os("ARM_RUSTC").map(|rustc| ("RUSTC", rustc)));
    ensure!(cargo.status()?.success(), "`cargo {line}` failed; {SET_UP}");
    Ok(())
}

fn count(graph: &str, kind: &str, engine: &str) -> Result<String> {
    let mut tait = Command::new(EMULATOR);
    tait.current_dir(root()).arg(format!("target/arm/{TARGET}/debug/tait"));
    tait.args(["count", "--simd", "neon", "--what", kind, "--engine", engine]);
    let output = tait.arg(format!("tests/data/graphs/{graph}.s6")).output()?;
    Ok(String::from_utf8([output.stdout, output.stderr].concat())?)
}
