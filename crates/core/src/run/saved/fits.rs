//! Checking a saved plan against its graph, as a damaged one could make an engine panic or miscount.

use crate::kinds::definition;
use crate::plan::{Branching, EngineSetup, Goal, Plan, Subplan};
use crate::{Graph, Kind};

impl Plan {
    /// Whether it can run on a graph like this.
    pub(in crate::run) fn fits(&self, graph: &Graph) -> bool {
        self.spec.subplans.iter().all(|subplan| self.can_run(subplan, subplan.graph(graph)))
    }

    fn can_run(&self, subplan: &Subplan, graph: &Graph) -> bool {
        let Subplan { kind, setup, branching: Branching { scheme, edges, depths }, .. } = subplan;
        let (definition, order, goal) = (definition(*kind), self.order_of(subplan), self.spec.goal);
        let has_scheme = |goal| definition.schemes(graph, goal).contains(scheme);
        let suits_engine = match *setup {
            EngineSetup::Search { .. } => {
                !graph.has_loop()
                    && (*kind == Kind::Colorings || *kind == Kind::Cycles && graph.is_cubic())
            }
            EngineSetup::Order { multiplicity } => {
                has_scheme(goal)
                    && order.run.width() <= scheme.most_width()
                    && (multiplicity == 1 || multiplicity > 1 && goal == Goal::Count)
            }
            EngineSetup::Tree(ref forest) => {
                has_scheme(Goal::Rank) && definition.coverage().takes_trees() && forest.spans(graph)
            }
            EngineSetup::Backtrack => *kind == Kind::Cycles && graph.vertex_count() >= 2,
            EngineSetup::Pfaffian => *kind == Kind::Matchings,
            EngineSetup::Sat { .. } => goal == Goal::List && graph.branching_vertex().is_some(),
        };
        let deepest = if setup.paints() { order.run.edges.len() } else { subplan.most_depth() };
        suits_engine
            && (!setup.follows_an_order() || order.vertices.len() == graph.vertex_count())
            && self.spec.question.asks(*kind)
            && edges.iter().all(|edge| edge.index() < graph.edge_count())
            && (depths.shard..=deepest).contains(&depths.task)
    }
}
