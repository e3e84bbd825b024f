//! What each kind of solution is: a file for each, with all that the planner and the engines need of it.
//!
//! `matchings.rs` is the shortest, and the one to copy for a new kind.

mod colorings;
mod cycles;
mod matchings;
mod paths;

use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::route::Route;
use crate::engines::sweep::{AnyCounter, Context};
use crate::engines::witness::QuickSearch;
use crate::plan::{Goal, Rules, Scheme};
use crate::question::Mark;
use crate::solution::{Marks, Present};
use crate::{Count, Error, Graph, Kind};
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

pub(crate) fn rules(kind: Kind) -> &'static dyn Rules {
    definition(kind)
}

/// A kind of solution, as the engines run it.
pub(crate) trait Definition: Rules {
    /// A sweep that counts, with one of the kind's schemes.
    fn counter(&self, scheme: Scheme) -> Box<dyn AnyCounter>;

    /// The solutions of a task that fixes these marks, from that sweep's weighted sum.
    fn solutions(&self, _: Scheme, sum: Count, _: &Graph, _fixed: &[Mark]) -> Result<Count, Error> {
        Ok(sum)
    }

    /// A sweep that numbers the solutions of a task.
    fn rank(
        &self,
        context: &Context,
        routes: [Route; 2],
        goal: Goal,
    ) -> Result<Box<dyn RankedSolutions>, Error>;

    /// How single solutions are given out.
    fn listing(&self) -> Listing;
}

/// What a kind needs to be listed, found and sampled.
#[derive(Clone, Copy)]
pub(crate) struct Listing {
    pub present: Present,
    /// Checks marks against the definition, and nothing else. The last argument is scratch space.
    pub is_solution: fn(&Graph, &Marks, &mut Vec<u8>) -> bool,
    pub quick_search: fn() -> Box<dyn QuickSearch>,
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
            (definition(kind).listing().is_solution)(&cube, &marks, &mut Vec::new())
        };
        assert!(passes(Kind::Colorings, "123231331221"));
        assert!(!passes(Kind::Colorings, "123231331222"));
        assert!(!passes(Kind::Colorings, "123231331220"));
        assert!(passes(Kind::Cycles, "101101011011"));
        assert!(!passes(Kind::Cycles, "110101001111"), "two squares");
        assert!(!passes(Kind::Cycles, "101101011010"), "a path");
    }
}
