//! The colorings by a palette, found by trying each color on each edge.

use std::ops::ControlFlow::{self, Break, Continue};

use tait_core::Graph;

use crate::palette_model::{Billionths, Model, Partial, Rules};

/// A step gives one edge each color in turn.
const MOST_STEPS: usize = 30_000;

pub fn edges(graph: &Graph) -> Vec<[usize; 2]> {
    graph.edges().map(|edge| graph.ends(edge).map(|end| end.index())).collect()
}

/// The weight of each coloring, in rising order. `None` if there are over `most`, or if the search is long.
pub fn weights(model: &Model, graph: &Graph, most: usize) -> Option<Vec<Billionths>> {
    let (mut weights, mut steps) = (Vec::new(), 0);
    let end = search(model, graph, &mut |complete| {
        weights.extend(complete);
        steps += 1;
        if weights.len() > most || steps > MOST_STEPS { Break(()) } else { Continue(()) }
    });
    weights.sort_unstable();
    end.is_continue().then_some(weights)
}

pub fn exists(model: &Model, graph: &Graph) -> bool {
    search(model, graph, &mut |complete| complete.map_or(Continue(()), |_| Break(()))).is_break()
}

/// Hears of each partial coloring, and gets the weight of those that are complete.
type Visit<'a> = dyn FnMut(Option<Billionths>) -> ControlFlow<()> + 'a;

fn search(model: &Model, graph: &Graph, visit: &mut Visit) -> ControlFlow<()> {
    let edges = edges(graph);
    let rules = Rules::new(model, graph.vertex_count(), &edges);
    let Some(blank) = rules.start() else { return Continue(()) };
    extend(&rules, (blank, 0), &rules.order(), visit)
}

fn extend(
    rules: &Rules,
    (partial, weight): (Partial, Billionths),
    edges_left: &[usize],
    visit: &mut Visit,
) -> ControlFlow<()> {
    let Some((&edge, rest)) = edges_left.split_first() else { return visit(Some(weight)) };
    visit(None)?;
    let mut extensions = rules.extensions(&partial, edge).into_iter();
    extensions.try_for_each(|(longer, more)| extend(rules, (longer, weight + more), rest, visit))
}
