//! The *matching index* of a cubic graph is the fewest perfect matchings that cover all edges.
//!
//! Covers of 4, 5, .. are looked for in turn. Each step takes a matching that has the first uncovered edge.

use super::matchings::{EdgeSet, size, words_of};
use super::{Inquiry, Invariant};
use crate::Error;
use crate::control::Control;

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let (graph, control) = (inquiry.graph, inquiry.runtime.control);
    if !graph.is_cubic() {
        return Ok(None);
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(if graph.edge_count() == 0 { 0 } else { 3 }));
    } else if graph.has_loop() || graph.has_bridge() {
        // Every perfect matching has the bridge, and so none has an edge next to it.
        return Ok(None);
    } else if !graph.is_connected() {
        return inquiry.by_components(Invariant::MatchingIndex, usize::max);
    }
    let (words, edges) = (words_of(graph), graph.edge_count());
    let search = Search { all: inquiry.all_matchings()?, words, each: edges / 3, control };
    let every_edge = (0..words).map(|place| u64::MAX >> (64 * (place + 1)).saturating_sub(edges));
    let start = Vec::from_iter(every_edge.clone().chain(every_edge));
    for matchings in 4..=edges {
        let mut levels = start.repeat(matchings);
        if search.covers(matchings, &mut levels, true)? {
            return Ok(Some(matchings));
        }
    }
    Err(Error::Inconsistent("an edge of a graph with no bridge is in no perfect matching"))
}

struct Search<'a> {
    all: &'a [u64],
    words: usize,
    /// The edges in each matching.
    each: usize,
    control: &'a dyn Control,
}

impl Search<'_> {
    /// Whether so many more matchings complete a cover. Each level has two sets: the uncovered edges, and
    /// those in all matchings so far. The first level is given, and the others are scratch space.
    fn covers(&self, matchings: usize, levels: &mut [u64], is_top: bool) -> Result<bool, Error> {
        let (level, deeper) = levels.split_at_mut(2 * self.words);
        let (uncovered, common): (&EdgeSet, &EdgeSet) = level.split_at(self.words);
        let Some(place) = uncovered.iter().position(|&word| word != 0) else { return Ok(true) };
        let (first, mut all) =
            (uncovered[place] & uncovered[place].wrapping_neg(), self.all.chunks_exact(self.words));
        if matchings == 1 {
            return Ok(
                all.any(|last| last.iter().zip(uncovered).all(|(has, needed)| needed & !has == 0))
            );
        }
        self.control.check()?;
        for (done, matching) in all.enumerate().filter(|(_, matching)| matching[place] & first != 0)
        {
            if is_top {
                self.control.report((done * self.words) as f64 / self.all.len() as f64);
            }
            // Next to an edge that is in all but the last, there are two that the last would have to cover.
            if matchings == 2 && matching.iter().zip(common).any(|(has, common)| has & common != 0)
            {
                continue;
            }
            for i in 0..self.words {
                (deeper[i], deeper[self.words + i]) =
                    (uncovered[i] & !matching[i], common[i] & matching[i]);
            }
            if size(self.words, |i| deeper[i]) <= (matchings - 1) * self.each
                && self.covers(matchings - 1, deeper, false)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
