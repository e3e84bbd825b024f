//! Compares a `tait` binary with a brute force, and its engines with one another.
//!
//! A [family](families) makes batches of graphs, and [`cases`] finds their right counts. A [`batch`]
//! then goes through the [`checks`], for each of the [`kinds`] and [`engines`]. Families, checks,
//! kinds and engines are tables. Some families go through the checks of [`palettes`] instead. Only the
//! command line is used, so any version can be checked.
//!
//! `tests/crosscheck.rs` includes this module too, so it must use nothing else of `xtask`.

mod batch;
mod brute_force;
mod cases;
mod checks;
mod constraints;
mod engines;
mod families;
mod graph;
mod journal;
mod kinds;
mod palettes;
mod report;
mod shell;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Instant;

use clap::builder::PossibleValuesParser;

use batch::Batch;
use checks::CHECKS;
use engines::ENGINES;
use families::{FAMILIES, Family};
use journal::Journal;
use kinds::KINDS;
pub use report::Report;
use shell::Binary;

type Random = rand_chacha::ChaCha8Rng;

#[derive(clap::Parser)]
pub struct Options {
    /// Chooses the graphs, their labels, and the settings of each command
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Take only these families of graphs
    #[arg(long, value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(FAMILIES.iter().map(|family| family.name)))]
    family: Vec<String>,
    /// Take only the families that are colored by palettes
    #[arg(long)]
    palettes: bool,
    /// Run only these checks
    #[arg(long, value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(check_names()))]
    check: Vec<String>,
    /// Ask only for these kinds of solution
    #[arg(long, value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(KINDS.iter().map(|kind| kind.name)))]
    kind: Vec<String>,
    /// Check only these engines
    #[arg(long, value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(ENGINES.iter().map(|engine| engine.name)))]
    engine: Vec<String>,
    /// Take only these batches of each family, counted from 0
    #[arg(long, value_name = "I", value_delimiter = ',')]
    batch: Vec<usize>,
    /// Give every labelling of the census every check with every engine
    #[arg(long)]
    exhaustive: bool,
    /// Forget the batches that this binary has passed under these options
    #[arg(long)]
    afresh: bool,
}

impl Options {
    /// Other families have nothing that these options ask of this binary.
    fn takes(&self, family: &Family, binary: &Binary) -> bool {
        let is_asked = match family.has_palettes {
            true => binary.has_palettes && is_chosen("colorings", &self.kind),
            false => !self.palettes,
        };
        is_asked && is_chosen(family.name, &self.family)
    }
}

/// Prints each disagreement as it is found, and the totals at the end. With a folder for `journals`,
/// it leaves out the batches that this binary has passed before. An error means that nothing could be
/// checked, or that a family could not be made.
pub fn run(binary: &Path, options: &Options, journals: Option<&Path>) -> Result<Report, String> {
    let mut binary = Binary::new(binary)?;
    let journal = journals.map(|folder| Journal::open(folder, &mut binary, options)).transpose();
    let (journal, binary) = (journal.map_err(journal_failed)?, &binary);
    println!("seed {}, --simd {}", options.seed, binary.instruction_sets.join(" and "));
    let (mut batches, mut total, mut earlier) = (Vec::new(), Report::default(), 0);
    for family in FAMILIES.iter().filter(|family| options.takes(family, binary)) {
        for index in (0..family.batches).filter(|index| is_chosen(*index, &options.batch)) {
            let batch = Batch { family, index, binary, options };
            match journal.as_ref().and_then(|journal| journal.passed(&batch)) {
                Some(report) => {
                    total.absorb(report);
                    earlier += 1;
                }
                None => batches.push(batch),
            }
        }
    }
    println!("{earlier} batches have passed before, and {} are left", batches.len());
    // The palettes come first. The families take turns, so that a fault that only one shows is met early.
    batches.sort_by_key(|batch| (!batch.family.has_palettes, batch.index));
    total.absorb(run_on_all_cores(&batches, journal.as_ref())?);
    print!("\n{total}");
    if total.answers.is_empty() && total.disagreements.is_empty() {
        return Err("these options leave nothing to check".into());
    }
    Ok(total)
}

fn run_on_all_cores(batches: &[Batch], journal: Option<&Journal>) -> Result<Report, String> {
    let next = &AtomicUsize::new(0);
    std::thread::scope(|scope| {
        let (sender, reports) = mpsc::channel();
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        for sender in std::iter::repeat_n(sender, cores) {
            scope.spawn(move || {
                // Sending fails once an error has ended the loop below, and that stops the thread.
                std::iter::from_fn(|| batches.get(next.fetch_add(1, Ordering::Relaxed)))
                    .try_for_each(|batch| sender.send((batch, Instant::now(), batch.run())).ok())
            });
        }
        let mut total = Report::default();
        for (done, (batch, began, report)) in (1..).zip(reports) {
            let (report, seconds) = (report?, began.elapsed().as_secs());
            println!("{done} of {}: {batch} took {seconds} s", batches.len());
            report.disagreements.iter().for_each(|disagreement| println!("\n{disagreement}"));
            if let Some(journal) = journal {
                journal.record(batch, &report).map_err(journal_failed)?;
            }
            total.absorb(report);
        }
        Ok(total)
    })
}

fn check_names() -> impl Iterator<Item = &'static str> {
    CHECKS.iter().map(|check| check.name).chain(palettes::CHECKS.iter().map(|check| check.name))
}

fn journal_failed(error: std::io::Error) -> String {
    format!("cannot keep the journal: {error}")
}

/// An option that is not given chooses everything.
fn is_chosen<T>(item: T, chosen: &[impl PartialEq<T>]) -> bool {
    chosen.is_empty() || chosen.iter().any(|choice| *choice == item)
}
