//! Finding one coloring, or showing that there is none.
//!
//! The search turns first to the edges near which it has failed most, and begins anew from there with a
//! growing budget. At its first node it tries only one way of each orbit of the palette's symmetries.

use super::descent::{Descent, Heuristic, Stop};
use super::domains::Domains;
use super::{Network, with_words};
use crate::Error;
use crate::engines::sweep::Context;
use crate::engines::witness::SearchResult;
use crate::palette::{ColorId, ColorSet};
use crate::random::Random;
use crate::solution::Marks;
use crate::tuning::consistency::{FIRST_STEPS_PER_NODE, RESTART_PERCENT, STEPS_BETWEEN_CHECKS};
use crate::weight::Cost;

/// A color for nearly every edge.
type Colors = Vec<Option<ColorId>>;

/// A search that can pause.
pub(crate) trait Finder {
    /// Searches on for about `steps`, for a coloring that costs at most `bound`. That is left in `marks`.
    fn run(
        &mut self,
        bound: Cost,
        steps: u64,
        marks: &mut Marks,
        context: &Context,
    ) -> Result<SearchResult, Error>;

    /// The steps so far.
    fn steps(&self) -> u64;

    /// From now on, most runs keep to one of these where they can, and begin at an edge that it leaves out.
    fn follow(&mut self, guides: Vec<Colors>);
}

pub(crate) fn finder<'a>(network: Network<'a>) -> Box<dyn Finder + 'a> {
    fn boxed<'a, const WORDS: usize>(network: Network<'a>) -> Box<dyn Finder + 'a> {
        Box::new(Restarts::<WORDS>::new(network))
    }
    with_words!(network.problem.palette, boxed(network))
}

struct Restarts<'a, const WORDS: usize> {
    domains: Domains<'a, WORDS>,
    descent: Descent,
    history: History<'a>,
    /// The bound that the domains have been reset for, and the steps that the next run gets.
    bound: Option<Cost>,
    budget: u64,
    run: Run,
    /// The runs take turns: one for each of these, and then one at random.
    guides: Vec<Colors>,
    runs: usize,
}

#[derive(Default)]
struct Run {
    /// Its first node, the way that this tries first, and how many orbits of its ways have been begun.
    root: usize,
    first_way: usize,
    orbits_begun: usize,
    is_descending: bool,
    /// The steps at which it ends.
    end: u64,
}

/// What guides the choices.
struct History<'a> {
    /// For each edge, one more than the conflicts at its ends.
    conflicts: Vec<f32>,
    /// `None` if this run chooses its colors at random.
    guide: Option<Colors>,
    /// What each color costs at a vertex, at least. It is empty if weights are ignored.
    costs: &'a [Cost],
    random: Random,
}

impl Heuristic for History<'_> {
    #[inline(always)]
    fn urgency(&self, edge: u32) -> f32 {
        self.conflicts[edge as usize]
    }

    /// The guide's color, or else the first of the cheapest. With no guide, it is one of those at random.
    #[inline(always)]
    fn color<const WORDS: usize>(&mut self, edge: u32, mut set: ColorSet<WORDS>) -> ColorId {
        if let Some(&Some(color)) = self.guide.as_ref().and_then(|guide| guide.get(edge as usize))
            && set.contains(color)
        {
            return color;
        } else if !self.costs.is_empty() {
            let cost = |color: ColorId| self.costs[usize::from(color)];
            let least = set.iter().map(cost).min();
            set = set.iter().filter(|&color| Some(cost(color)) == least).collect();
        }
        let skipped = if self.guide.is_some() { 0 } else { self.random.below(set.len() as usize) };
        set.iter().nth(skipped).unwrap_or(0)
    }

    #[inline(always)]
    fn note_conflict(&mut self, edges: [u32; 3]) {
        edges.into_iter().for_each(|edge| self.conflicts[edge as usize] += 1.0);
    }
}

impl<'a, const WORDS: usize> Restarts<'a, WORDS> {
    fn new(network: Network<'a>) -> Self {
        let (conflicts, costs) = (vec![1.0; network.ends.len()], network.problem.costs_at_a_vertex);
        let history = History { conflicts, guide: None, costs, random: Random(0) };
        let (descent, bound, budget, run, guides, runs) = Default::default();
        Self { domains: Domains::new(network), descent, history, bound, budget, run, guides, runs }
    }

