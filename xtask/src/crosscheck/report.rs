//! What was checked, and what disagreed.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::cases::Case;
use super::check_names;
use super::engines::{ENGINES, Engine};
use super::kinds::Kind;
use super::shell::{Failure, Shell};

#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    /// The labelled graphs of each family.
    pub graphs: BTreeMap<String, usize>,
    /// The right answers, one for each graph of a stream, by names such as `list by sweep`.
    pub answers: BTreeMap<String, usize>,
    pub refusals: usize,
    /// Each says what was wrong, and has a script that shows it again.
    pub disagreements: Vec<String>,
    streams: usize,
    pub(super) counts_by_brute_force: usize,
    counts_by_engine: usize,
}

fn key(check: &str, engine: &str) -> String {
    format!("{check} by {engine}")
}

impl Report {
    /// How many right answers an engine gave in a check.
    pub fn answers_to(&self, check: &str, engine: &str) -> usize {
        self.answers.get(&key(check, engine)).copied().unwrap_or(0)
    }

    pub(super) fn add_pass(&mut self, check: &str, engine: &Engine, graphs: usize) {
        *self.answers.entry(key(check, engine.name)).or_default() += graphs;
        self.streams += 1;
    }

    pub(super) fn add_references(&mut self, cases: &[Case], kinds: &[&Kind]) {
        for kind in kinds {
            for case in cases.iter().filter(|case| case.is_asked(kind)) {
                match case.is_by_brute_force(kind) {
                    true => self.counts_by_brute_force += 1,
                    false => self.counts_by_engine += 1,
                }
            }
        }
    }

    pub(super) fn add_disagreement(&mut self, title: &str, failure: Failure, shell: Shell) {
        let (Failure::Refused(fault) | Failure::Wrong(fault)) = failure;
        let script = shell.into_script().join("\n    ");
        self.disagreements.push(format!("DISAGREEMENT in {title}\n  {fault}\n    {script}"));
    }

    pub(super) fn absorb(&mut self, other: Self) {
        for (family, graphs) in other.graphs {
            *self.graphs.entry(family).or_default() += graphs;
        }
        for (names, answers) in other.answers {
            *self.answers.entry(names).or_default() += answers;
        }
        self.refusals += other.refusals;
        self.disagreements.extend(other.disagreements);
        self.streams += other.streams;
        self.counts_by_brute_force += other.counts_by_brute_force;
        self.counts_by_engine += other.counts_by_engine;
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (family, graphs) in &self.graphs {
            writeln!(f, "{family:22}{graphs:10} graphs")?;
        }
        write!(f, "\n{:22}", "right answers")?;
        ENGINES.iter().try_for_each(|engine| write!(f, "{:>10}", engine.name))?;
        for check in check_names() {
            write!(f, "\n{check:22}")?;
            for engine in ENGINES {
                write!(f, "{:10}", self.answers_to(check, engine.name))?;
            }
        }
        writeln!(f, "\n")?;
        for (what, number) in [
            ("counts known by brute force", self.counts_by_brute_force),
            ("counts known only by an engine", self.counts_by_engine),
            ("streams answered rightly", self.streams),
            ("refusals that the manual allows", self.refusals),
            ("disagreements", self.disagreements.len()),
        ] {
            writeln!(f, "{what}: {number}")?;
        }
        Ok(())
    }
}
