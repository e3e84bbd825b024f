//! Each invariant against a brute force that is written from its definition.

use std::collections::BTreeSet;

use proptest::prelude::*;
use tait_core::{Fraction, Graph, Invariant, Kind, Solver, Value};

use crate::brute_force::{solutions, times};
use crate::palette_model::Model;
use crate::{graphs, palettes, seeded};

/// A set of edges, or of vertices, with a bit for each.
type Set = u32;

/// A graph as its number of vertices and the ends of its edges.
struct Plain<'a> {
    graph: &'a Graph,
    order: u32,
    edges: Vec<[u32; 2]>,
}

fn has(set: Set, member: impl TryInto<u32>) -> bool {
    member.try_into().is_ok_and(|member| set >> member & 1 == 1)
}

fn set_of(word: &str, is_member: impl Fn(char) -> bool) -> Set {
    word.chars().enumerate().map(|(edge, mark)| Set::from(is_member(mark)) << edge).sum()
}

impl Plain<'_> {
    fn all_edges(&self) -> Set {
        (1 << self.edges.len()) - 1
    }

    fn members(&self, edges: Set) -> impl Iterator<Item = (usize, [u32; 2])> {
        self.edges.iter().copied().enumerate().filter(move |&(edge, _)| has(edges, edge))
    }

    /// The vertices and the edges of each component that some edges make.
    fn components(&self, edges: Set) -> Vec<(Set, Set)> {
        let mut all: Vec<(Set, Set)> = Vec::new();
        for (edge, [u, v]) in self.members(edges) {
            let ends = 1 << u | 1 << v;
            let met = all.extract_if(.., |(vertices, _)| *vertices & ends != 0);
            let joined = met.fold((ends, 1 << edge), |a, b| (a.0 | b.0, a.1 | b.1));
            all.push(joined);
        }
        all
    }

    /// The length of each cycle, loops too.
    fn cycle_lengths(&self) -> impl Iterator<Item = u32> {
        let degree = |edges, vertex| {
            self.members(edges).flat_map(|(_, ends)| ends).filter(|&end| end == vertex).count()
        };
        let is_even =
            move |&edges: &Set| (0..self.order).all(|vertex| degree(edges, vertex) % 2 == 0);
        (0..=self.all_edges())
            .filter(is_even)
            .filter(|&edges| self.components(edges).len() == 1)
            .map(Set::count_ones)
    }

    /// Whether there is a solution without some vertices and some edges.
    fn remains(&self, kind: Kind, vertices: Set, edges: Set) -> bool {
        let renamed = |vertex: u32| vertex - (vertices & ((1 << vertex) - 1)).count_ones();
        let kept =
            self.members(!edges).filter(|(_, ends)| !ends.iter().any(|&end| has(vertices, end)));
        let kept = kept.map(|(_, ends)| ends.map(renamed).into());
        let rest = Graph::from_edges((self.order - vertices.count_ones()) as usize, kept);
        !solutions(&rest.unwrap(), kind).is_empty()
    }

    /// The sets of two vertices that are adjacent, or that are not.
    fn pairs(&self, adjacent: bool) -> Vec<Set> {
        let all = (0..self.order).flat_map(|v| (0..v).map(move |u| [u, v]));
        all.filter(|pair| self.edges.contains(pair) == adjacent)
            .map(|[u, v]| 1 << u | 1 << v)
            .collect()
    }

    /// The size of a smallest set of edges that passes a test.
    fn fewest_edges(&self, passes: impl Fn(Set) -> bool) -> Option<u32> {
        let has_size =
            |size| (0..=self.all_edges()).any(|edges| edges.count_ones() == size && passes(edges));
        (0..=self.edges.len() as u32).find(|&size| has_size(size))
    }

    fn cyclic_connectivity(&self) -> Option<u32> {
        let has_cycle =
            |(vertices, edges): &(Set, Set)| edges.count_ones() >= vertices.count_ones();
        self.fewest_edges(|cut| self.components(!cut).into_iter().filter(has_cycle).count() > 1)
    }

    /// Each coloring, as the sorted sets of edges of its colors.
    fn colorings(&self) -> BTreeSet<[Set; 3]> {
        let classes =
            |word: &String| sort(['r', 'g', 'b'].map(|color| set_of(word, |own| own == color)));
        solutions(self.graph, Kind::Colorings).iter().map(classes).collect()
    }

    fn kempe_classes(&self) -> usize {
        let (mut left, mut classes) = (self.colorings(), 0);
        while let Some(first) = left.pop_first() {
            let mut waiting = vec![first];
            while let Some([r, g, b]) = waiting.pop() {
                for [one, other, third] in [[r, g, b], [g, b, r], [b, r, g]] {
                    for (_, chain) in self.components(one | other) {
                        waiting.extend(left.take(&sort([one ^ chain, other ^ chain, third])));
                    }
                }
            }
            classes += 1;
        }
        classes
    }

    /// The sets of edges that one, two, three, .. perfect matchings of a cubic graph can cover.
    fn covers(&self) -> impl Iterator<Item = BTreeSet<Set>> {
        let words =
            solutions(self.graph, Kind::Matchings).into_iter().filter(|_| self.graph.is_cubic());
        let matchings = BTreeSet::from_iter(words.map(|word| set_of(&word, |mark| mark == '1')));
        std::iter::successors(Some(matchings.clone()), move |covers| {
            Some(
                covers
                    .iter()
                    .flat_map(|cover| matchings.iter().map(move |more| cover | more))
                    .collect(),
            )
        })
    }

    /// Whether the graph is cubic, and has a coloring by a built-in palette.
    fn is_colored_by(&self, palette: &str) -> bool {
        self.graph.is_cubic() && palettes::brute_force::exists(&Model::named(palette), self.graph)
    }

    /// It is the ratio of the edges of some cut to those that cross it one way, so its terms are at most the
    /// number of edges. It is at most 6, by Seymour's theorem.
    fn circular_flow_number(&self) -> Option<Fraction> {
        let most = self.edges.len().max(2) as u64;
        let terms = (1..=most).flat_map(|q| (2 * q..=most.min(6 * q)).map(move |p| (p, q)));
        let ratios = BTreeSet::from_iter(terms.flat_map(|(p, q)| Fraction::new(p, q)));
        ratios.into_iter().find(|ratio| self.is_colored_by(&format!("flow:{ratio}")))
    }

    fn value(&self, invariant: Invariant) -> Value {
        use Invariant::*;
        let Self { graph, order, .. } = *self;
        let number =
            |number: Option<u32>| number.map_or(Value::Undefined, |n| Value::Number(n.into()));
        let count = |count: usize| Value::Count((count as u128).into());
        let exists = |kind| self.remains(kind, 0, 0);
        let is_critical = |kind, sets: Vec<Set>| {
            !exists(kind) && sets.iter().all(|&set| self.remains(kind, set, 0))
        };
        match invariant {
            Colorable => Value::Test(exists(Kind::Colorings)),
            Hamiltonian => Value::Test(exists(Kind::Cycles)),
            Traceable => Value::Test(exists(Kind::Paths)),
            Colorings => count(solutions(graph, Kind::Colorings).len()),
            Cycles => count(solutions(graph, Kind::Cycles).len()),
            Matchings => count(solutions(graph, Kind::Matchings).len()),
            Paths => count(solutions(graph, Kind::Paths).len()),
            Girth => number(self.cycle_lengths().min()),
            Circumference => {
                number(self.cycle_lengths().filter(|&length| length > 1).chain([0]).max())
            }
            CyclicConnectivity => number(self.cyclic_connectivity()),
            Snark => Value::Test(
                graph.is_cubic()
                    && !exists(Kind::Colorings)
                    && self.cycle_lengths().all(|length| length >= 5)
                    && self.cyclic_connectivity().is_none_or(|cut| cut >= 4),
            ),
            Hypohamiltonian => Value::Test(
                order >= 3 && is_critical(Kind::Cycles, (0..order).map(|v| 1 << v).collect()),
            ),
            K2Hypohamiltonian => Value::Test(
                order >= 4
                    && !self.pairs(true).is_empty()
                    && is_critical(Kind::Cycles, self.pairs(true)),
            ),
            Critical => Value::Test(is_critical(Kind::Colorings, self.pairs(true))),
            Cocritical => Value::Test(is_critical(Kind::Colorings, self.pairs(false))),
            Bicritical => Value::Test(is_critical(
                Kind::Colorings,
                [self.pairs(true), self.pairs(false)].concat(),
            )),
            Resistance => {
                number(self.fewest_edges(|edges| self.remains(Kind::Colorings, 0, edges)))
            }
            Oddness => {
                let odd = |matching: &Set| {
                    self.components(!matching).iter().map(|cycle| cycle.1.count_ones() % 2).sum()
                };
                number(self.covers().next().unwrap().iter().map(odd).min())
            }
            Defect => number(
                self.covers()
                    .nth(2)
                    .unwrap()
                    .iter()
                    .map(|cover| (self.all_edges() ^ cover).count_ones())
                    .min(),
            ),
            MatchingIndex if order == 0 => number(Some(0)),
            MatchingIndex => {
                let mut covers = (1..=self.edges.len() as u32).zip(self.covers());
                number(
                    covers
                        .find(|(_, covers)| covers.contains(&self.all_edges()))
                        .map(|found| found.0),
                )
            }
            HamiltonianConnected => {
                let ends = |word: &String| {
                    graph
                        .vertices()
                        .map(|v| Set::from(times(graph, word, v, b'1') == 1) << v.0)
                        .sum()
                };
                let ends: Vec<Set> = solutions(graph, Kind::Paths).iter().map(ends).collect();
                Value::Test(
                    [self.pairs(true), self.pairs(false)]
                        .concat()
                        .iter()
                        .all(|pair| ends.contains(pair)),
                )
            }
            KempeClasses => count(self.kempe_classes()),
            PerfectColorings if !graph.is_cubic() => Value::Undefined,
            PerfectColorings => {
                let is_perfect = |colors: &[Set; 3]| {
                    colors.iter().all(|color| self.components(!color).len() == 1)
                };
                count(self.colorings().into_iter().filter(is_perfect).count())
            }
            BergeFulkerson => Value::Test(self.is_colored_by("fulkerson")),
            FanRaspaud => Value::Test(self.is_colored_by("fan-raspaud")),
            FiveCdc => Value::Test(self.is_colored_by("cdc:5")),
            PetersenColorable => Value::Test(self.is_colored_by("petersen")),
            CircularFlowNumber => {
                self.circular_flow_number().map_or(Value::Undefined, Value::Fraction)
            }
            NormalChromaticIndex => {
                number((3..=7).find(|colors| self.is_colored_by(&format!("normal:{colors}"))))
            }
            _ => panic!("{invariant} needs a brute force"),
        }
    }
}

