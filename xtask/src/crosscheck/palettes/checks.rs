//! The table of the checks of palettes.

use super::super::checks::solutions::FEW;
use super::super::shell::{Failure, Shell};
use super::cases::{Case, Goal};
use super::job::Job;
use super::{colorings, counts};

pub struct Check {
    pub name: &'static str,
    pub run: fn(&Job, &mut Shell) -> Result<(), Failure>,
    pub engines: &'static [&'static str],
    /// A palette without weights gets only the first.
    pub goals: &'static [Goal],
    /// Leaves out the graphs for which it would take too long.
    pub select: fn(&mut Vec<&Case>, &Job),
}

const COUNTERS: &[&str] = &["auto", "sweep", "backtrack"];
const FINDERS: &[&str] = &["auto", "sweep", "backtrack", "sat"];
const LISTERS: &[&str] = &["auto", "race", "sweep", "backtrack", "sat"];

pub const CHECKS: &[Check] = &[
    Check::new("palette-count", counts::by_graph, COUNTERS).on(countable),
    Check::new("palette-count-shards", counts::shards, COUNTERS).on(one_countable),
    Check::new("palette-by-weight", counts::by_weight, COUNTERS).on(countable).without_optimum(),
    Check::new("palette-weight-shards", counts::shards_by_weight, COUNTERS)
        .on(one_countable)
        .without_optimum(),
    Check::new("palette-filter", counts::filter, FINDERS).without_optimum(),
    Check::new("palette-list", colorings::list, LISTERS).on(short_lists),
    Check::new("palette-list-limit", colorings::list_with_limit, LISTERS),
    Check::new("palette-list-shards", colorings::shards, COUNTERS).on(short_lists),
    Check::new("palette-find", colorings::find, FINDERS),
    Check::new("palette-sample", colorings::sample, COUNTERS).on(countable),
    Check::new("palette-sample-all", colorings::sample_all, COUNTERS).on(few_colorings),
    Check::new("palette-json", colorings::json, &["auto"]),
    Check::new("palette-verify", colorings::verify, &["auto"]).without_optimum(),
    Check::new("palette-proof", colorings::proofs, &["auto"]).on(provable).without_optimum(),
];

impl Check {
    const fn new(
        name: &'static str,
        run: fn(&Job, &mut Shell) -> Result<(), Failure>,
        engines: &'static [&'static str],
    ) -> Self {
        let goals = &[Goal::All, Goal::Lightest, Goal::Heaviest];
        Self { name, run, engines, goals, select: |_, _| {} }
    }

    const fn on(self, select: fn(&mut Vec<&Case>, &Job)) -> Self {
        Self { select, ..self }
    }

    const fn without_optimum(self) -> Self {
        Self { goals: &[Goal::All], ..self }
    }
}

/// Keeps graphs while their colorings add up to no more than `total`.
fn within(mut total: u128, cases: &mut Vec<&Case>, job: &Job) {
    cases.retain(|case| total.checked_sub(case.count(job.goal)).map(|left| total = left).is_some());
}

fn countable(cases: &mut Vec<&Case>, job: &Job) {
    if job.is_search() {
        within(1_000_000, cases, job);
    }
}

/// Keeps one graph of the most edges, with a coloring if any has one.
fn one_countable(cases: &mut Vec<&Case>, job: &Job) {
    countable(cases, job);
    let best = cases.iter().max_by_key(|case| (case.count(job.goal) > 0, case.graph.edges.len()));
    *cases = Vec::from_iter(best.copied());
}

fn short_lists(cases: &mut Vec<&Case>, job: &Job) {
    within(if job.engine.name == "sat" { 3000 } else { 30_000 }, cases, job);
}

fn few_colorings(cases: &mut Vec<&Case>, job: &Job) {
    cases.retain(|case| (2..=FEW).contains(&case.count(job.goal)));
    cases.truncate(10);
}

/// A proof is long for a large graph.
fn provable(cases: &mut Vec<&Case>, job: &Job) {
    cases.retain(|case| case.count(job.goal) == 0 && case.graph.vertices <= 12);
}
