//! What to count or list.

mod form;

use std::fmt;

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

use crate::kind::Coverage;
use crate::palette::PaletteProblem;
use crate::weight::{Cost, CostScale};
use crate::{Edge, Error, Graph, Kind, Optimum, Palette, Vertex};

/// What a solution gives an edge: a color from 1 to 3, or else 1 for used and 0 for unused.
pub(crate) type Mark = u8;

/// An edge whose mark is fixed.
pub(crate) type Pin = (Edge, Mark);

/// The mark of each edge, if it is pinned. A loop is in no solution, and has the mark 0.
pub(crate) fn fixed_marks(graph: &Graph, pins: impl IntoIterator<Item = Pin>) -> Vec<Option<Mark>> {
    let of_loop = |edge| matches!(graph.ends(edge), [u, v] if u == v).then_some(0);
    let mut fixed: Vec<_> = graph.edges().map(of_loop).collect();
    pins.into_iter().for_each(|(edge, mark)| fixed[edge] = Some(mark));
    fixed
}

/// The kinds of solution wanted, and the edges that they must use or avoid.
///
/// ```
/// use tait_core::{Kind, Question, Vertex};
///
/// let both = Question::new(Kind::Colorings).and(Kind::Cycles);
/// let through_an_edge = Question::new(Kind::Cycles).require(Vertex(0), Vertex(1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    /// A bit for each kind; never 0.
    pub(crate) kinds: u8,
    /// Each is with whether it is required, or else forbidden.
    pub(crate) constraints: Vec<(Target, bool)>,
    pub(crate) palette: Option<Palette>,
    pub(crate) weighing: Weighing,
}

/// What a question asks about the weights of its solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weighing {
    Ignored,
    /// Only the best solutions count.
    Best(Optimum),
    /// A count tells how many there are of each weight.
    Each,
}

/// What a constraint is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[u32; 2]", into = "[u32; 2]")]
pub(crate) enum Target {
    /// The edges between two vertices.
    Ends(Vertex, Vertex),
    Edge(Edge),
    /// An end of a path.
    End(Vertex),
}

/// What a question asks of paths that no pins can say.
#[derive(Default)]
pub(crate) struct PathConstraints {
    pub ends: Vec<Vertex>,
    /// Sets of parallel edges, of each of which one is required.
    pub bundles: Vec<ArrayVec<Edge, 3>>,
}

/// A target is serialized as two numbers. This one, which no vertex has, stands before that of an edge.
const ONE_EDGE: u32 = u32::MAX;
/// This one stands before that of an end.
const END: u32 = u32::MAX - 1;

impl From<Target> for [u32; 2] {
    fn from(target: Target) -> Self {
        match target {
            Target::Ends(u, v) => [u.0, v.0],
            Target::Edge(edge) => [ONE_EDGE, edge.0],
            Target::End(vertex) => [END, vertex.0],
        }
    }
}

impl From<[u32; 2]> for Target {
    fn from(numbers: [u32; 2]) -> Self {
        match numbers {
            [ONE_EDGE, edge] => Self::Edge(Edge(edge)),
            [END, vertex] => Self::End(Vertex(vertex)),
            [u, v] => Self::Ends(Vertex(u), Vertex(v)),
        }
    }
}

/// Such as `cycles with 0-1 without edge 7`. Checkpoints know a job by this, so it never changes.
impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.kinds().map(Kind::name)).join(","))?;
        self.palette.iter().try_for_each(|palette| write!(f, " by the palette {palette}"))?;
        f.write_str(match self.weighing {
            Weighing::Ignored => "",
            Weighing::Best(Optimum::Min) => " of least weight",
            Weighing::Best(Optimum::Max) => " of greatest weight",
            Weighing::Each => " of each weight",
        })?;
        self.constraints.iter().try_for_each(|&(target, required)| {
            let word = if required { "with" } else { "without" };
            match target {
                Target::Ends(u, v) => write!(f, " {word} {u}-{v}"),
                Target::Edge(edge) => write!(f, " {word} edge {edge}"),
                Target::End(vertex) => write!(f, " {word} end {vertex}"),
            }
        })
    }
}

impl Question {
    /// Asks for all solutions of one kind.
    pub fn new(kind: Kind) -> Self {
        let (kinds, constraints) = (1 << kind as u8, Vec::new());
        Self { kinds, constraints, palette: None, weighing: Weighing::Ignored }
    }

    /// Asks for another kind as well. Only a count can answer several kinds at once.
    pub fn and(mut self, kind: Kind) -> Self {
        self.kinds |= 1 << kind as u8;
        self
    }

