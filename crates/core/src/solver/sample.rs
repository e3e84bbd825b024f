//! Exact samples: each draw is the solution of a uniform random rank.
//!
//! A first pass counts each task's solutions, which tells in which task a rank falls. A second pass
//! numbers the solutions of just those tasks again, and picks the drawn ones. If there is only one task,
//! its numbering is kept, and there is no second pass.

use std::collections::HashMap;
use std::ops::ControlFlow::{self, Break, Continue};

use rand_chacha::ChaCha12Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use super::SolverState;
use super::state::listing_of;
use crate::control::Control;
use crate::engines::ranked::RankedSolutions;
use crate::plan::Task;
use crate::run::{
    Assignment, Monitor, Outbound, Position, Resume, Runtime, Style, TaskHandler, Worker,
};
use crate::solution::Marks;
use crate::tuning::tasks::LEAST_MEMORY;
use crate::{Count, Error, Graph, Question, Shard, Sink};

/// Draws are made in batches whose solutions take about this many bytes.
const BATCH_BYTES: usize = 8 << 20;
/// The first pass keeps about this many bytes for each task.
const TASK_BYTES: u64 = 128;

/// The solutions of some draws, each beside the number of its draw.
type Drawn = Vec<(u64, Marks)>;

/// What the first pass finds.
#[derive(Default)]
struct Sizes {
    /// The tasks that have solutions, and how many.
    tasks: Vec<(Task, Count)>,
    only: Option<Box<dyn RankedSolutions>>,
}

struct Sizing;

impl TaskHandler for Sizing {
    type Output = Sizes;

    const STYLE: Style = Style::Serial;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        _: Resume,
        outbound: &mut Outbound<Sizes>,
    ) -> Result<ControlFlow<()>, Error> {
        let ranked = worker.rank(job)?;
        if !ranked.total().is_zero() {
            outbound.output.tasks.push((job.task.clone(), ranked.total().clone()));
        }
        outbound.output.only = (job.plan.most_tasks() == 1).then_some(ranked);
        Ok(Continue(()))
    }
}

/// The second pass: the tasks that a batch of draws fell in, and each draw's rank within its task.
struct Drawing {
    tasks: Vec<Task>,
    ranks: HashMap<Task, Vec<(u64, Count)>>,
}

impl TaskHandler for Drawing {
    type Output = Drawn;

    const STYLE: Style = Style::Serial;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        _: Resume,
        outbound: &mut Outbound<Drawn>,
    ) -> Result<ControlFlow<()>, Error> {
        let ranks = &self.ranks[job.task];
        pick(&*worker.rank(job)?, ranks, &mut outbound.output, job.control).map(Continue)
    }

    fn only_tasks(&self) -> Option<&[Task]> {
        Some(&self.tasks)
    }
}

impl SolverState {
    /// See [`Solver::sample`](super::Solver::sample). It covers all shards.
    pub fn sample(
        &mut self,
        graph: &Graph,
        question: &Question,
        draws_and_seed: (u64, u64),
        sink: &mut dyn Sink,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        self.explained(("sample", question, graph), runtime.control, |solver| {
            solver.draw(graph, question, draws_and_seed, sink, runtime)
        })
    }

