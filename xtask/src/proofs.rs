//! Giving `tait`'s proofs to a checker that others wrote: `dratify`, from PyPI, or else drat-trim.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::sandbox::{Sandbox, heading, row, seconds};

#[derive(clap::Args)]
pub struct Args {
    /// The checker drat-trim [default: dratify, which is installed from PyPI into a scratch folder]
    #[arg(long, value_name = "PATH")]
    drat_trim: Option<PathBuf>,
    /// One more graph, which has no Petersen coloring
    #[arg(long, value_name = "FILE")]
    no_petersen: Option<PathBuf>,
}

/// What a graph lacks, and its name.
const CASES: &[(&str, &str)] = &[
    ("coloring", "petersen"),
    ("coloring", "szekeres"),
    ("coloring", "flower:51"),
    ("cycle", "petersen"),
    ("cycle", "tutte"),
    ("cycle", "szekeres"),
    ("cycle", "horton"),
    ("cycle", "flower:9"),
    ("coloring --palette edge:3", "goldberg:7"),
    ("coloring --palette cover:4", "petersen"),
    ("coloring --palette cdc:4", "flower:5"),
    ("coloring --palette normal:4", "petersen"),
    ("coloring --palette flow:9/2", "petersen"),
    ("coloring --palette circular:7/2", "petersen"),
];

/// A Python program that ends with status 0 just if the files `1.cnf` and `1.drat` are a proof.
const CHECK: &str = "import dratify, sys
formula = dratify.parse_dimacs(open('1.cnf').read())
sys.exit(not dratify.check_proof(formula, open('1.drat').read()).ok)
";

pub fn run(args: &Args) -> Result<()> {
    let sandbox = Sandbox::new()?;
    let (checker, outside) = match &args.drat_trim {
        Some(path) => ("`drat-trim`", format!("{} 1.cnf 1.drat", path.canonicalize()?.display())),
        None => ("`dratify`", install_dratify(&sandbox)?),
    };
    heading("Proofs", &["graph", "has no", "proof", "`find --proof`", "`verify`", checker]);
    for (kind, graph) in CASES {
        check(&sandbox, kind, &format!("--graph {graph}"), &outside)?;
    }
    if let Some(path) = &args.no_petersen {
        fs::copy(path, sandbox.path("no-petersen"))?;
        check(&sandbox, "coloring --palette petersen", "no-petersen", &outside)?;
    }
    Ok(())
}

/// Returns the command that runs it.
fn install_dratify(sandbox: &Sandbox) -> Result<String> {
    sandbox.time("python3 -m venv venv")?;
    let python = sandbox.path("venv/bin/python").display().to_string();
    sandbox.time(&format!("{python} -m pip install --quiet dratify"))?;
    fs::write(sandbox.path("check.py"), CHECK)?;
    Ok(format!("{python} check.py"))
}

/// `verify` and the `outside` command must both accept the proof for the graph that `input` names.
fn check(sandbox: &Sandbox, kind: &str, input: &str, outside: &str) -> Result<()> {
    let graph = input.trim_start_matches("--graph ");
    let written = sandbox.time(&format!("tait find {kind} {input} --proof ."))?;
    let verified = sandbox.time(&format!("tait verify {kind} {input} --proof ."))?;
    ensure!(verified.stdout == "1 proofs verified\n", "{graph} has no proof");
    let checked = sandbox.time(outside)?;
    let bytes = fs::metadata(sandbox.path("1.drat"))?.len();
    let [written, verified, checked] = [written, verified, checked].map(|run| seconds(run.seconds));
    row!(graph, kind, format!("{:.1} kB", bytes as f64 / 1e3), written, verified, checked);
    fs::write(sandbox.path("1.drat"), "0\n")?;
    ensure!(sandbox.time(outside).is_err(), "the checker takes a proof with no steps");
    Ok(())
}
