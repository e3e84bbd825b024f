//! From the solutions of a contracted graph to those of the user's graph.
//!
//! A solution of the contracted graph marks the cut of each piece, and each piece then has the same number of ways
//! to go on. So rank r is way r mod f of the contracted graph's solution r / f, where f is the product of those.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::TreeDiagram;
use super::cursor::Cursor;
use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::Context;
use crate::engines::sweep::route::{mark_in, place};
use crate::plan::Contraction;
use crate::solution::{Marks, RawSink};
use crate::work::Work;
use crate::{Count, Error};

/// A contracted graph, with the diagram of its pieces.
#[derive(Clone)]
pub(crate) struct Expansion {
    pub contraction: Arc<Contraction>,
    pieces: Arc<TreeDiagram>,
}

impl Expansion {
    pub fn new(contraction: Arc<Contraction>, pieces: TreeDiagram) -> Result<Self, Error> {
        match *pieces.total() == contraction.factor {
            true => Ok(Self { contraction, pieces: Arc::new(pieces) }),
            false => {
                Err(Error::Inconsistent("the pieces of a reduced graph do not have their count"))
            }
        }
    }

    /// Sends out the solutions from a rank on. `list` is given the rank of a solution of the contracted graph, and
    /// must send out those from there on.
    pub fn list<T>(
        &self,
        rank: Count,
        sink: &mut RawSink,
        list: impl FnOnce(Count, &mut RawSink) -> T,
    ) -> Result<T, Error> {
        let (contracted_rank, mut rank) = rank.div_rem(&self.contraction.factor);
        let mut cursor = Cursor::new(&self.pieces);
        let TreeDiagram { forest, levels, .. } = &*self.pieces;
        let mut misfit = None;
        let listed = list(contracted_rank, &mut |marks: &mut Marks| {
            for (edge, &original) in self.contraction.graph.edges().zip(&self.contraction.edges) {
                cursor.marks.set(original, marks.get(edge));
            }
            for &root in &forest.roots {
                let cut = (0..).zip(forest.cut(root));
                let marks = cut.map(|(slot, &edge)| place(cursor.marks.get(edge), slot)).sum();
                match levels[root].marks.iter().position(|&own| own == marks) {
                    Some(state) => cursor.states[root] = state as u32,
                    None => {
                        misfit = Some(Error::Inconsistent(
                            "a piece does not fit a solution of the reduced graph",
                        ));
                        return ControlFlow::Break(());
                    }
                }
            }
            cursor.list(std::mem::take(&mut rank), sink)
        });
        misfit.map_or(Ok(listed), Err)
    }

    pub fn rank(self, inner: Box<dyn RankedSolutions>) -> Box<dyn RankedSolutions> {
        Box::new(Expanded {
            total: inner.total() * &self.contraction.factor,
            inner,
            expansion: self,
        })
    }
}

struct Expanded {
    expansion: Expansion,
    /// The solutions of the contracted graph.
    inner: Box<dyn RankedSolutions>,
    total: Count,
}

impl RankedSolutions for Expanded {
    fn work(&self) -> Work {
        self.inner.work()
    }

    fn total(&self) -> &Count {
        &self.total
    }

    fn list(&self, rank: Count, sink: &mut RawSink) {
        // After a fault the list ends short of its total, which the callers check.
        _ = self.expansion.list(rank, sink, |rank, sink| self.inner.list(rank, sink));
    }

    fn count_by_edge(&self, context: &Context) -> Result<Vec<Count>, Error> {
        let Expansion { contraction, pieces } = &self.expansion;
        let inner = self.inner.count_by_edge(&Context { graph: &contraction.graph, ..*context })?;
        let mut edges = vec![Count::ZERO; pieces.edges];
        contraction
            .edges
            .iter()
            .zip(&inner)
            .for_each(|(&edge, count)| edges[edge] = count * &contraction.factor);
        let outside = pieces.forest.roots.iter().map(|&root| {
            let (level, cut) = (&pieces.levels[root], pieces.forest.cut(root));
            // As at a vertex, a state is known by an edge that it alone uses, or alone leaves out.
            let solutions = |&marks: &u64| {
                let users = |slot| {
                    level.marks.iter().filter(move |&&m| mark_in(m, slot) == mark_in(marks, slot))
                };
                let Some((slot, &edge)) =
                    (0..).zip(cut).find(|&(slot, _)| users(slot).count() == 1)
                else {
                    return self.total.clone();
                };
                let mut without = self.total.clone();
                without.try_subtract(&edges[edge]);
                if mark_in(marks, slot) == 0 { without } else { edges[edge].clone() }
            };
            level.marks.iter().map(|marks| solutions(marks).div_rem(&level.counts[0]).0).collect()
        });
        let outside = outside.collect();
        pieces.add_by_edge(context, outside, &mut edges).map(|()| edges)
    }
}
