//! Making the tables of a forest, from the leaves up.
//!
//! Small subtrees are made side by side. Each merge above them then has all threads for its chunks.
//!
//! Under a bound on the cost, the least costs of the tables so far add up to a lower bound for their parts. A
//! merge drops each pair that would take that sum past the bound. So the cheapest tables are made first.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex};

use super::join::Join;
use super::number::Number;
use super::state::State;
use super::table::Table;
use super::{SavedTables, TreeTask};
use crate::Error;
use crate::control::lock;
use crate::engines::Snapshot;
use crate::engines::sweep::Context;
use crate::tuning::tree::{
    CHUNKS_BETWEEN_PAUSES, NODE_PAIRS, PAIR, PAIRS_PER_EDGE, STATE_PAIRS, SUBTREE_PAIRS,
};
use crate::weight::Cost;
use crate::work::Work;

/// Which tables are kept when their parent has been made.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    Roots,
    All,
}

/// What there is of a node.
#[derive(Clone)]
enum Stage<S> {
    Waiting,
    /// The sums that a saved run had reached.
    Begun(Arc<Table<S>>),
    Made(Arc<Table<S>>),
    Dropped,
}

pub(super) struct Ascent<'a, S, N> {
    task: TreeTask<'a>,
    context: &'a Context<'a>,
    keep: Keep,
    stages: Vec<Mutex<Stage<S>>>,
    /// A guess at the work before each node, in pairs of states.
    work_before: Vec<f64>,
    /// The bytes of all tables, and the pairs that have been tried.
    held: AtomicUsize,
    steps: AtomicU64,
    /// The work so far and its limit, in pairs.
    pairs_of_work: AtomicU64,
    most_pairs: u64,
    /// What the bound leaves over the least costs of the tables whose parents are not made, if there is a bound.
    slack: Option<Mutex<Cost>>,
    number: PhantomData<N>,
}

impl<'a, S: State, N: Number> Ascent<'a, S, N> {
    pub fn new(task: TreeTask<'a>, context: &'a Context<'a>, keep: Keep) -> Self {
        let forest = task.forest;
        let mut work_before = vec![0.0];
        for node in 0..forest.nodes.len() {
            let edges = forest.cut(node).len() + forest.nodes[node].shared;
            work_before.push(work_before[node] + NODE_PAIRS + PAIRS_PER_EDGE.powi(edges as i32));
        }
        let stages = forest.nodes.iter().map(|_| Mutex::new(Stage::Waiting)).collect();
        Self {
            task,
            context,
            keep,
            stages,
            work_before,
            held: 0.into(),
            steps: 0.into(),
            pairs_of_work: 0.into(),
            most_pairs: u64::MAX,
            slack: task.most_cost().map(Mutex::new),
            number: PhantomData,
        }
    }

    /// A merge that would take the work past this budget is counted, but leaves an empty table.
    pub fn within(self, budget: Work) -> Self {
        Self { most_pairs: budget.steps_of(PAIR), ..self }
    }

    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    pub fn work(&self) -> Work {
        PAIR * self.pairs_of_work.load(Relaxed)
    }

    pub fn held(&self) -> usize {
        self.held.load(Relaxed)
    }

    /// The table of a node, which is empty unless it is made.
    pub fn table(&self, node: usize) -> Arc<Table<S>> {
        match &*lock(&self.stages[node]) {
            Stage::Made(table) => table.clone(),
            _ => Arc::new(Table::empty()),
        }
    }

    /// Frees the table of a node.
    pub fn release(&self, node: usize) {
        self.set(node, Stage::Dropped);
    }

    fn set(&self, node: usize, stage: Stage<S>) {
        let bytes = |stage: &Stage<S>| match stage {
            Stage::Begun(table) | Stage::Made(table) => table.bytes(),
            Stage::Waiting | Stage::Dropped => 0,
        };
        self.held.fetch_add(bytes(&stage), Relaxed);
        self.held
            .fetch_sub(bytes(&std::mem::replace(&mut lock(&self.stages[node]), stage)), Relaxed);
    }

    fn is_made(&self, node: usize) -> bool {
        matches!(*lock(&self.stages[node]), Stage::Made(_))
    }

    fn is_pending(&self, node: usize) -> bool {
        matches!(*lock(&self.stages[node]), Stage::Waiting | Stage::Begun(_))
    }

