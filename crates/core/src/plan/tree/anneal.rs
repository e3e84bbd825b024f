//! Improving a tree by simulated annealing.
//!
//! A *rotation* turns ((a b) c) into ((c b) a). It changes one cut, and the cost of two merges. It is
//! made if it is cheaper, and else with a chance that falls with the ratio of the costs.

use super::draft::{Part, TreeDraft};
use super::model::TreeModel;
use crate::Error;
use crate::control::Control;
use crate::random::Random;
use crate::tuning::knob;

/// The merges that are worth rotating: those that cost most, and some way below them.
pub(super) fn costly_merges(draft: &TreeDraft, model: &TreeModel) -> Vec<usize> {
    let seconds = Vec::from_iter((0..draft.len()).map(|part| draft.seconds_of(model, part)));
    let least = seconds.iter().copied().fold(0.0, f64::max) * knob("SHARE", 1e-4);
    let mut merges = Vec::from_iter((0..draft.len()).filter(|&part| seconds[part] > least));
    let mut is_chosen = vec![false; draft.len()];
    merges.iter().for_each(|&part| is_chosen[part] = true);
    let mut next = 0;
    for _ in 0..knob("BELOW", 3.0) as usize {
        for index in std::mem::replace(&mut next, merges.len())..merges.len() {
            for child in draft.parts[merges[index]].children.into_iter().flatten() {
                if seconds[child] > 0.0 && !std::mem::replace(&mut is_chosen[child], true) {
                    merges.push(child);
                }
            }
        }
    }
    merges
}

/// Tries a rotation at each of some merges, in so many passes that cool evenly.
pub(super) fn anneal(
    draft: &mut TreeDraft,
    model: &TreeModel,
    (merges, passes): (&[usize], usize),
    random: &mut Random,
    control: &dyn Control,
) -> Result<(), Error> {
    let mut trial = Part::default();
    let (hot, cold) = (knob("HOT", 0.15), knob("COLD", 0.005));
    for pass in 0..passes {
        // Each further factor of 1 + temperature halves the chance of a rotation.
        let temperature = hot + (cold - hot) * pass as f64 / passes as f64;
        let mut tolerances = [1.0; 17];
        (1..17).for_each(|i| tolerances[i] = tolerances[i - 1] * (1.0 + temperature));
        for merges in merges.chunks(1 << 14) {
            control.check()?;
            for &top in merges {
                let bits = random.next();
                let tolerance = tolerances[(bits >> 2 | 1 << 16).trailing_zeros() as usize];
                rotate(draft, model, (top, bits as usize), tolerance, &mut trial);
            }
        }
    }
    Ok(())
}

/// Makes one of the four rotations at a merge, unless it costs more than `tolerance` times as much.
#[inline]
fn rotate(
    draft: &mut TreeDraft,
    model: &TreeModel,
    (top, choice): (usize, usize),
    tolerance: f64,
    trial: &mut Part,
) {
    let Some(children) = draft.parts[top].children else { return };
    let first =
        if draft.parts[children[choice & 1]].children.is_some() { choice & 1 } else { !choice & 1 };
    let (inner, c) = (children[first], children[1 - first]);
    let Some(below) = draft.parts[inner].children else { return };
    let (a, b) = (below[choice >> 1 & 1], below[!choice >> 1 & 1]);
    trial.set_union(&draft.parts[c], &draft.parts[b]);
    let extent = |part: usize| &draft.parts[part].extent;
    let new = model.seconds([extent(c), extent(b)], &trial.extent)
        + model.seconds([&trial.extent, extent(a)], extent(top));
    if new <= tolerance * (draft.seconds_of(model, inner) + draft.seconds_of(model, top)) {
        trial.children = Some([c, b]);
        std::mem::swap(trial, &mut draft.parts[inner]);
        draft.parts[top].children = Some([inner, a]);
    }
}
