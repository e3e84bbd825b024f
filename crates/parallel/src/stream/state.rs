//! What a stream has done and written, and the checkpoint that records both.

use std::time::Instant;

use tait_core::Graph;
use tait_core::machinery::SavedRun;
use tait_formats::Format;

use super::backend::Results;
use super::digest::Digest;
use super::intake::Chunk;
use crate::checkpoint::{Current, State};
use crate::{Checkpoint, Error, Job, Notice, Output, SavedPlan, Summary};

/// What a whole stream came to, with what a checkpoint had done before.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The graphs that were read, good or bad.
    pub graphs: u64,
    /// The bad ones.
    pub skipped: u64,
    /// What the command added to the summary.
    pub summary: Summary,
    /// The formats that this run met.
    pub formats: Vec<Format>,
}

pub(super) struct StreamState<'a> {
    pub output: &'a mut Output,
    pub notify: &'a dyn Fn(&Notice),
    pub plan: Option<SavedPlan>,
    checkpoint: Option<Checkpoint>,
    /// Whether the job is the count of one graph. The state then stays at that graph and keeps its runs,
    /// and covers no output.
    pub is_single: bool,
    state: State,
    /// The hash of the graphs that are done or replayed, and how many of the latter are left.
    input: Digest,
    unreplayed: u64,
    /// Whether the state is ahead of the file. A list saves its own position however it ends, so this is
    /// never set while the output has text that the state does not cover.
    is_unsaved: bool,
    /// The hash of the input up to and including the present graph, if anything needs it.
    pub digest: u64,
    /// How many of the present graph's runs this process has finished. Any others are yet to be resumed.
    kept_runs: usize,
    /// The finished list of the first graph, if that graph is the only one so far and left nothing else.
    only_list: Option<Current>,
    report: Report,
}

impl<'a> StreamState<'a> {
    pub fn open(
        job: Job,
        mut checkpoint: Option<Checkpoint>,
        plan: Option<SavedPlan>,
        output: &'a mut Output,
        notify: &'a dyn Fn(&Notice),
    ) -> Self {
        checkpoint.iter_mut().flat_map(|c| c.notices.drain(..)).for_each(|notice| notify(&notice));
        let loaded = checkpoint.as_mut().and_then(|checkpoint| checkpoint.loaded.take());
        let (is_unsaved, state) = (loaded.is_none(), loaded.unwrap_or_else(|| State::new(job)));
        Self {
            output,
            notify,
            plan,
            checkpoint,
            is_single: state.job.is_single(),
            input: Digest::default(),
            unreplayed: state.graphs,
            is_unsaved,
            digest: 0,
            kept_runs: 0,
            only_list: None,
            report: Report { graphs: state.graphs, ..Report::default() },
            state,
        }
    }

    pub fn saves(&self) -> bool {
        self.checkpoint.is_some()
    }

    /// Whether saves record how far the output goes.
    pub fn covers_output(&self) -> bool {
        self.saves() && !self.is_single
    }

    pub fn is_due(&self) -> bool {
        self.checkpoint.as_ref().is_some_and(Checkpoint::is_due)
    }

    pub fn is_at_first_graph(&self) -> bool {
        self.report.graphs == 0
    }

    /// How many graphs that the checkpoint has done are yet to be passed over, if any.
    pub fn left_to_replay(&self) -> Option<usize> {
        (self.unreplayed > 0).then(|| self.unreplayed.try_into().unwrap_or(usize::MAX))
    }

    /// Passes over graphs that the checkpoint has done. `None` is the end of the input.
    pub fn replay(&mut self, chunk: Option<&Chunk>) -> Result<(), Error> {
        let Some(chunk) = chunk else { return self.require_same_input(false) };
        self.input.add(chunk);
        self.unreplayed -= chunk.range.len() as u64;
        self.require_same_input(self.unreplayed > 0 || self.input.value() == self.state.digest)
    }

    /// Checks the graph that the checkpoint is in the middle of, and the output.
    pub fn confirm(&mut self, next: Option<&Chunk>) -> Result<(), Error> {
        if let Some(current) = &self.state.current {
            self.require_same_input(
                next.is_some_and(|next| self.input.value_with_first(next) == current.digest),
            )?;
        }
        self.output.resume(self.state.output)
    }

    fn require_same_input(&self, is_same: bool) -> Result<(), Error> {
        let reason = "it belongs to another graph, or to a stream that begins differently";
        if is_same { Ok(()) } else { self.refuse(reason) }
    }

