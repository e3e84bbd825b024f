//! Graphs that pass the limits of a lane, of a machine word and of a stack.

use std::ops::ControlFlow;

use proptest::prelude::*;
use tait_core::{
    Count, Edge, Engine, Error, Graph, Kind, Options, Question, Solution, Solver, named,
};

use crate::{count, graphs, listed, seeded, solver, solvers_by_lanes, sorted, text};

#[test]
fn counts_cross_64_and_128_bits() {
    // An even prism has (2^n + 8) / 6 colorings and n + 2 cycles.
    for n in [60, 62, 64, 66, 68, 126, 128, 130, 132, 134, 256, 260, 400] {
        let prism = named::graph(&format!("prism:{n}")).unwrap();
        let mut expected = (0..n).fold(Count::from(1), |power, _| &power * &2.into());
        expected += &8.into();
        assert_eq!(&count(&mut Solver::new(), &prism, Kind::Colorings) * &6.into(), expected);
        assert_eq!(count(&mut Solver::new(), &prism, Kind::Cycles), (n + 2).into());
    }
}

/// A ring of `n` diamonds has 2^(n-1) colorings and 2^n cycles.
fn necklace(n: u32) -> Graph {
    let diamond = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)];
    let edges = (0..n).flat_map(|i| diamond.map(|(u, v)| (4 * i + u, (4 * i + v) % (4 * n))));
    Graph::from_edges(4 * n as usize, edges).unwrap()
}

#[test]
fn ranks_cross_64_and_128_bits() {
    for n in [64, 65, 128, 129, 300] {
        let (graph, cycles) = (necklace(n), Question::new(Kind::Cycles));
        let half = (1..n).fold(Count::from(1), |power, _| &power * &2.into());
        let by_edge = Solver::new().count_by_edge(&graph, &cycles).unwrap();
        assert_eq!((&by_edge.total, &by_edge.edges[0]), (&(&half * &2.into()), &half));
        let mut solutions = listed(&mut Solver::new(), &graph, &cycles, 50);
        let mut sink = |solution: Solution| {
            solutions.push(text(&graph, solution));
            ControlFlow::Continue(())
        };
        Solver::new().sample(&graph, &cycles, 50, 0, &mut sink).unwrap();
        let mut solutions = sorted(solutions);
        solutions.dedup();
        assert_eq!(solutions.len(), 100);
    }
}

#[test]
fn a_search_takes_more_soft_vertices_than_a_lane_has_bits() {
    // Growing a vertex into a triangle changes neither count.
    let mut graph = named::graph("pappus").unwrap();
    for _ in 0..2 {
        let corner = |vertex, edge| {
            graph.links(vertex).iter().position(|link| link.edge == edge).unwrap() as u32
        };
        let old =
            graph.edges().map(|edge| graph.ends(edge).map(|v| 3 * v.0 + corner(v, edge)).into());
        let new = (0..3 * graph.vertex_count() as u32).map(|v| (v, v / 3 * 3 + (v + 1) % 3));
        graph = Graph::from_edges(3 * graph.vertex_count(), old.chain(new)).unwrap();
    }
    for mut solver in solvers_by_lanes(Options::default().engine(Engine::Search)) {
        assert!(solver.plan(&graph, &Question::new(Kind::Cycles)).unwrap().soft().count() > 64);
        assert_eq!(count(&mut solver, &graph, Kind::Colorings), 20.into());
        assert_eq!(count(&mut solver, &graph, Kind::Cycles), 36.into());
    }
}

#[test]
fn a_cut_can_be_too_wide_for_a_lane_and_for_a_sweep() {
    let graph = named::graph("gp:400,20").unwrap();
    let (colorings, matchings) = (Question::new(Kind::Colorings), Question::new(Kind::Matchings));
    assert!(matches!(Solver::new().count(&graph, &matchings), Err(Error::TooWide { .. })));
    assert!(solver(Engine::Search).plan(&graph, &colorings).unwrap().width() > 32);
    assert!(Solver::new().find(&graph, &colorings).unwrap().is_some());
}

#[test]
fn long_graphs_need_no_deep_stack() {
    let (prism, snark) =
        (named::graph("prism:50001").unwrap(), named::graph("flower:2001").unwrap());
    for question in [Kind::Colorings, Kind::Cycles].map(Question::new) {
        assert!(Solver::new().find(&prism, &question).unwrap().is_some());
        assert!(Solver::new().find(&snark, &question).unwrap().is_none());
    }
    assert_eq!(count(&mut Solver::new(), &prism, Kind::Cycles), 50001.into());
}

proptest! {
    #![proptest_config(seeded(4))]

    /// `find` checks its own answer, so it is enough that there is one.
    #[test]
    fn large_random_graphs_have_a_solution_found(graph in graphs::simple_cubic(1000..=2000)) {
        let ([a, b], [c, d]) = (graph.ends(Edge(0)), graph.ends(Edge(99)));
        let cycles = Question::new(Kind::Cycles);
        for question in [Question::new(Kind::Colorings), cycles.clone(), cycles.require(a, b).forbid(c, d)] {
            prop_assert!(Solver::new().find(&graph, &question).unwrap().is_some());
        }
    }
}
