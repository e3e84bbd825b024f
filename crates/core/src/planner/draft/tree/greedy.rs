//! The quick tree: always merge the two neighbouring parts whose union has the narrowest cut.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::blocks::Blocks;
use super::draft::{Part, TreeDraft};
use super::model::{Log, TreeModel};
use crate::control::Control;
use crate::graph::DisjointSets;
use crate::tuning::tree::HOPELESS_WIDTH;
use crate::{Error, Graph};

/// A merge, as it compares with others: by its block, the states of its cut, and its parts.
type Candidate = Reverse<(u32, i32, [u32; 2])>;

/// Merges the leaves of a draft, each block before the next. It gives up at a hopelessly wide cut, and
/// some roots then keep edges in their cuts.
pub(super) fn merge_all(
    draft: &mut TreeDraft,
    graph: &Graph,
    (model, blocks): (&TreeModel, &Blocks),
    control: &dyn Control,
) -> Result<(), Error> {
    let (mut merged, mut candidates) =
        (DisjointSets::new(2 * draft.len()), BinaryHeap::<Candidate>::new());
    let (mut offered, mut neighbours) = (0, Vec::<(u32, usize, Log)>::new());
    loop {
        // Each new part is offered with its neighbours among the older ones.
        for (own, part) in (offered as u32..).zip(&draft.parts[offered..]) {
            for &cut_edge in &part.cut {
                let other =
                    graph.ends(cut_edge.edge()).map(|end| merged.find(end.0)).into_iter().min();
                let (other, weight) =
                    (other.unwrap_or(own), model.per_state_edge[cut_edge.class()]);
                match neighbours.iter_mut().find(|neighbour| neighbour.0 == other) {
                    Some((.., shared)) => *shared += weight,
                    None => neighbours.push((other, blocks.of_edge[cut_edge.edge()], weight)),
                }
            }
            for (other, block, shared) in neighbours.drain(..).filter(|&(other, ..)| other != own) {
                let [a, b] =
                    [part, &draft.parts[other as usize]].map(|p| model.weight(p.extent.edges));
                let union = a + b - 2 * shared;
                candidates.push(Reverse((block as u32, union as i32, [other, own])));
            }
        }
        offered = draft.len();
        let Some(Reverse((block, .., pair))) = candidates.pop() else { break };
        if pair.iter().any(|&part| merged.find(part) != part) {
            continue;
        }
        let children = pair.map(|part| part as usize);
        let mut union = Part { children: Some(children), ..Part::default() };
        union.set_union(&draft.parts[children[0]], &draft.parts[children[1]]);
        union.is_piece = union.cut.len() <= 3 && (block as usize) < blocks.core;
        if union.is_piece {
            union.extent = model.of_vertex(union.extent.edges);
        }
        let is_hopeless = union.cut.len() > HOPELESS_WIDTH;
        pair.into_iter().for_each(|part| merged.unite(part, offered as u32));
        draft.parts.push(union);
        if is_hopeless {
            break;
        } else if offered.is_multiple_of(4096) {
            control.check()?;
        }
    }
    draft.roots =
        (0..draft.len()).filter(|&part| merged.find(part as u32) == part as u32).collect();
    Ok(())
}
