//! Random graphs, written in each format and read back.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tait_core::{Graph, named};
use tait_formats::{Format, to_graph6, to_sparse6};

use crate::read_as;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Multigraphs around the orders at which sparse6 pads specially, or the size prefix grows. In half
/// of them the last vertex is isolated.
fn graphs() -> impl Strategy<Value = Graph> {
    let orders = prop_oneof![
        0..20usize,
        prop::sample::select(&[2, 4, 8, 16, 32, 62, 63, 64, 256, 257, 300][..])
    ];
    (orders, any::<bool>(), 0..4usize).prop_flat_map(|(order, isolates_last, missing)| {
        let ends: Vec<u32> =
            (0..3 * order.saturating_sub(isolates_last.into()) as u32).map(|end| end / 3).collect();
        Just(ends).prop_shuffle().prop_map(move |ends| {
            Graph::from_edges(
                order,
                ends.chunks_exact(2).skip(missing).map(|edge| (edge[0], edge[1])),
            )
            .unwrap()
        })
    })
}

fn assert_reads(bytes: impl AsRef<[u8]>, format: Option<Format>, graph: &Graph) {
    let entries = read_as(&bytes, format).into_iter().map(|entry| entry.map(|entry| entry.graph));
    assert_eq!(
        entries.collect::<Vec<_>>(),
        [Ok(graph.clone())],
        "{}",
        bytes.as_ref().escape_ascii()
    );
}

/// The edges from 1, a line each.
fn edge_lines(graph: &Graph, prefix: &str) -> String {
    graph
        .edges()
        .map(|edge| graph.ends(edge))
        .map(|[u, v]| format!("{prefix}{} {}\n", v.0 + 1, u.0 + 1))
        .collect()
}

/// A record of `planar_code` or `multi_code`, as its entries.
fn code(graph: &Graph, format: Format) -> Vec<u16> {
    let mut entries = vec![graph.vertex_count() as u16];
    for vertex in
        graph.vertices().take(graph.vertex_count() - usize::from(format == Format::MultiCode))
    {
        let listed = graph
            .links(vertex)
            .iter()
            .rev()
            .filter(|link| format == Format::PlanarCode || link.to > vertex);
        entries.extend(listed.map(|link| link.to.0 as u16 + 1).chain([0]));
    }
    entries
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn nauty(graph in graphs()) {
        assert_reads(to_sparse6(&graph), None, &graph);
        to_graph6(&graph).inspect(|line| assert_reads(line, None, &graph));
    }

    #[test]
    fn binary(graph in graphs().prop_filter("has no code", |graph| graph.vertex_count() > 0)) {
        for format in [Format::PlanarCode, Format::MultiCode].into_iter().filter(|&f| f == Format::PlanarCode || !graph.has_loop()) {
            let entries = code(&graph, format);
            let wide = |order: fn(u16) -> [u8; 2]| [0].into_iter().chain(entries.iter().copied().flat_map(order)).collect();
            let mut records: Vec<(&str, Vec<u8>)> = vec![(" le", wide(u16::to_le_bytes)), (" be", wide(u16::to_be_bytes))];
            if graph.vertex_count() > 255 {
                records.extend([("", wide(u16::to_le_bytes)), ("", wide(u16::to_be_bytes))]);
            } else {
                records.push(("", entries.iter().map(|&entry| entry as u8).collect()));
            }
            for (order, record) in records {
                assert_reads([format!(">>{format}{order}<<").into_bytes(), record].concat(), None, &graph);
            }
        }
    }

    #[test]
    fn text(graph in graphs().prop_filter("is tiny", |graph| graph.vertex_count() > 2)) {
        let (n, m) = (graph.vertex_count(), graph.edge_count());
        assert_reads(format!("p edge {n} {m}\n{}", edge_lines(&graph, "e ")), None, &graph);
        assert_reads(format!("TYPE: HCP\nDIMENSION: {n}\nEDGE_DATA_SECTION\n{}-1\n", edge_lines(&graph, "")), None, &graph);
        let list = |v| format!("{v}:{}\n", graph.links(v).iter().map(|link| format!(" {}", link.to)).collect::<String>());
        assert_reads(graph.vertices().map(list).collect::<String>(), None, &graph);
        let entry = |u, v| format!("{} ", graph.links(u).iter().filter(|link| link.to == v).count());
        let row = |u| graph.vertices().map(|v| entry(u, v)).collect::<String>() + "\n";
        if n < 70 {
            assert_reads(graph.vertices().map(row).collect::<String>(), None, &graph);
        }
    }

    /// An edge list may be refused as ambiguous, but must never be misread.
    #[test]
    fn edge_lists(graph in graphs(), turn in 0..60usize) {
        let mut lines: Vec<_> = edge_lines(&graph, "").lines().map(|line| format!("{line}\n")).collect();
        lines.rotate_left(turn % graph.edge_count().max(1));
        let touched = graph.vertices().filter(|&vertex| !graph.links(vertex).is_empty()).count();
        let sized = format!("{} {}\n{}", graph.vertex_count(), lines.len(), lines.concat());
        for (text, vertices) in [(lines.concat(), touched), (sized, graph.vertex_count())].into_iter().filter(|_| touched > 4) {
            match read_as(&text, None).as_slice() {
                [Ok(entry)] => prop_assert_eq!((entry.graph.vertex_count(), entry.graph.edge_count()), (vertices, lines.len()), "{}", text),
                [Err(error)] => prop_assert!(!graph.is_cubic() && error.to_string().contains("--format"), "{text}{error}"),
                _ => prop_assert!(false, "{text} gave several graphs"),
            }
        }
    }
}

#[test]
fn lines_are_those_of_nauty() {
    let petersen = named::graph("petersen").unwrap();
    assert_eq!(to_graph6(&petersen).unwrap(), "IheA@GUAo");
    // The example in nauty's definition, and one whose padding must begin with a 0.
    assert_eq!(
        to_sparse6(&Graph::from_edges(7, [(0, 1), (0, 2), (1, 2), (5, 6)]).unwrap()),
        ":Fa@x^"
    );
    assert_eq!(to_sparse6(&Graph::from_edges(4, [(0, 2), (1, 2)]).unwrap()), ":CoJ");
}

#[test]
fn the_longest_size_prefix() {
    let prism = named::graph("prism:130000").unwrap();
    let line = to_sparse6(&prism);
    assert!(line.starts_with(":~~") && read_as(line, None).remove(0).unwrap().graph == prism);
}

#[test]
fn a_large_edge_list() {
    let prism = named::graph("prism:40000").unwrap();
    assert!(read_as(edge_lines(&prism, ""), None).remove(0).unwrap().graph == prism);
}
