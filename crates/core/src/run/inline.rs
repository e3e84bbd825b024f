//! The queue that runs each task on the calling thread.

use std::ops::ControlFlow;

use super::memory::Share;
use super::task_loop::{Event, Queue};
use super::{Assignment, Collect, Monitor, Outbound, Resume, TaskHandler, Worker};
use crate::Error;
use crate::plan::{Task, Tasks};

pub(super) struct InlineQueue<'a, H> {
    handler: &'a H,
    worker: &'a mut Worker,
    share: Share,
    next: Option<(Task, Resume)>,
}

impl<'a, H> InlineQueue<'a, H> {
    pub fn new(handler: &'a H, worker: &'a mut Worker, share: Share) -> Self {
        Self { handler, worker, share, next: None }
    }
}

impl<H: TaskHandler> Queue<'_, H::Output> for InlineQueue<'_, H> {
    fn has_room(&self) -> bool {
        self.next.is_none()
    }

    fn start(
        &mut self,
        first: Task,
        resume: Resume,
        _: &mut Tasks,
        _: &Monitor,
    ) -> Result<(), Error> {
        self.next = Some((first, resume));
        Ok(())
    }

    fn first(&self) -> Option<&Task> {
        self.next.as_ref().map(|(task, _)| task)
    }

    fn wait(
        &mut self,
        monitor: &mut Monitor,
        collect: &mut Collect<H::Output>,
    ) -> Result<Event<H::Output>, Error> {
        let Some((task, resume)) = self.next.take() else { return Ok(Event::Enough) };
        let Monitor { graph, plan, control, .. } = *monitor;
        control.check()?;
        let job = Assignment {
            graph,
            plan,
            task: &task,
            memory: self.share.memory,
            control,
            offer_tables: &|_| {},
        };
        let mut stop = None;
        let send = &mut |output: &mut H::Output| match collect(output, monitor) {
            Ok(ControlFlow::Continue(())) => ControlFlow::Continue(()),
            other => {
                stop = Some(other);
                ControlFlow::Break(())
            }
        };
        let mut outbound = Outbound::new(send);
        let ended = self
            .handler
            .run(self.worker, job, resume, &mut outbound)
            .map(|flow| (outbound.output, flow));
        stop.map_or(Ok(Event::Ended(ended)), |stop| stop.map(|_| Event::Enough))
    }
}
