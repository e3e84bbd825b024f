//! Making the tables of a forest, from the leaves up.
//!
//! Small subtrees are made side by side. Each merge above them then has all threads for its chunks.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex};

use arrayvec::ArrayVec;

use super::join::Join;
use super::state::{Seam, State};
use super::table::Table;
use super::{SavedTables, TreeTask};
use crate::Error;
use crate::control::lock;
use crate::engines::Snapshot;
use crate::engines::sweep::Context;
use crate::tuning::tree::{CHUNKS_BETWEEN_PAUSES, NODE_PAIRS, PAIR, PAIRS_PER_EDGE, SUBTREE_PAIRS};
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

pub(super) struct Ascent<'a, S> {
    task: TreeTask<'a>,
    context: &'a Context<'a>,
    keep: Keep,
    stages: Vec<Mutex<Stage<S>>>,
    /// A guess at the work before each node, in pairs of states.
    work_before: Vec<f64>,
    /// The bytes of all tables, and the pairs that have been tried.
    held: AtomicUsize,
    steps: AtomicU64,
    most_steps: u64,
}

impl<'a, S: State> Ascent<'a, S> {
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
            most_steps: u64::MAX,
        }
    }

    /// A merge that would take the steps past this budget is counted, but leaves an empty table.
    pub fn within(self, budget: Work) -> Self {
        Self { most_steps: budget.steps_of(PAIR), ..self }
    }

    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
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
        let small = if threads > 1 { self.small_subtrees() } else { Vec::new() };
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
        let mut paused_at = 0.0;
        for node in (0..self.stages.len()).filter(|&node| self.is_pending(node)) {
            if !self.make_table(node, Threads::All)? {
                return Ok(false);
            }
            if self.work_before[node + 1] > paused_at + SUBTREE_PAIRS {
                paused_at = self.work_before[node + 1];
                self.pause(paused_at, &|| self.save())?;
            }
        }
        Ok(true)
    }

    /// The largest subtrees that take little work, gathered into jobs of about that much.
    fn small_subtrees(&self) -> Vec<Vec<Range<usize>>> {
        let work =
            |nodes: &Range<usize>| self.work_before[nodes.end] - self.work_before[nodes.start];
        let (mut jobs, mut job, mut gathered) = (Vec::new(), Vec::new(), 0.0);
        let mut end = self.stages.len();
        while end > 0 {
            let subtree = self.task.forest.subtree(end - 1);
            if work(&subtree) > SUBTREE_PAIRS {
                end -= 1;
                continue;
            }
            (end, gathered) = (subtree.start, gathered + work(&subtree));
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
        let TreeTask { forest, coverage, fixed, .. } = self.task;
        let table = match forest.children(node) {
            Some(children) => self.merge(node, children, threads)?,
            None => {
                let fixed: ArrayVec<_, 3> =
                    forest.cut(node).iter().map(|&edge| fixed[edge]).collect();
                Table::of_states(
                    coverage.patterns(&fixed).iter().map(|p| S::of_vertex(p)).collect(),
                )
            }
        };
        let has_state = !table.states.is_empty();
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
        let join =
            Join::new(context.lanes, Seam::of(context.graph, self.task.forest, node), tables);
        let (chunks, users) =
            (join.chunks(), if threads == Threads::All { context.control.threads() } else { 1 });
        let pairs = chunks.ranges.iter().map(|&(_, pairs)| pairs as u64).sum();
        if self.steps.fetch_add(pairs, Relaxed) + pairs > self.most_steps {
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
                let part = join.sum(&context.share(before, users), &chunks, done + chunk);
                let part = part.map_err(|error| error.beside(before))?;
                // It is held twice while the parts are put together.
                let bytes = 2 * part.bytes();
                context.check_memory(taken.fetch_add(bytes, Relaxed) + bytes).map(|()| part)
            };
            let parts = match threads {
                Threads::All if round > 1 => context.control.try_map(round, sum)?,
                _ => (0..round).map(sum).collect::<Result<_, _>>()?,
            };
            sums.push(Table::concatenate(parts, chunks.limbs));
            done += round;
            if let (Some((next, _)), Threads::All) = (chunks.ranges.get(done), threads) {
                let share = done as f64 / chunks.ranges.len() as f64;
                let [before, after] = [node, node + 1].map(|node| self.work_before[node]);
                self.pause(before + share * (after - before), &|| {
                    let rest = tables[join.larger].gather(&chunks.places[next.start..]);
                    let whole = Table::sum(begun.as_deref().into_iter().chain(&sums));
                    let mut saved = self.save();
                    saved.retain(|&(other, _)| other != node && other != children[join.larger]);
                    saved.push((children[join.larger], rest.save()));
                    saved.push((node, whole.save()));
                    saved
                })?;
            }
        }
        let mut table = match chunks.splits_a_row || begun.is_some() {
            true => Table::sum(begun.as_deref().into_iter().chain(&sums)),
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
            let table = Table::restore(block).filter(|_| node < self.stages.len()).ok_or(MISFIT)?;
            if forest.children(node).is_some_and(|both| both.into_iter().all(|c| self.is_made(c))) {
                self.set(node, Stage::Begun(Arc::new(table)));
            } else if table.states.is_empty() || !forest.subtree(node).all(|n| self.is_pending(n)) {
                return Err(MISFIT);
            } else {
                forest.subtree(node).for_each(|below| self.release(below));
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
    All,
}
