//! Taking one batch of graphs through the checks of palettes.
//!
//! The built-in palettes are dealt out among a family's batches, and each batch adds some random ones.
//! [`cases`] finds the right answers from the palette's [`model`], and [`checks`] is the table of checks.

mod cases;
mod checks;
mod colorings;
mod counts;
mod job;
#[path = "../../../crates/core/tests/palette_model/mod.rs"]
mod model;

use rand::Rng;

use super::batch::{Batch, narrow};
use super::graph::Graph;
use super::is_chosen;
use super::report::Report;
use super::shell::{Failure, Shell};
use cases::Case;
pub use checks::CHECKS;
use checks::Check;
use job::Job;
use model::{BUILT_IN, Model};

const RANDOM_PALETTES_PER_BATCH: usize = 2;

pub fn check(batch: &Batch, graphs: &[Graph], report: &mut Report) {
    let mut random = batch.random("palettes");
    let names = BUILT_IN.iter().skip(batch.index).step_by(batch.family.batches);
    let named = names.map(|name| (name.to_string(), Model::named(name)));
    let own = (0..RANDOM_PALETTES_PER_BATCH)
        .map(|index| (format!("random palette {index}"), Model::random(random.random())));
    for (name, model) in named.chain(own) {
        check_palette(batch, &name, &model, graphs, report);
    }
}

fn check_palette(batch: &Batch, name: &str, model: &Model, graphs: &[Graph], report: &mut Report) {
    let cases = cases::solve(model, graphs);
    report.counts_by_brute_force += cases.len();
    for check in CHECKS.iter().filter(|check| is_chosen(check.name, &batch.options.check)) {
        let engines = batch.binary.engines.iter().filter(|engine| {
            check.engines.contains(&engine.name) && is_chosen(engine.name, &batch.options.engine)
        });
        let mut random = batch.random(&format!("goals of {} of {name}", check.name));
        let goals = check.goals(model, &mut random);
        for (&engine, &goal) in engines.flat_map(|e| goals.iter().map(move |goal| (e, goal))) {
            let title = format!("{}{goal} of {name} by {}", check.name, engine.name);
            let reductions = &batch.reductions(&title);
            let job = Job { cases: &[], model, goal, engine, reductions };
            let chosen = check.choose(&cases, &job);
            if !chosen.is_empty() {
                check_stream(batch, check, Job { cases: &chosen, ..job }, &title, report);
            }
        }
    }
}

fn check_stream(batch: &Batch, check: &Check, job: Job, title: &str, report: &mut Report) {
    let attempt = |cases: &[&Case]| -> Result<(), Box<(Failure, Shell)>> {
        let (job, mut shell) =
            (Job { cases, ..job }, Shell::new(batch.binary, batch.random(title)));
        job.write_files(&mut shell);
        (check.run)(&job, &mut shell).map_err(|failure| Box::new((failure, shell)))
    };
    match attempt(job.cases) {
        Ok(()) => report.add_pass(check.name, job.engine, job.cases.len()),
        Err(failed) => {
            let (failure, shell) = *narrow(job.cases, &attempt).unwrap_or(failed);
            report.add_disagreement(&batch.title(title), failure, shell);
        }
    }
}
