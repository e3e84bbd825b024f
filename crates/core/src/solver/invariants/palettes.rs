//! The invariants that ask whether a cubic graph has a coloring by a palette, and how all invariants ask that.

use super::{Inquiry, Invariant, Value};
use crate::plan::Goal;
use crate::planner::{Planner, Request};
use crate::solver::state::request;
use crate::tuning::invariants::MOST_KEPT_TRIPLES;
use crate::weight::Cost;
use crate::{Engine, Error, Graph, Kind, Optimum, Palette, Question, Shard, SweepShape};

/// The test of one of the four conjectures. Each palette has a coloring if the graph has a 3-edge coloring or a
/// Petersen coloring, and has none if it has a bridge.
pub(super) fn conjecture_holds(inquiry: &mut Inquiry, palette: &str) -> Result<bool, Error> {
    let graph = inquiry.graph;
    Ok(graph.is_cubic()
        && (inquiry.recall(Invariant::PetersenColorable) == Some(&Value::Test(true))
            || inquiry.holds(Invariant::Colorable)?
            || !graph.has_bridge() && inquiry.has_coloring(graph, palette)?))
}

/// The fewest perfect matchings that cover all edges of a cubic graph.
pub(super) fn matching_index(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let graph = inquiry.graph;
    if !graph.is_cubic() {
        return Ok(None);
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(if graph.edge_count() == 0 { 0 } else { 3 }));
    } else if graph.has_bridge() {
        // Every perfect matching has the bridge, and so none has an edge next to it.
        return Ok(None);
    } else if !graph.is_connected() {
        return inquiry.by_components(Invariant::MatchingIndex, usize::max);
    }
    // Any five matchings of a Berge–Fulkerson cover are a cover, and its palette is the smaller.
    for (matchings, palette) in [(4, "cover:4"), (5, "fulkerson"), (5, "cover:5"), (6, "cover:6")] {
        if inquiry.has_coloring(graph, palette)? {
            return Ok(Some(matchings));
        }
    }
    Err(Error::Unsupported(
        "six perfect matchings do not cover this graph, against Berge's conjecture",
    ))
}

/// The fewest colors in a normal coloring. With four, all edges are poor, so three would do. With five, it is a
/// Petersen coloring by another name, as Jaeger showed.
pub(super) fn normal_chromatic_index(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let graph = inquiry.graph;
    if !graph.is_cubic() || graph.has_loop() {
        return Ok(None);
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(3));
    } else if inquiry.holds(Invariant::PetersenColorable)? {
        return Ok(Some(5));
    }
    for (colors, palette) in (6..).zip(["normal:6", "normal:7"]) {
        if inquiry.has_coloring(graph, palette)? {
            return Ok(Some(colors));
        }
    }
    Ok(None)
}

impl Inquiry<'_, '_> {
    /// The colorings by a built-in palette. That is kept, with its tables, for the next graph.
    fn colorings_by(&mut self, name: &str) -> Result<Question, Error> {
        let known = self.known.palettes.iter().find(|known| known.0 == name).map(|known| &known.1);
        if let Some(palette) = known {
            return Ok(Question::new(Kind::Colorings).palette(palette));
        }
        let palette =
            Palette::named(name).or(Err(Error::Inconsistent("a palette is not built in")))?;
        if palette.triples().len() <= MOST_KEPT_TRIPLES {
            self.known.palettes.push((name.into(), palette.clone()));
        }
        Ok(Question::new(Kind::Colorings).palette(&palette))
    }

    pub fn has_coloring(&mut self, graph: &Graph, palette: &str) -> Result<bool, Error> {
        let question = self.colorings_by(palette)?;
        self.race(graph, &question, 0, |planner, request| Ok(planner.best_cost(request)?.is_some()))
    }

    /// The least weight of a coloring of an uncolorable graph by one of the palettes that measure snarks. Their
    /// weights are their costs.
    pub fn least_weight(&mut self, graph: &Graph, palette: &str) -> Result<Option<usize>, Error> {
        let question = self.colorings_by(palette)?.optimum(Optimum::Min);
        self.race(graph, &question, 1, |planner, request| {
            Ok(planner.best_cost(request)?.map(|cost| cost as usize))
        })
    }

    /// An engine that the options name is for the other questions, and may not take a palette. So all strategies race.
    fn race<T>(
        &mut self,
        graph: &Graph,
        question: &Question,
        least_cost: Cost,
        run: impl FnOnce(&mut Planner, &Request) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let options = self.solver.options().engine(Engine::Auto).sweep_shape(SweepShape::Auto);
        let request = request(graph, question, (Goal::Find, Shard::WHOLE), &options, self.runtime);
        self.solver.explained(("find one of the", question, graph), request.control, |solver| {
            run(&mut solver.planner, &Request { least_cost, ..request })
        })
    }
}
