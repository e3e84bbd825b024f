//! The table of the checks of palettes.

use rand::Rng;

use super::super::Random;
use super::super::checks::solutions::FEW;
use super::super::shell::{Failure, Shell};
use super::cases::{Case, Goal};
use super::job::Job;
use super::model::Model;
use super::{colorings, counts};

pub struct Check {
    pub name: &'static str,
    pub run: fn(&Job, &mut Shell) -> Result<(), Failure>,
    pub engines: &'static [&'static str],
    /// A light check gets only some of the graphs, and one of its goals.
    is_light: bool,
    /// A palette without weights gets only the first.
    goals: &'static [Goal],
    /// Leaves out the graphs for which it would take too long.
    select: fn(&mut Vec<&Case>, &Job),
}

const GRAPHS_IF_LIGHT: usize = 30;
/// On a larger graph, a search can take long to show that there is nothing better, or nothing at all.
const SEARCH_VERTICES: usize = 14;
/// With more colors than this, each step of a search is slow, and it gets only a few graphs.
const MANY_COLORS: usize = 40;
const GRAPHS_FOR_MANY_COLORS: usize = 5;

const COUNTERS: &[&str] = &["auto", "sweep", "backtrack"];
const FINDERS: &[&str] = &["auto", "sweep", "backtrack", "sat"];
const LISTERS: &[&str] = &["auto", "race", "sweep", "backtrack", "sat"];

pub const CHECKS: &[Check] = &[
    Check::new("palette-count", counts::by_graph, COUNTERS).on(countable),
    Check::new("palette-count-shards", counts::shards, COUNTERS).on(one_countable).light(),
    Check::new("palette-by-weight", counts::by_weight, COUNTERS).on(countable).without_optimum(),
    Check::new("palette-weight-shards", counts::shards_by_weight, COUNTERS)
        .on(one_countable)
        .without_optimum()
        .light(),
    Check::new("palette-filter", counts::filter, FINDERS).without_optimum().light(),
    Check::new("palette-list", colorings::list, LISTERS).on(short_lists),
    Check::new("palette-list-limit", colorings::list_with_limit, LISTERS).light(),
    Check::new("palette-list-shards", colorings::shards, COUNTERS).on(short_lists).light(),
    Check::new("palette-find", colorings::find, FINDERS),
    Check::new("palette-sample", colorings::sample, COUNTERS).on(countable),
    Check::new("palette-sample-all", colorings::sample_all, COUNTERS).on(few_colorings).light(),
    Check::new("palette-json", colorings::json, &["auto"]).light(),
    Check::new("palette-verify", colorings::verify, &["auto"]).without_optimum().light(),
    Check::new("palette-proof", colorings::proofs, &["auto"]).on(provable).without_optimum(),
];

impl Check {
    const fn new(
        name: &'static str,
        run: fn(&Job, &mut Shell) -> Result<(), Failure>,
        engines: &'static [&'static str],
    ) -> Self {
        let goals = &[Goal::All, Goal::Lightest, Goal::Heaviest];
        Self { name, run, engines, is_light: false, goals, select: |_, _| {} }
    }

    /// The goals that it gets with this palette.
    pub fn goals(&self, model: &Model, random: &mut Random) -> &'static [Goal] {
        let goals = if model.has_weights() { self.goals } else { &self.goals[..1] };
        if self.is_light { &goals[random.random_range(..goals.len())..][..1] } else { goals }
    }

    /// The graphs that it gets in this job.
    pub fn choose<'a>(&self, cases: &'a [Case<'a>], job: &Job) -> Vec<&'a Case<'a>> {
        let is_quick = |case: &&Case| !job.is_search() || case.graph.vertices <= SEARCH_VERTICES;
        let mut chosen = Vec::from_iter(cases.iter().filter(is_quick));
        (self.select)(&mut chosen, job);
        if job.is_search() && job.model.color_count() > MANY_COLORS {
            chosen.truncate(GRAPHS_FOR_MANY_COLORS);
        } else if self.is_light {
            chosen.truncate(GRAPHS_IF_LIGHT);
        }
        chosen
    }

    const fn light(self) -> Self {
        Self { is_light: true, ..self }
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
        within(100_000, cases, job);
    }
}

/// Keeps one graph of the most edges, with a coloring if any has one.
fn one_countable(cases: &mut Vec<&Case>, job: &Job) {
    countable(cases, job);
    let best = cases.iter().max_by_key(|case| (case.count(job.goal) > 0, case.graph.edges.len()));
    *cases = Vec::from_iter(best.copied());
}

fn short_lists(cases: &mut Vec<&Case>, job: &Job) {
    within(if job.engine.name == "sat" { 1500 } else { 20_000 }, cases, job);
}

fn few_colorings(cases: &mut Vec<&Case>, job: &Job) {
    cases.retain(|case| (2..=FEW).contains(&case.count(job.goal)));
    cases.truncate(10);
}

/// A proof is long for a large graph.
fn provable(cases: &mut Vec<&Case>, job: &Job) {
    cases.retain(|case| case.count(job.goal) == 0 && case.graph.vertices <= 12);
}
