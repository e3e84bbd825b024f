//! Checking a saved plan against its graph, as a damaged one could make an engine panic or miscount.

use crate::engines::tree::Packing;
use crate::kinds::definition;
use crate::palette::PaletteProblem;
use crate::plan::{Branching, EngineSetup, Goal, Plan, Scheme, Subplan};
use crate::question::Weighing;
use crate::{Graph, Kind};

impl Plan {
    /// Whether it can run on a graph like this.
    pub(in crate::run) fn fits(&self, graph: &Graph) -> bool {
        self.spec.question.check(graph).is_ok()
            && self.spec.subplans.iter().all(|subplan| self.can_run(subplan, subplan.graph(graph)))
    }

    /// The part of `can_run` that depends on the engine, for a palette.
    fn suits_palette(&self, subplan: &Subplan, problem: PaletteProblem) -> bool {
        let is_best = matches!(self.spec.question.weighing, Weighing::Best(_));
        let has_bits = subplan.branching.scheme == Scheme::ColorBits;
        subplan.reduced.is_none()
            && subplan.pins.is_empty()
            && self
                .spec
                .best_cost
                .map_or(!is_best, |cost| is_best && (0..=problem.highest_cost()).contains(&cost))
            && match &subplan.setup {
                EngineSetup::Tree(forest) => {
                    has_bits
                        && forest.spans(problem.graph)
                        && matches!(forest.roots[..], [root] if root > 0)
                        && forest.width() <= Packing::of(problem.palette).most_width()
                }
                EngineSetup::Backtrack => has_bits,
                EngineSetup::Sat { .. } => self.spec.goal == Goal::List,
                _ => false,
            }
    }

    fn can_run(&self, subplan: &Subplan, graph: &Graph) -> bool {
        let Subplan { kind, setup, branching: Branching { scheme, edges, depths }, .. } = subplan;
        let (definition, order, goal) = (definition(*kind), self.order_of(subplan), self.spec.goal);
        let has_scheme = |goal| definition.schemes(graph, goal).contains(scheme);
        let suits_engine = || match *setup {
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
        self.spec
            .question
            .palette_problem(graph)
            .map_or_else(suits_engine, |problem| self.suits_palette(subplan, problem))
            && (!setup.follows_an_order() || order.vertices.len() == graph.vertex_count())
            && self.spec.question.asks(*kind)
            && edges.iter().all(|edge| edge.index() < graph.edge_count())
            && (depths.shard..=deepest).contains(&depths.task)
    }
}
