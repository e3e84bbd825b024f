//! The snarks that the literature builds, against values that were computed apart from this project.

use std::fs;

use tait_core::{Graph, Invariant, Solver, Value, named};

/// These take longer. `cargo xtask bench-peers palettes` checks them too.
const SLOW: &[&str] = &["inflated-40-12", "inflated-200-3", "treelike-25"];

fn read(file: &str) -> String {
    fs::read_to_string(format!("{}/../../tests/data/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Reads sparse6, as nauty's `formats.txt` defines it. This crate has no reader of its own.
fn snark(name: &str) -> Graph {
    let text = read(&format!("snarks/{name}.s6"));
    let sextets = text.trim_end().bytes().skip(1).map(|byte| u32::from(byte - 63));
    let mut bits = sextets.flat_map(|sextet| (0..6).rev().map(move |place| sextet >> place & 1));
    let mut take = |width| (0..width).try_fold(0, |number, _| Some(2 * number + bits.next()?));
    let vertices = take(6).filter(|&small| small < 63).or_else(|| take(18)).unwrap();
    let (width, mut current, mut edges) = (vertices.next_power_of_two().ilog2(), 0, Vec::new());
    while let Some((step, other)) = take(1).zip(take(width)) {
        current += step;
        if other > current {
            current = other;
        } else if current < vertices {
            edges.push((other, current));
        }
    }
    Graph::from_edges(vertices as usize, edges).unwrap()
}

#[test]
fn their_measures_are_the_known_ones() {
    let table = read("snarks.tsv");
    let rows = Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split('\t'))));
    for row in rows[1..].iter().filter(|row| !SLOW.contains(&row[0])) {
        let graph = snark(row[0]);
        for (measure, &known) in rows[0].iter().zip(row).skip(2) {
            let value = Solver::new().invariant(&graph, Invariant::named(measure).unwrap());
            assert_eq!(value.unwrap().to_string(), known, "{measure} of {}", row[0]);
        }
    }
}

#[test]
fn goldbergs_graphs_are_snarks_unless_their_ring_is_a_triangle() {
    let value = |graph: &Graph, invariant| Solver::new().invariant(graph, invariant).unwrap();
    let goldberg = |blocks: u32| named::graph(&format!("goldberg:{blocks}")).unwrap();
    assert_eq!(value(&goldberg(3), Invariant::Colorable), Value::Test(false));
    for blocks in [3, 5, 7, 15] {
        assert_eq!(value(&goldberg(blocks), Invariant::Snark), Value::Test(blocks > 3));
    }
    let matchings = |graph| value(&graph, Invariant::Matchings);
    assert_eq!(matchings(goldberg(15)), matchings(snark("goldberg-15")));
}