fn sort(mut sets: [Set; 3]) -> [Set; 3] {
    sets.sort();
    sets
}

/// Each invariant is asked of a fresh solver, and of one that has learned from the others.
fn check(graph: &Graph) {
    let edges = graph.edges().map(|edge| graph.ends(edge).map(|end| end.0)).collect();
    let (plain, mut learned) =
        (Plain { graph, order: graph.vertex_count() as u32, edges }, Solver::new());
    for &invariant in Invariant::ALL {
        let expected = Ok(plain.value(invariant));
        for solver in [&mut Solver::new(), &mut learned] {
            assert_eq!(
                solver.invariant(graph, invariant),
                expected,
                "{invariant} of {} vertices and {:?}",
                plain.order,
                plain.edges
            );
        }
    }
}

#[test]
fn all_simple_graphs_on_up_to_five_vertices_and_petersens() {
    for order in 0..=5 {
        let pairs = Vec::from_iter((0..order).flat_map(|v| (0..v).map(move |u| (u, v))));
        for set in 0..1 << pairs.len() {
            let edges =
                pairs.iter().enumerate().filter(|&(pair, _)| has(set, pair)).map(|(_, &ends)| ends);
            Graph::from_edges(order as usize, edges).iter().for_each(check);
        }
    }
    check(&tait_core::named::graph("petersen").unwrap());
}

/// The first is critical and not cocritical, and the second the other way round.
#[test]
fn graphs_with_one_kind_of_criticality() {
    let first = [0, 0, 0, 1, 1, 1, 2, 3, 3, 3, 4, 5, 6, 7];
    let second = [5, 8, 10, 6, 9, 10, 6, 7, 8, 9, 7, 9, 8, 10];
    check(&Graph::from_edges(11, first.into_iter().zip(second)).unwrap());
    let edges = [(0, 3), (0, 5), (1, 4), (1, 5), (1, 6), (2, 4), (2, 5), (2, 6), (4, 6)];
    check(&Graph::from_edges(7, edges).unwrap());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn cubic_multigraphs(graph in graphs::cubic(1..=5)) {
        check(&graph);
    }

    #[test]
    fn subcubic_multigraphs(graph in prop_oneof![graphs::subcubic(1..=10, 2), graphs::subcubic(1..=10, 8)]) {
        check(&graph);
    }
}
