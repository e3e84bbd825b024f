//! Tests at the limits of a lane and of a state, on orders that no planner would choose.

use std::ops::ControlFlow;

use super::{Assignment, Worker};
use crate::control::Limits;
use crate::engines::paper::{Paper, Subtree};
use crate::engines::search::Search;
use crate::method::FirstRun;
use crate::plan::{EngineSetup, Goal, Order, Plan, PlanSpec, Scheme, Shard, Subplan, Task};
use crate::question::{Mark, Pin};
use crate::simd::Lanes;
use crate::solution::Marks;
use crate::work::Work;
use crate::{
    Count, Engine, Error, Graph, Kind, Options, Question, Solution, Solver, Tally, Vertex, named,
};

/// An order of a prism that runs `lead` vertices along one ring before it takes their spokes.
fn ring_first(prism: &Graph, lead: u32) -> Vec<Vertex> {
    let n = prism.vertex_count() as u32 / 2;
    let rungs = (lead..n).flat_map(|i| [i, n + i]);
    (0..lead).chain(n..n + lead).chain(rungs).map(Vertex).collect()
}

fn one_coloring(graph: &Graph) -> Vec<Mark> {
    match Solver::new().find(graph, &Question::new(Kind::Colorings)) {
        Ok(Some(Solution::Coloring(found))) => {
            graph.edges().map(|e| found.color(e) as Mark + 1).collect()
        }
        _ => unreachable!(),
    }
}

#[test]
fn a_search_takes_a_cut_that_is_too_wide_for_a_lane() {
    let (graph, mut run) = (named::graph("prism:50").unwrap(), FirstRun::default());
    run.compile(&graph, &ring_first(&graph, 40));
    // Vertex 0 has the first three edges, so this coloring begins as the painter's do.
    let colors = one_coloring(&graph);
    let prefix: Vec<_> = run.edges[..run.painted_before(34)].iter().map(|&e| colors[e]).collect();
    assert!(run.cut_after(34) > 32 && run.width() == 43);
    for wants_cycles in [false, true] {
        let list = |lanes: Option<Lanes>| {
            let mut listed = Vec::new();
            let sink = &mut |marks: &mut Marks| {
                listed.push(marks.words().to_vec());
                ControlFlow::Continue(())
            };
            let mut subtree = Subtree {
                graph: &graph,
                run: &run,
                prefix: &prefix,
                wants_colorings: true,
                wants_cycles,
                pins: &[],
                sink: Some(sink),
                budget: Work::MAX,
                estimate: Work::ZERO,
                control: &Limits::default(),
            };
            let totals = match lanes {
                Some(lanes) => Search::default().run(lanes, &mut subtree),
                None => Paper::default().run(&mut subtree),
            };
            (totals.unwrap().colorings, listed)
        };
        let expected = list(None);
        assert!(expected.0 > 1000 && !expected.1.is_empty());
        Lanes::all_for_test().for_each(|lanes| assert!(list(Some(lanes)) == expected));
    }
}

/// The solutions that a sweep of this order finds, and the widest cut on its way.
fn sweep(
    graph: &Graph,
    (order, middle): (Vec<Vertex>, usize),
    (kind, scheme): (Kind, Scheme),
    pins: &[Pin],
) -> Result<(Count, usize), Error> {
    let mut subplan = Subplan::new(kind, pins.to_vec(), EngineSetup::Order { multiplicity: 1 });
    subplan.branching.scheme = scheme;
    let subplans = [subplan].into_iter().collect();
    let goal = if scheme == Scheme::Labelled { Goal::Rank } else { Goal::Count };
    let (question, shard, engine) = (Question::new(kind), Shard::WHOLE, Engine::Sweep);
    let spec = PlanSpec { question, goal, shard, best_cost: None, engine, subplans };
    let plan = Plan::new(spec, Order::compile(graph, order, middle).unwrap());
    if !plan.fits(graph) {
        return Err(Error::Inconsistent("the saved plan does not fit the graph"));
    }
    let job = Assignment {
        graph,
        plan: &plan,
        task: &Task::default(),
        memory: 1 << 30,
        control: &Limits::default(),
        offer_tables: &|_| {},
    };
    let (mut worker, mut tally) = (Worker::new(&Options::default())?, Tally::default());
    match scheme {
        Scheme::Labelled => tally.add(kind, worker.rank(job)?.total()),
        _ => _ = worker.count(job, None, Work::MAX, &mut tally)?,
    }
    Ok((tally.get(kind).unwrap().clone(), plan.width()))
}

#[test]
fn a_sweep_takes_a_cut_of_31_edges_and_refuses_one_of_32() {
    let graph = named::graph("prism:40").unwrap();
    // Pins on the first 20 spokes keep the layers small.
    let spokes =
        |mark| -> Vec<Pin> { (0..20).map(|v| (graph.links(Vertex(v))[2].edge, mark)).collect() };
    for (scheme, mark) in [
        ((Kind::Cycles, Scheme::Pairings), 0),
        ((Kind::Colorings, Scheme::EvenFactors), 0),
        ((Kind::Matchings, Scheme::EdgeSets), 0),
        ((Kind::Colorings, Scheme::Labelled), 3),
    ] {
        let pins = spokes(mark);
        let (expected, narrow) = sweep(&graph, (ring_first(&graph, 1), 40), scheme, &pins).unwrap();
        assert!(narrow < 6 && !expected.is_zero(), "{scheme:?}");
        // The widest cut is that of the join, then one of the first half, then one of the second.
        for middle in [29, 60, 10] {
            let wide = sweep(&graph, (ring_first(&graph, 28), middle), scheme, &pins);
            assert_eq!(wide, Ok((expected.clone(), 31)), "{scheme:?} {middle}");
        }
        assert!(sweep(&graph, (ring_first(&graph, 29), 30), scheme, &pins).is_err());
    }
}
