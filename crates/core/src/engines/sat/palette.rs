//! The clauses for a palette of C colors, in a graph of m edges.
//!
//! Variable eC + c says that edge e has color c. With many colors, variable (m + e)C + c says that its color is
//! at most c. Each clause is about the edges at one vertex, so a proof's checker can test it by its meaning.
//! A bound on the cost adds a tree of sums, which no proof has.

use std::collections::BTreeMap;

use super::formula::{Formula, Literal, at_most_one};
use crate::palette::{ColorId, PaletteProblem, Way};
use crate::solution::Marks;
use crate::weight::Cost;
use crate::{Edge, Error, Vertex};

/// With more colors, a clause for each two of them is too many. The manual gives this number.
const MOST_PAIRED_COLORS: usize = 32;

fn has_color(problem: PaletteProblem, edge: Edge, color: usize) -> Literal {
    Literal { variable: edge.index() * problem.palette.color_count() + color, is_positive: true }
}

pub(super) fn variables(PaletteProblem { graph, palette, .. }: PaletteProblem) -> usize {
    let colors = palette.color_count();
    graph.edge_count() * colors * if colors > MOST_PAIRED_COLORS { 2 } else { 1 }
}

/// Says that an edge has just one color.
fn add_edge(problem: PaletteProblem, edge: Edge, formula: &mut impl Formula) {
    let colors = problem.palette.color_count();
    let all = Vec::from_iter((0..colors).map(|color| has_color(problem, edge, color)));
    formula.add(&all);
    if colors <= MOST_PAIRED_COLORS {
        return at_most_one(&all, formula);
    }
    let offset = problem.graph.edge_count() * colors;
    let at_most =
        |color: usize| Literal { variable: all[color].variable + offset, is_positive: true };
    for color in 1..colors {
        formula.add(&[!all[color - 1], at_most(color - 1)]);
        formula.add(&[!at_most(color - 1), at_most(color)]);
        formula.add(&[!at_most(color - 1), !all[color]]);
    }
}

/// Adds the clauses of a vertex, and those of the edges of which it is the smaller end. At the `first` vertex,
/// only the first way of each orbit of the palette's symmetries is allowed.
pub(super) fn add_vertex(
    problem: PaletteProblem,
    vertex: Vertex,
    is_first: bool,
    formula: &mut impl Formula,
) {
    let PaletteProblem { graph, palette, .. } = problem;
    let (edges, shape) = palette.star(graph, vertex);
    for &edge in edges.iter().filter(|&&edge| graph.ends(edge)[0] == vertex) {
        add_edge(problem, edge, formula);
    }
    let ways = palette.ways(shape);
    let mut allowed = match is_first {
        true => {
            ways.orbits(palette).firsts.iter().map(|&place| ways.list[place as usize]).collect()
        }
        false => ways.list.clone(),
    };
    if allowed.is_empty() {
        return formula.add(&[]);
    }
    let mut implies =
        |given: &[usize], slot| add_supports(problem, (&edges, &mut allowed), given, slot, formula);
    for slot in 0..edges.len() {
        let others = Vec::from_iter((0..edges.len()).filter(|&other| other != slot));
        implies(&[], slot);
        others.iter().for_each(|&other| implies(&[other], slot));
        if others.len() == 2 {
            implies(&others, slot);
        }
    }
}

/// For each allowed way to color the `given` slots, says that `slot` has one of the colors that are allowed beside them.
fn add_supports(
    problem: PaletteProblem,
    (edges, allowed): (&[Edge], &mut [Way]),
    given: &[usize],
    slot: usize,
    formula: &mut impl Formula,
) {
    let premise = |way: &Way| [0, 1].map(|place| given.get(place).map(|&other| way[other]));
    let literal = |way: &Way, slot: usize| has_color(problem, edges[slot], way[slot].into());
    allowed.sort_unstable_by_key(|way| (premise(way), way[slot]));
    for ways in allowed.chunk_by(|a, b| premise(a) == premise(b)) {
        let not_given = given.iter().map(|&other| !literal(&ways[0], other));
        let supports = ways.chunk_by(|a, b| a[slot] == b[slot]).map(|same| literal(&same[0], slot));
        formula.add(&Vec::from_iter(not_given.chain(supports)));
    }
}

/// For some edges: each cost that they can add up to, with a literal that is true if they do.
type Sums = Vec<(Cost, Literal)>;

/// Says that the costs add up to at most `bound`. This is known as a generalized totalizer. Edges that follow
/// one another in `edges` are added up first.
pub(super) fn add_bound(
    problem: PaletteProblem,
    edges: &[Edge],
    bound: Cost,
    formula: &mut impl Formula,
) -> Result<(), Error> {
    let of_edge = |&edge: &Edge| -> Sums {
        let colors = problem.costs.iter().enumerate().filter(|(_, cost)| **cost > 0);
        colors.map(|(color, &cost)| (cost, has_color(problem, edge, color))).collect()
    };
    let mut level = Vec::from_iter(edges.iter().map(of_edge));
    // The empty sum gives a lone edge a partner.
    level.push(Sums::new());
    while level.len() > 1 {
        let add = |pair: &[Sums]| match pair {
            [left, right] => add_sums(left, right, bound, formula),
            _ => Ok(pair[0].clone()),
        };
        level = level.chunks(2).map(add).collect::<Result<_, _>>()?;
    }
    Ok(())
}

fn add_sums(
    left: &Sums,
    right: &Sums,
    bound: Cost,
    formula: &mut impl Formula,
) -> Result<Sums, Error> {
    let with_zero = |sums: &Sums| {
        Vec::from_iter(
            [(0, None)]
                .into_iter()
                .chain(sums.iter().map(|&(cost, literal)| (cost, Some(literal)))),
        )
    };
    let (mut sums, right) = (BTreeMap::new(), with_zero(right));
    for (a, first) in with_zero(left) {
        for &(b, second) in right.iter().filter(|(b, _)| a + b > 0) {
            let sum = (a + b <= bound)
                .then(|| *sums.entry(a + b).or_insert_with(|| formula.new_variable()));
            let terms = first.into_iter().chain(second).map(|term| !term);
            formula.add(&Vec::from_iter(terms.chain(sum)));
        }
        formula.check()?;
    }
    Ok(sums.into_iter().collect())
}

pub(super) fn exclude(problem: PaletteProblem, marks: &Marks, formula: &mut impl Formula) {
    let differs = |edge| !has_color(problem, edge, marks.color(edge).into());
    formula.add(&Vec::from_iter(problem.graph.edges().map(differs)));
}

/// Takes the colors from a model.
pub(super) fn read(problem: PaletteProblem, is_true: impl Fn(usize) -> bool, marks: &mut Marks) {
    marks.reset_colors(problem.graph.edge_count());
    for edge in problem.graph.edges() {
        let has = |&color: &usize| is_true(has_color(problem, edge, color).variable);
        marks.set_color(edge, (0..problem.palette.color_count()).find(has).unwrap_or(0) as ColorId);
    }
}
