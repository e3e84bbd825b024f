//! What all commands share: the runner, the output, and the run over a stream.

use std::collections::HashMap;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use same_file::Handle;
use tait_core::Shard;
use tait_formats::printable;
use tait_parallel::{
    Checkpoint, Command, Error, Job, Notice, Output, Report, Runner, SavedPlan, Stream,
};

use crate::args::{General, Input, LongRun, Method, ShardBy};
use crate::identity::Identity;
use crate::memory::Resources;
use crate::progress::span;
use crate::status::{Failure, Status, refuse};
use crate::supervisor::Supervisor;
use crate::terminal::Terminal;
use crate::{input, lock, memory, tell};

/// A stream can have the same note on each of its graphs. Only this many on each topic are shown.
const MOST_INPUT_NOTES: usize = 10;

pub struct Session<'a> {
    pub general: &'a General,
    pub supervisor: &'a Supervisor,
    /// No output may take its place.
    pub palette_file: Option<&'a Path>,
    /// How many notes on the input there have been, on each topic.
    pub input_notes: Mutex<HashMap<u64, usize>>,
}

/// A command's run over its input.
pub struct StreamJob<'a> {
    pub input: &'a Input,
    pub method: &'a Method,
    pub long_run: &'a LongRun,
    pub job: Job,
    /// If set, the input must be one graph, or else this is the error.
    pub single_graph: Option<&'static str>,
}

impl<'a> StreamJob<'a> {
    pub fn new(
        input: &'a Input,
        method: &'a Method,
        long_run: &'a LongRun,
        identity: Identity,
    ) -> Self {
        let (job, shard) = (Job::new(identity.name(input)), long_run.shard.unwrap_or(Shard::WHOLE));
        let job = match long_run.shard_by {
            ShardBy::Work => job.shard(shard),
            ShardBy::Graph => job.shard_by_graph(shard),
        };
        Self { input, method, long_run, job, single_graph: None }
    }
}

