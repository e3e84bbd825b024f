//! Tasks: a plan with the marks of a few edges fixed.

use super::{Plan, Subplan};
use crate::control::Control;
use crate::method::Painter;
use crate::question::Mark;
use crate::{Error, Graph};

/// A share of a plan's work. Each solution belongs to exactly one task.
///
/// In a search, a task fixes the choices at the first soft vertices. In a sweep, it fixes a few edges
/// of the widest cuts. Tasks come in dictionary order, so one of them also marks a place in a run;
/// the default task is the very beginning.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Task {
    /// The subplan that it belongs to.
    pub subplan: usize,
    /// The marks of the edges that it fixes.
    pub marks: Vec<Mark>,
}

/// The tasks of a plan's shard, in order.
pub(crate) struct Tasks<'a> {
    graph: &'a Graph,
    plan: &'a Plan,
    control: &'a dyn Control,
    /// The last task, or if `is_fresh`, the place at which to begin.
    at: Task,
    is_fresh: bool,
    painter: Painter,
    /// The steps of the painter in earlier subplans.
    painted: u64,
    /// The tasks that are left, if only some are to be run.
    only: Option<&'a [Task]>,
}

impl<'a> Tasks<'a> {
    /// Begins at `first`, or if the plan has been deepened since, at the first task inside it.
    pub fn new(graph: &'a Graph, plan: &'a Plan, first: Task, control: &'a dyn Control) -> Self {
        Self {
            graph,
            plan,
            control,
            at: first,
            is_fresh: true,
            painter: Painter::default(),
            painted: 0,
            only: None,
        }
    }

    /// Yields only these tasks, if there is such a list. It begins at the first task if it has that.
    pub fn only(self, tasks: Option<&'a [Task]>) -> Self {
        let only = tasks
            .map(|tasks| &tasks[tasks.iter().position(|task| *task == self.at).unwrap_or(0)..]);
        Self { only, ..self }
    }

    /// The next task. Looking for it can take long in a tree with many dead ends.
    pub fn next(&mut self) -> Result<Option<Task>, Error> {
        const MISFIT: Error = Error::Inconsistent("the saved task does not fit its plan");
        if let Some(only) = &mut self.only {
            return Ok(only.split_off_first().cloned());
        } else if self.at.subplan > self.plan.spec.subplans.len() {
            return Err(MISFIT);
        }
        while let Some(subplan) = self.plan.spec.subplans.get(self.at.subplan) {
            let marks = &self.at.marks;
            let is_allowed = |at: usize| {
                subplan
                    .branching
                    .scheme
                    .choices(&marks[..at])
                    .iter()
                    .any(|choice| choice.0 == marks[at])
            };
            if self.is_fresh
                && (marks.len() > subplan.branching.depths.task
                    || !(0..marks.len()).all(is_allowed))
            {
                return Err(MISFIT);
            }
            let found = match subplan.setup.paints() {
                true => self.paint_on(subplan)?,
                false => self.count_up(subplan),
            };
            self.is_fresh = !found;
            if !found {
                self.at = Task { subplan: self.at.subplan + 1, marks: Vec::new() };
            } else if self
                .plan
                .spec
                .shard
                .holds(self.at.subplan, &self.at.marks[..subplan.branching.depths.shard])
            {
                return Ok(Some(self.at.clone()));
            } else {
                self.control.check()?;
            }
        }
        Ok(None)
    }

    /// The steps that the top of a search's tree has taken.
    pub fn steps(&self) -> u64 {
        self.painted + self.painter.steps
    }

    fn paint_on(&mut self, subplan: &Subplan) -> Result<bool, Error> {
        if subplan.branching.depths.task == 0 {
            return Ok(self.is_fresh);
        }
        if self.is_fresh {
            let (graph, order) = (subplan.graph(self.graph), self.plan.order_of(subplan));
            self.painted += self.painter.steps;
            self.painter.start(graph, &order.run, &self.at.marks, 0);
        }
        let found = self.painter.advance(subplan.branching.depths.task, self.control)?;
        self.at.marks.clear();
        self.at.marks.extend(self.painter.painted().map(|(_, color)| color));
        Ok(found)
    }

    /// Moves the marks on to the next in dictionary order.
    fn count_up(&mut self, subplan: &Subplan) -> bool {
        let marks = &mut self.at.marks;
        let choices = |before: &[Mark]| subplan.branching.scheme.choices(before);
        let mut has_moved = self.is_fresh;
        while !has_moved {
            let Some(last) = marks.pop() else { return false };
            let next = choices(marks).iter().skip_while(|choice| choice.0 != last).nth(1);
            has_moved = next.map(|choice| marks.push(choice.0)).is_some();
        }
        while marks.len() < subplan.branching.depths.task {
            marks.push(choices(marks)[0].0);
        }
        true
    }
}
