//! Running one task of a plan, on the engine that the plan names.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::Stats;
use crate::control::Control;
use crate::engines::backtrack::{Backtrack, Branch};
use crate::engines::paper::{Paper, Subtree, Totals};
use crate::engines::ranked::RankedSolutions;
use crate::engines::sat::{self, Instance};
use crate::engines::search::Search;
use crate::engines::sweep::{AnyCounter, Context, OfferTables, Routes};
use crate::engines::tree::{Expansion, TreeTask};
use crate::engines::witness::SearchResult;
use crate::engines::{Snapshot, pfaffian};
use crate::kinds::definition;
use crate::plan::{
    Branching, Forest, Goal, PieceTable, Plan, Request, Scheme, Searched, SmallPlan, Subplan, Task,
};
use crate::question::{Mark, PathConstraints, Pin, fixed_marks};
use crate::simd::Lanes;
use crate::solution::{Marks, RawSink};
use crate::tuning::backtrack::STEP_SECONDS;
use crate::tuning::reduction::MOST_PIECE_BYTES;
use crate::tuning::tasks::{LEAST_MEMORY, TABLE_SHARE};
use crate::{Count, Engine, Error, Graph, Kind, Options, Tally};

/// A task, and what it may use.
#[derive(Clone, Copy)]
pub(crate) struct Assignment<'a> {
    pub graph: &'a Graph,
    pub plan: &'a Plan,
    pub task: &'a Task,
    /// The task's share of the memory limit, in bytes.
    pub memory: u64,
    pub control: &'a dyn Control,
    pub offer_tables: &'a OfferTables<'a>,
}

impl<'a> Assignment<'a> {
    pub fn subplan(&self) -> &'a Subplan {
        &self.plan.spec.subplans[self.task.subplan]
    }

    /// All that is fixed in a sweep's task.
    fn pins(&self) -> impl Iterator<Item = Pin> + 'a {
        let Subplan { pins, branching, .. } = self.subplan();
        pins.iter()
            .copied()
            .chain(branching.edges().iter().copied().zip(self.task.marks.iter().copied()))
    }

    /// The graph that the engine runs on: the kernel if there is one, and else the user's.
    fn engine_graph(&self) -> &'a Graph {
        self.subplan().graph(self.graph)
    }

    fn path_constraints(&self) -> PathConstraints {
        self.plan
            .spec
            .question
            .path_constraints(self.graph, definition(self.subplan().kind).coverage())
    }

    pub fn instance(&self) -> Instance<'a> {
        let Subplan { kind, pins, .. } = self.subplan();
        let (coverage, memory) = (definition(*kind).coverage(), table_bytes(self.memory));
        Instance {
            graph: self.engine_graph(),
            coverage,
            pins,
            question: &self.plan.spec.question,
            memory,
            control: self.control,
        }
    }

    fn branch(&self) -> Branch<'a> {
        let Subplan { pins, budget, branching, .. } = self.subplan();
        Branch {
            graph: self.engine_graph(),
            pins,
            preferred: branching.edges(),
            choices: &self.task.marks,
            budget: *budget,
            control: self.control,
        }
    }
}

type Counters = Vec<((Kind, Scheme), Box<dyn AnyCounter>)>;

