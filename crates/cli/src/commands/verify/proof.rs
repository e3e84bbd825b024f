//! Reading a formula and its refutation, and handing each clause to the checkers.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::{Path, PathBuf};

use tait_parallel::Error;

use super::clauses::{Clause, TextReader, check_binary, is_binary};
use super::drat::DratChecker;
use super::formula::FormulaChecker;
use super::lines::{Verdict, check_lines};
use crate::commands::proof_folder::name;

/// The bytes of a refutation from which it is told whether it is binary.
const SAMPLE_BYTES: usize = 1 << 16;

pub fn check([formula, refutation]: &[PathBuf; 2], mut rules: FormulaChecker) -> Verdict {
    let mut checker = DratChecker::default();
    match with_file(formula, |file, name| check_formula(file, name, &mut rules, &mut checker))? {
        Ok(()) => with_file(refutation, |file, name| check_refutation(file, name, &mut checker)),
        fault => Ok(fault),
    }
}

/// Checks each clause against the graph, and gives it to `checker`.
fn check_formula(
    file: impl BufRead,
    name: &str,
    rules: &mut FormulaChecker,
    checker: &mut DratChecker,
) -> Verdict {
    let (mut reader, mut stated, mut clauses) = (TextReader::default(), None, 0u64);
    // The vertices of each set, by the number of the first clause that is about its cut.
    let mut sets = HashMap::<u64, Vec<_>>::new();
    let mut check_line = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["c", "set", clause, ref words @ ..] => {
            let clause = clause.parse().map_err(|_| "expected the number of a clause")?;
            rules.vertices(words).map(|vertices| sets.entry(clause).or_default().extend(vertices))
        }
        // Release 1.1 named each set just before its clauses.
        ["c", "cut", ref words @ ..] => rules.name_set(rules.vertices(words)?),
        ["c", ref words @ ..] if stated.is_none() => rules.read_comment(words),
        [] | ["c", ..] => Ok(()),
        ["p", "cnf", variables, count] if stated.is_none() => {
            stated = Some(count.parse().map_err(|_| "the header has no number of clauses")?);
            match variables.parse() == Ok(rules.variables()) {
                true => Ok(()),
                false => Err(format!(
                    "a formula for this graph has {} variables; if it is for a palette, check that verify has the same one",
                    rules.variables()
                )),
            }
        }
        _ if stated.is_none() => Err("expected the header `p cnf VARIABLES CLAUSES`".into()),
        _ => reader.read(line, |clause| {
            clauses += 1;
            if let Some(set) = sets.remove(&clauses) {
                rules.name_set(set)?;
            }
            if clause.is_deletion || !rules.allows(&clause.literals) {
                return Err("this clause does not follow from the graph".into());
            }
            checker.assume(&clause.literals);
            Ok(())
        }),
    };
    let verdict = check_lines(file, name, |line, _| Ok(check_line(line)))?;
    if verdict.is_ok() && (stated != Some(clauses) || reader.is_within_clause()) {
        return Ok(Err(format!("{name}: its clauses are not as many as a header says")));
    }
    Ok(verdict)
}

/// A solver need not write the empty clause, if unit propagation finds it.
fn check_refutation(mut file: impl BufRead, name: &str, checker: &mut DratChecker) -> Verdict {
    let mut take = |clause: &Clause| {
        if clause.is_deletion {
            checker.delete(&clause.literals);
        } else if !checker.derive(&clause.literals) {
            return Err("this clause does not follow from those before it".into());
        }
        Ok(())
    };
    let mut reader = TextReader::default();
    let verdict = match is_binary(file.fill_buf().map_err(Error::io(format_args!("read {name}")))?)
    {
        true => check_binary(file, name, take)?,
        false => check_lines(file, name, |line, _| match line.trim_start().starts_with('c') {
            true => Ok(Ok(())),
            false => Ok(reader.read(line, &mut take)),
        })?,
    };
    if verdict.is_ok() && !checker.is_refuted() {
        return Ok(Err(format!("{name}: it ends before the empty clause")));
    }
    Ok(verdict)
}

/// A file that is missing is a fault of the proof.
fn with_file(path: &Path, check: impl FnOnce(BufReader<File>, &str) -> Verdict) -> Verdict {
    let name = name(path);
    match File::open(path) {
        Ok(file) => check(BufReader::with_capacity(SAMPLE_BYTES, file), &name),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Err(format!("{name} is missing"))),
        Err(error) => Err(Error::io(format_args!("read {name}"))(error)),
    }
}
