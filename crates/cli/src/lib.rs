//! The `tait` command: arguments in, text out. The libraries do all the work on graphs.
//!
//! This crate is a library only so that the Python package can carry the command. To answer questions from
//! Rust, take `tait-core` and `tait-parallel`.

mod allocator;
mod args;
mod commands;
mod identity;
mod input;
mod memory;
mod names;
mod palette_file;
mod progress;
mod session;
mod signals;
mod status;
mod supervisor;
mod terminal;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::Parser;

#[doc(hidden)]
pub use allocator::Allocator;
use args::Cli;
#[doc(hidden)]
pub use args::values::size;
use session::Session;
use supervisor::Supervisor;

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn tell(line: impl std::fmt::Display) {
    use std::io::Write;
    _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Only a panic poisons a lock, and the process should still end in order then.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes that `--memory` defaults to: half of what the machine and the limits on the process allow.
pub fn default_memory_limit() -> u64 {
    memory::Resources::new(NonZeroUsize::MIN, None).limit
}

/// Runs the command with these arguments, of which the first is its name, and ends the process.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ! {
    memory::restart_if_address_space_is_limited();
    let Cli { command, general } = Cli::parse_from(arguments);
    let supervisor = Supervisor::start(&general, command.checkpoint());
    let session = Session {
        general: &general,
        supervisor: &supervisor,
        palette_file: command.palette_file(),
        input_notes: Mutex::default(),
    };
    supervisor.exit(commands::run(&command, &session))
}
