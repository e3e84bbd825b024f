//! Running one task of a plan, on the engine that the plan names.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Assignment, Stats, table_bytes, tree_task};
use crate::control::Control;
use crate::engines::backtrack::Backtrack;
use crate::engines::paper::{Paper, Subtree, Totals};
use crate::engines::ranked::{KeptSolutions, RankedSolutions};
use crate::engines::search::Search;
use crate::engines::sweep::{AnyCounter, Context, Routes};
use crate::engines::tree::Expansion;
use crate::engines::{ByCost, Counted, Snapshot, consistency, pfaffian, sat};
use crate::kinds::{NO_SWEEP, definition};
use crate::plan::{Contraction, EngineSetup, Goal, Scheme, SmallPlan, Subplan};
use crate::question::fixed_marks;
use crate::simd::Lanes;
use crate::solution::{Marks, RawSink};
use crate::tuning;
use crate::work::Work;
use crate::{Count, Engine, Error, Graph, Kind, Options, Tally};

type Counters = Vec<((Kind, Scheme), Box<dyn AnyCounter>)>;

fn counter(counters: &mut Counters, kind: Kind, scheme: Scheme) -> Option<&mut dyn AnyCounter> {
    let place = counters.iter().position(|(key, _)| *key == (kind, scheme)).or_else(|| {
        counters.push(((kind, scheme), definition(kind).counter(scheme)?));
        Some(counters.len() - 1)
    })?;
    Some(&mut *counters[place].1)
}

/// The engines of one thread. Their memory is reused from task to task.
pub(crate) struct Worker {
    pub lanes: Lanes,
    paper: Paper,
    search: Search,
    backtrack: Backtrack,
    routes: Routes,
    /// A counter for each kind and scheme that has come up.
    counters: Counters,
    /// That of the last contracted graph whose solutions were wanted.
    expansion: Option<Expansion>,
    /// The work so far.
    pub stats: Stats,
}

impl Worker {
    /// Fails if the processor lacks the chosen vector instructions.
    pub fn new(options: &Options) -> Result<Self, Error> {
        let (paper, search, backtrack, routes, counters, expansion, stats) = Default::default();
        Ok(Self {
            lanes: Lanes::new(options.simd)?,
            paper,
            search,
            backtrack,
            routes,
            counters,
            expansion,
            stats,
        })
    }

    /// Adds a task's solutions to `tally`, and returns the work that this took. If that is over `budget`, the
    /// engine has given up, and has added only some of them. A sweep can go on from a snapshot of the task.
    pub fn count(
        &mut self,
        job: Assignment,
        resume: Option<Snapshot>,
        budget: Work,
        tally: &mut Tally,
    ) -> Result<Work, Error> {
        let subplan @ &Subplan { kind, .. } = job.subplan();
        let context = Context { graph: job.engine_graph(), ..self.context(job) };
        let mut by_cost = ByCost::new();
        let Counted { count, steps, work } = match subplan.setup {
            EngineSetup::Search { with_colorings } => {
                let Totals { colorings, cycles, steps, work } = self.visit(job, budget, None)?;
                if with_colorings {
                    tally.add(Kind::Colorings, &u128::from(colorings).into());
                }
                let count = u128::from(if kind == Kind::Cycles { cycles } else { colorings });
                Counted { count: count.into(), steps, work }
            }
            EngineSetup::Backtrack => match job.palette_branch() {
                Some(branch) => consistency::count(branch, &context, budget, &mut by_cost)?,
                None => {
                    let count = u128::from(self.backtrack.run(job.branch(budget), None)?).into();
                    Counted { count, steps: self.backtrack.steps(), work: self.backtrack.work() }
                }
            },
            EngineSetup::Order { multiplicity } => {
                // Colors are named only so that they can be listed. All colorings at once are counted several
                // times faster up to renaming, without the pins that name them.
                let is_renamed =
                    subplan.branching.scheme == Scheme::Labelled && job.task.marks.is_empty();
                let scheme = if is_renamed { Scheme::Renamed } else { subplan.branching.scheme };
                let (layout, pins) =
                    (&job.plan.order_of(subplan).layout, job.pins().filter(|_| !is_renamed));
                let routes = self.routes.of(layout, pins, &job.path_constraints());
                let saved = resume.and_then(Snapshot::of_order);
                let sum = counter(&mut self.counters, kind, scheme)
                    .ok_or(NO_SWEEP)?
                    .count(&context, routes, saved, budget)?;
                let count = definition(kind).solutions(
                    scheme,
                    sum.count,
                    context.graph,
                    &job.task.marks,
                )?;
                Counted { count: &count * &u128::from(multiplicity).into(), ..sum }
            }
            EngineSetup::Tree(ref forest) => {
                let saved = resume.and_then(Snapshot::of_tree).unwrap_or_default();
                job.with_tree(forest, |task| task.count(&context, saved, budget, &mut by_cost))?
            }
            EngineSetup::Pfaffian => {
                let (count, steps) = pfaffian::count(&context, &subplan.pins)?;
                Counted { count, steps, work: tuning::pfaffian::PRODUCT * steps }
            }
            EngineSetup::Sat { .. } => {
                return Err(Error::Inconsistent("the plan's engine does not count"));
            }
        };
        match subplan.contraction() {
            Some(contraction) => tally.add(kind, &(&count * &contraction.factor)),
            None => tally.add(kind, &count),
        }
        if let Some(scale) = job.plan.spec.question.cost_scale() {
            for (cost, count) in by_cost {
                tally.add_by_weight(scale.weight(cost, job.graph.edge_count()), &count);
            }
        }
        self.record(job, steps, work);
        Ok(work)
    }

