//! Theorems that every result obeys. They cost next to nothing, so release builds check them too.

use crate::{Count, EdgeCounts, Error, Graph, Kind, Question, Tally};

/// Checks the counts of a whole graph against one another.
pub(super) fn check_tally(graph: &Graph, question: &Question, tally: &Tally) -> Result<(), Error> {
    if !graph.is_cubic() || graph.vertex_count() == 0 || !question.constraints.is_empty() {
        return Ok(());
    }
    let [colorings, cycles, matchings] =
        [Kind::Colorings, Kind::Cycles, Kind::Matchings].map(|kind| tally.get(kind));
    let Some(cycles) = cycles else { return Ok(()) };
    let (three, is_hamiltonian) = (Count::from(3), !cycles.is_zero());
    require(!is_hamiltonian || *cycles >= three, "by Smith's theorem, there are too few cycles")?;
    // A cycle is one of the three Tait cycles of just one coloring, and leaves out a matching.
    let has_colorings = colorings.is_none_or(|colorings| *cycles <= colorings * &three);
    require(has_colorings, "there are too few colorings for the cycles")?;
    require(matchings.is_none_or(|all| cycles <= all), "there are more cycles than matchings")
}

/// Checks counts by edge, for solutions with `degree` edges at each vertex, or else for paths.
pub(super) fn check_edge_counts(
    graph: &Graph,
    degree: Option<usize>,
    counts: &EdgeCounts,
) -> Result<(), Error> {
    let Some(degree) = degree else {
        let expected = &counts.total * &(graph.vertex_count().saturating_sub(1) as u128).into();
        return require(
            counts.edges.iter().sum::<Count>() == expected,
            "the counts of the edges do not add up",
        );
    };
    let expected = &counts.total * &(degree as u128).into();
    let adds_up = graph.vertices().all(|vertex| {
        let mut sum = Count::ZERO;
        graph.links(vertex).iter().for_each(|link| sum += &counts.edges[link.edge]);
        sum == expected
    });
    require(adds_up, "the counts of the edges at a vertex do not add up to the total")
}

fn require(holds: bool, fault: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Inconsistent(fault)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::named;

    #[test]
    fn counts_that_no_graph_has_are_faults() {
        let (k4, question) = (named::graph("k4").unwrap(), Question::new(Kind::Cycles));
        let passes = |counts: [u128; 3]| {
            let kinds = [Kind::Colorings, Kind::Cycles, Kind::Matchings].into_iter();
            check_tally(&k4, &question, &kinds.zip(counts.map(Count::from)).collect()).is_ok()
        };
        assert!(passes([1, 3, 3]) && passes([0, 0, 0]));
        assert!(!passes([1, 2, 3]) && !passes([1, 4, 4]) && !passes([2, 4, 3]));

        let mut counts = EdgeCounts { total: 3.into(), edges: vec![2.into(); 6] };
        assert_eq!(check_edge_counts(&k4, Some(2), &counts), Ok(()));
        counts.edges[5] = 1.into();
        assert!(check_edge_counts(&k4, Some(2), &counts).is_err());
    }
}
