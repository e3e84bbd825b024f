//! Colorings by the built-in palettes and by random ones, against a brute force.

pub mod brute_force;
mod verbs;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;
use std::time::Duration;

use proptest::prelude::*;
use tait_core::{
    Engine, Error, Graph, Kind, Optimum, Options, Palette, Question, Reduction, named,
};

use crate::palette_model::{BUILT_IN, Model, Rules, Source, count_by_weight};
use crate::{graphs, seeded, solver};
use verbs::{Known, Verb};

/// A graph with more colorings than this is left out.
const MOST_COLORINGS: usize = 3000;
/// A larger palette is only counted, searched and refuted here. The crosscheck asks it the rest.
const MOST_COLORS_FOR_EVERY_VERB: usize = 16;
const LONGEST_LIST: usize = 150;
const LONGEST_LIST_BY_SAT: usize = 24;

const COUNTERS: &[Engine] = &[Engine::Auto, Engine::Sweep, Engine::Backtrack];

/// A palette as the brute force knows it, and as the library does.
struct Twins(Model, Palette);

static NAMED: LazyLock<Vec<Twins>> =
    LazyLock::new(|| BUILT_IN.iter().map(|name| Twins::new(Model::named(name))).collect());

impl Twins {
    fn new(model: Model) -> Self {
        let palette = match &model.source {
            Source::Name(name) => Palette::named(name),
            Source::File(lines) => Palette::parse(&lines.join("\n")),
        };
        let palette = palette.unwrap();
        let names = (0..palette.color_count()).map(|color| palette.color_name(color));
        assert_eq!(BTreeSet::from_iter(names).len(), model.color_count(), "{:?}", model.source);
        Self(model, palette)
    }

    /// Gives `test` the question for all colorings, and with weights those for the lightest and the heaviest.
    fn ask(&self, graph: &Graph, test: impl Fn(Known, Option<Optimum>)) {
        let Self(model, palette) = self;
        let all = Question::new(Kind::Colorings).palette(palette);
        if model.needs_cubic_graphs() && !graph.is_cubic() {
            return assert!(is_refusal(solver(Engine::Auto).exists(graph, &all)));
        }
        let Some(weights) = brute_force::weights(model, graph, MOST_COLORINGS) else { return };
        let (vertices, edges) = (graph.vertex_count(), brute_force::edges(graph));
        let rules = &Rules::new(model, vertices, &edges);
        let title = &format!("{vertices} vertices and {edges:?} by {:?}", model.source);
        let known = |question, weights, is_weighed| Known {
            graph,
            rules,
            question,
            weights,
            is_weighed,
            title,
        };
        test(known(all.clone(), &weights, false), None);
        if model.has_weights() {
            let ties = || weights.chunk_by(|a, b| a == b);
            for (optimum, best) in
                [(Optimum::Min, ties().next()), (Optimum::Max, ties().next_back())]
            {
                let question = all.clone().optimum(optimum);
                test(known(question, best.unwrap_or_default(), true), Some(optimum));
            }
        }
    }

    fn check(&self, graph: &Graph) {
        let is_small = self.1.color_count() <= MOST_COLORS_FOR_EVERY_VERB;
        self.ask(graph, |known, optimum| {
            run(verbs::count, &known, COUNTERS);
            run(verbs::find, &known, &[COUNTERS, &[Engine::Sat]].concat());
            if is_small {
                check_other_verbs(&known);
            }
            if optimum.is_none() {
                verbs::prove(&known, Options::default()).unwrap();
                let question = known.question.clone().by_weight();
                let each = Known { question, is_weighed: true, ..known };
                run(verbs::count, &each, COUNTERS);
                if is_small && self.0.has_weights() {
                    run(verbs::count_in_shards, &each, COUNTERS);
                }
            }
        });
    }
}

fn check_other_verbs(known: &Known) {
    run(verbs::count_in_shards, known, COUNTERS);
    run(verbs::sample, known, COUNTERS);
    if known.weights.len() <= LONGEST_LIST {
        run(verbs::list, known, COUNTERS);
        run(verbs::list_in_shards, known, COUNTERS);
    }
    if known.weights.len() <= LONGEST_LIST_BY_SAT {
        run(verbs::list, known, &[Engine::Sat]);
    }
}

/// Each engine runs as it is, then with all reductions, and then with little memory and a race before a list.
fn run(verb: Verb, known: &Known, engines: &[Engine]) {
    for &engine in engines {
        let plain = Options::default().engine(engine);
        let reduced = plain.reductions(Reduction::ALL);
        for options in [plain, reduced] {
            known.expect(verb(known, options), Ok(()), "the outcome", options);
        }
        let tight = |bytes| plain.list_turn(Duration::from_nanos(50)).memory(bytes);
        let mut limits = (10..=26).step_by(2).map(|power| tight(1 << power));
        let enough = limits.find_map(|options| match verb(known, options) {
            Err(Error::Memory { .. }) => None,
            outcome => Some(outcome),
        });
        known.expect(enough, Some(Ok(())), "the outcome under a limit", plain);
    }
}

