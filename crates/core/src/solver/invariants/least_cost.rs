//! A sweep that keeps, for each state of the cut, the least cost at which it is reached.

use std::collections::HashMap;
use std::hash::Hash;

use super::Inquiry;
use crate::plan::Step;
use crate::{Error, Graph};

/// The choices at each vertex, and what they cost.
pub(super) trait Choices {
    type State: Copy + Eq + Hash;

    const FIRST: Self::State;
    /// The state that must be left after the last vertex.
    const LAST: Self::State;

    fn expand(step: &Step, state: Self::State, offer: impl FnMut(Self::State, usize));
}

impl Inquiry<'_, '_> {
    /// The least cost on a graph with no loop, if that is below `bound`. It is known to be at least `least`.
    /// A sweep that drops all above a low cost is far smaller, so the limit on the cost doubles.
    pub fn least_cost<C: Choices>(
        &mut self,
        graph: &Graph,
        least: usize,
        bound: usize,
    ) -> Result<Option<usize>, Error> {
        if least >= bound {
            return Ok(None);
        }
        let (steps, mut limit) = (self.solver.steps_in_order(graph, self.runtime)?, least);
        loop {
            let cost = self.sweep::<C>(&steps, limit)?;
            if cost.is_some() || limit + 1 == bound {
                return Ok(cost);
            }
            limit = (2 * limit).clamp(1, bound - 1);
        }
    }

    fn sweep<C: Choices>(&self, steps: &[Step], limit: usize) -> Result<Option<usize>, Error> {
        let (control, check_memory) = (self.runtime.control, self.memory_check());
        // A hash table is about half full, and is held twice while it grows.
        let entry_bytes = 3 * size_of::<(C::State, usize)>();
        let mut layer = HashMap::from([(C::FIRST, 0)]);
        for (done, step) in steps.iter().enumerate() {
            control.report(done as f64 / steps.len() as f64);
            let mut next = HashMap::with_capacity(layer.len());
            for (index, (&state, &cost)) in layer.iter().enumerate() {
                if index % 4096 == 0 {
                    control.check().and(check_memory((layer.len() + next.len()) * entry_bytes))?;
                }
                C::expand(step, state, |child, more| {
                    if cost + more <= limit {
                        let least = next.entry(child).or_insert(usize::MAX);
                        *least = (cost + more).min(*least);
                    }
                });
            }
            layer = next;
        }
        Ok(layer.get(&C::LAST).copied())
    }
}
