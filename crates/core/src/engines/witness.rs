//! Quick searches for one solution. They may give up, but never guess.
//!
//! [`Kempe`] repairs a greedy coloring. [`CycleSearch`] extends paths at random, and in a large graph
//! also splices cycles together. [`PathSearch`] builds on that, and [`Augmenter`] finds a matching. Each
//! runs for a budget and can then go on, so that it can race against the exact engines. Their random
//! numbers are the same in every run.

mod augment;
mod extend;
mod kempe;
mod open_path;
mod small;
mod splice;

use super::AutoTraits;
use crate::control::Control;
use crate::question::{PathConstraints, Pin};
use crate::solution::Marks;
use crate::tuning::witness::{FEWEST_SPLICED, SPLICED_UNITS, UNIT, first_budget};
use crate::work::Work;
use crate::{Error, Graph};
pub(crate) use augment::Augmenter;
use extend::Extender;
pub(crate) use kempe::Kempe;
pub(crate) use open_path::{PathSearch, sides_allow_path};
pub(crate) use small::SmallSearch;
use splice::Splicer;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchResult {
    Found,
    /// Every case was tried.
    Refuted,
    GaveUp,
}

/// A search for one solution of some kind.
pub(crate) trait QuickSearch: AutoTraits {
    /// Takes what the next searches must obey beside their pins. Only that for paths is given any.
    fn constrain(&mut self, _: PathConstraints) {}

    /// Gets ready for a graph that is not plainly without a solution. Each seed gives another search.
    fn start(&mut self, graph: &Graph, pins: &[Pin], seed: u64);

    /// Searches on, for about `budget` more units of work. A solution is left in `marks`.
    fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<SearchResult, Error>;

    /// The price of a unit of its budget. The order of a list by `sat` depends on it, so it must not change.
    fn unit(&self, _: &Graph) -> Work {
        UNIT
    }

    /// What a race charges for a unit.
    fn price(&self, graph: &Graph) -> Work {
        self.unit(graph)
    }

    /// Work that is enough for most graphs like this one that have a solution.
    fn first_turn(&self, graph: &Graph) -> Work {
        self.price(graph) * first_budget(graph.vertex_count())
    }
}

/// The two searches for a Hamiltonian cycle, in turn.
#[derive(Default)]
pub(crate) struct CycleSearch {
    extender: Extender,
    /// `None` until the splicer is needed; then whether it takes this graph.
    splices: Option<bool>,
    splicer: Splicer,
    pins: Vec<Pin>,
    seed: u64,
}

impl QuickSearch for CycleSearch {
    fn start(&mut self, graph: &Graph, pins: &[Pin], seed: u64) {
        self.extender.start(graph, pins, seed);
        (self.splices, self.seed) = (None, seed);
        pins.clone_into(&mut self.pins);
    }

    fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<SearchResult, Error> {
        if graph.vertex_count() < FEWEST_SPLICED {
            return self.extender.run(graph, budget, marks, control);
        }
        // Splicing finds most cycles of large graphs. The extender keeps a small share, as only it can refute.
        let result = self.extender.run(graph, budget / 6, marks, control)?;
        let is_spliced = result == SearchResult::GaveUp
            && *self
                .splices
                .get_or_insert_with(|| self.splicer.start(graph, &self.pins, self.seed))
            && self.splicer.run(graph, 4 * budget, marks, control)?;
        Ok(if is_spliced { SearchResult::Found } else { result })
    }

    fn unit(&self, graph: &Graph) -> Work {
        UNIT * if graph.vertex_count() < FEWEST_SPLICED { 1 } else { SPLICED_UNITS }
    }
}
