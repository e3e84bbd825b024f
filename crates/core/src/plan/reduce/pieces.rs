//! Counting inside the cheap pieces of a graph, and contracting those that can stand as a vertex.

use std::sync::Arc;

use crate::kind::{Coverage, Pattern};
use crate::plan::planner::Request;
use crate::plan::{Forest, Kernel, PieceTable, Postfix};
use crate::question::{Mark, Pin, fixed_marks};
use crate::{Count, Error, Kind, Reduction};

pub(in crate::plan) enum Contraction {
    /// Some piece has no partial solution.
    Impossible,
    /// The kernel, unless it is the graph itself, and more pins that the pieces have shown.
    Done(Option<Kernel>, Vec<Pin>),
}

/// `cheap` is a forest of pieces that take little time to count. Each is contracted if it can be, and
/// else the largest pieces inside it that can.
pub(in crate::plan) fn contract_pieces(
    request: Request,
    (kind, pins): (Kind, &[Pin]),
    cheap: &Postfix,
) -> Result<Contraction, Error> {
    const MISFIT: Error = Error::Inconsistent("the pieces do not fit the graph");
    let Request { graph, options, .. } = request;
    let coverage = (request.rules_of)(kind).coverage();
    let forest = Arc::new(Forest::compile(graph, pins, cheap).ok_or(MISFIT)?);
    let (mut fixed, mut shown) = (fixed_marks(graph, pins.iter().copied()), Vec::new());
    let (mut chosen, mut agree) = (Vec::<(usize, Count)>::new(), true);
    let visit = &mut |node: usize, table: PieceTable| {
        let (cut, marks) = (forest.cut(node), shared_marks(&table));
        for (&edge, mark) in
            cut.iter().zip(&marks).filter_map(|(edge, mark)| Some((edge, (*mark)?)))
        {
            match fixed[edge].replace(mark) {
                None => shown.push((edge, mark)),
                Some(known) => agree &= known == mark,
            }
        }
        if options.reduces(Reduction::OF_CUT[cut.len()])
            && is_like_a_vertex(coverage, &table, &marks)
        {
            chosen
                .truncate(chosen.partition_point(|(inner, _)| *inner < forest.subtree(node).start));
            chosen.push((node, table[0].1.clone()));
        }
    };
    match (request.tabulate)(request, (kind, pins), &forest, visit) {
        Ok(true) if agree => {}
        Ok(_) => return Ok(Contraction::Impossible),
        // The pieces were not as cheap as they seemed.
        Err(Error::Memory { .. }) => {}
        Err(error) => return Err(error),
    }
    if chosen.is_empty() && pins.iter().all(|&(_, mark)| mark != 0) {
        return Ok(Contraction::Done(None, shown));
    }
    let pieces: Postfix =
        chosen.iter().flat_map(|&(node, _)| &cheap[forest.subtree(node)]).copied().collect();
    let factor = Count::product(chosen.into_iter().map(|(_, count)| count));
    let pieces = Forest::compile(graph, pins, &pieces).ok_or(MISFIT)?;
    let kernel = Kernel::new(graph, pins.to_vec(), pieces, factor).ok_or(MISFIT)?;
    // Only where two edges meet does each coloring have six namings, as the pieces assume.
    let is_usable = coverage != Coverage::EveryEdge || kernel.graph.branching_vertex().is_some();
    Ok(Contraction::Done(is_usable.then_some(kernel), shown))
}

/// For each edge of a piece's cut, its mark if that is the same in all states. There is a state.
fn shared_marks(table: &PieceTable) -> Vec<Option<Mark>> {
    let first: &Pattern = &table[0].0;
    let shared = |slot: usize| table.iter().all(|(marks, _)| marks[slot] == first[slot]);
    (0..first.len()).map(|slot| shared(slot).then_some(first[slot])).collect()
}

/// Whether a piece is a vertex with these pins, times a constant. A whole component is just a constant.
fn is_like_a_vertex(coverage: Coverage, table: &PieceTable, marks: &[Option<Mark>]) -> bool {
    let patterns = coverage.patterns(marks);
    marks.is_empty()
        || patterns.len() == table.len()
            && table.iter().all(|(marks, count)| patterns.contains(marks) && *count == table[0].1)
}
