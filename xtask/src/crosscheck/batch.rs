//! Taking one batch of graphs through the checks, and narrowing a failure down to one graph.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use rand::{Rng, SeedableRng};

use super::cases::{self, Case};
use super::checks::{CHECKS, Check, Coverage, Job};
use super::constraints::Constraints;
use super::engines::{Engine, REDUCTIONS, Request};
use super::families::Family;
use super::graph::Graph;
use super::kinds::{KINDS, Kind, names};
use super::report::Report;
use super::shell::{Binary, Failure, Shell};
use super::{Options, Random, is_chosen, palettes};

pub struct Batch<'a> {
    pub family: &'a Family,
    pub index: usize,
    pub binary: &'a Binary,
    pub options: &'a Options,
}

/// The graphs that one engine gets in one stream.
struct Share<'a> {
    engine: &'static Engine,
    may_refuse: bool,
    cases: Vec<&'a Case>,
}

impl Batch<'_> {
    pub fn run(&self) -> Result<Report, String> {
        let mut random = self.random("graphs");
        let graphs = self.family.batch(self.index, &mut random)?;
        let mut report = Report::default();
        report.graphs.insert(self.family.name.into(), graphs.len());
        if self.family.has_palettes {
            palettes::check(self, &graphs, &mut report);
            return Ok(report);
        }
        if self.is_full() {
            let constraints = Constraints::for_batch(self.index, &mut random);
            let edges = constraints.edges();
            let fitted = graphs.iter().filter_map(|graph| graph.with_edges_at(&edges, &mut random));
            self.check_graphs(fitted.collect(), &constraints, &mut report);
        }
        self.check_graphs(graphs, &Constraints::default(), &mut report);
        Ok(report)
    }

    fn is_full(&self) -> bool {
        self.options.exhaustive || self.index < self.family.full_batches
    }

    /// Each purpose has a sequence of its own, so a part of the run repeats what the whole did.
    pub fn random(&self, purpose: &str) -> Random {
        let mut hasher = DefaultHasher::new();
        (self.options.seed, self.family.name, self.index, purpose).hash(&mut hasher);
        Random::seed_from_u64(hasher.finish())
    }

    fn check_graphs(&self, graphs: Vec<Graph>, constraints: &Constraints, report: &mut Report) {
        let chosen = KINDS.iter().filter(|kind| is_chosen(kind.name, &self.options.kind));
        let kinds: Vec<&Kind> =
            chosen.filter(|kind| constraints.is_empty() || kind.degrees.is_some()).collect();
        let mut shell = Shell::new(self.binary, self.random("reference"));
        let cases = match cases::solve(graphs, &kinds, constraints, &mut shell) {
            Ok(cases) => cases,
            Err(failure) => {
                return report.add_disagreement(&self.title("reference"), failure, shell);
            }
        };
        report.add_references(&cases, &kinds);
        for check in CHECKS.iter().filter(|check| is_chosen(check.name, &self.options.check)) {
            for kinds in combinations(&kinds).into_iter().filter(|kinds| (check.takes)(kinds)) {
                for share in self.deal(&cases, check, kinds) {
                    let job = Job {
                        cases: &share.cases,
                        kinds,
                        constraints,
                        engine: share.engine,
                        reductions: "",
                    };
                    let reductions = &self.reductions(&describe(check, job));
                    self.check_stream(check, Job { reductions, ..job }, share.may_refuse, report);
                }
            }
        }
    }

    /// By default a small graph is not reduced. So some jobs ask for all reductions, and some for each one
    /// by the toss of a coin.
    pub fn reductions(&self, job: &str) -> String {
        let mut random = self.random(&format!("reductions of {job}"));
        let chosen = Vec::from_iter(REDUCTIONS.iter().copied().filter(|_| random.random()));
        match random.random_range(0..4) {
            _ if !self.binary.reduces => String::new(),
            0 => String::new(),
            1 => " --reduce all".into(),
            _ => format!(
                " --reduce {}",
                if chosen.is_empty() { "none".into() } else { chosen.join(",") }
            ),
        }
    }

    /// Decides which graphs each engine must answer for. In a full batch an engine also gets one
    /// graph that the manual lets it refuse.
    fn deal<'c>(&self, cases: &'c [Case], check: &Check, kinds: &[&Kind]) -> Vec<Share<'c>> {
        let coverage = if self.is_full() { Coverage::AllEngines } else { check.in_light_batches };
        let engines = self
            .binary
            .engines
            .iter()
            .copied()
            .filter(|engine| is_chosen(engine.name, &self.options.engine));
        let mut shares: Vec<Share> = engines
            .flat_map(|engine| {
                [false, true].map(|may_refuse| Share { engine, may_refuse, cases: Vec::new() })
            })
            .collect();
        let asked = cases.iter().filter(|case| kinds.iter().all(|kind| case.is_asked(kind)));
        for (index, case) in asked.enumerate() {
            let request = Request { graph: &case.graph, kinds, need: check.need };
            let fits = |share: &&mut Share| {
                let is_wanted = !share.may_refuse || self.is_full() && share.cases.is_empty();
                is_wanted
                    && (share.engine.may_refuse)(&request) == share.may_refuse
                    && (share.engine.is_quick_on)(&case.graph)
            };
            let mut fitting: Vec<&mut Share> = shares.iter_mut().filter(fits).collect();
            let chosen = match (coverage, fitting.len()) {
                (Coverage::NoEngine, _) | (_, 0) => 0..0,
                (Coverage::OneEngine, engines) => index % engines..index % engines + 1,
                (Coverage::AllEngines, engines) => 0..engines,
            };
            fitting[chosen].iter_mut().for_each(|share| share.cases.push(case));
        }
        shares.iter_mut().for_each(|share| (check.select)(&mut share.cases, kinds[0]));
        shares.retain(|share| !share.cases.is_empty());
        shares
    }

    fn check_stream(&self, check: &Check, job: Job, may_refuse: bool, report: &mut Report) {
        match self.attempt(check, job) {
            Ok(()) => report.add_pass(check.name, job.engine, job.cases.len()),
            Err(failed) if may_refuse && matches!(failed.0, Failure::Refused(_)) => {
                report.refusals += 1
            }
            Err(failed) => {
                let narrowed =
                    narrow(job.cases, &|cases| self.attempt(check, Job { cases, ..job }));
                let (failure, shell) = *narrowed.unwrap_or(failed);
                report.add_disagreement(&self.title(&describe(check, job)), failure, shell);
            }
        }
    }

    fn attempt(&self, check: &Check, job: Job) -> Result<(), Box<(Failure, Shell<'_>)>> {
        let mut shell = Shell::new(self.binary, self.random(&describe(check, job)));
        shell.write("graphs.s6", &job.cases.iter().map(|case| &case.sparse6).collect::<Vec<_>>());
        (check.run)(&job, &mut shell).map_err(|failure| Box::new((failure, shell)))
    }

    pub fn title(&self, subject: &str) -> String {
        format!("{subject}, in {self}")
    }
}

impl fmt::Display for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "batch {} of {}", self.index, self.family.name)
    }
}

/// Halves a failing stream for as long as one half fails alone.
pub fn narrow<C, F>(cases: &[C], attempt: &impl Fn(&[C]) -> Result<(), F>) -> Option<F> {
    if cases.len() == 1 {
        return None;
    }
    let halves: [&[C]; 2] = cases.split_at(cases.len() / 2).into();
    halves.into_iter().find_map(|half| {
        let failed = attempt(half).err()?;
        Some(narrow(half, attempt).unwrap_or(failed))
    })
}

fn describe(check: &Check, job: Job) -> String {
    format!("{} of {}{} by {}", check.name, names(job.kinds, ","), job.constraints, job.engine.name)
}

/// Each kind alone, then the first two together, and so on up to all.
fn combinations<'a>(kinds: &'a [&'a Kind]) -> Vec<&'a [&'a Kind]> {
    kinds.chunks(1).chain((2..=kinds.len()).map(|length| &kinds[..length])).collect()
}