    /// The solutions of a small graph, unless they are too many for a sweep that merges no states.
    pub fn count_small(&mut self, graph: &Graph, kind: Kind, plan: &SmallPlan) -> Option<u64> {
        let scheme = definition(kind).schemes(graph, Goal::Count)[0];
        self.stats.note_run(Engine::Sweep);
        counter(&mut self.counters, kind, scheme)?.count_small(
            self.lanes,
            plan,
            &mut self.stats.steps,
        )
    }

    /// Sends out a task's solutions after the first `skip`, until the sink has had enough.
    pub fn list(&mut self, job: Assignment, skip: u64, sink: &mut RawSink) -> Result<(), Error> {
        let skip = Count::from(u128::from(skip));
        if job.subplan().setup.sweeps() {
            return self.rank(job).map(|ranked| ranked.list(skip, sink));
        }
        match self.expansion_of(job)? {
            Some(expansion) => {
                expansion.list(skip, sink, |skip, sink| self.list_as_found(job, skip, sink))?
            }
            None => self.list_as_found(job, skip, sink),
        }
    }

    /// The same on the engine's own graph, by an engine that lists the solutions as it goes.
    fn list_as_found(
        &mut self,
        job: Assignment,
        skip: Count,
        sink: &mut RawSink,
    ) -> Result<(), Error> {
        let mut run = |sink: &mut RawSink| match job.subplan().setup {
            EngineSetup::Backtrack => match job.palette_branch() {
                Some(branch) => consistency::list(branch, &self.context(job), sink)
                    .map(|steps| (steps, tuning::consistency::STEP * steps)),
                None => {
                    self.backtrack.run(job.branch(Work::MAX), Some(sink))?;
                    Ok((self.backtrack.steps(), self.backtrack.work()))
                }
            },
            EngineSetup::Sat { with_quick_search } => {
                let new =
                    job.plan.spec.question.definition(job.subplan().kind).listing().quick_search;
                let quick_search = new.filter(|_| with_quick_search).map(|new| new());
                sat::list(job.instance(), quick_search, sink)
                    .map(|steps| (steps, tuning::sat::STEP * steps))
            }
            _ => self.visit(job, Work::MAX, Some(sink)).map(|totals| (totals.steps, totals.work)),
        };
        let (steps, work) = match skip.saturating_u64() {
            0 => run(sink),
            mut skip => run(&mut |marks: &mut Marks| match skip.checked_sub(1) {
                Some(rest) => {
                    skip = rest;
                    ControlFlow::Continue(())
                }
                None => sink(marks),
            }),
        }?;
        self.record(job, steps, work);
        Ok(())
    }

