//! Every call of a solver, on graphs small enough for the brute force.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::Index;
use tait_core::{
    Count, Edge, Engine, Error, Graph, Kind, Options, Question, Reduction, Solution, Solver,
    SweepShape, Vertex, named,
};

use crate::{brute_force, graphs, listed, seeded, solver, sorted, text};

fn check(graph: &Graph, kind: Kind, question: &Question, expected: &[String]) {
    let size = |len: usize| Count::from(len as u128);
    let plain = Engine::ALL.iter().map(|&engine| (engine, Options::default()));
    let reduced = [SweepShape::Order, SweepShape::Tree].map(|shape| {
        (Engine::Sweep, Options::default().reductions(Reduction::ALL).sweep_shape(shape))
    });
    let raced = [20, 400]
        .map(|turn| (Engine::Auto, Options::default().list_turn(Duration::from_nanos(turn))));
    for (engine, options) in plain.chain(reduced).chain(raced) {
        let mut solver = Solver::with_options(options.engine(engine)).unwrap();
        match solver.count(graph, question) {
            Ok(tally) => {
                assert_eq!(tally.get(kind), Some(&size(expected.len())), "{engine} {kind}")
            }
            Err(Error::Unsupported(_)) if engine == Engine::Sat => {}
            Err(Error::Unsupported(_)) if engine == Engine::Paper => {
                let has_loop = graph.edges().any(|edge| graph.ends(edge)[0] == graph.ends(edge)[1]);
                let is_taken = graph.is_cubic() && !has_loop && graph.components().len() == 1;
                assert!(matches!(kind, Kind::Matchings | Kind::Paths) || !is_taken);
                continue;
            }
            Err(Error::Unsupported(_)) if engine == Engine::Search => {
                assert!(
                    matches!(kind, Kind::Matchings | Kind::Paths)
                        || kind == Kind::Cycles && !graph.is_cubic()
                );
                continue;
            }
            Err(Error::Unsupported(_)) if engine == Engine::Backtrack && kind != Kind::Cycles => {
                continue;
            }
            Err(Error::Unsupported(_)) if engine == Engine::Pfaffian => {
                // A graph that is not planar has at least the nine edges of K3,3.
                assert!(kind != Kind::Matchings || graph.edge_count() >= 9);
                continue;
            }
            Err(error) => panic!("{engine} {kind}: {error}"),
        }
        assert_eq!(solver.exists(graph, question), Ok(!expected.is_empty()), "{engine} {kind}");
        if engine != Engine::Pfaffian {
            let mut in_order = Vec::new();
            let sink = &mut |solution: Solution| {
                in_order.push(solution.into_owned());
                ControlFlow::Continue(())
            };
            solver.list(graph, question, sink).unwrap();
            let iterated: Result<Vec<_>, _> = solver.solutions(graph, question).unwrap().collect();
            assert_eq!(iterated, Ok(in_order), "{engine}");
            let words = listed(&mut solver, graph, question, usize::MAX);
            assert_eq!(sorted(words), expected, "{engine}");
            let found = solver.find(graph, question).unwrap().map(|found| text(graph, found));
            assert!(
                found.map_or(expected.is_empty(), |found| expected.contains(&found)),
                "{engine}"
            );
        }
    }
    if kind != Kind::Colorings {
        let users =
            |edge: Edge| expected.iter().filter(|word| word.as_bytes()[edge] == b'1').count();
        let counts = solver(Engine::Auto).count_by_edge(graph, question).unwrap();
        assert_eq!(counts.total, size(expected.len()));
        assert_eq!(counts.edges, graph.edges().map(users).map(size).collect::<Vec<_>>());
    }
    let drawn = draw(graph, question, 8);
    assert_eq!(drawn.is_empty(), expected.is_empty());
    assert!(drawn.keys().all(|word| expected.contains(word)));
}

fn draw(graph: &Graph, question: &Question, draws: u64) -> HashMap<String, u32> {
    let mut drawn = HashMap::new();
    let mut sink = |solution: Solution| {
        *drawn.entry(text(graph, solution)).or_default() += 1;
        ControlFlow::Continue(())
    };
    solver(Engine::Auto).sample(graph, question, draws, 7, &mut sink).unwrap();
    drawn
}

