//! `tait list`, `tait find` and `tait sample`: the commands that print solutions.

mod printer;

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use tait_core::Kind;
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use super::proof_folder::{self, ProofFolder};
use crate::args::{self, Listed, LongRun, Query};
use crate::identity::Identity;
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse};
use printer::Printer;

pub fn list(args: &args::List, session: &Session) -> Result<Status, Failure> {
    args.long_run.require_output(session.output_file().is_some(), "list")?;
    run(
        args.what,
        Wanted::All { limit: args.limit },
        &args.query,
        &args.long_run,
        Identity::List(args),
        session,
    )
}

pub fn find(args: &args::Find, session: &Session) -> Result<Status, Failure> {
    let what = args.what.into();
    let proofs = args.proof.as_deref().map(ProofFolder);
    run(
        what,
        Wanted::One { proofs },
        &args.query,
        &args.long_run,
        Identity::Unsaved("find"),
        session,
    )
}

pub fn sample(args: &args::Sample, session: &Session) -> Result<Status, Failure> {
    let what = args.what.into();
    run(
        what,
        Wanted::Draws { draws: args.draws, seed: args.seed },
        &args.query,
        &args.long_run,
        Identity::Unsaved("sample"),
        session,
    )
}

#[derive(Clone, Copy)]
enum Wanted<'a> {
    All { limit: Option<u64> },
    One { proofs: Option<ProofFolder<'a>> },
    Draws { draws: u64, seed: u64 },
}

fn run(
    what: Listed,
    wanted: Wanted,
    query: &Query,
    long_run: &LongRun,
    identity: Identity,
    session: &Session,
) -> Result<Status, Failure> {
    if let Identity::Unsaved(command) = identity {
        long_run.forbid_division(command)?;
        if long_run.checkpoint.is_some() {
            return refuse(format!(
                "--checkpoint saves count, list, invariants and filter, and not {command}"
            ));
        }
    }
    let kind = what.kind();
    query.constraints.check(&[kind])?;
    if let Wanted::One { proofs: Some(folder) } = wanted {
        proof_folder::check_kind(kind)?;
        folder.create(&query.input.paths())?;
    }
    let shows_edges = kind == Kind::Colorings && !query.json && session.is_terminal();
    let command = Solutions {
        what,
        kind,
        wanted,
        query,
        shows_edges,
        session,
        no_factors: Once::new(),
        met_none: AtomicBool::new(false),
    };
    session.stream(
        StreamJob::new(&query.input, &query.method, long_run, identity),
        String::new(),
        &command,
        |_| Ok(Vec::new()),
    )?;
    Ok(if command.met_none.into_inner() { Status::Negative } else { Status::Done })
}

struct Solutions<'a> {
    what: Listed,
    kind: Kind,
    wanted: Wanted<'a>,
    query: &'a Query,
    /// Whether colorings come after the order of their edges.
    shows_edges: bool,
    session: &'a Session<'a>,
    no_factors: Once,
    /// Whether a graph had no solution to find or to sample.
    met_none: AtomicBool,
}

impl Command for Solutions<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let (graph, question) =
            (&entry.graph, self.query.constraints.question(entry, &[self.kind])?);
        if self.what == Listed::Factors && !graph.is_cubic() {
            self.no_factors
                .call_once(|| self.session.note("a graph that is not cubic has no factors"));
            return Ok(());
        }
        let printer = Printer::new(entry, self.what, self.query.json);
        let encode =
            &|solution: tait_core::Solution, text: &mut Vec<u8>| printer.put(text, solution);
        let has_solution = match self.wanted {
            Wanted::All { limit } => {
                if self.shows_edges {
                    printer.put_edge_order(backend.text());
                }
                return backend.list(graph, &question, limit, encode).map(drop);
            }
            Wanted::One { proofs } => {
                let has_solution = backend.find(graph, &question, encode)?.is_some();
                match proofs {
                    Some(folder) if has_solution => folder.remove(entry.number)?,
                    Some(folder) => {
                        let fault = tait_core::Error::Inconsistent("two engines disagree");
                        folder
                            .write(entry.number, &backend.prove(graph, &question)?.ok_or(fault)?)?
                    }
                    None => {}
                }
                has_solution
            }
            // Each graph of a stream draws from a sequence of its own.
            Wanted::Draws { draws, seed } => {
                let seed =
                    seed.wrapping_add((entry.number - 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
                backend.sample(graph, &question, draws, seed, encode)?
            }
        };
        if !has_solution {
            self.met_none.store(true, Ordering::Relaxed);
            match self.wanted {
                Wanted::One { .. } => printer.put_none(backend.text()),
                _ => {
                    backend.remark(format!("graph {} has no {} to sample", entry.number, self.kind))
                }
            }
        }
        Ok(())
    }
}