    /// Keeps only the cycles, matchings or paths that use an edge between `u` and `v`.
    pub fn require(mut self, u: Vertex, v: Vertex) -> Self {
        self.constraints.push((Target::Ends(u, v), true));
        self
    }

    /// Keeps only the cycles, matchings or paths that use no edge between `u` and `v`.
    pub fn forbid(mut self, u: Vertex, v: Vertex) -> Self {
        self.constraints.push((Target::Ends(u, v), false));
        self
    }

    /// Keeps only the cycles, matchings or paths that use this edge, which may be one of several parallel ones.
    pub fn require_edge(mut self, edge: Edge) -> Self {
        self.constraints.push((Target::Edge(edge), true));
        self
    }

    /// Keeps only the cycles, matchings or paths that avoid this edge. They may use a parallel one.
    pub fn forbid_edge(mut self, edge: Edge) -> Self {
        self.constraints.push((Target::Edge(edge), false));
        self
    }

    /// Keeps only the paths that have this vertex as an end. It can be given once or twice.
    pub fn end(mut self, vertex: Vertex) -> Self {
        self.constraints.push((Target::End(vertex), true));
        self
    }

    /// Takes the colorings by this palette, in place of the 3-edge colorings. The question must ask for no other kind.
    pub fn palette(self, palette: &Palette) -> Self {
        Self { palette: Some(palette.clone()), ..self }
    }

