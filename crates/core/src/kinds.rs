//! What each kind of solution is: a file for each, with all that the planner and the engines need of it.
//!
//! `matchings.rs` is the shortest, and the one to copy for a new kind.

mod colorings;
mod cycles;
mod degrees;
mod matchings;
mod palette_colorings;
mod paths;

use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::route::Route;
use crate::engines::sweep::{AnyCounter, Context};
use crate::engines::witness::QuickSearch;
use crate::kind::{Coverage, KINDS};
use crate::plan::{Goal, Scheme};
use crate::question::{Mark, Pin};
use crate::solution::{Marks, Present};
use crate::{Count, Error, Graph, Kind, Question};
#[cfg(test)]
pub(crate) use {colorings::EvenFactors, colorings::Renamed, cycles::Cycles, matchings::Matchings};

pub(crate) fn definition(kind: Kind) -> &'static dyn Definition {
    match kind {
        Kind::Colorings => &colorings::Colorings,
        Kind::Cycles => &cycles::Cycles,
        Kind::Matchings => &matchings::Matchings,
        Kind::Paths => &paths::Paths,
    }
}

impl Question {
    /// What a kind means in this question.
    #[inline]
    pub(crate) fn definition(&self, kind: Kind) -> &dyn Definition {
        self.palette.as_ref().map_or(definition(kind), |palette| palette)
    }
}

/// The order in which the kinds of one question are planned. Kinds share an order of the vertices, and it is
/// made for the first.
pub(crate) const HARDEST_FIRST: [Kind; KINDS] =
    [Kind::Paths, Kind::Colorings, Kind::Cycles, Kind::Matchings];

/// A kind of solution: the facts that decide its plans, and the way that the engines run it.
pub(crate) trait Definition: Sync {
    fn coverage(&self) -> Coverage;

    /// Whether there is no solution, for a reason that the engines do not look for.
    fn is_plainly_empty(&self, graph: &Graph, question: &Question) -> bool;

    /// Whether the edges of a solution connect the graph, and have no bridge.
    fn is_connected(&self) -> bool;

    /// How many edges each solution uses at each vertex, if that is known.
    fn degrees(&self, graph: &Graph, _: &Question) -> Option<Vec<u8>> {
        self.coverage().degree().map(|degree| vec![degree as u8; graph.vertex_count()])
    }

    /// Adds the pins that follow from `pins` and the `degrees`. Returns false if they leave no solution.
    fn propagate(&self, graph: &Graph, degrees: &[u8], pins: &mut Vec<Pin>) -> bool {
        degrees::propagate(graph, degrees, pins)
    }

    /// A question whose solutions each hold one of `question`, and that may be easier to answer.
    fn stronger(&self, _: &Graph, _: &Question) -> Option<Stronger> {
        None
    }

    /// The schemes that a sweep may choose among. There is at least one.
    fn schemes(&self, graph: &Graph, goal: Goal) -> &'static [Scheme];

    /// A sweep along an order that counts, with one of the kind's schemes, if the kind has such a sweep.
    fn counter(&self, _: Scheme) -> Option<Box<dyn AnyCounter>> {
        None
    }

    /// The solutions of a task that fixes these marks, from that sweep's weighted sum.
    fn solutions(&self, _: Scheme, sum: Count, _: &Graph, _fixed: &[Mark]) -> Result<Count, Error> {
        Ok(sum)
    }

    /// A sweep along an order that numbers the solutions of a task.
    fn rank(&self, _: &Context, _: [Route; 2], _: Goal) -> Result<Box<dyn RankedSolutions>, Error> {
        Err(NO_SWEEP)
    }

    /// Brings marks to the one form in which their solution is presented.
    fn normalize(&self, _: &mut Marks) {}

    /// Checks marks against the definition, and nothing else.
    fn is_solution(&self, graph: &Graph, marks: &Marks, scratch: &mut Vec<u8>) -> bool;

    /// How single solutions are given out.
    fn listing(&self) -> Listing;
}

pub(crate) const NO_SWEEP: Error = Error::Inconsistent("no sweep along an order takes this kind");

/// See [`Definition::stronger`].
pub(crate) struct Stronger {
    pub question: Question,
    /// Turns a solution of it into one of the weaker question that costs nothing.
    pub weaken: Box<dyn Fn(&mut Marks)>,
    /// Whether it has a solution if the weaker question has one that costs nothing.
    pub has_all_free_solutions: bool,
}

/// What a kind needs to be listed, found and sampled.
#[derive(Clone, Copy)]
pub(crate) struct Listing {
    pub present: Present,
    pub quick_search: Option<fn() -> Box<dyn QuickSearch>>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::named;

    #[test]
    fn the_check_refuses_what_is_no_solution() {
        let cube = named::graph("cube").unwrap();
        let passes = |kind, digits: &str| {
            let mut marks = Marks::default();
            marks.fill(digits.bytes().map(|digit| digit - b'0'));
            definition(kind).is_solution(&cube, &marks, &mut Vec::new())
        };
        assert!(passes(Kind::Colorings, "123231331221"));
        assert!(!passes(Kind::Colorings, "123231331222"));
        assert!(!passes(Kind::Colorings, "123231331220"));
        assert!(passes(Kind::Cycles, "101101011011"));
        assert!(!passes(Kind::Cycles, "110101001111"), "two squares");
        assert!(!passes(Kind::Cycles, "101101011010"), "a path");
    }
}