fn is_refusal<T>(outcome: Result<T, Error>) -> bool {
    matches!(outcome, Err(Error::Unsupported(_)))
}

fn graph_of(vertices: usize, edges: &[(u32, u32)]) -> Graph {
    Graph::from_edges(vertices, edges.iter().copied()).unwrap()
}

fn small_graphs() -> impl Strategy<Value = Graph> {
    prop_oneof![
        graphs::cubic(1..=4),
        graphs::loopless_cubic(1..=5),
        graphs::subcubic(0..=7, 4),
        graphs::in_two_pieces(1..=4),
        graphs::in_two_pieces(2..=5).prop_filter("has a loop", |graph| !graph.has_loop()),
    ]
}

#[test]
fn each_built_in_palette_on_the_smallest_graphs() {
    let graphs = [
        graph_of(0, &[]),
        graph_of(1, &[]),
        graph_of(1, &[(0, 0)]),
        graph_of(3, &[(0, 2)]),
        graph_of(2, &[(0, 1), (0, 1), (0, 1)]),
        graph_of(2, &[(0, 0), (0, 1), (1, 1)]),
        named::graph("k4").unwrap(),
    ];
    for twins in NAMED.iter() {
        graphs.iter().for_each(|graph| twins.check(graph));
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    /// `normal:6` and `normal:7` have hundreds of inner colors, and would take most of the time.
    #[test]
    fn built_in_palettes(graph in small_graphs(), palette in 0..BUILT_IN.len()) {
        prop_assume!(NAMED[palette].1.color_count() < 100);
        NAMED[palette].check(&graph);
    }

    /// Theorems bound their least weights.
    #[test]
    fn the_measures_of_snarks(
        graph in small_graphs(),
        name in prop::sample::select(&["resistance", "oddness", "defect"]),
    ) {
        Twins::new(Model::named(name)).check(&graph);
    }

    #[test]
    fn random_palettes(graph in small_graphs(), seed in any::<u64>().no_shrink()) {
        Twins::new(Model::random(seed)).check(&graph);
    }

    /// The crosscheck relies on it.
    #[test]
    fn the_models_own_count_is_right(
        graph in small_graphs(),
        palette in 0..BUILT_IN.len(),
        seed in any::<u64>().no_shrink(),
    ) {
        for twins in [&NAMED[palette], &Twins::new(Model::random(seed))] {
            let Some(weights) = brute_force::weights(&twins.0, &graph, usize::MAX) else { continue };
            let edges = brute_force::edges(&graph);
            let rules = Rules::new(&twins.0, graph.vertex_count(), &edges);
            let ties = weights.chunk_by(|a, b| a == b).map(|tie| (tie[0], tie.len() as u128));
            assert_eq!(count_by_weight(&rules, usize::MAX), Some(ties.collect()));
        }
    }
}

#[test]
fn samples_are_uniform() {
    let cases = [("oddness", "k33"), ("defect", "prism:3"), ("resistance", "k4"), ("flow:5", "k4")];
    for (palette, graph) in cases {
        let asked = std::cell::Cell::new(false);
        Twins::new(Model::named(palette)).ask(&named::graph(graph).unwrap(), |known, _| {
            for &engine in COUNTERS {
                check_uniformity(
                    &known,
                    Options::default().engine(engine).reductions(Reduction::ALL),
                );
            }
            asked.set(true);
        });
        assert!(asked.get(), "{graph} has too many colorings by {palette}");
    }
}

fn check_uniformity(known: &Known, options: Options) {
    let mut times = BTreeMap::<_, f64>::new();
    for solution in known.draw(20 * known.weights.len() as u64, options).unwrap() {
        *times.entry(solution).or_default() += 1.0;
    }
    let chi_squared: f64 = times.values().map(|times| (times - 20.0).powi(2) / 20.0).sum();
    let freedom = (times.len() - 1) as f64;
    let is_likely = (chi_squared - freedom).abs() <= 4.0 * (2.0 * freedom).sqrt();
    known.expect(is_likely, true, &format!("{chi_squared} of {freedom}"), options);
    known.judge_list(&Vec::from_iter(times.into_keys()), options);
}

#[test]
fn an_engine_that_cannot_answer_refuses() {
    let cube = named::graph("cube").unwrap();
    let question = Question::new(Kind::Colorings).palette(&Palette::named("edge:3").unwrap());
    for engine in [Engine::Paper, Engine::Search, Engine::Pfaffian] {
        assert!(is_refusal(solver(engine).count(&cube, &question)), "{engine}");
        assert!(is_refusal(solver(engine).exists(&cube, &question)), "{engine}");
    }
    assert!(is_refusal(solver(Engine::Sat).count(&cube, &question)));
    assert!(is_refusal(solver(Engine::Auto).count(&cube, &question.and(Kind::Cycles))));
}
