//! The work that was done.

use std::ops::AddAssign;

use crate::Engine;

/// The work that was done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// For `paper`, the edges painted without a conflict. For `search`, the partial colorings that
    /// met a soft vertex. For a sweep that counts, the states that met a vertex, or on a tree the pairs
    /// of states that were tried. For `backtrack`, the edges decided. For `pfaffian`, the products.
    /// For `sat`, mostly the literals that were propagated.
    pub steps: u64,
    /// The tasks that were run.
    pub tasks: u64,
    /// A bit for each engine that ran.
    engines: u8,
}

impl Stats {
    /// The engines that ran. There is none if a quick search for a witness settled everything.
    pub fn engines(&self) -> impl Iterator<Item = Engine> + '_ {
        Engine::ALL.iter().copied().filter(|&engine| self.engines >> engine as u8 & 1 == 1)
    }

    pub(crate) fn note_engine(&mut self, engine: Engine) {
        self.engines |= 1 << engine as u8;
    }
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.tasks += other.tasks;
        self.engines |= other.engines;
    }
}
