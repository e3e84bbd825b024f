//! The clauses for each kind of solution.
//!
//! Proofs are checked against this very formula, so it may have only the clauses that the manual lists.
//! Variable 3e + c says that edge e has color c. For a set of edges, variable e says that it has edge e.
//! For paths, three more for each vertex say that it is an end, and that one end, or two, are it or before it.
//! Those of a palette are in `palette.rs`.

use arrayvec::ArrayVec;

use super::{Instance, palette};
use crate::kind::Coverage;
use crate::question::PathConstraints;
use crate::solution::Marks;
use crate::tuning::sat::WIDEST_DOUBLED_CUT;
use crate::{Edge, Error, Graph, Vertex};

/// A variable, numbered from 0, or its negation.
#[derive(Clone, Copy)]
pub(super) struct Literal {
    pub variable: usize,
    pub is_positive: bool,
}

impl Literal {
    /// As DIMACS writes it, where the variables are numbered from 1.
    pub fn to_dimacs(self) -> i64 {
        (self.variable as i64 + 1) * if self.is_positive { 1 } else { -1 }
    }

    fn uses(edge: Edge) -> Self {
        Self { variable: edge.index(), is_positive: true }
    }

    /// That a vertex is an end, and that there are one and two ends up to it.
    fn of_ends(graph: &Graph, vertex: Vertex) -> [Self; 3] {
        [0, 1, 2].map(|i| Self {
            variable: graph.edge_count() + 3 * vertex.index() + i,
            is_positive: true,
        })
    }

    fn has_color(edge: Edge, color: usize) -> Self {
        Self { variable: 3 * edge.index() + color, is_positive: true }
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}

/// Takes clauses.
pub(super) trait Formula {
    fn add(&mut self, clause: &[Literal]);

    /// Hears that the next clauses are about the edges that leave these vertices.
    fn name_set(&mut self, vertices: &[Vertex]);

    fn new_variable(&mut self) -> Literal;

