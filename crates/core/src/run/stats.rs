//! The work that was done.

use std::ops::AddAssign;

use crate::Engine;
use crate::explain::{Method, Methods};
use crate::work::Work;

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
    /// The steps of all tasks, each at its price.
    pub(crate) work: Work,
    ran: Methods,
    pub(crate) answered: Methods,
}

impl Stats {
    /// The engines that ran, whether or not they answered. There is none if a quick search for a witness
    /// settled everything.
    pub fn engines(&self) -> impl Iterator<Item = Engine> + '_ {
        let has_run = |&engine: &Engine| self.ran.iter().any(|each| each == Method::Engine(engine));
        Engine::ALL.iter().copied().filter(has_run)
    }

    /// The names of the methods that answered. Beside those of the engines, they are `"quick"` for a quick
    /// search, `"reduction"` for an argument that there is no solution, `"direct"` for an invariant's own
    /// algorithm, and `"checkpoint"` for a list that an earlier run has finished with no plan.
    pub fn answered_by(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.answered.iter().map(Method::name)
    }

    #[inline]
    pub(crate) fn note_run(&mut self, engine: Engine) {
        self.ran.insert(Method::Engine(engine));
    }

    /// Notes the methods of a plan that is about to run.
    pub(crate) fn note_plan(&mut self, methods: Methods) {
        self.ran |= methods;
        self.answered |= methods;
    }
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.tasks += other.tasks;
        self.work += other.work;
        self.ran |= other.ran;
        self.answered |= other.answered;
    }
}
