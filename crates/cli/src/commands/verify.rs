//! `tait verify`: a plain check of solutions and of proofs. It uses the readers, and nothing of the engines.

pub mod check;
pub mod claim;
mod clauses;
mod drat;
mod formula;
mod lines;
pub mod palette;
mod proof;

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use tait_formats::Entry;
use tait_parallel::{Error, Notice};
use xxhash_rust::xxh3::xxh3_128;

use super::Scope;
use super::proof_folder::{ProofFolder, check_kind, name};
use crate::args::{self, Listed};
use crate::input::is_stdin;
use crate::session::Session;
use crate::status::{Failure, Status, refuse};
use check::Checker;
use claim::{Claim, Form};
use lines::{Verdict, check_lines};
use palette::PaletteRules;

pub fn run(args: &args::Verify, session: &Session) -> Result<Status, Failure> {
    let kind = Listed::from(args.what).kind();
    let scope = Scope::new(&args.constraints, &args.palette)?;
    scope.check(&[kind])?;
    if args.proof.is_some() {
        check_kind(kind)?;
    }
    let mut reads = args.input.paths();
    if args.solutions.as_deref().is_some_and(is_stdin) && reads.iter().any(|path| is_stdin(path)) {
        return refuse("the graphs and the solutions cannot both come from standard input");
    }
    let (solutions, folder) =
        (args.solutions.as_deref().map(open).transpose()?, args.proof.as_deref().map(ProofFolder));
    let proved = folder.map(ProofFolder::graphs).transpose()?;
    reads.extend(args.solutions.clone());
    let palette = scope.palette.as_ref().map(PaletteRules::new);
    let mut verifier = Verifier {
        args,
        palette: palette.as_ref(),
        session,
        entries: Box::new(args.input.open()?.entries()),
        graphs: Vec::new(),
        proved,
        checked: 0,
        unchecked: 0,
        answered: 0,
        skipped: 0,
    };
    let (mut verdict, mut report) = (Ok(()), String::new());
    if let Some((file, name)) = solutions {
        verdict = check_lines(BufReader::new(file), &name, |text, line| {
            verifier.verify_line(text, line)
        })?;
        report = format!("{} {kind} verified\n", verifier.checked);
    }
    if let (Ok(()), Some(folder), Some(proved)) = (&verdict, folder, verifier.proved.take()) {
        verdict = verifier.verify_proofs(folder, &proved)?;
        report += &format!("{} proofs verified\n", proved.len());
        reads.extend(proved.iter().flat_map(|&graph| folder.paths(graph)));
        verifier.proved = Some(proved);
    }
    if verdict.is_ok() {
        verdict = verifier.finish()?;
    }
    if let Err(fault) = verdict {
        session.warn(fault);
        return Ok(Status::Negative);
    }
    session.print(report.as_bytes(), &reads)
}

/// A file, or standard input for `-`, and its name for messages.
fn open(path: &Path) -> Result<(Box<dyn Read>, String), Error> {
    if is_stdin(path) {
        return Ok((Box::new(io::stdin()), "standard input".into()));
    }
    let name = name(path);
    Ok((Box::new(File::open(path).map_err(Error::io(format_args!("read {name}")))?), name))
}

struct Verifier<'a> {
    args: &'a args::Verify,
    palette: Option<&'a PaletteRules>,
    session: &'a Session<'a>,
    entries: Box<dyn Iterator<Item = Result<Entry, Error>>>,
    /// The graphs so far, or `None` for one that was skipped. Lines may come in any order, as they do
    /// when the lists of shards are put together.
    graphs: Vec<Option<Subject<'a>>>,
    /// The graphs that have a proof, in order, if proofs are checked.
    proved: Option<Vec<u64>>,
    /// How many lines have a solution, and how many a `none` without a proof.
    checked: u64,
    unchecked: u64,
    /// How many graphs have a line, and how many were passed over as invalid.
    answered: usize,
    skipped: usize,
}

struct Subject<'a> {
    checker: Checker<'a>,
    /// The first line that gives a solution, and the first that says there is none.
    solution_line: Option<u64>,
    none_line: Option<u64>,
    /// The line of each solution so far, by a hash of its edges.
    seen: HashMap<[u8; 16], u64>,
}

impl<'a> Subject<'a> {
    fn new(checker: Checker<'a>) -> Self {
        Self { checker, solution_line: None, none_line: None, seen: HashMap::new() }
    }

    fn has_line(&self) -> bool {
        self.solution_line.or(self.none_line).is_some()
    }

    fn check_solution(&mut self, claim: &Claim, line: u64, may_repeat: bool) -> Result<(), String> {
        let marks = self.checker.check(claim)?;
        self.solution_line.get_or_insert(line);
        if let Some(none) = self.none_line {
            return Err(format!("this is a solution, and line {none} says that there is none"));
        }
        let bytes = Vec::from_iter(marks.into_iter().flat_map(u16::to_le_bytes));
        let first = (!may_repeat).then(|| self.seen.insert(xxh3_128(&bytes).to_le_bytes(), line));
        first.flatten().map_or(Ok(()), |first| Err(format!("it repeats line {first}")))
    }

