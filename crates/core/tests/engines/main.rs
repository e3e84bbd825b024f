//! Holds the engines to a brute force and to one another, on seeded random graphs.

mod against_brute_force;
mod against_each_other;
mod brute_force;
mod graphs;
mod invariants;
mod large;
#[path = "../palette_model/mod.rs"]
mod palette_model;
mod palettes;
mod snarks;

use std::ops::ControlFlow;

use proptest::test_runner::{Config, RngSeed};
use tait_core::{Count, Edge, Engine, Graph, Kind, Options, Question, Simd, Solution, Solver};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn solver(engine: Engine) -> Solver {
    Solver::with_options(Options::default().engine(engine)).unwrap()
}

/// A solver for each set of vector instructions that this processor has.
fn solvers_by_lanes(options: Options) -> impl Iterator<Item = Solver> {
    let all = Simd::ALL[1..].iter().copied();
    all.flat_map(move |simd| Solver::with_options(options.simd(simd)))
}

fn count(solver: &mut Solver, graph: &Graph, kind: Kind) -> Count {
    solver.count(graph, &Question::new(kind)).unwrap().get(kind).unwrap().clone()
}

/// A coloring's letters, or `1` and `0` for the edges that another solution uses and leaves out.
fn text(graph: &Graph, solution: Solution) -> String {
    let word = |edges: &[Edge]| {
        graph.edges().map(|edge| if edges.contains(&edge) { '1' } else { '0' }).collect()
    };
    match solution {
        Solution::Coloring(coloring) => {
            let mut letters = Vec::new();
            coloring.write_letters(&mut letters);
            assert_eq!(letters, coloring.to_string().as_bytes());
            coloring.to_string()
        }
        Solution::Cycle(cycle) => {
            let (vertices, edges): (Vec<_>, Vec<_>) =
                (cycle.vertices().collect(), cycle.edges().collect());
            assert!(vertices[0].0 == 0 && vertices[1] <= vertices[vertices.len() - 1]);
            for (index, &vertex) in vertices.iter().enumerate() {
                let next = vertices[(index + 1) % vertices.len()];
                assert_eq!(graph.ends(edges[index]), [vertex.min(next), vertex.max(next)]);
            }
            word(&edges)
        }
        Solution::Path(path) => {
            let (vertices, edges): (Vec<_>, Vec<_>) =
                (path.vertices().collect(), path.edges().collect());
            assert!(vertices.len() == graph.vertex_count() && vertices.first() <= vertices.last());
            for (pair, &edge) in vertices.windows(2).zip(&edges) {
                assert_eq!(graph.ends(edge), [pair[0].min(pair[1]), pair[0].max(pair[1])]);
            }
            word(&edges)
        }
        Solution::Matching(matching) => word(&Vec::from_iter(matching.edges())),
        _ => unreachable!(),
    }
}

/// The first so many solutions, in the order in which they are listed.
fn listed(solver: &mut Solver, graph: &Graph, question: &Question, limit: usize) -> Vec<String> {
    let mut all = Vec::new();
    let mut sink = |solution: Solution| {
        all.push(text(graph, solution));
        if all.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    solver.list(graph, question, &mut sink).unwrap();
    all
}

fn sorted(mut solutions: Vec<String>) -> Vec<String> {
    solutions.sort();
    solutions
}
