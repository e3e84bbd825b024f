//! The engines, with what `docs/commands.md` lets each of them refuse.

use super::graph::Graph;
use super::kinds::Kind;

pub struct Engine {
    pub name: &'static str,
    /// The options that choose it.
    pub options: &'static str,
    pub may_refuse: fn(&Request) -> bool,
    /// Whether it finishes this graph in a moment. It is not given the others.
    pub is_quick_on: fn(&Graph) -> bool,
}

/// What an engine is asked to do.
pub struct Request<'a> {
    pub graph: &'a Graph,
    pub kinds: &'a [&'a Kind],
    pub need: Need,
}

/// What a check needs of an engine.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Solutions,
    Counts,
    /// It is to sample, or to count by edge.
    Ranks,
}

/// The first of these that the binary knows stands in for the brute force on graphs that are too large.
pub const REFERENCE_OPTIONS: &[&str] =
    &["--engine sweep --shape order --reduce none", "--engine sweep"];

/// The words of `--reduce`.
pub const REDUCTIONS: &[&str] =
    &["components", "forced", "parity", "bridges", "2-cuts", "3-cuts", "symmetry"];

pub const ENGINES: &[Engine] = &[
    Engine::for_all("auto", "--engine auto"),
    // With the usual first turn, a list of a small graph is planned at once, and has no race.
    Engine {
        name: "race",
        options: "--list-turn 100ns",
        may_refuse: |_| false,
        is_quick_on: |graph| graph.vertices <= 80,
    },
    Engine {
        name: "paper",
        options: "--engine paper",
        may_refuse: |request| {
            let graph = request.graph;
            let is_taken = graph.is_cubic() && !graph.has_loop() && graph.components().len() == 1;
            is_beyond_a_search(request) || !is_taken
        },
        is_quick_on: |graph| graph.vertices <= 60,
    },
    Engine {
        name: "search",
        options: "--engine search",
        may_refuse: is_beyond_a_search,
        is_quick_on: |graph| graph.vertices <= 12 || expected_colorings(graph) < 1e6,
    },
    Engine::for_all("sweep", "--engine sweep"),
    Engine::for_all("order", "--engine sweep --shape order"),
    Engine::for_all("tree", "--engine sweep --shape tree"),
    Engine {
        name: "backtrack",
        options: "--engine backtrack",
        may_refuse: |request| request.kinds.iter().any(|kind| kind.name != "cycles"),
        is_quick_on: |graph| graph.vertices <= 80,
    },
    Engine {
        name: "pfaffian",
        options: "--engine pfaffian",
        may_refuse: |request| {
            let is_other = request.kinds.iter().any(|kind| kind.name != "matchings");
            is_other || request.need != Need::Counts || !request.graph.is_drawn
        },
        is_quick_on: |_| true,
    },
    Engine {
        name: "sat",
        options: "--engine sat",
        may_refuse: |request| request.need != Need::Solutions,
        is_quick_on: |graph| graph.vertices <= 80,
    },
];

impl Engine {
    const fn for_all(name: &'static str, options: &'static str) -> Self {
        Self { name, options, may_refuse: |_| false, is_quick_on: |_| true }
    }
}

fn is_beyond_a_search(request: &Request) -> bool {
    let asks = |name| request.kinds.iter().any(|kind| kind.name == name);
    let is_other = asks("matchings") || asks("paths");
    request.need == Need::Ranks || is_other || asks("cycles") && !request.graph.is_cubic()
}

/// The number of ways to give the edges three colors, times the chance that they differ at each
/// vertex if the vertices were independent. A search visits about that many colorings.
fn expected_colorings(graph: &Graph) -> f64 {
    const CHANCE_BY_DEGREE: [f64; 4] = [1.0, 1.0, 2.0 / 3.0, 2.0 / 9.0];
    let chance: f64 = graph.links().iter().map(|links| CHANCE_BY_DEGREE[links.len()]).product();
    3f64.powi(graph.edges.len() as i32) * chance
}
