//! The quick order: always the soft vertex that makes the most others rigid.

use super::Frontier;
use crate::Vertex;
use crate::tuning::ordering::{GREEDY_WINDOW, MOST_WITHOUT_LOOKAHEAD};

#[derive(Default)]
pub(crate) struct Greedy {
    /// Each vertex that has waited, oldest first, then room for one more.
    waiting: Vec<Vertex>,
}

impl Greedy {
    /// Appends to `order` all vertices that the frontier has not done. An empty order begins at a
    /// vertex with two edges if there is one, as the painter needs.
    pub fn extend(&mut self, frontier: &mut Frontier, order: &mut Vec<Vertex>) {
        let vertices = frontier.vertex_count();
        self.waiting.resize(vertices + 1, Vertex(0));
        let waiting = self.waiting.as_mut_slice();
        let (mut first, mut end) = (0, 0);
        let all = (0..vertices as u32).map(Vertex);
        let start = all.clone().take_while(|_| order.is_empty()).find(|&v| frontier.branches(v));
        let mut seeds = start.into_iter().chain(all);
        while order.len() < vertices {
            // Drop finished vertices from the window, by packing the rest against its far end.
            let window_end = end.min(first + GREEDY_WINDOW);
            let mut kept = window_end;
            for index in (first..window_end).rev() {
                let vertex = waiting[index];
                waiting[kept - 1] = vertex;
                kept -= usize::from(!frontier.is_done(vertex));
            }
            first = kept;
            let next = match best(frontier, &waiting[first..window_end]) {
                None if first < end => continue,
                None => seeds.find(|&seed| !frontier.is_done(seed)),
                next => next,
            };
            let Some(next) = next else { break };
            frontier.take(next);
            for &vertex in frontier.taken() {
                order.push(vertex);
                for other in frontier.neighbours(vertex) {
                    waiting[end] = other;
                    end += usize::from(!frontier.is_done(other));
                }
            }
        }
    }
}

#[inline]
fn best(frontier: &mut Frontier, candidates: &[Vertex]) -> Option<Vertex> {
    let mut best = (0, *candidates.first()?);
    let skips_lookahead = frontier.vertex_count() <= MOST_WITHOUT_LOOKAHEAD;
    for &vertex in candidates {
        let mut score = frontier.made_rigid(vertex);
        if !skips_lookahead {
            if score > 0 {
                frontier.take(vertex);
                score = 8 * (frontier.taken().len() as u32 - 1);
                frontier.undo();
            }
            score += frontier.lookahead(vertex);
        }
        best = if score > best.0 { (score, vertex) } else { best };
    }
    Some(best.1)
}
