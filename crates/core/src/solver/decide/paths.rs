//! Two early ways to decide on a path: by the sides of a bipartite graph, and by way of a cycle.
//!
//! Cycles have reductions and trees, which paths lack. So in a graph that is built from pieces, a cycle is
//! far easier to find than a path, and it is a path with one edge more.

use super::SolverState;
use crate::engines::witness::{PathSearch, QuickSearch, SearchResult, sides_allow_path};
use crate::kind::Coverage;
use crate::run::Runtime;
use crate::tuning::turns::{CYCLE_VERTEX_SECONDS, LEAST_PATH_BUDGET};
use crate::tuning::witness::first_budget;
use crate::{Error, Graph, Kind, Question, Vertex};

impl SolverState {
    /// Whether there is a path, if one of these ways tells. The finder then has one that is checked.
    pub(super) fn decide_path_early(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &Runtime,
    ) -> Result<Option<bool>, Error> {
        let constraints = question.path_constraints(graph, Coverage::Path);
        if !sides_allow_path(graph, &constraints.ends) {
            return Ok(Some(false));
        }
        // The cycle is to have an edge between the ends, which the path then lacks.
        let start = constraints.ends.first().copied().unwrap_or(Vertex(0));
        let mut links = graph.links(start).iter().filter(|link| link.to != start);
        let (cycles, closing) = match constraints.ends[..] {
            _ if !self.finder.pins.is_empty() || !constraints.bundles.is_empty() => {
                return Ok(None);
            }
            [_, end] => match links.find(|link| link.to == end) {
                Some(link) => {
                    (Question::new(Kind::Cycles).require_edge(link.edge), Some(link.edge))
                }
                None => return Ok(None),
            },
            _ => (Question::new(Kind::Cycles), None),
        };

        let mut search = PathSearch::default();
        search.constrain(constraints);
        search.start(graph, &[], 1);
        let budget = first_budget(graph.vertex_count()).max(LEAST_PATH_BUDGET);
        if search.run(graph, budget, &mut self.finder.marks, runtime.control)?
            != SearchResult::Found
        {
            let most_seconds = graph.vertex_count() as f64 * CYCLE_VERTEX_SECONDS;
            let runtime = &mut Runtime { sink: &mut (), ..*runtime };
            let found = self.find_within(graph, &cycles, most_seconds, runtime);
            self.finder.pins.clear();
            match found {
                Ok(true) => {}
                Ok(false) | Err(Error::Overrun | Error::Memory { .. }) => return Ok(None),
                Err(error) => return Err(error),
            }
            let marks = &mut self.finder.marks;
            let mut edges = graph.links(start).iter().map(|link| link.edge);
            closing
                .or_else(|| edges.find(|&edge| marks.get(edge) == 1))
                .inspect(|&edge| marks.set(edge, 0));
        }
        self.finder.check(graph, question).map(|()| Some(true))
    }
}
