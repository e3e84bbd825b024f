//! The planner as the verbs hold it: the latest plan, and how it is chosen and run.

use super::choose::Chooser;
use super::problem::Request;
use super::strategy::QuickSearches;
use crate::explain::{Entry, Method, Methods};
use crate::plan::{Goal, Subplan};
use crate::question::Pin;
use crate::run::{Collect, Executor, Position, Runtime, TaskHandler};
use crate::solution::Marks;
use crate::work::Work;
use crate::{Error, Graph, Kind, Options, Plan, Question, Shard, Tally};

/// The latest plan, and all that makes and runs one. It keeps its memory from question to question.
pub(crate) struct Planner {
    pub plan: Plan,
    pub executor: Executor,
    /// The solution that was found last.
    pub marks: Marks,
    pub(super) chooser: Chooser,
    pub(super) searches: QuickSearches,
    pub(super) pins: Vec<Pin>,
    pub(super) scratch: Vec<u8>,
    /// The work of the latest race.
    pub(super) race_work: Work,
}

impl Planner {
    pub fn new(options: Options) -> Result<Self, Error> {
        let (marks, chooser, searches, pins, scratch, race_work) = Default::default();
        let executor = Executor::new(options)?;
        Ok(Self {
            plan: Plan::without_subplans(&Question::new(Kind::ALL[0]), Goal::Count, Shard::WHOLE),
            executor,
            marks,
            chooser,
            searches,
            pins,
            scratch,
            race_work,
        })
    }

    /// Chooses a plan, with no race. If only the best solutions count, their cost has been settled.
    pub(super) fn choose_settled(&mut self, request: &Request) -> Result<(), Error> {
        self.chooser.forget_overruns();
        self.chooser.choose(request, &mut self.executor.worker, &mut self.plan)
    }

    /// Chooses again, after a subplan of the latest plan has used up its budget.
    pub fn choose_again(&mut self, request: &Request, subplan: usize) -> Result<(), Error> {
        let subplan @ &Subplan { budget, .. } = &self.plan.spec.subplans[subplan];
        let (name, estimate) =
            (&self.plan.engine_of(subplan), Some(Work::of_seconds(subplan.seconds)));
        Entry {
            name,
            estimate,
            work: budget,
            outcome: &"had run out of budget, and is planned again",
        }
        .tell(request.control);
        self.chooser.note_overrun(subplan);
        let request = &self.plan.spec.best_cost.map_or(*request, |best| request.settled(best));
        self.chooser.choose(request, &mut self.executor.worker, &mut self.plan)
    }

    /// Takes up a plan that a checkpoint has kept.
    pub fn adopt(&mut self, plan: Plan) {
        (self.plan, self.chooser.counted) = (plan, Tally::default());
    }

    /// Notes that the latest plan answers. If a trial has shown that there is nothing to list, to find or to
    /// sample, the plan is left with no subplan.
    pub fn accept(&mut self) {
        self.executor.worker.stats.note_plan(self.plan.methods());
        let (spec, counted) = (&mut self.plan.spec, &self.chooser.counted);
        if spec.goal != Goal::Count {
            spec.subplans
                .retain(|subplan| counted.get(subplan.kind).is_none_or(|count| !count.is_zero()));
        }
    }

    /// Takes the subplans that trials have counted to the end out of the latest plan, and returns their counts.
    /// Those are of all shards.
    pub fn take_counted(&mut self) -> Tally {
        let subplans = &mut self.plan.spec.subplans;
        // A trial knows nothing of the pieces that are counted apart.
        if subplans.iter().flat_map(Subplan::contraction).any(|it| !it.uncounted.is_empty()) {
            return Tally::default();
        }
        subplans.retain(|subplan| self.chooser.counted.get(subplan.kind).is_none());
        std::mem::take(&mut self.chooser.counted)
    }

    /// Runs the tasks of the latest plan from `position` on.
    pub fn run<H: TaskHandler>(
        &mut self,
        graph: &Graph,
        position: &mut Position,
        handler: &H,
        collect: &mut Collect<H::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let before = self.executor.worker.stats.work;
        let ran = self.executor.run((graph, &mut self.plan, position), handler, collect, runtime);
        if runtime.control.is_explained() {
            let engines =
                self.plan.spec.subplans.iter().map(|subplan| self.plan.engine_of(subplan));
            let name = &Methods::from_iter(engines.map(Method::Engine));
            let estimate = Some(Work::of_seconds(self.plan.expected_seconds()));
            let outcome = if position.is_finished {
                &"ran to its end"
            } else {
                &"was stopped, and only its finished tasks are in the work"
            };
            Entry { name, estimate, work: self.executor.worker.stats.work - before, outcome }
                .tell(runtime.control);
        }
        ran
    }
}
