//! A run as a checkpoint keeps it: its plan, and where it stands.

mod convert;
mod fits;
mod plan;
pub mod v1;
pub mod v2;
pub mod v3;

use super::Position;
use crate::engines::Snapshot;
use crate::engines::tree::SavedTables;
use crate::plan::{Goal, Task};
use crate::solution::Marks;
use crate::{Engine, Error, Graph, Plan, Question, Shard, Tally};
pub use convert::Stored;
use v3::Section;

const DAMAGED: Error = Error::Inconsistent("the saved run is damaged");

/// A count or a list of one graph, finished or not.
#[derive(Clone)]
pub struct SavedRun(v3::Run);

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
        let (mut sections, costs) = (
            plan::store_sections(plan),
            Vec::from_iter(tree.iter().map(|(_, table)| table.costs.clone())),
        );
        sections.extend(
            costs.iter().any(|costs| !costs.is_empty()).then_some(Section::TableCosts(costs)),
        );
        sections.extend(position.is_racing.then_some(Section::Racing));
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
            let wanted = position.raced.iter().filter(|_| !position.is_finished);
            let mut raced = Vec::from_iter(wanted.map(|marks| marks.words().to_vec()));
            raced.sort_unstable();
            sections.extend((!raced.is_empty()).then_some(Section::Raced(raced)));
            Some(Self(v3::Run { base: v2::Run { base, methods, tables: tree.store()? }, sections }))
        };
        store().ok_or(Error::Unsupported("the checkpoint's format cannot hold this job"))
    }

    /// A run of this plan on which nothing is done.
    fn unstarted(plan: &Plan) -> Result<Self, Error> {
        Self::new(plan, &Position::start(&plan.spec.question), None)
    }

    /// The same, if the plan is for one of several shards of a list.
    pub fn of_a_list_shard(plan: &Plan) -> Result<Option<Self>, Error> {
        let is_one = plan.spec.goal == Goal::List && plan.spec.shard != Shard::WHOLE;
        is_one.then(|| Self::unstarted(plan)).transpose()
    }

    /// Checks the run against a graph, and makes it ready to go on.
    pub(crate) fn open(self, graph: &Graph) -> Result<(Plan, Position), Error> {
        let (plan, is_racing) = (self.plan(graph)?, !self.has_plan());
        let Self(v3::Run { base: v2::Run { base: run, tables, .. }, sections }) = self;
        let (mut raced, mut costs) = Default::default();
        for section in sections {
            match section {
                Section::Raced(solutions) => raced = solutions,
                Section::TableCosts(of_tables) => costs = of_tables,
                _ => {}
            }
        }
        let load = || {
            let words = Marks::words_for(graph, &plan.spec.question);
            let raced = raced.into_iter().map(|it| (it.len() == words).then(|| Marks::from(it)));
            let mut tables = SavedTables::load(tables)?;
            tables.iter_mut().zip(costs).for_each(|((_, table), costs)| table.costs = costs);
            let tree = Some(tables).filter(|tables| !tables.is_empty());
            Some(Position {
                task: Task { subplan: convert::size(run.task_part)?, marks: run.task_marks },
                is_finished: run.is_finished,
                tally: Tally::load(run.tally)?,
                snapshot: Option::load(run.snapshot)?
                    .map(Snapshot::Order)
                    .or(tree.map(Snapshot::Tree)),
                listed: run.listed,
                listed_in_task: run.listed_in_task,
                is_racing: Some(is_racing)
                    .filter(|_| !is_racing || run.plan.goal == v1::Goal::List)?,
                raced: raced.collect::<Option<_>>()?,
            })
        };
        let position = load().ok_or(DAMAGED)?;
        Ok((plan, position))
    }

    fn plan(&self, graph: &Graph) -> Result<Plan, Error> {
        let plan =
            plan::load(&self.0.base.base.plan, &self.0.base.methods, &self.0.sections, graph);
        let misfit = Error::Inconsistent("the saved plan does not fit the graph");
        plan.filter(|plan| plan.fits(graph)).ok_or(misfit)
    }

    pub(crate) fn is_for(&self, question: &Question, goal: Goal) -> bool {
        let plan = &self.0.base.base.plan;
        plan::load_question(plan, &self.0.sections).as_ref() == Some(question)
            && Goal::load(plan.goal) == Some(goal)
    }

    /// A run of the same plan for this shard, on which nothing is done.
    pub fn restarted(&self, graph: &Graph, shard: Shard) -> Result<Self, Error> {
        let mut plan = self.plan(graph)?;
        plan.move_to_shard(graph, shard);
        Self::unstarted(&plan)
    }

    /// Frees the tables of its present task, which would then be done again.
    pub fn drop_tables(&mut self) {
        (self.0.base.base.snapshot, self.0.base.tables) = Default::default();
        self.0.sections.retain(|section| !matches!(section, Section::TableCosts(_)));
    }

    /// Whether it has a plan with which release 1.0 misses or repeats colorings.
    pub fn miscounts(&self, graph: &Graph) -> Result<bool, Error> {
        Ok(self.plan(graph)?.miscounts(graph))
    }

    /// Whether it is a list, or else a count.
    pub fn is_list(&self) -> bool {
        self.0.base.base.plan.goal == v1::Goal::List
    }

    /// False for a list that was still in its race.
    pub fn has_plan(&self) -> bool {
        !self.0.sections.contains(&Section::Racing)
    }

    /// Whether all its tasks are done.
    pub fn is_finished(&self) -> bool {
        self.0.base.base.is_finished
    }

    /// The counts so far.
    pub fn tally(&self) -> Result<Tally, Error> {
        Tally::load(self.0.base.base.tally.clone()).ok_or(DAMAGED)
    }

    /// What its question and its plan have beyond format 2.
    pub fn plan_sections(&self) -> impl Iterator<Item = &Section> {
        self.0.sections.iter().filter(|section| section.is_of_the_plan())
    }

    /// Its plan, without what may differ from shard to shard. Shards with the same one fit together.
    pub fn division(&self) -> (v1::Plan, Vec<v2::Method>) {
        let (mut plan, mut methods) = (self.0.base.base.plan.clone(), self.0.base.methods.clone());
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
    type Form = v3::Run;

    fn store(self) -> Option<v3::Run> {
        Some(self.0)
    }

    fn load(form: v3::Run) -> Option<Self> {
        let plan = &form.base.base.plan;
        plan::load_question(plan, &form.sections)
            .and(Shard::load(plan.shard.clone()))
            .and(Engine::load(plan.engine))?;
        Some(Self(form)).filter(|run| run.tally().is_ok())
    }
}