fn counter(counters: &mut Counters, kind: Kind, scheme: Scheme) -> &mut dyn AnyCounter {
    let place = counters.iter().position(|(key, _)| *key == (kind, scheme)).unwrap_or_else(|| {
        counters.push(((kind, scheme), definition(kind).counter(scheme)));
        counters.len() - 1
    });
    &mut *counters[place].1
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
    /// That of the last kernel whose solutions were wanted.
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

    /// Adds a task's solutions to `tally`, and returns the share of its subplan's budget that this took.
    /// A sweep can go on from a snapshot of the same task.
    pub fn count(
        &mut self,
        job: Assignment,
        resume: Option<Snapshot>,
        tally: &mut Tally,
    ) -> Result<f64, Error> {
        let subplan @ &Subplan { kind, budget, .. } = job.subplan();
        let (context, mut seconds) =
            (Context { graph: job.engine_graph(), ..self.context(job) }, 0.0);
        let (count, steps) = match (&subplan.branching, resume) {
            (&Branching::Search { with_colorings }, _) => {
                let totals = self.visit(job, None)?;
                if with_colorings {
                    tally.add(Kind::Colorings, &u128::from(totals.colorings).into());
                }
                seconds = totals.seconds;
                (u128::from(totals.count(searched(kind)?)).into(), totals.steps)
            }
            (Branching::Backtrack { .. }, _) => {
                let cycles = self.backtrack.run(job.branch(), None)?;
                seconds = self.backtrack.steps() as f64 * STEP_SECONDS;
                (u128::from(cycles).into(), self.backtrack.steps())
            }
            (&Branching::Sweep { scheme, .. }, resume) => {
                let routes = self.routes.of(
                    &job.plan.order_of(subplan).layout,
                    job.pins(),
                    &job.path_constraints(),
                );
                let (sum, steps) = counter(&mut self.counters, kind, scheme).count(
                    &context,
                    routes,
                    resume.and_then(Snapshot::of_order),
                )?;
                let count =
                    definition(kind).solutions(scheme, sum, context.graph, &job.task.marks)?;
                (&count * &u128::from(subplan.multiplicity).into(), steps)
            }
            (Branching::Tree { forest, .. }, resume) => {
                let (fixed, saved) =
                    (fixed_marks(context.graph, job.pins()), resume.and_then(Snapshot::of_tree));
                tree_task(context.graph, kind, forest, &fixed)
                    .count(&context, saved.unwrap_or_default())?
            }
            (Branching::Pfaffian, _) => pfaffian::count(&context, &subplan.pins)?,
            (Branching::Sat { .. }, _) => {
                return Err(Error::Inconsistent("the plan's engine does not count"));
            }
        };
        match &subplan.reduced {
            Some(reduced) => tally.add(kind, &(&count * &reduced.kernel.factor)),
            None => tally.add(kind, &count),
        }
        self.record(job, steps);
        Ok(seconds / budget)
    }

    /// The solutions of a small graph, unless they are too many for a sweep that merges no states.
    pub fn count_small(&mut self, graph: &Graph, kind: Kind, plan: &SmallPlan) -> Option<u64> {
        let scheme = definition(kind).schemes(graph, Goal::Count)[0];
        self.stats.note_engine(Engine::Sweep);
        counter(&mut self.counters, kind, scheme).count_small(
            self.lanes,
            plan,
            &mut self.stats.steps,
        )
    }

    /// Sends out a task's solutions after the first `skip`, until the sink has had enough.
    pub fn list(&mut self, job: Assignment, skip: u64, sink: &mut RawSink) -> Result<(), Error> {
        let skip = Count::from(u128::from(skip));
        if job.subplan().branching.sweeps() {
            return self.rank(job).map(|ranked| ranked.list(skip, sink));
        }
        match self.expansion(job)? {
            Some(expansion) => {
                expansion.list(skip, sink, |skip, sink| self.list_kernel(job, skip, sink))?
            }
            None => self.list_kernel(job, skip, sink),
        }
    }

    /// The same for the solutions of the kernel, by an engine that lists them as it goes.
    fn list_kernel(
        &mut self,
        job: Assignment,
        skip: Count,
        sink: &mut RawSink,
    ) -> Result<(), Error> {
        let mut run = |sink: &mut RawSink| match job.subplan().branching {
            Branching::Backtrack { .. } => {
                self.backtrack.run(job.branch(), Some(sink)).map(|_| self.backtrack.steps())
            }
            Branching::Sat { with_quick_search } => {
                let listing = definition(job.subplan().kind).listing();
                sat::list(job.instance(), with_quick_search.then(listing.quick_search), sink)
            }
            _ => self.visit(job, Some(sink)).map(|totals| totals.steps),
        };
        let steps = match skip.saturating_u64() {
            0 => run(sink),
            mut skip => run(&mut |marks: &mut Marks| match skip.checked_sub(1) {
                Some(rest) => {
                    skip = rest;
                    ControlFlow::Continue(())
                }
                None => sink(marks),
            }),
        }?;
        self.record(job, steps);
        Ok(())
    }

    /// Numbers the solutions of a task. Only a sweep and `backtrack` can.
    pub fn rank(&mut self, job: Assignment) -> Result<Box<dyn RankedSolutions>, Error> {
        let (subplan, context) =
            (job.subplan(), Context { graph: job.engine_graph(), ..self.context(job) });
        let ranked: Box<dyn RankedSolutions> = match &subplan.branching {
            Branching::Sweep { .. } => {
                let routes = self.routes.of(
                    &job.plan.order_of(subplan).layout,
                    job.pins(),
                    &job.path_constraints(),
                );
                definition(subplan.kind).rank(&context, routes, job.plan.spec.goal)?
            }
            Branching::Tree { forest, .. } => {
                let fixed = fixed_marks(context.graph, job.pins());
                Box::new(tree_task(context.graph, subplan.kind, forest, &fixed).diagram(&context)?)
            }
            Branching::Backtrack { .. } => {
                Box::new(self.backtrack.keep(job.branch(), context.memory)?)
            }
            Branching::Search { .. } | Branching::Pfaffian | Branching::Sat { .. } => {
                return Err(Error::Inconsistent("the plan's engine does not number solutions"));
            }
        };
        self.record(job, 0);
        Ok(match self.expansion(job)? {
            Some(expansion) => expansion.rank(ranked),
            None => ranked,
        })
    }

    /// Looks for a solution of a task over its tree, and gives up after the work of so many seconds, or if
    /// the plan has no tree.
    pub fn try_tree(
        &mut self,
        job: Assignment,
        seconds: f64,
        marks: &mut Marks,
    ) -> Result<SearchResult, Error> {
        let Subplan { kind, branching: Branching::Tree { forest, .. }, .. } = job.subplan() else {
            return Ok(SearchResult::GaveUp);
        };
        let fixed = fixed_marks(job.graph, job.pins());
        let task = TreeTask { budget: seconds, ..tree_task(job.graph, *kind, forest, &fixed) };
        let diagram = match task.diagram(&self.context(job)) {
            Err(Error::Overrun) => return Ok(SearchResult::GaveUp),
            diagram => diagram?,
        };
        self.record(job, 0);
        diagram.list(Count::ZERO, &mut |first: &mut Marks| {
            marks.clone_from(first);
            ControlFlow::Break(())
        });
        Ok(if diagram.total().is_zero() { SearchResult::Refuted } else { SearchResult::Found })
    }

    /// Turns a solution of a task's kernel into one of the user's graph.
    pub fn expand(&mut self, job: Assignment, marks: &mut Marks) -> Result<(), Error> {
        let Some(expansion) = self.expansion(job)? else { return Ok(()) };
        let mut of_kernel = marks.clone();
        let keep = &mut |whole: &mut Marks| {
            marks.clone_from(whole);
            ControlFlow::Break(())
        };
        expansion.list(Count::ZERO, keep, |_, sink| _ = sink(&mut of_kernel))
    }

    /// The way back from the solutions of a task's kernel, if it has one.
    fn expansion(&mut self, job: Assignment) -> Result<Option<Expansion>, Error> {
        let Some(kernel) = job.subplan().reduced.as_ref().map(|reduced| &reduced.kernel) else {
            return Ok(None);
        };
        if !self.expansion.as_ref().is_some_and(|last| Arc::ptr_eq(&last.kernel, kernel)) {
            let fixed = fixed_marks(job.graph, kernel.pins.iter().copied());
            let pieces = tree_task(job.graph, job.subplan().kind, &kernel.pieces, &fixed)
                .diagram(&self.context(job))?;
            self.expansion = Some(Expansion::new(kernel.clone(), pieces)?);
        }
        Ok(self.expansion.clone())
    }

    fn visit(&mut self, job: Assignment, sink: Option<&mut RawSink>) -> Result<Totals, Error> {
        let (plan, subplan, graph) = (job.plan, job.subplan(), job.engine_graph());
        let mut subtree = Subtree {
            graph,
            run: &plan.order_of(subplan).run,
            prefix: &job.task.marks,
            wants_colorings: subplan.counts(Kind::Colorings),
            wants_cycles: searched(subplan.kind)? == Searched::ConnectedFactors,
            pins: &subplan.pins,
            sink,
            budget: subplan.budget,
            estimate: subplan.seconds,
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
        let Assignment { graph, control, offer_tables, .. } = job;
        Context { graph, lanes: self.lanes, control, offer_tables, memory: table_bytes(job.memory) }
    }

    fn record(&mut self, job: Assignment, steps: u64) {
        self.stats.steps += steps;
        self.stats.tasks += 1;
        self.stats.note_engine(job.plan.engine_of(job.subplan()));
    }
}

/// The part of a memory limit that an engine's tables may take.
pub(crate) fn table_bytes(memory: u64) -> usize {
    ((memory as f64 * TABLE_SHARE) as usize).max(LEAST_MEMORY as usize)
}

fn searched(kind: Kind) -> Result<Searched, Error> {
    definition(kind).searched().map_err(Error::Unsupported)
}

fn tree_task<'a>(
    graph: &Graph,
    kind: Kind,
    forest: &'a Arc<Forest>,
    fixed: &'a [Option<Mark>],
) -> TreeTask<'a> {
    let rules = definition(kind);
    TreeTask {
        forest,
        coverage: rules.coverage(),
        scheme: rules.schemes(graph, Goal::Rank)[0],
        fixed,
        budget: f64::INFINITY,
    }
}

/// Counts inside the pieces of a graph for the planner. Its limit of memory is fixed, as a plan must not
/// depend on the user's.
pub(crate) fn tabulate(
    Request { graph, options, control, .. }: Request,
    (kind, pins): (Kind, &[Pin]),
    forest: &Arc<Forest>,
    visit: &mut dyn FnMut(usize, PieceTable),
) -> Result<bool, Error> {
    let (lanes, fixed) = (Lanes::new(options.simd)?, fixed_marks(graph, pins.iter().copied()));
    let context =
        Context { graph, lanes, control, offer_tables: &|_| {}, memory: MOST_PIECE_BYTES };
    tree_task(graph, kind, forest, &fixed).tabulate(&context, visit)
}
