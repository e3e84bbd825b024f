//! The commands, a file for each.

mod count;
mod draw;
mod filter;
mod generate;
mod graphs;
mod invariants;
mod long_run;
mod merge;
mod plan;
mod proof_folder;
mod question;
mod scope;
mod solutions;
mod verify;

use crate::args::Command;
use crate::session::Session;
use crate::status::{Failure, Status};
pub use scope::Scope;

pub fn run(command: &Command, session: &Session) -> Result<Status, Failure> {
    session.general.simd.resolve()?;
    let status = match command {
        Command::Count(args) => return count::run(args, session),
        Command::List(args) => return solutions::list(args, session),
        Command::Find(args) => return solutions::find(args, session),
        Command::Sample(args) => return solutions::sample(args, session),
        Command::Invariants(args) => return invariants::run(args, session),
        Command::Filter(args) => return filter::run(args, session),
        Command::Plan(args) => return plan::run(args, session),
        Command::Draw(args) => return draw::run(args, session),
        Command::Verify(args) => verify::run(args, session),
        Command::Merge(args) => merge::run(args, session),
        Command::Graphs { name } => graphs::run(name.as_deref(), session),
        Command::Generate { what } => generate::run(*what, session),
    }?;
    // These run no engine, so time and memory are all that there is to tell.
    if session.general.stats {
        session.print_usage();
    }
    Ok(status)
}
