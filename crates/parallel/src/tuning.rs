//! The constants of streams that were chosen by hand. `tait-core` has those of plans and engines.
//!
//! None of them can change a result. `cargo xtask bench-peers streams` shows their effect.

use std::time::Duration;

use tait_core::machinery::Work;

/// The longest that the calling thread waits before it sees to progress, saves and cancellation.
pub const TICK: Duration = Duration::from_millis(20);
/// A job waits when this many of its messages are unread.
pub const BACKLOG: usize = 4;

/// Waking a thread can take 0.1 ms, so a chunk of a stream should take about this long.
pub const CHUNK_TIME: Duration = Duration::from_millis(10);
/// Chunks are shorter in a young run, so that a short one ends evenly on all threads.
pub fn chunk_time(elapsed: Duration) -> Duration {
    CHUNK_TIME.min(elapsed / 16 + CHUNK_TIME / 10)
}
/// This many chunks may be under way for each thread, so that a slow one holds up no other.
pub const CHUNKS_PER_THREAD: usize = 4;
/// A chunk is handed back, done or not, after this long.
pub const MOST_CHUNK_TIME: Duration = Duration::from_millis(50);
/// The same when it has this many bytes of output.
pub const MOST_CHUNK_TEXT: usize = 512 << 10;

/// A graph is deferred if it is expected to take more work than this.
pub const MOST_INLINE_WORK: Work = Work::millis(150);
/// The same if it has in fact held up the stream for this long.
pub const OVERDUE: Duration = Duration::from_millis(500);
/// The same if its solutions take more bytes than this.
pub const MOST_GRAPH_TEXT: usize = 2 << 20;
/// Chunks can be at work while a deferred graph has all the memory. Together they get this part of it.
pub const CHUNK_MEMORY_DIVISOR: u64 = 8;

/// Work of more seconds than this is announced.
pub const LONG_RUN: f64 = 86_400.0;
/// The plan of a run of more seconds than this is saved at once, so that it need not be made again.
pub const WORTH_SAVING: f64 = 10.0;
