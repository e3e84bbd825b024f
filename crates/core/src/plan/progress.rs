//! How much of a plan's work lies before a task.

use super::{Plan, Subplan, Task};
use crate::Graph;
use crate::control::Control;
use crate::method::{FirstRun, Painter};
use crate::question::Mark;
use crate::random::Random;

/// A search's tree is surveyed where it has at most `NODES` nodes, with `PROBES` probes in all.
const NODES: usize = 4096;
const PROBES: usize = 1 << 14;

/// Weighs tasks by their estimated sizes.
pub(crate) struct ProgressEstimator {
    /// One for each subplan that is a search.
    surveys: Vec<Option<Survey>>,
}

/// Nodes of one depth in order, each with the weight before it and its own.
type Survey = Vec<(Vec<Mark>, f64, f64)>;

impl ProgressEstimator {
    /// Takes a few milliseconds.
    pub fn new(graph: &Graph, plan: &Plan, control: &dyn Control) -> Self {
        let survey = |subplan: &Subplan| {
            let (graph, run) = (subplan.graph(graph), &plan.order_of(subplan).run);
            subplan.setup.paints().then(|| Self::survey(graph, run, subplan, control))
        };
        Self { surveys: plan.spec.subplans.iter().map(survey).collect() }
    }

    fn survey(graph: &Graph, run: &FirstRun, subplan: &Subplan, control: &dyn Control) -> Survey {
        let mut survey = Vec::new();
        let mut painter = Painter::default();
        let mut nodes = vec![Vec::new()];
        for depth in 1..=subplan.branching.depths.task.min(128) {
            painter.start(graph, run, &[], 0);
            let mut deeper = Vec::new();
            while deeper.len() <= NODES && painter.advance(depth, control) == Ok(true) {
                deeper.push(painter.painted().map(|(_, color)| color).collect());
            }
            if deeper.len() > NODES {
                break;
            }
            nodes = deeper;
        }
        let probes = (PROBES / nodes.len().max(1) / (1 + graph.edge_count() / 256)).max(1);
        let (mut random, mut total) = (Random::default(), 0.0);
        for marks in nodes.into_iter().take_while(|_| control.check().is_ok()) {
            painter.start(graph, run, &marks, marks.len());
            // Square roots keep a few huge probes from outweighing all others.
            let weight =
                (0..probes).map(|_| painter.probe(&mut random).sqrt()).sum::<f64>().powi(2);
            survey.push((marks, total, weight));
            total += weight;
        }
        for (_, before, weight) in &mut survey {
            (*before, *weight) = (*before / total, *weight / total);
        }
        survey
    }

    /// The fraction of all work that is done when so much of `task` is.
    pub fn fraction(&self, plan: &Plan, task: &Task, within: f64) -> f64 {
        let Some(subplan) = plan.spec.subplans.get(task.subplan) else { return 1.0 };
        let share = |subplan: &Subplan| subplan.seconds / plan.expected_seconds();
        let (mut before, mut weight, mut known) =
            (plan.spec.subplans[..task.subplan].iter().map(share).sum(), share(subplan), 0);
        if let Some(survey) = &self.surveys[task.subplan] {
            let after = survey.partition_point(|(marks, ..)| *marks <= task.marks);
            let Some((marks, earlier, own)) = survey[..after].last() else { return before };
            (before, weight, known) = (before + weight * earlier, weight * own, marks.len());
        }
        for depth in known..task.marks.len() {
            for &(mark, share) in subplan.branching.scheme.choices(&task.marks[..depth]) {
                if mark == task.marks[depth] {
                    weight *= share;
                    break;
                }
                before += weight * share;
            }
        }
        before + weight * within
    }
}
