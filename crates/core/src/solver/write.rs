//! Listing as text: solutions are encoded on the pool, and written in the order of the tasks.
//!
//! A search's task encodes its own solutions. A sweep's task may have any number, so it only numbers
//! them, and ranges of those numbers become jobs of their own.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Mutex;

use super::SolverState;
use super::state::listing_of;
use crate::control::lock;
use crate::engines::ranked::RankedSolutions;
use crate::run::{
    Assignment, Monitor, Outbound, Position, Resume, RunSink, Runtime, Style, TaskHandler, Threads,
    Worker, receive,
};
use crate::solution::{Marks, MarksSet, Present, Presenter, RawSink};
use crate::tuning::tasks::CHUNK_BYTES;
use crate::{Error, Graph, Question, Solution};

/// Appends a solution's bytes. It is called on many threads at once.
pub type Encode<'a> = dyn Fn(Solution, &mut Vec<u8>) + Sync + 'a;

/// Encoded solutions, and where each ends.
#[derive(Default)]
struct Chunk {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// How many solutions it leaves out, as the race has written them.
    passed_over: u64,
}

#[derive(Default)]
enum Listed {
    #[default]
    Nothing,
    Text(Chunk),
    Ranked(Box<dyn RankedSolutions>),
}

/// What all jobs of a list share.
struct Writing<'a> {
    graph: &'a Graph,
    question: &'a Question,
    present: Present,
    encode: &'a Encode<'a>,
    limit: u64,
    raced: MarksSet,
    /// Chunks that have been written, and can be filled again.
    spare: Mutex<Vec<Chunk>>,
}

impl TaskHandler for Writing<'_> {
    type Output = Listed;

    const STYLE: Style = Style::Streaming;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        resume: Resume,
        outbound: &mut Outbound<Listed>,
    ) -> Result<ControlFlow<()>, Error> {
        let mut send = |output| {
            outbound.output = output;
            outbound.send()
        };
        if job.subplan().setup.sweeps() {
            _ = send(Listed::Ranked(worker.rank(job)?));
        } else {
            self.encode_all(
                self.limit,
                |chunk| send(Listed::Text(chunk)),
                |sink| worker.list(job, resume.listed, sink),
            )?;
        }
        Ok(Continue(()))
    }
}

impl Writing<'_> {
    /// Takes the first `wanted` solutions that `list` gives, and sends on in chunks those that are new.
    fn encode_all<T>(
        &self,
        mut wanted: u64,
        mut send: impl FnMut(Chunk) -> ControlFlow<()>,
        list: impl FnOnce(&mut RawSink) -> T,
    ) -> T {
        let new_chunk = || lock(&self.spare).pop().unwrap_or_default();
        let (mut chunk, mut presenter) = (new_chunk(), Presenter::default());
        presenter.prepare(self.graph, self.question);
        let result = list(&mut |marks: &mut Marks| {
            let solution = (self.present)(&mut presenter, self.graph, marks);
            if self.raced.contains(solution.marks()) {
                chunk.passed_over += 1;
            } else {
                (self.encode)(solution, &mut chunk.bytes);
                chunk.ends.push(chunk.bytes.len());
            }
            wanted -= 1;
            if chunk.bytes.len() + 8 * chunk.ends.len() >= CHUNK_BYTES {
                send(std::mem::replace(&mut chunk, new_chunk()))?;
            }
            if wanted > 0 { Continue(()) } else { Break(()) }
        });
        _ = send(chunk);
        result
    }

    /// Writes as much of a chunk as the limit allows.
    fn write(&self, mut chunk: Chunk, monitor: &mut Monitor) -> Result<(), Error> {
        let solutions = self.wanted(monitor).min(chunk.ends.len() as u64);
        let end = chunk.ends[..solutions as usize].last().copied().unwrap_or(0);
        monitor.sink.write(&chunk.bytes[..end])?;
        monitor.control.add_work(0, solutions);
        monitor.position.add_listed(solutions, std::mem::take(&mut chunk.passed_over));
        chunk.bytes.clear();
        chunk.ends.clear();
        lock(&self.spare).push(chunk);
        Ok(())
    }

    fn wanted(&self, monitor: &Monitor) -> u64 {
        self.limit.saturating_sub(monitor.position.listed)
    }

    /// Writes the rest of a sweep's task. Each job encodes a range of ranks, and then sends `None`.
    fn write_ranks(
        &self,
        ranked: &dyn RankedSolutions,
        pool: &dyn Threads,
        monitor: &mut Monitor,
    ) -> Result<(), Error> {
        // A range fills about a chunk.
        let range = (1 + CHUNK_BYTES / (3 * self.graph.vertex_count() + 16)) as u64;
        let (size, mut next, mut under_way) =
            (ranked.total().saturating_u64(), monitor.position.listed_in_task, 0);
        let end = size
            .min(next.saturating_add(self.wanted(monitor)).saturating_add(self.raced.len() as u64));
        pool.with_jobs(&mut |jobs| {
            while monitor.position.listed_in_task < end && self.wanted(monitor) > 0 {
                while next < end && under_way < 3 * monitor.control.threads() {
                    let (first, len) = (next, range.min(end - next));
                    jobs.push(Box::new(move |outbox| {
                        let send = |chunk| {
                            if outbox.send(Box::new(Some(chunk))) {
                                Continue(())
                            } else {
                                Break(())
                            }
                        };
                        self.encode_all(len, send, |sink| {
                            ranked.list(u128::from(first).into(), sink)
                        });
                        outbox.send(Box::new(None::<Chunk>));
                    }));
                    (next, under_way) = (next + len, under_way + 1);
                }
                if under_way == 0 {
                    return Err(Error::Inconsistent(
                        "a task listed fewer solutions than it counted",
                    ));
                }
                monitor.control.check()?;
                monitor.solutions_left = Some(end - monitor.position.listed_in_task);
                monitor.tick(monitor.position.listed_in_task as f64 / size as f64)?;
                match receive::<Option<Chunk>>(jobs, monitor)? {
                    Some(Some(chunk)) => self.write(chunk, monitor)?,
                    Some(None) => {
                        jobs.pop();
                        under_way -= 1;
                    }
                    None => {}
                }
            }
            Ok(())
        })
    }
}

