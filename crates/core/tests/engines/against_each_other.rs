//! Engines, labels, lanes, split depths and memory limits, on graphs beyond the brute force.

use proptest::prelude::*;
use tait_core::{Engine, Kind, Options, Question, Solver};

use crate::{count, graphs, listed, seeded, solver, solvers_by_lanes, sorted};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn engines_lanes_and_labels_change_no_count(
        [graph, relabelled] in graphs::with_relabelling(graphs::loopless_cubic(10..=38)),
    ) {
        let both = Question::new(Kind::Colorings).and(Kind::Cycles);
        let expected = solver(Engine::Auto).count(&graph, &both).unwrap();
        for engine in [Engine::Search, Engine::Sweep] {
            for mut solver in solvers_by_lanes(Options::default().engine(engine)) {
                prop_assert_eq!(&solver.count(&relabelled, &both).unwrap(), &expected, "{}", engine);
            }
        }
    }

    #[test]
    fn engines_list_the_same_solutions(graph in graphs::loopless_cubic(8..=22)) {
        for kind in [Kind::Colorings, Kind::Cycles] {
            let all = |engine| sorted(listed(&mut solver(engine), &graph, &Question::new(kind), usize::MAX));
            let expected = all(Engine::Search);
            prop_assert_eq!(&all(Engine::Sweep), &expected);
            if solver(Engine::Paper).plan(&graph, &Question::new(kind)).is_ok() {
                prop_assert_eq!(&all(Engine::Paper), &expected);
            }
        }
    }

    #[test]
    fn lanes_and_split_depth_change_no_order(graph in graphs::loopless_cubic(4..=22), depth in 0..25usize) {
        for question in [Kind::Colorings, Kind::Cycles].map(Question::new) {
            let expected = listed(&mut solver(Engine::Search), &graph, &question, usize::MAX);
            for mut solver in solvers_by_lanes(Options::default().engine(Engine::Search).split_depth(depth)) {
                prop_assert_eq!(&listed(&mut solver, &graph, &question, usize::MAX), &expected);
            }
        }
    }

    #[test]
    fn subcubic_graphs_get_one_answer([graph, relabelled] in graphs::with_relabelling(graphs::subcubic(20..=40, 3))) {
        let colorings = count(&mut solver(Engine::Search), &graph, Kind::Colorings);
        prop_assert_eq!(count(&mut solver(Engine::Sweep), &relabelled, Kind::Colorings), colorings);
        for kind in [Kind::Colorings, Kind::Cycles, Kind::Matchings] {
            let expected = count(&mut solver(Engine::Sweep), &graph, kind);
            prop_assert_eq!(&count(&mut Solver::new(), &relabelled, kind), &expected);
            prop_assert_eq!(Solver::new().exists(&graph, &Question::new(kind)), Ok(!expected.is_zero()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_memory_limit_changes_no_count(graph in graphs::loopless_cubic(48..=54)) {
        let mut tight = Solver::with_options(Options::default().engine(Engine::Sweep).memory(0)).unwrap();
        for kind in [Kind::Colorings, Kind::Cycles, Kind::Matchings] {
            prop_assert_eq!(count(&mut tight, &graph, kind), count(&mut Solver::new(), &graph, kind));
        }
        let by_edge = tight.count_by_edge(&graph, &Question::new(Kind::Cycles)).unwrap();
        prop_assert_eq!(&by_edge.total, &count(&mut tight, &graph, Kind::Cycles));
        let sum: u128 = by_edge.edges.iter().map(|count| count.to_u128().unwrap()).sum();
        prop_assert_eq!(sum, by_edge.total.to_u128().unwrap() * graph.vertex_count() as u128);
    }
}
