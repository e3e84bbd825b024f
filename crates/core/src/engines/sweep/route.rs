//! The steps of one half of a task, with what its pins ask of the states after each.

use crate::plan::{Ending, Layout, Model, Slot, Slots, Step};
use crate::question::{Mark, PathConstraints, Pin};

/// The marks of all slots: slot `s` has its low bit at `s` and its high bit at `32 + s`.
pub(crate) type Planes = u64;

/// The bits of these slots.
#[inline(always)]
pub(crate) fn planes_of(slots: Slots) -> Planes {
    Planes::from(slots) << 32 | Planes::from(slots)
}

#[inline(always)]
pub(crate) fn mark_in(planes: Planes, slot: Slot) -> Mark {
    (planes >> slot & 1 | planes >> (31 + slot) & 2) as Mark
}

#[inline(always)]
pub(crate) fn place(mark: Mark, slot: Slot) -> Planes {
    (Planes::from(mark & 1) | Planes::from(mark & 2) << 31) << slot
}

/// What a task's pins ask of the states after a step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Check {
    /// The whole cut, and its pinned edges.
    pub cut: Slots,
    pub pinned: Slots,
    pub marks: Planes,
}

/// One half of a task.
#[derive(Clone, Copy)]
pub(crate) struct Route<'a> {
    pub steps: &'a [Step],
    pub checks: &'a [Check],
}

impl Route<'_> {
    /// The expected size of the layer after each step, as if no edge were pinned.
    pub(crate) fn sizes(&self, model: Model) -> impl Iterator<Item = f64> {
        let cuts = self.checks.iter().map(|check| check.cut.count_ones() as usize);
        (1..).zip(cuts).map(move |(done, cut)| model.size(done, cut))
    }
}

/// Memory for the two routes of a task.
#[derive(Default)]
pub(crate) struct Routes {
    checks: [Vec<Check>; 2],
    pinned: Vec<Option<Mark>>,
    /// Copies of the steps, if there are constraints on paths.
    steps: [Vec<Step>; 2],
}

impl Routes {
    pub fn of<'a>(
        &'a mut self,
        layout: &'a Layout,
        pins: impl Iterator<Item = Pin>,
        PathConstraints { ends, bundles }: &PathConstraints,
    ) -> [Route<'a>; 2] {
        self.pinned.clear();
        self.pinned.resize(layout.edge_count(), None);
        pins.for_each(|(edge, mark)| self.pinned[edge] = Some(mark));
        for (steps, checks) in layout.halves.iter().zip(&mut self.checks) {
            checks.clear();
            let mut check = Check::default();
            for step in steps {
                check.cut = check.cut & !step.closed() | step.opened();
                check.pinned &= !step.closed();
                check.marks &= planes_of(check.pinned);
                for (&slot, &edge) in step.outs.iter().zip(&step.edges) {
                    if let Some(mark) = self.pinned[edge] {
                        check.pinned |= 1 << slot;
                        check.marks |= place(mark, slot);
                    }
                }
                checks.push(check);
            }
        }
        let mut steps = &layout.halves;
        if !ends.is_empty() || !bundles.is_empty() {
            self.steps.clone_from(steps);
            for step in self.steps.iter_mut().flatten() {
                let other = if ends.len() == 2 { Ending::Never } else { Ending::May };
                step.ending = if ends.contains(&step.vertex) { Ending::Must } else { other };
                let bundled = step
                    .outs
                    .iter()
                    .zip(&step.edges)
                    .filter(|(_, edge)| bundles.iter().any(|all| all.contains(edge)));
                step.one_of = bundled.map(|(slot, _)| 1 << slot).sum();
            }
            steps = &self.steps;
        }
        [0, 1].map(|half| Route { steps: &steps[half], checks: &self.checks[half] })
    }
}
