//! Graphs together with the number of their colorings of each weight.

use std::collections::BTreeMap;
use std::fmt;

use super::super::graph::Graph;
use super::model::{Billionths, Model, Rules, count_by_weight};

/// A graph is left out if the brute force has more partial colorings than this at one time.
const MOST_PARTIALS: usize = 5000;
/// `normal:K` for a larger K than the first is asked only of graphs with no more vertices than the second.
const MOST_NORMAL_COLORS: usize = 5;
const MOST_VERTICES_IF_LARGE: usize = 4;

pub struct Case<'a> {
    pub graph: &'a Graph,
    pub sparse6: String,
    pub rules: Rules<'a>,
    counts: BTreeMap<Billionths, u128>,
}

/// Which colorings are asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    All,
    Lightest,
    Heaviest,
}

/// Writes its option, after a space.
impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::All => "",
            Self::Lightest => " --min",
            Self::Heaviest => " --max",
        })
    }
}

impl Case<'_> {
    /// Each weight that the goal admits, in rising order, with its count.
    pub fn by_weight(&self, goal: Goal) -> Vec<(Billionths, u128)> {
        let mut all = self.counts.iter().map(|(&weight, &count)| (weight, count));
        match goal {
            Goal::All => all.collect(),
            Goal::Lightest => Vec::from_iter(all.next()),
            Goal::Heaviest => Vec::from_iter(all.next_back()),
        }
    }

    pub fn count(&self, goal: Goal) -> u128 {
        self.by_weight(goal).iter().map(|(_, count)| count).sum()
    }

    /// The weight of a line of output, which must be a coloring that the goal admits.
    pub fn weigh(&self, line: &str, goal: Goal) -> Result<Billionths, String> {
        let weight = self.rules.weigh(line).ok_or_else(|| format!("{line:?} is no coloring"))?;
        match goal == Goal::All || self.by_weight(goal).iter().any(|&(best, _)| best == weight) {
            true => Ok(weight),
            false => Err(format!("{line:?} is not of the best weight")),
        }
    }
}

/// The graphs that the palette takes, and on which the brute force finishes.
pub fn solve<'a>(model: &'a Model, graphs: &'a [Graph]) -> Vec<Case<'a>> {
    let taken = graphs.iter().filter(|graph| graph.is_cubic() || !model.needs_cubic_graphs());
    // A normal coloring in many colors has hundreds of inner ones, and an engine that is named can take hours on it.
    let is_large = model.needs_cubic_graphs() && model.color_count() > MOST_NORMAL_COLORS;
    let taken = taken.filter(|graph| !is_large || graph.vertices <= MOST_VERTICES_IF_LARGE);
    let solved = |graph: &'a Graph| {
        let rules = Rules::new(model, graph.vertices, &graph.edges);
        Some(Case {
            counts: count_by_weight(&rules, MOST_PARTIALS)?,
            graph,
            sparse6: graph.to_sparse6(),
            rules,
        })
    };
    taken.filter_map(solved).collect()
}
