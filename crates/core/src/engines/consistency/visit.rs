//! Going through all colorings of a task, and estimating how long that takes.
//!
//! A checkpoint holds only how many colorings of a task are written. So the order in which they come must
//! never change.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::descent::{Descent, Heuristic, Stop};
use super::domains::Domains;
use super::{Network, with_words};
use crate::control::Control;
use crate::engines::sweep::Context;
use crate::engines::{ByCost, Counted};
use crate::palette::{ColorId, ColorSet, PaletteProblem};
use crate::question::Mark;
use crate::random::Random;
use crate::solution::{Marks, RawSink};
use crate::tuning::consistency::{PROBED_COLORS, PROBES, STEP, STEPS_BETWEEN_CHECKS};
use crate::weight::Cost;
use crate::work::Work;
use crate::{Count, Error};

/// A task. Each of its choices keeps the lower or the upper half of the colors of the edge that the search takes next.
#[derive(Clone, Copy)]
pub(crate) struct Branch<'a> {
    pub problem: PaletteProblem<'a>,
    pub choices: &'a [Mark],
}

/// The edge with the fewest colors, and its first color.
struct InOrder;

impl Heuristic for InOrder {
    #[inline(always)]
    fn urgency(&self, _: u32) -> f32 {
        1.0
    }

    #[inline(always)]
    fn color<const WORDS: usize>(&mut self, _: u32, set: ColorSet<WORDS>) -> ColorId {
        set.iter().next().unwrap_or(0)
    }

    fn note_conflict(&mut self, _: [u32; 3]) {}
}

/// Takes the cost of a coloring, and a function that writes it out.
type Visitor<'a> = dyn FnMut(Cost, &dyn Fn(&mut Marks)) -> ControlFlow<()> + 'a;

/// Counts the colorings, unless that takes more than `budget`. If there are costs, `by_cost` gets the count of each.
pub(crate) fn count(
    task: Branch,
    context: &Context,
    budget: Work,
    by_cost: &mut ByCost,
) -> Result<Counted, Error> {
    let (mut counts, mut fits) = (BTreeMap::<Cost, u64>::new(), Ok(()));
    let steps = visit(task, context, budget, &mut |cost, _| {
        *counts.entry(cost).or_default() += 1;
        fits = context.check_memory(counts.len() * 3 * size_of::<(Cost, Count)>());
        if fits.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    fits?;
    by_cost.extend(counts.into_iter().map(|(cost, count)| (cost, u128::from(count).into())));
    Ok(Counted { count: by_cost.iter().map(|(_, count)| count).sum(), steps, work: STEP * steps })
}

/// Sends out each coloring, until the sink has had enough. Returns the steps.
pub(crate) fn list(task: Branch, context: &Context, sink: &mut RawSink) -> Result<u64, Error> {
    let mut marks = Marks::default();
    visit(task, context, Work::MAX, &mut |_, write| {
        write(&mut marks);
        sink(&mut marks)
    })
}

/// Visits each coloring, until the visitor has had enough or the work is over `budget`. Returns the steps.
fn visit(
    task: Branch,
    context: &Context,
    budget: Work,
    visitor: &mut Visitor,
) -> Result<u64, Error> {
    let Branch { problem, choices } = task;
    let taken = problem.check_memory(context.memory)?;
    let network = Network::new(problem, &[]);
    context.check_memory(taken + network.bytes())?;
    with_words!(
        problem.palette,
        visit_all(network, choices, context, budget.steps_of(STEP), visitor)
    )
}

fn visit_all<const WORDS: usize>(
    network: Network,
    choices: &[Mark],
    context: &Context,
    most_steps: u64,
    visitor: &mut Visitor,
) -> Result<u64, Error> {
    let bound = network.problem.bound.unwrap_or(network.problem.highest_cost());
    let (mut domains, mut descent) = (Domains::<WORDS>::new(network), Descent::default());
    let mut is_over = !(domains.reset(bound) && follow(choices, &mut domains, &mut descent));
    while !is_over && domains.steps <= most_steps {
        let (start, end) = (domains.steps, domains.steps + STEPS_BETWEEN_CHECKS);
        is_over = context.lanes.vectorized(
            #[inline(always)]
            || loop {
                let stop = descent.advance(&mut domains, &mut InOrder, end);
                let (cost, write) =
                    (domains.cost(bound), &|marks: &mut Marks| domains.write(marks));
                if stop != Stop::Coloring || visitor(cost, write).is_break() {
                    return stop != Stop::Paused;
                }
            },
        );
        context.control.add_work(domains.steps - start, 0);
        context.control.check()?;
    }
    Ok(domains.steps)
}

/// Makes the choices of a task. Returns false if they leave no coloring.
fn follow<const WORDS: usize>(
    choices: &[Mark],
    domains: &mut Domains<WORDS>,
    descent: &mut Descent,
) -> bool {
    choices.iter().all(|&choice| {
        // A coloring that is complete before the choices end belongs to the first task below it.
        let Some(edge) = descent.next_edge(domains, &InOrder) else { return choice == 0 };
        let set = domains.sets[edge as usize];
        let half = set
            .iter()
            .enumerate()
            .filter(|&(place, _)| (place >= set.len() as usize / 2) == (choice == 1));
        domains.restrict(edge, half.map(|(_, color)| color).collect()).is_ok()
    })
}

/// The work of visiting all colorings, by Knuth's random descents.
pub(crate) fn estimate(problem: PaletteProblem, control: &dyn Control) -> Result<Work, Error> {
    with_words!(problem.palette, probe(Network::new(problem, &[]), control))
}

fn probe<const WORDS: usize>(network: Network, control: &dyn Control) -> Result<Work, Error> {
    let bound = network.problem.bound.unwrap_or(network.problem.highest_cost());
    let (mut domains, mut descent) = (Domains::<WORDS>::new(network), Descent::default());
    let (is_possible, mut random) = (domains.reset(bound), Random::default());
    let (root, mut steps) = (domains.level(), domains.steps as f64);
    for _ in (0..PROBES).take_while(|_| is_possible) {
        // The number of nodes that the present one stands for.
        let mut nodes = 1.0;
        descent.reset();
        while let Some(edge) = descent.next_edge(&mut domains, &InOrder).filter(|_| nodes < 1e30) {
            control.check()?;
            let (colors, level, before) = (
                Vec::from_iter(domains.sets[edge as usize].iter()),
                domains.level(),
                domains.steps,
            );
            // Of many colors, an evenly spread few stand for all.
            let (stride, mut live) = (colors.len().div_ceil(PROBED_COLORS), Vec::new());
            for &color in colors[random.below(stride)..].iter().step_by(stride) {
                live.extend(domains.restrict(edge, ColorSet::of(color)).is_ok().then_some(color));
                domains.undo(level);
            }
            nodes *= stride as f64;
            steps += nodes * (domains.steps - before) as f64 / PROBES as f64;
            let Some(&color) = live.get(random.below(live.len())) else { break };
            nodes *= live.len() as f64;
            _ = domains.restrict(edge, ColorSet::of(color));
        }
        domains.undo(root);
    }
    Ok(Work::of_seconds(steps * STEP.seconds()))
}
