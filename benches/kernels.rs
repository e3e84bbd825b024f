//! Each kernel, by way of the smallest job that it dominates, under each set of vector instructions.

#![allow(missing_docs)]

use std::hint::black_box;
use std::ops::ControlFlow;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use tait_core::{Engine, Kind, Options, Question, Simd, Solution, Solver, named};
use tait_formats::{Reader, to_graph6, to_sparse6};

fn counts(criterion: &mut Criterion) {
    for (kernel, engine, name, kind) in [
        ("search/stages", Engine::Search, "ellingham-horton-78", Kind::Colorings),
        ("search/tait-cycles", Engine::Search, "harries", Kind::Cycles),
        ("sweep/merge-colorings", Engine::Sweep, "gp:60,5", Kind::Colorings),
        ("sweep/merge-paths", Engine::Sweep, "gp:60,5", Kind::Cycles),
        ("sweep/join-cycles", Engine::Sweep, "biggs-smith", Kind::Cycles),
        ("sweep/join-factors", Engine::Sweep, "biggs-smith", Kind::Colorings),
        ("sweep/long-counts", Engine::Sweep, "gp:2000,3", Kind::Colorings),
    ] {
        let (graph, question) = (named::graph(name).unwrap(), Question::new(kind));
        let mut group = criterion.benchmark_group(kernel);
        for &simd in &Simd::ALL[1..] {
            let Ok(mut solver) =
                Solver::with_options(Options::default().engine(engine).simd(simd).reductions(&[]))
            else {
                continue;
            };
            group.sample_size(20).bench_function(BenchmarkId::new(name, simd), |bencher| {
                bencher.iter(|| solver.count(black_box(&graph), &question).unwrap());
            });
        }
    }
}

fn others(criterion: &mut Criterion) {
    let (mut solver, cycles) = (Solver::new(), Question::new(Kind::Cycles));
    let [small, planar, wide] =
        ["tutte-coxeter", "c80", "foster"].map(|name| named::graph(name).unwrap());
    criterion.bench_function("plan/greedy", |bencher| {
        bencher.iter(|| solver.plan(&small, &cycles).unwrap().width())
    });
    criterion.bench_function("plan/beam", |bencher| {
        bencher.iter(|| solver.plan(&wide, &cycles).unwrap().width())
    });
    for (name, question) in
        [("witness/paths", &cycles), ("witness/kempe", &Question::new(Kind::Colorings))]
    {
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| solver.exists(&small, question).unwrap())
        });
    }
    let mut sink = |solution: Solution| {
        black_box(solution);
        ControlFlow::Continue(())
    };
    criterion.bench_function("list/diagram", |bencher| {
        bencher.iter(|| solver.list(&planar, &cycles, &mut sink).unwrap())
    });
    for (name, line) in
        [("read/graph6", to_graph6(&small).unwrap()), ("read/sparse6", to_sparse6(&small))]
    {
        let text = (line + "\n").repeat(1000);
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| Reader::new(name, text.as_bytes()).flatten().count())
        });
    }
}

criterion_group!(kernels, counts, others);
criterion_main!(kernels);