    /// Begins a run at the node where the guide lacks most colors, or else at that with the most conflicts.
    fn restart(&mut self) {
        let (network, History { conflicts, guide, .. }) =
            (&self.domains.network, &mut self.history);
        *guide = self.guides.get(self.runs % (self.guides.len() + 1)).cloned();
        let guide = guide.as_deref().unwrap_or_default();
        self.runs += 1;
        conflicts[network.spare_edge() as usize] = 0.0;
        let urgency = |&node: &usize| {
            let edges = network.nodes[node].edges.iter().map(|&edge| edge as usize);
            let lacking = edges.clone().filter(|&edge| guide.get(edge) == Some(&None)).count();
            (lacking, edges.map(|edge| conflicts[edge]).sum::<f32>().to_bits())
        };
        let root = (0..network.nodes.len()).max_by_key(urgency).unwrap_or(0);
        self.run = Run { root, end: self.domains.steps + self.budget, ..Run::default() };
        if let Some(node) = network.nodes.get(root).filter(|_| !guide.is_empty()) {
            let (ways, wanted) =
                (&network.ways(root).list, node.edges.map(|edge| guide.get(edge as usize)));
            let misses = |&place: &usize| {
                (0..3).filter(|&slot| wanted[slot] != Some(&Some(ways[place][slot]))).count()
            };
            self.run.first_way = (0..ways.len()).min_by_key(misses).unwrap_or(0);
        }
        self.budget += self.budget * RESTART_PERCENT / 100;
    }

    /// Gives the first node a way of the next orbit. Returns false if there is none.
    #[inline(always)]
    fn begin_orbit(&mut self) -> bool {
        self.domains.undo(Default::default());
        self.descent.reset();
        let (network, run) = (&self.domains.network, &mut self.run);
        let Some(node) = network.nodes.get(run.root) else {
            // With no vertex, there is just the empty coloring.
            run.is_descending = true;
            return true;
        };
        let (ways, edges) = (network.ways(run.root), node.edges);
        let orbits = ways.orbits(network.problem.palette);
        let orbit = |begun| (orbits.of_way[run.first_way] as usize + begun) % orbits.firsts.len();
        let way = ways.list[match run.orbits_begun {
            all if all == orbits.firsts.len() => return false,
            0 => run.first_way,
            begun => orbits.firsts[orbit(begun)] as usize,
        }];
        (run.orbits_begun, run.is_descending) = (run.orbits_begun + 1, true);
        for (edge, color) in edges.into_iter().zip(way).take(ways.slots) {
            run.is_descending = run.is_descending
                && self.domains.sets[edge as usize].contains(color)
                && self.domains.restrict(edge, ColorSet::of(color)).is_ok();
        }
        self.domains.steps += 1;
        true
    }

    #[inline(always)]
    fn search_until(&mut self, end: u64) -> SearchResult {
        while self.domains.steps < end {
            if self.domains.steps >= self.run.end {
                self.restart();
            } else if !self.run.is_descending {
                if !self.begin_orbit() {
                    return SearchResult::Refuted;
                }
            } else {
                match self.descent.advance(
                    &mut self.domains,
                    &mut self.history,
                    end.min(self.run.end),
                ) {
                    Stop::Coloring => return SearchResult::Found,
                    Stop::Exhausted => self.run.is_descending = false,
                    Stop::Paused => {}
                }
            }
        }
        SearchResult::GaveUp
    }
}

impl<const WORDS: usize> Finder for Restarts<'_, WORDS> {
    fn run(
        &mut self,
        bound: Cost,
        steps: u64,
        marks: &mut Marks,
        context: &Context,
    ) -> Result<SearchResult, Error> {
        let end = self.domains.steps.saturating_add(steps);
        if self.bound != Some(bound) {
            self.bound = context
                .lanes
                .vectorized(
                    #[inline(always)]
                    || self.domains.reset(bound),
                )
                .then_some(bound);
            self.budget = FIRST_STEPS_PER_NODE * (self.domains.network.nodes.len() as u64 + 1);
            self.run.end = 0;
        }
        while self.bound.is_some() {
            let pause = end.min(self.domains.steps + STEPS_BETWEEN_CHECKS);
            match context.lanes.vectorized(
                #[inline(always)]
                || self.search_until(pause),
            ) {
                SearchResult::Found => {
                    self.domains.write(marks);
                    self.bound = None;
                    return Ok(SearchResult::Found);
                }
                SearchResult::Refuted => self.bound = None,
                SearchResult::GaveUp if pause == end => return Ok(SearchResult::GaveUp),
                SearchResult::GaveUp => {
                    context.control.add_work(STEPS_BETWEEN_CHECKS, 0);
                    context.control.check()?;
                }
            }
        }
        Ok(SearchResult::Refuted)
    }

    fn steps(&self) -> u64 {
        self.domains.steps
    }

    fn follow(&mut self, guides: Vec<Colors>) {
        (self.guides, self.runs, self.run.end) = (guides, 0, 0);
    }
}