    /// Keeps only the solutions of least, or of greatest, weight. A count has that weight in
    /// [`Tally::by_weight`](crate::Tally::by_weight). It needs a palette, and undoes [`by_weight`](Self::by_weight).
    ///
    /// ```
    /// use tait_core::{Kind, Optimum, Palette, Question, Solver, named};
    ///
    /// let defect = Question::new(Kind::Colorings).palette(&Palette::named("defect")?);
    /// let tally = Solver::new().count(&named::graph("petersen")?, &defect.optimum(Optimum::Min))?;
    /// assert!(tally.by_weight().eq([(3.into(), &120.into())]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn optimum(self, optimum: Optimum) -> Self {
        Self { weighing: Weighing::Best(optimum), ..self }
    }

    /// Makes a count tell how many solutions have each weight, in [`Tally::by_weight`](crate::Tally::by_weight).
    /// It needs a palette, and undoes [`optimum`](Self::optimum).
    pub fn by_weight(self) -> Self {
        Self { weighing: Weighing::Each, ..self }
    }

    /// Fails if its parts do not go together, or its palette does not suit the graph.
    #[inline]
    pub(crate) fn check(&self, graph: &Graph) -> Result<(), Error> {
        Err(Error::Unsupported(match &self.palette {
            None if self.weighing != Weighing::Ignored => {
                "only the colors of a palette have weights"
            }
            Some(_) if self.kinds != 1 << Kind::Colorings as u8 => {
                "a palette goes with colorings, and with no other kind"
            }
            Some(palette) if palette.is_only_for_cubic_graphs() && !graph.is_cubic() => {
                "this palette is only for cubic graphs"
            }
            _ => return Ok(()),
        }))
    }

    /// The end of the range of weights that costs nothing. `None` if weights are ignored.
    pub(crate) fn cheap_end(&self) -> Option<Optimum> {
        match self.weighing {
            Weighing::Ignored => None,
            Weighing::Best(optimum) => Some(optimum),
            Weighing::Each => Some(Optimum::Min),
        }
    }

    /// The cost of each color of its palette. It is empty if weights are ignored.
    pub(crate) fn costs(&self) -> &[Cost] {
        let both = self.palette.as_ref().zip(self.cheap_end());
        both.map_or(&[], |(palette, optimum)| &palette.costs(optimum).of_color)
    }

    pub(crate) fn cost_scale(&self) -> Option<CostScale> {
        Some(self.palette.as_ref()?.costs(self.cheap_end()?).scale)
    }

    /// All its colorings of a graph, if it has a palette.
    #[inline]
    pub(crate) fn palette_problem<'a>(&'a self, graph: &'a Graph) -> Option<PaletteProblem<'a>> {
        let palette = self.palette.as_ref()?;
        let costs_at_a_vertex =
            self.cheap_end().map_or(&[][..], |optimum| &palette.costs(optimum).at_a_vertex);
        Some(PaletteProblem {
            graph,
            palette,
            costs: self.costs(),
            costs_at_a_vertex,
            bound: None,
            fixed_bits: &[],
        })
    }

    pub(crate) fn ends(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.constraints
            .iter()
            .filter_map(|&(target, _)| if let Target::End(end) = target { Some(end) } else { None })
    }

    /// They are empty for any other coverage. The question has passed [`pin_edges`](Self::pin_edges).
    pub(crate) fn path_constraints(&self, graph: &Graph, coverage: Coverage) -> PathConstraints {
        if coverage != Coverage::Path {
            return PathConstraints::default();
        }
        let required =
            self.constrained_edges(graph, coverage).flatten().filter(|constraint| constraint.1);
        let bundles = required.map(|(edges, _)| edges).filter(|edges| edges.len() > 1);
        PathConstraints { ends: self.ends().collect(), bundles: bundles.collect() }
    }

    /// Whether this kind is asked for.
    pub fn asks(&self, kind: Kind) -> bool {
        self.kinds >> kind as u8 & 1 == 1
    }

    /// The kinds asked for.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> + '_ {
        Kind::ALL.iter().copied().filter(|&kind| self.asks(kind))
    }

    pub(crate) fn single_kind(&self) -> Result<Kind, Error> {
        let only = Kind::ALL.iter().copied().find(|&kind| self.kinds == 1 << kind as u8);
        only.ok_or(Error::Unsupported("only a count can answer several kinds at once"))
    }

    /// Copies `other` into this question's memory.
    pub(crate) fn assign(&mut self, other: &Self) {
        (self.kinds, self.weighing) = (other.kinds, other.weighing);
        self.palette.clone_from(&other.palette);
        self.constraints.clone_from(&other.constraints);
    }

    /// For each constraint, the edges that it is about, and whether one of them is required.
    pub(crate) fn constrained_edges<'a>(
        &'a self,
        graph: &'a Graph,
        coverage: Coverage,
    ) -> impl Iterator<Item = Result<(ArrayVec<Edge, 3>, bool), Error>> + 'a {
        let of_edges = self.constraints.iter().filter(move |(target, _)| {
            !matches!((target, coverage), (Target::End(_), Coverage::Path))
        });
        of_edges.map(move |&(target, is_required)| match target {
            Target::End(_) => Err(Error::Unsupported("only paths have ends")),
            _ if matches!(coverage, Coverage::EveryEdge | Coverage::Palette) => {
                Err(Error::Unsupported("colorings have no required or forbidden edges"))
            }
            Target::Edge(edge) if edge.index() < graph.edge_count() => {
                Ok(([edge].into_iter().collect(), is_required))
            }
            Target::Edge(edge) => Err(Error::NoSuchEdgeNumber(edge)),
            Target::Ends(u, v) => {
                let links = if u.index() < graph.vertex_count() { graph.links(u) } else { &[] };
                let between = links.iter().filter(|link| link.to == v).map(|link| link.edge);
                // A loop is among the links twice.
                let edges = ArrayVec::from_iter(between.take(if u == v { 1 } else { 3 }));
                if edges.is_empty() {
                    Err(Error::NoSuchEdge(u, v))
                } else {
                    Ok((edges, is_required))
                }
            }
        })
    }

    /// Turns the constraints into `pins`. Returns false if they plainly leave no solution.
    pub(crate) fn pin_edges(
        &self,
        graph: &Graph,
        coverage: Coverage,
        pins: &mut Vec<Pin>,
    ) -> Result<bool, Error> {
        pins.clear();
        let mut possible = true;
        if coverage == Coverage::Path {
            if let Some(end) = self.ends().find(|end| end.index() >= graph.vertex_count()) {
                return Err(Error::NoSuchVertex(end));
            } else if self.ends().count() > 2 {
                return Err(Error::Unsupported("a path has only two ends"));
            }
            possible = graph.vertex_count() == 1
                || self.ends().nth(1).is_none_or(|second| self.ends().next() != Some(second));
        }
        for constraint in self.constrained_edges(graph, coverage) {
            let (edges, is_required) = constraint?;
            let [u, v] = graph.ends(edges[0]);
            match (is_required, edges.len()) {
                (false, _) => pins.extend(edges.into_iter().map(|edge| (edge, 0))),
                (true, _) if u == v => possible = false,
                (true, 1) => pins.push((edges[0], 1)),
                (true, _) if coverage == Coverage::Path => {}
                // `u` has at most one other edge, so a solution with two uses a parallel one anyway.
                (true, _) if coverage == Coverage::TwoAtEachVertex => {}
                (true, _) => {
                    let others = graph.links(u).iter().filter(|link| link.to != v);
                    pins.extend(others.map(|link| (link.edge, 0)));
                }
            }
        }
        pins.sort_unstable();
        pins.dedup();
        if coverage == Coverage::Path {
            let is_open = |edge: &Edge| !pins.contains(&(*edge, 0));
            possible &= self
                .path_constraints(graph, coverage)
                .bundles
                .iter()
                .all(|edges| edges.iter().any(is_open));
        }
        Ok(possible && pins.windows(2).all(|pair| pair[0].0 != pair[1].0))
    }
}