    /// Fails if no more clauses should be added.
    fn check(&self) -> Result<(), Error>;
}

const COLORS: [usize; 3] = [0, 1, 2];

pub(super) fn variables(Instance { graph, coverage, palette, .. }: Instance) -> usize {
    match coverage {
        Coverage::Palette => palette.map_or(0, palette::variables),
        Coverage::EveryEdge => COLORS.len() * graph.edge_count(),
        Coverage::Path => graph.edge_count() + 3 * graph.vertex_count(),
        _ => graph.edge_count(),
    }
}

/// Adds the clauses that belong to no vertex. Those will be added in this order.
pub(super) fn begin(instance: Instance, order: &[Vertex], formula: &mut impl Formula) {
    let Instance { graph, coverage, pins, .. } = instance;
    if coverage == Coverage::TwoAtEachVertex && graph.vertex_count() < 2 {
        formula.add(&[]);
    } else if coverage == Coverage::Path {
        choose_ends(instance, formula);
    } else if coverage == Coverage::EveryEdge {
        for edge in graph.edges() {
            exactly_one(&COLORS.map(|color| Literal::has_color(edge, color)), formula);
        }
        // This leaves one of the six namings of each coloring.
        let first = order.iter().map(|&vertex| graph.links(vertex)).find(|links| links.len() >= 2);
        for (color, link) in first.filter(|_| !graph.has_loop()).into_iter().flatten().enumerate() {
            formula.add(&[Literal::has_color(link.edge, color)]);
        }
    }
    pins.iter().for_each(|&(edge, mark)| constrain(&[edge], mark == 1, formula));
}

/// There is an end, and there are not three. By parity, there are then two.
fn choose_ends(Instance { graph, question, coverage, .. }: Instance, formula: &mut impl Formula) {
    let all = Vec::from_iter(graph.vertices().map(|vertex| Literal::of_ends(graph, vertex)));
    formula.add(&Vec::from_iter(all.iter().map(|&[is_end, ..]| is_end)));
    all.iter().for_each(|&[is_end, one, _]| formula.add(&[!is_end, one]));
    for (&[_, had_one, had_two], &[is_end, one, two]) in all.iter().zip(all.iter().skip(1)) {
        for clause in [
            &[!had_one, one][..],
            &[!had_two, two],
            &[!had_one, !is_end, two],
            &[!had_two, !is_end],
        ] {
            formula.add(clause);
        }
    }
    let PathConstraints { ends, bundles } = question.path_constraints(graph, coverage);
    ends.into_iter().for_each(|end| formula.add(&all[end][..1]));
    bundles.iter().for_each(|edges| constrain(edges, true, formula));
}

pub(super) fn add_vertex(instance: Instance, vertex: Vertex, formula: &mut impl Formula) {
    let Instance { graph, coverage, .. } = instance;
    if let Some(problem) = instance.palette {
        return palette::add_vertex(
            problem,
            vertex,
            instance.first_vertex() == Some(vertex),
            formula,
        );
    }
    let mut edges = ArrayVec::<Edge, 3>::new();
    for link in graph.links(vertex) {
        match (link.to == vertex, coverage) {
            (false, _) => edges.push(link.edge),
            (true, Coverage::EveryEdge) => COLORS
                .into_iter()
                .for_each(|color| formula.add(&[!Literal::has_color(link.edge, color)])),
            (true, _) => formula.add(&[!Literal::uses(link.edge)]),
        }
    }
    let literals = |of: &dyn Fn(Edge) -> Literal| -> ArrayVec<Literal, 3> {
        edges.iter().map(|&edge| of(edge)).collect()
    };
    match coverage {
        Coverage::EveryEdge => {
            for color in COLORS {
                let literals = literals(&|edge| Literal::has_color(edge, color));
                at_most_one(&literals, formula);
                if literals.is_full() {
                    formula.add(&literals);
                }
            }
        }
        Coverage::OneAtEachVertex => exactly_one(&literals(&Literal::uses), formula),
        Coverage::TwoAtEachVertex => {
            if edges.is_full() {
                formula.add(&literals(&|edge| !Literal::uses(edge)));
            }
            if graph.vertex_count() > 1 {
                leave(instance, &[vertex], formula);
            }
        }
        Coverage::Palette => {}
        Coverage::Path if graph.vertex_count() == 1 => {}
        Coverage::Path => {
            // Being an end counts as an edge. Any but one of them has one in use, and any three not all.
            let all = [&literals(&Literal::uses), &Literal::of_ends(graph, vertex)[..1]].concat();
            for spare in 0..all.len() {
                let others = [&all[..spare], &all[spare + 1..]].concat();
                formula.add(&others);
                let three = if all.len() == 3 { &all } else { &others };
                if three.len() == 3 {
                    formula.add(&Vec::from_iter(three.iter().map(|&literal| !literal)));
                }
            }
        }
    }
}

fn exactly_one(literals: &[Literal], formula: &mut impl Formula) {
    formula.add(literals);
    at_most_one(literals, formula);
}

pub(super) fn at_most_one(literals: &[Literal], formula: &mut impl Formula) {
    for (place, &first) in literals.iter().enumerate() {
        literals[place + 1..].iter().for_each(|&second| formula.add(&[!first, !second]));
    }
}

/// Says that a solution leaves these vertices, which are sorted, and are not all. A cycle does so twice,
/// but to say that takes a clause for each edge, which only a narrow cut repays.
pub(super) fn leave(
    Instance { graph, coverage, .. }: Instance,
    vertices: &[Vertex],
    formula: &mut impl Formula,
) {
    let links = vertices.iter().flat_map(|&vertex| graph.links(vertex));
    let leaving = links.filter(|link| vertices.binary_search(&link.to).is_err());
    let cut = Vec::from_iter(leaving.map(|link| Literal::uses(link.edge)));
    formula.name_set(vertices);
    if coverage != Coverage::Path && (1..=WIDEST_DOUBLED_CUT).contains(&cut.len()) {
        (0..cut.len()).for_each(|spare| formula.add(&[&cut[..spare], &cut[spare + 1..]].concat()));
    } else {
        formula.add(&cut);
    }
}

pub(super) fn constrain(edges: &[Edge], is_required: bool, formula: &mut impl Formula) {
    let literals = edges.iter().map(|&edge| Literal::uses(edge));
    match is_required {
        true => formula.add(&Vec::from_iter(literals)),
        false => literals.for_each(|literal| formula.add(&[!literal])),
    }
}

pub(super) fn exclude(instance: Instance, marks: &Marks, formula: &mut impl Formula) {
    if let Some(problem) = instance.palette {
        return palette::exclude(problem, marks, formula);
    }
    let differs = |edge| match (instance.coverage, marks.get(edge)) {
        (Coverage::EveryEdge, mark) => Some(!Literal::has_color(edge, usize::from(mark) - 1)),
        // Of a cycle's edges and the others, the others are fewer.
        (Coverage::TwoAtEachVertex, 0) => Some(Literal::uses(edge)),
        (Coverage::OneAtEachVertex | Coverage::Path, 1) => Some(!Literal::uses(edge)),
        _ => None,
    };
    formula.add(&Vec::from_iter(instance.graph.edges().filter_map(differs)));
}

/// Takes the marks from a model.
pub(super) fn read(instance: Instance, is_true: impl Fn(usize) -> bool, marks: &mut Marks) {
    if let Some(problem) = instance.palette {
        return palette::read(problem, is_true, marks);
    }
    marks.fill(instance.graph.edges().map(|edge| match instance.coverage {
        Coverage::EveryEdge => {
            let has = |color| u8::from(is_true(Literal::has_color(edge, color).variable));
            1 + has(1) + 2 * has(2)
        }
        _ => is_true(Literal::uses(edge).variable).into(),
    }));
}
