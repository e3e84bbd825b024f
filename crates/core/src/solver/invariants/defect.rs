//! The *defect* of a cubic graph is the fewest edges that three perfect matchings, repeats allowed, leave
//! uncovered.
//!
//! If each two of the three share at least k edges, they leave at least 2k. So pairs of matchings are taken
//! in the order of what they share, each with every third, for as long as that could do better.

use super::matchings::{size, words_of};
use super::{Inquiry, Invariant};
use crate::Error;
use crate::control::Control;

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let (graph, control, lanes) = (inquiry.graph, inquiry.runtime.control, inquiry.lanes());
    if !graph.is_cubic() {
        return Ok(None);
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(0));
    } else if !graph.is_connected() {
        return inquiry.by_components(Invariant::Defect, usize::saturating_add);
    }
    // An edge that is covered twice joins two ends of uncovered edges. With no loop and at most two of those,
    // they all form cycles of length 2 or 4. The other edges have one color each, and that extends to these.
    let bounds = (if graph.has_loop() { 1 } else { 3 }, graph.edge_count());
    let all = inquiry.all_matchings()?;
    lanes.vectorized(
        #[inline(always)]
        || match words_of(graph) {
            // A constant length lets the compiler drop the loops over words.
            1 => fewest_uncovered((all, 1), bounds, control),
            words => fewest_uncovered((all, words), bounds, control),
        },
    )
}

#[inline(always)]
fn fewest_uncovered(
    (all, words): (&[u64], usize),
    (least, edges): (usize, usize),
    control: &dyn Control,
) -> Result<Option<usize>, Error> {
    let mut fewest = edges;
    // Two disjoint perfect matchings would be two colors.
    for shared in 1..=edges / 3 {
        for (place, first) in all.chunks_exact(words).enumerate() {
            control.check()?;
            control.report((place as f64 * words as f64 / all.len() as f64).powi(2));
            for second in all[..(place + 1) * words].chunks_exact(words) {
                if size(words, |i| first[i] & second[i]) != shared {
                    continue;
                }
                for third in all.chunks_exact(words) {
                    fewest = fewest.min(edges - size(words, |i| first[i] | second[i] | third[i]));
                }
                if fewest <= least.max(2 * shared) {
                    return Ok(Some(fewest));
                }
            }
        }
        if fewest <= 2 * (shared + 1) {
            break;
        }
    }
    Ok((!all.is_empty()).then_some(fewest))
}