    /// Numbers the solutions of a task. Only a sweep and `backtrack` can.
    pub fn rank(&mut self, job: Assignment) -> Result<Box<dyn RankedSolutions>, Error> {
        let (subplan, context) =
            (job.subplan(), Context { graph: job.engine_graph(), ..self.context(job) });
        let ranked: Box<dyn RankedSolutions> = match &subplan.setup {
            EngineSetup::Order { .. } => {
                let layout = &job.plan.order_of(subplan).layout;
                let routes = self.routes.of(layout, job.pins(), &job.path_constraints());
                definition(subplan.kind).rank(&context, routes, job.plan.spec.goal)?
            }
            EngineSetup::Tree(forest) => {
                Box::new(job.with_tree(forest, |task| task.diagram(&context))?)
            }
            EngineSetup::Backtrack => {
                Box::new(KeptSolutions::of(&context, |sink| match job.palette_branch() {
                    Some(branch) => consistency::list(branch, &context, sink)
                        .map(|steps| tuning::consistency::STEP * steps),
                    None => self
                        .backtrack
                        .run(job.branch(Work::MAX), Some(sink))
                        .map(|_| self.backtrack.work()),
                })?)
            }
            EngineSetup::Search { .. } | EngineSetup::Pfaffian | EngineSetup::Sat { .. } => {
                return Err(Error::Inconsistent("the plan's engine does not number solutions"));
            }
        };
        self.record(job, 0, ranked.work());
        Ok(match self.expansion_of(job)? {
            Some(expansion) => expansion.rank(ranked),
            None => ranked,
        })
    }

    /// As [`count`](Self::count). A tree also leaves its first solution in `first`, as it keeps the tables for
    /// that at little cost.
    pub fn count_and_find(
        &mut self,
        job: Assignment,
        budget: Work,
        tally: &mut Tally,
        first: &mut Option<Marks>,
    ) -> Result<Work, Error> {
        let Subplan { kind, setup: EngineSetup::Tree(forest), .. } = job.subplan() else {
            return self.count(job, None, budget, tally);
        };
        let diagram = job.with_tree(forest, |task| task.witnesses(&self.context(job), budget))?;
        self.record(job, 0, diagram.as_ref().map_or(budget, RankedSolutions::work));
        let Some(diagram) = diagram else { return Ok(budget + Work::nanos(1)) };
        tally.add(*kind, diagram.total());
        *first = diagram.first();
        Ok(diagram.work().min(budget))
    }

    /// The way back from the solutions of a contracted graph to those of the context's graph.
    pub fn expansion(
        &mut self,
        context: &Context,
        kind: Kind,
        contraction: &Arc<Contraction>,
    ) -> Result<Expansion, Error> {
        if let Some(last) =
            self.expansion.as_ref().filter(|last| Arc::ptr_eq(&last.contraction, contraction))
        {
            return Ok(last.clone());
        }
        let fixed = fixed_marks(context.graph, contraction.pins.iter().copied());
        let pieces =
            tree_task(context.graph, kind, &contraction.pieces, &fixed).diagram(context)?;
        Ok(self.expansion.insert(Expansion::new(contraction.clone(), pieces)?).clone())
    }

    fn expansion_of(&mut self, job: Assignment) -> Result<Option<Expansion>, Error> {
        let (subplan, context) = (job.subplan(), self.context(job));
        subplan.contraction().map(|it| self.expansion(&context, subplan.kind, it)).transpose()
    }

    fn visit(
        &mut self,
        job: Assignment,
        budget: Work,
        sink: Option<&mut RawSink>,
    ) -> Result<Totals, Error> {
        let (plan, subplan, graph) = (job.plan, job.subplan(), job.engine_graph());
        let mut subtree = Subtree {
            graph,
            run: &plan.order_of(subplan).run,
            prefix: &job.task.marks,
            wants_colorings: subplan.counts(Kind::Colorings),
            wants_cycles: subplan.kind == Kind::Cycles,
            pins: &subplan.pins,
            sink,
            budget,
            estimate: Work::of_seconds(subplan.seconds),
            control: job.control,
        };
        // Lanes hold only vertices of degree 3. Other graphs keep the tuned order and the painter.
        match plan.engine_of(subplan) == Engine::Search && graph.is_cubic() {
            true => self.search.run(self.lanes, &mut subtree),
            false => self.paper.run(&mut subtree),
        }
    }

    /// The context of a task, with the user's graph.
    pub fn context<'a>(&self, job: Assignment<'a>) -> Context<'a> {
        Context {
            offer_tables: job.offer_tables,
            ..self.context_of(job.graph, job.memory, job.control)
        }
    }

    /// The context of work that no checkpoint saves.
    pub fn context_of<'a>(
        &self,
        graph: &'a Graph,
        memory: u64,
        control: &'a dyn Control,
    ) -> Context<'a> {
        Context {
            graph,
            lanes: self.lanes,
            control,
            offer_tables: &|_| {},
            memory: table_bytes(memory),
        }
    }

    fn record(&mut self, job: Assignment, steps: u64, work: Work) {
        self.stats.steps += steps;
        self.stats.tasks += 1;
        self.stats.work += work;
        self.stats.note_run(job.plan.engine_of(job.subplan()));
    }
}