    fn check_none(&mut self, line: u64) -> Result<(), String> {
        self.none_line.get_or_insert(line);
        match self.solution_line {
            Some(other) => {
                Err(format!("this says that there is no solution, and line {other} has one"))
            }
            None => Ok(()),
        }
    }
}

impl<'a> Verifier<'a> {
    fn verify_line(&mut self, text: &str, line: u64) -> Verdict {
        if text.trim().is_empty() || text.starts_with('#') {
            return Ok(Ok(()));
        }
        let form = Form::new(self.args.what, self.palette.is_some());
        let (number, claim) = match Claim::parse_line(text, form) {
            Ok(parsed) => parsed,
            Err(fault) => return Ok(Err(fault)),
        };
        let may_repeat = self.args.allow_repeats;
        let Some(subject) = self.subject(number)? else {
            return Ok(Err(format!("the input has no graph {number}")));
        };
        let is_first = !subject.has_line();
        let verdict = match &claim {
            Some(claim) => subject.check_solution(claim, line, may_repeat),
            None => subject.check_none(line),
        };
        if let Err(fault) = verdict {
            return Ok(Err(format!("graph {number}: {fault}")));
        }
        self.answered += usize::from(is_first);
        match (claim, &self.proved) {
            (Some(_), _) => self.checked += 1,
            (None, Some(proved)) if proved.binary_search(&number).is_ok() => {}
            (None, None) if !self.args.strict => self.unchecked += 1,
            (None, _) => return Ok(Err(format!("graph {number} has no proof of its `none`"))),
        }
        Ok(Ok(()))
    }

    fn verify_proofs(&mut self, folder: ProofFolder, proved: &[u64]) -> Verdict {
        for &number in proved {
            let (paths, what) = (folder.paths(number), self.args.what);
            // The proofs come in order, so no graph before this one is needed again.
            while (self.graphs.len() as u64) + 1 < number && self.read_graph()? {
                self.graphs.last_mut().map(Option::take);
            }
            let verdict = match self.subject(number)? {
                Some(subject) => proof::check(&paths, subject.checker.of_formulas(what))?,
                None => Err(format!("{}: the input has no graph {number}", name(&paths[0]))),
            };
            if verdict.is_err() {
                return Ok(verdict);
            }
        }
        Ok(Ok(()))
    }

    /// Reads the rest of the input, as a bad graph is an error in any case, and sees what was not checked.
    fn finish(mut self) -> Verdict {
        let mut graphs = self.graphs.len();
        while self.read_graph()? {
            self.graphs.pop();
            graphs += 1;
        }
        let (has_solutions, proved) = (self.args.solutions.is_some(), self.proved.map(|p| p.len()));
        if self.unchecked > 0 {
            let lines = if self.unchecked == 1 { "line says" } else { "lines say" };
            self.session.warn(format_args!(
                "{} {lines} `none` without a proof, which was not checked; --strict makes that a fault",
                self.unchecked
            ));
        }
        let gap = |covered: usize, lack: &str| {
            let missing = graphs - self.skipped - covered;
            (missing > 0).then(|| format!("{missing} of {graphs} graphs have {lack}"))
        };
        let unanswered = gap(self.answered, "no line among the solutions");
        match proved {
            // A list has no line for a graph without solutions, so a gap is no fault.
            None if self.args.strict => {
                unanswered.into_iter().for_each(|gap| self.session.warn(gap))
            }
            None => {}
            // With solutions and proofs, each graph can be accounted for.
            Some(_) if has_solutions => return Ok(unanswered.map_or(Ok(()), Err)),
            Some(0) => return Ok(Err("the folder has no proof".into())),
            Some(proved) => match gap(proved, "no proof") {
                Some(gap) if self.args.strict => return Ok(Err(gap)),
                Some(gap) => self.session.note(gap),
                None => {}
            },
        }
        Ok(Ok(()))
    }

    fn subject(&mut self, number: u64) -> Result<Option<&mut Subject<'a>>, Error> {
        while (self.graphs.len() as u64) < number && self.read_graph()? {}
        let place = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
        Ok(place.and_then(|place| self.graphs.get_mut(place)?.as_mut()))
    }

    /// Returns false at the end of the input.
    fn read_graph(&mut self) -> Result<bool, Error> {
        let Some(entry) = self.entries.next() else { return Ok(false) };
        entry.iter().flat_map(Notice::of).for_each(|notice| self.session.notify(&notice));
        match entry.and_then(|entry| Checker::new(entry, &self.args.constraints, self.palette)) {
            Ok(checker) => self.graphs.push(Some(Subject::new(checker))),
            Err(error) if self.args.input.skip_invalid && error.is_skippable() => {
                self.session.warn(format_args!("skipped {error}"));
                self.graphs.push(None);
                self.skipped += 1;
            }
            Err(error) => return Err(error),
        }
        Ok(true)
    }
}
