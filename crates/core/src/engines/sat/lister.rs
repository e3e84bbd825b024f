//! One solution after another, for a graph that is too wide for any engine to reach the first.
//!
//! Solutions come from the quick search, started afresh each time, and from the solver when that fails or
//! repeats itself. All are kept, so that none comes twice. The list ends when the solver refutes the rest.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::{Instance, Sat};
use crate::Error;
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::kind::Coverage;
use crate::solution::{Marks, RawSink};
use crate::tuning::witness::{UNIT_SECONDS, first_budget};

/// Sends out each solution, until the sink has had enough. Returns the solver's steps.
pub(crate) fn list(
    instance: Instance,
    mut quick_search: Option<Box<dyn QuickSearch>>,
    sink: &mut RawSink,
) -> Result<u64, Error> {
    let Instance { graph, pins, control, .. } = instance;
    let (mut sat, mut marks, mut listed) = (Sat::new(instance)?, Marks::default(), HashSet::new());
    let mut budget = first_budget(graph.vertex_count());
    let mut offer = |sat: &mut Sat, marks: &mut Marks| {
        if instance.coverage == Coverage::EveryEdge {
            marks.rename_colors();
        }
        let is_new = listed.insert(marks.words().to_vec());
        sat.reserve(usize::from(is_new) * (64 + size_of_val(marks.words())))?;
        Ok::<_, Error>(is_new.then(|| sink(marks)))
    };
    for seed in 0.. {
        if let Some(search) = &mut quick_search {
            search.start(graph, pins, seed);
            match search.run(graph, budget, &mut marks, control)? {
                SearchResult::Found => match offer(&mut sat, &mut marks)? {
                    Some(ControlFlow::Continue(())) => continue,
                    Some(ControlFlow::Break(())) => break,
                    None => {}
                },
                SearchResult::Refuted => break,
                SearchResult::GaveUp => {}
            }
        }
        match sat.run(budget as f64 * UNIT_SECONDS, &mut marks)? {
            SearchResult::Found => {
                sat.exclude(&marks);
                if offer(&mut sat, &mut marks)?.is_some_and(|flow| flow.is_break()) {
                    break;
                }
            }
            SearchResult::Refuted => break,
            SearchResult::GaveUp => budget = budget.saturating_mul(2),
        }
    }
    Ok(sat.steps())
}