fn check_all_kinds(graph: &Graph) {
    for &kind in Kind::ALL {
        check(graph, kind, &Question::new(kind), &brute_force::solutions(graph, kind));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn cubic_multigraphs(graph in graphs::cubic(0..=7)) {
        check_all_kinds(&graph);
    }

    #[test]
    fn subcubic_multigraphs(graph in prop_oneof![graphs::subcubic(0..=11, 3), graphs::subcubic(0..=8, 12)]) {
        check_all_kinds(&graph);
    }

    #[test]
    fn required_and_forbidden_edges(
        graph in prop_oneof![graphs::cubic(1..=7), graphs::subcubic(3..=12, 2)],
        constraints in prop::collection::vec(any::<(Index, bool)>(), 1..4),
    ) {
        for kind in [Kind::Cycles, Kind::Matchings, Kind::Paths] {
            let (mut question, mut expected) = (Question::new(kind), brute_force::solutions(&graph, kind));
            for &(index, required) in &constraints {
                let [u, v] = graph.ends(Edge(index.index(graph.edge_count()) as u32));
                question = if required { question.require(v, u) } else { question.forbid(u, v) };
                let between: Vec<_> = graph.edges().filter(|&edge| graph.ends(edge) == [u, v]).collect();
                expected.retain(|word| between.iter().any(|&e| word.as_bytes()[e] == b'1') == required);
            }
            check(&graph, kind, &question, &expected);
        }
    }

    #[test]
    fn ends_of_paths(graph in graphs::subcubic(2..=9, 3), ends in prop::collection::vec(any::<Index>(), 1..3)) {
        let ends = Vec::from_iter(ends.iter().map(|end| Vertex(end.index(graph.vertex_count()) as u32)));
        let mut expected = brute_force::solutions(&graph, Kind::Paths);
        let is_end = |word: &str, end| brute_force::times(&graph, word, end, b'1') == 1;
        expected.retain(|word| ends.first() != ends.get(1) && ends.iter().all(|&end| is_end(word, end)));
        let question = ends.into_iter().fold(Question::new(Kind::Paths), Question::end);
        check(&graph, Kind::Paths, &question, &expected);
    }

    #[test]
    fn one_of_several_parallel_edges(
        graph in prop_oneof![graphs::cubic(1..=4), graphs::subcubic(2..=6, 1)],
        constraints in prop::collection::vec(any::<(Index, bool)>(), 1..3),
    ) {
        for kind in [Kind::Cycles, Kind::Matchings, Kind::Paths] {
            let (mut question, mut expected) = (Question::new(kind), brute_force::solutions(&graph, kind));
            for &(index, required) in &constraints {
                let edge = Edge(index.index(graph.edge_count()) as u32);
                question = if required { question.require_edge(edge) } else { question.forbid_edge(edge) };
                expected.retain(|word| (word.as_bytes()[edge] == b'1') == required);
            }
            check(&graph, kind, &question, &expected);
        }
    }
}

#[test]
fn samples_are_uniform() {
    let graph = |name| named::graph(name).unwrap();
    let disjoint_edges = Graph::from_edges(8, [(0, 1), (2, 3), (4, 5), (6, 7)]).unwrap();
    let cases = [
        (graph("dodecahedron"), Kind::Cycles),
        (graph("c60"), Kind::Cycles),
        (graph("dyck"), Kind::Colorings),
        (graph("prism:9"), Kind::Colorings),
        (graph("petersen"), Kind::Paths),
        (graph("dodecahedron"), Kind::Matchings),
        (disjoint_edges, Kind::Colorings),
    ];
    for (graph, kind) in cases {
        let question = Question::new(kind);
        let all = listed(&mut solver(Engine::Sat), &graph, &question, usize::MAX);
        let drawn = draw(&graph, &question, 40 * all.len() as u64);
        assert_eq!(sorted(drawn.keys().cloned().collect()), sorted(all));
        let chi_squared: f64 = drawn.values().map(|&n| (f64::from(n) - 40.0).powi(2) / 40.0).sum();
        let freedom = (drawn.len() - 1) as f64;
        assert!(
            (chi_squared - freedom).abs() < 3.5 * (2.0 * freedom).sqrt(),
            "{chi_squared} of {freedom}"
        );
    }
}

#[test]
fn an_edge_that_the_graph_lacks_is_an_error() {
    let [u, v] = [0, 2].map(Vertex);
    let question = Question::new(Kind::Cycles).forbid(u, v);
    let result = solver(Engine::Auto).count(&named::graph("cube").unwrap(), &question);
    assert_eq!(result, Err(Error::NoSuchEdge(u, v)));
    let question = Question::new(Kind::Cycles).require_edge(Edge(12));
    let result = solver(Engine::Auto).count(&named::graph("cube").unwrap(), &question);
    assert_eq!(result, Err(Error::NoSuchEdgeNumber(Edge(12))));
}

#[test]
fn nothing_is_left_over_from_the_last_graph() {
    let (cube, empty) = (named::graph("cube").unwrap(), Graph::from_edges(0, []).unwrap());
    let question = Question::new(Kind::Colorings).and(Kind::Matchings);
    let (expected, mut used) =
        (solver(Engine::Sweep).count(&empty, &question), solver(Engine::Sweep));
    used.count(&cube, &question).unwrap();
    assert!(expected.is_ok() && used.count(&empty, &question) == expected);
}
