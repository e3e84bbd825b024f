//! One solution after another, for a graph that is too wide for any other engine to list.
//!
//! Solutions come from the quick search, started afresh each time, and from the solver when that fails or
//! repeats itself. All are kept, so that none comes twice. The list ends when the solver refutes the rest.
//!
//! A checkpoint holds only the number of solutions that are written, and they are found again to resume.
//! So the order in which they come must never change.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::{Instance, Sat};
use crate::Error;
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::kind::Coverage;
use crate::solution::{Marks, RawSink};
use crate::tuning::witness::{UNIT, first_budget};

/// The seconds of a unit of the quick search, and of a step of the solver, as release 1.1 rounded them.
const SECONDS: [f64; 2] = [12e-9, 35e-9];

/// Sends out each solution, until the sink has had enough. Returns the solver's steps.
pub(crate) fn list(
    instance: Instance,
    mut quick_search: Option<Box<dyn QuickSearch>>,
    sink: &mut RawSink,
) -> Result<u64, Error> {
    let Instance { graph, pins, control, .. } = instance;
    let (mut sat, mut marks, mut listed) = (Sat::new(instance)?, Marks::default(), HashSet::new());
    if let Some(search) = &mut quick_search {
        search.constrain(instance.question.path_constraints(graph, instance.coverage));
    }
    let units = quick_search.as_ref().map_or(1, |search| search.unit(graph).steps_of(UNIT));
    let unit_seconds = SECONDS[0] * units as f64;
    let mut offer = |sat: &mut Sat, marks: &mut Marks| {
        if instance.coverage == Coverage::EveryEdge {
            marks.rename_colors();
        }
        let is_new = listed.insert(marks.clone());
        sat.reserve(usize::from(is_new) * (64 + size_of_val(marks.words())))?;
        Ok::<_, Error>(is_new.then(|| sink(marks)))
    };
    // The budget doubles for as long as nothing new is found.
    let mut budget = first_budget(graph.vertex_count());
    for seed in 0.. {
        let (mut result, mut sent) = (SearchResult::GaveUp, None);
        if let Some(search) = &mut quick_search {
            search.start(graph, pins, seed);
            result = search.run(graph, budget, &mut marks, control)?;
        }
        if result == SearchResult::Found {
            sent = offer(&mut sat, &mut marks)?;
        }
        if result != SearchResult::Refuted && sent.is_none() {
            result = sat.run((budget as f64 * unit_seconds / SECONDS[1]) as u64, &mut marks)?;
            if result == SearchResult::Found {
                sat.exclude(&marks);
                sent = offer(&mut sat, &mut marks)?;
            }
        }
        budget = match (sent, result) {
            (Some(ControlFlow::Break(())), _) | (None, SearchResult::Refuted) => break,
            (Some(_), _) => (budget / 2).max(first_budget(graph.vertex_count())),
            (None, SearchResult::Found) => budget,
            (None, SearchResult::GaveUp) => budget.saturating_mul(2),
        };
    }
    Ok(sat.steps())
}