impl Session<'_> {
    /// The file of `-o`. `-` is standard output.
    pub fn output_file(&self) -> Option<&Path> {
        self.general.output.as_deref().filter(|path| !input::is_stdin(path))
    }

    pub fn is_terminal(&self) -> bool {
        self.output_file().is_none() && std::io::stdout().is_terminal()
    }

    /// Says something on standard error, unless asked to be quiet.
    pub fn note(&self, note: impl std::fmt::Display) {
        if !self.general.quiet {
            self.warn(note);
        }
    }

    pub fn warn(&self, warning: impl std::fmt::Display) {
        self.supervisor.display.suspend(|| tell(format_args!("tait: {warning}")));
    }

    pub fn notify(&self, notice: &Notice) {
        match notice {
            Notice::Input { note, .. } => {
                let mut counts = lock(&self.input_notes);
                let earlier = counts.entry(note.topic()).or_default();
                match std::mem::replace(earlier, *earlier + 1) {
                    ..MOST_INPUT_NOTES => self.note(notice),
                    MOST_INPUT_NOTES => {
                        self.note(format_args!("{notice} (further notes like this are left out)"))
                    }
                    _ => {}
                }
            }
            Notice::Remark(_) => self.note(notice),
            Notice::LongRun { graph, seconds, .. } => self.note(format_args!(
                "graph {graph}: this is expected to take {}. `tait find` gives one solution far \
                 sooner, --shard divides the work among machines, --checkpoint saves it, and \
                 `tait plan` shows the estimate for another --what or --engine",
                if seconds.is_finite() { span(*seconds) } else { "over 1e300 years".into() }
            )),
            _ => self.warn(notice),
        }
    }

    /// Says how many bad graphs a result leaves out, if any.
    pub fn report_skipped(&self, skipped: u64, graphs: u64) {
        if skipped > 0 {
            self.warn(format_args!("skipped {skipped} of {graphs} graphs"));
        }
    }

    /// The output, which must be none of the files that the run reads. With a header it is a table.
    pub fn output(
        &self,
        header: String,
        reads: &[PathBuf],
        checkpoint: Option<&Path>,
    ) -> Result<Output, Failure> {
        let output = match self.output_file() {
            None if self.is_terminal() => Output::writer(
                "standard output",
                Terminal::new(self.supervisor.display.clone(), !header.is_empty()),
            ),
            None => Output::writer("standard output", std::io::stdout()),
            Some(path)
                if reads
                    .iter()
                    .map(PathBuf::as_path)
                    .chain(self.palette_file)
                    .chain(checkpoint)
                    .any(|other| is_same_file(path, other)) =>
            {
                return refuse(format!(
                    "{} cannot be both the output and an input or the checkpoint",
                    printable(&path.to_string_lossy())
                ));
            }
            Some(path) if checkpoint.is_some() => Output::resumable_file(path)?,
            Some(path) => Output::file(path)?,
        };
        Ok(output.with_header(header.into()))
    }

    /// Writes the whole output of a command that streams nothing.
    pub fn print(&self, text: &[u8], reads: &[PathBuf]) -> Result<Status, Failure> {
        let mut output = self.output(String::new(), reads, None)?;
        output.write(text)?;
        output.finish()?;
        Ok(Status::Done)
    }

    /// Runs a command on each graph. `footer` gives any output that follows them all.
    pub fn stream(
        &self,
        stream_job: StreamJob,
        header: String,
        command: &dyn Command,
        footer: impl FnOnce(&Report) -> Result<Vec<u8>, Failure>,
    ) -> Result<Status, Failure> {
        let StreamJob { input, method, long_run, job, single_graph } = stream_job;
        let (graphs, mut runner) = (input.open()?, self.runner(method)?);
        let plan = long_run.plan.as_deref().map(SavedPlan::open).transpose()?;
        let path = long_run.checkpoint.as_deref();
        let stream = match path {
            Some(path) => Stream::with_checkpoint(
                Checkpoint::open(path, job)?.every(long_run.checkpoint_every),
            ),
            None => Stream::new(job),
        };
        let stream = single_graph.into_iter().fold(stream, Stream::single_graph);
        let stream = plan.into_iter().fold(stream, Stream::plan);
        let stream =
            stream.skip_invalid(input.skip_invalid).on_notice(|notice| self.notify(notice));
        let reads = [input.paths(), Vec::from_iter(long_run.plan.clone())].concat();
        let mut output = self.output(header, &reads, path)?;
        let report = stream.run(&mut runner, graphs, &mut output, command)?;
        self.supervisor.display.clear();
        output.write(&footer(&report)?)?;
        output.finish()?;
        self.report_skipped(report.skipped, report.graphs);
        if self.general.stats {
            self.print_stats(&runner, &report);
        }
        Ok(Status::Done)
    }

    fn runner(&self, method: &Method) -> Result<Runner, Error> {
        let resources @ &Resources { threads, limit, .. } = self.supervisor.resources();
        if self.general.threads.is_some_and(|chosen| usize::from(chosen) > threads.get()) {
            self.warn(format_args!(
                "--threads is lowered to {threads}, as ulimit leaves no room for more"
            ));
        }
        if self.general.memory.is_some_and(|chosen| chosen > limit) {
            self.warn(format_args!("--memory is lowered, as {resources}"));
        }
        let options = method.options().simd(self.general.simd).memory(limit);
        let runner = Runner::with_threads(options, threads)?;
        let mut runner = runner.cancelled_by(self.supervisor.cancel.clone());
        if self.general.explain {
            let display = self.supervisor.display.clone();
            runner =
                runner.on_explanation(move |line| display.suspend(|| tell(format_args!("{line}"))));
        }
        Ok(self.supervisor.display.listener().into_iter().fold(runner, Runner::on_progress))
    }

    fn print_stats(&self, runner: &Runner, report: &Report) {
        fn list<T: ToString>(items: impl Iterator<Item = T>) -> String {
            let names =
                items.map(|item| item.to_string()).reduce(|all, name| format!("{all}, {name}"));
            names.unwrap_or_else(|| "none".into())
        }
        let stats = runner.stats();
        tell(format_args!("graphs: {}\nformat: {}", report.graphs, list(report.formats.iter())));
        tell(format_args!(
            "engine: {}\nsimd: {}",
            list(stats.answered_by()),
            list(self.general.simd.resolve().into_iter())
        ));
        tell(format_args!(
            "threads: {}\nsteps: {}\ntasks: {}",
            runner.threads(),
            stats.steps,
            stats.tasks
        ));
        self.print_usage();
        tell(format_args!("time in tasks: {:.6} s", runner.time_in_tasks().as_secs_f64()));
    }

    /// The time and the memory of the whole process so far.
    pub fn print_usage(&self) {
        tell(format_args!("time: {:.4} s", self.supervisor.began.elapsed().as_secs_f64()));
        memory::peak().inspect(|&bytes| {
            tell(format_args!("peak memory: {:.1} MiB", bytes as f64 / f64::from(1 << 20)))
        });
    }
}

/// Whether writing the first would destroy the second. Neither need exist yet.
pub fn is_same_file(output: &Path, other: &Path) -> bool {
    if !output.exists() {
        let absolute = |path| std::path::absolute(path).ok();
        return absolute(output) == absolute(other);
    }
    // Opening a pipe could wait for ever, and writing to one destroys nothing.
    let handle = |path: &Path| {
        if input::is_stdin(path) {
            Handle::stdin().ok()
        } else {
            Handle::from_path(path.is_file().then_some(path)?).ok()
        }
    };
    handle(output).is_some_and(|output| Some(output) == handle(other))
}
