//! Solutions as an iterator. It runs the tasks a page at a time, and stops the loop in between.

use std::collections::VecDeque;
use std::iter::FusedIterator;
use std::ops::ControlFlow::{self, Break, Continue};

use super::SolverState;
use super::list_start::RaceLimits;
use super::state::listing_of;
use crate::control::{Control, Limits};
use crate::engines::ranked::RankedSolutions;
use crate::planner::Planner;
use crate::run::{
    Assignment, Monitor, Outbound, Position, Resume, RunSink, Runtime, Style, TaskHandler, Worker,
};
use crate::solution::{Marks, Present};
use crate::work::Work;
use crate::{Count, Error, Graph, OwnedSolution, Question, Shard};

/// A page holds at most about this many bytes.
const PAGE_BYTES: usize = 8 << 20;
/// Each run of the race gets this multiple of the solutions of the last.
const RACE_GROWTH: u64 = 8;

/// The solutions of a graph, found as they are asked for. It works on the calling thread, in bounded
/// memory, and can be dropped at any time. After an error it yields nothing more.
///
/// ```
/// use tait_core::{Kind, Question, Solver, named};
///
/// let all = Solver::new().solutions(&named::graph("horton")?, &Question::new(Kind::Colorings))?;
/// let first: Vec<_> = all.take(3).collect::<Result<_, _>>()?;
/// assert_eq!(first[2].to_string().len(), 144);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solutions {
    solver: Box<SolverState>,
    graph: Graph,
    question: Question,
    limits: Limits,
    present: Present,
    position: Position,
    page: Page,
    /// The solutions in the next page. It doubles, so that the first ones come soon.
    page_size: usize,
}

/// Solutions that are ready.
#[derive(Default)]
struct Page {
    marks: VecDeque<Marks>,
    /// Whether they are from the race. Any others may repeat those.
    is_raced: bool,
    /// A sweep's task that has more, from this rank on.
    rest: Option<(Box<dyn RankedSolutions>, Count)>,
}

/// Fills a page of the size that it holds from a search's task, or with a sweep's whole task.
struct Paging(usize);

impl TaskHandler for Paging {
    type Output = Page;

    const STYLE: Style = Style::Streaming;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        resume: Resume,
        outbound: &mut Outbound<Page>,
    ) -> Result<ControlFlow<()>, Error> {
        let page = &mut outbound.output;
        if job.subplan().setup.sweeps() {
            page.rest = Some((worker.rank(job)?, Count::ZERO));
            return Ok(Continue(()));
        }
        worker.list(job, resume.listed, &mut |marks: &mut Marks| {
            fill(&mut page.marks, marks, self.0)
        })?;
        // A full page may not be the task's last, so the position must stay at this task.
        Ok(if page.marks.len() == self.0 { Break(()) } else { Continue(()) })
    }
}

fn fill(page: &mut VecDeque<Marks>, marks: &Marks, size: usize) -> ControlFlow<()> {
    page.push_back(marks.clone());
    if page.len() < size { Continue(()) } else { Break(()) }
}

impl SolverState {
    /// See [`Solver::solutions`](super::Solver::solutions).
    pub fn solutions(
        &self,
        graph: &Graph,
        question: &Question,
        shard: Shard,
        limits: Limits,
    ) -> Result<Solutions, Error> {
        let (mut solver, present) =
            (Box::new(Self::new(self.options())?), listing_of(question)?.present);
        let runtime = &mut Runtime { control: &limits, pool: None, shard, sink: &mut () };
        // This finds any fault in the question, and the plan of a short list. It searches for no solution.
        let (mut position, before_any) =
            (Position::racing(), RaceLimits { solutions: 0, last_turn: Work::ZERO });
        solver.race_list(
            (graph, question),
            &mut position,
            (before_any, &mut |_, _| Ok(Break(()))),
            runtime,
        )?;
        solver.presenter.prepare(graph, question);
        Ok(Solutions {
            solver,
            graph: graph.clone(),
            question: question.clone(),
            limits,
            present,
            position,
            page: Page::default(),
            page_size: 1,
        })
    }
}

impl Solutions {
    fn try_next(&mut self) -> Result<Option<OwnedSolution>, Error> {
        while !(self.page.marks.is_empty() && self.page.rest.is_none() && self.position.is_finished)
        {
            self.limits.check()?;
            if let Some(mut marks) = self.page.marks.pop_front() {
                let solution = (self.present)(&mut self.solver.presenter, &self.graph, &mut marks);
                if self.page.is_raced || !self.position.raced.contains(solution.marks()) {
                    return Ok(Some(solution.into_owned()));
                }
            } else if self.position.is_racing {
                self.race()?;
            } else {
                self.fill_page()?;
            }
        }
        Ok(None)
    }

    /// Runs the race again from its start, for several times as many solutions.
    fn race(&mut self) -> Result<(), Error> {
        let Self { solver, graph, question, limits, position, page, .. } = self;
        let runtime =
            &mut Runtime { control: limits, pool: None, shard: Shard::WHOLE, sink: &mut () };
        let limits =
            RaceLimits { solutions: (RACE_GROWTH * position.listed).max(1), last_turn: Work::MAX };
        let keep = &mut |marks: &mut Marks, _: &mut dyn RunSink| {
            Ok(fill(&mut page.marks, marks, usize::MAX))
        };
        page.is_raced = true;
        solver.race_list((graph, question), position, (limits, keep), runtime)
    }

    /// Gets more solutions, or a sweep's task that may have some.
    fn fill_page(&mut self) -> Result<(), Error> {
        let (size, page) = (self.page_size, &mut self.page);
        page.is_raced = false;
        if let Some((ranked, rank)) = page.rest.take() {
            ranked.list(rank.clone(), &mut |marks: &mut Marks| fill(&mut page.marks, marks, size));
            let rank = rank + Count::from(page.marks.len() as u128);
            page.rest = (page.marks.len() == size).then_some((ranked, rank));
        } else {
            let take = &mut |filled: &mut Page, monitor: &mut Monitor| {
                if filled.marks.len() == size {
                    monitor.position.add_listed(size as u64, 0);
                }
                *page = std::mem::take(filled);
                Ok(if page.marks.is_empty() && page.rest.is_none() {
                    Continue(())
                } else {
                    Break(())
                })
            };
            let Planner { executor, plan, .. } = &mut self.solver.planner;
            let runtime = &mut Runtime {
                control: &self.limits,
                pool: None,
                shard: plan.spec.shard,
                sink: &mut (),
            };
            executor.run((&self.graph, plan, &mut self.position), &Paging(size), take, runtime)?;
        }
        if page.marks.len() == size {
            self.page_size =
                (2 * size).min(Marks::fitting_in(PAGE_BYTES, &self.graph, &self.question));
        }
        Ok(())
    }
}

impl Iterator for Solutions {
    type Item = Result<OwnedSolution, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.try_next();
        if next.is_err() {
            (self.position.is_finished, self.page) = (true, Page::default());
        }
        next.transpose()
    }
}

impl FusedIterator for Solutions {}
