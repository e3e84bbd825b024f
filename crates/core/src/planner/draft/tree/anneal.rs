//! Improving a tree by simulated annealing.
//!
//! A *rotation* turns ((a b) c) into ((c b) a). It changes one cut, and the cost of two merges. It is
//! made if it is cheaper, and else with a chance that falls with the ratio of the costs.

use super::draft::{Part, TreeDraft};
use super::model::TreeModel;
use crate::Error;
use crate::control::Control;
use crate::random::Random;
use crate::tuning::tree::{COLD, HOT, LEAST_ANNEALED_SHARE};

/// The merges that are worth rotating: all in the core, and in each piece that is not far cheaper.
///
/// Cheap merges matter too. They decide which vertices can cross the wide cuts together.
pub(super) fn merges_to_rotate(draft: &TreeDraft, model: &TreeModel) -> Vec<usize> {
    let seconds = draft.subtree_seconds(model);
    let least = LEAST_ANNEALED_SHARE * draft.seconds(model);
    let (mut merges, mut waiting) = (Vec::new(), draft.roots.clone());
    while let Some(index) = waiting.pop() {
        let part = &draft.parts[index];
        if let Some(children) = part.children.filter(|_| !part.is_piece || seconds[index] > least) {
            merges.push(index);
            waiting.extend(children);
        }
    }
    merges
}

/// Tries a rotation at each of some merges, in `passes` passes that cool evenly.
pub(super) fn anneal(
    draft: &mut TreeDraft,
    model: &TreeModel,
    (merges, passes): (&[usize], usize),
    random: &mut Random,
    control: &dyn Control,
) -> Result<(), Error> {
    let mut trial = Part::default();
    for pass in 0..passes {
        // Each further factor of 1 + temperature halves the chance of a rotation.
        let temperature = HOT + (COLD - HOT) * pass as f64 / passes as f64;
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
    let can_open =
        |part: usize| draft.parts[part].children.is_some() && !draft.parts[part].is_piece;
    let first = if can_open(children[choice & 1]) { choice & 1 } else { !choice & 1 };
    let (inner, c) = (children[first], children[1 - first]);
    let Some(below) = draft.parts[inner].children.filter(|_| can_open(inner)) else { return };
    // It is of no use to merge parts that share no edge.
    let is_apart = |side: usize| draft.parts[below[side]].signature & draft.parts[c].signature == 0;
    let side = choice >> 1 & 1 ^ usize::from(is_apart(choice >> 1 & 1));
    let (a, b) = (below[1 - side], below[side]);
    trial.set_union(&draft.parts[c], &draft.parts[b]);
    let extent = |part: usize| &draft.parts[part].extent;
    let new = model.seconds([extent(c), extent(b)], &trial.extent)
        + model.seconds([&trial.extent, extent(a)], extent(top));
    let old = model.seconds([extent(a), extent(b)], extent(inner))
        + model.seconds([extent(inner), extent(c)], extent(top));
    if new <= tolerance * old {
        trial.children = Some([c, b]);
        std::mem::swap(trial, &mut draft.parts[inner]);
        draft.parts[top].children = Some([inner, a]);
    }
}
