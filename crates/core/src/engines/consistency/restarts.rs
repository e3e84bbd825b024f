//! Finding one coloring, or showing that there is none.
//!
//! The search turns first to the edges near which it has failed most, and begins anew from there with a
//! growing budget. At its first node it tries only one way of each orbit of the palette's symmetries.

use super::descent::{Descent, Heuristic, Stop};
use super::domains::Domains;
use super::{Network, with_words};
use crate::engines::sweep::Context;
use crate::engines::witness::SearchResult;
use crate::palette::{ColorId, ColorSet};
use crate::random::Random;
use crate::solution::Marks;
use crate::tuning::consistency::{FIRST_STEPS_PER_NODE, RESTART_PERCENT, STEPS_BETWEEN_CHECKS};
use crate::weight::Cost;
use crate::{Edge, Error};

pub(crate) fn knob(name: &str, default: u64) -> u64 {
    static K: std::sync::OnceLock<Vec<(String, u64)>> = std::sync::OnceLock::new();
    K.get_or_init(|| {
        std::env::vars()
            .filter(|v| v.0.starts_with("K_"))
            .map(|(k, v)| (k[2..].to_string(), v.parse().unwrap()))
            .collect()
    })
    .iter()
    .find(|k| k.0 == name)
    .map_or(default, |k| k.1)
}

/// A search that can pause.
pub(crate) trait Finder<'a> {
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

    fn follow(&mut self, guide: &Guide);
}

/// A coloring that is nearly right.
pub(crate) struct Guide<'a> {
    pub color: &'a dyn Fn(Edge) -> Option<ColorId>,
}

pub(crate) fn finder<'a>(network: Network<'a>) -> Box<dyn Finder<'a> + 'a> {
    fn boxed<'a, const WORDS: usize>(network: Network<'a>) -> Box<dyn Finder<'a> + 'a> {
        Box::new(Restarts::<WORDS>::new(network))
    }
    with_words!(network.problem.palette, boxed(network))
}

struct Restarts<'a, const WORDS: usize> {
    domains: Domains<'a, WORDS>,
    descent: Descent,
    history: History<'a>,
    /// The bound that the domains have been reset for.
    bound: Option<Cost>,
    /// The first node of the present run, and how many orbits of its ways have been begun.
    root: usize,
    first_way: usize,
    orbits_begun: usize,
    is_descending: bool,
    /// The steps that a run gets, and those at which the present one ends.
    budget: u64,
    end: u64,
}

/// What the search has learned.
struct History<'a> {
    /// For each edge, one more than the conflicts at its ends.
    conflicts: Vec<u32>,
    /// The color to try first.
    preferred: Vec<ColorId>,
    costs: &'a [Cost],
    random: Random,
    save: u64,
    pick: u64,
}

impl Heuristic for History<'_> {
    #[inline(always)]
    fn urgency(&self, edge: u32) -> u32 {
        self.conflicts[edge as usize]
    }

    #[inline(always)]
    fn color<const WORDS: usize>(&mut self, edge: u32, set: ColorSet<WORDS>) -> ColorId {
        let preferred = &mut self.preferred[edge as usize];
        if *preferred != ColorId::MAX && set.contains(*preferred) {
            return *preferred;
        }
        let skip = if self.pick == 1 { self.random.below(set.len() as usize) } else { 0 };
        let color = match self.costs.is_empty() {
            true => set.iter().nth(skip),
            false => set
                .iter()
                .skip(skip)
                .chain(set.iter().take(skip))
                .min_by_key(|&color| self.costs[usize::from(color)]),
        }
        .unwrap_or(0);
        if self.save == 1 {
            *preferred = color;
        }
        color
    }

    #[inline(always)]
    fn note_conflict(&mut self, edges: [u32; 3]) {
        for edge in edges {
            self.conflicts[edge as usize] = self.conflicts[edge as usize].saturating_add(1);
        }
    }
}

impl<'a, const WORDS: usize> Restarts<'a, WORDS> {
    fn new(network: Network<'a>) -> Self {
        let (edges, costs) = (network.ends.len(), network.problem.costs);
        let history = History {
            conflicts: vec![knob("C0", 1) as u32; edges],
            preferred: vec![ColorId::MAX; edges],
            costs,
            random: Random(0),
            save: knob("SAVE", 0),
            pick: knob("PICK", 0),
        };
        let (descent, bound, root, first_way, orbits_begun, is_descending, budget, end) =
            Default::default();
        let domains = Domains::new(network);
        Self {
            domains,
            descent,
            history,
            bound,
            root,
            first_way,
            orbits_begun,
            is_descending,
            budget,
            end,
        }
    }