    /// Makes all tables. Returns false as soon as one is empty.
    pub fn run(&self) -> Result<bool, Error> {
        let (context, threads) = (self.context, self.context.control.threads());
        let small =
            if threads > 1 && self.slack.is_none() { self.small_subtrees() } else { Vec::new() };
        for round in small.chunks(CHUNKS_BETWEEN_PAUSES * threads) {
            let results = context.control.try_map(round.len(), |job| {
                for node in round[job].iter().flat_map(Range::clone) {
                    if self.is_pending(node) && !self.make_table(node, Threads::One)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            })?;
            if results.contains(&false) {
                return Ok(false);
            }
            self.pause(0.0, &|| self.save())?;
        }
        let (mut order, mut done, mut paused_at) = (Vec::from_iter(0..self.stages.len()), 0.0, 0.0);
        if self.slack.is_some() {
            let work = |node| self.work_of(&self.task.forest.subtree(node));
            order.sort_by(|&a, &b| work(a).total_cmp(&work(b)));
        }
        for node in order {
            let before = done;
            done += self.work_of(&(node..node + 1));
            if !self.is_pending(node) {
                continue;
            }
            if !self.make_table(node, Threads::All { before })? {
                return Ok(false);
            }
            if done > paused_at + SUBTREE_PAIRS {
                paused_at = done;
                self.pause(paused_at, &|| self.save())?;
            }
        }
        Ok(true)
    }

    fn work_of(&self, nodes: &Range<usize>) -> f64 {
        self.work_before[nodes.end] - self.work_before[nodes.start]
    }

    /// The largest subtrees that take little work, gathered into jobs of about that much.
    fn small_subtrees(&self) -> Vec<Vec<Range<usize>>> {
        let (mut jobs, mut job, mut gathered) = (Vec::new(), Vec::new(), 0.0);
        let mut end = self.stages.len();
        while end > 0 {
            let subtree = self.task.forest.subtree(end - 1);
            if self.work_of(&subtree) > SUBTREE_PAIRS {
                end -= 1;
                continue;
            }
            (end, gathered) = (subtree.start, gathered + self.work_of(&subtree));
            job.push(subtree);
            if gathered > SUBTREE_PAIRS {
                jobs.push(std::mem::take(&mut job));
                gathered = 0.0;
            }
        }
        jobs.reverse();
        jobs
    }

    /// Makes the table of a node whose children are made, and says whether it has a state.
    pub fn make_table(&self, node: usize, threads: Threads) -> Result<bool, Error> {
        let TreeTask { forest, leaves, .. } = self.task;
        let table = match forest.nodes[node].vertex {
            Some(vertex) => {
                let held = self.held();
                let table =
                    leaves.table::<S, N>(&self.context.share(held, 1), vertex, forest.cut(node));
                table.map_err(|error| error.beside(held))?
            }
            None => self.merge(node, forest.children(node).unwrap_or_default(), threads)?,
        };
        let mut has_state = !table.states.is_empty();
        if let Some(mut slack) = self.slack.as_ref().map(lock) {
            let children = forest.children(node).into_iter().flatten();
            *slack += children.map(|child| self.table(child).least_cost()).sum::<Cost>()
                - table.least_cost();
            has_state &= *slack >= 0;
        }
        self.set(node, Stage::Made(Arc::new(table)));
        if self.keep == Keep::Roots {
            forest.children(node).into_iter().flatten().for_each(|child| self.release(child));
        }
        Ok(has_state)
    }

    fn merge(
        &self,
        node: usize,
        children: [usize; 2],
        threads: Threads,
    ) -> Result<Table<S>, Error> {
        let (context, tables) = (self.context, children.map(|child| self.table(child)));
        let tables = tables.each_ref().map(|table| &**table);
        let beside = self.held() + Join::bytes(tables);
        context.check_memory(beside)?;
        let most_cost = self
            .slack
            .as_ref()
            .map(|slack| *lock(slack) + tables[0].least_cost() + tables[1].least_cost());
        let join = Join::new(context.lanes, self.task.seam(context.graph, node), tables, most_cost);
        let (chunks, users) =
            (join.chunks(), if threads == Threads::One { 1 } else { context.control.threads() });
        let pairs: u64 = chunks.ranges.iter().map(|&(_, pairs)| pairs as u64).sum();
        let states = (tables[0].states.len() + tables[1].states.len()) as u64;
        let work = pairs + STATE_PAIRS as u64 * states + NODE_PAIRS as u64;
        self.steps.fetch_add(pairs, Relaxed);
        if self.pairs_of_work.fetch_add(work, Relaxed) + work > self.most_pairs {
            return Ok(Table::empty());
        }
        let begun = match &*lock(&self.stages[node]) {
            Stage::Begun(table) => Some(table.clone()),
            _ => None,
        };
        let (mut sums, mut done, taken) = (Vec::new(), 0, AtomicUsize::new(beside));
        while done < chunks.ranges.len() {
            let round = (chunks.ranges.len() - done).min(CHUNKS_BETWEEN_PAUSES * users);
            let sum = |chunk: usize| {
                let before = taken.load(Relaxed);
                let part = join.sum::<N>(&context.share(before, users), &chunks, done + chunk);
                let part = part.map_err(|error| error.beside(before))?;
                // It is held twice while the parts are put together.
                let bytes = 2 * part.bytes();
                context.check_memory(taken.fetch_add(bytes, Relaxed) + bytes).map(|()| part)
            };
            let parts = match threads {
                Threads::All { .. } if round > 1 => context.control.try_map(round, sum)?,
                _ => (0..round).map(sum).collect::<Result<_, _>>()?,
            };
            sums.push(Table::concatenate(parts, chunks.limbs));
            done += round;
            if let (Some((next, _)), Threads::All { before }) = (chunks.ranges.get(done), threads) {
                let share = done as f64 / chunks.ranges.len() as f64;
                self.pause(before + share * self.work_of(&(node..node + 1)), &|| {
                    let rest = tables[join.larger].gather(&chunks.places[next.start..]);
                    let whole = Table::sum::<N>(begun.as_deref().into_iter().chain(&sums));
                    let mut saved = self.save();
                    saved.retain(|&(other, _)| other != node && other != children[join.larger]);
                    saved.push((children[join.larger], rest.save()));
                    saved.push((node, whole.save()));
                    saved
                })?;
            }
        }
        let mut table = match chunks.splits_a_row || begun.is_some() {
            true => Table::sum::<N>(begun.as_deref().into_iter().chain(&sums)),
            false => Table::concatenate(sums, chunks.limbs),
        };
        table.trim();
        Ok(table)
    }

    /// Reports that so much work is done, and offers the tables to a checkpoint.
    fn pause(&self, work: f64, save: &dyn Fn() -> SavedTables) -> Result<(), Error> {
        self.context.control.report(work / self.work_before[self.stages.len()]);
        if self.keep == Keep::Roots {
            (self.context.offer_tables)(&|| Snapshot::Tree(save()));
        }
        self.context.control.check()
    }

    fn save(&self) -> SavedTables {
        let save = |(node, stage): (usize, &Mutex<Stage<S>>)| match &*lock(stage) {
            Stage::Begun(table) | Stage::Made(table) => Some((node, table.save())),
            Stage::Waiting | Stage::Dropped => None,
        };
        self.stages.iter().enumerate().filter_map(save).collect()
    }

    pub fn restore(&self, mut saved: SavedTables) -> Result<(), Error> {
        const MISFIT: Error = Error::Inconsistent("the saved tables do not fit their plan");
        let forest = self.task.forest;
        saved.sort_unstable_by_key(|&(node, _)| node);
        for (node, block) in saved {
            let table =
                Table::restore::<N>(block).filter(|_| node < self.stages.len()).ok_or(MISFIT)?;
            if forest.children(node).is_some_and(|both| both.into_iter().all(|c| self.is_made(c))) {
                self.set(node, Stage::Begun(Arc::new(table)));
            } else if table.states.is_empty() || !forest.subtree(node).all(|n| self.is_pending(n)) {
                return Err(MISFIT);
            } else {
                forest.subtree(node).for_each(|below| self.release(below));
                self.slack.iter().for_each(|slack| *lock(slack) -= table.least_cost());
                self.set(node, Stage::Made(Arc::new(table)));
            }
        }
        Ok(())
    }
}

/// How many threads a merge may use. With all of them, it is the only one, and may be saved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Threads {
    One,
    /// With the work that is done before it.
    All {
        before: f64,
    },
}