impl SolverState {
    /// Writes the first `limit` solutions to the runtime's sink, and returns how many that was. The
    /// runtime must have a pool.
    pub fn write(
        &mut self,
        graph: &Graph,
        question: &Question,
        (limit, encode): (u64, &Encode),
        runtime: &mut Runtime,
    ) -> Result<u64, Error> {
        let pool = runtime.pool.ok_or(Error::Inconsistent("a list as text needs a pool"))?;
        self.explained(("list", question, graph), runtime.control, |solver| {
            let (present, control) = (listing_of(question)?.present, runtime.control);
            let (mut presenter, mut text) = (Presenter::default(), Vec::new());
            presenter.prepare(graph, question);
            // The next solution of a race may be long in coming, so each is flushed.
            let deliver = &mut |marks: &mut Marks, sink: &mut dyn RunSink| {
                text.clear();
                encode(present(&mut presenter, graph, marks), &mut text);
                control.add_work(0, 1);
                sink.write(&text).and_then(|()| sink.flush()).map(Continue)
            };
            let position = solver.begin_list(graph, question, (limit, deliver), runtime)?;
            let raced =
                if position.is_finished { MarksSet::default() } else { position.raced.clone() };
            let writing =
                Writing { graph, question, present, encode, limit, raced, spare: Mutex::default() };
            solver.write_tasks(&writing, position, pool, runtime)
        })
    }

    fn write_tasks(
        &mut self,
        writing: &Writing,
        mut position: Position,
        pool: &dyn Threads,
        runtime: &mut Runtime,
    ) -> Result<u64, Error> {
        let Writing { graph, limit, .. } = *writing;
        let collect = &mut |output: &mut Listed, monitor: &mut Monitor| {
            match std::mem::take(output) {
                Listed::Nothing => {}
                Listed::Text(chunk) => writing.write(chunk, monitor)?,
                Listed::Ranked(ranked) => writing.write_ranks(&*ranked, pool, monitor)?,
            }
            monitor.solutions_left = (limit < u64::MAX).then(|| writing.wanted(monitor));
            Ok(if writing.wanted(monitor) > 0 { Continue(()) } else { Break(()) })
        };
        self.run(graph, &mut position, writing, collect, runtime)?;
        Ok(position.listed)
    }
}
