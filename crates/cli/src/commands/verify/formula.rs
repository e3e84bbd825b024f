//! Checking a formula against its graph: each clause must hold for every solution, but for a choice of
//! names for the colors. A refutation of the formula then shows that there is no solution.

use std::collections::BTreeSet;

use tait_core::{Edge, Graph, Vertex};

use super::drat::Literal;
use super::palette::PaletteFormula;

/// What a formula is about.
pub enum Subject<'a> {
    Coloring,
    /// The ends of each constraint, and whether an edge between them is required.
    Cycle(&'a [([Vertex; 2], bool)]),
    Palette(PaletteFormula<'a>),
}

pub struct FormulaChecker<'a> {
    graph: &'a Graph,
    subject: Subject<'a>,
    /// The edges that leave the set that was named last.
    cut: Option<BTreeSet<Edge>>,
    /// The edges whose colors are fixed, with those.
    fixed: BTreeSet<(Edge, usize)>,
}

impl<'a> FormulaChecker<'a> {
    pub fn new(graph: &'a Graph, subject: Subject<'a>) -> Self {
        Self { graph, subject, cut: None, fixed: BTreeSet::new() }
    }

    pub fn variables(&self) -> usize {
        match &self.subject {
            Subject::Coloring => 3 * self.graph.edge_count(),
            Subject::Cycle(_) => self.graph.edge_count(),
            Subject::Palette(formula) => formula.variables(),
        }
    }

    /// Takes the words of a comment before the header, where a palette's symmetries are.
    pub fn read_comment(&mut self, words: &[&str]) -> Result<(), String> {
        match &mut self.subject {
            Subject::Palette(formula) => formula.read_comment(words),
            _ => Ok(()),
        }
    }

    /// The vertices with these numbers.
    pub fn vertices(&self, words: &[&str]) -> Result<Vec<Vertex>, String> {
        let vertex = |word: &&str| match word.parse() {
            Ok(number) if Vertex(number).index() < self.graph.vertex_count() => Ok(Vertex(number)),
            _ => Err(format!("there is no vertex {word:?}")),
        };
        words.iter().map(vertex).collect()
    }

    /// Takes the set whose cut the next clauses are about.
    pub fn name_set(&mut self, vertices: Vec<Vertex>) -> Result<(), String> {
        let set = BTreeSet::from_iter(vertices);
        if set.is_empty() || set.len() == self.graph.vertex_count() {
            return Err("the set of a cut must be neither empty nor everything".into());
        }
        let links = set.iter().flat_map(|&vertex| self.graph.links(vertex));
        self.cut =
            Some(links.filter(|link| !set.contains(&link.to)).map(|link| link.edge).collect());
        Ok(())
    }

    /// Whether a formula may have this clause, after those so far.
    pub fn allows(&mut self, clause: &[Literal]) -> bool {
        match self.subject {
            Subject::Palette(ref mut formula) => formula.allows(clause),
            Subject::Coloring => {
                self.of_one_sign(clause).is_some_and(|(variables, is_positive)| {
                    self.allows_of_colors(&variables, is_positive)
                })
            }
            Subject::Cycle(constraints) => {
                self.of_one_sign(clause).is_some_and(|(variables, is_positive)| {
                    let edges = variables.iter().map(|&variable| Edge(variable as u32)).collect();
                    self.allows_of_cycles(&edges, is_positive, constraints)
                })
            }
        }
    }

    /// The variables of a clause, from 0, and whether all are positive. `None` if only some are, or if the
    /// formula has no such variable.
    fn of_one_sign(&self, clause: &[Literal]) -> Option<(BTreeSet<usize>, bool)> {
        let variables: BTreeSet<_> =
            clause.iter().map(|literal| literal.unsigned_abs() as usize - 1).collect();
        let is_positive = clause.iter().all(|&literal| literal > 0);
        let is_valid = variables.last().is_none_or(|&last| last < self.variables())
            && (is_positive || clause.iter().all(|&literal| literal < 0));
        is_valid.then_some((variables, is_positive))
    }

    fn allows_of_colors(&mut self, variables: &BTreeSet<usize>, is_positive: bool) -> bool {
        let edges: BTreeSet<_> = variables.iter().map(|number| Edge(*number as u32 / 3)).collect();
        let colors: BTreeSet<_> = variables.iter().map(|number| number % 3).collect();
        match (is_positive, edges.len(), colors.len()) {
            // An edge has a color, and has not two.
            (true, 1, 3) | (false, 1, 2) => true,
            (false, 2, 1) => self.common_ends(&edges).next().is_some(),
            (true, 2.., 1) => self.are_all_three_of_a_vertex(&edges),
            (false, 1, 1) => self.are_loops(&edges),
            (true, 1, 1) => {
                self.fixed.extend(edges.into_iter().zip(colors));
                self.are_fixed_by_renaming()
            }
            _ => false,
        }
    }

    /// The edges at one vertex have different colors, and renaming can make those any different ones.
    fn are_fixed_by_renaming(&self) -> bool {
        let (edges, colors): (BTreeSet<_>, BTreeSet<_>) = self.fixed.iter().copied().unzip();
        [edges.len(), colors.len()] == [self.fixed.len(); 2]
            && self.common_ends(&edges).next().is_some()
    }

    fn allows_of_cycles(
        &self,
        edges: &BTreeSet<Edge>,
        is_positive: bool,
        constraints: &[([Vertex; 2], bool)],
    ) -> bool {
        let between = |is_required: bool| {
            let meant = constraints.iter().filter(move |constraint| constraint.1 == is_required);
            meant.map(|&([u, v], _)| -> BTreeSet<_> {
                let links = self.graph.links(u).iter();
                links.filter(|link| link.to == v).map(|link| link.edge).collect()
            })
        };
        if is_positive {
            let is_most_of =
                |cut: &BTreeSet<_>| edges.is_subset(cut) && edges.len() + 1 >= cut.len();
            self.cut.as_ref().is_some_and(is_most_of)
                || between(true).any(|required| required == *edges)
                || edges.is_empty() && self.graph.vertex_count() < 2
        } else {
            self.are_all_three_of_a_vertex(edges)
                || edges.len() == 1
                    && (self.are_loops(edges) || between(false).any(|all| edges.is_subset(&all)))
        }
    }

    /// The vertices that all these edges have.
    fn common_ends(&self, edges: &BTreeSet<Edge>) -> impl Iterator<Item = Vertex> {
        let ends = edges.first().into_iter().flat_map(|&edge| self.graph.ends(edge));
        ends.filter(|end| edges.iter().all(|&edge| self.graph.ends(edge).contains(end)))
    }

    fn are_all_three_of_a_vertex(&self, edges: &BTreeSet<Edge>) -> bool {
        self.common_ends(edges)
            .map(|vertex| self.graph.links(vertex))
            .any(|links| links.len() == 3 && links.iter().all(|link| edges.contains(&link.edge)))
    }

    fn are_loops(&self, edges: &BTreeSet<Edge>) -> bool {
        edges.iter().all(|&edge| matches!(self.graph.ends(edge), [u, v] if u == v))
    }
}
