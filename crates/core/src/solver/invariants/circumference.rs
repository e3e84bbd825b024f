//! The *circumference* of a graph is the most vertices on a cycle. A loop is none, and a forest has 0.
//!
//! A cycle lies in one block. Mostly it misses at most one vertex of that. If not, a sweep finds how few it
//! can miss.

use super::least_cost::Choices;
use super::{Inquiry, Invariant};
use crate::engines::sweep::mates::Mates;
use crate::plan::Step;
use crate::{Error, Graph, Kind, Question};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let graph = inquiry.graph;
    if inquiry.holds(Invariant::Hamiltonian)? {
        return Ok(Some(graph.vertex_count()));
    }
    let (mut blocks, mut longest) = (graph.blocks(), 0);
    blocks.sort_by_key(|block| std::cmp::Reverse(block.vertex_count()));
    for block in &blocks {
        let vertices = block.vertex_count();
        if vertices > longest {
            let missed = fewest_missed(inquiry, block, vertices - longest)?;
            longest = missed.map_or(longest, |missed| vertices - missed);
        }
    }
    Ok(Some(longest))
}

/// The fewest vertices of a block that a cycle misses, unless that is sure to be at least `bound`.
fn fewest_missed(
    inquiry: &mut Inquiry,
    block: &Graph,
    bound: usize,
) -> Result<Option<usize>, Error> {
    let is_whole = block.vertex_count() == inquiry.graph.vertex_count();
    if !is_whole && inquiry.ask(block, &Question::new(Kind::Cycles))? {
        return Ok(Some(0));
    }
    if bound == 1 {
        return Ok(None);
    }
    let misses_more = inquiry
        .for_all((block.vertices(), block.vertex_count()), |inquiry, vertex| {
            Ok(!inquiry.exists_without(block, Kind::Cycles, &[vertex])?)
        })?;
    if misses_more { inquiry.least_cost::<Misses>(block, 2, bound) } else { Ok(Some(1)) }
}

/// A state pairs the ends of paths, or is `None` once the cycle has closed.
struct Misses;

impl Choices for Misses {
    type State = Option<Mates>;

    const FIRST: Self::State = Some(Mates::EMPTY);
    const LAST: Self::State = None;

    fn expand(step: &Step, state: Self::State, mut offer: impl FnMut(Self::State, usize)) {
        let Some((rest, arrived)) = state.map(|state| state.close(step)) else {
            return offer(None, 1);
        };
        let mut join = |a, b| {
            let mut child = rest;
            child.join::<0>(a, b);
            offer(Some(child), 0);
        };
        match arrived[..] {
            // Both ends of one path arrive. That closes the cycle, so no other path may be open.
            [a, _] if step.ins.contains(&a) && rest.used() == 0 => offer(None, 0),
            [a, b] if !step.ins.contains(&a) => join(a, b),
            [a] => step.outs.iter().for_each(|&out| join(a, out)),
            [] => {
                for (place, &a) in step.outs.iter().enumerate() {
                    step.outs[..place].iter().for_each(|&b| join(a, b));
                }
                offer(Some(rest), 1);
            }
            _ => {}
        }
    }
}
