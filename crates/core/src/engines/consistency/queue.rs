//! The nodes at which a set has changed, first in, first out.

/// A ring that has each node at most once.
pub(super) struct Queue {
    nodes: Vec<u32>,
    is_waiting: Vec<bool>,
    first: usize,
    end: usize,
}

impl Queue {
    pub fn new(nodes: usize) -> Self {
        Self {
            nodes: vec![0; (nodes + 1).next_power_of_two()],
            is_waiting: vec![false; nodes],
            first: 0,
            end: 0,
        }
    }

    /// Adds a node if it `is_wanted`, and is not waiting yet. It is written either way, which saves a hard branch.
    #[inline(always)]
    pub fn offer(&mut self, node: u32, is_wanted: bool) {
        let (place, is_waiting) =
            (self.end & (self.nodes.len() - 1), &mut self.is_waiting[node as usize]);
        self.nodes[place] = node;
        self.end += usize::from(is_wanted & !*is_waiting);
        *is_waiting |= is_wanted;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        let node =
            (self.first != self.end).then(|| self.nodes[self.first & (self.nodes.len() - 1)])?;
        (self.first, self.is_waiting[node as usize]) = (self.first + 1, false);
        Some(node)
    }
}