    /// Begins a run at the node with the most conflicts.
    fn restart(&mut self) {
        let (network, conflicts) = (&self.domains.network, &mut self.history.conflicts);
        conflicts[network.spare_edge() as usize] = 0;
        let near = |&node: &usize| {
            network.nodes[node]
                .edges
                .map(|edge| u64::from(conflicts[edge as usize]))
                .iter()
                .sum::<u64>()
        };
        self.root = (0..network.nodes.len()).max_by_key(near).unwrap_or(0);
        (self.orbits_begun, self.is_descending) = (0, false);
        self.end = self.domains.steps + self.budget;
        self.budget += self.budget * knob("GROW", RESTART_PERCENT) / 100;
    }

    /// Gives the first node its next way. Returns false if there is none.
    #[inline(always)]
    fn begin_orbit(&mut self) -> bool {
        self.domains.undo(Default::default());
        self.descent.reset();
        let network = &self.domains.network;
        let Some(node) = network.nodes.get(self.root) else {
            // With no vertex, there is just the empty coloring.
            self.is_descending = true;
            return true;
        };
        let (ways, edges) = (network.ways(self.root), node.edges);
        let orbits = ways.orbits(network.problem.palette);
        if self.orbits_begun == 0 {
            let preferred = edges.map(|edge| self.history.preferred[edge as usize]);
            let misses = |&place: &usize| {
                (0..3).filter(|&slot| ways.list[place][slot] != preferred[slot]).count()
            };
            self.first_way = (0..ways.list.len()).min_by_key(misses).unwrap_or(0);
        }
        // The orbit of the preferred way comes first, and that way stands for it.
        let place = match self.orbits_begun {
            all if all == orbits.firsts.len() => return false,
            0 => self.first_way,
            begun => {
                orbits.firsts
                    [(orbits.of_way[self.first_way] as usize + begun) % orbits.firsts.len()]
                    as usize
            }
        };
        let (way, slots) = (ways.list[place], ways.slots);
        self.orbits_begun += 1;
        self.domains.steps += 1;
        self.is_descending = (0..slots).all(|slot| {
            self.domains.sets[edges[slot] as usize].contains(way[slot])
                && self.domains.restrict(edges[slot], ColorSet::of(way[slot])).is_ok()
        });
        true
    }

    #[inline(always)]
    fn search_until(&mut self, end: u64) -> SearchResult {
        while self.domains.steps < end {
            if self.domains.steps >= self.end {
                self.restart();
            } else if !self.is_descending {
                if !self.begin_orbit() {
                    return SearchResult::Refuted;
                }
            } else {
                match self.descent.advance(&mut self.domains, &mut self.history, end.min(self.end))
                {
                    Stop::Coloring => return SearchResult::Found,
                    Stop::Exhausted => self.is_descending = false,
                    Stop::Paused => {}
                }
            }
        }
        SearchResult::GaveUp
    }
}

impl<'a, const WORDS: usize> Finder<'a> for Restarts<'a, WORDS> {
    fn run(
        &mut self,
        bound: Cost,
        steps: u64,
        marks: &mut Marks,
        context: &Context,
    ) -> Result<SearchResult, Error> {
        let end = self.domains.steps.saturating_add(steps);
        if self.bound != Some(bound) {
            if !self.domains.reset(bound) {
                self.bound = None;
                return Ok(SearchResult::Refuted);
            }
            (self.bound, self.end) = (Some(bound), 0);
            self.budget =
                knob("FIRST", FIRST_STEPS_PER_NODE) * (self.domains.network.nodes.len() as u64 + 1);
        }
        loop {
            let pause = end.min(self.domains.steps + STEPS_BETWEEN_CHECKS);
            let result = context.lanes.vectorized(
                #[inline(always)]
                || self.search_until(pause),
            );
            match result {
                SearchResult::Found => {
                    self.domains.write(marks);
                    self.bound = None;
                }
                SearchResult::GaveUp if pause < end => {
                    context.control.add_work(STEPS_BETWEEN_CHECKS, 0);
                    context.control.check()?;
                    continue;
                }
                _ => {}
            }
            return Ok(result);
        }
    }

    fn steps(&self) -> u64 {
        self.domains.steps
    }

    fn follow(&mut self, guide: &Guide) {
        for edge in 0..self.domains.network.spare_edge() {
            match (guide.color)(Edge(edge)) {
                Some(color) => self.history.preferred[edge as usize] = color,
                None => self.history.conflicts[edge as usize] += knob("BLANK", 1) as u32,
            }
        }
    }
}
