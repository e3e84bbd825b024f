//! Giving `tait`'s proofs to a checker that others wrote: `dratify`, from PyPI.

use std::fs;

use anyhow::{Result, ensure};

use crate::sandbox::{Sandbox, heading, row, seconds};

const CASES: &[(&str, &str)] = &[
    ("coloring", "petersen"),
    ("coloring", "szekeres"),
    ("coloring", "flower:51"),
    ("cycle", "petersen"),
    ("cycle", "tutte"),
    ("cycle", "szekeres"),
    ("cycle", "horton"),
    ("cycle", "flower:9"),
];

/// A Python program that ends with status 0 just if the files `1.cnf` and `1.drat` are a proof.
const CHECK: &str = "import dratify, sys
formula = dratify.parse_dimacs(open('1.cnf').read())
sys.exit(not dratify.check_proof(formula, open('1.drat').read()).ok)
";

pub fn run() -> Result<()> {
    let sandbox = Sandbox::new()?;
    sandbox.time("python3 -m venv venv")?;
    let python = sandbox.path("venv/bin/python").display().to_string();
    sandbox.time(&format!("{python} -m pip install --quiet dratify"))?;
    fs::write(sandbox.path("check.py"), CHECK)?;
    let outside = format!("{python} check.py");
    heading("Proofs", &["graph", "has no", "proof", "`find --proof`", "`verify`", "`dratify`"]);
    for (kind, graph) in CASES {
        let written = sandbox.time(&format!("tait find {kind} --graph {graph} --proof ."))?;
        let verified = sandbox.time(&format!("tait verify {kind} --graph {graph} --proof ."))?;
        ensure!(verified.stdout == "1 proofs verified\n", "{graph} has no proof");
        let checked = sandbox.time(&outside)?;
        let bytes = fs::metadata(sandbox.path("1.drat"))?.len();
        let [written, verified, checked] =
            [written, verified, checked].map(|run| seconds(run.seconds));
        row!(graph, kind, format!("{:.1} kB", bytes as f64 / 1e3), written, verified, checked);
        fs::write(sandbox.path("1.drat"), "0\n")?;
        ensure!(sandbox.time(&outside).is_err(), "dratify takes a proof with no steps");
    }
    Ok(())
}
