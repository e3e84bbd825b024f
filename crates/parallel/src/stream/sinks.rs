//! Where a verb's output, notices and saves go while it answers a graph of a stream.

use tait_core::machinery::{RunSink, SavedRun};
use tait_core::{Error as CoreError, Graph, Plan, Shard};
use tait_formats::Entry;

use super::state::StreamState;
use crate::checkpoint::MISCOUNTS;
use crate::fingerprint::divide_alike;
use crate::pool::{FallibleSink, keep_failure};
use crate::tuning::{LONG_RUN, WORTH_SAVING};
use crate::{Error, Fingerprint, Notice};

/// Gives the run as it stands.
type CurrentRun<'a> = dyn Fn() -> Result<SavedRun, CoreError> + 'a;

/// A sink that only gives notices.
pub(super) struct NoticeSink<F> {
    /// The number of the graph.
    pub graph: u64,
    pub notify: F,
}

impl<F: FnMut(Notice)> RunSink for NoticeSink<F> {
    fn announce(&mut self, seconds: f64) {
        if seconds > LONG_RUN {
            (self.notify)(Notice::LongRun { graph: self.graph, seconds });
        }
    }

    /// Nothing but its fingerprint can tell that the shards of a list ran different plans.
    fn begin(&mut self, graph: &Graph, plan: &Plan, _: &CurrentRun) -> Result<(), CoreError> {
        if let Some(run) = SavedRun::of_a_list_shard(plan)? {
            (self.notify)(Notice::Plan {
                graph: self.graph,
                fingerprint: Fingerprint::of(graph, &run),
            });
        }
        Ok(())
    }
}

impl<F: FnMut(Notice)> FallibleSink for NoticeSink<F> {}

/// The sink of one call of a verb on all threads: the stream's output and its checkpoint.
pub(super) struct StreamSink<'a, 's> {
    state: &'a mut StreamState<'s>,
    entry: &'a Entry,
    shard: Shard,
    /// The graph whose run the checkpoint, and a given plan, are for; if this call may use them.
    own: Option<&'a Graph>,
    /// The text that comes before a list.
    preamble: Vec<u8>,
    is_resumed: bool,
    /// Whether a run has begun that the checkpoint is to hold, and whether it was finished before.
    saves: bool,
    was_finished: bool,
    failure: Option<Error>,
}

impl<'a, 's> StreamSink<'a, 's> {
    pub fn new(
        state: &'a mut StreamState<'s>,
        entry: &'a Entry,
        shard: Shard,
        uses_checkpoint: bool,
        preamble: Vec<u8>,
    ) -> Self {
        Self {
            state,
            entry,
            shard,
            own: uses_checkpoint.then_some(&entry.graph),
            preamble,
            is_resumed: false,
            saves: false,
            was_finished: false,
            failure: None,
        }
    }

    fn notices(&self) -> NoticeSink<impl FnMut(Notice)> {
        NoticeSink { graph: self.entry.number, notify: |notice| (self.state.notify)(&notice) }
    }

    /// A checkpoint knows its graph only by the input, so it can hold no run on another.
    fn is_own(&self, graph: &Graph) -> bool {
        self.own.is_some_and(|own| std::ptr::eq(graph, own))
    }

    /// The checkpoint's run, or else a new run of the plan that was given.
    fn find_run(
        &mut self,
        graph: &Graph,
        is_wanted: &dyn Fn(&SavedRun) -> bool,
    ) -> Result<Option<SavedRun>, Error> {
        let input = (graph, self.state.digest);
        let given = self
            .state
            .plan
            .as_ref()
            .map(|plan| plan.run(input, is_wanted, self.shard))
            .transpose()?
            .flatten();
        let Some(saved) = self.state.take_run(graph, is_wanted) else { return Ok(given) };
        if saved.miscounts(graph)? {
            if saved.is_list() {
                self.state.refuse(format_args!("{MISCOUNTS}; delete it and list again"))?;
            }
            (self.state.notify)(&Notice::Recount { graph: self.entry.number });
            return Ok(given);
        } else if given.is_some_and(|given| !divide_alike(&given, &saved)) {
            self.state.refuse("it has begun with another plan than the one that is given")?;
        }
        (self.is_resumed, self.was_finished) = (true, saved.is_finished());
        Ok(Some(saved))
    }
}

impl RunSink for StreamSink<'_, '_> {
    fn write(&mut self, text: &[u8]) -> Result<(), CoreError> {
        keep_failure(self.state.output.write(text), &mut self.failure)
    }

    fn flush(&mut self) -> Result<(), CoreError> {
        keep_failure(self.state.output.flush(), &mut self.failure)
    }

    fn announce(&mut self, seconds: f64) {
        self.notices().announce(seconds);
    }

    fn resume(
        &mut self,
        graph: &Graph,
        is_wanted: &dyn Fn(&SavedRun) -> bool,
    ) -> Result<Option<SavedRun>, CoreError> {
        let found = if self.is_own(graph) { self.find_run(graph, is_wanted) } else { Ok(None) };
        keep_failure(found, &mut self.failure)
    }

    fn begin(&mut self, graph: &Graph, plan: &Plan, run: &CurrentRun) -> Result<(), CoreError> {
        self.notices().begin(graph, plan, run)?;
        self.saves = self.state.saves() && self.is_own(graph);
        // The output of a resumed list already has its preamble.
        if self.is_resumed {
            return Ok(());
        }
        let preamble = std::mem::take(&mut self.preamble);
        self.write(&preamble)?;
        // Saving the first run shows at once whether the checkpoint can be written.
        let is_worthwhile =
            self.state.is_at_first_graph() || plan.expected_seconds() > WORTH_SAVING;
        if self.saves && (is_worthwhile || !preamble.is_empty()) {
            self.save(run()?)?;
        }
        Ok(())
    }

    fn saves_runs(&self) -> bool {
        self.state.saves() || self.state.plan.is_some()
    }

    fn saves(&self) -> bool {
        self.saves
    }

    fn is_due(&self) -> bool {
        self.saves && self.state.is_due()
    }

    fn save(&mut self, run: SavedRun) -> Result<(), CoreError> {
        keep_failure(self.state.save_run(run), &mut self.failure)
    }

    fn keep(&mut self, run: SavedRun) {
        self.state.keep_run(run, !self.was_finished);
    }
}

impl FallibleSink for StreamSink<'_, '_> {
    fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }
}
