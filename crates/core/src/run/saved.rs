//! A run as a checkpoint keeps it: its plan, and where it stands.

mod convert;
mod plan;
pub mod v1;
pub mod v2;

use super::Position;
use crate::engines::Snapshot;
use crate::plan::{Goal, Task, move_to_shard};
use crate::{Engine, Error, Graph, Plan, Question, Shard, Tally, kinds};
pub use convert::Stored;

const DAMAGED: Error = Error::Inconsistent("the saved run is damaged");

/// A count or a list of one graph, finished or not.
#[derive(Clone)]
pub struct SavedRun(v2::Run);

impl SavedRun {
    pub(crate) fn new(
        plan: &Plan,
        position: &Position,
        tables: Option<Snapshot>,
    ) -> Result<Self, Error> {
        let (sweep, tree) = match tables {
            Some(Snapshot::Tree(tree)) => (None, tree),
            other => (other.and_then(Snapshot::of_order), Vec::new()),
        };
        let store = || {
            let (plan, methods) = plan::store(plan)?;
            let base = v1::Run {
                plan,
                task_part: position.task.subplan as u64,
                task_marks: position.task.marks.clone(),
                is_finished: position.is_finished,
                tally: position.tally.clone().store()?,
                snapshot: sweep.store()?,
                listed: position.listed,
                listed_in_task: position.listed_in_task,
            };
            Some(Self(v2::Run { base, methods, tables: tree.store()? }))
        };
        store().ok_or(Error::Unsupported("the checkpoint's format cannot hold this job"))
    }

    /// A run of this plan on which nothing is done.
    pub fn unstarted(plan: &Plan) -> Result<Self, Error> {
        Self::new(plan, &Position::start(&plan.spec.question), None)
    }

    /// The same, if the plan is for one of several shards of a list.
    pub fn of_a_list_shard(plan: &Plan) -> Result<Option<Self>, Error> {
        let is_one = plan.spec.goal == Goal::List && plan.spec.shard != Shard::WHOLE;
        is_one.then(|| Self::unstarted(plan)).transpose()
    }

    /// Checks the run against a graph, and makes it ready to go on.
    pub(crate) fn open(self, graph: &Graph) -> Result<(Plan, Position), Error> {
        let (plan, Self(v2::Run { base: run, tables, .. })) = (self.plan(graph)?, self);
        let load = || {
            let tree = Some(Vec::load(tables)?).filter(|tables| !tables.is_empty());
            Some(Position {
                task: Task { subplan: convert::size(run.task_part)?, marks: run.task_marks },
                is_finished: run.is_finished,
                tally: Tally::load(run.tally)?,
                snapshot: Option::load(run.snapshot)?
                    .map(Snapshot::Order)
                    .or(tree.map(Snapshot::Tree)),
                listed: run.listed,
                listed_in_task: run.listed_in_task,
            })
        };
        Ok((plan, load().ok_or(DAMAGED)?))
    }

    fn plan(&self, graph: &Graph) -> Result<Plan, Error> {
        let plan = plan::load(&self.0.base.plan, &self.0.methods, graph);
        let misfit = Error::Inconsistent("the saved plan does not fit the graph");
        plan.filter(|plan| plan.fits(graph, kinds::rules)).ok_or(misfit)
    }

    pub(crate) fn is_for(&self, question: &Question, goal: Goal) -> bool {
        let plan = &self.0.base.plan;
        plan::load_question(plan).as_ref() == Some(question) && Goal::load(plan.goal) == Some(goal)
    }

    /// A run of the same plan for this shard, on which nothing is done.
    pub fn restarted(&self, graph: &Graph, shard: Shard) -> Result<Self, Error> {
        let mut plan = self.plan(graph)?;
        move_to_shard(&mut plan, graph, shard);
        Self::unstarted(&plan)
    }

    /// Frees the tables of its present task, which would then be done again.
    pub fn drop_tables(&mut self) {
        (self.0.base.snapshot, self.0.tables) = Default::default();
    }

    /// Whether it has a plan with which release 1.0 misses or repeats colorings.
    pub fn miscounts(&self, graph: &Graph) -> Result<bool, Error> {
        Ok(self.plan(graph)?.miscounts(graph))
    }

    /// Whether it is a list, or else a count.
    pub fn is_list(&self) -> bool {
        self.0.base.plan.goal == v1::Goal::List
    }

    /// Whether all its tasks are done.
    pub fn is_finished(&self) -> bool {
        self.0.base.is_finished
    }

    /// The counts so far.
    pub fn tally(&self) -> Result<Tally, Error> {
        Tally::load(self.0.base.tally.clone()).ok_or(DAMAGED)
    }

    /// Its plan, without what may differ from shard to shard. Shards with the same one fit together.
    pub fn division(&self) -> (v1::Plan, Vec<v2::Method>) {
        let (mut plan, mut methods) = (self.0.base.plan.clone(), self.0.methods.clone());
        (plan.shard.index, plan.middle) = (0, 0);
        for (index, subplan) in plan.parts.iter_mut().enumerate() {
            // A sweep fixes the first of its edges. Any of those of `backtrack` can be an early choice.
            if methods.get(index).is_none_or(|method| method.engine != v2::Engine::Backtrack) {
                subplan.split.truncate(subplan.shard_depth as usize);
            }
            (subplan.depth, subplan.seconds, subplan.bytes) = (0, 0.0, 0.0);
        }
        methods
            .iter_mut()
            .flat_map(|method| &mut method.kernel)
            .for_each(|kernel| kernel.middle = 0);
        (plan, methods)
    }
}

impl Stored for SavedRun {
    type Form = v2::Run;

    fn store(self) -> Option<v2::Run> {
        Some(self.0)
    }

    fn load(form: v2::Run) -> Option<Self> {
        let plan = &form.base.plan;
        plan::load_question(plan)
            .and(Shard::load(plan.shard.clone()))
            .and(Engine::load(plan.engine))?;
        Some(Self(form)).filter(|run| run.tally().is_ok())
    }
}
