//! Forced edges, and the obstructions that parity, bridges and components give.
//!
//! They lose no solution, so they are sound under any weights. Each argument holds only for the coverage under
//! which `force_edges` calls it.

use crate::graph::{DepthFirstForest, DisjointSets};
use crate::kind::Coverage;
use crate::plan::Obstruction;
use crate::planner::problem::Problem;
use crate::question::{Mark, Pin, fixed_marks};
use crate::tuning::reduction::MOST_ROUNDS;
use crate::{Graph, Options, Palette, Reduction};

/// Adds to `pins` the marks that all solutions share, as far as the chosen reductions show them.
pub(super) fn force_edges(problem: &Problem, pins: &mut Vec<Pin>) -> Result<(), Obstruction> {
    let (Problem { request, graph, definition, .. }, options) = (*problem, problem.request.options);
    match definition.coverage() {
        Coverage::EveryEdge => return check_color_classes(graph, options),
        Coverage::Palette => return check_bridges(problem),
        Coverage::OneAtEachVertex | Coverage::TwoAtEachVertex | Coverage::Path => {}
    }
    let Some(degrees) = &definition.degrees(graph, request.question) else { return Ok(()) };
    for _ in 0..MOST_ROUNDS {
        if options.reduces(Reduction::ForcedEdges) && !definition.propagate(graph, degrees, pins) {
            return Err("the edges that are forced contradict one another");
        }
        let (fixed, known) = (fixed_marks(graph, pins.iter().copied()), pins.len());
        if definition.is_connected() {
            check_connection(graph, options, &fixed)?;
        }
        // Where all edges of a cubic graph are open and there is no bridge, parity has nothing to say.
        if !(definition.is_connected() && pins.is_empty() && graph.is_cubic()) {
            apply_parity(graph, options, (&fixed, degrees), pins)?;
        }
        if pins.len() == known {
            break;
        }
    }
    Ok(())
}

/// A color takes at most ⌊n/2⌋ of the edges among n vertices. So no component can have more than three
/// times that, even once the bridges are gone. This is why a cubic graph with a bridge has no coloring.
fn check_color_classes(graph: &Graph, options: &Options) -> Result<(), Obstruction> {
    let has_overfull_component = |edges: &[(_, [u32; 2])]| {
        let mut sets = DisjointSets::new(graph.vertex_count());
        edges.iter().for_each(|&(_, [u, v])| sets.unite(u, v));
        let mut sizes = vec![[0; 2]; graph.vertex_count()];
        graph.vertices().for_each(|vertex| sizes[sets.find(vertex.0) as usize][0] += 1);
        edges.iter().for_each(|&(_, [u, _])| sizes[sets.find(u) as usize][1] += 1);
        sizes.iter().any(|&[vertices, edges]| edges > vertices / 2 * 3)
    };
    let edges = graph.edge_list(|_| true);
    if options.reduces(Reduction::Parity) && !graph.is_cubic() && has_overfull_component(&edges) {
        return Err("a component of odd order has too many edges for three colors");
    }
    let is_bridge = graph.bridges();
    if options.reduces(Reduction::Bridges)
        && is_bridge.contains(&true)
        && has_overfull_component(&graph.edge_list(|edge| !is_bridge[edge]))
    {
        return Err("the part behind a bridge has too many edges for three colors");
    }
    Ok(())
}

fn check_bridges(&Problem { request, graph, .. }: &Problem) -> Result<(), Obstruction> {
    let is_forbidden = request.question.palette.as_ref().is_some_and(Palette::forbids_bridges);
    match is_forbidden
        && request.options.reduces(Reduction::Bridges)
        && graph.is_cubic()
        && graph.has_bridge()
    {
        true => Err("the palette has no color for a bridge"),
        false => Ok(()),
    }
}

fn check_connection(
    graph: &Graph,
    options: &Options,
    fixed: &[Option<Mark>],
) -> Result<(), Obstruction> {
    let forest =
        DepthFirstForest::new(graph.vertex_count(), &graph.edge_list(|e| fixed[e] != Some(0)));
    if options.reduces(Reduction::Components) && forest.roots().count() > 1 {
        Err("the edges that can be used do not connect the graph")
    } else if options.reduces(Reduction::Bridges) && !forest.bridges().is_empty() {
        Err("the edges that can be used have a bridge")
    } else {
        Ok(())
    }
}

/// Each vertex still lacks some edges, and an open edge serves two vertices. So what a component of the
/// open edges lacks is even, and the same on both sides if it is bipartite. A bridge of it is used just
/// if what one of its ends' parts lacks is odd.
fn apply_parity(
    graph: &Graph,
    options: &Options,
    (fixed, degrees): (&[Option<Mark>], &[u8]),
    pins: &mut Vec<Pin>,
) -> Result<(), Obstruction> {
    let forest =
        DepthFirstForest::new(graph.vertex_count(), &graph.edge_list(|e| fixed[e].is_none()));
    let mut lacking = vec![0; graph.vertex_count()];
    graph.vertices().for_each(|vertex| lacking[forest.nodes[vertex]] = i64::from(degrees[vertex]));
    for edge in graph.edges().filter(|&edge| fixed[edge] == Some(1)) {
        graph.ends(edge).iter().for_each(|&end| lacking[forest.nodes[end]] -= 1);
    }
    let (mut sides, mut odd_cycles) = (vec![1; lacking.len()], vec![0u32; lacking.len()]);
    forest.tree_edges().for_each(|(node, parent, _)| sides[node] = -sides[parent]);
    for back in &forest.back_edges {
        odd_cycles[back.lower] += u32::from(sides[back.lower] == sides[back.upper]);
    }
    let surplus =
        forest.subtree_sums(sides.iter().zip(&lacking).map(|(side, n)| side * n).collect());
    let odd_cycles = forest.subtree_sums(odd_cycles);
    for root in forest.roots().filter(|_| options.reduces(Reduction::Parity)) {
        if surplus[root] % 2 != 0 {
            return Err("a part of the graph needs an odd number of ends of edges");
        } else if surplus[root] != 0 && odd_cycles[root] == 0 {
            return Err("the two sides of a bipartite part need different numbers of edges");
        }
    }
    if options.reduces(Reduction::Bridges) {
        pins.extend(
            forest.bridges().into_iter().map(|(node, edge)| (edge, (surplus[node] & 1) as Mark)),
        );
    }
    Ok(())
}
