//! Reading a formula and its refutation, and handing each line to the checkers.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use tait_parallel::Error;

use super::drat::{DratChecker, Literal};
use super::formula::FormulaChecker;
use super::lines::{Verdict, check_lines};
use crate::commands::proof_folder::name;

pub fn check([formula, refutation]: &[PathBuf; 2], mut rules: FormulaChecker) -> Verdict {
    let (mut checker, mut stated, mut clauses) = (DratChecker::default(), None, 0u64);
    let mut reader = ClauseReader::default();
    let verdict =
        check_file(formula, |line| match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["c", "cut", ref vertices @ ..] => rules.name_set(vertices.iter().copied()),
            [] | ["c", ..] => Ok(()),
            ["p", "cnf", variables, count] if stated.is_none() => {
                stated =
                    Some(count.parse::<u64>().map_err(|_| "the header has no number of clauses")?);
                match variables.parse() == Ok(rules.variables()) {
                    true => Ok(()),
                    false => {
                        Err(format!("a formula for this graph has {} variables", rules.variables()))
                    }
                }
            }
            _ if stated.is_none() => Err("expected the header `p cnf VARIABLES CLAUSES`".into()),
            _ => reader.read(line, |clause, is_deletion| {
                if is_deletion || !rules.allows(clause) {
                    return Err("this clause does not follow from the graph".into());
                }
                clauses += 1;
                checker.assume(clause);
                Ok(())
            }),
        })?;
    if verdict.is_err() {
        return Ok(verdict);
    } else if stated != Some(clauses) || !reader.literals.is_empty() {
        return Ok(Err(format!("{}: its clauses are not as many as a header says", name(formula))));
    }
    let (mut reader, mut is_complete) = (ClauseReader::default(), false);
    let verdict = check_file(refutation, |line| match line.trim_start().starts_with('c') {
        true => Ok(()),
        false => reader.read(line, |clause, is_deletion| {
            if is_deletion {
                checker.delete(clause);
            } else if !checker.derive(clause) {
                return Err("this clause does not follow from those before it".into());
            }
            is_complete |= clause.is_empty() && !is_deletion;
            Ok(())
        }),
    })?;
    let cut_short = || format!("{}: it ends before the empty clause", name(refutation));
    Ok(verdict.and_then(|()| is_complete.then_some(()).ok_or_else(cut_short)))
}

/// A file that is missing is a fault of the proof.
fn check_file(path: &Path, mut check: impl FnMut(&str) -> Result<(), String>) -> Verdict {
    match File::open(path) {
        Ok(file) => check_lines(file, &name(path), |line, _| Ok(check(line))),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Ok(Err(format!("{} is missing", name(path))))
        }
        Err(error) => Err(Error::io(format_args!("read {}", name(path)))(error)),
    }
}

/// Gathers clauses, each of which ends with a 0, and may take any part of any lines.
#[derive(Default)]
struct ClauseReader {
    literals: Vec<Literal>,
    is_deletion: bool,
}

impl ClauseReader {
    fn read(
        &mut self,
        line: &str,
        mut take: impl FnMut(&[Literal], bool) -> Result<(), String>,
    ) -> Result<(), String> {
        for word in line.split_whitespace() {
            match word.parse() {
                Ok(0) => {
                    take(&self.literals, std::mem::take(&mut self.is_deletion))?;
                    self.literals.clear();
                }
                Ok(literal) => self.literals.push(literal),
                Err(_) if word == "d" && self.literals.is_empty() => self.is_deletion = true,
                Err(_) => {
                    let start = String::from_iter(word.chars().take(20));
                    return Err(format!("{start:?} is no literal; the file must be text"));
                }
            }
        }
        Ok(())
    }
}