    /// Refuses the checkpoint, if there is one.
    pub fn refuse(&self, reason: impl std::fmt::Display) -> Result<(), Error> {
        self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| Err(checkpoint.refusal(reason)))
    }

    /// Notes that a graph is taken up with all threads.
    pub fn begin(&mut self, chunk: &Chunk) {
        self.kept_runs = 0;
        if self.saves() || self.plan.is_some() {
            self.digest = self.input.value_with_first(chunk);
        }
        if self.saves() && self.state.current.is_none() {
            self.state.current =
                Some(Current { digest: self.digest, vertices: 0, runs: Vec::new() });
        }
    }

    /// Takes out the first wanted run that was saved for the present graph.
    pub fn take_run(
        &mut self,
        graph: &Graph,
        is_wanted: &dyn Fn(&SavedRun) -> bool,
    ) -> Option<SavedRun> {
        let current = self.state.current.as_mut()?;
        current.vertices = graph.vertex_count() as u64;
        let place = current.runs[self.kept_runs..].iter().position(is_wanted)?;
        Some(current.runs.remove(self.kept_runs + place))
    }

    /// Saves the state with an unfinished run of the present graph.
    pub fn save_run(&mut self, run: SavedRun) -> Result<(), Error> {
        self.state.is_finished = false;
        self.save_state(Some(run))
    }

    /// Keeps a finished run for as long as its graph is the present one.
    pub fn keep_run(&mut self, run: SavedRun, is_new: bool) {
        if let Some(current) = &mut self.state.current {
            current.runs.insert(self.kept_runs, run);
            self.kept_runs += 1;
            self.is_unsaved |= is_new;
        }
    }

    /// Records the graphs of a chunk as done, and empties their results.
    pub fn record(&mut self, chunk: &Chunk, results: &mut Results) -> Result<(), Error> {
        let has_more = !results.text.is_empty() || !results.summary.is_empty();
        self.output.write(&results.text)?;
        results.text.clear();
        for notice in results.notices.drain(..) {
            if let Notice::Skipped(_) = notice {
                self.output.flush()?;
                self.report.skipped += 1;
                self.state.skipped += u64::from(!self.is_single);
            }
            (self.notify)(&notice);
        }
        self.state.summary.absorb(&mut results.summary);
        let formats = &mut self.report.formats;
        results
            .formats
            .drain(..)
            .for_each(|format| formats.extend((!formats.contains(&format)).then_some(format)));
        self.report.graphs += chunk.range.len() as u64;
        if self.covers_output() && !chunk.range.is_empty() {
            self.input.add(chunk);
            (self.state.graphs, self.state.digest) = (self.report.graphs, self.input.value());
            let is_list = |done: &Current| done.runs.iter().any(SavedRun::is_list);
            self.only_list = self.state.current.take().filter(|done| {
                self.report.graphs == 1 && self.state.skipped == 0 && !has_more && is_list(done)
            });
            (self.state.is_finished, self.is_unsaved) = (false, true);
        }
        Ok(())
    }

    pub fn save_if_due(&mut self) -> Result<(), Error> {
        if self.is_unsaved && self.is_due() { self.save_state(None) } else { Ok(()) }
    }

    fn save_state(&mut self, run: Option<SavedRun>) -> Result<(), Error> {
        let Some(checkpoint) = &mut self.checkpoint else { return Ok(()) };
        let began = Instant::now();
        if !self.is_single {
            self.state.output = self.output.sync(&mut checkpoint.syncs)?;
        }
        self.is_unsaved = false;
        let mut state = self.state.clone();
        state.current.iter_mut().zip(run).for_each(|(current, run)| current.runs.push(run));
        checkpoint.save(state, began)?;
        checkpoint.notices.drain(..).for_each(|notice| (self.notify)(&notice));
        Ok(())
    }

    /// Saves what is done, unless a write has failed, and passes the result on.
    pub fn close(mut self, result: Result<(), Error>) -> Result<Report, Error> {
        if result.is_ok() && !std::mem::replace(&mut self.state.is_finished, true) {
            self.is_unsaved = true;
        }
        if !self.output.has_failed() {
            self.output.flush()?;
            if self.is_unsaved {
                // A graph on which nothing is done may be a bad one, which the user will mend.
                self.state.current.take_if(|current| current.runs.is_empty());
                // Going back to the finished list keeps its plan for other shards. To resume from there
                // writes nothing again.
                if let Some(list) = self.only_list.take() {
                    (self.state.graphs, self.state.digest, self.state.current) = (0, 0, Some(list));
                }
                self.save_state(None)?;
            }
        }
        let skipped = self.report.skipped.max(self.state.skipped);
        result.map(|()| Report { skipped, summary: self.state.summary, ..self.report })
    }
}
