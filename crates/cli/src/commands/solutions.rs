//! `tait list`, `tait find` and `tait sample`: the commands that print solutions.

mod color_names;
mod printer;

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use tait_core::{Kind, Solution};
use tait_formats::Entry;
use tait_parallel::{Backend, Command, Error};

use super::Scope;
use super::proof_folder::{self, ProofFolder};
use crate::args::{self, Listed, LongRun, Query};
use crate::identity::Identity;
use crate::session::{Session, StreamJob};
use crate::status::{Failure, Status, refuse};
use color_names::ColorNames;
use printer::Printer;

pub fn list(args: &args::List, session: &Session) -> Result<Status, Failure> {
    args.long_run.require_output(session.output_file().is_some(), "list")?;
    let scope = &args.query.scope()?;
    run(
        args.what,
        Wanted::All { limit: args.limit },
        &args.query,
        scope,
        &args.long_run,
        Identity::List { args, scope },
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
        &args.query.scope()?,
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
        &args.query.scope()?,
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
    scope: &Scope,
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
    scope.check(&[kind])?;
    if what == Listed::Factors && scope.palette.is_some() {
        return refuse("a palette applies to colorings, and not to factors");
    }
    if let Wanted::One { proofs: Some(folder) } = wanted {
        proof_folder::check_kind(kind)?;
        if query.weights.weighing().is_some() {
            return refuse(
                "--proof shows that there is no coloring, and cannot show that a weight is the best; leave out --min or --max",
            );
        }
        folder.create(
            &[query.input.paths(), Vec::from_iter(query.palette.palette_file.clone())].concat(),
        )?;
    }
    let shows_edges = kind == Kind::Colorings && !query.json && session.is_terminal();
    let command = Solutions {
        what,
        kind,
        wanted,
        scope,
        json: query.json,
        colors: scope.palette.as_ref().map(|palette| ColorNames::new(palette, query.json)),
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
    scope: &'a Scope<'a>,
    json: bool,
    colors: Option<ColorNames>,
    /// Whether colorings come after the order of their edges.
    shows_edges: bool,
    session: &'a Session<'a>,
    no_factors: Once,
    /// Whether a graph had no solution to find or to sample.
    met_none: AtomicBool,
}

impl Command for Solutions<'_> {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        let (graph, question) = (&entry.graph, self.scope.question(entry, self.kind)?);
        if self.what == Listed::Factors && !graph.is_cubic() {
            self.no_factors
                .call_once(|| self.session.note("a graph that is not cubic has no factors"));
            return Ok(());
        }
        let printer = Printer::new(entry, self.what, self.json)
            .with_palette(self.colors.as_ref(), self.scope.weighing.is_some());
        let encode = &|solution: Solution, text: &mut Vec<u8>| printer.put(text, solution);
        let lacks_solution = match self.wanted {
            Wanted::All { limit } => {
                if self.shows_edges {
                    printer.put_edge_order(backend.text());
                }
                backend.list(graph, &question, limit, encode)?;
                false
            }
            Wanted::One { proofs } => {
                let has_solution = backend.find(graph, &question, encode)?.is_some();
                match proofs {
                    Some(folder) if has_solution => folder.remove(entry.number)?,
                    Some(folder) => {
                        let question = self.scope.unweighed_question(entry, self.kind)?;
                        let fault = tait_core::Error::Inconsistent("two engines disagree");
                        folder
                            .write(entry.number, &backend.prove(graph, &question)?.ok_or(fault)?)?
                    }
                    None => {}
                }
                !has_solution
            }
            // Each graph of a stream draws from a sequence of its own.
            Wanted::Draws { draws, seed } => {
                let seed =
                    seed.wrapping_add((entry.number - 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
                !backend.sample(graph, &question, draws, seed, encode)?
            }
        };
        if let Some(note) = printer.weight().and_then(|best| self.scope.weight_note(entry, best)) {
            backend.remark(note);
        }
        if lacks_solution {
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