    fn draw(
        &mut self,
        graph: &Graph,
        question: &Question,
        (mut draws, seed): (u64, u64),
        sink: &mut dyn Sink,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        let present = listing_of(question)?.present;
        let sizes = self.size_tasks(graph, question, runtime)?;
        // The first rank of each task, and last the number of all solutions.
        let mut starts = vec![Count::ZERO];
        sizes.tasks.iter().for_each(|(_, size)| starts.push(&starts[starts.len() - 1] + size));
        let mut random = ChaCha12Rng::seed_from_u64(seed);
        self.presenter.prepare(graph, question);
        while draws > 0 && !sizes.tasks.is_empty() {
            let batch = draws.min(Marks::fitting_in(BATCH_BYTES, graph, question) as u64);
            draws -= batch;
            let (drawing, mut drawn) =
                (draw_ranks(batch, &sizes, &starts, &mut random), Drawn::new());
            if let Some(only) = &sizes.only {
                pick(&**only, &drawing.ranks[&drawing.tasks[0]], &mut drawn, runtime.control)?;
            } else {
                let gather = &mut |group: &mut Drawn, _: &mut Monitor| {
                    drawn.append(group);
                    Ok(Continue(()))
                };
                self.planner.executor.run(
                    (graph, &mut self.planner.plan, &mut Position::default()),
                    &drawing,
                    gather,
                    runtime,
                )?;
            }
            drawn.sort_unstable_by_key(|&(draw, _)| draw);
            for (_, marks) in &mut drawn {
                runtime.control.check()?;
                if sink.accept(present(&mut self.presenter, graph, marks)).is_break() {
                    return Ok(true);
                }
            }
        }
        Ok(!sizes.tasks.is_empty())
    }

    /// Plans, and makes the first pass.
    fn size_tasks(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<Sizes, Error> {
        self.plan_ranks(graph, question, Shard::WHOLE, runtime)?;
        let (mut sizes, limit) = (Sizes::default(), self.options().memory.max(LEAST_MEMORY));
        let gather = &mut |group: &mut Sizes, _: &mut Monitor| {
            sizes.tasks.append(&mut group.tasks);
            sizes.only = group.only.take();
            // Tasks that were split for lack of memory can be too many to remember.
            match sizes.tasks.len() as u64 * TASK_BYTES > limit / 4 {
                true => Err(Error::Memory { needed: limit.saturating_mul(8) }),
                false => Ok(Continue(())),
            }
        };
        self.run(graph, &mut Position::default(), &Sizing, gather, runtime)?;
        Ok(sizes)
    }
}

/// Draws `draws` ranks, and sorts them by task.
fn draw_ranks(draws: u64, sizes: &Sizes, starts: &[Count], random: &mut ChaCha12Rng) -> Drawing {
    let mut by_task = vec![Vec::new(); sizes.tasks.len()];
    for draw in 0..draws {
        let mut rank = uniform(&starts[sizes.tasks.len()], random);
        let task = starts.partition_point(|start| *start <= rank) - 1;
        rank.try_subtract(&starts[task]);
        by_task[task].push((draw, rank));
    }
    let drawn = sizes.tasks.iter().zip(by_task).filter(|(_, ranks)| !ranks.is_empty());
    let (tasks, ranks) =
        drawn.map(|((task, _), ranks)| (task.clone(), (task.clone(), ranks))).unzip();
    Drawing { tasks, ranks }
}

/// Adds the solution of each rank to `drawn`.
fn pick(
    ranked: &dyn RankedSolutions,
    ranks: &[(u64, Count)],
    drawn: &mut Drawn,
    control: &dyn Control,
) -> Result<(), Error> {
    let expected = drawn.len() + ranks.len();
    for (draw, rank) in ranks {
        control.check()?;
        ranked.list(rank.clone(), &mut |marks: &mut Marks| {
            drawn.push((*draw, marks.clone()));
            Break(())
        });
    }
    if drawn.len() == expected {
        Ok(())
    } else {
        Err(Error::Inconsistent("a rank has no solution"))
    }
}

/// Draws numbers with as many bits as `bound`, which is not zero, until one is below it.
fn uniform(bound: &Count, random: &mut ChaCha12Rng) -> Count {
    let mut limbs = bound.to_limbs();
    let top = limbs.len() - 1;
    let spare_bits = limbs[top].leading_zeros();
    loop {
        limbs.fill_with(|| random.next_u64());
        limbs[top] >>= spare_bits;
        let number = Count::from_limbs(&limbs);
        if number < *bound {
            return number;
        }
    }
}
