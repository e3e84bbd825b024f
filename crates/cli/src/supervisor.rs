//! The thread that watches a run: for signals, for the timeout, and to show progress.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use tait_formats::printable;
use tait_parallel::{Cancel, Error};

use crate::args::General;
use crate::progress::Display;
use crate::status::{Status, explain};

const TICK: Duration = Duration::from_millis(25);
/// How long a stopped run may take to end by itself. It may be stuck in a read or a write.
const GRACE: Duration = Duration::from_millis(500);
/// The same if it has a checkpoint to save. A save is atomic, so even this can do no harm.
const GRACE_TO_SAVE: Duration = Duration::from_secs(60);

pub struct Supervisor {
    pub cancel: Cancel,
    pub display: Display,
    pub began: Instant,
    /// Why the run was stopped, and when.
    stop: OnceLock<(Status, Instant)>,
    checkpoint: Option<String>,
    /// Whether the last words have been said.
    has_ended: Mutex<bool>,
}

impl Supervisor {
    pub fn start(general: &General, checkpoint: Option<&Path>) -> Arc<Self> {
        let supervisor = Arc::new(Self {
            cancel: Cancel::new(),
            display: Display::new(general),
            began: Instant::now(),
            stop: OnceLock::new(),
            checkpoint: checkpoint.map(|path| printable(&path.to_string_lossy())),
            has_ended: Mutex::new(false),
        });
        let signal = Arc::new(AtomicUsize::new(0));
        let (watcher, seen, timeout) = (supervisor.clone(), signal.clone(), general.timeout);
        // If either of these fails, a signal still ends the run in the usual way.
        if std::thread::Builder::new().spawn(move || watcher.watch(&seen, timeout)).is_ok() {
            for number in [SIGINT, SIGTERM] {
                _ = signal_hook::flag::register_usize(number, signal.clone(), number as usize);
            }
        }
        supervisor
    }

    fn watch(&self, signal: &AtomicUsize, timeout: Option<Duration>) {
        loop {
            let reason = match signal.swap(0, Ordering::Relaxed) as i32 {
                SIGINT => Some(Status::Interrupted),
                SIGTERM => Some(Status::Terminated),
                _ => {
                    timeout.filter(|&limit| self.began.elapsed() >= limit).map(|_| Status::Limited)
                }
            };
            if let Some(reason) = reason {
                self.stop.get_or_init(|| (reason, Instant::now()));
                self.cancel.cancel();
            }
            if let Some((_, since)) = self.stop.get() {
                let is_impatient = reason == Some(Status::Interrupted);
                if since.elapsed()
                    > if self.checkpoint.is_none() || is_impatient { GRACE } else { GRACE_TO_SAVE }
                {
                    self.conclude(Err(tait_core::Error::Cancelled.into()), |status| {
                        std::process::exit(status as i32)
                    });
                }
            } else {
                self.display.tick(self.began.elapsed());
            }
            std::thread::sleep(TICK);
        }
    }

    /// Says how the run ended, and returns its status.
    pub fn finish(&self, result: Result<Status, Error>) -> Status {
        self.conclude(result, |status| status).unwrap_or(Status::Refused)
    }

    /// Only the first of the two threads to get here speaks and goes on to `end`.
    fn conclude<T>(
        &self,
        result: Result<Status, Error>,
        end: impl FnOnce(Status) -> T,
    ) -> Option<T> {
        let mut has_ended = self.has_ended.lock().unwrap_or_else(PoisonError::into_inner);
        if std::mem::replace(&mut *has_ended, true) {
            return None;
        }
        self.display.clear();
        let (status, message) = match (result, self.stop.get()) {
            (Ok(status), _) => (status, None),
            (Err(error), Some(&(status, _))) if error.is_cancelled() => {
                (status, Some(self.stopped(status)))
            }
            (Err(error), _) => explain(&error),
        };
        message.inspect(|message| crate::tell(format_args!("tait: {message}")));
        Some(end(status))
    }

    fn stopped(&self, status: Status) -> String {
        let cause = match status {
            Status::Interrupted => "SIGINT",
            Status::Terminated => "SIGTERM",
            _ => "--timeout",
        };
        match &self.checkpoint {
            Some(file) => format!(
                "stopped by {cause}; run the same command again to resume from the checkpoint {file}"
            ),
            None => format!("stopped by {cause} before the end"),
        }
    }
}
